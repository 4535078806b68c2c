//! Forms and tables: typing into a field, export, import with a preview, and reports.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use ferrule_editors::TableKind;
use ferrule_editors::messages::Level;
use ferrule_editors::preview::Preview;
use ferrule_interchange::{Format, Import, ImportError, ReadOptions, Remark, Report, Separator, Table};
use ferrule_project_format::{Edit, MANIFEST, ObjectId, Project, has_extension, is_source, write_atomically};
use ferrule_translation::{counted, phrase, tr, translate};

use super::Workbench;

use crate::window::dialog::{Dialog, Input, remarks};
use crate::window::job::Job;
use crate::window::paths;
use crate::window::shell::Shell;

/// The formats that can be written, each with its extension and its separator. A table has all but the first.
const FORMATS: [(&str, &str, Separator); 5] = [
    (phrase!("Page to print (.html)"), "html", Separator::Comma),
    (phrase!("CSV with commas"), "csv", Separator::Comma),
    (phrase!("CSV with semicolons"), "csv", Separator::Semicolon),
    (phrase!("CSV with tabs"), "csv", Separator::Tab),
    (phrase!("Workbook (.xlsx)"), "xlsx", Separator::Comma),
];
/// Those that are CSV.
pub const CSV_FORMATS: &[(&str, &str, Separator)] = &[FORMATS[1], FORMATS[2], FORMATS[3]];
/// A dialog lists no more faults or warnings than this.
const MOST_REMARKS: usize = 200;

#[derive(Clone, Copy)]
enum Way {
    Export,
    Import,
}

impl Workbench {
    pub(super) fn take_typed(&mut self, edit: Option<Edit>, is_first: bool, shell: &mut Shell) -> Result<()> {
        if self.typed.take() == Some(self.document.revision()) && !is_first {
            self.document.undo();
        }
        let before = self.document.revision();
        edit.map_or(Ok(()), |edit| self.edit(&edit, shell))?;
        self.typed = Some(self.document.revision()).filter(|after| *after != before);
        Ok(())
    }

    pub(super) fn ask_to_export(&self, object: ObjectId, kind: TableKind, shell: &mut Shell) {
        let (title, stem) = self.names(Way::Export, object, kind);
        self.ask_to_write(title, &stem, &FORMATS[1..], shell, move |bench, path, separator| {
            Ok(ferrule_interchange::export(bench.document.project(), object, table(kind), Format::of(path, separator))?)
        });
    }

    pub(super) fn ask_for_report(&self, report: Report, shell: &mut Shell) {
        let controller = self.document.project().active_controller();
        let name = &self.document.project()[controller].name;
        let what = report.title();
        let (title, stem) = (tr!("{what} of {name}"), format!("{name}-{}", report.name()));
        self.ask_to_write(title, &stem, &FORMATS, shell, move |bench, path, separator| {
            Ok(report.write(bench.document.project(), controller, &bench.name, path, separator)?)
        });
    }

    pub(super) fn ask_to_import(&self, object: ObjectId, kind: TableKind, shell: &mut Shell) {
        let (title, stem) = self.names(Way::Import, object, kind);
        let files = ["csv", "xlsx"].map(|extension| self.document.folder().join(format!("{stem}.{extension}")));
        let newest = files.iter().rev().max_by_key(|file| file.metadata().and_then(|it| it.modified()).ok());
        let guess = tr!("detect");
        let separators = [guess].into_iter().chain(Separator::ALL.map(separator_name)).map(String::from).collect();
        let text = tr!("From CSV or a workbook. You see the changes before they are made. \
            Name a sheet only if several hold such a table.");
        let dialog =
            Dialog::new(title, text).field(tr!("File"), Input::FileToRead, paths::shown(newest.unwrap_or(&files[0])));
        let dialog = dialog.encoding(None).field(tr!("Separator"), Input::Choice(separators), guess);
        shell.ask(dialog.field(tr!("Sheet"), Input::Text, guess).bench_button(
            tr!("Preview"),
            move |bench, shell, values| {
                let path = bench.typed_file(&values[0]);
                let bytes = fs::read(&path).with_context(|| tr!("cannot read {}", path.display()))?;
                let sheet = Some(values[3].trim().to_owned()).filter(|name| !name.is_empty() && name != guess);
                let separator = Separator::ALL.into_iter().find(|separator| separator_name(*separator) == values[2]);
                let options = ReadOptions { encoding: values[1].parse().ok(), separator, sheet };
                let (project, name) = (bench.document.project().clone(), paths::name(&path));
                let job = Job::start(&shell.context, move || {
                    Ok((ferrule_interchange::import(&project, object, table(kind), &bytes, &options), project))
                });
                shell.ask(Dialog::waiting(tr!("Reading {name}…"), job, move |ide, result| match result {
                    Ok((Ok(import), project)) => ide.shell.ask(preview(&name, import, project)),
                    Ok((Err(error), _)) => ide.shell.ask(refusal(&name, error)),
                    Err(error) => ide.shell.report(Err(error)),
                }));
                Ok(())
            },
        ));
    }

