//! Expressions. Each leaves its value on the stack.

use ferrule_image::{Check, Dimension, Elementary, abi};
use wasm_encoder::{Instruction as I, MemArg, ValType};

use super::facts::Spot;
use super::foresight::checked_address;
use super::function::Function;
use super::known::{Known, Root};
use super::module::NOW;
use super::numeric::{constant, value_type};
use super::places::at;
use super::polls::MOST_WORK;
use crate::ir::{Binary, Expr, ExprKind, Intrinsic, Unary};
use crate::source::Span;

/// What a call of the host counts as.
const HOST_WORK: u64 = 200;

impl Function<'_, '_> {
    pub fn expression(&mut self, expression: &Expr) -> Known {
        let held = expression.held;
        if let ExprKind::Integer(number) = expression.kind {
            self.add(constant(number, held));
            return Known::exactly(number);
        }
        self.facts.work += 1;
        let known = crate::with_stack(|| self.computed(expression)).unwrap_or(Known::any(held));
        self.allowed(known, held)
    }

    fn computed(&mut self, expression: &Expr) -> Option<Known> {
        let held = expression.held;
        match &expression.kind {
            ExprKind::Nothing | ExprKind::Integer(_) => None,
            ExprKind::Real(number) => {
                let is_short = held == Elementary::Real;
                self.add(if is_short { I::F32Const((*number as f32).into()) } else { I::F64Const((*number).into()) });
                None
            }
            ExprKind::Bytes(bytes) => {
                let address = self.memory.constant(bytes);
                self.add(I::I32Const(address as i32));
                Some(Known::address(Root::Static, address))
            }
            ExprKind::Load(place) => Some(self.load(place, held)),
            ExprKind::Address(place) => {
                let address = self.address(place, 0);
                match self.push(address) {
                    0 => {}
                    offset => self.all([I::I32Const(offset as i32), I::I32Add]),
                }
                address.spot.area
            }
            ExprKind::Convert(value) => {
                if let (ExprKind::Unary(Unary::Truncate, real), true) = (&value.kind, held.is_integer()) {
                    self.expression(real);
                    self.truncate(value.held, held);
                    return None;
                }
                let known = self.expression(value);
                self.convert_known(value.held, held, known);
                Some(known.converted(value.held, held))
            }
            ExprKind::Unary(operation, operand) => {
                let known = self.expression(operand);
                self.facts.work += if matches!(operation, Unary::Maths(_)) { HOST_WORK } else { 0 };
                self.unary(*operation, held);
                (*operation == Unary::Not).then(|| known.not())
            }
            ExprKind::Binary(operation, operands, span) => Some(self.binary(*operation, operands, *span)),
            ExprKind::Choose(parts) => Some(self.choose(expression, parts)),
            ExprKind::Index(index, dimension, span) => Some(self.index(index, *dimension, *span)),
            ExprKind::NotNull(address, check, span) => Some(self.not_null(address, *check, *span)),
            ExprKind::Call(routine, arguments, span) => Some(self.call(*routine, arguments, held, *span)),
            ExprKind::Intrinsic(Intrinsic::Length, arguments, span) => Some(self.length(arguments.first()?, *span)),
            ExprKind::Intrinsic(intrinsic, arguments, span) => {
                self.intrinsic(*intrinsic, arguments, *span);
                None
            }
            ExprKind::After(statements, value) => {
                self.block(statements);
                Some(self.expression(value))
            }
        }
    }

    fn binary(&mut self, operation: Binary, (left, right): &(Expr, Expr), span: Span) -> Known {
        let held = left.held;
        // Only the second operand can come straight from memory, and only `<` makes a choice one instruction.
        let is_swappable = match (operation, &left.kind) {
            (Binary::Add | Binary::Multiply, ExprKind::Real(number)) => !number.is_nan(),
            (Binary::Greater, _) => {
                held.is_real() && [left, right].iter().all(|it| self.foresee(it).is_some_and(|it| it.cost == 0))
            }
            _ => false,
        };
        let (operation, left, right) =
            if is_swappable { (operation.mirrored(), right, left) } else { (operation, left, right) };
        let [first, second] = [left, right].map(|side| self.expression(side).number(held));
        match operation {
            Binary::Divide | Binary::Modulo if !held.is_real() && second.low <= 0 => {
                self.mark(span, false);
                self.guarded_division(operation, held, second);
            }
            // Without a sign to attend to, a division by a constant takes half the instructions.
            Binary::Divide | Binary::Modulo if !held.is_real() && first.low >= 0 => {
                self.operation(operation, if held.bits() == 64 { Elementary::Ulint } else { Elementary::Udint })
            }
            _ => self.operation(operation, held),
        }
        self.facts.work += if matches!(operation, Binary::Maths(_)) { HOST_WORK } else { 0 };
        first.combined(operation, second, held)
    }

