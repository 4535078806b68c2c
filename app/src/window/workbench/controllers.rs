//! Several controllers in one project: which is active, and the code that they share.

use anyhow::{Result, ensure};
use egui::Ui;
use ferrule_editors::messages::Level;
use ferrule_editors::theme::{self, icon};
use ferrule_editors::{Command, View, widgets};
use ferrule_project_format::{Edit, ObjectId, Project};
use ferrule_translation::tr;

use super::Workbench;
use crate::window::dialog::{Dialog, Input};
use crate::window::shell::Shell;

/// The controller that the builds, the link and the watch list are about.
pub struct Attention {
    controller: ObjectId,
}

impl Attention {
    pub fn on(project: &Project) -> Self {
        Self { controller: project.active_controller() }
    }
}

impl Workbench {
    /// Asks first if that ends a link.
    pub(super) fn ask_to_activate(&mut self, controller: ObjectId, shell: &mut Shell) -> Result<()> {
        let project = self.document.project();
        let (Some(next), Some(link)) = (project.object(controller), &self.link) else {
            return self.edit(&Edit::SetActive(controller), shell);
        };
        let now = &project[project.active_controller()].name;
        let tuned = if link.simulator.is_some() && link.live.tuned > 0 {
            tr!("Parameters that were changed online are lost, unless you first keep them in the project.")
        } else {
            ""
        };
        let text = tr!("You are online with {now}. Making {} active logs you out. {tuned}", next.name);
        let dialog = Dialog::new(tr!("Log out and switch?"), text.trim_end()).grave();
        shell.ask(dialog.button(tr!("Log out and switch"), move |ide, _| {
            ide.settle_forces(tr!("Release and switch"), move |ide| {
                let Some(bench) = &mut ide.bench else { return Ok(()) };
                bench.log_out();
                bench.edit(&Edit::SetActive(controller), &mut ide.shell)
            })
        }));
        Ok(())
    }

    /// Drops all that was about another controller. An undo or a removal changes the active one too, so this is the
    /// one place that keeps a controller's values from the objects of another.
    pub(super) fn follow_active(&mut self, shell: &mut Shell) {
        let active = self.document.project().active_controller();
        let before = std::mem::replace(&mut self.attention.controller, active);
        if before == active {
            return;
        }
        if self.link.is_some() {
            let (name, forces) = (&self.document.project()[active].name, self.forces_left_behind().unwrap_or_default());
            shell.tell(
                Level::Warning,
                tr!("Logged out, because {name} is now the active controller. {forces}").trim_end(),
            );
        }
        self.log_out();
        (self.builds.latest, self.builds.summary) = (None, None);
        (self.variables, self.findings, self.log, self.testing) = Default::default();
    }

    pub(super) fn ask_to_share_folder(&self, controller: ObjectId, shell: &mut Shell) {
        let Some(name) = self.document.project().object(controller).map(|object| &object.name) else { return };
        let text = tr!(
            "The files in a shared folder are part of every controller that uses it. Each builds them with its own variables."
        );
        let all = tr!("All controllers");
        let users = vec![all.into(), tr!("Only {name}")];
        let dialog = Dialog::new(tr!("Add a shared folder"), text).field(tr!("Folder"), Input::Text, "shared");
        shell.ask(dialog.field(tr!("Used by"), Input::Choice(users), all).bench_button(
            tr!("Add"),
            move |bench, shell, values| {
                let (project, folder) = (bench.document.project(), values[0].trim().trim_end_matches('/').to_owned());
                let chosen = project.controllers().iter().filter(|id| values[1] == all || **id == controller);
                let lacking = chosen.map(|id| &project[*id]).filter(|root| !root.source_folders.contains(&folder));
                let edits: Vec<_> = lacking
                    .map(|root| {
                        let folders = root.source_folders.iter().chain([&folder]).cloned().collect();
                        Edit::SetSourceFolders { controller: root.id, folders }
                    })
                    .collect();
                ensure!(!edits.is_empty(), tr!("{folder}/ is in use there already"));
                bench.edit(&Edit::Batch { label: tr!("Share {folder}/"), edits }, shell)?;
                shell.tell(Level::Note, &tr!("Added {folder}/ under Application. Drag files into it to share them."));
                Ok(())
            },
        ));
    }
}

/// The controller whose code a file is, unless it is the active one's too.
pub fn controller_instead_of_active(project: &Project, path: &str) -> Option<ObjectId> {
    let holds = |folder: &String| path.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'));
    let uses = |id: &ObjectId| project[*id].source_folders.iter().any(holds);
    let owner = project.controllers().iter().copied().find(uses);
    owner.filter(|_| !uses(&project.active_controller()) && project.library_of(path).is_none())
}

/// Tells, below an editor, that what it shows is neither checked nor live.
pub fn inactive_strip(ui: &mut Ui, view: &mut View, controller: ObjectId) {
    let Some(name) = view.project.object(controller).map(|object| &object.name) else { return };
    widgets::footer(ui, "inactive", theme::palette(ui).chrome, |ui| {
        ui.label(tr!("{} {name} is not the active controller: it is not checked, and shows no values.", icon::INFO));
        if ui.button(tr!("Make {name} active")).clicked() {
            view.commands.push(Command::SetActive(controller));
        }
    });
}
