//! Changing the mode, and holding every request to it.

use std::sync::{PoisonError, RwLockReadGuard};

use ferrule_runtime_link::{Effect, Mode, Request, State};
use ferrule_translation::tr;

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
            let mode = status.mode.title();
            return Err(tr!("{mode} mode leads only to Debug mode; choose that first"));
        }
        let obstacles = [
            (status.state == State::Empty, tr!("the controller has no application")),
            (!matches!(status.state, State::Run | State::Empty), tr!("the application is not running")),
            (status.boot_differs, tr!("the boot application is not the code that runs")),
            (debuggers.values().any(|wishes| !wishes.points.is_empty()), tr!("a breakpoint is set")),
            (debuggers.values().any(|wishes| !wishes.files.is_empty()), tr!("the lines that ran are shown")),
            (self.application().is_ok_and(|application| application.awaits_step()), tr!("a step has not ended")),
            (!status.forces.is_empty(), tr!("a variable is forced")),
            (!status.tuned.is_empty(), tr!("a parameter was changed online, which a restart would undo")),
        ];
        let obstacles = obstacles.into_iter().filter(|(is_there, _)| *is_there).map(|(_, what)| what.to_owned());
        if mode == Mode::Operational
            && let Some(cause) = obstacles.reduce(|what, cause| tr!("{what}, and {cause}"))
        {
            return Err(tr!("Operational mode is not possible while {cause}"));
        }
        let runs = mode != Mode::Debug && matches!(status.state, State::Run | State::Breakpoint);
        let stored = lock(&self.disk).store.set_mode(mode, runs);
        // A full disk must not lock the engineer out.
        if stored.is_ok() || mode == Mode::Debug {
            lock(&self.present).mode = mode;
        }
        stored.map_err(|cause| match mode {
            Mode::Debug => tr!("it is in Debug mode only until it restarts, as that cannot be stored: {cause}"),
            _ => tr!("the mode stays as it is, because it cannot be stored: {cause}"),
        })
    }

    /// After a start in Locked mode, a restart starts the application too.
    pub(super) fn keep_running(&self) -> Result<(), String> {
        if self.mode() != Mode::Locked {
            return Ok(());
        }
        let stored = lock(&self.disk).store.set_mode(Mode::Locked, true);
        stored.map_err(|cause| tr!("the application runs, but that cannot be stored for a restart: {cause}"))
    }
}
