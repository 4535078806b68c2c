//! An input that follows an incremental encoder.

use ferrule_image::io::{Channel, Encoder};

use super::pulses::{self, PULSE, Stopwatch};
use crate::field::behaviour::{Context, Simulate};
use crate::field::conditioning::{FAILURE, REJECTED};

/// What an input remembers.
#[derive(Default)]
pub struct Input {
    stopwatch: Stopwatch,
    /// Where the shaft stands, clockwise, in [`PULSE`]s. It starts on a zero mark.
    position: i128,
    count: i128,
    turns: i128,
    /// The two counts as the program last got them.
    reported: [i128; 2],
}

impl Simulate<Channel> for Input {
    type Settings = Encoder;

    fn sense(&mut self, encoder: &Encoder, channel: &Channel, context: &Context<'_>) {
        let hz = pulses::terminal(channel, context);
        let travel = i128::from(pulses::millihertz(hz)) * i128::from(self.stopwatch.lap(context.now));
        let turn = encoder.pulses_per_turn.map_or(0, |pulses| context.memory.number(pulses) as u32);
        self.follow(travel, i128::from(turn) * PULSE, encoder);
        if !context.offline {
            if context.has(encoder.reset) {
                (self.count, self.turns) = (0, 0);
            }
            self.reported = [self.count, self.turns];
        }
        let has_failed = !channel.masked && (context.offline || hz.is_nan());
        context.memory.set_scalar(encoder.status, if has_failed { REJECTED | FAILURE } else { 0 }.into());
        context.memory.set_scalar(channel.value, self.reported[0] as u64);
        encoder.turns.into_iter().for_each(|turns| context.memory.set_scalar(turns, self.reported[1] as u64));
    }
}

impl Input {
    /// Edges and marks lie at fixed positions, so a shaft that comes back has its old count again.
    fn follow(&mut self, travel: i128, turn: i128, encoder: &Encoder) {
        let sign = if encoder.counts_counterclockwise { -1 } else { 1 };
        let (from, to) = (sign * self.position, sign * (self.position + travel));
        self.position += travel;
        let edges = |position: i128| (position * i128::from(encoder.counts_per_pulse)).div_euclid(PULSE);
        self.count += edges(to) - edges(from);
        let marks = |position: i128| position.checked_div_euclid(turn).unwrap_or(0);
        let passed = marks(to) - marks(from);
        self.turns += passed.abs() * i128::from(encoder.mark_adds[usize::from(passed < 0)]);
        if passed != 0 && encoder.mark_resets {
            self.count = edges(to) - edges((marks(to) + i128::from(passed < 0)) * turn);
        }
    }
}
