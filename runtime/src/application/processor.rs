//! One task runs at a time, and a more urgent one takes the processor from it at its next poll.
//!
//! Ferrule sees to that itself, so priorities also hold where the system grants no real-time scheduling. The tasks
//! of an image that names no owners cannot be parted in this way, and are left to the system.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Condvar, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use super::{Application, Core, Phase};
use crate::engine::Turns;
use crate::ownership::Owners;

/// A nudge can fall between a task's last look and its going on, so it is repeated.
const NUDGING: Duration = Duration::from_micros(200);
const PAUSE: Duration = Duration::from_micros(100);

type Guard<'a> = MutexGuard<'a, Core>;

/// Wakes threads when they are told something. Each task has its own signal, so that a scan wakes only the next one.
pub struct Orders {
    common: Condvar,
    tasks: Vec<Condvar>,
}

/// One task's way to the processor.
pub struct Seat(pub Weak<Application>, pub usize);

impl Orders {
    pub fn new(tasks: usize) -> Self {
        Self { common: Condvar::new(), tasks: (0..tasks).map(|_| Condvar::new()).collect() }
    }

    pub fn notify_all(&self) {
        self.tasks.iter().chain([&self.common]).for_each(Condvar::notify_all);
    }

    /// Waits for what all are told, perhaps only for a time.
    pub fn wait<'a>(&self, core: Guard<'a>, longest: Option<Duration>) -> Guard<'a> {
        wait(&self.common, core, longest)
    }

    /// Waits for that, or for what one task is told.
    pub fn wait_as<'a>(&self, task: usize, core: Guard<'a>, longest: Option<Duration>) -> Guard<'a> {
        wait(&self.tasks[task], core, longest)
    }
}

fn wait<'a>(signal: &Condvar, core: Guard<'a>, longest: Option<Duration>) -> Guard<'a> {
    match longest {
        Some(longest) => signal.wait_timeout(core, longest).unwrap_or_else(PoisonError::into_inner).0,
        None => signal.wait(core).unwrap_or_else(PoisonError::into_inner),
    }
}

impl Turns for Seat {
    fn is_asked(&self) -> bool {
        self.0.upgrade().is_some_and(|application| application.attention.swap(false, Relaxed))
    }

    fn give_way(&self) {
        let Some(application) = self.0.upgrade() else { return };
        let mut core = application.core();
        application.give_up(&mut core, self.1, Phase::Interrupted);
        drop(application.take_back(core, self.1));
    }

    fn pause(&self) {
        let Some(application) = self.0.upgrade() else { return };
        let mut core = application.core();
        application.give_up(&mut core, self.1, Phase::Pausing);
        core = application.orders.wait(core, Some(PAUSE));
        drop(application.take_back(core, self.1));
    }
}

impl Application {
    /// The calling task lets go of the processor in mid-scan.
    pub(super) fn give_up(&self, core: &mut Core, task: usize, phase: Phase) {
        core.tasks[task].phase = phase;
        if self.takes_turns() {
            core.shares.put_aside(task);
            core.cycle.field.in_mid_scan = core.cycle.field.in_mid_scan | Owners::one(task);
        }
        self.attend(core);
    }

    /// It waits until it is the most urgent again, and goes on.
    pub(super) fn take_back<'a>(&self, mut core: Guard<'a>, task: usize) -> Guard<'a> {
        core.tasks[task].phase = Phase::Interrupted;
        while !self.may_run(&core, task) {
            core = self.queue_up(core, task);
        }
        if self.takes_turns() {
            core.shares.bring_back(task);
            core.cycle.field.in_mid_scan = core.cycle.field.in_mid_scan.without(Owners::one(task));
        }
        core.tasks[task].phase = Phase::Scanning;
        core
    }

    /// Whether a task that is ready may have the processor now.
    pub(super) fn may_run(&self, core: &Core, task: usize) -> bool {
        !core.is_handling && (!self.takes_turns() || !core.is_scanning() && self.most_urgent(core) == Some(task))
    }

    /// Waits for a while for the processor, and asks for it if a less urgent task has it.
    pub(super) fn queue_up<'a>(&self, core: Guard<'a>, task: usize) -> Guard<'a> {
        let priority = core.tasks[task].priority;
        let interrupts = core.tasks.iter().any(|other| other.phase == Phase::Scanning && other.priority > priority);
        if interrupts {
            self.ask_for_processor();
        }
        self.orders.wait_as(task, core, interrupts.then_some(NUDGING))
    }

    /// Makes the running task give way, even if only for a client's job.
    pub(super) fn ask_for_processor(&self) {
        self.attention.store(true, Relaxed);
        self.loaded.executable.nudge();
    }

    /// If no code runs: serves the clients, looks at the tasks' variables, and wakes whoever is next.
    pub(super) fn attend(&self, core: &mut Core) {
        if core.is_scanning() {
            return;
        }
        // Before and after, so that a client's write hides no edge.
        self.look_at_triggers(core);
        if self.do_jobs(core) {
            self.look_at_triggers(core);
        }
        self.most_urgent(core).into_iter().for_each(|task| self.orders.tasks[task].notify_all());
    }

    pub(super) fn look_at_triggers(&self, core: &mut Core) {
        let (field, now) = (&core.cycle.field, self.time());
        for (task, signal) in core.tasks.iter_mut().zip(&self.orders.tasks).filter(|_| core.running) {
            let Some(bits) = task.timing.variable().map(|place| crate::assignment::bits(self.symbols(), place)) else {
                continue;
            };
            // What a variable is in its owner's mid-scan is no edge.
            let is_unfinished = field.is_in_use(&bits) || !self.takes_turns() && task.phase != Phase::Idle;
            if !is_unfinished || field.places.inputs.meets(&bits) {
                let before = task.timing.due;
                task.timing.look(&self.memory, now);
                if task.timing.due != before {
                    signal.notify_all();
                }
            }
        }
    }

    /// Of the tasks that are ready. Among equals, one that was interrupted comes first, then the longest due.
    fn most_urgent(&self, core: &Core) -> Option<usize> {
        let now = self.time();
        let ready = core.tasks.iter().enumerate().filter_map(|(index, task)| match task.phase {
            Phase::Interrupted => Some((task.priority, None, index)),
            Phase::Idle => Some((task.priority, Some(core.due(index).filter(|due| *due <= now)?), index)),
            _ => None,
        });
        ready.min().map(|(.., index)| index)
    }

    /// Whether there are several tasks, and each is an owner of its own.
    pub(super) fn takes_turns(&self) -> bool {
        self.loaded.executable.ownership.count() > 1
    }
}
