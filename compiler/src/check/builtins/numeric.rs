//! Arithmetic, shifts and selection.

use ferrule_image::{Elementary, abi};
use ferrule_translation::tr;

use super::Call;
use crate::check::Checker;
use crate::check::arithmetic::{adapted, register};
use crate::diagnostic::Code;
use crate::ir::{Binary, Block, Expr, Literal, Unary};
use crate::model::{Ty, Type};
use crate::syntax::ast::{Expression, Operator};

impl<'a> Checker<'a> {
    pub(super) fn chained(&mut self, operator: Operator, call: &Call<'a>) -> Expr {
        let values: Vec<_> = call.arguments.iter().map(|argument| self.value(argument, call.hint)).collect();
        values
            .into_iter()
            .reduce(|left, right| self.operate(operator, left, right, call.span))
            .unwrap_or_else(Expr::invalid)
    }

    /// `GT(a, b, c)` is `a > b AND b > c`.
    pub(super) fn monotonic(&mut self, operator: Operator, call: &Call<'a>) -> Expr {
        let mut steps = Block::new();
        let values: Vec<_> =
            call.arguments.iter().map(|argument| self.shared_value(argument, Ty::NOTHING, &mut steps)).collect();
        let pairs: Vec<_> =
            values.windows(2).map(|pair| self.operate(operator, pair[0].clone(), pair[1].clone(), call.span)).collect();
        pairs
            .into_iter()
            .reduce(|left, right| self.operate(Operator::And, left, right, call.span))
            .unwrap_or_else(Expr::invalid)
            .after(steps)
    }

    pub(super) fn shared_value(&mut self, argument: &'a Expression<'a>, hint: Ty, steps: &mut Block) -> Expr {
        let value = self.value(argument, hint);
        self.share(value, steps)
    }

    pub(super) fn number_value(&mut self, argument: &'a Expression<'a>, hint: Ty) -> Option<Expr> {
        let value = self.value(argument, hint);
        if self.number(value.ty).is_none() && !value.is_invalid() {
            self.wrong_kind(&value, argument.span, tr!("a number"));
        }
        self.number(value.ty).map(|_| value)
    }

    pub(super) fn absolute(&mut self, call: &Call<'a>) -> Expr {
        let mut steps = Block::new();
        let value = self.value(call.arguments[0], call.hint);
        let (ty, literal) = (value.ty, value.literal);
        match value.constant_integer().filter(|_| literal != Literal::No).and_then(|number| Expr::whole(number.abs())) {
            Some(magnitude) => magnitude,
            None if value.is_invalid() || self.elementary(ty).is_some_and(|ty| ty.tick().is_some()) => value,
            None if self.number(ty).is_none() => self.wrong_kind(&value, call.arguments[0].span, tr!("a number")),
            None if value.held.is_real() => Expr { literal, ..value.unary(Unary::Absolute) },
            None if !value.held.is_signed() => value,
            None => {
                let held = register(true, value.held.bits() == 64);
                let value = self.share(value.convert(held), &mut steps);
                let negated = Expr::integer(0, held).with(Binary::Subtract, value.clone());
                value
                    .clone()
                    .by(Binary::Less, 0)
                    .choose(negated, value)
                    .after(steps)
                    .typed(self.number(ty).map_or(ty, Ty::from))
            }
        }
    }

    /// A function of a REAL is a REAL. One of an integer is computed as an LREAL, and fits either.
    pub(super) fn maths(&mut self, call: &Call<'a>) -> Expr {
        let Some(value) = self.number_value(call.arguments[0], Ty::NOTHING) else { return Expr::invalid() };
        let (ty, literal) =
            if value.held.is_real() { (value.held, value.literal) } else { (Elementary::Lreal, Literal::Yes) };
        let result = match abi::UNARY_MATHS.iter().position(|(function, _)| call.name.is(function)) {
            Some(function) => value.convert(Elementary::Lreal).unary(Unary::Maths(function)).convert(ty),
            None => value.convert(ty).unary(Unary::SquareRoot),
        };
        Expr { literal, ..result }
    }

    pub(super) fn arc_tangent(&mut self, call: &Call<'a>) -> Expr {
        let (y, x) =
            (self.number_value(call.arguments[0], Ty::NOTHING), self.number_value(call.arguments[1], Ty::NOTHING));
        y.zip(x).and_then(|(y, x)| self.real_function("atan2", y, x)).unwrap_or_else(Expr::invalid)
    }

    pub(super) fn truncate(&mut self, call: &Call<'a>, to: Elementary) -> Expr {
        let Some(value) = self.number_value(call.arguments[0], Ty::NOTHING) else { return Expr::invalid() };
        let whole = if value.held.is_real() { value.unary(Unary::Truncate) } else { value }.convert(to);
        // In CoDeSys 2 the result is of whichever integer type is wanted.
        let old = self.files[call.span.file as usize].is_codesys_2_export;
        match self.integer(call.hint).filter(|wanted| old && wanted.bits() < to.bits()) {
            Some(wanted) => whole.typed(wanted.into()),
            None => whole,
        }
    }

