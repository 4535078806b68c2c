//! Moving a running application's values into new code.

use std::collections::HashMap;

use ferrule_image::{Image, Location, StructureKind, SymbolTable, Type, TypeId, VariableClass, abi};

use super::inventory::{Kind, Part, Shape, inventory};
use crate::engine::LiveMemory;

/// What to copy. It is worked out beforehand, so that the tasks pause only for the copying.
pub struct OnlineChange {
    /// The variables that are new, or whose type has changed.
    pub afresh: Vec<String>,
    /// Old address, new address and length.
    runs: Vec<(u32, u32, u32)>,
    /// Old and new place.
    bits: Vec<(Location, Location)>,
    /// With the new address of each.
    pointers: Vec<(Part, u32)>,
    /// What a pointer may point at, by old address, with its new address if it lives on.
    targets: Vec<(Location, Kind, Option<u32>)>,
}

impl OnlineChange {
    /// Plans the change, or says why only a full download can make it.
    pub fn plan(old: &Image, new: &Image) -> Result<Self, String> {
        let (before, after) = (&old.program.symbols, &new.program.symbols);
        if old.tasks != new.tasks {
            return Err("the tasks have changed".into());
        } else if !old.io.has_modules_of(&new.io) {
            return Err("the modules have changed".into());
        } else if before.code_page != after.code_page {
            return Err("the code page has changed".into());
        }
        let areas = before.areas.iter().zip(after.areas).map(|(old, new)| (old.0, new.0, old.1.min(new.1)));
        let mut change = Self {
            afresh: Vec::new(),
            runs: areas.collect(),
            bits: Vec::new(),
            pointers: Vec::new(),
            targets: Vec::new(),
        };
        let parts = inventory(&new.program, |_| true);
        let mut unmatched: HashMap<_, _> = parts.iter().map(|part| (part.path.to_lowercase(), part)).collect();
        let mut verdicts = HashMap::new();
        for part in inventory(&old.program, |_| true) {
            let key = part.path.to_lowercase();
            let heir = unmatched.get(&key).copied().filter(|heir| {
                let (old, new) = (part.location.ty, heir.location.ty);
                *verdicts.entry((old, new)).or_insert_with(|| match part.kind {
                    Kind::Data => Shape::of(after, new).accepts(&Shape::of(before, old)),
                    _ => after.type_name(new).eq_ignore_ascii_case(&before.type_name(old)),
                })
            });
            change.targets.push((part.location, part.kind, heir.map(|heir| heir.location.address)));
            if let Some(heir) = heir {
                unmatched.remove(&key);
                change.carry(before.size_of(part.location.ty), part, heir);
            }
        }
        change.targets.sort_by_key(|(location, ..)| location.address);
        let is_afresh = |part: &&Part| has_state(part) && unmatched.contains_key(&part.path.to_lowercase());
        change.afresh = parts.iter().filter(is_afresh).map(|part| part.path.clone()).collect();
        Ok(change)
    }

    fn carry(&mut self, size: u32, part: Part, heir: &Part) {
        let (old, new) = (part.location, heir.location);
        match self.runs.last_mut() {
            _ if !has_state(heir) => {}
            _ if part.kind == Kind::Address => self.pointers.push((part, new.address)),
            _ if old.bit.is_some() || new.bit.is_some() => self.bits.push((old, new)),
            Some((from, to, length)) if (*from + *length, *to + *length) == (old.address, new.address) => {
                *length += size
            }
            _ => self.runs.push((old.address, new.address, size)),
        }
    }

    /// Copies the values. `symbols` are the old application's, whose memory stays as it is.
    pub fn apply(&self, symbols: &SymbolTable, old: &LiveMemory, new: &LiveMemory) -> Result<(), String> {
        self.runs.iter().for_each(|(from, to, length)| new.copy_from(*to, old, *from, *length));
        self.bits.iter().for_each(|(from, to)| new.set_flag(*to, old.flag(*from)));
        for (pointer, address) in &self.pointers {
            let target = u32::from_le_bytes(old.get(pointer.location.address));
            match self.follow(symbols, pointer.location.ty, target) {
                Some(target) => new.set(*address, &target.to_le_bytes()),
                // Every call binds it anew.
                None if pointer.class == VariableClass::InOut => {}
                None => return Err(format!("`{}` points at something that the new code does not keep", pointer.path)),
            }
        }
        Ok(())
    }

    /// Where the target of a pointer of this type has gone.
    fn follow(&self, symbols: &SymbolTable, pointer: TypeId, target: u32) -> Option<u32> {
        if target < abi::NULL_AREA {
            return Some(target);
        }
        let up_to = &self.targets[..self.targets.partition_point(|(location, ..)| location.address <= target)];
        let here = &up_to[up_to.partition_point(|(location, ..)| location.address < target)..];
        let is_block =
            |ty: TypeId| matches!(&symbols[ty], Type::Structure(block) if block.kind == StructureKind::FunctionBlock);
        // A structure and its first member start at the same address, so the pointer's type decides.
        let pointee = match symbols[pointer] {
            Type::Pointer(pointee) | Type::Reference(pointee) => Some(pointee),
            _ => None,
        };
        let exact = here.iter().find(|(location, ..)| Some(location.ty) == pointee);
        let derived = || here.iter().find(|(location, ..)| pointee.is_none_or(is_block) && is_block(location.ty));
        let around = || {
            let last = up_to.iter().rfind(|(_, kind, _)| *kind != Kind::Composite);
            last.filter(|(location, ..)| target - location.address < symbols.size_of(location.ty))
        };
        let (location, _, moved) = exact.or_else(derived).or_else(around).or(here.first())?;
        Some((*moved)? + (target - location.address))
    }
}

fn has_state(part: &Part) -> bool {
    part.kind != Kind::Composite && part.class != VariableClass::Constant
}
