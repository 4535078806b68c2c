//! Where the code's reads and writes go, and what becomes of the addresses that it stores.

use ferrule_image::Elementary;

use super::claim::{Access, Reach, Use};
use super::value::{Spot, Value};
use super::walk::Walker;
use crate::ir::{Base, Binary, Expr, ExprKind, Place};
use crate::model::{Storage, Ty, Type, UnitKind, VariableId};
use crate::syntax::ast::Class;

impl Walker<'_> {
    pub(super) fn size(&self, ty: Ty) -> u32 {
        self.model.known_layout(ty).size
    }

    pub(super) fn local(&self, place: &Place) -> Option<VariableId> {
        let Base::Variable(variable) = place.base else { return None };
        (self.model[variable].storage == Storage::Frame).then_some(variable)
    }

    /// The address of a place, as a value that code goes on with.
    pub(super) fn address(&mut self, place: &Place) -> Value {
        let address = self.locate(place);
        let Base::Variable(variable) = place.base else { return address };
        // What the pool hands out is no part of the variable that it is cut from.
        let variable = &self.model[variable];
        if variable.class == Class::Global
            && !variable.constant
            && self.model[variable.scope.unit].kind == UnitKind::Bundled
        {
            self.escape(&address);
            return Value::Unknown;
        }
        address
    }

    pub(super) fn locate(&mut self, place: &Place) -> Value {
        let base = match (&place.base, self.local(place)) {
            (_, Some(variable)) => self.call.read(variable).private(),
            (Base::Pointer(pointer), _) => self.expression(pointer),
            (base, _) => match self.memory.given(base) {
                Some(address) => Value::At(Spot::new(address, place.ty, self.call.place_of(place.span))),
                None => Value::Number,
            },
        };
        place.steps.iter().for_each(|step| _ = self.expression(step));
        let Value::At(mut spot) = base else { return base };
        for step in &place.steps {
            match bounds(step) {
                Some((stride, count)) if !spot.is_loose => spot.rows = spot.rows.within(stride, count),
                _ => spot.is_loose = true,
            }
        }
        Value::At(spot.part(place.offset, place.ty))
    }

    pub(super) fn load(&mut self, place: &Place) -> Value {
        let is_address = can_be_address(self.model.scalar(place.ty));
        if let Some(variable) = self.local(place).filter(|variable| !self.model[*variable].addressed) {
            return if is_address { self.call.read(variable) } else { Value::Number };
        }
        let address = self.locate(place);
        self.access(&address, Use::Read, place.bit, self.size(place.ty));
        if is_address { self.contents(&address, place) } else { Value::Number }
    }

    fn contents(&self, address: &Value, place: &Place) -> Value {
        match address {
            Value::Private(inner) => Value::clone(inner),
            Value::At(cell @ Spot { is_loose: false, .. }) => match self.stored.get(&(cell.address(), cell.rows.count))
            {
                Some(spot) if spot.is_doubtful => Value::At(Spot { span: self.call.place_of(place.span), ..*spot }),
                spot => spot.copied().map_or(Value::Unknown, Value::At),
            },
            _ => Value::Unknown,
        }
    }

    pub(super) fn store(&mut self, place: &Place, value: Value, is_passing: bool) {
        let is_address = can_be_address(self.model.scalar(place.ty));
        if let Some(variable) = self.local(place) {
            place.steps.iter().for_each(|step| _ = self.expression(step));
            return if is_address { self.assign(variable, value) } else { self.escape(&value) };
        }
        let address = self.locate(place);
        self.access(&address, Use::Written, place.bit, self.size(place.ty));
        // An in-out is given anew in each call.
        self.keep(&address, value, is_passing && place.ty == Elementary::Dword.into());
    }

    pub(super) fn copy(&mut self, target: &Expr, source: &Expr, size: u32) {
        let (to, from) = (self.expression(target), self.expression(source));
        self.access(&from, Use::Read, None, size);
        self.access(&to, Use::Written, None, size);
        let ExprKind::Address(place) = &target.kind else { return self.escape_contents(&from) };
        let is_open = matches!(self.model[place.ty], Type::OpenArray { .. });
        let value =
            if is_open || matches!(from, Value::Private(_)) { self.contents(&from, place) } else { Value::Unknown };
        match self.local(place) {
            Some(variable) => self.assign(variable, value),
            None if is_open => self.keep(&to, value, true),
            None => self.escape(&value),
        }
    }

    fn escape_contents(&mut self, address: &Value) {
        if let Value::Private(inner) = address {
            self.escape(inner);
        }
    }

    /// Notes a value that is stored in memory.
    fn keep(&mut self, address: &Value, value: Value, is_argument: bool) {
        let Value::At(cell @ Spot { is_loose: false, .. }) = address else { return self.escape(&value) };
        if !is_argument || !matches!(value, Value::At(_)) {
            self.escape(&value);
        }
        let key = (cell.address(), cell.rows.count);
        let is_changed = match value {
            Value::Number => false,
            Value::At(spot) => {
                let spot = Spot { is_doubtful: spot.is_doubtful || !is_argument, ..spot };
                self.stored.insert(key, spot) != Some(spot)
            }
            _ => self.stored.remove(&key).is_some(),
        };
        self.calls.era += u32::from(is_changed);
    }

    /// A value that stands for both.
    pub(super) fn join(&mut self, one: Value, other: Value) -> Value {
        match (&one, &other) {
            (_, Value::Number) => return one,
            (Value::Number, _) => return other,
            (Value::Private(one), Value::Private(other)) => {
                return self.join(Value::clone(one), Value::clone(other)).private();
            }
            (Value::At(one), Value::At(other)) if let Some(both) = one.merge(*other) => return Value::At(both),
            _ => {}
        }
        self.escape(&one);
        self.escape(&other);
        Value::Unknown
    }

    pub(super) fn escape(&mut self, value: &Value) {
        if let Some(spot) = value.spot() {
            self.escaped.insert(self.surroundings(spot, Use::Escaped));
        }
    }

    fn surroundings(&self, spot: Spot, usage: Use) -> Reach {
        let (start, width) = (u64::from(spot.start) * 8, u64::from(self.size(spot.ty)) * 8);
        Reach { usage, start, width, rows: spot.rows, is_loose: true }
    }

    /// Notes a use of one bit at an address, or else of `size` bytes.
    pub(super) fn access(&mut self, address: &Value, usage: Use, bit: Option<u8>, size: u32) {
        if matches!(address, Value::Unknown | Value::At(Spot { is_doubtful: true, .. })) {
            self.walked.writes_blindly |= usage == Use::Written;
            self.walked.reads_blindly |= usage == Use::Read;
        }
        let Value::At(spot) = *address else { return };
        let doubted = usage.max(Use::MaybeWritten);
        let usage = if self.call.is_guess { doubted } else { usage };
        let start = u64::from(spot.address()) * 8 + u64::from(bit.unwrap_or(0));
        let width = if bit.is_some() { 1 } else { u64::from(size) * 8 };
        let is_inside = !spot.is_loose || spot.shift.saturating_add(size) <= self.size(spot.ty);
        let first = is_inside.then_some(Reach { usage, start, width, rows: spot.rows, is_loose: false });
        for reach in first.into_iter().chain(spot.is_loose.then(|| self.surroundings(spot, doubted))) {
            if self.walked.noted.insert(reach) {
                self.walked.accesses.push(Access { reach, source: self.call.source(spot.span) });
            }
        }
    }
}

fn can_be_address(held: Option<Elementary>) -> bool {
    matches!(held, Some(Elementary::Dword | Elementary::Udint | Elementary::Lword | Elementary::Ulint))
}

/// The stride and the number of the elements that a step can reach, if its index is checked.
fn bounds(step: &Expr) -> Option<(u32, u32)> {
    match &step.kind {
        ExprKind::Index(_, dimension, _) => Some((1, u32::try_from(dimension.length()).ok()?)),
        ExprKind::Binary(Binary::Multiply, operands, _) => {
            let (stride, count) = bounds(&operands.0)?;
            Some((stride.checked_mul(u32::try_from(operands.1.constant_integer()?).ok()?)?, count))
        }
        _ => None,
    }
}
