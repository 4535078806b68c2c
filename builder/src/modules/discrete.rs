//! Discrete channels.

use ferrule_image::io::{Behaviour, DiscreteInput, DiscreteOutput, Strategy};

use super::{ChannelSettings, Places};
use crate::{Finding, events};

pub(super) fn input(channel: ChannelSettings, places: &Places) -> Result<Behaviour, Finding> {
    Ok(Behaviour::DiscreteInput(DiscreteInput {
        invert: channel.is_on("invert"),
        debounce_ms: channel.whole("debounce_ms"),
        short: places.signal(channel, "short"),
        events: events::of_input(channel, places)?,
    }))
}

pub(super) fn output(channel: ChannelSettings) -> Behaviour {
    let strategy = |key| match channel.value(key).as_text() {
        Some("hold") => Strategy::Hold,
        Some("on") => Strategy::On,
        _ => Strategy::Off,
    };
    Behaviour::DiscreteOutput(DiscreteOutput {
        strategies: ["failsafe1", "failsafe2"].map(strategy),
        stages_ms: ["failsafe1_ms", "failsafe2_ms", "failsafe3_ms"].map(|key| channel.whole(key)),
        repeats: channel.whole("failsafe_repeats"),
    })
}
