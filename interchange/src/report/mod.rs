//! Lists of a controller's hardware, to print or to work on in a spreadsheet, and the whole project as a document.

mod document;
mod html;
mod io_list;
mod materials;

use std::path::Path;
use std::str::FromStr;

use ferrule_device_catalog::Value;
use ferrule_project_format::{ObjectId, Project, has_extension};
use ferrule_translation::{Language, tr};

use crate::grid::{Grid, GridRow};
use crate::{ExportError, Format, Separator};

/// What can be written about a project.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    /// Every channel, with its place, its address and its variable.
    IoList,
    /// What to order.
    Materials,
    /// All controllers and all code, only as a page to print.
    Project,
}

/// A report's content, whatever the format.
struct Listing {
    /// In English, which a page to print translates.
    columns: &'static [&'static str],
    /// How many of the first columns are a heading in print, for all the rows that share them.
    grouped: usize,
    /// One of those that is printed in each row too, since a page may begin in the middle of a group.
    repeated: Option<usize>,
    rows: Vec<Vec<Value>>,
    summary: String,
}

impl Report {
    /// `io-list`, `bom` or `project`.
    pub fn name(self) -> &'static str {
        match self {
            Self::IoList => "io-list",
            Self::Materials => "bom",
            Self::Project => "project",
        }
    }

    /// Such as "I/O list".
    pub fn title(self) -> &'static str {
        match self {
            Self::IoList => tr!("I/O list"),
            Self::Materials => tr!("Bill of materials"),
            Self::Project => tr!("Project document"),
        }
    }

    /// The report in the format that the file's extension names. `project_name` heads a printed one.
    pub fn write(
        self,
        project: &Project,
        controller: ObjectId,
        project_name: &str,
        file: &Path,
        separator: Separator,
    ) -> Result<Vec<u8>, ExportError> {
        let is_page = has_extension(file, &["html", "htm"]);
        let list = match self {
            Self::IoList => io_list::of,
            Self::Materials => materials::of,
            Self::Project if is_page || file == Path::new("-") => return Ok(document::of(project, project_name).into()),
            Self::Project => return Err(ExportError(tr!("the name of a project's document ends in .html").into())),
        };
        if is_page {
            let title = format!("{}: {project_name}, {}", self.title(), project[controller].name);
            return Ok(html::page(&title, &list(project, controller)).into_bytes());
        }
        if !has_extension(file, &["csv", "xlsx"]) && file != Path::new("-") {
            return Err(ExportError(tr!("the name of a report ends in .html, .xlsx or .csv").into()));
        }
        // Scripts read tables, so those are the same in every language.
        let language = Language::current();
        Language::English.select();
        let listing = list(project, controller);
        language.select();
        let header = GridRow::of_texts(listing.columns.iter().copied());
        let rows = [header].into_iter().chain(listing.rows.into_iter().map(GridRow::of)).collect();
        Grid { name: self.name(), header: 0, rows }.write(Format::of(file, separator))
    }
}

impl FromStr for Report {
    type Err = ExportError;

    fn from_str(name: &str) -> Result<Self, ExportError> {
        let known = [Self::IoList, Self::Materials, Self::Project]
            .into_iter()
            .find(|report| report.name().eq_ignore_ascii_case(name));
        known.ok_or_else(|| {
            ExportError(format!("there is no report '{name}'; the reports are io-list, bom and project"))
        })
    }
}

fn text(text: impl Into<String>) -> Value {
    Value::Text(text.into())
}
