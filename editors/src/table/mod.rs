//! The one table widget. It draws only the cells in view, and is worked like a spreadsheet.

mod cell;
mod draft;
mod filter;
mod geometry;
mod grid;
mod header;
mod keys;
mod menu;
mod ranges;
mod selection;
mod series;
mod sheet;

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use egui::{Event, Id, Sense, Ui};
use ferrule_translation::tr;

use self::draft::Draft;
use self::filter::Filter;
use self::grid::Drag;
use self::selection::{Position, Selection};
pub use self::sheet::{Branching, Cell, Column, ColumnKind, Entry, Mark, Refusal, Sheet, Suggestion};
use crate::theme::{self, icon};
use crate::widgets;

/// Draws a sheet in all the space that is left.
pub fn show(ui: &mut Ui, id: Id, sheet: &mut dyn Sheet) {
    let state = ui.data_mut(|data| data.remove_temp::<State>(id)).unwrap_or_default();
    let mut table = Table { id, columns: sheet.columns(), sheet, state };
    table.show(ui);
    ui.data_mut(|data| data.insert_temp(id, table.state));
}

/// Moves the cursor of the table with this id to a cell, scrolls to it, and gives it the keyboard.
pub fn reveal(context: &egui::Context, id: Id, row: usize, column: usize) {
    let at = Position { row, column };
    context.data_mut(|data| {
        let State { widths, backlog, scroll, .. } = data.remove_temp(id).unwrap_or_default();
        let (selection, to_reveal) = (Some(Selection::at(at)), Some(at));
        data.insert_temp(
            id,
            State { selection, to_reveal, wants_focus: true, widths, backlog, scroll, ..State::default() },
        );
    });
}

/// Follows a change of the columns of the table with this id. `moved` gives the new place of each that is still there.
pub fn move_columns(context: &egui::Context, id: Id, moved: impl Fn(usize) -> Option<usize>) {
    let Some(mut state) = context.data_mut(|data| data.remove_temp::<State>(id)) else { return };
    let cursor = state.selection.and_then(|it| Some(Position { column: moved(it.cursor.column)?, ..it.cursor }));
    state.widths = state.widths.into_iter().filter_map(|(column, width)| Some((moved(column)?, width))).collect();
    state.draft.take_if(|_| cursor.is_none());
    state.refusals.clear();
    (state.selection, state.to_reveal) = (cursor.map(Selection::at), state.to_reveal.and(cursor));
    context.data_mut(|data| data.insert_temp(id, state));
}

#[derive(Clone, Default)]
struct State {
    selection: Option<Selection>,
    /// What is being typed into the cell at the cursor.
    draft: Option<Draft>,
    /// Why the last entries were refused, by the sheet's row and column.
    refusals: BTreeMap<(usize, usize), String>,
    filter: Filter,
    /// Those that the user has dragged, by column.
    widths: HashMap<usize, f32>,
    drag: Option<Drag>,
    /// Keys that wait for the next frame.
    backlog: Vec<Event>,
    /// The column that a run of Tab presses began in, where Enter goes back to.
    tab_start: Option<usize>,
    rows_in_view: Range<usize>,
    scroll: egui::Vec2,
    to_reveal: Option<Position>,
    wants_focus: bool,
    /// A key has asked for the menu, which opens at the cursor.
    wants_menu: bool,
}

struct Table<'a> {
    id: Id,
    sheet: &'a mut dyn Sheet,
    columns: Vec<Column>,
    state: State,
}

