//! The models that a crate has room for, to click or to drag.

use egui::{Button, RichText, Sense, Ui, vec2};
use ferrule_project_format::Object;
use ferrule_translation::tr;

use super::housing::color;
use crate::drag::{Cargo, Drag};
use crate::theme::icon;
use crate::{Command, Place, View, picker};

pub fn show(ui: &mut Ui, view: &mut View, rack: &Object) {
    let project = view.project;
    // A module that holds others, as a CPU holds its extension units, is stocked from here too.
    let stock = view.cached(("shelf", rack.id), || {
        let holders = project.subtree(rack.id).filter(|object| !object.device.holds.is_empty());
        let mut all = Vec::new();
        for holder in holders {
            let new = project.fitting(holder.id).into_iter().filter(|new| all.iter().all(|(_, old)| old != new));
            all.extend(new.map(|device| (holder.id, device)).collect::<Vec<_>>());
        }
        all.sort_by_cached_key(|(_, device)| picker::rank(device));
        all
    });
    if stock.is_empty() {
        let name = &rack.name;
        ui.weak(match rack.device.holds.is_empty() {
            true => tr!("{name} takes no modules. Add another crate to the bus."),
            false => tr!("{name} is full. Add another crate to the bus."),
        });
        return;
    }
    ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
    ui.spacing_mut().interact_size.y = 20.0;
    ui.spacing_mut().button_padding = vec2(5.0, 2.0);
    ui.horizontal_wrapped(|ui| {
        if ui.button((icon::SEARCH, tr!("Add module…"))).accessible_name(tr!("Add a module to {}", rack.name)).clicked()
        {
            view.commands.push(Command::AddDevice(Place::within(rack.id)));
        }
        for (holder, device) in stock.iter() {
            let text = RichText::new(picker::short_model(device)).size(12.0);
            let button = Button::new(text).sense(Sense::click_and_drag()).wrap_mode(egui::TextWrapMode::Extend);
            let response = ui.add(button).accessible_name(tr!("Add {}", device.model));
            if let Some(face) = &device.faceplate {
                ui.painter().rect_filled(response.rect.with_max_x(response.rect.left() + 3.0), 1.5, color(face.colour));
            }
            Drag::offer(&response, || Cargo::Model(device.clone()));
            let tip = tr!("{}: {}\nClick to add it, or drag it to its place.", device.model, device.title.text());
            if response.gained_focus() {
                response.scroll_to_me(None);
            }
            if response.on_hover_text(tip).clicked() {
                view.edit(Place::within(*holder).adding(&device.model));
            }
        }
    });
}
