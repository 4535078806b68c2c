//! What a name or a dereference stands for.

use ferrule_image::{Check, Elementary, literal};
use ferrule_translation::tr;

use super::Checker;
use super::names::Want;
use super::uses::Trail;
use crate::analysis::Usage;
use crate::diagnostic::Code;
use crate::ir::{Base, Expr, ExprKind, Place, Statement};
use crate::model::{Entity, RecordId, RecordKind, RoutineId, Storage, Ty, Type, UnitId, VariableId};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{Class, Expression, ExpressionKind, PouKind};

pub enum Meaning<'a> {
    Value(Expr),
    Variable(Target),
    Type(Ty),
    Namespace(UnitId, Name<'a>),
    Function(RoutineId),
    Builtin(Name<'a>),
    /// A method or an action.
    Method(Receiver, Name<'a>),
    Property(Receiver, Name<'a>),
}

impl Meaning<'_> {
    pub fn invalid() -> Self {
        Self::Value(Expr::invalid())
    }

    pub fn noted(self, note: Option<u32>) -> Self {
        if let Self::Variable(target) = self { Self::Variable(Target { note, ..target }) } else { self }
    }
}

/// A variable or a part of one.
#[derive(Clone)]
pub struct Target {
    pub place: Place,
    pub lock: Option<Lock>,
    /// The declared variable that it is, or is part of.
    pub variable: Option<VariableId>,
    /// Whether it is that variable itself.
    pub whole: bool,
    /// Whether it may be an instance of a block that extends its type.
    pub dynamic: bool,
    /// Whether its declared size may be wrong, as for an array that a pointer leads to.
    pub unbounded: bool,
    pub trail: Option<Trail>,
    /// The number of the editor's note about its last name.
    pub note: Option<u32>,
}

/// Why a target cannot be written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lock {
    Constant,
    /// An input or in-out that is declared CONSTANT.
    Parameter,
    /// It is part of an instance, and no input.
    Inside(RecordId),
    Result,
}

/// The instance that a method or property is used on.
#[derive(Clone)]
pub struct Receiver {
    pub record: RecordId,
    pub address: Expr,
    pub dynamic: bool,
}

impl Target {
    pub fn at(place: Place) -> Self {
        let (lock, variable, whole, dynamic, unbounded, trail, note) = Default::default();
        Self { place, lock, variable, whole, dynamic, unbounded, trail, note }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn meaning(&mut self, expression: &'a Expression<'a>, want: Want) -> Meaning<'a> {
        let meaning = self.plain_meaning(expression, want);
        match want {
            Want::Value(hint) if hint != Ty::NOTHING => self.prefer_channels(meaning, Some(hint)),
            _ => meaning,
        }
    }

    /// What an expression stands for where something is stored in it.
    pub(super) fn destination(&mut self, expression: &'a Expression<'a>) -> Meaning<'a> {
        let meaning = self.plain_meaning(expression, Want::Value(Ty::NOTHING));
        self.prefer_channels(meaning, None)
    }

    fn plain_meaning(&mut self, expression: &'a Expression<'a>, want: Want) -> Meaning<'a> {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Name(name) => match self.lookup(*name, want) {
                Some(entity) => self.entity_meaning(entity, *name),
                None => self.undeclared(*name, want),
            },
            ExpressionKind::Global(name) => match self.lookup_global(*name, want) {
                Some(entity) => self.entity_meaning(entity, *name),
                None => self.undeclared(*name, want),
            },
            ExpressionKind::Member(base, name) => crate::with_stack(|| self.member(base, *name, want, span)),
            ExpressionKind::Index(base, indices) => crate::with_stack(|| self.index(base, indices, span)),
            ExpressionKind::Dereference(base) => crate::with_stack(|| self.dereference(base, span)),
            ExpressionKind::Address(text) => match literal::direct_address(text) {
                Ok(address) => {
                    let place = self.located(address, address.ty.into(), span);
                    Meaning::Variable(Target { trail: self.application_trail(text), ..Target::at(place) })
                }
                Err(cause) => {
                    Meaning::Value(self.fail(Code::Literal, span, cause, tr!("write the area, the size and a number")))
                }
            },
            ExpressionKind::Type(written, _) => match self.resolve_type(written) {
                Ty::ERROR => Meaning::invalid(),
                ty => Meaning::Type(ty),
            },
            _ => {
                Meaning::Value(self.computed(expression, if let Want::Value(hint) = want { hint } else { Ty::NOTHING }))
            }
        }
    }

    fn undeclared(&mut self, name: Name<'a>, want: Want) -> Meaning<'a> {
        if name.is("THIS") {
            return Meaning::Value(match self.this(name) {
                Some((record, address)) => {
                    let ty = self[record].ty;
                    address.typed(self.types.intern(Type::Pointer(ty)))
                }
                None => Expr::invalid(),
            });
        }
        if want == Want::Callable && super::builtins::exists(name.text) {
            return Meaning::Builtin(name);
        }
        if let Some(ty) = self.builtin_type(name) {
            return Meaning::Type(ty);
        }
        if want == Want::Callable && self.lookup(name, Want::Value(Ty::NOTHING)).is_some() {
            let help = tr!("only functions, methods, actions, programs and instances are called");
            return Meaning::Value(self.fail(Code::Misuse, name.span, tr!("`{name}` cannot be called"), help));
        }
        self.unknown_name(name, want);
        Meaning::invalid()
    }

    fn this(&mut self, name: Name<'a>) -> Option<(RecordId, Expr)> {
        let record = self.scope.record.filter(|record| self[*record].kind != RecordKind::List);
        match (record, self.frame.record, self.frame.code.instance.clone()) {
            (Some(record), Some(own), Some(address)) if self.descends(own, record) => Some((record, address)),
            (Some(record), ..) if self.frame.routine.is_none() || self[record].kind.is_single() => {
                Some((record, self.address_of(Place::new(Base::Single(record), self[record].ty, name.span))))
            }
            _ => {
                let message = tr!("`{name}` needs an instance, and there is none here");
                self.report(Code::Misuse, name.span, message, tr!("use it in the code of a function block"));
                None
            }
        }
    }

    pub(super) fn entity_meaning(&mut self, entity: Entity, name: Name<'a>) -> Meaning<'a> {
        let is_value = matches!(entity, Entity::Variable(_) | Entity::Enumerator(..));
        let note = self.mention(name, entity, if is_value { Usage::Read } else { Usage::Name });
        match entity {
            Entity::Variable(variable) => self.named_variable(variable, name.span).noted(note),
            Entity::Enumerator(enumeration, index) => Meaning::Value(self.enumerator(enumeration, index, name.span)),
            Entity::Record(record) if self[record].kind.is_single() => {
                let place = Place::new(Base::Single(record), self[record].ty, name.span);
                Meaning::Variable(Target { trail: self.application_trail(name.text), note, ..Target::at(place) })
            }
            Entity::Record(record) => Meaning::Type(self[record].ty),
            Entity::Alias(alias) => {
                Some(self.alias_type(alias)).filter(|ty| *ty != Ty::ERROR).map_or(Meaning::invalid(), Meaning::Type)
            }
            Entity::Namespace(unit) => Meaning::Namespace(unit, name),
            Entity::Routine(routine) if self[routine].scope.record.is_none() => Meaning::Function(routine),
            Entity::Routine(routine) => match self.this(name) {
                Some((record, address)) => {
                    self.routine_meaning(routine, Receiver { record, address, dynamic: true }, name)
                }
                None => Meaning::invalid(),
            },
        }
    }

    pub(super) fn routine_meaning(&self, routine: RoutineId, receiver: Receiver, name: Name<'a>) -> Meaning<'a> {
        match self[routine].pou.map(|pou| pou.kind) {
            Some(PouKind::Getter | PouKind::Setter) => Meaning::Property(receiver, name),
            _ => Meaning::Method(receiver, name),
        }
    }

    fn named_variable(&mut self, variable: VariableId, span: Span) -> Meaning<'a> {
        let (own, declaring) = (self.frame.record, self.frame.routine.is_none());
        let reachable = match self[variable].storage {
            Storage::Member(record) if !self[record].kind.is_single() => {
                own.is_some_and(|own| self.descends(own, record))
            }
            Storage::Frame => self.frame.routine == self[variable].scope.routine,
            _ => true,
        };
        if !reachable && !declaring {
            let message = tr!("{} has no value at this point", self.quote(span));
            return Meaning::Value(self.fail(
                Code::NotConstant,
                span,
                message,
                tr!("use a constant or a global variable"),
            ));
        }
        let instance = self.frame.code.instance.clone().map(|address| address.place(Ty::NOTHING, span));
        let trail = self.trail_of(variable);
        self.variable_meaning(variable, instance.map(Target::at), trail, span)
    }

    /// A variable. A member of a structure or an instance is found in `owner`.
    pub(super) fn variable_meaning(
        &mut self,
        variable: VariableId,
        owner: Option<Target>,
        trail: Option<Trail>,
        span: Span,
    ) -> Meaning<'a> {
        self[variable].used = true;
        let kept = matches!(self[variable].storage, Storage::Member(record) if !self[record].kind.is_single());
        let mut lock = owner.as_ref().and_then(|owner| owner.lock).filter(|_| kept);
        let root = owner.as_ref().and_then(|owner| owner.variable).filter(|_| kept);
        let mut place = self.variable_place(variable, owner.map(|owner| owner.place), span);
        if place.ty == Ty::ERROR {
            return Meaning::invalid();
        }
        let indirect = self[variable].indirect;
        if indirect {
            let (ty, address) = (place.ty, self.load(Place { ty: Elementary::Dword.into(), ..place }));
            // The caller of a function has checked; an instance may not have been called yet.
            let unchecked = self[variable].storage == Storage::Frame;
            (place, lock) =
                (if unchecked { address } else { not_null(address, Check::NullReference, span) }.place(ty, span), None);
        }
        let constant = self[variable].constant;
        if constant && self[variable].storage == Storage::Static {
            self.frame.needs.constants.push(variable);
        }
        // An input of this type is the caller's own array.
        if constant || self[variable].class == Class::Input && matches!(self[place.ty], Type::OpenArray { .. }) {
            lock = Some(if matches!(self[variable].class, Class::Input | Class::InOut) {
                Lock::Parameter
            } else {
                Lock::Constant
            });
        }
        let unbounded = indirect && constant && matches!(self[place.ty], Type::String { .. });
        let (variable, whole) = (root.or(Some(variable)), root.is_none());
        Meaning::Variable(Target { place, lock, variable, whole, dynamic: indirect, unbounded, trail, note: None })
    }

    /// Where a variable's own bytes are: for an in-out, those of the address.
    pub(super) fn variable_place(&mut self, variable: VariableId, owner: Option<Place>, span: Span) -> Place {
        let ty = self.variable_type(variable);
        self.is_indirect(variable);
        let own = Place::new(Base::Variable(variable), ty, span);
        match (self[variable].storage, owner) {
            (Storage::Member(record), Some(owner)) if !self[record].kind.is_single() => {
                self.record_layout(record, span);
                Place { bit: self[variable].bit, span, ..owner.part(self[variable].offset, ty) }
            }
            _ => Place { bit: self[variable].bit, ..own },
        }
    }

    fn dereference(&mut self, base: &'a Expression<'a>, span: Span) -> Meaning<'a> {
        if let ExpressionKind::Name(name) = base.kind
            && (name.is("THIS") || name.is("SUPER"))
            && self.lookup(name, Want::Value(Ty::NOTHING)).is_none()
        {
            return self.own_instance(name, span);
        }
        let meaning = self.meaning(base, Want::Value(Ty::NOTHING));
        let trail = if let Meaning::Variable(target) = &meaning { target.trail.clone() } else { None };
        let pointer = self.as_value(meaning, base.span);
        match self[pointer.ty] {
            Type::Error => Meaning::invalid(),
            Type::Pointer(ty) => {
                let target = Target::at(not_null(pointer, Check::NullPointer, span).place(ty, span));
                Meaning::Variable(Target {
                    dynamic: true,
                    unbounded: true,
                    trail: trail.map(|trail| trail.then("^")),
                    ..target
                })
            }
            _ => {
                let message = tr!("{} is of type {}, not a pointer", self.quote(base.span), self.describe(pointer.ty));
                Meaning::Value(self.fail(Code::Misuse, span, message, tr!("remove the `^`")))
            }
        }
    }

    fn own_instance(&mut self, name: Name<'a>, span: Span) -> Meaning<'a> {
        let Some((record, address)) = self.this(name) else { return Meaning::invalid() };
        match if name.is("THIS") { Some(record) } else { self[record].base } {
            Some(record) => Meaning::Variable(Target {
                dynamic: name.is("THIS"),
                ..Target::at(address.place(self[record].ty, span))
            }),
            None if self[record].damaged => Meaning::invalid(),
            None => Meaning::Value(self.fail(
                Code::Misuse,
                span,
                tr!("this block extends no other"),
                tr!("add EXTENDS, or remove SUPER^"),
            )),
        }
    }

    /// The variable that a meaning leads to, past a reference. A mere value is put in a temporary.
    pub(super) fn as_target(&mut self, meaning: Meaning<'a>, span: Span) -> Option<Target> {
        let (value, trail, note) = match meaning {
            Meaning::Variable(target) if !matches!(self[target.place.ty], Type::Reference(_)) => return Some(target),
            Meaning::Variable(target) => (self.load(target.place), target.trail, target.note),
            other => (self.unfollowed_value(other, span), None, None),
        };
        let ty = value.ty;
        let place = match (self[ty], self.scalar(ty)) {
            (Type::Error, _) => return None,
            (Type::Reference(ty), _) => {
                let target = Target::at(not_null(value, Check::NullReference, span).place(ty, span));
                return Some(Target { dynamic: true, trail, note, ..target });
            }
            (_, None) => value.place(ty, span),
            (_, Some(held)) => {
                let temporary = self.temporary(ty, span);
                let store = Statement::Store(temporary.clone(), value.convert(held));
                self.address_of(temporary).after(vec![store]).place(ty, span)
            }
        };
        Some(Target { lock: Some(Lock::Result), ..Target::at(place) })
    }
}

pub fn not_null(address: Expr, check: Check, span: Span) -> Expr {
    Expr::new(ExprKind::NotNull(Box::new(address), check, span), Elementary::Dword)
}
