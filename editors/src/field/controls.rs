//! What each row of the panel draws.

use egui::{Align, Button, Id, Label, Layout, Rect, RichText, Slider, SliderClamping, Ui, WidgetText};
use ferrule_device_catalog::{Direction, PointType, Role, Signal, SignalRole};
use ferrule_image::Value;
use ferrule_image::io::Sensor;
use ferrule_project_format::{Object, ObjectId, Project};

use super::Terminal;
use super::rows::{self, Kind, Row};
use super::scale::{self, Scale};
use crate::live::{Chip, LiveValues, Reading};
use crate::theme::{self, icon, signal};
use crate::{Command, widgets};

const ENTRY_WIDTH: f32 = 58.0;
const UNIT_WIDTH: f32 = 22.0;

/// What the rows draw from, and what they ask for.
pub struct Controls<'a> {
    pub project: &'a Project,
    pub live: &'a LiveValues,
    pub commands: &'a mut Vec<Command>,
    /// The object that is to be folded or unfolded.
    pub toggled: Option<ObjectId>,
}

impl Controls<'_> {
    /// Sets a heading off from the rows above it.
    pub fn background(&self, ui: &Ui, row: Row, place: Rect) {
        if matches!(row.kind, Kind::Heading) {
            if self.project[row.object].device.role != Role::Module {
                ui.painter().rect_filled(place, 0.0, theme::palette(ui).value);
            }
            ui.painter().hline(place.x_range(), place.top(), (1.0, theme::palette(ui).border));
        }
    }

    pub fn row(&mut self, ui: &mut Ui, row: Row) {
        let (project, object) = (self.project, &self.project[row.object]);
        let terminal = |point| rows::terminal(project, object, point);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            match row.kind {
                Kind::Heading => {
                    let tip = format!("Takes {} off the bus", object.name);
                    self.fault(ui, &format!("sim.{}.offline", object.name), "offline", &tip);
                    label(ui, RichText::new(&object.name).strong(), &object.device.model);
                }
                Kind::Channel(point) => self.channel(ui, object, &terminal(point)?),
                Kind::Level(point) => self.level(ui, object, &terminal(point)?),
                Kind::Temperature(point) => self.temperature(ui, object, &terminal(point)?)?,
                Kind::Signal(index) => self.signal(ui, object, object.device.signals.get(index)?),
                Kind::More { is_open } => self.more(ui, object, is_open),
            }
            Some(())
        });
    }

    fn more(&mut self, ui: &mut Ui, object: &Object, is_open: bool) {
        let arrow = if is_open { icon::EXPANDED } else { icon::COLLAPSED };
        let what =
            if object.device.channels.is_empty() { "Signals and faults" } else { "Channels that are not mapped" };
        let button = Button::new(RichText::new(format!("{arrow} {what}")).small().weak()).frame(false).truncate();
        let response = ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(button)).inner;
        if response.accessible_name(format!("More of {}", object.name)).clicked() {
            self.toggled = Some(object.id);
        }
    }

    fn channel(&mut self, ui: &mut Ui, module: &Object, terminal: &Terminal) {
        let (path, Some(group)) = (terminal.path(), module.device.channel(terminal.number)) else { return };
        match (group.kind.direction(), group.kind.is_discrete()) {
            (Direction::Input, true) => self.switch(ui, &path),
            (Direction::Input, false) => {}
            (Direction::Output, is_discrete) => {
                if !is_discrete {
                    ui.weak(Scale::of(self.project, module, terminal.number).unit);
                }
                Chip::new(ui, None, &terminal.read(self.live)).show(ui, &path);
            }
        }
        for fault in group.signals.iter().rev().filter(|signal| rows::is_button(signal)) {
            self.fault(ui, &format!("{path}_{}", fault.name), &fault.name, &fault.label.en);
        }
        if terminal.is_forced(self.live) {
            widgets::forced_mark(ui).on_hover_text("A force stands between this terminal and the program");
        }
        let short = terminal.variable.split_once('.').map_or(terminal.variable, |(_, rest)| rest);
        let meaning = if terminal.description.is_empty() { short } else { terminal.description };
        let tip = format!("{path}\n{}\n{}", terminal.variable, terminal.description);
        label(ui, format!("ch{}  {meaning}", terminal.number), tip.trim_end());
    }

    fn level(&mut self, ui: &mut Ui, module: &Object, terminal: &Terminal) {
        let (path, reading) = (terminal.path(), terminal.read(self.live));
        let Some(signal) = settable(ui, &reading, &path).and_then(|_| reading.real()) else { return };
        let scale = Scale::of(self.project, module, terminal.number);
        if let Some(signal) = slider(ui, [&path, &format!("Signal of {path}")], Some(signal.into()), &scale, false) {
            self.set(&path, format!("{:?}", signal as f32));
        }
    }

    /// Sets the signal that the sensor gives, against the cold junction that the module takes at the moment.
    fn temperature(&mut self, ui: &mut Ui, module: &Object, terminal: &Terminal) -> Option<()> {
        let (path, reading) = (terminal.path(), terminal.read(self.live));
        let sensor = scale::sensor(self.project, module, terminal.number)?;
        let offset = match sensor {
            Sensor::Rtd { .. } => 0.0,
            _ => sensor.signal(self.live.read(&format!("{}.ColdJunction", module.name)).real()?.into()),
        };
        let signal = f64::from(reading.real().filter(|_| can_be_set(&reading))?) + offset;
        let ((low, high), celsius) = (sensor.span(), sensor.celsius(signal));
        let is_measured = (sensor.signal(celsius) - signal).abs() < 0.005;
        let scale = Scale { reach: low..=high, unit: "°C".into(), decimals: 1 };
        let names = [format!("Temperature slider of {path}"), format!("Temperature of {path}")];
        let celsius = slider(ui, [&names[0], &names[1]], is_measured.then_some(celsius), &scale, true)?;
        self.set(&path, format!("{:?}", (sensor.signal(celsius) - offset) as f32));
        Some(())
    }

    fn signal(&mut self, ui: &mut Ui, object: &Object, signal: &Signal) {
        let path = format!("sim.{}.{}", object.name, signal.name);
        let reading = self.live.read(&path);
        signal.unit.iter().for_each(|unit| _ = ui.weak(unit));
        match signal.data_type {
            _ if signal.role == SignalRole::Output => _ = Chip::new(ui, None, &reading).show(ui, &path),
            PointType::Bool => self.switch(ui, &path),
            data_type => {
                if let Some(value) = settable(ui, &reading, &path) {
                    let name = format!("Signal of {path}");
                    let typed = entry(ui, &name, &value.to_string(), |typed| literal(typed, data_type));
                    typed.into_iter().for_each(|literal| self.set(&path, literal));
                }
            }
        }
        let bits = object.device.own_points.iter().filter(|point| point.name == signal.name).flat_map(|it| &it.bits);
        let bits: String = bits.enumerate().map(|(bit, label)| format!("\nBit {bit}: {}", label.en)).collect();
        label(ui, &*signal.label.en, &format!("{path}{bits}"));
    }

    /// A fault that is injected says so in capitals too, and not by its colour alone.
    fn fault(&mut self, ui: &mut Ui, path: &str, word: &str, tip: &str) {
        let reading = self.live.read(path);
        let is_on = reading.truth() == Some(true);
        let button = match is_on {
            true => Button::new(RichText::new(word.to_uppercase()).small().color(signal::TEXT)).fill(signal::FAULT),
            false => Button::new(RichText::new(word).small().weak()),
        };
        let response = ui.add_enabled(can_be_set(&reading), button.small()).accessible_name(path);
        if response
            .on_hover_text(format!("{tip}\nClick to {} this fault", if is_on { "end" } else { "inject" }))
            .clicked()
        {
            self.set(path, if is_on { "FALSE" } else { "TRUE" }.into());
        }
    }

    fn switch(&mut self, ui: &mut Ui, path: &str) {
        let reading = self.live.read(path);
        let is_on = reading.truth() == Some(true);
        if ui.add_enabled_ui(can_be_set(&reading), |ui| widgets::switch(ui, path, is_on)).inner.clicked() {
            self.set(path, if is_on { "FALSE" } else { "TRUE" }.into());
        }
    }

    fn set(&mut self, path: &str, literal: String) {
        self.commands.push(Command::SetSignal(path.into(), literal));
    }
}

