//! The standard's functions that work on any type, and CODESYS's operators. A POU of the same name wins over one.

mod assertions;
mod conversions;
mod memory;
mod numeric;

use ferrule_image::abi;

use super::Checker;
use crate::ir::{Expr, Intrinsic};
use crate::model::Ty;
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{Argument, Expression, Operator};

/// A call of a builtin, with its arguments in order.
pub struct Call<'a> {
    name: Name<'a>,
    arguments: Vec<&'a Expression<'a>>,
    hint: Ty,
    span: Span,
}

type Check = for<'a> fn(&mut Checker<'a>, &Call<'a>) -> Expr;

/// How many arguments a builtin takes, beside those that it has pins for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum More {
    No,
    One,
    Many,
}

const ONE: &[&str] = &["IN"];
const TWO: &[&str] = &["IN1", "IN2"];
const SHIFT: &[&str] = &["IN", "N"];
const BOUND: &[&str] = &["ARR", "DIM"];

const BUILTINS: &[(&str, &[&str], More, Check)] = &[
    ("ADD", TWO, More::Many, |checker, call| checker.chained(Operator::Add, call)),
    ("MUL", TWO, More::Many, |checker, call| checker.chained(Operator::Multiply, call)),
    ("SUB", TWO, More::No, |checker, call| checker.chained(Operator::Subtract, call)),
    ("DIV", TWO, More::No, |checker, call| checker.chained(Operator::Divide, call)),
    ("MOD", TWO, More::No, |checker, call| checker.chained(Operator::Modulo, call)),
    ("EXPT", TWO, More::No, |checker, call| checker.chained(Operator::Power, call)),
    ("AND", TWO, More::Many, |checker, call| checker.chained(Operator::And, call)),
    ("OR", TWO, More::Many, |checker, call| checker.chained(Operator::Or, call)),
    ("XOR", TWO, More::Many, |checker, call| checker.chained(Operator::Xor, call)),
    ("GT", TWO, More::Many, |checker, call| checker.monotonic(Operator::Greater, call)),
    ("GE", TWO, More::Many, |checker, call| checker.monotonic(Operator::GreaterOrEqual, call)),
    ("LT", TWO, More::Many, |checker, call| checker.monotonic(Operator::Less, call)),
    ("LE", TWO, More::Many, |checker, call| checker.monotonic(Operator::LessOrEqual, call)),
    ("EQ", TWO, More::Many, |checker, call| checker.monotonic(Operator::Equal, call)),
    ("NE", TWO, More::No, |checker, call| checker.monotonic(Operator::NotEqual, call)),
    ("MOVE", ONE, More::No, |checker, call| checker.value(call.arguments[0], call.hint)),
    ("ABS", ONE, More::No, |checker, call| checker.absolute(call)),
    ("SQRT", ONE, More::No, |checker, call| checker.maths(call)),
    ("ATAN2", &["Y", "X"], More::No, |checker, call| checker.arc_tangent(call)),
    ("TRUNC", ONE, More::No, |checker, call| checker.truncate(call, ferrule_image::Elementary::Dint)),
    ("TRUNC_INT", ONE, More::No, |checker, call| checker.truncate(call, ferrule_image::Elementary::Int)),
    ("SHL", SHIFT, More::No, |checker, call| checker.shift(call)),
    ("SHR", SHIFT, More::No, |checker, call| checker.shift(call)),
    ("ROL", SHIFT, More::No, |checker, call| checker.shift(call)),
    ("ROR", SHIFT, More::No, |checker, call| checker.shift(call)),
    ("MIN", TWO, More::Many, |checker, call| checker.extreme(call)),
    ("MAX", TWO, More::Many, |checker, call| checker.extreme(call)),
    ("LIMIT", &["MN", "IN", "MX"], More::No, |checker, call| checker.extreme(call)),
    ("SEL", &["G", "IN0", "IN1"], More::No, |checker, call| checker.select(call)),
    ("MUX", &["K", "IN0"], More::Many, |checker, call| checker.select(call)),
    ("TIME", &[], More::No, |checker, call| checker.clock(call)),
    ("LTIME", &[], More::No, |checker, call| checker.clock(call)),
    ("ADR", ONE, More::No, |checker, call| checker.address(call)),
    ("REF", ONE, More::No, |checker, call| checker.address(call)),
    ("SIZEOF", ONE, More::No, |checker, call| checker.size(call)),
    ("XSIZEOF", ONE, More::No, |checker, call| checker.size(call)),
    ("LOWER_BOUND", BOUND, More::No, |checker, call| checker.bound(call, false)),
    ("UPPER_BOUND", BOUND, More::No, |checker, call| checker.bound(call, true)),
    ("__ISVALIDREF", ONE, More::No, |checker, call| checker.is_valid_reference(call)),
    ("__QUERYINTERFACE", TWO, More::No, |checker, call| checker.query(call)),
    ("__QUERYPOINTER", TWO, More::No, |checker, call| checker.query(call)),
    ("__NEW", ONE, More::One, |checker, call| checker.allocate(call)),
    ("__DELETE", ONE, More::No, |checker, call| checker.release(call)),
    ("__POUNAME", &[], More::No, |checker, _| checker.pou_name()),
    ("__POSITION", &[], More::No, |checker, call| checker.position(call.span)),
    ("BITADR", ONE, More::No, |checker, call| checker.bit_address(call)),
    ("TEST_AND_SET", ONE, More::No, |checker, call| checker.intrinsic(Intrinsic::TestAndSet, call)),
    ("ASSERT", &["CONDITION"], More::One, |checker, call| checker.assert(call)),
    ("ASSERT_EQUAL", &["EXPECTED", "ACTUAL"], More::One, |checker, call| checker.assert_equal(call)),
    ("ASSERT_NEAR", &["EXPECTED", "ACTUAL", "TOLERANCE"], More::One, |checker, call| checker.assert_near(call)),
    ("TEST_DONE", &[], More::No, |checker, _| checker.test_done()),
    // For the bundled libraries.
    ("__NOW", &[], More::No, |checker, call| checker.intrinsic(Intrinsic::Now, call)),
    ("__MOVE", &["TARGET", "SOURCE", "SIZE"], More::No, |checker, call| checker.intrinsic(Intrinsic::Move, call)),
    ("__FILL", &["TARGET", "VALUE", "SIZE"], More::No, |checker, call| checker.intrinsic(Intrinsic::Fill, call)),
    ("__MATCHES", &["TEXT", "VALUE"], More::No, |checker, call| checker.intrinsic(Intrinsic::Matches, call)),
    ("__ALIKE", &["ONE", "OTHER"], More::No, |checker, call| checker.intrinsic(Intrinsic::Alike, call)),
    ("__LOWEST", ONE, More::No, |checker, call| checker.intrinsic(Intrinsic::Lowest, call)),
    ("__PAUSE", &[], More::No, |checker, call| checker.intrinsic(Intrinsic::Pause, call)),
];

