//! Dragging objects and new models, within and between the tree, a bus and a crate.

use std::collections::HashMap;
use std::sync::Arc;

use egui::mutex::Mutex;
use egui::{CursorIcon, DragAndDrop, Id, PointerButton, PopupAnchor, Response, Tooltip, Ui, Vec2};
use ferrule_device_catalog::Device;
use ferrule_project_format::{Edit, ObjectId, Project};
use ferrule_translation::tr;

use crate::theme::{self, icon};
use crate::{Place, View};

/// Within this distance of an edge, a drag scrolls the view.
const EDGE: f32 = 24.0;

/// What is being dragged.
pub enum Cargo {
    Model(Arc<Device>),
    Objects(Vec<ObjectId>),
}

/// A drag in progress.
pub struct Drag {
    cargo: Cargo,
    /// Why a place refuses a move or a copy. Each answer takes a trial of the edit, which is too slow for every frame.
    refusals: Mutex<HashMap<(Place, bool), Option<String>>>,
}

impl Drag {
    /// Lets a widget start a drag.
    pub fn offer(response: &Response, cargo: impl FnOnce() -> Cargo) {
        if response.drag_started_by(PointerButton::Primary) {
            DragAndDrop::set_payload(&response.ctx, Self { cargo: cargo(), refusals: Mutex::default() });
        }
    }

    pub fn current(ui: &Ui) -> Option<Arc<Self>> {
        DragAndDrop::payload(ui)
    }

    /// The model of what is dragged, or of the first of several.
    pub fn device<'a>(&'a self, project: &'a Project) -> Option<&'a Device> {
        match &self.cargo {
            Cargo::Model(device) => Some(device),
            Cargo::Objects(objects) => Some(&project.object(*objects.first()?)?.device),
        }
    }

    pub fn carries(&self, object: ObjectId) -> bool {
        matches!(&self.cargo, Cargo::Objects(objects) if objects.contains(&object))
    }

    /// The rule by which a place refuses the cargo.
    pub fn refusal(&self, ui: &Ui, project: &Project, place: Place) -> Option<String> {
        let check = || project.check(&self.edit(ui, project, place)).err().map(|error| error.to_string());
        self.refusals.lock().entry((place, is_copying(ui))).or_insert_with(check).clone()
    }

    /// Call it for the place under the pointer. It tells what a drop would do, makes the edit when the button is
    /// released, and returns the colour in which to mark the place.
    pub fn hover(&self, ui: &Ui, view: &mut View, place: Place) -> egui::Color32 {
        let (palette, refusal) = (theme::palette(ui), self.refusal(ui, view.project, place));
        let parent = view.project.object(place.parent).map_or("", |parent| &parent.name);
        let (text, color, cursor) = match (&refusal, &self.cargo) {
            (Some(rule), _) => (format!("{} {rule}", icon::DISABLED), palette.error, CursorIcon::NotAllowed),
            (_, Cargo::Model(device)) => (tr!("Add {} to {parent}", device.model), palette.text, CursorIcon::Copy),
            _ if is_copying(ui) => (tr!("Copy to {parent}"), palette.text, CursorIcon::Copy),
            _ => (tr!("Move to {parent} (Ctrl copies)"), palette.text, CursorIcon::Grabbing),
        };
        ui.set_cursor_icon(cursor);
        let tooltip = Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), Id::unique("drag"), PopupAnchor::Pointer);
        tooltip.gap(18.0).show(|ui| {
            ui.set_max_width(360.0);
            ui.colored_label(color, text)
        });
        if ui.input(|input| input.pointer.primary_released()) {
            // A refused edit is sent too, so that the rule stays on show after the drop.
            view.edit(self.edit(ui, view.project, place));
            DragAndDrop::clear_payload(ui);
        }
        if refusal.is_some() { palette.error } else { palette.good }
    }

    fn edit(&self, ui: &Ui, project: &Project, place: Place) -> Edit {
        match &self.cargo {
            Cargo::Model(device) => place.adding(&device.model),
            Cargo::Objects(objects) if is_copying(ui) => place.pasting(&project.copy(objects)),
            Cargo::Objects(objects) => place.gathering(project, objects),
        }
    }
}

fn is_copying(ui: &Ui) -> bool {
    ui.input(|input| input.modifiers.command)
}

/// Scrolls the surrounding area along `axis` (0 for x, 1 for y) while a drag rests near one of its ends.
pub fn scroll_at_edges(ui: &Ui, axis: usize) {
    let area = ui.clip_rect();
    let pointer = ui.pointer_latest_pos().filter(|at| area.contains(*at) && DragAndDrop::has_any_payload(ui));
    let Some(pointer) = pointer else { return };
    let mut delta = Vec2::ZERO;
    delta[axis] = (area.min[axis] + EDGE - pointer[axis]).max(0.0) - (pointer[axis] - area.max[axis] + EDGE).max(0.0);
    if delta != Vec2::ZERO {
        let seconds = ui.input(|input| input.stable_dt.min(0.05));
        ui.scroll_with_delta_animation(delta * 40.0 * seconds, egui::style::ScrollAnimation::none());
        ui.request_repaint();
    }
}
