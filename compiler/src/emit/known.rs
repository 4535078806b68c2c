//! What is known of a value while its code is made: its bounds, and for an address what they count from.

use ferrule_image::{Dimension, Elementary, abi};

use crate::ir::{Binary, Expr};

/// What an address counts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Root {
    /// The start of the memory.
    Static,
    /// The instance that the function works on.
    Instance,
    /// The function's own part of the stack.
    Frame,
}

/// Both bounds are included. Of a real nothing is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Known {
    pub root: Option<Root>,
    pub low: i128,
    pub high: i128,
}

impl Known {
    pub const TRUTH: Self = Self::between(0, 1);
    pub const NOT_NULL: Self = Self::between(abi::NULL_AREA as i128, u32::MAX as i128);

    pub const fn between(low: i128, high: i128) -> Self {
        Self { root: None, low, high }
    }

    pub const fn exactly(number: i128) -> Self {
        Self::between(number, number)
    }

    pub fn address(root: Root, offset: u32) -> Self {
        Self { root: Some(root), ..Self::exactly(offset.into()) }
    }

    /// A pointer or a union can put any byte into a BOOL.
    pub fn any(held: Elementary) -> Self {
        let (low, high) = if held == Elementary::Bool { Elementary::Byte } else { held }.range();
        Self::between(low, high)
    }

    pub fn of(dimension: Dimension) -> Self {
        Self::between(dimension.low.into(), dimension.high.into())
    }

    pub fn exact(self) -> Option<i128> {
        (self.root.is_none() && self.low == self.high).then_some(self.low)
    }

    /// As a condition.
    pub fn truth(self) -> Option<bool> {
        self.exact().map(|number| number != 0)
    }

    /// Without what it counts from, an address may be any number.
    pub fn number(self, held: Elementary) -> Self {
        if self.root.is_some() { Self::any(held) } else { self }
    }

    pub fn is_within(self, outer: Self) -> bool {
        self.root == outer.root && outer.low <= self.low && self.high <= outer.high
    }

    pub fn is_not_null(self) -> bool {
        self.root.is_some() || self.low >= Self::NOT_NULL.low
    }

    pub fn may_be(self, number: i128) -> bool {
        (self.low..=self.high).contains(&number)
    }

    /// Of a value that is either.
    pub fn or(self, other: Self, held: Elementary) -> Self {
        match self.root == other.root {
            true => Self { low: self.low.min(other.low), high: self.high.max(other.high), ..self },
            false => Self::any(held),
        }
    }

    /// Of a number that is both. If there is none, the code is not reached, and any answer will do.
    pub fn and(self, other: Self) -> Self {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        if self.root.is_none() && low <= high { Self::between(low, high) } else { self }
    }

    /// Gives up each bound that a later value has passed, so that a loop settles at once.
    pub fn widened(self, later: Self, held: Elementary) -> Self {
        let any = Self::any(held);
        match later.is_within(self) {
            true => self,
            false if self.root.is_some() || later.root.is_some() => any,
            false => Self::between(
                if later.low < self.low { any.low } else { self.low },
                if later.high > self.high { any.high } else { self.high },
            ),
        }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { low: self.low + other.low, high: self.high + other.high, ..self }
    }

    pub fn times(self, other: Self) -> Self {
        let ends = [self.low, self.high].map(|one| [other.low, other.high].map(|end| one.saturating_mul(end)));
        let ends = ends.as_flattened().iter().copied();
        Self::between(ends.clone().min().unwrap_or(0), ends.max().unwrap_or(0))
    }

    /// Once an index has passed its check: how far it is from the lower bound.
    pub fn position(self, held: Elementary, dimension: Dimension) -> Self {
        let all = Self::of(dimension);
        all.and(self.number(held)).plus(Self::exactly(-all.low))
    }

    pub fn not(self) -> Self {
        self.truth().map_or(Self::TRUTH, |truth| Self::exactly((!truth).into()))
    }

    pub fn converted(self, from: Elementary, to: Elementary) -> Self {
        match self.number(from) {
            _ if to == Elementary::Bool && from.is_real() => Self::TRUTH,
            _ if from.is_real() || to.is_real() => Self::any(to),
            number if to == Elementary::Bool => number.not().not(),
            number if number.is_within(Self::any(to)) => number,
            number => number.exact().map_or(Self::any(to), |number| Self::exactly(to.wrap(number))),
        }
    }

