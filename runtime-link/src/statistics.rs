//! How the tasks run. Names of variants and fields go on the wire: add, but never rename.

use std::time::Duration;

use ferrule_image::TaskKind;
use serde::{Deserialize, Serialize};

/// How a task has run since the last download or reset, or since its statistics were reset. A scan's time includes
/// that of more urgent tasks that interrupt it, but not a halt in the debugger.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct TaskStatistics {
    pub name: String,
    pub kind: TaskKind,
    pub priority: u8,
    /// Zero unless it is cyclic.
    pub interval: Duration,
    pub activity: Activity,
    pub scans: u64,
    /// The scans of a cyclic task that were left out, because it could not begin them before the next was due.
    pub missed: u64,
    /// The scans that took longer than the watchdog's time.
    pub overruns: u64,
    pub last_scan: Duration,
    pub average_scan: Duration,
    pub shortest_scan: Duration,
    pub longest_scan: Duration,
    /// How long after it was due a scan began. None begins early.
    pub last_jitter: Duration,
    pub least_jitter: Duration,
    pub greatest_jitter: Duration,
}

impl TaskStatistics {
    /// Whether it is from a controller of an earlier release. That tells only the name, the interval, the number of
    /// scans, the last and the longest, so the zeros in the rest mean nothing.
    pub fn is_brief(&self) -> bool {
        self.average_scan.is_zero() && !self.longest_scan.is_zero()
    }
}

/// What a task is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Activity {
    #[default]
    Stopped,
    Running,
    /// Its event has not come, or its status is FALSE.
    Waiting,
    /// The debugger holds it.
    Halted,
    /// It had the exception.
    Failed,
}

impl Activity {
    /// The word that the command line prints.
    pub fn name(self) -> &'static str {
        match self {
            Self::Stopped => "stopped",
            Self::Running => "running",
            Self::Waiting => "waiting",
            Self::Halted => "halted",
            Self::Failed => "exception",
        }
    }
}
