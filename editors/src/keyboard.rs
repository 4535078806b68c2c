//! What lets the keyboard do the pointer's work: context menus, and lists that follow it.

use egui::containers::menu::{MenuState, SubMenu};
use egui::{Context, Event, FocusDirection, Id, Key, Modifiers, Popup, Pos2, RawInput, Response, StrokeKind, Ui, vec2};

use crate::theme::{self, ROW_HEIGHT};
use crate::widgets::key_on;

/// A widget's context menu. A right click opens it, and so do Alt+Enter and the Menu key while the widget has the
/// keyboard. The arrows and Enter work it.
pub fn context_menu(response: &Response, contents: impl FnOnce(&mut Ui)) {
    let rect = response.interact_rect;
    let inside = rect.left_top() + vec2(rect.width().min(ROW_HEIGHT), rect.height().min(2.0 * ROW_HEIGHT));
    context_menu_at(response, inside, contents);
}

/// Like [`context_menu`], for a widget that knows where its caret is: a key opens the menu at `place`.
pub fn context_menu_at(response: &Response, place: Pos2, contents: impl FnOnce(&mut Ui)) {
    let (context, id) = (&response.ctx, Popup::default_response_id(response));
    if response.has_focus() {
        listen(context);
    }
    if response.has_focus() && context.input(|input| input.key_pressed(Key::Menu)) {
        open_by_key(context, id, place);
    } else if response.secondary_clicked() {
        context.data_mut(|data| data.remove::<OpenedByKey>(id));
    }
    show_menu(Popup::context_menu(response), response.id, contents);
}

/// Makes Alt+Enter stand for the Menu key from the next frame on.
pub(crate) fn listen(context: &Context) {
    context.add_plugin(MenuKey);
}

/// Opens a menu with the keyboard on its first entry.
pub(crate) fn open_by_key(context: &Context, menu: Id, place: Pos2) {
    Popup::open_id(context, menu);
    context.data_mut(|data| data.insert_temp(menu, OpenedByKey { place, is_new: true }));
}

/// Shows a menu if it is open. When a key closes it, the keyboard goes back to its owner.
pub(crate) fn show_menu(mut popup: Popup, owner: Id, contents: impl FnOnce(&mut Ui)) -> Option<Response> {
    let (context, id) = (popup.ctx().clone(), popup.get_id());
    let mut opened = context.data_mut(|data| data.remove_temp::<OpenedByKey>(id));
    if let Some(OpenedByKey { place, .. }) = opened {
        popup = popup.at_position(place);
    }
    let entry = context.memory(|memory| memory.focused()).filter(|focused| *focused != owner);
    let shown = popup.show(|ui| {
        if !ui.is_sizing_pass() && opened.as_mut().is_some_and(|it| std::mem::take(&mut it.is_new)) {
            ui.memory_mut(|memory| {
                memory.surrender_focus(owner);
                memory.move_focus(FocusDirection::Next);
            });
        }
        contents(ui);
    })?;
    // egui closes a menu on a click of the pointer only.
    let submenu = MenuState::from_id(&context, id, |state| state.open_item);
    let is_chosen = entry.is_some_and(|entry| submenu != Some(SubMenu::id_from_widget_id(entry)))
        && context
            .input_mut(|input| [Key::Enter, Key::Space].iter().any(|key| input.consume_key(Modifiers::NONE, *key)));
    if is_chosen || context.input(|input| input.key_pressed(Key::Escape)) {
        Popup::close_id(&context, id);
        context.memory_mut(|memory| memory.request_focus(owner));
        context.request_repaint();
    } else if let Some(opened) = opened {
        context.data_mut(|data| data.insert_temp(id, opened));
    }
    Some(shown.response)
}

#[derive(Clone, Copy, Default)]
struct OpenedByKey {
    place: Pos2,
    is_new: bool,
}

/// Changes Alt+Enter before any widget sees it, since egui takes every Enter for a click.
struct MenuKey;

impl egui::Plugin for MenuKey {
    fn debug_name(&self) -> &'static str {
        "MenuKey"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        for event in &mut input.events {
            if let Event::Key { key: key @ Key::Enter, modifiers, .. } = event
                && modifiers.matches_exact(Modifiers::ALT)
            {
                (*key, *modifiers) = (Key::Menu, Modifiers::NONE);
            }
        }
    }
}

/// Outlines the widget in a scrolled area that has the keyboard, and scrolls to it when it gets it. Call it after
/// the area's contents.
pub(crate) fn follow_focus(ui: &Ui) {
    // Reading a response during a press takes the keyboard from a table whose cell has just been pressed.
    if ui.input(|input| input.pointer.any_pressed()) {
        return;
    }
    let focused = ui.memory(|memory| memory.focused()).and_then(|id| ui.read_response(id));
    let is_here = |it: &Response| it.layer_id == ui.layer_id() && ui.min_rect().expand(1.0).contains_rect(it.rect);
    let is_own =
        |it: &Response| it.interact_rect == it.rect.intersect(ui.clip_rect()) || !it.interact_rect.is_positive();
    let Some(focused) = focused.filter(is_here).filter(is_own) else { return };
    ui.painter().rect_stroke(focused.rect, 3.0, (1.0, theme::palette(ui).accent), StrokeKind::Inside);
    if ui.input(|input| !input.pointer.any_down()) && focused.gained_focus() {
        // With its neighbours, which a long list does not even have until they are in view.
        ui.scroll_to_rect(focused.rect.expand2(vec2(0.0, ROW_HEIGHT)), None);
    }
}

/// Lets a scrolled area that has nothing to click take the keyboard, and scrolls it by the arrows and page keys.
pub(crate) fn scroll_by_keys(ui: &Ui, name: &str) {
    let area = ui.clip_rect();
    let response = ui.interact(area, Id::unique(name), egui::Sense::focusable_noninteractive());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::List, true, name));
    if !response.has_focus() {
        return;
    }
    let filter = egui::EventFilter { vertical_arrows: true, ..Default::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
    ui.painter().rect_stroke(area, 0.0, (1.0, theme::palette(ui).accent), StrokeKind::Inside);
    let page = area.height() - ROW_HEIGHT;
    let steps =
        [(Key::ArrowUp, ROW_HEIGHT), (Key::ArrowDown, -ROW_HEIGHT), (Key::PageUp, page), (Key::PageDown, -page)];
    for (_, step) in steps.into_iter().filter(|(key, _)| key_on(&response, *key)) {
        ui.scroll_with_delta(vec2(0.0, step));
    }
}
