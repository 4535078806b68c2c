//! Reading and writing variables, in locals and in memory.

use ferrule_image::Elementary;
use wasm_encoder::{Instruction as I, MemArg, MemArgTarget, ValType};

use super::addresses::Address;
use super::facts::{Fact, Key, Spot, Via};
use super::function::Function;
use super::known::{Known, Root};
use super::numeric::{load_instruction, store_instruction, value_type};
use crate::ir::{Base, Binary, Expr, ExprKind, Place};

/// Each local costs the machine-code compiler time in every block, so beyond so many they are used again.
const MOST_SLOTS: usize = 96;

/// The locals for copies. A value keeps its own, so that the copy survives where two ways meet.
#[derive(Default)]
pub struct Slots {
    /// The one that was given out last comes last.
    given: Vec<(Key, ValType, u32)>,
}

impl Function<'_, '_> {
    /// The local that holds the place, and its type.
    pub fn register(&self, place: &Place) -> Option<(u32, Elementary)> {
        let Base::Variable(variable) = place.base else { return None };
        self.registers.get(&variable).copied()
    }

    /// The same, if the place is all of it.
    pub fn whole_register(&self, place: &Place, held: Elementary) -> Option<u32> {
        self.register(place).filter(|(_, whole)| part(place, held, *whole).is_none()).map(|(local, _)| local)
    }

    pub fn known_local(&self, local: u32, held: Elementary) -> Known {
        match self.instance_local == Some(local) {
            true => Known::address(Root::Instance, 0),
            false => self.facts.get(Key::Local(local)).map_or(Known::any(held), |fact| fact.known),
        }
    }

    pub fn load(&mut self, place: &Place, held: Elementary) -> Known {
        if let Some((local, whole)) = self.register(place) {
            self.saved.read(local);
            let Some((shift, mask)) = part(place, held, whole) else {
                self.add(I::LocalGet(local));
                return self.known_local(local, held);
            };
            let bits = all_of(place, whole).convert(Elementary::Lword);
            return self.expression(&bits.by(Binary::ShiftRight, shift).by(Binary::And, mask).convert(held));
        }
        let address = self.address(place, held.size());
        let known = self.read(address, held);
        let Some(bit) = place.bit else { return known };
        self.all([I::I32Const(bit.into()), I::I32ShrU, I::I32Const(1), I::I32And]);
        Known::TRUTH
    }

    pub fn read(&mut self, address: Address, held: Elementary) -> Known {
        let key = address.spot.cell(held).filter(|_| self.wants.registers);
        if let Some(fact) = key.and_then(|key| self.facts.get(key)) {
            address.on_stack.into_iter().for_each(|_| self.add(I::Drop));
            self.add(I::LocalGet(fact.local));
            self.learn(fact);
            self.note_read(fact);
            return fact.known;
        }
        let offset = self.push(address);
        self.note_access(address.spot);
        self.dead_stores.read(address.spot);
        self.add(load_instruction(held, at(offset)));
        if let Some(key) = key {
            let fact = self.copy_of(key, address.spot, held, Known::any(held));
            self.note_read(fact);
        }
        Known::any(held)
    }

    pub fn store(&mut self, place: &Place, value: &Expr) {
        let held = value.held;
        let part = self.register(place).and_then(|(_, whole)| Some((whole, part(place, held, whole)?)));
        if let Some((whole, (shift, mask))) = part {
            let new = value.clone().convert(Elementary::Lword).by(Binary::ShiftLeft, shift);
            let rest = all_of(place, whole).convert(Elementary::Lword).by(Binary::And, !(mask << shift));
            let all = Place::new(place.base.clone(), whole.into(), place.span);
            return self.store(&all, &new.with(Binary::Or, rest).convert(whole));
        }
        let keeps_pointer = !self.is_via_pointer(place) || self.foresee(value).is_some();
        self.store_by(place, held, keeps_pointer, |function| function.expression(value));
    }

    /// Other than the function's own instance.
    pub fn is_via_pointer(&self, place: &Place) -> bool {
        let Base::Pointer(pointer) = &place.base else { return false };
        self.instance_local.is_none() || self.local_of(pointer) != self.instance_local
    }

