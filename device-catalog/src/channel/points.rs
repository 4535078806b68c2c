//! The values that a module exchanges with a program, and how they lie in the process image.

use std::ops::Range;
use std::sync::Arc;

use super::{ChannelGroup, Direction, PointDescription, PointType, channel_label};
use crate::{Device, Label, Role};

/// One value that can be mapped to a variable: a row of the I/O table.
#[derive(Clone, Debug, PartialEq)]
pub struct IoPoint {
    /// `ch3`, `ch1.Value`, `ch1.Status` or `HwError`.
    pub name: String,
    pub label: Label,
    /// The channel's number, from 1. A value of the whole module has none.
    pub channel: Option<u32>,
    pub role: PointRole,
    pub direction: Direction,
    pub data_type: PointType,
    pub unit: Option<String>,
    /// What each bit means, from bit 0.
    pub bits: Arc<[Label]>,
    /// An index in the device's blocks.
    pub block: usize,
    /// Bits from the start of its block.
    pub bit_offset: u32,
}

/// What a point tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointRole {
    Value,
    Status,
    HardwareError,
    /// A further member of a channel, or a value of the whole module.
    Other,
}

/// Points that stay together when an address is pinned: a run of discrete channels, another channel, or one value of
/// the whole module. The members of a channel lie as in a naturally aligned structure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IoBlock {
    /// Indices in the device's points.
    pub points: Range<usize>,
    pub part: Part,
    /// Bytes from the start of the module's share of that part.
    pub offset: u32,
    pub size: u32,
    pub alignment: u32,
}

/// A stretch of the process image, in which each object has a share. Those of `%I` follow each other in this order,
/// so that what a later release adds to a model goes last and moves no address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Input channels, and their module's `HwError`.
    Inputs,
    /// `HwError` of the bus and the crates.
    Flags,
    /// All other inputs.
    Diagnostics,
    Outputs,
}

impl Part {
    /// Every part, in order.
    pub const ALL: [Self; 4] = [Self::Inputs, Self::Flags, Self::Diagnostics, Self::Outputs];

    /// `%I` or `%Q`.
    pub fn area(self) -> Direction {
        if self == Self::Outputs { Direction::Output } else { Direction::Input }
    }
}

/// What follows from a device's channels and its own points.
#[derive(Default)]
pub(crate) struct Layout {
    pub points: Vec<IoPoint>,
    pub blocks: Vec<IoBlock>,
    /// The bytes taken of each [`Part`].
    pub sizes: [u32; 4],
    pub error_mirror: Option<u32>,
}

impl Layout {
    pub fn of(device: &Device) -> Self {
        let mut layout = Self::default();
        let mut first = 1;
        for group in &device.channels {
            layout.add_group(group, first..first + group.count);
            first += group.count;
        }
        let [has_inputs, has_outputs] = [Part::Inputs, Part::Outputs].map(|part| layout.sizes[part as usize] > 0);
        if has_outputs && !has_inputs {
            layout.error_mirror = Some(layout.sizes[Part::Outputs as usize]);
            layout.sizes[Part::Outputs as usize] += 1;
        }
        for point in &device.own_points {
            let part = if point.direction == Direction::Input { Part::Diagnostics } else { Part::Outputs };
            layout.add_block(part, vec![described(point)], false);
        }
        let part = match device.role {
            Role::Bus | Role::Crate => Part::Flags,
            _ if has_inputs => Part::Inputs,
            _ => Part::Diagnostics,
        };
        if part == Part::Flags || !layout.points.is_empty() {
            let error = plain("HwError".into(), Label::new("Hardware error", "Аппаратная ошибка"), PointType::Bool);
            layout.add_block(part, vec![IoPoint { role: PointRole::HardwareError, ..error }], false);
        }
        layout.sizes = layout.sizes.map(|size| size.next_multiple_of(4));
        layout
    }

    fn add_group(&mut self, group: &ChannelGroup, numbers: Range<u32>) {
        let part = if group.kind.direction() == Direction::Input { Part::Inputs } else { Part::Outputs };
        let value = |number| IoPoint {
            channel: Some(number),
            role: PointRole::Value,
            ..plain(format!("ch{number}"), channel_label(number), group.kind.data_type())
        };
        if group.kind.is_discrete() && group.members.is_empty() {
            return self.add_block(part, numbers.map(value).collect(), true);
        }
        let members: Vec<IoPoint> = group.members.iter().map(described).collect();
        for channel in numbers.map(value) {
            let of_channel = members.iter().enumerate().map(|(index, member)| IoPoint {
                name: format!("{}.{}", channel.name, member.name),
                label: channel.label.joined(".", &member.label),
                channel: channel.channel,
                role: match member.name.as_str() {
                    _ if index == 0 => PointRole::Value,
                    "Status" => PointRole::Status,
                    _ => PointRole::Other,
                },
                ..member.clone()
            });
            let points = if members.is_empty() { vec![channel.clone()] } else { of_channel.collect() };
            self.add_block(part, points, false);
        }
    }

    fn add_block(&mut self, part: Part, points: Vec<IoPoint>, are_bits: bool) {
        let first = self.points.len();
        let alignment = points.iter().map(|point| point.data_type.size()).max().unwrap_or(1);
        let mut end = 0u32;
        for point in points {
            let width = if are_bits { 1 } else { point.data_type.size() * 8 };
            let bit_offset = end.next_multiple_of(width);
            end = bit_offset + width;
            self.points.push(IoPoint { direction: part.area(), block: self.blocks.len(), bit_offset, ..point });
        }
        let size = end.div_ceil(8).next_multiple_of(alignment);
        let offset = self.sizes[part as usize].next_multiple_of(alignment);
        self.sizes[part as usize] = offset + size;
        self.blocks.push(IoBlock { points: first..self.points.len(), part, offset, size, alignment });
    }
}

fn plain(name: String, label: Label, data_type: PointType) -> IoPoint {
    IoPoint {
        name,
        label,
        channel: None,
        role: PointRole::Other,
        direction: Direction::Input,
        data_type,
        unit: None,
        bits: Arc::default(),
        block: 0,
        bit_offset: 0,
    }
}

fn described(point: &PointDescription) -> IoPoint {
    IoPoint {
        unit: point.unit.clone(),
        bits: point.bits.as_slice().into(),
        ..plain(point.name.clone(), point.label.clone(), point.data_type)
    }
}
