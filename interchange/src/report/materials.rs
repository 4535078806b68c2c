//! The bill of materials.

use std::collections::BTreeMap;

use ferrule_device_catalog::{Role, Value};
use ferrule_project_format::{Object, ObjectId, Project};
use ferrule_translation::{phrase, tr};

use super::{Listing, text};

const COLUMNS: [&str; 5] =
    [phrase!("Model"), phrase!("Title"), phrase!("Quantity"), phrase!("Of them disabled"), phrase!("Names")];
/// A longer list of names would fill the page.
const MOST_NAMES: usize = 12;

/// A disabled module is still a part, and is counted a second time in a column of its own.
pub(super) fn of(project: &Project, controller: ObjectId) -> Listing {
    let mut parts: BTreeMap<&str, Vec<&Object>> = BTreeMap::new();
    let is_part = |object: &&Object| match object.device.role {
        Role::Controller | Role::Crate => true,
        // The CPU in the crate is the controller, which has been counted.
        Role::Module => !object.device.is_cpu,
        _ => false,
    };
    for object in project.subtree(controller).filter(is_part) {
        parts.entry(object.device.hardware.as_ref().unwrap_or(&object.device.model)).or_default().push(object);
    }
    let total: usize = parts.values().map(Vec::len).sum();
    let rows = parts.into_iter().map(|(model, objects)| {
        let device = project.catalog().find(model).unwrap_or(&objects[0].device);
        let disabled = objects.iter().filter(|object| project.is_disabled(object.id)).count();
        let names = objects.iter().take(MOST_NAMES).map(|object| object.name.as_str());
        let names: Vec<&str> = names.chain((objects.len() > MOST_NAMES).then_some("…")).collect();
        let [all, disabled] = [objects.len(), disabled].map(|count| Value::Integer(count as i64));
        vec![text(model), text(device.title.text()), all, disabled, text(names.join(", "))]
    });
    Listing { columns: &COLUMNS, grouped: 0, repeated: None, rows: rows.collect(), summary: tr!("Parts: {total}.") }
}
