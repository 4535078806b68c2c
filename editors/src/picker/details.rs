//! What there is to know about a model before choosing it.

use egui::{RichText, Ui};
use ferrule_device_catalog::{ChannelKind, Device, Role};

use crate::theme::{self, icon};

/// Describes a model.
pub fn show(ui: &mut Ui, device: &Device) {
    ui.label(RichText::new(&device.model).size(16.0));
    ui.label(&device.title.en);
    ui.weak(&device.title.ru);
    ui.add_space(4.0);
    let mut facts: Vec<_> =
        device.channels.iter().map(|group| format!("{} × {}", group.count, name_of(group.kind))).collect();
    facts.extend(device.hardware.iter().map(|hardware| format!("A mode of {hardware}")));
    facts.extend(device.conversion_ms.map(|time| format!("Converts in {time} ms")));
    facts.extend(device.settling_ms.map(|time| format!("Settles in {time} ms")));
    facts.extend((device.slotted && device.slot_width() > 1).then(|| format!("Takes {} slots", device.slot_width())));
    facts.extend(device.redundant.then(|| "Can be in a redundant assembly".into()));
    facts.extend(device.bus_demands.map(|demands| format!("Sets the bus cycle to {} ms", demands.bus_cycle_ms)));
    let rules = device
        .holds
        .iter()
        .filter(|_| device.role != Role::Controller)
        .map(|rule| &rule.rule)
        .chain(device.needs.iter().map(|need| &need.rule));
    facts.iter().for_each(|fact| _ = ui.label(format!("• {fact}")));
    if device.own {
        let text = format!("{} Ferrule's own: the manufacturer's documents do not name this model.", icon::INFO);
        ui.colored_label(theme::palette(ui).warning, text);
    }
    rules.for_each(|rule| _ = ui.label(RichText::new(format!("Rule: {rule}")).small().weak()));
}

fn name_of(kind: ChannelKind) -> &'static str {
    match kind {
        ChannelKind::DiscreteInput => "discrete input",
        ChannelKind::DiscreteOutput => "discrete output",
        ChannelKind::AnalogInput => "analog input",
        ChannelKind::AnalogOutput => "analog output",
        ChannelKind::TemperatureInput => "temperature input",
        ChannelKind::Frequency => "frequency input",
        ChannelKind::Encoder => "encoder input",
        ChannelKind::PowerOutput => "power output",
    }
}