impl Table<'_> {
    fn show(&mut self, ui: &mut Ui) {
        // Before the filter changes, so that what was typed goes to the row that it was typed in.
        self.leave_draft(ui);
        if self.sheet.revision().is_some() {
            self.tool_bar(ui);
        }
        self.keep_selection_inside();
        self.pass_tab_on(ui);
        let keyboard = ui.interact(ui.available_rect_before_wrap(), self.id, Sense::focusable_noninteractive());
        self.pace_keys(ui);
        if std::mem::take(&mut self.state.wants_focus) {
            self.focus(ui);
        }
        if keyboard.has_focus() {
            crate::keyboard::listen(ui);
            self.take_keys(ui);
        }
        self.refusal_bar(ui);
        self.grid(ui);
        self.context_menu(ui);
    }

    fn keep_selection_inside(&mut self) {
        let inside = self.last().and_then(|last| Some(self.state.selection?.within(last)));
        if inside != self.state.selection {
            (self.state.selection, self.state.draft) = (inside, None);
        }
        let rows = self.sheet.row_count();
        self.state.refusals.split_off(&(rows, 0));
    }

    fn refusal_bar(&mut self, ui: &mut Ui) {
        let refusals = &self.state.refusals;
        let at_cursor = self.cursor().and_then(|at| refusals.get_key_value(&(self.sheet_row(at.row), at.column)));
        let Some((&(row, column), cause)) = at_cursor.or(refusals.first_key_value()) else { return };
        let place = self.cell_name(row, column);
        let text = match refusals.len() {
            _ if self.state.draft.is_some() => tr!("{place}: {cause}. Escape keeps the old value."),
            1 => tr!("Nothing has changed. {place}: {cause}."),
            count => tr!("Nothing has changed: {count} cells are refused. {place}: {cause}."),
        };
        widgets::footer(ui, "refusal", theme::palette(ui).failed, |ui| _ = ui.label(format!("{} {text}", icon::ERROR)));
    }

    /// How many rows the filter lets through.
    fn row_count(&self) -> usize {
        self.state.filter.rows().map_or(self.sheet.row_count(), <[usize]>::len)
    }

    /// The bottom right cell, unless there is none.
    fn last(&self) -> Option<Position> {
        Some(Position { row: self.row_count().checked_sub(1)?, column: self.columns.len().checked_sub(1)? })
    }

    fn sheet_row(&self, row: usize) -> usize {
        self.state.filter.rows().map_or(row, |rows| rows[row])
    }

    /// The first column that is not the rows' heading.
    fn first_column(&self) -> usize {
        usize::from(self.columns.first().is_some_and(|column| column.kind == ColumnKind::Heading))
    }

    fn cursor(&self) -> Option<Position> {
        self.state.selection.map(|selection| selection.cursor)
    }

    fn cell(&self, at: Position) -> Cell {
        if self.columns[at.column].kind == ColumnKind::Live && !self.state.rows_in_view.contains(&at.row) {
            return Cell::Blank;
        }
        self.sheet.cell(self.sheet_row(at.row), at.column)
    }

    fn cell_name(&self, sheet_row: usize, column: usize) -> String {
        let (column, row) =
            (self.columns.get(column).map_or("", |column| &column.title), self.sheet.row_name(sheet_row));
        tr!("{column} of {row}")
    }

    fn entry(&self, at: Position, text: impl Into<String>) -> Entry {
        Entry { row: self.sheet_row(at.row), column: at.column, text: text.into() }
    }

    /// Offers the sheet those of the entries that change their cells. Returns whether they are accepted.
    fn enter(&mut self, verb: &str, mut entries: Vec<Entry>) -> bool {
        entries.retain(|entry| entry.text != self.sheet.cell(entry.row, entry.column).text());
        let result = if entries.is_empty() { Ok(()) } else { self.sheet.enter(verb, &entries) };
        self.note(result)
    }

    /// Marks the cells that are refused, in place of those that were. Returns whether there are none.
    fn note(&mut self, result: Result<(), Vec<Refusal>>) -> bool {
        let refusals = result.err().unwrap_or_default().into_iter();
        self.state.refusals = refusals.map(|Refusal { row, column, cause }| ((row, column), cause)).collect();
        self.state.refusals.is_empty()
    }

    fn move_to(&mut self, ui: &Ui, at: Position) {
        self.select(ui, Selection::at(at));
        self.state.to_reveal = Some(at);
    }

    fn select(&mut self, ui: &Ui, selection: Selection) {
        if self.state.draft.take().is_some() {
            self.state.refusals.clear();
        }
        (self.state.selection, self.state.tab_start) = (Some(selection), None);
        self.focus(ui);
    }

    fn focus(&self, ui: &Ui) {
        // Asking again would let go of the arrow keys for a frame.
        if !ui.memory(|memory| memory.has_focus(self.id)) {
            ui.memory_mut(|memory| memory.request_focus(self.id));
        }
        ui.request_repaint();
    }
}
