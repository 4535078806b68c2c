//! Failed checks, and what a function leaves behind for the debugger at next to no cost.
//!
//! A block notes its instance with one store. Scalars stay in registers, and are stored only once a check has failed.
//! Keeping all of them until then would slow a loop, so a check within one stores those that are in use anyway.

use ferrule_image::{Check, Elementary, Kept, SiteId, abi};
use wasm_encoder::{BlockType, Instruction as I, ValType};

use super::control::Label;
use super::function::Function;
use super::module::{FAILED_CHECK, FAILED_SITE, FAILED_VALUE, SAVED_SLOTS, STACK_LIMIT};
use super::numeric::store_instruction;
use super::places::at;
use crate::ir::Expr;
use crate::model::VariableId;

/// The variables that a function stores when a check fails. A set of them has a bit for each slot.
#[derive(Default)]
pub struct Saved {
    /// The local of each slot.
    slots: Vec<(u32, Elementary)>,
    /// Those of the checks that store them.
    pub sites: Vec<SiteId>,
    read_by_statement: u64,
    /// The open loops.
    loops: Vec<LoopUse>,
}

#[derive(Default)]
struct LoopUse {
    written: u64,
    /// Read before it is written, and so kept from one pass to the next.
    carried: u64,
}

impl Saved {
    pub fn begin_statement(&mut self) {
        self.read_by_statement = 0;
    }

    pub fn read(&mut self, local: u32) {
        let slot = self.slot_of(local);
        self.read_by_statement |= slot;
        self.loops.iter_mut().for_each(|open| open.carried |= slot & !open.written);
    }

    pub fn write(&mut self, local: u32) {
        let slot = self.slot_of(local);
        self.loops.iter_mut().for_each(|open| open.written |= slot);
    }

    fn slot_of(&self, local: u32) -> u64 {
        self.slots.iter().position(|(saved, _)| *saved == local).map_or(0, |slot| 1 << slot)
    }
}

impl Function<'_, '_> {
    /// Stops the application. The value that failed the check is on the stack, as an i64.
    pub fn fail(&mut self, check: Check) {
        let index = self.module.check(check) as i32;
        self.effects.failures += 1;
        self.all([I::GlobalSet(FAILED_VALUE), I::I32Const(index), I::GlobalSet(FAILED_CHECK)]);
        let Some(site) = self.site().filter(|_| self.saves_variables()) else { return self.add(I::Unreachable) };
        if self.saved.sites.last() != Some(&site) {
            self.saved.sites.push(site);
        }
        self.all([I::I32Const(self.saved.sites.len() as i32), I::GlobalSet(FAILED_SITE)]);
        match self.saved.loops.iter().map(|open| open.carried).reduce(|outer, inner| outer | inner) {
            Some(carried) => self.save_and_trap(carried | self.saved.read_by_statement),
            None => self.add(I::Br(self.depth(Label::Failed))),
        }
    }

    pub fn fail_if(&mut self, check: Check, value: impl FnOnce(&mut Self)) {
        self.begin_unlikely();
        value(self);
        self.fail(check);
        self.close();
    }

    /// Whether a check that fails here stores variables first. If not, the processor's own trap does as well.
    pub fn saves_variables(&self) -> bool {
        self.labels.first().is_some_and(|open| open.label == Label::Failed)
    }

    /// Emits a body whose failed checks store those of `variables` that are in registers. Gives where each is then found.
    pub fn saving(&mut self, variables: &[VariableId], body: impl FnOnce(&mut Self)) -> Vec<Kept> {
        let slots = &mut self.saved.slots;
        let keep = |variable: &VariableId| match (self.frame.offsets.get(variable), self.registers.get(variable)) {
            (Some(offset), _) => Kept::InFrame(*offset),
            (None, Some(register)) if slots.len() < u64::BITS as usize => {
                slots.push(*register);
                Kept::Saved(slots.len() as u8 - 1)
            }
            _ => Kept::Nowhere,
        };
        let kept = variables.iter().map(keep).collect();
        if self.saved.slots.is_empty() {
            self.labelled(I::Block(BlockType::Empty), Label::Return, body);
            return kept;
        }
        self.add(I::Block(BlockType::Empty));
        self.labelled(I::Block(BlockType::Empty), Label::Failed, |function| {
            function.labelled(I::Block(BlockType::Empty), Label::Return, body);
            function.add(I::Br(1));
        });
        self.save_and_trap(u64::MAX);
        self.add(I::End);
        kept
    }

    /// `carried` is kept from one attempt at a loop to the next.
    pub fn looping<T>(&mut self, label: Label, carried: &mut u64, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.saved.loops.push(LoopUse { written: 0, carried: *carried });
        let result = self.labelled(I::Loop(BlockType::Empty), label, inside);
        *carried = self.saved.loops.pop().map_or(0, |usage| usage.carried);
        result
    }

    /// Notes the instance of a POU's innermost open call. One that can be called while it runs must put back the outer
    /// call's when it returns; for that, this gives the global and the local that keeps its value.
    pub fn note_instance(&mut self, pou: u32, instance: &Expr, is_reentrant: bool) -> Option<(u32, u32)> {
        let global = self.module.instance_global(pou);
        let outer = is_reentrant.then(|| self.local(ValType::I32));
        outer.into_iter().for_each(|outer| self.all([I::GlobalGet(global), I::LocalSet(outer)]));
        self.expression(instance);
        self.add(I::GlobalSet(global));
        outer.map(|outer| (global, outer))
    }

    fn save_and_trap(&mut self, wanted: u64) {
        for (slot, (local, held)) in (0..).zip(self.saved.slots.clone()).filter(|(slot, _)| wanted >> slot & 1 == 1) {
            self.all([I::GlobalGet(STACK_LIMIT), I::I32Const(abi::SAVED_BYTES as i32), I::I32Sub]);
            self.all([I::LocalGet(local), store_instruction(held, at(slot * abi::SLOT_BYTES))]);
        }
        self.all([I::I64Const(wanted as i64), I::GlobalSet(SAVED_SLOTS), I::Unreachable]);
    }
}
