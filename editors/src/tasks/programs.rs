//! The list of the programs that a task calls.

use egui::{Align, Label, Layout, RichText, Ui, vec2};
use ferrule_image::same_name;
use ferrule_interchange::code::declarations;
use ferrule_project_format::{Object, Setting};
use ferrule_translation::tr;

use super::callees;
use crate::object::form;
use crate::theme::{ROW_HEIGHT, icon};
use crate::{Target, View, widgets};

const NAME_WIDTH: f32 = 220.0;

pub(super) fn show(ui: &mut Ui, view: &mut View, task: &Object) {
    let Some(setting) = Setting::parameter(&task.device, "programs") else { return };
    let shown = view.shown(task, setting);
    let text = shown.value.to_string();
    let listed = callees::listed(&text);
    let mut changed = listed.clone();
    let mut added = None;
    ui.horizontal_wrapped(|ui| {
        ui.strong(tr!("Programs"));
        let menu =
            ui.menu_button((icon::ADD, tr!("Add program")), |ui| callees::menu(ui, view, task.id, false, &listed));
        menu.response.accessible_name(tr!("Add program"));
        added = menu.inner.flatten();
        ui.weak(tr!("Each scan calls them in this order."));
    });
    for (position, name) in listed.iter().enumerate() {
        ui.push_id(position, |ui| {
            ui.horizontal(|ui| {
                ui.label(RichText::new(format!("{:>2}", position + 1)).monospace().weak());
                ui.allocate_ui_with_layout(vec2(NAME_WIDTH, ROW_HEIGHT), Layout::left_to_right(Align::Center), |ui| {
                    ui.set_min_width(NAME_WIDTH);
                    ui.add(Label::new(RichText::new(*name).monospace()).truncate());
                });
                let mut is_clicked = |is_enabled, icon, text: String| {
                    ui.add_enabled_ui(is_enabled, |ui| widgets::icon_button(ui, icon, &text)).inner.clicked()
                };
                if is_clicked(position > 0, icon::UP, tr!("Call {name} earlier")) {
                    changed.swap(position, position - 1);
                }
                if is_clicked(position + 1 < listed.len(), icon::DOWN, tr!("Call {name} later")) {
                    changed.swap(position, position + 1);
                }
                if is_clicked(true, icon::SOURCE, tr!("Open {name}")) {
                    open(view, task, name);
                }
                if is_clicked(true, icon::DELETE, tr!("Remove {name} from the task")) {
                    changed.remove(position);
                }
            })
        });
    }
    changed.extend(added.as_deref());
    let refusal = (changed != listed).then(|| view.set(task.id, setting, &changed.join(", ")).err()).flatten();
    form::remarks(ui, 0.0, refusal.or(shown.fault), shown.mark);
}

fn open(view: &mut View, task: &Object, name: &str) {
    let mut sources = view.project.sources_of(view.project.controller_of(task.id));
    let found = sources.find_map(|(path, text)| {
        let program = declarations(text).into_iter().find(|it| it.keyword == "PROGRAM" && same_name(it.name, name))?;
        Some(Target::Source(path.into(), Some(program.head.start..program.head.start)))
    });
    found.into_iter().for_each(|target| view.open(target));
}
