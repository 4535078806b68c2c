//! What a view can ask the window to do.

use std::ops::Range;

use ferrule_analysis::{Query, Site, Subject};
use ferrule_compiler::analysis::SymbolKind;
use ferrule_image::Radix;
use ferrule_project_format::{Edit, ObjectId, Setting};

use crate::Place;
use crate::live::{Pinned, Probe};
use crate::symbols::Bookmark;

/// A wish of the user, which the window carries out after drawing.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Edit(Edit),
    /// What a field holds after a key. Unless it is the first, it takes the place of the edit of the key before it, so
    /// that the field is one undo step. Without an edit, that one is only taken back.
    Typed {
        edit: Option<Edit>,
        is_first: bool,
    },
    Open(Target),
    /// Opens a place of [`crate::View::analysis`], wherever it is by now.
    Visit(Site),
    CrossReference(Bookmark),
    CallTree(Bookmark),
    /// Shows what a new name would change, starting with this one if it is given.
    Rename(Subject, Option<String>),
    ReplaceInProject(Query, String),
    /// Brings a source file to the front, and leaves the keyboard where it is.
    ShowSource(String),
    /// These ask for a name or for consent first. A new file goes to this folder, or else to the active controller's.
    NewSource(Option<String>),
    RenameSource(String),
    DeleteSource(String),
    /// A new folder in this one.
    NewFolder(String),
    RenameFolder(String),
    DeleteFolder(String),
    /// A method, a property or an action for a POU.
    NewPart(Bookmark, SymbolKind),
    RenameObject(ObjectId),
    /// Asks which models to add there.
    AddDevice(Place),
    /// Asks for another model for this object.
    UpdateDevice(ObjectId),
    NewController,
    SetActive(ObjectId),
    /// Gives this controller a folder of code that others may use too.
    ShareFolder(ObjectId),
    /// Adds a library to this application.
    NewLibrary(ObjectId),
    /// Asks for the folder that a setting names.
    ChooseFolder(ObjectId, Setting),
    Export(ObjectId, TableKind),
    Import(ObjectId, TableKind),
    Tuning(TuningCommand),
    Trace(crate::trace::TraceCommand),
    Recorder(crate::recorder::RecorderCommand),
    /// Puts variables on the watch list.
    Watch(Vec<String>),
    /// Sets the value that waits for a variable. No text clears it.
    Prepare(Pinned, String),
    ClearPrepared,
    /// Writes the prepared values of these variables in one scan.
    Write(Vec<Probe>),
    Force(Vec<Probe>),
    Release(Vec<String>),
    ReleaseAll,
    HideDeclarations(bool),
    /// How all whole numbers are shown.
    SetRadix(Radix),
    /// How this variable is shown, if not as all others.
    SetOwnRadix(String, Option<Radix>),
    /// Sets a signal of the simulated field to an IEC literal. A later value may overtake it.
    SetSignal(String, String),
    /// A source's path and a line, counted from 0.
    ToggleBreakpoint(String, usize),
    Debug(crate::debugging::DebugCommand),
    ShowTasks,
    /// Starts the statistics of the task of this name afresh, or those of all.
    ResetStatistics(Option<String>),
    /// Runs the unit test of this name, or all.
    RunTests(Option<String>),
    CancelTests,
}

/// A wish about the parameters of the running application.
#[derive(Clone, Debug, PartialEq)]
pub enum TuningCommand {
    /// Whether forms and tables work on the controller.
    Switch(bool),
    /// Sets parameters in the controller only.
    Set(Vec<(ObjectId, Setting, String)>),
    /// Copies what was changed online to the project.
    Keep,
    Discard,
}

/// A place in the project.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    /// A file, and the bytes to select in it.
    Source(String, Option<Range<usize>>),
    Object(ObjectId, Option<Setting>),
}

/// The tables that go to and from files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableKind {
    Parameters,
    Io,
}
