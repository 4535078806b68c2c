//! Small pieces that many views share.

use egui::{
    Align, Button, Color32, Frame, Id, Key, Layout, Margin, Response, RichText, Role, Sense, TextEdit, Ui, WidgetInfo,
    vec2,
};
use ferrule_translation::tr;

pub use crate::keyboard::{context_menu, context_menu_at};
pub(crate) use crate::keyboard::{follow_focus, scroll_by_keys};
use crate::theme::{self, PADDING, VALUE_FONT, icon, signal};

/// A button with an icon before its text.
pub fn button(ui: &mut Ui, icon: &str, text: &str) -> Response {
    ui.button((icon, text)).accessible_name(text)
}

/// The button that does what a dialog or a page is for.
pub fn primary_button(ui: &mut Ui, text: &str) -> Response {
    ui.add(Button::new(RichText::new(text).color(signal::TEXT)).fill(signal::PRIMARY))
}

/// A button that is only an icon, and tells its name when hovered.
pub fn icon_button(ui: &mut Ui, icon: &str, name: &str) -> Response {
    ui.add(Button::new(icon).small().frame_when_inactive(false)).accessible_name(name).on_hover_text(name)
}

/// A switch that says in words which way it stands.
pub fn switch(ui: &mut Ui, name: &str, is_on: bool) -> Response {
    let (font, [on, off]) = (egui::FontId::proportional(10.5), [tr!("ON"), tr!("OFF")]);
    let width = (ui.painter().layout_no_wrap(off.into(), font.clone(), signal::TEXT).size().x + 23.0).max(44.0);
    let (rect, response) = ui.allocate_exact_size(vec2(width, 17.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Switch, ui.is_enabled(), is_on, name));
    let (fill, text, side) = if is_on { (signal::RUN, on, 1.0) } else { (signal::OFFLINE, off, -1.0) };
    let outline = if response.has_focus() { theme::palette(ui).accent } else { Color32::TRANSPARENT };
    let painter = ui.painter();
    painter.rect(rect, 8.5, fill, (1.5, outline), egui::StrokeKind::Outside);
    painter.circle_filled(rect.center() + vec2((width / 2.0 - 8.5) * side, 0.0), 6.5, signal::TEXT);
    painter.text(rect.center() - vec2(6.5 * side, 0.0), egui::Align2::CENTER_CENTER, text, font, signal::TEXT);
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}

/// The sign of a force, where there is no room for its value.
pub fn forced_mark(ui: &mut Ui) -> Response {
    let text = RichText::new(format!("{}F", icon::FORCED)).font(VALUE_FONT);
    let frame = Frame::new().fill(signal::FORCED).corner_radius(3).inner_margin(Margin::symmetric(3, 0));
    frame.show(ui, |ui| ui.label(text.color(signal::TEXT))).inner
}

/// The strip at the top of a view.
pub fn header<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let shown = strip(Color32::TRANSPARENT).show(ui, |ui| {
        ui.take_available_width();
        ui.horizontal_wrapped(contents).inner
    });
    ui.add_space(-ui.spacing().item_spacing.y);
    shown.inner
}

/// A coloured strip across the bottom of a view. Add it before the view's content.
pub fn footer(ui: &mut Ui, name: &str, fill: Color32, contents: impl FnOnce(&mut Ui)) {
    egui::Panel::bottom(name).resizable(false).frame(strip(fill)).show(ui, |ui| ui.horizontal_wrapped(contents));
}

fn strip(fill: Color32) -> Frame {
    Frame::new().fill(fill).inner_margin(Margin::symmetric(PADDING, 4))
}

/// Pads a view's content.
pub fn padded<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    Frame::new().inner_margin(PADDING).show(ui, contents).inner
}

/// What an empty view shows: what to do next.
pub fn empty(ui: &mut Ui, icon: &str, advice: &str) {
    padded(ui, |ui| {
        ui.with_layout(Layout::top_down(Align::Center), |ui| {
            ui.add_space(((ui.available_height() - 70.0) / 2.0).clamp(0.0, 120.0));
            ui.label(RichText::new(icon).size(22.0).color(theme::palette(ui).weak));
            ui.weak(advice);
        });
    });
}

