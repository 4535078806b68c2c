//! Two states of a project, side by side, and the list of the states that are kept.

pub mod history;
mod paint;
mod rows;

use egui::{
    Align, Event, EventFilter, Key, Layout, Rect, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, pos2, vec2,
};
use ferrule_project_format::MANIFEST;
use ferrule_translation::{counted, tr};
pub use rows::Differences;
use rows::Row;

use crate::theme::{self, icon};
use crate::widgets;

const ROW: f32 = 20.0;
/// How many rows stay in sight above a change that is jumped to.
const LEAD: usize = 4;
/// How far an arrow key scrolls sideways.
const SHIFT: f32 = 60.0;

/// Where the user is in a comparison.
#[derive(Default)]
pub struct ComparisonView {
    cursor: usize,
    /// Whether the keyboard has been used, and so the cursor is worth showing.
    is_walked: bool,
    /// How far both sides are scrolled to the right.
    shift: f32,
    jump: Option<usize>,
    wants_keyboard: bool,
}

/// What the two sides are, in the user's words.
pub struct Sides<'a> {
    pub titles: [&'a str; 2],
    /// The button that takes one file from the side that is not the open project.
    pub take: &'a str,
}

/// What the user asks of a comparison.
pub enum Wish {
    /// The path may be that of the manifest.
    Take(String),
    /// A file, and the offset of a line on each side.
    Open(String, [Option<usize>; 2]),
}

impl ComparisonView {
    /// A view that takes the keyboard when it is first drawn.
    pub fn focused() -> Self {
        Self { wants_keyboard: true, ..Self::default() }
    }

