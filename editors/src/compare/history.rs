//! The list of the states of a project that the local history keeps.

use egui::{Align, Label, Layout, RichText, ScrollArea, TextEdit, Ui, vec2};
use ferrule_translation::tr;

use crate::theme::{self, ROW_HEIGHT, icon};
use crate::widgets;

const MOST_NAMED: usize = 12;

/// One state, in the user's words.
pub struct Line<'a> {
    pub time: &'a str,
    pub occasion: &'a str,
    /// The files that differ from the state before it.
    pub changed: &'a [String],
    /// Whether it holds work that a window left unsaved.
    pub is_urgent: bool,
}

/// What the user asks of the line with this index.
pub enum Wish {
    Compare(usize),
    Restore(usize),
}

/// The list and its filter.
#[derive(Default)]
pub struct HistoryView {
    filter: String,
    /// Gives it the keyboard when it is drawn next.
    pub wants_keyboard: bool,
}

impl HistoryView {
    /// `lines` start with the latest.
    pub fn show(&mut self, ui: &mut Ui, lines: &[Line]) -> Option<Wish> {
        if lines.is_empty() {
            widgets::empty(
                ui,
                icon::RECENT,
                tr!("Save the project. Each save is listed here, to compare and to restore."),
            );
            return None;
        }
        widgets::header(ui, |ui| {
            let field = TextEdit::singleline(&mut self.filter).hint_text(tr!("Filter by file")).desired_width(220.0);
            let field = ui.add(field).accessible_name(tr!("Filter by file"));
            if std::mem::take(&mut self.wants_keyboard) {
                field.request_focus();
            }
            ui.weak(tr!("Kept on this computer, outside the project."));
        });
        let filter = self.filter.trim().to_lowercase();
        let fits =
            |line: &Line| filter.is_empty() || line.changed.iter().any(|path| path.to_lowercase().contains(&filter));
        let shown: Vec<usize> = (0..lines.len()).filter(|index| fits(&lines[*index])).collect();
        if shown.is_empty() {
            widgets::empty(ui, icon::FILTER, tr!("No file with such a name was changed. Clear the filter."));
            return None;
        }
        let mut wish = None;
        ui.spacing_mut().item_spacing.y = 2.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, shown.len(), |ui, visible| {
            for &index in &shown[visible] {
                let place = egui::UiBuilder::new().scope_id(ui.scope_id().with(("state", index)));
                wish = ui
                    .scope_builder(place, |ui| ui.horizontal(|ui| row(ui, &lines[index], index)).inner)
                    .inner
                    .or(wish.take());
            }
        });
        wish
    }
}

fn row(ui: &mut Ui, line: &Line, index: usize) -> Option<Wish> {
    let (palette, mut wish) = (theme::palette(ui), None);
    let column = |ui: &mut Ui, width: f32, text: RichText| {
        ui.allocate_ui_with_layout(vec2(width, ROW_HEIGHT), Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_width(width);
            ui.add(Label::new(text).truncate());
        });
    };
    ui.add_space(theme::PADDING.into());
    for (label, asked) in [(tr!("Compare"), Wish::Compare(index)), (tr!("Restore"), Wish::Restore(index))] {
        let button = ui
            .add(egui::Button::new(label).small())
            .accessible_name(format!("{label}: {}, {}", line.occasion, line.time));
        if button.gained_focus() {
            // The rows next to it must be drawn, or the keyboard could not reach them.
            ui.scroll_to_rect(button.rect.expand2(vec2(0.0, ROW_HEIGHT)), None);
        }
        if button.clicked() {
            wish = Some(asked);
        }
    }
    column(ui, 150.0, RichText::new(line.time).monospace());
    column(ui, 220.0, RichText::new(line.occasion).color(if line.is_urgent { palette.warning } else { palette.text }));
    let names = line.changed.iter().take(MOST_NAMED).map(String::as_str);
    let names: Vec<&str> = names.chain((line.changed.len() > MOST_NAMED).then_some("…")).collect();
    column(ui, (ui.available_width() - 12.0).max(0.0), RichText::new(names.join(", ")).weak());
    wish
}
