//! The thread that writes and reads a project's store, so that no key press waits for the disk.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::{Context, Result};
use ferrule_project_format::{Snapshot, Survey};
use ferrule_translation::{Language, tr};

use super::claim::{self, Claim};
use super::entry::{Entry, Kept, Occasion};
use super::store::Store;

/// The longest that an edit waits for its recovery copy, once typing has paused, and while it goes on.
pub const INTERVAL: Duration = Duration::from_secs(1);

pub enum Task {
    /// Looks for what other windows have left.
    Start,
    List,
    Keep(Occasion, Snapshot),
    /// Writes the recovery copy. One that is not due waits for a pause, so that the window needs no timer.
    Copy {
        survey: Box<Survey>,
        is_due: bool,
    },
    /// Nothing is unsaved any more.
    Forget,
    /// Makes the copy of another window a state like any other.
    Retire(String, Occasion),
    Read(i64, Purpose),
}

#[derive(Clone, Copy)]
pub enum Purpose {
    Compare,
    Restore,
}

pub enum News {
    /// But for the copies of windows that still run.
    Entries(Vec<Entry>),
    Read(Box<Kept>, Purpose),
    Trouble(String),
}

/// Each task comes with the language for what is said about it.
type Orders = Sender<(Language, Task)>;

/// Dropping it waits for the tasks that were given.
pub struct Keeper {
    running: Option<(Orders, JoinHandle<()>)>,
    pub news: Receiver<News>,
}

struct Clerk {
    folder: PathBuf,
    project: PathBuf,
    store: Store,
    claim: Option<Claim>,
    /// The newest state, while it is unsaved.
    unsaved: Option<Box<Survey>>,
    /// Whether that has no copy yet.
    is_waiting: bool,
    /// Why the last copy failed. The user is not told of that every second.
    failure: Option<String>,
    news: Sender<News>,
    context: egui::Context,
}

impl Keeper {
    /// `folder` is that of the store.
    pub fn start(folder: PathBuf, project: PathBuf, context: &egui::Context) -> Self {
        let ((tasks, given), (news, told)) = (channel(), channel());
        let (store, context) = (Store::new(&folder), context.clone());
        let clerk = Clerk {
            folder,
            project,
            store,
            claim: None,
            unsaved: None,
            is_waiting: false,
            failure: None,
            news,
            context,
        };
        Self { running: Some((tasks, thread::spawn(move || clerk.run(&given)))), news: told }
    }

    pub fn give(&self, task: Task) {
        self.running.as_ref().map(|(tasks, _)| tasks.send((Language::current(), task)));
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        if let Some((tasks, thread)) = self.running.take() {
            drop(tasks);
            thread.join().ok();
        }
    }
}

impl Clerk {
    fn run(mut self, tasks: &Receiver<(Language, Task)>) {
        loop {
            let first = if self.is_waiting {
                tasks.recv_timeout(INTERVAL)
            } else {
                tasks.recv().map_err(RecvTimeoutError::from)
            };
            if matches!(first, Err(RecvTimeoutError::Disconnected)) {
                return;
            }
            // Of the copies that have piled up behind a slow disk, only the last is written.
            let mut is_due = first.is_err();
            for (language, task) in first.into_iter().chain(tasks.try_iter()) {
                language.select();
                is_due |= matches!(task, Task::Copy { is_due: true, .. });
                if let Err(cause) = self.perform(task) {
                    self.tell(News::Trouble(format!("{cause:#}")));
                }
            }
            if is_due && self.is_waiting {
                let failure = self.copy().context(tr!("no recovery copy was made, so save often")).err();
                let failure = failure.map(|cause| format!("{cause:#}"));
                if std::mem::replace(&mut self.failure, failure) != self.failure {
                    self.failure.clone().into_iter().for_each(|failure| self.tell(News::Trouble(failure)));
                }
            }
            if let Some(damage) = self.store.damage.take() {
                // The window's own copy went with the damaged file.
                self.is_waiting = self.unsaved.is_some();
                let entries = self.entries().unwrap_or_default();
                self.tell(News::Entries(entries));
                self.tell(News::Trouble(damage));
            }
        }
    }

    fn perform(&mut self, task: Task) -> Result<()> {
        match task {
            Task::Start => {
                let (left, entries) = (claim::left_in(&self.folder), self.entries()?);
                let is_empty = |window: &&String| entries.iter().all(|entry| entry.window.as_ref() != Some(window));
                left.iter().filter(is_empty).for_each(|window| claim::remove(&self.folder, window));
                // The latest is offered last, and so on top.
                let mut copies = entries.iter().rev().filter(|entry| entry.window.is_some());
                return copies.try_for_each(|entry| self.perform(Task::Read(entry.id, Purpose::Restore)));
            }
            Task::List => {}
            Task::Keep(occasion, files) => self.store.keep(occasion, &files)?,
            Task::Copy { survey, .. } => {
                (self.unsaved, self.is_waiting) = (Some(survey), true);
                return Ok(());
            }
            Task::Forget => {
                (self.unsaved, self.is_waiting) = (None, false);
                let Some(window) = self.claim.as_ref().map(|claim| claim.window.clone()) else { return Ok(()) };
                let forgotten = self.store.forget(&window);
                self.claim = None;
                claim::remove(&self.folder, &window);
                return forgotten;
            }
            Task::Retire(window, occasion) => {
                // Restored work is offered again after a second crash, until this window has its own copy of it.
                self.copy()?;
                self.store.retire(&window, occasion)?;
                claim::remove(&self.folder, &window);
            }
            Task::Read(id, purpose) => {
                let kept = self.store.read(id)?;
                self.tell(News::Read(Box::new(kept), purpose));
                return Ok(());
            }
        }
        let entries = self.entries()?;
        self.tell(News::Entries(entries));
        Ok(())
    }

    fn copy(&mut self) -> Result<()> {
        self.is_waiting = false;
        let Some(survey) = &self.unsaved else { return Ok(()) };
        let claim = self.claim.take().map_or_else(|| Claim::new(&self.folder, &self.project), Ok)?;
        self.store.copy(&self.claim.insert(claim).window, &survey.project().snapshot(), &survey.saved())
    }

    fn entries(&mut self) -> Result<Vec<Entry>> {
        let own = self.claim.as_ref().map(|claim| &claim.window);
        let is_live = |window: &String| own == Some(window) || claim::is_held(&self.folder, window);
        let mut entries = self.store.entries()?;
        entries.retain(|entry| !entry.window.as_ref().is_some_and(is_live));
        Ok(entries)
    }

    fn tell(&self, news: News) {
        // Nobody listens once the project is closed.
        self.news.send(news).ok();
        self.context.request_repaint();
    }
}
