//! `INT_TO_REAL`, `TO_STRING` and their kin.

use ferrule_image::{Elementary, Family, abi};
use ferrule_translation::tr;

use super::Call;
use crate::check::Checker;
use crate::check::arithmetic::rescale;
use crate::ir::{Binary, Block, Expr, ExprKind, Intrinsic, Statement};
use crate::model::{Ty, Type};
use crate::source::Span;
use crate::syntax::ast::Attribute;

const NANOSECONDS_A_DAY: u64 = 86_400_000_000_000;
/// The length of a string that is converted from one of unknown length.
const CONVERTED_CAPACITY: u32 = 255;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Elementary(Elementary),
    String { wide: bool },
}

/// The source type, if the name gives one, and the target type.
pub fn named(name: &str) -> Option<(Option<End>, End)> {
    let end = |name: &str| match name {
        "STRING" | "WSTRING" => Some(End::String { wide: name.len() == 7 }),
        "BIT" => Some(End::Elementary(Elementary::Bool)),
        _ => Elementary::named(name).map(End::Elementary),
    };
    let name = name.to_ascii_uppercase();
    if let Some(to) = name.strip_prefix("TO_") {
        return Some((None, end(to)?));
    }
    match name.split_once("_TO_")? {
        (from, to) if crate::check::arguments::generic_named(from).is_some() => Some((None, end(to)?)),
        (from, to) => Some((Some(end(from)?), end(to)?)),
    }
}

impl<'a> Checker<'a> {
    pub(super) fn named_conversion(&mut self, call: &Call<'a>) -> Expr {
        let (Some((from, to)), argument) = (named(call.name.text), call.arguments[0]) else { return Expr::invalid() };
        let value = match from {
            Some(End::Elementary(from)) => self.value_as(argument, from.into()),
            Some(End::String { wide }) => {
                let any_length = self.types.string(1 << 24, wide);
                self.value_as(argument, any_length)
            }
            None => self.value(argument, Ty::NOTHING),
        };
        self.cast(value, to, argument.span)
    }

    pub(super) fn cast(&mut self, value: Expr, to: End, span: Span) -> Expr {
        match (self[value.ty], to) {
            (Type::Error, _) => value,
            (Type::String { wide, .. }, End::String { wide: wanted }) if wide == wanted => value,
            (Type::String { capacity, .. }, End::String { wide }) => {
                let capacity = capacity.max(CONVERTED_CAPACITY);
                let intrinsic = if wide { Intrinsic::Widen } else { Intrinsic::Narrow };
                self.string_from(intrinsic, (capacity, wide), |target| vec![target, Expr::dword(capacity), value], span)
            }
            (Type::String { .. }, End::Elementary(to)) => {
                let text = self.cast(value, End::String { wide: false }, span);
                let read = |text| Expr::new(ExprKind::Intrinsic(Intrinsic::FromText(to), vec![text], span), to);
                if to.is_integer() && self.joins_strings() { self.whole_number(text, read, span) } else { read(text) }
            }
            _ if self.scalar(value.ty).is_none() => self.wrong_kind(&value, span, tr!("a number, a time or a string")),
            (kind, End::String { .. }) => {
                let named = matches!(kind, Type::Enumeration(id, _) if Attribute::find(self[id].attributes, "to_string").is_some());
                let text = if named { self.member_name(value, span) } else { self.number_text(value, span) };
                self.cast(text, to, span)
            }
            (_, End::Elementary(to)) if value.held.tick().is_some() && to.tick().is_some() => {
                let (from, day) = (value.held.family(), NANOSECONDS_A_DAY / value.held.tick().unwrap_or(1));
                let part = match (from, to.family()) {
                    (Family::DateAndTime, Family::Date) => value.by(Binary::Divide, day).by(Binary::Multiply, day),
                    (Family::DateAndTime | Family::Date, Family::TimeOfDay) => value.by(Binary::Modulo, day),
                    _ => value,
                };
                rescale(part, to)
            }
            (_, End::Elementary(to)) => value.convert(to),
        }
    }

    fn string_from(
        &mut self,
        intrinsic: Intrinsic,
        (capacity, wide): (u32, bool),
        arguments: impl FnOnce(Expr) -> Vec<Expr>,
        span: Span,
    ) -> Expr {
        let ty = self.types.string(capacity, wide);
        let place = self.temporary(ty, span);
        let call = Expr {
            kind: ExprKind::Intrinsic(intrinsic, arguments(self.address_of(place.clone())), span),
            ..Expr::nothing()
        };
        self.load(place).after(vec![Statement::Evaluate(call)])
    }

    fn number_text(&mut self, value: Expr, span: Span) -> Expr {
        if value.held.is_integer() && value.held.bits() <= 32 && self.joins_strings() {
            return self.decimal(value, span);
        }
        self.string_from(Intrinsic::ToText(value.held), (abi::LONGEST_TEXT, false), |target| vec![value, target], span)
    }

    /// The name of an enumeration's member, or the number if no member has it.
    pub(super) fn member_name(&mut self, value: Expr, span: Span) -> Expr {
        let Type::Enumeration(id, _) = self[value.ty] else { return value };
        let mut steps = Block::new();
        let (value, address) = (self.share(value, &mut steps), self.temporary(Elementary::Dword.into(), span));
        let (mut branches, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for ((member, _), number) in self[id].written.members.iter().zip(self[id].values.clone()) {
            if seen.insert(number) {
                branches.push((
                    vec![(number, number)],
                    vec![Statement::Store(address.clone(), self.text_constant(member.text))],
                ));
            }
        }
        let number = self.number_text(value.clone(), span);
        steps.push(Statement::Switch(value, branches, vec![Statement::Store(address.clone(), number)]));
        self.load(address).typed(self.types.string(CONVERTED_CAPACITY, false)).after(steps)
    }
}
