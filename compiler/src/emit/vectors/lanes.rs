//! Expressions as vectors. Whatever its type, a value has a lane of 32 bits, and is held as it would be in a local.

use ferrule_image::Elementary;
use wasm_encoder::Instruction as I;

use super::Lanes;
use crate::emit::facts::Key;
use crate::emit::function::Function;
use crate::emit::known::Known;
use crate::emit::places::at;
use crate::ir::{Base, Binary, Expr, ExprKind, Place, Statement, Unary};

const STAIRS: i128 = 3 << 96 | 2 << 64 | 1 << 32;

impl Function<'_, '_> {
    pub(super) fn vector_store(&mut self, place: &Place, value: &Expr, lanes: &mut Lanes) -> Option<()> {
        if let Some(key) = self.key_of(place, value.held) {
            self.vector(value, lanes)?;
            let local = self.vector_local(lanes)?;
            lanes.assigned.push((key, local));
            self.add(I::LocalSet(local));
            return Some(());
        }
        let (size, address) = (value.held.size(), self.register(place).is_none().then(|| self.address(place, 0))?);
        let memory = at(self.push(address));
        self.vector(value, lanes)?;
        self.note_element(place, size, true, lanes)?;
        let packed =
            I::I8x16Shuffle(std::array::from_fn(|byte| (byte as u32 / size * 4 + byte as u32 % size) as u8 % 16));
        match size {
            4 => self.add(I::V128Store(memory)),
            2 => self.all([I::V128Const(0), packed, I::V128Store64Lane { memarg: memory, lane: 0 }]),
            _ => self.all([I::V128Const(0), packed, I::V128Store32Lane { memarg: memory, lane: 0 }]),
        }
        Some(())
    }

    pub(super) fn vector(&mut self, expression: &Expr, lanes: &mut Lanes) -> Option<()> {
        let held = Some(expression.held).filter(|held| held.bits() <= 32)?;
        if self.is_invariant(expression, lanes) {
            self.expression(expression);
            self.add(if held.is_real() { I::F32x4Splat } else { I::I32x4Splat });
            return Some(());
        }
        crate::with_stack(|| self.varying(expression, lanes))
    }

    fn varying(&mut self, expression: &Expr, lanes: &mut Lanes) -> Option<()> {
        let held = expression.held;
        match &expression.kind {
            ExprKind::Load(place) => self.vector_load(place, held, lanes)?,
            ExprKind::Binary(operation, ..) if operation.compares() => self.truths(expression, lanes)?,
            ExprKind::Unary(Unary::Not, _) => self.truths(expression, lanes)?,
            ExprKind::Convert(value) if held != Elementary::Bool && !value.held.is_real() => {
                self.vector(value, lanes)?;
                let unused = I::I32Const(32 - held.bits() as i32);
                match held.is_real() {
                    true if value.held.is_signed() || value.held.bits() < 32 => self.add(I::F32x4ConvertI32x4S),
                    true => self.add(I::F32x4ConvertI32x4U),
                    false if held.bits() == 32 || Known::any(value.held).is_within(Known::any(held)) => {}
                    false if held.is_signed() => self.all([unused.clone(), I::I32x4Shl, unused, I::I32x4ShrS]),
                    false => self.all([unused.clone(), I::I32x4Shl, unused, I::I32x4ShrU]),
                }
            }
            ExprKind::Unary(operation @ (Unary::Negate | Unary::Absolute | Unary::SquareRoot), value) => {
                self.vector(value, lanes)?;
                self.add(match operation {
                    Unary::Negate => I::F32x4Neg,
                    Unary::Absolute => I::F32x4Abs,
                    _ => I::F32x4Sqrt,
                });
            }
            ExprKind::Binary(operation, operands, _) => {
                self.vector(&operands.0, lanes)?;
                match operation {
                    Binary::ShiftLeft | Binary::ShiftRight => {
                        self.add(I::I32Const(operands.1.constant_integer()? as i32))
                    }
                    _ => self.vector(&operands.1, lanes)?,
                }
                self.add(instruction(*operation, held)?);
            }
            ExprKind::Choose(parts) => {
                // The condition may set temporaries that the others read.
                self.mask(&parts.0, lanes)?;
                let mask = self.vector_local(lanes)?;
                self.add(I::LocalSet(mask));
                [&parts.1, &parts.2].into_iter().try_for_each(|part| self.vector(part, lanes))?;
                self.all([I::LocalGet(mask), I::V128Bitselect]);
            }
            ExprKind::After(statements, value) => {
                for statement in statements {
                    let Statement::Store(place @ Place { base: Base::Variable(variable), .. }, value) = statement
                    else {
                        return None;
                    };
                    // Both arms of a choice are computed, so only a temporary may be assigned.
                    self.register(place).filter(|_| self.module.model[*variable].name.text.is_empty())?;
                    self.vector_store(place, value, lanes)?;
                }
                self.vector(value, lanes)?;
            }
            _ => return None,
        }
        Some(())
    }

