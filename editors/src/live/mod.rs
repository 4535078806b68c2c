//! Values from the controller, and the one way in which they are shown.

mod chip;
mod notation;
mod prepared;

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use ferrule_image::{Radix, Value};
use ferrule_project_format::Project;
use ferrule_runtime_link::Force;
use ferrule_translation::{received, tr};

pub use self::chip::Chip;
pub use self::notation::Notation;
use self::prepared::PreparedValues;
pub use self::prepared::{Pinned, Prepared};
use crate::Variables;

/// The latest values, by path. It notes which paths the views ask for, so that only those are monitored.
#[derive(Default)]
pub struct LiveValues {
    pub readings: HashMap<Probe, Reading>,
    /// All that is forced, whether or not a view asks for it.
    pub forces: Arc<Vec<Force>>,
    /// The POUs of the halted call stack, which [`Probe::call`] is an index in.
    pub calls: Vec<String>,
    /// It grows whenever the application or its halt changes, after which [`Probe::call`] means another call.
    pub era: u64,
    pub notation: Notation,
    /// The project as the controller has it, if the application is a build of this project.
    pub loaded: Option<Project>,
    /// How many parameters were changed online.
    pub tuned: usize,
    /// Whether forms and tables show and change the controller's parameters, in place of the project's.
    pub is_tuning: bool,
    pub tasks: crate::tasks::TaskReadings,
    pub is_running: bool,
    pub has_exception: bool,
    /// The link is down or silent, so every value is only the last one seen.
    pub is_stale: bool,
    /// The values are those of a recorded scan, so nothing can be written.
    pub is_recorded: bool,
    /// Those of a build of the controller's sources.
    variables: Option<Arc<Variables>>,
    /// That build is the very one that the controller has, so its addresses hold too.
    knows_addresses: bool,
    prepared: PreparedValues,
    asked: RefCell<BTreeSet<Probe>>,
}

/// A variable to monitor.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Probe {
    pub path: String,
    /// The level of the halted call stack that the path starts from.
    pub call: Option<usize>,
}

/// What is known about one variable.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    /// The value or why there is none. Absent until the controller has answered.
    pub value: Option<Result<Value, String>>,
    pub type_name: String,
    pub is_forced: bool,
    pub is_stale: bool,
    pub moment: Moment,
    /// Where it lies at present, if a pointer, a reference or a variable index decides that.
    pub address: Option<u32>,
    pub radix: Radix,
    /// What waits to be written or forced.
    pub prepared: Option<Prepared>,
}

/// When a variable had its value.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Moment {
    #[default]
    Now,
    /// At the end of a recorded scan.
    Recorded,
    /// The same, and that scan changed it.
    Changed,
}

impl From<&str> for Probe {
    fn from(path: &str) -> Self {
        Self { path: path.into(), call: None }
    }
}

impl LiveValues {
    /// The reading of a variable, by its whole path.
    pub fn read(&self, path: &str) -> Reading {
        self.probe(path.into())
    }

    pub fn probe(&self, probe: Probe) -> Reading {
        let reading = self.readings.get(&probe).cloned().unwrap_or_default();
        let (radix, prepared) = (self.notation.radix_of(&probe.path), self.prepared_for(&probe).cloned());
        self.asked.borrow_mut().insert(probe);
        Reading { is_stale: self.is_stale, radix, prepared, ..reading }
    }

    /// The names that the values go by, if they are known.
    pub fn variables(&self) -> Option<&Variables> {
        self.variables.as_deref()
    }

    /// Whether an address from the controller can be looked up in its variables.
    pub fn knows_addresses(&self) -> bool {
        self.knows_addresses || self.is_recorded
    }

    /// The paths that were read since the last call.
    pub fn take_asked(&mut self) -> BTreeSet<Probe> {
        self.asked.take()
    }
}

impl Reading {
    pub fn unavailable(cause: impl Into<String>) -> Self {
        Self { value: Some(Err(cause.into())), ..Self::default() }
    }

    pub fn known(&self) -> Option<&Value> {
        self.value.as_ref()?.as_ref().ok()
    }

    /// The value as a literal, in its radix.
    pub fn text(&self) -> Option<String> {
        Some(self.known()?.in_radix(self.radix, &self.type_name))
    }

    pub fn truth(&self) -> Option<bool> {
        if let Value::Bool(truth) = self.known()? { Some(*truth) } else { None }
    }

    pub fn real(&self) -> Option<f32> {
        if let Value::Real(number) = self.known()? { Some(*number) } else { None }
    }

    /// The value in words, for a tooltip or a screen reader.
    pub fn describe(&self) -> String {
        let forced = if self.is_forced { tr!(", forced") } else { "" };
        let stale = if self.is_stale { tr!(", stale") } else { "" };
        let moment = ["", tr!(", recorded"), tr!(", recorded, changed in this scan")][self.moment as usize];
        let prepared = self.prepared.as_ref().map(|it| tr!(", prepared {}", it.literal)).unwrap_or_default();
        match &self.value {
            Some(Ok(_)) => format!("{}{forced}{stale}{moment}{prepared}", self.text().unwrap_or_default()),
            Some(Err(cause)) => tr!("unavailable: {}", received(cause)),
            None => tr!("not read yet").into(),
        }
    }
}
