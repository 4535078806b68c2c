//! The settings of analog channels.

use serde::{Deserialize, Serialize};

use crate::Location;

/// An input of current or voltage.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AnalogInput {
    /// The BYTE `NAME.chN.Status`.
    pub status: Location,
    pub range: Range,
    pub value_type: ValueType,
    #[serde(flatten)]
    pub conditioning: Conditioning,
}

/// What any measuring input does with what it has measured: mA, V, ohms or degrees.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conditioning {
    /// From the measured to the engineering value, which the limits and the rate are of.
    pub scaling: Scaling,
    pub low_limit: Option<f32>,
    pub high_limit: Option<f32>,
    /// The time in which the average makes 95% of a step. 0 is off.
    #[serde(default)]
    pub averaging_ms: f32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rate: Option<RateLimit>,
}

/// How fast a signal may change.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct RateLimit {
    /// In engineering units.
    pub per_second: f32,
    /// For how long a faster change is only kept from the program, before the channel is rejected.
    pub patience_ms: u32,
}

/// An output of current or voltage.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AnalogOutput {
    pub range: Range,
    pub scaling: Scaling,
    #[serde(default)]
    pub fail_safe: Preset,
    /// An open wire stops a current, but leaves a voltage at the terminal.
    #[serde(default)]
    pub is_current: bool,
    /// The BOOL `sim.NAME.no_power`.
    #[serde(default)]
    pub no_power: Option<Location>,
}

/// What an analog output gives in fail-safe.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preset {
    /// In mA or V. Without one the output holds.
    pub signal: Option<f32>,
    /// After this time the output is 0. 0 is for ever.
    pub lasts_ms: u32,
}

impl Default for Preset {
    fn default() -> Self {
        Self { signal: Some(0.0), lasts_ms: 0 }
    }
}

/// An electrical range, in mA or V.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Range {
    pub low: f32,
    pub high: f32,
}

impl Range {
    /// What an output gives for a fail-safe value. A current below 4 mA is how a loop shows a fault, so it may be one.
    pub fn limit_preset(self, signal: f32) -> f32 {
        signal.max(self.low.min(0.0)).min(self.high)
    }
}

/// `k0 + k1 × x`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scaling {
    pub k0: f32,
    pub k1: f32,
}

impl Scaling {
    /// Scales a value, rounding once.
    pub fn apply(self, value: f32) -> f32 {
        (f64::from(self.k0) + f64::from(self.k1) * f64::from(value)) as f32
    }
}

/// What an analog input reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ValueType {
    Adc,
    Electrical,
    Engineering,
}
