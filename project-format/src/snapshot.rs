//! A project's files at one moment, and the edits that bring them back.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use ferrule_translation::tr;

use crate::folder::{catalog_of, is_description};
use crate::text::{Encoding, TextFile};
use crate::{Edit, EditError, MANIFEST, OpenError, Project, manifest, names};

/// The manifest, the sources and the device descriptions, by their paths from the project's folder. Clones share texts.
#[derive(Clone, Debug, Default)]
pub struct Snapshot(pub(crate) BTreeMap<String, TextFile>);

/// The files that [`Edit::Restore`] puts in place, the manifest among them. One without content is removed.
#[derive(Clone, Debug, Default)]
pub struct Restoration(pub(crate) BTreeMap<String, Option<TextFile>>);

impl Snapshot {
    /// Of a file that is not text, what can be read is kept.
    pub fn from_bytes(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Self {
        let read = |bytes: &[u8]| {
            let readable = |_| TextFile::new(&String::from_utf8_lossy(bytes).replace('\0', ""));
            TextFile::from_bytes(bytes, None).unwrap_or_else(readable)
        };
        let mut files: BTreeMap<_, _> = files.into_iter().map(|(path, bytes)| (path, read(&bytes))).collect();
        let usual = Encoding::usual_code_page(files.values());
        files.values_mut().for_each(|file| file.follow(usual));
        Self(files)
    }

    /// By path.
    pub fn files(&self) -> impl Iterator<Item = (&str, &TextFile)> {
        self.0.iter().map(|(path, file)| (path.as_str(), file))
    }

    /// The text of one file.
    pub fn text(&self, path: &str) -> Option<&str> {
        self.0.get(path).map(TextFile::text)
    }

    /// The project that these files make, without the code of its libraries.
    pub fn project(&self) -> Result<Project, OpenError> {
        let stored = self.0.get(MANIFEST).ok_or_else(|| OpenError::Missing(MANIFEST.into()))?;
        let descriptions = self.those(is_description);
        let mut project = Project::read_stored(stored, catalog_of(Path::new(""), &descriptions)?)
            .map_err(|fault| OpenError::Manifest { path: MANIFEST.into(), fault })?;
        (project.files, project.descriptions) = (self.those(is_code), descriptions);
        Ok(project)
    }

    /// The paths whose texts differ, or that only one of the two has. Descriptions are not edited, and do not count.
    pub fn differences(&self, other: &Self) -> Vec<String> {
        let paths: BTreeSet<&String> = self.0.keys().chain(other.0.keys()).collect();
        paths.into_iter().filter(|path| !is_description(path) && self.text(path) != other.text(path)).cloned().collect()
    }

    /// These files, but with what `other` has, or lacks, at some paths.
    pub fn with(mut self, other: &Self, paths: &[String]) -> Self {
        for path in paths {
            match other.0.get(path) {
                Some(file) => self.0.insert(path.clone(), file.clone()),
                None => self.0.remove(path),
            };
        }
        self
    }

    /// The edit that makes some files, of which the manifest may be one, what they are here.
    pub fn restoring(&self, paths: &[String], label: String) -> Edit {
        let files = paths.iter().map(|path| (path.clone(), self.0.get(path).cloned())).collect();
        Edit::Restore { label, files: Restoration(files) }
    }

    /// The same for one file, which must have a place in the project as it is now.
    pub fn restoring_file(&self, project: &Project, path: &str) -> Result<Edit, EditError> {
        if path != MANIFEST && !project.files.contains_key(path) {
            names::check_source_path(path, project.source_folders()).map_err(EditError)?;
        }
        Ok(self.restoring(&[path.into()], tr!("Restore {path}")))
    }

    /// The same for the whole project. Libraries stay as they are, and so does code in folders that were not named then.
    pub fn restoring_all(&self, project: &Project, label: String) -> Result<Edit, OpenError> {
        let then = self.project()?;
        let later = project.files.keys().filter(|path| then.is_in_source_folder(path));
        let own = then.files.keys().chain(later).filter(|path| project.library_of(path).is_none());
        Ok(self.restoring(&own.cloned().chain([MANIFEST.into()]).collect::<Vec<_>>(), label))
    }

    fn those(&self, is_wanted: fn(&str) -> bool) -> BTreeMap<String, TextFile> {
        self.0.iter().filter(|(path, _)| is_wanted(path)).map(|(path, file)| (path.clone(), file.clone())).collect()
    }
}

fn is_code(path: &str) -> bool {
    crate::is_source(Path::new(path))
}

impl Project {
    /// The files as a save would write them.
    pub fn snapshot(&self) -> Snapshot {
        let mut files = self.files.clone();
        files.extend(self.descriptions.clone());
        files.insert(MANIFEST.into(), manifest::file(self, &manifest::write(self)));
        Snapshot(files)
    }
}

impl PartialEq for Restoration {
    fn eq(&self, other: &Self) -> bool {
        self.0.keys().eq(other.0.keys())
            && self.0.values().zip(other.0.values()).all(|(own, other)| is_same(own.as_ref(), other.as_ref()))
    }
}

/// Whether two files have the same bytes, or are both absent.
pub(crate) fn is_same(one: Option<&TextFile>, other: Option<&TextFile>) -> bool {
    one.map(TextFile::text) == other.map(TextFile::text) && one.map(TextFile::bytes) == other.map(TextFile::bytes)
}
