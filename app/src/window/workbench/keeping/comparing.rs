//! Compares the open project with another state of it, or with another project.

use std::sync::Arc;

use anyhow::{Result, ensure};
use egui::Ui;
use ferrule_editors::compare::{self, ComparisonView, Differences, Sides};
use ferrule_editors::messages::Level;
use ferrule_editors::theme::icon;
use ferrule_editors::{Target, View, widgets};
use ferrule_project_format::compare::Comparison;
use ferrule_project_format::{Document, OnConflict, Snapshot, Survey};
use ferrule_translation::tr;

use super::entry::{Kept, Occasion};
use super::{Keeping, Workbench};
use crate::window::dialog::{Dialog, Input};
use crate::window::job::Job;
use crate::window::paths;
use crate::window::shell::Shell;
use crate::window::workbench::layout::Tab;

/// What the open project is compared with.
#[derive(Clone)]
pub enum Subject {
    Saved,
    Kept(Arc<Kept>),
    Recovery(Arc<Kept>),
    /// Its folder as it is shown, and its files.
    Project(String, Arc<Snapshot>),
    /// The files that a save was refused over.
    Disk(Arc<Snapshot>),
    Conflict,
}

pub struct Comparing {
    subject: Subject,
    view: ComparisonView,
    /// With the other side's files.
    shown: Option<(Differences, Snapshot)>,
    job: Option<Job<(Differences, Snapshot)>>,
    /// The revision and the count of changes on the disk that the latest job began with.
    made_at: Option<(u64, u64)>,
    /// Its tab was drawn, and is out of date. A hidden one costs nothing.
    is_wanted: bool,
    wish: Option<Wish>,
}

enum Wish {
    Row(compare::Wish),
    RestoreAll,
    Discard,
    Settle(OnConflict),
}

impl Subject {
    fn title(&self) -> String {
        match self {
            Self::Saved => tr!("As last saved").into(),
            Self::Kept(kept) | Self::Recovery(kept) => format!("{}, {}", kept.entry.occasion.name(), kept.entry.time),
            Self::Project(folder, _) => folder.clone(),
            Self::Disk(_) | Self::Conflict => tr!("Theirs, on the disk").into(),
        }
    }

    /// The side of the open project. Recovered work is newer than that, and so stands on the right.
    fn own_side(&self) -> usize {
        usize::from(!matches!(self, Self::Recovery(_)))
    }

    /// `theirs` are the files of a conflict, and their paths.
    fn compare(&self, survey: &Survey, theirs: &(Snapshot, Vec<String>)) -> (Differences, Snapshot) {
        let own = survey.project();
        let files = match self {
            Self::Saved => survey.saved(),
            Self::Kept(kept) => kept.files.clone(),
            Self::Recovery(kept) => own.snapshot().with(&kept.files, &kept.files.differences(&kept.saved)),
            Self::Project(_, files) | Self::Disk(files) => Snapshot::clone(files),
            Self::Conflict => own.snapshot().with(&theirs.0, &theirs.1),
        };
        let comparison = match (files.project(), self.own_side()) {
            (Ok(other), 0) => Comparison::of(own, &other),
            (Ok(other), _) => Comparison::of(&other, own),
            (Err(_), 0) => Comparison::of_texts(&own.snapshot(), &files),
            (Err(_), _) => Comparison::of_texts(&files, &own.snapshot()),
        };
        (Differences::new(comparison), files)
    }
}

impl Keeping {
    pub(in crate::window::workbench) fn show_comparison(&mut self, ui: &mut Ui, view: &mut View) {
        let Some(comparing) = &mut self.comparing else {
            let advice = tr!("Choose what to compare in the File menu, or a state in the local history.");
            return widgets::empty(ui, icon::COMPARE, advice);
        };
        comparing.is_wanted = comparing.made_at != Some((view.revision, self.disk_changes));
        if comparing.is_wanted && comparing.job.is_none() {
            ui.request_repaint();
        }
        let Some((differences, _)) = &mut comparing.shown else {
            return widgets::empty(ui, icon::COMPARE, tr!("Comparing…"));
        };
        let (take, buttons) = match comparing.subject {
            Subject::Saved | Subject::Kept(_) => (tr!("Restore"), vec![(tr!("Restore everything"), Wish::RestoreAll)]),
            Subject::Recovery(_) => {
                (tr!("Restore"), vec![(tr!("Restore everything"), Wish::RestoreAll), (tr!("Discard"), Wish::Discard)])
            }
            Subject::Project(..) | Subject::Disk(_) => (tr!("Take from the left"), Vec::new()),
            Subject::Conflict => {
                let mine = (tr!("Keep mine"), Wish::Settle(OnConflict::KeepMine));
                (tr!("Take from the left"), vec![mine, (tr!("Take theirs"), Wish::Settle(OnConflict::TakeTheirs))])
            }
        };
        let title = comparing.subject.title();
        let mut titles = [title.as_str(); 2];
        titles[comparing.subject.own_side()] = tr!("This project, as it is now");
        let mut pressed = None;
        let wish = comparing.view.show(ui, differences, &Sides { titles, take }, |ui| {
            for (label, wish) in buttons {
                if ui.button(label).clicked() {
                    pressed = Some(wish);
                }
            }
        });
        if let Some(wish) = pressed.or(wish.map(Wish::Row)) {
            comparing.wish = Some(wish);
            ui.request_repaint();
        }
    }
}

