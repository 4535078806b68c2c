//! Changing the parameters of modules online.

use anyhow::{Context, Result, anyhow, ensure};
use ferrule_builder::Tuning;
use ferrule_editors::TuningCommand;
use ferrule_editors::messages::Level;
use ferrule_project_format::{Edit, Object, ObjectId, Setting};
use ferrule_runtime_link::Request;
use ferrule_translation::{counted, tr};

use super::Workbench;
use super::building::Built;
use crate::window::action::Action;
use crate::window::dialog::Dialog;
use crate::window::shell::Shell;

impl Workbench {
    pub(super) fn obey_tuning(&mut self, command: TuningCommand, shell: &mut Shell) -> Result<()> {
        match command {
            TuningCommand::Switch(is_on) => self.link.iter_mut().for_each(|link| link.live.is_tuning = is_on),
            TuningCommand::Set(values) => {
                let request = self.tune(&values).context(tr!("nothing was changed in the controller"))?;
                (shell.notice, self.tuned_at) = (None, Some(self.document.revision()));
                self.command(request, tr!("change the parameter"));
            }
            TuningCommand::Keep => return self.keep_tuned(shell),
            TuningCommand::Discard => self.command(Request::Untune, tr!("bring back the parameters")),
        }
        Ok(())
    }

    /// Tells the views which parameters the controller has. Call it when its status or the matching build changes.
    pub(super) fn follow_tuning(&mut self) {
        let loaded = self.tuning().ok().map(|(_, tuning)| tuning.project().clone());
        if let Some(link) = &mut self.link {
            link.live.is_tuning &= loaded.is_some();
            (link.live.loaded, link.live.tuned) = (loaded, link.status.tuned.len());
        }
    }

    /// Refuses an undo that is meant for a change in the controller, and would take back something else.
    pub(super) fn check_undo(&self) -> Result<()> {
        let is_tuning = self.link.as_ref().is_some_and(|link| link.live.is_tuning && link.live.tuned > 0);
        ensure!(
            !is_tuning || self.tuned_at != Some(self.document.revision()),
            tr!("Undo does not reach the controller. Press Discard, or choose \"the project\" to undo there.")
        );
        Ok(())
    }

    /// A question, if the action would end changes that were made online and that the project does not have.
    pub fn question_about_tuned(&self, action: Action) -> Option<Dialog> {
        let link = self.link.as_ref().filter(|link| link.state().is_some())?;
        let ends_them = match action {
            Action::Simulate | Action::Download | Action::ResetWarm | Action::ResetCold => true,
            Action::OnlineChange | Action::GoBack | Action::ResetOrigin => true,
            Action::LogOut | Action::NewProject | Action::OpenProject | Action::CloseProject | Action::Quit => {
                link.simulator.is_some()
            }
            _ => false,
        };
        let (_, tuning) = ends_them.then(|| self.tuning().ok())??;
        let (loaded, project) = (tuning.project(), self.document.project());
        let mut unkept = tuning.changes().into_iter().filter(|(object, setting)| {
            self.has_still(&loaded[*object]) && project.value(*object, *setting) != loaded.value(*object, *setting)
        });
        let (object, setting) = unkept.next()?;
        let text = tr!(
            "The project lacks {} changed online, such as {} = {} of {}.",
            counted(1 + unkept.count(), "parameter", "parameters"),
            setting.key(&loaded[object].device),
            loaded.value(object, setting),
            loaded[object].name
        );
        let dialog =
            Dialog::new(tr!("Keep what was changed online?"), text).grave().button(tr!("Keep them"), move |ide, _| {
                ide.bench.as_mut().context(tr!("no project is open"))?.keep_tuned(&mut ide.shell)?;
                ide.perform(action)
            });
        Some(dialog.button(tr!("Lose them"), move |ide, _| ide.perform(action)))
    }

    /// The object may have become another model since the download, in which a setting means something else.
    fn has_still(&self, loaded: &Object) -> bool {
        self.document.project().object(loaded.id).is_some_and(|own| own.device.model == loaded.device.model)
    }

    /// The very build that the controller has, and what was changed in it since.
    fn tuning(&self) -> Result<(&Built, Tuning<'_>)> {
        let status = &self.link.as_ref().context(tr!("simulate or log in first"))?.status;
        let loaded = status.application.as_ref().map(|application| application.fingerprint);
        let built =
            self.running.as_deref().filter(|built| built.application.as_ref().map(|it| it.fingerprint) == loaded);
        let built = built.context(tr!("the controller has another project; download this one first"))?;
        let tuning = Tuning::new(&built.project, built.project.active_controller(), &status.tuned);
        Ok((built, tuning.map_err(|cause| anyhow!(cause))?))
    }

    fn tune(&self, values: &[(ObjectId, Setting, String)]) -> Result<Request> {
        let (built, mut tuning) = self.tuning()?;
        let (application, variables) =
            built.application.as_ref().zip(built.variables.as_ref()).context(tr!("the project does not build"))?;
        let set = values.iter().try_for_each(|(object, setting, text)| tuning.set(*object, *setting, text));
        let (after, io) = set.and_then(|()| tuning.settings(variables.symbols())).map_err(|cause| anyhow!(cause))?;
        let before = self.link.iter().flat_map(|link| link.status.tuned.iter().cloned()).collect();
        Ok(Request::Tune { application: application.fingerprint, before, after, settings: io.to_bytes() })
    }

    fn keep_tuned(&mut self, shell: &mut Shell) -> Result<()> {
        let (_, tuning) = self.tuning()?;
        let loaded = tuning.project();
        let keep = |(object, setting): (ObjectId, Setting)| {
            let is_same = self.has_still(&loaded[object]);
            let edit = Edit::Set { object, setting, text: loaded.value(object, setting).to_string() };
            is_same.then_some(edit).with_context(|| tr!("the project no longer has this {}", loaded[object].name))
        };
        let edits = tuning.changes().into_iter().map(keep).collect::<Result<Vec<_>>>()?;
        let count = counted(edits.len(), "parameter", "parameters");
        self.edit(&Edit::Batch { label: tr!("Keep the controller's parameters").into(), edits }, shell)?;
        shell
            .tell(Level::Note, &tr!("The project now has the {count}. Download it, so that a restart keeps them too."));
        Ok(())
    }
}
