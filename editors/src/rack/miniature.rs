//! A crate at a small size, for the drawing of its bus.

use egui::{Rect, StrokeKind, Ui, vec2};
use ferrule_project_format::{Object, Project};

use super::body;
use super::housing::{Housing, color, width_of};
use crate::health::Health;
use crate::live::LiveValues;
use crate::theme::hardware;

/// Paints a crate into `area`, at its left. The modules of a long one are narrowed until they fit.
pub fn paint(ui: &Ui, area: Rect, project: &Project, rack: &Object, live: Option<&LiveValues>) {
    let (housing, painter) = (Housing::of(rack), ui.painter());
    let bays = housing.bays(project, rack.id);
    let size = body::size_of_unit(housing).unwrap_or(vec2(width_of(&bays).max(1.0), housing.slot.y));
    let scale = area.height() / 252.0;
    let room = area.shrink2(body::margin(housing) * scale);
    let across = scale.min(room.width() / size.x);
    let row = egui::Align2::LEFT_CENTER.anchor_size(room.left_center(), size * vec2(across, scale));
    body::paint(ui, housing, rack, row, area.right(), scale);
    for bay in &bays {
        let rect = bay.rect(row, across);
        let Some(module) = bay.module else {
            painter.vline(rect.right(), rect.y_range(), (1.0, hardware::FACE));
            continue;
        };
        let health = Health::of(project, live, module);
        let fill = if health == Some(Health::Failed) { hardware::LED_FAULT } else { housing.face };
        let opacity = if health == Some(Health::Disabled) { 0.35 } else { 1.0 };
        let outline = (0.7, hardware::EDGE.gamma_multiply(opacity));
        painter.rect(rect, 1.5, fill.gamma_multiply(opacity), outline, StrokeKind::Inside);
        let inner = rect.shrink2(vec2((rect.width() / 6.0).min(2.5), 0.0));
        let part = |top: f32, bottom: f32| inner.with_min_y(rect.top() + top).with_max_y(rect.top() + bottom);
        if let Some(face) = &module.device.faceplate {
            painter.rect_filled(part(2.0, 6.0), 1.0, color(face.colour).gamma_multiply(opacity));
        }
        if !module.device.channels.is_empty() {
            painter.rect_filled(part(15.0, rect.height() - 11.0), 1.0, hardware::WINDOW.gamma_multiply(opacity));
            painter.rect_filled(part(rect.height() - 9.0, rect.height() - 4.0), 1.0, hardware::TERMINAL);
        }
        if health == Some(Health::Healthy) {
            painter.circle_filled(part(8.0, 13.0).center(), (rect.width() / 3.0).min(2.0), hardware::LED_ON);
        }
    }
}
