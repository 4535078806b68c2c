//! The controller's log, with the texts of log points.

use egui::{RichText, ScrollArea, Ui};
use ferrule_runtime_link::{LogEntry, LogLevel};
use ferrule_translation::tr;

use super::{ROW_HEIGHT, text_cell};
use crate::theme::{self, PADDING, VALUE_FONT, icon};
use crate::widgets;

/// The oldest entry comes first, and the view follows the newest.
pub fn show(ui: &mut Ui, entries: &[LogEntry]) {
    if entries.is_empty() {
        return widgets::empty(
            ui,
            icon::LOG,
            tr!("Simulate or log in to read the controller's log and its log points."),
        );
    }
    let palette = theme::palette(ui);
    ui.spacing_mut().item_spacing.y = 0.0;
    let area = ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true);
    area.show_rows(ui, ROW_HEIGHT, entries.len(), |ui, rows| {
        widgets::scroll_by_keys(ui, tr!("Entries of the log"));
        for entry in &entries[rows] {
            let (icon, color, name) = match entry.level {
                LogLevel::Error => (icon::ERROR, palette.error, tr!("error")),
                LogLevel::Warning => (icon::WARNING, palette.warning, tr!("warning")),
                LogLevel::LogPoint => (icon::LOG, palette.good, tr!("log point")),
                LogLevel::Info => (icon::INFO, palette.accent, tr!("info")),
            };
            ui.horizontal(|ui| {
                ui.add_space(PADDING.into());
                ui.colored_label(color, icon).on_hover_text(name);
                ui.label(RichText::new(format!("{} UTC", entry.time_text())).font(VALUE_FONT).color(palette.weak));
                text_cell(ui, ui.available_width() - 12.0, entry.shown());
            });
        }
    });
}
