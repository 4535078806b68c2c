//! `ferrule report`.

use std::path::{Path, PathBuf};

use ferrule_interchange::{Report, Separator};
use ferrule_project_format::Document;

use super::{Target, print, write_result};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ferrule report plant io-list io.html
  ferrule report plant bom parts.xlsx
  ferrule report plant project plant.html")]
pub struct WriteReport {
    #[command(flatten)]
    target: Target,
    /// `io-list`, `bom` for the bill of materials, or `project` for all of it as one page to print
    report: Report,
    /// A page to print (.html), a workbook (.xlsx) or a table (.csv)
    file: PathBuf,
    /// comma, semicolon or tab, for a .csv file
    #[arg(long)]
    separator: Option<Separator>,
}

impl WriteReport {
    pub fn run(self) -> anyhow::Result<()> {
        let document = Document::open(&self.target.project)?;
        let (project, separator) = (document.project(), self.separator.unwrap_or_default());
        let controller = project.controller(self.target.controller.as_deref())?;
        let bytes = self.report.write(project, controller, &document.name(), &self.file, separator)?;
        if self.file == Path::new("-") { print(bytes) } else { write_result(&self.file, &bytes) }
    }
}
