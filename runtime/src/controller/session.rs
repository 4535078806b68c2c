//! A logged-in client's requests.

use std::net::SocketAddr;
use std::sync::{Arc, Mutex};

use ferrule_image::io::Io;
use ferrule_runtime_link::{Reading, Reply, Request, Service, Session, Status, Switch, Watch};

use super::debugging::Debugger;
use super::{Controller, lock};
use crate::application::Monitor;

/// Lets clients in.
pub struct Door(pub Arc<Controller>);

struct Visitor {
    controller: Arc<Controller>,

    user: String,
    debugger: Debugger,
    subscription: Mutex<Option<Arc<Monitor>>>,
}

impl Service for Door {
    fn log_in(&self, user: &str, password: &str, _peer: SocketAddr) -> Result<Arc<dyn Session>, String> {
        let user: String = self.0.users.check(user, password)?.into();
        Ok(Arc::new(Visitor {
            debugger: Debugger::new(&self.0, &user),
            user,
            controller: self.0.clone(),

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
            Request::StartTrace { settings } => controller.start_trace(settings),
            Request::StopTrace => controller.stop_trace(),
            Request::ReadTrace { known, from } => Ok(controller.read_trace(known, from)),
            Request::SetRecorder { settings } => controller.set_recorder(settings),
            Request::FetchRecording { kept } => controller.fetch_recording(kept),
            Request::RecordingSeen { ended } => Ok(controller.note_recording_seen(ended)),
            Request::Backup => controller.backup().map(|backup| Reply::Backup { backup }),
            Request::Reset { kind } => controller.reset(kind).map(|()| Reply::Done),
            Request::Start => self.command(|| controller.run_or_stop(Switch::Run)),
            Request::Stop => self.command(|| controller.run_or_stop(Switch::Stop)),
            Request::SingleScan => self.command(|| controller.application()?.scan_once()),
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
            Request::SetBreakpoints { breakpoints } => self.debugger.set_breakpoints(breakpoints),
            Request::Step { kind } => self.debugger.step(kind),
            Request::Log { after } => Ok(Reply::Log { entries: controller.log.after(after) }),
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
}
