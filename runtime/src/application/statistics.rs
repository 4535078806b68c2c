//! How often and for how long the tasks have run.

use std::time::Duration;

use ferrule_image::{Task, TaskKind, same_name};
use ferrule_runtime_link::{Activity, TaskStatistics};
use ferrule_translation::tr;

use super::{Application, Phase};

/// What is added up for one task.
#[derive(Clone, Default)]
pub struct Tally {
    figures: TaskStatistics,
    total: Duration,
}

/// One scan that has ended.
pub struct Scan {
    pub late: Duration,
    pub took: Duration,
    pub has_overrun: bool,
    /// How many were left out after it.
    pub missed: u64,
}

impl Tally {
    pub fn count(&mut self, Scan { late, took, has_overrun, missed }: Scan) {
        let figures = &mut self.figures;
        if figures.scans == 0 {
            (figures.shortest_scan, figures.least_jitter) = (took, late);
        }
        figures.scans += 1;
        figures.missed += missed;
        figures.overruns += u64::from(has_overrun);
        (figures.last_scan, figures.last_jitter) = (took, late);
        (figures.shortest_scan, figures.longest_scan) =
            (figures.shortest_scan.min(took), figures.longest_scan.max(took));
        (figures.least_jitter, figures.greatest_jitter) =
            (figures.least_jitter.min(late), figures.greatest_jitter.max(late));
        self.total += took;
    }

    fn describe(&self, task: &Task, activity: Activity) -> TaskStatistics {
        TaskStatistics {
            name: task.name.clone(),
            kind: task.kind.clone(),
            priority: task.priority,
            interval: if task.kind == TaskKind::Cyclic { task.interval } else { Duration::ZERO },
            activity,
            average_scan: self.total.div_f64(self.figures.scans.max(1) as f64),
            ..self.figures.clone()
        }
    }
}

impl Application {
    pub fn statistics(&self) -> Vec<TaskStatistics> {
        let core = self.core();
        let failed = core.exception.as_ref().and_then(|exception| exception.task.as_ref());
        let tasks = self.loaded.executable.image.tasks.iter().zip(&core.tasks);
        let described = tasks.map(|(task, state)| {
            let activity = match state.phase {
                _ if failed == Some(&task.name) => Activity::Failed,
                Phase::Held => Activity::Halted,
                Phase::Idle if !core.running => Activity::Stopped,
                Phase::Idle if state.timing.due.is_none() => Activity::Waiting,
                _ => Activity::Running,
            };
            state.tally.describe(task, activity)
        });
        described.collect()
    }

    /// Starts the statistics of one task afresh, or those of all.
    pub fn reset_statistics(&self, name: Option<&str>) -> Result<(), String> {
        let mut core = self.core();
        let tasks = self.loaded.executable.image.tasks.iter().zip(&mut core.tasks);
        let meant = tasks.filter(|(task, _)| name.is_none_or(|name| same_name(name, &task.name)));
        match meant.map(|(_, state)| state.tally = Tally::default()).count() {
            0 => Err(tr!("the application has no task `{}`", name.unwrap_or_default())),
            _ => Ok(()),
        }
    }
}
