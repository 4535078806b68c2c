//! Choosing a model: a search, filters by kind and series, a list, and the details of the chosen one.

mod details;
mod series;

use std::sync::Arc;

use egui::{Align2, Button, FontId, Id, Key, Modifiers, Rect, ScrollArea, Sense, TextEdit, Ui, WidgetInfo, vec2};
use ferrule_device_catalog::{Device, Role};
use ferrule_translation::{phrase, tr, translate};

pub use self::details::show as details;
pub use self::series::Series;
use crate::theme::{self, ROW_HEIGHT, icon};
use crate::{rack, widgets};

const LIST_WIDTH: f32 = 520.0;

/// A list of models, of which one is chosen.
#[derive(Default)]
pub struct Picker {
    offered: Vec<Arc<Device>>,
    search: String,
    kind: Option<String>,
    series: Option<String>,
    /// By its model, so that the choice stays while the list changes.
    chosen: String,
    has_moved: bool,
    is_typing_anew: bool,
}

impl Picker {
    pub fn new(offered: Vec<Arc<Device>>) -> Self {
        let mut picker = Self::default();
        picker.offer(offered);
        picker
    }

    /// Replaces the list, and selects the search, so that typing starts the next one.
    pub fn offer(&mut self, mut offered: Vec<Arc<Device>>) {
        offered.sort_by_cached_key(|device| rank(device));
        self.kind.take_if(|kind| offered.iter().all(|device| kind_of(device) != kind));
        self.series.take_if(|series| offered.iter().all(|device| device.series.as_ref() != Some(series)));
        (self.offered, self.is_typing_anew) = (offered, true);
    }

    pub fn choose(&mut self, model: &str) {
        (self.chosen, self.has_moved) = (model.into(), true);
    }

    /// The chosen model, which is always one of those on show.
    pub fn chosen(&self) -> Option<Arc<Device>> {
        self.shown().find(|device| device.model == self.chosen).or(self.shown().next()).cloned()
    }

    /// The search, if none of the offered models matches it.
    pub fn search_in_vain(&self) -> Option<&str> {
        self.offered.iter().all(|device| !device.matches(&self.search)).then_some(&self.search)
    }

    /// Draws the picker, and what `beside` has to say of the chosen model. Returns whether one was double-clicked.
    pub fn show(&mut self, ui: &mut Ui, height: f32, beside: impl FnOnce(&mut Ui, Option<&Device>)) -> bool {
        self.take_keys(ui);
        let id = Id::unique("search of the picker");
        if std::mem::take(&mut self.is_typing_anew) {
            widgets::select_all(ui, id, &self.search);
            self.is_typing_anew = ui.is_sizing_pass();
        } else if ui.memory(|memory| memory.focused().is_none()) {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let hint = tr!("{} Search by model or name, in English or Russian", icon::SEARCH);
        let field = TextEdit::singleline(&mut self.search).id(id).hint_text(hint).margin(5).return_key(None);
        if ui.add(field.desired_width(f32::INFINITY)).accessible_name(tr!("Search models")).changed() {
            self.choose("");
        }
        filter(ui, tr!("Kind"), &mut self.kind, self.offered.iter().map(|device| kind_of(device)));
        filter(ui, tr!("Series"), &mut self.series, self.offered.iter().filter_map(|device| device.series.as_deref()));
        let (_, area) = ui.allocate_space(vec2(ui.available_width(), height));
        let (list, side) = area.split_left_right_at_x(area.left() + LIST_WIDTH.min(area.width() * 0.62));
        let palette = theme::palette(ui);
        ui.painter().rect(list, 3.0, palette.surface, (1.0, palette.border), egui::StrokeKind::Outside);
        let is_taken = self.list(&mut ui.new_child(egui::UiBuilder::new().id_salt("list").max_rect(list)));
        let mut side =
            ui.new_child(egui::UiBuilder::new().id_salt("side").max_rect(side.with_min_x(side.left() + 14.0)));
        side.spacing_mut().item_spacing.y = 4.0;
        ScrollArea::vertical().auto_shrink(false).show(&mut side, |ui| beside(ui, self.chosen().as_deref()));
        is_taken
    }

    fn shown(&self) -> impl Iterator<Item = &Arc<Device>> {
        self.offered.iter().filter(|device| {
            self.kind.as_ref().is_none_or(|kind| kind == kind_of(device))
                && (self.series.is_none() || self.series == device.series)
                && device.matches(&self.search)
        })
    }

    fn take_keys(&mut self, ui: &Ui) {
        for (key, step) in [(Key::ArrowUp, -1), (Key::ArrowDown, 1), (Key::PageUp, -10), (Key::PageDown, 10)] {
            for _ in 0..ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) {
                widgets::keep_focus(ui);
                let at = self.shown().position(|device| device.model == self.chosen).unwrap_or(0);
                let next = self.shown().take(at.saturating_add_signed(step) + 1).last().cloned();
                next.inspect(|next| self.choose(&next.model));
            }
        }
    }

