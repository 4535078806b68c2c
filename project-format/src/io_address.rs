//! A place in `%I` or `%Q`, and its spelling.

use std::fmt;

use ferrule_device_catalog::{Device, Direction, PointType};
use ferrule_translation::tr;

/// The bytes of an area in which an address can be pinned.
const AREA_SIZE: u32 = 1 << 20;

/// A place in the process image. It displays as `%IX64.2`, `%IB4`, `%IW3` or `%QD1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IoAddress {
    pub area: Direction,
    /// Bits from the start of the area.
    pub bit: u32,
    pub data_type: PointType,
}

impl IoAddress {
    /// Reads the address that a user gives to a point. The error says what is allowed.
    pub(crate) fn parse(device: &Device, point: usize, text: &str) -> Result<Self, String> {
        let (point, block) = (&device.points[point], &device.blocks[device.points[point].block]);
        let [first, last] = [block.points.start, block.points.end - 1].map(|index| &device.points[index].name);
        if point.name != *first {
            return Err(tr!("{first} to {last} stay together; give {first} the address"));
        }
        let at = |byte: u32| Self { area: point.direction, bit: byte * 8, data_type: point.data_type };
        let refusal = |expected: &str| tr!("'{text}' is not allowed: expected {expected}, such as {}", at(100));
        let (area, bit) = place(text).ok_or_else(|| refusal(tr!("an address")))?;
        if area != point.direction {
            return Err(refusal(if area == Direction::Input {
                tr!("an output's address")
            } else {
                tr!("an input's address")
            }));
        }
        if bit % (u64::from(block.alignment) * 8) != 0 {
            return Err(refusal(&match block.alignment {
                1 => tr!("an address at bit 0 of a byte").into(),
                bytes => tr!("an address at a multiple of {bytes} bytes"),
            }));
        }
        let byte = u32::try_from(bit / 8).ok().filter(|byte| *byte <= AREA_SIZE - block.size);
        byte.map(at).ok_or_else(|| refusal(&tr!("an address within the first {AREA_SIZE} bytes")))
    }
}

fn place(text: &str) -> Option<(Direction, u64)> {
    let text = text.trim().to_ascii_uppercase();
    let (area, rest) = text.strip_prefix('%').unwrap_or(&text).split_at_checked(1)?;
    let area = [("I", Direction::Input), ("Q", Direction::Output)].into_iter().find(|(letter, _)| *letter == area)?.1;
    let number = |digits: &str| digits.parse::<u32>().ok().map(u64::from);
    let bit = match rest.split_at_checked(1)? {
        ("B", count) => number(count)? * 8,
        ("W", count) => number(count)? * 16,
        ("D", count) => number(count)? * 32,
        _ => {
            let (byte, bit) = rest.strip_prefix('X').unwrap_or(rest).split_once('.')?;
            number(byte)? * 8 + number(bit).filter(|bit| *bit < 8)?
        }
    };
    Some((area, bit))
}

impl fmt::Display for IoAddress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let area = if self.area == Direction::Input { 'I' } else { 'Q' };
        match self.data_type.size() {
            _ if self.data_type == PointType::Bool => write!(out, "%{area}X{}.{}", self.bit / 8, self.bit % 8),
            1 => write!(out, "%{area}B{}", self.bit / 8),
            2 => write!(out, "%{area}W{}", self.bit / 16),
            _ => write!(out, "%{area}D{}", self.bit / 32),
        }
    }
}
