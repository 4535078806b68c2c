//! What can be done to an object, in the tree, on a bus and in a crate alike.

use egui::{Button, Key, Modifiers, Response, Ui};
use ferrule_device_catalog::Role;
use ferrule_project_format::{Edit, Object, ObjectId, Project, Setting};
use ferrule_translation::tr;

use crate::place::together;
use crate::theme::icon;
use crate::{Command, Place, Target, View, clipboard, widgets};

pub fn icon_of(object: &Object) -> &'static str {
    match object.device.role {
        Role::Controller => icon::CONTROLLER,
        Role::Application => icon::APPLICATION,
        Role::Task => icon::TASK,
        Role::Library => icon::LIBRARY,
        Role::Bus => icon::BUS,
        Role::Crate => icon::CRATE,
        Role::Module => icon::MODULE,
        Role::Assembly => icon::ASSEMBLY,
    }
}

/// Gives the widget of an object its context menu, and its keys while it has the keyboard. Those that can act on
/// several objects act on `selection`.
pub fn attach(response: &Response, view: &mut View, object: &Object, selection: &[ObjectId]) {
    regain_keyboard(response);
    if response.has_focus() {
        take_keys(response, view, object, selection);
    }
    let earlier = view.commands.len();
    widgets::context_menu(response, |ui| {
        ui.set_min_width(230.0);
        if selection.len() == 1 {
            own_entries(ui, view, object);
            ui.separator();
        }
        let removal = view.project.check(&clipboard::removal(selection)).err().map(|error| error.to_string());
        if entry(ui, icon::CUT, tr!("Cut"), "Ctrl+X", removal.clone()) {
            clipboard::cut(ui, view, selection);
        }
        if entry(ui, icon::COPY, tr!("Copy"), "Ctrl+C", None) {
            ui.copy_text(view.project.copy(selection));
        }
        if entry(ui, icon::PASTE, tr!("Paste"), "Ctrl+V", None) {
            clipboard::request_paste(response);
        }
        ui.separator();
        if object.device.can_be_disabled() {
            let (icon, text) = if object.is_changed(Setting::Disabled) {
                (icon::ENABLE, tr!("Enable"))
            } else {
                (icon::DISABLED, tr!("Disable"))
            };
            edit_entry(ui, view, icon, text, "Ctrl+E", switching(object, selection));
        }
        if entry(ui, icon::DELETE, tr!("Remove"), "Delete", removal) {
            view.edit(clipboard::removal(selection));
        }
    });
    if view.commands.len() > earlier && response.has_focus() {
        response.ctx.data_mut(|data| data.insert_temp(response.id, Asking));
    }
}

fn take_keys(response: &Response, view: &mut View, object: &Object, selection: &[ObjectId]) {
    let chord = |modifiers, key| response.ctx.input_mut(|input| input.consume_key(modifiers, key));
    clipboard::take_keys(response, view, object, selection);
    if widgets::key_on(response, Key::Delete) {
        view.edit(clipboard::removal(selection));
    }
    if widgets::key_on(response, Key::F2) {
        ask(response, view, Command::RenameObject(object.id));
    }
    if widgets::key_on(response, Key::Insert)
        && let Some(place) = place_for_new(view.project, object)
    {
        ask(response, view, Command::AddDevice(place));
    }
    if chord(Modifiers::COMMAND, Key::E) {
        view.edit(switching(object, selection));
    }
    if chord(Modifiers::COMMAND, Key::U) {
        ask(response, view, Command::UpdateDevice(object.id));
    }
    for (key, step) in [(Key::ArrowLeft, -1), (Key::ArrowUp, -1), (Key::ArrowRight, 1), (Key::ArrowDown, 1)] {
        if chord(Modifiers::ALT, key) {
            widgets::keep_focus(&response.ctx);
            view.commands.extend(shift(view.project, object, step).map(Command::Edit));
        }
    }
}

/// Marks a widget whose key has opened a dialog.
#[derive(Clone, Default)]
struct Asking;

fn ask(response: &Response, view: &mut View, command: Command) {
    response.ctx.data_mut(|data| data.insert_temp(response.id, Asking));
    view.commands.push(command);
}

/// Takes the keyboard back once the dialog has closed.
fn regain_keyboard(response: &Response) {
    let (is_open, is_free) =
        response.ctx.memory(|memory| (memory.top_modal_layer().is_some(), memory.focused().is_none()));
    if !is_open && response.ctx.data_mut(|data| data.remove_temp::<Asking>(response.id)).is_some() && is_free {
        response.request_focus();
    }
}

