//! What unit tests check with. A failed assertion leaves its values in the list `__Test` and stops the application.

use ferrule_image::{Check, Elementary, Family};
use ferrule_translation::tr;

use super::Call;
use super::conversions::End;
use crate::check::Checker;
use crate::ir::{Binary, Block, Expr, Statement};
use crate::model::{Ty, Type};
use crate::syntax::ast::Operator;

impl<'a> Checker<'a> {
    pub(super) fn assert(&mut self, call: &Call<'a>) -> Expr {
        let holds = self.condition(call.arguments[0]);
        self.assertion(holds, vec![Expr::truth(true), Expr::truth(false)], 1, call, Block::new())
    }

    pub(super) fn assert_equal(&mut self, call: &Call<'a>) -> Expr {
        let ([expected, actual], steps) = self.compared(call);
        let holds = self.operate(Operator::Equal, expected.clone(), actual.clone(), call.span);
        self.assertion(holds, vec![expected, actual], 2, call, steps)
    }

    pub(super) fn assert_near(&mut self, call: &Call<'a>) -> Expr {
        let ([expected, actual], mut steps) = self.compared(call);
        let tolerance = self.shared_value(call.arguments[2], Ty::NOTHING, &mut steps);
        let distance = self.distance(expected.clone(), actual.clone(), call);
        let holds = self.operate(Operator::LessOrEqual, distance, tolerance.clone(), call.arguments[2].span);
        self.assertion(holds, vec![expected, actual, tolerance], 3, call, steps)
    }

    /// The expected and the actual value, and the steps that compute them in that order.
    fn compared(&mut self, call: &Call<'a>) -> ([Expr; 2], Block) {
        let (mut steps, mut later) = (Block::new(), Block::new());
        let actual = self.shared_value(call.arguments[1], Ty::NOTHING, &mut later);
        let expected = self.shared_value(call.arguments[0], actual.ty, &mut steps);
        steps.extend(later);
        let values = [expected, actual];
        // They are shown as they are compared: the REAL 0.1 differs from the LREAL 0.1, and must look so.
        let families = values.each_ref().map(|value| self.number(value.ty).map(Elementary::family));
        let are_real = families.contains(&Some(Family::Real)) && !families.contains(&None);
        let common = are_real.then(|| self.common(values.to_vec(), Ty::NOTHING)?.try_into().ok());
        (common.flatten().unwrap_or(values), steps)
    }

    /// How far apart two numbers or two times are. Integers do not go through LREAL, which would round large ones.
    fn distance(&mut self, expected: Expr, actual: Expr, call: &Call<'a>) -> Expr {
        let is_time = self.elementary(actual.ty).is_some_and(|ty| ty.tick().is_some());
        if !is_time && !actual.is_invalid() && self.number(actual.ty).is_none() {
            return self.wrong_kind(&actual, call.arguments[1].span, tr!("a number or a time"));
        }
        let is_above = self.operate(Operator::Greater, actual.clone(), expected.clone(), call.span);
        if is_above.is_invalid() {
            return is_above;
        }
        let wide = if self.integer(actual.ty).is_some() { Elementary::Ulint } else { Elementary::Lreal };
        let [above, below] =
            [(actual.clone(), expected.clone()), (expected, actual)].map(|(high, low)| match is_time {
                true => self.operate(Operator::Subtract, high, low, call.span),
                false => high.convert(wide).with(Binary::Subtract, low).typed(wide.into()),
            });
        is_above.choose(above, below)
    }

    pub(super) fn test_done(&mut self) -> Expr {
        let done = self.test_variable("done").map(|done| Statement::Store(done, Expr::truth(true)));
        Expr::nothing().after(done.into_iter().collect())
    }

    /// `values` are the expected one, the actual one and perhaps the tolerance.
    fn assertion(
        &mut self,
        holds: Expr,
        values: Vec<Expr>,
        message_at: usize,
        call: &Call<'a>,
        mut steps: Block,
    ) -> Expr {
        if holds.is_invalid() {
            return holds;
        }
        let message = call.arguments.get(message_at).map(|message| self.value(message, Ty::NOTHING));
        let mut failure = Block::new();
        if let Type::String { wide, .. } = self[values[1].ty] {
            for (name, truth) in [("is_text", true), ("is_wide", wide)] {
                failure.extend(self.test_variable(name).map(|flag| Statement::Store(flag, Expr::truth(truth))));
            }
        }
        let values = ["expected", "actual", "tolerance"].into_iter().zip(values);
        for (name, value) in values.chain(message.map(|message| ("message", message))) {
            let Some(place) = self.test_variable(name) else { continue };
            let value = if matches!(self[value.ty], Type::Enumeration(..)) {
                self.member_name(value, call.span)
            } else {
                value
            };
            let value =
                if matches!(self[value.ty], Type::Record(_)) { value.typed(Elementary::Dword.into()) } else { value };
            let text = self.cast(value, End::String { wide: true }, call.span);
            self.store(place, text, &mut failure);
        }
        failure.push(Statement::Fail(Check::Assertion, Expr::dword(0), call.span));
        steps.extend(self.test_variable("checked").map(|checked| Statement::Store(checked, Expr::truth(true))));
        steps.push(Statement::unless(holds, failure));
        Expr::nothing().after(steps)
    }
}
