use std::ops::Range;
use std::sync::Arc;

use ferrule_image::Memory;

use super::Region;
use crate::engine::LiveMemory;

/// A copy of a region of the memory. The other bits of a byte that it has only in part are never touched.
#[derive(Clone, PartialEq, Eq)]
pub struct Snapshot {
    /// In ascending order of their addresses.
    pieces: Arc<[Piece]>,
    bytes: Vec<u8>,
}

/// Whole bytes, or some bits of a single one.
#[derive(PartialEq, Eq)]
struct Piece {
    address: u32,
    /// Where its copy is in `bytes`.
    kept: Range<usize>,
    mask: u8,
}

impl Snapshot {
    /// It holds zeros until it is taken.
    pub fn new(region: &Region) -> Self {
        let (mut pieces, mut size) = (Vec::new(), 0);
        for Range { mut start, end } in region.ranges().iter().cloned() {
            while start < end {
                let (first, whole) = (start % 8, (end - start) / 8);
                let width = if first == 0 && whole > 0 { whole * 8 } else { (end - start).min(8 - first) };
                let (length, mask) = (width.div_ceil(8) as usize, (u8::MAX >> (8 - width.min(8))) << first);
                pieces.push(Piece { address: (start / 8) as u32, kept: size..size + length, mask });
                (start, size) = (start + width, size + length);
            }
        }
        Self { pieces: pieces.into(), bytes: vec![0; size] }
    }

    /// A copy of these bits as they are now.
    pub fn of(bits: &Range<u64>, memory: &LiveMemory) -> Self {
        let mut snapshot = Self::new(&Region::new([bits.clone()]));
        snapshot.take(memory);
        snapshot
    }

    /// How many bytes it copies.
    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    /// Copies from the memory.
    pub fn take(&mut self, memory: &LiveMemory) {
        for piece in self.pieces.iter() {
            let kept = &mut self.bytes[piece.kept.clone()];
            memory.read(piece.address, kept).ok();
            kept[0] &= piece.mask;
        }
    }

    /// Copies only those of these bits that it covers.
    pub fn take_bits(&mut self, bits: &Range<u64>, memory: &LiveMemory) {
        let fresh = Self::of(bits, memory);
        for piece in &self.pieces[self.around(bits.start / 8..bits.end.div_ceil(8))] {
            fresh.overlay(piece.address, &mut self.bytes[piece.kept.clone()]);
        }
    }

    /// Copies back to the memory.
    pub fn put(&self, memory: &LiveMemory) {
        self.pieces.iter().for_each(|piece| piece.put(&self.bytes[piece.kept.clone()], memory));
    }

    /// Exchanges its contents with the memory's.
    pub fn swap(&mut self, memory: &LiveMemory) {
        let mut spare = [0; 256];
        for piece in self.pieces.iter() {
            let (chunks, step) = (self.bytes[piece.kept.clone()].chunks_mut(spare.len()), spare.len());
            for (kept, address) in chunks.zip((piece.address..).step_by(step)) {
                let found = &mut spare[..kept.len()];
                memory.read(address, found).ok();
                Piece { address, kept: 0..0, mask: piece.mask }.put(kept, memory);
                kept.copy_from_slice(found);
            }
        }
    }

    /// Lays what it has over bytes that were read from an address on.
    pub fn overlay(&self, address: u32, bytes: &mut [u8]) {
        let (start, end) = (address as usize, address as usize + bytes.len());
        for piece in &self.pieces[self.around(start as u64..end as u64)] {
            let (from, to) = (start.max(piece.address as usize), end.min(piece.address as usize + piece.kept.len()));
            let kept = &self.bytes[piece.kept.start + from - piece.address as usize..][..to - from];
            match &mut bytes[from - start..to - start] {
                [byte] => *byte = piece.merge(*byte, kept[0]),
                several => several.copy_from_slice(kept),
            }
        }
    }

    /// The indices of the pieces that have any of these addresses.
    fn around(&self, addresses: Range<u64>) -> Range<usize> {
        let ends_before = |piece: &Piece| u64::from(piece.address) + piece.kept.len() as u64 <= addresses.start;
        let starts_before_end = |piece: &Piece| u64::from(piece.address) < addresses.end;
        self.pieces.partition_point(ends_before)..self.pieces.partition_point(starts_before_end)
    }
}

impl Piece {
    fn put(&self, kept: &[u8], memory: &LiveMemory) {
        match kept {
            [byte] => memory.set(self.address, &[self.merge(memory.get::<1>(self.address)[0], *byte)]),
            several => memory.set(self.address, several),
        }
    }

    fn merge(&self, other: u8, own: u8) -> u8 {
        other & !self.mask | own & self.mask
    }
}

#[cfg(test)]
mod tests {
    use super::{LiveMemory, Region, Snapshot};

    #[test]
    fn a_snapshot_has_its_own_bits_and_no_others() {
        let memory = LiveMemory::blank(1);
        let mut snapshot = Snapshot::new(&Region::new([1..3, 6..28, 800..8000]));
        memory.set(0, &[0xFF; 1001]);
        snapshot.take(&memory);
        memory.set(0, &[0; 1001]);
        let mut seen = [0; 4];
        snapshot.overlay(1, &mut seen);
        assert_eq!(seen, [0xFF, 0xFF, 0x0F, 0]);
        snapshot.swap(&memory);
        assert_eq!(memory.get(0), [0b1100_0110, 0xFF, 0xFF, 0x0F, 0]);
        assert_eq!((memory.get(99), memory.get(999)), ([0, 0xFF], [0xFF, 0]));
        snapshot.take_bits(&(2..12), &memory);
        snapshot.put(&memory);
        assert_eq!((memory.get(0), memory.get(999)), ([0b1100_0100, 0x0F, 0, 0], [0, 0]));
    }
}
