//! Follows one task through the instrumented code, and decides where it halts.

use std::sync::atomic::Ordering::{Acquire, Relaxed};
use std::sync::{Arc, Weak};
use std::time::Duration;

use ferrule_image::SiteId;
use ferrule_runtime_link::{LogLevel, Spot};
use ferrule_translation::tr;

use super::changes::Changes;
use super::plan::{Armed, Followed, Plan};
use super::point::{Meeting, Outcome};
use super::{Traps, lock};
use crate::application::{Application, Loaded};
use crate::engine::{Hooks, LiveMemory, place, works_on_block};
use crate::expression::Moment;

pub struct Tracker {
    application: Weak<Application>,
    loaded: Arc<Loaded>,
    memory: LiveMemory,
    traps: Arc<Traps>,
    task: usize,
    calls: Vec<OpenCall>,
    plan: Arc<Plan>,
    /// Which of the application's plans that is.
    generation: u64,
    changes: Changes,
    /// The files that were followed when the scan began, and whether each of their lines has run in it.
    lines: Vec<(Arc<Followed>, Vec<bool>)>,
}

#[derive(Clone, Copy)]
pub struct OpenCall {
    pub pou: u32,
    pub frame: u32,
    /// Only that of a function block.
    pub instance: Option<u32>,
    pub site: Option<SiteId>,
}

/// Why a task halts, if not for a step.
pub struct Hit {
    pub armed: Armed,
    /// In words, for a change.
    pub change: Option<String>,
}

impl Hooks for Tracker {
    fn begin_scan(&mut self) {
        self.calls.clear();
        self.take_plan();
        self.resume();
        self.lines = self.plan.files().map(|followed| (followed.clone(), Vec::new())).collect();
    }

    fn end_scan(&mut self) {
        self.show_lines();
    }

    fn enter(&mut self, pou: u32, frame: u32, instance: u32) {
        let program = &self.loaded.executable.image.program;
        let is_of_block = program.source_map.pous.get(pou as usize).is_some_and(|pou| works_on_block(program, pou));
        self.calls.push(OpenCall { pou, frame, instance: is_of_block.then_some(instance), site: None });
    }

    fn leave(&mut self) -> Option<Duration> {
        let held = self.look_for_changes().and_then(|hit| self.halt(Some(hit)));
        self.calls.pop();
        held
    }

    fn statement(&mut self, site: SiteId) -> Option<Duration> {
        self.take_plan();
        let mut hit = self.look_for_changes();
        self.calls.last_mut()?.site = Some(site);
        for armed in self.plan.at(site) {
            hit = hit.or(self.meet(armed, None));
        }
        let held = (hit.is_some() || self.traps.ends_step(self.task, site, self.calls.len())).then(|| self.halt(hit));
        self.note_line(site);
        held?
    }

    fn suspend(&mut self) {
        self.changes.suspend(&self.loaded.executable.image.program.symbols, &self.memory);
    }

    fn resume(&mut self) {
        self.changes.resume(&self.loaded.executable.image.program.symbols, &self.memory);
    }
}

impl Tracker {
    pub fn new(application: &Arc<Application>, task: usize) -> Self {
        let Application { loaded, memory, traps, .. } = &**application;
        let (loaded, memory, traps) = (loaded.clone(), memory.clone(), traps.clone());
        let (calls, plan, generation, changes, lines) = Default::default();
        let application = Arc::downgrade(application);
        Self { application, loaded, memory, traps, task, calls, plan, generation, changes, lines }
    }

    fn take_plan(&mut self) {
        let generation = self.traps.generation.load(Acquire);
        if std::mem::replace(&mut self.generation, generation) != generation {
            self.plan = self.traps.plan();
            self.changes.follow(&self.plan.changes, &self.loaded.executable.image.program.symbols, &self.memory);
        }
    }

    /// The statement that ran last is that of the innermost call which has begun one.
    fn look_for_changes(&mut self) -> Option<Hit> {
        let program = &self.loaded.executable.image.program;
        let mut hit = None;
        for (armed, old, new) in self.changes.take(&program.symbols, &self.memory) {
            let Spot::Change(path) = &armed.point.given.spot else { continue };
            let statement = self.calls.iter().rev().find_map(|call| place(&program.source_map, call.site?));
            let change = match statement {
                Some(place) => tr!("{path} changed from {old} to {new} at {place}"),
                None => tr!("{path} changed from {old} to {new}"),
            };
            hit = hit.or(self.meet(&armed, Some(change)));
        }
        hit
    }

    fn meet(&self, armed: &Armed, change: Option<String>) -> Option<Hit> {
        let (image, call) = (&self.loaded.executable.image, self.calls.last()?);
        let (frame, instance) = (call.frame, call.instance.unwrap_or(0));
        let moment = Moment { symbols: &image.program.symbols, memory: &self.memory, frame, instance };
        let block = self.calls.iter().rev().find_map(|call| call.instance);
        let (log, spot) = (&self.loaded.log, &armed.point.given.spot);
        match armed.point.meet(Meeting { moment, task: &image.tasks[self.task].name, pou: call.pou, block }) {
            Outcome::Nothing => {}
            Outcome::Halt => return Some(Hit { armed: armed.clone(), change }),
            Outcome::Log(text) => {
                log.write(LogLevel::LogPoint, format!("{}: {text}", change.unwrap_or_else(|| spot.to_string())))
            }
            Outcome::Trouble(cause) => log.write(
                LogLevel::Warning,
                format!("{spot}: {}", tr!("a breakpoint's condition was passed over: {cause}")),
            ),
        }
        None
    }

    fn halt(&mut self, hit: Option<Hit>) -> Option<Duration> {
        if hit.as_ref().is_some_and(|hit| hit.armed.owner.is_gone.load(Relaxed)) {
            return None;
        }
        self.show_lines();
        let held = self.application.upgrade()?.hold(self.task, &self.calls, hit);
        self.take_plan();
        self.resume();
        held
    }

    fn note_line(&mut self, site: SiteId) {
        let sites = &self.loaded.executable.image.program.source_map.sites;
        for (followed, ran) in &mut self.lines {
            let instance = self.calls.last().and_then(|call| call.instance);
            if let Some(site) = sites.get(site.0 as usize).filter(|site| Some(site.file) == followed.file)
                && instance.is_none_or(|instance| followed.instances.contains(&instance))
            {
                ran.resize(ran.len().max(site.line as usize + 1), false);
                ran[site.line as usize] = true;
            }
        }
    }

    fn show_lines(&self) {
        for (followed, ran) in &self.lines {
            lock(&followed.ran).entry(self.task).or_default().clone_from(ran);
        }
    }
}
