//! A crate's address, as the switches to set on the hardware. A click on them sets it.

use std::f32::consts::TAU;

use egui::{Align2, CursorIcon, FontId, Id, Rect, Response, RichText, Role, Sense, Ui, Vec2, WidgetInfo, pos2, vec2};
use ferrule_device_catalog::AddressSwitch;
use ferrule_project_format::{Edit, Object, Project, Setting};
use ferrule_translation::tr;

use crate::theme::{self, hardware};
use crate::{View, widgets};

pub const WIDTH: f32 = 118.0;
const KEY: &str = "address";
const KEY_HEIGHT: f32 = 17.0;
const DIAL_SIZE: f32 = 92.0;
const PRINT: FontId = FontId::proportional(10.5);

/// A crate's address on its bus.
pub fn address_of(project: &Project, rack: &Object) -> u8 {
    let value = Setting::parameter(&rack.device, KEY).and_then(|setting| project.value(rack.id, setting).as_integer());
    value.and_then(|value| u8::try_from(value).ok()).unwrap_or(0)
}

pub fn show(ui: &mut Ui, view: &mut View, rack: &Object) {
    let (Some(frame), Some(setting)) = (&rack.device.frame, Setting::parameter(&rack.device, KEY)) else { return };
    let address = address_of(view.project, rack);
    ui.spacing_mut().item_spacing.y = 3.0;
    if frame.switch == AddressSwitch::Fixed {
        ui.label(tr!("Address fixed at 0"));
        ui.label(RichText::new(tr!("This crate has no address switch.")).small().weak());
        return;
    }
    let entry = ui.horizontal(|ui| {
        ui.label(tr!("Address"));
        let (id, name) = (Id::unique((rack.id, KEY)), tr!("Address of {}", rack.name));
        widgets::entry(ui, id, &name, &address.to_string(), 44.0, |typed| view.set(rack.id, setting, typed))
    });
    let wanted = match frame.switch {
        AddressSwitch::RotaryHighOnTop => dials(ui, address, [4, 0]),
        AddressSwitch::RotaryLowOnTop => dials(ui, address, [0, 4]),
        switch => keys(ui, address, switch == AddressSwitch::InvertedDip),
    };
    if let Some(wanted) = wanted {
        view.edit(Edit::Set { object: rack.id, setting, text: wanted.to_string() });
    }
    let note = match entry.inner.or_else(|| view.fault(rack.id, setting)) {
        Some(refusal) => RichText::new(refusal).color(theme::palette(ui).error),
        None => {
            let (place, setting) = (frame.switch_place.text(), frame.switch.setting(address));
            RichText::new(tr!("The switch is {place}.\nSet {setting}.")).weak()
        }
    };
    ui.label(note.small());
}

/// Eight keys, with ON to the right. Returns the address that a click asks for.
fn keys(ui: &mut Ui, address: u8, is_inverted: bool) -> Option<u8> {
    let (_, area) = ui.allocate_space(vec2(WIDTH, 8.0 * KEY_HEIGHT + 22.0));
    let (painter, palette) = (ui.painter(), theme::palette(ui));
    let block = area.with_max_x(area.left() + 64.0);
    painter.rect_filled(block, 4.0, hardware::DIP_BODY);
    painter.text(block.left_top() + vec2(7.0, 3.0), Align2::LEFT_TOP, "OFF", PRINT, hardware::PRINT);
    painter.text(block.right_top() + vec2(-7.0, 3.0), Align2::RIGHT_TOP, "ON", PRINT, hardware::PRINT);
    let mut wanted = None;
    for bit in 0..8 {
        let (weight, top) = (1u8 << bit, area.top() + 18.0 + KEY_HEIGHT * bit as f32);
        let counts = address & weight != 0;
        let is_on = counts != is_inverted;
        let row = Rect::from_x_y_ranges(area.x_range(), top..=top + KEY_HEIGHT);
        let groove = Rect::from_x_y_ranges(block.x_range(), row.y_range()).shrink2(vec2(8.0, 2.5));
        painter.rect_filled(groove, 2.0, hardware::WINDOW);
        let (off, on) = groove.shrink(1.0).split_left_right_at_fraction(0.5);
        painter.rect_filled(if is_on { on } else { off }, 2.0, hardware::LABEL);
        let (text, color) =
            if counts { (format!("+{weight}"), palette.text) } else { (format!(" {weight}"), palette.weak) };
        painter.text(pos2(block.right() + 5.0, row.center().y), Align2::LEFT_CENTER, text, theme::VALUE_FONT, color);
        let name = tr!("Key {weight}: {}", if is_on { "ON" } else { "OFF" });
        if control(ui, row, ui.scope_id().with(weight), &name).clicked() {
            wanted = Some(address ^ weight);
        }
    }
    wanted
}

/// Two hexadecimal dials, of which `shifts` gives the upper's and the lower's place in the address.
fn dials(ui: &mut Ui, address: u8, shifts: [u8; 2]) -> Option<u8> {
    let mut wanted = None;
    for (shift, is_upper) in shifts.into_iter().zip([true, false]) {
        let (_, area) = ui.allocate_space(vec2(WIDTH, DIAL_SIZE));
        let (painter, plate) = (ui.painter(), area.with_max_x(area.left() + DIAL_SIZE));
        let (center, digit) = (plate.center(), address >> shift & 15);
        let towards = |digit: u8| Vec2::angled(TAU * (f32::from(digit) / 16.0 - 0.25));
        painter.rect_filled(plate, 6.0, hardware::FACE);
        painter.circle_filled(center, 25.0, hardware::DIAL);
        painter.line_segment([center - towards(digit) * 14.0, center + towards(digit) * 16.0], (4.0, hardware::INK));
        let (tip, across) = (center + towards(digit) * 24.0, towards(digit).rot90() * 6.0);
        let base = center + towards(digit) * 13.0;
        painter.add(egui::Shape::convex_polygon(
            vec![tip, base - across, base + across],
            hardware::INK,
            (0.0, hardware::INK),
        ));
        let weight = if shift == 0 { "L\n×1" } else { "H\n×16" };
        painter.text(
            plate.right_center() + vec2(4.0, 0.0),
            Align2::LEFT_CENTER,
            weight,
            PRINT,
            theme::palette(ui).weak,
        );
        for other in 0..16 {
            let at = center + towards(other) * 36.0;
            let ink = if other == digit { hardware::INK } else { hardware::SMALL_PRINT };
            if other == digit {
                painter.circle_filled(at, 7.5, hardware::LABEL);
            }
            painter.text(at, Align2::CENTER_CENTER, format!("{other:X}"), PRINT, ink);
            let (rect, id) = (Rect::from_center_size(at, Vec2::splat(12.0)), ui.scope_id().with((shift, other)));
            let name = if is_upper { tr!("Upper dial to {other:X}") } else { tr!("Lower dial to {other:X}") };
            if control(ui, rect, id, &name).clicked() {
                wanted = Some(address & !(15 << shift) | other << shift);
            }
        }
    }
    wanted
}

fn control(ui: &Ui, rect: Rect, id: Id, name: &str) -> Response {
    let response = ui.interact(rect, id, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    if response.hovered() || response.has_focus() {
        ui.painter().rect_stroke(rect, 3.0, (1.0, theme::palette(ui).accent), egui::StrokeKind::Middle);
    }
    response.on_hover_cursor(CursorIcon::PointingHand)
}
