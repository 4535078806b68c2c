//! What a crate is besides its modules: a rail, a rack, or a device that is all one piece.

use egui::{Align2, FontId, Rect, StrokeKind, Ui, Vec2, pos2, vec2};
use ferrule_device_catalog::FrameStyle;
use ferrule_project_format::Object;

use super::housing::Housing;
use crate::theme::{self, hardware};

/// The space that a body takes at each side of its modules, and above and below them.
pub fn margin(housing: Housing) -> Vec2 {
    if housing.style == FrameStyle::Rack { vec2(22.0, 15.0) } else { vec2(12.0, 6.0) }
}

/// The size of a crate that has no modules by its nature.
pub fn size_of_unit(housing: Housing) -> Option<Vec2> {
    match housing.style {
        FrameStyle::Panel => Some(vec2(340.0, 236.0)),
        FrameStyle::Box => Some(vec2(200.0, 236.0)),
        FrameStyle::Rail | FrameStyle::Blocks | FrameStyle::Rack => None,
    }
}

/// Paints the body around `row`, where the modules stand. A rail reaches to `right`. `scale` is 1 at full size.
pub fn paint(ui: &Ui, housing: Housing, rack: &Object, row: Rect, right: f32, scale: f32) {
    let outer = row.expand2(margin(housing) * scale);
    match housing.style {
        FrameStyle::Rail => rail(ui, outer.with_max_x(right), 64.0, scale),
        FrameStyle::Blocks => rail(ui, outer.with_max_x(right), 36.0, scale),
        FrameStyle::Rack => nineteen_inch_rack(ui, outer, row, scale),
        FrameStyle::Panel => panel(ui, housing, rack, row, scale),
        FrameStyle::Box => switch_box(ui, housing, rack, row, scale),
    }
}

fn rail(ui: &Ui, area: Rect, height: f32, scale: f32) {
    let (palette, painter) = (theme::palette(ui), ui.painter());
    let bar = Rect::from_center_size(area.center(), vec2(area.width(), height * scale));
    painter.rect_filled(bar, 2.0 * scale, palette.rail);
    painter.rect_filled(bar.shrink2(vec2(0.0, bar.height() / 7.0)), 0.0, hardware::EDGE.gamma_multiply(0.12));
    for hole in 0..(bar.width() / (44.0 * scale)) as usize {
        let center = pos2(bar.left() + (24.0 + 44.0 * hole as f32) * scale, bar.center().y);
        painter.rect_filled(Rect::from_center_size(center, vec2(22.0, 9.0) * scale), 4.5 * scale, palette.surface);
    }
}

fn nineteen_inch_rack(ui: &Ui, outer: Rect, row: Rect, scale: f32) {
    let painter = ui.painter();
    painter.rect(outer, 3.0 * scale, hardware::METAL, (1.0, hardware::EDGE), StrokeKind::Inside);
    painter.rect_filled(row, 0.0, hardware::WINDOW);
    for x in [(outer.left() + row.left()) / 2.0, (outer.right() + row.right()) / 2.0] {
        for y in [row.top() + 22.0 * scale, row.bottom() - 22.0 * scale] {
            let hole = Rect::from_center_size(pos2(x, y), vec2(11.0, 7.0) * scale);
            painter.rect_filled(hole, 3.5 * scale, hardware::WINDOW);
        }
        let handle = Rect::from_center_size(pos2(x, row.center().y), vec2(6.0 * scale, row.height() / 2.2));
        painter.rect_filled(handle, 3.0 * scale, hardware::FACE);
    }
}

fn panel(ui: &Ui, housing: Housing, rack: &Object, row: Rect, scale: f32) {
    let painter = ui.painter();
    painter.rect(row, 10.0 * scale, housing.face, (1.0, hardware::EDGE), StrokeKind::Inside);
    let screen = row.shrink(18.0 * scale).with_max_y(row.bottom() - 46.0 * scale);
    painter.rect(screen, 3.0 * scale, hardware::SCREEN, (1.0, hardware::EDGE), StrokeKind::Outside);
    for key in 0..6 {
        let center = pos2(screen.left() + screen.width() * (key as f32 + 0.5) / 6.0, row.bottom() - 23.0 * scale);
        painter.rect_filled(Rect::from_center_size(center, vec2(36.0, 18.0) * scale), 3.0 * scale, hardware::METAL);
    }
    if scale >= 1.0 {
        painter.text(screen.center(), Align2::CENTER_CENTER, &rack.device.model, LARGE, hardware::PRINT);
    }
}

const LARGE: FontId = FontId::proportional(17.0);

fn switch_box(ui: &Ui, housing: Housing, rack: &Object, row: Rect, scale: f32) {
    let painter = ui.painter();
    painter.rect(row, 5.0 * scale, housing.face, (1.0, hardware::EDGE), StrokeKind::Inside);
    for port in 0..6 {
        let offset = vec2(if port % 2 == 0 { -32.0 } else { 32.0 }, (port / 2) as f32 * 52.0 - 30.0) * scale;
        let socket = Rect::from_center_size(row.center() + offset, vec2(40.0, 34.0) * scale);
        painter.rect(socket, 2.0 * scale, hardware::WINDOW, (1.0, hardware::METAL), StrokeKind::Inside);
    }
    if scale >= 1.0 {
        painter.text(row.center_top() + vec2(0.0, 18.0), Align2::CENTER_TOP, &rack.device.model, LARGE, housing.print);
    }
}
