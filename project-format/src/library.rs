//! Libraries: folders of code that a project reads, and never writes.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use ferrule_device_catalog::Role;
use ferrule_translation::tr;

use crate::text::TextFile;
use crate::{ObjectId, Project, names};

/// What a library's folder held when it was read, or why it cannot be used.
pub(crate) type Reading = Result<Arc<Library>, String>;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Library {
    /// The folder's path from the project's, if it lies inside.
    pub inside: Option<String>,
    /// The texts, by path: from the project's folder, or absolute.
    pub files: BTreeMap<String, String>,
}

impl Project {
    /// The path and the text of each file of a `Library` object, or why there are none. A path is absolute, or
    /// starts at the project's folder; messages and the source map use it too.
    pub fn library_sources(&self, library: ObjectId) -> Result<Vec<(&str, &str)>, String> {
        let folder = self.library_folder(library).ok_or(tr!("the library has no folder"))?;
        let reading = self.libraries.get(&folder).ok_or_else(|| tr!("{folder} has not been read"))?;
        let files = &reading.as_ref().map_err(String::clone)?.files;
        // A file under src/ may have been edited before its folder became a library.
        let newest = |path: &str| self.files.get(path).map(TextFile::text);
        Ok(files.iter().map(|(path, text)| (path.as_str(), newest(path).unwrap_or(text))).collect())
    }

    /// The text of one file of any library.
    pub fn library_source(&self, path: &str) -> Option<&str> {
        let mut libraries = self.controllers.iter().flat_map(|controller| self.libraries_of(*controller));
        let read = libraries.find_map(|(_, library)| library.files.get(path))?;
        Some(self.source(path).unwrap_or(read))
    }

    /// The library that a path belongs to. No edit changes or adds a file there.
    pub fn library_of(&self, path: &str) -> Option<ObjectId> {
        let mut libraries = self.controllers.iter().flat_map(|controller| self.libraries_of(*controller));
        libraries.find(|(_, library)| library.holds(path)).map(|(id, _)| id)
    }

    /// The libraries of a controller that could be read.
    pub(crate) fn libraries_of(&self, controller: ObjectId) -> impl Iterator<Item = (ObjectId, &Library)> {
        self.with_role(controller, Role::Library).filter_map(|object| {
            let reading = self.libraries.get(&self.library_folder(object.id)?)?;
            Some((object.id, &**reading.as_ref().ok()?))
        })
    }

    /// The `folder` of every library.
    pub(crate) fn library_folders(&self) -> BTreeSet<String> {
        let objects = self.controllers.iter().flat_map(|controller| self.with_role(*controller, Role::Library));
        objects.filter_map(|object| self.library_folder(object.id)).collect()
    }

    fn library_folder(&self, library: ObjectId) -> Option<String> {
        self.get(library, "folder")?.as_text().filter(|folder| !folder.is_empty()).map(String::from)
    }
}

impl Library {
    pub fn holds(&self, path: &str) -> bool {
        self.files.contains_key(path) || self.inside.as_ref().is_some_and(|folder| names::is_inside(path, folder))
    }
}
