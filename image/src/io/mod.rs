//! The I/O modules of an application, and which variables their channels are mapped to.
//!
//! Stored images must go on loading, so a new field has a default, and a variant keeps its name.

mod analog;
mod assembly;
mod counter;
mod discrete;
mod events;
mod overspeed;
mod ring;
mod sampling;
mod sensor;
mod temperature;

use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use crate::Location;

pub use analog::{AnalogInput, AnalogOutput, Conditioning, Preset, Range, RateLimit, Scaling, ValueType};
pub use assembly::{Assembly, AssemblyChannel, AssemblyMember, Health, Replicated, Vote, Voted};
pub use counter::{Detector, Encoder, FlowMetering, FrequencyInput, Meter, Window};
pub use discrete::{DiscreteEvents, DiscreteInput, DiscreteOutput, Strategy};
pub use events::{EventList, EventQueue};
pub use overspeed::{Measuring, Overspeed, SpeedInput, SpeedLimits, SpeedTest, TripPoints, TripRole};
pub use ring::{Ring, RingCrate};
pub use sampling::SampledInput;
pub use sensor::{Metal, Sensor, Thermocouple};
pub use temperature::{ColdJunction, ColdJunctionInput, TemperatureInput, Wired};

/// All I/O of an application.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Io {
    pub modules: Vec<Module>,
    /// Copied from channel to variable before each scan.
    pub inputs: Vec<Mapping>,
    /// Copied from variable to channel after each scan.
    pub outputs: Vec<Mapping>,
    #[serde(default)]
    pub fail_safe: FailSafe,
    #[serde(default)]
    pub assemblies: Vec<Assembly>,
    #[serde(default)]
    pub ring: Option<Ring>,
}

impl Io {
    /// The form in which new settings go to a running application.
    pub fn to_bytes(&self) -> Vec<u8> {
        rmp_serde::to_vec_named(self).expect("settings are plain data")
    }

    /// Reads what [`Io::to_bytes`] wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        rmp_serde::from_slice(bytes).map_err(|error| tr!("the modules' settings cannot be read: {error}"))
    }

    /// Whether both have the same modules with the same kinds of channel, whatever their settings and places.
    pub fn has_modules_of(&self, other: &Self) -> bool {
        let same_channel = |(one, other): (&Channel, &Channel)| one.behaviour.is_like(&other.behaviour);
        let same_module = |(one, other): (&Module, &Module)| {
            (&one.name, one.parent, one.channels.len()) == (&other.name, other.parent, other.channels.len())
                && one.channels.iter().zip(&other.channels).all(same_channel)
        };
        self.modules.len() == other.modules.len() && self.modules.iter().zip(&other.modules).all(same_module)
    }
}

/// A parameter that a running application has otherwise than its project. The names of its fields go on the link.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TunedParameter {
    pub object: String,
    /// As `ferrule set` takes them.
    pub key: String,
    pub value: String,
}

/// When outputs follow their fail-safe settings although the link is up. Otherwise they hold their last values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FailSafe {
    pub on_stop: bool,
    pub on_exception: bool,
}

impl Default for FailSafe {
    fn default() -> Self {
        Self { on_stop: false, on_exception: true }
    }
}

/// A channel and a variable of the same size.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Mapping {
    pub channel: Location,
    pub variable: Location,
}

/// A module on the simulated bus, or, without channels, a crate or the bus itself.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Module {
    pub name: String,
    /// The index of the crate or bus that holds it, which comes earlier in [`Io::modules`]. What is offline takes
    /// everything in it offline, and a hardware error also shows on everything around it.
    #[serde(default)]
    pub parent: Option<usize>,
    /// The BOOL `sim.NAME.offline`.
    pub offline: Location,
    /// The BOOL `NAME.HwError`.
    pub hardware_error: Location,
    /// A second place for the same flag.
    #[serde(default)]
    pub error_mirror: Option<Location>,
    /// It reads as offline, its outputs stay off, and its error does not show on what is around it.
    #[serde(default)]
    pub disabled: bool,
    /// Its error does not show on what is around it.
    #[serde(default)]
    pub quiet: bool,
    pub channels: Vec<Channel>,
    /// These work in order, after the channels.
    #[serde(default)]
    pub logic: Vec<Logic>,
}

/// One terminal of a module.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Channel {
    /// `sim.NAME.chN`: a BOOL, or a REAL such as mA or V.
    pub terminal: Location,
    /// Its place in `%I` or `%Q`: a BOOL or a number.
    pub value: Location,
    /// A masked channel is not processed.
    pub masked: bool,
    /// The BOOL `sim.NAME.chN_open`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub open: Option<Location>,
    pub behaviour: Behaviour,
}

/// What a module does between a channel's terminal and its value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Behaviour {
    DiscreteInput(DiscreteInput),
    /// The discrete output of format 1, whose safe state is always off.
    #[serde(rename = "DiscreteOutput")]
    PlainOutput,
    #[serde(rename = "StagedOutput")]
    DiscreteOutput(DiscreteOutput),
    AnalogInput(AnalogInput),
    AnalogOutput(AnalogOutput),
    Temperature(TemperatureInput),
    Sampled(Box<SampledInput>),
    Frequency(FrequencyInput),
    Encoder(Encoder),
    Speed(SpeedInput),
}

impl Behaviour {
    /// Whether the module sets the terminal, where otherwise the plant does.
    pub fn is_output(&self) -> bool {
        matches!(self, Self::PlainOutput | Self::DiscreteOutput(_) | Self::AnalogOutput(_))
    }

    fn is_like(&self, other: &Self) -> bool {
        let switches = |behaviour: &Self| matches!(behaviour, Self::PlainOutput | Self::DiscreteOutput(_));
        std::mem::discriminant(self) == std::mem::discriminant(other) || switches(self) && switches(other)
    }
}

/// What a module does as a whole.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Logic {
    Readings(Vec<Reading>),
    ColdJunction(ColdJunctionInput),
    FlowMetering(FlowMetering),
    Overspeed(Box<Overspeed>),
}

/// An input that shows a signal as it is, for as long as its module is online.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// Without one, as for a masked channel, the input is 0.
    pub signal: Option<Location>,
    pub input: Location,
}
