//! Warnings about code that compiles, but is seldom what was meant.

use ferrule_image::Elementary;
use ferrule_translation::tr;

use super::Checker;
use super::access::Target;
use super::arithmetic::operation;
use crate::diagnostic::Code;
use crate::ir::{Expr, ExprKind};
use crate::model::{RecordKind, Storage, Type, Variable, VariableId};
use crate::source::Span;
use crate::syntax::ast::{Class, Expression, Operator};

impl<'a> Checker<'a> {
    /// `IF 1 > 2` is warned of. `IF DEBUGGING` is a switch, and `idiom` is a constant that is usual here.
    pub(super) fn linted_condition(&mut self, expression: &'a Expression<'a>, idiom: Option<bool>) -> Expr {
        let constants_read = self.frame.constants_read;
        let condition = self.condition(expression);
        let always = condition.constant_integer().map(|truth| truth != 0);
        if let Some(always) =
            always.filter(|always| Some(*always) != idiom && self.frame.constants_read == constants_read)
        {
            self.always(always, expression.span, tr!("test a variable, or remove the condition"));
        }
        condition
    }

    fn always(&mut self, truth: bool, span: Span, help: &str) {
        self.report(
            Code::ConstantCondition,
            span,
            tr!("this is always {}", if truth { "TRUE" } else { "FALSE" }),
            help,
        );
    }

    /// `level = 2.5` and `count >= 0` for an unsigned count are warned of. `divisor = 0.0` is a sound test.
    pub(super) fn lint_comparison(
        &mut self,
        operator: Operator,
        (left, right): (&Expr, &Expr),
        named_constants: bool,
        span: Span,
    ) {
        if self.number(left.ty).is_none()
            || self.number(right.ty).is_none()
            || left.is_constant() && right.is_constant()
        {
            return;
        }
        if left.held.is_real() || right.held.is_real() {
            let zero = |side: &Expr| matches!(side.kind, ExprKind::Integer(0) | ExprKind::Real(0.0));
            if matches!(operator, Operator::Equal | Operator::NotEqual) && !zero(left) && !zero(right) {
                self.report(
                    Code::RealEquality,
                    span,
                    tr!("reals are rounded, so they are seldom exactly equal"),
                    tr!("compare ABS(a - b) with a tolerance"),
                );
            }
            return;
        }
        let range = |side: &Expr| side.constant_integer().map_or(side.held.range(), |number| (number, number));
        let ((least, greatest), (low, high)) = (range(left), range(right));
        let literal = left.literal == crate::ir::Literal::Inverted || right.literal == crate::ir::Literal::Inverted;
        // The result can only change with the sign of the difference.
        let signs = (least - high).signum()..=(greatest - low).signum();
        let mut outcomes =
            signs.map(|sign| Expr::integer(sign, Elementary::Dint).by(operation(operator), 0).constant_integer());
        let first = outcomes.next().flatten();
        if !named_constants && !literal && outcomes.all(|outcome| outcome == first) {
            self.always(first == Some(1), span, tr!("the type cannot hold a value that would change it"));
        }
    }

    /// `FOR b := 0 TO 255` with a BYTE never ends, because the counter wraps before it passes the end.
    pub(super) fn lint_for_loop(
        &mut self,
        counter: Elementary,
        [start, end, step]: [&Expr; 3],
        literals: bool,
        span: Span,
    ) {
        let (start, end) = (start.constant_integer(), end.constant_integer());
        let (message, help) = match (end, step.constant_integer()) {
            (_, Some(0)) => (tr!("the step is 0, so this loop cannot end").into(), tr!("use another step")),
            (Some(end), Some(step)) => {
                let past = start.map_or(end + step.signum(), |start| start + ((end - start) / step + 1) * step);
                let runs = start.is_none_or(|start| (end - start).signum() != -step.signum());
                if !runs && literals {
                    let help = tr!("to count down, add BY -1");
                    return self.report(
                        Code::ConstantCondition,
                        span,
                        tr!("the counter starts past the end, so this loop never runs"),
                        help,
                    );
                } else if !runs || counter.holds(past) {
                    return;
                }
                (
                    tr!("a counter of type {} wraps before it passes {end}, so this loop may not end", counter.name()),
                    tr!("give the counter a wider, signed type"),
                )
            }
            _ => return,
        };
        self.report(Code::EndlessLoop, span, message, help);
    }

