//! When a task is due, in virtual and in real time alike. Times are nanoseconds on the application's clock.

use std::time::Duration;

use ferrule_image::{Image, Location, Task, TaskKind};
use ferrule_translation::tr;

use crate::engine::{LiveMemory, LoadError};

/// A task that runs again and again rests for this part of its scan, so that less urgent ones get their turn.
const RESTING_PART: u128 = 5;
const SHORTEST_REST: u128 = Duration::from_millis(1).as_nanos();
/// Without this, two event tasks that trigger each other would hold up virtual time.
const EVENT_REST: u128 = Duration::from_micros(100).as_nanos();

/// One task's place in the schedule.
#[derive(Clone)]
pub struct Timing {
    rule: Rule,
    /// When its next scan is to begin. None during a scan, and while it waits for its variable.
    pub due: Option<u128>,
    /// When the last scan was due.
    was_due: u128,
    rests_until: u128,
    /// Its variable, as it was last seen.
    level: bool,
}

#[derive(Clone, Copy)]
enum Rule {
    Every(u128),
    Always,
    OnEdge(Location),
    While(Location),
}

impl Timing {
    /// One for each task, or why one of them can never run.
    pub fn of_all(image: &Image) -> Result<Vec<Self>, LoadError> {
        let timing = |task: &Task| {
            let flag = |path: &String| {
                image
                    .program
                    .symbols
                    .trigger(path)
                    .map_err(|cause| LoadError::because(format!("{}: {cause}", task.name)))
            };
            let rule = match &task.kind {
                TaskKind::Cyclic if task.interval.is_zero() => {
                    return Err(LoadError::because(tr!("the interval of {} is zero", task.name)));
                }
                TaskKind::Cyclic => Rule::Every(task.interval.as_nanos()),
                TaskKind::Freewheeling => Rule::Always,
                TaskKind::Event { variable } => Rule::OnEdge(flag(variable)?),
                TaskKind::Status { variable } => Rule::While(flag(variable)?),
            };
            Ok(Self { rule, due: None, was_due: 0, rests_until: 0, level: false })
        };
        image.tasks.iter().map(timing).collect()
    }

    /// The BOOL that it waits for.
    pub fn variable(&self) -> Option<Location> {
        match self.rule {
            Rule::OnEdge(place) | Rule::While(place) => Some(place),
            Rule::Every(_) | Rule::Always => None,
        }
    }

    /// Whether its next scan follows the present one this soon, whatever the variables are.
    pub fn comes_again_within(&self, time: Duration) -> bool {
        matches!(self.rule, Rule::Always) || matches!(self.rule, Rule::Every(interval) if interval <= time.as_nanos())
    }

    /// The application starts.
    pub fn start(&mut self, now: u128) {
        if self.variable().is_none() {
            self.due = Some(now);
        }
    }

    /// Looks at its variable. An edge during its own scan is remembered for the next.
    pub fn look(&mut self, memory: &LiveMemory, now: u128) {
        let Some(level) = self.variable().map(|place| memory.flag(place)) else { return };
        let was = std::mem::replace(&mut self.level, level);
        match self.rule {
            Rule::While(_) if !level => self.due = None,
            Rule::OnEdge(_) if was || !level => {}
            _ => _ = self.due.get_or_insert(now.max(self.rests_until)),
        }
    }

    /// A scan begins. Gives how late it is.
    pub fn begin(&mut self, now: u128) -> u128 {
        self.was_due = self.due.take().unwrap_or(now);
        now.saturating_sub(self.was_due)
    }

    /// A scan that took so long has ended. Gives how many scans are left out: they are never made up in a burst.
    #[inline]
    pub fn finish(&mut self, now: u128, took: u128) -> u128 {
        let rest = || (took / RESTING_PART).max(SHORTEST_REST);
        match self.rule {
            Rule::Every(interval) => {
                let late = now.saturating_sub(self.was_due);
                let missed = if late < interval { 0 } else { late / interval };
                self.due = Some(self.was_due.saturating_add((missed + 1).saturating_mul(interval)));
                return missed;
            }
            Rule::Always => self.due = Some(now + rest()),
            Rule::While(_) => self.rests_until = now + rest(),
            Rule::OnEdge(_) => self.rests_until = now + EVENT_REST,
        }
        self.due = self.due.map(|due| due.max(self.rests_until));
        0
    }

    /// Goes on from where the same task stood before an online change.
    pub fn take_over(&mut self, earlier: &Self) {
        *self = Self { rule: self.rule, ..*earlier };
    }
}
