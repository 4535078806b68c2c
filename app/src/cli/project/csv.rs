//! `ferrule csv`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use ferrule_interchange::{Encoding, Format, ImportError, ReadOptions, Separator, Table};
use ferrule_project_format::Edit;

use super::{Target, counted, print, tell, write_result};

#[derive(clap::Subcommand)]
pub enum Csv {
    /// Write a table as UTF-8 CSV, or as a workbook if the name ends in .xlsx
    #[command(after_help = "Examples:
  ferrule csv export plant AI1 parameters ai1.csv
  ferrule csv export plant PLC io signals.csv --separator semicolon
  ferrule csv export plant PLC parameters plant.xlsx")]
    Export(Export),
    /// Read a table from CSV or a workbook and print what changed. If one cell is bad, nothing changes
    #[command(after_help = "The format, the encoding, the separator and the decimal mark are found from the file.

Example:
  ferrule csv import plant PLC io signals.csv --dry-run")]
    Import(Import),
}

#[derive(clap::Args)]
struct TableFile {
    #[command(flatten)]
    target: Target,
    /// The object's name
    object: String,
    /// `parameters`, or `io` for the mappings. Both cover all below a crate, a bus or a controller
    table: Table,
    /// The CSV file or workbook
    file: PathBuf,
    /// comma, semicolon or tab
    #[arg(long)]
    separator: Option<Separator>,
}

#[derive(clap::Args)]
pub struct Export {
    #[command(flatten)]
    what: TableFile,
}

#[derive(clap::Args)]
pub struct Import {
    #[command(flatten)]
    what: TableFile,
    /// utf-8, utf-16le, utf-16be, windows-1251 or windows-1252, in place of the guess
    #[arg(long)]
    encoding: Option<Encoding>,
    /// The sheet to read, where several of a workbook hold such a table
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Only print what would change
    #[arg(long)]
    dry_run: bool,
}

impl Csv {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Export(command) => command.run(),
            Self::Import(command) => command.run(),
        }
    }
}

impl Export {
    fn run(self) -> anyhow::Result<()> {
        let TableFile { target, object, table, file, separator } = self.what;
        let (document, object) = target.open(&object)?;
        let bytes = ferrule_interchange::export(
            document.project(),
            object,
            table,
            Format::of(&file, separator.unwrap_or_default()),
        )?;
        if file == Path::new("-") {
            return print(bytes);
        }
        write_result(&file, &bytes)
    }
}

impl Import {
    fn run(self) -> anyhow::Result<()> {
        let TableFile { target, object, table, file, separator } = self.what;
        let bytes = fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
        let options = ReadOptions { encoding: self.encoding, separator, sheet: self.sheet };
        let (mut changes, mut count, mut warnings) = (String::new(), 0, Vec::new());
        target.change(&object, |project, object| {
            table.check(project, object)?;
            let import = ferrule_interchange::import(project, object, table, &bytes, &options);
            let import = import.map_err(|error| refusal(&file, &error))?;
            let lines = import.changes.iter().map(|change| change.words(project));
            changes =
                lines.fold(String::new(), |all, [place, old, new]| all + &place + ": " + &old + " -> " + &new + "\n");
            (count, warnings) = (import.changes.len(), import.warnings);
            Ok(if self.dry_run { Edit::Batch { label: String::new(), edits: Vec::new() } } else { import.edit })
        })?;
        warnings.iter().for_each(|warning| tell(format_args!("{}: warning: {warning}", file.display())));
        print(changes)?;
        tell(format_args!("{} {}", counted(count, "value"), if self.dry_run { "would change" } else { "changed" }));
        Ok(())
    }
}

fn refusal(file: &Path, error: &ImportError) -> anyhow::Error {
    error.faults.iter().for_each(|fault| tell(format_args!("{}: {fault}", file.display())));
    anyhow!("the file has {}, so nothing was changed", counted(error.faults.len(), "fault"))
}
