//! What happens to an instance when it is made and when it is discarded.

use ferrule_image::Elementary;
use ferrule_translation::tr;

use super::Checker;
use super::access::Receiver;
use super::dispatch::tag;
use crate::diagnostic::Code;
use crate::ir::{Base, Block, Expr, ExprKind, Place, Statement};
use crate::model::{RecordId, RecordKind, RoutineId, Scope, Selector, Storage, Ty, Type, VariableId};
use crate::source::Span;
use crate::syntax::Caseless;
use crate::syntax::ast::{Argument, Attribute, Pou, PouKind};

pub const FB_INIT: Selector<'static> = (Caseless("FB_Init"), PouKind::Method);
pub const FB_EXIT: Selector<'static> = (Caseless("FB_Exit"), PouKind::Method);
const FB_REINIT: Selector<'static> = (Caseless("FB_Reinit"), PouKind::Method);
const REINITIALISER: Selector<'static> = (Caseless(" reinitialiser"), PouKind::Method);
const INITIALISER: Selector<'static> = (Caseless(" initialiser"), PouKind::Method);
const AFTER_INIT: Selector<'static> = (Caseless(" after init"), PouKind::Method);
const FINALISER: Selector<'static> = (Caseless(" finaliser"), PouKind::Method);
const ANY_FINALISER: Selector<'static> = (Caseless(" any finaliser"), PouKind::Method);
/// `bInitRetains` and `bInCopyCode`, which the runtime gives.
const IMPLICIT_INIT_PARAMETERS: usize = 2;

impl<'a> Checker<'a> {
    /// The routine that a record has for a job, made when it is first needed.
    fn own_routine(
        &mut self,
        record: RecordId,
        job: Selector<'a>,
        work: impl FnOnce(&mut Self, Place, &mut Block),
    ) -> RoutineId {
        if let Some(made) = self.made.get(&(record, job)) {
            return *made;
        }
        let routine = self.new_routine(Scope { unit: self[record].unit, record: Some(record), routine: None });
        self.made.insert((record, job), routine);
        self.build_body(routine, |checker, out| {
            let address = checker.frame.code.instance.clone().unwrap_or_else(Expr::nothing);
            work(checker, address.place(checker[record].ty, Span::default()), out);
        });
        routine
    }

    fn call_own(&mut self, routine: RoutineId, record: RecordId, place: Place) -> Statement {
        let span = place.span;
        self.frame.needs.routines.push(routine);
        let arguments = if self[record].kind.is_single() { Vec::new() } else { vec![self.address_of(place)] };
        Statement::Evaluate(Expr::new(ExprKind::Call(routine, arguments, span), Elementary::Dword).typed(Ty::NOTHING))
    }

    fn kept_members(&self, record: RecordId) -> Vec<VariableId> {
        let kept =
            |variable: &VariableId| matches!(self[*variable].storage, Storage::Member(_)) && !self[*variable].indirect;
        self.members(record).into_iter().filter(kept).collect()
    }

    /// The routine that gives a record's members their initial values.
    pub(super) fn initialiser(&mut self, record: RecordId) -> RoutineId {
        self.own_routine(record, INITIALISER, |checker, instance, out| {
            checker.stamp(&instance, out);
            for variable in checker.kept_members(record) {
                // The members of a union overlap, so only a value that is written out counts.
                if checker[record].kind != RecordKind::Union || checker[variable].initial().is_some() {
                    let place = checker.variable_place(variable, Some(instance.clone()), Span::default());
                    checker.statement_long(|checker| checker.set_variable(variable, place, out));
                }
            }
        })
    }

    /// Writes the header, if the place is an instance.
    pub(super) fn stamp(&mut self, place: &Place, out: &mut Block) {
        if let Type::Record(record) = self[place.ty]
            && self[record].kind == RecordKind::FunctionBlock
        {
            out.push(Statement::Store(place.clone().part(0, Elementary::Dword.into()), Expr::dword(tag(record))));
        }
    }

