//! The watch list: live values, and the values that are prepared to be written or forced.

use std::ops::Range;

use egui::{Id, Ui};

use crate::live::{LiveValues, Reading};
use crate::table::{self, Cell, Column, ColumnKind, Entry, Mark, Refusal, Sheet, Suggestion};
use crate::theme::icon;
use crate::{Command, Variables, View, widgets};

const VARIABLE: usize = 0;
const TYPE: usize = 1;
const VALUE: usize = 2;
const PREPARED: usize = 3;
const ACTIONS: usize = 4;

/// The variables that the user watches.
#[derive(Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct WatchList {
    rows: Vec<Row>,
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Row {
    path: String,
    /// An IEC literal, or nothing.
    #[serde(skip)]
    prepared: String,
    /// How many rows above it have been unfolded to show it.
    depth: usize,
}

impl Row {
    fn new(path: impl Into<String>, depth: usize) -> Self {
        Self { path: path.into(), prepared: String::new(), depth }
    }
}

impl WatchList {
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().map(|row| row.path.as_str())
    }

    /// Adds a variable unless it is there, and returns its row.
    pub fn add(&mut self, path: &str) -> usize {
        let existing = self.paths().position(|known| known.eq_ignore_ascii_case(path));
        existing.unwrap_or_else(|| {
            self.rows.push(Row::new(path, 0));
            self.rows.len() - 1
        })
    }

    /// Adds a variable, and puts the cursor on its prepared value.
    pub fn reveal(&mut self, context: &egui::Context, path: &str) {
        table::reveal(context, table_id(), self.add(path), PREPARED);
    }

    /// Each prepared value, after its variable's path.
    pub fn prepared(&self) -> Vec<(String, String)> {
        let rows = self.rows.iter().filter(|row| !row.prepared.is_empty());
        rows.map(|row| (row.path.clone(), row.prepared.clone())).collect()
    }

    /// Clears prepared values that the controller has taken.
    pub fn clear_prepared(&mut self, taken: &[(String, String)]) {
        for row in &mut self.rows {
            if taken.iter().any(|(path, value)| *path == row.path && *value == row.prepared) {
                row.prepared.clear();
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, view: &mut View) {
        // Every force is listed, also one from another client, so that none is overlooked.
        for path in view.live.iter().flat_map(|live| &live.forces) {
            self.add(path);
        }
        let mut sheet = WatchSheet {
            list: self,
            live: view.live,
            variables: view.variables,
            commands: view.commands,
            changes: Vec::new(),
        };
        table::show(ui, table_id(), &mut sheet);
        // From the bottom up, so that the rows still to change keep their numbers.
        sheet.changes.sort_by_key(|(row, _)| std::cmp::Reverse(*row));
        sheet.changes.dedup_by_key(|(row, _)| *row);
        for (row, change) in sheet.changes {
            match change {
                Change::Remove => _ = self.rows.drain(row..self.parts_of(row).end),
                Change::Fold => _ = self.rows.drain(self.parts_of(row)),
                Change::Unfold => {
                    let Row { path, depth, .. } = &self.rows[row];
                    let parts: Vec<_> = view.variables.parts_of(path).map(|path| Row::new(path, depth + 1)).collect();
                    self.rows.splice(row + 1..row + 1, parts);
                }
            }
        }
    }

    /// The rows that unfolding this one has added.
    fn parts_of(&self, row: usize) -> Range<usize> {
        let below = self.rows[row + 1..].iter().take_while(|part| part.depth > self.rows[row].depth);
        row + 1..row + 1 + below.count()
    }
}

/// What happens to a row once the table is drawn, so that no row changes its number meanwhile.
enum Change {
    Remove,
    Fold,
    Unfold,
}

fn table_id() -> Id {
    Id::unique("watch list")
}

struct WatchSheet<'a> {
    list: &'a mut WatchList,
    live: Option<&'a LiveValues>,
    variables: &'a Variables,
    commands: &'a mut Vec<Command>,
    changes: Vec<(usize, Change)>,
}

impl WatchSheet<'_> {
    fn reading(&self, row: &Row) -> Option<Reading> {
        self.live.map(|live| live.read(&row.path))
    }

    fn folding_button(&mut self, ui: &mut Ui, index: usize) {
        let row = &self.list.rows[index];
        let (arrow, verb, change) = if self.list.parts_of(index).is_empty() {
            (icon::COLLAPSED, "Unfold", Change::Unfold)
        } else {
            (icon::EXPANDED, "Fold", Change::Fold)
        };
        if widgets::icon_button(ui, arrow, &format!("{verb} {}", row.path)).clicked() {
            self.changes.push((index, change));
        }
        ui.add(egui::Label::new(self.reading(row).unwrap_or_default().type_name).truncate());
    }
}

