//! The controller's log, with the texts of log points.

use egui::{RichText, ScrollArea, Ui};
use ferrule_runtime_link::{LogEntry, LogLevel};
use ferrule_translation::{received, tr};

use super::{ROW_HEIGHT, text_cell};
use crate::theme::{self, PADDING, VALUE_FONT, icon};
use crate::widgets;

/// The oldest entry comes first, and the view follows the newest.
pub fn show(ui: &mut Ui, entries: &[LogEntry]) {
    if entries.is_empty() {
        return widgets::empty(ui, icon::LOG, tr!("Simulate or log in to read the controller's log and its log points."));
    }
    let palette = theme::palette(ui);
    ui.spacing_mut().item_spacing.y = 0.0;
    let area = ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true);
    area.show_rows(ui, ROW_HEIGHT, entries.len(), |ui, rows| {
        for entry in &entries[rows] {
            let (icon, color) = match entry.level {
                LogLevel::Error => (icon::ERROR, palette.error),
                LogLevel::Warning => (icon::WARNING, palette.warning),
                LogLevel::LogPoint => (icon::LOG, palette.good),
                LogLevel::Info => (icon::INFO, palette.accent),
            };
            ui.horizontal(|ui| {
                ui.add_space(PADDING.into());
                ui.colored_label(color, icon).on_hover_text(received(entry.level.name()));
                ui.label(RichText::new(format!("{} UTC", entry.time_text())).font(VALUE_FONT).color(palette.weak));
                text_cell(ui, ui.available_width() - 12.0, match entry.level { LogLevel::LogPoint => entry.text.clone(), _ => received(&entry.text) });
            });
        }
    });
}
