//! The page of a redundant assembly: its modules, how they vote, and how they are doing.

mod members;

use egui::{Frame, Grid, RadioButton, RichText, ScrollArea, Ui};
use ferrule_device_catalog::{Direction, PointRole};
use ferrule_project_format::{Edit, Object, Setting};

use crate::health::Health;
use crate::live::{Chip, LiveValues};
use crate::theme::{self, PADDING};
use crate::{View, widgets};

pub fn show(ui: &mut Ui, view: &mut View, assembly: &Object) {
    let project = view.project;
    let modules: Vec<_> = project.members(assembly.id).into_iter().filter_map(|id| project.object(id)).collect();
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        widgets::padded(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(8.0, 6.0);
            state(ui, view, assembly, &modules);
            members::show(ui, view, assembly, &modules);
            votes(ui, view, assembly, modules.len());
            view.live.inspect(|live| values(ui, live, assembly, &modules));
        });
    });
}

fn state(ui: &mut Ui, view: &View, assembly: &Object, modules: &[&Object]) {
    let Some((live, health)) = view.live.zip(Health::of(view.project, view.live, assembly)) else {
        ui.weak(format!(
            "The program uses the channels of {0}, such as {0}.ch1, and its modules share its parameters.",
            assembly.name
        ));
        return;
    };
    let ailing = modules.iter().enumerate().filter_map(|(index, module)| {
        let (health, words) = members::condition(live, assembly, index);
        matches!(health, Health::Failed | Health::Degraded).then(|| format!("{} {words}. ", module.name))
    });
    let (palette, ailing) = (theme::palette(ui), ailing.collect::<String>());
    let (fill, text) = match health {
        Health::Healthy => (palette.value_true, format!("Healthy: all {} modules work.", modules.len())),
        Health::Degraded => (palette.halted, format!("Degraded: {ailing}The assembly goes on with what still works.")),
        Health::Failed => (palette.failed, "Failed: no module works. Its values are not valid.".into()),
        Health::Unknown | Health::Disabled => (palette.chrome, "The state of the assembly is not known.".into()),
    };
    let is_lost = |member| crate::health::flag(live, assembly, member) == Some(false);
    let has = |member: &&str| assembly.device.find_point(member).is_some();
    let has_lost_channel =
        health != Health::Failed && ["InputChannelsOk", "OutputChannelsOk"].into_iter().filter(has).any(is_lost);
    let (fill, text) = match has_lost_channel {
        true => (palette.failed, format!("Channel faults in every module: {ailing}Check the status of each channel.")),
        false => (fill, text),
    };
    let icon = if has_lost_channel { Health::Failed.icon() } else { health.icon() };
    Frame::new().fill(fill).corner_radius(4).inner_margin(PADDING).show(ui, |ui| {
        ui.label(RichText::new(format!("{icon} {text}")).size(14.5)).accessible_name(text);
    });
}

/// The parameters whose choices depend on the number of modules are the strategies.
fn votes(ui: &mut Ui, view: &mut View, assembly: &Object, size: usize) {
    let all = assembly.device.parameters.iter().enumerate();
    let strategies = all.filter(|(_, one)| one.needs_three || one.choices.iter().any(|choice| choice.needs_three));
    let mut strategies = strategies.filter(|(_, strategy)| size > 2 || !strategy.needs_three).peekable();
    if strategies.peek().is_none() {
        ui.weak("There is no vote: each output goes to all modules at once.");
    }
    Grid::new("votes").num_columns(2).show(ui, |ui| {
        for (index, strategy) in strategies {
            let (setting, title) = (Setting::Parameter(index), &strategy.label.en);
            let now = view.project.value(assembly.id, setting).to_string();
            ui.label(title).on_hover_text(&strategy.help.en);
            ui.horizontal(|ui| {
                for choice in
                    strategy.choices.iter().filter(|choice| size > 2 || !choice.needs_three || choice.key == now)
                {
                    let response = ui.add(RadioButton::new(choice.key == now, &choice.label.en));
                    if response.accessible_name(format!("{title}: {}", choice.label.en)).clicked() {
                        view.edit(Edit::Set { object: assembly.id, setting, text: choice.key.clone() });
                    }
                }
                view.fault(assembly.id, setting).inspect(|fault| _ = ui.colored_label(theme::palette(ui).error, fault));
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
    Grid::new("values").min_col_width(110.0).min_row_height(18.0).spacing([8.0, 2.0]).striped(true).show(ui, |ui| {
        ui.weak("Channel");
        modules.iter().for_each(|module| _ = ui.weak(&module.name));
        ui.label("Result of the vote");
        ui.end_row();
        for point in inputs {
            ui.label(&point.name);
            for object in modules.iter().chain([&assembly]) {
                let path = format!("{}.{}", object.name, point.name);
                let chip = Chip::new(ui, None, &live.read(&path));
                let (id, rect) = ui.allocate_space(chip.size());
                chip.show_at(ui, rect, id, &path, egui::Sense::hover());
            }
            ui.end_row();
        }
    });
}
