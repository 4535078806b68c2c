//! The cursor, and the range of cells around it.

use std::ops::RangeInclusive;

/// A cell on the screen. Its row counts only those that the filter lets through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position {
    pub row: usize,
    pub column: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Selection {
    /// The cell that takes what is typed.
    pub cursor: Position,
    /// The corner that stays when the range is stretched.
    pub anchor: Position,
    /// The corner that moves.
    pub end: Position,
}

impl Selection {
    pub fn at(cursor: Position) -> Self {
        Self { cursor, anchor: cursor, end: cursor }
    }

    pub fn rows(&self) -> RangeInclusive<usize> {
        self.anchor.row.min(self.end.row)..=self.anchor.row.max(self.end.row)
    }

    pub fn columns(&self) -> RangeInclusive<usize> {
        self.anchor.column.min(self.end.column)..=self.anchor.column.max(self.end.column)
    }

    /// The top left corner.
    pub fn first(&self) -> Position {
        Position { row: *self.rows().start(), column: *self.columns().start() }
    }

    /// Row by row.
    pub fn cells(self) -> impl Iterator<Item = Position> {
        self.rows().flat_map(move |row| self.columns().map(move |column| Position { row, column }))
    }

    pub fn contains(&self, at: Position) -> bool {
        self.rows().contains(&at.row) && self.columns().contains(&at.column)
    }

    pub fn is_one_cell(&self) -> bool {
        self.anchor == self.end
    }

    /// The same rows in these columns.
    pub fn across(self, first: usize, last: usize) -> Self {
        Self {
            cursor: Position { column: self.cursor.column.clamp(first.min(last), last), ..self.cursor },
            anchor: Position { column: first.min(last), ..self.anchor },
            end: Position { column: last, ..self.end },
        }
    }

    /// The same columns in every row down to `last`.
    pub fn down_to(self, last: usize) -> Self {
        Self { anchor: Position { row: 0, ..self.anchor }, end: Position { row: last, ..self.end }, ..self }
    }

    /// What is left of it in a table whose bottom right cell is `last`.
    pub fn within(self, last: Position) -> Self {
        let clamp = |at: Position| Position { row: at.row.min(last.row), column: at.column.min(last.column) };
        Self { cursor: clamp(self.cursor), anchor: clamp(self.anchor), end: clamp(self.end) }
    }
}
