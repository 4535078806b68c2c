//! The choice between an online change, a download and no change, with what each would do.

use std::sync::Arc;

use egui::{Label, RichText, ScrollArea, TextStyle, Ui};
use ferrule_editors::messages::Level;
use ferrule_editors::theme::{self, icon};
use ferrule_editors::widgets;
use ferrule_runtime_link::{Comparison, Effect, Paths, State};
use ferrule_translation::{received, tr};

use super::Workbench;
use super::building::Built;
use crate::window::Ide;
use crate::window::dialog::{Contents, Dialog, button_row};
use crate::window::link::Link;
use crate::window::shell::{Shell, sentence};

struct Choice {
    built: Arc<Built>,
    /// The fingerprint of the application that it was compared with.
    loaded: Option<u64>,
    introduction: String,
    differences: Vec<RichText>,
    /// What an online change does, or why it is not possible.
    preview: Result<Vec<RichText>, String>,
    lost: Vec<RichText>,
    is_simulation: bool,
    then_start: bool,
    updates_boot: bool,
}

/// Shows a comparison, and carries out what the user chooses.
pub fn ask(bench: &Workbench, built: Arc<Built>, comparison: Comparison, then_start: bool, shell: &mut Shell) {
    let Some(link) = &bench.link else { return };
    let is_simulation = link.simulator.is_some();
    let introduction = introduction(link, &built);
    let Comparison { differences, online_change, lost_by_download } = comparison;
    let choice = Choice {
        built,
        loaded: link.status.application.as_ref().map(|loaded| loaded.fingerprint),
        introduction,
        differences: differences.iter().map(|difference| sentence(&difference.to_string()).into()).collect(),
        preview: online_change.map(|preview| preview.lists().flat_map(|(what, paths)| rows(what, paths)).collect()),
        lost: rows(tr!("PERSISTENT values that are dropped"), &lost_by_download),
        is_simulation,
        then_start,
        updates_boot: true,
    };
    shell.ask(Dialog::with_contents(tr!("Load the project “{}”?", bench.name), choice));
}

/// What the controller has now.
fn introduction(link: &Link, built: &Built) -> String {
    let place = if link.simulator.is_some() {
        tr!("The simulator").into()
    } else {
        tr!("The controller at {}", link.login.address)
    };
    let Some(loaded) = &link.status.application else { return tr!("{place} has no application.") };
    let is_same = built.application.as_ref().is_some_and(|own| own.fingerprint == loaded.fingerprint);
    let name = &loaded.name;
    match (link.state() == Some(State::Run), is_same) {
        (true, true) => tr!("{place} runs the application “{name}”, which is the same as this project."),
        (true, false) => tr!("{place} runs the application “{name}”, which differs from this project."),
        (false, true) => tr!("{place} has the application “{name}”, which is the same as this project."),
        (false, false) => tr!("{place} has the application “{name}”, which differs from this project."),
    }
}

impl Contents for Choice {
    fn show(&mut self, ui: &mut Ui, ide: &mut Ide) -> bool {
        let Some(bench) = &mut ide.bench else { return false };
        let link = bench.link.as_ref().filter(|link| link.state().is_some());
        if link.map(|link| link.status.application.as_ref().map(|loaded| loaded.fingerprint)) != Some(self.loaded) {
            ide.shell.tell(
                Level::Warning,
                tr!("Nothing was loaded, since the link or the controller's application has changed."),
            );
            return false;
        }
        let permitted = bench.permit(Effect::Alters);
        ui.set_width(620.0);
        ui.label(&self.introduction);
        list(ui, "differences", &self.differences, 4);
        match &permitted {
            Ok(()) => self.effects(ui),
            Err(cause) => warning(ui, cause),
        }
        let can_change = self.loaded.is_some() && self.preview.is_ok() && permitted.is_ok();
        button_row(ui, |ui| {
            let mut stays_open =
                !ui.button(tr!("No change")).on_hover_text(tr!("Stays logged in, and loads nothing")).clicked();
            let download = |ui: &mut Ui| {
                if can_change {
                    ui.button(tr!("Download now"))
                } else {
                    widgets::primary_button(ui, tr!("Download now"))
                }
            };
            if permitted.is_ok() && download(ui).clicked() {
                bench.download(self.built.clone(), self.then_start);
                stays_open = false;
            }
            if can_change && widgets::primary_button(ui, tr!("Change online")).clicked() {
                bench.change_online(self.built.clone(), self.updates_boot, self.then_start);
                stays_open = false;
            }
            stays_open
        })
    }
}

impl Choice {
    fn effects(&mut self, ui: &mut Ui) {
        if self.loaded.is_some() {
            section(ui, tr!("Online change"));
            match &self.preview {
                Ok(rows) => {
                    ui.label(match rows.is_empty() {
true => tr!("Swaps the code between two scans, and timers run on. All variables keep their values."),
false => tr!("Swaps the code between two scans, and timers run on. Variables keep their values, but for these:"),
});
                    list(ui, "preview", rows, 7);
                    if !self.is_simulation {
                        let response = ui.checkbox(&mut self.updates_boot, tr!("Update the boot application"));
                        response.on_hover_text(tr!("Without this, a restart brings back the code that boots now"));
                    }
                }
                Err(cause) => warning(ui, &tr!("not possible, because {}", received(cause))),
            }
            section(ui, tr!("Download"));
        }

        ui.label(match (self.loaded, self.then_start) {
            (None, _) => tr!("After the download, F5 starts it."),
            (_, true) => tr!("Starts anew. All but the PERSISTENT variables take their initial values."),
            (_, false) => {
                tr!("Stops the application and releases its forces. All but the PERSISTENT variables take their \
                 initial values. F5 starts the new one, unless the RUN/STOP switch decides.")
            }
        });
        list(ui, "lost", &self.lost, 4);
    }
}

/// A heading and the paths below it, if there are any.
fn rows(what: &str, paths: &Paths) -> Vec<RichText> {
    let heading = (paths.count > 0).then(|| RichText::new(format!("{} ({}):", sentence(what), paths.count)).strong());
    let others = paths.count.saturating_sub(paths.first.len());
    let names = paths.first.iter().map(|path| Paths::shown(path)).chain((others > 0).then(|| tr!("and {others} more")));
    heading.into_iter().chain(names.map(|name| RichText::new(format!("  {name}")).monospace())).collect()
}

fn section(ui: &mut Ui, title: &str) {
    ui.separator();
    ui.label(RichText::new(title).strong().size(15.0));
}

fn warning(ui: &mut Ui, text: &str) {
    ui.colored_label(theme::palette(ui).warning, format!("{} {}.", icon::WARNING, sentence(text)));
}

/// Scrolls beyond `most` rows.
fn list(ui: &mut Ui, name: &str, rows: &[RichText], most: usize) {
    if rows.is_empty() {
        return;
    }
    egui::Frame::new().fill(theme::palette(ui).stripe).corner_radius(4).inner_margin(6).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
        let height = ui.text_style_height(&TextStyle::Body);
        let shown = rows.len().min(most) as f32 * (height + 2.0) + if rows.len() > most { height / 2.0 } else { 0.0 };
        let area = ScrollArea::vertical().id_salt(name).max_height(shown).min_scrolled_height(shown).auto_shrink(false);
        area.show_rows(ui, height, rows.len(), |ui, visible| {
            rows[visible].iter().for_each(|row| drop(ui.add(Label::new(row.clone()).truncate())));
        });
    });
}
