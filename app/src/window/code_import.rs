//! Importing other tools' code, into the open project or into a new one.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use ferrule_device_catalog::Catalog;
use ferrule_editors::messages::Level;
use ferrule_interchange::Encoding;
use ferrule_interchange::code::{self, CodeImport, ImportOptions};
use ferrule_project_format::{Document, Project};
use ferrule_translation::{counted, phrase, tr, translate};

use super::dialog::{Dialog, Input, remarks};
use super::job::Job;

use super::{Ide, paths};

const ABOUT: &str = phrase!(
    "Ferrule reads ST files, text exports of CoDeSys 2, and TwinCAT 3's .plcproj and object files. \
                     Name one of them, or a folder of them. They are copied, and never changed."
);

/// What the user typed. There is a `folder` when the import makes a new project.
#[derive(Clone)]
struct Wish {
    source: String,
    encoding: Option<Encoding>,
    folder: Option<String>,
}

impl Ide {
    pub(super) fn ask_to_import_code(&mut self) {
        let folder = self.bench.is_none().then(|| paths::unused(&self.shell.environment.projects, "imported"));
        let wish = Wish { source: String::new(), encoding: None, folder: folder.as_deref().map(paths::shown) };
        self.shell.ask(question(wish));
    }

    fn read_code(&mut self, wish: Wish) -> Result<()> {
        ensure!(!wish.source.trim().is_empty(), tr!("type the file or the folder to import"));
        ensure!(
            wish.folder.as_ref().is_none_or(|folder| !folder.trim().is_empty()),
            tr!("type a folder for the project")
        );
        let (project, into) = match &self.bench {
            Some(bench) => (bench.document.project().clone(), bench.document.folder().to_owned()),
            None => (Project::new(Catalog::DEFAULT_CONTROLLER)?, paths::typed(wish.folder.as_deref().unwrap_or(""))),
        };
        let (source, encoding) = (paths::typed(&wish.source), wish.encoding);
        let title = tr!("Reading {}…", paths::name(&source));
        let job = Job::start(&self.shell.context, move || {
            let options = ImportOptions { encoding, into: Some(&into) };
            let import = code::import(&project, project.active_controller(), &[source], options)?;
            anyhow::Ok((project, into, import))
        });
        self.shell.ask(Dialog::waiting(title, job, move |ide, result| {
            ide.shell.ask(match result {
                Ok((project, into, import)) => preview(wish.clone(), project, into, import),
                Err(error) => question(wish.clone()).error(Some(format!("{error:#}"))),
            });
        }));
        Ok(())
    }

    fn create_with_code(&mut self, wish: Wish, mut project: Project, folder: &Path, import: &CodeImport) {
        let (edit, folder) = (import.edit.clone(), folder.to_owned());
        let job = Job::start(&self.shell.context, move || {
            project.apply(&edit)?;
            Document::create(&folder, project)?;
            Ok(folder)
        });
        let dialog = Dialog::waiting(tr!("Making the project…"), job, move |ide, result| match result {
            Ok(folder) => ide.open_project(&folder),
            Err(error) => ide.shell.ask(question(wish.clone()).error(Some(format!("{error:#}")))),
        });
        self.shell.ask(dialog);
    }
}

fn question(wish: Wish) -> Dialog {
    let title =
        if wish.folder.is_some() { tr!("Import code as a new project") } else { tr!("Import code into this project") };
    let mut dialog = Dialog::new(title, translate(ABOUT))
        .field(tr!("Code"), Input::FileOrFolder, wish.source)
        .encoding(wish.encoding);
    if let Some(folder) = wish.folder {
        dialog = dialog.field(tr!("Project"), Input::Folder, folder);
    }
    dialog.button(tr!("Preview"), |ide, values| {
        ide.read_code(Wish {
            source: values[0].clone(),
            encoding: values[1].parse().ok(),
            folder: values.get(2).cloned(),
        })
    })
}

fn preview(wish: Wish, project: Project, into: PathBuf, import: CodeImport) -> Dialog {
    let title = tr!("Import {}?", counted(import.files.len(), "file", "files"));
    let text = match wish.folder {
        Some(_) => tr!("The new project is made in {}.", paths::shown(&into)),
        None => tr!("No file of yours is replaced, and one Undo takes the import back.").into(),
    };
    let (warnings, notes) = (import.warnings.clone(), import.notes.clone());
    let dialog = Dialog::new(title, text).body(move |ui| {
        remarks(ui, Level::Warning, &warnings);
        remarks(ui, Level::Note, &notes);
    });
    dialog.button(tr!("Import"), move |ide, _| {
        let Some(bench) = &mut ide.bench else {
            ide.create_with_code(wish.clone(), project.clone(), &into, &import);
            return Ok(());
        };
        bench.edit(&import.edit, &mut ide.shell)?;
        ide.shell.tell(Level::Note, &tr!("Imported {}.", counted(import.files.len(), "file", "files")));
        Ok(())
    })
}