    fn list(&mut self, ui: &mut Ui) -> bool {
        let (shown, chosen): (Vec<_>, _) = (self.shown().cloned().collect(), self.chosen());
        if shown.is_empty() {
            let advice = if self.offered.is_empty() {
                tr!("Nothing fits here.")
            } else {
                tr!("No model that fits here matches.")
            };
            widgets::empty(ui, icon::SEARCH, advice);
        }
        let (mut is_taken, has_moved) = (false, std::mem::take(&mut self.has_moved));
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for device in &shown {
                let is_chosen = chosen.as_ref().is_some_and(|chosen| Arc::ptr_eq(chosen, device));
                let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
                if is_chosen && has_moved {
                    ui.scroll_to_rect_animation(rect, None, egui::style::ScrollAnimation::none());
                }
                if ui.is_rect_visible(rect) {
                    let response = row(ui, rect, device, is_chosen);
                    if response.clicked() {
                        self.chosen.clone_from(&device.model);
                    }
                    is_taken |= response.double_clicked() || response.triple_clicked();
                }
            }
        });
        is_taken
    }
}

/// The order of models in a list: those with channels first, by their kind.
pub(crate) fn rank(device: &Device) -> (u8, String, String) {
    let kind = device.channels.first().map_or(u8::MAX, |group| group.kind as u8);
    let code = device.code().unwrap_or_default();
    (kind, code.into(), device.model.clone())
}

/// A model without its series, for where its crate tells that.
pub(crate) fn short_model(device: &Device) -> &str {
    device.series.as_ref().and_then(|series| device.model.strip_prefix(series)).map_or(&device.model, str::trim)
}

fn kind_of(device: &Device) -> &str {
    device.code().unwrap_or(match device.role {
        Role::Controller => phrase!("Controller"),
        Role::Application => phrase!("Application"),
        Role::Task => phrase!("Task"),
        Role::Library => phrase!("Library"),
        Role::Bus => phrase!("Bus"),
        Role::Crate => phrase!("Crate"),
        Role::Module => phrase!("Module"),
        Role::Assembly => phrase!("Assembly"),
    })
}

/// A row of buttons, unless there is nothing to choose between.
fn filter<'a>(ui: &mut Ui, title: &str, chosen: &mut Option<String>, values: impl Iterator<Item = &'a str>) {
    let mut distinct = Vec::new();
    values.for_each(|value| distinct.extend((!distinct.contains(&value)).then_some(value)));
    if distinct.len() < 2 {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
        ui.weak(format!("{title}  "));
        for value in [None].into_iter().chain(distinct.into_iter().map(Some)) {
            let text = value.map_or(tr!("All"), translate);
            let response = ui.add(Button::selectable(chosen.as_deref() == value, text));
            if response.accessible_name(format!("{title}: {text}")).clicked() {
                *chosen = value.map(String::from);
            }
        }
    });
}

fn row(ui: &Ui, rect: Rect, device: &Device, is_chosen: bool) -> egui::Response {
    let (palette, painter) = (theme::palette(ui), ui.painter());
    let response = ui.interact(rect, ui.scope_id().with(&device.model), Sense::CLICK);
    response.widget_info(|| {
        WidgetInfo::selected(egui::Role::ListBoxOption, true, is_chosen, tr!("Model {}", device.model))
    });
    if is_chosen || response.hovered() {
        painter.rect_filled(rect, 0.0, if is_chosen { palette.selection } else { palette.stripe });
    }
    if let Some(face) = &device.faceplate {
        painter.rect_filled(rect.shrink(4.0).with_max_x(rect.left() + 8.0), 1.5, rack::color(face.colour));
    }
    let start = rect.left_center() + vec2(14.0, 0.0);
    let model = painter.text(start, Align2::LEFT_CENTER, &device.model, FontId::proportional(13.5), palette.text);
    let left = (model.right() + 12.0).max(rect.left() + 150.0);
    let title =
        widgets::fitted(ui, device.title.text(), FontId::proportional(12.5), palette.weak, rect.right() - left - 8.0);
    painter.galley(egui::pos2(left, rect.center().y - title.size().y / 2.0), title, palette.weak);
    response
}
