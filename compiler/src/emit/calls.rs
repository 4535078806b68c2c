//! Calls, and the code of small routines in their place.
//!
//! An exception names every open call of the user's, so one is inlined only where nothing in it can stop the application.

use ferrule_image::Elementary;
use wasm_encoder::{BlockType, Instruction as I};

use super::control::Label;
use super::facts::{Key, Spot};
use super::function::Function;
use super::known::Known;
use super::numeric::value_type;
use super::polls::MOST_WORK;
use crate::ir::{Code, Expr};
use crate::model::{RoutineId, UnitKind};
use crate::source::Span;

/// The most bytes of WebAssembly that take the place of a call, outside a loop and within one.
const INLINED: [usize; 2] = [260, 900];
/// The same for a routine's only call, whose code then just moves.
const MOVED: usize = 2500;
/// Past this size a function gains less from more than it loses to the time that it takes to compile.
const LARGEST_CALLER: u32 = 24_000;
const CALL_WORK: u64 = 10;

impl Function<'_, '_> {
    pub fn call(&mut self, routine: RoutineId, arguments: &[Expr], held: Elementary, span: Span) -> Known {
        let values: Vec<_> = arguments.iter().map(|argument| self.expression(argument)).collect();
        self.mark(span, false);
        if let Some(known) = self.inline(routine, arguments, &values) {
            return known;
        }
        let function = self.module.function(routine);
        self.add(I::Call(function));
        self.effects.calls += 1;
        // One that has not been emitted is part of a recursion.
        let effects = self.module.body(routine).map(|body| body.effects);
        if effects.is_none_or(|effects| effects.disturbs) {
            self.overwrite(Spot::ANYWHERE);
        } else {
            let counters = &self.loops.counters;
            self.facts.keep(|fact| !matches!(fact.key, Key::Cell(..)) || counters.contains(&fact.key));
        }
        self.facts.work += effects.map_or(MOST_WORK, |effects| effects.work) + CALL_WORK;
        self.poll_if_due();
        Known::any(held)
    }

    /// The arguments are on the stack.
    fn inline(&mut self, routine: RoutineId, arguments: &[Expr], values: &[Known]) -> Option<Known> {
        let (model, body) = (self.module.model, self.module.body(routine).filter(|_| self.wants.inlining)?);
        let is_moved = body.is_called_once && body.effects.failures == 0;
        let is_small = body.bytes.len() <= if is_moved { MOVED } else { INLINED[usize::from(self.loops.is_open())] };
        if !is_small || body.frame.size > 0 || body.effects.calls > 0 || self.position() > LARGEST_CALLER {
            return None;
        }
        let is_bundled = model[routine].pou.is_some() && model[model[routine].scope.unit].kind == UnitKind::Bundled;
        let (code, start, before) = (model[routine].code.as_ref()?, self.checkpoint(), self.effects);
        let outer = (self.is_inlining, self.is_leaf);
        (self.is_inlining, self.is_leaf) = (true, body.is_leaf);
        let known = self.expand(code, arguments, values);
        (self.is_inlining, self.is_leaf) = outer;
        if !is_bundled && (self.effects.failures, self.effects.calls) != (before.failures, before.calls) {
            self.go_back(&start);
            return None;
        }
        Some(known)
    }

    fn expand(&mut self, code: &Code, arguments: &[Expr], values: &[Known]) -> Known {
        let mut own = Vec::new();
        for variable in &code.locals {
            let held = self.held_in(*variable);
            let local = self.inlined_locals.get(variable).copied().unwrap_or_else(|| self.local(value_type(held)));
            self.inlined_locals.insert(*variable, local);
            self.registers.insert(*variable, (local, held));
            own.push(local);
        }
        for (index, (parameter, known)) in code.parameters.iter().zip(values).enumerate().rev() {
            let (local, held) = self.registers[parameter];
            // With the caller's own local for an instance's address, the inputs that it has stored are still at hand.
            let is_instance = self.module.model[*parameter].name.text.is_empty() && arguments.len() == 1;
            match self.local_of(&arguments[index]).filter(|_| is_instance) {
                Some(shared) => {
                    self.registers.insert(*parameter, (shared, held));
                    self.add(I::Drop);
                }
                None => self.set_local(local, held, *known),
            }
        }
        self.block(&code.prologue);
        self.labelled(I::Block(BlockType::Empty), Label::Return, |function| function.block(&code.body));
        self.block(&code.epilogue);
        let known = code.result.as_ref().map_or(Known::any(Elementary::Dword), |result| self.expression(result));
        self.facts.keep(|fact| !own.contains(&fact.local));
        known
    }
}
