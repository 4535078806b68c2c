//! One row of the tree.

use egui::{Align2, Color32, FontId, Rect, Response, Sense, StrokeKind, TextStyle, Ui, WidgetInfo, pos2, vec2};
use ferrule_translation::tr;

use crate::theme::{self, ROW_HEIGHT, icon};
use crate::widgets;

const INDENT: f32 = 12.0;
const MARK_WIDTH: f32 = 17.0;

/// How one row looks.
#[derive(Default)]
pub struct Row<'a> {
    pub depth: usize,
    pub icon: &'static str,
    /// A crate's address or a module's slot, before the name.
    pub number: Option<String>,
    pub name: &'a str,
    pub detail: &'a str,
    pub is_selected: bool,
    pub is_bold: bool,
    pub is_greyed: bool,
    /// From the right edge inwards.
    pub marks: Vec<Mark>,
}

/// A sign at the end of a row.
pub struct Mark {
    pub icon: &'static str,
    pub color: Color32,
    pub meaning: String,
}

impl Row<'_> {
    /// Draws the arrow of a branch over its row, and returns whether it was clicked.
    pub fn arrow(&self, ui: &Ui, row: &Response, is_folded: bool) -> bool {
        let left = row.rect.left() + 2.0 + self.depth as f32 * INDENT;
        let rect = Rect::from_x_y_ranges(left..=left + 16.0, row.rect.y_range());
        let arrow = if is_folded { icon::COLLAPSED } else { icon::EXPANDED };
        let name = || if is_folded { tr!("Unfold {}", self.name) } else { tr!("Fold {}", self.name) };
        let font = TextStyle::Body.resolve(ui.style());
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, arrow, font, theme::palette(ui).weak);
        let toggle = ui.interact(rect, row.id.with("fold"), Sense::CLICK);
        toggle.widget_info(|| WidgetInfo::labeled(egui::Role::Button, true, name()));
        toggle.clicked()
    }

    pub fn show(&self, ui: &mut Ui, id: egui::Id) -> Response {
        let (palette, font) = (theme::palette(ui), TextStyle::Body.resolve(ui.style()));
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
        let response = ui.interact(rect, id, Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::selected(egui::Role::TreeItem, true, self.is_selected, self.name));
        if response.clicked() || response.secondary_clicked() || response.drag_started() {
            response.request_focus();
        }
        let painter = ui.painter();
        if self.is_selected {
            painter.rect_filled(rect, 0.0, palette.selection);
        } else if response.hovered() || response.context_menu_opened() {
            painter.rect_filled(rect, 0.0, palette.chrome);
        }
        if response.has_focus() {
            painter.rect_stroke(rect, 0.0, (1.0, palette.accent), StrokeKind::Inside);
        }
        let (middle, mut right) = (rect.center().y, rect.right() - 6.0);
        for mark in &self.marks {
            right -= MARK_WIDTH;
            let area = Rect::from_x_y_ranges(right..=right + MARK_WIDTH, rect.y_range());
            painter.text(area.center(), Align2::CENTER_CENTER, mark.icon, FontId::proportional(12.0), mark.color);
            widgets::name_area(ui, area, id.with(mark.icon), &format!("{}: {}", self.name, mark.meaning));
        }

        let grey = palette.weak.gamma_multiply(0.75);
        let (icon_color, color) = if self.is_greyed { (grey, grey) } else { (palette.accent, palette.text) };
        let mut left = rect.left() + 19.0 + self.depth as f32 * INDENT;
        painter.text(pos2(left, middle), Align2::LEFT_CENTER, self.icon, font.clone(), icon_color);
        left += 20.0;
        if let Some(number) = &self.number {
            left = widgets::number_tag(ui, pos2(left, middle), number, color).right() + 4.0;
        }
        let name = widgets::fitted(ui, self.name, font, color, right - left);
        let detail = painter.layout_no_wrap(self.detail.into(), TextStyle::Small.resolve(ui.style()), palette.weak);
        // Half a model's name would be another model's, so it is shown whole or not at all.
        let detail_left = left + 6.0 + name.size().x;
        if detail_left + detail.size().x < right {
            painter.galley(pos2(detail_left, middle - detail.size().y / 2.0 + 0.5), detail, palette.weak);
        }
        // The font has no bold face, so bold text is struck twice.
        for offset in [0.0, 1.0].into_iter().take(1 + usize::from(self.is_bold)) {
            painter.galley(pos2(left + offset, middle - name.size().y / 2.0), name.clone(), color);
        }
        response
    }
}