/// A text field for a value that lives elsewhere. What is typed is offered to `enter` on Enter or on leaving the
/// field, and stays there until it is accepted or Escape is pressed. Returns the reason while it is refused.
pub fn entry(
    ui: &mut Ui,
    id: Id,
    name: &str,
    value: &str,
    width: f32,
    enter: impl FnOnce(&str) -> Result<(), String>,
) -> Option<String> {
    let kept = ui.data_mut(|data| data.remove_temp::<Draft>(id));
    let mut draft = kept.unwrap_or_else(|| Draft { text: value.into(), ..Draft::default() });
    let color = draft.refusal.is_some().then(|| theme::palette(ui).error);
    let field = TextEdit::singleline(&mut draft.text).id(id).desired_width(width).text_color_opt(color);
    let response = ui.add(field).accessible_name(name);
    if response.gained_focus() {
        select_all(ui, id, &draft.text);
    }
    if response.changed() {
        (draft.is_changed, draft.refusal) = (true, None);
    }
    if response.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape)) {
        return None;
    }
    if draft.is_changed && !response.has_focus() && draft.refusal.is_none() {
        draft.refusal = enter(&draft.text).err();
    }
    let refusal = draft.refusal.clone();
    // While it has the keyboard the text stands still, so that a live value cannot mix with what is typed.
    if response.has_focus() || refusal.is_some() {
        ui.data_mut(|data| data.insert_temp(id, draft));
    }
    refusal
}

#[derive(Clone, Default)]
struct Draft {
    text: String,
    is_changed: bool,
    refusal: Option<String>,
}

/// Says, above the corner of a field, what is wrong with the text that is being typed. It moves nothing.
pub fn objection(ui: &Ui, id: Id, corner: egui::Pos2, cause: &str) {
    let area = egui::Area::new(id).order(egui::Order::Tooltip).interactable(false).fade_in(false);
    area.pivot(egui::Align2::LEFT_BOTTOM).fixed_pos(corner).show(ui, |ui| {
        ui.set_max_width(420.0);
        strip(theme::palette(ui).failed).corner_radius(3).show(ui, |ui| ui.label(format!("{} {cause}", icon::ERROR)));
    });
}

/// Selects all the text of a field and gives it the keyboard.
pub fn select_all(ui: &Ui, id: Id, text: &str) {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(egui::text::CCursorRange::select_all_str(text)));
    state.store(ui.ctx(), id);
    ui.memory_mut(|memory| memory.request_focus(id));
}

/// Whether a key is pressed, by itself, while a widget has the keyboard.
pub fn key_on(response: &Response, key: Key) -> bool {
    response.has_focus() && response.ctx.input(|input| input.key_pressed(key) && input.modifiers.is_none())
}

/// Keeps egui from moving the keyboard on an arrow key that a view has acted on.
pub fn keep_focus(context: &egui::Context) {
    context.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
}

/// How wide a text is in the usual font.
pub fn text_width(ui: &Ui, text: &str) -> f32 {
    ui.painter().layout_no_wrap(text.into(), egui::TextStyle::Body.resolve(ui.style()), Color32::WHITE).size().x
}

/// Text on one line, which ends with an ellipsis if it is wider than `width`.
pub fn fitted(ui: &Ui, text: &str, font: egui::FontId, color: Color32, width: f32) -> std::sync::Arc<egui::Galley> {
    let mut job = egui::text::LayoutJob::simple_singleline(text.into(), font, color);
    job.wrap = egui::text::TextWrapping::truncate_at_width(width);
    ui.painter().layout_job(job)
}

/// Gives something that is only painted a name for a screen reader, and shows that name when it is hovered.
pub fn name_area(ui: &Ui, rect: egui::Rect, id: Id, name: &str) {
    let response = ui.interact(rect, id, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
    response.on_hover_text(name);
}

/// Paints an address or a slot's number in its small box, rightwards from `left_center`.
pub fn number_tag(ui: &Ui, left_center: egui::Pos2, number: &str, color: Color32) -> egui::Rect {
    let text = ui.painter().layout_no_wrap(number.into(), egui::FontId::monospace(11.0), color);
    let rect = egui::Align2::LEFT_CENTER.anchor_size(left_center, vec2(text.size().x + 8.0, 15.0));
    ui.painter().rect_filled(rect, 3.0, theme::palette(ui).control);
    ui.painter().galley(rect.center() - text.size() / 2.0, text, color);
    rect
}
