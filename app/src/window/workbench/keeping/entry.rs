//! One state in the local history.

use ferrule_project_format::Snapshot;
use ferrule_translation::{phrase, translate};

#[derive(Clone)]
pub struct Entry {
    pub id: i64,
    /// Local, as it is shown.
    pub time: String,
    pub occasion: Occasion,
    /// The one that wrote a recovery copy.
    pub window: Option<String>,
    /// The files that differ from the state before.
    pub changed: Vec<String>,
}

/// A state with its content.
pub struct Kept {
    pub entry: Entry,
    pub files: Snapshot,
    /// What was on the disk when a recovery copy was made.
    pub saved: Snapshot,
}

/// Why a state was kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    Opened,
    Saved,
    Reloaded,
    Overwritten,
    BeforeReload,
    BeforeRestore,
    Discarded,
    Recovery,
    Recovered,
}

/// Each with its stored key and its name.
const OCCASIONS: [(Occasion, &str, &str); 9] = [
    (Occasion::Opened, "opened", phrase!("Found on opening")),
    (Occasion::Saved, "saved", phrase!("Saved state")),
    (Occasion::Reloaded, "reloaded", phrase!("Changed outside")),
    (Occasion::Overwritten, "overwritten", phrase!("Their version, not taken")),
    (Occasion::BeforeReload, "before-reload", phrase!("Before a reload")),
    (Occasion::BeforeRestore, "before-restore", phrase!("Before a restore")),
    (Occasion::Discarded, "discarded", phrase!("Discarded changes")),
    (Occasion::Recovery, "recovery", phrase!("Recovery copy")),
    (Occasion::Recovered, "recovered", phrase!("Recovered work")),
];

impl Entry {
    pub fn new(id: i64, second: i64, occasion: Occasion, window: Option<String>, changed: Vec<String>) -> Self {
        let time = jiff::ZonedDateTime::new(
            jiff::Timestamp::from_second(second).unwrap_or_default(),
            jiff::tz::TimeZone::system(),
        );
        Self { id, time: time.strftime("%Y-%m-%d %H:%M:%S").to_string(), occasion, window, changed }
    }
}

impl Occasion {
    pub fn with_key(key: &str) -> Self {
        OCCASIONS.iter().find(|(_, own, _)| *own == key).map_or(Self::Opened, |(occasion, ..)| *occasion)
    }

    pub fn key(self) -> &'static str {
        OCCASIONS[self as usize].1
    }

    pub fn name(self) -> &'static str {
        translate(OCCASIONS[self as usize].2)
    }

    /// Whether the state was that of the project's folder.
    pub fn is_on_disk(self) -> bool {
        matches!(self, Self::Opened | Self::Saved | Self::Reloaded)
    }
}
