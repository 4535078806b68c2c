//! Elements of arrays and strings, and bits and parts of integers.

use ferrule_image::{Check, Dimension, Elementary, literal};
use ferrule_translation::tr;

use super::Checker;
use super::access::{Meaning, Target, not_null};
use super::names::Want;
use crate::analysis::Usage;
use crate::diagnostic::Code;
use crate::ir::{Binary, Block, Expr, ExprKind, Place, Statement};
use crate::model::{Ty, Type};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::Expression;

impl<'a> Checker<'a> {
    pub(super) fn index(&mut self, base: &'a Expression<'a>, indices: &'a [Expression<'a>], span: Span) -> Meaning<'a> {
        let meaning = self.meaning(base, Want::Value(Ty::NOTHING));
        let target = self.as_target(meaning, base.span);
        let values: Vec<_> = indices.iter().map(|index| (self.integer_value(index, Ty::NOTHING), index.span)).collect();
        let Some(mut target) = target.filter(|_| !values.iter().any(|(value, _)| value.is_invalid())) else {
            return Meaning::invalid();
        };
        let ty = target.place.ty;
        let rank = match self[ty] {
            Type::OpenArray { rank, .. } => rank as usize,
            Type::String { .. } | Type::Pointer(_) => 1,
            _ => self.dimensions(ty).1.len(),
        };
        if rank != values.len() {
            let message = tr!("{} is of type {}", self.quote(base.span), self.describe(ty));
            let help = match rank {
                0 => tr!("only arrays, strings and pointers have an index").into(),
                1 => tr!("give one index").into(),
                _ => tr!("give {rank} indices, with commas between them"),
            };
            return Meaning::Value(self.fail(Code::Misuse, span, message, help));
        }
        let declared = matches!(self[ty], Type::Array { .. }) && !target.unbounded;
        let trail = target.trail.take().filter(|_| declared).and_then(|trail| self.element_trail(trail, &values));
        // An in-out or a reference may lead to a longer string than it declares.
        let unbounded = target.unbounded || target.dynamic && matches!(self[ty], Type::String { .. });
        let place = Place { span, ..target.place };
        let place = match self[ty] {
            Type::OpenArray { element, .. } => self.open_element(place, element, values),
            Type::Pointer(element) => return self.pointer_element(place, element, values),
            _ => values.into_iter().fold(place, |place, (index, span)| self.element(place, index, unbounded, span)),
        };
        Meaning::Variable(Target { place, trail, whole: false, dynamic: false, ..target })
    }

    fn element(&mut self, array: Place, index: Expr, unbounded: bool, span: Span) -> Place {
        let (element, dimension) = match self[array.ty] {
            Type::Array { element, dimension, .. } => (element, dimension),
            Type::String { capacity, wide } => (
                if wide { Elementary::Word } else { Elementary::Byte }.into(),
                Dimension { low: 0, high: capacity as i32 },
            ),
            _ => return array,
        };
        let Dimension { low, high } = dimension;
        let position = match index.constant_integer() {
            None if !unbounded => {
                let exact = index.held.bits() == 64 || low < 0 && !Elementary::Dint.holds(index.held.range().1);
                let index = if exact { self.signed_index(index) } else { index };
                Expr::new(ExprKind::Index(Box::new(index), dimension, span), Elementary::Dint)
            }
            constant => {
                if let Some(number) =
                    constant.filter(|number| !unbounded && !(low.into()..=high.into()).contains(number))
                {
                    let message = tr!("the index {number} is outside the bounds {low}..{high}");
                    self.report(Code::OutOfRange, span, message, tr!("use an index within the bounds, or widen them"));
                }
                index.convert(Elementary::Dint).by(Binary::Subtract, low)
            }
        };
        let stride = self.size_of(element, span);
        array.element(position, stride, element)
    }

    /// As a LINT. One that is too large for that becomes the largest, and not a negative one within the bounds.
    fn signed_index(&mut self, index: Expr) -> Expr {
        if Elementary::Lint.holds(index.held.range().1) {
            return index.convert(Elementary::Lint);
        }
        let mut steps = Block::new();
        let index = self.share(index.convert(Elementary::Lint), &mut steps);
        index.clone().by(Binary::Less, 0).choose(Expr::integer(i64::MAX, Elementary::Lint), index).after(steps)
    }

    fn pointer_element(&mut self, pointer: Place, element: Ty, mut indices: Vec<(Expr, Span)>) -> Meaning<'a> {
        let (span, Some((index, _))) = (pointer.span, indices.pop()) else { return Meaning::invalid() };
        let start = not_null(self.load(pointer), Check::NullPointer, span);
        let stride = self.size_of(element, span);
        let address = start.with(Binary::Add, index.convert(Elementary::Dint).by(Binary::Multiply, stride));
        let place = not_null(address, Check::NullPointer, span).place(element, span);
        Meaning::Variable(Target { unbounded: true, dynamic: true, ..Target::at(place) })
    }

    fn open_element(&mut self, descriptor: Place, element: Ty, indices: Vec<(Expr, Span)>) -> Place {
        let (mut steps, span) = (Block::new(), descriptor.span);
        let descriptor = self.pin(descriptor, &mut steps);
        let mut position = Expr::integer(0, Elementary::Dint);
        for (dimension, (index, span)) in (0..).zip(indices) {
            let index = self.signed_index(index);
            let index = self.share(index, &mut steps);
            let (low, high) =
                (self.open_bound(&descriptor, dimension, false), self.open_bound(&descriptor, dimension, true));
            let outside = index
                .clone()
                .with(Binary::Less, low.clone())
                .with(Binary::Or, index.clone().with(Binary::Greater, high.clone()));
            steps.push(Statement::when(outside, vec![Statement::Fail(Check::OpenIndex, index.clone(), span)]));
            let (length, within) =
                (high.with(Binary::Subtract, low.clone()).by(Binary::Add, 1), index.with(Binary::Subtract, low));
            position =
                if dimension == 0 { within } else { position.with(Binary::Multiply, length).with(Binary::Add, within) };
        }
        let start = not_null(self.load(descriptor.part(0, Elementary::Dword.into())), Check::NullReference, span);
        let stride = self.size_of(element, span);
        start.after(steps).place(element, span).element(position, stride, element)
    }

    /// A bound of an `ARRAY[*]`; dimensions count from 0.
    pub(super) fn open_bound(&mut self, descriptor: &Place, dimension: u32, upper: bool) -> Expr {
        self.load(descriptor.clone().part(4 + 8 * dimension + 4 * u32::from(upper), Elementary::Dint.into()))
    }

    /// `x.3`, `x.CONSTANT` and `x.%B1`.
    pub(super) fn part_of_integer(&mut self, target: Target, name: Name<'a>, span: Span) -> Meaning<'a> {
        let whole = target.place.ty;
        let selected = match name.text.strip_prefix('%') {
            Some(rest) => rest
                .chars()
                .next()
                .and_then(literal::size_letter)
                .zip(rest.get(1..).and_then(|number| number.parse().ok())),
            None => name.text.parse().ok().or_else(|| self.bit_constant(name)).map(|number| (Elementary::Bool, number)),
        };
        let Some((part, number)) = selected else {
            let message = tr!("a value of type {} has no `{name}`", self.describe(whole));
            return Meaning::Value(self.fail(
                Code::UnknownMember,
                name.span,
                message,
                tr!("a bit is written as x.3, a byte as x.%B1"),
            ));
        };
        let width = if part == Elementary::Bool { 1 } else { part.bits() };
        let count = self.scalar(whole).map_or(0, |whole| whole.bits() / width);
        if !(0..i128::from(count)).contains(&number) {
            let message = tr!("a value of type {} has no part {name}", self.describe(whole));
            return Meaning::Value(self.fail(
                Code::OutOfRange,
                name.span,
                message,
                tr!("it has {count} of that size, counted from 0"),
            ));
        }
        let first_bit = number as u32 * width;
        let bit = (width == 1).then_some((first_bit % 8) as u8);
        let trail = target.trail.filter(|_| width == 1).map(|trail| trail.then(&format!(".{number}")));
        let place = Place { bit, span, ..target.place.part(first_bit / 8, part.into()) };
        Meaning::Variable(Target { place, trail, whole: false, ..target })
    }

    fn bit_constant(&mut self, name: Name<'a>) -> Option<i128> {
        let crate::model::Entity::Variable(variable) = self.lookup(name, Want::Value(Ty::NOTHING))? else {
            return None;
        };
        self[variable].used = true;
        self.mention(name, crate::model::Entity::Variable(variable), Usage::Read);
        self.named_constant(variable)?.constant_integer()
    }
}
