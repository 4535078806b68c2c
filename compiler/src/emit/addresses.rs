//! The address of a place. As much of it as is constant goes into the instruction that uses it.

use ferrule_image::Elementary;
use wasm_encoder::Instruction as I;

use super::facts::{Spot, Via};
use super::function::Function;
use super::known::{Known, Root};
use crate::ir::{Base, Binary, Expr, ExprKind, Place};

/// No memory is as large, so a sum within these bounds has not wrapped.
const OFFSETS: Known = Known::between(0, i32::MAX as i128);

#[derive(Clone, Copy)]
pub struct Address {
    pub spot: Spot,
    /// If a part of it is on the stack, what is still to be added. Otherwise the spot is exact.
    pub on_stack: Option<u32>,
}

/// The steps of a place so far: the bounds of those on the stack, and the rest.
struct Sum {
    computed: Known,
    constant: i128,
    is_started: bool,
}

impl Function<'_, '_> {
    pub fn address(&mut self, place: &Place, size: u32) -> Address {
        if let Some(spot) = self.foresee_place(place, size).and_then(|it| it.sure()).filter(|it| it.exact.is_some()) {
            if let Some((Via::Local(local), _)) = spot.exact {
                self.saved.read(local);
                self.mark(place.span, false);
            }
            return Address { spot, on_stack: None };
        }
        let (base, fixed) = match &place.base {
            Base::Pointer(pointer) => {
                let foreseen = self.foresee(pointer).and_then(|it| it.sure());
                match foreseen.filter(|base| base.root.is_some() && base.low == base.high) {
                    Some(base) => (base, Some(base)),
                    None => (self.expression(pointer), None),
                }
            }
            _ => [self.fixed_base(place)].map(|base| (base, Some(base)))[0],
        };
        let is_started = fixed.is_none_or(|base| base.root.is_some_and(|root| self.push_root(root)));
        let mut sum = Sum { computed: Known::exactly(0), constant: 0, is_started };
        place.steps.iter().for_each(|step| self.term(step, 1, &mut sum));
        if !sum.is_started {
            self.add(I::I32Const(0));
        }
        let constant = sum.constant + fixed.map_or(0, |base| base.low);
        let mut offset = i128::from(place.offset);
        // The instruction's offset does not wrap, so it cannot make up for a step that is negative.
        if sum.computed.is_within(OFFSETS) && OFFSETS.may_be(offset + constant) {
            offset += constant;
        } else if constant != 0 {
            self.all([I::I32Const(constant as i32), I::I32Add]);
        }
        self.mark(place.span, false);
        let mut spot = self.spot(place, base, sum.computed.plus(Known::exactly(sum.constant)), size);
        // A step may have changed the pointer since it was read.
        spot.exact = spot.exact.filter(|_| place.steps.is_empty());
        Address { spot, on_stack: Some(offset as u32) }
    }

    /// Leaves an address on the stack, and gives what is still to be added to it.
    pub fn push(&mut self, address: Address) -> u32 {
        match (address.on_stack, address.spot.exact) {
            (Some(offset), _) => offset,
            (None, Some((Via::Local(local), offset))) => {
                self.add(I::LocalGet(local));
                offset
            }
            (None, Some((Via::Root(root), offset))) if self.push_root(root) => offset,
            (None, exact) => {
                self.add(I::I32Const(exact.map_or(0, |(_, offset)| offset as i32)));
                0
            }
        }
    }

    /// Whether there was anything to push.
    fn push_root(&mut self, root: Root) -> bool {
        let local = match root {
            Root::Static => None,
            Root::Instance => self.instance_local,
            Root::Frame => Some(self.frame_pointer),
        };
        local.map(|local| self.add(I::LocalGet(local))).is_some()
    }

