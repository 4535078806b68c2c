//! The instructions for each elementary type. One narrower than 32 bits is always held extended by its own sign.

use ferrule_image::{Check, Elementary, abi};
use wasm_encoder::{BlockType, Instruction as I, MemArg, ValType};

use super::facts::Spot;
use super::function::Function;
use super::known::Known;
use crate::ir::{Binary, Unary};

/// The greatest f64 below one half. Adding 0.5 itself would round 0.49999999999999994 up.
const ALMOST_HALF: f64 = 0.499_999_999_999_999_94;

pub fn value_type(ty: Elementary) -> ValType {
    by_type(ty, [ValType::I32, ValType::I64, ValType::F32, ValType::F64])
}

/// Picks among the forms for i32, i64, f32 and f64.
fn by_type<T>(ty: Elementary, forms: [T; 4]) -> T {
    let [narrow, wide, real, long_real] = forms;
    match (ty.is_real(), ty.bits() == 64) {
        (false, false) => narrow,
        (false, true) => wide,
        (true, false) => real,
        (true, true) => long_real,
    }
}

fn by_width<T>(ty: Elementary, narrow: T, wide: T) -> T {
    if ty.bits() == 64 { wide } else { narrow }
}

pub fn constant(number: i128, ty: Elementary) -> I<'static> {
    by_width(ty, I::I32Const(number as i32), I::I64Const(number as i64))
}

pub fn load_instruction(ty: Elementary, at: MemArg) -> I<'static> {
    match (ty.size(), ty.is_signed()) {
        (1, false) => I::I32Load8U(at),
        (1, true) => I::I32Load8S(at),
        (2, false) => I::I32Load16U(at),
        (2, true) => I::I32Load16S(at),
        _ => by_type(ty, [I::I32Load(at), I::I64Load(at), I::F32Load(at), I::F64Load(at)]),
    }
}

pub fn store_instruction(ty: Elementary, at: MemArg) -> I<'static> {
    match ty.size() {
        1 => I::I32Store8(at),
        2 => I::I32Store16(at),
        _ => by_type(ty, [I::I32Store(at), I::I64Store(at), I::F32Store(at), I::F64Store(at)]),
    }
}

impl Function<'_, '_> {
    pub fn unary(&mut self, operation: Unary, ty: Elementary) {
        self.add(match operation {
            Unary::Not => I::I32Eqz,
            Unary::Negate => by_width(ty, I::F32Neg, I::F64Neg),
            Unary::Absolute => by_width(ty, I::F32Abs, I::F64Abs),
            Unary::SquareRoot => by_width(ty, I::F32Sqrt, I::F64Sqrt),
            Unary::Truncate => by_width(ty, I::F32Trunc, I::F64Trunc),
            Unary::Maths(function) => I::Call(self.module.import(abi::UNARY_MATHS[function].0)),
        });
    }

    pub fn operation(&mut self, operation: Binary, ty: Elementary) {
        use I::*;
        self.add(match (operation, ty.is_signed()) {
            (Binary::Add, _) => by_type(ty, [I32Add, I64Add, F32Add, F64Add]),
            (Binary::Subtract, _) => by_type(ty, [I32Sub, I64Sub, F32Sub, F64Sub]),
            (Binary::Multiply, _) => by_type(ty, [I32Mul, I64Mul, F32Mul, F64Mul]),
            (Binary::Divide, true) => by_width(ty, I32DivS, I64DivS),
            (Binary::Divide, false) => by_type(ty, [I32DivU, I64DivU, F32Div, F64Div]),
            (Binary::Modulo, true) => by_width(ty, I32RemS, I64RemS),
            (Binary::Modulo, false) => by_width(ty, I32RemU, I64RemU),
            (Binary::And, _) => by_width(ty, I32And, I64And),
            (Binary::Or, _) => by_width(ty, I32Or, I64Or),
            (Binary::Xor, _) => by_width(ty, I32Xor, I64Xor),
            (Binary::ShiftLeft, _) => by_width(ty, I32Shl, I64Shl),
            (Binary::ShiftRight, true) => by_width(ty, I32ShrS, I64ShrS),
            (Binary::ShiftRight, false) => by_width(ty, I32ShrU, I64ShrU),
            (Binary::RotateLeft, _) => by_width(ty, I32Rotl, I64Rotl),
            (Binary::Equal, _) => by_type(ty, [I32Eq, I64Eq, F32Eq, F64Eq]),
            (Binary::NotEqual, _) => by_type(ty, [I32Ne, I64Ne, F32Ne, F64Ne]),
            (Binary::Less, true) => by_width(ty, I32LtS, I64LtS),
            (Binary::Less, false) => by_type(ty, [I32LtU, I64LtU, F32Lt, F64Lt]),
            (Binary::LessOrEqual, true) => by_width(ty, I32LeS, I64LeS),
            (Binary::LessOrEqual, false) => by_type(ty, [I32LeU, I64LeU, F32Le, F64Le]),
            (Binary::Greater, true) => by_width(ty, I32GtS, I64GtS),
            (Binary::Greater, false) => by_type(ty, [I32GtU, I64GtU, F32Gt, F64Gt]),
            (Binary::GreaterOrEqual, true) => by_width(ty, I32GeS, I64GeS),
            (Binary::GreaterOrEqual, false) => by_type(ty, [I32GeU, I64GeU, F32Ge, F64Ge]),
            (Binary::Maths(function), _) => Call(self.module.import(abi::BINARY_MATHS[function].0)),
        });
    }

