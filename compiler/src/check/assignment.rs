//! `:=`, `S=`, `R=` and `REF=`.

use ferrule_image::Elementary;
use ferrule_translation::tr;

use super::Checker;
use super::access::{Lock, Meaning, Receiver, Target};
use super::layout::INSTANCE_HEADER;
use super::names::Want;
use crate::analysis::Usage;
use crate::diagnostic::Code;
use crate::ir::{Base, Binary, Block, Expr, ExprKind, Place, Statement};
use crate::model::{RecordKind, RoutineId, Ty, Type};
use crate::source::Span;
use crate::syntax::ast::{Assignment, Expression, ExpressionKind, PouKind};

/// What can be assigned to.
pub enum Sink {
    Place(Place),
    Setter(RoutineId, Receiver, Ty, Span),
}

impl Sink {
    pub fn ty(&self) -> Ty {
        match self {
            Self::Place(place) => place.ty,
            Self::Setter(_, _, ty, _) => *ty,
        }
    }
}

impl<'a> Checker<'a> {
    /// Adds an assignment. If `chained`, gives the value that the next target of the chain takes.
    pub(super) fn assignment(
        &mut self,
        kind: Assignment,
        (target, span): (Meaning<'a>, Span),
        value: &'a Expression<'a>,
        chained: bool,
        out: &mut Block,
    ) -> Expr {
        let sink =
            if kind == Assignment::Reference { self.reference_sink(target, span) } else { self.sink(target, span) };
        let Some(sink) = sink else {
            self.value_as(value, Ty::ERROR);
            match kind {
                Assignment::Set | Assignment::Reset => self.infer(span, &Expr::truth(true)),
                _ => self.infer_from(span, value),
            }
            return Expr::invalid();
        };
        if matches!(kind, Assignment::Set | Assignment::Reset) {
            let condition = self.condition(value);
            let condition = if chained { self.share(condition, out) } else { condition };
            let mut then = Block::new();
            if !self.types.same(sink.ty(), Ty::BOOL) {
                return self.mismatch(&Expr::nothing().typed(sink.ty()), Ty::BOOL, span);
            }
            self.pour(sink, Expr::truth(kind == Assignment::Set), &mut then);
            out.push(Statement::when(condition.clone(), then));
            return condition;
        }
        let ty = sink.ty();
        let value = self.value_as(value, ty);
        match sink {
            _ if !chained => self.pour(sink, value, out),
            Sink::Place(place) => {
                let place = self.pin(place, out);
                self.store(place.clone(), value, out);
                return self.load(place);
            }
            setter => {
                let value = self.share(value, out);
                self.pour(setter, value.clone(), out);
                return value;
            }
        }
        Expr::nothing()
    }

    pub(super) fn sink(&mut self, meaning: Meaning<'a>, span: Span) -> Option<Sink> {
        if let Meaning::Property(receiver, name) = &meaning {
            // A property that gives a reference is written through it.
            let getter = self.find_routine(receiver.record, (name.key(), PouKind::Getter));
            let ty = getter.and_then(|getter| self[getter].result).map(|result| self.variable_type(result));
            if !ty.is_some_and(|ty| matches!(self[ty], Type::Reference(_))) {
                return self.setter(receiver.clone(), *name, span);
            }
        }
        let place = self.writable(meaning, span)?.place;
        self.note_assignment(&place, span);
        Some(Sink::Place(place))
    }

    fn reference_sink(&mut self, meaning: Meaning<'a>, span: Span) -> Option<Sink> {
        let sink = match meaning {
            Meaning::Property(receiver, name) => self.setter(receiver, name, span)?,
            Meaning::Variable(target) => Sink::Place(self.unlocked(target, span)?.place),
            other => Sink::Place(self.writable(other, span)?.place),
        };
        if !matches!(self[sink.ty()], Type::Reference(_)) {
            self.report(Code::Misuse, span, tr!("{} is not a REFERENCE", self.quote(span)), tr!("assign with `:=`"));
            return None;
        }
        Some(sink)
    }

    pub(super) fn writable(&mut self, meaning: Meaning<'a>, span: Span) -> Option<Target> {
        let target = self.as_target(meaning, span)?;
        self.unlocked(target, span)
    }

    fn unlocked(&mut self, target: Target, span: Span) -> Option<Target> {
        self.note_write(&target);
        self.note_usage(&target, Usage::Write);
        self.note_use(&target, span);
        let Some(lock) = target.lock.or(matches!(target.place.base, Base::Single(_)).then_some(Lock::Result)) else {
            return Some(target);
        };
        let what = self.quote(span);
        match lock {
            Lock::Constant => self.report(
                Code::NotWritable,
                span,
                tr!("{what} is a constant"),
                tr!("to change it, declare it without CONSTANT"),
            ),
            Lock::Result => self.report(
                Code::NotWritable,
                span,
                tr!("{what} is not a variable"),
                tr!("only a variable can be written"),
            ),
            Lock::Parameter => {
                self.object(Code::NotWritable, span, tr!("{what} is declared CONSTANT"), tr!("work on a copy"))
            }
            Lock::Inside(record) => {
                let message = tr!("{what} is not an input of {}", self[record].name);
                self.object(
                    Code::NotWritable,
                    span,
                    message,
                    tr!("from outside, only a block's inputs can be written"),
                );
            }
        }
        matches!(lock, Lock::Parameter | Lock::Inside(_)).then_some(target)
    }

    /// Stores a value that has the sink's type.
    pub(super) fn pour(&mut self, sink: Sink, value: Expr, out: &mut Block) {
        match sink {
            Sink::Place(place) => self.store(place, value, out),
            Sink::Setter(routine, receiver, _, span) => {
                let call = self.invoke(routine, Some(receiver), vec![value], span);
                out.push(Statement::Evaluate(call));
            }
        }
    }

    /// Stores a value that has the place's type.
    pub(super) fn store(&mut self, place: Place, value: Expr, out: &mut Block) {
        let (ty, span) = (place.ty, place.span);
        if let Some(held) = self.scalar(ty) {
            return out.push(Statement::Store(place, value.convert(held)));
        }
        if let Type::String { capacity, wide: false } = self[ty]
            && self.joins_strings()
            && !value.is_constant()
            && !value.is_invalid()
        {
            return self.store_text(place, capacity, value, out);
        }
        let (mut size, mut target) = (self.size_of(ty, span), self.address_of(place));
        let mut source = self.cut_to_capacity(value, ty);
        match (self[ty], &source.kind) {
            (Type::String { .. }, ExprKind::Bytes(bytes)) => size = bytes.len() as u32,
            (Type::String { capacity, wide }, _) => {
                let routine = if wide { "__CopyWide" } else { "__Copy" };
                let call = self.call_bundled(routine, vec![target, Expr::dword(capacity), source], span);
                return out.push(Statement::Evaluate(call));
            }
            // An instance stays of its own block.
            (Type::Record(record), _) if self[record].kind == RecordKind::FunctionBlock => {
                size = size.saturating_sub(INSTANCE_HEADER);
                (target, source) = (target.by(Binary::Add, INSTANCE_HEADER), source.by(Binary::Add, INSTANCE_HEADER));
            }
            _ => {}
        }
        out.push(Statement::Copy { target, source, size, span });
    }

    /// The address that a REFERENCE TO `ty` takes for an expression.
    pub(super) fn bind(&mut self, expression: &'a Expression<'a>, ty: Ty) -> Expr {
        if matches!(expression.kind, ExpressionKind::Integer("0")) {
            return Expr::dword(0);
        }
        let meaning = self.meaning(expression, Want::Value(ty));
        let Some(target) = self.as_target(meaning, expression.span) else { return Expr::invalid() };
        self.note_usage(&target, Usage::Shared);
        // Reading through a reference is harmless, so it may lead into an instance.
        let target = Target { lock: target.lock.filter(|lock| !matches!(lock, Lock::Inside(_))), ..target };
        let Some(target) = self.unlocked(target, expression.span) else { return Expr::invalid() };
        let place = self.sharable(target, ty, expression.span);
        place.map_or(Expr::invalid(), |place| self.unchecked_address(place))
    }

    /// The place, if something that expects a `ty` at its address can work on it.
    pub(super) fn sharable(&mut self, target: Target, ty: Ty, span: Span) -> Option<Place> {
        let actual = target.place.ty;
        let message =
            tr!("{} is of type {}, but is shared as {}", self.quote(span), self.describe(actual), self.describe(ty));
        let fits = match (self[actual], self[ty]) {
            _ if target.place.bit.is_some() => {
                self.report(
                    Code::InOut,
                    span,
                    tr!("{} is one bit, which has no address", self.quote(span)),
                    tr!("copy it to a BOOL and back"),
                );
                return None;
            }
            (_, Type::Error) => true,
            (Type::Record(own), Type::Record(wanted)) => self.descends(own, wanted) || self[own].damaged,
            (Type::String { capacity, wide }, Type::String { capacity: wanted, wide: also_wide })
                if wide == also_wide =>
            {
                if capacity < wanted && !target.unbounded {
                    self.object(
                        Code::InOut,
                        span,
                        &message,
                        tr!("writing to it would overrun it; make it as long, or use VAR_IN_OUT CONSTANT"),
                    );
                }
                true
            }
            _ if self.same_shape(actual, ty) => true,
            _ => match self.integer(actual).zip(self.integer(ty)) {
                Some((own, wanted)) if own.range() == wanted.range() => true,
                Some((own, wanted)) if own.bits() == wanted.bits() => {
                    self.object(Code::InOut, span, &message, tr!("give both the same type"));
                    true
                }
                _ => false,
            },
        };
        if !fits {
            self.report(Code::InOut, span, message, tr!("give both the same type"));
        }
        fits.then_some(target.place)
    }

    /// An address that may be null, as when one reference is bound to another.
    pub(super) fn unchecked_address(&mut self, mut place: Place) -> Expr {
        if let Base::Pointer(pointer) = &mut place.base
            && let ExprKind::NotNull(inner, ..) = &mut pointer.kind
        {
            **pointer = std::mem::replace(&mut **inner, Expr::nothing()).convert(Elementary::Dword);
        }
        self.address_of(place)
    }
}
