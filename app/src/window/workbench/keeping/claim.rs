//! Tells the recovery copy of a live window from one that was left behind. While a window has a copy it holds a lock
//! on a file of its own, which the system releases however the program ends.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ferrule_project_format::has_extension;

const EXTENSION: &str = "unsaved";

/// A window's locked file. It holds the path of the project.
pub struct Claim {
    pub window: String,
    file: File,
}

/// Work that a window has left unsaved.
#[derive(Clone)]
pub struct Abandoned {
    pub project: PathBuf,
    /// That of its store.
    pub folder: PathBuf,
}

impl Claim {
    pub fn new(folder: &Path, project: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::Builder::new().prefix("window-").rand_bytes(12).tempfile_in(folder)?;
        draft.write_all(project.to_string_lossy().as_bytes())?;
        draft.as_file().sync_all()?;
        // Where files cannot be locked, a copy is offered once too often rather than not made.
        draft.as_file().lock().ok();
        let window = crate::window::paths::name(draft.path());
        Ok(Self { file: draft.persist(path(folder, &window))?, window })
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        // A child process that is just starting shares the file, and would hold the lock for a moment longer.
        self.file.unlock().ok();
    }
}

/// Whether the window of this name still runs.
pub fn is_held(folder: &Path, window: &str) -> bool {
    File::open(path(folder, window)).is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
}

pub fn remove(folder: &Path, window: &str) {
    // One that stays is removed when the project is next opened.
    fs::remove_file(path(folder, window)).ok();
}

/// The windows that have ended without giving up their claims.
pub fn left_in(folder: &Path) -> Vec<String> {
    let files = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let windows = files.filter(|file| has_extension(file, &[EXTENSION]));
    let windows = windows.filter_map(|file| Some(file.file_stem()?.to_str()?.to_owned()));
    windows.filter(|window| !is_held(folder, window)).collect()
}

/// The projects with work that was left unsaved, of all that have a folder below the user's folder `data`.
pub fn abandoned(data: &Path) -> Vec<Abandoned> {
    let folders = fs::read_dir(data.join("projects")).into_iter().flatten().flatten().map(|entry| entry.path());
    let found = folders.filter_map(|folder| {
        let project = fs::read_to_string(path(&folder, left_in(&folder).first()?)).ok()?;
        Some(Abandoned { project: project.into(), folder })
    });
    let mut found: Vec<_> = found.collect();
    found.sort_by(|one, other| one.project.cmp(&other.project));
    found
}

fn path(folder: &Path, window: &str) -> PathBuf {
    folder.join(format!("{window}.{EXTENSION}"))
}
