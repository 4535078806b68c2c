//! The I/O list.

use ferrule_device_catalog::{Direction, PointRole, Role, Value};
use ferrule_project_format::{IoLayout, MappingField, Object, ObjectId, Project, Setting};
use ferrule_translation::{phrase, tr};

use super::{Listing, text};

const COLUMNS: [&str; 13] = [
    phrase!("Crate"),
    phrase!("Slot"),
    phrase!("Device"),
    phrase!("Model"),
    phrase!("Channel"),
    phrase!("Direction"),
    phrase!("Type"),
    phrase!("Range"),
    phrase!("Address"),
    phrase!("Variable"),
    phrase!("Unit"),
    phrase!("Description"),
    phrase!("Remark"),
];

/// It has each channel's value, in use or spare, and those other points that are mapped or described.
pub(super) fn of(project: &Project, controller: ObjectId) -> Listing {
    let layout = IoLayout::of(project, controller);
    let (mut rows, mut channels, mut mapped) = (Vec::new(), 0, 0);
    for object in project.subtree(controller).filter(|object| !object.device.points.is_empty()) {
        let rack = project.ancestry(object.id).find(|above| above.device.role == Role::Crate);
        let place = [
            text(rack.map_or("", |rack| &rack.name)),
            slot(project, object).map_or(text(""), Value::Integer),
            text(&object.name),
            text(&object.device.model),
        ];
        let assembly = project.assembly_of(object.id).map(|assembly| tr!("in {}", project[assembly].name));
        let is_disabled = project.is_disabled(object.id);
        for (index, point) in object.device.points.iter().enumerate() {
            let field = |field| object.mapping(index, field);
            let (variable, description) = (field(MappingField::Variable), field(MappingField::Description));
            let is_channel = point.role == PointRole::Value;
            if !is_channel && variable.is_empty() && description.is_empty() {
                continue;
            }
            channels += usize::from(is_channel);
            mapped += usize::from(is_channel && !variable.is_empty());
            let parameter = |key| {
                let setting = Setting::channel(&object.device, point.channel.filter(|_| is_channel)?, key)?;
                project.applies(object.id, setting).then(|| project.value(object.id, setting))
            };
            let remarks = [
                is_disabled.then_some(tr!("disabled")),
                (parameter("mask") == Some(Value::Bool(true))).then_some(tr!("masked")),
                layout.is_pinned(object, index).then_some(tr!("address pinned")),
                assembly.as_deref(),
            ];
            let unit = Some(field(MappingField::Unit)).filter(|unit| !unit.is_empty()).or(point.unit.as_deref());
            let own = [
                text(&point.name),
                text(if point.direction == Direction::Input { tr!("input") } else { tr!("output") }),
                text(point.data_type.name()),
                text(parameter("range").map(|range| range.to_string()).unwrap_or_default()),
                text(layout.address(object, index).map(|address| address.to_string()).unwrap_or_default()),
                text(variable),
                text(unit.unwrap_or_default()),
                text(description),
                text(remarks.into_iter().flatten().collect::<Vec<_>>().join(", ")),
            ];
            rows.push(place.iter().cloned().chain(own).collect());
        }
    }
    let summary = tr!("Channels: {channels}. Mapped: {mapped}.");
    Listing {
        columns: &COLUMNS,
        grouped: 4,
        repeated: COLUMNS.iter().position(|name| *name == "Device"),
        rows,
        summary,
    }
}

/// A module's slot, or its place from the left in a crate that has none.
pub(super) fn slot(project: &Project, module: &Object) -> Option<i64> {
    let rack = project.object(module.parent?).filter(|parent| parent.device.role == Role::Crate)?;
    let place = || rack.children.iter().position(|child| *child == module.id).map(|index| index as i64 + 1);
    project.slot_of(module.id).map(i64::from).or_else(place)
}
