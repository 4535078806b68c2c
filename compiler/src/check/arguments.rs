//! Which argument goes to which parameter, and how it is passed.

use ferrule_image::{Elementary, Family, same_name};
use ferrule_translation::{counted, tr};

use super::Checker;
use super::access::{Lock, Target};
use super::names::{Want, suggestion};
use crate::analysis::Usage;
use crate::diagnostic::Code;
use crate::ir::{Block, Expr, Place, Statement};
use crate::model::{Entity, RoutineId, Ty, Type, VariableId};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{Argument, Class, Damage, Expression, PouKind, TypeKind};

/// Whether an ANY type takes a variable of this type.
type Generic = fn(Type) -> bool;

fn family_in(kind: Type, families: &[Family]) -> bool {
    matches!(kind, Type::Elementary(base) | Type::Enumeration(_, base) | Type::Subrange { base, .. } if families.contains(&base.family()))
}

pub fn generic_named(name: &str) -> Option<Generic> {
    use Family::*;
    let generics: [(&str, Generic); 8] = [
        ("ANY", |_| true),
        ("ANY_ELEMENTARY", |kind| matches!(kind, Type::Elementary(_) | Type::String { .. })),
        ("ANY_BIT", |kind| family_in(kind, &[Bool, Bits])),
        ("ANY_NUM", |kind| family_in(kind, &[Signed, Unsigned, Real])),
        ("ANY_INT", |kind| family_in(kind, &[Signed, Unsigned])),
        ("ANY_REAL", |kind| family_in(kind, &[Real])),
        ("ANY_DATE", |kind| family_in(kind, &[Date, TimeOfDay, DateAndTime])),
        ("ANY_STRING", |kind| matches!(kind, Type::String { .. })),
    ];
    generics.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, generic)| generic)
}

