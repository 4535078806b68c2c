//! Notices when a project's folder may have changed, and has it read off the UI thread. It costs nothing while idle.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::Result;
use ferrule_project_format::{Document, MANIFEST, Outside, has_extension};
use notify::event::{Event, EventKind, ModifyKind};
use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use crate::window::job::Job;

/// The seconds for which a folder must be still, so that another program can finish its writing.
const QUIET: f64 = 0.3;
/// One that is never still is read after this many.
const LONGEST_WAIT: f64 = 3.0;

pub struct Watch {
    root: PathBuf,
    watcher: Option<RecommendedWatcher>,
    /// A folder that has been replaced needs a new watcher.
    needs_watcher: Arc<AtomicBool>,
    is_stirred: Arc<AtomicBool>,
    /// The window's times of the first and the last change that has not been looked into.
    stirred: Option<(f64, f64)>,
    had_focus: bool,
    survey: Option<Job<(Outside, Option<notify::Result<RecommendedWatcher>>)>>,
    /// Why the system gives no watcher, for the user to be told.
    pub failure: Option<notify::Error>,
}

impl Watch {
    pub fn new(root: PathBuf) -> Self {
        let [needs_watcher, is_stirred] = [true; 2].map(|flag| Arc::new(flag.into()));
        Self {
            root,
            watcher: None,
            needs_watcher,
            is_stirred,
            stirred: None,
            had_focus: true,
            survey: None,
            failure: None,
        }
    }

    /// Has the folder read soon.
    pub fn stir(&self) {
        self.is_stirred.store(true, Ordering::Relaxed);
    }

    /// Gives what was found, each time the folder has been read. Call it in every frame.
    pub fn poll(&mut self, document: &Document, context: &egui::Context) -> Option<Result<Outside>> {
        let (now, has_focus) = context.input(|input| (input.time, input.focused));
        // A network drive tells nothing of other computers' changes.
        let is_back = !std::mem::replace(&mut self.had_focus, has_focus) && has_focus;
        if self.is_stirred.swap(false, Ordering::Relaxed) || is_back {
            self.stirred = Some((self.stirred.map_or(now, |(first, _)| first), now));
        }
        if let Some(job) = &self.survey {
            let found = job.poll()?;
            self.survey = None;
            context.request_repaint();
            return Some(found.map(|(outside, watcher)| {
                match watcher {
                    Some(Ok(watcher)) => self.watcher = Some(watcher),
                    Some(Err(cause)) if !outside.is_gone => self.failure = Some(cause),
                    _ => {}
                }
                outside
            }));
        }
        let (first, last) = self.stirred?;
        let wait = (last + QUIET).min(first + LONGEST_WAIT) - now;
        if wait > 0.0 {
            context.request_repaint_after_secs(wait as f32);
            return None;
        }
        self.stirred = None;
        let (survey, root) = (document.survey(), self.root.clone());
        let listener = self.needs_watcher.swap(false, Ordering::Relaxed).then(|| self.listener(context));
        self.survey = Some(Job::start(context, move || {
            // First, so that no change falls between the two.
            let watcher = listener.map(|listener| watcher(&root, listener));
            (survey.run(), watcher)
        }));
        None
    }

    fn listener(&self, context: &egui::Context) -> impl Fn(notify::Result<Event>) + Send + use<> {
        let (root, context) = (self.root.clone(), context.clone());
        let (is_stirred, needs_watcher) = (self.is_stirred.clone(), self.needs_watcher.clone());
        move |event| {
            if event.as_ref().is_ok_and(|event| !matters(event, &root)) {
                return;
            }
            if event.is_ok_and(|event| event.paths.contains(&root)) {
                needs_watcher.store(true, Ordering::Relaxed);
            }
            is_stirred.store(true, Ordering::Relaxed);
            context.request_repaint_after(Duration::from_millis(100));
        }
    }
}

fn watcher(
    root: &Path,
    listener: impl Fn(notify::Result<Event>) + Send + 'static,
) -> notify::Result<RecommendedWatcher> {
    let mut watcher = notify::recommended_watcher(listener)?;
    // Only the folder above can tell that a project has come back. It may not be ours to read.
    root.parent().map(|parent| watcher.watch(parent, RecursiveMode::NonRecursive));
    if root.exists() {
        watcher.watch(root, RecursiveMode::Recursive)?;
    }
    Ok(watcher)
}

/// Reading is no change, or each look at the folder would cause the next.
fn matters(event: &Event, root: &Path) -> bool {
    let is_ours = |path: &PathBuf| {
        let Ok(inside) = path.strip_prefix(root) else { return false };
        let is_hidden = inside.iter().any(|part| part.as_encoded_bytes().starts_with(b"."));
        // Any name that comes or goes may be a folder's.
        let is_content = matches!(event.kind, EventKind::Modify(ModifyKind::Data(_) | ModifyKind::Any));
        !is_hidden && (!is_content || inside.ends_with(MANIFEST) || has_extension(inside, &["st", "toml"]))
    };
    event.need_rescan() || !event.kind.is_access() && event.paths.iter().any(is_ours)
}

#[cfg(test)]
mod tests {
    use notify::event::{AccessKind, DataChange, RemoveKind};

    use super::*;

    #[test]
    fn reading_and_other_programs_own_files_wake_nobody() {
        let matters = |kind, path: &str| matters(&Event::new(kind).add_path(path.into()), Path::new("/.work/plant"));
        let written = EventKind::Modify(ModifyKind::Data(DataChange::Any));
        assert!(matters(written, "/.work/plant/src/a.ST") && matters(written, "/.work/plant/ferrule.json"));
        assert!(matters(EventKind::Remove(RemoveKind::Any), "/.work/plant"));
        assert!(!matters(EventKind::Access(AccessKind::Any), "/.work/plant/src/a.st"));
        for path in ["/.work/plant/.git/a.st", "/.work/plant/run.log", "/.work/other/a.st"] {
            assert!(!matters(written, path), "{path}");
        }
    }
}