    /// Adds a step, times a factor, to the sum.
    fn term(&mut self, step: &Expr, factor: i128, sum: &mut Sum) {
        let is_narrow = |part: &Expr| part.held.bits() <= 32 && !part.held.is_real();
        if let Some(number) = self.foresee_exactly(step) {
            return sum.constant += number * factor;
        }
        match &step.kind {
            ExprKind::Binary(operation, operands, _) if step.held.bits() == 32 && OFFSETS.may_be(factor) => {
                let (left, right) = &**operands;
                let is_plain = self.foresee(step).is_some();
                let mut exact = |side| is_plain.then(|| self.foresee_exactly(side)).flatten();
                let (first, second) = (exact(left), right.constant_integer().or_else(|| exact(right)));
                match (operation, first, second) {
                    (Binary::Multiply, _, Some(by)) => return self.term(left, factor * by, sum),
                    (Binary::Multiply, Some(by), _) => return self.term(right, factor * by, sum),
                    (Binary::Add, Some(_), _) | (Binary::Add, _, Some(_)) => {
                        return [left, right].into_iter().for_each(|side| self.term(side, factor, sum));
                    }
                    (Binary::Subtract, _, Some(number)) => {
                        sum.constant -= number * factor;
                        return self.term(left, factor, sum);
                    }
                    _ => {}
                }
            }
            ExprKind::Index(index, dimension, _)
                if is_narrow(index) && self.is_within(index, Known::of(*dimension)) =>
            {
                sum.constant -= i128::from(dimension.low) * factor;
                return self.term(index, factor, sum);
            }
            ExprKind::Convert(value)
                if is_narrow(value)
                    && step.held != Elementary::Bool
                    && self.is_within(value, Known::any(step.held)) =>
            {
                return self.term(value, factor, sum);
            }
            _ => {}
        }
        let known = self.expression(step).number(step.held);
        if factor != 1 {
            self.all([I::I32Const(factor as i32), I::I32Mul]);
        }
        if std::mem::replace(&mut sum.is_started, true) {
            self.add(I::I32Add);
        }
        sum.computed = sum.computed.plus(known.times(Known::exactly(factor)));
    }

    fn is_within(&mut self, expression: &Expr, bounds: Known) -> bool {
        self.foresee(expression).is_some_and(|outlook| outlook.value.is_within(bounds))
    }

    /// The address of a base that is no pointer.
    pub fn fixed_base(&self, place: &Place) -> Known {
        if let Base::Variable(variable) = place.base
            && let Some(offset) = self.frame.offsets.get(&variable)
        {
            return Known::address(Root::Frame, *offset);
        }
        Known::address(Root::Static, self.memory.given(&place.base).expect("the survey has placed it"))
    }

    pub fn spot(&self, place: &Place, base: Known, steps: Known, size: u32) -> Spot {
        let offset = steps.plus(Known::exactly(place.offset.into()));
        let pointer = if let Base::Pointer(pointer) = &place.base { Some(&**pointer) } else { None };
        let base = if place.steps.iter().all(is_checked) { base } else { base.number(Elementary::Dword) };
        self.spot_from(pointer, base, offset, size)
    }

    /// The spot at an offset from a base, which `pointer` may have given.
    pub fn spot_from(&self, pointer: Option<&Expr>, base: Known, offset: Known, size: u32) -> Spot {
        let is_sound = |first: &Known| Known { root: None, ..*first }.is_within(OFFSETS) && offset.low >= 0;
        let area = base.root.map(|_| base.plus(offset)).filter(is_sound);
        let rooted =
            area.filter(|area| area.low == area.high).and_then(|it| Some((Via::Root(it.root?), it.low as u32)));
        let pointed = || Some((Via::Local(self.local_of(pointer?)?), u32::try_from(offset.exact()?).ok()?));
        Spot { exact: rooted.or_else(pointed), area, size }
    }

    /// The local whose value an address is.
    pub fn local_of(&self, pointer: &Expr) -> Option<u32> {
        match &pointer.kind {
            ExprKind::NotNull(inner, ..) => self.local_of(inner),
            ExprKind::Load(place) => self.whole_register(place, pointer.held),
            _ => None,
        }
    }
}

/// Whether a step stays within its array.
fn is_checked(step: &Expr) -> bool {
    match &step.kind {
        ExprKind::Binary(Binary::Multiply, operands, _) => matches!(operands.0.kind, ExprKind::Index(..)),
        kind => matches!(kind, ExprKind::Index(..)),
    }
}
