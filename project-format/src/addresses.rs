//! Where each module's data lie in `%I` and `%Q`.

use std::collections::HashMap;
use std::ops::Range;

use ferrule_device_catalog::{Direction, Part, PointType};
use ferrule_translation::tr;

use crate::{IoAddress, MappingField, Object, ObjectId, Project, Setting};

/// The addresses of one controller's I/O. Within each [`Part`], objects follow each other in the order of the tree,
/// and step over what is pinned. A pinned block leaves its automatic place empty, so pinning moves nothing else.
#[derive(Clone, Debug, Default)]
pub struct IoLayout {
    /// The first byte of each object's share of each part.
    starts: HashMap<ObjectId, [u32; 4]>,
    /// The first byte of each pinned block.
    pinned: HashMap<(ObjectId, usize), u32>,
    conflicts: Vec<AddressConflict>,
}

/// Two pinned addresses that overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AddressConflict {
    /// Each an object, and the index of the point that is pinned.
    pub points: [(ObjectId, usize); 2],
}

struct Pin {
    bytes: Range<u32>,
    point: (ObjectId, usize),
}

impl IoLayout {
    /// Lays out a controller's I/O.
    pub fn of(project: &Project, controller: ObjectId) -> Self {
        let objects: Vec<&Object> =
            project.subtree(controller).filter(|object| !object.device.points.is_empty()).collect();
        let mut layout = Self::default();
        let pins = layout.read_pins(&objects);
        let mut next = [0, 0];
        for part in Part::ALL {
            let area = part.area() as usize;
            for object in objects.iter().filter(|object| object.device.size_in(part) > 0) {
                let start = layout.clear_of(&pins[area], object, part, next[area]);
                layout.starts.entry(object.id).or_default()[part as usize] = start;
                next[area] = start + object.device.size_in(part);
            }
        }
        layout
    }

    /// The address of one of an object's points.
    pub fn address(&self, object: &Object, point: usize) -> Option<IoAddress> {
        let point = object.device.points.get(point)?;
        let start = self.block_start(object, point.block)?;
        Some(IoAddress { bit: start.bit + point.bit_offset, data_type: point.data_type, ..start })
    }

    /// The address of the first byte of one of an object's blocks.
    pub fn block_start(&self, object: &Object, block: usize) -> Option<IoAddress> {
        let (pinned, block) = (self.pinned.get(&(object.id, block)), object.device.blocks.get(block)?);
        let byte = pinned.copied().unwrap_or(self.starts.get(&object.id)?[block.part as usize] + block.offset);
        Some(IoAddress { area: block.part.area(), bit: byte * 8, data_type: PointType::Byte })
    }

    /// Whether a point's address was given by hand, to it or to the first point of its block.
    pub fn is_pinned(&self, object: &Object, point: usize) -> bool {
        object.device.points.get(point).is_some_and(|point| self.pinned.contains_key(&(object.id, point.block)))
    }

    /// Where a module that has only outputs keeps a copy of `HwError`.
    pub fn error_mirror(&self, object: &Object) -> Option<IoAddress> {
        let byte = self.starts.get(&object.id)?[Part::Outputs as usize] + object.device.error_mirror?;
        Some(IoAddress { area: Direction::Output, bit: byte * 8, data_type: PointType::Bool })
    }

    /// No edit brings one about, but a merged file can.
    pub fn conflicts(&self) -> &[AddressConflict] {
        &self.conflicts
    }

    /// The pins of each area, by address.
    fn read_pins(&mut self, objects: &[&Object]) -> [Vec<Pin>; 2] {
        let mut areas = [Vec::new(), Vec::new()];
        for object in objects {
            for (point, address) in object.pins() {
                let (index, start) = (object.device.points[point].block, address.bit / 8);
                self.pinned.insert((object.id, index), start);
                let bytes = start..start + object.device.blocks[index].size;
                areas[address.area as usize].push(Pin { bytes, point: (object.id, point) });
            }
        }
        for pins in &mut areas {
            pins.sort_by_key(|pin| pin.bytes.start);
            let mut furthest: Option<&Pin> = None;
            for pin in pins.iter() {
                let other = furthest.filter(|other| other.bytes.end > pin.bytes.start);
                self.conflicts.extend(other.map(|other| AddressConflict { points: [pin.point, other.point] }));
                furthest = furthest.filter(|other| other.bytes.end > pin.bytes.end).or(Some(pin));
            }
        }
        areas
    }

    /// The first start from `start` on at which nothing automatic of an object meets a pin.
    fn clear_of(&self, pins: &[Pin], object: &Object, part: Part, mut start: u32) -> u32 {
        if pins.is_empty() {
            return start;
        }
        let blocks = object.device.blocks.iter().enumerate();
        let automatic =
            blocks.filter(|(index, block)| block.part == part && !self.pinned.contains_key(&(object.id, *index)));
        let mirror = object.device.error_mirror.filter(|_| part == Part::Outputs).map(|offset| (offset, 1));
        let spans: Vec<(u32, u32)> = automatic.map(|(_, block)| (block.offset, block.size)).chain(mirror).collect();
        let beyond_pin = |start: u32, (offset, size): (u32, u32)| {
            let pin = pins[..pins.partition_point(|pin| pin.bytes.start < start + offset + size)].last()?;
            (pin.bytes.end > start + offset).then(|| (pin.bytes.end - offset).next_multiple_of(4))
        };
        while let Some(later) = spans.iter().find_map(|span| beyond_pin(start, *span)) {
            start = later;
        }
        start
    }
}

impl AddressConflict {
    /// What is wrong, said of the first point.
    pub fn describe(&self, project: &Project) -> String {
        let [own, other] = self.points.map(|(id, point)| {
            let object = &project[id];
            let address = object.mapping(point, MappingField::Address);
            tr!("{}.{} at {address}", object.name, object.device.points[point].name)
        });
        tr!("{own} overlaps {other}")
    }
}

impl Object {
    /// The points whose addresses were given by hand.
    fn pins(&self) -> impl Iterator<Item = (usize, IoAddress)> {
        self.values.iter().filter_map(|(setting, text)| match setting {
            Setting::Mapping { point, field: MappingField::Address } => {
                Some((*point, IoAddress::parse(&self.device, *point, text.as_text()?).ok()?))
            }
            _ => None,
        })
    }
}
