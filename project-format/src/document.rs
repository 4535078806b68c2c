//! An open project.

use std::path::{Path, PathBuf};

use ferrule_translation::tr;

use crate::folder::{self, Folder};
use crate::history::{Change, History};
use crate::transaction::Transaction;
use crate::{
    DescriptionError, Edit, EditError, Focus, OnConflict, OpenError, Outside, Project, Reload, SaveError, Survey,
};

/// A project, with its folder and the history of its edits.
#[derive(Debug)]
pub struct Document {
    project: Project,
    folder: Folder,
    history: History,
    /// The state of the history that is on the disk, if any is.
    saved_state: Option<u64>,
    revision: u64,
}

impl Document {
    /// Reads the project in a folder. The path of its `ferrule.json` does as well.
    pub fn open(path: &Path) -> Result<Self, OpenError> {
        let (folder, project) = Folder::open(path)?;
        Ok(Self::new(folder, project))
    }

    /// Saves a project in a folder, which is made if need be. No file there is overwritten.
    pub fn create(path: &Path, project: Project) -> Result<Self, SaveError> {
        Folder::create(path, &project).map(|folder| Self::new(folder, project))
    }

    fn new(folder: Folder, mut project: Project) -> Self {
        folder.follow_libraries(&mut project);
        Self { project, folder, history: History::default(), saved_state: Some(0), revision: 0 }
    }

    /// The project as it is now, saved or not.
    pub fn project(&self) -> &Project {
        &self.project
    }

    /// The folder, as it was named when opening.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// The project's name, which is its folder's.
    pub fn name(&self) -> String {
        folder::name(self.folder())
    }

    /// Makes an edit as one undo step, and says where. An edit that changes nothing leaves no step.
    pub fn apply(&mut self, edit: &Edit) -> Result<Option<Focus>, EditError> {
        let label = edit.label(&self.project);
        // Code that already lies in a newly named folder must be known first, so that no edit takes its place.
        while edit.may_name_folders() {
            let mut later = self.project.clone();
            later.apply(edit)?;
            let found = self.folder.read_new_folders(&mut self.project, &later);
            if !found.map_err(|error| EditError(error.to_string()))? {
                break;
            }
        }
        let reversals = Transaction::run(&mut self.project, |transaction| transaction.apply(edit))?;
        let focus = Change::focus(reversals.iter(), &self.project);
        self.record(label, reversals);
        if matches!(edit, Edit::Restore { .. }) && self.saved_state.is_some() && self.folder.holds(&self.project) {
            self.saved_state = Some(self.history.state());
        }
        Ok(focus)
    }

    fn record(&mut self, label: String, reversals: Vec<Change>) {
        if !reversals.is_empty() {
            self.history.record(label, reversals, &self.project);
            self.revision += 1;
            self.folder.follow_libraries(&mut self.project);
        }
    }

    /// Takes back the last step, if there is one.
    pub fn undo(&mut self) -> Option<Focus> {
        self.revision += u64::from(self.undo_label().is_some());
        let focus = self.history.undo(&mut self.project);
        self.folder.follow_libraries(&mut self.project);
        focus
    }

    /// Makes the last undone step again, if there is one.
    pub fn redo(&mut self) -> Option<Focus> {
        self.revision += u64::from(self.redo_label().is_some());
        let focus = self.history.redo(&mut self.project);
        self.folder.follow_libraries(&mut self.project);
        focus
    }

    /// Reads the libraries' folders again. If anything there has changed, it says so and the revision grows.
    pub fn reload_libraries(&mut self) -> bool {
        let before = std::mem::take(&mut self.project.libraries);
        self.folder.follow_libraries(&mut self.project);
        let has_changed = before != self.project.libraries;
        self.revision += u64::from(has_changed);
        has_changed
    }

    /// Checks a description file, copies it to the project's `devices` folder, and returns the models that it adds.
    pub fn add_description(&mut self, path: &Path) -> Result<Vec<String>, DescriptionError> {
        self.folder.add_description(&mut self.project, path).inspect(|_| self.revision += 1)
    }

    /// What [`Document::undo`] would take back: "Remove DI1".
    pub fn undo_label(&self) -> Option<&str> {
        self.history.undo_label()
    }

    /// What [`Document::redo`] would make again.
    pub fn redo_label(&self) -> Option<&str> {
        self.history.redo_label()
    }

    /// Keeps what is typed next apart from the last undo step, as after a pause.
    pub fn end_step(&mut self) {
        self.history.end_step();
    }

    /// A number that grows with each edit, undo and redo, for what is cached from the project.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Whether there are unsaved changes.
    pub fn is_modified(&self) -> bool {
        Some(self.history.state()) != self.saved_state
    }

    /// Whether one source file has unsaved changes.
    pub fn is_file_modified(&self, path: &str) -> bool {
        self.project.source(path) != self.folder.saved_text(path)
    }

    /// The files that another program has changed, added or removed since they were read or saved.
    pub fn changed_outside(&self) -> Vec<PathBuf> {
        self.folder.changed_outside(&self.project)
    }

    /// The project and what is known of its folder. It is cheap to make.
    pub fn survey(&self) -> Survey {
        Survey { folder: self.folder.clone(), project: self.project.clone() }
    }

    /// Takes in what a survey has found, as one undo step. The conflicts that wait stay in `outside`, for a later
    /// call. Gives nothing if files have been saved or read since the survey began.
    pub fn reload(&mut self, outside: &mut Outside, choice: OnConflict) -> Result<Option<Reload>, EditError> {
        if !self.folder.is_current(outside) {
            return Ok(None);
        }
        // A failure must not leave the folder taken for read, or the next save would overwrite it.
        let (mut folder, catalog) = (self.folder.clone(), self.project.catalog.clone());
        let (files, reload) = folder.accept(&mut self.project, outside, choice);
        let reversals = Transaction::run(&mut self.project, |transaction| transaction.replace(&files))?;
        let has_disk_changed = !folder.is_current(outside);
        outside.narrow(&folder, &reload.conflicts);
        self.folder = folder;
        self.record(tr!("Reload from the disk").into(), reversals);
        self.revision += u64::from(has_disk_changed || !std::sync::Arc::ptr_eq(&catalog, &self.project.catalog));
        if has_disk_changed || outside.is_gone || self.saved_state.is_none() {
            let is_saved = !outside.is_gone && self.folder.holds(&self.project);
            self.saved_state = is_saved.then(|| self.history.state());
            self.history.end_step();
        }
        Ok(Some(reload))
    }

    /// Writes the files that have changed. It refuses to overwrite what another program has written since.
    pub fn save(&mut self) -> Result<(), SaveError> {
        self.write(false)
    }

    /// Saves even over changes made outside, once the user has agreed.
    pub fn save_overwriting(&mut self) -> Result<(), SaveError> {
        self.write(true)
    }

    fn write(&mut self, overwrite: bool) -> Result<(), SaveError> {
        self.folder.save(&self.project, overwrite)?;
        self.history.end_step();
        self.saved_state = Some(self.history.state());
        Ok(())
    }
}
