//! Other tools' source code: plain ST, text exports of CoDeSys 2, and TwinCAT's object files.

mod export;
mod file_name;
mod inputs;
mod outline;
mod plan;
mod plc_project;
mod settings;
mod tasks;
mod twincat;
mod variables;
mod words;
mod xml;

use std::fmt::Display;
use std::path::{Path, PathBuf};

use ferrule_project_format::text::Encoding;
use ferrule_project_format::{CodeFormat, Edit, ObjectId, Project};
use ferrule_translation::{Language, tr, translate};

pub use outline::{Declaration, declarations};
pub use variables::Scope;

/// Reads files and folders, and says what importing them would do. Nothing changes until [`CodeImport::edit`] is applied.
pub fn import(
    project: &Project,
    controller: ObjectId,
    paths: &[PathBuf],
    options: ImportOptions,
) -> Result<CodeImport, CodeError> {
    plan::make(project, controller, inputs::read(paths, options)?)
}

/// A file's code as the compiler takes it. Every statement keeps the line and column that it has in the file.
pub fn for_compiler(path: &Path, text: &str) -> Result<String, CodeError> {
    match CodeFormat::of(path, text) {
        CodeFormat::Plain | CodeFormat::Export => Ok(text.to_owned()),
        CodeFormat::TwinCat => twincat::in_place(path, text),
    }
}

/// How to read the files of an import.
#[derive(Clone, Copy, Debug, Default)]
pub struct ImportOptions<'a> {
    /// For files without a byte-order mark, in place of the guess.
    pub encoding: Option<Encoding>,
    /// The project's folder, which is passed over where it lies in a folder that is imported.
    pub into: Option<&'a Path>,
}

/// An import that has been checked.
#[derive(Clone, Debug)]
pub struct CodeImport {
    /// All of it, as one undo step.
    pub edit: Edit,
    /// The paths of the new files.
    pub files: Vec<String>,
    /// What else it changes, such as the settings.
    pub notes: Vec<String>,
    /// What it cannot carry over.
    pub warnings: Vec<String>,
}

/// Why code cannot be read or imported. It names the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct CodeError(String);

impl CodeError {
    fn new(cause: impl Display) -> Self {
        Self(cause.to_string())
    }

    fn in_file(path: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }
}

/// What becomes one source file.
struct Unit {
    folders: Vec<String>,
    name: String,
    text: String,
    /// The bodies that are not ST.
    missing: Vec<MissingBody>,
}

struct MissingBody {
    /// Such as `Valve.Open`.
    name: String,
    language: String,
}

impl MissingBody {
    /// What stands in its place. An empty body would run, and do nothing.
    fn pragma(&self) -> String {
        // A file's contents do not depend on the language of whoever imports it.
        let words = Language::English.during(|| self.to_string());
        format!("{{error '{}; write its body in ST here'}}", words.replace(['\'', '{', '}', '\n'], " "))
    }
}

impl Display for MissingBody {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&tr!("{} is written in {}, which Ferrule cannot read yet", self.name, translate(&self.language)))
    }
}
