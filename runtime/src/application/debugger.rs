//! Breakpoints and steps. Tasks run the instrumented code only while one of them is pending.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use ferrule_image::{Image, SiteId, Variable};
use ferrule_runtime_link::{Breakpoint, Call, Halt, Step, Watch};

use super::{Application, Phase, SLOWEST_AWAITED};
use crate::engine::{Clock, Hooks, Instance, LoadError, describe_call, place, resolve_in_call};

const NOT_STEPPING: usize = 0;
const ANY_DEPTH: usize = usize::MAX;

/// Counts across applications, so that a client never takes one halt for another.
static HALTS: AtomicU64 = AtomicU64::new(0);

/// Where tasks are to halt. They look here at every statement, without a lock.
pub struct Traps {
    /// For each site, whether it has a breakpoint.
    armed: Vec<AtomicBool>,
    /// For each task: it halts at the next statement that has fewer open calls than this.
    steps: Vec<AtomicUsize>,
}

/// A task that waits at a statement.
#[derive(Clone)]
pub struct Halted {
    pub halt: Halt,
    task: usize,
    /// In the order of `halt.calls`.
    calls: Vec<OpenCall>,
}

#[derive(Clone, Copy)]
struct OpenCall {
    pou: u32,
    frame: u32,
    instance: u32,
    site: Option<SiteId>,
}

/// Follows one task through the instrumented code.
struct Tracker {
    application: Weak<Application>,
    traps: Arc<Traps>,
    task: usize,
    calls: Vec<OpenCall>,
}

impl Traps {
    pub fn new(image: &Image) -> Self {
        let armed = image.program.source_map.sites.iter().map(|_| AtomicBool::new(false)).collect();
        Self { armed, steps: image.tasks.iter().map(|_| AtomicUsize::new(NOT_STEPPING)).collect() }
    }

    pub fn is_stepping(&self, task: usize) -> bool {
        self.steps[task].load(Relaxed) != NOT_STEPPING
    }

    /// A step that leaves the scan ends at the first statement of the next.
    pub fn end_of_scan(&self, task: usize) {
        self.steps[task].fetch_update(Relaxed, Relaxed, |step| (step != NOT_STEPPING).then_some(ANY_DEPTH)).ok();
    }

    pub fn cancel_steps(&self) {
        self.steps.iter().for_each(|step| step.store(NOT_STEPPING, Relaxed));
    }
}

impl Hooks for Tracker {
    fn enter(&mut self, pou: u32, frame: u32, instance: u32) {
        self.calls.push(OpenCall { pou, frame, instance, site: None });
    }

    fn leave(&mut self) {
        self.calls.pop();
    }

    fn statement(&mut self, site: SiteId) -> Option<Duration> {
        if let Some(call) = self.calls.last_mut() {
            call.site = Some(site);
        }
        let stepped = self.calls.len() < self.traps.steps[self.task].load(Relaxed);
        if !stepped && !self.traps.armed.get(site.0 as usize)?.load(Relaxed) {
            return None;
        }
        self.application.upgrade()?.hold(self.task, site, &self.calls)
    }
}

impl Application {
    /// The statement at which a breakpoint halts.
    pub fn site_of(&self, breakpoint: &Breakpoint) -> Option<SiteId> {
        self.loaded.executable.image.program.source_map.statement_on(&breakpoint.file, breakpoint.line)
    }

    /// Replaces all breakpoints. The first one has the instrumented code compiled, while the tasks run on.
    pub fn set_breakpoints(self: &Arc<Self>, mut sites: Vec<SiteId>) -> Result<(), LoadError> {
        if !sites.is_empty() && !self.core().debuggable {
            let instance = |task| {
                let (application, traps) = (Arc::downgrade(self), self.traps.clone());
                let hooks = Box::new(Tracker { application, traps, task, calls: Vec::new() });
                Instance::new(&self.loaded.executable, &self.memory, Clock::Since(self.origin), Some(hooks))
            };
            let instances: Vec<_> = (0..self.traps.steps.len()).map(instance).collect::<Result<_, _>>()?;
            let mut core = self.core();
            for (task, instance) in core.tasks.iter_mut().zip(instances) {
                task.instrumented = Some(instance);
            }
            core.debuggable = true;
        }
        sites.sort_unstable();
        for (site, armed) in (0..).map(SiteId).zip(&self.traps.armed) {
            armed.store(sites.binary_search(&site).is_ok(), Relaxed);
        }
        self.core().has_breakpoints = !sites.is_empty();
        Ok(())
    }

