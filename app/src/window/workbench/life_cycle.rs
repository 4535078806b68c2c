//! Resets, the switch, modes and retained values, and why a controller would refuse a command.

use anyhow::{Result, ensure};
use ferrule_runtime_link::{Effect, Mode, Request, Reset, State, Switch};
use ferrule_translation::tr;

use super::Workbench;
use super::building::Goal;
use super::loading::Errand;
use crate::retained_file;
use crate::window::action::Action;
use crate::window::dialog::{Dialog, Input};
use crate::window::paths;
use crate::window::shell::Shell;

const RETAINED_FILE: &str = "retained.json";

impl Workbench {
    /// Why the controller's mode or its switch rules an action out.
    pub fn obstacle(&self, action: Action) -> Option<String> {
        let status = self.link.as_ref().filter(|link| link.state().is_some()).map(|link| &link.status)?;
        let effect = match action {
            Action::Start | Action::StepInto | Action::StepOver | Action::StepOut => Effect::Operates,
            Action::WriteValues | Action::ReleaseForces => Effect::Operates,
            Action::Simulate | Action::Download | Action::OnlineChange | Action::GoBack | Action::CreateBoot => {
                Effect::Alters
            }
            Action::ResetWarm | Action::ResetCold | Action::ResetOrigin | Action::RestoreRetained => Effect::Alters,
            Action::Stop | Action::SingleScan | Action::SwitchToRun | Action::SwitchToStop | Action::ForceValues => {
                Effect::Alters
            }
            Action::RunToCursor => Effect::Alters,
            _ => Effect::None,
        };
        let overridden = |position: Switch| status.switch_overrides && status.switch == position;
        status.mode.permit(effect).err().or_else(|| match action {
            Action::Start if overridden(Switch::Stop) => {
                Some(tr!("the RUN/STOP switch is at STOP, and overrides commands").into())
            }
            Action::Stop if overridden(Switch::Run) => {
                Some(tr!("the RUN/STOP switch is at RUN, and overrides commands").into())
            }
            Action::SingleScan if status.switch_overrides => Some(tr!("the RUN/STOP switch overrides commands").into()),
            Action::LockedMode if status.mode == Mode::Operational => Some(tr!("choose Debug mode first").into()),
            Action::OperationalMode if status.mode == Mode::Locked => Some(tr!("choose Debug mode first").into()),
            Action::RestoreRetained if status.state == State::Run => Some(tr!("stop the application first").into()),
            _ => None,
        })
    }

    /// Says why not, unless the controller's mode permits this.
    pub(super) fn permit(&self, effect: Effect) -> Result<(), String> {
        self.link.iter().filter(|link| link.state().is_some()).try_for_each(|link| link.status.mode.permit(effect))
    }

    /// Whether there is something for the action to do, if it is one of those below.
    pub(super) fn life_cycle_allows(&self, action: Action) -> Option<bool> {
        let status = self.link.as_ref().filter(|link| link.state().is_some()).map(|link| &link.status);
        let ready = status.filter(|status| self.work_in_progress().is_none() && status.state != State::Empty);
        Some(match action {
            Action::OnlineChange | Action::SaveRetained => ready.is_some(),
            Action::GoBack => ready.is_some_and(|status| status.previous.is_some()),
            Action::CreateBoot => ready.is_some_and(|status| status.boot_differs),
            Action::RestoreRetained => ready.is_some_and(|status| status.state == State::Stop),
            // It also removes a boot application that cannot be loaded.
            Action::ResetOrigin => status.is_some(),
            Action::SwitchToRun => status.is_some_and(|status| status.switch != Switch::Run),
            Action::SwitchToStop => status.is_some_and(|status| status.switch != Switch::Stop),
            Action::DebugMode => status.is_some_and(|status| status.mode != Mode::Debug),
            Action::LockedMode | Action::OperationalMode => status.is_some_and(|status| status.mode == Mode::Debug),
            _ => return None,
        })
    }

