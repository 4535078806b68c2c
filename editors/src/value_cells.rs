//! What every table that shows a variable has for writing and forcing it.

use egui::{Button, Ui};
use ferrule_image::{Elementary, Type, Value};
use ferrule_translation::tr;

use crate::live::{LiveValues, Probe, Reading};
use crate::table::{Cell, Column, Mark, Suggestion};
use crate::theme::icon;
use crate::{Command, widgets};

/// The values, if they are a controller's and so can be changed.
pub fn writable(live: Option<&LiveValues>) -> Option<&LiveValues> {
    live.filter(|live| !live.is_recorded)
}

pub fn prepared_column() -> Column {
    let help =
        tr!("Type a value such as TRUE, 2.5, 16#FF or T#3s. Ctrl+F7 writes all prepared values in one scan, and F7 \
        forces them.");
    Column::new(tr!("Prepared value"), 108.0).with_help(help)
}

/// The cell of a value that has its prepared one in the next column.
pub fn value_cell(path: &str, reading: Reading, words: String) -> Cell {
    Cell::Live(path.into(), Reading { prepared: None, ..reading }, words)
}

pub fn prepared_cell(live: &LiveValues, probe: &Probe, hint: &str) -> Cell {
    Cell::entry(live.prepared_for(probe).map_or("", |prepared| &prepared.literal), hint)
}

pub fn prepared_mark(live: &LiveValues, probe: &Probe) -> Option<Mark> {
    live.prepared_for(probe)?.fault.clone().map(Mark::fault)
}

/// See [`crate::table::Sheet::subject`].
pub fn subject(live: &LiveValues, probe: &Probe) -> String {
    format!("{:?}", (live.pin(probe), probe.call.map(|_| live.era)))
}

/// The values of a BOOL or an enumeration that start as typed.
pub fn suggestions(live: &LiveValues, probe: &Probe, typed: &str) -> Vec<Suggestion> {
    let ty = live.variables().and_then(|all| Some(&all.symbols()[all.resolve(probe, &live.calls).ok()?.ty]));
    let mut names = match ty {
        Some(Type::Elementary(Elementary::Bool)) => vec!["TRUE".to_owned(), "FALSE".into()],
        Some(Type::Enumeration { values, .. }) => values.iter().map(|(name, _)| name.clone()).collect(),
        _ => Vec::new(),
    };
    names.retain(|name| name.to_lowercase().starts_with(&typed.trim().to_lowercase()));
    names.into_iter().map(Suggestion::from).collect()
}

/// The entries of a context menu for these variables. They go by the values that are on show.
pub fn menu(ui: &mut Ui, live: &LiveValues, probes: &[Probe], commands: &mut Vec<Command>) {
    let Some(first) = probes.first() else { return };
    ui.menu_button(tr!("Show as"), |ui| {
        if let Some(radix) = live.notation.menu(ui, &first.path) {
            commands.extend(probes.iter().map(|probe| Command::SetOwnRadix(probe.path.clone(), radix)));
        }
    });
    if live.is_recorded {
        return;
    }
    let is_chosen = |ui: &mut Ui, icon: &str, text: &str, is_possible: bool| {
        ui.add_enabled(is_possible && !live.is_stale, Button::new((icon, text))).accessible_name(text).clicked()
    };
    let prepared: Vec<_> = probes.iter().filter(|probe| live.prepared_for(probe).is_some()).cloned().collect();
    if is_chosen(ui, icon::EDIT, tr!("Write the prepared value"), !prepared.is_empty()) {
        commands.push(Command::Write(prepared.clone()));
    }
    if is_chosen(ui, icon::FORCED, tr!("Force the prepared value"), !prepared.is_empty()) {
        commands.push(Command::Force(prepared));
    }
    let present = |probe: &Probe| match live.readings.get(probe)?.known()? {
        Value::Array(_) | Value::Structure(_) | Value::Address(_) => None,
        value => Some(Command::Prepare(live.pin(probe), value.to_string())),
    };
    let present = if let [only] = probes { present(only) } else { None };
    if is_chosen(ui, icon::FORCED, tr!("Force the present value"), present.is_some()) {
        commands.extend(present.into_iter().chain([Command::Force(probes.to_vec())]));
    }
    let forced = probes.iter().filter(|probe| live.readings.get(probe).is_none_or(|reading| reading.is_forced));
    let forced: Vec<_> = forced.map(|probe| live.pin(probe).probe).filter(|probe| probe.call.is_none()).collect();
    if is_chosen(ui, icon::RELEASE, tr!("Release the force"), !forced.is_empty() && !live.forces.is_empty()) {
        commands.push(Command::Release(forced.into_iter().map(|probe| probe.path).collect()));
    }
}

/// The entry of a context menu that puts these variables on the watch list.
pub fn watch_entry(ui: &mut Ui, probes: &[Probe], commands: &mut Vec<Command>) {
    let paths: Vec<_> = probes.iter().filter(|probe| probe.call.is_none()).map(|probe| probe.path.clone()).collect();
    if !paths.is_empty() && widgets::button(ui, icon::WATCH, tr!("Add to the watch list")).clicked() {
        commands.push(Command::Watch(paths));
    }
}

/// Write and Force, or Release and Force. Returns the command of the one that is clicked.
pub fn buttons(ui: &mut Ui, live: &LiveValues, probe: &Probe, is_forced: bool) -> Option<Command> {
    let mut button = |text: &str, help: &str| {
        let response = ui.add_enabled(!live.is_stale, Button::new(text).small());
        let response = response.accessible_name(format!("{text} {}", probe.path)).on_hover_text(help);
        response.on_disabled_hover_text(tr!("The controller does not answer")).clicked()
    };
    let first = if is_forced {
        let is_clicked = button(tr!("Release"), tr!("Let the program set this variable again"));
        is_clicked.then(|| Command::Release(vec![live.pin(probe).probe.path]))
    } else {
        let is_clicked = button(tr!("Write"), tr!("Set the variable once; the program may change it again"));
        is_clicked.then(|| Command::Write(vec![probe.clone()]))
    };
    let is_clicked = button(tr!("Force"), tr!("Hold the variable at the prepared value until it is released"));
    first.or(is_clicked.then(|| Command::Force(vec![probe.clone()])))
}

/// The room that [`buttons`] take.
pub fn buttons_width(ui: &Ui) -> f32 {
    let width = |text| widgets::text_width(ui, text) + 2.0 * ui.spacing().button_padding.x;
    width(tr!("Write")).max(width(tr!("Release"))) + width(tr!("Force"))
}
