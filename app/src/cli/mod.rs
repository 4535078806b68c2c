//! The command line.

mod controller;
mod project;

pub(crate) use project::write_result;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use ferrule_device_catalog::closest;
use ferrule_translation::{Language, tr};

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    requested_language().unwrap_or_default().select();
    if let Some(message) = std::env::args_os().nth(1).and_then(|word| unknown_command(word.to_str()?)) {
        project::tell(message);
        return ExitCode::from(Status::WrongUsage as u8);
    }
    let arguments = Arguments::parse();
    // All of a controller's users share its log and its answers, and each translates them.
    if matches!(arguments.command, Some(Command::Controller(controller::Command::Runtime(_)))) {
        Language::English.select();
    }
    let result = match arguments.command {
        None => open_ide(arguments.project),
        Some(Command::Project(command)) => command.run(),
        Some(Command::Controller(command)) => command.run(),
        Some(Command::Lsp { .. }) => crate::lsp::serve(),
    };
    let status = result.unwrap_or_else(|error| {
        project::tell(tr!("error: {error:#}"));
        Status::Refused
    });
    ExitCode::from(status as u8)
}

/// The language that `FERRULE_LANGUAGE` names. Commands ignore the system's, so that a script reads the same everywhere.
pub(crate) fn requested_language() -> Option<Language> {
    std::env::var("FERRULE_LANGUAGE").ok().filter(|code| !code.is_empty()).map(|code| Language::of_locale(&code))
}

/// Says so if the first word is neither a command nor a folder. Taken for a project, it would open a window on a
/// script that waits for an exit status.
fn unknown_command(word: &str) -> Option<String> {
    let command_line = Arguments::command();
    let names = || command_line.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    let is_word = !word.starts_with('-') && !word.contains(std::path::is_separator);
    if !is_word || names().any(|name| name == word) || Path::new(word).exists() {
        return None;
    }
    Some(match closest(word, names()) {
        Some(name) => tr!("error: '{word}' is neither a command nor a project's folder; did you mean `{name}`? \
             `ferrule --help` lists the commands"),
        None => tr!("error: '{word}' is neither a command nor a project's folder; `ferrule --help` lists the commands"),
    })
}

/// An open IDE and runtime for modular PLCs. Without a command, opens the IDE.
#[derive(Parser)]
#[command(name = "ferrule", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Exit status: 0 done, 1 refused or failed, 2 wrong usage, 3 run-time exception.")]
struct Arguments {
    /// The project folder to open in the IDE
    project: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Project(project::Command),
    #[command(flatten)]
    Controller(controller::Command),
    /// Serve another editor as a language server, on standard input and output
    Lsp {
        /// Changes nothing. Some editors always pass it
        #[arg(long)]
        stdio: bool,
    },
}

/// How a command ended, once it has printed its own messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    Refused = 1,
    WrongUsage = 2,
    Exception = 3,
}

#[cfg(feature = "gui")]
fn open_ide(project: Option<PathBuf>) -> anyhow::Result<Status> {
    crate::window::open(project).map(|()| Status::Done)
}

#[cfg(not(feature = "gui"))]
fn open_ide(_project: Option<PathBuf>) -> anyhow::Result<Status> {
    project::tell(tr!("error: this build of Ferrule has no window; `ferrule --help` lists its commands"));
    Ok(Status::WrongUsage)
}