    /// Lets the halted task run to another statement, and waits a moment for it to get there.
    pub fn step(&self, kind: Step) -> Result<(), String> {
        let mut core = self.core();
        let halted = core.halted.take().ok_or("no task is halted at a breakpoint")?;
        let depth = match kind {
            Step::Into => ANY_DEPTH,
            Step::Over => halted.calls.len() + 1,
            Step::Out => halted.calls.len().max(1),
        };
        self.traps.steps[halted.task].store(depth, Relaxed);
        self.orders.notify_all();
        drop(self.wait_until(core, 4 * SLOWEST_AWAITED, |core| core.halted.is_some() || !core.running));
        Ok(())
    }

    /// Lets a halted task run on, now that nobody debugs it. Gives the halt, if there was one.
    pub fn end_debugging(&self) -> Option<Halt> {
        let mut core = self.core();
        self.traps.cancel_steps();
        self.orders.notify_all();
        core.halted.take().map(|halted| halted.halt)
    }

    /// Finds a watch's variable, within a call of the halted task if it names one.
    pub(super) fn resolve(&self, watch: &Watch, halted: Option<&Halted>) -> Result<Variable, String> {
        let Some(level) = watch.call else {
            return self.symbols().resolve(&watch.path).map_err(|error| error.to_string());
        };
        let failed = || self.core().exception.as_ref()?.calls.get(level).cloned();
        let call = halted.map_or_else(failed, |halted| halted.halt.calls.get(level).cloned());
        let call = call.ok_or_else(|| format!("`{}` has a value only while its call is halted", watch.path))?;
        resolve_in_call(&self.loaded.executable.image.program, &call, &watch.path)
    }

    /// Keeps the calling task at a statement until it is let go, and gives for how long.
    fn hold(&self, task: usize, site: SiteId, calls: &[OpenCall]) -> Option<Duration> {
        let began = Instant::now();
        let mut halted = Some(self.describe_halt(task, site, calls)?);
        let mut core = self.core();
        self.give_up(&mut core, task, Phase::Held);
        // One task is shown at a time, and the others wait for their turn.
        while core.running {
            match (&core.halted, halted.is_some()) {
                (None, true) if self.traps.is_stepping(task) || self.traps.armed[site.0 as usize].load(Relaxed) => {
                    self.traps.steps[task].store(NOT_STEPPING, Relaxed);
                    core.halted = halted.take();
                }
                (Some(shown), waiting) if waiting || shown.task == task => {}
                _ => break,
            }

            self.progress.notify_all();
            core = self.orders.wait(core, None);
        }
        core = self.take_back(core, task);
        core.tasks[task].held += began.elapsed();
        Some(began.elapsed())
    }

    fn describe_halt(&self, task: usize, site: SiteId, calls: &[OpenCall]) -> Option<Halted> {
        let image = &self.loaded.executable.image;
        let source_map = &image.program.source_map;
        let describe = |call: &OpenCall| {
            let pou = source_map.pous.get(call.pou as usize)?;
            let address_of = |index: usize| Some(pou.variables[index].placement.address(call.frame));
            let described =
                describe_call(&image.program, call.pou, Some(call.instance).filter(|at| *at != 0), address_of)?;
            Some(Call { place: call.site.and_then(|site| place(source_map, site)), ..described })
        };
        let calls: Vec<_> = calls.iter().rev().copied().collect();
        let halt = Halt {
            number: HALTS.fetch_add(1, Relaxed),
            task: image.tasks[task].name.clone(),
            place: place(source_map, site)?,
            calls: calls.iter().map(describe).collect::<Option<_>>()?,
        };
        Some(Halted { halt, task, calls })
    }
}
