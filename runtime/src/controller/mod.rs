//! A controller: its application, its stored state and its users.

mod changing;
mod debugging;
mod instruments;
mod loading;
mod machine_code;
mod mode;
mod retaining;
pub(crate) mod sealed;
mod session;
mod store;
mod users;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock};
use std::thread;
use std::time::Duration;

use ferrule_runtime_link::{Identity, LogLevel, Mode, Service, Status, Switch};
use ferrule_translation::tr;

use crate::application::{Application, Loaded};
use crate::carry_over::Retained;
use crate::log::Log;
use debugging::Debuggers;
use store::{Store, StoreError};
use users::Users;

/// How often changed retained values are stored.
const SAVING_INTERVAL: Duration = Duration::from_millis(400);

/// Runs one application in real time, and carries out what its clients ask.
pub struct Controller {
    settings: Settings,
    identity: Identity,
    users: Users,
    log: Log,
    /// Shared by the requests that the mode has permitted, and held alone to change the mode.
    admitted: RwLock<()>,
    /// What was last compiled for a comparison, since it is most often loaded next.
    compared: Mutex<Option<Arc<Loaded>>>,
    /// Held by each command that changes something, so that it meets one application from its start to its end.
    /// These three are locked in this order.
    commands: Mutex<Debuggers>,
    disk: Mutex<Disk>,
    present: Mutex<Present>,
    instruments: instruments::Instruments,
    machine_code: machine_code::MachineCode,
}

/// How a controller is set up.
#[derive(Clone, Default)]
pub struct Settings {
    /// Where it keeps its state. Without a folder it keeps none.
    pub folder: Option<PathBuf>,
    /// The name and password of the administrator to make if there are no users.
    pub first_user: Option<(String, String)>,
    /// Whether tasks ask the system for real-time priority.
    pub real_time: bool,
    /// Whether the RUN/STOP switch overrides the commands to start and stop.
    pub switch_overrides: bool,
}

/// Why a controller cannot use its folder.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct OpenError(#[from] StoreError);

struct Disk {
    store: Store,
    /// The bytes of the present application's retained variables, as they were last stored.
    saved: Option<Vec<u8>>,
    /// Retained values that online changes have dropped, but that the boot application or the previous code has.
    left_over: Retained,
    /// See [`Retained::follows_loss`].
    follows_loss: bool,
}

/// What the status needs, which is never locked for long.
#[derive(Default)]
struct Present {
    application: Option<Arc<Application>>,
    /// What a restart loads.
    boot: Option<Arc<Loaded>>,
    /// What the last online change has replaced.
    previous: Option<Arc<Loaded>>,
    switch: Switch,
    mode: Mode,
    notices: BTreeMap<Topic, String>,
}

/// A notice replaces the earlier one on its topic.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Boot,
    Retained,
    Saving,
    Debugger,
}

impl Controller {
    /// Opens the stored state, and loads the boot application, which starts if the switch is at RUN.
    pub fn open(settings: Settings) -> Result<Arc<Self>, OpenError> {
        let mut store = Store::open(settings.folder.as_deref())?;
        let (mode, keeps_running) = store.mode()?;
        let controller = Arc::new(Self {
            identity: store.identity()?,
            log: Log::open(settings.folder.as_deref()).map_err(StoreError::from)?,
            users: Users::load(&mut store, settings.first_user.as_ref())?,
            present: Mutex::new(Present { switch: store.switch()?, mode, ..Present::default() }),
            disk: Mutex::new(Disk { store, saved: None, left_over: Retained::default(), follows_loss: false }),
            admitted: RwLock::default(),
            compared: Mutex::default(),
            commands: Mutex::default(),
            instruments: instruments::Instruments::open(settings.folder.as_deref()),
            machine_code: machine_code::MachineCode::open(settings.folder.as_deref()),
            settings,
        });
        controller.log.write(LogLevel::Info, tr!("the controller has started"));
        controller.notify(Topic::Boot, controller.boot(keeps_running).err());
        let weak = Arc::downgrade(&controller);
        let keep_saving = move || {
            while weak.upgrade().map(|controller| controller.save_retained(&mut lock(&controller.disk))).is_some() {
                thread::sleep(SAVING_INTERVAL);
            }
        };
        thread::Builder::new().name("retain".into()).spawn(keep_saving).map_err(StoreError::from)?;
        controller.start_instruments().map_err(StoreError::from)?;
        Ok(controller)
    }

