//! What every measuring input does with its samples: limits, the rate of change and averaging.

use ferrule_image::io::{Conditioning, Range, RateLimit};

use super::behaviour::MILLISECOND;

/// The bits of a channel's `Status`.
pub const REJECTED: u8 = 1 << 0;
const ABOVE_LIMIT: u8 = 1 << 1;
const BELOW_LIMIT: u8 = 1 << 2;
const ABOVE_RANGE: u8 = 1 << 3;
const BELOW_RANGE: u8 = 1 << 4;
const ABOVE_CONVERTER: u8 = 1 << 5;
const BELOW_CONVERTER: u8 = 1 << 6;
pub const FAILURE: u8 = 1 << 7;

/// What is left of a step after the averaging time.
const UNSETTLED: f64 = 0.05;
/// How far a REAL may be from the number that it stands for, as a part of it.
const ROUNDING: f64 = f32::EPSILON as f64;

/// The status bits of a signal that lies outside the channel's range, or outside the converter's.
pub fn range_faults(signal: f32, range: Range, converter: Range) -> u8 {
    bits([
        (signal > range.high, ABOVE_RANGE),
        (signal < range.low, BELOW_RANGE),
        (signal > converter.high, ABOVE_CONVERTER),
        (signal < converter.low, BELOW_CONVERTER),
    ])
}

fn bits<const N: usize>(faults: [(bool, u8); N]) -> u8 {
    faults.into_iter().filter(|(present, _)| *present).fold(0, |status, (_, bit)| status | bit)
}

/// What one input remembers of its samples.
#[derive(Default)]
pub struct Conditioner {
    good: Option<Good>,
    /// The time of the previous sample.
    sampled: i64,
    /// Since when the samples have been too far from the last good one.
    suspect_since: Option<i64>,
    rejected: bool,
}

/// The last good sample.
#[derive(Clone, Copy)]
struct Good {
    sample: f64,
    time: i64,
    average: f64,
}

impl Conditioner {
    /// Takes a sample, with the status bits of the faults that the caller has found in it. Gives the averaged sample,
    /// unless the input must hold its value, and the channel's status. A sample that is no number is a failure.
    pub fn take(&mut self, sample: f32, faults: u8, settings: &Conditioning, now: i64) -> (Option<f32>, u8) {
        let engineering = settings.scaling.apply(sample);
        let faults = faults
            | bits([
                (sample.is_nan(), FAILURE),
                (settings.high_limit.is_some_and(|limit| engineering > limit), ABOVE_LIMIT),
                (settings.low_limit.is_some_and(|limit| engineering < limit), BELOW_LIMIT),
            ]);
        let sample = f64::from(sample);
        let believed = faults == 0 && settings.rate.is_none_or(|rate| self.believes(sample, settings, rate, now));
        self.sampled = now;
        self.rejected = !believed && (self.rejected || faults != 0);
        if !believed {
            return (None, faults | if self.rejected { REJECTED } else { 0 });
        }
        let average = self.good.filter(|_| settings.averaging_ms > 0.0).map_or(sample, |good| {
            let elapsed_ms = now.wrapping_sub(good.time) as f64 / MILLISECOND as f64;
            sample + (good.average - sample) * libm::pow(UNSETTLED, elapsed_ms / f64::from(settings.averaging_ms))
        });
        (self.good, self.suspect_since) = (Some(Good { sample, time: now, average }), None);
        (Some(average as f32), 0)
    }

    /// A sample that has jumped is believed when it comes back, or else when the patience has run out and a signal at
    /// the greatest rate could have got there. So a short spike never passes, and a step that stays always does.
    fn believes(&mut self, sample: f64, settings: &Conditioning, rate: RateLimit, now: i64) -> bool {
        let Some(good) = self.good else { return true };
        let distance = (sample - good.sample).abs() - ROUNDING * sample.abs().max(good.sample.abs());
        let distance = distance * f64::from(settings.scaling.k1.abs());
        let is_reached = |since: i64| distance <= f64::from(rate.per_second) * now.wrapping_sub(since) as f64 / 1e9;
        if is_reached(if self.suspect_since.is_some() { self.sampled } else { good.time }) {
            return true;
        }
        let lasted = now.wrapping_sub(*self.suspect_since.get_or_insert(now));
        let is_overdue = lasted >= i64::from(rate.patience_ms) * MILLISECOND;
        self.rejected |= is_overdue;
        is_overdue && is_reached(good.time)
    }
}
