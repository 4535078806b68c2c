//! Parameters that the controller has otherwise than the project, and changing them there.

use egui::{Button, RichText, Ui};
use ferrule_project_format::{Object, Project, Setting};
use ferrule_translation::{phrase, tr};

use crate::messages::Level;
use crate::settings::in_words;
use crate::table::Mark;
use crate::theme::{self, icon};
use crate::{Command, TuningCommand, View, widgets};

/// Why something is out of reach while a page shows the controller's parameters.
pub(crate) const PROJECT_ONLY: &str = phrase!("It is for the project only: choose \"the project\" first");

impl<'a> View<'a> {
    /// The project as the controller has it, if it has this object.
    fn loaded(&self, object: &Object) -> Option<&'a Project> {
        let loaded = self.live.filter(|live| !live.is_stale)?.loaded.as_ref()?;
        let is_same = loaded.object(object.id).is_some_and(|there| there.device.model == object.device.model);
        (is_same && !object.device.points.is_empty()).then_some(loaded)
    }

    /// The controller's project, if that is what this object's pages show at present.
    pub(crate) fn tuning(&self, object: &Object) -> Option<&'a Project> {
        self.loaded(object).filter(|_| self.live.is_some_and(|live| live.is_tuning))
    }

    /// The same, if this setting is one that can be changed there.
    pub(crate) fn tuned(&self, object: &Object, setting: Setting) -> Option<&'a Project> {
        self.tuning(object).filter(|_| object.can_be_tuned(setting))
    }

    /// A mark that gives the other value, if the project and the controller differ.
    pub(crate) fn difference(&self, object: &Object, setting: Setting) -> Option<Mark> {
        let parameter = setting.description(&object.device)?;
        let [own, loaded] = [self.project, self.loaded(object)?].map(|project| project.value(object.id, setting));
        (own != loaded).then(|| {
            let meaning = match self.tuned(object, setting) {
                Some(_) => tr!("Differs from the project, which has {}", in_words(parameter, &own)),
                None => tr!("Differs from the controller, which has {}", in_words(parameter, &loaded)),
            };
            Mark { icon: icon::DIFFERS, meaning, level: Level::Warning }
        })
    }
}

/// While online, a strip that says whose parameters a page shows, and what was changed in the controller.
pub(crate) fn strip(ui: &mut Ui, view: &mut View, object: &Object) {
    let Some(live) = view.live.filter(|live| !live.is_stale && !object.device.points.is_empty()) else { return };
    let is_known = view.loaded(object).is_some();
    let is_tuning = live.is_tuning && is_known;
    let mut send = |command| view.commands.push(Command::Tuning(command));
    widgets::header(ui, |ui| {
        ui.label(tr!("Parameters of"));
        if ui.add(Button::selectable(!is_tuning, tr!("the project"))).clicked() {
            send(TuningCommand::Switch(false));
        }
        let controller = ui.add_enabled(is_known, Button::selectable(is_tuning, tr!("the controller")));
        let controller =
            controller.on_disabled_hover_text(tr!("The controller has another project. Download this one first."));
        let help =
            tr!("Changes take effect at once. They last until the next download, reset or restart, and are not saved.");
        if controller.on_hover_text(help).clicked() {
            send(TuningCommand::Switch(true));
        }
        let warning = Level::Warning.color(theme::palette(ui));
        if live.tuned > 0 {
            ui.separator();
            ui.label(RichText::new(tr!("{} {} changed online", icon::DIFFERS, live.tuned)).color(warning))
                .on_hover_text(help);
            if ui.add_enabled(live.loaded.is_some(), Button::new(tr!("Keep in the project"))).clicked() {
                send(TuningCommand::Keep);
            }
            if ui.button(tr!("Discard")).on_hover_text(tr!("Brings back the values that were downloaded")).clicked() {
                send(TuningCommand::Discard);
            }
        } else if is_tuning {
            ui.label(RichText::new(tr!("Changes take effect at once, and are not saved")).color(warning));
        }
    });
}
