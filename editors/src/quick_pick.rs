//! A list that is narrowed by typing.

use egui::text::{CCursor, CCursorRange};
use egui::{
    Align2, Event, Id, Key, Modifiers, Rect, Response, Role, ScrollArea, Sense, TextEdit, TextStyle, Ui, WidgetInfo,
    vec2,
};
use ferrule_compiler::analysis::likeness;
use ferrule_translation::tr;

use crate::theme;
use crate::widgets::{self, fitted};

const WIDTH: f32 = 640.0;
const ROW: f32 = 24.0;
const PAGE: isize = 14;
/// Ranks a name that has the typed words only in another order after all that have them in this one.
const SCATTERED: u8 = 5;

/// Something to pick.
pub struct Entry {
    pub icon: &'static str,
    pub name: String,
    /// Another name that finds it, and is not shown.
    pub alias: &'static str,
    pub detail: String,
    /// Whether it comes after the others that fit as well, as a library's names do.
    pub is_minor: bool,
    /// Shown at the right.
    pub keys: String,
    /// Otherwise it is listed in grey, and cannot be picked.
    pub is_enabled: bool,
}

impl Entry {
    /// One that has a single name and can be picked.
    pub fn new(icon: &'static str, name: String, detail: String) -> Self {
        Self { icon, name, alias: "", detail, is_minor: false, keys: String::new(), is_enabled: true }
    }

    /// Lower is better.
    fn rank(&self, typed: &str) -> Option<u8> {
        let rank = |name| {
            let has_words = || typed.contains(' ') && typed.split(' ').all(|word| likeness(word, name).is_some());
            likeness(typed, name).or_else(|| has_words().then_some(SCATTERED))
        };
        let by_name = [&self.name, self.alias].into_iter().filter(|name| !name.is_empty()).filter_map(rank).min();
        by_name.or_else(|| self.detail.to_lowercase().contains(&typed.to_lowercase()).then_some(SCATTERED + 1))
    }
}

/// A field above the entries that fit what it holds, the best first.
pub struct QuickPick {
    hint: &'static str,
    entries: Vec<Entry>,
    typed: String,
    /// The text that `found` is for.
    searched: String,
    found: Vec<usize>,
    cursor: usize,
    has_moved: bool,
}

impl QuickPick {
    /// The hint stands in the empty field, and is its name.
    pub fn new(hint: &'static str, entries: Vec<Entry>) -> Self {
        let (typed, searched) = Default::default();
        let mut list = Self { hint, entries, typed, searched, found: Vec::new(), cursor: 0, has_moved: true };
        list.search();
        list
    }

    /// Takes what was typed before the field could have it.
    pub fn type_ahead(&mut self, text: &str) {
        self.typed.push_str(text);
        self.search();
    }

