//! Initial values. All of it works on memory that holds zeros.

use ferrule_image::Elementary;
use ferrule_translation::tr;

use super::Checker;
use super::names::Want;
use crate::analysis::Usage;
use crate::diagnostic::Code;
use crate::ir::{Block, Expr, ExprKind, Place, Statement};
use crate::model::{AliasId, Entity, RecordId, RecordKind, Scope, Storage, Ty, Type, VariableId};
use crate::syntax::ast::{Argument, Expression, ExpressionKind};

impl<'a> Checker<'a> {
    pub(super) fn clear(&mut self, place: &Place, out: &mut Block) {
        out.push(match self.scalar(place.ty) {
            Some(held) => Statement::Store(place.clone(), Expr::integer(0, held)),
            None => {
                Statement::Zero { size: self.size_of(place.ty, place.span), target: self.address_of(place.clone()) }
            }
        });
    }

    /// In CODESYS's order: the type's own values, `FB_Init`, the declaration's values, `call_after_init`.
    pub(super) fn initialise_variable(&mut self, variable: VariableId, place: Place, out: &mut Block) {
        self.set_variable(variable, place.clone(), out);
        self.after_init(place, out);
    }

    /// Leaves out `call_after_init`, which waits until all around the variable has its values too.
    pub(super) fn set_variable(&mut self, variable: VariableId, place: Place, out: &mut Block) {
        let arguments = self[variable].declaration.map_or(&[][..], |declaration| &declaration.arguments);
        let (place, outer) =
            (Place { span: self[variable].name.span, ..place }, self.frame.initialising.replace(variable));
        self.in_scope(self[variable].scope, |checker| {
            checker.construct(place.clone(), arguments, out);
            if let Some(initial) = checker[variable].initial() {
                checker.fill_declared(place, initial, out);
            }
        });
        self.frame.initialising = outer;
    }

    /// An initial value may call a function whose default argument is that very value.
    fn fill_declared(&mut self, place: Place, initial: &'a Expression<'a>, out: &mut Block) {
        if self.filling.contains(&initial.span) {
            return self.circular(initial.span, tr!("give the call all of its arguments"));
        }
        self.filling.push(initial.span);
        self.fill(place, initial, out);
        self.filling.pop();
    }

    /// Reports the mistakes in an input's initial value, which only a call that leaves it out would use.
    pub(super) fn check_initial_value(&mut self, variable: VariableId) {
        if let Some(initial) = self[variable].initial() {
            let (scope, ty) = (self[variable].scope, self.variable_type(variable));
            self.check_values(scope, ty, initial);
        }
    }

    pub(super) fn check_default(&mut self, alias: AliasId) {
        let ty = self.alias_type(alias);
        self.layout(ty, self[alias].name.span);
        if let Some(initial) = self[alias].initial {
            self.check_values(Scope { unit: self[alias].unit, ..Scope::default() }, ty, initial);
        }
    }

    fn check_values(&mut self, scope: Scope, ty: Ty, initial: &'a Expression<'a>) {
        self.declaring(scope, initial.span, |checker| {
            let place = checker.temporary(ty, initial.span);
            checker.fill(place, initial, &mut Block::new());
        });
    }