    pub(super) fn lint_truncation(&mut self, value: &Expr, capacity: u32, wide: bool, span: Span) {
        let ExprKind::Bytes(bytes) = &value.kind else { return };
        let length = (bytes.len() >> usize::from(wide)) - 1;
        if length > capacity as usize {
            self.report(
                Code::Truncation,
                span,
                tr!("only {capacity} of these {length} characters fit"),
                tr!("declare a longer string"),
            );
        }
    }

    /// In `a : INT := b; b : INT := 7;` the first gets 0. A constant must not come from a variable at all.
    pub(super) fn check_early_read(&mut self, target: &Target, span: Span) {
        let (Some(own), Some(read)) = (self.frame.initialising, target.variable) else { return };
        let (own_variable, other) = (&self[own], &self[read]);
        let together = other.storage == own_variable.storage
            || other.class == Class::Global && own_variable.class == Class::Global;
        let has_value = other.initial().is_some() || self.known_layout(other.known_type()).needs_setup;
        let passed = other.storage == Storage::Frame && matches!(other.class, Class::Input | Class::InOut);
        if other.constant {
            return;
        }
        if own_variable.constant && own_variable.storage == Storage::Static {
            let message = tr!("{} is a variable, so a constant cannot take its value", self.quote(span));
            self.report(Code::NotConstant, span, message, tr!("declare both CONSTANT, or neither"));
        } else if read > own && together && has_value && !passed && other.scope.unit == own_variable.scope.unit {
            let message = tr!("{} is still zero here, since it gets its own value later", self.quote(span));
            self.report(Code::ReadTooEarly, span, message, tr!("declare it first, or as a CONSTANT"));
        }
    }

    /// Notes that a variable is written, or handed to something that may write it.
    pub(super) fn note_write(&mut self, target: &Target) {
        if let Some(variable) = target.variable {
            self[variable].written = true;
        }
    }

    /// Variables that nothing uses, and outputs that nothing writes. After an error, their uses may just be lost.
    pub(super) fn lint_variables(&mut self) {
        if self.errors > 0 || self.selection().is_some_and(|selection| selection.has_errors) {
            return;
        }
        for variable in VariableId::all(self) {
            let Variable { name, class, scope, storage, used, written, constant, .. } = self[variable];
            let elsewhere = self.selection().and_then(|selection| selection.touched.get(&name.span).copied());
            let (used, written) = (used || elsewhere.is_some(), written || elsewhere == Some(true));
            let is_pou = scope
                .record
                .is_none_or(|record| matches!(self[record].kind, RecordKind::Program | RecordKind::FunctionBlock));
            let declared_only = scope
                .routine
                .map_or(scope.record.is_some_and(|record| self[record].modifiers.is_abstract), |routine| {
                    self.is_abstract(routine)
                });
            let Some(declaration) = self[variable].declaration.filter(|_| is_pou && !declared_only) else { continue };
            // An instance can do its work in FB_Init, and actions each have a copy of the temporary variables.
            let element = self.flattened(self[variable].known_type()).0;
            let acts = matches!(self[element], Type::Record(record) if self.find_routine(record, super::life_cycle::FB_INIT).is_some());
            let shared =
                class == Class::Temporary && scope.record.is_some_and(|record| self[record].routines.len() > 1);
            let from_outside = declaration.address.is_some()
                || matches!(storage, Storage::Located(_))
                || self[variable].has_attribute("instance-path");
            match class {
                _ if acts || shared || from_outside => {}
                Class::Output if !written && !constant && declaration.initial.is_none() => {
                    self.report(
                        Code::OutputNeverWritten,
                        name.span,
                        tr!("the output `{name}` is never written"),
                        tr!("assign it, or remove it"),
                    );
                }
                Class::Local | Class::Temporary | Class::Static | Class::Instance if !used => {
                    self.report(Code::Unused, name.span, tr!("`{name}` is never used"), tr!("remove it"));
                }
                _ => {}
            }
        }
    }
}
