//! Adding devices, changing their models, and adding descriptions of new ones.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::ensure;
use egui::{RichText, Ui};
use ferrule_device_catalog::{Device, Role};
use ferrule_editors::messages::Level;
use ferrule_editors::picker::{self, Picker};
use ferrule_editors::theme::{self, icon};
use ferrule_editors::{Place, widgets};
use ferrule_project_format::{Edit, Focus, ObjectId, Project};
use ferrule_translation::{counted, tr};

use super::Workbench;
use crate::window::dialog::{self, Contents, Dialog, Input};
use crate::window::shell::Shell;
use crate::window::{Ide, paths};

const WIDTH: f32 = 820.0;
/// The side of the dialog lists this many losses, and counts the rest.
const MOST_LOSSES: usize = 200;

impl Workbench {
    pub(super) fn ask_for_device(&self, place: Place, shell: &mut Shell) {
        let project = self.document.project();
        let Some(parent) = project.object(place.parent) else { return };
        let title = match place.index.filter(|_| project.slot_count(parent.id).is_some()) {
            Some(index) => tr!("Add to {}, from slot {}", parent.name, index + 1),
            None => tr!("Add to {}", parent.name),
        };
        let adding = Adding { place, picker: Picker::new(fitting(project, place)), added: Vec::new(), error: None };
        shell.ask(Dialog::with_contents(title, adding));
    }

    pub(super) fn ask_to_update(&self, object: ObjectId, shell: &mut Shell) {
        let project = self.document.project();
        // The place of a CPU has one model only. The CPU's own is the controller's.
        let is_cpu = project.object(object).is_some_and(|object| object.device.is_cpu);
        let object = if is_cpu { project.controller_of(object) } else { object };
        let Some(now) = project.object(object) else { return };
        let offered = project.replacements(object);
        let alike =
            offered.iter().find(|other| (other.code(), &other.series) == (now.device.code(), &now.device.series));
        let mut picker = Picker::new(offered.clone());
        alike.inspect(|alike| picker.choose(&alike.model));
        let updating = Updating { object, picker, losses: None };
        shell.ask(Dialog::with_contents(tr!("Update {} ({})", now.name, now.device.model), updating));
    }
}

pub fn ask_for_description(shell: &mut Shell) {
    let text =
        tr!("A description is a TOML file of one or more models. It is checked and copied into the project's devices \
                folder, and its models are then offered where they fit.");
    let dialog = Dialog::new(tr!("Add a device description"), text).field(tr!("File"), Input::FileToRead, "");
    shell.ask(dialog.bench_button(tr!("Add"), |bench, shell, values| {
        ensure!(!values[0].trim().is_empty(), tr!("type the path of the description"));
        let models = bench.document.add_description(&paths::typed(&values[0]))?;
        shell.tell(Level::Note, &tr!("The project now knows {}.", models.join(", ")));
        Ok(())
    }));
}

/// The models that can go to this very place.
fn fitting(project: &Project, place: Place) -> Vec<Arc<Device>> {
    // A trial takes time in a large tree, and models of one class and width fare alike.
    let mut trials = HashMap::new();
    let fits = |device: &Arc<Device>| {
        let trial = || place.index.is_none() || project.check(&place.adding(&device.model)).is_ok();
        *trials.entry((device.class.clone(), device.slot_width())).or_insert_with(trial)
    };
    project.fitting(place.parent).into_iter().filter(fits).collect()
}

fn list_height(ui: &Ui) -> f32 {
    (ui.content_rect().height() - 290.0).clamp(110.0, 374.0)
}

/// Stays open, so that a crate is filled in one go.
struct Adding {
    place: Place,
    picker: Picker,
    added: Vec<String>,
    error: Option<String>,
}

impl Contents for Adding {
    fn show(&mut self, ui: &mut Ui, ide: &mut Ide) -> bool {
        let Some(bench) = &mut ide.bench else { return false };
        ui.set_width(WIDTH);
        let (project, is_entered) = (bench.document.project(), dialog::is_entered(ui));
        let reason = self.picker.search_in_vain().and_then(|search| why_not(project, self.place, search));
        let mut adds = self.picker.show(ui, list_height(ui), |ui, chosen| match chosen {
            Some(device) => picker::details(ui, device),
            None => reason.iter().for_each(|reason| dialog::refusal(ui, reason)),
        });
        self.error.iter().for_each(|error| dialog::refusal(ui, error));
        let chosen = self.picker.chosen();
        let is_closed = dialog::button_row(ui, |ui| {
            let is_closed = ui.button(tr!("Close")).clicked();
            adds |= ui.add_enabled_ui(chosen.is_some(), |ui| widgets::primary_button(ui, tr!("Add"))).inner.clicked();
            let text = match self.added.len() {
                0 => RichText::new(tr!("Type to search, ↑ ↓ choose, Enter adds, Escape closes")).weak(),
                count => RichText::new(tr!("Added {}", self.added[count.saturating_sub(8)..].join(", "))),
            };
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.add(egui::Label::new(text).truncate())
            });
            is_closed
        });
        match chosen.filter(|_| adds || is_entered) {
            Some(device) if device.role == Role::Library => {
                bench.ask_for_library(Some(self.place.parent), &mut ide.shell);
                return false;
            }
            Some(device) => self.add(bench, &device, &mut ide.shell),
            None => {}
        }
        !is_closed
    }
}

