//! The application's tasks.

use std::time::Duration;

use ferrule_device_catalog::{Role, Value};
use ferrule_image::Task;
use ferrule_project_format::{Object, ObjectId, Project};

/// A controller's tasks, each with the names of the programs that it calls.
pub(crate) fn of(project: &Project, controller: ObjectId) -> Vec<(Task, Vec<String>)> {
    let enabled = project.with_role(controller, Role::Task).filter(|object| !project.is_disabled(object.id));
    enabled.map(|object| (task(project, object), programs(project, object))).collect()
}

pub(crate) fn task(project: &Project, object: &Object) -> Task {
    let number = |key| project.get(object.id, key).and_then(|value| value.as_real()).unwrap_or_default();
    let duration = |key| Duration::from_nanos((number(key) * 1e6).round() as u64);
    let is_watched = project.get(object.id, "watchdog") == Some(Value::Bool(true));
    Task {
        name: object.name.clone(),
        interval: duration("interval_ms"),
        priority: number("priority") as u8,
        watchdog: is_watched.then(|| duration("watchdog_ms")),
        ..Task::default()
    }
}

pub(crate) fn programs(project: &Project, object: &Object) -> Vec<String> {
    crate::items(&project.get(object.id, "programs").unwrap_or_default())
}
