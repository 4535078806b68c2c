//! Which routines run, what each calls, and what they all need in memory.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::memory::Memory;
use crate::ir::{Base, Expr, ExprKind, Node, Statement};
use crate::model::{Model, RoutineId, Storage};

#[derive(Default)]
pub struct Survey {
    /// Each stands after those that it calls, except in a recursion.
    pub routines: Vec<Surveyed>,
    /// In how many places each is called.
    pub calls: FxHashMap<RoutineId, u32>,
    bases: Vec<Base>,
    constants: Vec<Arc<[u8]>>,
    begun: FxHashSet<RoutineId>,
    ending: FxHashSet<RoutineId>,
}

#[derive(Clone, Copy)]
pub struct Surveyed {
    pub routine: RoutineId,
    /// How many statements and operations it has.
    pub size: usize,
    /// Whether its calls can lead into a recursion.
    pub may_recurse: bool,
}

impl Survey {
    pub fn of(model: &Model<'_>, roots: &[RoutineId]) -> Self {
        let mut survey = Self::default();
        roots.iter().for_each(|root| survey.add(model, *root));
        survey
    }

    fn add(&mut self, model: &Model<'_>, routine: RoutineId) {
        if !self.begun.insert(routine) {
            return;
        }
        let (mut callees, mut size) = (Vec::new(), 0);
        let mut see = |node: Node<'_>| {
            size += 1;
            let place = match node {
                Node::Statement(Statement::Store(place, _)) => place,
                Node::Expr(Expr { kind: ExprKind::Load(place) | ExprKind::Address(place), .. }) => &**place,
                Node::Expr(Expr { kind: ExprKind::Call(callee, ..), .. }) => return callees.push(*callee),
                Node::Expr(Expr { kind: ExprKind::Bytes(bytes), .. }) => return self.constants.push(bytes.clone()),
                _ => return,
            };
            match place.base {
                Base::Variable(variable) if model[variable].storage == Storage::Frame => {}
                Base::Variable(_) | Base::Single(_) => self.bases.push(place.base.clone()),
                Base::Area(_) | Base::Pointer(_) => {}
            }
        };
        model[routine].code.iter().for_each(|code| code.visit(&mut see));
        crate::with_stack(|| callees.iter().rev().for_each(|callee| self.add(model, *callee)));
        callees.iter().for_each(|callee| *self.calls.entry(*callee).or_default() += 1);
        let may_recurse = callees.iter().any(|callee| !self.ending.contains(callee));
        self.ending.extend((!may_recurse).then_some(routine));
        self.routines.push(Surveyed { routine, size, may_recurse });
    }

    /// Gives an address to all that has none yet.
    pub fn place(&self, memory: &mut Memory<'_>) {
        self.bases.iter().for_each(|base| _ = memory.base(base));
        self.constants.iter().for_each(|bytes| memory.add_constant(bytes));
    }
}
