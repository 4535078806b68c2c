//! What the editor draws on and beside the text. Lines count from 0 and ranges are bytes.

use std::ops::Range;

use egui::Color32;

use crate::live::Reading;

/// Everything that is drawn besides the text itself.
pub struct Marks<'a> {
    pub breakpoints: Vec<Breakpoint>,
    pub halt: Option<Halt>,
    pub underlines: Vec<Underline<'a>>,
    /// The values of the variables named in a range. It is asked only about lines in view.
    pub values: &'a dyn Fn(Range<usize>) -> Vec<InlineValue>,
}

pub struct Breakpoint {
    pub line: usize,
    /// Whether the controller has it. One that it lacks is drawn hollow.
    pub is_armed: bool,
}

/// The line where the application stands.
pub struct Halt {
    pub line: usize,
    /// The exception that stopped it, if it is not at a breakpoint.
    pub exception: Option<String>,
}

pub struct Underline<'a> {
    pub range: Range<usize>,
    pub color: Color32,
    pub message: &'a str,
}

/// The live value of a variable that the code names at `range`.
pub struct InlineValue {
    pub range: Range<usize>,
    /// The variable's whole path.
    pub path: String,
    pub reading: Reading,
}
