//! Keeps the user's work: recovery copies, the local history, changes made outside, and comparisons.

mod claim;
mod comparing;
mod entry;
mod information;
mod keeper;
mod outside;
mod recovery;
mod store;
mod watch;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use egui::Ui;
use ferrule_editors::View;
use ferrule_editors::compare::history::{HistoryView, Line, Wish};
use ferrule_editors::messages::{Level, Message};
use ferrule_project_format::{Document, Edit, SaveError, Snapshot};
use ferrule_translation::tr;

pub use self::claim::{Abandoned, abandoned};
use self::comparing::{Comparing, Subject};
use self::entry::{Entry, Kept, Occasion};
use self::keeper::{Keeper, News, Purpose, Task};
use self::outside::Conflict;
use self::watch::Watch;
use super::Workbench;
use super::layout::Tab;
use crate::window::action::Action;
use crate::window::shell::{Shell, sentence};

const MOST_LISTED: usize = 6;

pub struct Keeping {
    project: PathBuf,
    /// That of the store.
    folder: PathBuf,
    /// It starts with the first frame.
    keeper: Option<Keeper>,
    /// The revision that the keeper knows, while it is unsaved.
    copied: Option<u64>,
    /// The window's time when a copy was last due.
    copied_at: f64,
    entries: Vec<Entry>,
    history: HistoryView,
    watch: Watch,
    conflict: Option<Conflict>,
    /// What is wrong with the project's folder, as the user was told.
    faults: Vec<String>,
    /// It grows whenever more is known about the disk.
    disk_changes: u64,
    comparing: Option<Comparing>,
}

impl Keeping {
    pub fn new(document: &Document, data: &Path) -> Self {
        let project = document.folder().canonicalize().unwrap_or_else(|_| document.folder().to_owned());
        Self {
            folder: crate::window::project_store::folder_of(data, &project),
            watch: Watch::new(project.clone()),
            project,
            keeper: None,
            copied: None,
            copied_at: f64::NEG_INFINITY,
            entries: Vec::new(),
            history: HistoryView::default(),
            conflict: None,
            faults: Vec::new(),
            disk_changes: 0,
            comparing: None,
        }
    }

    pub(super) fn show_history(&mut self, ui: &mut Ui, _view: &mut View) {
        let lines = self.entries.iter().map(|Entry { time, occasion, window, changed, .. }| Line {
            time,
            occasion: occasion.name(),
            changed,
            is_urgent: window.is_some(),
        });
        match self.history.show(ui, &lines.collect::<Vec<_>>()) {
            Some(Wish::Compare(index)) => self.give(Task::Read(self.entries[index].id, Purpose::Compare)),
            Some(Wish::Restore(index)) => self.give(Task::Read(self.entries[index].id, Purpose::Restore)),
            None => {}
        }
    }

    fn give(&self, task: Task) {
        if let Some(keeper) = &self.keeper {
            keeper.give(task);
        }
    }

    fn keep(&self, occasion: Occasion, files: Snapshot) {
        self.give(Task::Keep(occasion, files));
    }
}

impl Workbench {
    /// Call it in every frame, before drawing.
    pub(super) fn keep_work(&mut self, shell: &mut Shell) {
        if self.has_no_project() {
            return;
        }
        let keeping = &mut self.keeping;
        if keeping.keeper.is_none() {
            keeping.keeper = Some(Keeper::start(keeping.folder.clone(), keeping.project.clone(), &shell.context));
            keeping.keep(Occasion::Opened, self.document.survey().saved());
            keeping.give(Task::Start);
        }
        while let Some(news) = self.keeping.keeper.as_ref().and_then(|keeper| keeper.news.try_recv().ok()) {
            match news {
                News::Entries(entries) => self.keeping.entries = entries,
                News::Trouble(cause) => self.warn(Level::Error, &cause, shell),
                News::Read(kept, purpose) => {
                    let result = self.take_state(kept.into(), purpose, shell);
                    shell.report(result);
                }
            }
        }
        let result = self.follow_folder(shell).and(self.follow_comparison(shell));
        shell.report(result);
        self.follow_edits(shell);
    }

    /// Whether an action is possible, if it is one of this area.
    pub(super) fn keeping_allows(&self, action: Action) -> Option<bool> {
        use Action::*;
        matches!(action, ShowHistory | CompareWithSaved | CompareProjects | ProjectInformation | ExportDocument)
            .then_some(true)
    }

