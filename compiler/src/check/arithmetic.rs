//! Arithmetic and logic: which type an operation is checked as, and which it is computed in.

use ferrule_image::{Elementary, Family, abi};
use ferrule_translation::tr;

use super::Checker;
use crate::diagnostic::Code;
use crate::ir::{Binary, Expr, ExprKind, Literal, Unary};
use crate::model::{Ty, Type};
use crate::source::Span;
use crate::syntax::ast::{Attribute, Expression, Operator};

impl<'a> Checker<'a> {
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: &'a Expression<'a>,
        right: &'a Expression<'a>,
        hint: Ty,
        span: Span,
    ) -> Expr {
        let hint = if operation(operator).compares() { Ty::NOTHING } else { hint };
        let (constants_read, written) = (self.frame.constants_read, (left, right));
        let mut in_order = |first, second| {
            let first = self.value(first, hint);
            let hint = if hint == Ty::NOTHING && first.literal == Literal::No { first.ty } else { hint };
            (first, self.value(second, hint))
        };
        let (mut left, mut right) = if operation(operator).compares() && super::devices::is_address(left) {
            let (right, left) = in_order(right, left);
            (left, right)
        } else {
            in_order(left, right)
        };
        if left.is_invalid() || right.is_invalid() {
            self.infer(written.0.span, &right);
            self.infer(written.1.span, &left);
        }
        if matches!(operator, Operator::Equal | Operator::NotEqual) {
            right = self.as_bits_of(right, written.1, &left);
            left = self.as_bits_of(left, written.0, &right);
        }
        // `x <> x` is the test for NaN.
        if operation(operator).compares() && self.quote(written.0.span) != self.quote(written.1.span) {
            self.lint_comparison(operator, (&left, &right), self.frame.constants_read > constants_read, span);
        }
        self.operate(operator, left, right, span)
    }

    pub(super) fn operate(&mut self, operator: Operator, left: Expr, right: Expr, span: Span) -> Expr {
        if left.is_invalid() || right.is_invalid() {
            return Expr::invalid();
        }
        let (types, operation) = ((left.ty, right.ty), operation(operator));
        let shapes = [&left, &right].map(|side| Expr { kind: ExprKind::Nothing, ..*side });
        let result = match operator {
            _ if operation.compares() => self.compare(operation, left, right, span),
            Operator::And | Operator::Or | Operator::Xor | Operator::AndThen | Operator::OrElse
                if self.is_logical(&left, &right) =>
            {
                Some(self.logic(operator, left, right, span))
            }
            Operator::AndThen | Operator::OrElse => None,
            Operator::Power => self.real_function("expt", left, right),
            _ if [&left, &right].iter().any(|side| self.elementary(side.ty).is_some_and(|ty| ty.tick().is_some())) => {
                self.time_arithmetic(operation, left, right, span)
            }
            _ => self.arithmetic(operation, left, right, span),
        };
        result.unwrap_or_else(|| {
            let message = tr!(
                "{} is not defined for {} and {}",
                spelling(operator),
                self.describe_value(&shapes[0]),
                self.describe_value(&shapes[1])
            );
            let help = match (self[types.0], operator) {
                (Type::String { .. }, Operator::Add) => tr!("join strings with CONCAT"),
                _ if self.is_strict(types.0) || self.is_strict(types.1) => {
                    tr!("the enumeration is `strict`; convert it with TO_INT")
                }
                _ => tr!("convert one of them, as with TO_INT or TO_REAL"),
            };
            self.fail(Code::Operands, span, message, help)
        })
    }

    fn is_logical(&self, left: &Expr, right: &Expr) -> bool {
        let truth = |side: &Expr| self.types.same(side.ty, Ty::BOOL);
        (truth(left) || truth(right)) && [left, right].iter().all(|side| truth(side) || side.literal == Literal::Yes)
    }

    fn logic(&mut self, operator: Operator, left: Expr, right: Expr, span: Span) -> Expr {
        let (left, right) = (self.convert(left, Ty::BOOL, span), self.convert(right, Ty::BOOL, span));
        match operator {
            _ if left.is_invalid() || right.is_invalid() => Expr::invalid(),
            Operator::AndThen => left.choose(right, Expr::truth(false)),
            Operator::OrElse => left.choose(Expr::truth(true), right),
            _ => left.with(operation(operator), right),
        }
    }

    pub(super) fn is_strict(&self, ty: Ty) -> bool {
        matches!(self[ty], Type::Enumeration(id, _) if Attribute::find(self[id].attributes, "strict").is_some())
    }

    fn arithmetic(&mut self, operation: Binary, left: Expr, right: Expr, span: Span) -> Option<Expr> {
        let bitwise = matches!(operation, Binary::And | Binary::Or | Binary::Xor);
        if !bitwise && (self.is_strict(left.ty) || self.is_strict(right.ty)) {
            return None;
        }
        let pointer = match (self[left.ty], self[right.ty], operation) {
            (Type::Pointer(_), Type::Pointer(_), _) => None,
            (Type::Pointer(_), _, Binary::Add | Binary::Subtract) => Some(left.ty),
            (_, Type::Pointer(_), Binary::Add) => Some(right.ty),
            _ => None,
        };
        let flags = (bitwise && self.types.same(left.ty, right.ty) && matches!(self[left.ty], Type::Enumeration(..)))
            .then_some(left.ty);
        let divides = matches!(operation, Binary::Divide | Binary::Modulo);
        if let Some(exact) = exactly(operation, &left, &right) {
            let help = tr!("give the numbers a type, such as LREAL#1");
            return Some(Expr::whole(exact).unwrap_or_else(|| {
                self.fail(Code::OutOfRange, span, tr!("the result needs more than 64 bits"), help)
            }));
        }
        let (checked_as, literal, [left, right]) = self.unify([left, right])?;
        if checked_as.is_real() {
            let result = (!bitwise && operation != Binary::Modulo && pointer.is_none())
                .then(|| left.convert(checked_as).with(operation, right));
            return result.map(|result| Expr { literal, ..result });
        }
        if operation == Binary::Divide && right.constant_integer() == Some(0) {
            return Some(self.fail(
                Code::DivisionByZero,
                span,
                tr!("this divides by zero"),
                tr!("use another divisor"),
            ));
        }
        let may_be_negative =
            |side: &Expr| !side.is_constant() && self.integer(side.ty).is_some_and(Elementary::is_signed);
        if checked_as.bits() >= 32
            && !checked_as.is_signed()
            && !bitwise
            && pointer.is_none()
            && (may_be_negative(&left) || may_be_negative(&right))
        {
            let message = tr!("this is computed as {}, so a negative result becomes a large one", checked_as.name());
            self.report(Code::SignChange, span, message, tr!("convert the operands to one type"));
        }
        let wide = left.held.bits() == 64 || right.held.bits() == 64;
        let signed = match checked_as.bits() {
            32.. => checked_as.is_signed(),
            _ => operation == Binary::Subtract || left.held.is_signed() || right.held.is_signed(),
        };
        let held = if bitwise && left.held == right.held { left.held } else { register(signed, wide) };
        // Only division sees the signs of its operands, so only it needs a type that holds them both.
        let result = match if divides { holding(&[&left, &right]) } else { Some(held) } {
            Some(exact) => left.convert(exact).binary(operation, right, span).convert(held),
            None => self.divide_magnitudes(operation, left, right, span).convert(held),
        };
        Some(match pointer {
            Some(pointer) => result.convert(Elementary::Dword).typed(pointer),
            None => result.typed(flags.unwrap_or(checked_as.into())),
        })
    }

    /// Divides where one operand is a ULINT and the other signed, so that no type holds both.
    fn divide_magnitudes(&mut self, operation: Binary, left: Expr, right: Expr, span: Span) -> Expr {
        let (mut steps, left_is_signed) = (Vec::new(), left.held.is_signed());
        let (left, right) = (self.share(left, &mut steps), self.share(right, &mut steps));
        let negative = if left_is_signed { left.clone() } else { right.clone() }.by(Binary::Less, 0);
        let signed_like_it = |value: Expr| {
            let value = value.convert(Elementary::Ulint);
            negative.clone().choose(Expr::integer(0, Elementary::Ulint).with(Binary::Subtract, value.clone()), value)
        };
        let (left, right) = if left_is_signed { (signed_like_it(left), right) } else { (left, signed_like_it(right)) };
        let magnitude = self.share(left.binary(operation, right, span), &mut steps);
        // A remainder has the sign of the dividend.
        if operation == Binary::Modulo && !left_is_signed { magnitude } else { signed_like_it(magnitude) }.after(steps)
    }

    /// The type that numbers are checked as together, whether it is still open, and the numbers with literals adapted.
    pub(super) fn unify<V: AsMut<[Expr]>>(&mut self, mut values: V) -> Option<(Elementary, Literal, V)> {
        let mut typed = Vec::new();
        for value in values.as_mut() {
            typed.extend(Some(self.number(value.ty)?).filter(|_| value.literal == Literal::No));
        }
        let so_far = typed.iter().copied().reduce(wider);
        if values.as_mut().iter().any(|value| value.held.is_real()) {
            let too_large = |value: &Expr| matches!(value.kind, ExprKind::Real(number) if number.is_finite() && (number as f32).is_infinite());
            return Some(match so_far.filter(|ty| ty.is_real() && !values.as_mut().iter().any(too_large)) {
                Some(ty) => (ty, Literal::No, values),
                None => (Elementary::Lreal, Literal::Yes, values),
            });
        }
        for value in values.as_mut().iter_mut().filter(|value| value.literal != Literal::No) {
            if let Some(adapted) = so_far.and_then(|ty| adapted(value, ty)) {
                *value = adapted;
            }
            typed.push(self.number(value.ty)?);
        }
        Some((typed.into_iter().reduce(wider)?, Literal::No, values))
    }

    /// One of [`abi::BINARY_MATHS`]. Its result is a REAL only if a REAL and no LREAL goes in.
    pub(super) fn real_function(&mut self, name: &str, left: Expr, right: Expr) -> Option<Expr> {
        let function = abi::BINARY_MATHS.iter().position(|(known, _)| *known == name)?;
        let (ty, literal, [left, right]) = self.unify([left, right])?;
        let result = left.convert(Elementary::Lreal).with(Binary::Maths(function), right);
        Some(if ty.is_real() {
            Expr { literal, ..result.convert(ty) }
        } else {
            Expr { literal: Literal::Yes, ..result }
        })
    }

    fn time_arithmetic(&mut self, operation: Binary, left: Expr, right: Expr, span: Span) -> Option<Expr> {
        use Family::Duration;
        let (first, second) = (self.elementary(left.ty)?, self.elementary(right.ty)?);
        let (families, long) = ((first.family(), second.family()), first.bits() == 64 || second.bits() == 64);
        let duration = if long { Elementary::Ltime } else { Elementary::Time };
        let result = match (operation, first.tick(), second.tick()) {
            (Binary::Add | Binary::Subtract | Binary::Modulo, ..) if families == (Duration, Duration) => {
                rescale(left, duration).with(operation, rescale(right, duration))
            }
            (Binary::Add | Binary::Subtract, Some(_), _) if families.1 == Duration => {
                left.with(operation, rescale(right, first))
            }
            (Binary::Subtract, Some(_), Some(_)) if families.0 == families.1 => {
                let common = if first.bits() == 64 { first } else { second };
                rescale(rescale(left, common).with(operation, rescale(right, common)), duration)
            }
            (Binary::Add, _, Some(_)) | (Binary::Multiply, None, _)
                if families.0 == Duration || families.1 == Duration =>
            {
                return self.time_arithmetic(operation, right, left, span);
            }
            (Binary::Multiply | Binary::Divide, _, None) if families.0 == Duration && second.is_real() => {
                left.convert(Elementary::Lreal).with(operation, right).convert(first)
            }
            (Binary::Multiply | Binary::Divide, _, None) if families.0 == Duration && second.is_integer() => {
                let count = left.convert(register(false, first.bits() == 64));
                // Typed as unsigned, since a duration has no sign to change.
                let right = right.typed(count.ty);
                let scaled = self.arithmetic(operation, count, right, span)?;
                if scaled.is_invalid() { scaled } else { scaled.convert(first) }
            }
            _ => return None,
        };
        Some(result)
    }

    pub(super) fn negate(&mut self, operand: Expr, span: Span) -> Expr {
        match (self.number(operand.ty), operand.constant_integer()) {
            _ if operand.is_invalid() => operand,
            (Some(ty), _) if ty.is_real() => Expr { literal: operand.literal, ..operand.unary(Unary::Negate) },
            (Some(ty), _) if !self.is_strict(operand.ty) => {
                if ty.bits() >= 32 && !ty.is_signed() && operand.literal == Literal::No {
                    self.report(
                        Code::SignChange,
                        span,
                        tr!("a {} cannot be negative", ty.name()),
                        tr!("convert it to a signed type first"),
                    );
                }
                self.operate(Operator::Subtract, Expr::whole(0).unwrap_or_else(Expr::invalid), operand, span)
            }
            _ => self.wrong_kind(&operand, span, tr!("a number")),
        }
    }

    pub(super) fn invert(&mut self, operand: Expr, span: Span) -> Expr {
        let inverted = operand
            .constant_integer()
            .filter(|_| operand.literal != Literal::No)
            .and_then(|number| Expr::whole(!number));
        match (inverted, self.integer(operand.ty)) {
            _ if operand.is_invalid() => operand,
            _ if self.types.same(operand.ty, Ty::BOOL) => operand.unary(Unary::Not),
            (Some(inverted), _) => Expr { literal: Literal::Inverted, ..inverted },
            (_, Some(ty)) => operand.convert(ty).by(Binary::Xor, -1),
            _ => self.wrong_kind(&operand, span, tr!("a BOOL or a whole number")),
        }
    }
}

