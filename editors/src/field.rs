//! The simulated field: switches and sliders for the inputs' terminals, and the state of the outputs.

use egui::{Align, CollapsingHeader, Id, Label, Layout, RichText, ScrollArea, Slider, SliderClamping, Ui};
use ferrule_device_catalog::{ChannelKind, PointRole};
use ferrule_project_format::{MappingField, Object, Project};

use crate::live::{Chip, LiveValues, Reading};
use crate::{Command, widgets};

/// Where a wire meets a module.
pub(crate) struct Terminal<'a> {
    module: &'a Object,
    pub number: u32,
    kind: ChannelKind,
    point: &'a str,
    /// Empty unless the channel is mapped.
    pub variable: &'a str,
    description: &'a str,
}

impl<'a> Terminal<'a> {
    pub fn all_of(module: &'a Object) -> impl Iterator<Item = Self> {
        let values = module.device.points.iter().enumerate().filter(|(_, point)| point.role == PointRole::Value);
        values.filter_map(move |(index, point)| {
            Some(Self {
                module,
                number: point.channel?,
                kind: module.device.channel(point.channel?)?.kind,
                point: &point.name,
                variable: module.mapping(index, MappingField::Variable),
                description: module.mapping(index, MappingField::Description),
            })
        })
    }

    pub fn name(&self) -> String {
        format!("{}.ch{}", self.module.name, self.number)
    }

    pub fn is_mapped(&self) -> bool {
        !self.variable.is_empty()
    }

    pub fn read(&self, live: &LiveValues) -> Reading {
        live.read(&self.path())
    }

    /// Whether a force stands anywhere between the wire and the program.
    pub fn is_forced(&self, live: &LiveValues) -> bool {
        let paths = [self.path(), format!("{}.{}", self.module.name, self.point), self.variable.into()];
        !live.forces.is_empty() && paths.iter().filter(|path| !path.is_empty() && live.read(path).is_forced).count() > 0
    }

    fn path(&self) -> String {
        format!("sim.{}", self.name())
    }
}

/// Draws the field of `project`, which is the one that the controller runs.
pub fn show(ui: &mut Ui, project: &Project, live: &LiveValues, commands: &mut Vec<Command>) {
    let mut field = Field { project, live, commands };
    let objects = project.subtree(project.active_controller());
    let mut modules = objects.filter(|object| !object.device.channels.is_empty()).peekable();
    if modules.peek().is_none() {
        let advice = "There are no I/O modules. Add some to a crate and simulate again.";
        return widgets::empty(ui, crate::theme::icon::FIELD, advice);
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        widgets::padded(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            ui.spacing_mut().interact_size.y = 20.0;
            for module in modules {
                let header = CollapsingHeader::new(RichText::new(&module.name).strong()).id_salt(module.id);
                header.default_open(true).show_unindented(ui, |ui| field.module(ui, module));
                ui.separator();
            }
        });
    });
}

struct Field<'a> {
    project: &'a Project,
    live: &'a LiveValues,
    commands: &'a mut Vec<Command>,
}

