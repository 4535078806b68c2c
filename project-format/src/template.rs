//! What new projects and new source files start with.

use ferrule_device_catalog::Catalog;

use crate::{Edit, EditError, Project, names};

/// What a new source file declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceKind {
    Program,
    FunctionBlock,
    Function,
    GlobalList,
    Structure,
    Enumeration,
}

/// The choices for a new controller.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setup {
    pub model: String,
    /// The next free one, unless it is given.
    pub name: Option<String>,
    /// The model of its bus, unless it is the usual one.
    pub bus: Option<String>,
    /// Whether its task calls a new, empty `PLC_PRG`.
    pub with_program: bool,
    /// False only for a model that has the parameter `expandable`.
    pub expandable: bool,
}

impl Setup {
    /// A controller of this model as most want it.
    pub fn new(model: &str) -> Self {
        Self { model: model.into(), name: None, bus: None, with_program: true, expandable: true }
    }
}

impl Project {
    /// A project that builds: one controller of this model, and an empty `src/PLC_PRG.st`.
    pub fn new(model: &str) -> Result<Self, EditError> {
        Self::new_with(&Setup::new(model))
    }

    /// A project of one controller.
    pub fn new_with(setup: &Setup) -> Result<Self, EditError> {
        let mut project = Self::empty(Catalog::builtin());
        project.apply(&Edit::AddController(setup.clone()))?;
        Ok(project)
    }
}

impl SourceKind {
    /// The edit that adds `folder/name.st` with an empty declaration of that name.
    pub fn new_file(self, folder: &str, name: &str) -> Result<Edit, EditError> {
        let name = name.trim();
        names::check_identifier(name).map_err(EditError)?;
        Ok(Edit::AddFile { path: format!("{folder}/{name}.st"), text: self.text(name) })
    }

    /// An empty declaration of this name.
    pub fn text(self, name: &str) -> String {
        match self {
            Self::Program => format!("PROGRAM {name}\nVAR\nEND_VAR\n\nEND_PROGRAM\n"),
            Self::FunctionBlock => format!(
                "FUNCTION_BLOCK {name}\nVAR_INPUT\nEND_VAR\nVAR_OUTPUT\nEND_VAR\nVAR\nEND_VAR\n\nEND_FUNCTION_BLOCK\n"
            ),
            Self::Function => {
                format!("FUNCTION {name} : BOOL\nVAR_INPUT\nEND_VAR\n\n{name} := FALSE;\n\nEND_FUNCTION\n")
            }
            Self::GlobalList => "VAR_GLOBAL\nEND_VAR\n".into(),
            Self::Structure => format!("TYPE {name} :\nSTRUCT\n    value : INT;\nEND_STRUCT\nEND_TYPE\n"),
            Self::Enumeration => format!("TYPE {name} : (Idle, Running);\nEND_TYPE\n"),
        }
    }
}
