//! The crates of a bus as cards on its line, in rows.

use egui::{
    Align2, CursorIcon, FontId, Key, Rect, ScrollArea, Sense, Shape, StrokeKind, Ui, Vec2, WidgetInfo, pos2, vec2,
};
use ferrule_device_catalog::Role;
use ferrule_project_format::Object;
use ferrule_translation::tr;

use crate::drag::{self, Cargo, Drag};
use crate::health::Health;
use crate::theme::{self, icon};
use crate::{Command, Place, Target, View, clipboard, object_menu, rack, widgets};

const LEAST_CARD: Vec2 = vec2(196.0, 112.0);
/// The space between the cards, through which the line runs.
const GAP: f32 = 20.0;

/// Where the cards stand.
struct Grid {
    origin: egui::Pos2,
    card: Vec2,
    columns: usize,
}

impl Grid {
    fn card(&self, index: usize) -> Rect {
        let cell = vec2((index % self.columns) as f32, (index / self.columns) as f32);
        Rect::from_min_size(self.origin + cell * (self.card + Vec2::splat(GAP)), self.card)
    }
}

pub fn show(ui: &mut Ui, view: &mut View, bus: &Object) {
    ScrollArea::vertical().auto_shrink(false).show_viewport(ui, |ui, viewport| {
        let room = ui.available_width() - GAP;
        let columns = ((room / (LEAST_CARD.x + GAP)) as usize).max(1);
        let card = vec2((room / columns as f32 - GAP).clamp(120.0, 280.0), LEAST_CARD.y);
        let grid = Grid { origin: ui.cursor().min + vec2(GAP, GAP / 2.0), card, columns };
        let (pitch, count) = (card.y + GAP, bus.children.len());
        ui.allocate_space(vec2(ui.available_width(), (count + 1).div_ceil(columns) as f32 * pitch));
        let first = ((viewport.top() / pitch) as usize).saturating_sub(1) * columns;
        let end = ((viewport.bottom() / pitch) as usize + 2) * columns;
        for index in first..end.min(count + 1) {
            let rect = grid.card(index);
            let Some(id) = bus.children.get(index) else { return adding_card(ui, view, bus, rect) };
            line(ui, rect, grid.card(index + 1), index + 1 < count);
            let rack = &view.project[*id];
            crate_card(ui, view, rack, rect);
            take_drag(ui, view, rack, Place::at(bus.id, index), rect);
            if index == first {
                drag::scroll_at_edges(ui, 1);
            }
        }
    });
}

/// The bus from one card to the next. It is dashed where it only leads to the place of a new crate.
fn line(ui: &Ui, from: Rect, to: Rect, is_real: bool) {
    let (start, end, half) = (from.right_center(), to.left_center(), GAP / 2.0);
    let points = if to.top() > from.top() {
        let (right, left, y) = (start.x + half, end.x - half, from.bottom() + half);
        vec![start, pos2(right, start.y), pos2(right, y), pos2(left, y), pos2(left, end.y), end]
    } else {
        vec![start, end]
    };
    let palette = theme::palette(ui);
    if is_real {
        ui.painter().line(points, (3.0, palette.accent));
    } else {
        ui.painter().extend(Shape::dashed_line(&points, (1.5, palette.rail), 4.0, 4.0));
    }
}

