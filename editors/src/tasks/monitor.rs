//! The table of the tasks' counts and times.

use std::time::Duration;

use egui::Ui;
use ferrule_image::TaskKind;
use ferrule_runtime_link::{Activity, TaskStatistics};

use crate::messages::Level;
use crate::table::{Cell, Column, ColumnKind, Mark, Refusal, Sheet};
use crate::theme::icon;
use crate::{Command, widgets};

pub(super) struct Monitor<'a> {
    pub tasks: &'a [TaskStatistics],
    pub is_stale: bool,
    pub commands: &'a mut Vec<Command>,
}

enum Figure {
    Name,
    Reset,
    State,
    Count(fn(&TaskStatistics) -> u64),
    /// A count that should stay at zero.
    Faults(fn(&TaskStatistics) -> u64),
    Time(fn(&TaskStatistics) -> Duration),
}

/// The title, the width, the figure and the help of each column.
const COLUMNS: [(&str, f32, Figure, &str); 13] = [
    ("Task", 96.0, Figure::Name, ""),
    ("Reset", 30.0, Figure::Reset, "Starts the task's counts and times afresh"),
    ("State", 88.0, Figure::State, ""),
    ("Scans", 70.0, Figure::Count(|it| it.scans), "Since the last download or reset, or since the figures were reset"),
    ("Missed", 70.0, Figure::Faults(|it| it.missed), "Scans that were left out, since the one before had not ended"),
    ("Overruns", 60.0, Figure::Faults(|it| it.overruns), "Scans that took longer than the watchdog's time"),
    ("Last", 54.0, Figure::Time(|it| it.last_scan), "How long the last scan took, with the tasks that interrupted it"),
    ("Average", 54.0, Figure::Time(|it| it.average_scan), "How long a scan takes on average"),
    ("Min", 54.0, Figure::Time(|it| it.shortest_scan), "The shortest scan"),
    ("Max", 62.0, Figure::Time(|it| it.longest_scan), "The longest scan. The first ones are slow: reset after a start"),
    ("Jitter", 54.0, Figure::Time(|it| it.last_jitter), "How long after it was due the last scan began"),
    ("Min jitter", 76.0, Figure::Time(|it| it.least_jitter), "The least delay of a scan's start"),
    ("Max jitter", 76.0, Figure::Time(|it| it.greatest_jitter), "The greatest delay of a scan's start"),
];

/// The figures that a controller of an earlier release tells too.
const BRIEF: [&str; 4] = ["Task", "Scans", "Last", "Max"];

/// What a task is doing, as the window words it.
pub(super) fn state(task: &TaskStatistics) -> &'static str {
    match task.activity {
        Activity::Stopped => "Stopped",
        Activity::Running => "Running",
        Activity::Waiting => "Waiting",
        Activity::Halted => "Halted",
        Activity::Failed => "Exception",
    }
}

impl Monitor<'_> {
    fn reset(&mut self, row: usize) {
        self.commands.push(Command::ResetStatistics(Some(self.tasks[row].name.clone())));
    }
}

impl Sheet for Monitor<'_> {
    fn columns(&self) -> Vec<Column> {
        let column = |(title, width, figure, help): &(&str, f32, Figure, &str)| {
            Column::new(*title, *width).with_help(*help).of_kind(match figure {
                Figure::Name => ColumnKind::Heading,
                _ => ColumnKind::Text,
            })
        };
        COLUMNS.iter().map(column).collect()
    }

    fn row_count(&self) -> usize {
        self.tasks.len()
    }

    fn row_name(&self, row: usize) -> String {
        self.tasks[row].name.clone()
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        let task = &self.tasks[row];
        let text = match COLUMNS[column].2 {
            _ if task.is_brief() && !BRIEF.contains(&COLUMNS[column].0) => return Cell::Blank,
            Figure::Name => return Cell::Label(task.name.clone()),
            Figure::Reset => return Cell::Custom,
            Figure::State => state(task).into(),
            Figure::Count(count) | Figure::Faults(count) => count(task).to_string(),
            Figure::Time(_) if task.scans == 0 => return Cell::Blank,
            Figure::Time(time) => time(task).as_micros().to_string(),
        };
        if self.is_stale {
            Cell::Greyed(text, "The link is lost, so this is out of date".into())
        } else {
            Cell::Label(text)
        }
    }

    fn mark(&self, row: usize, column: usize) -> Option<Mark> {
        let (task, (_, _, figure, help)) = (&self.tasks[row], &COLUMNS[column]);
        let (icon, meaning, level) = match figure {
            Figure::State if self.is_stale => (icon::LINK_LOST, "It is out of date", Level::Note),
            Figure::State if task.activity == Activity::Failed => {
                (icon::ERROR, "This task had the exception", Level::Error)
            }
            Figure::State if task.activity == Activity::Halted => {
                (icon::HALTED, "The debugger holds it", Level::Warning)
            }
            Figure::Faults(count) if count(task) > 0 => (icon::WARNING, *help, Level::Warning),
            _ => return None,
        };
        Some(Mark { icon, meaning: meaning.into(), level })
    }

    fn help(&self, row: usize, column: usize) -> String {
        let task = &self.tasks[row];
        let when = match &task.kind {
            _ if task.is_brief() => return "The controller is of an earlier release, which tells less".into(),
            _ if !matches!(COLUMNS[column].2, Figure::Name | Figure::State) => return String::new(),
            TaskKind::Cyclic => format!("every {} ms", task.interval.as_nanos() as f64 / 1e6),
            TaskKind::Freewheeling => "over and over".into(),
            TaskKind::Event { variable } => format!("when {variable} becomes TRUE"),
            TaskKind::Status { variable } => format!("while {variable} is TRUE"),
        };
        format!("It scans {when}, at priority {}", task.priority)
    }

    fn custom(&mut self, ui: &mut Ui, row: usize, _column: usize) {
        let name = format!("Reset the figures of {}", self.tasks[row].name);
        if ui.add_enabled_ui(!self.is_stale, |ui| widgets::icon_button(ui, icon::RESET, &name)).inner.clicked() {
            self.reset(row);
        }
    }

    fn menu(&mut self, ui: &mut Ui, rows: &[usize]) -> Result<(), Vec<Refusal>> {
        ui.separator();
        if ui.add_enabled(!self.is_stale, egui::Button::new("Reset the figures")).clicked() {
            rows.iter().for_each(|row| self.reset(*row));
        }
        Ok(())
    }
}
