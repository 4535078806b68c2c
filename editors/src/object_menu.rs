//! What can be done to an object, in the tree and in a crate alike.

use egui::{Button, Key, Response, Ui};
use ferrule_device_catalog::Role;
use ferrule_project_format::{Edit, Object};

use crate::theme::icon;
use crate::{Command, Target, View, widgets};

pub fn icon_of(object: &Object) -> &'static str {
    match object.device.role {
        Role::Controller => icon::CONTROLLER,
        Role::Application => icon::APPLICATION,
        Role::Task => icon::TASK,
        Role::Library => icon::LIBRARY,
        Role::Bus => icon::BUS,
        Role::Crate => icon::CRATE,
        Role::Module | Role::Assembly => icon::MODULE,
    }
}

/// Gives the widget of an object its context menu, and Delete and F2 while it has the keyboard.
pub fn attach(response: &Response, view: &mut View, object: &Object) {
    if widgets::key_on(response, Key::Delete) {
        view.edit(Edit::RemoveObject(object.id));
    }
    if widgets::key_on(response, Key::F2) {
        view.commands.push(Command::RenameObject(object.id));
    }
    response.context_menu(|ui| {
        if widgets::button(ui, icon::OPEN, "Open").clicked() {
            view.open(Target::Object(object.id, None));
        }
        if object.device.role == Role::Application && widgets::button(ui, icon::SOURCE, "New source file…").clicked()
        {
            view.commands.push(Command::NewSource);
        }
        additions(ui, view, object);
        if widgets::button(ui, icon::EDIT, "Rename…").clicked() {
            view.commands.push(Command::RenameObject(object.id));
        }
        if let Some(parent) = object.parent.filter(|_| object.device.faceplate.is_some()) {
            let place = view.project[parent].children.iter().position(|child| *child == object.id).unwrap_or(0);
            let move_to = |index| Edit::MoveObject { object: object.id, parent, index };
            if place > 0 {
                entry(ui, view, icon::LEFT, "Move left", move_to(place - 1));
            }
            if place + 1 < view.project[parent].children.len() {
                entry(ui, view, icon::RIGHT, "Move right", move_to(place + 1));
            }
        }
        entry(ui, view, icon::DELETE, "Remove", Edit::RemoveObject(object.id));
    });
}

/// A menu entry for each model that `parent` has room for.
pub fn additions(ui: &mut Ui, view: &mut View, parent: &Object) {
    for (device, edit) in possible_additions(view, parent) {
        let text = format!("Add {}", device.model);
        let button = Button::new((icon::ADD, &text)).shortcut_text(&device.title.en);
        if ui.add(button).accessible_name(format!("{text} to {}", parent.name)).clicked() {
            let is_library = device.role == Role::Library;
            view.commands.push(if is_library { Command::NewLibrary(parent.id) } else { Command::Edit(edit) });
        }
    }
}

/// The models that `parent` has room for, each with the edit that adds it.
pub fn possible_additions<'a>(view: &View<'a>, parent: &'a Object) -> Vec<(&'a ferrule_device_catalog::Device, Edit)> {
    let add = |model: &str| Edit::AddObject { parent: parent.id, model: model.into(), name: None, index: None };
    let all = view.project.catalog().fitting(&parent.device).map(|device| (&**device, add(&device.model)));
    all.filter(|(_, edit)| view.project.check(edit).is_ok()).collect()
}

/// An entry whose edit would be refused is disabled, and tells why.
fn entry(ui: &mut Ui, view: &mut View, icon: &str, text: &str, edit: Edit) {
    let refusal = view.project.check(&edit).err();
    let response = ui.add_enabled(refusal.is_none(), Button::new((icon, text))).accessible_name(text);
    if response.on_disabled_hover_text(refusal.map(|error| error.to_string()).unwrap_or_default()).clicked() {
        view.edit(edit);
    }
}
