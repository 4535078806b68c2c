//! Values that the compiler must know, as for bounds and CASE labels.

use ferrule_translation::tr;

use super::Checker;
use super::access::Meaning;
use super::names::Want;
use crate::diagnostic::Code;
use crate::ir::Expr;
use crate::model::{Entity, Scope, Ty, Type, VariableId};
use crate::syntax::ast::{self, Expression, ExpressionKind};

/// A constant or a part of one: its type, and the value that a declaration gives it, with that declaration's scope.
type Declared<'a> = (Ty, Option<(&'a Expression<'a>, Scope)>);

impl<'a> Checker<'a> {
    /// The value of a constant that is a number or a string.
    pub(super) fn constant_value(&mut self, variable: VariableId) -> Option<Expr> {
        let (name, scope, initial) = (self[variable].name, self[variable].scope, self[variable].initial());
        let ty = self.variable_type(variable);
        if matches!(self[ty], Type::Reference(_))
            || self.scalar(ty).is_none() && !matches!(self[ty], Type::String { .. })
        {
            return None;
        }
        let work = |checker: &mut Self| {
            // The block itself is checked with 1 for a generic constant that has no value.
            let unset =
                checker.scalar(ty).filter(|_| checker[variable].class == ast::Class::Generic && initial.is_none());
            if let Some(held) = unset {
                return Some(Expr::integer(1, held).typed(ty));
            }
            let value = checker.value_as(initial?, ty);
            let value = checker.cut_to_capacity(value, ty);
            (value.is_constant() || value.is_invalid()).then_some(value)
        };
        self.lazily(|model| &mut model[variable].value, scope, name.span, work).unwrap_or(Some(Expr::invalid()))
    }

    /// The value of an expression that must be a constant whole number.
    pub(super) fn constant_expression(&mut self, expression: &'a ast::Expression<'a>, hint: Ty) -> Option<Expr> {
        let value = self.declaring(self.scope, expression.span, |checker| checker.value(expression, hint))?;

        let whole = value.is_constant() && self.integer(value.ty).is_some();
        if !whole && !value.is_invalid() {
            let message = tr!("{} is not a constant whole number", self.quote(expression.span));
            self.report(
                Code::NotConstant,
                expression.span,
                message,
                tr!("use a number, or a name declared in VAR CONSTANT"),
            );
        }
        whole.then_some(value)
    }

    pub(super) fn constant_integer(&mut self, expression: &'a ast::Expression<'a>, hint: Ty) -> Option<i128> {
        self.constant_expression(expression, hint)?.constant_integer()
    }

    pub(super) fn constant_between(
        &mut self,
        expression: &'a ast::Expression<'a>,
        least: i128,
        greatest: i128,
    ) -> Option<i128> {
        let number = self.constant_integer(expression, Ty::NOTHING)?;
        if !(least..=greatest).contains(&number) {
            let help = tr!("use a value from {least} to {greatest}");
            self.report(Code::OutOfRange, expression.span, tr!("{number} is out of range here"), help);
            return None;
        }
        Some(number)
    }

    /// The value of a member or an element of a constant, where its declaration gives one.
    pub(super) fn constant_part(&mut self, expression: &'a Expression<'a>) -> Option<Expr> {
        let (ty, Some((initial, scope))) = self.declared_part(expression)? else { return None };
        let value = self.declaring(scope, expression.span, |checker| checker.value_as(initial, ty))?;
        (value.is_constant() && self.scalar(ty).is_some()).then_some(value)
    }

    fn declared_part(&mut self, expression: &'a Expression<'a>) -> Option<Declared<'a>> {
        let Meaning::Variable(target) = self.meaning(expression, Want::Value(Ty::NOTHING)) else { return None };
        let own = |checker: &Self, variable: VariableId| checker[variable].initial().zip(Some(checker[variable].scope));
        let given = match &expression.kind {
            _ if target.whole => own(self, target.variable?),
            ExpressionKind::Member(base, name) => {
                let (owner, given) = self.declared_part(base)?;
                let Type::Record(record) = self[owner] else { return None };
                let Entity::Variable(member) = self.member_named(record, *name)? else { return None };
                let written = match given {
                    Some((Expression { kind: ExpressionKind::Structure(members), .. }, scope)) => {
                        let found =
                            members.iter().find(|given| given.name.is_some_and(|given| given.key() == name.key()));
                        found.and_then(|found| found.value.as_ref()).zip(Some(scope))
                    }
                    None if self.types.alias(owner).is_none() => None,
                    _ => return None,
                };
                // Values on two levels would have to be merged.
                let merges = written.is_some() && own(self, member).is_some() && self.scalar(target.place.ty).is_none();
                (!merges && self[record].kind == crate::model::RecordKind::Structure)
                    .then_some(written.or(own(self, member)))?
            }
            ExpressionKind::Index(base, indices) if indices.len() == 1 => {
                let (array, given) = self.declared_part(base)?;
                let (Type::Array { dimension, element, .. }, (list, scope)) = (self[array], given?) else {
                    return None;
                };
                let ExpressionKind::Array(items) = &list.kind else { return None };
                let index = self.value(&indices[0], Ty::NOTHING).constant_integer()?;
                let before = items.get(..=usize::try_from(index - i128::from(dimension.low)).ok()?)?;
                let plain = !matches!(self[element], Type::Array { .. })
                    && !before.iter().any(|item| matches!(item.kind, ExpressionKind::Call(..)));
                Some((before.last().filter(|_| plain)?, scope))
            }
            _ => return None,
        };
        Some((target.place.ty, given))
    }
}
