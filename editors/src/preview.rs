//! A table that is only read, such as the changes that an import would make.

use std::sync::atomic::{AtomicU64, Ordering};

use egui::{Id, Ui, vec2};
use ferrule_translation::tr;

use crate::table::{self, Cell, Column, Sheet};
use crate::theme::ROW_HEIGHT;

const ROWS_SHOWN: usize = 10;

/// Rows of text under titled columns. A row is worded only while it is in view.
pub struct Preview {
    columns: Vec<(&'static str, f32)>,
    count: usize,
    row: Box<dyn Fn(usize) -> Vec<String>>,
    /// Tells it from earlier previews, whose filter and selection it must not take over.
    serial: u64,
}

impl Preview {
    /// `columns` are each column's title and width, and `row` gives the cells of each of the `count` rows.
    pub fn new(columns: &[(&'static str, f32)], count: usize, row: impl Fn(usize) -> Vec<String> + 'static) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        Self { columns: columns.to_vec(), count, row: Box::new(row), serial: MADE.fetch_add(1, Ordering::Relaxed) }
    }

    /// Draws up to ten rows. A longer table scrolls, and has a filter.
    pub fn show(&mut self, ui: &mut Ui) {
        let filter = if self.count > ROWS_SHOWN { 32.0 } else { 0.0 };
        let height = ROW_HEIGHT * (self.count.min(ROWS_SHOWN) + 1) as f32 + 12.0 + filter;
        // While a dialog measures itself, a table would shrink its columns for good.
        if ui.is_sizing_pass() {
            return ui.add_space(height);
        }
        let id = Id::unique(("preview", self.serial));
        ui.allocate_ui(vec2(ui.available_width(), height), |ui| table::show(ui, id, self));
    }
}

impl Sheet for Preview {
    fn columns(&self) -> Vec<Column> {
        self.columns.iter().map(|(title, width)| Column::new(*title, *width)).collect()
    }

    fn row_count(&self) -> usize {
        self.count
    }

    fn row_name(&self, row: usize) -> String {
        tr!("line {}", row + 1)
    }

    fn revision(&self) -> Option<u64> {
        (self.count > ROWS_SHOWN).then_some(0)
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        (self.row)(row).into_iter().nth(column).map_or(Cell::Blank, Cell::Label)
    }
}
