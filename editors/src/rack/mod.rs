//! A crate drawn as a crate: its modules side by side, to be added, dragged and removed.

mod address;
mod body;
mod faceplate;
mod housing;
mod lamps;
pub mod miniature;
mod shelf;
mod targets;

use egui::style::ScrollStyle;
use egui::{Align2, CursorIcon, FontId, Key, Rect, ScrollArea, Sense, StrokeKind, Ui, WidgetInfo, pos2, vec2};
use ferrule_project_format::Object;
use ferrule_translation::tr;

pub use self::address::address_of;
pub use self::housing::color;
use self::housing::{Bay, Housing};
use crate::drag::{self, Cargo, Drag};
use crate::health::Health;
use crate::theme::{self, hardware, icon, signal};
use crate::{Command, Place, Target, View, clipboard, object_menu, widgets};

/// The editor of a crate.
pub fn show(ui: &mut Ui, view: &mut View, rack: &Object) {
    state_strip(ui, view, rack);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        widgets::padded(ui, |ui| {
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(address::WIDTH);
                    address::show(ui, view, rack);
                });
                ui.vertical(|ui| {
                    // A bar that hides would let a long crate seem to end at the edge of the view.
                    ui.spacing_mut().scroll = ScrollStyle { foreground_color: true, ..ScrollStyle::solid() };
                    ui.style_mut().always_scroll_the_only_direction = true;
                    ScrollArea::horizontal().auto_shrink([false, true]).show(ui, |ui| drawing(ui, view, rack));
                    shelf::show(ui, view, rack);
                });
            });
        });
    });
}

fn state_strip(ui: &mut Ui, view: &View, rack: &Object) {
    let (palette, name) = (theme::palette(ui), &rack.name);
    let (fill, text) = match Health::of(view.project, view.live, rack) {
        Some(Health::Disabled) => {
            (palette.chrome, tr!("{} {name} is disabled: its modules read as offline.", icon::DISABLED))
        }
        Some(Health::Failed) => (palette.failed, tr!("{} {name} reports a hardware error.", icon::ERROR)),
        _ => return,
    };
    widgets::footer(ui, "crate state", fill, |ui| _ = ui.label(text));
}

fn drawing(ui: &mut Ui, view: &mut View, rack: &Object) {
    let housing = Housing::of(rack);
    let bays = housing.bays(view.project, rack.id);
    let size = body::size_of_unit(housing).unwrap_or(vec2(housing::width_of(&bays), housing.slot.y));
    let margin = body::margin(housing);
    let (_, area) = ui.allocate_space((size + 2.0 * margin).max(vec2(ui.available_width(), 0.0)));
    let row = Rect::from_min_size(area.min + margin, size);
    let background = ui.interact(area, ui.scope_id().with(rack.id), Sense::CLICK);
    if background.clicked() || background.secondary_clicked() {
        background.request_focus();
    }
    object_menu::attach(&background, view, rack, &[rack.id]);
    body::paint(ui, housing, rack, row, area.right(), 1.0);
    for bay in &bays {
        let rect = bay.rect(row, 1.0);
        // The neighbours of what is visible are there too, for the arrow keys to reach.
        if ui.is_rect_visible(rect.expand(2.0 * housing.slot.x)) {
            bay_at(ui, view, rack, bay, rect, housing);
        }
    }
    targets::show(ui, view, rack, &bays, row, area);
    drag::scroll_at_edges(ui, 0);
}

fn bay_at(ui: &mut Ui, view: &mut View, rack: &Object, bay: &Bay, rect: Rect, housing: Housing) {
    let slots = bay.slot.map(|first| first..first + bay.module.map_or(1, |module| module.device.slot_width()));
    for (index, slot) in slots.into_iter().flatten().enumerate() {
        let at = pos2(rect.left() + (index as f32 + 0.5) * housing.slot.x, rect.top() - 7.0);
        ui.painter().text(at, Align2::CENTER_CENTER, slot, FontId::proportional(11.0), hardware::INK);
    }
    let response = match (bay.module, bay.slot) {
        (Some(module), _) => module_at(ui, view, module, rect.shrink2(vec2(0.5, 0.0)), housing),
        (None, slot) => empty_slot(ui, view, Place::at(rack.id, slot.unwrap_or(1) as usize - 1), rect),
    };
    if response.clicked() || response.secondary_clicked() || response.drag_started() {
        response.request_focus();
    }
    if response.has_focus() {
        ui.painter().rect_stroke(rect, 4.0, (2.5, theme::palette(ui).accent), StrokeKind::Inside);
        if response.gained_focus() || ui.input(|input| input.modifiers.alt) {
            response.scroll_to_me(None);
        }
    }
}

fn module_at(ui: &mut Ui, view: &mut View, module: &Object, rect: Rect, housing: Housing) -> egui::Response {
    let response = ui.interact(rect, ui.scope_id().with(module.id), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(egui::Role::Button, true, tr!("Module {}", module.name)));
    Drag::offer(&response, || Cargo::Objects(vec![module.id]));
    let is_disabled = view.project.is_disabled(module.id);
    let mut face = ui.new_child(egui::UiBuilder::new().id_salt(module.id).max_rect(rect));
    if is_disabled || Drag::current(ui).is_some_and(|drag| drag.carries(module.id)) {
        face.multiply_opacity(0.45);
    }
    faceplate::paint(&face, rect, housing, view.project, module, view.live.filter(|_| !is_disabled));
    if is_disabled && rect.width() > 50.0 {
        let band = Rect::from_center_size(rect.center(), vec2(rect.width(), 20.0));
        ui.painter().rect_filled(band, 0.0, signal::OFFLINE);
        ui.painter().text(
            band.center(),
            Align2::CENTER_CENTER,
            tr!("Disabled"),
            FontId::proportional(12.0),
            signal::TEXT,
        );
    }
    if response.double_clicked() || widgets::key_on(&response, Key::Enter) {
        view.open(Target::Object(module.id, None));
    }
    object_menu::attach(&response, view, module, &[module.id]);
    let tip = tr!("{}\n{}: {}\nDouble-click to open it.", module.name, module.device.model, module.device.title.text());
    response.on_hover_cursor(CursorIcon::Grab).on_hover_text(tip)
}

fn empty_slot(ui: &Ui, view: &mut View, place: Place, rect: Rect) -> egui::Response {
    let response = ui.interact(rect, ui.scope_id().with(place), Sense::click());
    let name = tr!("Empty slot {}", place.index.unwrap_or(0) + 1);
    response.widget_info(|| WidgetInfo::labeled(egui::Role::Button, true, &name));
    let (fill, ink) =
        if response.hovered() { (hardware::FACE, hardware::PRINT) } else { (hardware::WINDOW, hardware::LED_STALE) };
    ui.painter().rect(rect.shrink(3.0), 3.0, fill, (1.0, hardware::LED_OFF), StrokeKind::Inside);
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, icon::ADD, FontId::proportional(18.0), ink);
    let mut adds = response.clicked() || widgets::key_on(&response, Key::Insert);
    clipboard::take_paste(&response, view, place);
    widgets::context_menu(&response, |ui| {
        adds |= object_menu::entry(ui, icon::ADD, tr!("Add module…"), "Insert", None);
        if object_menu::entry(ui, icon::PASTE, tr!("Paste"), "Ctrl+V", None) {
            clipboard::request_paste(&response);
        }
    });
    view.commands.extend(adds.then_some(Command::AddDevice(place)));
    response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(tr!("{name}: click to add a module"))
}
