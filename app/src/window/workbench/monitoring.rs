//! Watch lists, prepared values, and a link that comes back.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use ferrule_editors::live::{Notation, Prepared, Probe};
use ferrule_editors::messages::{Level, Message};
use ferrule_editors::watch::WatchLists;
use ferrule_project_format::{ObjectId, Project};
use ferrule_runtime_link::{Assignment, LinkError, Request, Status};
use ferrule_translation::{counted, received, tr};
use serde::{Deserialize, Serialize};

use super::layout::Tab;
use super::{Workbench, login};
use crate::window::link::Purpose;
use crate::window::shell::Shell;

/// The name of its section in the project's store.
pub const SECTION: &str = "watch";

/// What the user has set up for looking at values.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Monitoring {
    pub notation: Notation,
    /// By the name of the controller, since the same paths mean other variables in each.
    controllers: BTreeMap<String, WatchLists>,
    /// The controller whose lists were last asked for, and the name that it had.
    #[serde(skip)]
    last: Option<(ObjectId, String)>,
}

impl Monitoring {
    /// Those of the active controller, which keeps them when it is renamed.
    pub fn lists(&mut self, project: &Project) -> &mut WatchLists {
        let (id, name) = (project.active_controller(), &project[project.active_controller()].name);
        if let Some((_, old)) = self.last.replace((id, name.clone())).filter(|(last, old)| *last == id && old != name)
            && let Some(lists) = self.controllers.remove(&old)
        {
            self.controllers.insert(name.clone(), lists);
        }
        self.controllers.entry(name.clone()).or_default()
    }

    /// The paths in all lists of the controller with this name.
    pub fn paths_of(&mut self, controller: &str) -> impl Iterator<Item = &mut String> {
        self.controllers.get_mut(controller).into_iter().flat_map(WatchLists::paths_mut)
    }
}

impl Workbench {
    /// Gives the views the user's choices, and saves them. Call it after the commands of a frame.
    pub(super) fn follow_monitoring(&mut self) {
        self.monitoring.lists(self.document.project());
        if let Some(link) = self.link.as_mut().filter(|link| link.live.notation != self.monitoring.notation) {
            link.live.notation = self.monitoring.notation.clone();
        }
        self.recorder.replay.iter_mut().for_each(|replay| replay.follow(&self.monitoring.notation));
        self.store.save(SECTION, &self.monitoring);
    }

    /// Tells the views which names the controller's values go by. Call it when the matching build may have changed.
    pub(super) fn follow_variables(&mut self) {
        let Some(link) = &mut self.link else { return };
        let built = self.running.as_ref().and_then(|built| Some(built.application.as_ref()?.fingerprint));
        let is_exact = built.is_some() && built == fingerprint(&link.status);
        link.live.set_variables(self.running.as_ref().and_then(|built| built.variables.clone()), is_exact);
    }

    /// Clears the prepared values whose variables may have gone, now that the status is no longer `before`.
    pub(super) fn review_prepared(&mut self, before: &Status, shell: &mut Shell) {
        let Some(link) = &mut self.link else { return };
        let is_another = fingerprint(before) != fingerprint(&link.status);
        let has_moved = (&before.halt, &before.exception) != (&link.status.halt, &link.status.exception);
        link.live.era += u64::from(is_another || has_moved);
        let count = link.live.clear_prepared(|it| is_another || (has_moved && it.variable.probe.call.is_some()));
        if count > 0 {
            let values = counted(count, "prepared value", "prepared values");
            let text = match is_another {
                true => tr!("The application has changed, which has cleared {values}."),
                false => tr!("The halted call has moved on, which has cleared {values}."),
            };
            shell.tell(Level::Note, &text);
        }
    }

    pub(super) fn watch(&mut self, paths: Vec<String>) {
        self.layout.show_panel(Tab::Watch);
        self.monitoring.lists(self.document.project()).add(paths);
    }

    pub(super) fn show_prepared(&mut self) {
        self.layout.show_panel(Tab::Watch);
        self.monitoring.lists(self.document.project()).shows_prepared = true;
    }

    /// Writes or forces the prepared values of these variables, or else all, in one scan.
    pub(super) fn assign(&mut self, only: Option<&[Probe]>, is_force: bool, shell: &mut Shell) -> Result<()> {
        let link = self.link.as_mut().context(tr!("simulate or log in first"))?;
        let values: Vec<Prepared> = match only {
            Some(probes) => probes.iter().filter_map(|probe| link.live.prepared_for(probe)).cloned().collect(),
            None => link.live.prepared().cloned().collect(),
        };
        ensure!(
            !values.is_empty(),
            tr!(
                "there is nothing to write or force: click a value in the code, or type one under Prepared value, first"
            )
        );
        // It would arrive when the link recovers, at a moment that nobody has chosen.
        ensure!(!link.live.is_stale, tr!("nothing was sent, because the controller does not answer"));
        if let Some((path, fault)) = values.iter().find_map(|it| Some((&it.variable.probe.path, it.fault.as_ref()?))) {
            if only.is_none() {
                self.show_prepared();
            }
            bail!(tr!("cannot set the value of {path}, so nothing was changed: {fault}"));
        }
        let assignments: Vec<Assignment> = values.iter().map(Prepared::assignment).collect();
        let request = if is_force { Request::Force { assignments } } else { Request::Write { assignments } };
        shell.notice = None;
        link.send(request, Purpose::Assign(values));
        Ok(())
    }

    pub(super) fn reconnect(&mut self, shell: &mut Shell) {
        match &mut self.link {
            Some(link) if link.is_reconnecting() => link.hurry(),
            _ => login::ask(shell, None),
        }
    }

    /// Says what has become of the controller while its link was lost.
    pub(super) fn tell_reconnected(&mut self, before: &Status, shell: &mut Shell) {
        let Some(link) = &self.link else { return };
        let now: std::collections::HashSet<_> = link.status.forces.iter().map(|force| &force.path).collect();
        let ended = before.forces.iter().filter(|force| !now.contains(&force.path)).count();
        let news = [
            (fingerprint(before) != fingerprint(&link.status))
                .then(|| format!(" {}", tr!("Its application is not the one that it had."))),
            (ended > 0).then(|| format!(" {}", tr!("{} ended meanwhile.", counted(ended, "force", "forces")))),
            shell.notice.take().map(|notice| format!(" {}", notice.text)),
        ];
        let news: String = news.into_iter().flatten().collect();
        let level = if news.is_empty() { Level::Note } else { Level::Warning };
        let text = tr!("The link to the controller at {} is back.{news}", link.login.address);
        shell.tell(level, &text);
        self.log.push(Message::new(level, text));
    }
}

/// What to tell of a request that has failed. One whose link was lost may have arrived, and is never sent again.
pub fn failure(verb: &str, error: &LinkError) -> String {
    match error {
        LinkError::Lost { .. } => {
            tr!("there was no answer to the request to {verb}, and it is not sent again: {error}")
        }
        _ => tr!("cannot {verb}: {}", received(&error.to_string())),
    }
}

fn fingerprint(status: &Status) -> Option<u64> {
    status.application.as_ref().map(|application| application.fingerprint)
}
