//! Where everything lies: the null area, `%I`, `%Q` and `%M`, variables, constants, and last the stacks.

use std::ops::Range;
use std::sync::Arc;

use ferrule_image::abi;
use rustc_hash::FxHashMap;

use crate::ir::{Base, Place};
use crate::model::{Model, RecordId, RoutineId, Storage, Ty, VariableId};

/// What a stack has for recursion, beyond one frame of every routine.
const SPARE_STACK: u64 = 256 << 10;
const LARGEST_STACK: u64 = 512 << 20;
const ALIGNMENT: u64 = 8;

/// Addresses are given out when they are first asked for, so what is never used takes no room.
pub struct Memory<'m> {
    model: &'m Model<'m>,
    next: u64,
    pub areas: [(u32, u32); 3],
    singles: FxHashMap<RecordId, u32>,
    statics: FxHashMap<VariableId, u32>,
    constants: FxHashMap<Arc<[u8]>, u32>,
    /// Runs of constants, with their addresses.
    pub segments: Vec<(u32, Vec<u8>)>,
}

impl<'m> Memory<'m> {
    pub fn new(model: &'m Model<'m>) -> Self {
        let (singles, statics, constants, segments) = Default::default();
        let mut memory =
            Self { model, next: abi::NULL_AREA.into(), areas: [(0, 0); 3], singles, statics, constants, segments };
        memory.areas = model.areas.map(|size| (memory.take(size.into()), size));
        memory
    }

    /// An address may wrap here; then [`Memory::size`] is too large, and the code is discarded.
    fn take(&mut self, size: u64) -> u32 {
        let address = self.next.next_multiple_of(ALIGNMENT);
        self.next = address + size;
        address as u32
    }

    fn take_for(&mut self, ty: Ty) -> u32 {
        self.take(self.model.known_layout(ty).size.into())
    }

    pub fn size(&self) -> u64 {
        self.next
    }

    pub fn single(&mut self, record: RecordId) -> u32 {
        let address = self.singles.get(&record).copied().unwrap_or_else(|| self.take_for(self.model[record].ty));
        *self.singles.entry(record).or_insert(address)
    }

    /// The address of a variable that has just one.
    pub fn variable(&mut self, variable: VariableId) -> Option<u32> {
        match self.model[variable].storage {
            Storage::Member(record) if self.model[record].kind.is_single() => {
                Some(self.single(record).wrapping_add(self.model[variable].offset))
            }
            Storage::Frame | Storage::Member(_) => None,
            Storage::Located(address) => Some(self.areas[address.area].0 + address.byte),
            Storage::Static => {
                let address = self
                    .statics
                    .get(&variable)
                    .copied()
                    .unwrap_or_else(|| self.take_for(self.model[variable].known_type()));
                Some(*self.statics.entry(variable).or_insert(address))
            }
        }
    }

    /// The address of a global variable, if the code has asked for it.
    pub fn placed(&self, variable: VariableId) -> Option<u32> {
        match self.model[variable].storage {
            Storage::Member(record) => Some(self.singles.get(&record)? + self.model[variable].offset),
            _ => self.statics.get(&variable).copied(),
        }
    }

    /// The address and length of each constant, in ascending order.
    pub fn literals(&self) -> Vec<(u32, u32)> {
        let mut literals: Vec<_> =
            self.constants.iter().map(|(bytes, address)| (*address, bytes.len() as u32)).collect();
        literals.sort();
        literals
    }

    /// The address of a place, apart from its steps, if it has just one.
    pub fn fixed(&mut self, place: &Place) -> Option<u32> {
        Some(self.base(&place.base)?.wrapping_add(place.offset))
    }

    pub fn base(&mut self, base: &Base) -> Option<u32> {
        match *base {
            Base::Variable(variable) => self.variable(variable),
            Base::Single(record) => Some(self.single(record)),
            Base::Area(area) => Some(self.areas[area].0),
            Base::Pointer(_) => None,
        }
    }

    /// The address of a base that has just one, if it has been given out.
    pub fn given(&self, base: &Base) -> Option<u32> {
        match *base {
            Base::Single(record) => self.singles.get(&record).copied(),
            Base::Area(area) => Some(self.areas[area].0),
            Base::Pointer(_) => None,
            Base::Variable(variable) => match self.model[variable].storage {
                Storage::Member(record) => Some(self.singles.get(&record)?.wrapping_add(self.model[variable].offset)),
                Storage::Located(address) => Some(self.areas[address.area].0 + address.byte),
                Storage::Static => self.statics.get(&variable).copied(),
                Storage::Frame => None,
            },
        }
    }

    /// It must have been added.
    pub fn constant(&self, bytes: &[u8]) -> u32 {
        self.constants[bytes]
    }

    pub fn add_constant(&mut self, bytes: &Arc<[u8]>) {
        if self.constants.contains_key(bytes) {
            return;
        }
        let address = self.take(bytes.len() as u64);
        match self.segments.last_mut() {
            Some((start, run))
                if u64::from(address.wrapping_sub(*start)) < run.len() as u64 + ALIGNMENT && address >= *start =>
            {
                run.resize((address - *start) as usize, 0);
                run.extend(bytes.iter());
            }
            _ => self.segments.push((address, bytes.to_vec())),
        }
        self.constants.insert(bytes.clone(), address);
    }

    /// `frames` is the size of all frames together, which calls without recursion cannot exceed.
    pub fn stacks(&mut self, count: usize, frames: u64) -> Vec<Range<u32>> {
        let size = (frames + SPARE_STACK + u64::from(abi::SAVED_BYTES)).min(LARGEST_STACK).next_multiple_of(ALIGNMENT);
        (0..count).map(|_| self.take(size)).map(|start| start..start.wrapping_add(size as u32)).collect()
    }
}

/// The variables of a call that lie on the stack. The others are WebAssembly locals.
#[derive(Default)]
pub struct Frame {
    pub offsets: FxHashMap<VariableId, u32>,
    pub size: u32,
}

impl Frame {
    /// With `all_named`, every variable that has a name is on the stack, where the debugger can see it.
    pub fn of(model: &Model<'_>, routine: RoutineId, all_named: bool) -> Self {
        let mut frame = Self::default();
        for id in model[routine].code.iter().flat_map(|code| &code.locals) {
            let variable = &model[*id];
            let ty = if variable.indirect { ferrule_image::Elementary::Dword.into() } else { variable.known_type() };
            if variable.addressed || model.scalar(ty).is_none() || all_named && !variable.name.text.is_empty() {
                frame.offsets.insert(*id, frame.size);
                let size = u64::from(frame.size) + u64::from(model.known_layout(ty).size);
                // A frame larger than any stack overflows it, whatever its exact size.
                frame.size = size.next_multiple_of(ALIGNMENT).min(2 * LARGEST_STACK) as u32;
            }
        }
        frame
    }
}