    pub(super) fn shift(&mut self, call: &Call<'a>) -> Expr {
        let (value, count) =
            (self.integer_value(call.arguments[0], call.hint), self.integer_value(call.arguments[1], Ty::NOTHING));
        let (Some(own), false) = (self.integer(value.ty), count.is_invalid()) else { return Expr::invalid() };
        // A literal has no width of its own, so it takes that of where the result goes.
        let widths = [self.integer(call.hint), Some(Elementary::Dword), Some(Elementary::Dint)];
        let ty = widths
            .into_iter()
            .flatten()
            .find(|ty| value.literal != Literal::No && adapted(&value, *ty).is_some())
            .unwrap_or(own);
        let keeps_sign = ty.is_signed() && call.name.is("SHR");
        let (width, held, mut steps) = (ty.bits(), register(keeps_sign, ty.bits() == 64), Block::new());
        let unsigned =
            [Elementary::Byte, Elementary::Word, Elementary::Dword, Elementary::Lword][ty.size().ilog2() as usize];
        let bits = value.convert(if keeps_sign { ty } else { unsigned }).convert(held);
        let count_held = register(false, count.held.bits() == 64);
        let count = count.convert(count_held);
        let result = if call.name.is("SHL") || call.name.is("SHR") {
            let bits = if count.is_constant() { bits } else { self.share(bits, &mut steps) };
            let count = self.share(count, &mut steps);
            let operation = if call.name.is("SHL") { Binary::ShiftLeft } else { Binary::ShiftRight };
            match count.constant_integer() {
                Some(count) if count >= width.into() => bits.by(Binary::And, 0),
                _ => count.clone().by(Binary::Less, width).choose(bits.with(operation, count), Expr::integer(0, held)),
            }
        } else {
            let leftwards =
                if call.name.is("ROL") { count } else { Expr::integer(0, count_held).with(Binary::Subtract, count) };
            // Copies side by side make a narrow value rotate like a wide one.
            let repeated = bits.by(Binary::Multiply, held.range().1 / unsigned.range().1);
            repeated.with(Binary::RotateLeft, leftwards)
        };
        result.convert(ty).after(steps)
    }

    fn alike(&mut self, arguments: &[&'a Expression<'a>], call: &Call<'a>) -> Option<Vec<Expr>> {
        let mut values: Vec<Expr> = Vec::new();
        for argument in arguments {
            let hint = values
                .first()
                .filter(|first| call.hint == Ty::NOTHING && first.literal == Literal::No)
                .map_or(call.hint, |first| first.ty);
            values.push(match self[call.hint] {
                Type::Interface(_) => self.value_as(argument, hint),
                _ => self.value(argument, hint),
            });
        }
        if values.iter().any(Expr::is_invalid) || call.hint == Ty::ERROR {
            return None;
        }
        let mut types: Vec<_> = values.iter().map(|value| self.describe_value(value)).collect();
        types.dedup();
        let common = self.common(values, call.hint);
        if common.is_none() {
            let message = tr!("{} cannot choose among {}", call.name, types.join(tr!(" and ")));
            self.report(Code::Operands, call.span, message, tr!("convert them to one type"));
        }
        common
    }

    /// MIN, MAX and LIMIT, which is `MIN(MAX(MN, IN), MX)`.
    pub(super) fn extreme(&mut self, call: &Call<'a>) -> Expr {
        let Some(values) = self.alike(&call.arguments, call) else { return Expr::invalid() };
        let (mut steps, literal) = (Block::new(), values[0].literal);
        let mut best = None;
        for (index, value) in values.into_iter().enumerate() {
            let so_far = best.take().map(|best| if index > 1 { self.share(best, &mut steps) } else { best });
            let value = self.share(value, &mut steps);
            let Some(so_far) = so_far else {
                best = Some(value);
                continue;
            };
            let operator = if call.name.is("MAX") || call.name.is("LIMIT") && index == 1 {
                Operator::Greater
            } else {
                Operator::Less
            };
            let better = self.operate(operator, value.clone(), so_far.clone(), call.span);
            if better.is_invalid() {
                return better;
            }
            best = Some(better.choose(value, so_far));
        }
        Expr { literal, ..best.unwrap_or_else(Expr::invalid).after(steps) }
    }

    /// SEL and MUX evaluate only the value that they pick. A MUX out of range picks the last.
    pub(super) fn select(&mut self, call: &Call<'a>) -> Expr {
        let mut steps = Block::new();
        let key = if call.name.is("SEL") {
            self.condition(call.arguments[0])
        } else {
            self.integer_value(call.arguments[0], Ty::NOTHING)
        };
        let Some(mut values) = self.alike(&call.arguments[1..], call).filter(|_| !key.is_invalid()) else {
            return Expr::invalid();
        };
        let (literal, held) = (values[0].literal, register(true, key.held.bits() == 64));
        let key = if values.len() == 2 { key.convert(held) } else { self.share(key.convert(held), &mut steps) };
        let last = values.pop().unwrap_or_else(Expr::invalid);
        let picked = values
            .into_iter()
            .enumerate()
            .rev()
            .fold(last, |rest, (index, value)| key.clone().by(Binary::Equal, index as u32).choose(value, rest));
        Expr { literal, ..picked.after(steps) }
    }
}
