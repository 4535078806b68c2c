//! A module's lamps, which show what is at its terminals.

use egui::{Align2, Color32, FontId, Rect, Role, Sense, StrokeKind, Ui, WidgetInfo, pos2, vec2};
use ferrule_device_catalog::{Faceplate, PointRole};
use ferrule_image::Value;
use ferrule_project_format::Object;

use crate::field::Terminal;
use crate::live::{LiveValues, Reading};
use crate::theme::{hardware, signal};

const PRINT: FontId = FontId::proportional(9.5);
/// The lamp that lights on a fault, and the one that goes out with it. Any other shows power.
const ERROR_LAMP: &str = "ERR";
const RUN_LAMP: &str = "RUN";

/// The row of lamps that tell a module's state.
pub fn state(ui: &Ui, row: Rect, module: &Object, face: &Faceplate, live: Option<&LiveValues>) {
    let (is_well, has_fault) = match live {
        None => (false, false),
        Some(live) if module.device.points.is_empty() => (live.is_running, live.has_exception),
        Some(live) => {
            let error = live.read(&format!("{}.HwError", module.name)).truth();
            (error == Some(false), error == Some(true))
        }
    };
    for (index, name) in face.lamps.iter().enumerate() {
        let left = row.center().x + 37.0 * (index as f32 - face.lamps.len() as f32 / 2.0);
        let (is_lit, color) = match name.as_str() {
            ERROR_LAMP => (has_fault, hardware::LED_FAULT),
            RUN_LAMP => (is_well, hardware::LED_ON),
            _ => (live.is_some(), hardware::LED_ON),
        };
        let color = light(is_lit, live.is_some_and(|live| live.is_stale), color);
        ui.painter().circle_filled(pos2(left + 6.0, row.center().y), 3.5, color);
        ui.painter().text(pos2(left + 12.0, row.center().y), Align2::LEFT_CENTER, name, PRINT, hardware::SMALL_PRINT);
    }
}

/// A numbered lamp for each channel, and an analog channel's signal beside it.
pub fn channels(ui: &Ui, window: Rect, module: &Object, live: Option<&LiveValues>) {
    let terminals: Vec<_> = Terminal::all_of(module).collect();
    let rows = terminals.len().clamp(1, 8);
    let size = window.size() / vec2(terminals.len().div_ceil(rows) as f32, rows as f32);
    for (index, terminal) in terminals.iter().enumerate() {
        let cell = Rect::from_min_size(window.min + vec2((index / rows) as f32, (index % rows) as f32) * size, size);
        let lamp = cell.with_max_x(cell.left() + size.x.min(18.0)).shrink(1.0);
        let reading = live.map(|live| terminal.read(live)).unwrap_or_default();
        let faults = live.map(|live| faults(live, module, terminal)).unwrap_or_default();
        let is_lit = reading.truth().unwrap_or(reading.real().is_some() && terminal.is_mapped());
        let color = if faults.is_empty() { hardware::LED_ON } else { hardware::LED_FAULT };
        ui.painter().rect_filled(lamp, 2.0, light(is_lit, reading.is_stale, color));
        let is_forced = live.is_some_and(|live| terminal.is_forced(live));
        if is_forced {
            ui.painter().rect_stroke(lamp, 2.0, (2.0, signal::FORCED), StrokeKind::Middle);
        }
        let mark = if is_forced { "F".into() } else { terminal.number.to_string() };
        let ink = if is_lit { hardware::INK } else { hardware::SMALL_PRINT };
        ui.painter().text(lamp.center(), Align2::CENTER_CENTER, mark, PRINT, ink);
        if let Some(signal) = reading.real() {
            let text = if signal.abs() < 1000.0 { format!("{signal:.2}") } else { format!("{signal:.0e}") };
            let ink = match (reading.is_stale, terminal.is_mapped()) {
                (true, _) => hardware::LED_OFF,
                (false, true) => hardware::PRINT,
                (false, false) => hardware::LED_STALE,
            };
            ui.painter().text(
                cell.right_center() - vec2(3.0, 0.0),
                Align2::RIGHT_CENTER,
                text,
                FontId::monospace(11.0),
                ink,
            );
        }
        describe(ui, cell, terminal, live.map(|_| Reading { is_forced, ..reading }), &faults);
    }
}

fn light(is_lit: bool, is_stale: bool, color: Color32) -> Color32 {
    match (is_lit, is_stale) {
        (false, _) => hardware::LED_OFF,
        (true, true) => hardware::LED_STALE,
        (true, false) => color,
    }
}

/// The status bits that are set on a channel, in words.
fn faults<'a>(live: &LiveValues, module: &'a Object, terminal: &Terminal) -> Vec<&'a str> {
    let mut points = module.device.points.iter();
    let point = points.find(|point| point.channel == Some(terminal.number) && point.role == PointRole::Status);
    let status = point.map(|point| live.read(&format!("{}.{}", module.name, point.name))).unwrap_or_default();
    let (Some(Value::Unsigned(bits)), Some(group)) = (status.known(), module.device.channel(terminal.number)) else {
        return Vec::new();
    };
    (0..64)
        .zip(group.members.iter().flat_map(|member| &member.bits))
        .filter(|(bit, _)| bits >> bit & 1 == 1)
        .map(|(_, label)| &*label.en)
        .collect()
}

fn describe(ui: &Ui, cell: Rect, terminal: &Terminal, reading: Option<Reading>, faults: &[&str]) {
    let state = || reading.as_ref().map_or("offline".into(), Reading::describe);
    let response = ui.interact(cell, ui.scope_id().with(terminal.number), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, format!("LED {}: {}", terminal.name(), state())));
    response.on_hover_ui(|ui| {
        ui.label(format!("{} at its terminal: {}", terminal.name(), state()));
        ui.weak(if terminal.is_mapped() { terminal.variable } else { "Not mapped" });
        faults.iter().for_each(|fault| _ = ui.colored_label(ui.visuals().error_fg_color, *fault));
    });
}
