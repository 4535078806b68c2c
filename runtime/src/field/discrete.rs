//! What discrete channels do.

use ferrule_image::io::{Channel, DiscreteEvents, DiscreteInput, DiscreteOutput, Strategy};

use super::behaviour::{Context, MILLISECOND, Order, Simulate};
use super::events::Destination;

/// What an input remembers.
#[derive(Default)]
pub struct Input {
    /// The debounced signal.
    level: bool,
    /// Since when the terminal has differed from `level`.
    changing_since: Option<i64>,
    /// The last value that was reported.
    value: bool,
}

impl Input {
    /// An input that has long been on or off.
    pub fn settled(level: bool) -> Self {
        Self { level, ..Self::default() }
    }

    /// Takes a sample. Gives the time at which a change began, once that has lasted long enough to count.
    pub fn debounce(&mut self, signal: bool, debounce_ms: u32, now: i64) -> Option<i64> {
        if signal == self.level {
            self.changing_since = None;
            return None;
        }
        let since = *self.changing_since.get_or_insert(now);
        (now.wrapping_sub(since) >= i64::from(debounce_ms) * MILLISECOND).then(|| {
            (self.level, self.changing_since) = (signal, None);
            since
        })
    }
}

impl Simulate<Channel> for Input {
    type Settings = DiscreteInput;

    fn sense(&mut self, input: &DiscreteInput, channel: &Channel, context: &Context<'_>) {
        if !context.offline && !channel.masked {
            let signal =
                !context.has(channel.open) && (context.memory.flag(channel.terminal) || context.has(input.short));
            let changed = self.debounce(signal, input.debounce_ms, context.now);
            self.value = self.level != input.invert;
            if let Some((since, events)) = changed.zip(input.events.as_deref()) {
                record(
                    events,
                    self.value,
                    context.timestamp.wrapping_add_signed(since.wrapping_sub(context.now)),
                    context,
                );
            }
        }
        context.memory.set_flag(channel.value, self.value);
    }
}

/// The bytes are those of `DigitalEvent`.
fn record(to: &DiscreteEvents, value: bool, timestamp: u64, context: &Context<'_>) {
    let event = [&timestamp.to_le_bytes()[..], &[to.index, value.into()]].concat();
    context.outbox.post(Destination::Archive(to.archive), &event);
    to.queue.iter().for_each(|queue| context.outbox.post(Destination::Queue(*queue), &event));
}

/// What an output remembers.
#[derive(Default)]
pub struct Output {
    /// What it gave before fail-safe began.
    last: bool,
}

impl Simulate<Channel> for Output {
    type Settings = DiscreteOutput;

    fn drive(&mut self, stages: &DiscreteOutput, channel: &Channel, order: Order, context: &Context<'_>) {
        let state = match order {
            Order::Safe(elapsed) => fail_safe(stages, self.last, (elapsed / MILLISECOND) as u64),
            Order::Follow | Order::Off => {
                self.last = order == Order::Follow && context.memory.flag(channel.value);
                self.last
            }
        };
        context.memory.set_flag(channel.terminal, state);
    }
}

/// The state of an output that was `before` when fail-safe began. After the last repeat it stays as stage 3 left it.
fn fail_safe(stages: &DiscreteOutput, before: bool, elapsed_ms: u64) -> bool {
    let apply = |strategy, state| if strategy == Strategy::Hold { state } else { strategy == Strategy::On };
    let [first_ms, second_ms, third_ms] = stages.stages_ms.map(u64::from);
    let first = apply(stages.strategies[0], before);
    let Some(since_first) = elapsed_ms.checked_sub(first_ms).filter(|_| first_ms > 0) else { return first };
    let round = match (second_ms, third_ms, stages.repeats) {
        (0, ..) | (_, 0, _) => 0,
        (.., 0) => since_first / (second_ms + third_ms),
        (.., repeats) => (since_first / (second_ms + third_ms)).min(u64::from(repeats) - 1),
    };
    // A second stage that holds takes over what the third stage before it has inverted.
    let second = apply(stages.strategies[1], first != (round % 2 == 1));
    second != (second_ms > 0 && since_first - round * (second_ms + third_ms) >= second_ms)
}