    /// The result of an operation on two values that are held in this type.
    pub fn combined(self, operation: Binary, other: Self, held: Elementary) -> Self {
        if held.is_real() {
            return if operation.compares() { Self::TRUTH } else { Self::any(held) };
        }
        let (left, right, any) = (self.number(held), other.number(held), Self::any(held));
        if let Some((a, b)) = left.exact().zip(right.exact()).filter(|(a, b)| held.holds(*a) && held.holds(*b)) {
            let folded = Expr::integer(a, held).by(operation, b).constant_integer();
            return folded.map_or(any, Self::exactly);
        }
        let is_natural = left.low >= 0 && right.low >= 0;
        let count = right.exact().filter(|count| (0..held.bits().max(32).into()).contains(count));
        let result = match (operation, count) {
            _ if operation.compares() => return left.compared(operation, right),
            (Binary::Add, _) => left.plus(right),
            (Binary::Subtract, _) => left.plus(Self::between(-right.high, -right.low)),
            (Binary::Multiply, _) => left.times(right),
            (Binary::Divide, _) if right.low > 0 => Self::between(
                (left.low / right.low).min(left.low / right.high),
                (left.high / right.low).max(left.high / right.high),
            ),
            (Binary::Modulo, _) => {
                let most = (right.high.max(-right.low) - 1).max(0);
                Self::between(left.low.clamp(-most, 0), left.high.clamp(0, most))
            }
            (Binary::And, _) if is_natural => Self::between(0, left.high.min(right.high)),
            (Binary::And, _) if left.low >= 0 => Self::between(0, left.high),
            (Binary::And, _) if right.low >= 0 => Self::between(0, right.high),
            (Binary::Or | Binary::Xor, _) if is_natural => {
                Self::between(0, (left.high.max(right.high) as u128 + 1).next_power_of_two() as i128 - 1)
            }
            (Binary::ShiftLeft, Some(count)) => left.times(Self::exactly(1 << count)),
            (Binary::ShiftRight, Some(count)) => Self::between(left.low >> count, left.high >> count),
            (Binary::ShiftRight, None) => Self::between(left.low.min(0), left.high.max(0)),
            _ => any,
        };
        if result.is_within(any) { result } else { any }
    }

    fn compared(self, operation: Binary, other: Self) -> Self {
        let can = |operation| self.satisfying(operation, other).is_some();
        Self::between((!can(operation.opposite())).into(), can(operation).into())
    }

    /// The bounds of those of its values for which a comparison with some of the other's holds, if there are any.
    pub fn satisfying(self, operation: Binary, other: Self) -> Option<Self> {
        let Self { low, high, .. } = self;
        let (low, high) = match operation {
            Binary::Less => (low, high.min(other.high - 1)),
            Binary::LessOrEqual => (low, high.min(other.high)),
            Binary::Greater => (low.max(other.low + 1), high),
            Binary::GreaterOrEqual => (low.max(other.low), high),
            Binary::Equal => (low.max(other.low), high.min(other.high)),
            _ => (low + i128::from(other.exact() == Some(low)), high - i128::from(other.exact() == Some(high))),
        };
        (low <= high).then_some(Self::between(low, high))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Binary::*;

    #[test]
    fn the_bounds_of_an_operation_hold_every_result() {
        let operations = [
            Add,
            Subtract,
            Multiply,
            Divide,
            Modulo,
            And,
            Or,
            Xor,
            ShiftLeft,
            ShiftRight,
            RotateLeft,
            Equal,
            NotEqual,
            Less,
            LessOrEqual,
            Greater,
            GreaterOrEqual,
        ];
        for held in [Elementary::Dint, Elementary::Udint, Elementary::Lint, Elementary::Ulint] {
            let (least, greatest) = held.range();
            let numbers = [least, least + 1, -33, -1, 0, 1, 2, 5, 31, 32, 64, greatest / 2, greatest];
            let mut numbers: Vec<_> = numbers.into_iter().filter(|number| held.holds(*number)).collect();
            numbers.sort();
            let spans = || {
                (0..numbers.len())
                    .flat_map(|from| [1, 2, 4].map(|count| &numbers[from..numbers.len().min(from + count)]))
            };
            let known = |span: &[i128]| Known::between(span[0], span[span.len() - 1]);
            for (left, right, operation) in
                spans().flat_map(|a| spans().flat_map(move |b| operations.map(|it| (a, b, it))))
            {
                let bounds = known(left).combined(operation, known(right), held);
                for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (*a, *b))) {
                    let result = Expr::integer(a, held).by(operation, b).constant_integer();
                    assert!(result.is_none_or(|it| bounds.may_be(it)), "{held:?}: {a} {operation:?} {b} in {bounds:?}");
                }
            }
        }
    }
}
