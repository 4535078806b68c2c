//! The settings of inputs for resistance thermometers and thermocouples.

use serde::{Deserialize, Serialize};

use super::{Conditioning, Range, Sensor, ValueType};
use crate::Location;

/// An input whose terminal is in ohms or in mV.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TemperatureInput {
    /// The BYTE `NAME.chN.Status`.
    pub status: Location,
    pub wired: Wired,
    pub value_type: ValueType,
    /// Of the temperature, if there is a sensor, and otherwise of the signal.
    pub conditioning: Conditioning,
    pub cold_junction: ColdJunction,
}

/// What is wired to an input.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Wired {
    Resistance,
    Voltage,
    Sensor(Sensor),
}

/// Where the temperature of a module's terminals comes from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum ColdJunction {
    Preset(f32),
    /// A REAL in °C: the module's own sensor, or an output of the program.
    Given(Location),
    /// A resistance thermometer on one of the channels.
    Measured {
        sensor: Sensor,
        terminal: Location,
        open: Option<Location>,
    },
}

/// The input that tells a program the temperature of the cold junction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColdJunctionInput {
    pub source: ColdJunction,
    pub input: Location,
}

impl Wired {
    /// What a channel's settings describe, which `choice` gives by their keys. None if there is no such sensor.
    pub fn described(choice: impl Fn(&str) -> String) -> Option<Self> {
        match choice("sensor").split('-').next()? {
            "resistance" => Some(Self::Resistance),
            "voltage" => Some(Self::Voltage),
            "thermocouple" => Sensor::thermocouple(&choice("thermocouple")).map(Self::Sensor),
            _ => Sensor::rtd(&choice("rtd_metal"), &choice("rtd_coefficient"), choice("rtd_nominal").parse().ok()?)
                .map(Self::Sensor),
        }
    }

    /// Whether its signal is in ohms rather than in mV.
    pub fn is_resistance(self) -> bool {
        matches!(self, Self::Resistance | Self::Sensor(Sensor::Rtd { .. }))
    }

    /// The signals that the channel measures, whatever its sensor.
    pub fn range(self) -> Range {
        if self.is_resistance() { Range { low: 1.0, high: 450.0 } } else { Range { low: -400.0, high: 400.0 } }
    }
}
