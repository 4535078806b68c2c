//! An input that measures a frequency and counts its pulses.

use ferrule_image::io::{Channel, Conditioning, FrequencyInput, Range, Scaling};

use super::pulses::{self, Train};
use crate::field::behaviour::{Context, Simulate};
use crate::field::conditioning::{Conditioner, range_faults};

const ENDLESS: Range = Range { low: f32::NEG_INFINITY, high: f32::INFINITY };

/// What an input remembers.
#[derive(Default)]
pub struct Input {
    train: Train,
    /// The pulses before the last reset.
    origin: i128,
    conditioner: Conditioner,
    last_good: f32,
    count: u32,
}

/// The frequency that an input gets, in Hz.
pub fn signal(input: &FrequencyInput, channel: &Channel, context: &Context<'_>) -> f32 {
    input.generator_hz.filter(|_| !channel.masked).unwrap_or_else(|| pulses::terminal(channel, context))
}

impl Simulate<Channel> for Input {
    type Settings = FrequencyInput;

    fn sense(&mut self, input: &FrequencyInput, channel: &Channel, context: &Context<'_>) {
        let hz = signal(input, channel, context);
        self.train.advance(hz, context.now);
        if !context.offline {
            if context.has(input.reset) {
                self.origin = self.train.count();
            }
            self.count = (self.train.count() - self.origin) as u32;
        }
        let scaling = Scaling { k0: 0.0, k1: input.calibration };
        let checks = Conditioning { scaling, low_limit: None, high_limit: input.max_hz, averaging_ms: 0.0, rate: None };
        let faults = range_faults(hz, Range { low: 0.0, high: input.highest_hz }, ENDLESS);
        let (mean, status) = match channel.masked {
            true => (None, 0),
            _ if context.offline || hz.is_nan() => self.conditioner.take(f32::NAN, 0, &checks, context.now),
            _ => self.conditioner.take(self.train.mean(input.window) as f32, faults, &checks, context.now),
        };
        self.last_good = mean.map_or(self.last_good, |mean| scaling.apply(mean));
        context.memory.set_real(channel.value, self.last_good);
        context.memory.set_scalar(input.status, status.into());
        input.count.into_iter().for_each(|count| context.memory.set_scalar(count, self.count.into()));
    }
}
