//! What a kind of channel or of module-wide logic must offer, and the list of those kinds.

use ferrule_image::Location;
use ferrule_image::io::{Behaviour, Channel, DiscreteOutput, Logic, Module};

use super::events::Outbox;
use crate::engine::LiveMemory;

/// Nanoseconds in a millisecond.
pub const MILLISECOND: i64 = 1_000_000;

/// What a behaviour remembers. It keeps no settings or places, since those change online while it stays.
/// `Part` is the [`Channel`] or the [`Module`] that has the behaviour.
pub trait Simulate<Part>: Default {
    type Settings;

    /// Before a scan, and every few milliseconds while the application is stopped: from terminals to inputs. An input
    /// is written each time, also while offline or masked, so that it returns when a force is released.
    fn sense(&mut self, _settings: &Self::Settings, _part: &Part, _context: &Context<'_>) {}

    /// After a scan, and between scans for as long as the order is not to hold: from outputs to terminals.
    fn drive(&mut self, _settings: &Self::Settings, _part: &Part, _order: Order, _context: &Context<'_>) {}
}

/// The circumstances in which a module works.
pub struct Context<'a> {
    pub memory: &'a LiveMemory,
    pub outbox: &'a Outbox,
    /// In nanoseconds. Two calls may have the same.
    pub now: i64,
    /// The same moment as events tell it.
    pub timestamp: u64,
    /// Whether the module has no link to the CPU.
    pub offline: bool,
}

impl Context<'_> {
    /// Whether a fault, if the module has that one, is injected.
    pub fn has(&self, fault: Option<Location>) -> bool {
        fault.is_some_and(|fault| self.memory.flag(fault))
    }
}

/// What an output is to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// Give what its channel says.
    Follow,
    /// Follow its fail-safe settings, which it has done for this many nanoseconds.
    Safe(i64),
    /// It is masked or disabled.
    Off,
}

/// Declares the state for each variant of an enum of settings, and passes calls on to it.
macro_rules! simulated {
    ($name:ident of $part:ty, $settings:ident { $($variant:ident => $state:ty,)* }
     $(and $old:pat => $like:ident($defaults:expr))?) => {
        pub enum $name {
            $($variant($state),)*
        }

        impl $name {
            pub fn new(settings: &$settings) -> Self {
                match settings {
                    $($settings::$variant(_) => Self::$variant(Default::default()),)*
                    $($old => Self::$like(Default::default()),)?
                }
            }

            pub fn sense(&mut self, settings: &$settings, part: &$part, context: &Context<'_>) {
                match (self, settings) {
                    $((Self::$variant(state), $settings::$variant(own)) => state.sense(own, part, context),)*
                    _ => {}
                }
            }

            pub fn drive(&mut self, settings: &$settings, part: &$part, order: Order, context: &Context<'_>) {
                match (self, settings) {
                    $((Self::$variant(state), $settings::$variant(own)) => state.drive(own, part, order, context),)*
                    $((Self::$like(state), $old) => state.drive(&$defaults, part, order, context),)?
                    _ => {}
                }
            }
        }
    };
}

simulated! {
    ChannelState of Channel, Behaviour {
        DiscreteInput => super::discrete::Input,
        DiscreteOutput => super::discrete::Output,
        AnalogInput => super::analog::Input,
        AnalogOutput => super::analog::Output,
        Temperature => super::temperature::Input,
        Sampled => super::sampling::Input,
        Frequency => super::counter::frequency::Input,
        Encoder => super::counter::encoder::Input,
        Speed => super::counter::overspeed::Input,
    }
    and Behaviour::PlainOutput => DiscreteOutput(DiscreteOutput::default())
}

simulated! {
    LogicState of Module, Logic {
        Readings => super::readings::Readings,
        ColdJunction => super::temperature::ColdJunctionState,
        FlowMetering => super::counter::flow_metering::Metering,
        Overspeed => super::counter::overspeed::Trip,
    }
}