fn find(name: &str) -> Option<(&'static [&'static str], More, Check)> {
    let listed = BUILTINS.iter().find(|builtin| builtin.0.eq_ignore_ascii_case(name));
    let computed = || -> Option<Check> {
        match abi::UNARY_MATHS.iter().any(|(function, _)| function.eq_ignore_ascii_case(name)) {
            true => Some(|checker, call| checker.maths(call)),
            false => conversions::named(name).map(|_| -> Check { |checker, call| checker.named_conversion(call) }),
        }
    };
    listed.map(|builtin| (builtin.1, builtin.2, builtin.3)).or_else(|| Some((ONE, More::No, computed()?)))
}

pub fn exists(name: &str) -> bool {
    find(name).is_some()
}

pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    BUILTINS.iter().map(|builtin| builtin.0).chain(abi::UNARY_MATHS.iter().map(|(name, _)| *name))
}

/// The names of a builtin's parameters, and whether it takes any number more.
pub fn pins(name: &str) -> Option<(&'static [&'static str], bool)> {
    find(name).map(|(pins, more, _)| (pins, more != More::No))
}

impl<'a> Checker<'a> {
    pub(super) fn builtin(&mut self, name: Name<'a>, arguments: &'a [Argument<'a>], hint: Ty, span: Span) -> Expr {
        let Some((pins, more, check)) = find(name.text) else { return Expr::invalid() };
        let extra: &[&str] = if more == More::One && arguments.len() > pins.len() { &["MESSAGE"] } else { &[] };
        match self.in_order(&name.text.to_uppercase(), &[pins, extra].concat(), more == More::Many, arguments, span) {
            Some(arguments) => check(self, &Call { name, arguments, hint, span }),
            None => Expr::invalid(),
        }
    }

    fn position(&mut self, span: Span) -> Expr {
        let (line, column) = self.files[span.file as usize].position(span.start);
        self.text_constant(&format!("Line {line}, Column {column}"))
    }

    fn pou_name(&mut self) -> Expr {
        let name = self.scope.routine.map(|routine| self.routine_name(routine));
        let name = name.or(self.scope.record.map(|record| self[record].name.to_string()));
        self.text_constant(&name.unwrap_or_default())
    }
}
