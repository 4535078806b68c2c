//! Starting and stopping, and the handlers that the application has for such events.

use std::sync::MutexGuard;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use ferrule_image::{SystemEvent, abi};
use ferrule_runtime_link::Exception;
use ferrule_translation::tr;

use super::{Application, Core, Phase, SLOWEST_AWAITED};
use crate::carry_over::Retained;
use crate::engine::{Clock, Instance, LONGEST_UNGUARDED};
use crate::field::Outputs;
use crate::ownership::Owners;

impl Application {
    /// Starts the tasks, or lets a halted one continue.
    pub fn start(&self) -> Result<(), String> {
        self.set_going(false)
    }

    /// Runs each task that is due once, or lets a halted scan finish, and then stops.
    pub fn scan_once(&self) -> Result<(), String> {
        self.set_going(true)?;
        drop(self.wait_until(self.core(), LONGEST_UNGUARDED, |core| !core.running || core.halted.is_some()));
        Ok(())
    }

    fn set_going(&self, is_single_scan: bool) -> Result<(), String> {
        let mut core = self.core();
        if is_single_scan && core.running && core.halted.is_none() {
            return Err(tr!("a single scan needs an application that is stopped or halted").into());
        }
        if core.exception.is_none() && !std::mem::replace(&mut core.is_started, true) {
            core = self.handle(core, SystemEvent::Start);
        }
        if let Some(exception) = &core.exception {
            return Err(tr!("the application needs a reset before it can start again, after {exception}"));
        }
        let (was_running, now) = (std::mem::replace(&mut core.running, true), self.time());
        if !was_running {
            core.instruments.note_gap();
        }
        for task in &mut core.tasks {
            task.is_spent = is_single_scan && was_running;
            if !was_running {
                task.timing.start(now);
            }
        }
        (core.is_single_scan, core.halted) = (is_single_scan, None);
        self.attend(&mut core);
        if is_single_scan && !was_running {
            core.running = (0..core.tasks.len()).any(|task| core.due(task).is_some());
        }
        self.orders.notify_all();
        Ok(())
    }

    /// Lets the scans that have begun finish, even a halted one. One that does not end is cut short.
    pub fn stop(&self) {
        let mut core = self.core();
        (core.running, core.halted) = (false, None);
        self.traps.cancel_steps();
        self.orders.notify_all();
        let is_quiet = |core: &Core| core.all_are(Phase::Idle) && !core.is_handling;
        core = self.wait_until(core, LONGEST_UNGUARDED, is_quiet);
        self.interrupt.store(true, Relaxed);
        core = self.wait_until(core, 2 * LONGEST_UNGUARDED, is_quiet);
        self.interrupt.store(false, Relaxed);
        if std::mem::take(&mut core.is_started) {
            core = self.handle(core, SystemEvent::Stop);
        }
        self.rest(&mut core);
    }

    /// Stops, and tells the application that a reset is about to discard it.
    pub fn announce_reset(&self) {
        self.abandon_or_stop();
        drop(self.handle(self.core(), SystemEvent::Reset));
    }

    /// Stops for good, and gives the retained values.
    pub fn discard(&self) -> (Retained, Option<Exception>) {
        self.abandon_or_stop();
        self.retire();
        let retained = self.core().shares.retained();
        let retained = self.loaded.retention.describe(&self.loaded.retention.capture(&retained));
        let instance = Instance::plain(&self.loaded.executable, &self.memory, Clock::Since(self.origin));
        (retained, instance.ok().and_then(|mut instance| instance.call(abi::EXIT).err()))
    }

    /// A halted scan is abandoned, so it switches nothing any more.
    fn abandon_or_stop(&self) {
        let mut core = self.core();
        if core.halted.is_some() {
            core.retired = true;
            self.interrupt.store(true, Relaxed);
        }
        drop(core);
        self.stop();
    }

    /// Runs the handler of an event like a scan, if there is one. No task may be in mid-scan.
    pub(super) fn handle<'a>(&'a self, mut core: MutexGuard<'a, Core>, event: SystemEvent) -> MutexGuard<'a, Core> {
        let (executable, now) = (&self.loaded.executable, self.now());
        if !executable.handles(event) || !core.all_are(Phase::Idle) {
            return core;
        }
        let has_failed = core.exception.is_some();
        let sets_outputs = !core.retired && (!has_failed || core.cycle.field.outputs_at_rest(true) != Outputs::Safe);
        if !has_failed {
            core.cycle.begin(now, Owners::NONE);
        } else if sets_outputs && event == SystemEvent::Exception {
            // Only what the handler sets may go out, and nothing that the failed scan did.
            core.shares.recall_outputs();
            core.cycle.field.recall_outputs();
        }
        let before = core.shares.before_handler();
        core.is_handling = true;
        drop(core);
        let instance = Instance::plain(executable, &self.memory, Clock::Since(self.origin));
        let unusable = |error: crate::LoadError| Exception { message: error.to_string(), ..Exception::default() };
        let result = instance.map_err(unusable).and_then(|mut instance| instance.handle(event, now));
        let mut core = self.core();
        core.is_handling = false;
        match result {
            Ok(()) => {
                core.shares.keep_handled(before);
                if sets_outputs && (!has_failed || event == SystemEvent::Exception) {
                    core.cycle.end();
                }
            }
            Err(exception) if has_failed || core.retired => core.failed_handler = Some(exception),
            Err(exception) => {
                (0..executable.ownership.count()).for_each(|owner| core.shares.withhold_outputs(owner));
                self.fail(&mut core, exception);
                core.has_unhandled_exception = false;
                core = self.handle(core, SystemEvent::Exception);
            }
        }
        self.attend(&mut core);
        self.progress.notify_all();
        core
    }

    /// Waits until each task that is soon due has run a whole further scan, or no longer runs.
    pub fn await_scan(&self) {
        let (core, now) = (self.core(), self.time());
        let awaited = |index: usize| {
            let task = &core.tasks[index];
            let is_soon = match (core.due(index), task.phase) {
                _ if task.expected > SLOWEST_AWAITED => return task.scans,
                (Some(due), _) => Duration::from_nanos(due.saturating_sub(now) as u64) <= SLOWEST_AWAITED,
                (None, Phase::Idle) => false,
                (None, _) => task.timing.comes_again_within(SLOWEST_AWAITED),
            };
            task.scans + u64::from(task.phase != Phase::Idle) + u64::from(is_soon)
        };
        let targets: Vec<_> = (0..core.tasks.len()).map(awaited).collect();
        drop(self.wait_until(core, 4 * SLOWEST_AWAITED, |core| {
            let is_awaited = |(index, target): (usize, &u64)| {
                let task = &core.tasks[index];
                task.scans < *target
                    && (task.phase.is_under_way() || task.phase == Phase::Idle && core.due(index).is_some())
            };
            !core.running || core.retired || !targets.iter().enumerate().any(is_awaited)
        }));
    }
}
