//! Which type an operation is checked as, and which it is computed in. `None` says that it is not defined.

use ferrule_image::Elementary::{self, Bool, Dint, Int, Lint, Lreal, Ltime, Sint, Time, Udint, Uint, Ulint, Usint};
use ferrule_image::Family;
use ferrule_translation::tr;

use super::evaluate::compute;
use super::{Datum, Node, Operator, Sort, Term, Unary};

impl Sort {
    pub fn of(ty: Elementary) -> Self {
        Self::Scalar { ty, held: ty, is_literal: false }
    }
}

impl Term {
    pub fn of(node: Node, ty: Elementary) -> Self {
        Self { node, sort: Sort::of(ty) }
    }

    pub fn integer(number: i128, ty: Elementary) -> Self {
        Self::of(Node::Constant(Datum::Integer(ty.wrap(number))), ty)
    }

    /// A number that takes on the type of what it meets.
    pub fn literal(number: i128) -> Option<Self> {
        let ty = [Sint, Usint, Int, Uint, Dint, Udint, Lint, Ulint].into_iter().find(|ty| ty.holds(number))?;
        Some(Self::integer(number, ty).open(true))
    }

    /// The same term, as a literal or not.
    pub fn open(mut self, open: bool) -> Self {
        if let Sort::Scalar { is_literal, .. } = &mut self.sort {
            *is_literal = open;
        }
        self
    }

    pub fn ty(&self) -> Option<Elementary> {
        if let Sort::Scalar { ty, .. } = self.sort { Some(ty) } else { None }
    }

    pub fn held(&self) -> Elementary {
        if let Sort::Scalar { held, .. } = self.sort { held } else { Bool }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.sort, Sort::Scalar { is_literal: true, .. })
    }

    pub fn constant(&self) -> Option<i128> {
        if let Node::Constant(Datum::Integer(number)) = self.node { Some(number) } else { None }
    }

    /// What a message calls it.
    pub fn name(&self) -> &'static str {
        match self.sort {
            Sort::Scalar { is_literal: true, .. } => tr!("a number"),
            Sort::Scalar { ty, .. } => ty.name(),
            Sort::Text { wide } => ["STRING", "WSTRING"][usize::from(wide)],
            Sort::Whole => tr!("an array or structure"),
        }
    }

    pub fn unary(self, operation: Unary, ty: Elementary) -> Self {
        Self::of(Node::Unary(operation, Box::new(self)), ty)
    }

    pub fn converted(self, ty: Elementary) -> Self {
        match self.constant().filter(|_| ty.is_integer()) {
            Some(number) => Self::integer(number, ty),
            None => self.unary(Unary::Convert, ty),
        }
    }

    pub fn checked_as(self, ty: Elementary) -> Self {
        Self { sort: Sort::Scalar { ty, held: self.held(), is_literal: false }, ..self }
    }

    /// A literal such as `16#8000_0000` that is tested for equality with a DINT or LINT stands for its bits.
    pub fn into_bits_of(self, other: &Self) -> Self {
        let fits = |ty: &Elementary| ty.is_integer() && ty.bits() >= 32 && ty.bits() == self.held().bits();
        match other.ty().filter(fits) {
            Some(ty) if self.is_literal() && self.constant().is_some() && !other.is_literal() => self.converted(ty),
            _ => self,
        }
    }

    pub fn negated(self) -> Option<Self> {
        let (ty, is_literal) = (self.number()?, self.is_literal());
        match ty.is_real() {
            true => Some(self.unary(Unary::Negate, ty).open(is_literal)),
            false => operate(Operator::Subtract, Self::literal(0)?, self),
        }
    }

    pub fn inverted(self) -> Option<Self> {
        let ty = self.ty().filter(|ty| ty.is_integer() || *ty == Bool)?;
        match self.constant().filter(|_| self.is_literal()) {
            Some(number) => Self::literal(!number),
            None => Some(self.with(Operator::Xor, Self::integer(if ty == Bool { 1 } else { -1 }, ty), ty)),
        }
    }

    pub fn number(&self) -> Option<Elementary> {
        self.ty().filter(|ty| ty.is_integer() || ty.is_real())
    }

    fn with(self, operator: Operator, right: Self, held: Elementary) -> Self {
        Self::of(Node::Binary(operator, Box::new((self, right))), held)
    }
}

pub fn operate(operator: Operator, left: Term, right: Term) -> Option<Term> {
    use Operator::*;
    let is_truth = |side: &Term| side.ty() == Some(Bool) || side.is_literal() && matches!(side.constant(), Some(0 | 1));
    let are_truths = is_truth(&left) && is_truth(&right) && !(left.is_literal() && right.is_literal());
    match operator {
        Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => {
            let are_texts = left.sort == right.sort && matches!(left.sort, Sort::Text { .. });
            let (left, right) = if are_truths || are_texts { (left, right) } else { alike(left, right)? };
            Some(left.with(operator, right, Bool))
        }
        Least | Greatest => {
            let (left, right) = alike(left, right)?;
            let (ty, is_literal) = unify(&left, &right).unwrap_or((left.held(), false));
            let holds_both = |held: &Elementary| {
                [&left, &right].iter().all(|it| held.holds(it.held().range().0) && held.holds(it.held().range().1))
            };
            let held = [Dint, Udint, Lint].into_iter().find(holds_both).filter(|_| ty.is_integer()).unwrap_or(ty);
            Some(left.with(operator, right, held).checked_as(ty).open(is_literal && ty.is_real()))
        }
        Or | OrElse | Xor | And | AndThen if are_truths => Some(left.with(operator, right, Bool)),
        OrElse | AndThen => None,
        Power => {
            let (ty, is_literal) = unify(&left, &right)?;
            let power = left.converted(Lreal).with(Power, right.converted(Lreal), Lreal);
            Some(if ty.is_real() { power.converted(ty).open(is_literal) } else { power.open(true) })
        }
        _ if left.ty()?.tick().or(right.ty()?.tick()).is_some() => with_times(operator, left, right),
        _ => with_numbers(operator, left, right),
    }
}

