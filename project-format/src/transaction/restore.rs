//! Putting files in place as they were at another time, or as another program left them.

use std::collections::BTreeSet;
use std::sync::Arc;

use ferrule_translation::tr;

use super::{Outcome, Transaction};
use crate::compare::pairs;
use crate::history::Change;
use crate::snapshot::is_same;
use crate::text::TextFile;
use crate::{MANIFEST, Object, ObjectId, Project, Restoration, names};

impl Transaction<'_> {
    pub(super) fn restore(&mut self, files: &Restoration) -> Outcome {
        for (path, file) in files.0.iter().filter(|(path, _)| *path != MANIFEST) {
            // A manifest that comes along brings its own libraries.
            if !files.0.contains_key(MANIFEST) {
                self.check_own(path)?;
            }
            if file.is_some() && !self.project.files.contains_key(path) {
                names::check_relative(path)?;
                self.check_unique(path, |other| !files.0.contains_key(other))?;
            }
        }
        self.replace(files)
    }

    /// What is on the disk is a fact, so no rule of the editor's holds here.
    pub fn replace(&mut self, files: &Restoration) -> Outcome {
        for (path, file) in &files.0 {
            if path == MANIFEST {
                self.replace_manifest(file.as_ref().ok_or_else(|| tr!("a project cannot do without its {MANIFEST}"))?)?;
            } else if !is_same(self.project.files.get(path), file.as_ref()) {
                self.make(Change::File(path.clone(), file.clone()));
            }
        }
        Ok(())
    }

    /// Objects that stay keep their ids, and with them their open editors.
    fn replace_manifest(&mut self, file: &TextFile) -> Outcome {
        let new = Project::read_stored(file, self.project.catalog.clone());
        let new = new.map_err(|fault| format!("{MANIFEST}:{fault}"))?;
        let mut ids = pairs(self.project, &new);
        let mut gone: BTreeSet<_> = self.project.all_objects().map(|object| object.id).collect();
        let was_same = is_same(self.project.snapshot().0.get(MANIFEST), Some(file));
        for object in new.all_objects() {
            let id = ids.entry(object.id).or_insert_with(|| {
                self.project.objects.push(None);
                ObjectId(self.project.objects.len() - 1)
            });
            gone.remove(id);
        }
        for object in new.all_objects() {
            let all = |some: &[ObjectId]| some.iter().map(|id| ids[id]).collect();
            let object = Object {
                id: ids[&object.id],
                parent: object.parent.map(|id| ids[&id]),
                children: all(&object.children),
                assembly: object.assembly.map(|id| ids[&id]),
                members: all(&object.members),
                ..object.clone()
            };
            if !self.project.object(object.id).is_some_and(|old| is_unchanged(old, &object)) {
                self.make(Change::Object(object.id, Some(Arc::new(object))));
            }
        }
        gone.into_iter().for_each(|id| self.make(Change::Object(id, None)));
        let controllers: Vec<_> = new.controllers.iter().map(|id| ids[id]).collect();
        if (&controllers, new.active) != (&self.project.controllers, self.project.active) {
            self.make(Change::Controllers(controllers, new.active));
        }
        self.set_information(new.information);
        if !was_same {
            self.make(Change::Layout(new.layout));
        }
        Ok(())
    }
}

fn is_unchanged(old: &Object, new: &Object) -> bool {
    (&old.name, &old.device.model, old.parent, &old.children)
        == (&new.name, &new.device.model, new.parent, &new.children)
        && (&old.source_folders, &old.values) == (&new.source_folders, &new.values)
        && (old.assembly, &old.members) == (new.assembly, &new.members)
}
