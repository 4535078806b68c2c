//! The rows of objects: their look, and what a drag does over them.

use egui::{Rect, Response, StrokeKind, Ui};
use ferrule_device_catalog::Role;
use ferrule_project_format::{Object, Project};
use ferrule_translation::tr;

use super::row::{Mark, Row};
use crate::drag::Drag;
use crate::health::Health;
use crate::live::LiveValues;
use crate::theme::{self, icon};
use crate::{Place, View, object_menu, picker};

/// Fills in a row for an object. `live` is given only if its values are this object's.
pub fn look<'a>(ui: &Ui, project: &Project, live: Option<&LiveValues>, object: &'a Object, row: Row<'a>) -> Row<'a> {
    let (palette, role) = (theme::palette(ui), object.device.role);
    let health = Health::of(project, live, object);
    let is_active = object.id == project.active_controller();
    let mut marks = Vec::new();
    marks.extend(health.map(|health| Mark {
        icon: health.icon(),
        color: health.color(palette),
        meaning: health.words().into(),
    }));
    marks.extend(project.assembly_of(object.id).map(|assembly| Mark {
        icon: icon::ASSEMBLY,
        color: palette.accent,
        meaning: tr!("in the redundant assembly {}", project[assembly].name),
    }));
    if is_active && project.controllers().len() > 1 {
        marks.push(Mark { icon: icon::ACTIVE, color: palette.accent, meaning: tr!("the active controller").into() });
    }
    let number = match role {
        Role::Crate => Some(crate::rack::address_of(project, object).to_string()),
        _ => project.slot_of(object.id).map(|slot| slot.to_string()),
    };
    Row {
        icon: object_menu::icon_of(object),
        number,
        name: &object.name,
        detail: match role {
            Role::Application | Role::Task | Role::Library => "",
            Role::Module | Role::Assembly => picker::short_model(&object.device),
            Role::Controller | Role::Bus | Role::Crate => &object.device.model,
        },
        is_bold: is_active,
        is_greyed: health == Some(Health::Disabled),
        marks,
        ..row
    }
}

/// A drag over a row goes into the object if that holds such things, and else before or after it.
pub fn take_drag(ui: &Ui, view: &mut View, row: &Response, object: &Object) {
    let (project, rect) = (view.project, row.rect);
    let pointer = ui.pointer_latest_pos().filter(|at| row.contains_pointer() && at.y < rect.bottom());
    let (Some(pointer), Some(drag)) = (pointer, Drag::current(ui)) else { return };
    let Some(device) = drag.device(project) else { return };
    let is_sibling =
        !object.device.accepts(device) && (object.device.role == device.role || object.children.is_empty());
    match Place::of(project, object).filter(|_| is_sibling) {
        Some(own) => {
            let is_after = pointer.y > rect.center().y && project.slot_count(own.parent).is_none();
            let color = drag.hover(ui, view, if is_after { own.next() } else { own });
            let y = if is_after { rect.bottom() - 1.0 } else { rect.top() + 1.0 };
            ui.painter().rect_filled(Rect::from_x_y_ranges(rect.x_range(), y - 1.0..=y + 1.0), 0.0, color);
        }
        None => {
            let color = drag.hover(ui, view, Place::within(object.id));
            ui.painter().rect_stroke(rect, 3.0, (2.0, color), StrokeKind::Inside);
        }
    }
}
