//! What importing a file would do, or why it cannot be done.

use std::fmt::{self, Display};

use ferrule_device_catalog::Value;
use ferrule_project_format::{Edit, ObjectId, Project, Setting};
use ferrule_translation::tr;

/// A file that can be imported.
#[derive(Clone, Debug)]
pub struct Import {
    /// Makes all the changes, as one undo step.
    pub edit: Edit,
    /// The preview.
    pub changes: Vec<Change>,
    pub warnings: Vec<Remark>,
}

/// One value that an import changes.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub object: ObjectId,
    pub setting: Setting,
    pub old: Value,
    pub new: Value,
}

/// Why a file cannot be imported: every fault in it. It displays one to a line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", faults.iter().map(Remark::to_string).collect::<Vec<_>>().join("\n"))]
pub struct ImportError {
    pub faults: Vec<Remark>,
}

/// A fault or a warning. It displays as `row 3, column k0: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    /// From 1, as a spreadsheet counts.
    pub row: Option<usize>,
    /// The column's name in the file.
    pub column: Option<String>,
    /// Names the cell's value and what is allowed.
    pub cause: String,
}

impl Change {
    /// Its place, its old value and its new one, in words: `AI1 ch1.k0`, `0` and `-25`.
    pub fn words(&self, project: &Project) -> [String; 3] {
        let object = &project[self.object];
        let shown = |value: &Value| if value.as_text() == Some("") { tr!("(empty)").into() } else { value.to_string() };
        [format!("{} {}", object.name, self.setting.key(&object.device)), shown(&self.old), shown(&self.new)]
    }
}

impl ImportError {
    pub(crate) fn whole(cause: impl Display) -> Self {
        Self { faults: vec![Remark::whole(cause)] }
    }
}

impl Remark {
    pub(crate) fn whole(cause: impl Display) -> Self {
        Self { row: None, column: None, cause: cause.to_string() }
    }
}

impl Display for Remark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.row, &self.column) {
            (Some(row), Some(column)) => out.write_str(&tr!("row {row}, column {column}: {}", self.cause)),
            (Some(row), None) => out.write_str(&tr!("row {row}: {}", self.cause)),
            (None, _) => self.cause.fmt(out),
        }
    }
}
