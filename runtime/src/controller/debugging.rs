//! A client's debugging: its breakpoints, and what happens when it leaves.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread;

use ferrule_runtime_link::{Breakpoint, Reply, Step};

use super::{Controller, Topic, lock};
use crate::application::Application;

static SESSIONS: AtomicU64 = AtomicU64::new(0);

/// The breakpoints of each session that has debugged.
pub type Debuggers = HashMap<u64, Vec<Breakpoint>>;

/// One client, as far as it debugs.
pub struct Debugger {
    controller: Arc<Controller>,
    id: u64,
    user: String,
    has_debugged: AtomicBool,
}

impl Debugger {
    pub fn new(controller: &Arc<Controller>, user: &str) -> Self {
        Self {
            controller: controller.clone(),
            id: SESSIONS.fetch_add(1, Relaxed),
            user: user.into(),
            has_debugged: AtomicBool::new(false),
        }
    }

    pub fn step(&self, kind: Step) -> Result<Reply, String> {
        self.has_debugged.store(true, Relaxed);
        lock(&self.controller.commands).entry(self.id).or_default();
        self.controller.application()?.step(kind).map(|()| Reply::Done)
    }

    pub fn set_breakpoints(&self, breakpoints: Vec<Breakpoint>) -> Result<Reply, String> {
        self.has_debugged.store(true, Relaxed);
        let mut debuggers = lock(&self.controller.commands);
        let had = debuggers.get(&self.id).map_or(&[][..], Vec::as_slice);
        if breakpoints.iter().any(|breakpoint| !had.contains(breakpoint)) {
            self.controller.mode().permit(ferrule_runtime_link::Effect::Alters)?;
        }
        let application = self.controller.application().ok();
        let has_site = |breakpoint| application.as_ref().is_some_and(|loaded| loaded.site_of(breakpoint).is_some());
        let accepted = breakpoints.iter().map(has_site).collect();
        if !breakpoints.is_empty() {
            self.controller.notify(Topic::Debugger, None);
        }
        debuggers.insert(self.id, breakpoints);
        application.map_or(Ok(()), |application| arm(&application, &debuggers))?;
        Ok(Reply::Breakpoints { accepted })
    }
}

impl Drop for Debugger {
    /// A debugger that goes takes its breakpoints along, and the last one leaves no task halted.
    fn drop(&mut self) {
        if !self.has_debugged.load(Relaxed) {
            return;
        }
        let (controller, id, user) = (self.controller.clone(), self.id, self.user.clone());
        // Not on the link's own thread, since another client's command may take a while.
        thread::spawn(move || {
            let mut debuggers = lock(&controller.commands);
            debuggers.remove(&id);
            let Ok(application) = controller.application() else { return };
            // What remains was either armed before, or refused to its own client.
            arm(&application, &debuggers).ok();
            if debuggers.is_empty()
                && let Some(halt) = application.end_debugging()
            {
                let notice = format!("{} went on from {}, because its debugger ({user}) left", halt.task, halt.place);
                controller.notify(Topic::Debugger, Some(notice));
            }
        });
    }
}

/// Sets the breakpoints of all debuggers in an application.
pub fn arm(application: &Arc<Application>, debuggers: &Debuggers) -> Result<(), String> {
    let sites = debuggers.values().flatten().filter_map(|breakpoint| application.site_of(breakpoint));
    application.set_breakpoints(sites.collect()).map_err(|cause| format!("breakpoints cannot be set: {cause}"))
}
