//! Carries out an edit, and records how to take it back.

mod assemblies;
mod controllers;
mod files;
mod naming;
mod paste;
mod restore;
mod settings;
mod slots;
mod tree;
mod update;

use std::collections::BTreeSet;
use std::sync::Arc;

use ferrule_translation::tr;

use crate::history::Change;
use crate::{Edit, EditError, Information, Object, ObjectId, Project};

/// A project in the middle of an edit.
pub(crate) struct Transaction<'a> {
    project: &'a mut Project,
    /// In the order made, each the inverse of what was done.
    reversals: Vec<Change>,
    /// Objects whose first state is among `reversals`, so that a large import copies each only once.
    recorded: BTreeSet<ObjectId>,
    /// The points that were given an address. They are checked at the end, so that one edit can swap two.
    pinned: BTreeSet<(ObjectId, usize)>,
    /// What a change of model has cost, in words.
    losses: Vec<String>,
}

type Outcome<T = ()> = Result<T, String>;

impl<'a> Transaction<'a> {
    /// Returns the changes that undo `work`. If it fails, they have been made already.
    pub fn run(project: &'a mut Project, work: impl FnOnce(&mut Self) -> Outcome) -> Result<Vec<Change>, EditError> {
        let (reversals, recorded, pinned, losses) = Default::default();
        let mut transaction = Self { project, reversals, recorded, pinned, losses };
        match work(&mut transaction).and_then(|()| transaction.check_pins()) {
            Ok(()) => Ok(transaction.reversals),
            Err(cause) => {
                Change::make_all(transaction.reversals, transaction.project);
                Err(EditError(cause))
            }
        }
    }

    pub fn apply(&mut self, edit: &Edit) -> Outcome {
        match edit {
            Edit::AddObject { parent, model, name, index } => {
                self.add_object(*parent, model, name.as_deref(), *index).map(drop)
            }
            Edit::AddController(setup) => self.add_controller(setup),
            Edit::SetActive(controller) => self.set_active(*controller),
            Edit::SetSourceFolders { controller, folders } => self.set_source_folders(*controller, folders),
            Edit::Paste { parent, index, text } => self.paste(*parent, *index, text),
            Edit::UpdateDevice { object, model } => self.update_device(*object, model),
            Edit::MakeAssembly { module, size } => self.make_assembly(*module, *size),
            Edit::RemoveObject(object) => self.remove_object(*object),
            Edit::MoveObject { object, parent, index } => self.move_object(*object, *parent, *index),
            Edit::RenameObject { object, name } => self.rename_object(*object, name.trim()),
            Edit::Set { object, setting, text } => self.set(*object, *setting, text),
            Edit::SetSource { path, text } => self.set_source(path, text),
            Edit::AddFile { path, text } => self.add_file(path, crate::text::TextFile::new(text)),
            Edit::RenameFile { from, to } => self.rename_file(from, to),
            Edit::RemoveFile(path) => self.remove_file(path).map(drop),
            Edit::SetInformation(information) => {
                self.set_information(information.tidied());
                Ok(())
            }
            Edit::Restore { files, .. } => self.restore(files),
            Edit::Batch { edits, .. } => edits.iter().try_for_each(|edit| self.apply(edit)),
        }
    }

    fn set_information(&mut self, information: Information) {
        if information != self.project.information {
            self.make(Change::Information(information));
        }
    }

    fn make(&mut self, change: Change) {
        let reversal = change.make(self.project);
        self.reversals.push(reversal);
    }

    fn object(&self, id: ObjectId) -> Outcome<&Object> {
        self.project.object(id).ok_or_else(gone)
    }

    fn object_mut(&mut self, id: ObjectId) -> Outcome<&mut Object> {
        let object = self.project.objects.get_mut(id.0).and_then(Option::as_mut).ok_or_else(gone)?;
        if self.recorded.insert(id) {
            self.reversals.push(Change::Object(id, Some(object.clone())));
        }
        Ok(Arc::make_mut(object))
    }
}

fn gone() -> String {
    tr!("the object is no longer in the project").into()
}