/// The result of an operation on two literals, which have no width to wrap at.
fn exactly(operation: Binary, left: &Expr, right: &Expr) -> Option<i128> {
    let literal = |side: &Expr| side.constant_integer().filter(|_| side.literal != Literal::No);
    let (a, b) = (literal(left)?, literal(right)?);
    match operation {
        Binary::Add => Some(a + b),
        Binary::Subtract => Some(a - b),
        Binary::Multiply => Some(a.saturating_mul(b)),
        Binary::Divide => a.checked_div(b),
        Binary::Modulo => Some(a.checked_rem(b).unwrap_or(0)),
        Binary::And => Some(a & b),
        Binary::Or => Some(a | b),
        _ => Some(a ^ b),
    }
}

/// A literal as a value of an integer type, if that holds it.
pub fn adapted(literal: &Expr, ty: Elementary) -> Option<Expr> {
    let number = literal.constant_integer()?;
    (ty.holds(number) || literal.literal == Literal::Inverted && ty.holds(!number)).then(|| Expr::integer(number, ty))
}

/// Reals win over integers, then the wider type, then the signed one.
pub fn wider(one: Elementary, other: Elementary) -> Elementary {
    let rank = |ty: Elementary| (ty.is_real(), ty.bits(), ty.is_signed());
    if rank(other) > rank(one) { other } else { one }
}

