//! Making, opening, saving and leaving projects.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use egui::ViewportCommand;
use ferrule_device_catalog::Catalog;
use ferrule_editors::messages::Level;
use ferrule_project_format::{Document, Project, SaveError};
use ferrule_translation::{tr, translate};

use super::dialog::{Dialog, Input};
use super::workbench::Workbench;
use super::{Ide, paths};
use crate::examples::Example;

/// What comes after the open project.
#[derive(Clone)]
pub enum Departure {
    Close,
    Quit,
    Open(PathBuf),
}

impl Ide {
    /// Opens a project folder or a flight recording, or says why it cannot be opened.
    pub fn open_project(&mut self, path: &Path) {
        if super::workbench::is_recording(path) {
            return self.open_recording(path);
        }
        let result = self.switch_to(path);
        self.shell.report(result);
    }

    pub(super) fn ask_for_project(&mut self) {
        let dialog = Dialog::new(tr!("Open a project"), tr!("A project is a folder with a ferrule.json in it."));
        self.shell.ask(dialog.field(tr!("Folder"), Input::Folder, "").button(tr!("Open"), |ide, values| {
            ensure!(!values[0].trim().is_empty(), tr!("type the project's folder"));
            ide.switch_to(&paths::typed(&values[0]))
        }));
    }

    pub(super) fn ask_for_new_project(&mut self, example: Option<&'static Example>) {
        let folder = paths::unused(&self.shell.environment.projects, example.map_or("project", |example| example.name));
        let dialog = match example {
            Some(example) => {
                Dialog::new(translate(example.title), tr!("You get a copy of the example to work on, in this folder."))
            }
            None => Dialog::new(tr!("New project"), tr!("The project takes its name from its folder.")),
        };
        let mut dialog = dialog.field(tr!("Folder"), Input::Folder, paths::shown(&folder));
        if example.is_none() {
            let models = Catalog::builtin().controllers().map(|device| device.model.clone()).collect();
            dialog = dialog.field(tr!("Controller"), Input::Choice(models), Catalog::DEFAULT_CONTROLLER);
        }
        self.shell.ask(dialog.button(tr!("Create"), move |ide, values| {
            ensure!(!values[0].trim().is_empty(), tr!("type a folder for the project"));
            let project = example.map_or_else(|| Ok(Project::new(&values[1])?), Example::project)?;
            let folder = paths::typed(&values[0]);
            Document::create(&folder, project)?;
            ide.switch_to(&folder)
        }));
    }

    /// A project that cannot be read is refused before anything is asked about the open one.
    pub(super) fn switch_to(&mut self, path: &Path) -> Result<()> {
        let path = std::path::absolute(path)?;
        if self.bench.is_some() {
            Document::open(&path)?;
        }
        self.leave(Departure::Open(path))
    }

    /// Leaves the open project, after asking about what would be lost.
    pub(super) fn leave(&mut self, departure: Departure) -> Result<()> {
        let Some(bench) = self.bench.as_ref().filter(|bench| bench.document.is_modified()) else {
            return self.leave_forces(departure);
        };
        let text = tr!("{} has changes that are not saved.", bench.name);
        let saved = departure.clone();
        let dialog = Dialog::new(tr!("Save the changes?"), text)
            .button(tr!("Save changes"), move |ide, _| ide.save(Some(saved.clone())))
            .button(tr!("Discard changes"), move |ide, _| ide.leave_forces(departure.clone()));
        self.shell.ask(dialog);
        Ok(())
    }

    /// Saves the project, and then leaves it if there is a departure.
    pub(super) fn save(&mut self, departure: Option<Departure>) -> Result<()> {
        let go_on = move |ide: &mut Self| departure.clone().map_or(Ok(()), |departure| ide.leave_forces(departure));
        match self.bench.as_mut().map_or(Ok(()), |bench| bench.save(false)) {
            Err(error @ SaveError::ChangedOutside(_)) => {
                let text = tr!("{error}. If you overwrite, the other program's version stays in the local history.");
                let dialog = Dialog::new(tr!("Overwrite the changed files?"), text).grave();
                let dialog = dialog.button(tr!("Overwrite"), move |ide, _| {
                    ide.bench.as_mut().map_or(Ok(()), |bench| bench.save(true))?;
                    go_on(ide)
                });
                self.shell.ask(dialog.bench_button(tr!("Compare"), |bench, _, _| {
                    bench.compare_with_disk();
                    Ok(())
                }));
                Ok(())
            }
            Err(error) => bail!(tr!("{error}. File > Save a copy keeps your work in another folder.")),
            Ok(()) => go_on(self),
        }
    }

    /// The way out when the project's own folder cannot be written.
    pub(super) fn ask_to_save_copy(&mut self) {
        let Some(bench) = &self.bench else { return };
        let folder = paths::unused(&self.shell.environment.projects, &format!("{}-copy", bench.name));
        let text = tr!("The project as it is on screen goes to a new folder. Libraries are not copied.");
        let dialog = Dialog::new(tr!("Save a copy"), text).field(tr!("Folder"), Input::Folder, paths::shown(&folder));
        self.shell.ask(dialog.bench_button(tr!("Save the copy"), |bench, shell, values| {
            ensure!(!values[0].trim().is_empty(), tr!("type a folder for the copy"));
            let copy = Document::create(&paths::typed(&values[0]), bench.document.project().clone())?;
            shell.tell(Level::Note, &tr!("Saved a copy in {}.", paths::shown(copy.folder())));
            Ok(())
        }));
    }

    fn leave_forces(&mut self, departure: Departure) -> Result<()> {
        let release =
            if matches!(departure, Departure::Quit) { tr!("Release and quit") } else { tr!("Release and close") };
        self.settle_forces(release, move |ide| ide.depart(&departure))
    }

    fn depart(&mut self, departure: &Departure) -> Result<()> {
        let next = match departure {
            Departure::Open(path) => {
                let document = Document::open(path)?;
                self.shell.remember(document.folder());
                Some(Workbench::new(document, &self.shell.environment.data))
            }
            Departure::Close => None,
            Departure::Quit => {
                self.shell.context.send_viewport_cmd(ViewportCommand::Close);
                None
            }
        };
        if let Some(left) = std::mem::replace(&mut self.bench, next) {
            left.take_leave();
        }
        // What the views remember, such as a half-typed cell, belongs to the objects of the project that was left.
        self.shell.context.data_mut(|data| data.clear());
        self.shell.notice = None;
        self.shell.context.request_repaint();
        Ok(())
    }
}
