//! A logged-in client's requests.

use std::net::SocketAddr;
use std::sync::{Arc, Mutex};

use ferrule_image::io::Io;
use ferrule_runtime_link::{LogLevel, Paths, Reading, Reply, Request, Reset, Service, Session, Status, Switch, Watch};
use ferrule_translation::tr;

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
        let deed = deed(&request);
        let result = self.controller.admit(&request).and_then(|_pass| self.carry_out(request));
        match (deed, &result) {
            (Some(deed), Ok(_)) => self.controller.log.write(LogLevel::Info, tr!("{deed} by {}", self.user)),
            (Some(deed), Err(cause)) => {
                self.controller.log.write(LogLevel::Warning, tr!("{deed} by {} failed: {cause}", self.user))
            }
            (None, _) => {}
        }
        result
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
    fn carry_out(&self, request: Request) -> Result<Reply, String> {
        let controller = &*self.controller;
        let loaded = |notes| Reply::Loaded { notes };
        match request {
            Request::Download { image, online_change: false } => controller.download(image).map(loaded),
            Request::Download { image, online_change: true } => {
                controller.change_online(image, true).map(loaded).inspect(|_| self.await_scan())
            }
            Request::ChangeWithoutBoot { image } => {
                controller.change_online(image, false).map(loaded).inspect(|_| self.await_scan())
            }
            Request::GoBack => controller.go_back().map(loaded).inspect(|_| self.await_scan()),
            Request::Compare { image } => {
                controller.compare(image).map(|it| Reply::Comparison { comparison: it.into() })
            }
            Request::CreateBootApplication => controller.create_boot_application().map(|()| Reply::Done),
            Request::SetMode { mode } => controller.set_mode(mode).map(|()| Reply::Done),
            Request::SaveRetained => controller.export_retained().map(|values| Reply::Retained { values }),
            Request::RestoreRetained { values } => controller.import_retained(&values).map(loaded),
            Request::Restore { backup } => controller.restore(&backup).map(loaded),
            Request::StartTrace { settings } => controller.start_trace(settings),
            Request::StopTrace => controller.stop_trace(),
            Request::ReadTrace { known, from } => Ok(controller.read_trace(known, from)),
            Request::SetRecorder { settings } => controller.set_recorder(settings).inspect(|_| self.await_scan()),
            Request::FetchRecording { kept } => controller.fetch_recording(kept),
            Request::RecordingSeen { ended } => Ok(controller.note_recording_seen(ended)),
            Request::Backup => controller.backup().map(|backup| Reply::Backup { backup }),
            Request::Reset { kind } => controller.reset(kind).map(|()| Reply::Done),
            Request::Start => self.command(|| controller.run_or_stop(Switch::Run)),
            Request::Stop => self.command(|| controller.run_or_stop(Switch::Stop)),
            Request::SingleScan => self.command(|| controller.scan_once()),
            Request::MoveSwitch { to } => self.command(|| controller.move_switch(to)),
            Request::Write { assignments } => {
                let stored = self.command_and_store(|| controller.application()?.write(&assignments))?;
                // A setpoint that was confirmed must outlast a power cut that comes right after.
                stored.map(|()| Reply::Done).map_err(|cause| tr!("the values were written, but {cause}"))
            }
            Request::Force { assignments } => {
                self.command(|| controller.application()?.force(&assignments, &self.user))
            }
            Request::Release { paths } => self.command(|| controller.application()?.release(&paths)),
            Request::ReleaseAll => self.command(|| controller.application().map(|loaded| loaded.release_all())),
            Request::Tune { application, before, after, settings } => self.command(|| {
                let loaded = controller.application()?;
                if loaded.loaded.summary.fingerprint != application || *loaded.status().tuned != before {
                    return Err(tr!(
                        "the application or its parameters were changed meanwhile; look at them and try again"
                    )
                    .into());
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
            Request::SetPoints { points } => self.debugger.set_points(points),
            Request::PointStates => Ok(Reply::Points { states: self.debugger.states() }),
            Request::RunTo { line } => self.debugger.run_to(&line),
            Request::ExecutedLines { files } => self.debugger.executed_lines(files),
            Request::Step { kind } => self.debugger.step(kind),
            Request::Log { after } => Ok(Reply::Log { entries: controller.log.after(after) }),
        }
    }

    /// Carries out a command that does not fail with the disk. That shows as a notice.
    fn command(&self, command: impl FnOnce() -> Result<(), String>) -> Result<Reply, String> {
        self.command_and_store(command).map(|_| Reply::Done)
    }

    /// Carries out a command, waits until a scan has shown its effect, and tells whether the retained values are stored.
    fn command_and_store(&self, command: impl FnOnce() -> Result<(), String>) -> Result<Result<(), String>, String> {
        let turn = lock(&self.controller.commands);
        command()?;
        drop(turn);
        self.await_scan();
        Ok(self.controller.save_retained(&mut lock(&self.controller.disk)))
    }

    fn await_scan(&self) {
        if let Ok(application) = self.controller.application() {
            application.await_scan();
        }
    }
}

/// What the log calls a request that has a lasting effect.
fn deed(request: &Request) -> Option<String> {
    Some(match request {
        Request::Download { online_change: false, .. } => tr!("download").into(),
        Request::Download { online_change: true, .. } => tr!("online change").into(),
        Request::ChangeWithoutBoot { .. } => tr!("online change without the boot application").into(),
        Request::GoBack => tr!("return to the previous code").into(),
        Request::CreateBootApplication => tr!("update of the boot application").into(),
        Request::Restore { .. } => tr!("restore of a backup").into(),
        Request::RestoreRetained { .. } => tr!("restore of retained values").into(),
        Request::Reset { kind: Reset::Warm } => tr!("warm reset").into(),
        Request::Reset { kind: Reset::Cold } => tr!("cold reset").into(),
        Request::Reset { kind: Reset::Origin } => tr!("origin reset").into(),
        Request::Start => tr!("start").into(),
        Request::Stop => tr!("stop").into(),
        Request::SingleScan => tr!("single scan").into(),
        Request::MoveSwitch { to } => tr!("move of the switch to {}", to.name().to_uppercase()),
        Request::SetMode { mode } => {
            let mode = mode.title();
            tr!("change to {mode} mode")
        }
        Request::Force { assignments } => {
            let forces: Paths = assignments.iter().map(|it| format!("{} = {}", it.variable.path, it.value)).collect();
            forces.list().map(|paths| tr!("force: {paths}"))?
        }
        Request::Release { paths } => {
            Paths::from_iter(paths.iter().cloned()).list().map(|paths| tr!("release: {paths}"))?
        }
        Request::ReleaseAll => tr!("release of all forces").into(),
        _ => return None,
    })
}
