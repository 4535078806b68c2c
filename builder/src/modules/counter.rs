//! Channels that count pulses, and the events of those that meter oil.

use ferrule_device_catalog::ChannelKind;
use ferrule_image::io::{Behaviour, Detector, Encoder, FlowMetering, FrequencyInput, Logic, Meter, Window};
use ferrule_project_format::{Object, Project};

use super::{ChannelSettings, ModuleSettings, Places};
use crate::{Finding, events};

/// The end of the range of a channel whose `max_hz` does not tell it.
const HIGHEST_HZ: f64 = 10_000.0;

pub(super) fn frequency(channel: ChannelSettings, places: &Places) -> Result<Behaviour, Finding> {
    let module = channel.module();
    let filters = module.value("use_filter").as_bool() != Some(false);
    let max_hz = channel.setting("max_hz").and_then(|setting| setting.description(&channel.object.device));
    Ok(Behaviour::Frequency(FrequencyInput {
        status: places.member(channel, "Status")?,
        count: places.member(channel, "Count").ok(),
        reset: places.module.bit("Reset", channel.position()),
        generator_hz: has_generator(channel).then(|| module.real("generator_hz")),
        highest_hz: max_hz.and_then(|parameter| parameter.max).unwrap_or(HIGHEST_HZ) as f32,
        max_hz: channel.real("max_hz").filter(|_| filters),
        calibration: module.value("calibration").as_real().unwrap_or(1.0) as f32,
        window: match channel.whole("averaging_pulses") {
            pulses if filters && pulses > 0 => Window::Pulses(pulses),
            _ => Window::Milliseconds(channel.whole("averaging_ms")),
        },
    }))
}

pub(super) fn has_generator(channel: ChannelSettings) -> bool {
    channel.module().whole("generator_channel") == channel.position() + 1
}

pub(super) fn encoder(channel: ChannelSettings, places: &Places) -> Result<Behaviour, Finding> {
    let resolution = channel.text("resolution").and_then(|key| key.strip_prefix('X')?.parse().ok());
    Ok(Behaviour::Encoder(Encoder {
        status: places.member(channel, "Status")?,
        turns: places.member(channel, "Turns").ok(),
        reset: places.module.bit("Reset", channel.position()),
        pulses_per_turn: places.signal(channel, "pulses_per_turn"),
        counts_per_pulse: resolution.unwrap_or(1),
        counts_counterclockwise: channel.value("direction").as_text() == Some("CCW"),
        mark_resets: channel.is_on("z_resets"),
        mark_adds: match (channel.is_on("z_off"), channel.is_on("z_decrements")) {
            (true, _) => [0, 0],
            (_, true) => [1, -1],
            _ => [1, 1],
        },
    }))
}

pub(super) fn flow_metering(module: ModuleSettings, places: &Places) -> Result<Logic, Finding> {
    let meter = |channel: ChannelSettings| {
        Ok(Meter {
            channel: channel.index(),
            proving: places.module.bit("Proving", channel.position()),
            event_count: places.member(channel, "EventCount")?,
            event_input: places.member(channel, "EventInput")?,
        })
    };
    let detector = |channel: ChannelSettings| Detector {
        channel: channel.index(),
        event_at: channel.text("event").filter(|edge| edge != "off").map(|edge| edge == "rising"),
    };
    Ok(Logic::FlowMetering(FlowMetering {
        meters: module.channels(ChannelKind::Frequency).map(meter).collect::<Result<_, Finding>>()?,
        detectors: module.channels(ChannelKind::DiscreteInput).map(detector).collect(),
        insensitivity_ms: module.whole("insensitivity_ms"),
        queue: events::queue(&events::METERING, module.project, module.object, &places.module),
    }))
}

/// How many events a module can make at once.
pub(crate) fn metering_sources(project: &Project, object: &Object) -> u32 {
    let count = |kind| ModuleSettings { project, object }.channels(kind).count() as u32;
    let meters = object.device.logic == Some(ferrule_device_catalog::Logic::FlowMetering);
    if meters { count(ChannelKind::Frequency) * count(ChannelKind::DiscreteInput) } else { 0 }
}