impl Field<'_> {
    fn module(&mut self, ui: &mut Ui, module: &Object) {
        let (mapped, others): (Vec<_>, Vec<_>) = Terminal::all_of(module).partition(Terminal::is_mapped);
        mapped.iter().for_each(|terminal| self.terminal(ui, terminal));
        let path = format!("sim.{}.offline", module.name);
        let is_offline = self.live.read(&path).truth() == Some(true);
        let title = if mapped.is_empty() { "Channels and faults" } else { "Other channels and faults" };
        let more = CollapsingHeader::new(RichText::new(title).small().weak()).id_salt((module.id, "more"));
        // A fault that was injected stays in view.
        let more = more.open(is_offline.then_some(true)).show_unindented(ui, |ui| {
            row(ui, "Module offline", "Takes the module off the bus", |ui| self.switch(ui, &path));
            others.iter().for_each(|terminal| self.terminal(ui, terminal));
        });
        more.header_response.accessible_name(format!("More of {}", module.name));
    }

    fn terminal(&mut self, ui: &mut Ui, terminal: &Terminal) {
        let (path, reading) = (terminal.path(), terminal.read(self.live));
        let short = terminal.variable.split_once('.').map_or(terminal.variable, |(_, rest)| rest);
        let meaning = if terminal.description.is_empty() { short } else { terminal.description };
        let tip = format!("{path}\n{}\n{}", terminal.variable, terminal.description);
        let (low, high, unit) = self.range(terminal);
        row(ui, &format!("ch{}  {meaning}", terminal.number), tip.trim_end(), |ui| {
            match terminal.kind {
                ChannelKind::DiscreteInput => self.switch(ui, &path),

                ChannelKind::DiscreteOutput => _ = Chip::new(ui, None, &reading).show(ui, &path),
                ChannelKind::AnalogOutput => _ = (ui.weak(&unit), Chip::new(ui, None, &reading).show(ui, &path)),
                _ => {}
            }
            if terminal.is_forced(self.live) {
                widgets::forced_mark(ui).on_hover_text("A force stands between this terminal and the program");
            }
        });
        if terminal.kind == ChannelKind::AnalogInput {
            // It reaches past the range, so that a broken wire and an overload can be tried.
            let beyond = (high - low) / 8.0;
            let start = if unit == "mA" { 0.0 } else { low - beyond };
            ui.horizontal(|ui| self.slider(ui, &path, &reading, start..=high + beyond, &unit));
        }
    }

    /// The ends and the unit of a channel's electrical range, from its parameter such as `4..20 mA`.
    fn range(&self, terminal: &Terminal) -> (f32, f32, String) {
        let range = self.project.get(terminal.module.id, &format!("ch{}.range", terminal.number));
        let parsed = range.and_then(|range| {
            let (ends, unit) = range.as_text()?.split_once(' ')?;
            let (low, high) = ends.split_once("..")?;
            Some((low.parse().ok()?, high.parse().ok()?, unit.to_owned()))
        });
        parsed.unwrap_or((4.0, 20.0, "mA".into()))
    }

    fn switch(&mut self, ui: &mut Ui, path: &str) {
        let reading = self.live.read(path);
        let is_on = reading.truth() == Some(true);
        if ui.add_enabled_ui(can_be_set(&reading), |ui| widgets::switch(ui, path, is_on)).inner.clicked() {
            self.commands.push(Command::SetSignal(path.into(), if is_on { "FALSE" } else { "TRUE" }.into()));
        }
    }

    fn slider(&mut self, ui: &mut Ui, path: &str, reading: &Reading, range: std::ops::RangeInclusive<f32>, unit: &str) {
        if !can_be_set(reading) {
            Chip::new(ui, None, reading).show(ui, path);
            return;
        }
        let mut signal = reading.real().unwrap_or_default();
        let shown = format!("{signal:.2}");
        ui.spacing_mut().slider_width = (ui.available_width() - 88.0).max(40.0);
        let slider = Slider::new(&mut signal, range).show_value(false).clamping(SliderClamping::Never).max_decimals(2);
        let response = ui.add(slider).accessible_name(path);
        let mut set = |signal: f32| self.commands.push(Command::SetSignal(path.into(), format!("{signal:?}")));
        if response.changed() && (response.is_pointer_button_down_on() || response.clicked() || response.has_focus()) {
            set(signal);
        }
        let refusal = widgets::entry(ui, Id::unique(path), &format!("Signal of {path}"), &shown, 50.0, |typed| {
            let number = typed.trim().replace(',', ".").parse().ok().filter(|number: &f32| number.is_finite());
            number.map(set).ok_or_else(|| "Type a number, such as 12.5".to_owned())
        });
        ui.weak(unit).on_hover_text(refusal.unwrap_or_else(|| "The signal at the terminal".into()));
    }
}

fn can_be_set(reading: &Reading) -> bool {
    reading.known().is_some() && !reading.is_stale && !reading.is_forced
}

/// A label that gives way to the control at its right.
fn row(ui: &mut Ui, label: &str, tip: &str, control: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            control(ui);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(label).truncate().show_tooltip_when_elided(false)).on_hover_text(tip);
            });
        });
    });
}
