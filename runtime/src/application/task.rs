//! The thread of a task.

use std::sync::{Arc, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

use ferrule_image::{SystemEvent, Task};
use ferrule_runtime_link::Exception;
use ferrule_translation::tr;

use super::processor::Seat;
use super::statistics::{Scan, Tally};
use super::{Application, Core, scheduling};
use crate::engine::{Clock, Instance, LoadError, NATIVE_STACK, WATCHDOG};
use crate::timing::Timing;

/// Nothing is known of a first scan, so it is taken for a long one.
const FIRST_SCAN: Duration = Duration::from_millis(50);

pub struct TaskState {
    pub phase: Phase,
    pub priority: u8,
    pub timing: Timing,
    pub tally: Tally,
    /// How many scans have ended. Unlike the tally's count, it is never reset.
    pub scans: u64,
    /// How long its next scan may be expected to take: the longest of late.
    pub expected: Duration,
    /// How many of the last scans in a row have overrun the watchdog's time.
    overruns: u32,
    /// Whether it has had its turn in a single scan of the application.
    pub is_spent: bool,
    /// How long the debugger has held the present scan.
    pub held: Duration,
    /// Left here for the thread to fetch.
    pub instrumented: Option<Instance>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Idle,
    /// Its code runs.
    Scanning,
    /// In mid-scan, and waiting for the processor.
    Interrupted,
    /// In mid-scan, and leaving the processor to others for a moment.
    Pausing,
    /// In mid-scan, and waiting in the debugger.
    Held,
}

impl Phase {
    /// Whether a scan has begun that will end by itself.
    pub fn is_under_way(self) -> bool {
        !matches!(self, Self::Idle | Self::Held)
    }
}

impl TaskState {
    pub fn new((task, timing): (&Task, Timing)) -> Self {
        Self {
            phase: Phase::Idle,
            priority: task.priority,
            timing,
            tally: Tally::default(),
            scans: 0,
            expected: FIRST_SCAN,
            overruns: 0,
            is_spent: false,
            held: Duration::ZERO,
            instrumented: None,
        }
    }

    /// Goes on from where the same task stood before an online change.
    pub fn take_over(&mut self, earlier: &Self) {
        self.timing.take_over(&earlier.timing);
        (self.tally, self.scans) = (earlier.tally.clone(), earlier.scans);
        (self.expected, self.overruns) = (earlier.expected, earlier.overruns);
    }

    /// The watchdog's time if another overrun is one too many, and else that times the sensitivity.
    fn limit(&self, task: &Task) -> Option<Duration> {
        let factor = if self.overruns.saturating_add(1) >= task.sensitivity { 1 } else { task.sensitivity };
        task.watchdog.map(|watchdog| watchdog.saturating_mul(factor))
    }

    fn finish(&mut self, task: &Task, now: u128, late: Duration, began: Instant) {
        let held = std::mem::take(&mut self.held);
        let took = began.elapsed().saturating_sub(held);
        let has_overrun = task.watchdog.is_some_and(|watchdog| took > watchdog);
        let missed = self.timing.finish(now, took.as_nanos()) as u64;
        self.tally.count(Scan { late, took, has_overrun, missed: if held.is_zero() { missed } else { 0 } });
        self.overruns = if has_overrun { self.overruns.saturating_add(1) } else { 0 };
        self.expected = took.max(if self.scans == 0 { Duration::ZERO } else { self.expected * 7 / 8 });
        self.scans += 1;
        self.phase = Phase::Idle;
    }
}

/// Starts a thread for each task.
pub fn spawn_all(application: &Arc<Application>) -> Result<(), LoadError> {
    let executable = &application.loaded.executable;
    let tasks = &executable.image.tasks;
    for (index, task) in tasks.iter().enumerate() {
        let plain = Instance::plain(executable, &application.memory, Clock::Since(application.origin))?;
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
    fn run_task(self: &Arc<Self>, index: usize, plain: Instance) {
        let seated = |instance: Instance| {
            instance.interrupted_by(&self.interrupt).taking_turns(Box::new(Seat(Arc::downgrade(self), index)))
        };
        let (task, mut plain, mut instrumented) = (&self.loaded.executable.image.tasks[index], seated(plain), None);
        while let Some(mut core) = self.await_turn(index) {
            let (began, now) = (Instant::now(), self.now());
            let late = Duration::from_nanos(core.tasks[index].timing.begin(self.time()) as u64);
            self.before_scan(&core);
            self.begin_scan(&mut core, index, now);
            if let Some(fresh) = core.tasks[index].instrumented.take() {
                instrumented = Some(seated(fresh));
            }
            let debugging = core.has_breakpoints || self.traps.is_stepping(index);
            let (limit, overruns) = (core.tasks[index].limit(task), core.tasks[index].overruns);
            drop(core);
            let instance = instrumented.as_mut().filter(|_| debugging).unwrap_or(&mut plain);
            let result = instance.scan(index, now, limit).map_err(|mut exception| {
                if task.sensitivity > 1 && limit == task.watchdog && exception.message.starts_with(WATCHDOG) {
                    let (cause, count) = (&exception.message, overruns + 1);
                    exception.message = tr!("{cause}, or give it more time: it overran in {count} scans in a row");
                }
                exception
            });
            self.traps.end_of_scan(index);
            let mut core = self.core();
            let was_held = !core.tasks[index].held.is_zero();
            core.tasks[index].finish(task, self.time(), late, began);
            self.finish_scan(core, index, result, began, was_held);
        }
    }

    /// Waits until the task is due, and has the processor. Gives nothing once the application is retired.
    fn await_turn(&self, index: usize) -> Option<MutexGuard<'_, Core>> {
        let mut core = self.core();
        while !core.retired {
            core = match core.due(index).map(|due| Duration::from_nanos(due.saturating_sub(self.time()) as u64)) {
                Some(Duration::ZERO) if self.may_run(&core, index) => return Some(core),
                Some(Duration::ZERO) => self.queue_up(core, index),
                pause => self.orders.wait_as(index, core, pause),
            };
        }
        None
    }

    fn begin_scan(&self, core: &mut Core, index: usize, now: i64) {
        let ownership = &self.loaded.executable.ownership;
        // Tasks that are one owner together are never all interrupted, so a copy would serve nobody.
        let is_alone = ownership.count() == core.tasks.len();
        core.shares.begin(ownership.of_task(index), if is_alone { core.tasks[index].expected } else { Duration::ZERO });
        // They also have one I/O image, which holds still for as long as any of them runs.
        if is_alone || !core.tasks.iter().any(|task| task.phase.is_under_way()) {
            core.cycle.begin_task(now, index);
        } else {
            core.cycle.apply_forces();
        }
        (core.tasks[index].phase, core.tasks[index].is_spent) = (Phase::Scanning, core.is_single_scan);
    }

    fn finish_scan<'a>(
        &'a self,
        mut core: MutexGuard<'a, Core>,
        index: usize,
        result: Result<(), Exception>,
        began: Instant,
        was_held: bool,
    ) {
        let owner = self.loaded.executable.ownership.of_task(index);
        let is_sound = result.is_ok() && (self.takes_turns() || core.exception.is_none() && core.all_are(Phase::Idle));
        if is_sound {
            core.shares.finish(owner);
        }
        if let Err(exception) = result {
            self.fail(&mut core, exception);
        }
        // The outputs of a scan that is unfinished, or that failed, never reach the field.
        let is_unfinished = !self.takes_turns() && core.tasks.iter().any(|task| task.phase.is_under_way());
        if core.exception.is_some() || core.retired {
            core.shares.withhold_outputs(owner);
            core.cycle.apply_forces();
        } else if is_unfinished {
            core.cycle.apply_forces();
        } else {
            core.cycle.end();
        }
        self.after_scan(&mut core, index, began, was_held);
        if core.all_are(Phase::Idle) && std::mem::take(&mut core.has_unhandled_exception) {
            core = self.handle(core, SystemEvent::Exception);
        }
        self.attend(&mut core);
        if core.is_single_scan
            && core.all_are(Phase::Idle)
            && (0..core.tasks.len()).all(|task| core.due(task).is_none())
        {
            core.running = false;
        }
        self.rest(&mut core);
        self.progress.notify_all();
    }

    /// Stops the application for the first of its exceptions.
    pub(super) fn fail(&self, core: &mut Core, exception: Exception) {
        if !core.retired {
            core.has_unhandled_exception |= core.exception.is_none();
            let text = match exception.instance() {
                Some(path) => tr!("{exception}, in the instance {path}"),
                None => exception.to_string(),
            };
            self.loaded.log.write(ferrule_runtime_link::LogLevel::Error, text);
            core.exception.get_or_insert(exception);
            (core.running, core.is_started, core.halted) = (false, false, None);
            self.orders.notify_all();
        }
    }
}
