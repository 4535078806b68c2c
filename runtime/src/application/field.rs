//! The modules work on while no scan serves them: in a stop, at a breakpoint, and between slow scans.

use std::sync::{Arc, PoisonError};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use ferrule_image::io::{Io, TunedParameter};

use super::{Application, Core, Phase};
use crate::engine::LoadError;

/// How often the field is served then.
const INTERVAL: Duration = Duration::from_millis(20);

/// Starts the thread that serves it, which ends when the application is retired.
pub fn spawn(application: &Arc<Application>) -> Result<(), LoadError> {
    let application = application.clone();
    let thread = thread::Builder::new().name("field".into());
    thread.spawn(move || application.serve_field()).map(drop).map_err(LoadError::because)
}

/// The nanoseconds from 1970, in UTC, to an application's time zero.
pub fn epoch(origin: Instant) -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().saturating_sub(origin.elapsed()).as_nanos() as u64
}

impl Application {
    /// Between two scans, gives the modules other settings. They keep their states.
    pub fn change_settings(self: &Arc<Self>, io: Io, tuned: Vec<TunedParameter>) -> Result<(), String> {
        let this = self.clone();
        // The old settings come back, so that they are freed here and not on a task's time.
        let old = self.between_scans(move |core| {
            let old = core.cycle.field.change_settings(io)?;
            core.tuned = Arc::new(tuned);
            this.rest(core);
            Ok::<_, String>(old)
        });
        old?.map(drop)
    }

    /// Serves the field once, if no code runs.
    pub(super) fn rest(&self, core: &mut Core) {
        if !core.running && !core.retired && core.all_are(Phase::Idle) {
            let outputs = core.cycle.field.outputs_at_rest(core.exception.is_some());
            core.cycle.rest(self.now(), outputs);
        }
    }

    fn serve_field(&self) {
        let scans = |core: &Core| core.tasks.iter().map(|task| task.statistics.scans).sum::<u64>();
        let mut core = self.core();
        while !core.retired {
            let before = scans(&core);
            core = self.orders.wait_timeout(core, INTERVAL).unwrap_or_else(PoisonError::into_inner).0;
            self.rest(&mut core);
            let is_unserved = scans(&core) == before || core.halted.is_some();
            if core.running && !core.retired && is_unserved && !core.is_scanning() {
                core.cycle.keep_safe(self.now());
            }
        }
    }
}
