//! Calls of functions, methods, properties and instances.
//!
//! A routine takes the address of its instance, then that of a result which is no scalar, then one value for each
//! parameter. An output is an address to copy it to, or 0. The callee copies the inputs that are no scalars.

use ferrule_image::Elementary;
use ferrule_translation::tr;

use super::Checker;
use super::access::{Lock, Meaning, Receiver, Target};
use super::assignment::Sink;
use super::names::Want;
use crate::analysis::Usage;
use crate::diagnostic::Code;
use crate::ir::{Block, Expr, ExprKind, Place, Statement};
use crate::model::{BODY, Entity, RecordId, RecordKind, RoutineId, Ty, Type, VariableId};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{Argument, Attribute, Class, Expression, ExpressionKind, PouKind};

impl<'a> Checker<'a> {
    pub(super) fn call(
        &mut self,
        callee: &'a Expression<'a>,
        arguments: &'a [Argument<'a>],
        hint: Ty,
        span: Span,
    ) -> Expr {
        if let Some(call) = self.call_fb_init(callee, arguments) {
            return call;
        }
        let meaning = self.meaning(callee, Want::Callable);
        self.infer_block(callee.span, arguments);
        if let Meaning::Function(_) | Meaning::Method(..) = meaning {
            self.note_last(Usage::Call);
        }
        let target = match meaning {
            Meaning::Builtin(name) => return self.builtin(name, arguments, hint, span),
            Meaning::Function(routine) => return self.call_function(routine, arguments, span),
            Meaning::Method(receiver, name) => {
                match self.find_routine(receiver.record, (name.key(), PouKind::Method)) {
                    // An action takes the inputs and outputs of its block.
                    Some(action)
                        if !arguments.is_empty() && self[action].pou.is_some_and(|pou| pou.kind == PouKind::Action) =>
                    {
                        let target = Target {
                            dynamic: receiver.dynamic,
                            ..Target::at(receiver.address.place(self[receiver.record].ty, span))
                        };
                        return self.call_with_pins(action, receiver.record, target, arguments, span);
                    }
                    Some(routine) => {
                        self.check_access(routine, name.span);
                        return self.call_routine(routine, Some(receiver), arguments, span);
                    }
                    None => None,
                }
            }
            Meaning::Type(ty) if matches!(self[ty], Type::Record(_)) => {
                let name = self.describe(ty);
                self.report(
                    Code::Misuse,
                    callee.span,
                    tr!("{name} is a type, not an instance"),
                    tr!("declare a variable of type {name}, and call that"),
                );
                None
            }
            Meaning::Type(ty) if self.elementary(ty).is_some() => match callee.kind {
                ExpressionKind::Name(name) if super::builtins::exists(name.text) => {
                    return self.builtin(name, arguments, hint, span);
                }
                _ => {
                    return self.fail(
                        Code::Misuse,
                        callee.span,
                        tr!("a type cannot be called"),
                        tr!("convert with TO_{}", self.describe(ty)),
                    );
                }
            },
            other => self.as_target(other, callee.span),
        };
        match target.map(|target| (self[target.place.ty], target)) {
            Some((Type::Record(record), target))
                if matches!(self[record].kind, RecordKind::FunctionBlock | RecordKind::Program)
                    && target.lock != Some(Lock::Constant) =>
            {
                return self.call_instance(record, target, arguments, span);
            }
            Some(_) => {
                let help = tr!("only functions, methods, actions, programs and instances are called");
                self.report(Code::Misuse, callee.span, tr!("{} cannot be called", self.quote(callee.span)), help);
            }
            None => {}
        }
        self.check_loosely(arguments);
        Expr::invalid()
    }

    /// `instance.FB_Init(…)` sets the instance up anew, whether or not its block declares the method.
    fn call_fb_init(&mut self, callee: &'a Expression<'a>, arguments: &'a [Argument<'a>]) -> Option<Expr> {
        let ExpressionKind::Member(base, name) = &callee.kind else { return None };
        // Behind a pointer the block may be another, and SUPER^ calls only the base's own code.
        if !name.is("FB_Init") || matches!(base.kind, ExpressionKind::Dereference(_) | ExpressionKind::Call(..)) {
            return None;
        }
        let Meaning::Variable(target) = self.meaning(base, Want::Value(Ty::NOTHING)) else { return None };
        let Type::Record(record) = self[target.place.ty] else { return None };
        if self[record].kind != RecordKind::FunctionBlock || target.dynamic || target.lock == Some(Lock::Constant) {
            return None;
        }
        let mut steps = Block::new();
        let place = self.pin(target.place, &mut steps);
        self.construct_record(record, place.clone(), arguments, true, &mut steps);
        self.after_init(place, &mut steps);
        Some(Expr::truth(true).after(steps))
    }

    /// Checks the arguments of a call that is already known to be wrong.
    pub(super) fn check_loosely(&mut self, arguments: &'a [Argument<'a>]) {
        for value in arguments.iter().filter_map(|argument| argument.value.as_ref()) {
            self.meaning(value, Want::Value(Ty::ERROR));
        }
    }

    /// The string functions also take WSTRINGs, and CONCAT takes any number of strings.
    fn call_function(&mut self, routine: RoutineId, arguments: &'a [Argument<'a>], span: Span) -> Expr {
        self.check_access(routine, span);
        let attributes = self[routine].pou.map_or(&[][..], |pou| &pou.attributes);
        match Attribute::find(attributes, "ferrule_wide") {
            Some(wide) => self.call_string_function(routine, wide.value, arguments, span),
            None => self.call_routine(routine, None, arguments, span),
        }
    }

    fn call_string_function(
        &mut self,
        narrow: RoutineId,
        wide_name: &'a str,
        arguments: &'a [Argument<'a>],
        span: Span,
    ) -> Expr {
        let parameters = self[narrow].parameters.clone();
        let extensible = wide_name == "WCONCAT";
        let pins: Vec<_> = parameters.iter().map(|parameter| self[*parameter].name.text).collect();
        let name = self.routine_name(narrow);
        let Some(written) = self.in_order(&name, &pins, extensible, arguments, span) else { return Expr::invalid() };
        let values: Vec<_> =
            written.iter().map(|argument| (self.value(argument, Ty::NOTHING), argument.span)).collect();
        let routine = match (self[values[0].0.ty], self.bundled(wide_name)) {
            (Type::String { wide: true, .. }, Some(Entity::Routine(wide))) => wide,
            _ => narrow,
        };
        let types: Vec<_> =
            self[routine].parameters.clone().into_iter().map(|parameter| self.variable_type(parameter)).collect();
        let invoke = |checker: &mut Self, given: Vec<Expr>| match routine == narrow && checker.joins_strings() {
            true => checker.string_function(&name, given, span),
            false => checker.invoke(routine, None, given, span),
        };
        let mut given = Vec::new();
        for (index, (value, at)) in values.into_iter().enumerate() {
            if given.len() == types.len() {
                given = vec![invoke(self, given)];
            }
            let ty = types[index.min(types.len() - 1)];
            given.push(if matches!((self[value.ty], self[ty]), (Type::String { wide, .. }, Type::String { wide: other, .. }) if wide == other) { value } else { self.convert(value, ty, at) });
        }
        invoke(self, given)
    }

    pub(super) fn call_routine(
        &mut self,
        routine: RoutineId,
        receiver: Option<Receiver>,
        arguments: &'a [Argument<'a>],
        span: Span,
    ) -> Expr {
        let parameters = self[routine].parameters.clone();
        let Some(matched) = self.match_arguments(routine, &parameters, arguments, span) else { return Expr::invalid() };
        let (mut values, mut copies) = (Vec::new(), Block::new());
        for (parameter, argument) in parameters.into_iter().zip(matched) {
            values.push(match argument {
                _ if self[parameter].class != Class::Output => self.argument(parameter, argument, span),
                None => Expr::dword(0),
                Some(target) => {
                    let ty = self.variable_type(parameter);
                    let temporary = self.temporary(ty, target.span);
                    self.copy_output(temporary.clone(), target, arguments, &mut copies);
                    self.address_of(temporary)
                }
            });
        }
        let result = self.invoke(routine, receiver, values, span);
        let mut steps = Block::new();
        let result = match result.ty {
            _ if copies.is_empty() => return result,
            Ty::NOTHING => {
                steps.push(Statement::Evaluate(result));
                Expr::nothing()
            }
            _ => self.share(result, &mut steps),
        };
        steps.extend(copies);
        result.after(steps)
    }

    fn copy_output(&mut self, output: Place, target: &'a Expression<'a>, arguments: &[Argument<'a>], out: &mut Block) {
        let named =
            arguments.iter().find(|argument| argument.span.contains(target.span)).and_then(|argument| argument.name);
        let meaning = self.destination(target);
        self.infer(target.span, &Expr::nothing().typed(output.ty));
        let Some(sink) = self.sink(meaning, target.span) else { return };
        let value = self.as_value(Meaning::Variable(Target::at(output)), target.span);
        let value = self.convert(value, sink.ty(), named.map_or(target.span, |name| name.span));
        self.pour(sink, value, out);
    }

    /// Calls a routine with one value for each of its parameters.
    pub(super) fn invoke(
        &mut self,
        routine: RoutineId,
        receiver: Option<Receiver>,
        values: Vec<Expr>,
        span: Span,
    ) -> Expr {
        self.note_call(routine, span);
        if values.iter().any(Expr::is_invalid) {
            return Expr::invalid();
        }
        let callee = receiver.as_ref().map_or(routine, |receiver| self.callee(routine, receiver, span));
        self.frame.needs.routines.push(routine);
        let instance = receiver.filter(|receiver| !self[receiver.record].kind.is_single());
        let mut arguments: Vec<_> = instance.map(|receiver| receiver.address).into_iter().collect();
        let ty = self[routine].result.map_or(Ty::NOTHING, |result| self.variable_type(result));
        let in_memory = (ty != Ty::NOTHING && self.scalar(ty).is_none()).then(|| self.temporary(ty, span));
        arguments.extend(in_memory.clone().map(|place| self.address_of(place)));
        arguments.extend(values);
        let call = Expr::new(ExprKind::Call(callee, arguments, span), self.scalar(ty).unwrap_or(Elementary::Dword));
        match in_memory {
            Some(place) => self.load(place).after(vec![Statement::Evaluate(call.typed(Ty::NOTHING))]),
            None => call.typed(ty),
        }
    }

    /// Calls one of the bundled routines that the compiler's own code relies on.
    pub(super) fn call_bundled(&mut self, name: &'a str, values: Vec<Expr>, span: Span) -> Expr {
        match self.bundled(name) {
            Some(Entity::Routine(routine)) => self.invoke(routine, None, values, span),
            _ => self.fail(
                Code::UnknownName,
                span,
                tr!("the bundled routine {name} is missing"),
                tr!("report this fault of Ferrule"),
            ),
        }
    }

    pub(super) fn call_instance(
        &mut self,
        record: RecordId,
        target: Target,
        arguments: &'a [Argument<'a>],
        span: Span,
    ) -> Expr {
        self.find_routine(record, BODY)
            .map_or(Expr::invalid(), |body| self.call_with_pins(body, record, target, arguments, span))
    }

    fn call_with_pins(
        &mut self,
        routine: RoutineId,
        record: RecordId,
        target: Target,
        arguments: &'a [Argument<'a>],
        span: Span,
    ) -> Expr {
        let Some(body) = self.find_routine(record, BODY) else { return Expr::invalid() };
        self.note_usage(&target, Usage::Call);
        let passed =
            |variable: &VariableId| matches!(self[*variable].class, Class::Input | Class::InOut | Class::Output);
        let parameters: Vec<_> = self.members(record).into_iter().filter(passed).collect();
        let Some(matched) = self.match_arguments(body, &parameters, arguments, span) else { return Expr::invalid() };
        let (mut steps, mut copies) = (Block::new(), Block::new());
        let instance = self.pin(target.place.clone(), &mut steps);
        // An action, and a block that calls its base's body, have the in-outs already.
        let own = routine != body
            || self.frame.record.is_some_and(|own| self.descends(own, record)) && target.variable.is_none();
        for (parameter, argument) in parameters.into_iter().zip(matched) {
            let mut member =
                self.variable_place(parameter, Some(instance.clone()), argument.map_or(span, |argument| argument.span));
            match (self[parameter].class, argument) {
                (Class::Output, Some(target)) => self.copy_output(member, target, arguments, &mut copies),
                (Class::InOut, None) if own => {}
                (Class::InOut, _) | (_, Some(_)) => {
                    if self[parameter].indirect {
                        member.ty = Elementary::Dword.into();
                    }
                    let value = self.argument(parameter, argument, span);
                    self.store(member, value, &mut steps);
                }
                _ => {}
            }
        }
        let receiver = self.receiver(record, Target { place: instance, ..target });
        steps.push(Statement::Evaluate(self.invoke(routine, Some(receiver), Vec::new(), span)));
        steps.extend(copies);
        Expr::nothing().after(steps)
    }

    fn accessor(&mut self, receiver: &Receiver, name: Name<'a>, kind: PouKind, span: Span) -> Option<RoutineId> {
        let routine = self.find_routine(receiver.record, (name.key(), kind));
        match routine {
            Some(routine) => {
                self.mention(
                    name,
                    Entity::Routine(routine),
                    if kind == PouKind::Getter { Usage::Read } else { Usage::Write },
                );
                self.check_access(routine, name.span);
            }
            None if kind == PouKind::Getter => {
                self.report(Code::Misuse, span, tr!("the property `{name}` cannot be read"), tr!("give it a GET"))
            }
            None => self.report(
                Code::NotWritable,
                span,
                tr!("the property `{name}` cannot be written"),
                tr!("give it a SET"),
            ),
        }
        routine
    }

    pub(super) fn get_property(&mut self, receiver: Receiver, name: Name<'a>, span: Span) -> Expr {
        match self.accessor(&receiver, name, PouKind::Getter, span).filter(|getter| self[*getter].result.is_some()) {
            Some(getter) => self.invoke(getter, Some(receiver), Vec::new(), span),
            None => Expr::invalid(),
        }
    }

    pub(super) fn setter(&mut self, receiver: Receiver, name: Name<'a>, span: Span) -> Option<Sink> {
        let setter = self.accessor(&receiver, name, PouKind::Setter, span)?;
        let ty = self.variable_type(*self[setter].parameters.last()?);
        Some(Sink::Setter(setter, receiver, ty, span))
    }
}
