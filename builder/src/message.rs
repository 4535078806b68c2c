//! What a build has to say.

use std::fmt::{self, Display};

use ferrule_compiler::{Code, Diagnostic, Severity};
use ferrule_project_format::{Object, ObjectId, Setting};
use ferrule_translation::tr;

/// An error or a warning. It displays with its place and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Message {
    Code(Diagnostic),
    Configuration(Finding),
}

/// A fault in the device tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub severity: Severity,
    /// Present if the compiler found it.
    pub code: Option<Code>,
    pub object: ObjectId,
    /// The parameter or the cell of the I/O table, if the fault lies in one.
    pub setting: Option<Setting>,
    /// The object and the setting in words: `AI1 io.ch1.Value`.
    pub place: String,
    pub message: String,
    /// How to mend it.
    pub help: String,
}

impl Message {
    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        match self {
            Self::Code(diagnostic) => diagnostic.severity,
            Self::Configuration(finding) => finding.severity,
        }
    }
}

impl Finding {
    pub(crate) fn error(object: &Object, setting: Option<Setting>, message: impl Display, help: impl Display) -> Self {
        let key = setting.map(|setting| format!(" {}", setting.key(&object.device))).unwrap_or_default();
        let (message, help) = (message.to_string(), help.to_string());
        Self {
            severity: Severity::Error,
            code: None,
            object: object.id,
            setting,
            place: format!("{}{key}", object.name),
            message,
            help,
        }
    }

    pub(crate) fn warning(
        object: &Object,
        setting: Option<Setting>,
        message: impl Display,
        help: impl Display,
    ) -> Self {
        Self { severity: Severity::Warning, ..Self::error(object, setting, message, help) }
    }
}

impl Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(diagnostic) => diagnostic.fmt(out),
            Self::Configuration(Finding { severity, code, place, message, help, .. }) => {
                let code = code.map(|code| format!("[{code}]")).unwrap_or_default();
                write!(out, "{place}: {severity}{code}: {message}\n  {}", tr!("help: {}", help))
            }
        }
    }
}
