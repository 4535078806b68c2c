//! The statements that vectors can stand for.

use std::borrow::Cow;

use ferrule_image::Elementary;
use wasm_encoder::Instruction as I;

use super::strides::same;
use crate::emit::function::Function;
use crate::emit::known::Known;
use crate::emit::selects::only_store;
use crate::ir::{Base, Binary, Expr, ExprKind, Place, Statement};

pub enum Line<'c> {
    Store(&'c Place, Cow<'c, Expr>),
    Fold(Fold<'c>),
}

/// A whole number that gathers a value from each pass, in a way that does not depend on their order.
pub struct Fold<'c> {
    pub place: &'c Place,
    pub held: Elementary,
    /// A comparison stands for the greatest or the least.
    operation: Binary,
    pub value: &'c Expr,
    pub condition: Option<&'c Expr>,
}

impl Fold<'_> {
    pub fn identity(&self) -> i32 {
        match self.operation {
            Binary::And => -1,
            Binary::Greater => Known::any(self.held).low as i32,
            Binary::Less => Known::any(self.held).high as i32,
            _ => 0,
        }
    }

    pub fn instruction(&self) -> I<'static> {
        match (self.operation, self.held.is_signed()) {
            (Binary::And, _) => I::V128And,
            (Binary::Or, _) => I::V128Or,
            (Binary::Xor, _) => I::V128Xor,
            (Binary::Greater, true) => I::I32x4MaxS,
            (Binary::Greater, false) => I::I32x4MaxU,
            (Binary::Less, true) => I::I32x4MinS,
            (Binary::Less, false) => I::I32x4MinU,
            _ => I::I32x4Add,
        }
    }
}

impl Function<'_, '_> {
    pub(super) fn lines<'c>(&mut self, body: &'c [Statement]) -> Option<Vec<Line<'c>>> {
        let statements = body.iter().filter(|statement| !matches!(statement, Statement::Site(_)));
        let lines: Vec<_> = statements.map(|statement| self.line(statement)).collect::<Option<_>>()?;
        let target = |line: &Line<'c>| match line {
            Line::Store(place, value) => self.key_of(place, value.held),
            Line::Fold(fold) => self.key_of(fold.place, fold.held),
        };
        let keys: Vec<_> = lines.iter().map(target).collect();
        let is_alone =
            |(line, key)| !matches!(line, &Line::Fold(_)) || keys.iter().filter(|it| *it == key).count() == 1;
        lines.iter().zip(&keys).all(is_alone).then_some(lines)
    }

    fn line<'c>(&mut self, statement: &'c Statement) -> Option<Line<'c>> {
        let (condition, (place, value), otherwise) = match statement {
            Statement::Store(place, value) => (None, (place, value), &[][..]),
            Statement::If(branches, otherwise) if branches.len() == 1 => {
                (Some(&branches[0].0), only_store(&branches[0].1)?, &otherwise[..])
            }
            _ => return None,
        };
        let (held, own) = (value.held, Expr::new(ExprKind::Load(Box::new(place.clone())), value.held));
        let is_sum = otherwise.is_empty() && !held.is_real() && held.bits() <= 32 && self.key_of(place, held).is_some();
        if let Some((operation, value, condition)) = is_sum.then(|| fold(&own, value, condition)).flatten() {
            return Some(Line::Fold(Fold { place, held, operation, value, condition }));
        }
        let Some(condition) = condition else { return Some(Line::Store(place, Cow::Borrowed(value))) };
        let other = match only_store(otherwise) {
            Some((also, other)) if same(&own, &Expr::new(ExprKind::Load(Box::new(also.clone())), other.held)) => {
                other.clone()
            }
            None if otherwise.is_empty() => own,
            _ => return None,
        };
        Some(Line::Store(place, Cow::Owned(condition.clone().choose(value.clone(), other))))
    }
}

/// `own` reads the variable that gets the value.
fn fold<'c>(own: &Expr, value: &'c Expr, condition: Option<&'c Expr>) -> Option<(Binary, &'c Expr, Option<&'c Expr>)> {
    use Binary::*;
    let bits = own.held.bits();
    match (&low_bits(value, bits).kind, condition.map(|it| &it.kind)) {
        (ExprKind::Binary(operation @ (Add | And | Or | Xor), operands, _), _) => {
            let (left, right) = &**operands;
            let other = [(left, right), (right, left)].into_iter().find(|(side, _)| same(low_bits(side, bits), own))?.1;
            Some((*operation, other, condition))
        }
        // `IF x > most THEN most := x`.
        (_, Some(ExprKind::Binary(operation, operands, _))) => {
            let (left, right) = &**operands;
            let operation = match () {
                () if same(left, value) && same(right, own) => *operation,
                () if same(right, value) && same(left, own) => operation.mirrored(),
                () => return None,
            };
            Some((extreme(operation)?, value, None))
        }
        // MAX and MIN, which keep their two arguments in temporaries.
        (ExprKind::After(steps, choice), None) if choice.held.range() == own.held.range() => {
            let ([Statement::Store(first, one), Statement::Store(second, another)], ExprKind::Choose(parts)) =
                (&steps[..], &choice.kind)
            else {
                return None;
            };
            let ExprKind::Binary(operation, operands, _) = &parts.0.kind else { return None };
            let reads = |side: &Expr, place: &Place| {
                matches!((&side.kind, &place.base), (ExprKind::Load(read), Base::Variable(variable))
                    if matches!(read.base, Base::Variable(it) if it == *variable))
            };
            let is_extreme = reads(&parts.1, second) && reads(&parts.2, first);
            (is_extreme && same(&operands.0, &parts.1) && same(&operands.1, &parts.2)).then_some(())?;
            let other = [(one, another), (another, one)].into_iter().find(|(side, _)| same(side, own))?.1;
            Some((extreme(*operation)?, other, None))
        }
        _ => None,
    }
}

fn extreme(comparison: Binary) -> Option<Binary> {
    match comparison {
        Binary::Greater | Binary::GreaterOrEqual => Some(Binary::Greater),
        Binary::Less | Binary::LessOrEqual => Some(Binary::Less),
        _ => None,
    }
}

/// Without the conversions that keep so many of the low bits.
fn low_bits(expression: &Expr, bits: u32) -> &Expr {
    let keeps = |held: Elementary| held.is_integer() && held.bits() >= bits;
    match &expression.kind {
        ExprKind::Convert(value) if keeps(expression.held) && keeps(value.held) => low_bits(value, bits),
        _ => expression,
    }
}