fn can_be_set(reading: &Reading) -> bool {
    reading.known().is_some() && !reading.is_stale && !reading.is_forced
}

/// The value, if the user may change it. Otherwise it is only shown.
fn settable<'a>(ui: &mut Ui, reading: &'a Reading, path: &str) -> Option<&'a Value> {
    if !can_be_set(reading) {
        Chip::new(ui, None, reading).show(ui, path);
    }
    reading.known().filter(|_| can_be_set(reading))
}

/// A slider and a field for the same number, each with its name. Gives the number that the user has set.
fn slider(ui: &mut Ui, names: [&str; 2], value: Option<f64>, scale: &Scale, is_bounded: bool) -> Option<f64> {
    ui.allocate_ui_with_layout(egui::vec2(UNIT_WIDTH, 0.0), Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_width(UNIT_WIDTH);
        ui.weak(&scale.unit);
    });
    let (low, high) = (*scale.reach.start(), *scale.reach.end());
    let shown = value.map(|value| format!("{value:.*}", scale.decimals)).unwrap_or_default();
    let typed = entry(ui, names[1], &shown, |typed| match number(typed)? {
        number if is_bounded && !scale.reach.contains(&number) => Err(format!("Type a number from {low} to {high}")),
        number => Ok(number),
    });
    let mut value = value.unwrap_or(low);
    ui.spacing_mut().slider_width = (ui.available_width() - 4.0).max(20.0);
    let slider = Slider::new(&mut value, low..=high).show_value(false).clamping(SliderClamping::Never);
    let response = ui.add(slider.max_decimals(scale.decimals)).accessible_name(names[0]);
    let is_moved = response.is_pointer_button_down_on() || response.clicked() || response.has_focus();
    typed.or((response.changed() && is_moved).then_some(value))
}

