//! Changing the mode, and holding every request to it.

use std::sync::{PoisonError, RwLockReadGuard};

use ferrule_runtime_link::{Effect, Mode, Request, State};

use super::{Controller, lock};

impl Controller {
    /// Refuses what the mode does not permit. The mode cannot change for as long as the result is held.
    pub(super) fn admit(&self, request: &Request) -> Result<Option<RwLockReadGuard<'_, ()>>, String> {
        let effect = request.effect();
        let pass = (effect != Effect::None).then(|| self.admitted.read().unwrap_or_else(PoisonError::into_inner));
        self.mode().permit(effect).map(|()| pass)
    }

    pub(super) fn mode(&self) -> Mode {
        lock(&self.present).mode
    }

    pub(super) fn set_mode(&self, mode: Mode) -> Result<(), String> {
        let _alone = self.admitted.write().unwrap_or_else(PoisonError::into_inner);
        let (debuggers, status) = (lock(&self.commands), self.status());
        if mode == status.mode {
            return Ok(());
        } else if mode != Mode::Debug && status.mode != Mode::Debug {
            return Err(format!("{:?} mode leads only to Debug mode; choose that first", status.mode));
        }
        let obstacles = [
            (status.state == State::Empty, "the controller has no application"),
            (!matches!(status.state, State::Run | State::Empty), "the application is not running"),
            (status.boot_differs, "the boot application is not the code that runs"),
            (debuggers.values().any(|wishes| !wishes.points.is_empty()), "a breakpoint is set"),
            (debuggers.values().any(|wishes| !wishes.files.is_empty()), "the lines that ran are shown"),
            (self.application().is_ok_and(|application| application.awaits_step()), "a step has not ended"),
            (!status.forces.is_empty(), "a variable is forced"),
            (!status.tuned.is_empty(), "a parameter was changed online, which a restart would undo"),
        ];
        let obstacles: Vec<_> = obstacles.into_iter().filter_map(|(is_there, what)| is_there.then_some(what)).collect();
        if mode == Mode::Operational && !obstacles.is_empty() {
            return Err(format!("Operational mode is not possible while {}", obstacles.join(", and ")));
        }
        let runs = mode != Mode::Debug && matches!(status.state, State::Run | State::Breakpoint);
        let stored = lock(&self.disk).store.set_mode(mode, runs);
        // A full disk must not lock the engineer out.
        if stored.is_ok() || mode == Mode::Debug {
            lock(&self.present).mode = mode;
        }
        stored.map_err(|cause| match mode {
            Mode::Debug => format!("it is in Debug mode only until it restarts, as that cannot be stored: {cause}"),
            _ => format!("the mode stays as it is, because it cannot be stored: {cause}"),
        })
    }

    /// After a start in Locked mode, a restart starts the application too.
    pub(super) fn keep_running(&self) -> Result<(), String> {
        if self.mode() != Mode::Locked {
            return Ok(());
        }
        let stored = lock(&self.disk).store.set_mode(Mode::Locked, true);
        stored.map_err(|cause| format!("the application runs, but that cannot be stored for a restart: {cause}"))
    }
}