    /// Its certificate and key.
    pub fn identity(&self) -> &Identity {
        &self.identity
    }

    /// Whether anyone can log in.
    pub fn has_users(&self) -> bool {
        !self.users.is_empty()
    }

    /// What a [`ferrule_runtime_link::Server`] serves.
    pub fn service(self: &Arc<Self>) -> Arc<dyn Service> {
        Arc::new(session::Door(self.clone()))
    }

    /// Its condition at this moment.
    pub fn status(&self) -> Status {
        let present = lock(&self.present);
        let status = present.application.as_ref().map(|application| application.status()).unwrap_or_default();
        let fingerprint = |loaded: &Option<Arc<Loaded>>| loaded.as_ref().map(|loaded| loaded.summary.fingerprint);
        Status {
            switch: present.switch,
            recorder: self.instruments.status(),
            switch_overrides: self.settings.switch_overrides,
            mode: present.mode,
            boot_differs: fingerprint(&present.boot) != status.application.as_ref().map(|loaded| loaded.fingerprint),
            previous: fingerprint(&present.previous),
            notices: present.notices.values().chain(&status.notices).cloned().collect(),
            ..status
        }
    }

    /// Lets the scans finish, stores the retained values and ends the application. Fails if they cannot be stored.
    pub fn shut_down(&self) -> Result<(), String> {
        let _commands = lock(&self.commands);
        self.log.write(LogLevel::Info, tr!("the controller was told to end"));
        self.log.flush();
        let Ok(application) = self.application() else { return Ok(()) };
        if application.status().halt.is_none() {
            application.stop();
        }
        let mut disk = lock(&self.disk);
        let stored = self.save_retained(&mut disk);
        application.discard();
        self.close_instruments();
        lock(&self.present).application = None;
        self.log.flush();
        stored
    }

    fn application(&self) -> Result<Arc<Application>, String> {
        lock(&self.present)
            .application
            .clone()
            .ok_or_else(|| tr!("the controller has no application; download one").into())
    }

    /// Carries out a command to start or to stop, unless the switch overrides it.
    fn run_or_stop(&self, wanted: Switch) -> Result<(), String> {
        let (application, switch) = (self.application()?, lock(&self.present).switch);
        if self.settings.switch_overrides && switch != wanted {
            return Err(tr!("the RUN/STOP switch is at {}, and overrides commands", switch.name().to_uppercase()));
        }
        match wanted {
            Switch::Run => application.start().inspect(|()| self.accept_loss()).and_then(|()| self.keep_running())?,
            Switch::Stop => application.stop(),
        }
        Ok(())
    }

    /// It would start the application at STOP, or stop it at RUN, so a switch that overrides rules it out.
    fn scan_once(&self) -> Result<(), String> {
        if self.settings.switch_overrides {
            return Err(tr!("the RUN/STOP switch overrides commands, so there are no single scans").into());
        }
        self.application()?.scan_once()
    }

    fn move_switch(&self, to: Switch) -> Result<(), String> {
        let stored = lock(&self.disk).store.set_switch(to);
        if std::mem::replace(&mut lock(&self.present).switch, to) != to {
            // The switch moves even where there is nothing that can start.
            self.run_or_stop(to).ok();
        }
        stored.map_err(|cause| tr!("the switch has moved, but its position cannot be stored: {cause}"))
    }

    fn notify(&self, topic: Topic, notice: Option<String>) {
        let mut present = lock(&self.present);
        let earlier = match notice.clone() {
            Some(notice) => present.notices.insert(topic, notice),
            None => present.notices.remove(&topic),
        };
        drop(present);
        match (topic, notice) {
            // Debugging keeps its own log.
            (Topic::Debugger, _) => {}
            (_, notice) if notice == earlier => {}
            (_, Some(notice)) => self.log.write(LogLevel::Error, notice),
            (Topic::Saving, None) => self.log.write(LogLevel::Info, tr!("retained values are stored again")),
            (_, None) => {}
        }
    }
}

/// A fault on one thread must not make the controller unreachable.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
