//! A client's debugging: what it has set, and what happens when it leaves.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread;

use ferrule_runtime_link::{
    Breakpoint, DebugPoint, Effect, FollowedFile, LogLevel, PointState, Reply, SourceLine, Spot, Step,
};
use ferrule_translation::tr;

use super::{Controller, Topic, lock};
use crate::application::{Application, Owner, Wishes};

const MOST_POINTS: usize = 1000;
const MOST_FILES: usize = 16;

static SESSIONS: AtomicU64 = AtomicU64::new(0);

/// What each session that has debugged wants.
pub type Debuggers = HashMap<u64, Wishes>;

/// One client, as far as it debugs.
pub struct Debugger {
    controller: Arc<Controller>,
    owner: Arc<Owner>,
    has_debugged: AtomicBool,
}

impl Debugger {
    pub fn new(controller: &Arc<Controller>, user: &str) -> Self {
        let owner = Owner { id: SESSIONS.fetch_add(1, Relaxed), user: user.into(), is_gone: AtomicBool::new(false) };
        Self { controller: controller.clone(), owner: Arc::new(owner), has_debugged: AtomicBool::new(false) }
    }

    pub fn step(&self, kind: Step) -> Result<Reply, String> {
        self.has_debugged.store(true, Relaxed);
        self.controller.application()?.step(kind, &self.owner).map(|()| Reply::Done)
    }

    pub fn run_to(&self, line: &SourceLine) -> Result<Reply, String> {
        self.has_debugged.store(true, Relaxed);
        self.controller.application()?.run_to(line, &self.owner).map(|()| Reply::Done)
    }

    /// These name no text, so they mean the one that the application has now.
    pub fn set_breakpoints(&self, breakpoints: Vec<Breakpoint>) -> Result<Reply, String> {
        let application = self.controller.status().application;
        let point = |Breakpoint { file, line }| {
            let source = application.iter().flat_map(|it| &it.sources).find(|source| source.path == file);
            let fingerprint = source.map_or(0, |source| source.fingerprint);
            DebugPoint { spot: Spot::Line(SourceLine { file, fingerprint, line }), rules: Default::default() }
        };
        let count = breakpoints.len();
        self.set_points(breakpoints.into_iter().map(point).collect())?;
        let states = self.states();
        let is_armed = |index| states.get(index).is_some_and(|state: &PointState| state.refusal.is_none());
        Ok(Reply::Breakpoints { accepted: (0..count).map(is_armed).collect() })
    }

    pub fn set_points(&self, points: Vec<DebugPoint>) -> Result<Reply, String> {
        if points.len() > MOST_POINTS {
            return Err(tr!("a client can have {MOST_POINTS} breakpoints at most"));
        }
        self.wish(|wishes| {
            if points.iter().any(|point| !wishes.points.contains(point)) {
                self.controller.mode().permit(Effect::Alters)?;
                self.controller.notify(Topic::Debugger, None);
            }
            Ok(std::mem::replace(&mut wishes.points, points) != wishes.points)
        })?;
        Ok(Reply::Points { states: self.states() })
    }

    pub fn executed_lines(&self, files: Vec<FollowedFile>) -> Result<Reply, String> {
        if files.len() > MOST_FILES {
            return Err(tr!("a client can follow the lines of {MOST_FILES} files at most"));
        }
        self.wish(|wishes| {
            if wishes.files.is_empty() && !files.is_empty() {
                self.controller.mode().permit(Effect::Alters)?;
            }
            Ok(std::mem::replace(&mut wishes.files, files) != wishes.files)
        })?;
        let application = self.controller.application();
        Ok(Reply::ExecutedLines { files: application.map_or(Vec::new(), |it| it.executed_lines(&self.owner)) })
    }

    pub fn states(&self) -> Vec<PointState> {
        self.controller.application().map_or(Vec::new(), |application| application.point_states(&self.owner))
    }

    /// `change` tells whether it has changed anything.
    fn wish(&self, change: impl FnOnce(&mut Wishes) -> Result<bool, String>) -> Result<(), String> {
        self.has_debugged.store(true, Relaxed);
        let mut debuggers = lock(&self.controller.commands);
        let none = || Wishes { owner: self.owner.clone(), points: Vec::new(), files: Vec::new() };
        match (change(debuggers.entry(self.owner.id).or_insert_with(none))?, self.controller.application()) {
            (true, Ok(application)) => arm(&application, &debuggers),
            _ => Ok(()),
        }
    }
}

impl Drop for Debugger {
    /// A debugger that goes takes its breakpoints along, and the task that it has halted goes on.
    fn drop(&mut self) {
        if !self.has_debugged.load(Relaxed) {
            return;
        }
        let (controller, owner) = (self.controller.clone(), self.owner.clone());
        owner.is_gone.store(true, Relaxed);
        if let Some(halt) = controller.application().ok().and_then(|application| application.end_debugging()) {
            let notice = tr!("{} went on from {}, because its debugger ({}) left", halt.task, halt.place, halt.user);
            controller.log.write(LogLevel::Warning, &notice);
            controller.notify(Topic::Debugger, Some(notice));
        }
        // Not on the link's own thread, since another client's command may take a while.
        thread::spawn(move || {
            let mut debuggers = lock(&controller.commands);
            if debuggers.remove(&owner.id).is_some_and(|wishes| !wishes.points.is_empty()) {
                controller.log.write(LogLevel::Info, tr!("the breakpoints of {} ended with its link", owner.user));
            }
            // What remains was either armed before, or refused to its own client.
            controller.application().and_then(|application| arm(&application, &debuggers)).ok();
        });
    }
}

/// Gives an application what all debuggers want. A line counts only in the text that it was set in.
pub fn arm(application: &Arc<Application>, debuggers: &Debuggers) -> Result<(), String> {
    application.set_wishes(debuggers.values()).map_err(|cause| tr!("breakpoints cannot be set: {cause}"))
}
