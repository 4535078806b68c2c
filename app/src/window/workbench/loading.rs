//! Getting the project's code into a controller: comparing first, then an online change or a download, and going back.

use std::path::PathBuf;
use std::sync::Arc;

use ferrule_editors::messages::{Level, Message};
use ferrule_runtime_link::{Comparison, LinkError, Paths, Reply, Request, State};
use ferrule_translation::{received, tr};

use super::Workbench;
use super::building::{Built, Goal};
use super::choice;
use super::layout::Tab;
use crate::retained_file;
use crate::window::link::Purpose;
use crate::window::shell::{Shell, sentence};

/// A request of the life cycle, which the user waits for.
pub enum Errand {
    Compare { built: Arc<Built>, goal: Goal },
    Change { built: Arc<Built>, then_start: bool },
    GoBack,
    SaveRetained(PathBuf),
    RestoreRetained,
}

impl Errand {
    /// What the status bar says meanwhile, and the words after "cannot" if it fails.
    pub fn words(&self) -> (&'static str, &'static str) {
        match self {
            Self::Compare { .. } => (tr!("Comparing…"), tr!("compare the project with the controller")),
            Self::Change { .. } => (tr!("Changing online…"), tr!("complete the online change")),
            Self::GoBack => (tr!("Going back…"), tr!("go back")),
            Self::SaveRetained(_) => (tr!("Saving values…"), tr!("save the retained values")),
            Self::RestoreRetained => (tr!("Restoring values…"), tr!("restore the retained values")),
        }
    }
}

impl Workbench {
    /// Does what a build was made for, while the link stands.
    pub(super) fn load(&mut self, built: Arc<Built>, goal: Goal) {
        let Some(link) = self.link.as_ref().filter(|link| link.state().is_some()) else { return };
        let Some(application) = &built.application else { return };
        let loaded = link.status.application.as_ref();
        let differs = loaded.is_some_and(|loaded| loaded.fingerprint != application.fingerprint);
        match goal {
            Goal::Simulate if !differs => self.download(built, true),
            Goal::Download if link.simulator.is_some() => self.download(built, false),
            Goal::Compare if !differs && loaded.is_some() => {}
            _ => {
                self.run_errand(Request::Compare { image: application.image.clone() }, Errand::Compare { built, goal })
            }
        }
    }

    pub(super) fn download(&mut self, built: Arc<Built>, then_start: bool) {
        if let (Some(link), Some(application)) = (&mut self.link, &built.application) {
            let request = Request::Download { image: application.image.clone(), online_change: false };
            link.send(request, Purpose::Download { built, then_start });
        }
    }

    pub(super) fn change_online(&mut self, built: Arc<Built>, updates_boot: bool, then_start: bool) {
        let Some(image) = built.application.as_ref().map(|application| application.image.clone()) else { return };
        let request = if updates_boot {
            Request::Download { image, online_change: true }
        } else {
            Request::ChangeWithoutBoot { image }
        };
        self.run_errand(request, Errand::Change { built, then_start });
    }

    pub(super) fn run_errand(&mut self, request: Request, errand: Errand) {
        if let Some(link) = &mut self.link {
            link.send(request, Purpose::Errand(errand));
        }
    }

    pub(super) fn end_errand(&mut self, errand: Errand, reply: Result<Reply, LinkError>, shell: &mut Shell) {
        let verb = errand.words().1;
        match (errand, reply) {
            (Errand::Compare { built, goal }, Ok(Reply::Comparison { comparison })) => {
                self.decide(built, goal, *comparison, shell)
            }
            // An older controller cannot compare, but still takes a download.
            (Errand::Compare { built, goal }, Err(LinkError::Refused(cause))) => {
                let unknown = Comparison {
                    differences: Vec::new(),
                    online_change: Err(cause),
                    lost_by_download: Paths::default(),
                };
                self.decide(built, goal, unknown, shell)
            }
            (Errand::Change { built, then_start }, Ok(Reply::Loaded { notes })) => {
                self.remember_loaded(built);
                self.conclude(&notes, tr!("Changed the code online. Go back, in the status bar, undoes it."), shell);
                if then_start && self.state() == Some(State::Stop) {
                    self.send_breakpoints();
                    self.command(Request::Start, tr!("start"));
                }
            }
            (Errand::GoBack, Ok(Reply::Loaded { notes })) => self.conclude(
                &notes,
                tr!("The controller has the previous code again. The project was not changed."),
                shell,
            ),
            (Errand::RestoreRetained, Ok(Reply::Loaded { notes })) => {
                self.conclude(&notes, tr!("Restored the retained values. Press F5 to start."), shell);
                self.layout.show_panel(Tab::Messages);
            }
            (Errand::SaveRetained(file), Ok(Reply::Retained { values })) => {
                match retained_file::write(&file, &values) {
                    Ok(()) => self.conclude(&[], &tr!("Saved the retained values in {}.", file.display()), shell),
                    Err(error) => self.fail(&tr!("cannot {verb}: {error:#}"), shell),
                }
            }
            (_, Err(error)) => self.fail(&tr!("cannot {verb}: {error}"), shell),
            (_, Ok(_)) => self.fail(&tr!("cannot {verb}: the controller's reply does not fit"), shell),
        }
    }

    /// A simulation asks only if the change does something to the variables.
    fn decide(&mut self, built: Arc<Built>, goal: Goal, comparison: Comparison, shell: &mut Shell) {
        match &comparison.online_change {
            Ok(preview) if goal == Goal::Simulate && preview.lists().next().is_none() => {
                self.change_online(built, true, true)
            }
            Err(cause) if goal == Goal::Simulate => {
                let cause = received(cause);
                let text = tr!("The simulation starts anew: an online change is not possible, because {cause}.");
                self.conclude(&[], &text, shell);
                self.download(built, true);
            }
            _ => choice::ask(self, built, comparison, goal == Goal::Simulate, shell),
        }
    }

    fn conclude(&mut self, notes: &[String], outcome: &str, shell: &mut Shell) {
        self.log.extend(notes.iter().map(|note| Message::new(Level::Note, sentence(&received(note)))));
        self.log.push(Message::new(Level::Note, outcome));
        // What the change has cost, such as prepared values, has been told just before.
        let earlier = shell.notice.take().map(|notice| format!(" {}", notice.text)).unwrap_or_default();
        shell.tell(Level::Note, &format!("{outcome}{earlier}"));
    }
}
