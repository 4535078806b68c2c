//! The table of variables behind watch lists, declarations and a halted call's locals. Whatever has parts unfolds,
//! and only the rows in view are monitored.

mod cells;
mod list;
mod rows;
mod sheet;

use std::collections::HashMap;

use egui::{Id, Ui};

use self::list::Change;
use self::rows::{Rows, Unfolded};
use self::sheet::VariableSheet;
use crate::live::Probe;
use crate::{View, table};

/// What is unfolded in a table.
#[derive(Default)]
pub struct VariableTable {
    /// By a root's label, with the position where that root was last seen.
    unfolded: HashMap<String, (usize, Unfolded)>,
    /// The position of the root whose prepared value is to get the cursor.
    to_reveal: Option<usize>,
}

/// A variable at the top of a table.
#[derive(Clone)]
pub struct Root {
    label: String,
    probe: Probe,
}

impl Root {
    pub fn new(label: impl Into<String>, probe: Probe) -> Self {
        Self { label: label.into(), probe }
    }
}

impl VariableTable {
    /// Draws these variables in all the space that is left.
    pub fn show(&mut self, ui: &mut Ui, id: Id, view: &mut View, roots: &[Root]) {
        self.draw(ui, id, view, roots, false);
    }

    /// Draws a list of paths that the user can add to, change and reorder.
    pub fn show_list(&mut self, ui: &mut Ui, id: Id, view: &mut View, paths: &mut Vec<String>) {
        let roots: Vec<_> = paths.iter().map(|path| Root::new(path, path.as_str().into())).collect();
        let changes = self.draw(ui, id, view, &roots, true);
        // A name that is entered by a click elsewhere must not take the keyboard back from there.
        let is_worked_in = ui.memory(|memory| memory.has_focus(id)) || matches!(changes[..], [Change::Swap(..)]);
        if let Some(position) = list::apply(paths, changes).filter(|_| is_worked_in) {
            let roots: Vec<_> = paths.iter().map(|path| Root::new(path, path.as_str().into())).collect();
            table::reveal(ui, id, self.rows(view, &roots).index_of_root(position), 0);
            ui.request_repaint();
        }
    }

    /// Puts the cursor on the prepared value of the root at this position, when the table is next drawn.
    pub fn reveal(&mut self, position: usize) {
        self.to_reveal = Some(position);
    }

    fn draw(&mut self, ui: &mut Ui, id: Id, view: &mut View, roots: &[Root], is_list: bool) -> Vec<Change> {
        let rows = self.rows(view, roots);
        if let Some(position) = self.to_reveal.take() {
            table::reveal(ui, id, rows.index_of_root(position), sheet::PREPARED);
        }
        let mut sheet = VariableSheet::new(rows, view.commands, is_list, ui);
        table::show(ui, id, &mut sheet);
        if let Some(trail) = sheet.folded {
            self.fold(&roots[trail[0]].label, &trail);
            ui.request_repaint();
        }
        sheet.changes
    }

    fn rows<'a>(&mut self, view: &View<'a>, roots: &'a [Root]) -> Rows<'a> {
        let mut unfolded = Vec::new();
        for (label, (position, parts)) in &mut self.unfolded {
            let is_there = roots.get(*position).is_some_and(|root| root.label == *label);
            if let Some(found) =
                is_there.then_some(*position).or_else(|| roots.iter().position(|it| it.label == *label))
            {
                *position = found;
                unfolded.push((found, &*parts));
            }
        }
        unfolded.sort_by_key(|(position, _)| *position);
        let variables = view.live.and_then(|live| live.variables()).unwrap_or(view.variables);
        Rows::new(variables, view.live, roots, unfolded.into_iter())
    }

    fn fold(&mut self, root: &str, trail: &[usize]) {
        let [_, between @ .., last] = trail else {
            if self.unfolded.remove(root).is_none() {
                self.unfolded.insert(root.into(), (trail[0], Unfolded::default()));
            }
            return;
        };
        let Some((_, top)) = self.unfolded.get_mut(root) else { return };
        let parts = between.iter().fold(top, |parts, position| parts.0.entry(*position).or_default());
        if parts.0.remove(last).is_none() {
            parts.0.insert(*last, Unfolded::default());
        }
    }
}
