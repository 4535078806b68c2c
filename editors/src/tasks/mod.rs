//! A task's editor, and the panel that shows how the tasks run and which variables they share.

pub(crate) mod callees;
pub(crate) mod editor;
mod monitor;
mod programs;
mod shared;
pub(crate) mod trigger;

use std::cell::Cell;

use egui::{Button, Id, Ui};
use ferrule_runtime_link::TaskStatistics;
use ferrule_translation::tr;
pub use shared::Shared;

use crate::theme::{self, icon};
use crate::{Command, View, table, widgets};

/// The tasks' statistics. They are fetched only while a view asks for them.
#[derive(Default)]
pub struct TaskReadings {
    /// Absent until the controller has answered.
    pub latest: Option<Vec<TaskStatistics>>,
    is_asked: Cell<bool>,
}

impl TaskReadings {
    fn ask(&self) -> Option<&[TaskStatistics]> {
        self.is_asked.set(true);
        self.latest.as_deref()
    }

    /// Whether a view has asked since the last call.
    pub fn take_asked(&self) -> bool {
        self.is_asked.take()
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Monitor,
    Shared,
}

/// Draws the panel. `shared` is from the build of this revision of the project, unless that has errors.
pub fn show(ui: &mut Ui, view: &mut View, shared: Option<(&[Shared], u64)>) {
    let id = Id::unique("tasks");
    let mut page = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let tasks = view.live.filter(|_| page == Page::Monitor).and_then(|live| live.tasks.ask());
    let is_stale = view.live.is_some_and(|live| live.is_stale);
    widgets::header(ui, |ui| {
        for (other, title) in [(Page::Monitor, tr!("Monitor")), (Page::Shared, tr!("Shared variables"))] {
            if ui.add(Button::selectable(page == other, title)).clicked() {
                page = other;
                ui.request_repaint();
            }
        }
        if tasks.is_some_and(|tasks| !tasks.is_empty()) {
            ui.separator();
            let button = ui.add_enabled_ui(!is_stale, |ui| widgets::button(ui, icon::RESET, tr!("Reset all"))).inner;
            let button = button.on_hover_text(tr!("Start the counts and times of every task afresh"));
            view.commands.extend(button.clicked().then_some(Command::ResetStatistics(None)));
            if is_stale {
                let text = tr!("{} The link is lost: these are the last figures seen.", icon::LINK_LOST);
                ui.colored_label(theme::palette(ui).error, text);
            } else {
                ui.weak(tr!("Times are in µs."));
            }
        }
    });
    ui.data_mut(|data| data.insert_temp(id, page));
    let advice = match (page, tasks, shared) {
        (Page::Monitor, Some(tasks @ [_, ..]), _) => {
            return table::show(
                ui,
                id.with("monitor"),
                &mut monitor::Monitor { tasks, is_stale, commands: view.commands },
            );
        }
        (Page::Shared, _, Some((rows @ [_, ..], revision))) => {
            return table::show(ui, id.with("shared"), &mut shared::SharedSheet { rows, revision });
        }
        (Page::Monitor, Some(_), _) => tr!("The controller has no application. Download one to see its tasks run."),
        (Page::Monitor, None, _) if view.live.is_some() && !is_stale => tr!("Asking the controller…"),
        (Page::Monitor, None, _) => tr!("Press Simulate, or log in, to see the tasks' counts, times and jitter."),
        (Page::Shared, _, Some(_)) => tr!("No variable is used by two tasks. Those that are will be listed here."),
        (Page::Shared, _, None) => tr!("Build the project without errors to see which variables its tasks share."),
    };
    widgets::empty(ui, icon::TASK, advice);
}
