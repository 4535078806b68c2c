//! Replacing a file so that it is always either the old one or the new one, whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ferrule_translation::tr;
use tempfile::TempPath;

/// Writes a file, or leaves it as it was.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A pipe or a terminal must be written to, not replaced.
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return fs::write(path, bytes);
    }
    Staged::new(path, bytes)?.commit()
}

/// New content that is safe on disk beside the file that it will replace.
pub(super) struct Staged {
    content: TempPath,
    target: PathBuf,
}

impl Staged {
    pub fn new(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        // A link stays a link: what it points to is replaced.
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, tr!("the file is read-only")));
        }
        let folder = target.parent().ok_or(io::ErrorKind::IsADirectory)?;
        let temporary = tempfile::Builder::new().prefix(".saving-").make_in(folder, |path| File::create_new(path))?;
        let (mut file, content) = temporary.into_parts();
        file.write_all(bytes)?;
        if let Some(existing) = existing {
            // Some network and FAT drives have no permissions to set, which is no reason not to save.
            file.set_permissions(existing.permissions()).ok();
        }
        file.sync_all()?;
        Ok(Self { content, target })
    }

    pub fn commit(self) -> io::Result<()> {
        self.content.persist(&self.target)?;
        // Not every system can open or flush a folder.
        if let Some(folder) = self.target.parent().and_then(|folder| File::open(folder).ok()) {
            folder.sync_all().ok();
        }
        Ok(())
    }
}

/// How to take back one step of a save. It needs no room on the disk, and dropping it makes the step final.
pub(super) enum Undo {
    /// The file is new.
    Remove(PathBuf),
    PutBack(Staged),
}

impl Undo {
    /// Prepares for a file to be written.
    pub fn of_writing(path: &Path) -> io::Result<Self> {
        if path.is_file() {
            Staged::new(path, &fs::read(path)?).map(Self::PutBack)
        } else {
            Ok(Self::Remove(path.into()))
        }
    }

    /// Removes a file, by giving it a hidden name.
    pub fn removing(path: &Path) -> io::Result<Self> {
        let target = std::path::absolute(path)?;
        let folder = target.parent().ok_or(io::ErrorKind::IsADirectory)?;
        let content = tempfile::Builder::new().prefix(".saving-").tempfile_in(folder)?.into_temp_path();
        fs::rename(&target, &content)?;
        Ok(Self::PutBack(Staged { content, target }))
    }

    /// If it fails, the old content stays under its hidden name.
    pub fn carry_out(self) -> io::Result<()> {
        match self {
            Self::Remove(path) => fs::remove_file(path),
            Self::PutBack(Staged { mut content, target }) => {
                content.disable_cleanup(true);
                fs::rename(&content, target)
            }
        }
    }
}