fn crate_card(ui: &mut Ui, view: &mut View, rack: &Object, rect: Rect) {
    let (palette, project) = (theme::palette(ui), view.project);
    let (address, health) = (rack::address_of(project, rack), Health::of(project, view.live, rack));
    let response = ui.interact(rect, ui.scope_id().with(rack.id), Sense::click_and_drag());
    let state = health.map(|health| format!(", {}", health.words())).unwrap_or_default();
    response.widget_info(|| {
        WidgetInfo::labeled(egui::Role::Button, true, tr!("{} at address {address}{state}", rack.name))
    });
    if response.clicked() || response.secondary_clicked() || response.drag_started() {
        response.request_focus();
    }
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    let fill = if health == Some(Health::Failed) { palette.failed } else { palette.stripe };
    let outline = match () {
        () if response.has_focus() => (2.0, palette.accent),
        () if response.hovered() => (1.0, palette.accent),
        () => (1.0, palette.border),
    };
    let (painter, inner) = (ui.painter(), rect.shrink(8.0));
    painter.rect(rect, 6.0, fill, outline, StrokeKind::Inside);
    let ink = if health == Some(Health::Disabled) { palette.weak } else { palette.text };
    let tag = widgets::number_tag(ui, inner.left_top() + vec2(0.0, 7.0), &address.to_string(), ink);
    let name = widgets::fitted(ui, &rack.name, FontId::proportional(14.0), ink, inner.right() - tag.right() - 6.0);
    painter.galley(tag.right_center() + vec2(6.0, -name.size().y / 2.0), name, ink);
    rack::miniature::paint(
        ui,
        inner.with_min_y(tag.bottom() + 4.0).with_max_y(inner.bottom() - 16.0),
        project,
        rack,
        view.live,
    );
    let (small, mut right) = (FontId::proportional(11.5), inner.right());
    if let Some(health) = health {
        let text = format!("{} {}", health.icon(), health.words());
        right = painter
            .text(
                inner.right_bottom() + vec2(0.0, 2.0),
                Align2::RIGHT_BOTTOM,
                text,
                small.clone(),
                health.color(palette),
            )
            .left();
    }
    let model = widgets::fitted(ui, &rack.device.model, small, palette.weak, right - inner.left() - 4.0);
    painter.galley(inner.left_bottom() + vec2(0.0, 2.0 - model.size().y), model, palette.weak);

    if response.double_clicked() || widgets::key_on(&response, Key::Enter) {
        view.open(Target::Object(rack.id, None));
    }
    Drag::offer(&response, || Cargo::Objects(vec![rack.id]));
    object_menu::attach(&response, view, rack, &[rack.id]);
    response.on_hover_text(tr!("{}: {}\nDouble-click to open it.", rack.device.model, rack.device.title.text()));
}

/// A crate is dropped before or after a card, and a module into it.
fn take_drag(ui: &Ui, view: &mut View, rack: &Object, place: Place, rect: Rect) {
    let area = rect.expand(GAP / 2.0 - 0.5);
    let (Some(drag), Some(pointer)) = (Drag::current(ui), ui.pointer_latest_pos()) else { return };
    let is_crate = drag.device(view.project).is_some_and(|device| device.role == Role::Crate);
    if !is_crate && drag.refusal(ui, view.project, Place::within(rack.id)).is_none() {
        ui.painter().rect_stroke(rect, 6.0, (1.5, theme::palette(ui).good), StrokeKind::Inside);
    }
    if !ui.rect_contains_pointer(area) {
        return;
    }
    if is_crate {
        let (place, x) = if pointer.x < rect.center().x { (place, area.left()) } else { (place.next(), area.right()) };
        ui.painter().vline(x, rect.y_range(), (5.0, drag.hover(ui, view, place)));
    } else {
        ui.painter().rect_stroke(rect, 6.0, (3.0, drag.hover(ui, view, Place::within(rack.id))), StrokeKind::Middle);
    }
}

fn adding_card(ui: &Ui, view: &mut View, bus: &Object, rect: Rect) {
    let (palette, place) = (theme::palette(ui), Place::within(bus.id));
    let response = ui.interact(rect, ui.scope_id().with("new"), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(egui::Role::Button, true, tr!("Add a crate to {}", bus.name)));
    let mut color = if response.hovered() || response.has_focus() { palette.accent } else { palette.weak };
    if let Some(drag) = Drag::current(ui).filter(|_| response.contains_pointer()) {
        color = drag.hover(ui, view, place);
    }
    let corners = [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom(), rect.left_top()];
    ui.painter().extend(Shape::dashed_line(&corners, (1.0, color), 5.0, 4.0));
    let text = tr!("{} Add crate…", icon::ADD);
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, text, FontId::proportional(14.0), color);
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    clipboard::take_paste(&response, view, place);
    if response.on_hover_cursor(CursorIcon::PointingHand).clicked() {
        view.commands.push(Command::AddDevice(place));
    }
}