impl Sheet for WatchSheet<'_> {
    fn columns(&self) -> Vec<Column> {
        let help = "Type a value such as TRUE, 2.5 or T#3s. Ctrl+F7 writes all prepared values, and F7 forces them.";
        vec![
            Column::new("Variable", 232.0),
            Column::new("Type", 108.0),
            Column::new("Value", 150.0).of_kind(ColumnKind::Live),
            Column::new("Prepared value", 110.0).with_help(help),
            Column::new("Actions", 160.0),
        ]
    }

    fn row_count(&self) -> usize {
        self.list.rows.len() + 1
    }

    fn row_name(&self, row: usize) -> String {
        self.list.rows.get(row).map_or("new watch", |row| &row.path).into()
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        let Some(row) = self.list.rows.get(row) else {
            return if column == VARIABLE {
                Cell::entry("", "Type a variable to add, as PLC_PRG.x")
            } else {
                Cell::Blank
            };
        };
        match (column, self.reading(row)) {
            (VARIABLE, _) => Cell::entry(&row.path, ""),
            (TYPE, _) if self.variables.parts_of(&row.path).next().is_some() => Cell::Custom,
            (TYPE, Some(reading)) => Cell::Label(reading.type_name),
            (VALUE, Some(reading)) => Cell::Live(row.path.clone(), reading, String::new()),
            (VALUE, None) => Cell::Note("Simulate to see it".into()),
            (PREPARED, _) => Cell::entry(&row.prepared, "New value"),
            (ACTIONS, _) => Cell::Custom,
            _ => Cell::Blank,
        }
    }

    fn mark(&self, row: usize, column: usize) -> Option<Mark> {
        self.reading(self.list.rows.get(row).filter(|_| column == VARIABLE)?)?.value?.err().map(Mark::fault)
    }

    fn enter(&mut self, _verb: &str, entries: &[Entry]) -> Result<(), Vec<Refusal>> {
        for &Entry { row: index, column, ref text } in entries {
            let text = text.trim();
            match self.list.rows.get_mut(index) {
                Some(row) if column == PREPARED => row.prepared = text.into(),
                Some(_) if text.is_empty() => self.changes.push((index, Change::Remove)),
                // A value prepared for one variable must not be written to another.
                Some(row) => {
                    *row = Row::new(text, row.depth);
                    self.changes.push((index, Change::Fold));
                }
                None if text.is_empty() => {}
                None => _ = self.list.add(text),
            }
        }
        Ok(())
    }

    fn suggestions(&self, row: usize, column: usize, typed: &str) -> Vec<Suggestion> {
        if column == VARIABLE {
            return self.variables.suggest(typed, &[], |_| true).into_iter().map(Suggestion::from).collect();
        }
        let is_bool = self.list.rows.get(row).and_then(|row| self.reading(row)?.truth()).is_some();
        let truths = ["TRUE", "FALSE"].into_iter().filter(|truth| is_bool && truth.starts_with(&typed.to_uppercase()));
        truths.map(|truth| truth.to_owned().into()).collect()
    }

    fn custom(&mut self, ui: &mut Ui, index: usize, column: usize) {
        if column == TYPE {
            return self.folding_button(ui, index);
        }
        let row = &self.list.rows[index];
        let reading = self.reading(row).filter(|reading| !reading.is_stale);
        let is_ready = reading.is_some();
        let is_forced = reading.is_some_and(|reading| reading.is_forced);
        let assignment = || vec![(row.path.clone(), row.prepared.clone())];
        ui.spacing_mut().item_spacing.x = 3.0;
        let mut button = |text: &str, is_enabled, help: &str| {
            let response = ui.add_enabled(is_enabled, egui::Button::new(text).small());
            let response = response.accessible_name(format!("{text} {}", row.path)).on_hover_text(help);
            response.on_disabled_hover_text("Simulate or log in first").clicked()
        };
        if is_forced {
            if button("Release", true, "Let the program set this variable again") {
                self.commands.push(Command::Release(row.path.clone()));
            }
        } else if button("Write", is_ready, "Set the variable once; the program may change it again") {
            self.commands.push(Command::Write(assignment()));
        }
        if button("Force", is_ready, "Hold the variable at the prepared value until it is released") {
            self.commands.push(Command::Force(assignment()));
        }
        if !is_forced && widgets::icon_button(ui, icon::CLOSE, &format!("Stop watching {}", row.path)).clicked() {
            self.changes.push((index, Change::Remove));
        }
    }
}