    pub(super) fn construct(&mut self, place: Place, arguments: &'a [Vec<Argument<'a>>], out: &mut Block) {
        let (ty, span) = (place.ty, place.span);
        let is_instance = matches!(self[self.flattened(ty).0], Type::Record(_) | Type::Error);
        if !arguments.is_empty() && !is_instance {
            return self.report(
                Code::Arguments,
                span,
                tr!("only an instance takes arguments in its declaration"),
                tr!("an initial value follows `:=`"),
            );
        }
        if !self.layout(ty, span).needs_setup && arguments.is_empty() {
            return;
        }
        if let Some((alias, base)) = self.types.alias(ty) {
            self.construct(Place { ty: base, ..place.clone() }, arguments, out);
            let scope = Scope { unit: self[alias].unit, ..Scope::default() };
            if let Some(initial) = self[alias].initial {
                self.in_scope(scope, |checker| checker.fill_declared(place, initial, out));
            }
            return;
        }
        match (self[ty], self.scalar(ty)) {
            (Type::Array { .. }, _) if arguments.len() > 1 => self.construct_each(place, arguments, out),
            (Type::Array { element, dimension, .. }, _) => {
                self.for_each(place.part(0, element), dimension.length(), out, |checker, element, out| {
                    checker.construct(element, arguments, out)
                });
            }
            (Type::Record(record), _) => {
                self.construct_record(record, place, arguments.first().map_or(&[][..], Vec::as_slice), false, out)
            }
            (_, Some(held)) => out.push(Statement::Store(place, Expr::integer(self.default_number(ty), held))),
            _ => {}
        }
    }

    fn construct_each(&mut self, array: Place, arguments: &'a [Vec<Argument<'a>>], out: &mut Block) {
        let ((element, count), span) = (self.flattened(array.ty), array.span);
        if count != arguments.len() as u64 {
            let message = tr!("the array has {count} instances, but there are arguments for {}", arguments.len());
            return self.report(Code::Arguments, span, message, tr!("give one `(…)` for each, or one for all"));
        }
        let stride = self.size_of(element, span);
        for (index, own) in (0..).zip(arguments) {
            self.construct(array.clone().element(Expr::dword(index), stride, element), std::slice::from_ref(own), out);
        }
    }

    /// Stores the values that a declaration gives.
    pub(super) fn fill(&mut self, place: Place, initial: &'a Expression<'a>, out: &mut Block) {
        crate::with_stack(|| match (self[place.ty], &initial.kind) {
            (Type::Array { .. }, ExpressionKind::Array(items)) => self.fill_array(place, items, out),
            // CoDeSys 2 writes no brackets, also around one value or one repeat.
            (
                Type::Array { .. },
                ExpressionKind::Integer(_) | ExpressionKind::Real(_) | ExpressionKind::Structure(_),
            ) => {
                self.object(
                    Code::TypeMismatch,
                    initial.span,
                    tr!("only the array's first element gets this value"),
                    tr!("write `[…]` around the values"),
                );
                self.fill_array(place, std::slice::from_ref(initial), out);
            }
            (Type::Array { .. }, _) if self.repeat(initial).is_some() => {
                self.fill_array(place, std::slice::from_ref(initial), out)
            }
            (Type::Record(record), ExpressionKind::Structure(members)) => {
                self.fill_members(record, &place, members, out)
            }
            _ => {
                let value = self.value_as(initial, place.ty);
                self.store(place, value, out);
            }
        });
    }

    fn fill_members(&mut self, record: RecordId, place: &Place, members: &'a [Argument<'a>], out: &mut Block) {
        for (index, member) in members.iter().enumerate() {
            let (Some(name), Some(value)) = (member.name, &member.value) else { continue };
            if members[..index].iter().any(|earlier| earlier.name.is_some_and(|earlier| earlier.key() == name.key())) {
                self.report(Code::Arguments, name.span, tr!("`{name}` is given twice"), tr!("remove one"));
            }
            let found = self.pin_named(record, name);
            found.inspect(|entity| _ = self.mention(name, *entity, Usage::Write));
            match found {
                Some(Entity::Variable(variable)) if matches!(self[variable].storage, Storage::Member(_)) => {
                    self[variable].used = true;
                    let mut member = self.variable_place(variable, Some(place.clone()), name.span);
                    if self[variable].class == crate::syntax::ast::Class::InOut {
                        member.ty = if self[variable].indirect { Elementary::Dword.into() } else { member.ty };
                        let address = self.argument(variable, Some(value), name.span);
                        self.store(member, address, out);
                    } else {
                        self.fill(member, value, out);
                    }
                }
                Some(Entity::Routine(_)) if self[record].kind == RecordKind::FunctionBlock => {
                    let receiver = self.receiver(record, super::access::Target::at(place.clone()));
                    if let Some(setter) = self.setter(receiver, name, name.span) {
                        let value = self.value_as(value, setter.ty());
                        self.pour(setter, value, out);
                    }
                }
                Some(_) => self.report(
                    Code::NotWritable,
                    name.span,
                    tr!("`{name}` is the same for all instances"),
                    tr!("remove it here"),
                ),
                None => self.unknown_member(record, name),
            }
        }
    }

    /// The count and the values of an item such as `3(7)`.
    fn repeat(&mut self, item: &'a Expression<'a>) -> Option<(&'a Expression<'a>, &'a [Argument<'a>])> {
        let ExpressionKind::Call(count, values) = &item.kind else { return None };
        let counts = match count.kind {
            ExpressionKind::Name(name) => matches!(
                self.lookup(name, Want::Value(Ty::NOTHING)),
                Some(Entity::Variable(_) | Entity::Enumerator(..))
            ),
            ExpressionKind::Member(..) => matches!(
                self.meaning(count, Want::Value(Ty::NOTHING)),
                super::access::Meaning::Variable(_) | super::access::Meaning::Value(_)
            ),
            _ => true,
        };
        counts.then_some((count, values))
    }

    fn fill_array(&mut self, array: Place, items: &'a [Expression<'a>], out: &mut Block) {
        let first = match self.repeat(&items[0]) {
            Some((_, values)) => values.first().and_then(|value| value.value.as_ref()),
            None => items.first(),
        };
        // Lists in the list are rows. Otherwise the values run through all dimensions.
        let (element, count) = match (self[array.ty], first.map(|first| &first.kind)) {
            (Type::Array { element, dimension, joined }, Some(ExpressionKind::Array(_))) if joined => {
                (element, dimension.length())
            }
            (_, Some(ExpressionKind::Array(_) | ExpressionKind::Name(_))) => {
                let (element, dimensions) = self.dimensions(array.ty);
                (element, dimensions.iter().fold(1_u64, |count, dimension| count.saturating_mul(dimension.length())))
            }
            _ => self.flattened(array.ty),
        };
        let stride = self.size_of(element, array.span);
        let (mut position, mut stores) = (0_u64, Block::new());
        for item in items {
            let repeat = self.repeat(item);
            let Some(times) = repeat.map_or(Some(1), |(times, _)| self.constant_between(times, 0, i32::MAX.into()))
            else {
                return;
            };
            let width =
                repeat.map_or(
                    1,
                    |(_, values)| if values.iter().all(|value| value.name.is_none()) { values.len().max(1) } else { 1 },
                );
            let taken = times as u64 * width as u64;
            if position + taken > count {
                let message = tr!("there are more values than the {count} that the array holds");
                return self.report(Code::OutOfRange, item.span, message, tr!("remove some, or widen the bounds"));
            }
            let start = array.clone().element(Expr::dword(position as u32), stride, element);
            match repeat {
                None => self.fill(start, item, &mut stores),
                Some((_, values)) => self.fill_repeatedly(start, times as u64, width as u32, values, &mut stores),
            }
            position += taken;
        }
        let merged = self.as_one_copy(&array, stride, &stores).filter(|_| self.scalar(element).is_some());
        out.extend(merged.map_or(stores, |copy| vec![copy]));
    }

    fn fill_repeatedly(&mut self, start: Place, times: u64, width: u32, values: &'a [Argument<'a>], out: &mut Block) {
        let element = start.ty;
        let stride = self.size_of(element, start.span);
        let dimension = ferrule_image::Dimension { low: 1, high: width as i32 };
        let group = self.types.intern(Type::Array { element, dimension, joined: false });
        self.for_each(start.part(0, group), times, out, |checker, group, out| match checker[element] {
            Type::Record(record) if values.iter().any(|value| value.name.is_some()) => {
                checker.fill_members(record, &group.part(0, element), values, out)
            }
            _ => {
                for (index, value) in (0..).zip(values.iter().filter_map(|value| value.value.as_ref())) {
                    checker.fill(group.clone().part(index * stride, element), value, out);
                }
            }
        });
    }

    /// A table of constants is much smaller as data than as code.
    fn as_one_copy(&mut self, array: &Place, stride: u32, stores: &[Statement]) -> Option<Statement> {
        const FEWEST: usize = 8;
        let mut bytes = Vec::new();
        for store in stores {
            let Statement::Store(place, value) = store else { return None };
            let bits = match value.kind {
                _ if place.offset != array.offset + bytes.len() as u32 => return None,
                ExprKind::Integer(number) => number as u64,
                ExprKind::Real(number) if value.held == Elementary::Real => (number as f32).to_bits().into(),
                ExprKind::Real(number) => number.to_bits(),
                _ => return None,
            };
            bytes.extend(bits.to_le_bytes().iter().take(stride as usize));
        }
        let (size, span) = (bytes.len() as u32, array.span);
        let source = Expr::new(ExprKind::Bytes(bytes.into()), Elementary::Dword);
        (stores.len() >= FEWEST).then(|| Statement::Copy { target: self.address_of(array.clone()), source, size, span })
    }
}
