//! The settings of discrete channels.

use serde::{Deserialize, Serialize};

use super::{EventList, EventQueue};
use crate::Location;

/// An input that is on or off.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DiscreteInput {
    pub invert: bool,
    pub debounce_ms: u32,
    /// The BOOL `sim.NAME.chN_short`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub short: Option<Location>,
    /// Present if its changes get timestamps.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub events: Option<Box<DiscreteEvents>>,
}

/// Where the changes of one input go.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DiscreteEvents {
    /// The channel, counted from 0.
    pub index: u8,
    /// `NAME.Events[index]`.
    pub archive: EventList,
    /// Present on a bus that calls a handler.
    pub queue: Option<EventQueue>,
}

/// The three stages through which an output goes in fail-safe. The default is off for ever.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct DiscreteOutput {
    /// Of the first two stages. The third inverts the output.
    pub strategies: [Strategy; 2],
    /// How long each stage lasts. 0 is for ever.
    pub stages_ms: [u32; 3],
    /// How many times the second and third stages run. 0 is for ever.
    pub repeats: u32,
}

/// What a stage does with the output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Strategy {
    #[default]
    Off,
    Hold,
    On,
}
