//! A module's channels as a description file gives them.

mod points;
mod signals;

use serde::Deserialize;

pub(crate) use points::Layout;
pub use points::{IoBlock, IoPoint, Part, PointRole};
pub(crate) use signals::signals;
pub use signals::{Signal, SignalRole};

use crate::{Label, Parameter};

/// Neighbouring channels of one kind. A module numbers its channels from 1, across its groups.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ChannelGroup {
    pub kind: ChannelKind,
    pub count: u32,
    /// The settings that each channel has.
    #[serde(default)]
    pub parameters: Vec<Parameter>,
    /// What the program sees of each channel, if that is a structure. The first member is the channel's value.
    #[serde(default)]
    pub members: Vec<PointDescription>,
    /// What the simulated field has for each channel besides its terminal: `open` gives `sim.AI1.ch1_open`.
    #[serde(default)]
    pub signals: Vec<Signal>,
}

/// What a channel does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ChannelKind {
    DiscreteInput,
    DiscreteOutput,
    AnalogInput,
    AnalogOutput,
    TemperatureInput,
    Frequency,
    Encoder,
    PowerOutput,
}

/// What a module does across its channels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Logic {
    FlowMetering,
    Overspeed,
    Sampling,
}

/// A member of a channel, or a value of the module as a whole.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PointDescription {
    /// An ST identifier.
    pub name: String,
    #[serde(rename = "type")]
    pub data_type: PointType,
    pub label: Label,
    /// A member of a channel goes the way of its channel instead.
    #[serde(default)]
    pub direction: Direction,
    pub unit: Option<String>,
    /// What each bit means, from bit 0.
    #[serde(default)]
    pub bits: Vec<Label>,
    /// Makes an input of the module a signal of the simulated field, which starts at this value.
    pub healthy: Option<f64>,
}

/// Which way a value travels, as the program sees it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    #[default]
    Input,
    Output,
}

/// A point's type in ST.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum PointType {
    #[default]
    Bool,
    Byte,
    Word,
    Dword,
    Int,
    Uint,
    Dint,
    Udint,
    Real,
}

impl PointType {
    /// The type's name in ST.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bool => "BOOL",
            Self::Byte => "BYTE",
            Self::Word => "WORD",
            Self::Dword => "DWORD",
            Self::Int => "INT",
            Self::Uint => "UINT",
            Self::Dint => "DINT",
            Self::Udint => "UDINT",
            Self::Real => "REAL",
        }
    }

    /// Its size and its alignment, in bytes. Only the BOOLs of discrete channels share a byte.
    pub fn size(self) -> u32 {
        match self {
            Self::Bool | Self::Byte => 1,
            Self::Word | Self::Int | Self::Uint => 2,
            Self::Dword | Self::Dint | Self::Udint | Self::Real => 4,
        }
    }
}

impl ChannelKind {
    /// Which way its value travels.
    pub fn direction(self) -> Direction {
        match self {
            Self::DiscreteOutput | Self::AnalogOutput | Self::PowerOutput => Direction::Output,
            _ => Direction::Input,
        }
    }

    /// Whether its terminal is on or off rather than a number.
    pub fn is_discrete(self) -> bool {
        matches!(self, Self::DiscreteInput | Self::DiscreteOutput | Self::PowerOutput)
    }

    /// The type of its terminal, and of its value unless that has members.
    pub fn data_type(self) -> PointType {
        if self.is_discrete() { PointType::Bool } else { PointType::Real }
    }
}

/// Each channel's number, from 1, and its group.
fn numbered(groups: &[ChannelGroup]) -> impl Iterator<Item = (u32, &ChannelGroup)> {
    (1..).zip(groups.iter().flat_map(|group| std::iter::repeat_n(group, group.count as usize)))
}

fn channel_label(number: u32) -> Label {
    Label::new(format!("Channel {number}"), format!("Канал {number}"))
}
