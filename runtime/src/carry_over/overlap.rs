//! Variables that share bytes, in a union or in `%M`, can both keep their values only if they move alike.

use std::ops::Range;

use ferrule_image::{Location, SymbolTable};
use ferrule_translation::tr;

use super::inventory::Part;

pub struct Overlaps<'a> {
    /// Where `%M` lies in the new application.
    markers: Range<u32>,
    moves: Vec<Move<'a>>,
}

struct Move<'a> {
    /// In the new memory.
    bits: Range<u64>,
    /// In bits. Absent if the value changes on the way.
    distance: Option<u64>,
    path: &'a str,
}

impl<'a> Overlaps<'a> {
    pub fn new(new: &SymbolTable) -> Self {
        let [.., (start, size)] = new.areas;
        Self { markers: start..start + size, moves: Vec::new() }
    }

    /// Takes note of a run of bytes: old address, new address and length.
    pub fn add(&mut self, heir: &'a Part, (from, to, length): (u32, u32, u32), is_translated: bool) {
        let [from, to, length] = [from, to, length].map(|bytes| u64::from(bytes) * 8);
        self.push(heir, to..to + length, (!is_translated).then(|| to.wrapping_sub(from)));
    }

    pub fn add_bit(&mut self, heir: &'a Part, old: Location) {
        let [from, to] = [old, heir.location].map(|it| u64::from(it.address) * 8 + u64::from(it.bit.unwrap_or(0)));
        self.push(heir, to..to + 1, Some(to.wrapping_sub(from)));
    }

    pub fn check(mut self) -> Result<(), String> {
        self.moves.sort_by_key(|it| it.bits.start);
        let mut farthest: Option<&Move> = None;
        for next in &self.moves {
            if let Some(earlier) = farthest.filter(|earlier| earlier.bits.end > next.bits.start)
                && (earlier.distance != next.distance || next.distance.is_none())
            {
                return Err(tr!(
                    "`{}` and `{}` share memory, and cannot both keep their values",
                    earlier.path,
                    next.path
                ));
            }
            farthest = farthest.filter(|earlier| earlier.bits.end > next.bits.end).or(Some(next));
        }
        Ok(())
    }

    fn push(&mut self, heir: &'a Part, bits: Range<u64>, distance: Option<u64>) {
        if heir.is_overlaid || self.markers.contains(&heir.location.address) {
            self.moves.push(Move { bits, distance, path: &heir.path });
        }
    }
}
