//! Moving a running application's values into new code.
//!
//! All is worked out beforehand, so that the tasks pause only for the copying, which neither allocates nor frees.

use std::sync::Arc;

use ferrule_image::{Location, Program, SymbolTable};
use ferrule_translation::tr;

use super::conversion::Renumbering;
use super::inventory::{Kind, inventory};
use super::pool::{PoolMove, Stuck};
use super::targets::{Pointee, Stray, Targets};
use crate::engine::LiveMemory;

/// No system has smaller pages of memory.
const PAGE: usize = 4096;

/// What to copy.
pub struct OnlineChange {
    /// Old address, new address and length.
    pub(super) runs: Vec<(u32, u32, u32)>,
    /// Old and new place.
    pub(super) bits: Vec<(Location, Location)>,
    /// The initial values of new variables at direct addresses, which a run has covered.
    pub(super) located: Vec<(Location, Vec<u8>)>,
    /// Runs of enumerations.
    pub(super) renumbered: Vec<((u32, u32, u32), Arc<Renumbering>)>,
    pub(super) shortened: Vec<Shortened>,
    pub(super) pointers: Vec<Pointer>,
    pub(super) targets: Targets,
    pub(super) pool: Option<PoolMove>,
    /// The export that calls a block's `FB_Reinit`, and the new addresses of the instances that need it.
    pub reinits: Vec<(String, Vec<u32>)>,
}

pub(super) struct Pointer {
    pub from: u32,
    pub to: u32,
    pub pointee: Pointee,
    /// A VAR_IN_OUT, which every call binds anew.
    pub is_rebound: bool,
    /// It shares its bytes with a number in a union, so it may be no address at all.
    pub is_doubtful: bool,
    /// An `ARRAY[*]`, whose bounds are copied as they are.
    pub has_bounds: bool,
    /// An old value and the new one for it, since looking that up takes far longer than copying.
    pub known: (u32, u32),
}

/// A string that has less room now, by its old address.
pub(super) struct Shortened {
    pub from: u32,
    /// The size of a character, and the new size of the whole.
    pub sizes: (u32, u32),
}

/// Why the values cannot be moved at this moment. Addresses are old ones.
#[derive(Clone, Copy)]
pub struct Fault(Cause);

#[derive(Clone, Copy)]
enum Cause {
    Pointer(u32, Stray),
    /// With the index in `renumbered` and the value.
    Enumerator(u32, usize, i64),
    TooLong(u32),
    Pool(Stuck),
}

impl OnlineChange {
    /// While the old tasks still run: looks up the pointers, and has the system provide the pages that the copy touches.
    pub fn warm_up(&mut self, symbols: &SymbolTable, old: &LiveMemory, new: &LiveMemory) {
        let touch = |(from, to, length): (u32, u32, u32)| {
            for offset in (0..length).step_by(PAGE).chain(length.checked_sub(1)) {
                new.set(to + offset, &old.get::<1>(from + offset));
            }
        };
        self.runs.iter().copied().chain(self.pool.iter().map(|pool| pool.run(old))).for_each(touch);
        for pointer in &mut self.pointers {
            let value = u32::from_le_bytes(old.get(pointer.from));
            pointer.known = pointer.follow(&self.targets, symbols, value).map_or((0, 0), |moved| (value, moved));
            new.set(pointer.to, &pointer.known.1.to_le_bytes());
        }
    }

    /// Copies the values. `symbols` are the old application's, whose memory stays as it is.
    pub fn apply(&self, symbols: &SymbolTable, old: &LiveMemory, new: &LiveMemory) -> Result<(), Fault> {
        self.runs.iter().for_each(|(from, to, length)| new.copy_from(*to, old, *from, *length));
        for (location, bytes) in &self.located {
            if location.bit.is_some() { new.set_flag(*location, true) } else { new.set(location.address, bytes) }
        }
        self.bits.iter().for_each(|(from, to)| new.set_flag(*to, old.flag(*from)));
        for (index, ((from, to, length), renumbering)) in self.renumbered.iter().enumerate() {
            let size = renumbering.base.size() as usize;
            for offset in (0..*length).step_by(size) {
                let mut bytes = [0; 8];
                ferrule_image::Memory::read(old, from + offset, &mut bytes[..size]).ok();
                let number = renumbering.base.wrap(u64::from_le_bytes(bytes).into()) as i64;
                let now = renumbering.translate(number).map_err(|_| Fault(Cause::Enumerator(*from, index, number)))?;
                new.set(to + offset, &now.to_le_bytes()[..size]);
            }
        }
        for &Shortened { from, sizes: (unit, size) } in &self.shortened {
            let is_end = |start: u32| (start..start + unit).all(|address| old.get::<1>(address) == [0]);
            if !(from..from + size).step_by(unit as usize).any(is_end) {
                return Err(Fault(Cause::TooLong(from)));
            }
        }
        for pointer in &self.pointers {
            let moved = match u32::from_le_bytes(old.get(pointer.from)) {
                value if value == pointer.known.0 => Ok(pointer.known.1),
                value => pointer.follow(&self.targets, symbols, value),
            };
            new.set(pointer.to, &moved.map_err(|stray| Fault(Cause::Pointer(pointer.from, stray)))?.to_le_bytes());
        }
        let follow = |pointee, address| self.targets.follow(symbols, pointee, address);
        self.pool.iter().try_for_each(|pool| pool.apply(old, new, follow)).map_err(|stuck| Fault(Cause::Pool(stuck)))
    }

    /// The new address of an old place.
    pub fn moved(&self, symbols: &SymbolTable, place: Location) -> Option<u32> {
        let pointee = Pointee { ty: place.ty, now: None, is_instance: false, is_pointer: false, is_rearranged: false };
        self.targets.follow(symbols, pointee, place.address).ok()
    }

    /// Puts a fault into words, which is too slow for the pause.
    pub fn explain(&self, Fault(cause): Fault, old: &Program) -> String {
        let path = |kind: Kind, address: u32| {
            let parts = inventory(old, |part| part.kind != Kind::Composite).into_iter();
            let mut around = parts.filter(|part| part.kind == kind && part.location.address <= address);
            let part = around.find(|part| address - part.location.address < old.symbols.size_of(part.location.ty));
            part.map(|part| part.path).unwrap_or_default()
        };
        match cause {
            Cause::Pointer(address, stray) => stray.explain(&format!("`{}`", path(Kind::Address, address))),
            Cause::Enumerator(address, index, number) => {
                let member = self.renumbered[index].1.translate(number).err().unwrap_or_default();
                tr!("`{}` holds the value {member}, which the new code lacks", path(Kind::Data, address))
            }
            Cause::TooLong(address) => {
                tr!("`{}` holds a longer text than the new code has room for", path(Kind::Data, address))
            }
            Cause::Pool(stuck) => stuck.explain(old),
        }
    }
}

impl Pointer {
    pub fn follow(&self, targets: &Targets, symbols: &SymbolTable, value: u32) -> Result<u32, Stray> {
        match targets.follow(symbols, self.pointee, value) {
            _ if self.has_bounds && targets.resized.contains(&value) => Ok(0),
            Err(_) if self.is_rebound => Ok(0),
            Err(Stray::Unknown) if self.is_doubtful => Ok(value),
            Ok(moved) if self.is_doubtful && moved != value => Err(Stray::Ambiguous),
            result => result,
        }
    }
}