    /// WebAssembly also traps on `x MOD 0`, which is 0, and on the least integer divided by -1, which wraps.
    pub fn guarded_division(&mut self, operation: Binary, ty: Elementary, divisors: Known) {
        let (dividend, divisor) = (self.scratch(value_type(ty), 0), self.scratch(value_type(ty), 1));
        let can_fail = operation == Binary::Divide && divisors.may_be(0);
        if can_fail {
            self.note_access(Spot::ANYWHERE);
        }
        if can_fail && self.saves_variables() {
            self.all([I::LocalTee(divisor), I::LocalGet(divisor), by_width(ty, I::I32Eqz, I::I64Eqz)]);
            self.fail_if(Check::DivisionByZero, |function| function.add(I::I64Const(0)));
        }
        if operation == Binary::Modulo {
            self.all([I::LocalTee(divisor), constant(1, ty), I::LocalGet(divisor), constant(0, ty)]);
            self.operation(Binary::NotEqual, ty);
            self.add(I::Select);
        } else if divisors.may_be(-1) {
            self.all([I::LocalSet(divisor), I::LocalSet(dividend), I::LocalGet(divisor), constant(-1, ty)]);
            self.operation(Binary::Equal, ty);
            self.all([I::If(BlockType::Result(value_type(ty))), constant(0, ty), I::LocalGet(dividend)]);
            self.operation(Binary::Subtract, ty);
            self.all([I::Else, I::LocalGet(dividend), I::LocalGet(divisor)]);
            self.operation(operation, ty);
            return self.add(I::End);
        }
        self.operation(operation, ty);
    }

    pub fn convert(&mut self, from: Elementary, to: Elementary) {
        self.convert_known(from, to, Known::any(from));
    }

    pub fn convert_known(&mut self, from: Elementary, to: Elementary, known: Known) {
        use I::*;
        match (from.is_real(), to.is_real()) {
            _ if from == to => {}
            _ if to == Elementary::Bool => {
                self.add(by_type(from, [I32Const(0), I64Const(0), F32Const(0.0.into()), F64Const(0.0.into())]));
                self.operation(Binary::NotEqual, from);
            }
            (true, true) => self.add(by_width(to, F32DemoteF64, F64PromoteF32)),
            // The processor converts signed numbers in fewer steps.
            (false, true) if from.is_signed() || known.number(from).high < 1 << (from.bits().max(32) - 1) => {
                self.add(by_width(
                    to,
                    by_width(from, F32ConvertI32S, F32ConvertI64S),
                    by_width(from, F64ConvertI32S, F64ConvertI64S),
                ))
            }
            (false, true) => self.add(by_width(
                to,
                by_width(from, F32ConvertI32U, F32ConvertI64U),
                by_width(from, F64ConvertI32U, F64ConvertI64U),
            )),
            (true, false) => self.round(from, to),
            (false, false) => self.wrap(from, to, known.number(from)),
        }
    }

    /// Rounds halves away from zero.
    fn round(&mut self, from: Elementary, to: Elementary) {
        self.convert(from, Elementary::Lreal);
        let real = self.scratch(ValType::F64, 0);
        self.all([I::LocalTee(real), I::F64Const(ALMOST_HALF.into()), I::LocalGet(real), I::F64Copysign, I::F64Add]);
        self.truncate(Elementary::Lreal, to);
    }

    /// What is beyond 64 bits saturates; then the result wraps like any integer.
    pub fn truncate(&mut self, from: Elementary, to: Elementary) {
        if to.range().1 > i64::MAX.into() {
            self.convert(from, Elementary::Lreal);
            let real = self.scratch(ValType::F64, 0);
            self.all([I::LocalTee(real), I::I64TruncSatF64U, I::LocalGet(real), I::I64TruncSatF64S]);
            self.all([I::LocalGet(real), I::F64Const(0.0.into()), I::F64Gt, I::Select]);
        } else {
            self.add(by_width(from, I::I64TruncSatF32S, I::I64TruncSatF64S));
            self.convert(Elementary::Lint, to);
        }
    }

    fn wrap(&mut self, from: Elementary, to: Elementary, known: Known) {
        match (from.bits() == 64, to.bits() == 64) {
            (false, true) => self.add(if from.is_signed() { I::I64ExtendI32S } else { I::I64ExtendI32U }),
            (true, false) => self.add(I::I32WrapI64),
            _ => {}
        }
        match (to.bits(), to.is_signed()) {
            _ if known.is_within(Known::any(to)) => {}
            (8, true) => self.add(I::I32Extend8S),
            (16, true) => self.add(I::I32Extend16S),
            (8 | 16, false) => self.all([constant(to.range().1, to), I::I32And]),
            _ => {}
        }
    }

    /// Turns a value into the i64 that holds its bits.
    pub fn value_to_bits(&mut self, ty: Elementary) {
        match ty {
            Elementary::Real => self.all([I::I32ReinterpretF32, I::I64ExtendI32U]),
            Elementary::Lreal => self.add(I::I64ReinterpretF64),
            _ => self.convert(ty, Elementary::Lword),
        }
    }

    pub fn bits_to_value(&mut self, ty: Elementary) {
        match ty {
            Elementary::Real => self.all([I::I32WrapI64, I::F32ReinterpretI32]),
            Elementary::Lreal => self.add(I::F64ReinterpretI64),
            _ => self.convert(Elementary::Lword, ty),
        }
    }
}