pub fn register(signed: bool, wide: bool) -> Elementary {
    match (signed, wide) {
        (true, false) => Elementary::Dint,
        (false, false) => Elementary::Udint,
        (true, true) => Elementary::Lint,
        (false, true) => Elementary::Ulint,
    }
}

/// The smallest type of at least 32 bits that holds the true value of each of these integers.
pub fn holding(values: &[&Expr]) -> Option<Elementary> {
    let range = |value: &Expr| value.constant_integer().map_or(value.held.range(), |number| (number, number));
    let wide = values.iter().any(|value| value.held.bits() == 64);
    let candidates = [Elementary::Dint, Elementary::Udint, Elementary::Lint, Elementary::Ulint]
        .into_iter()
        .skip(2 * usize::from(wide));
    candidates.into_iter().find(|ty| values.iter().all(|value| ty.holds(range(value).0) && ty.holds(range(value).1)))
}

/// A time or date in the unit of another such type. What is finer than that unit is dropped.
pub fn rescale(value: Expr, to: Elementary) -> Expr {
    let (from_tick, to_tick) = (value.held.tick().unwrap_or(1), to.tick().unwrap_or(1));
    match from_tick >= to_tick {
        true => value.convert(to).by(Binary::Multiply, from_tick / to_tick),
        false => value.by(Binary::Divide, to_tick / from_tick).convert(to),
    }
}

