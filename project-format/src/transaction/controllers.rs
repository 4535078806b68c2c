//! Edits of the list of controllers, and of their source folders.

use ferrule_device_catalog::{Catalog, Role, Template, closest};
use ferrule_translation::tr;

use super::{Outcome, Transaction};
use crate::folder::DEVICES;
use crate::history::Change;
use crate::text::TextFile;
use crate::{ObjectId, Setting, Setup, SourceKind, names};

impl Transaction<'_> {
    pub(super) fn add_controller(&mut self, setup: &Setup) -> Outcome {
        let catalog = self.project.catalog.clone();
        let Some(device) = catalog.find(&setup.model).filter(|device| device.role == Role::Controller) else {
            let near = closest(&setup.model, catalog.controllers().map(|device| device.model.as_str()));
            let hint = near.map_or(
                tr!("the usual one is {}, and `ferrule models` lists all", Catalog::DEFAULT_CONTROLLER),
                |near| tr!("did you mean {near}?"),
            );
            return Err(tr!("'{}' is not a known controller; {hint}", setup.model));
        };
        let is_first = self.project.controllers.is_empty();
        let name = setup.name.as_deref().map(|name| name.trim().to_owned());
        let id = self.create(None, &Template { model: device.model.clone(), name, ..Template::default() }, None)?;
        let folder = if is_first { "src".into() } else { self.free_folder(&self.project[id].name) };
        self.set_source_folders(id, std::slice::from_ref(&folder))?;
        if let Some(model) = &setup.bus {
            let bus = self.project.with_role(id, Role::Bus).next().ok_or(tr!("{} has no bus", device.model))?;
            self.update_device(bus.id, model)?;
        }
        if !setup.expandable {
            let setting = Setting::parameter(device, "expandable");
            self.set(id, setting.ok_or(tr!("{} is always expandable", device.model))?, "false")?;
        }
        if setup.with_program {
            return self.add_file(&format!("{folder}/PLC_PRG.st"), TextFile::new(&SourceKind::Program.text("PLC_PRG")));
        }
        let tasks = self.project.with_role(id, Role::Task);
        let calls: Vec<_> =
            tasks.filter_map(|task| Some((task.id, Setting::parameter(&task.device, "programs")?))).collect();
        calls.into_iter().try_for_each(|(task, programs)| self.set(task, programs, ""))
    }

    /// Its code stays in the project's folder.
    pub(super) fn remove_controller(&mut self, id: ObjectId) -> Outcome {
        let active = self.project.active_controller();
        let rest: Vec<ObjectId> = self.project.controllers.iter().copied().filter(|other| *other != id).collect();
        if rest.is_empty() {
            return Err(tr!("a project cannot be without its controller").into());
        }
        let active = rest.iter().position(|other| *other == active).unwrap_or(0);
        self.make(Change::Controllers(rest, active));
        self.delete(id)
    }

    pub(super) fn set_active(&mut self, id: ObjectId) -> Outcome {
        let index = self.project.controllers.iter().position(|other| *other == id);
        let index = index.ok_or(tr!("{} is not a controller", self.object(id)?.name))?;
        if index != self.project.active {
            self.make(Change::Controllers(self.project.controllers.clone(), index));
        }
        Ok(())
    }

    pub(super) fn set_source_folders(&mut self, id: ObjectId, folders: &[String]) -> Outcome {
        let object = self.object(id)?;
        if object.parent.is_some() {
            return Err(tr!("{} is not a controller, so it has no source folders", object.name));
        }
        let mut clean: Vec<String> = Vec::new();
        for folder in folders.iter().map(|folder| folder.trim().replace('\\', "/").trim_end_matches('/').to_owned()) {
            names::check_relative(&folder)?;
            if let Some(part) = folder.split('/').find(|part| names::is_device_name(part) || *part == crate::MANIFEST) {
                return Err(tr!("'{folder}': a folder cannot be called {part}"));
            }
            // Names that differ only in letter case are one folder on Windows.
            let known = self.project.source_folders().find(|known| known.to_lowercase() == folder.to_lowercase());
            let folder = known.map_or(folder.clone(), String::from);
            if !clean.contains(&folder) {
                clean.push(folder);
            }
        }
        if clean.is_empty() {
            return Err(tr!("{} needs a source folder, such as src", object.name));
        }
        if clean != object.source_folders {
            self.object_mut(id)?.source_folders = clean;
        }
        Ok(())
    }

    /// A folder for a controller's own code, which nothing uses yet.
    pub(super) fn free_folder(&self, controller: &str) -> String {
        let stem = controller.to_ascii_lowercase();
        let mut candidates = (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem}_{number}") });
        let is_named = |folder: &str| {
            let mut known = self.project.source_folders().chain([DEVICES]);
            known.any(|known| known.split('/').next().is_some_and(|first| first.eq_ignore_ascii_case(folder)))
        };
        let is_free = |folder: &String| !is_named(folder) && !self.has_files(folder) && !names::is_device_name(folder);
        candidates.find(is_free).unwrap_or_default()
    }

    pub(super) fn has_files(&self, folder: &str) -> bool {
        self.project.files.keys().any(|path| names::is_inside(&path.to_lowercase(), &folder.to_lowercase()))
    }
}
