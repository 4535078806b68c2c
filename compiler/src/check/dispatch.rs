//! Calls that depend on the block of an instance. The whole application is known, so each is a plain switch.

use ferrule_image::{Check, Elementary};
use ferrule_translation::tr;

use super::Checker;
use super::access::Receiver;
use crate::diagnostic::Code;
use crate::ir::{Block, Expr, ExprKind, Statement};
use crate::model::{BODY, RecordId, RecordKind, RoutineId, Scope, Selector, Ty};
use crate::source::Span;
use crate::syntax::ast::{Class, PouKind};

/// What the header of an instance holds. It is unlike small numbers, so that stray memory seldom passes for one.
pub fn tag(record: RecordId) -> u32 {
    0x5FB0_0000 + record.0
}

impl<'a> Checker<'a> {
    /// The blocks that can have instances and are, extend or implement `record`.
    pub(super) fn descendants(&self, record: RecordId) -> Vec<RecordId> {
        let concrete =
            |block: RecordId| self[block].kind == RecordKind::FunctionBlock && !self[block].modifiers.is_abstract;
        RecordId::all(self).filter(|block| concrete(*block) && self.descends(*block, record)).collect()
    }

    /// What to call for `routine` on this receiver.
    pub(super) fn callee(&mut self, routine: RoutineId, receiver: &Receiver, span: Span) -> RoutineId {
        let Some(pou) = self[routine].pou else { return routine };
        let selector = match pou.kind {
            PouKind::FunctionBlock | PouKind::Program => BODY,
            PouKind::Action => (pou.name.key(), PouKind::Method),
            kind => (pou.name.key(), kind),
        };
        if receiver.dynamic && !self.is_private(routine) && selector != super::life_cycle::FB_INIT {
            return self.dispatcher(receiver.record, selector, routine, |checker, block| {
                checker.find_routine(block, selector)
            });
        }
        if self.is_abstract(routine) && self[receiver.record].modifiers.is_abstract {
            self.report(
                Code::Unimplemented,
                span,
                tr!("{} is ABSTRACT", self.routine_name(routine)),
                tr!("it has no code to call"),
            );
        }
        routine
    }

    /// A routine like `declared` that passes its arguments on to what `pick` gives for the instance's block.
    pub(super) fn dispatcher(
        &mut self,
        record: RecordId,
        selector: Selector<'a>,
        declared: RoutineId,
        mut pick: impl FnMut(&mut Self, RecordId) -> Option<RoutineId>,
    ) -> RoutineId {
        if let Some(made) = self.made.get(&(record, selector)) {
            return *made;
        }
        let mut choices: Vec<(RoutineId, Vec<RecordId>)> = Vec::new();
        for block in self.descendants(record) {
            let Some(routine) = pick(self, block) else { continue };
            self.check_implemented(block, routine, true);
            match choices.iter_mut().find(|choice| choice.0 == routine) {
                Some(choice) => choice.1.push(block),
                None => choices.push((routine, vec![block])),
            }
        }
        let routine = if !self.is_abstract(declared) && choices.iter().all(|choice| choice.0 == declared) {
            declared
        } else {
            let scope = Scope { unit: self[record].unit, record: Some(record), routine: None };
            self.make_routine(scope, |checker, out| checker.forward(declared, choices, out))
        };
        self.made.insert((record, selector), routine);
        routine
    }

    fn forward(&mut self, declared: RoutineId, choices: Vec<(RoutineId, Vec<RecordId>)>, out: &mut Block) {
        let (span, instance) = (Span::default(), self.frame.code.instance.clone().unwrap_or_else(Expr::nothing));
        let ty = self[declared].result.map_or(Ty::NOTHING, |result| self.variable_type(result));
        let result = self.scalar(ty).map(|_| self.temporary(ty, span));
        let mut arguments = vec![instance.clone()];
        if ty != Ty::NOTHING && result.is_none() {
            arguments.push(self.hidden_parameter(Elementary::Dword));
        }
        for parameter in self[declared].parameters.clone() {
            let ty = self.variable_type(parameter);
            let held = self.scalar(ty).filter(|_| self[parameter].class == Class::Input);
            arguments.push(self.hidden_parameter(held.unwrap_or(Elementary::Dword)));
        }
        let branch = |(routine, blocks): (RoutineId, Vec<RecordId>)| {
            let call = Expr::new(
                ExprKind::Call(routine, arguments.clone(), span),
                self.scalar(ty).unwrap_or(Elementary::Dword),
            );
            let statement = match &result {
                Some(result) => Statement::Store(result.clone(), call),
                None => Statement::Evaluate(call.typed(Ty::NOTHING)),
            };
            (blocks, vec![statement])
        };
        let branches = choices.into_iter().map(branch).collect();
        out.push(self.by_block(instance, branches, vec![Statement::Fail(Check::NotAnInstance, Expr::dword(0), span)]));
        self.frame.code.result = result.map(|result| self.load(result));
    }

    /// A switch on the block of the instance at an address.
    pub(super) fn by_block(
        &mut self,
        instance: Expr,
        branches: Vec<(Vec<RecordId>, Block)>,
        otherwise: Block,
    ) -> Statement {
        let header = self.load(instance.place(Elementary::Dword.into(), Span::default()));
        let tags =
            |blocks: Vec<RecordId>| blocks.into_iter().map(|block| (tag(block).into(), tag(block).into())).collect();
        Statement::Switch(header, branches.into_iter().map(|(blocks, body)| (tags(blocks), body)).collect(), otherwise)
    }
}
