//! The routine whose code is being made, with its temporary variables.

use ferrule_image::Elementary;

use super::Checker;
use crate::ir::{Base, Binary, Block, Code, Expr, ExprKind, Place, Statement};
use crate::model::{Lazy, Needs, RecordId, Routine, RoutineId, Scope, Storage, Ty, Variable, VariableId};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::Class;

#[derive(Default)]
pub struct Frame<'a> {
    /// Absent while a declaration is worked out, whose code never runs.
    pub routine: Option<RoutineId>,
    /// The record whose instance the code works on.
    pub record: Option<RecordId>,
    pub code: Code,
    pub needs: Needs,
    /// The variable whose initial value this is.
    pub initialising: Option<VariableId>,
    busy: Vec<VariableId>,
    free: Vec<VariableId>,
    pub loops: u32,
    /// The labels that a JMP can reach from here, with their ids and sections.
    pub labels: Vec<(Name<'a>, u32, u32)>,
    /// How often named constants have been read.
    pub constants_read: usize,
    /// How many strings have been put together in place.
    pub joins: u32,
}

impl<'a> Checker<'a> {
    /// Makes the code of a routine. One that works on an instance gets its address as the first parameter.
    pub(super) fn build(&mut self, routine: RoutineId, work: impl FnOnce(&mut Self)) {
        let scope = self[routine].scope;
        let frame = Frame { routine: Some(routine), record: scope.record, ..Frame::default() };
        let outer = std::mem::replace(&mut self.frame, frame);
        self.frame.code.instance = scope.record.map(|record| match self[record].kind.is_single() {
            true => self.address_of(Place::new(Base::Single(record), self[record].ty, Span::default())),
            false => self.hidden_parameter(Elementary::Dword),
        });
        crate::with_stack(|| self.in_scope(scope, work));
        let Frame { code, needs, .. } = std::mem::replace(&mut self.frame, outer);
        (self[routine].code, self[routine].needs) = (Some(code), needs);
    }

    /// Adds a routine that has no source.
    pub(super) fn new_routine(&mut self, scope: Scope) -> RoutineId {
        Routine { scope, ..Routine::default() }.add_to(self)
    }

    pub(super) fn make_routine(&mut self, scope: Scope, work: impl FnOnce(&mut Self, &mut Block)) -> RoutineId {
        let routine = self.new_routine(scope);
        self.build_body(routine, work);
        routine
    }

    pub(super) fn build_body(&mut self, routine: RoutineId, work: impl FnOnce(&mut Self, &mut Block)) {
        self.build(routine, |checker| {
            let mut body = Block::new();
            work(checker, &mut body);
            checker.frame.code.body = body;
        });
    }

    fn hidden_variable(&mut self, ty: Ty) -> VariableId {
        let name = Name { text: "", span: Span::default() };
        let variable = Variable { ty: Lazy::Done(ty), ..Variable::new(name, Class::Local, self.scope, Storage::Frame) };
        let variable = variable.add_to(self);
        self.frame.code.locals.push(variable);
        variable
    }

    /// Adds a parameter that has no name, and gives its value.
    pub(super) fn hidden_parameter(&mut self, ty: Elementary) -> Expr {
        let variable = self.hidden_variable(ty.into());
        self.frame.code.parameters.push(variable);
        self.load(Place::new(Base::Variable(variable), ty.into(), Span::default()))
    }

    /// A variable that is free until the statement ends. It starts with any value.
    pub(super) fn temporary(&mut self, ty: Ty, span: Span) -> Place {
        self.layout(ty, span);
        let ty = self.types.plain(ty);
        let variable = match self.frame.free.iter().rposition(|free| self[*free].known_type() == ty) {
            Some(index) => self.frame.free.swap_remove(index),
            None => self.hidden_variable(ty),
        };
        self.frame.busy.push(variable);
        Place::new(Base::Variable(variable), ty, span)
    }

    /// Frees the temporaries that `work` takes.
    pub(super) fn statement_long<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let taken = self.frame.busy.len();
        let result = work(self);
        self.frame.free.extend(self.frame.busy.drain(taken..));
        result
    }

    /// Evaluates a value now, and gives something that can be read any number of times.
    pub(super) fn share(&mut self, value: Expr, out: &mut Block) -> Expr {
        if value.is_constant() || value.is_invalid() {
            return value;
        }
        let (ty, literal) = (value.ty, value.literal);
        let place = self.temporary(value.held.into(), Span::default());
        out.push(Statement::Store(place.clone(), value));
        Expr { ty, literal, ..self.load(place) }
    }

    /// Finds a place now, and gives one that can be used any number of times.
    pub(super) fn pin(&mut self, place: Place, out: &mut Block) -> Place {
        let is_instance = |pointer: &Expr| match (&pointer.kind, self.frame.code.parameters.first()) {
            (ExprKind::Load(from), Some(first)) => {
                matches!(from.base, Base::Variable(variable) if variable == *first && self[variable].name.text.is_empty())
            }
            _ => false,
        };
        if place.steps.is_empty() && !matches!(&place.base, Base::Pointer(pointer) if !is_instance(pointer)) {
            return place;
        }
        let (ty, span, bit) = (place.ty, place.span, place.bit);
        let address = self.address_of(place);
        Place { bit, ..self.share(address, out).place(ty, span) }
    }

    /// The value at a place, which for a string, array or structure is its address.
    pub(super) fn load(&mut self, place: Place) -> Expr {
        let ty = place.ty;
        match self.scalar(ty) {
            _ if ty == Ty::ERROR => Expr::invalid(),
            Some(held) => Expr::new(ExprKind::Load(Box::new(place)), held).typed(ty),
            None => self.address_of(place).typed(ty),
        }
    }

    pub(super) fn address_of(&mut self, place: Place) -> Expr {
        match place.base {
            Base::Variable(variable) => self[variable].addressed = true,
            Base::Pointer(pointer) if place.offset == 0 && place.steps.is_empty() => {
                return pointer.convert(Elementary::Dword);
            }
            _ => {}
        }
        Expr::new(ExprKind::Address(Box::new(place)), Elementary::Dword)
    }

    /// Adds a loop over `count` neighbouring values, of which `first` is the first.
    pub(super) fn for_each(
        &mut self,
        first: Place,
        count: u64,
        out: &mut Block,
        work: impl FnOnce(&mut Self, Place, &mut Block),
    ) {
        if count == 1 {
            return work(self, first, out);
        }
        let (ty, span) = (first.ty, first.span);
        let (stride, counter) = (self.size_of(ty, span), self.temporary(Elementary::Dword.into(), span));
        let position = self.load(counter.clone());
        let finished = position.clone().by(Binary::GreaterOrEqual, count.min(u32::MAX.into()));
        let mut body = vec![Statement::when(finished, vec![Statement::Exit])];
        work(self, first.element(position.clone(), stride, ty), &mut body);
        if body.len() > 1 {
            let next = vec![Statement::Store(counter.clone(), position.by(Binary::Add, 1))];
            out.extend([Statement::Store(counter, Expr::dword(0)), Statement::Loop { body, next, span }]);
        }
    }
}