/// Two numbers or times, as values that can be compared. Integers compare by their true values.
fn alike(left: Term, right: Term) -> Option<(Term, Term)> {
    let (one, other) = (left.ty()?, right.ty()?);
    if one.tick().is_some() && one.family() == other.family() {
        let finer = if one.bits() == 64 { one } else { other };
        return Some((left.unary(Unary::Rescale, finer), right.unary(Unary::Rescale, finer)));
    }
    let (ty, is_literal) = unify(&left, &right)?;
    let real = |side: Term| if ty.is_real() { side.converted(ty).open(is_literal) } else { side };
    Some((real(left), real(right)))
}

/// The type that two numbers are checked as together, and whether that is still open.
fn unify(left: &Term, right: &Term) -> Option<(Elementary, bool)> {
    let rank = |ty: &Elementary| (ty.is_real(), ty.bits(), ty.is_signed());
    let types = [(left, left.number()?), (right, right.number()?)];
    let typed = types.iter().filter(|(side, _)| !side.is_literal()).map(|(_, ty)| *ty).max_by_key(rank);
    if types.iter().any(|(_, ty)| ty.is_real()) {
        return Some(typed.filter(|ty| ty.is_real()).map_or((Lreal, true), |ty| (ty, false)));
    }
    let adapted = types.map(|(side, own)| typed.filter(|ty| adapts(side, *ty)).unwrap_or(own));
    Some((adapted.into_iter().max_by_key(rank)?, false))
}

fn adapts(side: &Term, ty: Elementary) -> bool {
    side.is_literal() && side.constant().is_some_and(|number| ty.holds(number))
}

fn with_numbers(operator: Operator, left: Term, right: Term) -> Option<Term> {
    let (ty, is_literal) = unify(&left, &right)?;
    let is_bitwise = matches!(operator, Operator::And | Operator::Or | Operator::Xor);
    if ty.is_real() {
        let result = left.converted(ty).with(operator, right.converted(ty), ty).open(is_literal);
        return (!is_bitwise && operator != Operator::Modulo).then_some(result);
    }
    if let (Some(one), Some(other), true) = (left.constant(), right.constant(), left.is_literal() && right.is_literal())
    {
        return Term::literal(compute(operator, one, other).ok()?);
    }
    let held_of = |side: &Term, other: &Term| other.ty().filter(|ty| adapts(side, *ty)).unwrap_or(side.held());
    let (one, other) = (held_of(&left, &right), held_of(&right, &left));
    let is_signed = match ty.bits() {
        32.. => ty.is_signed(),
        _ => operator == Operator::Subtract || one.is_signed() || other.is_signed(),
    };
    let held = if is_bitwise && one == other { one } else { register(is_signed, one.bits().max(other.bits())) };
    Some(left.with(operator, right, held).checked_as(ty))
}

/// The type that an integer of so many bits is computed in.
pub fn register(is_signed: bool, bits: u32) -> Elementary {
    [[Udint, Ulint], [Dint, Lint]][usize::from(is_signed)][usize::from(bits == 64)]
}

fn with_times(operator: Operator, left: Term, right: Term) -> Option<Term> {
    use Operator::{Add, Divide, Modulo, Multiply, Subtract};
    let (one, other) = (left.ty()?, right.ty()?);
    let duration = if one.bits().max(other.bits()) == 64 { Ltime } else { Time };
    let in_unit = |ty, left: Term, right: Term| {
        left.unary(Unary::Rescale, ty).with(operator, right.unary(Unary::Rescale, ty), ty)
    };
    Some(match (operator, one.family() == Family::Duration, other.family() == Family::Duration) {
        (Add | Subtract | Modulo, true, true) => in_unit(duration, left, right),
        (Add | Subtract, false, true) if one.tick().is_some() => in_unit(one, left, right),
        (Add, true, false) if other.tick().is_some() => in_unit(other, right, left),
        (Subtract, false, false) if one.family() == other.family() => {
            in_unit(if one.bits() == 64 { one } else { other }, left, right).unary(Unary::Rescale, duration)
        }
        (Multiply, false, true) => return with_times(operator, right, left),
        (Multiply | Divide, true, false) if other.is_real() => {
            left.converted(Lreal).with(operator, right.converted(Lreal), Lreal).converted(one)
        }
        (Multiply | Divide, true, false) if other.is_integer() => left.with(operator, right, one),
        _ => return None,
    })
}
