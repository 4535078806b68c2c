//! A logged-in client's requests.

use std::net::SocketAddr;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread;

use ferrule_image::io::Io;
use ferrule_runtime_link::{Breakpoint, Reading, Reply, Request, Service, Session, Status, Switch, Watch};

use super::{Controller, Debuggers, Topic, lock};
use crate::application::{Application, Monitor};

static SESSIONS: AtomicU64 = AtomicU64::new(0);

/// Lets clients in.
pub struct Door(pub Arc<Controller>);

struct Visitor {
    controller: Arc<Controller>,
    id: u64,
    user: String,
    has_debugged: AtomicBool,
    subscription: Mutex<Option<Arc<Monitor>>>,
}

impl Service for Door {
    fn log_in(&self, user: &str, password: &str, _peer: SocketAddr) -> Result<Arc<dyn Session>, String> {
        Ok(Arc::new(Visitor {
            user: self.0.users.check(user, password)?.into(),
            controller: self.0.clone(),
            id: SESSIONS.fetch_add(1, Relaxed),
            has_debugged: AtomicBool::new(false),
            subscription: Mutex::default(),
        }))
    }
}

impl Session for Visitor {
    fn handle(&self, request: Request) -> Result<Reply, String> {
        let controller = &*self.controller;
        let loaded = |notes| Reply::Loaded { notes };
        match request {
            Request::Download { image, online_change: false } => controller.download(image).map(loaded),
            Request::Download { image, online_change: true } => {
                controller.change_online(image).map(loaded).inspect(|_| self.await_scan())
            }
            Request::Restore { backup } => controller.restore(&backup).map(loaded),
            Request::Backup => controller.backup().map(|backup| Reply::Backup { backup }),
            Request::Reset { kind } => controller.reset(kind).map(|()| Reply::Done),
            Request::Start => self.command(|| controller.run_or_stop(Switch::Run)),
            Request::Stop => self.command(|| controller.run_or_stop(Switch::Stop)),
            Request::MoveSwitch { to } => self.command(|| controller.move_switch(to)),
            Request::Write { assignments } => self.command(|| controller.application()?.write(&assignments)),
            Request::Force { assignments } => {
                self.command(|| controller.application()?.force(&assignments, &self.user))
            }
            Request::Release { paths } => self.command(|| controller.application()?.release(&paths)),
            Request::ReleaseAll => self.command(|| controller.application().map(|loaded| loaded.release_all())),
            Request::Tune { application, before, after, settings } => self.command(|| {
                let loaded = controller.application()?;
                if loaded.loaded.summary.fingerprint != application || *loaded.status().tuned != before {
                    return Err(
                        "the application or its parameters were changed meanwhile; look at them and try again".into()
                    );
                }
                loaded.change_settings(Io::from_bytes(&settings)?, after)
            }),
            Request::Untune => self.command(|| {
                let loaded = controller.application()?;
                loaded.change_settings(loaded.loaded.executable.image.io.clone(), Vec::new())
            }),
            Request::Read { watches } => {
                Ok(Reply::Values { readings: Monitor::new(&controller.application()?, &watches.into()).read()? })
            }
            Request::Tasks => Ok(Reply::Tasks { tasks: controller.application()?.statistics() }),
            Request::ResetStatistics { task } => {
                controller.application()?.reset_statistics(task.as_deref()).map(|()| Reply::Done)
            }
            Request::SetBreakpoints { breakpoints } => self.set_breakpoints(breakpoints),
            Request::Step { kind } => {
                self.has_debugged.store(true, Relaxed);
                lock(&controller.commands).entry(self.id).or_default();
                controller.application()?.step(kind).map(|()| Reply::Done)
            }
        }
    }

    fn status(&self) -> Status {
        self.controller.status()
    }

    fn sample(&self, watches: &Arc<[Watch]>) -> Option<Vec<Reading>> {
        let mut subscription = lock(&self.subscription);
        let earlier = subscription.take();
        let readings = self.controller.application().and_then(|application| {
            let monitor = earlier.filter(|monitor| monitor.serves(&application, watches));
            subscription.insert(monitor.unwrap_or_else(|| Monitor::new(&application, watches))).read()
        });
        Some(readings.unwrap_or_else(|cause| vec![Reading::unavailable(cause); watches.len()]))
    }
}

impl Visitor {
    /// Carries out a command, and returns once a scan has shown its effect and the retained values are stored.
    fn command(&self, command: impl FnOnce() -> Result<(), String>) -> Result<Reply, String> {
        let turn = lock(&self.controller.commands);
        command()?;
        drop(turn);
        self.await_scan();
        // A setpoint that was confirmed must outlast a power cut that comes right after.
        self.controller.save_retained(&mut lock(&self.controller.disk));
        Ok(Reply::Done)
    }

    fn await_scan(&self) {
        if let Ok(application) = self.controller.application() {
            application.await_scan();
        }
    }

    fn set_breakpoints(&self, breakpoints: Vec<Breakpoint>) -> Result<Reply, String> {
        self.has_debugged.store(true, Relaxed);
        let mut debuggers = lock(&self.controller.commands);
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

impl Drop for Visitor {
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
