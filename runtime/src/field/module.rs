//! One module: its channels, its logic, and whether it is in fail-safe.

use std::mem::discriminant;

use ferrule_image::io::Module;

use super::behaviour::{ChannelState, Context, LogicState, Order};
use super::{Outputs, discrete};
use crate::engine::LiveMemory;

/// What a module remembers.
#[derive(Default)]
pub struct ModuleState {
    pub offline: bool,
    pub hardware_error: bool,
    /// Since when its outputs have been in fail-safe.
    safe_since: Option<i64>,
    channels: Vec<ChannelState>,
    logic: Vec<LogicState>,
}

impl ModuleState {
    /// Has a state for each channel and logic, keeping those of the right kind.
    pub fn fit(&mut self, module: &Module) {
        keep_alike(&mut self.channels, module.channels.iter().map(|channel| ChannelState::new(&channel.behaviour)));
        keep_alike(&mut self.logic, module.logic.iter().map(LogicState::new));
    }

    /// Takes the discrete inputs as having long been as they are, so that a new application sees no change in them.
    pub fn settle(&mut self, module: &Module, memory: &LiveMemory) {
        for (state, channel) in self.channels.iter_mut().zip(&module.channels) {
            if let ChannelState::DiscreteInput(input) = state {
                let is_open = channel.open.is_some_and(|open| memory.flag(open));
                *input = discrete::Input::settled(memory.flag(channel.terminal) && !is_open);
            }
        }
    }

    pub fn sense(&mut self, module: &Module, context: &Context<'_>) {
        for (state, channel) in self.channels.iter_mut().zip(&module.channels) {
            state.sense(&channel.behaviour, channel, context);
        }
        self.logic.iter_mut().zip(&module.logic).for_each(|(state, logic)| state.sense(logic, module, context));
    }

    /// Fail-safe ends only when a scan gives the outputs over a sound link, so a stale command never comes back.
    pub fn drive(&mut self, module: &Module, outputs: Outputs, context: &Context<'_>) {
        if self.offline || outputs == Outputs::Safe {
            self.safe_since.get_or_insert(context.now);
        } else if outputs == Outputs::Follow {
            self.safe_since = None;
        }
        let order = match (self.safe_since, outputs) {
            _ if module.disabled => Some(Order::Off),
            (Some(since), _) => Some(Order::Safe(context.now.wrapping_sub(since))),
            (None, Outputs::Follow) => Some(Order::Follow),
            (None, _) => None,
        };
        for (state, channel) in self.channels.iter_mut().zip(&module.channels) {
            if let Some(order) = if channel.masked { Some(Order::Off) } else { order } {
                state.drive(&channel.behaviour, channel, order, context);
            }
        }
        if let Some(order) = order {
            self.logic.iter_mut().zip(&module.logic).for_each(|(state, it)| state.drive(it, module, order, context));
        }
    }
}

fn keep_alike<T>(states: &mut Vec<T>, fresh: impl Iterator<Item = T>) {
    let mut old = std::mem::take(states).into_iter();
    states
        .extend(fresh.map(|fresh| old.next().filter(|old| discriminant(old) == discriminant(&fresh)).unwrap_or(fresh)));
}
