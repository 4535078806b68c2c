//! Offers the work that a window has left unsaved.

use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use ferrule_editors::messages::Level;
use ferrule_project_format::Document;
use ferrule_translation::tr;

use super::claim::{self, Abandoned};
use super::comparing::Subject;
use super::entry::{Kept, Occasion};
use super::keeper::Task;
use super::store::Store;
use super::{Workbench, listed};
use crate::window::dialog::{Dialog, Input};
use crate::window::shell::{Shell, sentence};
use crate::window::{Ide, paths};

impl Workbench {
    pub(super) fn offer_recovery(&mut self, kept: Arc<Kept>, shell: &mut Shell) {
        if self.retire_if_restored(&kept, shell) {
            return;
        }
        let (unsaved, contested) = self.weigh(&kept);
        let time = &kept.entry.time;
        let mut text =
            tr!("Ferrule ended without saving this project. A copy from {time} has changes in: {}.", listed(&unsaved));
        if !contested.is_empty() {
            let warning = tr!(
                "Changed again since then: {}. Restoring replaces those later changes; they stay in the local history.",
                listed(&contested)
            );
            text = format!("{text}\n\n{warning}");
        }
        let (shown, discarded) = (kept.clone(), kept.clone());
        let restore = if contested.is_empty() { tr!("Restore") } else { tr!("Restore anyway") };
        let dialog = Dialog::new(tr!("Restore the unsaved work?"), text)
            .grave()
            .bench_button(restore, move |bench, shell, _| bench.recover(&kept, shell))
            .bench_button(tr!("Compare"), move |bench, _, _| {
                bench.compare(Subject::Recovery(shown.clone()));
                Ok(())
            })
            .bench_button(tr!("Discard"), move |bench, _, _| {
                bench.retire(&discarded, Occasion::Discarded);
                Ok(())
            });
        shell.ask(dialog);
    }

    /// Restores a copy that the user has looked at, but asks first if that replaces later work.
    pub(super) fn recover_or_ask(&mut self, kept: Arc<Kept>, shell: &mut Shell) -> Result<()> {
        if self.weigh(&kept).1.is_empty() {
            return self.recover(&kept, shell);
        }
        self.offer_recovery(kept, shell);
        Ok(())
    }

    /// Says whether the project holds all the work of a copy.
    pub(super) fn retire_if_restored(&mut self, kept: &Kept, shell: &Shell) -> bool {
        let is_restored = self.weigh(kept).0.is_empty();
        if is_restored {
            self.follow_edits(shell);
            self.retire(kept, Occasion::Recovered);
        }
        is_restored
    }

    pub(super) fn retire(&mut self, kept: &Kept, occasion: Occasion) {
        kept.entry.window.clone().into_iter().for_each(|window| self.keeping.give(Task::Retire(window, occasion)));
        self.end_comparison(|subject| matches!(subject, Subject::Recovery(shown) if shown.entry.id == kept.entry.id));
    }

    /// The files that a copy would change, and those of them that have also changed since it was made.
    fn weigh(&self, kept: &Kept) -> (Vec<String>, Vec<String>) {
        let now = self.document.project().snapshot();
        let mut unsaved = kept.files.differences(&kept.saved);
        unsaved.retain(|path| now.text(path) != kept.files.text(path));
        let contested = unsaved.iter().filter(|path| now.text(path) != kept.saved.text(path)).cloned().collect();
        (unsaved, contested)
    }

    /// Files that had no unsaved changes stay as they are now.
    fn recover(&mut self, kept: &Kept, shell: &mut Shell) -> Result<()> {
        let (unsaved, _) = self.weigh(kept);
        self.restore(&kept.files.restoring(&unsaved, tr!("Restore the unsaved work").into()), shell)?;
        self.follow_edits(shell);
        self.retire(kept, Occasion::Recovered);
        shell.tell(Level::Note, &tr!("Restored, and not saved yet: {}.", listed(&unsaved)));
        Ok(())
    }
}

impl Ide {
    /// Opens a project, which then offers its unsaved work. If it cannot be opened, the work gets a new folder.
    pub(in crate::window) fn open_abandoned(&mut self, abandoned: Abandoned) {
        let Err(cause) = self.switch_to(&abandoned.project) else { return };
        let text = tr!("{cause:#}. The recovery copy holds the whole project, and can go to a new folder.");
        let folder = paths::unused(&self.shell.environment.projects, &paths::name(&abandoned.project));
        let dialog = Dialog::new(tr!("The project cannot be opened"), sentence(&text));
        let (dialog, discarded) =
            (dialog.field(tr!("Folder"), Input::Folder, paths::shown(&folder)), abandoned.clone());
        let dialog = dialog.button(tr!("Restore"), move |ide, values| {
            ensure!(!values[0].trim().is_empty(), tr!("type a folder for the project"));
            let folder = paths::typed(&values[0]);
            take_latest(&abandoned, Occasion::Recovered, |kept| {
                Ok(Document::create(&folder, kept.files.project()?).map(drop)?)
            })?;
            ide.switch_to(&folder)
        });
        self.shell.ask(dialog.button(tr!("Discard"), move |ide, _| {
            ide.look_for_abandoned_again();
            take_latest(&discarded, Occasion::Discarded, |_| Ok(()))
        }));
    }
}

fn take_latest(
    Abandoned { folder, .. }: &Abandoned,
    occasion: Occasion,
    take: impl Fn(Kept) -> Result<()>,
) -> Result<()> {
    let (mut store, left) = (Store::new(folder), claim::left_in(folder));
    let mut copies = store.entries()?.into_iter().filter_map(|entry| Some((entry.id, entry.window?)));
    let latest = copies.find(|(_, window)| left.contains(window));
    if latest.is_none() {
        left.iter().for_each(|window| claim::remove(folder, window));
    }
    let (id, window) = latest.context(tr!("that state is no longer in the local history"))?;
    take(store.read(id)?)?;
    store.retire(&window, occasion)?;
    claim::remove(folder, &window);
    Ok(())
}
