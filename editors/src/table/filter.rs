//! Shows only the rows that hold some words.

use egui::{Id, Key, TextEdit, Ui};
use ferrule_translation::tr;

use super::{ColumnKind, Position, Table};
use crate::theme::icon;
use crate::widgets;

#[derive(Clone, Default)]
pub struct Filter {
    text: String,
    found: Option<Found>,
}

#[derive(Clone)]
struct Found {
    /// The sheet's rows, in order.
    rows: Vec<usize>,
    revision: Option<u64>,
    of_rows: usize,
}

impl Filter {
    /// The sheet's rows that are shown, unless all are.
    pub fn rows(&self) -> Option<&[usize]> {
        self.found.as_ref().map(|found| &*found.rows)
    }
}

impl Table<'_> {
    pub(super) fn filter_id(&self) -> Id {
        self.id.with("filter")
    }

    pub(super) fn tool_bar(&mut self, ui: &mut Ui) {
        let id = self.filter_id();
        widgets::header(ui, |ui| {
            let field = TextEdit::singleline(&mut self.state.filter.text).id(id).desired_width(170.0);
            let response = ui.add(field.hint_text(tr!("{} Filter", icon::FILTER))).accessible_name(tr!("Filter"));
            let is_left_by = |ui: &Ui, key| response.lost_focus() && ui.input(|input| input.key_pressed(key));
            let is_cleared = !self.state.filter.text.is_empty()
                && (widgets::icon_button(ui, icon::CLOSE, tr!("Show all rows")).clicked()
                    || is_left_by(ui, Key::Escape));
            if is_cleared {
                self.state.filter.text.clear();
            }
            if response.changed() || is_cleared {
                (self.state.filter.found, self.state.selection, self.state.draft) = (None, None, None);
                self.state.to_reveal = Some(Position::default());
            }
            if is_left_by(ui, Key::Enter) {
                ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Enter));
                self.state.wants_focus = true;
            }
            self.apply_filter();
            if let Some(rows) = self.state.filter.rows() {
                ui.weak(tr!("{} of {} rows", rows.len(), self.sheet.row_count()));
            }
            if let Err(refusals) = self.sheet.tools(ui) {
                self.note(Err(refusals));
            }
        });
    }

    fn apply_filter(&mut self) {
        let (revision, of_rows) = (self.sheet.revision(), self.sheet.row_count());
        let filter = &mut self.state.filter;
        let is_current = |found: &Found| (found.revision, found.of_rows) == (revision, of_rows);
        if filter.text.trim().is_empty() || filter.found.as_ref().is_some_and(is_current) {
            return;
        }
        // A row stays when an edit takes its words away, so that the next one does not slip under the cursor.
        let kept = filter.found.take().filter(|found| found.of_rows == of_rows).map(|found| found.rows);
        let text = filter.text.to_lowercase();
        let words = words_of(&text);
        let holds_words = |row: usize| {
            let mut missing = words.clone();
            let mut columns = self.columns.iter().enumerate().filter(|(_, column)| column.kind != ColumnKind::Live);
            columns.any(|(column, _)| {
                let cell = self.sheet.cell(row, column).text().to_lowercase();
                missing.retain(|word| !cell.contains(word));
                missing.is_empty()
            })
        };
        let is_kept = |row: &usize| kept.as_ref().is_some_and(|kept| kept.binary_search(row).is_ok());
        let rows = (0..of_rows).filter(|row| is_kept(row) || holds_words(*row)).collect();
        self.state.filter.found = Some(Found { rows, revision, of_rows });
    }
}

/// What stands in double quotes counts as one word.
fn words_of(text: &str) -> Vec<&str> {
    let (outside, inside) = (text.split('"').step_by(2), text.split('"').skip(1).step_by(2));
    outside.flat_map(str::split_whitespace).chain(inside).collect()
}
