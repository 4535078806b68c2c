//! Takes in what other programs and other windows have changed, and asks where both sides have.

use anyhow::{Context, Result};
use ferrule_editors::messages::{Level, Message};
use ferrule_project_format::{OnConflict, Outside, Reload, Snapshot};
use ferrule_translation::tr;

use super::comparing::Subject;
use super::entry::Occasion;
use super::{Workbench, listed};
use crate::window::dialog::Dialog;
use crate::window::shell::{Shell, sentence};

/// Files that were changed both here and outside, until the user chooses.
pub struct Conflict {
    outside: Outside,
    pub paths: Vec<String>,
    pub theirs: Snapshot,
}

impl Workbench {
    pub(super) fn follow_folder(&mut self, shell: &mut Shell) -> Result<()> {
        // What a dialog is about to do was worked out from the project as it is.
        if !shell.dialogs.is_empty() {
            return Ok(());
        }
        let Some(mut outside) = self.keeping.watch.poll(&self.document, &shell.context).transpose()? else {
            return Ok(());
        };
        if let Some(cause) = self.keeping.watch.failure.take() {
            let text =
                tr!("The project's folder cannot be watched ({cause}). Changes show when you return to this window.");
            self.warn(Level::Warning, &text, shell);
        }
        let Some(Reload { conflicts: paths, theirs, .. }) = self.reload(&mut outside, OnConflict::Wait, shell)? else {
            self.keeping.watch.stir();
            return Ok(());
        };
        self.tell_faults(&outside, shell);
        let earlier = self.keeping.conflict.take();
        let is_same = |earlier: Conflict| earlier.paths == paths && earlier.theirs.differences(&theirs).is_empty();
        if !earlier.map_or(paths.is_empty(), is_same) {
            self.keeping.disk_changes += 1;
            if paths.is_empty() {
                self.end_comparison(|subject| matches!(subject, Subject::Conflict));
            } else {
                shell.ask(question(&paths));
            }
        }
        self.keeping.conflict = (!paths.is_empty()).then_some(Conflict { outside, paths, theirs });
        Ok(())
    }

    pub(super) fn settle_conflict(&mut self, choice: OnConflict, shell: &mut Shell) -> Result<()> {
        let Some(mut conflict) = self.keeping.conflict.take() else { return Ok(()) };
        self.keeping.watch.stir();
        self.reload(&mut conflict.outside, choice, shell)?.context(tr!("the files have changed again"))?;
        if choice == OnConflict::KeepMine {
            self.keeping.keep(Occasion::Overwritten, self.document.survey().saved());
            shell.tell(Level::Note, tr!("Saving will replace their version. It stays in the local history."));
        }
        self.end_comparison(|subject| matches!(subject, Subject::Conflict));
        Ok(())
    }

    fn reload(&mut self, outside: &mut Outside, choice: OnConflict, shell: &mut Shell) -> Result<Option<Reload>> {
        let (before, was_modified, revision) =
            (self.document.project().clone(), self.document.is_modified(), self.document.revision());
        let Some(reload) = self.document.reload(outside, choice)? else { return Ok(None) };
        if !reload.taken.is_empty() {
            if was_modified {
                self.keeping.keep(Occasion::BeforeReload, before.snapshot());
            }
            self.keeping.keep(Occasion::Reloaded, self.document.survey().saved());
            shell.tell(Level::Note, &tr!("Reloaded from the disk: {}. Undo takes that back.", listed(&reload.taken)));
        }
        for path in &reload.taken {
            let Some(text) = self.document.project().source(path) else { continue };
            let warning = match text.lines().position(|line| line.starts_with("<<<<<<< ")) {
                Some(line) => {
                    tr!("{path}:{}: the reloaded file holds the marks of a merge conflict; resolve it.", line + 1)
                }
                None if before.source(path).is_some_and(|old| is_cut_short(old, text)) => {
                    tr!("{path} has lost its end on the disk, and may be half written. Undo brings back all of it.")
                }
                None => continue,
            };
            self.warn(Level::Warning, &warning, shell);
        }
        if self.document.revision() != revision {
            self.follow_project();
            self.follow_active(shell);
        }
        Ok(Some(reload))
    }

    /// Each is told once, and stays among the messages while it lasts.
    fn tell_faults(&mut self, outside: &Outside, shell: &mut Shell) {
        let words = |fault: &_| match outside.is_gone {
            true => tr!(
                "{fault}. The project stays open: Save writes it back, and File > Save a copy keeps your work elsewhere."
            ),
            false => tr!("{fault}. That was not reloaded, and the project keeps its own version."),
        };
        let mut faults: Vec<String> = outside.faults.iter().map(|fault| sentence(&words(fault))).collect();
        faults.dedup();
        let earlier = std::mem::replace(&mut self.keeping.faults, faults.clone());
        let is_over = |message: &Message| earlier.contains(&message.text) && !faults.contains(&message.text);
        self.log.retain(|message| !is_over(message));
        shell.notice.take_if(|notice| is_over(notice));
        faults.iter().filter(|fault| !earlier.contains(fault)).for_each(|fault| self.warn(Level::Error, fault, shell));
    }
}

/// Removing the last declarations of a file leaves a text that ends with the end of one.
fn is_cut_short(old: &str, new: &str) -> bool {
    let last_word = new.split_whitespace().next_back().unwrap_or_default().to_ascii_uppercase();
    let is_whole =
        ["END_PROGRAM", "END_FUNCTION", "END_FUNCTION_BLOCK", "END_TYPE", "END_INTERFACE"].contains(&&*last_word);
    !is_whole && old.strip_prefix(new).is_some_and(|rest| !rest.trim().is_empty())
}

fn question(paths: &[String]) -> Dialog {
    let text = tr!(
        "You have unsaved changes in files that another program or window has changed too: {}.\n\n\
         The version that you do not choose stays in the local history.",
        listed(paths)
    );
    Dialog::new(tr!("Changed on both sides"), text)
        .grave()
        .bench_button(tr!("Compare"), |bench, _, _| {
            bench.compare(Subject::Conflict);
            Ok(())
        })
        .bench_button(tr!("Keep mine"), |bench, shell, _| bench.settle_conflict(OnConflict::KeepMine, shell))
        .bench_button(tr!("Take theirs"), |bench, shell, _| bench.settle_conflict(OnConflict::TakeTheirs, shell))
}