/// The entries that make sense for one object only.
fn own_entries(ui: &mut Ui, view: &mut View, object: &Object) {
    let (project, id, role) = (view.project, object.id, object.device.role);
    let mut command = |icon, text: &str, keys, command| {
        view.commands.extend(entry(ui, icon, text, keys, None).then_some(command));
    };
    command(icon::OPEN, tr!("Open"), "Enter", Command::Open(Target::Object(id, None)));
    if role == Role::Controller && id != project.active_controller() {
        command(icon::ACTIVE, tr!("Set active"), "", Command::SetActive(id));
    }
    if role == Role::Application {
        let folder = project[project.controller_of(id)].source_folders.first().cloned();
        command(icon::SOURCE, tr!("New source file…"), "", Command::NewSource(folder));
        command(icon::LIBRARY, tr!("Add library…"), "", Command::NewLibrary(id));
    }
    if matches!(role, Role::Application | Role::Controller) {
        command(icon::SHARED, tr!("Add shared folder…"), "", Command::ShareFolder(project.controller_of(id)));
    }
    let beside = Place::of(project, object).filter(|_| role == Role::Module);
    if !object.device.holds.is_empty() {
        let text = match role {
            Role::Application => tr!("Add task…"),
            Role::Bus => tr!("Add crate…"),
            Role::Crate => tr!("Add module…"),
            _ => tr!("Add device…"),
        };
        command(icon::ADD, text, if beside.is_none() { "Insert" } else { "" }, Command::AddDevice(Place::within(id)));
    }
    if let Some(place) = beside.and_then(|_| place_for_new(project, object)) {
        command(icon::ADD, tr!("Insert module…"), "Insert", Command::AddDevice(place));
    }
    if matches!(role, Role::Controller | Role::Bus | Role::Crate | Role::Module) {
        command(icon::REPLACE, tr!("Update device…"), "Ctrl+U", Command::UpdateDevice(id));
    }
    command(icon::EDIT, tr!("Rename…"), "F2", Command::RenameObject(id));
    if let Some(assembly) = project.assembly_of(id) {
        let text = tr!("Open its assembly {}", project[assembly].name);
        command(icon::ASSEMBLY, &text, "", Command::Open(Target::Object(assembly, None)));
    } else if object.device.redundant && role == Role::Module {
        let menu = ui.menu_button((icon::ASSEMBLY, tr!("Make redundant assembly")), |ui| {
            for (text, size) in [(tr!("Of two modules"), 2), (tr!("Of three modules"), 3)] {
                edit_entry(ui, view, icon::MODULE, text, "", Edit::MakeAssembly { module: id, size });
            }
        });
        menu.response.accessible_name(tr!("Make redundant assembly"));
    }
    for (step, icon, text, keys) in
        [(-1, icon::LEFT, tr!("Move left"), "Alt+Left"), (1, icon::RIGHT, tr!("Move right"), "Alt+Right")]
    {
        if let Some(edit) = shift(project, object, step).filter(|_| matches!(role, Role::Crate | Role::Module)) {
            edit_entry(ui, view, icon, text, keys, edit);
        }
    }
}

/// Where Insert adds: into what holds things, and else after the object.
fn place_for_new(project: &Project, object: &Object) -> Option<Place> {
    if object.device.role != Role::Module && !object.device.holds.is_empty() {
        return Some(Place::within(object.id));
    }
    let parent = &project[object.parent?];
    // After the last one of a row there may be no place, as behind an end module.
    let is_last = parent.children.last() == Some(&object.id) && !object.device.slotted;
    Some(Place::after(project, object).filter(|_| !is_last).unwrap_or(Place::within(parent.id)))
}

/// Moves an object one place along, unless it is at that end.
fn shift(project: &Project, object: &Object, step: isize) -> Option<Edit> {
    let Place { parent, index } = Place::of(project, object)?;
    let places = project.slot_count(parent).map_or(project[parent].children.len(), |count| count as usize);
    let index = index?.checked_add_signed(step).filter(|index| *index < places)?;
    Some(Edit::MoveObject { object: object.id, parent, index })
}

/// Disables the selection, or enables it if `object` is disabled.
fn switching(object: &Object, selection: &[ObjectId]) -> Edit {
    let disables = !object.is_changed(Setting::Disabled);
    let set = |&object| Edit::Set { object, setting: Setting::Disabled, text: disables.to_string() };
    together(if disables { tr!("Disable") } else { tr!("Enable") }, selection.iter().map(set).collect())
}

fn edit_entry(ui: &mut Ui, view: &mut View, icon: &str, text: &str, keys: &str, edit: Edit) {
    if entry(ui, icon, text, keys, view.project.check(&edit).err().map(|error| error.to_string())) {
        view.edit(edit);
    }
}

/// Returns whether it was clicked. One that would be refused is disabled, and tells why.
pub fn entry(ui: &mut Ui, icon: &str, text: &str, keys: &str, refusal: Option<String>) -> bool {
    let response = ui.add_enabled(refusal.is_none(), Button::new((icon, text)).shortcut_text(keys));
    response.accessible_name(text).on_disabled_hover_text(refusal.unwrap_or_default()).clicked()
}
