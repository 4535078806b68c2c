//! The application's tasks, and its handlers of system events.

use std::time::Duration;

use ferrule_compiler::{Caller, Entry};
use ferrule_device_catalog::{Role, Value};
use ferrule_image::{SymbolTable, SystemEvent, Task, TaskKind};
use ferrule_project_format::{Object, ObjectId, Project, Setting};
use ferrule_translation::tr;

use crate::{Build, Finding, Message};

/// What a controller runs.
pub(crate) fn entry(project: &Project, controller: ObjectId) -> Entry {
    let tasks = enabled(project, controller).map(|object| (task(project, object), programs(project, object))).collect();
    let application = project.with_role(controller, Role::Application).next();
    let handler = |event: SystemEvent| {
        let names = crate::items(&project.get(application?.id, event.key())?);
        (!names.is_empty()).then_some((event, names))
    };
    Entry::Tasks { tasks, handlers: SystemEvent::ALL.into_iter().filter_map(handler).collect() }
}

pub(crate) fn enabled(project: &Project, controller: ObjectId) -> impl Iterator<Item = &Object> {
    project.with_role(controller, Role::Task).filter(|object| !project.is_disabled(object.id))
}

pub(crate) fn task(project: &Project, object: &Object) -> Task {
    let value = |key| project.get(object.id, key).unwrap_or_default();
    let number = |key| value(key).as_real().unwrap_or_default();
    let duration = |key| Duration::from_nanos((number(key) * 1e6).round() as u64);
    let variable = value("event").to_string();
    Task {
        name: object.name.clone(),
        kind: match value("kind").as_text() {
            Some("freewheeling") => TaskKind::Freewheeling,
            Some("event") => TaskKind::Event { variable },
            Some("status") => TaskKind::Status { variable },
            _ => TaskKind::Cyclic,
        },
        interval: duration("interval_ms"),
        priority: number("priority") as u8,
        watchdog: (value("watchdog") == Value::Bool(true)).then(|| duration("watchdog_ms")),
        sensitivity: number("sensitivity") as u32,
    }
}

pub(crate) fn programs(project: &Project, object: &Object) -> Vec<String> {
    crate::items(&project.get(object.id, "programs").unwrap_or_default())
}

/// An error for each event or status task that its variable cannot start.
pub(crate) fn check_triggers(project: &Project, controller: ObjectId, symbols: &SymbolTable) -> Vec<Finding> {
    let fault = |object: &Object| {
        let message = match task(project, object).kind.variable()? {
            "" => tr!("the task names no variable that starts it").to_owned(),
            path => tr!("`{path}` cannot start the task: {}", symbols.trigger(path).err()?),
        };
        let help = tr!("name a BOOL of a global list or a program, a bit or a channel");
        Some(Finding::error(object, Setting::parameter(&object.device, "event"), message, help))
    };
    enabled(project, controller).filter_map(fault).collect()
}

/// Takes the errors about missing programs and handlers from the code, and gives them to the parameters that name them.
pub(crate) fn blame_callers(project: &Project, controller: ObjectId, build: &mut Build) -> Vec<Finding> {
    let finding = |message: &Message| {
        let Message::Code(error) = message else { return None };
        let (object, key) = match build.missing.iter().find(|(text, _)| *text == error.message)?.1 {
            Caller::Task(index) => (enabled(project, controller).nth(index)?, "programs"),
            Caller::Handler(event) => (project.with_role(controller, Role::Application).next()?, event.key()),
        };
        let finding = Finding::error(object, Setting::parameter(&object.device, key), &error.message, &error.help);
        Some(Finding { code: Some(error.code), ..finding })
    };
    let mut findings = Vec::new();
    build.messages.retain(|message| finding(message).map(|finding| findings.push(finding)).is_none());
    findings
}
