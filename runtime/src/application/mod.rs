//! One application in real time, from its initialisation until a reset or a download replaces it.
//!
//! Tasks run their code without any lock. Whoever needs the variables hands in a short job, which is done at the
//! next moment at which no task is in mid-scan. So clients see finished scans, and a task never waits for a client.

mod debugger;
mod field;
mod forcing;
mod handover;

mod monitor;
mod scheduling;
mod task;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};

use ferrule_image::io::TunedParameter;
use ferrule_image::{SymbolTable, abi};
use ferrule_runtime_link::{Exception, Force, State, Status, TaskStatistics};

use crate::carry_over::Retained;
use crate::engine::{Clock, Instance, LONGEST_UNGUARDED, LiveMemory, LoadError};
use crate::field::Field;
use crate::scan_cycle::ScanCycle;
use debugger::{Halted, Traps};
use task::{Phase, TaskState};

pub use handover::Loaded;
pub use monitor::Monitor;

/// A command waits to see its effect in the scans that begin this soon.
const SLOWEST_AWAITED: Duration = Duration::from_millis(500);

pub struct Application {
    pub loaded: Arc<Loaded>,
    memory: LiveMemory,
    /// When its clock was zero.
    origin: Instant,
    core: Mutex<Core>,
    /// Wakes the tasks when they are told something.
    orders: Condvar,
    /// Wakes those who wait for the tasks.
    progress: Condvar,
    interrupt: Arc<AtomicBool>,
    traps: Arc<Traps>,
}

/// What tasks and clients share. It is only ever locked briefly.
struct Core {
    running: bool,
    /// Whether another application has taken its place, which ends its threads.
    retired: bool,
    exception: Option<Exception>,
    halted: Option<Halted>,
    /// Whether the tasks have instrumented code, and whether a breakpoint calls for it.
    debuggable: bool,
    has_breakpoints: bool,
    cycle: ScanCycle,
    /// Describes `cycle.forces`, in the same order.
    forces: Arc<Vec<Force>>,
    /// Describes how the settings of `cycle.field` differ from the image's.
    tuned: Arc<Vec<TunedParameter>>,
    tasks: Vec<TaskState>,
    jobs: Vec<(u64, Job)>,
    next_job: u64,
}

type Job = Box<dyn FnOnce(&mut Core) + Send>;

impl Application {
    /// Initialises the variables and makes the tasks' threads. It is stopped, and lives until [`Self::discard`].
    pub fn new(loaded: &Arc<Loaded>, origin: Instant) -> Result<Arc<Self>, LoadError> {
        let executable = &loaded.executable;
        let memory = executable.initialise(Clock::Since(origin))?;
        let core = Core {
            running: false,
            retired: false,
            exception: None,
            halted: None,
            debuggable: false,
            has_breakpoints: false,
            cycle: ScanCycle::new(Field::new(executable, &memory)?.with_epoch(field::epoch(origin)), &memory),
            forces: Arc::default(),
            tuned: Arc::default(),
            tasks: executable.image.tasks.iter().map(TaskState::new).collect(),
            jobs: Vec::new(),
            next_job: 0,
        };
        let application = Arc::new(Self {
            loaded: loaded.clone(),
            memory,
            origin,
            core: Mutex::new(core),
            orders: Condvar::new(),
            progress: Condvar::new(),
            interrupt: Arc::default(),
            traps: Arc::new(Traps::new(&executable.image)),
        });
        task::spawn_all(&application)
            .and_then(|()| field::spawn(&application))
            .inspect_err(|_| application.retire())?;
        Ok(application)
    }

    /// Its part of the controller's status.
    pub fn status(&self) -> Status {
        let core = self.core();
        let state = match *core {
            Core { exception: Some(_), .. } => State::Exception,
            Core { halted: Some(_), .. } => State::Breakpoint,
            Core { running: true, .. } => State::Run,
            _ => State::Stop,
        };
        Status {
            state,
            application: Some(self.loaded.summary.clone()),
            exception: core.exception.clone(),
            halt: core.halted.as_ref().map(|halted| halted.halt.clone()),
            forces: core.forces.clone(),
            tuned: core.tuned.clone(),
            ..Status::default()
        }
    }

    pub fn statistics(&self) -> Vec<TaskStatistics> {
        self.core().tasks.iter().map(|task| task.statistics.clone()).collect()
    }

    /// Starts the statistics of one task afresh, or those of all.
    pub fn reset_statistics(&self, name: Option<&str>) -> Result<(), String> {
        let mut core = self.core();
        let is_meant =
            |task: &&mut TaskState| name.is_none_or(|name| ferrule_image::same_name(name, &task.statistics.name));
        let reset = |task: &mut TaskState| {
            let TaskStatistics { name, interval, .. } = std::mem::take(&mut task.statistics);
            task.statistics = TaskStatistics { name, interval, ..TaskStatistics::default() };
        };
        match core.tasks.iter_mut().filter(is_meant).map(reset).count() {
            0 => Err(format!("the application has no task `{}`", name.unwrap_or_default())),
            _ => Ok(()),
        }
    }

