//! From an expression to its value.

use ferrule_image::Elementary;
use ferrule_translation::tr;

use super::Checker;
use super::access::{Lock, Meaning, Target};
use super::names::Want;
use crate::diagnostic::Code;
use crate::ir::{Block, Expr, Literal};
use crate::model::{Entity, Storage, Ty, Type, VariableId};
use crate::source::Span;
use crate::syntax::ast::{Argument, Assignment, Expression, ExpressionKind};

impl<'a> Checker<'a> {
    /// `hint` is the type that the value is wanted as. It only settles what the expression leaves open.
    pub(super) fn value(&mut self, expression: &'a Expression<'a>, hint: Ty) -> Expr {
        let meaning = self.meaning(expression, Want::Value(hint));
        let part =
            matches!(&meaning, Meaning::Variable(target) if target.lock == Some(Lock::Constant) && !target.whole);
        let constant = if part && self.frame.routine.is_none() { self.constant_part(expression) } else { None };
        constant.unwrap_or_else(|| self.as_value(meaning, expression.span))
    }

    /// The value, converted as an assignment to `ty` would. For a reference, that is the variable's address.
    pub(super) fn value_as(&mut self, expression: &'a Expression<'a>, ty: Ty) -> Expr {
        match (self[ty], &expression.kind) {
            (Type::Error, ExpressionKind::Array(_) | ExpressionKind::Structure(_)) => Expr::invalid(),
            (Type::Reference(target), _) => self.bind(expression, target).typed(ty),
            (Type::Array { .. }, ExpressionKind::Array(_)) | (Type::Record(_), ExpressionKind::Structure(_)) => {
                let (place, mut steps) = (self.temporary(ty, expression.span), Block::new());
                self.clear(&place, &mut steps);
                self.construct(place.clone(), &[], &mut steps);
                self.fill(place.clone(), expression, &mut steps);
                self.after_init(place.clone(), &mut steps);
                self.load(place).after(steps)
            }
            _ => {
                let value = self.value(expression, ty);
                self.convert(value, ty, expression.span)
            }
        }
    }

    pub(super) fn condition(&mut self, expression: &'a Expression<'a>) -> Expr {
        self.value_as(expression, Ty::BOOL)
    }

    pub(super) fn integer_value(&mut self, expression: &'a Expression<'a>, hint: Ty) -> Expr {
        let value = self.value(expression, hint);
        if value.is_invalid() || self.integer(value.ty).is_some() {
            return value;
        }
        self.wrong_kind(&value, expression.span, tr!("a whole number"))
    }

    pub(super) fn wrong_kind(&mut self, value: &Expr, span: Span, wanted: &str) -> Expr {
        self.fail(Code::TypeMismatch, span, self.misfit(value, span, wanted), tr!("convert it, or use another value"))
    }

    pub(super) fn misfit(&self, value: &Expr, span: Span, wanted: &str) -> String {
        let (what, found) = (self.quote(span), self.describe_value(value));
        match value.literal {
            Literal::No => tr!("{what} is of type {found}, where {wanted} is needed"),
            _ => tr!("{what} is {found}, where {wanted} is needed"),
        }
    }

    /// A literal has no type that the user would recognise.
    pub(super) fn describe_value(&self, value: &Expr) -> String {
        match value.literal {
            Literal::No => self.describe(value.ty),
            _ if value.held.is_real() => tr!("a real number").into(),
            _ => tr!("a whole number").into(),
        }
    }

    pub(super) fn as_value(&mut self, meaning: Meaning<'a>, span: Span) -> Expr {
        let meaning = match meaning {
            Meaning::Variable(_) => meaning,
            other => match self.unfollowed_value(other, span) {
                value if matches!(self[value.ty], Type::Reference(_)) => Meaning::Value(value),
                value => return value,
            },
        };
        self.as_target(meaning, span).map_or(Expr::invalid(), |target| self.read(target, span))
    }

    pub(super) fn read(&mut self, target: Target, span: Span) -> Expr {
        self.note_use(&target, span);
        self.check_early_read(&target, span);
        let constant = target.variable.filter(|_| target.whole).and_then(|variable| self.named_constant(variable));
        constant.unwrap_or_else(|| self.load(target.place))
    }

