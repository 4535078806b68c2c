//! The editor of a bus: its crates, its parameters, and the timing that follows from them.

mod crates;
mod timing;

use egui::{Frame, Panel, Ui};
use ferrule_project_format::Object;
use ferrule_translation::Language;

use crate::theme::{self, PADDING};
use crate::{View, object, tuning};

pub fn show(ui: &mut Ui, view: &mut View, bus: &Object) {
    tuning::strip(ui, view, bus);
    let frame = Frame::new().fill(theme::palette(ui).stripe);
    let parameters = Panel::right("parameters").exact_size((ui.available_width() * 0.38).min(310.0));
    parameters.resizable(false).frame(frame).show(ui, |ui| object::form::show(ui, view, bus));
    // The cache follows the project, and knows nothing of changes in the controller.
    let figures = match view.tuning(bus) {
        Some(loaded) => timing::figures(loaded, bus.id).into(),
        None => view.cached(("bus timing", bus.id, Language::current()), || timing::figures(view.project, bus.id)),
    };
    let timing = Panel::bottom("timing").resizable(false).frame(frame.inner_margin(PADDING));
    timing.show(ui, |ui| timing::show(ui, &figures));
    crates::show(ui, view, bus);
}
