//! The list of breakpoints and log points.

use egui::{Button, RichText, ScrollArea, Sense, Ui, vec2};

use super::{DebugCommand, PointKey, PointSettings, ROW_HEIGHT, Standing, cell, text_cell};
use crate::code::breakpoint_mark;
use crate::theme::{self, PADDING, icon};
use crate::{Command, widgets};

const ADVICE: &str = "Click the margin beside a statement, or press F9. A right click there sets a condition.";

pub fn show(ui: &mut Ui, points: &[(PointKey, PointSettings, Standing)], commands: &mut Vec<Command>) {
    let mut wish = None;
    widgets::header(ui, |ui| {
        if widgets::button(ui, icon::ADD, "Break when a variable changes…").clicked() {
            wish = Some(DebugCommand::Edit(PointKey::Change(String::new())));
        }
        for (icon, text, command) in [
            (icon::CHECKED, "Enable all", DebugCommand::EnableAll(true)),
            (icon::UNCHECKED, "Disable all", DebugCommand::EnableAll(false)),
            (icon::DELETE, "Remove all", DebugCommand::RemoveAll),
        ] {
            if ui.add_enabled(!points.is_empty(), Button::new((icon, text))).accessible_name(text).clicked() {
                wish = Some(command);
            }
        }
    });
    if points.is_empty() {
        widgets::empty(ui, icon::BREAKPOINT, ADVICE);
    } else {
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, points.len(), |ui, rows| {
            for (key, settings, standing) in &points[rows] {
                wish = ui.horizontal(|ui| row(ui, key, settings, standing)).inner.or(wish.take());
            }
        });
    }
    commands.extend(wish.map(Command::Debug));
}

fn row(ui: &mut Ui, key: &PointKey, settings: &PointSettings, standing: &Standing) -> Option<DebugCommand> {
    let (palette, mut is_enabled, mut wish) = (theme::palette(ui), !settings.is_disabled, None);
    ui.add_space(PADDING.into());
    if ui.checkbox(&mut is_enabled, "").accessible_name(format!("Enable {key}")).changed() {
        wish = Some(DebugCommand::Enable(key.clone(), is_enabled));
    }
    let center = ui.allocate_exact_size(vec2(14.0, ROW_HEIGHT), Sense::hover()).0.center();
    breakpoint_mark(ui.painter(), palette, center, settings, standing);
    if widgets::icon_button(ui, icon::EDIT, &format!("Properties of {key}")).clicked() {
        wish = Some(DebugCommand::Edit(key.clone()));
    }
    if widgets::icon_button(ui, icon::DELETE, &format!("Remove {key}")).clicked() {
        wish = Some(DebugCommand::Remove(key.clone()));
    }
    let room = ui.available_width() - 32.0;
    let place = Button::new(RichText::new(key.to_string()).color(palette.accent)).frame(false).truncate();
    if cell(ui, room * 0.22, |ui| ui.add(place)).clicked() {
        wish = Some(DebugCommand::Show(key.clone()));
    }
    let (state, color) = match standing {
        _ if settings.is_disabled => ("Disabled".into(), palette.weak),
        Standing::Waiting => ("Not in the controller".into(), palette.weak),
        Standing::Refused(cause) => (format!("Refused: {cause}"), palette.error),
        Standing::Armed { hits, trouble: None } => (format!("Hits: {hits}"), palette.text),
        Standing::Armed { hits, trouble: Some(cause) } => {
            (format!("Hits: {hits}. Passed over: {cause}"), palette.warning)
        }
    };
    let share = if state.len() > 24 { 0.5 } else { 0.2 };
    text_cell(ui, room * (0.78 - share), settings.describe());
    text_cell(ui, room * share, RichText::new(state).color(color));
    wish
}
