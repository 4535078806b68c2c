//! An application's tasks, and which of them each variable belongs to.

use std::ops::Range;
use std::time::Duration;

use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use crate::{Elementary, Location, SymbolTable, Type};

/// A list of programs, and when it runs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub name: String,
    #[serde(default)]
    pub kind: TaskKind,
    /// Only a cyclic task uses it.
    pub interval: Duration,
    /// 0 is the most urgent.
    pub priority: u8,
    /// The longest that one scan should take.
    pub watchdog: Option<Duration>,
    /// How many scans in a row must overrun the watchdog, or by what factor a single one must. 0 counts as 1.
    #[serde(default)]
    pub sensitivity: u32,
}

/// What starts a task's scans. The names of variants and fields also go on the link.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum TaskKind {
    #[default]
    Cyclic,
    /// The end of its last scan.
    Freewheeling,
    /// Each rising edge of the BOOL at this path, which has a fixed place.
    Event { variable: String },
    /// The same BOOL, for as long as it is TRUE.
    Status { variable: String },
}

impl TaskKind {
    /// The word that projects and the command line use.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Cyclic => "cyclic",
            Self::Freewheeling => "freewheeling",
            Self::Event { .. } => "event",
            Self::Status { .. } => "status",
        }
    }

    /// The path of the BOOL that starts it.
    pub fn variable(&self) -> Option<&str> {
        match self {
            Self::Event { variable } | Self::Status { variable } => Some(variable),
            Self::Cyclic | Self::Freewheeling => None,
        }
    }
}

impl SymbolTable {
    /// The place of a BOOL that is to start a task, or why it cannot.
    pub fn trigger(&self, path: &str) -> Result<Location, String> {
        let found = self.resolve(path).map_err(|error| error.cause)?;
        if self[found.ty] != Type::Elementary(Elementary::Bool) {
            return Err(tr!("it is of type {}, not BOOL", self.type_name(found.ty)));
        }
        if found.constant {
            return Err(tr!("it is a constant").into());
        }
        found.fixed().ok_or_else(|| tr!("it lies behind a pointer or a reference").into())
    }
}

/// Memory that is seen from outside as its task's last finished scan left it, and is written between that task's scans.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Owned {
    /// In bits from the start of the memory.
    pub bits: Range<u64>,
    /// An index in [`crate::Image::tasks`].
    pub task: u32,
    /// Whether the task's code may write it, and does not only read it.
    pub written: bool,
}

/// A change of an application's state for which it may have code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SystemEvent {
    /// Before the first scan after a start.
    Start,
    /// After the last scan before a stop.
    Stop,
    /// Before a reset discards the variables.
    Reset,
    /// After an exception has stopped the tasks.
    Exception,
}

impl SystemEvent {
    pub const ALL: [Self; 4] = [Self::Start, Self::Stop, Self::Reset, Self::Exception];

    /// The application's parameter that names the handler, and the handler's export: `(now: i64)`, on a stack of its
    /// own. Code without a handler lacks the export.
    pub fn key(self) -> &'static str {
        match self {
            Self::Start => "on_start",
            Self::Stop => "on_stop",
            Self::Reset => "on_reset",
            Self::Exception => "on_exception",
        }
    }
}