pub fn operation(operator: Operator) -> Binary {
    match operator {
        Operator::Or | Operator::OrElse => Binary::Or,
        Operator::Xor => Binary::Xor,
        Operator::And | Operator::AndThen => Binary::And,
        Operator::Equal => Binary::Equal,
        Operator::NotEqual => Binary::NotEqual,
        Operator::Less => Binary::Less,
        Operator::LessOrEqual => Binary::LessOrEqual,
        Operator::Greater => Binary::Greater,
        Operator::GreaterOrEqual => Binary::GreaterOrEqual,
        Operator::Add => Binary::Add,
        Operator::Subtract => Binary::Subtract,
        Operator::Multiply => Binary::Multiply,
        Operator::Divide => Binary::Divide,
        Operator::Modulo => Binary::Modulo,
        Operator::Power => Binary::Maths(0),
    }
}

fn spelling(operator: Operator) -> &'static str {
    match operator {
        Operator::Or => "OR",
        Operator::OrElse => "OR_ELSE",
        Operator::Xor => "XOR",
        Operator::And => "AND",
        Operator::AndThen => "AND_THEN",
        Operator::Add => "`+`",
        Operator::Subtract => "`-`",
        Operator::Multiply => "`*`",
        Operator::Divide => "`/`",
        Operator::Modulo => "MOD",
        Operator::Power => tr!("a power"),
        _ => tr!("this comparison"),
    }
}