impl Workbench {
    pub(super) fn compare(&mut self, subject: Subject) {
        let view = ComparisonView::focused();
        self.keeping.comparing =
            Some(Comparing { subject, view, shown: None, job: None, made_at: None, is_wanted: true, wish: None });
        self.layout.open(Tab::Comparison);
    }

    /// Shows what a save would overwrite.
    pub fn compare_with_disk(&mut self) {
        self.compare(match self.keeping.conflict {
            Some(_) => Subject::Conflict,
            None => Subject::Disk(self.document.survey().read_as_is().into()),
        });
    }

    pub(super) fn end_comparison(&mut self, is_over: impl Fn(&Subject) -> bool) {
        if self.keeping.comparing.take_if(|comparing| is_over(&comparing.subject)).is_some() {
            self.layout.close(&Tab::Comparison);
        }
    }

    pub(super) fn follow_comparison(&mut self, shell: &mut Shell) -> Result<()> {
        let Some(comparing) = &mut self.keeping.comparing else { return Ok(()) };
        if let Some(result) = comparing.job.as_ref().and_then(Job::poll) {
            comparing.job = None;
            comparing.shown = Some(result?);
        }
        if comparing.job.is_none() && std::mem::take(&mut comparing.is_wanted) {
            comparing.made_at = Some((self.document.revision(), self.keeping.disk_changes));
            let (subject, survey) = (comparing.subject.clone(), self.document.survey());
            let theirs =
                self.keeping.conflict.as_ref().map(|it| (it.theirs.clone(), it.paths.clone())).unwrap_or_default();
            comparing.job = Some(Job::start(&shell.context, move || subject.compare(&survey, &theirs)));
        }
        let (Some(wish), Some((_, files))) = (comparing.wish.take(), &comparing.shown) else { return Ok(()) };
        match (wish, comparing.subject.clone()) {
            (Wish::Row(compare::Wish::Open(path, offsets)), subject) => {
                self.open(Target::Source(path, offsets[subject.own_side()].map(|offset| offset..offset)), shell);
            }
            (Wish::Row(compare::Wish::Take(path)), subject) => {
                let edit = files.restoring_file(self.document.project(), &path)?;
                self.restore(&edit, shell)?;
                shell.tell(Level::Note, &tr!("Restored, and not saved yet: {}.", path));
                if let Subject::Recovery(kept) = subject {
                    self.retire_if_restored(&kept, shell);
                }
            }
            (Wish::RestoreAll, Subject::Recovery(kept)) => self.recover_or_ask(kept, shell)?,
            (Wish::RestoreAll, subject) => {
                let files = files.clone();
                self.restore_all(&files, &subject.title(), shell)?;
            }
            (Wish::Discard, Subject::Recovery(kept)) => self.retire(&kept, Occasion::Discarded),
            (Wish::Discard, _) => {}
            (Wish::Settle(choice), _) => self.settle_conflict(choice, shell)?,
        }
        Ok(())
    }

    pub(super) fn ask_for_other_project(&self, shell: &mut Shell) {
        let text = tr!("Name the folder of the other project. It is only read.");
        let dialog = Dialog::new(tr!("Compare with another project"), text).field(tr!("Folder"), Input::Folder, "");
        shell.ask(dialog.bench_button(tr!("Compare"), |bench, _, values| {
            ensure!(!values[0].trim().is_empty(), tr!("type the project's folder"));
            let other = Document::open(&paths::typed(&values[0]))?;
            bench.compare(Subject::Project(paths::shown(other.folder()), other.project().snapshot().into()));
            Ok(())
        }));
    }
}
