//! Expressions. Each leaves its value on the stack.

use ferrule_image::{Check, Dimension, Elementary, abi};
use wasm_encoder::{BlockType, Instruction as I, MemArg, ValType};

use super::control::Label;
use super::function::{Function, at};
use super::module::NOW;
use super::numeric::{constant, value_type};
use crate::ir::{Base, Binary, Expr, ExprKind, Intrinsic};
use crate::source::Span;

impl Function<'_, '_> {
    pub fn expression(&mut self, expression: &Expr) {
        let held = expression.held;
        crate::with_stack(|| match &expression.kind {
            ExprKind::Nothing => {}
            ExprKind::Integer(number) => self.add(constant(*number, held)),
            ExprKind::Real(number) if held == Elementary::Real => self.add(I::F32Const((*number as f32).into())),
            ExprKind::Real(number) => self.add(I::F64Const((*number).into())),
            ExprKind::Bytes(bytes) => {
                let address = self.memory.constant(bytes);
                self.add(I::I32Const(address as i32));
            }
            ExprKind::Load(place) => self.load(place, held),
            ExprKind::Address(place) => match self.address(place) {
                0 => {}
                offset => self.all([I::I32Const(offset as i32), I::I32Add]),
            },
            ExprKind::Convert(value) => {
                self.expression(value);
                self.convert(value.held, held);
            }
            ExprKind::Unary(operation, operand) => {
                self.expression(operand);
                self.unary(*operation, held);
            }
            ExprKind::Binary(operation, operands, span) => self.binary(*operation, &operands.0, &operands.1, *span),
            ExprKind::Choose(parts) => self.choose(&parts.0, &parts.1, &parts.2),
            ExprKind::Index(index, dimension, span) => self.index(index, *dimension, *span),
            ExprKind::NotNull(address, check, span) => {
                self.expression(address);
                self.mark(*span, false);
                let local = self.scratch(ValType::I32, 0);
                self.all([I::LocalTee(local), I::LocalGet(local), I::I32Const(abi::NULL_AREA as i32), I::I32LtU]);
                self.fail_if(*check, |function| function.add(I::I64Const(0)));
            }
            ExprKind::Call(routine, arguments, span) => {
                arguments.iter().for_each(|argument| self.expression(argument));
                self.mark(*span, false);
                let function = self.module.function(*routine);
                self.callees.push(function);
                self.add(I::Call(function));
            }
            ExprKind::Intrinsic(intrinsic, arguments, span) => self.intrinsic(*intrinsic, arguments, *span),
            ExprKind::After(statements, value) => {
                self.block(statements);
                self.expression(value);
            }
        });
    }

    fn binary(&mut self, operation: Binary, left: &Expr, right: &Expr, span: Span) {
        self.expression(left);
        self.expression(right);
        let harmless = right.constant_integer().is_some_and(|divisor| divisor > 0);
        match operation {
            Binary::Divide | Binary::Modulo if !left.held.is_real() && !harmless => {
                self.mark(span, false);
                self.guarded_division(operation, left.held);
            }
            _ => self.operation(operation, left.held),
        }
    }

    fn choose(&mut self, condition: &Expr, then: &Expr, otherwise: &Expr) {
        // Without a branch there is nothing to mispredict, but both values are then read before the condition.
        if [condition, then, otherwise].into_iter().all(|part| is_cheap(part, 3)) {
            [then, otherwise, condition].into_iter().for_each(|part| self.expression(part));
            return self.add(I::Select);
        }
        self.expression(condition);
        self.labelled(I::If(BlockType::Result(value_type(then.held))), Label::None, |function| {
            function.expression(then);
            function.add(I::Else);
            function.expression(otherwise);
        });
    }

    fn index(&mut self, index: &Expr, dimension: Dimension, span: Span) {
        let (held, wide) = (index.held, index.held.bits() == 64);
        let unsigned = if wide { Elementary::Ulint } else { Elementary::Udint };
        self.expression(index);
        self.mark(span, false);
        let (given, position) = (self.scratch(value_type(held), 0), self.scratch(value_type(held), 1));
        self.all([I::LocalTee(given), constant(dimension.low.into(), held)]);
        self.operation(Binary::Subtract, held);
        self.all([I::LocalTee(position), I::LocalGet(position), constant(dimension.length().into(), unsigned)]);
        self.operation(Binary::GreaterOrEqual, unsigned);
        self.fail_if(Check::Index { low: dimension.low.into(), high: dimension.high.into() }, |function| {
            function.add(I::LocalGet(given));
            function.convert(held, Elementary::Lint);
        });
        if wide {
            self.add(I::I32WrapI64);
        }
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &[Expr], span: Span) {
        if let Intrinsic::ToText(ty) | Intrinsic::FromText(ty) = intrinsic {
            self.add(I::I32Const(ty as i32));
        }
        for (index, argument) in arguments.iter().enumerate() {
            self.expression(argument);
            if let (Intrinsic::ToText(ty), 0) = (intrinsic, index) {
                self.value_to_bits(ty);
            }
        }
        self.mark(span, false);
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
        }
    }
}

/// Whether an expression is small, cannot fail and changes nothing.
fn is_cheap(expression: &Expr, depth: u32) -> bool {
    match &expression.kind {
        ExprKind::Integer(_) | ExprKind::Real(_) | ExprKind::Bytes(_) => true,
        ExprKind::Load(place) => place.steps.is_empty() && !matches!(place.base, Base::Pointer(_)),
        ExprKind::Convert(value) => depth > 0 && is_cheap(value, depth - 1),
        ExprKind::Binary(operation, operands, _) => {
            let plain = !matches!(operation, Binary::Divide | Binary::Modulo | Binary::Maths(_));
            plain && depth > 0 && is_cheap(&operands.0, depth - 1) && is_cheap(&operands.1, depth - 1)
        }
        _ => false,
    }
}
