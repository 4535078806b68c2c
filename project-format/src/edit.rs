//! Every change that can be made to a project.

use ferrule_translation::tr;

use crate::transaction::Transaction;
use crate::{Information, ObjectId, Project, Restoration, Setting, Setup};

/// A change, from the window or the command line. It is made whole or not at all, and is one undo step.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// Adds an object with its usual contents. It gets the next free name and legal place unless they are given.
    AddObject {
        parent: ObjectId,
        model: String,
        name: Option<String>,
        index: Option<usize>,
    },
    /// Adds a controller, with a source folder of its own.
    AddController(Setup),
    /// Chooses the controller that is built and downloaded.
    SetActive(ObjectId),
    /// The first folder is the controller's own. One that several controllers name is code that they share.
    SetSourceFolders {
        controller: ObjectId,
        folders: Vec<String>,
    },
    /// Adds what [`Project::copy`] gave. A controller needs no parent.
    Paste {
        parent: Option<ObjectId>,
        index: Option<usize>,
        text: String,
    },
    /// Changes an object's model, and keeps what still fits. [`Project::losses`] tells what does not.
    UpdateDevice {
        object: ObjectId,
        model: String,
    },
    /// Makes a module one of a redundant assembly of `size` modules, and adds the others beside it.
    MakeAssembly {
        module: ObjectId,
        size: usize,
    },
    /// Removes an object and all below it. A controller's code stays in the project's folder.
    RemoveObject(ObjectId),
    /// `index` is the place that the object has among the parent's children after the move. In a crate of numbered
    /// slots, here and when adding, it is the slot less 1.
    MoveObject {
        object: ObjectId,
        parent: ObjectId,
        index: usize,
    },
    RenameObject {
        object: ObjectId,
        name: String,
    },
    /// Sets a parameter or a cell of the I/O table to what the user typed. Empty text clears a mapping.
    Set {
        object: ObjectId,
        setting: Setting,
        text: String,
    },
    /// Replaces a source file's text. Keys typed one after another on one line become one undo step.
    SetSource {
        path: String,
        text: String,
    },
    /// `path` starts with a source folder: `src/Pump.st`.
    AddFile {
        path: String,
        text: String,
    },
    RenameFile {
        from: String,
        to: String,
    },
    RemoveFile(String),
    SetInformation(Information),
    /// Brings back files of a [`crate::Snapshot`], to the byte. Objects whose names match keep their ids.
    Restore {
        label: String,
        files: Restoration,
    },
    /// Several edits as one. `label` is what the undo menu calls it.
    Batch {
        label: String,
        edits: Vec<Edit>,
    },
}

/// Why an edit was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct EditError(pub(crate) String);

impl Project {
    /// Says whether an edit would be accepted, and changes nothing.
    pub fn check(&self, edit: &Edit) -> Result<(), EditError> {
        self.clone().apply(edit)
    }

    /// Makes an edit that cannot be undone. [`crate::Document::apply`] keeps the history.
    pub fn apply(&mut self, edit: &Edit) -> Result<(), EditError> {
        Transaction::run(self, |transaction| transaction.apply(edit)).map(drop)
    }
}

impl Edit {
    /// As the `index` of a move: the place that a new object would get.
    pub const USUAL_PLACE: usize = usize::MAX;

    /// Whether it can make the project name a source folder that it did not before.
    pub(crate) fn may_name_folders(&self) -> bool {
        match self {
            Self::AddController(_) | Self::SetSourceFolders { .. } | Self::Paste { .. } | Self::Restore { .. } => true,
            Self::Batch { edits, .. } => edits.iter().any(Self::may_name_folders),
            _ => false,
        }
    }

    /// What the undo menu calls it. `project` is as it was before.
    pub(crate) fn label(&self, project: &Project) -> String {
        let name = |id: &ObjectId| project.object(*id).map_or("", |object| &object.name);
        match self {
            Self::AddObject { model, .. } => tr!("Add {}", model),
            Self::AddController(setup) => tr!("Add {}", setup.model),
            Self::SetActive(controller) => tr!("Make {} active", name(controller)),
            Self::SetSourceFolders { controller, .. } => tr!("Set the folders of {}", name(controller)),
            Self::Paste { .. } => tr!("Paste").into(),
            Self::UpdateDevice { object, .. } => tr!("Update {}", name(object)),
            Self::MakeAssembly { module, .. } => tr!("Make an assembly of {}", name(module)),
            Self::RemoveObject(object) => tr!("Remove {}", name(object)),
            Self::MoveObject { object, .. } => tr!("Move {}", name(object)),
            Self::RenameObject { object, .. } => tr!("Rename {}", name(object)),
            Self::Set { object, setting, .. } => {
                let key = project.object(*object).map(|object| setting.key(&object.device));
                tr!("Set {} of {}", key.unwrap_or_default(), name(object))
            }
            Self::SetSource { path, .. } => tr!("Edit {path}"),
            Self::AddFile { path, .. } => tr!("Add {}", path),
            Self::RenameFile { from, .. } => tr!("Rename {}", from),
            Self::RemoveFile(path) => tr!("Remove {}", path),
            Self::SetInformation(_) => tr!("Set the project information").into(),
            Self::Restore { label, .. } | Self::Batch { label, .. } => label.clone(),
        }
    }
}
