//! Channels of current and voltage.

use ferrule_device_catalog::range_ends;
use ferrule_image::io::{
    AnalogInput, AnalogOutput, Behaviour, Conditioning, Preset, Range, RateLimit, Scaling, ValueType,
};
use ferrule_translation::tr;

use super::{ChannelSettings, Places};
use crate::Finding;

/// The time between the samples that an averaging factor is for, where a model's conversion time is unknown.
const USUAL_CONVERSION_MS: f64 = 10.0;
/// What is left of a step after the averaging time.
const UNSETTLED: f64 = 0.05;
/// A factor of 1 would never let the value move, while its status stayed good.
const GREATEST_FACTOR: f32 = 0.999;

pub(super) fn input(channel: ChannelSettings, places: &Places) -> Result<Behaviour, Finding> {
    measuring(channel, places).map(Behaviour::AnalogInput)
}

pub(super) fn measuring(channel: ChannelSettings, places: &Places) -> Result<AnalogInput, Finding> {
    Ok(AnalogInput {
        status: places.member(channel, "Status")?,
        range: range(channel)?,
        value_type: value_type(channel),
        conditioning: conditioning(channel),
    })
}

pub(super) fn output(channel: ChannelSettings, places: &Places) -> Result<Behaviour, Finding> {
    let holds = channel.value("failsafe").as_text() == Some("hold");
    Ok(Behaviour::AnalogOutput(AnalogOutput {
        range: range(channel)?,
        scaling: scaling(channel),
        fail_safe: Preset {
            signal: (!holds).then(|| channel.real("failsafe_value").unwrap_or(0.0)),
            lasts_ms: channel.whole("failsafe_ms"),
        },
        is_current: channel.text("range").is_some_and(|range| range.ends_with("mA")),
        no_power: places.field.optional("no_power"),
    }))
}

/// The output would give another value in fail-safe than the project shows.
pub(super) fn preset_conflict(channel: ChannelSettings) -> Option<Finding> {
    let wanted = channel.real("failsafe_value").filter(|_| channel.value("failsafe").as_text() != Some("hold"))?;
    let given = Some(range(channel).ok()?.limit_preset(wanted)).filter(|given| *given != wanted)?;
    let message = tr!("the fail-safe value {wanted} lies outside the range, so the output would give {given}");
    Some(Finding::warning(channel.object, channel.setting("failsafe_value"), message, tr!("change it, or the range")))
}

pub(super) fn value_type(channel: ChannelSettings) -> ValueType {
    match channel.value("value_type").as_text() {
        Some("adc") => ValueType::Adc,
        Some("engineering") => ValueType::Engineering,
        _ => ValueType::Electrical,
    }
}

/// The scaling, limits, averaging and rate of any measuring input.
fn conditioning(channel: ChannelSettings) -> Conditioning {
    let by_factor = channel.real("averaging_factor").filter(|factor| *factor > 0.0).map_or(0.0, |factor| {
        let samples = UNSETTLED.ln() / f64::from(factor.min(GREATEST_FACTOR)).ln();
        (samples * channel.object.device.conversion_ms.unwrap_or(USUAL_CONVERSION_MS)) as f32
    });
    smoothed(channel, channel.real("averaging_ms").unwrap_or(0.0).max(by_factor))
}

/// The same, where the averaging time is known.
pub(super) fn smoothed(channel: ChannelSettings, averaging_ms: f32) -> Conditioning {
    let patience_ms = match channel.real("discard_percent") {
        Some(percent) => (averaging_ms * percent / 100.0).round() as u32,
        None => channel.whole("insensitivity_ms"),
    };
    Conditioning {
        scaling: scaling(channel),
        low_limit: channel.real("low_limit"),
        high_limit: channel.real("high_limit"),
        averaging_ms,
        rate: channel
            .real("max_rate")
            .filter(|rate| *rate > 0.0)
            .map(|per_second| RateLimit { per_second, patience_ms }),
    }
}

fn scaling(channel: ChannelSettings) -> Scaling {
    Scaling { k0: channel.real("k0").unwrap_or(0.0), k1: channel.real("k1").unwrap_or(1.0) }
}

/// The ends of a range whose key is such as `4..20 mA`.
fn range(channel: ChannelSettings) -> Result<Range, Finding> {
    let key = channel.text("range").unwrap_or_default();
    range_ends(&key).map(|(low, high)| Range { low, high }).ok_or_else(|| {
        let message = tr!("the simulator has no range '{key}'");
        Finding::error(channel.object, channel.setting("range"), message, tr!("choose a range of current or voltage"))
    })
}