    /// Sets an instance up. `again` is for a call of its FB_Init, whose arguments start with the implicit two.
    pub(super) fn construct_record(
        &mut self,
        record: RecordId,
        place: Place,
        arguments: &'a [Argument<'a>],
        again: bool,
        out: &mut Block,
    ) {
        let (span, chain) = (place.span, self.chain(record, FB_INIT));
        let is_implicit = |argument: &Argument<'_>| {
            argument.name.is_some_and(|name| name.is("bInitRetains") || name.is("bInCopyCode"))
        };
        let skipped = if again || arguments.iter().any(is_implicit) { 0 } else { IMPLICIT_INIT_PARAMETERS };
        let mut given = Vec::new();
        if let Some(last) = chain.last().copied() {
            let parameters: Vec<_> = self[last].parameters.iter().skip(skipped).copied().collect();
            let Some(matched) = self.match_arguments(last, &parameters, arguments, span) else { return };
            for (parameter, argument) in parameters.into_iter().zip(matched) {
                let value = self.argument(parameter, argument, span);
                given.push((parameter, self.share(value, out)));
            }
        } else if arguments.len() > IMPLICIT_INIT_PARAMETERS - skipped && !self[record].damaged {
            let message = tr!("{} has no FB_Init to take these arguments", self[record].name);
            self.report(
                Code::Arguments,
                arguments[0].span,
                message,
                tr!("initial values are written as `:= (name := value)`"),
            );
        }
        if again {
            self.clear(&place, out);
        }
        let initialiser = self.initialiser(record);
        out.push(self.call_own(initialiser, record, place.clone()));
        // Every base's FB_Init runs first, with the arguments that have its parameters' names.
        for routine in chain {
            let mut values = Vec::new();
            for (position, parameter) in self[routine].parameters.clone().into_iter().enumerate() {
                let ty = self.variable_type(parameter);
                let same = |(other, _): &&(VariableId, Expr)| {
                    self[*other].name.key() == self[parameter].name.key()
                        && self[*other].class == self[parameter].class
                        && self.types.same(self[*other].known_type(), ty)
                };
                values.push(match given.iter().find(same) {
                    Some((_, value)) => value.clone(),
                    None if position < IMPLICIT_INIT_PARAMETERS => self.implicit_argument(parameter, position == 0),
                    None => self.fail(
                        Code::Inheritance,
                        self[parameter].name.span,
                        tr!("the FB_Init of {} lacks this input of its base", self[record].name),
                        tr!("declare it there too, with the same type"),
                    ),
                });
            }
            self.call_exactly(routine, record, &place, values, out);
        }
    }

    fn implicit_argument(&mut self, parameter: VariableId, truth: bool) -> Expr {
        let ty = self.variable_type(parameter);
        if self.types.same(ty, Ty::BOOL) && self[parameter].class == crate::syntax::ast::Class::Input {
            return Expr::truth(truth);
        }
        let help = tr!("FB_Init starts with the inputs bInitRetains and bInCopyCode, and FB_Exit has bInCopyCode");
        self.fail(Code::Declaration, self[parameter].name.span, tr!("this must be an input of type BOOL"), help)
    }

    fn call_exactly(
        &mut self,
        routine: RoutineId,
        record: RecordId,
        place: &Place,
        values: Vec<Expr>,
        out: &mut Block,
    ) {
        let receiver = Receiver { record, address: self.address_of(place.clone()), dynamic: false };
        out.push(Statement::Evaluate(self.invoke(routine, Some(receiver), values, place.span)));
    }

    /// The routines of one name along a block's lineage, the most basic first.
    fn chain(&self, record: RecordId, selector: Selector<'a>) -> Vec<RoutineId> {
        let declared =
            self.lineage(record).into_iter().filter_map(|block| self[block].routines.get(&selector).copied());
        declared.filter(|routine| !self.is_abstract(*routine)).collect()
    }

    /// The methods marked `call_after_init` that an instance of the record runs.
    pub(super) fn marked_after_init(&self, record: RecordId) -> Vec<RoutineId> {
        let is_marked = |pou: &Pou<'_>| {
            pou.kind == PouKind::Method && Attribute::find(&pou.attributes, "call_after_init").is_some()
        };
        let routines = self.lineage(record).into_iter().flat_map(|block| &self[block].routines);
        let marked = routines.filter(|(_, routine)| self[**routine].pou.is_some_and(is_marked));
        let mut marked: Vec<_> = marked.filter_map(|(selector, _)| self.find_routine(record, *selector)).collect();
        marked.sort();
        marked.dedup();
        marked
    }

    /// Calls those methods for every instance at a place, members first.
    pub(super) fn after_init(&mut self, place: Place, out: &mut Block) {
        let (element, count) = self.flattened(place.ty);
        let (Type::Record(record), true) = (self[element], self.known_layout(element).needs_after_init) else { return };
        let routine = self.own_routine(record, AFTER_INIT, |checker, instance, out| {
            for variable in checker.kept_members(record) {
                let place = checker.variable_place(variable, Some(instance.clone()), Span::default());
                checker.after_init(place, out);
            }
            for routine in checker.marked_after_init(record) {
                let receiver = Receiver { record, address: checker.address_of(instance.clone()), dynamic: false };
                out.push(Statement::Evaluate(checker.call_routine(
                    routine,
                    Some(receiver),
                    &[],
                    checker[record].name.span,
                )));
            }
        });
        self.for_each(place.part(0, element), count, out, |checker, instance, out| {
            out.push(checker.call_own(routine, record, instance))
        });
    }

    /// For each block that has instances and an `FB_Reinit` without parameters, a routine that calls it.
    pub(super) fn reinitialisers(&mut self) -> Vec<(RecordId, RoutineId)> {
        let mut found = Vec::new();
        for record in RecordId::all(self) {
            if self[record].kind == RecordKind::FunctionBlock
                && self.made.contains_key(&(record, INITIALISER))
                && let Some(method) = self.chain(record, FB_REINIT).pop()
                && self[method].parameters.is_empty()
                && self[method].result.is_none_or(|result| !self.is_indirect(result))
            {
                let call = |checker: &mut Self, instance, out: &mut Block| {
                    checker.call_exactly(method, record, &instance, Vec::new(), out)
                };
                found.push((record, self.own_routine(record, REINITIALISER, call)));
            }
        }
        found
    }

    fn finaliser(&mut self, record: RecordId) -> RoutineId {
        self.own_routine(record, FINALISER, |checker, instance, out| {
            for routine in checker.chain(record, FB_EXIT).into_iter().rev() {
                let values = checker[routine]
                    .parameters
                    .clone()
                    .into_iter()
                    .map(|parameter| checker.implicit_argument(parameter, false))
                    .collect();
                checker.call_exactly(routine, record, &instance, values, out);
            }
            for variable in checker.kept_members(record).into_iter().rev() {
                let place = checker.variable_place(variable, Some(instance.clone()), Span::default());
                checker.finalise(place, out);
            }
        })
    }

    /// Calls `FB_Exit` of every instance at a place.
    pub(super) fn finalise(&mut self, place: Place, out: &mut Block) {
        let (element, count) = self.flattened(place.ty);
        if let (Type::Record(record), true) = (self[element], self.known_layout(element).needs_exit) {
            let finaliser = self.finaliser(record);
            self.for_each(place.part(0, element), count, out, |checker, instance, out| {
                out.push(checker.call_own(finaliser, record, instance))
            });
        }
    }

    /// Like [`Checker::finalise`], for what a pointer leads to, which may be of a block that extends its type.
    pub(super) fn finalise_any(&mut self, place: Place, out: &mut Block) {
        match self[place.ty] {
            Type::Record(record)
                if self.descendants(record).iter().any(|block| self.known_layout(self[*block].ty).needs_exit) =>
            {
                let declared = self.finaliser(record);
                let routine =
                    self.dispatcher(record, ANY_FINALISER, declared, |checker, block| Some(checker.finaliser(block)));
                out.push(self.call_own(routine, record, place));
            }
            _ => self.finalise(place, out),
        }
    }

    /// Tells each variable marked `instance-path` the path of its instance.
    pub(super) fn write_paths(&mut self, place: Place, path: &str, out: &mut Block) {
        if !self.known_layout(place.ty).has_paths {
            return;
        }
        if let Type::Array { element, dimension, joined } = self[place.ty] {
            let stride = self.size_of(element, place.span);
            for (position, index) in (0..).zip(dimension.low..=dimension.high) {
                let path = format!(
                    "{path}{}{index}{}",
                    if path.ends_with(',') { "" } else { "[" },
                    if joined { "," } else { "]" }
                );
                self.write_paths(place.clone().element(Expr::dword(position), stride, element), &path, out);
            }
        }
        let Type::Record(record) = self[place.ty] else { return };
        for variable in self.kept_members(record) {
            let member = self.variable_place(variable, Some(place.clone()), place.span);
            if self[variable].has_attribute("instance-path")
                && matches!(self[member.ty], Type::String { wide: false, .. })
            {
                let text = self.text_constant(path);
                self.store(member, text, out);
            } else {
                self.write_paths(member, &format!("{path}.{}", self[variable].name), out);
            }
        }
    }

    pub(super) fn single_place(&self, record: RecordId) -> Place {
        Place::new(Base::Single(record), self[record].ty, self[record].name.span)
    }
}
