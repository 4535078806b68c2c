//! Crates of numbered slots.

use ferrule_translation::tr;
use serde::Deserialize;

use crate::{Device, Wording};

/// How a crate's slots are filled.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Slots {
    /// The key of the crate's parameter that says how many there are.
    pub count: String,
    /// The classes that fill the first slots, in this order and without a gap.
    pub leading: Vec<String>,
    /// That rule in words.
    pub rule: Wording,
}

impl Slots {
    /// Where a module's class stands among the leading ones. All others come after them.
    pub fn rank(&self, module: &Device) -> usize {
        self.leading.iter().position(|class| *class == module.class).unwrap_or(self.leading.len())
    }

    /// The slot of each module of a row, from 1, as near to the wished one as its neighbours let it be.
    /// It fails with the rule that the row cannot keep.
    pub fn arrange(&self, row: &[(&Device, u32)], count: u32) -> Result<Vec<u32>, String> {
        if !row.is_sorted_by_key(|(module, _)| self.rank(module)) {
            return Err(self.rule.to_string());
        }
        let mut still_to_place: u32 = row.iter().map(|(module, _)| module.slot_width()).sum();
        if still_to_place > count {
            return Err(tr!("the modules would take {still_to_place} slots, but the crate has {count}"));
        }
        let mut free = 1;
        let slots = row.iter().map(|(module, wished)| {
            let is_leading = self.rank(module) < self.leading.len();
            let slot = if is_leading { free } else { (*wished).clamp(free, count + 1 - still_to_place) };
            free = slot + module.slot_width();
            still_to_place -= module.slot_width();
            slot
        });
        Ok(slots.collect())
    }
}

impl Device {
    /// The slots that a module takes.
    pub fn slot_width(&self) -> u32 {
        self.faceplate.as_ref().map_or(1, |faceplate| faceplate.width.ceil() as u32)
    }
}
