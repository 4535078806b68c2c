//! Saving a project.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrule_translation::tr;

use super::atomic::{Staged, Undo};
use super::{Folder, MANIFEST};
use crate::text::TextFile;
use crate::{Project, manifest};

/// Why a project was not saved. Its edits are still in memory, and no file is half written.
#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("{}", tr!("{} already exists; choose another folder for the new project", .0.display()))]
    Exists(PathBuf),
    #[error("{}", tr!("{} was changed by another program since it was read, so nothing was saved", .0.display()))]
    ChangedOutside(PathBuf),
    #[error("{}", tr!("cannot write {}: {cause}", path.display()))]
    Unwritable { path: PathBuf, cause: io::Error },
    #[error("{}", tr!("cannot write {}: {cause}; and {} could not be put back as it was", path.display(), replaced.display()))]
    HalfDone { path: PathBuf, cause: io::Error, replaced: PathBuf },
}

impl Folder {
    pub fn create(path: &Path, project: &Project) -> Result<Self, SaveError> {
        let files = [MANIFEST].into_iter().chain(project.files.keys().map(String::as_str));
        if let Some(existing) = files.map(|file| path.join(file)).find(|file| file.exists()) {
            return Err(SaveError::Exists(existing));
        }
        let mut folder = Self { path: path.to_owned(), on_disk: Arc::default(), manifest: String::new() };
        folder.save(project, false)?;
        Ok(folder)
    }

    /// All new content reaches the disk before any file is replaced, so a full disk leaves the old project whole. If
    /// a file then cannot be replaced, those before it are put back.
    pub fn save(&mut self, project: &Project, overwrite: bool) -> Result<(), SaveError> {
        // Two programs that save at once take turns, where the system can lock a folder.
        let _lock = File::open(&self.path).ok().filter(|folder| folder.lock().is_ok());
        let manifest = manifest::write(project);
        let mut wanted = project.files.clone();
        wanted.insert(MANIFEST.into(), manifest::file(project, &manifest));

        let is_due = |path: &String, file: &TextFile| {
            self.on_disk.get(path).is_none_or(|old| old.bytes() != file.bytes()) || !self.path.join(path).exists()
        };
        let mut written: Vec<(&String, &TextFile)> = wanted.iter().filter(|(path, file)| is_due(path, file)).collect();
        let removed: Vec<String> = self.on_disk.keys().filter(|path| !wanted.contains_key(*path)).cloned().collect();
        let mut touched = written.iter().map(|(path, _)| *path).chain(&removed);
        if let Some(path) = touched.find(|path| !overwrite && self.would_lose_changes(path, &removed)) {
            return Err(SaveError::ChangedOutside(self.path.join(path)));
        }

        if !self.path.join(MANIFEST).exists() {
            // A copy, or a project whose folder has vanished, would not open without its descriptions.
            written.extend(project.descriptions.iter().filter(|(path, _)| !self.path.join(path).exists()));
        }
        // The manifest comes last, so that a new folder is a project only once it is complete.
        written.sort_by_key(|(path, _)| *path == MANIFEST);
        let mut staged = Vec::new();
        for (path, file) in written {
            let full = self.path.join(path);
            let stage = || {
                full.parent().map_or(Ok(()), fs::create_dir_all)?;
                Ok((path.as_str(), Staged::new(&full, &file.bytes())?, Undo::of_writing(&full)?))
            };
            staged.push(stage().map_err(|cause| SaveError::Unwritable { path: full.clone(), cause })?);
        }
        let mut done = Vec::new();
        if let Err((path, cause)) = self.replace(staged, &removed, &mut done) {
            let path = self.path.join(path);
            let stuck: Vec<_> =
                done.into_iter().rev().filter_map(|(path, undo)| undo.carry_out().err().map(|_| path)).collect();
            return Err(match stuck.first() {
                Some(replaced) => SaveError::HalfDone { path, cause, replaced: self.path.join(replaced) },
                None => SaveError::Unwritable { path, cause },
            });
        }
        (self.on_disk, self.manifest) = (Arc::new(wanted), manifest);
        Ok(())
    }

    /// Notes in `done` how to take back each step. The error names the file at which it stopped.
    fn replace<'a>(
        &self,
        staged: Vec<(&'a str, Staged, Undo)>,
        removed: &'a [String],
        done: &mut Vec<(&'a str, Undo)>,
    ) -> Result<(), (&'a str, io::Error)> {
        let remove = |paths: Vec<&'a String>, done: &mut Vec<_>| {
            for path in paths.into_iter().map(String::as_str).filter(|path| self.path.join(path).is_file()) {
                done.push((path, Undo::removing(&self.path.join(path)).map_err(|cause| (path, cause))?));
            }
            Ok(())
        };
        // Where the system ignores letter case, removing the old name afterwards would remove the new file.
        let (renamed, others) =
            removed.iter().partition(|old| staged.iter().any(|(new, ..)| same_but_for_case(old, new)));
        remove(renamed, done)?;
        for (path, content, undo) in staged {
            content.commit().map_err(|cause| (path, cause))?;
            done.push((path, undo));
        }
        remove(others, done)
    }

    fn would_lose_changes(&self, path: &str, removed: &[String]) -> bool {
        let is_renamed = removed.iter().any(|old| same_but_for_case(old, path));
        !is_renamed && self.path.join(path).exists() && self.differs_on_disk(path)
    }
}

fn same_but_for_case(left: &str, right: &str) -> bool {
    left != right && left.to_lowercase() == right.to_lowercase()
}
