//! Pasting copied objects.

use std::collections::HashSet;

use ferrule_device_catalog::number::DecimalMark;
use ferrule_device_catalog::{Role, Value};
use ferrule_translation::tr;

use super::{Outcome, Transaction};
use crate::clipboard::{Clipboard, Copied};
use crate::text::TextFile;
use crate::{IoLayout, MappingField, ObjectId, Setting};

/// What pasting must know, and what it must do once all objects are there.
#[derive(Default)]
struct Pasting {
    /// The variables, in lower case, that the controller's channels had before.
    mapped: HashSet<String>,
    created: HashSet<ObjectId>,
    /// Assemblies, with the names of their modules.
    members: Vec<(ObjectId, String)>,
}

impl Transaction<'_> {
    /// A copy keeps its name, address, pins and variables unless they are taken, so cutting and pasting loses nothing,
    /// and a second module never drives or overwrites the variables of the first.
    pub(super) fn paste(&mut self, parent: Option<ObjectId>, index: Option<usize>, text: &str) -> Outcome {
        let mut index = index;
        for copied in &Clipboard::read(text)?.ferrule_objects {
            let device = self.model(&copied.model)?;
            let mut pasting = Pasting::default();
            let id = match parent.filter(|_| device.role != Role::Controller) {
                None if device.role != Role::Controller => {
                    return Err(tr!("{} needs an object to stand in; select one first", copied.name));
                }
                None => self.paste_controller(copied, &mut pasting)?,
                Some(parent) => {
                    pasting.mapped = self.mapped_variables(parent);
                    self.placing(parent, &copied.model, |this| {
                        this.recreate(Some(parent), copied, index, &mut pasting)
                    })?
                }
            };
            index = index.map(|index| index + if device.slotted { device.slot_width() as usize } else { 1 });
            pasting.members.iter().try_for_each(|(assembly, names)| self.name_members(*assembly, names))?;
            self.drop_taken_pins(self.project.controller_of(id), &pasting.created)?;
        }
        Ok(())
    }

    fn paste_controller(&mut self, copied: &Copied, pasting: &mut Pasting) -> Outcome<ObjectId> {
        let id = self.recreate(None, copied, None, pasting)?;
        // The first folder is the controller's own code. The others it shares.
        let own = self.free_folder(&self.project[id].name);
        let folders: Vec<String> =
            [own].into_iter().chain(copied.sources.iter().skip(1).map(|(name, _)| name.clone())).collect();
        self.set_source_folders(id, &folders)?;
        for (folder, (_, files)) in folders.iter().zip(&copied.sources) {
            if !self.has_files(folder) {
                files
                    .iter()
                    .try_for_each(|(path, text)| self.add_file(&format!("{folder}/{path}"), TextFile::new(text)))?;
            }
        }
        Ok(id)
    }

    fn recreate(
        &mut self,
        parent: Option<ObjectId>,
        copied: &Copied,
        index: Option<usize>,
        pasting: &mut Pasting,
    ) -> Outcome<ObjectId> {
        let device = self.model(&copied.model)?;
        parent.map_or(Ok(()), |parent| self.check_fit(parent, &copied.model).map(drop))?;
        let is_outermost = pasting.created.is_empty();
        let id = self.insert(parent, &device, index)?;
        pasting.created.insert(id);
        for (key, text) in &copied.settings {
            let setting = Setting::find(&device, key)?;
            let value =
                setting.parse(&device, text, DecimalMark::Unknown).map_err(|cause| format!("{key}: {cause}"))?;
            let is_taken = match setting {
                Setting::Slot => is_outermost,
                Setting::Mapping { field: MappingField::Variable, .. } => pasting.mapped.contains(&text.to_lowercase()),
                _ => self.project.clash(&self.project[id], setting, &value).is_some(),
            };
            if self.project[id].members_setting() == Some(setting) {
                pasting.members.push((id, text.clone()));
            } else if !is_taken {
                self.object_mut(id)?.store(setting, value);
            }
        }
        self.object_mut(id)?.name = self.name_for_copy(id, &copied.name)?;
        for child in &copied.children {
            self.recreate(Some(id), child, None, pasting)?;
        }
        Ok(id)
    }

    fn mapped_variables(&self, near: ObjectId) -> HashSet<String> {
        let values = self.project.subtree(self.project.controller_of(near)).flat_map(|object| &object.values);
        let variables =
            values.filter(|(setting, _)| matches!(setting, Setting::Mapping { field: MappingField::Variable, .. }));
        variables.filter_map(|(_, path)| path.as_text()).map(str::to_lowercase).collect()
    }

    /// Lets those of these objects' addresses be automatic again that overlap others.
    pub(super) fn drop_taken_pins(&mut self, controller: ObjectId, of: &HashSet<ObjectId>) -> Outcome {
        loop {
            let layout = IoLayout::of(self.project, controller);
            let own = layout.conflicts().iter().filter_map(|it| it.points.into_iter().find(|(id, _)| of.contains(id)));
            let own: Vec<_> = own.collect();
            if own.is_empty() {
                return Ok(());
            }
            for (id, point) in own {
                let setting = Setting::Mapping { point, field: MappingField::Address };
                self.lose(
                    id,
                    tr!("{} is cleared, since it would overlap another", setting.key(&self.project[id].device)),
                );
                self.object_mut(id)?.store(setting, Value::Text(String::new()));
            }
        }
    }
}
