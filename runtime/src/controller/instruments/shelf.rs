//! What the flight recorder keeps across restarts: its settings, and the record of one trip.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use ferrule_runtime_link::{KeptRecord, RecorderSettings};
use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use crate::controller::sealed::{self, Tag};
use crate::controller::store::private_file;
use crate::recording::Recording;

const NOTES: &str = "recorder.settings";
const NOTES_TAG: Tag = *b"FERRULES";
const RECORD: &str = "recorder.frec";

/// Two files beside the database, so that a large record never holds up the retained values.
pub struct Shelf {
    folder: Option<PathBuf>,
    notes: Notes,
    kept: Option<(KeptRecord, Vec<u8>)>,
    notes_fault: Option<String>,
    record_fault: Option<String>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct Notes {
    settings: RecorderSettings,
    /// The end of the last record that somebody has seen.
    seen: Option<u64>,
}

impl Shelf {
    /// Without a folder, as in the simulator, nothing is stored and the recorder is on at first.
    pub fn open(folder: Option<&Path>) -> Self {
        let read = |name| match folder.map(|folder| fs::read(folder.join(name))) {
            Some(Err(error)) if error.kind() == ErrorKind::NotFound => Ok(None),
            read => read.transpose().map_err(|error| error.to_string()),
        };
        let notes = read(NOTES).and_then(|bytes| bytes.map(|bytes| sealed::open(NOTES_TAG, &bytes)).transpose());
        let open = |bytes: Vec<u8>| Ok((summary(&Recording::from_bytes(&bytes)?), bytes));
        let kept = read(RECORD).and_then(|bytes| bytes.map(open).transpose());
        let first = Notes { settings: RecorderSettings { is_on: folder.is_none(), ..Default::default() }, seen: None };
        let mut shelf = Self {
            folder: folder.map(Path::to_owned),
            notes_fault: notes.as_ref().err().map(|cause| tr!("set the recorder up again: {NOTES}: {cause}")),
            record_fault: kept.as_ref().err().map(|cause| tr!("the kept record is lost: {RECORD}: {cause}")),
            notes: notes.unwrap_or_default().unwrap_or(first),
            kept: kept.unwrap_or_default(),
        };
        shelf.kept.iter_mut().for_each(|(kept, _)| kept.is_seen = shelf.notes.seen == Some(kept.ended));
        shelf
    }

    pub fn settings(&self) -> &RecorderSettings {
        &self.notes.settings
    }

    /// The record, and the content of its file.
    pub fn kept(&self) -> Option<&(KeptRecord, Vec<u8>)> {
        self.kept.as_ref()
    }

    /// Whether it has a record that nobody has seen.
    pub fn is_blocked(&self) -> bool {
        self.kept.as_ref().is_some_and(|(kept, _)| !kept.is_seen)
    }

    /// What could not be read or written.
    pub fn faults(&self) -> impl Iterator<Item = String> {
        self.notes_fault.iter().chain(&self.record_fault).cloned()
    }

    /// Changes nothing if they cannot be stored.
    pub fn set_settings(&mut self, settings: RecorderSettings) -> Result<(), String> {
        let notes = Notes { settings, ..self.notes.clone() };
        self.write(NOTES, &sealed::seal(NOTES_TAG, &notes)?)?;
        (self.notes, self.notes_fault) = (notes, None);
        Ok(())
    }

    /// Puts a record in the place of the last, and gives its cause. If the disk fails, it is still kept in memory.
    pub fn keep(&mut self, recording: &Recording) -> Result<String, String> {
        let bytes = recording.to_bytes()?;
        let stored = self.write(RECORD, &bytes);
        self.record_fault = stored.err().map(|cause| tr!("the kept record will not outlast a restart: {cause}"));
        Ok(self.kept.insert((summary(recording), bytes)).0.cause.clone())
    }

    pub fn note_seen(&mut self, ended: u64) {
        let Some((kept, _)) = self.kept.as_mut().filter(|(kept, _)| kept.ended == ended && !kept.is_seen) else {
            return;
        };
        (kept.is_seen, self.notes.seen) = (true, Some(ended));
        // Settings that could not be read are not written over, and at worst the record waits to be seen once more.
        if self.notes_fault.is_none() {
            self.set_settings(self.notes.settings.clone()).ok();
        }
    }

    /// A kill leaves the old file or the new one, whole.
    fn write(&self, name: &str, bytes: &[u8]) -> Result<(), String> {
        let Some(folder) = &self.folder else { return Ok(()) };
        let draft = folder.join(name).with_added_extension("new");
        let write = || -> io::Result<()> {
            let mut file = private_file(&draft)?;
            file.set_len(0).and_then(|()| file.write_all(bytes)).and_then(|()| file.sync_all())?;
            fs::rename(&draft, folder.join(name))
        };
        write().map_err(|error| {
            fs::remove_file(&draft).ok();
            tr!("{name} cannot be written: {error}")
        })
    }
}

fn summary(recording: &Recording) -> KeptRecord {
    let (ended, scans) = (recording.ended(), recording.count() as u64);
    KeptRecord { ended, scans, cause: recording.cause().unwrap_or_default(), ..KeptRecord::default() }
}