impl Adding {
    fn add(&mut self, bench: &mut Workbench, device: &Device, shell: &mut Shell) {
        let result = bench.edit_where(&self.place.adding(&device.model), shell);
        self.error = result.as_ref().err().map(ToString::to_string);
        let project = bench.document.project();
        if let Ok(Some(Focus::Object(new))) = result {
            self.added.push(project[new].name.clone());
            // The next one goes after this one.
            self.place.index = self.place.index.and(Place::after(project, &project[new])).and_then(|next| next.index);
        }
        self.picker.offer(fitting(project, self.place));
        shell.context.request_repaint();
    }
}

/// Why a model that the search finds in the catalog is not offered.
fn why_not(project: &Project, place: Place, search: &str) -> Option<String> {
    let (catalog, parent) = (project.catalog(), &project.object(place.parent)?.device);
    let elsewhere = catalog.devices().filter(|device| device.role != Role::Assembly && !search.trim().is_empty());
    let device = catalog.fitting(parent).chain(elsewhere).find(|device| device.matches(search))?;
    Some(tr!("{} does not fit here. {}", device.model, project.check(&place.adding(&device.model)).err()?))
}

struct Updating {
    object: ObjectId,
    picker: Picker,
    /// The model that was last tried, and what it would lose.
    losses: Option<(String, Result<Vec<String>, String>)>,
}

impl Contents for Updating {
    fn show(&mut self, ui: &mut Ui, ide: &mut Ide) -> bool {
        let Some(bench) = &mut ide.bench else { return false };
        ui.set_width(WIDTH);
        let (project, object, is_entered) = (bench.document.project(), self.object, dialog::is_entered(ui));
        let is_taken = self.picker.show(ui, list_height(ui), |ui, chosen| {
            self.losses.take_if(|(model, _)| chosen.is_none_or(|device| device.model != *model));
            let Some(device) = chosen else { return };
            let find =
                || (device.model.clone(), project.losses(object, &device.model).map_err(|error| error.to_string()));
            losses(ui, &self.losses.get_or_insert_with(find).1);
            ui.separator();
            picker::details(ui, device);
        });
        let offer = self.losses.as_ref().and_then(|(model, losses)| Some((model.clone(), losses.as_ref().ok()?.len())));
        let loses = offer.as_ref().is_some_and(|(_, count)| *count > 0);
        let (is_cancelled, is_confirmed) = dialog::button_row(ui, |ui| {
            let is_cancelled = ui.button(tr!("Cancel")).clicked();
            let label = if loses { tr!("Update and lose these") } else { tr!("Update") };
            let button = ui.add_enabled_ui(offer.is_some(), |ui| widgets::primary_button(ui, label)).inner;
            // A loss takes a second Enter, or a click on the button.
            if loses && (is_taken || is_entered) {
                button.request_focus();
            }
            (is_cancelled, button.clicked() || (!loses && (is_taken || is_entered)))
        });
        let Some((model, _)) = offer.filter(|_| is_confirmed) else { return !is_cancelled };
        let result = bench.edit(&Edit::UpdateDevice { object, model }, &mut ide.shell);
        ide.shell.report(result);
        false
    }
}

fn losses(ui: &mut Ui, losses: &Result<Vec<String>, String>) {
    let palette = theme::palette(ui);
    match losses {
        Err(cause) => dialog::refusal(ui, cause),
        Ok(losses) if losses.is_empty() => _ = ui.colored_label(palette.good, tr!("{} Nothing is lost.", icon::DONE)),
        Ok(losses) => {
            ui.colored_label(
                palette.warning,
                tr!("{} This would lose or change {}:", icon::WARNING, counted(losses.len(), "thing", "things")),
            );
            losses.iter().take(MOST_LOSSES).for_each(|loss| _ = ui.label(format!("• {loss}")));
            if losses.len() > MOST_LOSSES {
                ui.weak(tr!("and {} more", losses.len() - MOST_LOSSES));
            }
        }
    }
}