    pub(super) fn perform_in_life_cycle(&mut self, action: Action, shell: &mut Shell) {
        match action {
            Action::OnlineChange => self.build(Goal::OnlineChange, shell),
            Action::GoBack => self.run_errand(Request::GoBack, Errand::GoBack),
            Action::CreateBoot => self.command(Request::CreateBootApplication, tr!("update the boot application")),
            Action::ResetOrigin => self.ask_to_reset(Reset::Origin, shell),
            Action::SaveRetained => self.ask_to_save_retained(shell),
            Action::RestoreRetained => self.ask_to_restore_retained(shell),
            Action::SwitchToRun => {
                let effect = tr!("The switch moves to RUN, and its tasks take control of the outputs.");
                self.move_switch(Switch::Run, tr!("start"), effect, shell)
            }
            Action::SwitchToStop => {
                let effect = tr!("The switch moves to STOP. The tasks stop, and stay stopped after a restart.");
                self.move_switch(Switch::Stop, tr!("stop"), effect, shell)
            }
            Action::DebugMode => self.command(Request::SetMode { mode: Mode::Debug }, tr!("change the mode")),
            Action::LockedMode => self.command(Request::SetMode { mode: Mode::Locked }, tr!("change the mode")),
            Action::OperationalMode => {
                self.command(Request::SetMode { mode: Mode::Operational }, tr!("change the mode"))
            }
            _ => {}
        }
    }

    /// It asks only if that starts or stops something.
    fn move_switch(&mut self, to: Switch, verb: &'static str, effect: &str, shell: &mut Shell) {
        match (self.state(), to) {
            (Some(State::Breakpoint), _) | (Some(State::Stop), Switch::Run) | (Some(State::Run), Switch::Stop) => {
                self.confirm(Request::MoveSwitch { to }, verb, effect, shell)
            }
            _ => self.command(Request::MoveSwitch { to }, tr!("move the switch")),
        }
    }

    fn ask_to_save_retained(&self, shell: &mut Shell) {
        let text =
            tr!("The RETAIN and PERSISTENT values of one scan go into a text file, which you can read and edit.");
        let mut file = self.document.folder().join(RETAINED_FILE);
        // Values that were saved earlier may be the only good ones.
        for number in 2.. {
            if !file.exists() {
                break;
            }
            file.set_file_name(format!("retained-{number}.json"));
        }
        let dialog =
            Dialog::new(tr!("Save retained values"), text).field(tr!("File"), Input::FileToWrite, paths::shown(&file));
        shell.ask(dialog.bench_button(tr!("Save values"), |bench, shell, values| {
            let file = bench.typed_file(&values[0]);
            ensure!(!file.is_dir(), tr!("{} is a folder; name a file", file.display()));
            let question = Dialog::new(tr!("Replace the file?"), tr!("{} exists already.", file.display())).grave();
            let exists = file.exists();
            let save = move |bench: &mut Workbench, _: &mut Shell, _: &[String]| {
                bench.run_errand(Request::SaveRetained, Errand::SaveRetained(file.clone()));
                Ok(())
            };
            if exists {
                shell.ask(question.bench_button(tr!("Replace"), save));
                return Ok(());
            }
            save(bench, shell, &[])
        }));
    }

    fn ask_to_restore_retained(&self, shell: &mut Shell) {
        let text = tr!(
            "Each retained variable takes the file's value of its name and type. Messages lists what does not match."
        );
        let file = paths::shown(&self.document.folder().join(RETAINED_FILE));
        let dialog =
            Dialog::new(tr!("Restore retained values"), text).field(tr!("File"), Input::FileToRead, file).grave();
        shell.ask(dialog.bench_button(tr!("Restore values"), |bench, _, values| {
            let values = retained_file::read(&bench.typed_file(&values[0]))?;
            bench.run_errand(Request::RestoreRetained { values }, Errand::RestoreRetained);
            Ok(())
        }));
    }
}
