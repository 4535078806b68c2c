//! Fetches the tasks' statistics while a view shows them.

use ferrule_builder::Build;
use ferrule_editors::tasks::Shared;
use ferrule_runtime_link::{LinkError, Reply, Request};

use super::Workbench;
use crate::window::link::Purpose;

/// Seconds from one request to the next.
const PERIOD: f64 = 0.25;

#[derive(Default)]
pub struct Polling {
    /// When the last request was sent.
    sent: Option<f64>,
    is_waiting: bool,
}

impl Workbench {
    /// Call it after drawing.
    pub(super) fn poll_tasks(&mut self, context: &egui::Context) {
        let Some(link) = self.link.as_mut().filter(|link| link.state().is_some()) else {
            return self.polling = Polling::default();
        };
        if !link.live.tasks.take_asked() {
            // They would be out of date when they are next shown.
            return link.live.tasks.latest = None;
        }
        let now = context.input(|input| input.time);
        if !self.polling.is_waiting && self.polling.sent.is_none_or(|sent| now >= sent + PERIOD) {
            self.polling = Polling { sent: Some(now), is_waiting: true };
            link.send(Request::Tasks, Purpose::Tasks);
        }
        context.request_repaint_after_secs(PERIOD as f32);
    }

    pub(super) fn take_tasks(&mut self, reply: Result<Reply, LinkError>) {
        self.polling.is_waiting = false;
        let Some(link) = &mut self.link else { return };
        match reply {
            Ok(Reply::Tasks { tasks }) => link.live.tasks.latest = Some(tasks),
            // An empty controller has no tasks to tell of.
            Err(LinkError::Refused(_)) => link.live.tasks.latest = Some(Vec::new()),
            // The loss of the link is reported by itself.
            _ => {}
        }
    }
}

/// The variables that a build's tasks share, unless it has errors.
pub fn shared_variables(build: &Build) -> Option<Vec<Shared>> {
    let tasks = &build.image.as_ref()?.tasks;
    let names = |indices: &[u32]| indices.iter().map(|task| tasks[*task as usize].name.clone()).collect();
    let shared = build.shared.iter();
    Some(
        shared
            .map(|it| Shared { path: it.path.clone(), writers: names(&it.writers), readers: names(&it.readers) })
            .collect(),
    )
}
