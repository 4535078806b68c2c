//! Analog inputs that hand over every sample.

use std::f64::consts::TAU;

use ferrule_device_catalog::{ChannelKind, Logic, Role};
use ferrule_image::io::{Behaviour, SampledInput};
use ferrule_project_format::{Object, Project};
use ferrule_translation::tr;

use super::{ChannelSettings, ModuleSettings, Places, analog};
use crate::{Finding, events};

/// The member of a module that has a queue of buffers for each channel.
const QUEUES: &str = "channelsData";
/// Each preset filter's cut-off, as a part of the sampling rate.
const PRESETS: [(&str, f64); 3] = [("low", 1e-3), ("medium", 1e-4), ("high", 1e-5)];
const TAPS: u32 = 15;
/// The queue takes four events of a source, so this gives a channel the buffers of one second.
const SOURCES_OF_A_CHANNEL: u32 = 25;

pub(super) fn input(channel: ChannelSettings, places: &Places) -> Result<Behaviour, Finding> {
    let (module, index) = (&places.module, channel.number - 1);
    let queue = module.element(module.member(QUEUES)?, index);
    let buffers = queue.and_then(|(queue, _)| module.event_list(queue, "Buffers", "Written")).ok_or_else(|| {
        let help = tr!("make the analog inputs the first channels of the model");
        Finding::error(channel.object, None, tr!("the module has no queue for the samples of this channel"), help)
    })?;
    Ok(Behaviour::Sampled(Box::new(SampledInput {
        analog: analog::measuring(channel, places)?,
        index: index as u8,
        samples: (channel.module().whole("sampling_khz").clamp(1, 10) * 10) as u8,
        taps: taps(channel),
        buffers,
        queue: events::queue(&events::SAMPLES, channel.project, channel.object, module),
    })))
}

/// The declaration of a module's queues, if it has any.
pub(crate) fn sample_queues(project: &Project, object: &Object) -> Option<String> {
    let last = channels(project, object).checked_sub(1)?;
    Some(format!("    {QUEUES} : ARRAY[0..{last}] OF __SYSTEM.FcmDataQueue;\n"))
}

/// What a module counts for in the length of the queue for a handler.
pub(crate) fn sample_sources(project: &Project, object: &Object) -> u32 {
    channels(project, object) * SOURCES_OF_A_CHANNEL
}

fn channels(project: &Project, object: &Object) -> u32 {
    let samples = object.device.logic == Some(Logic::Sampling) && object.device.role == Role::Module;
    if samples { ModuleSettings { project, object }.channels(ChannelKind::AnalogInput).count() as u32 } else { 0 }
}

/// A preset is a sinc in a Hamming window, scaled so that a steady signal passes unchanged.
fn taps(channel: ChannelSettings) -> Vec<f64> {
    let Some((_, cut_off)) = PRESETS.iter().find(|(key, _)| channel.value("filter").as_text() == Some(key)) else {
        let tap = |number| channel.value(&format!("filter_k{number}")).as_real().unwrap_or(0.0);
        return (1..=channel.whole("filter_order").min(TAPS)).map(tap).collect();
    };
    let last = f64::from(TAPS - 1);
    let weights = (0..TAPS).map(f64::from).map(|tap| {
        let angle = TAU * cut_off * (tap - last / 2.0);
        let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
        sinc * (0.54 - 0.46 * (TAU * tap / last).cos())
    });
    let sum: f64 = weights.clone().sum();
    weights.map(|weight| weight / sum).collect()
}
