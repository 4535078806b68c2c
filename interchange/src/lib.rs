//! Other tools' files: tables as CSV and workbooks, in every form that spreadsheets give them, printable reports, and
//! source [`code`].

pub mod clipboard;
pub mod code;
mod collector;
mod csv_file;
mod grid;
mod import;
mod report;
mod sheet;
mod table;
mod workbook;

use std::path::Path;

use ferrule_project_format::{ObjectId, Project, has_extension};
use ferrule_translation::tr;

pub use collector::parse_cell;
pub use csv_file::{Separator, write_csv};
pub use ferrule_project_format::text::{DecodeError, Encoding, TextFile};
pub use import::{Change, Import, ImportError, Remark};
pub use report::Report;
pub use sheet::decimal_mark;
pub use table::Table;

/// One of an object's tables as a file.
pub fn export(project: &Project, object: ObjectId, table: Table, format: Format) -> Result<Vec<u8>, ExportError> {
    table.check(project, object)?;
    table.grid(project, object).write(format)
}

/// Reads a CSV file or a workbook, whichever its content is, and says what it would change. Nothing changes until
/// [`Import::edit`] is applied.
pub fn import(
    project: &Project,
    object: ObjectId,
    table: Table,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Import, ImportError> {
    table.check(project, object).map_err(ImportError::whole)?;
    let vocabulary = table.vocabulary(project, object);
    let sheet = if workbook::is_workbook(bytes) {
        workbook::read(bytes, options.sheet.as_deref(), [&project[object].name, table.name()], &vocabulary)?
    } else {
        csv_file::read(bytes, options, &vocabulary)?
    };
    if vocabulary.known(&sheet.header) == 0 {
        let names = table.column_names(project, object).join(", ");
        return Err(ImportError::whole(tr!("no row is the header of this table, whose columns are {names}")));
    }
    table.read(project, object, &sheet)
}

/// How a table is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// UTF-8 with a byte-order mark and CRLF.
    Csv(Separator),
    Xlsx,
}

impl Format {
    /// A workbook for a name that ends in `.xlsx`, and else CSV.
    pub fn of(path: &Path, separator: Separator) -> Self {
        if has_extension(path, &["xlsx"]) { Self::Xlsx } else { Self::Csv(separator) }
    }
}

/// What the user says about a file, in place of the guess.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub encoding: Option<Encoding>,
    pub separator: Option<Separator>,
    /// The name of a workbook's sheet.
    pub sheet: Option<String>,
}

/// There is no such table, or it cannot be written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ExportError(String);
