//! The front of one module.

use egui::{Align2, CornerRadius, FontId, Rect, StrokeKind, Ui, pos2, vec2};
use ferrule_device_catalog::FrameStyle;
use ferrule_project_format::{Object, Project};
use ferrule_translation::tr;

use super::housing::{Housing, color};
use super::lamps;
use crate::live::LiveValues;
use crate::theme::{hardware, icon, signal};
use crate::widgets;

pub fn paint(ui: &Ui, rect: Rect, housing: Housing, project: &Project, module: &Object, live: Option<&LiveValues>) {
    let painter = ui.painter();
    let radius: u8 = match housing.style {
        FrameStyle::Blocks => 8,
        FrameStyle::Rack => 0,
        _ => 4,
    };
    painter.rect(rect, radius, housing.face, (1.0, hardware::EDGE), StrokeKind::Inside);
    let band = |top: f32, height: f32| Rect::from_min_size(rect.min + vec2(3.0, top), vec2(rect.width() - 6.0, height));
    let print = |top: f32, text: &str, size: f32, color| {
        let text = widgets::fitted(ui, text, FontId::proportional(size), color, rect.width() - 2.0);
        painter.galley(pos2(rect.center().x - text.size().x / 2.0, rect.top() + top), text, color);
    };
    let is_narrow = rect.width() < 50.0;
    if let Some(face) = &module.device.faceplate {
        let top = CornerRadius { nw: radius, ne: radius, sw: 0, se: 0 };
        painter.rect_filled(rect.shrink(1.0).with_max_y(rect.top() + 8.0), top, color(face.colour));
        // The place of a CPU is one model for all of them, and the controller says which it is.
        let controller = &project[project.controller_of(module.id)].device.model;
        let number = controller.split_once(&face.code).filter(|_| module.device.is_cpu).map(|(_, rest)| rest.trim());
        print(10.0, &face.code, if is_narrow { 14.0 } else { 17.0 }, housing.print);
        print(30.0, number.unwrap_or(&face.number), if is_narrow { 10.0 } else { 11.0 }, housing.small_print);
        lamps::state(ui, band(46.0, 12.0), housing, project, module, face, live);
    }

    let connector = band(rect.height() - 44.0, 18.0);
    let window = band(62.0, 0.0).with_max_y(connector.top() - 4.0);
    if module.device.channels.is_empty() {
        for slit in 1..(window.height() / 10.0) as usize {
            painter.rect_filled(band(62.0 + 10.0 * slit as f32, 3.0).shrink2(vec2(8.0, 0.0)), 1.5, hardware::WINDOW);
        }
        let socket = Rect::from_center_size(connector.center(), vec2(22.0, 18.0));
        painter.rect(socket, 2.0, hardware::WINDOW, (1.0, hardware::LED_STALE), StrokeKind::Inside);
    } else {
        painter.rect_filled(window, 3.0, hardware::WINDOW);
        lamps::channels(ui, window.shrink(2.0), module, live);
        terminals(ui, connector, housing.style);
    }
    if !is_narrow {
        let label = band(rect.height() - 22.0, 17.0);
        painter.rect(label, 2.0, hardware::LABEL, (0.5, hardware::SMALL_INK), StrokeKind::Inside);
        let font = FontId::monospace(if rect.width() < 70.0 { 10.5 } else { 11.5 });
        let name = widgets::fitted(ui, &module.name, font, hardware::INK, label.width() - 2.0);
        painter.galley(label.center() - name.size() / 2.0, name, hardware::INK);
    }
    if let Some(assembly) = project.assembly_of(module.id) {
        let badge = Rect::from_min_size(rect.right_top() + vec2(-20.0, 11.0), vec2(17.0, 17.0));
        painter.rect_filled(badge, 4.0, signal::PRIMARY);
        painter.text(badge.center(), Align2::CENTER_CENTER, icon::ASSEMBLY, FontId::proportional(11.0), signal::TEXT);
        let meaning = tr!("{} is in the redundant assembly {}", module.name, project[assembly].name);
        widgets::name_area(ui, badge, ui.scope_id().with("assembly"), &meaning);
    }
}

/// A rack's modules have a plug, and the others screw terminals.
fn terminals(ui: &Ui, rect: Rect, style: FrameStyle) {
    let (fill, radius, pin) = if style == FrameStyle::Rack {
        (hardware::FACE, 7.0, hardware::DIAL)
    } else {
        (hardware::TERMINAL, 2.0, hardware::WINDOW)
    };
    ui.painter().rect_filled(rect, radius, fill);
    let (pins, columns) = (rect.shrink2(vec2(radius / 2.0, 0.0)), (rect.width() / 12.0) as usize);
    for index in 0..2 * columns {
        let offset = vec2((index / 2) as f32 + 0.5, (index % 2) as f32 + 0.5) * pins.size() / vec2(columns as f32, 2.0);
        ui.painter().circle_filled(pins.min + offset, if style == FrameStyle::Rack { 1.5 } else { 2.6 }, pin);
    }
}
