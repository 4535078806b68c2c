//! A task's page: the settings that matter for its kind, what they mean together, and its programs.

use egui::{ScrollArea, Ui};
use ferrule_device_catalog::{Role, Value};
use ferrule_image::same_name;
use ferrule_project_format::{Object, Setting};
use ferrule_translation::tr;

use super::{monitor, programs};
use crate::object::form;
use crate::theme::icon;
use crate::{Command, View, widgets};

/// How many other tasks a hint names.
const MOST_NAMED: usize = 3;

pub(crate) fn show(ui: &mut Ui, view: &mut View, task: &Object) {
    let project = view.project;
    let value = |key| project.get(task.id, key).unwrap_or_default();
    let number = |key| value(key).as_integer().unwrap_or_default();
    let is_watched = value("watchdog") == Value::Bool(true);
    let rows = [
        ("kind", true, Some(kind_in_words(value("kind").as_text().unwrap_or_default()).into())),
        ("event", true, None),
        ("interval_ms", true, None),
        ("priority", true, Some(priority_in_words(view, task, number("priority")))),
        ("watchdog", true, Some(watchdog_in_words(is_watched, number("watchdog_ms"), number("sensitivity")))),
        ("watchdog_ms", is_watched, None),
        ("sensitivity", is_watched, None),
    ];
    widgets::footer(ui, "task state", egui::Color32::TRANSPARENT, |ui| state(ui, view, task));
    ScrollArea::vertical().id_salt(("task", task.id)).auto_shrink(false).show(ui, |ui| {
        widgets::padded(ui, |ui| {
            for (key, is_shown, meaning) in rows {
                let setting =
                    Setting::parameter(&task.device, key).filter(|it| is_shown && project.applies(task.id, *it));
                setting.inspect(|setting| form::field(ui, view, task, *setting, meaning));
            }
            ui.separator();
            programs::show(ui, view, task);
        });
        widgets::follow_focus(ui);
    });
}

/// How the controller's task of this name runs.
fn state(ui: &mut Ui, view: &mut View, task: &Object) {
    let button = widgets::button(ui, icon::TASK, tr!("Monitor tasks"));
    let button =
        button.on_hover_text(tr!("The counts, times and jitter of all tasks, and the variables that they share"));
    view.commands.extend(button.clicked().then_some(Command::ShowTasks));
    if view.project.is_disabled(task.id) {
        ui.label(tr!("{} It is disabled, so it is left out of the build.", icon::DISABLED));
    }
    let Some((live, tasks)) = view.live.and_then(|live| Some((live, live.tasks.ask()?))) else { return };
    let text = match tasks.iter().find(|it| same_name(&it.name, &task.name)) {
        None => tr!("The controller has no task of this name.").into(),
        Some(it) if it.is_brief() => tr!("In the controller: scan {}.", it.scans),
        Some(it) if it.scans == 0 => tr!("In the controller: {}, no scan yet.", monitor::state(it)),
        Some(it) => {
            let (state, average, longest) =
                (monitor::state(it), it.average_scan.as_micros(), it.longest_scan.as_micros());
            tr!("In the controller: {state}, scan {}, average {average} µs, longest {longest} µs.", it.scans)
        }
    };
    if live.is_stale {
        ui.weak(tr!("{} Last seen. {text}", icon::LINK_LOST))
    } else {
        ui.label(text)
    };
}

fn kind_in_words(kind: &str) -> &'static str {
    match kind {
        "freewheeling" => tr!("It scans over and over, with a short rest after each scan. For work in the background."),
        "event" => tr!("It scans once each time that the variable goes from FALSE to TRUE."),
        "status" => tr!("It scans over and over for as long as the variable is TRUE."),
        _ => tr!("It scans at a fixed interval."),
    }
}

fn priority_in_words(view: &View, task: &Object, priority: i64) -> String {
    let project = view.project;
    let mut text = match priority {
        0 => tr!("The highest, which is meant for the bus alone."),
        1 => tr!("Real time, and meant for redundancy alone."),
        2 | 3 => tr!("Real time, above the network: keep its scans short."),
        4..=13 => tr!("Real time. 0 is the highest and 15 the lowest."),
        14 => tr!("Low, on a level with the system's services."),
        _ => tr!("The lowest, below the system's services."),
    }
    .to_owned();
    let others =
        || project.with_role(project.controller_of(task.id), Role::Task).filter(|it| !project.is_disabled(it.id));
    for (interrupts, side) in [(true, priority + 1..i64::MAX), (false, 0..priority)] {
        let is_there = |other: &&Object| {
            project.get(other.id, "priority").and_then(|it| it.as_integer()).is_some_and(|it| side.contains(&it))
        };
        let names: Vec<_> = others().filter(is_there).map(|other| other.name.as_str()).collect();
        let sentence = match (names.len(), interrupts) {
            (0, _) => continue,
            (1..=MOST_NAMED, true) => tr!("It interrupts {}.", names.join(", ")),
            (1..=MOST_NAMED, false) => tr!("It is interrupted by {}.", names.join(", ")),
            (count, true) => tr!("It interrupts {count} tasks."),
            (count, false) => tr!("It is interrupted by {count} tasks."),
        };
        text = format!("{text} {sentence}");
    }
    text
}

fn watchdog_in_words(is_watched: bool, milliseconds: i64, sensitivity: i64) -> String {
    match sensitivity {
        _ if !is_watched => tr!("Nothing limits a scan, so an endless loop goes unnoticed.").into(),
        0 | 1 => tr!("One scan of more than {milliseconds} ms stops the application with an exception."),
        count => tr!(
            "{count} scans in a row of more than {milliseconds} ms, or one of more than {} ms, stop the application.",
            milliseconds * count
        ),
    }
}
