//! What the simulated field has for a module: the members of `sim.NAME`.

use serde::Deserialize;

use super::{Direction, PointType, channel_label, numbered};
use crate::{Device, Label};

/// A terminal, a fault to inject, or another quantity outside the controller.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Signal {
    /// `ch1`, `ch1_open`, `offline`.
    pub name: String,
    pub label: Label,
    #[serde(rename = "type", default)]
    pub data_type: PointType,
    #[serde(default)]
    pub role: SignalRole,
    pub unit: Option<String>,
    /// The value that it starts at. For a BOOL, anything but 0 is TRUE.
    #[serde(default)]
    pub initial: f64,
    /// The channel's number, from 1.
    #[serde(skip)]
    pub channel: Option<u32>,
}

/// Who sets a signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum SignalRole {
    /// The plant does.
    #[default]
    Input,
    /// The module does.
    Output,
    /// The user does, to see what a failure leads to.
    Fault,
}

/// The channels' terminals, their further signals, the module's own, and last `offline`.
pub(crate) fn signals(device: &Device) -> Vec<Signal> {
    if device.points.is_empty() {
        return Vec::new();
    }
    let terminals = numbered(&device.channels).map(|(number, group)| Signal {
        name: format!("ch{number}"),
        label: channel_label(number),
        data_type: group.kind.data_type(),
        role: if group.kind.direction() == Direction::Input { SignalRole::Input } else { SignalRole::Output },
        channel: Some(number),
        ..Signal::default()
    });
    let further = numbered(&device.channels).flat_map(|(number, group)| {
        group.signals.iter().map(move |signal| Signal {
            name: format!("ch{number}_{}", signal.name),
            label: channel_label(number).joined(": ", &signal.label),
            channel: Some(number),
            ..signal.clone()
        })
    });
    let reported = device.own_points.iter().filter_map(|point| {
        Some(Signal {
            name: point.name.clone(),
            label: point.label.clone(),
            data_type: point.data_type,
            unit: point.unit.clone(),
            initial: point.healthy?,
            ..Signal::default()
        })
    });
    let label = Label::new("Offline", "Нет связи");
    let offline = Signal { name: "offline".into(), label, role: SignalRole::Fault, ..Signal::default() };
    terminals.chain(further).chain(device.own_signals.iter().cloned()).chain(reported).chain([offline]).collect()
}