    pub(super) fn perform_in_keeping(&mut self, action: Action, shell: &mut Shell) -> Result<()> {
        match action {
            Action::ShowHistory => {
                // Another window may have added to it.
                self.keeping.give(Task::List);
                self.keeping.history.wants_keyboard = true;
                self.layout.show_panel(Tab::History);
            }
            Action::CompareWithSaved => self.compare(Subject::Saved),
            Action::CompareProjects => self.ask_for_other_project(shell),
            Action::ProjectInformation => self.ask_for_information(shell),
            Action::ExportDocument => self.ask_for_document(shell),
            _ => {}
        }
        Ok(())
    }

    /// Saves the project, and adds that to the local history. `overwrite` needs the user's consent.
    pub fn save(&mut self, overwrite: bool) -> Result<(), SaveError> {
        if overwrite {
            self.keeping.keep(Occasion::Overwritten, self.document.survey().read_as_is());
            self.document.save_overwriting()?;
        } else {
            self.document.save()?;
        }
        self.keeping.keep(Occasion::Saved, self.document.survey().saved());
        self.keeping.disk_changes += 1;
        self.keeping.conflict = None;
        self.keeping.watch.stir();
        self.end_comparison(|subject| matches!(subject, Subject::Conflict | Subject::Disk(_)));
        Ok(())
    }

    /// Call it when the user leaves the project. Without that, unsaved work is offered on the next opening.
    pub fn take_leave(&self) {
        if self.document.is_modified() {
            self.keeping.keep(Occasion::Discarded, self.document.project().snapshot());
        }
        self.keeping.give(Task::Forget);
    }

    /// Hands each new state to the keeper, which costs no copy of any text.
    fn follow_edits(&mut self, shell: &Shell) {
        let (keeping, unsaved) = (&mut self.keeping, self.document.is_modified().then(|| self.document.revision()));
        if std::mem::replace(&mut keeping.copied, unsaved) == unsaved {
            return;
        }
        if unsaved.is_none() {
            return keeping.give(Task::Forget);
        }
        let now = shell.context.input(|input| input.time);
        let is_due = now - keeping.copied_at >= keeper::INTERVAL.as_secs_f64();
        if is_due {
            keeping.copied_at = now;
        }
        keeping.give(Task::Copy { survey: self.document.survey().into(), is_due });
    }

    fn take_state(&mut self, kept: Arc<Kept>, purpose: Purpose, shell: &mut Shell) -> Result<()> {
        match (purpose, kept.entry.window.is_some()) {
            (Purpose::Compare, true) => self.compare(Subject::Recovery(kept)),
            (Purpose::Compare, false) => self.compare(Subject::Kept(kept)),
            (Purpose::Restore, true) => self.offer_recovery(kept, shell),
            (Purpose::Restore, false) => self.restore_all(&kept.files, &kept.entry.time, shell)?,
        }
        Ok(())
    }

    fn restore_all(&mut self, files: &Snapshot, state: &str, shell: &mut Shell) -> Result<()> {
        let revision = self.document.revision();
        self.restore(&files.restoring_all(self.document.project(), tr!("Restore everything").into())?, shell)?;
        if self.document.revision() == revision {
            shell.tell(Level::Note, tr!("The project is in that state already."));
        } else {
            shell.tell(Level::Note, &tr!("Restored the whole project ({state}). Undo takes that back."));
        }
        Ok(())
    }

    fn restore(&mut self, edit: &Edit, shell: &mut Shell) -> Result<()> {
        if self.document.is_modified() {
            self.keeping.keep(Occasion::BeforeRestore, self.document.project().snapshot());
        }
        self.edit(edit, shell)?;
        // A conflict may be none any more.
        self.keeping.watch.stir();
        Ok(())
    }

    /// The next key press removes the notice, so it goes among the messages too.
    fn warn(&mut self, level: Level, text: &str, shell: &mut Shell) {
        shell.tell(level, text);
        let text = sentence(text);
        self.log.retain(|message| message.text != text);
        self.log.push(Message::new(level, text));
    }
}

/// The first few of some paths.
fn listed(paths: &[String]) -> String {
    let first = paths[..paths.len().min(MOST_LISTED)].join(", ");
    if paths.len() > MOST_LISTED { tr!("{first} and {} more", paths.len() - MOST_LISTED) } else { first }
}
