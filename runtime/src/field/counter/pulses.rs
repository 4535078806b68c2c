//! A train of pulses, of which only the frequency is known.

use std::collections::VecDeque;

use ferrule_image::io::{Channel, Window};

use crate::field::behaviour::Context;

/// One pulse, in mHz × ns. Whole numbers keep a count exact for ever, however time is cut into scans.
pub const PULSE: i128 = 1_000_000_000_000;
/// No terminal carries more, and the sums below stay far from their limits.
const HIGHEST_HZ: f64 = 1e9;
/// How many changes of frequency the mean looks back over.
const MEMORY: usize = 4096;

/// The frequency that reaches a channel, in Hz.
pub fn terminal(channel: &Channel, context: &Context<'_>) -> f32 {
    if channel.masked || context.has(channel.open) { 0.0 } else { context.memory.real(channel.terminal) }
}

/// What is not a number is no signal.
pub fn millihertz(hz: f32) -> i64 {
    (f64::from(hz).clamp(-HIGHEST_HZ, HIGHEST_HZ) * 1000.0).round() as i64
}

/// The time from one look at a terminal to the next.
#[derive(Default)]
pub struct Stopwatch(Option<i64>);

impl Stopwatch {
    /// In ns. The first lap is 0.
    pub fn lap(&mut self, now: i64) -> i64 {
        self.0.replace(now).map_or(0, |last| now.wrapping_sub(last).max(0))
    }
}

/// The pulses that have come to one input.
#[derive(Default)]
pub struct Train {
    stopwatch: Stopwatch,
    /// All of them, in [`PULSE`]s.
    travel: i128,
    /// Stretches of one frequency in mHz, with their lengths in ns, from the latest back.
    stretches: VecDeque<(i64, i64)>,
}

impl Train {
    /// Takes a frequency as having held since the last call.
    pub fn advance(&mut self, hz: f32, now: i64) {
        let (frequency, elapsed) = (millihertz(hz).max(0), self.stopwatch.lap(now));
        self.travel += i128::from(frequency) * i128::from(elapsed);
        match self.stretches.front_mut() {
            // Pulses from before a standstill say nothing of those after it.
            _ if frequency == 0 => self.stretches.clear(),
            Some((latest, length)) if *latest == frequency => *length += elapsed,
            _ => self.stretches.push_front((frequency, elapsed)),
        }
        self.stretches.truncate(MEMORY);
    }

    /// The whole pulses so far.
    pub fn count(&self) -> i128 {
        self.travel / PULSE
    }

    /// The period, and the time since the last pulse, in µs.
    pub fn timing(&self) -> (u32, u32) {
        let Some(&(frequency, _)) = self.stretches.front() else { return (0, 0) };
        let microseconds = |travel: i128| u32::try_from(travel / i128::from(frequency) / 1000).unwrap_or(u32::MAX);
        (microseconds(PULSE), microseconds(self.travel % PULSE))
    }

    /// The mean frequency in Hz over `window`, or over as much of it as there has been.
    pub fn mean(&self, window: Window) -> f64 {
        let (mut pulses, mut seconds) = (0.0, 0.0);
        for &(frequency, length) in &self.stretches {
            let (hz, length) = (frequency as f64 / 1e3, length as f64 / 1e9);
            let wanted = match window {
                Window::Pulses(count) => (f64::from(count) - pulses) / hz,
                Window::Milliseconds(time) => f64::from(time) / 1e3 - seconds,
            };
            if seconds == 0.0 && (wanted <= length || self.stretches.len() == 1) {
                return hz;
            }
            pulses += hz * wanted.min(length);
            seconds += wanted.min(length);
            if wanted <= length {
                break;
            }
        }
        if seconds > 0.0 { pulses / seconds } else { self.stretches.front().map_or(0.0, |last| last.0 as f64 / 1e3) }
    }
}
