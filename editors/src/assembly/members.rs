//! The modules of an assembly, each on a card.

use egui::{Frame, RichText, Ui};
use ferrule_device_catalog::Role;
use ferrule_project_format::{Edit, Object, ObjectId, Project, Setting};
use ferrule_translation::tr;

use crate::health::{Health, flag};
use crate::live::LiveValues;
use crate::theme::{self, PADDING, icon};
use crate::{Target, View, rack, widgets};

const CARD_WIDTH: f32 = 200.0;
const MOST_MODULES: usize = 3;

pub fn show(ui: &mut Ui, view: &mut View, assembly: &Object, modules: &[&Object]) {
    let names: Vec<_> = modules.iter().map(|module| module.name.as_str()).collect();
    ui.horizontal_top(|ui| {
        for (index, module) in modules.iter().enumerate() {
            card(ui, index, |ui| member(ui, view, assembly, &names, index, module));
        }
        if modules.len() < MOST_MODULES {
            card(ui, modules.len(), |ui| {
                if modules.len() < 2 {
                    ui.colored_label(theme::palette(ui).error, tr!("An assembly needs at least two modules."));
                } else {
                    ui.weak(tr!("With a third, the assembly outlasts two failures."));
                }
                if let Some(free) = free_menu(ui, view, assembly, icon::ADD, tr!("Add a module"), tr!("Add a module")) {
                    view.commands.extend(with_modules(assembly, &[&names[..], &[&free]].concat()));
                }
            });
        }
    });
}

/// How the module at `index` is doing in the assembly's eyes, with words that follow its name.
/// The assembly's flags are TRUE while all is well.
pub fn condition(live: &LiveValues, assembly: &Object, index: usize) -> (Health, &'static str) {
    let is_ok = |part: &str| {
        let member = format!("Module{}{part}Ok", index + 1);
        assembly.device.find_point(&member).map_or(Some(true), |_| flag(live, assembly, &member))
    };
    match [is_ok(""), is_ok("Inputs"), is_ok("Outputs")] {
        [Some(false), ..] => (Health::Failed, tr!("has failed")),
        [Some(true), Some(false), _] => (Health::Degraded, tr!("has a faulty input")),
        [Some(true), _, Some(false)] => (Health::Degraded, tr!("has a faulty output")),
        [Some(true), Some(true), Some(true)] => (Health::Healthy, tr!("works")),
        _ => (Health::Unknown, tr!("is in an unknown state")),
    }
}

fn card(ui: &mut Ui, index: usize, contents: impl FnOnce(&mut Ui)) {
    let palette = theme::palette(ui);
    Frame::new().fill(palette.stripe).stroke((1.0, palette.border)).corner_radius(6).inner_margin(PADDING).show(
        ui,
        |ui| {
            ui.vertical(|ui| {
                ui.set_width(CARD_WIDTH);
                ui.spacing_mut().item_spacing = egui::vec2(4.0, 3.0);
                ui.label(RichText::new(tr!("Module {}", index + 1)).small().weak());
                contents(ui);
            });
        },
    );
}

fn member(ui: &mut Ui, view: &mut View, assembly: &Object, names: &[&str], index: usize, module: &Object) {
    if ui.link(RichText::new(&module.name).size(16.0)).accessible_name(tr!("Open {}", module.name)).clicked() {
        view.open(Target::Object(module.id, None));
    }
    ui.weak(whereabouts(view.project, module));
    if view.project.is_disabled(module.id) {
        ui.weak(tr!("{} {} is disabled", icon::DISABLED, module.name));
    } else if let Some(live) = view.live {
        let (health, words) = condition(live, assembly, index);
        ui.colored_label(health.color(theme::palette(ui)), format!("{} {} {words}", health.icon(), module.name));
    }
    ui.horizontal(|ui| {
        let mut names = names.to_vec();
        if let Some(free) =
            free_menu(ui, view, assembly, icon::REPLACE, tr!("Replace"), &tr!("Replace {}", module.name))
        {
            names[index] = &free;
            return view.commands.extend(with_modules(assembly, &names));
        }
        let response = ui.add_enabled(names.len() == MOST_MODULES, egui::Button::new((icon::CLOSE, tr!("Take out"))));
        let response = response.accessible_name(tr!("Take {} out", module.name));
        let response = response.on_hover_text(tr!("The module stays in its crate, on its own"));
        if response
            .on_disabled_hover_text(tr!("An assembly has at least two modules. Remove the assembly itself instead."))
            .clicked()
        {
            names.remove(index);
            view.commands.extend(with_modules(assembly, &names));
        }
    });
}

/// A menu of the modules of the assembly's model that are in no assembly. Returns the name of the chosen one.
fn free_menu(ui: &mut Ui, view: &View, assembly: &Object, icon: &str, text: &str, name: &str) -> Option<String> {
    let (project, model) = (view.project, assembly.device.member_model.as_deref().unwrap_or_default());
    let menu = ui.menu_button((icon, text), |ui| {
        let free = view.cached(("free modules", assembly.id), || -> Vec<ObjectId> {
            let modules = project.with_role(project.controller_of(assembly.id), Role::Module);
            let alike = modules.filter(|module| module.device.model == model).map(|module| module.id);
            alike.filter(|id| project.assembly_of(*id).is_none()).collect()
        });
        if free.is_empty() {
            ui.label(tr!("There is no free {model}. Add one to a crate first."));
        }
        let mut chosen = None;
        egui::ScrollArea::vertical().max_height(280.0).show_rows(ui, theme::ROW_HEIGHT, free.len(), |ui, rows| {
            for module in free[rows].iter().map(|id| &project[*id]) {
                let text = format!("{} {}", module.name, whereabouts(project, module));
                if widgets::button(ui, icon::MODULE, &text).clicked() {
                    chosen = Some(module.name.clone());
                }
            }
        });
        chosen
    });
    menu.response.accessible_name(name);
    menu.inner.flatten()
}

fn whereabouts(project: &Project, module: &Object) -> String {
    let rack = project.ancestry(module.id).find(|above| above.device.role == Role::Crate);
    rack.map(|rack| tr!("in {}, address {}", rack.name, rack::address_of(project, rack))).unwrap_or_default()
}

fn with_modules(assembly: &Object, names: &[&str]) -> Option<crate::Command> {
    let setting = Setting::parameter(&assembly.device, "modules")?;
    Some(crate::Command::Edit(Edit::Set { object: assembly.id, setting, text: names.join(", ") }))
}
