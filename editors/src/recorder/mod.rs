//! The flight recorder's panel, and the strip that goes through a recording.

mod timeline;

use egui::{Button, Id, Label, ScrollArea, Ui};
use ferrule_runtime_link::{KeptRecord, RecorderSettings, RecorderStatus, utc_text};
use ferrule_translation::{received, tr};

use crate::theme::{self, icon};
use crate::{Command, widgets};
pub use timeline::Timeline;

/// A wish about the flight recorder, or about the recording that is open.
#[derive(Clone, Debug, PartialEq)]
pub enum RecorderCommand {
    Set(RecorderSettings),
    /// Opens the controller's kept record, or else its recent scans.
    Fetch {
        kept: bool,
    },
    /// Lets the next trip replace the kept record, which ended at this time.
    Dismiss(u64),
    /// Opens whichever of the two is wanted now.
    ScrollBack,
    OpenFile,
    /// Goes to a scan of the recording.
    Seek(usize),
    /// Goes to the nearest scan, before or after this one, that changed the variable which was last clicked.
    SeekChange {
        forwards: bool,
    },
    Save,
    Close,
}

/// Draws the panel. There is no status while offline.
pub fn show(ui: &mut Ui, status: Option<&RecorderStatus>, commands: &mut Vec<Command>) {
    let mut wishes = Vec::new();
    widgets::header(ui, |ui| {
        if let Some(RecorderStatus { settings, .. }) = status {
            ui.label(tr!("Record every scan"));
            if widgets::switch(ui, tr!("Record every scan"), settings.is_on).clicked() {
                wishes.push(RecorderCommand::Set(RecorderSettings { is_on: !settings.is_on, ..settings.clone() }));
            }
            let button = Button::new((icon::RECORDER, tr!("Recent scans")));
            let response = ui.add_enabled(settings.is_on, button).accessible_name(tr!("Recent scans"));
            wishes.extend(response.clicked().then_some(RecorderCommand::Fetch { kept: false }));
        }
        wishes
            .extend(widgets::button(ui, icon::OPEN, tr!("Open a file")).clicked().then_some(RecorderCommand::OpenFile));
        if let Some(memory) = status.map(|status| status.memory).filter(|memory| *memory > 0) {
            ui.weak(tr!("It has {:.1} MiB of the controller's memory.", memory as f64 / f64::from(1 << 20)));
        }
    });
    match status {
        Some(status) => _ = ScrollArea::vertical().auto_shrink(false).show(ui, |ui| details(ui, status, &mut wishes)),
        None => {
            widgets::empty(ui, icon::RECORDER, tr!("Simulate or log in to record scans, or open a saved recording."))
        }
    }
    commands.extend(wishes.into_iter().map(Command::Recorder));
}

/// Adds the button that leads from an exception to the scans before it, if they were recorded.
pub fn offer(ui: &mut Ui, status: &RecorderStatus, commands: &mut Vec<Command>) {
    if status.memory > 0 && widgets::button(ui, icon::RECORDER, tr!("Scroll back to see why")).clicked() {
        commands.push(Command::Recorder(RecorderCommand::ScrollBack));
    }
}

/// Lists the sources of a recording that is open without a project.
pub fn files(ui: &mut Ui, paths: &[&str], commands: &mut Vec<Command>) {
    widgets::header(ui, |ui| {
        ui.weak(if paths.is_empty() { tr!("The recording has no code.") } else { tr!("The code that ran") })
    });
    ScrollArea::both().auto_shrink(false).show_rows(ui, theme::ROW_HEIGHT, paths.len(), |ui, rows| {
        for path in &paths[rows] {
            let entry =
                Button::new((icon::SOURCE, *path)).frame_when_inactive(false).wrap_mode(egui::TextWrapMode::Extend);
            commands
                .extend(ui.add(entry).accessible_name(*path).clicked().then(|| Command::ShowSource((*path).into())));
        }
        widgets::follow_focus(ui);
    });
}

fn details(ui: &mut Ui, status: &RecorderStatus, wishes: &mut Vec<RecorderCommand>) {
    widgets::header(ui, |ui| wishes.extend(settings(ui, &status.settings).map(RecorderCommand::Set)));
    for fault in &status.faults {
        widgets::header(ui, |ui| {
            ui.colored_label(theme::palette(ui).error, format!("{} {}", icon::ERROR, received(fault)))
        });
    }
    match &status.kept {
        Some(record) => wishes.extend(kept(ui, record)),
        None if status.settings.is_on => {
            widgets::header(ui, |ui| {
                ui.weak(tr!("An exception or a trip will be kept here, with the scans before it."))
            });
        }
        None => {
            _ = widgets::header(ui, |ui| {
                ui.weak(tr!("Switch it on to see afterwards what led to a trip or an exception."))
            })
        }
    }
}

/// Gives the settings that were entered.
fn settings(ui: &mut Ui, now: &RecorderSettings) -> Option<RecorderSettings> {
    let mut new = now.clone();
    let number = |text: &str| text.trim().parse::<u32>().map_err(|_| tr!("type a whole number").to_owned());
    ui.label(tr!("Trip when the BOOL"));
    widgets::entry(
        ui,
        Id::unique("trip"),
        tr!("Trip variable"),
        now.trip.as_deref().unwrap_or_default(),
        190.0,
        |text| {
            new.trip = Some(text.trim().to_owned()).filter(|path| !path.is_empty());
            Ok(())
        },
    );
    ui.label(tr!("rises, with"));
    let (id, name) = (Id::unique("after trip"), tr!("Scans after the trip"));
    let after =
        widgets::entry(ui, id, name, &now.after.to_string(), 44.0, |text| number(text).map(|it| new.after = it));
    ui.label(tr!("scans after it.  Size in MiB"));
    let size = now.size.map_or(tr!("auto").into(), |size| size.to_string());
    let size = widgets::entry(ui, Id::unique("recorder size"), tr!("Size of the recorder"), &size, 40.0, |text| {
        new.size = if ["", "auto", tr!("auto")].contains(&text.trim()) { None } else { Some(number(text)?) };
        Ok(())
    });
    if let Some(refusal) = after.or(size) {
        ui.colored_label(theme::palette(ui).error, refusal);
    }
    (new != *now).then_some(new)
}

fn kept(ui: &mut Ui, KeptRecord { ended, cause, scans, is_seen, missed }: &KeptRecord) -> Option<RecorderCommand> {
    let mut wish = None;
    widgets::header(ui, |ui| {
        if widgets::primary_button(ui, tr!("Open the kept record")).clicked() {
            wish = Some(RecorderCommand::Fetch { kept: true });
        }
        let help = tr!("Lets the next trip replace it. Until it is opened or dismissed, none does.");
        if !is_seen && ui.button(tr!("Dismiss it")).on_hover_text(help).clicked() {
            wish = Some(RecorderCommand::Dismiss(*ended));
        }
        let cause = received(cause);
        let missed = if *missed > 0 { tr!(" ({missed} later not kept)") } else { String::new() };
        let text = tr!("{} UTC, {scans} scans: {cause}{missed}", utc_text(ended / 1_000_000));
        ui.add(Label::new(text).wrap());
    });
    wish
}
