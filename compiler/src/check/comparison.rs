//! Comparing values, and finding the one type that several values can all take.

use ferrule_image::Elementary;

use super::Checker;
use super::arithmetic::{adapted, holding, rescale};
use crate::ir::{Binary, Block, Expr, Literal};
use crate::model::{Ty, Type};
use crate::source::Span;
use crate::syntax::ast::{Expression, ExpressionKind};

impl Checker<'_> {
    pub(super) fn compare(&mut self, operation: Binary, left: Expr, right: Expr, span: Span) -> Option<Expr> {
        if self.integer(left.ty).is_some() && self.integer(right.ty).is_some() {
            let different = matches!((self[left.ty], self[right.ty]), (Type::Enumeration(one, _), Type::Enumeration(other, _)) if one != other);
            if different {
                self.mixed_enumerations(left.ty, right.ty, span);
            }
            let (_, _, [left, right]) = self.unify([left, right])?;
            return Some(self.compare_integers(operation, left, right));
        }
        let (left, right) = match (self[left.ty], self[right.ty]) {
            (Type::Interface(_), _) | (_, Type::Interface(_)) => {
                let equality = matches!(operation, Binary::Equal | Binary::NotEqual);
                equality.then_some(self.identity(left).zip(self.identity(right)))??
            }
            _ => {
                let [left, right] = self.common(vec![left, right], Ty::NOTHING)?.try_into().ok()?;
                (left, right)
            }
        };
        match self[left.ty] {
            Type::String { wide, .. } => {
                let narrow = if self.joins_strings() { "__CompareChunks" } else { "__Compare" };
                let routine = if wide { "__CompareWide" } else { narrow };
                Some(self.call_bundled(routine, vec![left, right], span).by(operation, 0))
            }
            _ => self.scalar(left.ty).map(|_| left.with(operation, right)),
        }
    }

    /// A literal such as `16#8000_0000` that is tested for equality with a DINT or LINT stands for its bits.
    pub(super) fn as_bits_of(&self, value: Expr, written: &Expression<'_>, other: &Expr) -> Expr {
        let based = matches!(written.kind, ExpressionKind::Integer(text) if text.contains('#'));
        match self.integer(other.ty).filter(|ty| based && ty.bits() >= 32 && ty.bits() == value.held.bits()) {
            Some(ty) if other.literal == Literal::No => value.convert(ty),
            _ => value,
        }
    }

    /// What an interface is compared by: the address of an instance, or 0.
    fn identity(&self, value: Expr) -> Option<Expr> {
        let fits =
            matches!(self[value.ty], Type::Interface(_) | Type::Record(_)) || value.constant_integer() == Some(0);
        fits.then(|| value.convert(Elementary::Dword))
    }

    fn compare_integers(&mut self, operation: Binary, left: Expr, right: Expr) -> Expr {
        if let Some(ty) = holding(&[&left, &right]) {
            return left.convert(ty).with(operation, right);
        }
        // One is a ULINT and the other signed. If that is negative, it is the smaller.
        let (mut steps, left_is_signed) = (Block::new(), left.held.is_signed());
        let (left, right) = (self.share(left, &mut steps), self.share(right, &mut steps));
        let negative = if left_is_signed { left.clone() } else { right.clone() }.by(Binary::Less, 0);
        let then = Expr::dword((!left_is_signed).into()).by(operation, left_is_signed);
        negative.choose(then, left.convert(Elementary::Ulint).with(operation, right)).after(steps)
    }

    /// The values with one type, and all held alike, as SEL or MAX needs them.
    pub(super) fn common(&mut self, values: Vec<Expr>, hint: Ty) -> Option<Vec<Expr>> {
        let leader = values.iter().find(|value| value.literal == Literal::No).map(|value| value.ty);
        let alike = |leader: &Ty| {
            values.iter().all(|value| {
                self.types.same(value.ty, *leader)
                    || value.literal != Literal::No && value.constant_integer() == Some(0)
            })
        };
        let special =
            leader.filter(alike).filter(|leader| matches!(self[*leader], Type::Enumeration(..) | Type::Pointer(_)));
        let Some(leader) = leader.filter(|_| values.iter().any(|value| self.number(value.ty).is_none())) else {
            return self.common_number(values, special, hint);
        };
        let mut ty = leader;
        for value in &values {
            ty = match (self[ty], self[value.ty]) {
                _ if self.types.same(ty, value.ty) => ty,
                (Type::Elementary(Elementary::Bool), _)
                    if value.literal == Literal::Yes && matches!(value.constant_integer(), Some(0 | 1)) =>
                {
                    ty
                }
                (Type::String { capacity, wide }, Type::String { capacity: other, wide: also_wide })
                    if wide == also_wide =>
                {
                    self.types.string(capacity.max(other), wide)
                }
                (Type::Elementary(one), Type::Elementary(other))
                    if one.tick().is_some() && one.family() == other.family() =>
                {
                    if one.bits() == 64 {
                        ty
                    } else {
                        value.ty
                    }
                }
                _ => return None,
            };
        }
        let fitted = |value: Expr| match self.scalar(ty) {
            Some(held) if held.tick().is_some() => rescale(value, held),
            Some(held) => value.convert(held),
            None => value,
        };
        Some(values.into_iter().map(|value| fitted(value).typed(ty)).collect())
    }

    fn common_number(&mut self, values: Vec<Expr>, special: Option<Ty>, hint: Ty) -> Option<Vec<Expr>> {
        let all_literal = values.iter().all(|value| value.literal != Literal::No);
        let hinted = self.scalar(hint).filter(|ty| all_literal && (ty.is_integer() || *ty == Elementary::Bool));
        if let Some(values) = hinted.and_then(|ty| values.iter().map(|value| adapted(value, ty)).collect()) {
            return Some(values);
        }
        let (mut ty, literal, values) = self.unify(values)?;
        let mut held = ty;
        if !ty.is_real() && values.iter().any(|value| value.held != ty) {
            held = holding(&values.iter().collect::<Vec<_>>()).unwrap_or(ty);
            if all_literal {
                let fits = |ty: &Elementary| values.iter().all(|value| adapted(value, *ty).is_some());
                ty = [Elementary::Usint, Elementary::Int, Elementary::Uint].into_iter().find(fits).unwrap_or(held);
            }
        }
        Some(
            values
                .into_iter()
                .map(|value| Expr { ty: special.unwrap_or(ty.into()), literal, ..value.convert(held) })
                .collect(),
        )
    }
}
