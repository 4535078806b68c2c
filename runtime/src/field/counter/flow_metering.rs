//! The events of a module that meters oil: the counts at the moments when a prover's detectors switch.

use ferrule_image::io::{Behaviour, Channel, Detector, FlowMetering, FrequencyInput, Meter, Module};

use super::frequency;
use super::pulses::Train;
use crate::field::behaviour::{Context, MILLISECOND, Simulate};
use crate::field::events::Destination;

/// What the module remembers.
#[derive(Default)]
pub struct Metering {
    meters: Vec<MeterState>,
    detectors: Vec<DetectorState>,
}

#[derive(Default)]
struct MeterState {
    train: Train,
    /// The count and the detector of the last event.
    noted: (u32, u8),
}

#[derive(Default)]
struct DetectorState {
    level: Option<bool>,
    last_event: Option<i64>,
}

impl Simulate<Module> for Metering {
    type Settings = FlowMetering;

    fn sense(&mut self, metering: &FlowMetering, module: &Module, context: &Context<'_>) {
        self.meters.resize_with(metering.meters.len(), MeterState::default);
        self.detectors.resize_with(metering.detectors.len(), DetectorState::default);
        let detectors = (1..).zip(self.detectors.iter_mut().zip(&metering.detectors));
        let switched = detectors.filter_map(|(number, (state, detector))| {
            state.has_event(detector, metering.insensitivity_ms, module, context).then_some(number)
        });
        let switched: Vec<u8> = switched.collect();
        for (number, (state, meter)) in (1..).zip(self.meters.iter_mut().zip(&metering.meters)) {
            let Some((channel, input)) = input_of(meter, module) else { continue };
            state.train.advance(frequency::signal(input, channel, context), context.now);
            for detector in switched.iter().filter(|_| !channel.masked && context.has(meter.proving)) {
                let count = input.count.map_or(0, |count| context.memory.scalar(count) as u32);
                let (period, since_pulse) = state.train.timing();
                state.noted = (count, *detector);
                // The bytes are those of `SiknEvent`.
                let numbers = [count, period, since_pulse].map(u32::to_le_bytes);
                let event = [&context.timestamp.to_le_bytes(), numbers.as_flattened(), &[number, *detector]].concat();
                metering.queue.iter().for_each(|queue| context.outbox.post(Destination::Queue(*queue), &event));
            }
            context.memory.set_scalar(meter.event_count, state.noted.0.into());
            context.memory.set_scalar(meter.event_input, state.noted.1.into());
        }
    }
}

fn input_of<'a>(meter: &Meter, module: &'a Module) -> Option<(&'a Channel, &'a FrequencyInput)> {
    let channel = module.channels.get(meter.channel)?;
    if let Behaviour::Frequency(input) = &channel.behaviour { Some((channel, input)) } else { None }
}

impl DetectorState {
    fn has_event(
        &mut self,
        detector: &Detector,
        insensitivity_ms: u32,
        module: &Module,
        context: &Context<'_>,
    ) -> bool {
        // A change that is only seen when the link returns would be noted with a wrong count.
        let channel = module.channels.get(detector.channel).filter(|channel| !channel.masked && !context.offline);
        let level = channel.map(|channel| context.memory.flag(channel.value));
        let before = std::mem::replace(&mut self.level, level);
        let is_deaf = |last: i64| context.now.wrapping_sub(last) < i64::from(insensitivity_ms) * MILLISECOND;
        let has_event = before.zip(level).is_some_and(|(before, level)| before != level)
            && level == detector.event_at
            && !self.last_event.is_some_and(is_deaf);
        if has_event {
            self.last_event = Some(context.now);
        }
        has_event
    }
}