    fn not_null(&mut self, address: &Expr, check: Check, span: Span) -> Known {
        let known = self.expression(address);
        self.mark(span, false);
        if !known.is_not_null() && !self.is_leaf {
            let local = self.scratch(ValType::I32, 0);
            self.all([I::LocalTee(local), I::LocalGet(local), I::I32Const(abi::NULL_AREA as i32), I::I32LtU]);
            self.fail_if(check, |function| function.add(I::I64Const(0)));
            self.bound(address, Known::NOT_NULL);
        }
        checked_address(known, check)
    }

    fn index(&mut self, index: &Expr, dimension: Dimension, span: Span) -> Known {
        let (held, wide) = (index.held, index.held.bits() == 64);
        let unsigned = if wide { Elementary::Ulint } else { Elementary::Udint };
        let known = self.expression(index);
        let (given, position) = (self.scratch(value_type(held), 0), self.scratch(value_type(held), 1));
        self.all([I::LocalTee(given), constant(dimension.low.into(), held)]);
        self.operation(Binary::Subtract, held);
        if !known.is_within(Known::of(dimension)) {
            self.mark(span, false);
            self.all([I::LocalTee(position), I::LocalGet(position), constant(dimension.length().into(), unsigned)]);
            self.operation(Binary::GreaterOrEqual, unsigned);
            self.fail_if(Check::Index { low: dimension.low.into(), high: dimension.high.into() }, |function| {
                function.add(I::LocalGet(given));
                function.convert(held, Elementary::Lint);
            });
            self.bound(index, Known::of(dimension));
        }
        if wide {
            self.add(I::I32WrapI64);
        }
        known.position(held, dimension)
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[Expr], span: Span) {
        if let Intrinsic::ToText(ty) | Intrinsic::FromText(ty) = intrinsic {
            self.add(I::I32Const(ty as i32));
        }
        for (index, argument) in arguments.iter().enumerate() {
            self.expression(argument);
            if let (Intrinsic::ToText(ty), 0) = (intrinsic, index) {
                self.value_to_bits(ty);
            } else if intrinsic == Intrinsic::Alike || (intrinsic, index) == (Intrinsic::Matches, 0) {
                self.note_access(Spot::ANYWHERE);
                self.add(I::V128Load(at(0)));
            }
        }
        self.mark(span, false);
        if !arguments.is_empty() {
            self.dead_stores.all_are_seen();
        }
        let dword = MemArg { align: 2, ..at(0) };
        match intrinsic {
            Intrinsic::Clock => self.call_host(abi::CLOCK),
            Intrinsic::Now => self.add(I::GlobalGet(NOW)),
            Intrinsic::ToText(_) => self.call_host(abi::TO_TEXT),
            Intrinsic::FromText(ty) => {
                self.call_host(abi::FROM_TEXT);
                self.bits_to_value(ty);
            }
            Intrinsic::Widen => self.call_host(abi::WIDEN),
            Intrinsic::Narrow => self.call_host(abi::NARROW),
            Intrinsic::Move => self.add(I::MemoryCopy { src_mem: 0, dst_mem: 0 }),
            Intrinsic::Fill => self.add(I::MemoryFill(0)),
            Intrinsic::TestAndSet => self.all([I::I32Const(1), I::I32AtomicRmwXchg(dword)]),
            Intrinsic::Pause => self.call_host(abi::PAUSE),
            Intrinsic::Matches => self.all([I::I8x16Splat, I::I8x16Eq, I::I8x16Bitmask]),
            Intrinsic::Alike => self.all([I::I8x16Eq, I::I8x16Bitmask]),
            Intrinsic::Lowest => self.add(I::I32Ctz),
            Intrinsic::Length => {}
        }
        match intrinsic {
            Intrinsic::Now | Intrinsic::Matches | Intrinsic::Alike | Intrinsic::Lowest | Intrinsic::Length => return,
            Intrinsic::Clock => {}
            Intrinsic::FromText(_) => self.note_access(Spot::ANYWHERE),
            _ => self.overwrite(Spot::ANYWHERE),
        }
        // How much is moved is not known.
        let is_long = matches!(intrinsic, Intrinsic::Move | Intrinsic::Fill | Intrinsic::Pause);
        self.facts.work += if is_long { MOST_WORK / 2 } else { HOST_WORK };
    }
}
