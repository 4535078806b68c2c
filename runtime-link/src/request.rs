//! What a client can ask, and the answers. Names of variants and fields go on the wire: add, but never rename.

use ferrule_image::Value;
use ferrule_image::io::TunedParameter;
use serde::{Deserialize, Serialize};

use crate::{Breakpoint, Comparison, Mode, Switch, TaskStatistics};

/// A command to a controller. Its reply comes once it has taken effect, and is [`Reply::Done`] unless stated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Replaces the application with an [`ferrule_image::Image::to_bytes`], and gives [`Reply::Loaded`].
    /// A full download leaves it stopped; an online change keeps its state and its values.
    Download {
        #[serde(with = "serde_bytes")]
        image: Vec<u8>,
        online_change: bool,
    },
    /// An online change that leaves the boot application as it is. It is no field of [`Self::Download`], which an older
    /// controller would pass over.
    ChangeWithoutBoot {
        #[serde(with = "serde_bytes")]
        image: Vec<u8>,
    },
    /// Changes nothing, and gives [`Reply::Comparison`].
    Compare {
        #[serde(with = "serde_bytes")]
        image: Vec<u8>,
    },
    /// Undoes the last online change by another, and gives [`Reply::Loaded`].
    GoBack,
    /// Makes the code that runs the boot application.
    CreateBootApplication,
    SetMode {
        mode: Mode,
    },
    /// Gives [`Reply::Retained`], all of one finished scan.
    SaveRetained,
    /// Sets the retained variables of a stopped application, and gives [`Reply::Loaded`].
    RestoreRetained {
        values: Vec<SavedValue>,
    },
    /// Starts the application, or continues from a breakpoint.
    Start,
    Stop,
    /// From a stop, runs each task that is due once; from a breakpoint, lets the scan finish. Then it stops.
    SingleScan,
    Reset {
        kind: Reset,
    },
    /// Moves the RUN/STOP switch.
    MoveSwitch {
        to: Switch,
    },
    /// Gives [`Reply::Values`], all of one scan.
    Read {
        watches: Vec<Watch>,
    },
    /// Writes all the values between two scans, or none.
    Write {
        assignments: Vec<Assignment>,
    },
    /// Forces all the values, or none.
    Force {
        assignments: Vec<Assignment>,
    },
    Release {
        paths: Vec<String>,
    },
    ReleaseAll,
    /// Replaces this client's breakpoints, and gives [`Reply::Breakpoints`].
    SetBreakpoints {
        breakpoints: Vec<Breakpoint>,
    },
    /// Replaces this client's breakpoints too, and gives [`Reply::Points`]. It is a request of its own, so that an
    /// older controller refuses it and does not halt where a condition or a log point was meant.
    SetPoints {
        points: Vec<crate::DebugPoint>,
    },
    /// Gives [`Reply::Points`].
    PointStates,
    /// Lets the application run until a task comes to this line, or halts elsewhere.
    RunTo {
        line: crate::SourceLine,
    },
    /// Follows these files, and no others, from now on. Gives [`Reply::ExecutedLines`].
    ExecutedLines {
        files: Vec<crate::FollowedFile>,
    },
    /// Gives [`Reply::Log`], with the entries whose number is greater.
    Log {
        after: u64,
    },
    /// Lets the halted task run on to another statement.
    Step {
        kind: Step,
    },
    /// Gives the modules other settings between two scans, until the next download, reset or restart.
    Tune {
        /// The [`crate::ApplicationStatus::fingerprint`] and the [`crate::Status::tuned`] that the settings start from.
        /// If either has changed, the request is refused.
        application: u64,
        before: Vec<TunedParameter>,
        /// All that differs from the application from now on.
        after: Vec<TunedParameter>,
        /// An [`ferrule_image::io::Io::to_bytes`].
        #[serde(with = "serde_bytes")]
        settings: Vec<u8>,
    },
    /// Brings back the settings that the application was downloaded with.
    Untune,
    /// Gives [`Reply::Tasks`].
    Tasks,
    /// Starts the statistics of the task of this name afresh, or those of all.
    ResetStatistics {
        task: Option<String>,
    },
    /// Starts a trace in place of the controller's last.
    StartTrace {
        settings: crate::TraceSettings,
    },
    StopTrace,
    /// Gives [`Reply::Trace`], with some of the samples from a number on. If `known` is not the trace's
    /// [`crate::Trace::began`], they are from the oldest on.
    ReadTrace {
        known: u64,
        from: u64,
    },
    SetRecorder {
        settings: crate::RecorderSettings,
    },
    /// Gives [`Reply::Recording`]: the record that is kept, or else the recent scans.
    FetchRecording {
        kept: bool,
    },
    /// Lets the next trip replace the kept record, if that is the one which ended at this time.
    RecordingSeen {
        ended: u64,
    },
    /// Gives [`Reply::Backup`].
    Backup,
    /// Loads what [`Reply::Backup`] held, and gives [`Reply::Loaded`].
    Restore {
        #[serde(with = "serde_bytes")]
        backup: Vec<u8>,
    },
}

