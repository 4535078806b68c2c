//! Commands that work on a project.

mod build;
mod change;
mod csv;
mod import;
mod loose;
mod new;
mod report;
mod show;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use ferrule_project_format::{
    Document, Edit, Focus, MANIFEST, ObjectId, Project, SaveError, is_source, write_atomically,
};

pub(in crate::cli) use build::{Purpose, Sources};

use super::Status;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Make a project that builds
    New(new::New),
    /// Add a crate, a module, a task or a library, in the next free legal place
    Add(change::Add),
    /// Remove an object and all below it
    Remove(change::Remove),
    /// Set an object's parameters, and map its channels to variables
    Set(change::Set),
    /// Print an object's parameters, computed ones too, as one JSON object
    Get(show::Get),
    /// Print a project's device tree
    Tree(show::Tree),
    /// List the catalog's models, or the parameters of one
    Models(show::Models),
    /// Build, and report errors and warnings
    #[command(after_help = "Examples:\n  ferrule check plant\n  ferrule check --lenient old/*.st library/")]
    Check(Sources),
    /// Bring code from another tool into a project
    Import(import::Import),
    /// Export or import one of an object's tables
    #[command(subcommand)]
    Csv(csv::Csv),
    /// Write an I/O list or a bill of materials
    Report(report::WriteReport),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::New(command) => command.run(),
            Self::Add(command) => command.run(),
            Self::Remove(command) => command.run(),
            Self::Set(command) => command.run(),
            Self::Get(command) => command.run(),
            Self::Tree(command) => command.run(),
            Self::Models(command) => command.run(),
            Self::Check(sources) => return sources.check(),
            Self::Import(command) => command.run(),
            Self::Csv(command) => command.run(),
            Self::Report(command) => command.run(),
        }
        .map(|()| Status::Done)
    }
}

/// A controller in a project.
#[derive(clap::Args)]
struct Target {
    /// The project's folder
    project: PathBuf,
    /// The controller, where the project has several [default: the active one]
    #[arg(long, value_name = "NAME")]
    controller: Option<String>,
}

impl Target {
    fn open(&self, object: &str) -> anyhow::Result<(Document, ObjectId)> {
        let document = Document::open(&self.project)?;
        let project = document.project();
        let object = project.find(project.controller(self.controller.as_deref())?, object)?;
        Ok((document, object))
    }

    /// Makes an edit and saves it. If another command has saved in the meantime, it starts over from what that one left.
    fn change(
        &self,
        object: &str,
        mut edit: impl FnMut(&Project, ObjectId) -> anyhow::Result<Edit>,
    ) -> anyhow::Result<(Document, Option<Focus>)> {
        let mut attempts_left = 100;
        loop {
            let (mut document, id) = self.open(object)?;
            let focus = document.apply(&edit(document.project(), id)?)?;
            match document.save() {
                Err(SaveError::ChangedOutside(_)) if attempts_left > 0 => attempts_left -= 1,
                saved => return Ok(saved.map(|()| (document, focus))?),
            }
        }
    }
}

/// Writes a table or a backup. A slip in the order of the arguments must not replace a project's own file.
pub(super) fn write_result(file: &Path, bytes: &[u8]) -> anyhow::Result<()> {
    ensure!(!file.ends_with(MANIFEST) && !is_source(file), "{} is the name of a project's file", file.display());
    write_atomically(file, bytes).with_context(|| format!("cannot write {}", file.display()))
}

/// Prints a result. A reader that stops early, as `head` does, is no fault.
pub(super) fn print(bytes: impl AsRef<[u8]>) -> anyhow::Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Prints a message.
pub(super) fn tell(message: impl std::fmt::Display) {
    // With standard error gone there is nobody left to tell.
    writeln!(io::stderr(), "{message}").ok();
}

/// "1 error", "2 errors".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
