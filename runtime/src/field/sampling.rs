//! What analog inputs do that hand over every sample.

use std::collections::VecDeque;

use ferrule_image::io::{Channel, SampledInput};

use super::analog;
use super::behaviour::{Context, MILLISECOND, Simulate};
use super::events::Destination;

/// The time that one buffer covers.
const BUFFER: i64 = 10 * MILLISECOND;
/// After a longer pause, the buffers before these would only be pushed out again.
const MOST_BUFFERS: i64 = 101;

/// What an input remembers.
#[derive(Default)]
pub struct Input {
    analog: analog::Input,
    /// When the buffer that is being filled began.
    began: Option<i64>,
    samples: Vec<f32>,
    /// What the filter looks back on, from the latest reading.
    readings: VecDeque<f32>,
    /// Of the last full buffer.
    mean: f32,
}

impl Simulate<Channel> for Input {
    type Settings = SampledInput;

    fn sense(&mut self, input: &SampledInput, channel: &Channel, context: &Context<'_>) {
        let signal = analog::signal(channel, context);
        if channel.masked || signal.is_nan() {
            (self.began, self.mean) = (None, signal);
        } else {
            self.sample(signal, input, context);
        }
        self.analog.take(self.mean, &input.analog, channel, context);
    }
}

impl Input {
    /// Takes the samples that are due, of a signal that has held since the last call.
    fn sample(&mut self, signal: f32, input: &SampledInput, context: &Context<'_>) {
        let Some(began) = self.began else {
            (self.began, self.samples, self.readings) = (Some(context.now), Vec::new(), VecDeque::new());
            self.mean = self.filter(signal, &input.taps);
            return;
        };
        let length = i64::from(input.samples.clamp(1, SampledInput::MOST_SAMPLES));
        let mut elapsed = context.now.wrapping_sub(began).max(0);
        elapsed -= (elapsed / BUFFER - MOST_BUFFERS).max(0) * BUFFER;
        loop {
            while (self.samples.len() as i64) < elapsed.min(BUFFER) * length / BUFFER {
                let sample = self.filter(signal, &input.taps);
                self.samples.push(sample);
            }
            if elapsed < BUFFER {
                break;
            }
            self.samples.truncate(length as usize);
            self.hand_over(context.timestamp.wrapping_add_signed(-elapsed), input, context);
            elapsed -= BUFFER;
        }
        self.began = Some(context.now.wrapping_sub(elapsed));
    }

    /// A filter that has only just begun takes the signal as having always been so.
    fn filter(&mut self, reading: f32, taps: &[f64]) -> f32 {
        self.readings.push_front(reading);
        self.readings.resize(taps.len(), reading);
        let terms = self.readings.iter().zip(taps).map(|(reading, tap)| f64::from(*reading) * tap);
        terms.reduce(|sum, term| sum + term).map_or(reading, |sum| sum as f32)
    }

    /// The bytes are those of `TFcmChannelData` and of `FcmData`.
    fn hand_over(&mut self, timestamp: u64, input: &SampledInput, context: &Context<'_>) {
        let count = self.samples.len() as u16;
        self.mean = (self.samples.iter().copied().map(f64::from).sum::<f64>() / f64::from(count)) as f32;
        let converter = analog::converter(input.analog.range);
        let mut buffer = [&timestamp.to_le_bytes()[..], &count.to_le_bytes()].concat();
        buffer.extend(self.samples.drain(..).flat_map(|sample| (analog::code(sample, converter) as u16).to_le_bytes()));
        buffer.resize(10 + 2 * usize::from(SampledInput::MOST_SAMPLES), 0);
        buffer.push(input.index);
        context.outbox.post(Destination::Ring(input.buffers), &buffer);
        input.queue.iter().for_each(|queue| context.outbox.post(Destination::Queue(*queue), &buffer));
    }
}
