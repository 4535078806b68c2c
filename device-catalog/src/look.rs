//! How hardware is drawn.

use ferrule_translation::tr;
use serde::Deserialize;

use crate::Label;

/// The front of a module. Each channel has a lamp of its own besides `lamps`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Faceplate {
    /// The large letters: `DI`.
    pub code: String,
    /// The small print below them: `32 011`.
    pub number: String,
    /// In slots.
    pub width: f32,
    /// The stripe that tells the kinds of module apart, as red, green and blue.
    pub colour: [u8; 3],
    /// The state lamps: `PWR`, `RUN`, `ERR`.
    #[serde(default)]
    pub lamps: Vec<String>,
}

/// The body of a crate.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Frame {
    pub style: FrameStyle,
    /// That of its modules' housings, as red, green and blue.
    pub colour: [u8; 3],
    pub switch: AddressSwitch,
    /// Where the switch is: "on the IN end module".
    #[serde(default)]
    pub switch_place: Label,
}

/// How a crate holds its modules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FrameStyle {
    /// Tall modules on a rail.
    Rail,
    /// Short blocks that plug into each other.
    Blocks,
    /// A 19-inch rack with numbered slots.
    Rack,
    /// An operator panel, with no modules.
    Panel,
    /// A single box, with no modules.
    Box,
}

/// What sets a crate's address on the hardware.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum AddressSwitch {
    /// Nothing: it is always 0.
    Fixed,
    /// Eight keys, of which each adds its weight when it is at ON.
    Dip,
    /// Eight keys, of which each adds its weight when it is moved left, to OFF.
    InvertedDip,
    /// Two hexadecimal dials; the upper is the high digit.
    RotaryHighOnTop,
    /// Two hexadecimal dials; the upper is the low digit.
    RotaryLowOnTop,
}

impl AddressSwitch {
    /// How to set the switch to an address, in words.
    pub fn setting(self, address: u8) -> String {
        let weights = (0..8).map(|bit| 1u8 << bit).filter(|weight| address & weight != 0);
        let keys = weights.map(|weight| weight.to_string()).collect::<Vec<_>>().join(", ");
        let dip = |set: &str, clear: &str| match address {
            0 => tr!("all keys {clear}"),
            255 => tr!("all keys {set}"),
            _ => tr!("{set}: {keys}; the other keys {clear}"),
        };
        let (high, low) = (address >> 4, address & 15);
        match self {
            Self::Fixed => tr!("none: the address is always 0").into(),
            Self::Dip => dip("ON", "OFF"),
            Self::InvertedDip => dip("OFF", "ON"),
            Self::RotaryHighOnTop => tr!("upper dial {high:X}, lower dial {low:X}"),
            Self::RotaryLowOnTop => tr!("upper dial {low:X}, lower dial {high:X}"),
        }
    }
}
