//! How an element's address moves with the counter, and whether passes can be done side by side.

use super::{LANES, Lanes};
use crate::emit::facts::{Key, Spot};
use crate::emit::function::Function;
use crate::emit::known::Known;
use crate::ir::{Base, Binary, Expr, ExprKind, Node, Place};

/// An address as a sum.
pub struct Stride {
    spot: Spot,
    /// The factor of the counter.
    slope: i128,
    constant: i128,
    /// What stays the same during the loop, with its factors.
    others: Vec<(Expr, i128)>,
}

impl Function<'_, '_> {
    /// Notes an access, if each pass has the next element, and that is sure to exist.
    pub(super) fn note_element(&mut self, place: &Place, size: u32, writes: bool, lanes: &mut Lanes) -> Option<()> {
        let spot = self.foresee_place(place, size)?.sure().filter(|spot| lanes.only_as(*spot, None))?;
        let mut stride = Stride { spot, slope: 0, constant: place.offset.into(), others: Vec::new() };
        match &place.base {
            Base::Pointer(pointer) => self.add_term(pointer, 1, &mut stride, lanes)?,
            _ => stride.constant += self.fixed_base(place).low,
        }
        place.steps.iter().try_for_each(|step| self.add_term(step, 1, &mut stride, lanes))?;
        (stride.slope == size.into() && place.bit.is_none()).then(|| lanes.accesses.push((stride, writes)))
    }

    fn add_term(&mut self, term: &Expr, factor: i128, stride: &mut Stride, lanes: &Lanes) -> Option<()> {
        let known = self.foresee(term)?.sure()?;
        if self.source(term).is_some_and(|fact| fact.key == lanes.counter.key) {
            stride.slope += factor;
            return Some(());
        }
        // Where the bounds are all of the type, it may have wrapped.
        let is_exact = known != Known::any(term.held) && !term.held.is_real();
        match &term.kind {
            _ if known.low == known.high && self.is_invariant(term, lanes) => stride.constant += known.low * factor,
            ExprKind::Index(index, dimension, _) => {
                stride.constant -= i128::from(dimension.low) * factor;
                self.add_term(index, factor, stride, lanes)?;
            }
            ExprKind::Convert(value) if is_exact && self.foresee(value)?.value == known => {
                self.add_term(value, factor, stride, lanes)?
            }
            ExprKind::Binary(operation @ (Binary::Add | Binary::Subtract), operands, _) if is_exact => {
                self.add_term(&operands.0, factor, stride, lanes)?;
                self.add_term(&operands.1, if *operation == Binary::Add { factor } else { -factor }, stride, lanes)?;
            }
            ExprKind::Binary(Binary::Multiply, operands, _) if is_exact && operands.1.is_constant() => {
                self.add_term(&operands.0, factor.checked_mul(operands.1.constant_integer()?)?, stride, lanes)?
            }
            _ => self.is_invariant(term, lanes).then(|| stride.others.push((term.clone(), factor)))?,
        }
        Some(())
    }

    /// Whether it cannot fail, and gives the same in every pass.
    pub(super) fn is_invariant(&mut self, expression: &Expr, lanes: &Lanes) -> bool {
        let mut loads = Vec::new();
        expression.visit(|node| {
            if let Node::Expr(Expr { kind: ExprKind::Load(place), held, .. }) = node {
                loads.push((&**place, held.size()));
            }
        });
        let is_sure = self.foresee(expression).is_some_and(|outlook| !outlook.can_fail);
        let stays = |(place, size): (&Place, u32)| match self.register(place).map(|(local, _)| Key::Local(local)) {
            Some(key) => key != lanes.counter.key && lanes.scalars.iter().all(|(other, _)| *other != key),
            None => self.foresee_place(place, size).is_some_and(|it| {
                lanes.only_as(it.value, None) && !lanes.arrays.iter().any(|array| array.may_overlap(it.value))
            }),
        };
        is_sure && loads.into_iter().all(stays)
    }
}

impl Lanes {
    /// Four passes do an access before any does the next. That is wrong if a later access of an earlier pass among them
    /// has the same bytes.
    pub(super) fn are_independent(&self) -> bool {
        let is_harmless = |(earlier, later): (&Stride, &Stride)| {
            let is_alike = earlier.slope == later.slope
                && earlier.spot.area.map(|it| it.root) == later.spot.area.map(|it| it.root)
                && earlier.others.len() == later.others.len()
                && earlier.others.iter().zip(&later.others).all(|(a, b)| a.1 == b.1 && same(&a.0, &b.0));
            let ahead = (later.constant - earlier.constant) * self.step;
            let is_in_order = ahead <= 0 || ahead >= earlier.slope * i128::from(LANES);
            !earlier.spot.may_overlap(later.spot) || is_alike && is_in_order && ahead % earlier.slope == 0
        };
        let pairs = self
            .accesses
            .iter()
            .enumerate()
            .flat_map(|(at, one)| self.accesses[at + 1..].iter().map(move |it| (one, it)));
        pairs.filter(|(one, other)| one.1 || other.1).map(|(one, other)| (&one.0, &other.0)).all(is_harmless)
    }
}

/// Whether two expressions are written alike, and only read.
pub fn same(one: &Expr, other: &Expr) -> bool {
    let is_alike = match (&one.kind, &other.kind) {
        (ExprKind::Integer(a), ExprKind::Integer(b)) => a == b,
        (ExprKind::Convert(a), ExprKind::Convert(b)) => same(a, b),
        (ExprKind::Index(a, bounds, _), ExprKind::Index(b, also, _)) => bounds == also && same(a, b),
        (ExprKind::Binary(operation, a, _), ExprKind::Binary(also, b, _)) => {
            operation == also && same(&a.0, &b.0) && same(&a.1, &b.1)
        }
        (ExprKind::Load(a), ExprKind::Load(b)) => {
            let has_same_base = match (&a.base, &b.base) {
                (Base::Variable(a), Base::Variable(b)) => a == b,
                (Base::Single(a), Base::Single(b)) => a == b,
                (Base::Pointer(a), Base::Pointer(b)) => same(a, b),
                _ => false,
            };
            let has_same_steps =
                a.steps.len() == b.steps.len() && a.steps.iter().zip(&b.steps).all(|(a, b)| same(a, b));
            has_same_base && has_same_steps && (a.offset, a.bit) == (b.offset, b.bit)
        }
        _ => false,
    };
    is_alike && one.held.range() == other.held.range() && one.held.is_real() == other.held.is_real()
}
