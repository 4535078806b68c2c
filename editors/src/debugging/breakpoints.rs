//! The list of breakpoints and log points.

use egui::{Button, RichText, ScrollArea, Sense, Ui, vec2};
use ferrule_translation::{phrase, received, tr, translate};

use super::{DebugCommand, PointKey, PointSettings, ROW_HEIGHT, Standing, cell, text_cell};
use crate::code::breakpoint_mark;
use crate::theme::{self, PADDING, icon};
use crate::{Command, widgets};

const ADVICE: &str = phrase!("Click the margin beside a statement, or press F9. A right click there sets a condition.");

pub fn show(ui: &mut Ui, points: &[(PointKey, PointSettings, Standing)], commands: &mut Vec<Command>) {
    let mut wish = None;
    widgets::header(ui, |ui| {
        if widgets::button(ui, icon::ADD, tr!("Break when a variable changes…")).clicked() {
            wish = Some(DebugCommand::Edit(PointKey::Change(String::new())));
        }
        for (icon, text, command) in [
            (icon::CHECKED, tr!("Enable all"), DebugCommand::EnableAll(true)),
            (icon::UNCHECKED, tr!("Disable all"), DebugCommand::EnableAll(false)),
            (icon::DELETE, tr!("Remove all"), DebugCommand::RemoveAll),
        ] {
            if ui.add_enabled(!points.is_empty(), Button::new((icon, text))).accessible_name(text).clicked() {
                wish = Some(command);
            }
        }
    });
    if points.is_empty() {
        widgets::empty(ui, icon::BREAKPOINT, translate(ADVICE));
    } else {
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, points.len(), |ui, rows| {
            for (key, settings, standing) in &points[rows] {
                wish = ui.horizontal(|ui| row(ui, key, settings, standing)).inner.or(wish.take());
            }
            widgets::follow_focus(ui);
        });
    }
    commands.extend(wish.map(Command::Debug));
}

fn row(ui: &mut Ui, key: &PointKey, settings: &PointSettings, standing: &Standing) -> Option<DebugCommand> {
    let (palette, mut is_enabled, mut wish) = (theme::palette(ui), !settings.is_disabled, None);
    ui.add_space(PADDING.into());
    if ui.checkbox(&mut is_enabled, "").accessible_name(tr!("Enable {key}")).changed() {
        wish = Some(DebugCommand::Enable(key.clone(), is_enabled));
    }
    let center = ui.allocate_exact_size(vec2(14.0, ROW_HEIGHT), Sense::hover()).0.center();
    breakpoint_mark(ui.painter(), palette, center, settings, standing);
    if widgets::icon_button(ui, icon::EDIT, &tr!("Properties of {key}")).clicked() {
        wish = Some(DebugCommand::Edit(key.clone()));
    }
    if widgets::icon_button(ui, icon::DELETE, &tr!("Remove {key}")).clicked() {
        wish = Some(DebugCommand::Remove(key.clone()));
    }
    let room = ui.available_width() - 32.0;
    let place = Button::new(RichText::new(key.to_string()).color(palette.accent)).frame(false).truncate();
    if cell(ui, room * 0.22, |ui| ui.add(place)).clicked() {
        wish = Some(DebugCommand::Show(key.clone()));
    }
    let (state, color) = match standing {
        _ if settings.is_disabled => (tr!("Disabled").into(), palette.weak),
        Standing::Waiting => (tr!("Not in the controller").into(), palette.weak),
        Standing::Refused(cause) => (tr!("Refused: {}", received(cause)), palette.error),
        Standing::Armed { hits, trouble: None } => (tr!("Hits: {hits}"), palette.text),
        Standing::Armed { hits, trouble: Some(cause) } => {
            (tr!("Hits: {hits}. Passed over: {}", received(cause)), palette.warning)
        }
    };
    let share = if state.chars().count() > 24 { 0.5 } else { 0.2 };
    text_cell(ui, room * (0.78 - share), settings.describe());
    text_cell(ui, room * share, RichText::new(state).color(color));
    wish
}
