//! What a table shows, and what it does with entries.

use egui::{Key, Modifiers, Ui};

use crate::live::Reading;
use crate::messages::Level;
use crate::theme::icon;

/// The content of a table. A frame asks only for the cells in view. Rows are numbered as if there were no filter.
pub trait Sheet {
    fn columns(&self) -> Vec<Column>;

    fn row_count(&self) -> usize;

    /// What a screen reader and a refusal call the row.
    fn row_name(&self, row: usize) -> String;

    fn cell(&self, row: usize, column: usize) -> Cell;

    /// What an entry in a cell is meant for, if that can change while it is being typed. It is then refused.
    fn subject(&self, _row: usize, _column: usize) -> String {
        String::new()
    }

    /// What is wrong with the text that is being typed, before it is entered.
    fn objection(&self, _row: usize, _column: usize, _typed: &str) -> Option<String> {
        None
    }

    /// Where the row stands in a tree, which the first column shows.
    fn branching(&self, _row: usize) -> Option<Branching> {
        None
    }

    /// Folds or unfolds a row.
    fn fold(&mut self, _row: usize) {}

    /// What copying a cell gives, if not its text.
    fn copied(&self, _row: usize, _column: usize) -> Option<String> {
        None
    }

    /// Makes new rows of lines that are pasted into the first column. Returns whether it has.
    fn paste_rows(&mut self, _row: usize, _lines: &[Vec<String>]) -> bool {
        false
    }

    /// Is offered each key first, with the cursor's row. Returns whether the key is used up.
    fn take_key(&mut self, _row: usize, _key: Key, _modifiers: Modifiers) -> bool {
        false
    }

    /// A number that changes whenever a cell does. A sheet that has one can be filtered.
    fn revision(&self) -> Option<u64> {
        None
    }

    /// A sign at the end of a cell.
    fn mark(&self, _row: usize, _column: usize) -> Option<Mark> {
        None
    }

    /// What to tell while the pointer rests on a cell.
    fn help(&self, _row: usize, _column: usize) -> String {
        String::new()
    }

    /// Takes all of the entries as one undo step, or none and says why. `verb` names the step: "Paste".
    fn enter(&mut self, _verb: &str, _entries: &[Entry]) -> Result<(), Vec<Refusal>> {
        Ok(())
    }

    /// The user has opened a cell and pressed Enter without changing it.
    fn confirm(&mut self, _row: usize, _column: usize) -> Result<(), Vec<Refusal>> {
        Ok(())
    }

    /// What to offer while `typed` is being entered.
    fn suggestions(&self, _row: usize, _column: usize, _typed: &str) -> Vec<Suggestion> {
        Vec::new()
    }

    /// Makes what a [`Suggestion`] that is new names, and enters it.
    fn create(&mut self, _entry: Entry) -> Result<(), Vec<Refusal>> {
        Ok(())
    }

    /// Fills a [`Cell::Custom`].
    fn custom(&mut self, _ui: &mut Ui, _row: usize, _column: usize) {}

    /// Adds buttons beside the filter.
    fn tools(&mut self, _ui: &mut Ui) -> Result<(), Vec<Refusal>> {
        Ok(())
    }

    /// Adds entries to the context menu of the selected rows.
    fn menu(&mut self, _ui: &mut Ui, _rows: &[usize]) -> Result<(), Vec<Refusal>> {
        Ok(())
    }
}

/// A row's place in a tree.
pub struct Branching {
    pub depth: usize,
    /// Absent if it has no parts.
    pub is_unfolded: Option<bool>,
}

pub struct Column {
    pub title: String,
    pub help: String,
    /// The width to start with. A long title widens it.
    pub width: f32,
    /// How narrow it may get, so that all columns are in view.
    pub least: Option<f32>,
    pub kind: ColumnKind,
    /// An icon after the title.
    pub sign: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ColumnKind {
    Text,
    /// The first column, if it names the rows. It stays in view, and a click on it selects its row.
    Heading,
    Number,
    /// Asking for one of its cells has the controller send that value, so only those in view are asked for.
    Live,
}

impl Column {
    pub fn new(title: impl Into<String>, width: f32) -> Self {
        Self { title: title.into(), help: String::new(), width, least: None, kind: ColumnKind::Text, sign: None }
    }

    pub fn of_kind(self, kind: ColumnKind) -> Self {
        Self { kind, ..self }
    }

    /// Lets it give up room, down to this width or its title's, when the table is too narrow for all columns.
    pub fn shrinking_to(self, least: f32) -> Self {
        Self { least: Some(least), ..self }
    }

    /// What the header shows.
    pub(super) fn heading(&self) -> String {
        self.sign.iter().fold(self.title.clone(), |title, sign| format!("{title}\u{a0}{sign}"))
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: help.into(), ..self }
    }
}

pub enum Cell {
    Blank,
    Label(String),
    /// Text that matters less.
    Note(String),
    /// Text that can be typed over.
    Entry {
        text: String,
        /// Shown while it is empty.
        hint: String,
    },
    /// It is entered as `true` or `false`.
    Toggle(bool),
    /// The key of the chosen option, and each option's key and label.
    Choice(String, Vec<(String, String)>),
    /// A value that cannot be typed over at present, and why. A pasted block may still set it, with what frees it.
    Greyed(String, String),
    /// A variable's path, its value, and what that means in words.
    Live(String, Reading, String),
    Custom,
}

impl Cell {
    pub fn entry(text: impl Into<String>, hint: impl Into<String>) -> Self {
        Self::Entry { text: text.into(), hint: hint.into() }
    }

    /// The text that the cell shows, and that copying it gives.
    pub(super) fn text(&self) -> String {
        match self {
            Self::Label(text) | Self::Note(text) | Self::Entry { text, .. } | Self::Greyed(text, _) => text.clone(),
            Self::Choice(chosen, options) => {
                options.iter().find(|(key, _)| key == chosen).map_or(chosen, |(_, label)| label).clone()
            }
            Self::Toggle(is_on) => is_on.to_string(),
            Self::Live(_, reading, _) => reading.text().unwrap_or_default(),
            Self::Blank | Self::Custom => String::new(),
        }
    }

    pub(super) fn is_editable(&self) -> bool {
        matches!(self, Self::Entry { .. } | Self::Toggle(_) | Self::Choice(..))
    }
}

/// An icon, and what it means.
pub struct Mark {
    pub icon: &'static str,
    pub meaning: String,
    /// An error also colours the cell.
    pub level: Level,
}

impl Mark {
    /// What is wrong with the value that a cell holds.
    pub fn fault(cause: String) -> Self {
        Self { icon: icon::ERROR, meaning: cause, level: Level::Error }
    }
}

/// Text for a cell. Empty text clears it.
pub struct Entry {
    pub row: usize,
    pub column: usize,
    pub text: String,
}

impl Entry {
    pub fn refused(&self, cause: impl Into<String>) -> Refusal {
        Refusal { row: self.row, column: self.column, cause: cause.into() }
    }
}

/// Why a cell does not take its entry.
#[derive(Clone)]
pub struct Refusal {
    pub row: usize,
    pub column: usize,
    pub cause: String,
}

/// Text that a cell offers.
#[derive(Clone)]
pub struct Suggestion {
    pub text: String,
    /// For something that does not exist yet, the words that offer to make it.
    pub creation: Option<String>,
}

impl From<String> for Suggestion {
    fn from(text: String) -> Self {
        Self { text, creation: None }
    }
}