    pub(super) fn named_constant(&mut self, variable: VariableId) -> Option<Expr> {
        if !self[variable].constant || self[variable].storage != Storage::Static {
            return None;
        }
        self.frame.constants_read += 1;
        self.constant_value(variable)
    }

    /// The value of what is no variable. A reference stays one.
    pub(super) fn unfollowed_value(&mut self, meaning: Meaning<'a>, span: Span) -> Expr {
        let what = || self.quote(span);
        let (message, help) = match meaning {
            Meaning::Value(value) if value.ty != Ty::NOTHING => return value,
            Meaning::Variable(target) => return self.load(target.place),
            Meaning::Property(receiver, name) => return self.get_property(receiver, name, span),
            Meaning::Value(_) => {
                (tr!("{} gives no value", what()), tr!("call it as a statement; an instance's results are its outputs"))
            }
            Meaning::Type(_) => (tr!("{} is a type, not a value", what()), tr!("declare a variable of this type")),
            Meaning::Namespace(..) => {
                (tr!("{} is a library, not a value", what()), tr!("add a dot and a name from it"))
            }
            Meaning::Function(own) if Some(own) == self.scope.routine => {
                (tr!("{} has no result", what()), tr!("write its type behind its name: `: INT`"))
            }
            Meaning::Function(_) | Meaning::Builtin(_) | Meaning::Method(..) => {
                (tr!("{} is not called", what()), tr!("add `()` with its arguments"))
            }
        };
        self.fail(Code::Misuse, span, message, help)
    }

    /// The value of an expression that names nothing.
    pub(super) fn computed(&mut self, expression: &'a Expression<'a>, hint: Ty) -> Expr {
        let span = expression.span;
        crate::with_stack(|| match &expression.kind {
            ExpressionKind::Call(callee, arguments) => self.call(callee, arguments, hint, span),
            ExpressionKind::Negate(operand) => {
                let value = self.value(operand, hint);
                self.negate(value, operand.span)
            }
            ExpressionKind::Not(operand) => {
                let value = self.value(operand, hint);
                self.invert(value, operand.span)
            }
            ExpressionKind::Binary(operator, left, right) => self.binary(*operator, left, right, hint, span),
            ExpressionKind::Assign(kind, target, value) => {
                let mut steps = Block::new();
                let meaning = self.destination(target);
                self.assignment(*kind, (meaning, target.span), value, true, &mut steps).after(steps)
            }
            ExpressionKind::Structure(members) if members.len() == 1 => self.parenthesised_assignment(&members[0]),
            ExpressionKind::Structure(_) | ExpressionKind::Array(_) => {
                let help = match self.number(hint) {
                    Some(number) if number.is_real() => tr!("a real is written with a point: 1.5"),
                    _ => tr!("`[…]` gives the values of an array, and `(name := …)` those of a structure"),
                };
                self.fail(Code::TypeMismatch, span, tr!("these values do not fit {}", self.describe(hint)), help)
            }
            _ => self.literal(expression),
        })
    }

    fn parenthesised_assignment(&mut self, member: &'a Argument<'a>) -> Expr {
        let (Some(name), Some(value)) = (member.name, &member.value) else { return Expr::invalid() };
        let meaning = match self.lookup(name, Want::Value(Ty::NOTHING)) {
            Some(entity @ (Entity::Variable(_) | Entity::Routine(_))) => self.entity_meaning(entity, name),
            _ => {
                self.unknown_name(name, Want::Value(Ty::NOTHING));
                Meaning::invalid()
            }
        };
        let mut steps = Block::new();
        self.assignment(Assignment::Plain, (meaning, name.span), value, true, &mut steps).after(steps)
    }

    /// The elementary type of a value, unless it is a pointer or the like.
    pub(super) fn elementary(&self, ty: Ty) -> Option<Elementary> {
        self.scalar(ty).filter(|_| !matches!(self[ty], Type::Pointer(_) | Type::Reference(_) | Type::Interface(_)))
    }
}