    fn vector_load(&mut self, place: &Place, held: Elementary, lanes: &mut Lanes) -> Option<()> {
        let key: Option<Key> = self.key_of(place, held);
        if key == Some(lanes.counter.key) {
            self.all([I::LocalGet(lanes.counter.local), I::I32x4Splat, I::V128Const(STAIRS), I::I32x4Add]);
        } else if key.is_some() || self.register(place).is_some() {
            self.add(I::LocalGet(lanes.assigned.iter().rfind(|(assigned, _)| Some(*assigned) == key)?.1));
        } else {
            self.note_element(place, held.size(), false, lanes)?;
            let address = self.address(place, 0);
            let memory = at(self.push(address));
            match (held.size(), held.is_signed()) {
                (4, _) => self.add(I::V128Load(memory)),
                (2, true) => self.add(I::V128Load16x4S(memory)),
                (2, false) => self.add(I::V128Load16x4U(memory)),
                (_, true) => self.all([I::V128Load32Zero(memory), I::I16x8ExtendLowI8x16S, I::I32x4ExtendLowI16x8S]),
                (_, false) => self.all([I::V128Load32Zero(memory), I::I16x8ExtendLowI8x16U, I::I32x4ExtendLowI16x8U]),
            }
        }
        Some(())
    }

    /// A condition as 0 and 1.
    fn truths(&mut self, condition: &Expr, lanes: &mut Lanes) -> Option<()> {
        self.mask(condition, lanes).map(|()| self.all([I::I32Const(31), I::I32x4ShrU]))
    }

    /// A condition as lanes with no bit set, or all.
    pub(super) fn mask(&mut self, condition: &Expr, lanes: &mut Lanes) -> Option<()> {
        match &condition.kind {
            ExprKind::Binary(operation, operands, _) if operation.compares() => {
                [&operands.0, &operands.1].into_iter().try_for_each(|side| self.vector(side, lanes))?;
                self.add(instruction(*operation, operands.0.held)?);
            }
            ExprKind::Unary(Unary::Not, value) => self.mask(value, lanes).map(|()| self.add(I::V128Not))?,
            _ => self.vector(condition, lanes).map(|()| self.all([I::V128Const(0), I::I32x4Ne]))?,
        }
        Some(())
    }
}

fn instruction(operation: Binary, held: Elementary) -> Option<I<'static>> {
    use I::*;
    let pick = |[real, signed, unsigned]: [I<'static>; 3]| match held.is_signed() {
        _ if held.is_real() => real,
        true => signed,
        false => unsigned,
    };
    Some(match operation {
        Binary::Add => pick([F32x4Add, I32x4Add, I32x4Add]),
        Binary::Subtract => pick([F32x4Sub, I32x4Sub, I32x4Sub]),
        Binary::Multiply => pick([F32x4Mul, I32x4Mul, I32x4Mul]),
        Binary::Divide if held.is_real() => F32x4Div,
        Binary::And => V128And,
        Binary::Or => V128Or,
        Binary::Xor => V128Xor,
        Binary::ShiftLeft => I32x4Shl,
        Binary::ShiftRight if held.is_signed() => I32x4ShrS,
        Binary::ShiftRight => I32x4ShrU,
        Binary::Equal => pick([F32x4Eq, I32x4Eq, I32x4Eq]),
        Binary::NotEqual => pick([F32x4Ne, I32x4Ne, I32x4Ne]),
        Binary::Less => pick([F32x4Lt, I32x4LtS, I32x4LtU]),
        Binary::LessOrEqual => pick([F32x4Le, I32x4LeS, I32x4LeU]),
        Binary::Greater => pick([F32x4Gt, I32x4GtS, I32x4GtU]),
        Binary::GreaterOrEqual => pick([F32x4Ge, I32x4GeS, I32x4GeU]),
        _ => return None,
    })
}
