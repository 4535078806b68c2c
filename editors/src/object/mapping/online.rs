//! The I/O table while a controller answers: it has one more column, for prepared values.

use egui::Ui;
use ferrule_translation::tr;

use super::{MappingSheet, VALUE};
use crate::live::{LiveValues, Probe};
use crate::table::{Cell, Column, Entry, Mark, Refusal, Sheet, Suggestion};
use crate::{Command, value_cells};

pub const PREPARED: usize = VALUE + 1;

pub(super) struct OnlineSheet<'a, 'v> {
    pub(super) mapping: MappingSheet<'a, 'v>,
    pub live: &'v LiveValues,
}

/// Where a column of the plain table is in this one.
pub fn shown(column: usize) -> usize {
    column + usize::from(column >= PREPARED)
}

/// The other way round.
pub fn plain(column: usize) -> usize {
    column - usize::from(column > PREPARED)
}

fn placed(result: Result<(), Vec<Refusal>>) -> Result<(), Vec<Refusal>> {
    result.map_err(|refusals| refusals.into_iter().map(|it| Refusal { column: shown(it.column), ..it }).collect())
}

impl OnlineSheet<'_, '_> {
    /// What the row's value is of: the channel, or its variable while that is forced.
    fn probe(&self, row: usize) -> Probe {
        let variable = Probe::from(self.mapping.variable(row));
        let is_forced = self.live.readings.get(&variable).is_some_and(|reading| reading.is_forced);
        if is_forced { variable } else { self.mapping.row_name(row).as_str().into() }
    }
}

impl Sheet for OnlineSheet<'_, '_> {
    fn columns(&self) -> Vec<Column> {
        let mut columns = self.mapping.columns();
        columns.insert(PREPARED, value_cells::prepared_column());
        columns
    }

    fn row_count(&self) -> usize {
        self.mapping.row_count()
    }

    fn row_name(&self, row: usize) -> String {
        self.mapping.row_name(row)
    }

    fn revision(&self) -> Option<u64> {
        self.mapping.revision()
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        if column == PREPARED {
            return value_cells::prepared_cell(
                self.live,
                &self.probe(row),
                if row == 0 { tr!("New value") } else { "" },
            );
        }
        match self.mapping.cell(row, plain(column)) {
            Cell::Live(path, reading, words) => value_cells::value_cell(&path, reading, words),
            cell => cell,
        }
    }

    fn subject(&self, row: usize, column: usize) -> String {
        if column == PREPARED { value_cells::subject(self.live, &self.probe(row)) } else { String::new() }
    }

    fn objection(&self, row: usize, column: usize, typed: &str) -> Option<String> {
        self.live.objection(&self.live.pin(&self.probe(row)), typed).filter(|_| column == PREPARED)
    }

    fn mark(&self, row: usize, column: usize) -> Option<Mark> {
        match column {
            PREPARED => value_cells::prepared_mark(self.live, &self.probe(row)),
            _ => self.mapping.mark(row, plain(column)),
        }
    }

    fn help(&self, row: usize, column: usize) -> String {
        if column == PREPARED { String::new() } else { self.mapping.help(row, plain(column)) }
    }

    fn enter(&mut self, verb: &str, entries: &[Entry]) -> Result<(), Vec<Refusal>> {
        let (values, others): (Vec<_>, Vec<_>) = entries.iter().partition(|entry| entry.column == PREPARED);
        if !others.is_empty() {
            let entry = |it: &Entry| Entry { row: it.row, column: plain(it.column), text: it.text.clone() };
            placed(self.mapping.enter(verb, &others.into_iter().map(entry).collect::<Vec<_>>()))?;
        }
        for entry in values {
            let variable = self.live.pin(&self.probe(entry.row));
            self.mapping.view.commands.push(Command::Prepare(variable, entry.text.clone()));
        }
        Ok(())
    }

    fn confirm(&mut self, row: usize, column: usize) -> Result<(), Vec<Refusal>> {
        if column == PREPARED { Ok(()) } else { placed(self.mapping.confirm(row, plain(column))) }
    }

    fn suggestions(&self, row: usize, column: usize, typed: &str) -> Vec<Suggestion> {
        match column {
            PREPARED => value_cells::suggestions(self.live, &self.probe(row), typed),
            _ => self.mapping.suggestions(row, plain(column), typed),
        }
    }

    fn create(&mut self, entry: Entry) -> Result<(), Vec<Refusal>> {
        placed(self.mapping.create(Entry { column: plain(entry.column), ..entry }))
    }

    fn tools(&mut self, ui: &mut Ui) -> Result<(), Vec<Refusal>> {
        placed(self.mapping.tools(ui))
    }

    fn menu(&mut self, ui: &mut Ui, rows: &[usize]) -> Result<(), Vec<Refusal>> {
        let probes: Vec<_> = rows.iter().map(|row| self.probe(*row)).collect();
        ui.separator();
        value_cells::menu(ui, self.live, &probes, self.mapping.view.commands);
        placed(self.mapping.menu(ui, rows))
    }
}
