//! A module's lamps, which show what is at its terminals.

use egui::{Align2, Color32, FontId, Rect, Role, Sense, StrokeKind, Ui, WidgetInfo, pos2, vec2};
use ferrule_device_catalog::Faceplate;
use ferrule_image::Value;
use ferrule_project_format::{Object, Project};
use ferrule_translation::tr;

use super::housing::Housing;
use crate::field::Terminal;
use crate::health::channel_faults;
use crate::live::{LiveValues, Reading};
use crate::theme::{hardware, signal};

/// A column of channel lamps has room for this many.
const ROWS: usize = 8;
const PRINT: FontId = FontId::proportional(9.5);
/// The lamp that lights on a fault, and the one that goes out with it. Any other shows power.
const ERROR_LAMP: &str = "ERR";
const RUN_LAMP: &str = "RUN";

/// The row of lamps that tell a module's state.
pub fn state(
    ui: &Ui,
    row: Rect,
    housing: Housing,
    project: &Project,
    module: &Object,
    face: &Faceplate,
    live: Option<&LiveValues>,
) {
    let (is_well, has_fault) = match live {
        None => (false, false),
        Some(live) if module.device.points.is_empty() => {
            let mut around = project.ancestry(module.id).filter(|above| !above.device.points.is_empty());
            let is_unplugged = |above: &Object| live.read(&format!("sim.{}.offline", above.name)).truth() == Some(true);
            (live.is_running && (module.device.is_cpu || !around.any(is_unplugged)), live.has_exception)
        }
        Some(live) => {
            let error = live.read(&format!("{}.HwError", module.name)).truth();
            (error == Some(false), error == Some(true))
        }
    };
    let pitch = (row.width() / face.lamps.len() as f32).min(37.0);
    let font = if pitch < 33.0 { FontId::proportional(8.5) } else { PRINT };
    for (index, name) in face.lamps.iter().enumerate() {
        let left = row.center().x + pitch * (index as f32 - face.lamps.len() as f32 / 2.0);
        let (is_lit, color) = match name.as_str() {
            ERROR_LAMP => (has_fault, hardware::LED_FAULT),
            RUN_LAMP => (is_well, hardware::LED_ON),
            _ => (live.is_some(), hardware::LED_ON),
        };
        let color = light(is_lit, live.is_some_and(|live| live.is_stale), color);
        let color = if is_lit { color } else { hardware::WINDOW };
        ui.painter().circle(pos2(left + 4.5, row.center().y), 3.2, color, (0.6, hardware::EDGE));
        if pitch >= 26.0 {
            let at = pos2(left + 9.5, row.center().y);
            ui.painter().text(at, Align2::LEFT_CENTER, name, font.clone(), housing.small_print);
        }
    }
}

/// A numbered lamp for each channel, and an analog channel's signal beside it.
pub fn channels(ui: &Ui, window: Rect, module: &Object, live: Option<&LiveValues>) {
    let terminals: Vec<_> = Terminal::all_of(module).collect();
    let columns = terminals.len().div_ceil(ROWS).clamp(1, 4);
    let rows = terminals.len().div_ceil(columns).max(1);
    let size = window.size() / vec2(columns as f32, rows.max(ROWS) as f32);
    for (index, terminal) in terminals.iter().enumerate() {
        let cell = Rect::from_min_size(window.min + vec2((index / rows) as f32, (index % rows) as f32) * size, size);
        let lamp =
            cell.with_max_x(cell.left() + size.x.min(if window.width() < 62.0 { 15.0 } else { 18.0 })).shrink(0.7);
        let reading = live.map(|live| terminal.read(live)).unwrap_or_default();
        let faults = live.map(|live| channel_faults(live, module, terminal.number)).unwrap_or_default();
        let is_lit = reading.truth().unwrap_or(number(&reading).is_some() && terminal.is_mapped());
        let color = if faults.is_empty() { hardware::LED_ON } else { hardware::LED_FAULT };
        ui.painter().rect_filled(lamp, 2.0, light(is_lit, reading.is_stale, color));
        let is_forced = live.is_some_and(|live| terminal.is_forced(live));
        if is_forced {
            ui.painter().rect_stroke(lamp, 2.0, (2.0, signal::FORCED), StrokeKind::Middle);
        }
        let mark = if is_forced { "F".into() } else { terminal.number.to_string() };
        let ink = if is_lit { hardware::INK } else { hardware::SMALL_PRINT };
        ui.painter().text(lamp.center(), Align2::CENTER_CENTER, mark, PRINT, ink);
        let font = FontId::monospace(if cell.width() < 62.0 { 9.5 } else { 11.0 });
        let room = (cell.right() - lamp.right() - 2.0) / (0.61 * font.size);
        if let Some(text) = number(&reading).and_then(|signal| within(signal, room as usize)) {
            let ink = match (reading.is_stale, terminal.is_mapped()) {
                (true, _) => hardware::LED_OFF,
                (false, true) => hardware::PRINT,
                (false, false) => hardware::LED_STALE,
            };
            ui.painter().text(cell.right_center() - vec2(1.0, 0.0), Align2::RIGHT_CENTER, text, font, ink);
        }
        describe(ui, cell, terminal, live.map(|_| Reading { is_forced, ..reading }), &faults);
    }
}

fn number(reading: &Reading) -> Option<f64> {
    match reading.known()? {
        Value::Signed(number) => Some(*number as f64),
        Value::Unsigned(number) => Some(*number as f64),
        _ => reading.real().map(f64::from),
    }
}

/// A signal in at most `room` characters. A cut-off number would read as another, so one that cannot fit is left out.
fn within(signal: f64, room: usize) -> Option<String> {
    let forms = [format!("{signal:.2}"), format!("{signal:.1}"), format!("{signal:.0}"), format!("{signal:.1e}")];
    forms.into_iter().find(|text| room >= 4 && text.len() <= room)
}

fn light(is_lit: bool, is_stale: bool, color: Color32) -> Color32 {
    match (is_lit, is_stale) {
        (false, _) => hardware::LED_OFF,
        (true, true) => hardware::LED_STALE,
        (true, false) => color,
    }
}

fn describe(ui: &Ui, cell: Rect, terminal: &Terminal, reading: Option<Reading>, faults: &[&str]) {
    let state = || reading.as_ref().map_or(tr!("offline").into(), Reading::describe);
    let response = ui.interact(cell, ui.scope_id().with(terminal.number), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, tr!("LED {}: {}", terminal.name(), state())));
    response.on_hover_ui(|ui| {
        ui.label(tr!("{} at its terminal: {}", terminal.name(), state()));
        ui.weak(if terminal.is_mapped() { terminal.variable } else { tr!("Not mapped") });
        faults.iter().for_each(|fault| _ = ui.colored_label(ui.visuals().error_fg_color, *fault));
    });
}
