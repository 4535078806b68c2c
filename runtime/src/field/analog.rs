//! What channels of current and voltage do.

use ferrule_image::io::{AnalogInput, AnalogOutput, Channel, Range, ValueType};

use super::behaviour::{Context, MILLISECOND, Order, Simulate};
use super::conditioning::{Conditioner, range_faults};

/// How far the converter reaches, as a multiple of the range's ends.
const HEADROOM: f32 = 1.25;
const HIGHEST_CODE: f32 = 65535.0;

/// What an input remembers.
#[derive(Default)]
pub struct Input {
    conditioner: Conditioner,
    last_good: f32,
}

impl Simulate<Channel> for Input {
    type Settings = AnalogInput;

    fn sense(&mut self, input: &AnalogInput, channel: &Channel, context: &Context<'_>) {
        self.take(signal(channel, context), input, channel, context);
    }
}

/// What reaches an input's converter, which is no number without a link.
pub fn signal(channel: &Channel, context: &Context<'_>) -> f32 {
    match (context.offline, context.has(channel.open)) {
        (true, _) => f32::NAN,
        (_, true) => 0.0,
        _ => context.memory.real(channel.terminal),
    }
}

/// The reach of the converter for a range.
pub fn converter(range: Range) -> Range {
    Range { low: range.low.min(0.0) * HEADROOM, high: range.high.max(0.0) * HEADROOM }
}

/// A converter's code for a signal.
pub fn code(signal: f32, converter: Range) -> f32 {
    ((signal - converter.low) / (converter.high - converter.low) * HIGHEST_CODE).round()
}

impl Input {
    /// Gives the program the value and the status for a signal.
    pub fn take(&mut self, signal: f32, input: &AnalogInput, channel: &Channel, context: &Context<'_>) {
        let converter = converter(input.range);
        let faults = range_faults(signal, input.range, converter);
        let (signal, status) = match channel.masked {
            true => (None, 0),
            false => self.conditioner.take(signal, faults, &input.conditioning, context.now),
        };
        self.last_good = signal.map_or(self.last_good, |signal| match input.value_type {
            ValueType::Adc => code(signal, converter),
            ValueType::Electrical => signal,
            ValueType::Engineering => input.conditioning.scaling.apply(signal),
        });
        context.memory.set_real(channel.value, self.last_good);
        context.memory.set_scalar(input.status, status.into());
    }
}

/// What an output remembers.
#[derive(Default)]
pub struct Output {
    /// What it gave before fail-safe began.
    last: f32,
    /// What it gives, unless a fault keeps that from the terminal.
    signal: f32,
    is_dead: bool,
}

impl Output {
    fn set_terminal(&self, channel: &Channel, context: &Context<'_>) {
        context.memory.set_real(channel.terminal, if self.is_dead { 0.0 } else { self.signal });
    }
}

impl Simulate<Channel> for Output {
    type Settings = AnalogOutput;

    /// Faults act here, so that they also reach an output that holds.
    fn sense(&mut self, output: &AnalogOutput, channel: &Channel, context: &Context<'_>) {
        let is_dead = context.has(output.no_power) || output.is_current && context.has(channel.open);
        if std::mem::replace(&mut self.is_dead, is_dead) != is_dead {
            self.set_terminal(channel, context);
        }
    }

    fn drive(&mut self, output: &AnalogOutput, channel: &Channel, order: Order, context: &Context<'_>) {
        let (Range { low, high }, preset) = (output.range, output.fail_safe);
        self.signal = match order {
            Order::Safe(elapsed) if (1..=elapsed / MILLISECOND).contains(&preset.lasts_ms.into()) => 0.0,
            Order::Safe(_) => preset.signal.map_or(self.last, |signal| output.range.limit_preset(signal)),
            Order::Follow | Order::Off => {
                let signal = output.scaling.apply(context.memory.real(channel.value));
                // What is not a number gives the signal nearest to zero.
                let signal = if signal.is_nan() { 0.0 } else { signal }.max(low).min(high);
                self.last = if order == Order::Follow { signal } else { 0.0 };
                self.last
            }
        };
        self.set_terminal(channel, context);
    }
}
