//! What a controller says about itself. Names of variants and fields go on the wire: add, but never rename.

use std::fmt::{self, Display};
use std::sync::Arc;

use ferrule_image::Value;
use ferrule_image::io::TunedParameter;
use ferrule_translation::{received, tr};
use serde::{Deserialize, Serialize};

/// A controller's condition. It is pushed to every client whenever it changes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Status {
    pub state: State,
    pub switch: Switch,
    /// Whether the switch overrides the commands to start and stop.
    pub switch_overrides: bool,
    pub mode: crate::Mode,
    /// Whether a restart would load other code than is loaded now.
    pub boot_differs: bool,
    /// The [`ApplicationStatus::fingerprint`] of the code that [`crate::Request::GoBack`] leads to.
    pub previous: Option<u64>,
    pub application: Option<Arc<ApplicationStatus>>,
    /// Present in [`State::Exception`].
    pub exception: Option<Exception>,
    /// Present in [`State::Breakpoint`].
    pub halt: Option<Halt>,
    pub forces: Arc<Vec<Force>>,
    /// The parameters that were changed online.
    pub tuned: Arc<Vec<TunedParameter>>,
    pub recorder: crate::RecorderStatus,
    /// What went wrong while nobody was asking, such as a damaged boot application.
    pub notices: Vec<String>,
}

impl Status {
    /// The call stack of the exception or the halt, innermost first, which [`crate::Watch::call`] counts in.
    pub fn calls(&self) -> &[Call] {
        match (&self.exception, &self.halt) {
            (Some(exception), _) => &exception.calls,
            (None, halt) => halt.as_ref().map_or(&[], |halt| &halt.calls),
        }
    }
}

/// What the application is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum State {
    #[default]
    Empty,
    Stop,
    Run,
    Breakpoint,
    Exception,
}

impl State {
    /// The word that the command line prints.
    pub fn name(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Stop => "stop",
            Self::Run => "run",
            Self::Breakpoint => "breakpoint",
            Self::Exception => "exception",
        }
    }
}

/// The position of the RUN/STOP switch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Switch {
    #[default]
    Run,
    Stop,
}

impl Switch {
    /// The word that the command line prints.
    pub fn name(self) -> &'static str {
        match self {
            Self::Run => "run",
            Self::Stop => "stop",
        }
    }
}

/// Which application is loaded.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ApplicationStatus {
    pub name: String,
    /// The [`ferrule_image::fingerprint`] of the image's bytes.
    pub fingerprint: u64,
    pub sources: Vec<Source>,
}

/// A file that the application was built from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub path: String,
    /// The [`ferrule_image::fingerprint`] of its text.
    pub fingerprint: u64,
}

/// A place in the sources. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

impl Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// Why the application has stopped by itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Exception {
    pub message: String,
    /// None during initialisation.
    pub task: Option<String>,
    pub place: Option<Place>,
    /// The calls that led to `place`, innermost first.
    pub callers: Vec<Place>,
    /// The call stack, innermost first. An application that an earlier release has built gives none.
    pub calls: Box<[Call]>,
}

impl Exception {
    /// The function block instance that was being worked on.
    pub fn instance(&self) -> Option<&str> {
        self.calls.iter().find(|call| call.instance.is_some() || call.memory.instance.is_some())?.instance.as_deref()
    }
}

impl Display for Exception {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(out, "{place}: ")?;
        }
        let cause = received(&self.message);
        out.write_str(&match &self.task {
            Some(task) => tr!("exception in {task}: {cause}"),
            None => tr!("exception: {cause}"),
        })
    }
}

impl std::error::Error for Exception {}

/// A task that waits in the debugger.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Halt {
    /// Differs from one halt to the next, even at the same place.
    pub number: u64,
    pub task: String,
    /// The statement that runs next; after a change by the last statement of a call, that one.
    pub place: Place,
    /// The call stack, innermost first.
    pub calls: Vec<Call>,
    /// Whose breakpoint or step it is. It ends when that client goes.
    #[serde(default)]
    pub user: String,
    /// Seconds since 1970, UTC.
    #[serde(default)]
    pub since: u64,
    /// If it is for the change of a variable: its old and new value and the statement, in words.
    #[serde(default)]
    pub change: Option<String>,
}

impl Display for Halt {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { task, place, user, .. } = self;
        let what = match user.as_str() {
            "" => tr!("{task} is halted at {place}"),
            _ => tr!("{task} is halted at {place} by {user}"),
        };
        match self.change.as_deref().map(received) {
            Some(cause) => out.write_str(&tr!("{what}, as {cause}")),
            None => out.write_str(&what),
        }
    }
}

/// One level of a call stack.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Call {
    /// Its name in the source map, such as `Valve.Open`.
    pub pou: String,
    /// The path of the function block instance that it works on.
    pub instance: Option<String>,
    pub place: Option<Place>,
    /// The names of the variables that live only during the call.
    pub locals: Vec<String>,
    #[serde(default)]
    pub memory: CallMemory,
}

/// The most levels that a call stack shows. They are the innermost.
pub const MOST_CALLS: usize = 64;

/// Where the variables of a call lie. What an exception has lost has no address.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CallMemory {
    /// An index in the source map's POUs.
    pub pou: u32,
    pub instance: Option<u32>,
    /// In the order of [`Call::locals`].
    pub locals: Vec<Option<u32>>,
}

/// A line to halt at.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Breakpoint {
    /// As in [`Source::path`].
    pub file: String,
    pub line: u32,
}

/// A variable that is held at a value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Force {
    pub path: String,
    pub value: Value,
    pub user: String,
    /// Seconds since 1970, UTC.
    pub since: u64,
}
