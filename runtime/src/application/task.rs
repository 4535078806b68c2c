//! The thread of a cyclic task.

use std::sync::{Arc, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use ferrule_image::Task;
use ferrule_runtime_link::{Exception, TaskStatistics};

use super::{Application, Core, scheduling};
use crate::engine::{Clock, Instance, LoadError, NATIVE_STACK};

pub struct TaskState {
    pub phase: Phase,
    /// When the next scan is to begin.
    pub due: Instant,
    pub statistics: TaskStatistics,
    /// How long the debugger has held the present scan.
    pub held: Duration,
    /// Left here for the thread to fetch.
    pub instrumented: Option<Instance>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Idle,
    Scanning,
    /// In mid-scan, but waiting in the debugger.
    Held,
}

impl TaskState {
    pub fn new(task: &Task) -> Self {
        let statistics = TaskStatistics { name: task.name.clone(), interval: task.interval, ..Default::default() };
        Self { phase: Phase::Idle, due: Instant::now(), statistics, held: Duration::ZERO, instrumented: None }
    }

    fn finish(&mut self, began: Instant) {
        let (now, statistics) = (Instant::now(), &mut self.statistics);
        statistics.scans += 1;
        statistics.last_scan = (now - began).saturating_sub(std::mem::take(&mut self.held));
        statistics.longest_scan = statistics.longest_scan.max(statistics.last_scan);
        // Scans that were missed are left out, never made up in a burst.
        let late = now.saturating_duration_since(self.due).as_nanos() % statistics.interval.as_nanos();
        self.due = now + (statistics.interval - Duration::from_nanos(late as u64));
        self.phase = Phase::Idle;
    }
}

/// Starts a thread for each task.
pub fn spawn_all(application: &Arc<Application>) -> Result<(), LoadError> {
    let executable = &application.loaded.executable;
    let tasks = &executable.image.tasks;
    for (index, task) in tasks.iter().enumerate() {
        let plain = Instance::plain(executable, &application.memory, Clock::Since(application.origin))?;
        let plain = plain.interrupted_by(&application.interrupt);
        let (application, priority, several) = (application.clone(), task.priority, tasks.len() > 1);
        let run = move || {
            if several {
                scheduling::share_one_core();
            }
            if application.loaded.real_time {
                scheduling::as_task(priority);
            }
            application.run_task(index, plain);
        };
        let thread = thread::Builder::new().name(format!("task {index}")).stack_size(4 * NATIVE_STACK);
        thread.spawn(run).map_err(LoadError::because)?;
    }
    Ok(())
}

impl Application {
    fn run_task(&self, index: usize, mut plain: Instance) {
        let watchdog = self.loaded.executable.image.tasks[index].watchdog;
        let mut instrumented = None;
        while let Some(mut core) = self.await_turn(index) {
            let (began, now) = (Instant::now(), self.now());
            // Inputs hold still for as long as any task is in mid-scan.
            if core.is_scanning() {
                core.cycle.apply_forces();
            } else {
                core.cycle.begin(now);
            }
            core.tasks[index].phase = Phase::Scanning;
            if let Some(fresh) = core.tasks[index].instrumented.take() {
                instrumented = Some(fresh);
            }
            let debugging = core.has_breakpoints || self.traps.is_stepping(index);
            drop(core);
            let instance = instrumented.as_mut().filter(|_| debugging).unwrap_or(&mut plain);
            let result = instance.scan(index, now, watchdog);
            self.traps.end_of_scan(index);
            self.finish_scan(index, began, result);
        }
    }

    /// Waits until the task is due. Gives nothing once the application is retired.
    fn await_turn(&self, index: usize) -> Option<MutexGuard<'_, Core>> {
        let mut core = self.core();
        while !core.retired {
            core = match core.running.then(|| core.tasks[index].due.saturating_duration_since(Instant::now())) {
                Some(Duration::ZERO) => return Some(core),
                Some(pause) => self.orders.wait_timeout(core, pause).unwrap_or_else(PoisonError::into_inner).0,
                None => self.orders.wait(core).unwrap_or_else(PoisonError::into_inner),
            };
        }
        None
    }

    fn finish_scan(&self, index: usize, began: Instant, result: Result<(), Exception>) {
        let mut core = self.core();
        core.tasks[index].finish(began);
        if let Err(exception) = result
            && !core.retired
        {
            core.exception.get_or_insert(exception);
            (core.running, core.halted) = (false, None);
            self.orders.notify_all();
        }
        // The outputs of a scan that is unfinished, or that failed, never reach the field.
        if core.is_scanning() || core.exception.is_some() || core.retired {
            core.cycle.apply_forces();
        } else {
            core.cycle.end();
        }
        self.rest(&mut core);
        core.do_jobs_if_between_scans();
        self.progress.notify_all();
    }
}
