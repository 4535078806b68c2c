//! The page of a redundant assembly: its modules, how they vote, and how they are doing.

mod members;

use egui::{Frame, Grid, RadioButton, RichText, ScrollArea, Ui};
use ferrule_device_catalog::{Direction, PointRole};
use ferrule_project_format::{Edit, Object, Setting};
use ferrule_translation::tr;

use crate::health::{Health, channel_faults, flag};
use crate::live::{Chip, LiveValues};
use crate::table::Mark;
use crate::theme::{self, PADDING, icon};
use crate::{Command, TuningCommand, View, tuning, widgets};

pub fn show(ui: &mut Ui, view: &mut View, assembly: &Object) {
    let project = view.project;
    let modules: Vec<_> = project.members(assembly.id).into_iter().filter_map(|id| project.object(id)).collect();
    tuning::strip(ui, view, assembly);
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        widgets::padded(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(8.0, 6.0);
            state(ui, view, assembly, &modules);
            members::show(ui, view, assembly, &modules);
            votes(ui, view, assembly, modules.len());
            view.live.inspect(|live| values(ui, live, assembly, &modules));
        });
        widgets::follow_focus(ui);
    });
}

fn state(ui: &mut Ui, view: &View, assembly: &Object, modules: &[&Object]) {
    let Some((live, health)) = view.live.zip(Health::of(view.project, view.live, assembly)) else {
        ui.weak(tr!(
            "The program uses the channels of {0}, such as {0}.ch1, and its modules share its parameters.",
            assembly.name
        ));
        return;
    };
    let named = |wanted: Health| -> String {
        let conditions =
            modules.iter().enumerate().map(|(index, module)| (module, members::condition(live, assembly, index)));
        let found = conditions.filter(|(_, (health, _))| *health == wanted);
        found.map(|(module, (_, words))| format!("{} {words}. ", module.name)).collect()
    };
    let (palette, failed) = (theme::palette(ui), named(Health::Failed));
    let is_lost = |member| assembly.device.find_point(member).is_some() && flag(live, assembly, member) == Some(false);
    let has_faults = health != Health::Failed && (is_lost("InputChannelsOk") || is_lost("OutputChannelsOk"));
    let (fill, text) = match health {
        Health::Healthy if has_faults => (palette.halted, tr!("All {} modules answer.", modules.len())),
        Health::Healthy => (palette.value_true, tr!("Healthy: all {} modules answer.", modules.len())),
        Health::Degraded => {
            let cause = if failed.is_empty() { named(Health::Degraded) } else { failed };
            (palette.halted, tr!("Degraded: {cause}The assembly goes on with what still works."))
        }
        Health::Failed => (palette.failed, tr!("Failed: no module works. Its values are not valid.").into()),
        Health::Unknown | Health::Disabled => (palette.chrome, tr!("The state of the assembly is not known.").into()),
    };
    let (fill, sign) = if has_faults { (palette.halted, icon::WARNING) } else { (fill, health.icon()) };
    Frame::new().fill(fill).corner_radius(4).inner_margin(PADDING).show(ui, |ui| {
        ui.label(RichText::new(format!("{sign} {text}")).size(14.5)).accessible_name(text);
        if has_faults {
            ui.label(tr!("Every module has a faulty channel. One that is not wired counts, unless it is masked."));
        }
    });
}

/// The parameters whose choices depend on the number of modules are the strategies.
fn votes(ui: &mut Ui, view: &mut View, assembly: &Object, size: usize) {
    let all = assembly.device.parameters.iter().enumerate();
    let strategies = all.filter(|(_, one)| one.needs_three || one.choices.iter().any(|choice| choice.needs_three));
    let mut strategies = strategies.filter(|(_, strategy)| size > 2 || !strategy.needs_three).peekable();
    if strategies.peek().is_none() {
        ui.weak(tr!("There is no vote: each output goes to all modules at once."));
    }
    Grid::new("votes").num_columns(2).show(ui, |ui| {
        for (index, strategy) in strategies {
            let (setting, title) = (Setting::Parameter(index), strategy.label.text());
            let shown = view.shown(assembly, setting);
            let now = shown.value.to_string();
            ui.label(title).on_hover_text(strategy.help.text());
            ui.horizontal(|ui| {
                for choice in
                    strategy.choices.iter().filter(|choice| size > 2 || !choice.needs_three || choice.key == now)
                {
                    let response = ui.add(RadioButton::new(choice.key == now, choice.label.text()));
                    if response.accessible_name(format!("{title}: {}", choice.label.text())).clicked() {
                        let (object, text) = (assembly.id, choice.key.clone());
                        view.commands.push(match view.tuned(assembly, setting) {
                            Some(_) => Command::Tuning(TuningCommand::Set(vec![(object, setting, text)])),
                            None => Command::Edit(Edit::Set { object, setting, text }),
                        });
                    }
                }
                if let Some(mark) = shown.fault.map(Mark::fault).or(shown.mark) {
                    ui.colored_label(mark.level.color(theme::palette(ui)), format!("{} {}", mark.icon, mark.meaning));
                }
            });
            ui.end_row();
        }
    });
}

/// Each input as its modules have it, and as the vote has left it.
fn values(ui: &mut Ui, live: &LiveValues, assembly: &Object, modules: &[&Object]) {
    let inputs = assembly.device.points.iter().filter(|point| point.direction == Direction::Input);
    let mut inputs = inputs.filter(|point| point.role == PointRole::Value && point.channel.is_some()).peekable();
    if inputs.peek().is_none() {
        return;
    }
    ui.separator();
    ui.spacing_mut().interact_size.y = 18.0;
    Grid::new("values").min_col_width(110.0).min_row_height(18.0).spacing([8.0, 2.0]).striped(true).show(ui, |ui| {
        ui.weak(tr!("Channel"));
        modules.iter().for_each(|module| _ = ui.weak(&module.name));
        ui.label(tr!("Result of the vote"));
        ui.end_row();
        for point in inputs {
            ui.label(&point.name);
            for object in modules.iter().chain([&assembly]) {
                let path = format!("{}.{}", object.name, point.name);
                let chip = Chip::new(ui, None, &live.read(&path));
                ui.horizontal(|ui| {
                    let (id, rect) = ui.allocate_space(chip.size());
                    chip.show_at(ui, rect, id, &path, egui::Sense::hover());
                    let mut faults = channel_faults(live, object, point.channel.unwrap_or(0));
                    faults.extend((flag(live, object, "HwError") == Some(true)).then_some(tr!("Hardware error")));
                    if !faults.is_empty() {
                        let mark = ui.colored_label(theme::palette(ui).error, tr!("{} fault", icon::ERROR));
                        mark.accessible_name(tr!("Fault of {path}")).on_hover_text(faults.join("\n"));
                    }
                });
            }
            ui.end_row();
        }
    });
}
