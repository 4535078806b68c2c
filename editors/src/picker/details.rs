//! What there is to know about a model before choosing it.

use egui::{RichText, Ui};
use ferrule_device_catalog::{ChannelKind, Device, Role};
use ferrule_translation::{Language, tr};

use crate::theme::{self, icon};

/// Describes a model.
pub fn show(ui: &mut Ui, device: &Device) {
    ui.label(RichText::new(&device.model).size(16.0));
    ui.label(device.title.text());
    let other = Language::ALL.into_iter().find(|other| *other != Language::current()).unwrap_or_default();
    ui.weak(device.title.get(other));
    ui.add_space(4.0);
    let mut facts: Vec<_> =
        device.channels.iter().map(|group| format!("{} × {}", group.count, name_of(group.kind))).collect();
    facts.extend(device.hardware.iter().map(|hardware| tr!("A mode of {hardware}")));
    facts.extend(device.conversion_ms.map(|time| tr!("Converts in {time} ms")));
    facts.extend(device.settling_ms.map(|time| tr!("Settles in {time} ms")));
    facts.extend((device.slotted && device.slot_width() > 1).then(|| tr!("Takes {} slots", device.slot_width())));
    facts.extend(device.redundant.then(|| tr!("Can be in a redundant assembly").into()));
    facts.extend(device.bus_demands.map(|demands| tr!("Sets the bus cycle to {} ms", demands.bus_cycle_ms)));
    let rules = device
        .holds
        .iter()
        .filter(|_| device.role != Role::Controller)
        .map(|rule| &rule.rule)
        .chain(device.needs.iter().map(|need| &need.rule));
    facts.iter().for_each(|fact| _ = ui.label(format!("• {fact}")));
    if device.own {
        let text = tr!("{} Ferrule's own: the manufacturer's documents do not name this model.", icon::INFO);
        ui.colored_label(theme::palette(ui).warning, text);
    }
    rules.for_each(|rule| _ = ui.label(RichText::new(tr!("Rule: {rule}")).small().weak()));
}

fn name_of(kind: ChannelKind) -> &'static str {
    match kind {
        ChannelKind::DiscreteInput => tr!("discrete input"),
        ChannelKind::DiscreteOutput => tr!("discrete output"),
        ChannelKind::AnalogInput => tr!("analog input"),
        ChannelKind::AnalogOutput => tr!("analog output"),
        ChannelKind::TemperatureInput => tr!("temperature input"),
        ChannelKind::Frequency => tr!("frequency input"),
        ChannelKind::Encoder => tr!("encoder input"),
        ChannelKind::PowerOutput => tr!("power output"),
    }
}
