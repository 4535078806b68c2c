//! A trace: its settings and its samples. Names of variants and fields go on the wire: add, but never rename.

use std::collections::VecDeque;
use std::fmt::{self, Display};
use std::ops::Range;
use std::time::Duration;

use ferrule_image::{Elementary, Value};
use ferrule_translation::{received, tr};
use serde::{Deserialize, Serialize};

/// What a trace samples, and when it ends.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct TraceSettings {
    pub variables: Vec<String>,
    /// The task at the end of whose scans they are sampled. None means the task that owns the first variable.
    pub task: Option<String>,
    /// How many of the latest samples are kept, if there is no trigger.
    pub samples: u32,
    pub trigger: Option<Trigger>,
}

impl TraceSettings {
    /// How many variables a trace can have.
    pub const MOST_VARIABLES: usize = 32;
}

impl Default for TraceSettings {
    fn default() -> Self {
        Self { variables: Vec::new(), task: None, samples: 10_000, trigger: None }
    }
}

/// The event around which samples are kept. Its variable is traced too.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Trigger {
    pub variable: String,
    pub edge: Edge,
    /// An IEC literal that the variable must reach. A BOOL needs none.
    pub level: String,
    /// How many samples are kept before the trigger's own, and how many after.
    pub pre: u32,
    pub post: u32,
}

impl Default for Trigger {
    fn default() -> Self {
        Self { variable: String::new(), edge: Edge::Rising, level: String::new(), pre: 500, post: 500 }
    }
}

/// From which side a trigger's variable must come to its level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Edge {
    Rising,
    Falling,
    Both,
}

impl Edge {
    pub const ALL: [Self; 3] = [Self::Rising, Self::Falling, Self::Both];

    /// The word that the command line uses.
    pub fn name(self) -> &'static str {
        ["rising", "falling", "both"][self as usize]
    }
}

/// How far a trace has come.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TraceState {
    /// It has no trigger, and samples until it is stopped.
    Running,
    /// It samples, and waits for its trigger.
    Waiting,
    /// It takes the samples after the trigger.
    Triggered,
    Finished,
    Stopped,
    /// It could not go on.
    Ended {
        cause: String,
    },
}

impl TraceState {
    /// The word that the command line prints.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Running => "running",
            Self::Waiting => "waiting",
            Self::Triggered => "triggered",
            Self::Finished => "finished",
            Self::Stopped => "stopped",
            Self::Ended { .. } => "ended",
        }
    }

    /// Whether more samples may come.
    pub fn is_sampling(&self) -> bool {
        matches!(self, Self::Running | Self::Waiting | Self::Triggered)
    }
}

impl Display for TraceState {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Waiting => out.write_str(tr!("waiting for the trigger")),
            Self::Ended { cause } => out.write_str(&tr!("ended, because {}", received(cause))),
            _ => out.write_str(self.name()),
        }
    }
}

/// A traced variable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TraceChannel {
    pub path: String,
    /// As in a declaration.
    pub type_name: String,
    /// The type whose bits the samples hold.
    pub base: Elementary,
    /// The members of an enumeration.
    pub names: Vec<(String, i64)>,
}

impl TraceChannel {
    /// The value that a sample's bits stand for.
    pub fn value(&self, bits: u64) -> Value {
        let number = self.base.wrap(bits.into()) as i64;
        match self.names.iter().find(|(_, value)| *value == number) {
            Some((name, _)) => Value::Enumerator { name: name.clone(), number },
            None => Value::from_bits(self.base, bits),
        }
    }

    /// The exact number, or for a time its count, unless it is a real.
    pub fn integer(&self, bits: u64) -> Option<i128> {
        match self.base {
            Elementary::Bool => Some((bits != 0).into()),
            base => (!base.is_real()).then(|| base.wrap(bits.into())),
        }
    }

    /// The nearest number. A time is in seconds.
    pub fn number(&self, bits: u64) -> f64 {
        match (self.integer(bits), self.base) {
            (Some(count), base) => base.tick().map_or(count as f64, |tick| count as f64 * tick as f64 / 1e9),
            (None, Elementary::Real) => f32::from_bits(bits as u32).into(),
            (None, _) => f64::from_bits(bits),
        }
    }
}

/// A controller's trace, with some or all of its samples. Those are numbered from the start of the trace.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    /// When it was started, in nanoseconds since 1970, UTC. This also tells it from any other.
    pub began: u64,
    pub settings: TraceSettings,
    pub task: String,
    pub channels: Vec<TraceChannel>,
    pub state: TraceState,
    /// The number and the time of the sample at which the trigger came.
    pub triggered: Option<(u64, u64)>,
    /// The samples that the controller has.
    pub kept: Range<u64>,
    /// The number of the first sample in `words`.
    pub first: u64,
    /// For each sample: its time, its flags, and the bits of each channel. A time is in nanoseconds since `began`. Bit n
    /// of the flags says that channel n has no value.
    pub words: VecDeque<u64>,
    /// The mean time that a sample has taken its task.
    pub cost: Duration,
}

impl Trace {
    /// The flag of a sample before which the application did not run for a while.
    pub const GAP: u64 = 1 << 63;

    /// How many words a sample takes.
    pub fn stride(&self) -> usize {
        2 + self.channels.len()
    }

    /// How many samples are at hand. The methods below count them from 0.
    pub fn count(&self) -> usize {
        self.words.len() / self.stride()
    }

    /// The number of the sample to ask for next.
    pub fn next(&self) -> u64 {
        self.first.saturating_add(self.count() as u64)
    }

    /// When a sample's scan began, in nanoseconds from the trigger, or without one from the start.
    pub fn time(&self, sample: usize) -> i64 {
        self.words[sample * self.stride()].wrapping_sub(self.triggered.map_or(0, |(_, time)| time)) as i64
    }

    /// Whether the application did not run for a while before a sample.
    pub fn follows_gap(&self, sample: usize) -> bool {
        self.words[sample * self.stride() + 1] & Self::GAP != 0
    }

    /// A channel's bits, unless it could not be read then.
    pub fn bits(&self, sample: usize, channel: usize) -> Option<u64> {
        let start = sample * self.stride();
        (self.words[start + 1].wrapping_shr(channel as u32) & 1 == 0).then(|| self.words[start + 2 + channel])
    }

    /// Takes a later answer, and keeps of the earlier samples those that the controller still has.
    pub fn follow(&mut self, mut later: Self) {
        if later.began == self.began && later.first == self.next() && later.channels == self.channels {
            let dropped = (later.kept.start.saturating_sub(self.first) as usize).min(self.count());
            self.words.drain(..dropped * self.stride());
            self.words.append(&mut later.words);
            (later.first, later.words) = (self.first + dropped as u64, std::mem::take(&mut self.words));
        }
        *self = later;
    }
}
