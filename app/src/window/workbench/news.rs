//! What the window does with news from the link.

use std::sync::Arc;

use ferrule_editors::Target;
use ferrule_editors::messages::{Level, Message};
use ferrule_runtime_link::{LinkError, Reply, Request, Status};
use ferrule_translation::{received, tr};

use super::building::{Built, Goal};
use super::layout::Tab;
use super::{Workbench, login, monitoring};
use crate::window::link::{Event, Link, Purpose};
use crate::window::shell::{Shell, sentence};

impl Workbench {
    pub(super) fn receive_news(&mut self, shell: &mut Shell) {
        for event in self.link.as_mut().map(Link::receive).unwrap_or_default() {
            let is_simulator = self.link.as_ref().is_some_and(|link| link.simulator.is_some());
            match event {
                Event::Online if is_simulator => {
                    self.begin_debugging(shell);
                    self.build(Goal::Simulate, shell);
                }
                Event::Online => {
                    self.arrive(shell);
                    self.build(Goal::Compare, shell);
                }
                Event::Reconnected(before) => {
                    self.arrive(shell);
                    self.tell_reconnected(&before, shell);
                }
                Event::GaveUp(error) => self.fail(&tr!("the link stays lost until you log in again: {error}"), shell),
                Event::Failed(error) => match self.link.take() {
                    Some(link) if !is_simulator => login::failed(link.login, error, shell),
                    _ => self.fail(&tr!("cannot log in to the simulator: {error}"), shell),
                },
                Event::Lost(error) if is_simulator => self.fail(&tr!("the simulator has ended: {error}"), shell),
                Event::Lost(error) => self.fail(&error.to_string(), shell),
                Event::Replied(purpose, reply) => self.take_reply(purpose, reply, shell),
                Event::Changed(before) => self.take_status(&before, shell),
            }
        }
    }

    /// Sees to it that a link that has come about halts nothing.
    fn arrive(&mut self, shell: &mut Shell) {
        shell.notice = None;
        self.begin_debugging(shell);
    }

    /// Finds the build that tells which variable each name in the controller's code means.
    pub(super) fn match_running(&mut self) {
        let loaded = self.link.as_ref().and_then(|link| link.status.application.as_ref());
        let candidates: Vec<_> =
            self.builds.latest.iter().chain(&self.running).chain(&self.previous).cloned().collect();
        let previous = self.link.as_ref().and_then(|link| link.status.previous);
        let is_previous =
            |built: &&Arc<Built>| built.application.as_ref().is_some_and(|it| Some(it.fingerprint) == previous);
        self.previous = candidates.iter().find(is_previous).cloned();
        let ranked = candidates.iter().filter_map(|built| {
            let (application, loaded) = built.application.as_ref().zip(loaded)?;
            let own = application.source_map.files.iter().map(|file| (&file.path, file.fingerprint));
            let has_same_sources = own.eq(loaded.sources.iter().map(|source| (&source.path, source.fingerprint)));
            has_same_sources.then_some((application.fingerprint != loaded.fingerprint, built))
        });
        self.running = ranked.min_by_key(|(differs, _)| *differs).map(|(_, built)| built.clone());
        self.follow_tuning();
        self.follow_variables();
    }

    /// Takes a build that the controller has just loaded, which need no longer be the latest.
    pub(super) fn remember_loaded(&mut self, built: Arc<Built>) {
        self.match_running();
        self.running = Some(built);
        self.match_running();
    }

    fn take_reply(&mut self, purpose: Purpose, reply: Result<Reply, LinkError>, shell: &mut Shell) {
        match (purpose, reply) {
            (Purpose::Download { built, then_start }, Ok(Reply::Loaded { notes })) => {
                let name = &self.name;
                let outcome = match then_start {
                    true => tr!("Downloaded the application “{name}”."),
                    false => tr!("Downloaded the application “{name}”. Press F5 to start it."),
                };
                self.log.extend(notes.iter().map(|note| Message::new(Level::Note, sentence(&received(note)))));
                self.log.push(Message::new(Level::Note, outcome));
                self.remember_loaded(built);
                if then_start {
                    self.send_breakpoints();
                    self.command(Request::Start, tr!("start"));
                    self.layout.show_panel(Tab::Watch);
                    self.layout.show_panel(Tab::Field);
                } else {
                    self.layout.show_panel(Tab::Messages);
                }
            }
            (Purpose::Assign(values), Ok(_)) => self.link.iter_mut().for_each(|link| link.live.clear_taken(&values)),
            (Purpose::Errand(errand), reply) => self.end_errand(errand, reply, shell),
            (Purpose::Tasks, reply) => self.take_tasks(reply),
            (_, Ok(_)) => {}
            (purpose, Err(error)) => {
                let verb = match purpose {
                    Purpose::Command(verb) => verb,
                    Purpose::Download { .. } => tr!("download"),
                    Purpose::Errand(errand) => errand.words().1,
                    Purpose::Assign(_) | Purpose::Signal => tr!("set the value"),

                    Purpose::Tasks => tr!("ask about the tasks"),
                };
                self.fail(&monitoring::failure(verb, &error), shell);
            }
        }
    }

    fn take_status(&mut self, before: &Status, shell: &mut Shell) {
        self.review_prepared(before, shell);
        self.match_running();
        let Some(status) = self.link.as_ref().map(|link| link.status.clone()) else { return };
        for notice in status.notices.iter().filter(|notice| !before.notices.contains(notice)) {
            let notice = &received(notice);
            self.log.push(Message::new(Level::Warning, sentence(notice)));
            shell.tell(Level::Warning, notice);
        }

        if let Some(exception) = status.exception.as_ref().filter(|_| status.exception != before.exception) {
            let target: Option<Target> =
                exception.place.iter().chain(&exception.callers).find_map(|place| self.target_of(place));
            let callers: String = exception.callers.iter().map(|place| tr!("Called from {place}. ")).collect();
            let cause = received(&exception.message);
            let text = match &exception.task {
                Some(task) => tr!("Exception in {task}: {cause}"),
                None => tr!("Exception: {cause}"),
            };
            self.log.push(Message {
                help: tr!("{callers}Mend the cause and download again, or use Online > Reset warm and start."),
                place: exception.place.as_ref().map(ToString::to_string).unwrap_or_default(),
                target: target.clone(),
                ..Message::new(Level::Error, text)
            });
            self.layout.show_panel(Tab::Messages);
            target.into_iter().for_each(|target| self.open(target, shell));
        }
        self.show_stop(&status, before, shell);
    }

    pub(super) fn fail(&mut self, cause: &str, shell: &mut Shell) {
        self.log.push(Message::new(Level::Error, sentence(cause)));
        shell.tell(Level::Error, cause);
    }
}
