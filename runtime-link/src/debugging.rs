//! What a debugger asks of a controller. Names of variants and fields go on the wire: add, but never rename.

use std::fmt::{self, Display};

use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

/// A breakpoint or a log point. Texts that are empty do not restrict it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct DebugPoint {
    pub spot: Spot,
    #[serde(default)]
    pub rules: PointRules,
}

/// Where a [`DebugPoint`] is met.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Spot {
    /// Before the first statement that starts on a line.
    Line(SourceLine),
    /// After a statement has changed the variable with this path.
    Change(String),
}

/// A line of one very text, so that it never means a line of another.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SourceLine {
    /// As in [`crate::Source`].
    pub file: String,
    pub fingerprint: u64,
    /// From 1.
    pub line: u32,
}

/// When meeting a [`DebugPoint`] is a hit, and what that does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct PointRules {
    /// An ST expression of type BOOL.
    pub condition: String,
    /// The path of the function block instance that must be worked on.
    pub instance: String,
    pub task: String,
    /// Which of the hits take effect.
    pub hits: HitRule,
    /// A text to log in place of halting, with expressions in braces.
    pub message: String,
}

/// Hits count from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum HitRule {
    #[default]
    Always,
    EqualTo(u64),
    MultipleOf(u64),
    AtLeast(u64),
}

/// How a [`DebugPoint`] stands in the controller.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct PointState {
    /// Why it is not armed.
    pub refusal: Option<String>,
    /// Since it was set, or since the last download, online change or reset.
    pub hits: u64,
    /// Why its condition could not be worked out, the first time that this happened. That is no hit.
    pub trouble: Option<String>,
}

/// A file whose executed lines are wanted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FollowedFile {
    pub file: String,
    pub fingerprint: u64,
    /// The lines of a function block count only when it works on one of these.
    pub instances: Vec<String>,
}

impl HitRule {
    /// Whether the hit with this number takes effect.
    pub fn admits(self, hit: u64) -> bool {
        match self {
            Self::Always => true,
            Self::EqualTo(count) => hit == count,
            Self::MultipleOf(count) => hit.is_multiple_of(count),
            Self::AtLeast(count) => hit >= count,
        }
    }
}

impl Display for Spot {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(SourceLine { file, line, .. }) => write!(out, "{file}:{line}"),
            Self::Change(variable) => out.write_str(&tr!("change of {variable}")),
        }
    }
}
