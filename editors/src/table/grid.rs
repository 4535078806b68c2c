//! Lays out the header and the cells, and selects with the pointer.

use egui::{Rect, Response, ScrollArea, StrokeKind, Ui, UiBuilder};
use ferrule_translation::tr;

use super::geometry::Geometry;
use super::{Position, Selection, Table};
use crate::theme;

/// What the pointer selects while its button is down.
#[derive(Clone, Copy, PartialEq)]
pub enum Drag {
    Cells,
    Rows,
    Columns,
}

impl Table<'_> {
    pub(super) fn grid(&mut self, ui: &mut Ui) {
        let whole = ui.available_rect_before_wrap();
        let (widths, header_height) = self.measure(ui);
        let (header, body) = whole.split_top_bottom_at_y((whole.top() + header_height).min(whole.bottom()));
        let mut geometry = Geometry::new(body, &widths, self.first_column(), self.row_count(), self.state.scroll);
        self.follow_drag(ui, &geometry);

        let mut area = ScrollArea::both().id_salt(self.id).auto_shrink(false).min_scrolled_height(0.0).animated(false);
        if let Some(at) = self.state.to_reveal.take().filter(|at| at.column < self.columns.len()) {
            area = area.scroll_offset(geometry.scroll_to(at));
        }
        let mut inner = ui.new_child(UiBuilder::new().scope_id(self.id.with("grid")).max_rect(body));
        area.show_viewport(&mut inner, |ui, viewport| {
            ui.set_min_size(geometry.size());
            geometry.scroll = viewport.min.to_vec2();
            self.body(ui, &geometry);
        });
        self.state.scroll = geometry.scroll;
        self.header(ui, header, &geometry);
        ui.advance_cursor_after_rect(whole);
    }

    fn body(&mut self, ui: &mut Ui, geometry: &Geometry) {
        let palette = theme::palette(ui);
        let painter = ui.painter_at(geometry.body);
        self.state.rows_in_view = geometry.rows_in_view();
        let columns: Vec<usize> = geometry.columns_in_view().collect();
        for row in geometry.rows_in_view() {
            if row % 2 == 1 {
                let heights = geometry.cell(Position { row, column: 0 }).y_range();
                painter.rect_filled(Rect::from_x_y_ranges(geometry.body.x_range(), heights), 0.0, palette.stripe);
            }
            columns.iter().for_each(|&column| self.show_cell(ui, geometry, Position { row, column }));
        }
        let bottom = geometry.cell(Position { row: geometry.rows, column: 0 }).top();
        for column in columns.into_iter().filter(|column| column + 1 < self.columns.len()) {
            let right = geometry.cell(Position { row: 0, column }).right();
            painter.vline(right - 0.5, geometry.body.top()..=bottom, (1.0, palette.border.gamma_multiply(0.6)));
        }
        if geometry.rows == 0 && self.sheet.row_count() > 0 {
            let place = Rect::from_min_size(geometry.body.min, egui::vec2(geometry.body.width(), 48.0));
            ui.place(place, egui::Label::new(egui::RichText::new(tr!("No row holds all of these words.")).weak()));
        }
        if let Some(at) = self.cursor().filter(|at| at.row < geometry.rows) {
            let is_refused = self.state.refusals.contains_key(&(self.sheet_row(at.row), at.column));
            let has_keyboard = self.state.draft.is_some() || ui.memory(|memory| memory.has_focus(self.id));
            let color = match (is_refused, has_keyboard) {
                (true, _) => palette.error,
                (false, true) => palette.accent,
                (false, false) => palette.weak,
            };
            if std::mem::take(&mut self.state.wants_menu) {
                let place = geometry.cell(at).left_bottom();
                crate::keyboard::open_by_key(ui, self.menu_id(), place);
                ui.data_mut(|data| data.insert_temp(self.menu_id(), Some(place)));
            }
            self.show_draft(ui, geometry, at);
            let painter = painter.with_clip_rect(geometry.clip(at.column));
            painter.rect_stroke(geometry.cell(at), 2.0, (1.5, color), StrokeKind::Inside);
        }
    }

    /// Starts to select if the pointer has been pressed on a cell or a title, and opens the menu on a right click.
    pub(super) fn take_press(&mut self, ui: &Ui, response: &Response, at: Position, drag: Drag) {
        let (is_left, is_right, is_shifted) = ui
            .input(|input| (input.pointer.primary_pressed(), input.pointer.secondary_pressed(), input.modifiers.shift));
        if response.secondary_clicked() {
            egui::Popup::open_id(ui.ctx(), self.menu_id());
            ui.data_mut(|data| data.insert_temp(self.menu_id(), response.interact_pointer_pos()));
        }
        if !(is_left || is_right) || !response.hovered() || !self.may_leave_draft(ui) {
            return;
        }
        let selection = match self.state.selection {
            Some(old) if is_right && drag != Drag::Columns && old.contains(at) => return self.focus(ui),
            Some(old) if is_shifted => Selection { anchor: old.cursor, end: at, ..old },
            _ => Selection::at(at),
        };
        if let Some(selection) = self.widened(selection, drag) {
            self.select(ui, selection);
            self.state.drag = is_left.then_some(drag);
        }
    }

    /// The selection as whole rows or columns.
    pub(super) fn widened(&self, selection: Selection, to: Drag) -> Option<Selection> {
        let last = self.last()?;
        Some(match to {
            Drag::Cells => selection,
            Drag::Rows => selection.across(self.first_column(), last.column),
            Drag::Columns if selection.cursor.column < self.first_column() => {
                selection.across(0, last.column).down_to(last.row)
            }
            Drag::Columns => selection.down_to(last.row),
        })
    }

    fn follow_drag(&mut self, ui: &Ui, geometry: &Geometry) {
        let (is_down, is_dragging, pointer) = ui.input(|input| {
            (input.pointer.primary_down(), input.pointer.is_decidedly_dragging(), input.pointer.latest_pos())
        });
        self.state.drag = self.state.drag.filter(|_| is_down);
        let (Some(drag), Some(old), Some(pointer), true) =
            (self.state.drag, self.state.selection, pointer, is_dragging)
        else {
            return;
        };
        let end = geometry.nearest(pointer);
        self.state.selection = self.widened(Selection { end, ..old }, drag);
        // Past the edge it scrolls on, the faster the further the pointer is.
        self.state.to_reveal = Some(match drag {
            Drag::Cells => end,
            Drag::Rows => Position { column: 0, ..end },
            Drag::Columns => Position { row: geometry.rows_in_view().start, ..end },
        });
        if !geometry.body.contains(pointer) {
            ui.request_repaint();
        }
    }
}
