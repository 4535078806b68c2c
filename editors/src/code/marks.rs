//! What the editor draws on and beside the text. Lines count from 0 and ranges are bytes.

use std::ops::Range;

use egui::Color32;
use ferrule_analysis::{Application, Hover};

use crate::debugging::{PointSettings, Standing};
use crate::live::Reading;

/// Everything that is drawn besides the text itself.
pub struct Marks<'a> {
    pub breakpoints: Vec<Breakpoint>,
    pub halt: Option<Halt>,
    /// The lines that ran, in ascending order. As in the controller, these count from 1.
    pub ran: &'a [u32],
    pub underlines: Vec<Underline<'a>>,
    /// The values of the variables named in a range. It is asked only about lines in view.
    pub values: &'a dyn Fn(Range<usize>) -> Vec<InlineValue>,
    /// Absent until this very text has been checked.
    pub meanings: Option<Meanings<'a>>,
}

/// What the names in a file mean.
#[derive(Clone, Copy)]
pub struct Meanings<'a> {
    pub application: &'a Application,
    pub file: usize,
}

impl Meanings<'_> {
    /// The undeclared name at the caret or else the first in a line, and the type that suits it.
    pub fn undeclared(self, line: Range<usize>, caret: usize) -> Option<(Range<usize>, Option<String>)> {
        let index = &self.application.index;
        let found = index.undeclared_in(self.file, caret..caret).or_else(|| index.undeclared_in(self.file, line))?;
        Some((found.range, found.ty))
    }

    pub(super) fn hover(self, offset: usize) -> Option<Hover> {
        self.application.hover(self.file, offset)
    }

    /// The places in the file that mean what the name at an offset does, in order.
    pub(super) fn namesakes(self, offset: usize) -> Vec<Range<usize>> {
        let index = &self.application.index;
        let Some(own) = index.mention_at(self.file, offset) else { return Vec::new() };
        index.mentions_in(self.file).iter().filter(|it| it.symbol == own.symbol).map(|it| it.range()).collect()
    }
}

impl Marks<'_> {
    pub(super) fn has_run(&self, line: usize) -> bool {
        self.ran.binary_search(&(line as u32 + 1)).is_ok()
    }
}

pub struct Breakpoint {
    pub line: usize,
    pub settings: PointSettings,
    pub standing: Standing,
}

/// The line where the application stands.
pub struct Halt {
    pub line: usize,
    /// The exception that stopped it, if it is not at a breakpoint.
    pub exception: Option<String>,
    /// It is that of an outer call, which the user has chosen.
    pub is_caller: bool,
}

pub struct Underline<'a> {
    pub range: Range<usize>,
    pub color: Color32,
    pub message: &'a str,
    pub help: &'a str,
}

/// The live value of a variable that the code names at `range`.
pub struct InlineValue {
    pub range: Range<usize>,
    /// The variable's whole path.
    pub path: String,
    pub reading: Reading,
}