    /// `keeps_pointer` tells that the value's code cannot change the local that the address comes from.
    pub fn store_by(
        &mut self,
        place: &Place,
        held: Elementary,
        keeps_pointer: bool,
        value: impl FnOnce(&mut Self) -> Known,
    ) {
        if let Some((local, whole)) = self.register(place) {
            let known = value(self);
            return self.set_local(local, whole, known);
        }
        let address = self.address(place, held.size());
        let (offset, mut spot) = (self.push(address), address.spot);
        spot.exact = spot.exact.filter(|(via, _)| keeps_pointer || matches!(via, Via::Root(_)));
        let mut known = value(self);
        if matches!(place.base, Base::Pointer(_)) {
            self.mark(place.span, false);
        }
        if let Some(bit) = place.bit.map(i32::from) {
            if !known.is_within(Known::TRUTH) {
                self.all([I::I32Const(0), I::I32Ne]);
            }
            self.all([I::I32Const(bit), I::I32Shl]);
            let on_stack = spot.exact.is_none().then(|| {
                let (address, bits) = (self.scratch(ValType::I32, 0), self.scratch(ValType::I32, 1));
                self.all([I::LocalSet(bits), I::LocalTee(address), I::LocalGet(bits), I::LocalGet(address)]);
                offset
            });
            self.read(Address { spot, on_stack }, held);
            self.all([I::I32Const(!(1 << bit)), I::I32And, I::I32Or]);
            known = Known::any(held);
        }
        self.write(spot, offset, held, known);
    }

    /// The address and the value are on the stack.
    fn write(&mut self, spot: Spot, offset: u32, held: Elementary, known: Known) {
        self.overwrite(spot);
        if let Some(key) = spot.cell(held).filter(|_| self.wants.registers) {
            self.copy_of(key, spot, held, known);
        }
        let start = self.position();
        self.add(store_instruction(held, at(offset)));
        if self.wants.registers {
            self.dead_stores.stored(spot, start..self.position(), known.exact().is_some());
        }
    }

    /// Stores a variable whose local alone was changed.
    pub fn put_back(&mut self, Fact { local, held, known, spot, .. }: Fact) {
        let address = spot.map(|spot| (spot, self.push(Address { spot, on_stack: None })));
        self.add(I::LocalGet(local));
        match address {
            Some((spot, offset)) => self.write(spot, offset, held, known),
            None => self.set_local(local, held, known),
        }
    }

    /// Takes the value from the stack.
    pub fn set_local(&mut self, local: u32, held: Elementary, known: Known) {
        self.saved.write(local);
        self.add(I::LocalSet(local));
        self.note_write(Err(local));
        let is_via_it = |spot: Spot| matches!(spot.exact, Some((Via::Local(via), _)) if via == local);
        self.facts.keep(|fact| fact.local != local && !fact.spot.is_some_and(is_via_it));
        if known != Known::any(held) {
            self.learn(Fact { key: Key::Local(local), local, held, known, spot: None });
        }
    }

    /// Notes that these bytes are written.
    pub fn overwrite(&mut self, spot: Spot) {
        self.note_access(spot);
        self.note_write(Ok(spot));
        self.effects.disturbs |= spot.area.is_none_or(|area| area.root != Some(Root::Frame));
        self.facts.keep(|fact| !fact.spot.is_some_and(|own| own.may_overlap(spot)));
    }

    /// An access that is not sure to lie in a variable may trap.
    pub fn note_access(&mut self, spot: Spot) {
        if spot.area.is_none() {
            self.effects.failures += 1;
            self.dead_stores.all_are_seen();
        }
    }

    pub fn learn(&mut self, fact: Fact) {
        self.facts.learn(fact, &self.loops.counters);
    }

    /// Keeps a copy of the value on the stack.
    pub fn copy_of(&mut self, key: Key, spot: Spot, held: Elementary, known: Known) -> Fact {
        let fact = Fact { key, local: self.slot(key, value_type(held)), held, known, spot: Some(spot) };
        self.add(I::LocalTee(fact.local));
        self.learn(fact);
        fact
    }

    fn slot(&mut self, key: Key, ty: ValType) -> u32 {
        let given = &mut self.slots.given;
        let own = given.iter().rposition(|slot| slot.0 == key);
        let oldest = || given.iter().take(given.len().saturating_sub(MOST_SLOTS)).position(|slot| slot.1 == ty);
        let local = match own.or_else(oldest) {
            Some(index) => given.remove(index).2,
            None => self.local(ty),
        };
        self.slots.given.push((key, ty, local));
        local
    }
}

fn all_of(place: &Place, whole: Elementary) -> Expr {
    Expr::new(ExprKind::Load(Box::new(Place::new(place.base.clone(), whole.into(), place.span))), whole)
}

/// The shift and the mask of a place that is only a part of an integer.
fn part(place: &Place, held: Elementary, whole: Elementary) -> Option<(u32, i128)> {
    let all = place.bit.is_none() && place.offset == 0 && held.range() == whole.range();
    (!all).then(|| (place.offset * 8 + u32::from(place.bit.unwrap_or(0)), held.range().1))
}

/// Packed structures and pointers may put a value anywhere, so no alignment is promised.
pub fn at(offset: u32) -> MemArg {
    MemArg { offset: offset.into(), align: 0, target: MemArgTarget::Memory(0), ordering: None }
}
