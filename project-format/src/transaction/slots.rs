//! Edits of crates that have numbered slots.

use ferrule_device_catalog::Value;
use ferrule_translation::tr;

use super::{Outcome, Transaction};
use crate::{ObjectId, Setting};

impl Transaction<'_> {
    /// Puts a module into the slot of this index, pushing others aside, or else into the first free place.
    pub(super) fn attach_in_slot(&mut self, id: ObjectId, holder: ObjectId, index: Option<usize>) -> Outcome {
        let (device, name) = (self.project[holder].device.clone(), self.project[holder].name.clone());
        let (Some(slots), Some(count)) = (&device.slots, self.project.slot_count(holder)) else { return Ok(()) };
        let module = &self.project[id].device;
        let (rank, width) = (slots.rank(module), module.slot_width());
        let row = self.project.children(holder).map(|other| {
            let slot = self.project.slot_of(other.id).unwrap_or(1);
            (slots.rank(&other.device), slot..slot + other.device.slot_width())
        });
        let row: Vec<_> = row.collect();
        let wished = index.map(|index| u32::try_from(index).unwrap_or(u32::MAX).saturating_add(1));
        if let Some(slot) = wished.filter(|slot| slot.saturating_add(width - 1) > count) {
            return Err(tr!("{name}: the module would reach past slot {count} from slot {slot}"));
        }
        let is_free = |slot: &u32| row.iter().all(|(_, taken)| taken.end <= *slot || taken.start >= slot + width);
        let slot = wished.or_else(|| (1..=count).find(is_free)).unwrap_or(count);
        // A module that moves right takes the slot of the one that it passes, and one that moves left pushes it on.
        let passes = self.project.slot_of(id).is_some_and(|before| before < slot)
            && row.iter().all(|(_, taken)| self.project.slot_of(id).is_some_and(|before| !taken.contains(&before)));
        let position = row.iter().filter(|(other, taken)| match wished {
            None if rank < slots.leading.len() => *other <= rank,
            _ => taken.start < slot || passes && taken.start == slot,
        });
        let position = position.count();
        self.object_mut(holder)?.children.insert(position, id);
        self.object_mut(id)?.store(Setting::Slot, Value::Integer(slot.into()));
        if wished.is_some() && rank == slots.leading.len() {
            self.pull_left(holder, position, slot)?;
        }
        self.arrange(holder)?;
        match wished.filter(|_| self.project.slot_of(id) != wished) {
            Some(_) if rank < slots.leading.len() || self.project.slot_of(id) > wished => {
                Err(format!("{name}: {}", slots.rule))
            }
            Some(slot) => Err(tr!("{name}: slot {slot} is taken, and the modules from there on have no room to move")),
            None => Ok(()),
        }
    }

    /// Moves the modules before a position left, as far as is needed to leave `slot` free.
    fn pull_left(&mut self, holder: ObjectId, position: usize, mut slot: u32) -> Outcome {
        for id in self.project[holder].children[..position].iter().rev().copied().collect::<Vec<_>>() {
            let latest = slot.saturating_sub(self.project[id].device.slot_width()).max(1);
            slot = self.project.slot_of(id).unwrap_or(1).min(latest);
            self.put(id, slot)?;
        }
        Ok(())
    }

    /// Gives each module of a crate the nearest slot that it can have.
    pub(super) fn arrange(&mut self, id: ObjectId) -> Outcome {
        let holder = self.object(id)?;
        let slots = self.project.arrangement(holder).map_err(|rule| format!("{}: {rule}", holder.name))?;
        holder.children.clone().into_iter().zip(slots).try_for_each(|(module, slot)| self.put(module, slot))
    }

    pub(super) fn is_arranged(&self, id: ObjectId) -> bool {
        let slots = self.project.children(id).map(|module| self.project.slot_of(module.id).unwrap_or(0));
        self.project.arrangement(&self.project[id]).is_ok_and(|arranged| slots.eq(arranged))
    }

    fn put(&mut self, module: ObjectId, slot: u32) -> Outcome {
        if self.project.slot_of(module) != Some(slot) {
            self.object_mut(module)?.store(Setting::Slot, Value::Integer(slot.into()));
        }
        Ok(())
    }
}
