//! What clients need of the variables. A job is short, and is done while no code runs, so a task never waits for a client.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use ferrule_translation::tr;

use super::{Application, Core, Phase};
use crate::engine::LONGEST_UNGUARDED;
use crate::ownership::Owners;

/// A job is left to a task whose scan ends this soon. It then has the whole pause after that scan, and no thread of
/// lower priority holds the lock when the task is due.
const SOON: Duration = Duration::from_millis(20);
const RETRYING: Duration = Duration::from_millis(3);

/// Whose variables a job works on. It waits while they are in mid-scan, unless the debugger holds them there.
#[derive(Clone, Copy)]
pub enum Access {
    /// A copy made before the scan serves as well.
    Read(Owners),
    Write(Owners),
}

/// Those that wait.
#[derive(Default)]
pub struct Jobs {
    waiting: Vec<Job>,
    count: u64,
}

struct Job {
    id: u64,
    access: Access,
    work: Box<dyn FnOnce(&mut Core) + Send>,
}

impl Access {
    /// For a job that touches no task's variables.
    pub const NONE: Self = Self::Write(Owners::NONE);
}

impl Application {
    /// Does a job when no task is in mid-scan, but for any that the debugger holds.
    pub(super) fn between_scans<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Core) -> T + Send + 'static,
    ) -> Result<T, String> {
        self.with_access(Access::Write(Owners::ALL), work)
    }

    /// Does a job between the scans of some owners, and interrupts other tasks for it. The wait is bounded.
    pub(super) fn with_access<T: Send + 'static>(
        &self,
        access: Access,
        work: impl FnOnce(&mut Core) -> T + Send + 'static,
    ) -> Result<T, String> {
        let (began, (sender, result)) = (Instant::now(), mpsc::sync_channel(1));
        let mut core = self.core();
        let (id, soon) = (core.jobs.count, self.time() + SOON.as_nanos());
        core.jobs.count += 1;
        core.jobs.waiting.push(Job { id, access, work: Box::new(move |core| drop(sender.send(work(core)))) });
        let mut patience = match (0..core.tasks.len()).any(|task| core.due(task).is_some_and(|due| due <= soon)) {
            _ if core.is_scanning() => RETRYING,
            true => SOON,
            false => Duration::ZERO,
        };
        drop(core);
        loop {
            if let Ok(result) = result.recv_timeout(std::mem::replace(&mut patience, RETRYING)) {
                return Ok(result);
            }
            let mut core = self.core();
            self.attend(&mut core);
            let Some(waiting) = core.jobs.waiting.iter().position(|job| job.id == id) else {
                return result.try_recv().map_err(|_| tr!("a fault in the controller has lost the request").into());
            };
            let blocker = self.blocker(&core, access);
            if began.elapsed() > LONGEST_UNGUARDED {
                core.jobs.waiting.remove(waiting);
                let seconds = LONGEST_UNGUARDED.as_secs();
                return Err(match blocker.map(|task| &self.loaded.executable.image.tasks[task].name) {
                    Some(task) => tr!("a scan of {task} has not ended for {seconds} s"),
                    None => tr!("a scan has not ended for {seconds} s"),
                });
            }
            if blocker.is_none() {
                self.ask_for_processor();
            }
        }
    }

    /// Does the jobs that no scan stands in the way of, and tells whether there were any. No code may be running.
    pub(super) fn do_jobs(&self, core: &mut Core) -> bool {
        let mut has_worked = false;
        while let Some(due) = core.jobs.waiting.iter().position(|job| self.blocker(core, job.access).is_none()) {
            let job = core.jobs.waiting.remove(due);
            self.with_halted_io_swapped(core, job.work);
            has_worked = true;
        }
        has_worked
    }

    /// A job reads and writes a halted task's own I/O as that scan has it. Within a job, this hides it again.
    pub(super) fn with_halted_io_swapped(&self, core: &mut Core, work: impl FnOnce(&mut Core)) {
        let is_halted = |task: &usize| self.takes_turns() && core.tasks[*task].phase == Phase::Held;
        let halted: Vec<_> = (0..core.tasks.len()).filter(is_halted).collect();
        halted.iter().for_each(|task| core.shares.swap_own(*task));
        work(core);
        halted.iter().for_each(|task| core.shares.swap_own(*task));
    }

    /// A task whose scan must end first.
    fn blocker(&self, core: &Core, access: Access) -> Option<usize> {
        let needed = match access {
            Access::Read(owners) => owners.without(core.shares.copied()),
            Access::Write(owners) => owners,
        };
        let ownership = &self.loaded.executable.ownership;
        let is_needed = |task: usize| needed.meets(Owners::one(ownership.of_task(task)));
        (0..core.tasks.len()).find(|task| core.tasks[*task].phase.is_under_way() && is_needed(*task))
    }

    /// The owners that have a task in such a phase.
    pub(super) fn owners_that_are(&self, core: &Core, is_meant: impl Fn(Phase) -> bool) -> Owners {
        let meant = core.tasks.iter().enumerate().filter(|(_, task)| is_meant(task.phase));
        meant.map(|(task, _)| Owners::one(self.loaded.executable.ownership.of_task(task))).collect()
    }
}
