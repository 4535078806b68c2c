use std::sync::Arc;
use std::time::Duration;

use ferrule_image::io::Io;
use ferrule_image::{Image, Value};
use ferrule_runtime_link::Exception;

use crate::assignment::Prepared;
use crate::engine::{Clock, Executable, Instance, LONGEST_UNGUARDED, LiveMemory, LoadError};
use crate::field::Field;
use crate::scan_cycle::ScanCycle;

/// A shorter watchdog would make the result depend on how busy the computer is.
const SHORTEST_WATCHDOG: Duration = Duration::from_secs(1);

/// Runs an application in virtual time, at full speed. The same image and the same calls give the same values.
pub struct Runner {
    executable: Arc<Executable>,
    memory: LiveMemory,
    instance: Instance,
    cycle: ScanCycle,
    /// The most urgent first.
    schedule: Vec<Scheduled>,
    /// The index in `schedule` of the image's first task.
    first: usize,
    /// Whether there is I/O or a write to attend to around the next scan.
    exchanges: bool,
    exception: Option<Exception>,
}

/// Times are in nanoseconds. They are wider than a scan's time, which wraps, so that they keep their order.
struct Scheduled {
    task: usize,
    interval: u128,
    due: u128,
    limit: Duration,
}

impl Runner {
    /// Compiles the image and gives the variables their initial values. The time is zero.
    pub fn new(image: Image) -> Result<Self, LoadError> {
        let executable = Executable::compile(image, || {})?;
        let memory = executable.initialise(Clock::Virtual)?;
        let instance = Instance::plain(&executable, &memory, Clock::Virtual)?;
        let cycle = ScanCycle::new(Field::new(&executable, &memory)?, &memory);
        let tasks = &executable.image.tasks;
        let scheduled = tasks.iter().enumerate().map(|(task, settings)| Scheduled {
            task,
            interval: settings.interval.as_nanos(),
            due: 0,
            limit: settings.watchdog.map_or(LONGEST_UNGUARDED, |watchdog| watchdog.max(SHORTEST_WATCHDOG)),
        });
        let mut schedule: Vec<_> = scheduled.collect();
        schedule.sort_by_key(|scheduled| tasks[scheduled.task].priority);
        let first = schedule.iter().position(|scheduled| scheduled.task == 0).unwrap_or_default();
        Ok(Self { executable, memory, instance, cycle, schedule, first, exchanges: true, exception: None })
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

    /// Runs this many scans of the first task, and the other tasks as they fall due up to the time of the last.
    /// Tasks that are due together run by priority. After an exception nothing runs any more.
    pub fn scan(&mut self, scans: u64) -> Result<(), Exception> {
        if let (None, Some(further)) = (&self.exception, scans.checked_sub(1)) {
            let Scheduled { due, interval, .. } = self.schedule[self.first];
            self.exception = self.run_until(due.saturating_add(interval.saturating_mul(further.into()))).err();
        }
        self.exception.clone().map_or(Ok(()), Err)
    }

    fn run_until(&mut self, end: u128) -> Result<(), Exception> {
        let io = &self.executable.image.io;
        let has_io = !(io.modules.is_empty() && io.inputs.is_empty() && io.outputs.is_empty());
        while let Some(next) = self.schedule.iter_mut().min_by_key(|next| next.due).filter(|next| next.due <= end) {
            let now = next.due as i64;
            next.due += next.interval;
            if self.exchanges {
                self.cycle.begin(now);
            }
            self.instance.scan(next.task, now, Some(next.limit))?;
            if self.exchanges {
                self.cycle.end();
                self.exchanges = has_io;
            }
        }
        Ok(())
    }

    /// A variable's value.
    pub fn read(&self, path: &str) -> Result<Value, String> {
        let symbols = &self.executable.image.program.symbols;
        let variable = symbols.resolve(path).map_err(|error| error.to_string())?;
        let value = variable.locate(&self.memory).and_then(|location| symbols.read(location, &self.memory));
        value.map_err(|cause| format!("`{path}`: {cause}"))
    }
}
