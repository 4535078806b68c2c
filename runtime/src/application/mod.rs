//! One application in real time, from its initialisation until a reset or a download replaces it.
//!
//! Tasks run their code without any lock. Whoever needs the variables hands in a short job, which is done between the
//! scans of their owners. So clients see finished scans, and a task never waits for a client.

mod debugger;
mod field;
mod forcing;
mod handover;

mod instruments;
mod jobs;
mod monitor;
mod processor;
mod running;
mod scheduling;
mod shares;
mod statistics;
mod succession;
mod task;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use ferrule_image::SymbolTable;
use ferrule_image::io::TunedParameter;
use ferrule_runtime_link::{Exception, Force, State, Status};

use crate::engine::{Clock, LiveMemory, LoadError};
use crate::field::Field;
use crate::scan_cycle::ScanCycle;
use crate::timing::Timing;
use debugger::{Halted, Traps};
use jobs::Jobs;
use processor::Orders;
use shares::Shares;
use task::{Phase, TaskState};

pub use debugger::{Owner, Wishes, check_point};
pub use handover::Loaded;
pub use instruments::{Sampler, Tape, TraceBuffer, TripMemory};
pub use monitor::Monitor;

/// A command waits to see its effect in the scans that begin this soon.
const SLOWEST_AWAITED: Duration = Duration::from_millis(500);

pub struct Application {
    pub loaded: Arc<Loaded>,
    memory: LiveMemory,
    /// When its clock was zero.
    origin: Instant,
    core: Mutex<Core>,
    orders: Orders,
    /// Wakes those who wait for the tasks.
    progress: Condvar,
    /// Cuts the scans short.
    interrupt: Arc<AtomicBool>,
    /// Asks the running task to give way.
    attention: AtomicBool,
    traps: Arc<Traps>,
}

/// What tasks and clients share. It is only ever locked briefly.
struct Core {
    running: bool,
    /// Whether each task is to run only once.
    is_single_scan: bool,
    /// Whether it has been told of a start, and not yet of a stop.
    is_started: bool,
    /// Whether the handler of a system event runs.
    is_handling: bool,
    has_unhandled_exception: bool,
    /// The fault of a handler that ran after the application had already failed.
    failed_handler: Option<Exception>,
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
    instruments: instruments::Instruments,
    shares: Shares,
    jobs: Jobs,
}

impl Application {
    /// Initialises the variables and makes the tasks' threads. It is stopped, and lives until [`Self::discard`].
    pub fn new(loaded: &Arc<Loaded>, origin: Instant) -> Result<Arc<Self>, LoadError> {
        let executable = &loaded.executable;
        let timings = Timing::of_all(&executable.image)?;
        let memory = executable.initialise(Clock::Since(origin))?;
        let field = Field::new(executable, &memory)?.with_epoch(field::epoch(origin));
        let core = Core {
            running: false,
            is_single_scan: false,
            is_started: false,
            is_handling: false,
            has_unhandled_exception: false,
            failed_handler: None,
            retired: false,
            exception: None,
            halted: None,
            debuggable: false,
            has_breakpoints: false,
            shares: Shares::new(executable, &memory, &field, loaded.retention.bits()),
            cycle: ScanCycle::new(field, &memory),
            forces: Arc::default(),
            tuned: Arc::default(),
            instruments: Default::default(),
            tasks: executable.image.tasks.iter().zip(timings).map(TaskState::new).collect(),
            jobs: Jobs::default(),
        };
        let application = Arc::new(Self {
            loaded: loaded.clone(),
            memory,
            origin,
            core: Mutex::new(core),
            orders: Orders::new(executable.image.tasks.len()),
            attention: AtomicBool::new(false),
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
            notices: core.failed_handler.iter().map(ToString::to_string).collect(),
            ..Status::default()
        }
    }

    /// Ends the threads of an application that is not running.
    pub fn retire(&self) {
        self.core().retired = true;
        self.orders.notify_all();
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

    /// Nanoseconds on its clock.
    fn time(&self) -> u128 {
        self.origin.elapsed().as_nanos()
    }

    /// The same as the code has it.
    fn now(&self) -> i64 {
        self.time() as i64
    }

    fn symbols(&self) -> &SymbolTable {
        &self.loaded.executable.image.program.symbols
    }
}

impl Core {
    /// Whether code runs.
    fn is_scanning(&self) -> bool {
        self.is_handling || self.tasks.iter().any(|task| task.phase == Phase::Scanning)
    }

    fn all_are(&self, phase: Phase) -> bool {
        self.tasks.iter().all(|task| task.phase == phase)
    }

    /// When a task's next scan is to begin, if the application lets it.
    fn due(&self, task: usize) -> Option<u128> {
        self.tasks[task].timing.due.filter(|_| self.running && !self.retired && !self.tasks[task].is_spent)
    }
}
