//! The code that ran, with what the compiler knew of it. So a later release can show it without compiling it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// A source file as it ran. Offsets are bytes of its text.
#[derive(Clone, Serialize, Deserialize)]
pub struct RecordedFile {
    pub path: String,
    pub text: String,
    /// In the order of the text.
    pub names: Vec<RecordedName>,
    pub units: Vec<RecordedUnit>,
}

/// A place where a file names a variable.
#[derive(Clone, Serialize, Deserialize)]
pub struct RecordedName {
    pub range: Range<usize>,
    /// The line on which it ends, from 1.
    pub line: u32,
    /// The function block from whose instance `path` starts. Without one, the path is complete.
    pub block: Option<String>,
    pub path: String,
    /// The variables whose paths go, in order, where `path` has a `?`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub indices: Vec<RecordedName>,
}

/// A program, a function block, a global list or a structure that a file declares.
#[derive(Clone, Serialize, Deserialize)]
pub struct RecordedUnit {
    pub name: String,
    pub is_block: bool,
    /// What it extends, the nearest first.
    pub bases: Vec<String>,
    pub offset: usize,
    pub variables: Vec<RecordedVariable>,
}

/// A variable that a unit declares itself.
#[derive(Clone, Serialize, Deserialize)]
pub struct RecordedVariable {
    pub name: String,
    /// None if it is declared in another file.
    pub offset: Option<usize>,
    /// Its whole path, if it belongs to a program or a list.
    pub path: Option<String>,
}
