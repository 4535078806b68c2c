//! What is done to a range of cells at once: copying, pasting, filling and clearing.

use egui::Ui;
use ferrule_interchange::clipboard;
use ferrule_translation::tr;

use super::series::counted_up;
use super::{Cell, ColumnKind, Entry, Position, Refusal, Selection, Table};

/// How the top cell of each column fills those below it.
#[derive(Clone, Copy, PartialEq)]
pub enum Fill {
    Copy,
    /// With its last number counted up.
    Count,
}

impl Table<'_> {
    /// `decimal_mark` is what the spreadsheet expects in numbers.
    pub(super) fn copy(&self, ui: &Ui, decimal_mark: char) {
        let Some(selection) = self.state.selection else { return };
        let whole = |at: Position| self.sheet.copied(self.sheet_row(at.row), at.column);
        let text =
            |at: Position| match (whole(at).unwrap_or_else(|| self.cell(at).text()), self.columns[at.column].kind) {
                (text, ColumnKind::Number | ColumnKind::Live) if text.parse::<f64>().is_ok() => {
                    text.replace('.', &decimal_mark.to_string())
                }
                (text, _) => text,
            };
        let row = |row| selection.columns().map(|column| text(Position { row, column })).collect();
        ui.copy_text(clipboard::write(&selection.rows().map(row).collect::<Vec<_>>()));
    }

    pub(super) fn cut(&mut self, ui: &Ui) {
        self.copy(ui, '.');
        self.put_everywhere(tr!("Cut"), "");
    }

    /// Enters one text in every selected cell that can be typed over.
    pub(super) fn put_everywhere(&mut self, verb: &str, text: &str) {
        self.put(verb, text, Cell::is_editable);
    }

    pub(super) fn toggle(&mut self, is_on: bool) {
        self.put(tr!("Set"), &is_on.to_string(), |cell| matches!(cell, Cell::Toggle(_)));
    }

    fn put(&mut self, verb: &str, text: &str, takes: fn(&Cell) -> bool) {
        let Some(selection) = self.state.selection else { return };
        let cells = selection.cells().filter(|at| takes(&self.cell(*at)));
        let entries: Vec<Entry> = cells.map(|at| self.entry(at, text)).collect();
        if entries.is_empty() {
            self.note(Err(vec![self.read_only(selection.cursor)]));
        } else {
            self.enter(verb, entries);
        }
    }

    /// A selection of one row is filled from the row above it.
    pub(super) fn fill_down(&mut self, fill: Fill) {
        let Some(selection) = self.state.selection else { return };
        let (top, bottom) = selection.rows().into_inner();
        let top = if top == bottom { top.saturating_sub(1) } else { top };
        let (mut entries, mut refusals) = (Vec::new(), Vec::new());
        for column in selection.columns() {
            let mut cells =
                (top..=bottom).map(|row| Position { row, column }).filter(|at| self.cell(*at).is_editable());
            let Some(first) = cells.next() else { continue };
            let source = self.cell(first);
            let (text, counts) = (source.text(), fill == Fill::Count && matches!(source, Cell::Entry { .. }));
            if counts && selection.columns().count() == 1 && counted_up(&text, 1).is_none() {
                refusals.push(self.entry(first, "").refused(tr!("it has no number to count up from")));
            }
            let nth = |steps| counted_up(&text, steps).filter(|_| counts).unwrap_or_else(|| text.clone());
            entries.extend(cells.zip(1..).map(|(at, steps)| self.entry(at, nth(steps))));
        }
        if refusals.is_empty() {
            self.enter(tr!("Fill"), entries)
        } else {
            self.note(Err(refusals))
        };
    }

    /// A block is repeated over a selection that is a whole number of times its size.
    pub(super) fn paste(&mut self, text: &str) {
        let (Some(selection), Some(last)) = (self.state.selection, self.last()) else { return };
        let mut block = clipboard::read(text);
        let (first, width) = (selection.first(), block.iter().map(Vec::len).max().unwrap_or(0));
        if block.len() > 1 && self.is_header(&block[0], first.column) {
            block.remove(0);
        }
        if first.column == 0 && self.sheet.paste_rows(self.sheet_row(first.row), &block) {
            return;
        }
        if width * block.len() <= 1 {
            let only = block.into_iter().flatten().next().unwrap_or_default();
            return self.put_everywhere(tr!("Paste"), only.trim());
        }
        let extent = |selected: usize, size: usize| if selected.is_multiple_of(size) { selected } else { size };
        let (rows, columns) =
            (extent(selection.rows().count(), block.len()), extent(selection.columns().count(), width));
        let end = Position { row: first.row + rows - 1, column: first.column + columns - 1 };
        if end.row > last.row || end.column > last.column {
            let cause = tr!(
                "the copied cells are {} by {width}, but from here there is room for {} by {} (rows by columns)",
                block.len(),
                last.row + 1 - first.row,
                last.column + 1 - first.column
            );
            self.note(Err(vec![self.entry(first, "").refused(cause)]));
            return;
        }
        let target = Selection { cursor: first, anchor: first, end };
        let (mut entries, mut refusals) = (Vec::new(), Vec::new());
        for at in target.cells().filter(|at| self.columns[at.column].kind != ColumnKind::Live) {
            let text = block[(at.row - first.row) % block.len()].get((at.column - first.column) % width);
            let text = text.map_or("", |text| text.trim());
            match self.cell(at) {
                cell if cell.is_editable() => entries.push(self.entry(at, text)),
                _ if text.is_empty() => {}
                Cell::Greyed(..) => entries.push(self.entry(at, text)),
                // Other text where the row's name is means that the rows are not those that were copied.
                cell if cell.text() != text => refusals.push(self.read_only(at)),
                _ => {}
            }
        }
        if refusals.is_empty() {
            self.enter(tr!("Paste"), entries)
        } else {
            self.note(Err(refusals))
        };
        self.state.selection = Some(target);
    }

    fn is_header(&self, cells: &[String], first_column: usize) -> bool {
        let titles = self.columns.iter().skip(first_column).map(|column| &column.title);
        cells.iter().zip(titles).all(|(cell, title)| cell.trim().to_lowercase() == title.to_lowercase())
    }

    pub(super) fn read_only(&self, at: Position) -> Refusal {
        let help = self.sheet.help(self.sheet_row(at.row), at.column);
        let cause = match (self.cell(at), help.lines().next()) {
            (Cell::Greyed(_, cause), _) => cause,
            (Cell::Note(_), Some(help)) => tr!("this cell cannot be changed. {help}"),
            _ => tr!("this cell cannot be changed").into(),
        };
        self.entry(at, "").refused(cause)
    }
}
