//! Commands that work on a project.

mod arrange;
mod build;
mod change;
mod controllers;
mod csv;
mod diff;
mod import;
mod info;
mod loose;
mod models;
mod new;
mod report;
mod show;
mod tune;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use ferrule_project_format::{
    Document, Edit, Focus, MANIFEST, ObjectId, Project, SaveError, is_source, write_atomically,
};
use ferrule_translation::tr;

pub(in crate::cli) use build::{Purpose, Sources};
pub(in crate::cli) use tune::Tune;

use super::Status;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Make a project that builds
    New(new::New),
    /// Add a crate, a module, a task or a library, in the next free legal place
    Add(change::Add),
    /// Remove an object and all below it
    Remove(change::Remove),
    /// Move a crate or a module to another place
    Move(arrange::Move),
    /// Copy an object and all below it
    Copy(arrange::Copy),
    /// Change an object's model, and keep what still fits
    Update(arrange::Update),
    /// Make a module one of a redundant assembly
    Assemble(arrange::Assemble),
    /// Add a file of device descriptions to a project
    Describe(arrange::Describe),
    /// List, add and choose a project's controllers
    #[command(subcommand)]
    Controller(controllers::Controllers),
    /// Set an object's parameters, and map its channels to variables
    Set(change::Set),
    /// Print an object's parameters, computed ones too, as one JSON object
    Get(show::Get),
    /// Print a project's device tree
    Tree(show::Tree),
    /// List the catalog's models, or the parameters of one
    Models(models::Models),
    /// Build, and report errors and warnings
    #[command(after_help = "Examples:\n  ferrule check plant\n  ferrule check --lenient old/*.st library/")]
    Check(Sources),
    /// Bring code from another tool into a project
    Import(import::Import),
    /// Export or import one of an object's tables
    #[command(subcommand)]
    Csv(csv::Csv),
    /// Write an I/O list, a bill of materials, or the whole project as a document
    Report(report::WriteReport),
    /// Compare two projects: code as text, hardware as changed parameters
    Diff(diff::Diff),
    /// Print or set a project's title, author, version and description
    Info(info::Info),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::New(command) => command.run(),
            Self::Add(command) => command.run(),
            Self::Remove(command) => command.run(),
            Self::Move(command) => command.run(),
            Self::Copy(command) => command.run(),
            Self::Update(command) => command.run(),
            Self::Assemble(command) => command.run(),
            Self::Describe(command) => command.run(),
            Self::Controller(command) => command.run(),
            Self::Set(command) => command.run(),

            Self::Get(command) => command.run(),
            Self::Tree(command) => command.run(),
            Self::Models(command) => command.run(),
            Self::Check(sources) => return sources.check(),
            Self::Import(command) => command.run(),
            Self::Csv(command) => command.run(),
            Self::Report(command) => command.run(),
            Self::Diff(command) => return command.run(),
            Self::Info(command) => command.run(),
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
        let object = self.find(document.project(), object)?;
        Ok((document, object))
    }

    /// Another controller needs no `--controller`, since its name is unique in the project.
    fn find(&self, project: &Project, name: &str) -> anyhow::Result<ObjectId> {
        let found = project.find(project.controller(self.controller.as_deref())?, name);
        let other = project.controller(Some(name)).ok().filter(|_| self.controller.is_none());
        Ok(found.or_else(|error| other.ok_or(error))?)
    }

    /// Makes an edit of one object, and saves it.
    fn change(
        &self,
        object: &str,
        mut edit: impl FnMut(&Project, ObjectId) -> anyhow::Result<Edit>,
    ) -> anyhow::Result<(Document, Option<Focus>)> {
        self.change_project(|project| edit(project, self.find(project, object)?))
    }

    /// Makes an edit and saves it. If another command has saved in the meantime, it starts over from what that one left.
    fn change_project(
        &self,
        mut edit: impl FnMut(&Project) -> anyhow::Result<Edit>,
    ) -> anyhow::Result<(Document, Option<Focus>)> {
        let mut attempts_left = 100;
        loop {
            let mut document = Document::open(&self.project)?;
            let focus = document.apply(&edit(document.project())?)?;
            match document.save() {
                Err(SaveError::ChangedOutside(_)) if attempts_left > 0 => attempts_left -= 1,
                saved => return Ok(saved.map(|()| (document, focus))?),
            }
        }
    }
}

/// Where an object goes among its parent's children.
#[derive(clap::Args)]
struct Place {
    /// Its position from the left, counted from 1, or its slot in an R600 crate [default: the next free legal one]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    at: Option<u32>,
}

impl Place {
    fn index(&self) -> Option<usize> {
        self.at.map(|position| position as usize - 1)
    }
}

/// Writes a table or a backup. A slip in the order of the arguments must not replace a project's own file.
pub(crate) fn write_result(file: &Path, bytes: &[u8]) -> anyhow::Result<()> {
    ensure!(!file.ends_with(MANIFEST) && !is_source(file), tr!("{} is the name of a project's file", file.display()));
    write_atomically(file, bytes).with_context(|| tr!("cannot write {}", file.display()))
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