    /// Asks for a file and its format, and for consent if it exists.
    pub(super) fn ask_to_write(
        &self,
        title: String,
        stem: &str,
        formats: &'static [(&str, &str, Separator)],
        shell: &mut Shell,
        content: impl Fn(&Self, &Path, Separator) -> Result<Vec<u8>> + 'static,
    ) {
        let labels = formats.iter().map(|(label, ..)| translate(label).to_owned()).collect();
        let dialog = Dialog::new(title, tr!("A name without an extension gets that of the format."));
        let dialog = dialog.field(tr!("File"), Input::FileToWrite, paths::shown(&self.document.folder().join(stem)));
        let dialog = dialog.field(tr!("Format"), Input::Choice(labels), translate(formats[0].0));
        shell.ask(dialog.bench_button(tr!("Export"), move |bench, shell, values| {
            let chosen = formats.iter().find(|(label, ..)| translate(label) == values[1]);
            let &(label, extension, separator) = chosen.ok_or_else(|| anyhow!(tr!("choose a format")))?;
            let mut path = bench.typed_file(&values[0]);
            ensure!(!path.is_dir(), tr!("{} is a folder; name a file", path.display()));
            ensure!(!path.ends_with(MANIFEST) && !is_source(&path), tr!("that is the name of a project's file"));
            if !has_extension(&path, &["csv", "txt", "tsv", "xlsx", "html", "htm"]) {
                path.add_extension(extension);
            }
            // The first format is only what the dialog starts with, and gives way to an extension that is typed.
            let is_meant = has_extension(&path, &[extension]) || label == formats[0].0;
            ensure!(
                is_meant || has_extension(&path, &["txt", "tsv"]) && extension == "csv",
                tr!("end the name in .{extension}")
            );
            let bytes = content(bench, &path, separator)?;
            write_with_consent(path, bytes, shell)
        }));
    }

    /// A dialog's title, and a file's name without its extension.
    fn names(&self, way: Way, object: ObjectId, kind: TableKind) -> (String, String) {
        let name = self.document.project().object(object).map_or("", |object| &object.name);
        let title = match (way, kind == TableKind::Io) {
            (Way::Export, true) => tr!("Export the I/O mapping of {name}"),
            (Way::Export, false) => tr!("Export the parameters of {name}"),
            (Way::Import, true) => tr!("Import the I/O mapping of {name}"),
            (Way::Import, false) => tr!("Import the parameters of {name}"),
        };
        (title, format!("{name}-{}", table(kind).name()))
    }

    /// A bare name means a file in the project's folder.
    pub(super) fn typed_file(&self, text: &str) -> PathBuf {
        self.document.folder().join(paths::typed(text))
    }
}

fn separator_name(separator: Separator) -> &'static str {
    match separator {
        Separator::Comma => tr!("comma"),
        Separator::Semicolon => tr!("semicolon"),
        Separator::Tab => tr!("tab"),
    }
}

fn table(kind: TableKind) -> Table {
    if kind == TableKind::Io { Table::Io } else { Table::Parameters }
}

/// Asks first if the file exists.
pub fn write_with_consent(path: PathBuf, bytes: Vec<u8>, shell: &mut Shell) -> Result<()> {
    if !path.is_file() {
        return write(&path, &bytes, shell);
    }
    let dialog = Dialog::new(tr!("Replace the file?"), tr!("{} already exists.", paths::shown(&path))).grave();
    shell.ask(dialog.button(tr!("Replace"), move |ide, _| write(&path, &bytes, &mut ide.shell)));
    Ok(())
}

fn write(path: &Path, bytes: &[u8], shell: &mut Shell) -> Result<()> {
    write_atomically(path, bytes).with_context(|| tr!("cannot write {}", path.display()))?;
    shell.tell(Level::Note, &tr!("Exported to {}.", paths::shown(path)));
    Ok(())
}

fn refusal(file: &str, ImportError { faults }: ImportError) -> Dialog {
    let text = tr!("Nothing has changed. Mend {} and import again.", counted(faults.len(), "fault", "faults"));
    let faults = shortened(faults);
    Dialog::new(tr!("{file} cannot be imported"), text).body(move |ui| remarks(ui, Level::Error, &faults))
}

fn preview(file: &str, Import { edit, changes, warnings }: Import, project: Project) -> Dialog {
    let warnings = shortened(warnings);
    if changes.is_empty() {
        let dialog = Dialog::new(tr!("{file} changes nothing"), tr!("Its values are those that the project has."));
        return if warnings.is_empty() {
            dialog
        } else {
            dialog.body(move |ui| remarks(ui, Level::Warning, &warnings))
        };
    }
    let text = tr!("It makes {}, which one Undo takes back.", counted(changes.len(), "change", "changes"));
    let columns = [(tr!("Setting"), 250.0), (tr!("Now"), 220.0), (tr!("After the import"), 200.0)];
    let mut table = Preview::new(&columns, changes.len(), move |row| changes[row].words(&project).to_vec());
    let dialog = Dialog::new(tr!("Import {file}?"), text).body(move |ui| {
        table.show(ui);
        remarks(ui, Level::Warning, &warnings);
    });
    // Enter in the preview's filter must not make the import.
    dialog.grave().bench_button(tr!("Import"), move |bench, shell, _| bench.edit(&edit, shell))
}

fn shortened(mut remarks: Vec<Remark>) -> Vec<Remark> {
    if remarks.len() > MOST_REMARKS {
        let cause = tr!("{} more are not shown; `ferrule csv import` lists all", remarks.len() - MOST_REMARKS);
        remarks.splice(MOST_REMARKS.., [Remark { row: None, column: None, cause }]);
    }
    remarks
}
