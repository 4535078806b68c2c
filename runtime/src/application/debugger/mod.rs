//! Breakpoints, steps and executed lines. Tasks run the instrumented code only while one of them is wanted.

mod changes;
mod plan;
mod point;
mod tracker;

use std::sync::atomic::Ordering::{Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use ferrule_image::{Image, SiteId, Variable};
use ferrule_runtime_link::{Call, Halt, LogLevel, MOST_CALLS, PointState, SourceLine, Step, Watch};
use ferrule_translation::tr;

use super::{Application, Core, Phase, SLOWEST_AWAITED};
use crate::engine::{Clock, Instance, LoadError, describe_call, place, resolve_in_call};
use plan::Plan;
use tracker::{Hit, OpenCall, Tracker};

pub use plan::{Owner, Wishes};
pub use point::check_point;

const NOT_STEPPING: usize = 0;
const ANY_DEPTH: usize = usize::MAX;
const NO_GOAL: u32 = u32::MAX;

/// Counts across applications, so that a client never takes one halt for another.
static HALTS: AtomicU64 = AtomicU64::new(0);

/// Where tasks are to halt. At a statement they look only at the atomics.
pub struct Traps {
    plan: Mutex<Arc<Plan>>,
    /// It grows with each new plan.
    generation: AtomicU64,
    /// For each task: it halts at the next statement that has fewer open calls than this.
    steps: Vec<AtomicUsize>,
    /// The site to run to.
    goal: AtomicU32,
    /// Who has asked for the last step or goal.
    stepper: Mutex<Option<Arc<Owner>>>,
}

/// A task that waits at a statement.
#[derive(Clone)]
pub struct Halted {
    pub halt: Halt,
    task: usize,
    /// How many calls it has open.
    depth: usize,
    /// The halt ends when this client goes.
    owner: Arc<Owner>,
}

impl Traps {
    pub fn new(image: &Image) -> Self {
        let steps = image.tasks.iter().map(|_| AtomicUsize::new(NOT_STEPPING)).collect();
        let (plan, generation, stepper) = Default::default();
        Self { plan, generation, steps, goal: AtomicU32::new(NO_GOAL), stepper }
    }

    pub fn is_stepping(&self, task: usize) -> bool {
        self.steps[task].load(Relaxed) != NOT_STEPPING || self.goal.load(Relaxed) != NO_GOAL
    }

    /// A step that leaves the scan ends at the first statement of the next.
    pub fn end_of_scan(&self, task: usize) {
        self.steps[task].fetch_update(Relaxed, Relaxed, |step| (step != NOT_STEPPING).then_some(ANY_DEPTH)).ok();
    }

    pub fn cancel_steps(&self) {
        self.steps.iter().for_each(|step| step.store(NOT_STEPPING, Relaxed));
        self.goal.store(NO_GOAL, Relaxed);
    }

    fn ends_step(&self, task: usize, site: SiteId, depth: usize) -> bool {
        depth < self.steps[task].load(Relaxed) || self.goal.load(Relaxed) == site.0
    }

    fn plan(&self) -> Arc<Plan> {
        lock(&self.plan).clone()
    }
}

impl Application {
    /// Replaces what all debuggers want. The first wish has the instrumented code compiled, while the tasks run on.
    pub fn set_wishes<'a>(self: &Arc<Self>, wishes: impl Iterator<Item = &'a Wishes>) -> Result<(), LoadError> {
        let plan = Plan::new(wishes, &self.loaded.executable.image, &self.traps.plan());
        let has_work = plan.has_work();
        if has_work {
            self.instrument()?;
        }
        let _earlier = std::mem::replace(&mut *lock(&self.traps.plan), Arc::new(plan));
        self.traps.generation.fetch_add(1, Release);
        self.core().has_breakpoints = has_work;
        self.orders.notify_all();
        Ok(())
    }

    pub fn point_states(&self, owner: &Owner) -> Vec<PointState> {
        self.traps.plan().states(owner)
    }

    pub fn executed_lines(&self, owner: &Owner) -> Vec<Option<Vec<u32>>> {
        self.traps.plan().lines(owner)
    }

    /// Whether a task is yet to halt for a step, or at a line that it was run to.
    pub fn awaits_step(&self) -> bool {
        (0..self.traps.steps.len()).any(|task| self.traps.is_stepping(task))
    }

    /// Lets the halted task run to another statement, and waits a moment for it to get there.
    pub fn step(&self, kind: Step, owner: &Arc<Owner>) -> Result<(), String> {
        let mut core = self.core();
        let halted = core.halted.take().ok_or(tr!("no task is halted at a breakpoint"))?;
        let depth = match kind {
            Step::Into => ANY_DEPTH,
            Step::Over => halted.depth + 1,
            Step::Out => halted.depth.max(1),
        };
        self.traps.steps[halted.task].store(depth, Relaxed);
        self.go_on(core, owner);
        Ok(())
    }

    /// Lets the application run until a task comes to a line, or halts elsewhere.
    pub fn run_to(self: &Arc<Self>, line: &SourceLine, owner: &Arc<Owner>) -> Result<(), String> {
        let site = point::site_of(line, &self.loaded.executable.image.program.source_map)?;
        self.instrument().map_err(|error| error.to_string())?;
        let mut core = self.core();
        if !core.running {
            return Err(tr!("the application is not running; start it first").into());
        }
        core.halted = None;
        self.traps.goal.store(site.0, Relaxed);
        self.go_on(core, owner);
        Ok(())
    }

    /// Ends the step and the halt of a client that has gone. Gives the halt, if there was one.
    pub fn end_debugging(&self) -> Option<Halt> {
        let mut core = self.core();
        if lock(&self.traps.stepper).as_ref().is_some_and(|owner| owner.is_gone.load(Relaxed)) {
            self.traps.cancel_steps();
        }
        self.orders.notify_all();
        core.halted.take_if(|halted| halted.owner.is_gone.load(Relaxed)).map(|halted| halted.halt)
    }

    /// Finds a watch's variable, within a call of the halt or the exception if it names one.
    pub(super) fn resolve(&self, watch: &Watch, halted: Option<&Halted>) -> Result<Variable, String> {
        let Some(level) = watch.call else {
            return self.symbols().resolve(&watch.path).map_err(|error| error.to_string());
        };
        let failed = || self.core().exception.as_ref()?.calls.get(level).cloned();
        let call = halted.map_or_else(failed, |halted| halted.halt.calls.get(level).cloned());
        let call = call.ok_or_else(|| tr!("`{}` has a value only while its call is halted", watch.path))?;
        resolve_in_call(&self.loaded.executable.image.program, &call, &watch.path)
    }

    fn go_on(&self, core: MutexGuard<'_, Core>, owner: &Arc<Owner>) {
        *lock(&self.traps.stepper) = Some(owner.clone());
        self.orders.notify_all();
        drop(self.wait_until(core, 4 * SLOWEST_AWAITED, |core| core.halted.is_some() || !core.running));
    }

    fn instrument(self: &Arc<Self>) -> Result<(), LoadError> {
        if self.core().debuggable {
            return Ok(());
        }
        let instance = |task| {
            let hooks = Box::new(Tracker::new(self, task));
            Instance::new(&self.loaded.executable, &self.memory, Clock::Since(self.origin), Some(hooks))
        };
        let instances: Vec<_> = (0..self.traps.steps.len()).map(instance).collect::<Result<_, _>>()?;
        let mut core = self.core();
        core.tasks.iter_mut().zip(instances).for_each(|(task, instance)| task.instrumented = Some(instance));
        core.debuggable = true;
        Ok(())
    }

    /// Keeps the calling task where it is until it is let go, and gives for how long.
    fn hold(&self, task: usize, calls: &[OpenCall], hit: Option<Hit>) -> Option<Duration> {
        let began = Instant::now();
        let owner = hit.as_ref().map(|hit| hit.armed.owner.clone()).or_else(|| lock(&self.traps.stepper).clone())?;
        let halt = self.describe_halt(task, calls, &owner, hit.as_ref().and_then(|hit| hit.change.clone()))?;
        let is_wanted = || {
            let is_set = hit.as_ref().map(|hit| self.traps.plan().has(&hit.armed.point));
            !owner.is_gone.load(Relaxed) && is_set.unwrap_or_else(|| self.traps.is_stepping(task))
        };
        let mut waiting = Some(Halted { halt, task, depth: calls.len(), owner: owner.clone() });
        let mut core = self.core();
        self.give_up(&mut core, task, Phase::Held);
        // One task is shown at a time, and the others wait for their turn.
        while core.running {
            match (&core.halted, &waiting) {
                (_, Some(_)) if !is_wanted() => break,
                (None, Some(Halted { halt, .. })) => {
                    self.traps.steps[task].store(NOT_STEPPING, Relaxed);
                    self.traps.goal.store(NO_GOAL, Relaxed);
                    hit.iter().for_each(|_| self.loaded.log.write(LogLevel::Warning, halt.to_string()));
                    core.halted = waiting.take();
                }
                (Some(shown), _) if waiting.is_some() || shown.task == task => {}
                _ => break,
            }
            self.progress.notify_all();
            core = self.orders.wait(core, None);
        }
        core = self.take_back(core, task);
        core.tasks[task].held += began.elapsed();
        Some(began.elapsed())
    }

    fn describe_halt(&self, task: usize, calls: &[OpenCall], owner: &Owner, change: Option<String>) -> Option<Halt> {
        let image = &self.loaded.executable.image;
        let source_map = &image.program.source_map;
        let describe = |call: &OpenCall| {
            let pou = source_map.pous.get(call.pou as usize)?;
            let address_of = |index: usize| Some(pou.variables[index].placement.address(call.frame));
            let described = describe_call(&image.program, call.pou, call.instance, address_of)?;
            Some(Call { place: call.site.and_then(|site| place(source_map, site)), ..described })
        };
        // A block without statements is left before it has a place.
        let begun = calls.iter().rev().skip_while(|call| call.site.is_none());
        let calls: Vec<_> = begun.take(MOST_CALLS).map(describe).collect::<Option<_>>()?;
        Some(Halt {
            number: HALTS.fetch_add(1, Relaxed),
            task: image.tasks[task].name.clone(),
            place: calls.first()?.place.clone()?,
            calls,
            user: owner.user.clone(),
            since: SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs()),
            change,
        })
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
