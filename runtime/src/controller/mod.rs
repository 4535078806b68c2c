//! A controller: its application, its stored state and its users.

mod debugging;
mod instruments;
mod loading;
pub(crate) mod sealed;
mod session;
mod store;
mod users;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use ferrule_runtime_link::{Identity, Service, Status, Switch};

use crate::application::Application;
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
    /// Held by each command that changes something, so that it meets one application from its start to its end.
    /// These three are locked in this order.
    commands: Mutex<Debuggers>,
    disk: Mutex<Disk>,
    present: Mutex<Present>,
    instruments: instruments::Instruments,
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
}

/// What the status needs, which is never locked for long.
#[derive(Default)]
struct Present {
    application: Option<Arc<Application>>,
    switch: Switch,
    notices: BTreeMap<Topic, String>,
}

/// A notice replaces the earlier one on its topic.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Boot,
    Saving,
    Debugger,
}

impl Controller {
    /// Opens the stored state, and loads the boot application, which starts if the switch is at RUN.
    pub fn open(settings: Settings) -> Result<Arc<Self>, OpenError> {
        let mut store = Store::open(settings.folder.as_deref())?;
        let controller = Arc::new(Self {
            identity: store.identity()?,
            log: Log::open(settings.folder.as_deref()).map_err(StoreError::from)?,
            users: Users::load(&mut store, settings.first_user.as_ref())?,
            present: Mutex::new(Present { switch: store.switch()?, ..Present::default() }),
            disk: Mutex::new(Disk { store, saved: None }),
            commands: Mutex::default(),
            instruments: instruments::Instruments::open(settings.folder.as_deref()),
            settings,
        });
        controller.log.write(ferrule_runtime_link::LogLevel::Info, "the controller has started");
        controller.notify(Topic::Boot, controller.boot().err());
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
        Status {
            switch: present.switch,
            recorder: self.instruments.status(),
            notices: present.notices.values().chain(&status.notices).cloned().collect(),
            ..status
        }
    }

    /// Lets the scans finish, stores the retained values and ends the application.
    pub fn shut_down(&self) {
        let _commands = lock(&self.commands);
        self.log.write(ferrule_runtime_link::LogLevel::Info, "the controller was told to end");
        self.log.flush();
        let Ok(application) = self.application() else { return };
        if application.status().halt.is_none() {
            application.stop();
        }
        let mut disk = lock(&self.disk);
        self.save_retained(&mut disk);
        application.discard();
        self.close_instruments();
        lock(&self.present).application = None;
    }

    fn application(&self) -> Result<Arc<Application>, String> {
        lock(&self.present).application.clone().ok_or_else(|| "the controller has no application; download one".into())
    }

    /// Carries out a command to start or to stop, unless the switch overrides it.
    fn run_or_stop(&self, wanted: Switch) -> Result<(), String> {
        let (application, switch) = (self.application()?, lock(&self.present).switch);
        if self.settings.switch_overrides && switch != wanted {
            return Err(format!("the RUN/STOP switch is at {}, and overrides commands", switch.name().to_uppercase()));
        }
        match wanted {
            Switch::Run => application.start()?,
            Switch::Stop => application.stop(),
        }
        Ok(())
    }

    fn move_switch(&self, to: Switch) -> Result<(), String> {
        let stored = lock(&self.disk).store.set_switch(to);
        if std::mem::replace(&mut lock(&self.present).switch, to) != to {
            // The switch moves even where there is nothing that can start.
            self.run_or_stop(to).ok();
        }
        stored.map_err(|cause| format!("the switch has moved, but its position cannot be stored: {cause}"))
    }

    /// Stores the retained values of the last finished scan, if they have changed.
    fn save_retained(&self, disk: &mut Disk) {
        let has_none = disk.saved.as_ref().is_some_and(Vec::is_empty);
        let (false, Ok(application)) = (has_none, self.application()) else { return };
        let Ok(Some(bytes)) = application.capture_retained() else { return };
        if disk.saved.as_ref() != Some(&bytes) {
            let stored = disk.store.set_retained(&application.loaded.retention.describe(&bytes));
            disk.saved = stored.is_ok().then_some(bytes);
            self.notify(Topic::Saving, stored.err().map(|cause| format!("retained values cannot be stored: {cause}")));
        }
    }

    fn notify(&self, topic: Topic, notice: Option<String>) {
        let notices = &mut lock(&self.present).notices;
        match notice {
            Some(notice) => notices.insert(topic, notice),
            None => notices.remove(&topic),
        };
    }
}

/// A fault on one thread must not make the controller unreachable.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
