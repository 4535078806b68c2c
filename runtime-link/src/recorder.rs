//! The flight recorder's settings and condition. Names of fields go on the wire: add, but never rename.

use serde::{Deserialize, Serialize};

/// How the flight recorder works. A controller keeps this across restarts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct RecorderSettings {
    pub is_on: bool,
    /// The room for scans, in MiB. None means 8, or more where the application needs it.
    pub size: Option<u32>,
    /// The path of a BOOL whose rising edge makes it keep its record, as an exception does.
    pub trip: Option<String>,
    /// How many scans after the trip that record ends.
    pub after: u32,
}

impl RecorderSettings {
    /// The largest size. A recording of it still fits in one message.
    pub const LARGEST: u32 = 96;
}

impl Default for RecorderSettings {
    fn default() -> Self {
        Self { is_on: false, size: None, trip: None, after: 100 }
    }
}

/// The flight recorder's part of a controller's status.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct RecorderStatus {
    pub settings: RecorderSettings,
    /// The bytes that it has allocated for the present application; 0 while it does not record.
    pub memory: u64,
    pub kept: Option<KeptRecord>,
    /// What keeps it from doing all that its settings ask.
    pub faults: Vec<String>,
}

/// The record of a trip or an exception.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct KeptRecord {
    /// When its last scan ended, in nanoseconds since 1970, UTC. This also tells it from any other.
    pub ended: u64,
    pub cause: String,
    pub scans: u64,
    /// Whether somebody has opened or saved it. Until then no other takes its place.
    pub is_seen: bool,
    /// How many trips and exceptions came while it waited to be seen.
    pub missed: u32,
}
