//! The first page of the objects that have more than a form: a controller, a bus, a crate, an assembly and a task.

use egui::Ui;
use ferrule_device_catalog::Role;
use ferrule_project_format::{Object, Project};
use ferrule_translation::tr;

use crate::{View, assembly, bus, rack, tasks};

/// The page's title, if the object has such a page.
pub fn title(project: &Project, object: &Object) -> Option<&'static str> {
    match object.device.role {
        Role::Crate => Some(tr!("Modules")),
        Role::Assembly => Some(tr!("Assembly")),
        Role::Task => Some(tr!("Configuration")),
        _ => bus_of(project, object).map(|_| tr!("Crates")),
    }
}

pub fn show(ui: &mut Ui, view: &mut View, object: &Object) {
    match object.device.role {
        Role::Crate => rack::show(ui, view, object),
        Role::Assembly => assembly::show(ui, view, object),
        Role::Task => tasks::editor::show(ui, view, object),
        _ => bus_of(view.project, object).into_iter().for_each(|found| bus::show(ui, view, found)),
    }
}

/// A controller's page is that of its bus.
fn bus_of<'a>(project: &'a Project, object: &'a Object) -> Option<&'a Object> {
    [object].into_iter().chain(project.children(object.id)).find(|object| object.device.role == Role::Bus)
}
