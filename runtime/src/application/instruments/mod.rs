//! What looks at the variables at the end of each scan: the trace and the flight recorder.

mod ring;
mod sampler;
mod tape;
mod trace_buffer;
mod trigger;
mod trip;

use std::sync::Arc;
use std::time::Instant;

use ferrule_runtime_link::{Exception, Force};

use super::{Application, Core, Phase, TaskState};
use crate::engine::LiveMemory;
use crate::ownership::Owners;
pub use sampler::Sampler;
pub use tape::Tape;
pub use trace_buffer::TraceBuffer;
pub use trip::TripMemory;

/// Those that are attached to one application.
#[derive(Default)]
pub struct Instruments {
    sampler: Option<Sampler>,
    tape: Option<Arc<Tape>>,
    /// The application has not run for a while.
    has_paused: bool,
}

/// A scan that has just ended.
pub struct EndOfScan<'a> {
    memory: &'a LiveMemory,
    task: usize,
    number: u64,
    began: Instant,
    /// Those that are in mid-scan, so that their variables must not be looked at.
    busy: Owners,
    forces: &'a Arc<Vec<Force>>,
    /// What has cut it short.
    exception: Option<&'a Exception>,
    follows_gap: bool,
}

impl Instruments {
    /// Keeps the scans before a stop from being joined to those after it.
    pub fn note_gap(&mut self) {
        self.has_paused = true;
    }
}

impl Application {
    /// Lets a new tape see the variables before a scan changes them.
    pub(super) fn before_scan(&self, core: &Core) {
        core.instruments.tape.iter().for_each(|tape| tape.prepare(&self.memory, self.busy_owners(&core.tasks)));
    }

    /// Lets the instruments see the scan of a task that is idle again. If the debugger has held it, a gap follows.
    pub(super) fn after_scan(&self, core: &mut Core, task: usize, began: Instant, was_held: bool) {
        let Instruments { sampler, tape, has_paused } = &mut core.instruments;
        if core.retired || sampler.is_none() && tape.is_none() {
            return;
        }
        let end = EndOfScan {
            memory: &self.memory,
            task,
            number: core.tasks[task].scans,
            began,
            busy: self.busy_owners(&core.tasks),
            forces: &core.forces,
            exception: core.exception.as_ref(),
            follows_gap: std::mem::replace(has_paused, was_held),
        };
        sampler.iter_mut().for_each(|sampler| sampler.sample(&end));
        tape.iter().for_each(|tape| tape.record(&end));
    }

    /// Samples for a trace from the next scan on, or for none.
    pub fn set_sampler(&self, sampler: Option<Sampler>) {
        // What is replaced may be large, so it is freed once the lock is given back.
        let _replaced = std::mem::replace(&mut self.core().instruments.sampler, sampler);
    }

    /// Records on a tape from the next scan on, or on none.
    pub fn set_tape(&self, tape: Option<Arc<Tape>>) {
        let _replaced = std::mem::replace(&mut self.core().instruments.tape, tape);
    }

    /// The tape that it records on.
    pub fn tape(&self) -> Option<Arc<Tape>> {
        self.core().instruments.tape.clone()
    }

    fn busy_owners(&self, tasks: &[TaskState]) -> Owners {
        let busy = tasks.iter().enumerate().filter(|(_, state)| state.phase != Phase::Idle);
        busy.map(|(task, _)| Owners::one(self.loaded.executable.ownership.of_task(task))).collect()
    }
}

/// The time of day, in nanoseconds since 1970.
fn wall_clock() -> u64 {
    std::time::SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_nanos() as u64)
}
