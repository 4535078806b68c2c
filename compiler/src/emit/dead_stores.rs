//! Stores that the same straight run of code overwrites before anything could see them.

use std::ops::Range;

use wasm_encoder::{Encode, Instruction as I};

use super::facts::{Spot, Via};

const MOST_WATCHED: usize = 16;
/// The machine code computes a value where it is first needed. With no store left in a long run, it would load all the
/// operands first, and run out of registers.
const MOST_IN_A_ROW: u32 = 5;

#[derive(Default)]
pub struct DeadStores {
    /// Those that nothing has seen yet, with the bytes of their instructions, and how many before them were dead.
    unseen: Vec<(Spot, Range<u32>, u32)>,
    pub found: Vec<Range<u32>>,
}

impl DeadStores {
    pub fn stored(&mut self, spot: Spot, instruction: Range<u32>, is_constant: bool) {
        if matches!(spot.exact, Some((Via::Root(_), _))) {
            let earlier = self.unseen.extract_if(.., |(earlier, ..)| *earlier == spot).next();
            let dead = earlier.filter(|(.., before)| *before < MOST_IN_A_ROW);
            let before = dead.as_ref().map_or(0, |(.., before)| before + u32::from(!is_constant));
            self.found.extend(dead.map(|(_, bytes, _)| bytes));
            self.unseen.drain(..self.unseen.len().saturating_sub(MOST_WATCHED));
            self.unseen.push((spot, instruction, before));
        }
    }

    pub fn read(&mut self, spot: Spot) {
        self.unseen.retain(|(stored, ..)| !stored.may_overlap(spot));
    }

    pub fn all_are_seen(&mut self) {
        self.unseen.clear();
    }

    /// Whoever is reached from a branch, a call or a trap may look at any variable.
    pub fn pass(&mut self, instruction: &I<'_>) {
        use I::*;
        if matches!(instruction, If(_) | Else | Loop(_) | Br(_) | BrIf(_) | BrTable(..) | Call(_) | Unreachable) {
            self.all_are_seen();
        }
    }

    /// Makes each drop its address and its value, in as many bytes.
    pub fn remove(&self, code: &mut [u8]) {
        for Range { start, end } in &self.found {
            let mut bytes = Vec::new();
            (0..end - start).for_each(|index| if index < 2 { I::Drop } else { I::Nop }.encode(&mut bytes));
            code[*start as usize..*end as usize].copy_from_slice(&bytes);
        }
    }
}
