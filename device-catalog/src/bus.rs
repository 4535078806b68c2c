//! The timing of the internal bus.

use serde::Deserialize;

/// The longest poll interval at which a bus works.
pub const MAX_POLL_INTERVAL_MS: u32 = 200;

/// How a CPU runs its bus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BusMaster {
    /// The bus cycle is a multiple of this.
    pub cycle_step_ms: Option<u32>,
    /// The CPU polls all modules at once, in a time that follows from the size of their data.
    pub bytes_per_ms: Option<f64>,
}

/// The timing that a module sets for its whole bus, whatever the bus's parameters say.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BusDemands {
    pub bus_cycle_ms: u32,
    pub crates_per_cycle: u32,
}

/// What a bus's timing follows from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BusTiming {
    pub master: BusMaster,
    pub cycle_ms: u32,
    pub crates: u32,
    /// 0 polls every crate in each cycle.
    pub crates_per_cycle: u32,
    /// The size of all modules' data.
    pub bytes: u32,
    pub shortest_task_ms: f64,
    pub longest_task_ms: f64,
    pub conversion: ModuleTime,
    pub settling: ModuleTime,
}

/// The time that the input modules, or the output modules, take themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ModuleTime {
    /// The longest of those that are known.
    pub longest_ms: f64,
    /// The number of modules whose time is not known.
    pub unknown: u32,
}

impl BusTiming {
    /// The time between two polls of one module, rounded up.
    pub fn poll_interval_ms(self) -> u32 {
        match (self.master.bytes_per_ms, self.crates_per_cycle) {
            (Some(speed), _) => ((f64::from(self.bytes) / speed).ceil() as u32).max(1),
            (None, 0) => self.cycle_ms,
            (None, per_cycle) => self.cycle_ms.saturating_mul(self.crates).div_ceil(per_cycle).max(self.cycle_ms),
        }
    }

    /// The automatic value of the master timeout and of the module timeout.
    pub fn timeout_ms(self) -> u32 {
        let polls = if self.master.bytes_per_ms.is_some() { 1 } else { self.poll_interval_ms() };
        timeout_for(polls).max(self.shortest_task_ms.ceil() as u32)
    }

    /// The longest time from a change at an input to the answer at an output, through the slowest task.
    pub fn response_time_ms(self) -> f64 {
        let polls = 4.0 * f64::from(self.poll_interval_ms());
        self.conversion.longest_ms + polls + self.longest_task_ms + self.settling.longest_ms
    }
}

impl ModuleTime {
    /// Counts one more module.
    pub fn add(&mut self, milliseconds: Option<f64>) {
        self.longest_ms = self.longest_ms.max(milliseconds.unwrap_or(0.0));
        self.unknown += u32::from(milliseconds.is_none());
    }
}

/// The automatic cycle and timeout of the bus inside a crate that has one.
pub fn crate_timing_ms(modules: u32) -> (u32, u32) {
    let cycle = modules.div_ceil(16).max(1);
    (cycle, timeout_for(cycle))
}

fn timeout_for(poll_interval_ms: u32) -> u32 {
    poll_interval_ms.saturating_mul(3).saturating_add(17)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_round_up_and_timeouts_cover_the_task() {
        for (cycle_ms, crates, crates_per_cycle, shortest_task_ms, expected) in [
            (1, 1, 1, 10.0, (1, 20)),
            (5, 3, 2, 10.0, (8, 41)),
            (5, 41, 1, 10.0, (205, 632)),
            (5, 7, 0, 10.0, (5, 32)),
            (1, 2, 1, 100.0, (2, 100)),
        ] {
            let timing = BusTiming { cycle_ms, crates, crates_per_cycle, shortest_task_ms, ..BusTiming::default() };
            assert_eq!((timing.poll_interval_ms(), timing.timeout_ms()), expected, "{timing:?}");
        }
    }

    #[test]
    fn a_cpu_that_polls_all_at_once_goes_by_the_size_of_the_data() {
        let master = BusMaster { bytes_per_ms: Some(10_000.0), ..BusMaster::default() };
        for (bytes, expected) in [(1058, 1), (10_533, 2), (31_587, 4)] {
            let timing = BusTiming { master, bytes, cycle_ms: 50, crates: 99, ..BusTiming::default() };
            assert_eq!((timing.poll_interval_ms(), timing.timeout_ms()), (expected, 20));
        }
    }
}