    /// `buttons` adds to the bar at the top.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        differences: &mut Differences,
        sides: &Sides,
        buttons: impl FnOnce(&mut Ui),
    ) -> Option<Wish> {
        widgets::header(ui, |ui| {
            if !differences.rows.is_empty() {
                buttons(ui);
                self.bar(ui, differences);
            }
        });
        paint::titles(ui, sides.titles);
        if differences.rows.is_empty() {
            widgets::empty(ui, icon::DONE, tr!("No differences. Encodings and line ends are not compared."));
            return None;
        }
        let area = ui.available_rect_before_wrap();
        let list = ui.interact(area, ui.scope_id().with("differences"), Sense::click());
        list.widget_info(|| WidgetInfo::labeled(Role::List, true, tr!("Differences")));
        if std::mem::take(&mut self.wants_keyboard) || list.clicked() {
            list.request_focus();
        }
        let page = ((area.height() / ROW) as usize).max(2) - 1;
        let before = self.cursor.min(differences.rows.len() - 1);
        let is_entered = list.has_focus() && self.take_keys(ui, list.id, differences, page);
        self.cursor = self.cursor.min(differences.rows.len() - 1);
        let mut chosen = is_entered.then_some(self.cursor);
        if ui.rect_contains_pointer(area) {
            self.shift -= ui.input(|input| input.smooth_scroll_delta.x);
        }
        let range = paint::overflow(ui, differences, area.width());
        self.shift = self.shift.clamp(0.0, range);
        if range > 0.0 {
            self.shift_bar(ui, range);
        }

        let mut wish = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut scroll = ScrollArea::vertical().auto_shrink(false).animated(false);
        if let Some(row) = self.jump.take() {
            scroll = scroll.vertical_scroll_offset(row.saturating_sub(LEAD) as f32 * ROW);
        }
        scroll.show_rows(ui, ROW, differences.rows.len(), |ui, visible| {
            let top = ui.cursor().top() - visible.start as f32 * ROW;
            if self.cursor != before {
                let corner = pos2(area.left(), top + self.cursor as f32 * ROW);
                ui.scroll_to_rect(Rect::from_min_size(corner, vec2(1.0, ROW)), None);
            }
            for index in visible {
                let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::CLICK);
                let row = &differences.rows[index];
                let words = paint::row(ui, rect, differences, row, self.shift);
                response.widget_info(|| WidgetInfo::labeled(Role::ListItem, true, &words));
                if response.clicked() {
                    self.cursor = index;
                    list.request_focus();
                    if response.double_clicked() || matches!(row, Row::Fold { .. }) {
                        chosen = Some(index);
                    }
                }
                if self.is_walked && index == self.cursor {
                    let color = if list.has_focus() { theme::palette(ui).accent } else { theme::palette(ui).weak };
                    ui.painter().rect_stroke(rect, 0.0, (1.0, color), egui::StrokeKind::Inside);
                }
                if let Some(path) = differences.file_headed_by(row).filter(|path| take_button(ui, rect, sides, path)) {
                    wish = Some(Wish::Take(path.into()));
                }
            }
        });
        wish.or_else(|| differences.choose(chosen?))
    }

    fn bar(&mut self, ui: &mut Ui, differences: &mut Differences) {
        for (icon, name, is_forward) in
            [(icon::UP, tr!("Previous difference"), false), (icon::DOWN, tr!("Next difference"), true)]
        {
            if widgets::icon_button(ui, icon, name).clicked() {
                self.step(differences, is_forward);
            }
        }
        if widgets::icon_button(ui, icon::UNFOLD, tr!("Show all unchanged lines")).clicked() {
            differences.unfold(|_| true);
        }
        let (objects, files) = (differences.comparison.objects.len(), differences.comparison.files.len());
        let counts = [(objects, counted(objects, "object", "objects")), (files, counted(files, "file", "files"))];
        let counts: Vec<String> = counts.into_iter().filter(|(count, _)| *count > 0).map(|(_, words)| words).collect();
        let title =
            if counts.is_empty() { tr!("Differences").into() } else { tr!("Differences: {}", counts.join(", ")) };
        ui.menu_button((title, icon::EXPANDED), |ui| {
            ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
                for (index, row) in differences.rows.iter().enumerate() {
                    let Some(path) = differences.file_headed_by(row) else { continue };
                    let name = if matches!(row, Row::Hardware) { tr!("Hardware and settings") } else { path };
                    if ui.add(egui::Button::new(name).wrap_mode(egui::TextWrapMode::Extend)).clicked() {
                        (self.cursor, self.jump, self.is_walked, self.wants_keyboard) =
                            (index, Some(index + LEAD), true, true);
                    }
                }
            });
        });
    }

    fn shift_bar(&mut self, ui: &mut Ui, range: f32) {
        egui::Panel::bottom("shift").resizable(false).frame(egui::Frame::new()).show(ui, |ui| {
            let bar = ScrollArea::horizontal().horizontal_scroll_offset(self.shift).auto_shrink([false, true]);
            ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
            let width = ui.available_width() + range;
            self.shift = bar
                .min_scrolled_height(0.0)
                .show(ui, |ui| ui.allocate_space(vec2(width, 1.0)))
                .state
                .clamped_offset()
                .x;
        });
    }

    fn step(&mut self, differences: &Differences, is_forward: bool) {
        let mut starts = (0..differences.rows.len()).filter(|index| differences.starts_change(*index));
        let found = if is_forward { starts.find(|it| *it > self.cursor) } else { starts.rfind(|it| *it < self.cursor) };
        self.cursor = found.unwrap_or(self.cursor);
        (self.jump, self.is_walked) = (Some(self.cursor), true);
    }

    /// Returns whether Enter is pressed.
    fn take_keys(&mut self, ui: &Ui, id: egui::Id, differences: &Differences, page: usize) -> bool {
        let filter = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
        let mut is_entered = false;
        // One frame may bring several presses, each with its own modifiers.
        for event in ui.input(|input| input.events.clone()) {
            let Event::Key { key, pressed: true, modifiers, .. } = event else { continue };
            let before = self.cursor;
            match key {
                Key::ArrowUp | Key::ArrowDown if modifiers.command => self.step(differences, key == Key::ArrowDown),
                Key::ArrowUp => self.cursor = before.saturating_sub(1),
                Key::ArrowDown => self.cursor += 1,
                Key::PageUp => self.cursor = before.saturating_sub(page),
                Key::PageDown => self.cursor += page,
                Key::Home => self.cursor = 0,
                Key::End => self.cursor = differences.rows.len(),
                Key::ArrowLeft => self.shift -= SHIFT,
                Key::ArrowRight => self.shift += SHIFT,
                Key::Enter => is_entered = true,
                _ => continue,
            }
            self.is_walked = true;
        }
        is_entered
    }
}

fn take_button(ui: &mut Ui, row: Rect, sides: &Sides, path: &str) -> bool {
    if path != MANIFEST && !ferrule_project_format::is_source(path.as_ref()) {
        return false;
    }
    let place = UiBuilder::new().id_salt(path).max_rect(row.shrink2(vec2(14.0, 1.0)));
    let mut ui = ui.new_child(place.layout(Layout::right_to_left(Align::Center)));
    ui.add(egui::Button::new(sides.take).small()).accessible_name(format!("{}: {path}", sides.take)).clicked()
}
