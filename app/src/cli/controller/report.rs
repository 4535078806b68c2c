//! How values, exceptions and a controller's status are printed.

use std::fmt::Display;

use anyhow::Result;
use ferrule_image::Value;
use ferrule_runtime_link::{self as link, Exception, Place, TaskStatistics};
use serde_json::json;

use crate::cli::Status;
use crate::cli::project::{print, tell};

/// How many calls an exception lists.
const MOST_CALLERS: usize = 8;

/// Prints each name with its value and whether that is forced. If any has no value, prints only the causes.
pub fn values(
    names: &[String],
    values: impl Iterator<Item = Result<(Value, bool), String>>,
    json: bool,
) -> Result<Status> {
    let values: Vec<_> =
        values.filter_map(|value| value.inspect_err(|cause| tell(format!("error: {cause}"))).ok()).collect();
    if values.len() != names.len() {
        return Ok(Status::Refused);
    }
    let named = names.iter().zip(values);
    if json {
        return lines([named.map(|(name, (value, _))| (name, value.to_json())).collect::<serde_json::Value>()]);
    }
    lines(named.map(|(name, (value, forced))| format!("{name} = {value}{}", if forced { " (forced)" } else { "" })))
}

/// Tells of an exception, with the calls that led to it.
pub fn exception(exception: &Exception) -> Status {
    tell(exception);
    exception.instance().into_iter().for_each(|instance| tell(format!("  in the instance {instance}")));
    let mut callers: Vec<_> = exception.callers.iter().collect();
    callers.dedup();
    callers.iter().take(MOST_CALLERS).for_each(|caller| tell(format!("  called from {caller}")));
    Status::Exception
}

/// Prints a controller's status.
pub fn status(status: &link::Status, tasks: &[TaskStatistics], json: bool) -> Result<Status> {
    if json {
        return lines([status_object(status, tasks)]);
    }
    let mut text = vec![format!("state: {}", status.state.name()), format!("switch: {}", status.switch.name())];
    text.extend(status.switch_overrides.then(|| "the switch overrides commands".into()));
    text.push(format!("mode: {}", status.mode.name()));
    text.extend(status.application.iter().map(|application| format!("application: {}", application.name)));
    text.extend(status.boot_differs.then(|| "boot application: differs, and a restart loads it".into()));
    text.extend(status.exception.iter().map(ToString::to_string));
    text.extend(status.exception.iter().filter_map(Exception::instance).map(|path| format!("instance: {path}")));
    text.extend(status.halt.iter().map(|halt| format!("halted: {} at {}", halt.task, halt.place)));
    text.extend(
        status.halt.iter().filter(|halt| !halt.user.is_empty()).map(|halt| format!("halted by: {}", halt.user)),
    );
    text.extend(status.halt.iter().filter_map(|halt| halt.change.clone()));
    text.extend(tasks.iter().map(super::tasks::line));
    text.extend(status.forces.iter().map(|force| {
        let since = link::utc_text(force.since * 1000);
        format!(
            "forced: {} = {}, by {} since {} UTC",
            force.path,
            force.value,
            force.user,
            since.trim_end_matches(".000")
        )
    }));
    text.extend(status.tuned.iter().map(|it| format!("changed online: {} {}={}", it.object, it.key, it.value)));
    text.extend(status.notices.iter().map(|notice| format!("notice: {notice}")));
    lines(text)
}

fn status_object(status: &link::Status, tasks: &[TaskStatistics]) -> serde_json::Value {
    let exception = status.exception.as_ref().map(|exception @ Exception { message, task, place, .. }| {
        let (place, instance) = (place.as_ref().map(Place::to_string), exception.instance());
        json!({ "message": message, "task": task, "place": place, "instance": instance })
    });
    let tasks = tasks.iter().map(super::tasks::object);
    let forces = status.forces.iter().map(|force| {
        json!({ "variable": force.path, "value": force.value.to_json(), "user": force.user, "since": force.since })
    });
    json!({
        "state": status.state.name(),
        "switch": status.switch.name(),
        "switch_overrides": status.switch_overrides,
        "mode": status.mode.name(),
        "boot_differs": status.boot_differs,
        "can_go_back": status.previous.is_some(),
        "application": status.application.as_ref().map(|application| &application.name),
        "exception": exception,
        "halt": status.halt.as_ref().map(|halt| json!({ "task": halt.task, "place": halt.place.to_string(), "user": halt.user, "since": halt.since })),
        "tasks": tasks.collect::<Vec<_>>(),
        "forces": forces.collect::<Vec<_>>(),
        "tuned": *status.tuned,
    "notices": status.notices,
    })
}

/// Prints results, one to a line.
pub fn lines(lines: impl IntoIterator<Item = impl Display>) -> Result<Status> {
    print(lines.into_iter().map(|line| format!("{line}\n")).collect::<String>()).map(|()| Status::Done)
}
