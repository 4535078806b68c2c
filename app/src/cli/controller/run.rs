//! `ferrule run`.

use std::time::Duration;

use anyhow::{Error, Result};
use ferrule_image::{Elementary, time_literal};
use ferrule_runtime::{LoadError, Runner};
use ferrule_runtime_link::Assignment;

use super::{assignment, report};
use crate::cli::Status;
use crate::cli::project::{Purpose, Sources};

/// Runs scans in virtual time, at full speed, and prints variables
///
/// Scan k of the first task is at (k - 1) × its interval, and other tasks run as they fall due. Loose files start at
/// PLC_PRG. The simulated field is set and read like any variable: sim.AI1.ch1, sim.DO1.ch5.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ferrule run plant --set sim.AI1.ch1=12.0 --cycles 500 --print sim.DO1.ch1")]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// How many scans of the first task to run
    #[arg(long, value_name = "N", default_value_t = 1)]
    cycles: u64,
    /// The first task's interval, such as 10ms or 1m30s [default: the project's, or 10ms]
    #[arg(long, value_name = "TIME", value_parser = interval)]
    interval: Option<Duration>,
    /// Sets a variable to an IEC literal before the first scan
    #[arg(long, value_name = "VAR=VALUE", value_parser = assignment)]
    set: Vec<Assignment>,
    /// Prints a variable after the last scan
    #[arg(long, value_name = "VAR")]
    print: Vec<String>,
    /// Prints one JSON object, keyed by the names as typed
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Result<Status> {
        let Some(mut image) = self.sources.build(Purpose::Run)? else { return Ok(Status::Refused) };
        let counted = Runner::counted_task(&image);
        if let Some((first, interval)) = image.tasks.get_mut(counted).zip(self.interval) {
            first.interval = interval;
        }
        // A misspelt name should not cost a long run.
        for path in &self.print {
            image.program.symbols.resolve(path)?;
        }
        let mut runner = match Runner::new(image) {
            Err(LoadError::Exception(exception)) => return Ok(report::exception(&exception)),
            runner => runner?,
        };
        for Assignment { variable, value, .. } in &self.set {
            runner.set(&variable.path, value).map_err(Error::msg)?;
        }
        if let Err(exception) = runner.scan(self.cycles) {
            return Ok(report::exception(&exception));
        }
        report::values(&self.print, self.print.iter().map(|path| Ok((runner.read(path)?, false))), self.json)
    }
}

fn interval(text: &str) -> Result<Duration, &'static str> {
    let typed = text.split_once('#').filter(|(prefix, _)| time_literal::prefix_type(prefix).is_some());
    let nanoseconds = time_literal::parse(Elementary::Ltime, typed.map_or(text, |(_, body)| body)).ok();
    let nanoseconds = nanoseconds.filter(|nanoseconds| *nanoseconds > 0);
    nanoseconds.map(Duration::from_nanos).ok_or("expected a time above zero with its unit, such as 10ms or 1m30s")
}
