//! The forces that would stay in a controller when the user leaves it.

use std::rc::Rc;

use anyhow::{Context, Result};
use ferrule_runtime_link::Request;
use ferrule_translation::{counted, tr};

use super::Workbench;

use crate::window::Ide;
use crate::window::dialog::Dialog;
use crate::window::job::Job;

const MOST_LISTED: usize = 8;

impl Workbench {
    /// A warning, if leaving now would leave values forced in a real controller.
    pub fn forces_left_behind(&self) -> Option<String> {
        let link = self.link.as_ref().filter(|link| link.simulator.is_none() && !link.live.forces.is_empty())?;
        let count = counted(link.live.forces.len(), "forced value", "forced values");
        let address = &link.login.address;
        Some(match link.is_lost() {
            true => tr!(
                "The controller at {address} had {count} when its link was lost. A force stays until someone releases it."
            ),
            false => tr!("The controller at {address} has {count}. A force stays until someone releases it."),
        })
    }
}

impl Ide {
    /// Goes on with `leave`, after asking whether to keep the forces if there are any. `release` is the button for not
    /// keeping them; `leave` then waits until the controller has released them.
    pub(in crate::window) fn settle_forces(
        &mut self,
        release: &'static str,
        leave: impl Fn(&mut Ide) -> Result<()> + 'static,
    ) -> Result<()> {
        let found = self.bench.as_ref().and_then(|bench| bench.forces_left_behind().zip(bench.link.as_ref()));
        let Some((mut text, link)) = found else { return leave(self) };
        text.push('\n');
        for force in link.live.forces.iter().take(MOST_LISTED) {
            text += "\n    ";
            text += &tr!("{} = {}, by {}", force.path, force.value, force.user);
        }
        if let Some(others @ 1..) = link.live.forces.len().checked_sub(MOST_LISTED) {
            text += "\n    ";
            text += &tr!("and {others} more");
        }
        let (leave, mut dialog) = (Rc::new(leave), Dialog::new(tr!("Keep the forces?"), text).grave());
        if !link.is_lost() {
            let leave = leave.clone();
            dialog = dialog.button(release, move |ide, _| {
                let link = ide.bench.as_ref().and_then(|bench| bench.link.as_ref()).filter(|link| !link.live.is_stale);
                let reply = link.context(tr!("the controller does not answer"))?.ask(Request::ReleaseAll);
                let (job, leave) = (Job::start(&ide.shell.context, move || Ok(reply.wait()?)), leave.clone());
                ide.shell.ask(Dialog::waiting(tr!("Releasing the forces…"), job, move |ide, released| {
                    let result = released.context(tr!("cannot release the forces")).and_then(|_| leave(ide));
                    ide.shell.report(result);
                }));
                Ok(())
            });
        }
        self.shell.ask(dialog.button(tr!("Leave them forced"), move |ide, _| leave(ide)));
        Ok(())
    }

    /// Logs out, after asking about the forces.
    pub(in crate::window) fn log_out(&mut self) -> Result<()> {
        self.settle_forces(tr!("Release and log out"), |ide| {
            ide.bench.iter_mut().for_each(Workbench::log_out);
            Ok(())
        })
    }
}
