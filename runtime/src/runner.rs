use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use ferrule_image::io::Io;
use ferrule_image::{AccessError, Image, Memory, SystemEvent, TaskKind, Value};
use ferrule_runtime_link::Exception;

use crate::assignment::Prepared;
use crate::engine::{Clock, Executable, Instance, LONGEST_UNGUARDED, LiveMemory, LoadError};
use crate::field::Field;
use crate::ownership::Owners;
use crate::scan_cycle::ScanCycle;
use crate::timing::Timing;

/// A shorter watchdog would make the result depend on how busy the computer is.
const SHORTEST_WATCHDOG: Duration = Duration::from_secs(1);
/// The step of time where no task has an interval.
const USUAL_STEP: Duration = Duration::from_millis(10);

/// Runs an application in virtual time, at full speed. The same image and the same calls give the same values.
pub struct Runner {
    executable: Arc<Executable>,
    memory: LiveMemory,
    instance: Instance,
    cycle: ScanCycle,
    /// The most urgent first.
    schedule: Vec<Scheduled>,
    /// Times are in nanoseconds. They are wider than a scan's time, which wraps, so that they keep their order.
    step: u128,
    next_step: u128,
    /// Whether there is I/O or a write to attend to around the next scan.
    exchanges: bool,
    exception: Option<Exception>,
}

struct Scheduled {
    task: usize,
    timing: Timing,
    limit: Duration,
}

impl Runner {
    /// The index of the task whose scans are counted: the first cyclic one, or else the first.
    pub fn counted_task(image: &Image) -> usize {
        image.tasks.iter().position(|task| task.kind == TaskKind::Cyclic).unwrap_or_default()
    }

    /// Compiles the image and gives the variables their initial values. The time is zero.
    pub fn new(image: Image) -> Result<Self, LoadError> {
        let timings = Timing::of_all(&image)?;
        let executable = Executable::compile(image, None, || {})?;
        let memory = executable.initialise(Clock::Virtual)?;
        let instance = Instance::plain(&executable, &memory, Clock::Virtual)?;
        let cycle = ScanCycle::new(Field::new(&executable, &memory)?, &memory);
        let tasks = &executable.image.tasks;
        let scheduled = timings.into_iter().zip(tasks).enumerate().map(|(task, (mut timing, settings))| {
            timing.start(0);
            let limit = settings.watchdog.map(|watchdog| watchdog.saturating_mul(settings.sensitivity.max(1)));
            Scheduled { task, timing, limit: limit.map_or(LONGEST_UNGUARDED, |limit| limit.max(SHORTEST_WATCHDOG)) }
        });
        let mut schedule: Vec<_> = scheduled.collect();
        schedule.sort_by_key(|scheduled| tasks[scheduled.task].priority);
        let interval = tasks[Self::counted_task(&executable.image)].interval;
        let step = if interval.is_zero() { USUAL_STEP } else { interval }.as_nanos();
        Ok(Self { executable, memory, instance, cycle, schedule, step, next_step: 0, exchanges: true, exception: None })
    }

    /// Writes an IEC literal to a variable. The next scan sees it, even if the variable is an input.
    pub fn set(&mut self, path: &str, literal: &str) -> Result<(), String> {
        let symbols = &self.executable.image.program.symbols;
        let variable = symbols.resolve(path).map_err(|error| error.to_string())?;
        self.cycle.write(Prepared::new(symbols, path, variable, literal)?.locate(symbols, &self.memory)?);
        self.exchanges = true;
        Ok(())
    }

    /// Gives the modules other settings. They keep their states.
    pub fn change_settings(&mut self, io: Io) -> Result<(), String> {
        self.cycle.field.change_settings(io).map(drop)
    }

    /// Runs this many scans of [the counted task](Self::counted_task), and the other tasks as they fall due up to the
    /// time of the last. Tasks that are due together run by priority. After an exception nothing runs any more.
    pub fn scan(&mut self, scans: u64) -> Result<(), Exception> {
        if let (None, Some(further)) = (&self.exception, scans.checked_sub(1)) {
            let end = self.next_step.saturating_add(self.step.saturating_mul(further.into()));
            self.exception = self.run_until(end).err();
            self.next_step = end.saturating_add(self.step);
        }
        self.exception.clone().map_or(Ok(()), Err)
    }

    fn run_until(&mut self, end: u128) -> Result<(), Exception> {
        let (image, mut step) = (&self.executable.image, self.next_step);
        let has_io = !(image.io.modules.is_empty() && image.io.inputs.is_empty() && image.io.outputs.is_empty());
        let has_triggers = self.schedule.iter().any(|scheduled| scheduled.timing.variable().is_some());
        if step == 0 && self.executable.handles(SystemEvent::Start) {
            self.cycle.begin(0, Owners::NONE);
            self.instance.handle(SystemEvent::Start, 0)?;
            self.cycle.end();
        }
        loop {
            let due = self.schedule.iter().enumerate().filter_map(|(index, next)| Some((next.timing.due?, index)));
            let next = due.min().filter(|(due, _)| *due <= end);
            // An input may start a task although no scan has read it.
            if has_triggers && step <= next.map_or(end, |(due, _)| due) {
                self.cycle.begin(step as i64, Owners::NONE);
                self.look_at_triggers(step);
                step = step.saturating_add(self.step);
                continue;
            }
            let Some((now, index)) = next else { return Ok(()) };
            let Scheduled { task, timing, limit } = &mut self.schedule[index];
            timing.begin(now);
            if self.exchanges {
                self.cycle.begin_task(now as i64, *task);
            }
            self.instance.scan(*task, now as i64, Some(*limit))?;
            timing.finish(now, 0);
            if self.exchanges {
                self.cycle.end();
                self.exchanges = has_io || self.cycle.has_writes();
            }
            if has_triggers {
                self.look_at_triggers(now);
            }
        }
    }

    fn look_at_triggers(&mut self, now: u128) {
        self.schedule.iter_mut().for_each(|scheduled| scheduled.timing.look(&self.memory, now));
    }

    /// What lies at these addresses.
    pub fn bytes(&self, addresses: Range<u32>) -> Result<Vec<u8>, AccessError> {
        let mut bytes = vec![0; addresses.len()];
        self.memory.read(addresses.start, &mut bytes).map(|()| bytes)
    }

    /// A variable's value.
    pub fn read(&self, path: &str) -> Result<Value, String> {
        let symbols = &self.executable.image.program.symbols;
        let variable = symbols.resolve(path).map_err(|error| error.to_string())?;
        let value = variable.locate(&self.memory).and_then(|location| symbols.read(location, &self.memory));
        value.map_err(|cause| format!("`{path}`: {cause}"))
    }
}
