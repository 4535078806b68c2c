//! The settings of the channels that count pulses.

use serde::{Deserialize, Serialize};

use super::EventQueue;
use crate::Location;

/// An input whose terminal is a frequency in Hz.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FrequencyInput {
    /// The BYTE `NAME.chN.Status`.
    pub status: Location,
    /// The UDINT `NAME.chN.Count`.
    pub count: Option<Location>,
    /// The BOOL that holds the count at 0.
    pub reset: Option<Location>,
    /// What the internal generator gives it, in place of the terminal.
    pub generator_hz: Option<f32>,
    /// The end of its range.
    pub highest_hz: f32,
    /// The user's own limit, after calibration.
    pub max_hz: Option<f32>,
    pub calibration: f32,
    pub window: Window,
}

/// What a frequency is averaged over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Window {
    Pulses(u32),
    Milliseconds(u32),
}

/// An input whose terminal is the frequency of an encoder's line A, which is negative while it turns counterclockwise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Encoder {
    /// The BYTE `NAME.chN.Status`.
    pub status: Location,
    /// The DINT `NAME.chN.Turns`.
    pub turns: Option<Location>,
    /// The BOOL that holds both counts at 0.
    pub reset: Option<Location>,
    /// `sim.NAME.chN_pulses_per_turn`: the pulses of line A from one zero mark to the next.
    pub pulses_per_turn: Option<Location>,
    /// 1, 2 or 4.
    pub counts_per_pulse: u8,
    pub counts_counterclockwise: bool,
    pub mark_resets: bool,
    /// What a zero mark adds to the turns, when it passes forwards and backwards.
    pub mark_adds: [i8; 2],
}

/// Notes the counts of flow meters whenever a detector of a prover switches.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FlowMetering {
    pub meters: Vec<Meter>,
    pub detectors: Vec<Detector>,
    /// After an event, its detector makes no other for this long.
    pub insensitivity_ms: u32,
    /// Present on a bus that calls a handler.
    pub queue: Option<EventQueue>,
}

/// A frequency input, as events see it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Meter {
    /// An index in the module's channels.
    pub channel: usize,
    /// The BOOL by which the program asks for its events.
    pub proving: Option<Location>,
    /// The UDINT `NAME.chN.EventCount`.
    pub event_count: Location,
    /// The BYTE `NAME.chN.EventInput`.
    pub event_input: Location,
}

/// A discrete input, as events see it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Detector {
    /// An index in the module's channels.
    pub channel: usize,
    /// The state whose beginning is an event, if either is.
    pub event_at: Option<bool>,
}
