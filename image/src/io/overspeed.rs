//! The settings of a turbine's overspeed trip. Speeds are in rpm, and accelerations in rpm/s.

use serde::{Deserialize, Serialize};

use crate::Location;

/// A module that trips a turbine by itself. It works its channels of [`SpeedInput`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Overspeed {
    pub measuring: Measuring,
    pub limits: SpeedLimits,
    /// The least time for which the relay stays tripped. 0 is until a reset.
    pub trip_s: u32,
    /// The state of the relay's output on a trip.
    pub relay_closes: bool,
    /// Whether having no plausible speed trips the relay.
    pub trips_when_blind: bool,
    pub test: SpeedTest,
    /// A command among the settings, which is carried out when it changes.
    pub command: u8,
    /// The discrete channels that the module keeps for itself, as indices in its channels.
    pub roles: Vec<(usize, TripRole)>,
    pub points: TripPoints,
}

/// A channel whose terminal is the frequency of a toothed wheel, and whose value is a speed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SpeedInput {
    /// The BYTE `NAME.chN.Status`.
    pub status: Location,
    /// The REAL `NAME.chN.Acceleration`.
    pub acceleration: Location,
    /// Whether it can trip the turbine.
    pub protects: bool,
    /// Whether it shows the speed of a test.
    pub shows_test: bool,
}

/// How a speed is measured, and what cannot be true of one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measuring {
    pub teeth: u32,
    pub pulses: u32,
    pub acceleration_ms: u32,
    pub max_speed: f32,
    pub max_acceleration: f32,
}

/// The speeds at which the module acts. A hysteresis is in percent.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SpeedLimits {
    pub trip: f32,
    /// In seconds.
    pub acceleration_gain: f32,
    pub lowest_trip: f32,
    pub trip_hysteresis: f32,
    pub warning: f32,
    pub warning_hysteresis: f32,
}

/// The ramp of a test.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SpeedTest {
    pub start: f32,
    pub end: f32,
    pub acceleration: f32,
}

/// What a discrete channel is to the trip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TripRole {
    Feedback,
    Supply,
    Overspeed,
    Relay,
    Warning,
    Fault,
}

/// What the module exchanges with the program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TripPoints {
    pub state: Location,
    /// The REALs `Speed`, `Acceleration`, `Setpoint`, `TripSpeed` and `TripAcceleration`.
    pub numbers: [Location; 5],
    pub command: Location,
}
