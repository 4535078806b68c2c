//! The controller's log. Writing to it never waits for the disk, so a task may do it.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, SystemTime};

use ferrule_runtime_link::{LogEntry, LogLevel};
use ferrule_translation::tr;

const FILE: &str = "controller.log";
/// The first line of the file. Each other line is an entry, in JSON.
const HEADING: &str = r#"{"format":1}"#;
/// How many entries are kept, and as many again of log points, so that those crowd out nothing else.
const MOST_ENTRIES: usize = 1000;
const LONGEST_TEXT: usize = 1000;
const RETRY: Duration = Duration::from_secs(5);

/// A clone is the same log.
#[derive(Clone, Default)]
pub struct Log(Arc<Shared>);

#[derive(Default)]
struct Shared {
    entries: Mutex<Entries>,
    written: Condvar,
    file: Mutex<Option<LogFile>>,
}

#[derive(Default)]
struct Entries {
    events: VecDeque<LogEntry>,
    log_points: VecDeque<LogEntry>,
    /// The number of the newest entry.
    newest: u64,
}

struct LogFile {
    path: PathBuf,
    /// The number of the newest entry in it.
    newest: u64,
    /// How many entries it has. None if it must be written anew.
    length: Option<usize>,
    has_failed: bool,
}

impl Log {
    /// Reads the log in a folder, and keeps writing to it. Without a folder, nothing outlasts the process.
    pub fn open(folder: Option<&Path>) -> io::Result<Self> {
        let log = Self::default();
        let Some(path) = folder.map(|folder| folder.join(FILE)) else { return Ok(log) };
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap_or_default()).into_owned();
        // A power cut may have left half a line.
        let stored = text.lines().filter_map(|line| serde_json::from_str::<LogEntry>(line).ok());
        stored.for_each(|entry| log.entries().push(entry));
        let mut newest = log.entries().newest;
        *log.file() = Some(LogFile { path: path.clone(), newest, length: None, has_failed: false });
        if !text.is_empty() && text.lines().next() != Some(HEADING) {
            let aside = path.with_extension("log.old");
            let text = match fs::rename(&path, &aside) {
                Ok(()) => tr!("the log was damaged, or of a newer release; it is now {}", aside.display()),
                Err(_) => tr!("the log was damaged, or of a newer release").into(),
            };
            log.write(LogLevel::Warning, text);
        }
        let weak = Arc::downgrade(&log.0);
        thread::Builder::new().name("log".into()).spawn(move || {
            while let Some(log) = weak.upgrade().map(Self) {
                let is_old = |entries: &mut Entries| entries.events.back().is_none_or(|last| last.number <= newest);
                let waited = log.0.written.wait_timeout_while(log.entries(), RETRY, is_old);
                newest = waited.unwrap_or_else(PoisonError::into_inner).0.newest;
                log.flush();
            }
        })?;
        Ok(log)
    }

    /// Adds an entry. A long text is cut.
    pub fn write(&self, level: LogLevel, text: impl Into<String>) {
        let mut text = text.into();
        if let Some((end, _)) = text.char_indices().nth(LONGEST_TEXT) {
            text.replace_range(end.., "…");
        }
        let time = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_millis() as u64);
        self.entries().push(LogEntry { number: 0, time, level, text });
        if level != LogLevel::LogPoint {
            self.0.written.notify_one();
        }
    }

    /// The entries with a greater number, the oldest first.
    pub fn after(&self, number: u64) -> Vec<LogEntry> {
        let entries = self.entries();
        let mut all: Vec<_> = newer(&entries.events, number).chain(newer(&entries.log_points, number)).collect();
        drop(entries);
        all.sort_by_key(|entry| entry.number);
        all
    }

    /// Puts on the disk what is not there yet.
    pub fn flush(&self) {
        let Some(file) = &mut *self.file() else { return };
        if self.entries().events.back().is_none_or(|last| last.number <= file.newest) {
            return;
        }
        let length = file.length.take().filter(|length| *length < 2 * MOST_ENTRIES);
        let entries: Vec<_> = newer(&self.entries().events, length.map_or(0, |_| file.newest)).collect();
        let stored = file.store(&entries, length);
        let had_failed = std::mem::replace(&mut file.has_failed, stored.is_err());
        if let (Err(cause), false) = (stored, had_failed) {
            self.write(LogLevel::Error, tr!("the log cannot be stored, so a restart will lose it: {cause}"));
        }
    }

    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn file(&self) -> MutexGuard<'_, Option<LogFile>> {
        self.0.file.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Entries {
    fn push(&mut self, entry: LogEntry) {
        self.newest += 1;
        let ring = if entry.level == LogLevel::LogPoint { &mut self.log_points } else { &mut self.events };
        if ring.len() == MOST_ENTRIES {
            ring.pop_front();
        }
        ring.push_back(LogEntry { number: self.newest, ..entry });
    }
}

impl LogFile {
    /// Adds entries to the `length` that it has, or else replaces it.
    fn store(&mut self, entries: &[LogEntry], length: Option<usize>) -> io::Result<()> {
        let mut text = length.map_or(format!("{HEADING}\n"), |_| String::new());
        for entry in entries {
            text += &(serde_json::to_string(entry)? + "\n");
        }
        let draft = self.path.with_extension("log.new");
        let mut file = match length {
            Some(_) => File::options().append(true).open(&self.path)?,
            None => File::create(&draft)?,
        };
        file.write_all(text.as_bytes()).and_then(|()| file.sync_data())?;
        if length.is_none() {
            fs::rename(draft, &self.path)?;
        }
        self.newest = entries.last().map_or(self.newest, |last| last.number);
        self.length = Some(length.unwrap_or(0) + entries.len());
        Ok(())
    }
}

fn newer(ring: &VecDeque<LogEntry>, number: u64) -> impl Iterator<Item = LogEntry> {
    ring.range(ring.partition_point(|entry| entry.number <= number)..).cloned()
}
