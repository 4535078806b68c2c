//! The sliders, fields and labels that rows are made of.

use egui::{Align, Id, Label, Layout, Slider, SliderClamping, Ui, WidgetText};
use ferrule_device_catalog::PointType;
use ferrule_image::Value;
use ferrule_translation::tr;

use super::scale::Scale;
use crate::live::{Chip, Reading};
use crate::theme::{self, icon};
use crate::widgets;

const ENTRY_WIDTH: f32 = 58.0;
const UNIT_WIDTH: f32 = 22.0;

/// Whether the controller would take a new value for it.
pub fn can_be_set(reading: &Reading) -> bool {
    reading.known().is_some() && !reading.is_stale && !reading.is_forced
}

/// The value, if the user may change it. Otherwise it is only shown.
pub fn settable<'a>(ui: &mut Ui, reading: &'a Reading, path: &str) -> Option<&'a Value> {
    if !can_be_set(reading) {
        Chip::new(ui, None, reading).show(ui, path);
    }
    reading.known().filter(|_| can_be_set(reading))
}

/// A slider and a field for the same number, each with its name. Gives the number that the user has set.
pub fn slider(ui: &mut Ui, names: [&str; 2], value: Option<f64>, scale: &Scale, is_bounded: bool) -> Option<f64> {
    unit(ui, &scale.unit);
    let (low, high) = (*scale.reach.start(), *scale.reach.end());
    let shown = value.map(|value| format!("{value:.*}", scale.decimals)).unwrap_or_default();
    let typed = entry(ui, names[1], &shown, |typed| match number(typed)? {
        number if is_bounded && !scale.reach.contains(&number) => Err(tr!("Type a number from {low} to {high}")),
        number => Ok(number),
    });
    let mut value = value.unwrap_or(low);
    ui.spacing_mut().slider_width = (ui.available_width() - 4.0).max(20.0);
    let slider = Slider::new(&mut value, low..=high).show_value(false).clamping(SliderClamping::Never);
    let response = ui.add(slider.max_decimals(scale.decimals)).accessible_name(names[0]);
    let is_moved = response.interact_pointer_pos().is_some() || response.has_focus();
    typed.or((response.changed() && is_moved).then_some(value))
}

/// A field that gives what was entered, and tells when hovered why it was refused.
pub fn entry<T>(ui: &mut Ui, name: &str, shown: &str, read: impl FnOnce(&str) -> Result<T, String>) -> Option<T> {
    let mut entered = None;
    let enter = |typed: &str| read(typed).map(|value| entered = Some(value));
    if let Some(refusal) = widgets::entry(ui, Id::unique(name), name, shown, ENTRY_WIDTH, enter) {
        ui.colored_label(theme::palette(ui).error, icon::ERROR).accessible_name(&refusal).on_hover_text(refusal);
    }
    entered
}

fn number(typed: &str) -> Result<f64, String> {
    let number = typed.trim().replace(',', ".").parse().ok().filter(|number: &f64| (*number as f32).is_finite());
    number.ok_or_else(|| tr!("Type a number, such as 12.5").to_owned())
}

/// What was typed, as a literal. The controller checks a whole number, which may be such as `2#101`.
pub fn literal(typed: &str, data_type: PointType) -> Result<String, String> {
    if data_type == PointType::Real {
        number(typed).map(|it| format!("{:?}", it as f32))
    } else {
        Ok(typed.trim().into())
    }
}

/// All units take the same room, so that the numbers stand in a column.
pub fn unit(ui: &mut Ui, unit: &str) {
    let width = ui.weak(crate::settings::unit(unit)).rect.width();
    ui.add_space((UNIT_WIDTH - width).max(0.0));
}

/// A label that takes the room which the controls at its right have left.
pub fn label(ui: &mut Ui, text: impl Into<WidgetText>, tip: &str) {
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add(Label::new(text).truncate().show_tooltip_when_elided(false)).on_hover_text(tip);
    });
}
