//! A project's files on disk.

mod atomic;
mod code;
mod devices;
mod libraries;
mod outside;
mod read;
mod save;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use atomic::write_atomically;
pub use code::{CodeFormat, has_extension, read_code};
pub use devices::{DEVICES, DescriptionError};
pub(crate) use devices::{catalog_of, is_description};
pub use outside::{OnConflict, Outside, Reload, Survey};
pub use read::{OpenError, find_files, find_sources, is_source};
pub use save::SaveError;

use crate::text::TextFile;

/// The name of the file that makes a folder a project.
pub const MANIFEST: &str = "ferrule.json";

/// A folder, and what was last read from it or written to it.
#[derive(Clone, Debug)]
pub(crate) struct Folder {
    path: PathBuf,
    /// The sources and the manifest, by their paths from the folder.
    on_disk: Arc<BTreeMap<String, TextFile>>,
    /// That manifest as Ferrule would write it.
    manifest: String,
}

impl Folder {
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn saved_text(&self, path: &str) -> Option<&str> {
        self.on_disk.get(path).map(TextFile::text)
    }
}

/// The last part of a folder's path, also where that is written as `.`.
pub(crate) fn name(path: &Path) -> String {
    let full = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    full.file_name().map_or("Project".into(), |name| name.to_string_lossy().into_owned())
}
