//! Follows statements and expressions, and notes what they read and write. Every branch counts as taken.

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{Call, Calls};
use super::claim::{Access, Reach, Use};
use super::value::{Spot, Value};
use super::variables::Variables;
use crate::emit::Memory;
use crate::ir::{Binary, Block, Expr, ExprKind, Intrinsic, Place, Statement};
use crate::model::Model;

/// What one task does.
#[derive(Default)]
pub struct Walked {
    pub accesses: Vec<Access>,
    pub(super) noted: FxHashSet<Reach>,
    /// It writes, or reads, through addresses that are not known.
    pub writes_blindly: bool,
    pub reads_blindly: bool,
}

pub struct Walker<'m> {
    pub(super) model: &'m Model<'m>,
    pub(super) memory: &'m Memory<'m>,
    pub(super) variables: &'m Variables<'m>,
    pub(super) walked: Walked,
    pub(super) calls: Calls,
    pub(super) call: Call,
    /// The address that was last stored in each variable, by its own address and number of rows.
    pub(super) stored: FxHashMap<(u32, u32), Spot>,
    /// The values whose addresses are kept where they cannot be followed.
    pub(super) escaped: FxHashSet<Reach>,
}

impl<'m> Walker<'m> {
    pub fn new(model: &'m Model<'m>, memory: &'m Memory<'m>, variables: &'m Variables<'m>) -> Self {
        let (walked, calls, call, stored, escaped) = Default::default();
        Self { model, memory, variables, walked, calls, call, stored, escaped }
    }

    /// An access to everything whose address has escaped.
    pub fn escaped(&self, usage: Use) -> impl Iterator<Item = Access> {
        self.escaped.iter().map(move |reach| Access { reach: Reach { usage, ..*reach }, source: Default::default() })
    }

    pub(super) fn block(&mut self, block: &Block) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    /// The statements within an expression. Where they call an instance, those before the call hand it its arguments.
    fn steps(&mut self, block: &Block) {
        let call = block.iter().enumerate().find_map(|(position, statement)| match statement {
            Statement::Evaluate(Expr { kind: ExprKind::Call(routine, arguments, _), .. }) => {
                self.model[*routine].scope.record.map(|_| (position, arguments.first()))
            }
            _ => None,
        });
        let (position, instance) = call.unwrap_or_default();
        let named =
            if let Some(ExprKind::Address(place)) = instance.map(|it| &it.kind) { Some(place.span) } else { None };
        for statement in &block[..position] {
            match statement {
                // One warning for the call is enough, so its inputs count as written where the instance is named.
                Statement::Store(place, value) if self.local(place).is_none() => {
                    let value = self.expression(value);
                    self.store(&Place { span: named.unwrap_or(place.span), ..place.clone() }, value, true);
                }
                other => self.statement(other),
            }
        }
        block[position..].iter().for_each(|statement| self.statement(statement));
    }

    pub(super) fn statement(&mut self, statement: &Statement) {
        crate::with_stack(|| match statement {
            Statement::Site(span) => self.reach_site(*span),
            // The bounds of an `ARRAY[*]` must not take the place of its address.
            Statement::Store(place, value) if value.is_constant() && self.local(place).is_some() => {
                _ = self.locate(place)
            }
            Statement::Store(place, value) => {
                let value = self.expression(value);
                self.store(place, value, false);
            }
            Statement::Copy { target, source, size, .. } => self.copy(target, source, *size),
            Statement::Join(join) => {
                join.pieces.iter().for_each(|piece| self.access_all(&piece.address, Use::Read));
                self.access_all(&join.target, Use::Written);
            }
            Statement::Zero { target, size } => {
                let target = self.expression(target);
                self.access(&target, Use::Written, None, *size);
            }
            Statement::Evaluate(value) | Statement::Fail(_, value, _) => _ = self.expression(value),
            Statement::If(branches, otherwise) => {
                for (condition, then) in branches {
                    self.expression(condition);
                    if condition.constant_integer() != Some(0) {
                        self.block(then);
                    }
                }
                self.block(otherwise);
            }
            Statement::Switch(selector, branches, otherwise) => self.switch(selector, branches, otherwise),
            Statement::Loop { body, next, .. } => [body, next].into_iter().for_each(|block| self.block(block)),
            Statement::Sections { sections, .. } => sections.iter().for_each(|block| self.block(block)),
            Statement::Exit | Statement::Continue | Statement::Return | Statement::Jump { .. } => {}
        })
    }

