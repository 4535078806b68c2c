//! Commands to a controller. Those that stop a real one ask first.

use ferrule_runtime_link::{Login, Request, Reset, State, Switch};
use ferrule_translation::tr;

use super::Workbench;
use crate::simulator::Simulator;
use crate::window::dialog::Dialog;
use crate::window::link::{Link, Purpose};
use crate::window::shell::Shell;

impl Workbench {
    /// Whether the controller holds an application other than the project as it is now.
    pub fn differs_from_controller(&self) -> bool {
        let Some(loaded) = self.link.as_ref().and_then(|link| link.status.application.as_ref()) else { return false };
        // The language of a build's messages does not matter here.
        let built = self.builds.latest.as_ref().filter(|built| built.revision == self.document.revision());
        let built = built.and_then(|built| built.application.as_ref());
        self.work_in_progress().is_none() && built.is_none_or(|built| built.fingerprint != loaded.fingerprint)
    }

    pub(super) fn connect(&mut self, login: Login, simulator: Option<Simulator>, shell: &Shell) {
        self.link = Some(Link::open(&shell.context, login, simulator));
        self.running = None;
    }

    pub(super) fn log_out(&mut self) {
        (self.link, self.running) = (None, None);
        self.cancel();
    }

    /// Sends a request of which only a refusal matters. `verb` follows "cannot" in that.
    pub(super) fn command(&mut self, request: Request, verb: &'static str) {
        // F9 and F5 can fall into one frame, and the task must not run on with the earlier breakpoints.
        if matches!(request, Request::Start | Request::SingleScan | Request::Step { .. }) {
            self.send_breakpoints();
        }
        if let Some(link) = &mut self.link {
            link.send(request, Purpose::Command(verb));
        }
    }

    pub(super) fn ask_to_stop(&mut self, shell: &mut Shell) {
        self.confirm(Request::Stop, tr!("stop"), tr!("Its tasks stop, and no longer control the outputs."), shell);
    }

    pub(super) fn ask_to_reset(&mut self, kind: Reset, shell: &mut Shell) {
        let (verb, effect) = match kind {
            Reset::Warm => (
                tr!("reset"),
                tr!("It stops, and all but its RETAIN and PERSISTENT variables take their initial values."),
            ),
            Reset::Cold => {
                (tr!("cold-reset"), tr!("It stops, and all but its PERSISTENT variables take their initial values."))
            }
            Reset::Origin => (
                tr!("erase"),
                tr!("It stops and is removed from the controller, with all its RETAIN and PERSISTENT values."),
            ),
        };
        self.confirm(Request::Reset { kind }, verb, effect, shell);
    }

    pub(super) fn confirm(&mut self, request: Request, verb: &'static str, effect: &str, shell: &mut Shell) {
        let Some(link) = self.controller() else { return self.command(request, verb) };
        let dialog = Dialog::new(question(&request, link), effect);
        let answer = match request {
            Request::Reset { kind: Reset::Origin } => tr!("Yes, erase it"),
            Request::Reset { .. } => tr!("Yes, reset it"),
            Request::MoveSwitch { to: Switch::Run } => tr!("Yes, start it"),
            _ => tr!("Yes, stop it"),
        };
        shell.ask(dialog.grave().bench_button(answer, move |bench, _, _| {
            bench.command(request.clone(), verb);
            Ok(())
        }));
    }

    /// The link, if it stands and leads to something other than the simulator.
    fn controller(&self) -> Option<&Link> {
        self.link.as_ref().filter(|link| link.simulator.is_none() && link.state().is_some())
    }
}

/// Asks whether a request that moves the plant is meant.
fn question(request: &Request, link: &Link) -> String {
    let address = &link.login.address;
    match (request, link.state() == Some(State::Run)) {
        (Request::Reset { kind: Reset::Warm }, true) => tr!("Really reset the running application at {address}?"),
        (Request::Reset { kind: Reset::Warm }, false) => tr!("Really reset the application at {address}?"),
        (Request::Reset { kind: Reset::Cold }, true) => tr!("Really cold-reset the running application at {address}?"),
        (Request::Reset { kind: Reset::Cold }, false) => tr!("Really cold-reset the application at {address}?"),
        (Request::Reset { kind: Reset::Origin }, true) => tr!("Really erase the running application at {address}?"),
        (Request::Reset { kind: Reset::Origin }, false) => tr!("Really erase the application at {address}?"),
        (Request::MoveSwitch { to: Switch::Run }, _) => tr!("Really start the application at {address}?"),
        (_, true) => tr!("Really stop the running application at {address}?"),
        (_, false) => tr!("Really stop the application at {address}?"),
    }
}