impl<'a> Checker<'a> {
    /// The argument for each parameter, if the call gives one.
    pub(super) fn match_arguments(
        &mut self,
        routine: RoutineId,
        parameters: &[VariableId],
        arguments: &'a [Argument<'a>],
        span: Span,
    ) -> Option<Vec<Option<&'a Expression<'a>>>> {
        let (callee, errors) = (self.routine_name(routine), self.errors);
        let on_instance =
            self[routine].pou.is_some_and(|pou| matches!(pou.kind, PouKind::FunctionBlock | PouKind::Program));
        let damaged = self[routine].pou.is_some_and(|pou| pou.damage == Damage::Declarations)
            || on_instance && self[routine].scope.record.is_some_and(|record| self[record].damaged);
        if damaged {
            self.check_loosely(arguments);
            return None;
        }
        let mut matched: Vec<Option<&'a Argument<'a>>> = vec![None; parameters.len()];
        let inputs: Vec<_> =
            (0..parameters.len()).filter(|index| self[parameters[*index]].class != Class::Output).collect();
        for (position, argument) in arguments.iter().enumerate() {
            let index = match argument.name {
                Some(name) => self.named_parameter(&callee, parameters, name, argument.output),
                None if position >= inputs.len() && self.errors == errors => {
                    self.wrong_count(&callee, inputs.len(), arguments.len(), argument.span);
                    None
                }
                None => inputs.get(position).copied(),
            };
            match index {
                Some(index) if matched[index].replace(argument).is_some() => {
                    self.report(
                        Code::Arguments,
                        argument.span,
                        tr!("`{}` is given twice", self[parameters[index]].name),
                        tr!("remove one"),
                    );
                }
                _ => {}
            }
        }
        let unnamed = arguments.iter().all(|argument| argument.name.is_none());
        let missing = |index: &usize| matched[*index].is_none() && self[parameters[*index]].initial().is_none();
        if unnamed && !on_instance && self.errors == errors && inputs.iter().any(missing) {
            self.wrong_count(&callee, inputs.len(), arguments.len(), span);
        }
        if self.errors > errors {
            self.check_loosely(arguments);
            return None;
        }
        Some(matched.into_iter().map(|argument| argument?.value.as_ref()).collect())
    }

    fn wrong_count(&mut self, callee: &str, wanted: usize, given: usize, span: Span) {
        let message = tr!("{callee} takes {}, not {given}", counted(wanted, "argument", "arguments"));
        self.report(Code::Arguments, span, message, tr!("give one for each input, or name those that you give"));
    }

    fn named_parameter(
        &mut self,
        callee: &str,
        parameters: &[VariableId],
        name: Name<'a>,
        output: bool,
    ) -> Option<usize> {
        let names: Vec<_> = parameters.iter().map(|parameter| self[*parameter].name.text).collect();
        let aliased = |parameter: &VariableId| self.pin_alias(*parameter).is_some_and(|alias| name.is(alias));
        let Some(index) = names.iter().position(|known| name.is(known)).or_else(|| parameters.iter().position(aliased))
        else {
            self.unknown_parameter(callee, names, name);
            return None;
        };
        let usage = if output { Usage::Read } else { Usage::Write };
        self.mention(name, Entity::Variable(parameters[index]), usage);
        if output != (self[parameters[index]].class == Class::Output) {
            let (message, sign) = match output {
                true => (tr!("`{name}` is an input of {callee}"), ":="),
                false => (tr!("`{name}` is an output of {callee}"), "=>"),
            };
            self.report(Code::Arguments, name.span, message, tr!("write `{name} {sign} …`"));
        }
        Some(index)
    }

    /// The standard's name for an input that CODESYS calls otherwise.
    pub(super) fn pin_alias(&self, variable: VariableId) -> Option<&'a str> {
        crate::syntax::ast::Attribute::find(&self[variable].declaration?.attributes, "ferrule_alias")
            .map(|alias| alias.value)
    }

    fn unknown_parameter(&mut self, callee: &str, names: Vec<&str>, name: Name<'a>) {
        let listed = match names.len() {
            0 => tr!("it has none").into(),
            1..=12 => tr!("it has {}", names.join(", ")),
            _ => tr!("look at the declaration of {callee}"),
        };
        self.report(
            Code::Arguments,
            name.span,
            tr!("{callee} has no parameter `{name}`"),
            suggestion(name, names).unwrap_or(listed),
        );
    }

    /// The arguments of a standard function, in the order of its pins. An extensible one takes more like its last.
    pub(super) fn in_order(
        &mut self,
        callee: &str,
        pins: &[&str],
        extensible: bool,
        arguments: &'a [Argument<'a>],
        span: Span,
    ) -> Option<Vec<&'a Expression<'a>>> {
        if arguments.len() < pins.len() || arguments.len() > pins.len() && !extensible {
            self.wrong_count(callee, pins.len(), arguments.len(), span);
            self.check_loosely(arguments);
            return None;
        }
        let mut ordered = vec![None; arguments.len()];
        for (position, argument) in arguments.iter().enumerate() {
            let index = argument.name.map_or(Some(position), |name| pin_index(pins, name.text));
            match (index.and_then(|index| ordered.get_mut(index)), argument.name) {
                (Some(slot @ None), _) if !argument.output && argument.value.is_some() => {
                    *slot = argument.value.as_ref()
                }
                (None, Some(name)) => {
                    self.unknown_parameter(callee, pins.to_vec(), name);
                    return None;
                }
                _ => {
                    self.report(
                        Code::Arguments,
                        argument.span,
                        tr!("{callee} needs one value for each input"),
                        tr!("it has {}", pins.join(", ")),
                    );
                    return None;
                }
            }
        }
        ordered.into_iter().collect()
    }

    pub(super) fn generic_of(&self, variable: VariableId) -> Option<Generic> {
        match &self[variable].written_type?.kind {
            TypeKind::Named(path) if path.len() == 1 => generic_named(path[0].text),
            _ => None,
        }
    }

    /// What is passed for an input or an in-out.
    pub(super) fn argument(&mut self, parameter: VariableId, argument: Option<&'a Expression<'a>>, span: Span) -> Expr {
        let (ty, name, constant) = (self.variable_type(parameter), self[parameter].name, self[parameter].constant);
        let (generic, open) = (self.generic_of(parameter), matches!(self[ty], Type::OpenArray { .. }));
        let by_value = self[parameter].class == Class::Input && generic.is_none() && !open;
        let argument = match argument {
            Some(argument) if by_value => return self.value_as(argument, ty),
            Some(argument) => argument,
            None if by_value => return self.default_argument(parameter, ty, span),
            None => {
                return self.fail(
                    Code::InOut,
                    span,
                    tr!("`{name}` needs a variable in every call"),
                    tr!("add `{name} := …`"),
                );
            }
        };
        let (meaning, span) = (self.meaning(argument, Want::Value(ty)), argument.span);
        let read_only = constant || self[parameter].class == Class::Input;
        let Some(mut target) = self.as_target(meaning, span) else { return Expr::invalid() };
        self.note_usage(&target, if read_only && generic.is_none() { Usage::Read } else { Usage::Shared });
        match target.lock {
            _ if read_only => self.note_use(&target, span),
            Some(Lock::Constant | Lock::Result) => {
                let message = tr!("`{name}` is an in-out, so it needs a variable that can be written");
                return self.fail(
                    Code::InOut,
                    span,
                    message,
                    tr!("pass a variable, or declare it VAR_IN_OUT CONSTANT"),
                );
            }
            _ => target = self.writable(super::access::Meaning::Variable(target.clone()), span).unwrap_or(target),
        }
        match generic {
            Some(takes) if takes(self[target.place.ty]) => {
                self.bytes_of(target, Ty::NOTHING, span).map_or(Expr::invalid(), |target| self.describe_any(target, ty))
            }
            Some(_) => {
                let wanted = self[parameter].written_type.map(|written| self.quote(written.span)).unwrap_or_default();
                self.wrong_kind(&Expr::invalid().typed(target.place.ty), span, &wanted)
            }
            None if open => self.describe_array(target.place, ty),
            None if constant && target.lock == Some(Lock::Result) && self.scalar(ty).is_some() => {
                let value = self.read(target, span);
                let value = super::access::Meaning::Value(self.convert(value, ty, span));
                self.as_target(value, span).map_or(Expr::invalid(), |copy| self.address_of(copy.place))
            }
            None => {
                let place = self.sharable(Target { unbounded: target.unbounded || constant, ..target }, ty, span);
                place.map_or(Expr::invalid(), |place| self.address_of(place))
            }
        }
    }

    fn default_argument(&mut self, parameter: VariableId, ty: Ty, span: Span) -> Expr {
        let (place, mut steps) = (self.temporary(ty, span), Block::new());
        self.clear(&place, &mut steps);
        self.initialise_variable(parameter, place.clone(), &mut steps);
        self.load(place).after(steps)
    }

    /// Fills a temporary with DWORDs.
    fn descriptor(&mut self, ty: Ty, fields: Vec<Expr>, span: Span) -> Expr {
        let place = self.temporary(ty, span);
        let field = |(index, value): (u32, Expr)| {
            Statement::Store(place.clone().part(4 * index, Elementary::Dword.into()), value.convert(Elementary::Dword))
        };
        let steps = (0..).zip(fields).map(field).collect();
        self.load(place).after(steps)
    }

    fn describe_array(&mut self, array: Place, open: Ty) -> Expr {
        let ((element, dimensions), span) = (self.dimensions(array.ty), array.span);
        match self[open] {
            _ if self.types.same(array.ty, open) => self.load(array),
            Type::OpenArray { element: wanted, rank }
                if dimensions.len() == rank as usize && self.same_shape(element, wanted) =>
            {
                let bounds = dimensions
                    .iter()
                    .flat_map(|bounds| [bounds.low, bounds.high])
                    .map(|bound| Expr::integer(bound, Elementary::Dint));
                let fields = std::iter::once(self.address_of(array)).chain(bounds).collect();
                self.descriptor(open, fields, span)
            }
            _ => self.mismatch(&Expr::nothing().typed(array.ty), open, span),
        }
    }

    fn describe_any(&mut self, mut target: Target, any: Ty) -> Expr {
        let (ty, span) = (target.place.ty, target.place.span);
        self.note_write(&target);
        if self.types.same(ty, any) {
            return self.load(target.place);
        }
        if target.place.bit.is_some() && self[self.scope.unit].lenient {
            self.object(
                Code::InOut,
                span,
                tr!("{} is one bit, so its whole byte is passed", self.quote(span)),
                tr!("use a BOOL"),
            );
            target.place.bit = None;
        }
        let Some(place) = self.sharable(target, ty, span) else { return Expr::invalid() };
        let fields =
            vec![Expr::dword(type_class(self[ty])), self.address_of(place), Expr::dword(self.size_of(ty, span))];
        self.descriptor(any, fields, span)
    }
}

