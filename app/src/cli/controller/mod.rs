//! Commands that work on a controller.

mod comparison;
mod debugging;
mod junit;
mod online;
mod recorder;
mod recording;
mod report;
mod run;
mod runtime;
mod tasks;
mod test;
mod trace;

use ferrule_runtime_link::Assignment;

use super::Status;

#[derive(clap::Subcommand)]
pub enum Command {
    Run(run::Arguments),
    Test(test::Arguments),
    Runtime(runtime::Arguments),
    Online(online::Arguments),
    Recording(recording::Arguments),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Run(arguments) => arguments.run(),
            Self::Test(arguments) => arguments.run(),
            Self::Runtime(arguments) => arguments.run(),
            Self::Online(arguments) => arguments.run(),
            Self::Recording(arguments) => arguments.run(),
        }
    }
}

/// Reads `VAR=VALUE`, or `VAR:=VALUE` as in ST.
fn assignment(text: &str) -> Result<Assignment, &'static str> {
    let parts = text.split_once('=').map(|(path, value)| (path.trim_end_matches(':').trim(), value));
    let (path, value) =
        parts.filter(|(path, _)| !path.is_empty()).ok_or("expected VAR=VALUE, such as PLC_PRG.limit=5")?;
    Ok(Assignment::new(path, value))
}
