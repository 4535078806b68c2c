//! The boot application's machine code, in a file of its own, so that a restart need not compile all of it.
//! Without the file, or with one that is damaged or from another computer, a restart only takes longer.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::sealed::{self, Tag};
use super::store::private_file;
use crate::engine::CodeCache;

const FILE: &str = "machine-code.cache";
const TAG: Tag = *b"FERRULEC";

pub struct MachineCode {
    pub cache: Arc<CodeCache>,
    /// Locked while it is written.
    file: Option<Arc<Mutex<PathBuf>>>,
}

impl MachineCode {
    pub fn open(folder: Option<&Path>) -> Self {
        let (cache, file) = (Arc::<CodeCache>::default(), folder.map(|folder| folder.join(FILE)));
        let stored = file.as_ref().and_then(|file| sealed::open(TAG, &fs::read(file).ok()?).ok());
        cache.extend(stored.unwrap_or_default());
        Self { cache, file: file.map(|file| Arc::new(Mutex::new(file))) }
    }

    /// Stores the code that was compiled last. Nobody waits for that.
    pub fn store(&self) {
        let (cache, Some(file)) = (self.cache.clone(), self.file.clone()) else { return };
        let write = move || {
            let file = super::lock(&file);
            let bytes = sealed::seal(TAG, &cache.latest()).unwrap_or_default();
            fs::remove_file(&*file).ok();
            // Half a file would take room that retained values may need.
            private_file(&file).and_then(|mut new| new.write_all(&bytes)).or_else(|_| fs::remove_file(&*file)).ok();
        };
        std::thread::Builder::new().name("machine code".into()).spawn(write).ok();
    }

    pub fn remove(&self) {
        self.file.iter().for_each(|file| _ = fs::remove_file(&*super::lock(file)));
    }
}