/// Pins such as IN1 and IN2 go on as IN3. The standard calls the string functions' pins IN, IN1, L and P.
fn pin_index(pins: &[&str], name: &str) -> Option<usize> {
    const STANDARD: [(&str, &[&str]); 5] =
        [("IN", &["STR"]), ("IN1", &["STR1"]), ("IN2", &["STR2"]), ("L", &["SIZE", "LEN"]), ("P", &["POS"])];
    let aliases = STANDARD.iter().find(|(standard, _)| same_name(standard, name)).map_or(&[][..], |found| found.1);
    pins.iter().position(|pin| same_name(pin, name) || aliases.contains(pin)).or_else(|| {
        let number = |pin: &str| pin.trim_start_matches(char::is_alphabetic).parse::<usize>().ok();
        number(name)?.checked_sub(number(pins.last()?)?)?.checked_add(pins.len() - 1)
    })
}

/// The number of a type in `__SYSTEM.TYPE_CLASS`.
fn type_class(kind: Type) -> u32 {
    use Elementary::*;
    const FROM_2: [Elementary; 14] =
        [Byte, Word, Dword, Lword, Sint, Int, Dint, Lint, Usint, Uint, Udint, Ulint, Real, Lreal];
    match kind {
        Type::Elementary(Bool) => 0,
        Type::Elementary(Time) => 18,
        Type::Elementary(Date) => 19,
        Type::Elementary(Dt) => 20,
        Type::Elementary(Tod) => 21,
        Type::Elementary(Ltime) => 37,
        Type::Elementary(Ldate) => 46,
        Type::Elementary(Ldt) => 47,
        Type::Elementary(Ltod) => 48,
        Type::Elementary(number) => 2 + FROM_2.iter().take_while(|known| **known != number).count() as u32,
        Type::String { wide, .. } => 16 + u32::from(wide),
        Type::Pointer(_) => 22,
        Type::Subrange { .. } => 24,
        Type::Enumeration(..) => 25,
        Type::Array { .. } => 26,
        _ => 28,
    }
}
