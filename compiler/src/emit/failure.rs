//! Failed checks, and what a function leaves behind for the debugger at next to no cost.
//!
//! A block notes its instance with one store. Scalars stay in registers, and are stored only once a check has failed.

use ferrule_image::{Check, Elementary, Kept, abi};
use wasm_encoder::{BlockType, Instruction as I, ValType};

use super::control::Label;
use super::function::{Function, at};
use super::module::{FAILED_CHECK, FAILED_SITE, FAILED_VALUE, STACK_LIMIT};
use super::numeric::store_instruction;
use crate::ir::Expr;
use crate::model::VariableId;

const SLOT: u32 = 8;

/// A global that holds the instance of a POU's innermost open call, and the local with what it held before.
#[derive(Clone, Copy)]
pub struct NotedInstance {
    global: u32,
    outer: u32,
}

impl Function<'_, '_> {
    /// Stops the application. The value that failed the check is on the stack, as an i64.
    pub fn fail(&mut self, check: Check) {
        let index = self.module.check(check) as i32;
        self.all([I::GlobalSet(FAILED_VALUE), I::I32Const(index), I::GlobalSet(FAILED_CHECK)]);
        match self.site().filter(|_| self.saves_variables()) {
            Some(site) => {
                self.all([I::I32Const(site.0 as i32 + 1), I::GlobalSet(FAILED_SITE), I::Br(self.depth(Label::Failed))])
            }
            None => self.add(I::Unreachable),
        }
    }

    pub fn fail_if(&mut self, check: Check, value: impl FnOnce(&mut Self)) {
        self.labelled(I::If(BlockType::Empty), Label::None, |function| {
            value(function);
            function.fail(check);
        });
    }

    /// Whether a check that fails here stores variables first. If not, the processor's own trap does as well.
    pub fn saves_variables(&self) -> bool {
        self.labels.first() == Some(&Label::Failed)
    }

    /// Emits a body whose failed checks all lead to one place, which stores the `variables` that are in registers.
    /// Gives where each of them is then found.
    pub fn saving(&mut self, variables: &[VariableId], body: impl FnOnce(&mut Self)) -> Vec<Kept> {
        let mut saved: Vec<(u32, Elementary)> = Vec::new();
        let mut keep = |variable: &VariableId| match (self.frame.offsets.get(variable), self.registers.get(variable)) {
            (Some(offset), _) => Kept::InFrame(*offset),
            (None, Some(register)) if (saved.len() as u32) < abi::SAVED_BYTES / SLOT => {
                saved.push(*register);
                Kept::Saved((saved.len() as u32 - 1) * SLOT)
            }
            _ => Kept::Nowhere,
        };
        let kept = variables.iter().map(&mut keep).collect();
        if saved.is_empty() {
            self.labelled(I::Block(BlockType::Empty), Label::Return, body);
            return kept;
        }
        self.add(I::Block(BlockType::Empty));
        self.labelled(I::Block(BlockType::Empty), Label::Failed, |function| {
            function.labelled(I::Block(BlockType::Empty), Label::Return, body);
            function.add(I::Br(1));
        });
        for (slot, (local, held)) in (0..).zip(saved) {
            self.all([I::GlobalGet(STACK_LIMIT), I::I32Const(abi::SAVED_BYTES as i32), I::I32Sub]);
            self.all([I::LocalGet(local), store_instruction(held, at(slot * SLOT))]);
        }
        self.all([I::Unreachable, I::End]);
        kept
    }

    pub fn note_instance(&mut self, pou: u32, instance: &Expr) -> NotedInstance {
        let (global, outer) = (self.module.instance_global(pou), self.local(ValType::I32));
        self.all([I::GlobalGet(global), I::LocalSet(outer)]);
        self.expression(instance);
        self.add(I::GlobalSet(global));
        NotedInstance { global, outer }
    }

    /// Only a function that calls can have been called by itself. In any other, the first load is optimised away.
    pub fn restore_instance(&mut self, NotedInstance { global, outer }: NotedInstance) {
        if self.has_calls {
            self.all([I::LocalGet(outer), I::GlobalSet(global)]);
        }
    }
}
