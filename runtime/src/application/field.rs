//! The modules work on while no scan serves them: in a stop, at a breakpoint, and between slow scans.

use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use ferrule_image::io::{Io, TunedParameter};

use super::jobs::Access;
use super::{Application, Core, Phase};
use crate::assignment::bits;
use crate::engine::LoadError;
use crate::ownership::Owners;

/// How often the field is served then.
const INTERVAL: Duration = Duration::from_millis(20);
/// How often inputs are read then, if a task waits for one of them.
const TRIGGER_INTERVAL: Duration = Duration::from_millis(5);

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
        let old = self.with_access(Access::NONE, move |core| {
            let old = core.cycle.field.change_settings(io)?;
            core.tuned = Arc::new(tuned);
            this.rest(core);
            Ok::<_, String>(old)
        });
        old?.map(drop)
    }

    /// Serves the field once, if no code runs.
    pub(super) fn rest(&self, core: &mut Core) {
        if !core.running && !core.retired && !core.is_handling && core.all_are(Phase::Idle) {
            let outputs = core.cycle.field.outputs_at_rest(core.exception.is_some());
            core.cycle.rest(self.now(), outputs);
        }
    }

    fn serve_field(self: &Arc<Self>) {
        let scans = |core: &Core| core.tasks.iter().map(|task| task.scans).sum::<u64>();
        let mut core = self.core();
        let mut triggers = core.tasks.iter().filter_map(|task| task.timing.variable());
        let awaits_inputs = triggers.any(|place| core.cycle.field.places.inputs.meets(&bits(self.symbols(), place)));
        while !core.retired {
            let before = scans(&core);
            let interval = if awaits_inputs && core.running { TRIGGER_INTERVAL } else { INTERVAL };
            core = self.orders.wait(core, Some(interval));
            self.rest(&mut core);
            let is_unserved = core.running && !core.retired && scans(&core) == before;
            if is_unserved && !core.is_scanning() {
                core.cycle.keep_safe(self.now());
            }
            if is_unserved && awaits_inputs {
                drop(core);
                self.read_inputs();
                core = self.core();
            }
        }
    }

    /// Reads the inputs outside any scan. A task in mid-scan has its own image of them only if there are others.
    fn read_inputs(self: &Arc<Self>) {
        let this = self.clone();
        let read = move |core: &mut Core| {
            if core.running && !core.retired && (this.takes_turns() || core.all_are(Phase::Idle)) {
                this.with_halted_io_swapped(core, |core| core.cycle.begin(this.now(), Owners::NONE));
            }
        };
        // It is tried again in a moment.
        self.with_access(Access::NONE, read).ok();
    }
}