    /// Starts the tasks, or lets a halted one continue.
    pub fn start(&self) -> Result<(), String> {
        let mut core = self.core();
        if let Some(exception) = &core.exception {
            return Err(format!("the application needs a reset before it can start again, after {exception}"));
        }
        if !std::mem::replace(&mut core.running, true) {
            let now = Instant::now();
            core.tasks.iter_mut().for_each(|task| task.due = now);
        }
        core.halted = None;
        self.orders.notify_all();
        Ok(())
    }

    /// Lets the scans that have begun finish, even a halted one. One that does not end is cut short.
    pub fn stop(&self) {
        let mut core = self.core();
        (core.running, core.halted) = (false, None);
        self.traps.cancel_steps();
        self.orders.notify_all();
        core = self.wait_until(core, LONGEST_UNGUARDED, |core| core.all_are(Phase::Idle));
        self.interrupt.store(true, Ordering::Relaxed);
        core = self.wait_until(core, LONGEST_UNGUARDED, |core| core.all_are(Phase::Idle));
        self.interrupt.store(false, Ordering::Relaxed);
        self.rest(&mut core);
    }

    /// Stops for good, and gives the retained values. A halted scan is abandoned, so it switches nothing any more.
    pub fn discard(&self) -> (Retained, Option<Exception>) {
        let mut core = self.core();
        if core.halted.is_some() {
            core.retired = true;
            self.interrupt.store(true, Ordering::Relaxed);
        }
        drop(core);
        self.stop();
        self.retire();
        let retained = self.loaded.retention.describe(&self.loaded.retention.capture(&self.memory));
        let instance = Instance::plain(&self.loaded.executable, &self.memory, Clock::Since(self.origin));
        (retained, instance.ok().and_then(|mut instance| instance.call(abi::EXIT).err()))
    }

    /// Ends the threads of an application that is not running.
    pub fn retire(&self) {
        self.core().retired = true;
        self.orders.notify_all();
    }

    /// Waits until each task that is soon due has run a whole further scan, or no longer runs.
    pub fn await_scan(&self) {
        let core = self.core();
        let awaited = |task: &TaskState| {
            let busy = task.phase != Phase::Idle;
            let pause =
                if busy { task.statistics.interval } else { task.due.saturating_duration_since(Instant::now()) };
            task.statistics.scans + u64::from(busy) + u64::from(pause <= SLOWEST_AWAITED)
        };
        let targets: Vec<_> = core.tasks.iter().map(awaited).collect();
        drop(self.wait_until(core, 4 * SLOWEST_AWAITED, |core| {
            let reached = core.tasks.iter().zip(&targets).all(|(task, target)| task.statistics.scans >= *target);
            reached || !core.running || core.retired || core.halted.is_some()
        }));
    }

    /// Does a short job when no task is in mid-scan, but for any that the debugger holds.
    fn between_scans<T: Send + 'static>(&self, job: impl FnOnce(&mut Core) -> T + Send + 'static) -> Result<T, String> {
        let mut core = self.core();
        if !core.is_scanning() {
            return Ok(job(&mut core));
        }
        let (sender, result) = mpsc::sync_channel(1);
        let id = core.next_job;
        core.next_job += 1;
        core.jobs.push((id, Box::new(move |core| drop(sender.send(job(core))))));
        drop(core);
        result.recv_timeout(LONGEST_UNGUARDED).or_else(|_| {
            self.core().jobs.retain(|(waiting, _)| *waiting != id);
            result.try_recv().map_err(|_| format!("a scan has not ended for {} s", LONGEST_UNGUARDED.as_secs()))
        })
    }

    fn wait_until<'a>(
        &self,
        core: MutexGuard<'a, Core>,
        longest: Duration,
        done: impl Fn(&Core) -> bool,
    ) -> MutexGuard<'a, Core> {
        self.progress.wait_timeout_while(core, longest, |core| !done(core)).unwrap_or_else(PoisonError::into_inner).0
    }

    fn core(&self) -> MutexGuard<'_, Core> {
        self.core.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn now(&self) -> i64 {
        self.origin.elapsed().as_nanos() as i64
    }

    fn symbols(&self) -> &SymbolTable {
        &self.loaded.executable.image.program.symbols
    }
}

impl Core {
    fn is_scanning(&self) -> bool {
        self.tasks.iter().any(|task| task.phase == Phase::Scanning)
    }

    fn all_are(&self, phase: Phase) -> bool {
        self.tasks.iter().all(|task| task.phase == phase)
    }

    fn do_jobs_if_between_scans(&mut self) {
        if !self.jobs.is_empty() && !self.is_scanning() {
            std::mem::take(&mut self.jobs).into_iter().for_each(|(_, job)| job(self));
        }
    }
}
