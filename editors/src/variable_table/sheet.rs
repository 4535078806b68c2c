//! A variable table as the table widget sees it.

use std::cell::RefCell;
use std::rc::Rc;

use egui::{Button, Key, Modifiers, Ui};
use ferrule_image::Radix;
use ferrule_translation::tr;

use super::list::Change;
use super::rows::{Row, Rows};
use crate::live::{LiveValues, Probe};
use crate::table::{Branching, Cell, Column, ColumnKind, Entry, Mark, Refusal, Sheet, Suggestion};
use crate::theme::icon;
use crate::{Command, value_cells, widgets};

const NAME: usize = 0;
const TYPE: usize = 1;
const VALUE: usize = 2;
pub const PREPARED: usize = 3;
/// Only a list has this column.
const ACTIONS: usize = 4;
const ADDRESS: usize = 5;
const COMMENT: usize = 6;

pub struct VariableSheet<'a> {
    rows: Rows<'a>,
    commands: &'a mut Vec<Command>,
    /// Whether the user can change the roots. A last, empty row then adds one.
    is_list: bool,
    actions_width: f32,
    /// The row that was last asked for, since each of its cells asks again.
    last: RefCell<Option<(usize, Rc<Row>)>>,
    pub changes: Vec<Change>,
    /// The trail of the row to fold or unfold.
    pub folded: Option<Vec<usize>>,
}

impl<'a> VariableSheet<'a> {
    pub fn new(rows: Rows<'a>, commands: &'a mut Vec<Command>, is_list: bool, ui: &Ui) -> Self {
        let actions_width = value_cells::buttons_width(ui) + 40.0;
        Self { rows, commands, is_list, actions_width, last: RefCell::default(), changes: Vec::new(), folded: None }
    }

    fn row(&self, index: usize) -> Option<Rc<Row>> {
        let mut last = self.last.borrow_mut();
        if last.as_ref().is_none_or(|(known, _)| *known != index) {
            *last = self.rows.get(index).map(|row| (index, Rc::new(row)));
        }
        last.as_ref().map(|(_, row)| row.clone())
    }

    /// The position in the list of a row that is one of its paths.
    fn listed(&self, index: usize) -> Option<usize> {
        self.row(index).filter(|row| self.is_list && row.trail.len() == 1).map(|row| row.trail[0])
    }

    /// The variable of a cell that takes a prepared value.
    fn preparable(&self, index: usize, column: usize) -> Option<(&'a LiveValues, Probe)> {
        let row = self.row(index).filter(|row| column == PREPARED && self.rows.takes_literal(row))?;
        Some((value_cells::writable(self.rows.live)?, row.probe.clone()))
    }

    fn shift(&mut self, index: usize, step: isize) {
        self.changes
            .extend(self.listed(index).and_then(|from| Some(Change::Swap(from, from.checked_add_signed(step)?))));
    }
}

