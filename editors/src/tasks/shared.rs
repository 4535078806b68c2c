//! The table of the variables that several tasks use.

use ferrule_translation::tr;

use crate::messages::Level;
use crate::table::{Cell, Column, ColumnKind, Mark, Sheet};
use crate::theme::icon;

/// A variable that more than one task uses, with the names of those tasks.
pub struct Shared {
    pub path: String,
    pub writers: Vec<String>,
    /// Those that only read it.
    pub readers: Vec<String>,
}

const WRITERS: usize = 1;

pub(super) struct SharedSheet<'a> {
    pub rows: &'a [Shared],
    pub revision: u64,
}

impl Sheet for SharedSheet<'_> {
    fn columns(&self) -> Vec<Column> {
        vec![
            Column::new(tr!("Variable"), 300.0)
                .of_kind(ColumnKind::Heading)
                .with_help(tr!("An index of * means several elements")),
            Column::new(tr!("Written by"), 200.0)
                .with_help(tr!("Writes through pointers whose target is not known are left out")),
            Column::new(tr!("Only read by"), 200.0)
                .with_help(tr!("A more urgent writer may change it in the middle of their scans")),
        ]
    }

    fn row_count(&self) -> usize {
        self.rows.len()
    }

    fn row_name(&self, row: usize) -> String {
        self.rows[row].path.clone()
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        let Shared { path, writers, readers } = &self.rows[row];
        match column {
            0 => Cell::Label(path.clone()),
            WRITERS if writers.is_empty() => Cell::Note(tr!("no task").into()),
            WRITERS => Cell::Label(writers.join(", ")),
            _ => Cell::Label(readers.join(", ")),
        }
    }

    fn revision(&self) -> Option<u64> {
        Some(self.revision)
    }

    fn mark(&self, row: usize, column: usize) -> Option<Mark> {
        (column == WRITERS && self.rows[row].writers.len() > 1).then(|| Mark {
            icon: icon::WARNING,
            meaning: tr!("One task may undo what another wrote").into(),
            level: Level::Warning,
        })
    }
}