/// A field that gives what was entered, and tells when hovered why it was refused.
fn entry<T>(ui: &mut Ui, name: &str, shown: &str, read: impl FnOnce(&str) -> Result<T, String>) -> Option<T> {
    let mut entered = None;
    let enter = |typed: &str| read(typed).map(|value| entered = Some(value));
    if let Some(refusal) = widgets::entry(ui, Id::unique(name), name, shown, ENTRY_WIDTH, enter) {
        ui.colored_label(theme::palette(ui).error, icon::ERROR).accessible_name(&refusal).on_hover_text(refusal);
    }
    entered
}

fn number(typed: &str) -> Result<f64, String> {
    let number = typed.trim().replace(',', ".").parse().ok().filter(|number: &f64| (*number as f32).is_finite());
    number.ok_or_else(|| "Type a number, such as 12.5".to_owned())
}

/// What was typed, as a literal. The controller checks a whole number, which may be such as `2#101`.
fn literal(typed: &str, data_type: PointType) -> Result<String, String> {
    if data_type == PointType::Real {
        number(typed).map(|it| format!("{:?}", it as f32))
    } else {
        Ok(typed.trim().into())
    }
}

/// A label that takes the room which the controls at its right have left.
fn label(ui: &mut Ui, text: impl Into<WidgetText>, tip: &str) {
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add(Label::new(text).truncate().show_tooltip_when_elided(false)).on_hover_text(tip);
    });
}