impl Sheet for VariableSheet<'_> {
    fn columns(&self) -> Vec<Column> {
        let is_binary = self.rows.live.is_some_and(|live| live.notation.uses(Radix::Binary));

        let (title, width) = if self.is_list { (tr!("Variable"), 300.0) } else { (tr!("Expression"), 220.0) };
        let mut columns = vec![
            Column::new(title, width).shrinking_to(140.0),
            Column::new(tr!("Type"), 160.0).shrinking_to(56.0),
            Column::new(tr!("Value"), if is_binary { 340.0 } else { 280.0 })
                .shrinking_to(if is_binary { 340.0 } else { 124.0 })
                .of_kind(ColumnKind::Live),
            value_cells::prepared_column(),
        ];
        columns.extend(self.is_list.then(|| Column::new(tr!("Actions"), self.actions_width)));
        columns.extend([
            Column::new(tr!("Address"), 76.0).shrinking_to(62.0),
            Column::new(tr!("Comment"), 260.0).shrinking_to(0.0),
        ]);
        columns
    }

    fn row_count(&self) -> usize {
        self.rows.count() + usize::from(self.is_list)
    }

    fn row_name(&self, index: usize) -> String {
        self.row(index).map_or(tr!("new watch").into(), |row| match row.run {
            Some(_) => format!("{}{}", row.probe.path, row.label),
            None => row.probe.path.clone(),
        })
    }

    fn cell(&self, index: usize, column: usize) -> Cell {
        let Some(row) = self.row(index) else {
            return if column == NAME { Cell::entry("", tr!("Type a variable")) } else { Cell::Blank };
        };
        if let Some((live, probe)) = self.preparable(index, column) {
            return value_cells::prepared_cell(live, &probe, if index == 0 { tr!("New value") } else { "" });
        }
        match column + usize::from(!self.is_list && column >= ACTIONS) {
            NAME if self.listed(index).is_some() => Cell::entry(&row.label, ""),
            NAME => Cell::Label(row.label.clone()),
            TYPE => Cell::Note(self.rows.type_name(&row)),
            VALUE => self.rows.value_cell(&row),
            ACTIONS => Cell::Custom,
            ADDRESS => Cell::Note(self.rows.address(&row).unwrap_or_default()),
            COMMENT => Cell::Note(self.rows.comment(&row).unwrap_or_default().into()),
            _ => Cell::Blank,
        }
    }

    fn subject(&self, index: usize, column: usize) -> String {
        match self.preparable(index, column) {
            Some((live, probe)) => value_cells::subject(live, &probe),
            None => self.row_name(index),
        }
    }

    fn objection(&self, index: usize, column: usize, typed: &str) -> Option<String> {
        self.preparable(index, column).and_then(|(live, probe)| live.objection(&live.pin(&probe), typed))
    }

    fn branching(&self, index: usize) -> Option<Branching> {
        let Some(row) = self.row(index) else { return Some(Branching { depth: 0, is_unfolded: None }) };
        Some(Branching {
            depth: row.trail.len() - 1,
            is_unfolded: self.rows.has_parts(&row).then_some(row.is_unfolded),
        })
    }

    fn fold(&mut self, index: usize) {
        self.folded = self.row(index).filter(|row| self.rows.has_parts(row)).map(|row| row.trail.clone());
    }

    fn copied(&self, index: usize, column: usize) -> Option<String> {
        self.row(index).filter(|_| column == NAME).map(|row| row.probe.path.clone())
    }

    fn paste_rows(&mut self, index: usize, lines: &[Vec<String>]) -> bool {
        let paths = lines.iter().filter_map(|cells| Some(cells.first()?.trim().to_owned())).collect();
        let position = self.row(index).map_or(self.rows.roots.len(), |row| row.trail[0]);
        self.changes.extend(self.is_list.then_some(Change::Insert(position, paths)));
        self.is_list
    }

    fn take_key(&mut self, index: usize, key: Key, modifiers: Modifiers) -> bool {
        let is_unfolded = self.branching(index).and_then(|branching| branching.is_unfolded);
        match (key, is_unfolded) {
            _ if !modifiers.alt => return false,
            (Key::ArrowUp, _) => self.shift(index, -1),
            (Key::ArrowDown, _) => self.shift(index, 1),
            (Key::ArrowLeft, Some(true)) | (Key::ArrowRight, Some(false)) => self.fold(index),
            _ => {}
        }
        true
    }

    fn mark(&self, index: usize, column: usize) -> Option<Mark> {
        match self.preparable(index, column) {
            Some((live, probe)) => value_cells::prepared_mark(live, &probe),
            None => self.rows.fault(&*self.row(index).filter(|_| column == NAME)?),
        }
    }

    fn help(&self, index: usize, column: usize) -> String {
        let row = self.row(index).filter(|_| column == NAME);
        let lines = row.iter().flat_map(|row| [Some(&*row.probe.path), self.rows.comment(row)]).flatten();
        lines.collect::<Vec<_>>().join("\n")
    }

    fn enter(&mut self, _verb: &str, entries: &[Entry]) -> Result<(), Vec<Refusal>> {
        let is_renamed = |index| entries.iter().any(|entry| (entry.row, entry.column) == (index, NAME));
        for Entry { row: index, column, text } in entries {
            let text = text.trim().to_owned();
            match (self.preparable(*index, *column), self.listed(*index)) {
                // The value would go to the variable that the row had.
                (Some(_), _) if !text.is_empty() && is_renamed(*index) => {}
                (Some((live, probe)), _) => self.commands.push(Command::Prepare(live.pin(&probe), text)),
                _ if *column != NAME => {}
                (_, Some(position)) => self.changes.push(Change::Replace(position, text)),
                _ => self.changes.push(Change::Insert(self.rows.roots.len(), vec![text])),
            }
        }
        Ok(())
    }

    fn suggestions(&self, index: usize, column: usize, typed: &str) -> Vec<Suggestion> {
        match self.preparable(index, column) {
            Some((live, probe)) => value_cells::suggestions(live, &probe, typed),
            None => self.rows.variables.suggest(typed, &[], |_| true).into_iter().map(Suggestion::from).collect(),
        }
    }

    fn custom(&mut self, ui: &mut Ui, index: usize, _column: usize) {
        let Some(row) = self.row(index) else { return };
        ui.spacing_mut().item_spacing.x = 3.0;
        if let Some((live, probe)) = self.preparable(index, PREPARED) {
            let is_forced = self.rows.last_reading(&row).is_some_and(|reading| reading.is_forced);
            self.commands.extend(value_cells::buttons(ui, live, &probe, is_forced));
        }
        if let Some(position) = self.listed(index) {
            let name = tr!("Stop watching {}", row.label);
            let layout = egui::Layout::right_to_left(egui::Align::Center);
            if ui.with_layout(layout, |ui| widgets::icon_button(ui, icon::CLOSE, &name)).inner.clicked() {
                self.changes.push(Change::Replace(position, String::new()));
            }
        }
    }

    fn menu(&mut self, ui: &mut Ui, indices: &[usize]) -> Result<(), Vec<Refusal>> {
        let rows = indices.iter().filter_map(|index| self.row(*index)).filter(|row| row.run.is_none());
        let probes: Vec<_> = rows.map(|row| row.probe.clone()).collect();
        let listed: Vec<_> = indices.iter().filter_map(|index| self.listed(*index)).collect();
        ui.separator();
        if let Some(live) = self.rows.live {
            value_cells::menu(ui, live, &probes, self.commands);
        }
        crate::trace::menu_entry(ui, &probes, self.commands);
        if listed.is_empty() {
            value_cells::watch_entry(ui, &probes, self.commands);
            return Ok(());
        }
        for (text, keys, step) in [(tr!("Move up"), "Alt+↑", -1), (tr!("Move down"), "Alt+↓", 1)] {
            if indices.len() == 1 && ui.add(Button::new(text).shortcut_text(keys)).accessible_name(text).clicked() {
                self.shift(indices[0], step);
            }
        }
        if widgets::button(ui, icon::CLOSE, tr!("Stop watching")).clicked() {
            self.changes.extend(listed.into_iter().map(|position| Change::Replace(position, String::new())));
        }
        Ok(())
    }
}
