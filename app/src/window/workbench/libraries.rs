//! Libraries: adding one, choosing its folder, and its files, which are only read.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use ferrule_device_catalog::Role;
use ferrule_editors::Target;
use ferrule_editors::messages::Level;
use ferrule_interchange::code;
use ferrule_project_format::{Edit, ObjectId, Project, Setting, read_code};
use ferrule_translation::tr;

use super::Workbench;
use crate::window::dialog::{Dialog, Input};
use crate::window::paths;
use crate::window::shell::Shell;

const MODEL: &str = "Library";

impl Workbench {
    pub(super) fn ask_for_library(&self, application: Option<ObjectId>, shell: &mut Shell) {
        let project = self.document.project();
        let first = project.with_role(project.active_controller(), Role::Application).next();
        let Some(parent) = application.or(first.map(|object| object.id)) else { return };
        let conversions = [tr!("Lenient, as in CODESYS"), tr!("Strict")];
        let text =
            tr!("A library is a folder of ST that the project uses and never changes. Its name is its namespace; \
                    leave that empty for the folder's name.");
        let dialog = Dialog::new(tr!("Add a library"), text)
            .field(tr!("Folder"), Input::Folder, "")
            .field(tr!("Name"), Input::Text, "")
            .field(tr!("Conversions"), Input::Choice(conversions.map(String::from).to_vec()), conversions[0]);
        shell.ask(dialog.bench_button(tr!("Add"), move |bench, shell, values| {
            let folder = bench.folder_of_code(&values[0])?;
            let name = Some(values[1].trim()).filter(|name| !name.is_empty());
            let name = name.map_or_else(|| namespace_for(&folder), String::from);
            let add = Edit::AddObject { parent, model: MODEL.into(), name: Some(name.clone()), index: None };

            // A trial tells which id the object gets, so that its settings are in the same undo step.
            let mut trial = bench.document.project().clone();
            trial.apply(&add)?;
            let object = trial.find(trial.controller_of(parent), &name)?;
            let mut edits = vec![add];
            for (key, text) in [("folder", folder), ("lenient", (values[2] == conversions[0]).to_string())] {
                let setting = Setting::find(&trial[object].device, key).map_err(|cause| anyhow!(cause))?;
                edits.push(Edit::Set { object, setting, text });
            }
            bench.edit(&Edit::Batch { label: tr!("Add {name}"), edits }, shell)?;
            bench.open(Target::Object(object, None), shell);
            Ok(())
        }));
    }

    pub(super) fn ask_for_folder(&self, object: ObjectId, setting: Setting, shell: &mut Shell) {
        let project = self.document.project();
        let Some(name) = project.object(object).map(|object| &object.name) else { return };
        let now = self.document.folder().join(project.value(object, setting).to_string());
        let dialog = Dialog::new(tr!("The folder of {name}"), "").field(tr!("Path"), Input::Folder, paths::shown(&now));
        shell.ask(dialog.bench_button(tr!("Use it"), move |bench, shell, values| {
            bench.edit(&Edit::Set { object, setting, text: bench.folder_of_code(&values[0])? }, shell)
        }));
    }

    /// Takes in what other programs have done to the libraries' files.
    pub(super) fn reload_libraries(&mut self, shell: &mut Shell) {
        if self.document.reload_libraries() {
            self.follow_project();
            shell.tell(Level::Note, tr!("A library has changed on the disk, and was read again."));
        }
    }

    /// A typed folder as the project stores it. One inside the project or beside it moves along with the project.
    fn folder_of_code(&self, typed: &str) -> Result<String> {
        ensure!(!typed.trim().is_empty(), tr!("type the library's folder"));
        let real = |path: &Path| path.canonicalize().with_context(|| tr!("cannot read {}", path.display()));
        let (project, folder) =
            (real(self.document.folder())?, real(&self.document.folder().join(paths::typed(typed)))?);
        ensure!(!project.starts_with(&folder), tr!("{} holds the project itself", folder.display()));
        ensure!(!read_code(&folder, None)?.is_empty(), tr!("{} holds no source file", folder.display()));
        let beside = || Some(Path::new("..").join(folder.strip_prefix(project.parent()?).ok()?));
        let stored = folder.strip_prefix(&project).ok().map(Path::to_owned).or_else(beside).unwrap_or(folder);
        Ok(stored.display().to_string().replace(std::path::MAIN_SEPARATOR, "/"))
    }
}

/// The path and the text of every file of every library that could be read.
pub fn library_files(project: &Project) -> HashMap<&str, &str> {
    let libraries = project.controllers().iter().flat_map(|root| project.with_role(*root, Role::Library));
    libraries.flat_map(|library| project.library_sources(library.id).unwrap_or_default()).collect()
}

/// A library's file as the compiler reads it, which is what places and values refer to.
pub fn code_of(path: &str, text: &str) -> String {
    // The build reports a file that cannot be read so.
    code::for_compiler(Path::new(path), text).unwrap_or_else(|_| text.into())
}

fn namespace_for(folder: &str) -> String {
    let name = paths::name(Path::new(folder));
    let words: Vec<_> =
        name.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.join("_")
}