    pub(super) fn expression(&mut self, expression: &Expr) -> Value {
        self.calls.steps += 1;
        crate::with_stack(|| match &expression.kind {
            ExprKind::Nothing | ExprKind::Integer(_) | ExprKind::Real(_) => Value::Number,
            ExprKind::Bytes(_) => Value::Number.private(),
            ExprKind::Load(place) => self.load(place),
            ExprKind::Address(place) => self.address(place),
            ExprKind::Convert(value) | ExprKind::NotNull(value, ..) => self.expression(value),
            ExprKind::Unary(_, value) | ExprKind::Index(value, ..) => {
                self.expression(value);
                Value::Number
            }
            ExprKind::Binary(operation, operands, _) => self.arithmetic(*operation, &operands.0, &operands.1),
            ExprKind::Choose(parts) => {
                let [_, then, otherwise] = [&parts.0, &parts.1, &parts.2].map(|part| self.expression(part));
                self.join(then, otherwise)
            }
            ExprKind::Call(routine, arguments, span) => self.call(*routine, arguments, *span),
            ExprKind::Intrinsic(intrinsic, arguments, _) => self.intrinsic(*intrinsic, arguments),
            ExprKind::After(block, value) => {
                self.steps(block);
                self.expression(value)
            }
        })
    }

    fn arithmetic(&mut self, operation: Binary, left: &Expr, right: &Expr) -> Value {
        let moved = |spot: Spot, by: &Expr| match (operation, by.constant_integer()) {
            (Binary::Add, Some(by)) => Spot { shift: spot.shift.wrapping_add(by as u32), ..spot },
            (Binary::Subtract, Some(by)) => Spot { shift: spot.shift.wrapping_sub(by as u32), ..spot },
            _ => Spot { is_loose: true, ..spot },
        };
        match (self.expression(left), self.expression(right)) {
            _ if operation.compares() => Value::Number,
            (_, Value::At(_)) if operation == Binary::Subtract => Value::Number,
            (Value::At(spot), _) => Value::At(moved(spot, right)),
            (_, Value::At(spot)) => Value::At(moved(spot, left)),
            (private @ Value::Private(_), _) | (_, private @ Value::Private(_)) => private,
            (Value::Number, Value::Number) => Value::Number,
            _ => Value::Unknown,
        }
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[Expr]) -> Value {
        use Use::{Read, Written};
        let usages: &[Option<Use>] = match intrinsic {
            Intrinsic::Clock | Intrinsic::Now | Intrinsic::Pause | Intrinsic::Lowest => &[],
            Intrinsic::ToText(_) => &[None, Some(Written)],
            Intrinsic::FromText(_) | Intrinsic::Length | Intrinsic::Matches => &[Some(Read)],
            Intrinsic::Alike => &[Some(Read), Some(Read)],
            Intrinsic::Widen | Intrinsic::Narrow => &[Some(Written), None, Some(Read)],
            Intrinsic::Move => &[Some(Written), Some(Read)],
            Intrinsic::Fill | Intrinsic::TestAndSet => &[Some(Written)],
        };
        for (position, argument) in arguments.iter().enumerate() {
            match usages.get(position).copied().flatten() {
                Some(usage) => self.access_all(argument, usage),
                None => _ = self.expression(argument),
            }
        }
        Value::Number
    }

    /// An access to any part of the value that an address leads to.
    fn access_all(&mut self, address: &Expr, usage: Use) {
        let value = self.expression(address);
        let size =
            if let Value::At(spot @ Spot { shift: 0, is_loose: false, .. }) = value { self.size(spot.ty) } else { 1 };
        self.access(&value.map(|spot| Spot { is_loose: true, ..spot }), usage, None, size);
    }
}
