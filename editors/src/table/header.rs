//! The columns' titles, which stay in view, select their columns and resize them.

use egui::text::LayoutJob;
use egui::{CursorIcon, Rect, Role, Sense, TextStyle, Ui, WidgetInfo, vec2};
use ferrule_translation::tr;

use super::cell::INSET;
use super::geometry::Geometry;
use super::grid::Drag;
use super::{Column, Position, Table};
use crate::theme::{self, ROW_HEIGHT};

const NARROWEST: f32 = 30.0;
/// What a second line adds to the header's height.
const LINE: f32 = 15.0;

impl Table<'_> {
    /// Each column's width, and the header's height. A long title takes two lines.
    pub(super) fn measure(&self, ui: &Ui) -> (Vec<f32>, f32) {
        let font = TextStyle::Body.resolve(ui.style());
        let room = |text: &str| {
            ui.painter().layout_no_wrap(text.into(), font.clone(), theme::palette(ui).text).size().x + 2.0 * INSET + 2.0
        };
        // Each column's usual width and its least.
        let spans = self.columns.iter().enumerate().map(|(index, column)| {
            let title = column.heading();
            let breaks = title.match_indices(' ').map(|(at, _)| room(&title[..at]).max(room(&title[at + 1..])));
            let needed = breaks.fold(room(&title), f32::min).ceil();
            let span = (column.width.max(needed), column.least.unwrap_or(column.width).min(column.width).max(needed));
            self.state.widths.get(&index).map_or(span, |chosen| (*chosen, *chosen))
        });
        let spans: Vec<_> = spans.collect();
        let (usual, least) = spans.iter().fold((0.0, 0.0), |sums, span| (sums.0 + span.0, sums.1 + span.1));
        let squeeze =
            if usual > least { ((usual - ui.available_width()) / (usual - least)).clamp(0.0, 1.0) } else { 0.0 };
        let widths: Vec<_> = spans.iter().map(|(usual, least)| (usual - squeeze * (usual - least)).floor()).collect();
        let is_broken =
            |(column, width): (&Column, &f32)| column.title.contains(' ') && room(&column.heading()) > *width;
        let has_two_lines = self.columns.iter().zip(&widths).any(is_broken);
        (widths, ROW_HEIGHT + 2.0 + if has_two_lines { LINE } else { 0.0 })
    }

    pub(super) fn header(&mut self, ui: &mut Ui, strip: Rect, geometry: &Geometry) {
        let palette = theme::palette(ui);
        ui.painter().rect_filled(strip, 0.0, palette.chrome);
        let place = |column| {
            let rect = Rect::from_x_y_ranges(geometry.cell(Position { row: 0, column }).x_range(), strip.y_range());
            (rect, rect.intersect(strip.with_min_x(geometry.clip(column).left())))
        };
        for column in geometry.columns_in_view() {
            let ((rect, seen), title) = (place(column), &self.columns[column].title);
            let painter = ui.painter_at(seen);
            if self.state.selection.is_some_and(|selection| selection.columns().contains(&column)) {
                painter.rect_filled(rect, 0.0, palette.control);
            }
            let font = TextStyle::Body.resolve(ui.style());
            let mut job =
                LayoutJob::simple(self.columns[column].heading(), font, palette.text, rect.width() - 2.0 * INSET + 2.0);
            job.wrap.max_rows = if strip.height() > ROW_HEIGHT + LINE { 2 } else { 1 };
            let galley = painter.layout_job(job);
            painter.galley(rect.left_center() + vec2(INSET, -galley.size().y / 2.0), galley, palette.text);
            painter.vline(rect.right() - 0.5, rect.y_range(), (1.0, palette.border));

            let response = ui.interact(seen, self.id.with(("title", column)), Sense::CLICK | Sense::DRAG);
            response.widget_info(|| WidgetInfo::labeled(Role::ColumnHeader, true, tr!("Column {title}")));
            if !self.columns[column].help.is_empty() {
                response.clone().on_hover_text(&self.columns[column].help);
            }
            self.take_press(ui, &response, Position { row: geometry.rows_in_view().start, column }, Drag::Columns);
        }
        // After the titles, so that an edge lies over both of its neighbours.
        for column in geometry.columns_in_view() {
            let rect = place(column).0;
            let edge = rect.with_min_x(rect.right() - 4.0).with_max_x(rect.right() + 3.0).intersect(strip);
            let response = ui.interact(edge, self.id.with(("edge", column)), Sense::CLICK | Sense::DRAG);
            let name = || tr!("Edge of {}", self.columns[column].title);
            response.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, name()));
            if response.double_clicked() {
                self.state.widths.remove(&column);
            } else if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
                self.state.widths.insert(column, (pointer.x - rect.left()).max(NARROWEST));
            }
            response.on_hover_and_drag_cursor(CursorIcon::ResizeColumn);
        }
    }
}