/// The answer to a [`Request`] that was carried out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    Done,
    Loaded {
        /// What the engineer should know, such as which variables started afresh.
        notes: Vec<String>,
    },
    Comparison {
        comparison: Box<Comparison>,
    },
    Retained {
        values: Vec<SavedValue>,
    },
    /// In the order asked.
    Values {
        readings: Vec<Reading>,
    },
    /// For each breakpoint, whether a statement starts on its line, so that it can stop there.
    Breakpoints {
        accepted: Vec<bool>,
    },
    /// In the order in which they were set; none if there is no application.
    Points {
        states: Vec<crate::PointState>,
    },
    /// For each file, the lines that ran in each task's last scan, or so far in one that is halted or has failed.
    /// It has none until a scan has been followed.
    ExecutedLines {
        files: Vec<Option<Vec<u32>>>,
    },
    /// The oldest first.
    Log {
        entries: Vec<crate::LogEntry>,
    },
    Tasks {
        tasks: Vec<TaskStatistics>,
    },
    Trace {
        trace: Option<Box<crate::Trace>>,
    },
    /// The content of a recording's file.
    Recording {
        #[serde(with = "serde_bytes")]
        recording: Vec<u8>,
    },
    Backup {
        #[serde(with = "serde_bytes")]
        backup: Vec<u8>,
    },
}

/// The value of a retained variable, apart from any application.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedValue {
    pub path: String,
    /// As in a declaration.
    pub type_name: String,
    /// One IEC literal, or one for each element of an array.
    pub literals: Vec<String>,
}

/// How much a reset discards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reset {
    /// Keeps RETAIN and PERSISTENT values.
    Warm,
    /// Keeps PERSISTENT values.
    Cold,
    /// Removes the application.
    Origin,
}

/// Where a step ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Step {
    /// At the next statement, even in a POU that this one calls.
    Into,
    /// At the next statement of this call or a caller.
    Over,
    /// At the next statement of a caller.
    Out,
}

/// A variable to read or write.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Watch {
    pub path: String,
    /// An index in [`crate::Status::calls`]: the variables of that call and of its instance come first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub call: Option<usize>,
}

impl<Path: Into<String>> From<Path> for Watch {
    fn from(path: Path) -> Self {
        Self { path: path.into(), call: None }
    }
}

/// A value for a variable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Assignment {
    pub variable: Watch,
    /// An IEC literal.
    pub value: String,
    /// The [`Reading::address`] that the value is meant for. It is refused if the path leads elsewhere by now.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub address: Option<u32>,
}

impl Assignment {
    /// Takes a path or a [`Watch`], and an IEC literal.
    pub fn new(variable: impl Into<Watch>, value: impl Into<String>) -> Self {
        Self { variable: variable.into(), value: value.into(), address: None }
    }
}

/// What a [`Watch`] shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// The value, or why there is none.
    pub value: Result<Value, String>,
    /// As in a declaration; empty if the path names nothing.
    pub type_name: String,
    /// Whether a force covers all or part of it.
    pub forced: bool,
    /// Where it lies at this moment, if that depends on a pointer, a reference or a variable index.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub address: Option<u32>,
}

impl Reading {
    /// The reading of a path that names nothing.
    pub fn unavailable(cause: impl Into<String>) -> Self {
        Self { value: Err(cause.into()), type_name: String::new(), forced: false, address: None }
    }
}
