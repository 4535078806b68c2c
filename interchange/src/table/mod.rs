//! The tables that an object has, and their layouts.

mod devices;
mod headings;
mod io;
mod parameters;

use std::str::FromStr;

use ferrule_device_catalog::Role;
use ferrule_project_format::{Object, ObjectId, Project};
use ferrule_translation::tr;

use self::parameters::Parameters;
use crate::collector::Collector;
use crate::grid::Grid;
use crate::sheet::{Sheet, Vocabulary};
use crate::{ExportError, Import, ImportError};

/// A table of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    /// A row for each of a module's channels, or one row of another object's own parameters. That of a crate, a bus or
    /// a controller has the rows of everything below it too.
    Parameters,
    /// The mappings of the object and of everything below it, in the layout of CODESYS.
    Io,
}

impl Table {
    /// `parameters` or `io`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Parameters => "parameters",
            Self::Io => "io",
        }
    }

    /// Whether an object's `parameters` table also has the rows of everything below it.
    pub fn covers_all_below(object: &Object) -> bool {
        matches!(object.device.role, Role::Crate | Role::Bus | Role::Controller)
    }

    /// Says why an object has no such table, if it has none.
    pub fn check(self, project: &Project, id: ObjectId) -> Result<(), ExportError> {
        let object =
            project.object(id).ok_or_else(|| ExportError(tr!("the object is no longer in the project").into()))?;
        let exists = match self {
            Self::Parameters => !Parameters::of(project, object).keys().is_empty(),
            Self::Io => project.subtree(id).any(|below| !below.device.points.is_empty()),
        };
        exists.then_some(()).ok_or_else(|| ExportError(tr!("{} has no {} table", object.name, self.name())))
    }

    pub(crate) fn grid(self, project: &Project, object: ObjectId) -> Grid {
        match self {
            Self::Parameters => Parameters::of(project, &project[object]).grid(),
            Self::Io => io::grid(project, object),
        }
    }

    pub(crate) fn column_names(self, project: &Project, object: ObjectId) -> Vec<&str> {
        match self {
            Self::Parameters => Parameters::of(project, &project[object]).header(),
            Self::Io => io::header().to_vec(),
        }
    }

    pub(crate) fn vocabulary(self, project: &Project, object: ObjectId) -> Vocabulary<'_> {
        match self {
            Self::Parameters => {
                let table = Parameters::of(project, &project[object]);
                Vocabulary::new(move |name| table.purpose(name))
            }
            Self::Io => Vocabulary::new(io::purpose),
        }
    }

    pub(crate) fn read(self, project: &Project, id: ObjectId, sheet: &Sheet) -> Result<Import, ImportError> {
        let (object, mut collector) = (&project[id], Collector::new(project, sheet));
        match self {
            Self::Parameters => Parameters::of(project, object).read(sheet, &mut collector)?,
            Self::Io => io::read(project, object, sheet, &mut collector)?,
        }
        let label = match self {
            Self::Parameters => tr!("Import parameters of {}", object.name),
            Self::Io => tr!("Import io of {}", object.name),
        };
        collector.finish(id, label)
    }
}

impl FromStr for Table {
    type Err = ExportError;

    fn from_str(name: &str) -> Result<Self, ExportError> {
        let known = [Self::Parameters, Self::Io].into_iter().find(|table| table.name().eq_ignore_ascii_case(name));
        known.ok_or_else(|| ExportError(tr!("there is no table '{name}'; the tables are parameters and io")))
    }
}

/// Where a column stands, if the file has it.
fn position<T: PartialEq>(columns: &[Option<T>], wanted: T) -> Option<usize> {
    columns.iter().position(|column| column.as_ref() == Some(&wanted))
}

fn missing_column(sheet: &Sheet, name: &str) -> ImportError {
    ImportError::whole(tr!("the header, in row {}, needs the column '{name}'", sheet.header.number))
}
