//! Objects to and from the system's clipboard.

use egui::{Event, Response};
use ferrule_project_format::{Edit, Object, ObjectId, Project};
use ferrule_translation::tr;

use crate::place::together;
use crate::{Place, View};

/// Acts on Ctrl+C, Ctrl+X and Ctrl+V while the widget of `object` has the keyboard.
pub fn take_keys(response: &Response, view: &mut View, object: &Object, selection: &[ObjectId]) {
    for event in events_on(response) {
        match event {
            Event::Copy => response.ctx.copy_text(view.project.copy(selection)),
            Event::Cut => cut(&response.ctx, view, selection),
            Event::Paste(text) => view.edit(paste_at(view.project, object, &text)),
            _ => {}
        }
    }
}

/// The same for an empty place, which can only be pasted into.
pub fn take_paste(response: &Response, view: &mut View, place: Place) {
    for event in events_on(response) {
        if let Event::Paste(text) = event {
            view.edit(place.pasting(&text));
        }
    }
}

/// The clipboard can only be read by asking the desktop to paste, which it does in the next frame.
pub fn request_paste(response: &Response) {
    response.request_focus();
    response.ctx.send_viewport_cmd(egui::ViewportCommand::RequestPaste);
}

/// What cannot be removed is not copied either, so that the clipboard keeps what was cut before.
pub fn cut(context: &egui::Context, view: &mut View, objects: &[ObjectId]) {
    if view.project.check(&removal(objects)).is_ok() {
        context.copy_text(view.project.copy(objects));
    }
    view.edit(removal(objects));
}

pub fn removal(objects: &[ObjectId]) -> Edit {
    together(tr!("Remove"), objects.iter().copied().map(Edit::RemoveObject).collect())
}

fn events_on(response: &Response) -> Vec<Event> {
    if response.has_focus() { response.ctx.input(|input| input.events.clone()) } else { Vec::new() }
}

/// Pastes into an object if it holds such things, and else after the nearest object of their kind.
fn paste_at(project: &Project, object: &Object, text: &str) -> Edit {
    let models = Project::copied_models(text);
    let Some(device) = models.first().and_then(|model| project.catalog().find(model)) else {
        return Place::within(object.id).pasting(text);
    };
    let holder = project.ancestry(object.id).find(|above| above.device.accepts(device));
    let alike = project.ancestry(object.id).find(|above| above.device.role == device.role);
    // Where nothing holds it, the refusal of a module's crate says more than that of the module.
    let usual =
        Place::within(holder.map(|holder| holder.id).or(alike.and_then(|alike| alike.parent)).unwrap_or(object.id));
    let after = alike.filter(|alike| alike.parent == Some(usual.parent)).and_then(|alike| Place::after(project, alike));
    after
        .map(|place| place.pasting(text))
        .filter(|edit| project.check(edit).is_ok())
        .unwrap_or_else(|| usual.pasting(text))
}
