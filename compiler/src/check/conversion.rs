//! The conversions that happen by themselves, in an assignment or a call.

use ferrule_image::Elementary;
use ferrule_translation::tr;

use super::Checker;
use super::arithmetic::{adapted, rescale};
use crate::diagnostic::Code;
use crate::ir::{Expr, ExprKind, Literal};
use crate::model::{Ty, Type};
use crate::source::Span;

impl Checker<'_> {
    /// A string keeps its own length; it is cut when it is stored.
    pub(super) fn convert(&mut self, value: Expr, to: Ty, span: Span) -> Expr {
        if value.is_invalid() || to == Ty::ERROR {
            return Expr::invalid();
        }
        let zero = value.constant_integer() == Some(0) && self.integer(value.ty).is_some();
        let fits = match (self[value.ty], self[to]) {
            (Type::String { wide, .. }, Type::String { wide: to_wide, capacity }) if wide == to_wide => {
                self.lint_truncation(&value, capacity, wide, span);
                return value;
            }
            (Type::Pointer(_), Type::Pointer(_)) => true,
            (Type::Record(from) | Type::Interface(from), Type::Interface(to))
            | (Type::Record(from), Type::Record(to)) => self.descends(from, to) || self[from].damaged,
            (_, Type::Interface(_)) => zero,
            (Type::Array { .. }, Type::Array { .. }) => self.same_shape(value.ty, to),
            (Type::Elementary(from), Type::Elementary(long))
                if from.tick().is_some() && from.family() == long.family() && from.bits() < long.bits() =>
            {
                return rescale(value, long).typed(to);
            }
            (_, Type::Elementary(Elementary::Bool)) if value.literal == Literal::Yes => {
                matches!(value.constant_integer(), Some(0 | 1))
            }
            _ => match (self.number(value.ty), self.number(to)) {
                (Some(from), Some(base)) => self.check_number(&value, (from, base), to, span),
                _ => self.types.same(value.ty, to) && !matches!(self[to], Type::OpenArray { .. }),
            },
        };
        match (fits, self.scalar(to)) {
            (false, _) => self.mismatch(&value, to, span),
            (true, Some(held)) => value.convert(held).typed(to),
            (true, None) => value.typed(to),
        }
    }

    /// Arrays of as many equal elements in each dimension fit each other, whatever their bounds.
    pub(super) fn same_shape(&self, one: Ty, other: Ty) -> bool {
        match (self[one], self[other]) {
            (Type::Array { element, dimension, .. }, Type::Array { element: theirs, dimension: bounds, .. }) => {
                dimension.length() == bounds.length() && self.same_shape(element, theirs)
            }
            (Type::Pointer(_), Type::Pointer(_)) => true,
            _ => self.types.same(one, other),
        }
    }

    pub(super) fn mismatch(&mut self, value: &Expr, to: Ty, span: Span) -> Expr {
        let name = |ty: Ty| match self[ty] {
            Type::String { wide, .. } => Some(if wide { "WSTRING" } else { "STRING" }),
            _ => self.elementary(ty).map(Elementary::name),
        };
        let from =
            name(value.ty).map(|from| if value.literal == Literal::No || value.held.is_real() { from } else { "DINT" });
        let help = match (from, name(to), self[to]) {
            (_, Some("STRING"), _) if value.literal != Literal::No => tr!("put it in quotes").into(),
            (_, _, Type::Enumeration(id, _)) => tr!("use a member of {}", self[id].name),
            (Some("REAL" | "LREAL"), Some(to), Type::Elementary(base)) if base.is_integer() => {
                tr!("round it with TO_{to}, or drop the fraction with TRUNC")
            }
            (Some(from), Some("BOOL"), _) if from != "STRING" => {
                tr!("compare it with something, or convert it with TO_BOOL").into()
            }
            (Some(from), Some("TIME"), _) => {
                tr!("write a time such as T#5s, or convert milliseconds with {from}_TO_TIME")
            }
            (Some(from), Some(to), _) => tr!("convert it with {from}_TO_{to}"),
            (_, _, Type::Pointer(_)) => tr!("take its address with ADR").into(),
            (_, _, Type::Interface(_)) => tr!("use an instance of a block that IMPLEMENTS it").into(),
            _ => tr!("give both the same type").into(),
        };
        let message = self.misfit(value, span, &self.describe(to));
        self.fail(Code::TypeMismatch, span, message, help)
    }

    pub(super) fn mixed_enumerations(&mut self, one: Ty, other: Ty, span: Span) {
        let message = tr!("{} and {} are different enumerations", self.describe(one), self.describe(other));
        self.object(Code::TypeMismatch, span, message, tr!("use members of one of them"));
    }

    /// Whether one number converts to another at all. What it may lose is reported.
    fn check_number(&mut self, value: &Expr, (from, base): (Elementary, Elementary), to: Ty, span: Span) -> bool {
        let constant = value.constant_integer();
        match (self[value.ty], self[to]) {
            (Type::Pointer(_), _) if base.is_real() => return false,
            _ if from.is_real() && !base.is_real() => return false,
            (Type::Enumeration(one, _), Type::Enumeration(other, _)) if one == other => return true,
            (Type::Enumeration(..), Type::Enumeration(..)) if !self.is_strict(to) => {
                self.mixed_enumerations(value.ty, to, span)
            }
            (kind, Type::Enumeration(id, _)) if self.is_strict(to) => {
                return !matches!(kind, Type::Enumeration(..))
                    && constant.is_some_and(|number| self[id].values.contains(&number));
            }
            (_, Type::Subrange { low, high, .. }) if constant.is_some_and(|number| !(low..=high).contains(&number)) => {
                let message = tr!("{} is outside the range {low}..{high}", self.quote(span));
                self.report(Code::OutOfRange, span, message, tr!("use a value within it"));
                return true;
            }
            (_, Type::Pointer(_)) if constant.is_none() && from != Elementary::Dword && from != Elementary::Udint => {
                self.object(
                    Code::Narrowing,
                    span,
                    tr!("a value of type {} is taken for an address", from.name()),
                    tr!("use ADR, or a DWORD"),
                );
                return true;
            }
            _ => {}
        }
        if base.is_real() {
            self.check_real(value, from, base, span)
        } else {
            self.check_integer(value, from, base, span)
        }
        true
    }

    fn check_real(&mut self, value: &Expr, from: Elementary, to: Elementary, span: Span) {
        match value.kind {
            _ if to == Elementary::Lreal || from != Elementary::Lreal => {}
            ExprKind::Real(number) if number.is_finite() && (number as f32).is_infinite() => {
                self.report(
                    Code::OutOfRange,
                    span,
                    tr!("{} is too large for a REAL", self.quote(span)),
                    tr!("use an LREAL"),
                );
            }
            _ if value.literal == Literal::No => self.narrowing(from, to, span),
            _ => {}
        }
    }

    fn check_integer(&mut self, value: &Expr, from: Elementary, to: Elementary, span: Span) {
        let includes = to.holds(from.range().0) && to.holds(from.range().1);
        let literal = value.constant_integer().filter(|_| value.literal != Literal::No);
        match literal {
            _ if includes || adapted(value, to).is_some() => {}
            Some(number) if from.bits() > to.bits() => {
                let (least, greatest) = to.range();
                self.object(
                    Code::OutOfRange,
                    span,
                    tr!("{number} does not fit {}", to.name()),
                    tr!("use a value from {least} to {greatest}, or a wider type"),
                );
            }
            None if from.bits() > to.bits() => self.narrowing(from, to, span),
            _ => {
                let message = match literal {
                    Some(number) => tr!("{number} becomes {} as {}", to.wrap(number), to.name()),
                    None => tr!("the sign may change from {} to {}", from.name(), to.name()),
                };
                self.report(Code::SignChange, span, message, tr!("if that is meant, write TO_{}(…)", to.name()));
            }
        }
    }

    fn narrowing(&mut self, from: Elementary, to: Elementary, span: Span) {
        let message = tr!("{} is of type {}, which may not fit {}", self.quote(span), from.name(), to.name());
        self.object(
            Code::Narrowing,
            span,
            message,
            tr!("convert it with {}_TO_{}, or widen the target", from.name(), to.name()),
        );
    }
}
