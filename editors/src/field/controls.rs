//! What each row of the panel draws.

use egui::{Align, Button, Layout, Rect, RichText, Ui};
use ferrule_device_catalog::{Direction, PointType, Role, Signal, SignalRole};
use ferrule_image::io::Sensor;
use ferrule_project_format::{Object, ObjectId, Project};
use ferrule_translation::tr;

use super::Terminal;
use super::parts::{can_be_set, entry, label, literal, settable, slider, unit};
use super::rows::{self, Kind, Row};
use super::scale::{self, Scale};
use crate::live::{Chip, LiveValues};
use crate::theme::{self, icon, signal};
use crate::{Command, widgets};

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
                    let (action, tip) = (tr!("{} Unplug", icon::LINK_LOST), tr!("{} has no link", object.name));
                    self.fault(ui, &format!("sim.{}.offline", object.name), [&action, "offline"], &tip);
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
        let what = if object.device.channels.is_empty() {
            tr!("Signals and faults")
        } else {
            tr!("Other channels and faults")
        };
        let button = Button::new(RichText::new(format!("{arrow} {what}")).small().weak()).frame(false).truncate();
        let response = ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(button)).inner;
        if response.accessible_name(tr!("More of {}", object.name)).clicked() {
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
                    unit(ui, &Scale::of(self.project, module, terminal.number).unit);
                }
                Chip::new(ui, None, &terminal.read(self.live)).show(ui, &path);
            }
        }
        for fault in group.signals.iter().rev().filter(|signal| rows::is_button(signal)) {
            let action = if fault.name == "open" { icon::OPEN_WIRE } else { icon::FAULT };
            self.fault(ui, &format!("{path}_{}", fault.name), [action, &fault.name], fault.label.text());
        }
        if terminal.is_forced(self.live) {
            widgets::forced_mark(ui).on_hover_text(tr!("A force stands between this terminal and the program"));
        }
        let short = terminal.variable.split_once('.').map_or(terminal.variable, |(_, rest)| rest);
        let role = self.role(module, terminal.number).unwrap_or_default();
        let meaning = [terminal.description, short, role].into_iter().find(|it| !it.is_empty()).unwrap_or_default();
        let tip = format!("{path}\n{}\n{}", terminal.variable, terminal.description);
        label(ui, format!("ch{}  {meaning}", terminal.number), tip.trim_end());
    }

    /// What a module that works by itself uses a channel for.
    fn role<'a>(&self, module: &'a Object, number: u32) -> Option<&'a str> {
        let parameter = module.device.channel(number)?.parameters.iter().find(|it| it.key.ends_with("_role"))?;
        let role = self.project.get(module.id, &format!("ch{number}.{}", parameter.key))?;
        Some(parameter.choice(role.as_text()?)?.label.text())
    }

    fn level(&mut self, ui: &mut Ui, module: &Object, terminal: &Terminal) {
        let (path, reading) = (terminal.path(), terminal.read(self.live));
        let Some(signal) = settable(ui, &reading, &path).and_then(|_| reading.real()) else { return };
        let scale = Scale::of(self.project, module, terminal.number);
        if let Some(signal) = slider(ui, [&path, &tr!("Signal of {path}")], Some(signal.into()), &scale, false) {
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
        let names = [tr!("Temperature slider of {path}"), tr!("Temperature of {path}")];
        let celsius = slider(ui, [&names[0], &names[1]], is_measured.then_some(celsius), &scale, true)?;
        self.set(&path, format!("{:?}", (sensor.signal(celsius) - offset) as f32));
        Some(())
    }

    fn signal(&mut self, ui: &mut Ui, object: &Object, signal: &Signal) {
        let path = format!("sim.{}.{}", object.name, signal.name);
        let reading = self.live.read(&path);
        if signal.data_type != PointType::Bool {
            unit(ui, signal.unit.as_deref().unwrap_or_default());
        }
        match signal.data_type {
            _ if signal.role == SignalRole::Output => _ = Chip::new(ui, None, &reading).show(ui, &path),
            PointType::Bool => self.switch(ui, &path),
            data_type => {
                if let Some(value) = settable(ui, &reading, &path) {
                    let name = tr!("Signal of {path}");
                    let typed = entry(ui, &name, &value.to_string(), |typed| literal(typed, data_type));
                    typed.into_iter().for_each(|literal| self.set(&path, literal));
                }
            }
        }
        let bits = object.device.own_points.iter().filter(|point| point.name == signal.name).flat_map(|it| &it.bits);
        let bits: String = bits.enumerate().map(|(bit, label)| tr!("\nBit {bit}: {}", label.text())).collect();
        label(ui, signal.label.text(), &format!("{path}{bits}"));
    }

    /// A fault is named only while it is injected, since its name would otherwise read as the state.
    fn fault(&mut self, ui: &mut Ui, path: &str, [action, state]: [&str; 2], tip: &str) {
        let reading = self.live.read(path);
        let is_on = reading.truth() == Some(true);
        let button = match is_on {
            true => Button::new(RichText::new(state_in_words(state)).small().color(signal::TEXT)).fill(signal::FAULT),
            false => Button::new(RichText::new(action).small().weak()).frame_when_inactive(false),
        };
        let response = ui.add_enabled(can_be_set(&reading), button.small()).accessible_name(path);
        let tip = match is_on {
            true => tr!("{tip}. Click to end this fault"),
            false => tr!("{tip}. Click to inject this fault"),
        };
        if response.on_hover_text(tip).clicked() {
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

/// What a fault's button says while the fault is there.
fn state_in_words(name: &str) -> String {
    match name {
        "offline" => tr!("OFFLINE").into(),
        "open" => tr!("OPEN").into(),
        "short" => tr!("SHORT").into(),
        _ => name.to_uppercase(),
    }
}
