//! The table of the tasks' counts and times.

use std::time::Duration;

use egui::Ui;
use ferrule_image::TaskKind;
use ferrule_runtime_link::{Activity, TaskStatistics};
use ferrule_translation::{phrase, tr, translate};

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
    (phrase!("Task"), 96.0, Figure::Name, ""),
    (phrase!("Reset"), 30.0, Figure::Reset, phrase!("Starts the task's counts and times afresh")),
    (phrase!("State"), 88.0, Figure::State, ""),
    (
        phrase!("Scans"),
        70.0,
        Figure::Count(|it| it.scans),
        phrase!("Since the last download or reset, or since the figures were reset"),
    ),
    (
        phrase!("Missed"),
        70.0,
        Figure::Faults(|it| it.missed),
        phrase!("Scans that were left out, since the one before had not ended"),
    ),
    (
        phrase!("Overruns"),
        60.0,
        Figure::Faults(|it| it.overruns),
        phrase!("Scans that took longer than the watchdog's time"),
    ),
    (
        phrase!("Last"),
        54.0,
        Figure::Time(|it| it.last_scan),
        phrase!("How long the last scan took, with the tasks that interrupted it"),
    ),
    (phrase!("Average"), 54.0, Figure::Time(|it| it.average_scan), phrase!("How long a scan takes on average")),
    (phrase!("Min"), 54.0, Figure::Time(|it| it.shortest_scan), phrase!("The shortest scan")),
    (
        phrase!("Max"),
        62.0,
        Figure::Time(|it| it.longest_scan),
        phrase!("The longest scan. The first ones are slow: reset after a start"),
    ),
    (
        phrase!("Jitter"),
        54.0,
        Figure::Time(|it| it.last_jitter),
        phrase!("How long after it was due the last scan began"),
    ),
    (phrase!("Min jitter"), 76.0, Figure::Time(|it| it.least_jitter), phrase!("The least delay of a scan's start")),
    (
        phrase!("Max jitter"),
        76.0,
        Figure::Time(|it| it.greatest_jitter),
        phrase!("The greatest delay of a scan's start"),
    ),
];

/// The figures that a controller of an earlier release tells too.
const BRIEF: [&str; 4] = ["Task", "Scans", "Last", "Max"];

/// What a task is doing, as the window words it.
pub(super) fn state(task: &TaskStatistics) -> &'static str {
    match task.activity {
        Activity::Stopped => tr!("Stopped"),
        Activity::Running => tr!("Running"),
        Activity::Waiting => tr!("Waiting"),
        Activity::Halted => tr!("Halted"),
        Activity::Failed => tr!("Exception"),
    }
}

impl Monitor<'_> {
    fn reset(&mut self, row: usize) {
        self.commands.push(Command::ResetStatistics(Some(self.tasks[row].name.clone())));
    }
}

impl Sheet for Monitor<'_> {
    fn columns(&self) -> Vec<Column> {
        let column = |(index, (title, width, figure, help)): (usize, &(&str, f32, Figure, &str))| {
            let needed = |row| {
                let letters = match self.cell(row, index) {
                    Cell::Label(text) | Cell::Greyed(text, _) => text.chars().count(),
                    _ => 0,
                };
                12.0 + 7.8 * letters as f32 + if self.mark(row, index).is_some() { 18.0 } else { 0.0 }
            };
            // No figure is ever cut: a column grows with its longest.
            let least = (0..self.tasks.len()).map(needed).fold(0.0, f32::max).min(180.0);
            Column::new(translate(title), width.max(least))
                .shrinking_to(least)
                .with_help(if help.is_empty() { "" } else { translate(help) })
                .of_kind(match figure {
                    Figure::Name => ColumnKind::Heading,
                    _ => ColumnKind::Text,
                })
        };
        COLUMNS.iter().enumerate().map(column).collect()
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
            Cell::Greyed(text, tr!("The link is lost, so this is out of date").into())
        } else {
            Cell::Label(text)
        }
    }

    fn mark(&self, row: usize, column: usize) -> Option<Mark> {
        let (task, (_, _, figure, help)) = (&self.tasks[row], &COLUMNS[column]);
        let (icon, meaning, level) = match figure {
            Figure::State if self.is_stale => (icon::LINK_LOST, tr!("It is out of date"), Level::Note),
            Figure::State if task.activity == Activity::Failed => {
                (icon::ERROR, tr!("This task had the exception"), Level::Error)
            }
            Figure::State if task.activity == Activity::Halted => {
                (icon::HALTED, tr!("The debugger holds it"), Level::Warning)
            }
            Figure::Faults(count) if count(task) > 0 => (icon::WARNING, translate(help), Level::Warning),
            _ => return None,
        };
        Some(Mark { icon, meaning: meaning.into(), level })
    }

    fn help(&self, row: usize, column: usize) -> String {
        let task = &self.tasks[row];
        let priority = task.priority;
        match &task.kind {
            _ if task.is_brief() => tr!("The controller is of an earlier release, which tells less").into(),
            _ if !matches!(COLUMNS[column].2, Figure::Name | Figure::State) => String::new(),
            TaskKind::Cyclic => {
                tr!("It scans every {} ms, at priority {priority}", task.interval.as_nanos() as f64 / 1e6)
            }
            TaskKind::Freewheeling => tr!("It scans over and over, at priority {priority}"),
            TaskKind::Event { variable } => tr!("It scans when {variable} becomes TRUE, at priority {priority}"),
            TaskKind::Status { variable } => tr!("It scans while {variable} is TRUE, at priority {priority}"),
        }
    }

    fn custom(&mut self, ui: &mut Ui, row: usize, _column: usize) {
        let name = tr!("Reset the figures of {}", self.tasks[row].name);
        if ui.add_enabled_ui(!self.is_stale, |ui| widgets::icon_button(ui, icon::RESET, &name)).inner.clicked() {
            self.reset(row);
        }
    }

    fn menu(&mut self, ui: &mut Ui, rows: &[usize]) -> Result<(), Vec<Refusal>> {
        ui.separator();
        if ui.add_enabled(!self.is_stale, egui::Button::new(tr!("Reset the figures"))).clicked() {
            rows.iter().for_each(|row| self.reset(*row));
        }
        Ok(())
    }
}