    /// Draws it, and keeps the keyboard in its field. Returns the index of the entry that is picked.
    pub fn show(&mut self, ui: &mut Ui) -> Option<usize> {
        ui.set_width(WIDTH.min(ui.content_rect().width() - 40.0));
        let presses = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as isize;
        let step =
            presses(Key::ArrowDown) - presses(Key::ArrowUp) + PAGE * (presses(Key::PageDown) - presses(Key::PageUp));
        let is_entered = presses(Key::Enter) > 0;
        widgets::keep_focus(ui);

        let id = Id::unique("quick pick field");
        if ui.is_sizing_pass() {
            // The field is only measured in its first frame, and a letter that is lost would find something else.
            let text = |event: &Event| if let Event::Text(text) = event { Some(text.clone()) } else { None };
            let early: String =
                ui.input_mut(|input| std::mem::take(&mut input.events)).iter().filter_map(text).collect();
            self.type_ahead(&early);
        } else if !ui.memory(|memory| memory.has_focus(id)) {
            let mut state = TextEdit::load_state(ui, id).unwrap_or_default();
            state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(self.typed.chars().count()))));
            state.store(ui, id);
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let field = TextEdit::singleline(&mut self.typed).id(id).hint_text(self.hint);
        if ui.add(field.margin(5).desired_width(f32::INFINITY)).accessible_name(self.hint).changed() {
            self.search();
        }
        self.cursor = self.cursor.saturating_add_signed(step).min(self.found.len().saturating_sub(1));
        self.has_moved |= step != 0;

        let place = self.rows(ui).or(is_entered.then_some(self.cursor))?;
        let picked = self.found.get(place).copied().filter(|index| self.entries[*index].is_enabled)?;
        ui.memory_mut(|memory| memory.surrender_focus(id));
        Some(picked)
    }

    fn search(&mut self) {
        let typed = self.typed.trim();
        // More letters can only find less.
        let is_narrower = !self.searched.is_empty() && typed.starts_with(&self.searched);
        let candidates = if is_narrower { std::mem::take(&mut self.found) } else { (0..self.entries.len()).collect() };
        let order = |index: usize| {
            let entry = &self.entries[index];
            let fit = if typed.is_empty() { (0, 0) } else { (entry.rank(typed)?, entry.name.len()) };
            Some((fit.0, !entry.is_enabled, entry.is_minor, fit.1, index))
        };
        let mut ranked: Vec<_> = candidates.into_iter().filter_map(order).collect();
        ranked.sort_unstable();
        self.found = ranked.into_iter().map(|(.., index)| index).collect();
        (self.searched, self.cursor, self.has_moved) = (typed.into(), 0, true);
    }

    /// Returns the place in the list that is clicked.
    fn rows(&mut self, ui: &mut Ui) -> Option<usize> {
        if self.found.is_empty() {
            ui.weak(tr!("Nothing has such a name."));
            return None;
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let height = (PAGE as f32 * ROW).min(ui.content_rect().height() - 130.0);
        let area = ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink([false, true]);
        let shown = area.show_rows(ui, ROW, self.found.len(), |ui, range| {
            if !ui.is_sizing_pass() && std::mem::take(&mut self.has_moved) {
                let top = ui.cursor().min + vec2(0.0, (self.cursor as f32 - range.start as f32) * ROW);
                let rect = Rect::from_min_size(top, vec2(1.0, ROW));
                ui.scroll_to_rect_animation(rect, None, egui::style::ScrollAnimation::none());
            }
            let is_clicked = |place| row(ui, &self.entries[self.found[place]], place == self.cursor).clicked();
            range
                .clone()
                .map(is_clicked)
                .zip(range)
                .fold(None, |all, (is_clicked, place)| all.or(is_clicked.then_some(place)))
        });
        shown.inner
    }
}

fn row(ui: &mut Ui, entry: &Entry, is_current: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(Role::ListBoxOption, entry.is_enabled, is_current, &entry.name));
    let (palette, font, painter) = (theme::palette(ui), TextStyle::Body.resolve(ui.style()), ui.painter());
    if is_current || response.hovered() {
        painter.rect_filled(rect, 3.0, if is_current { palette.selection } else { palette.control });
    }
    let [strong, weak] =
        [palette.text, palette.weak].map(|it| if entry.is_enabled { it } else { it.gamma_multiply(0.45) });
    painter.text(rect.left_center() + vec2(6.0, 0.0), Align2::LEFT_CENTER, entry.icon, font.clone(), strong);
    let keys =
        painter.text(rect.right_center() - vec2(12.0, 0.0), Align2::RIGHT_CENTER, &entry.keys, font.clone(), weak);
    let mut left = rect.left() + 28.0;
    for (text, color) in [(&entry.name, strong), (&entry.detail, weak)] {
        let room = keys.left() - left - 8.0;
        let galley = fitted(ui, text, font.clone(), color, room);
        let size = galley.size();
        if room > 20.0 {
            painter.galley(egui::pos2(left, rect.center().y - size.y / 2.0), galley, color);
        }
        left += size.x + 10.0;
    }
    response
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(list: &mut QuickPick, typed: &str) -> Vec<String> {
        list.typed = typed.into();
        list.search();
        list.found.iter().map(|index| list.entries[*index].name.clone()).collect()
    }

    #[test]
    fn the_best_fit_comes_first_among_fifty_thousand() {
        let names = (0..50_000).map(|number| format!("Valve{number}")).chain(["MainPump".into(), "Pump".into()]);
        let mut list = QuickPick::new("", names.map(|name| Entry::new("", name, String::new())).collect());
        assert_eq!(found(&mut list, "p"), ["Pump", "MainPump"]);
        assert_eq!(found(&mut list, "pump main"), ["MainPump"]);
        assert_eq!(found(&mut list, "valve4999")[..2], ["Valve4999", "Valve49990"]);
        assert_eq!(found(&mut list, "").len(), 50_002);
    }
}
