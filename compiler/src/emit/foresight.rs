//! What an expression will give, worked out without making its code, and what follows from a condition.

use ferrule_image::{Check, Elementary};

use super::facts::{Fact, Key, Spot};
use super::function::Function;
use super::known::{Known, Root};
use crate::ir::{Base, Binary, Expr, ExprKind, Intrinsic, Place, Statement, Unary};

/// Looking deeper would take long, since each level looks again.
const DEEPEST: u32 = 10;
const DIVISION_COST: u32 = 4;

/// Of an expression that changes nothing.
#[derive(Clone, Copy)]
pub struct Outlook<T> {
    pub value: T,
    pub can_fail: bool,
    /// About how many instructions it takes.
    pub cost: u32,
}

impl<T> Outlook<T> {
    /// Its value, if the code may as well be left out, or run where it was not asked for.
    pub fn sure(self) -> Option<T> {
        (!self.can_fail).then_some(self.value)
    }

    fn add<U>(&mut self, part: Outlook<U>) -> U {
        (self.can_fail, self.cost) = (self.can_fail || part.can_fail, self.cost + part.cost);
        part.value
    }

    fn of<U>(self, value: U) -> Outlook<U> {
        Outlook { value, can_fail: self.can_fail, cost: self.cost }
    }
}

const FREE: Outlook<()> = Outlook { value: (), can_fail: false, cost: 0 };

impl Function<'_, '_> {
    /// Nothing if the expression may change something, or is too deep.
    pub fn foresee(&mut self, expression: &Expr) -> Option<Outlook<Known>> {
        self.foresee_within(expression, DEEPEST)
    }

    pub fn foresee_exactly(&mut self, expression: &Expr) -> Option<i128> {
        self.foresee(expression)?.sure()?.exact()
    }

    pub fn foresee_place(&mut self, place: &Place, size: u32) -> Option<Outlook<Spot>> {
        self.foresee_place_within(place, size, DEEPEST)
    }

    fn foresee_within(&mut self, expression: &Expr, depth: u32) -> Option<Outlook<Known>> {
        let (held, depth, mut all) = (expression.held, depth.checked_sub(1)?, Outlook { cost: 1, ..FREE });
        let known = match &expression.kind {
            ExprKind::Integer(number) => return Some(FREE.of(Known::exactly(*number))),
            ExprKind::Real(_) => return Some(FREE.of(Known::any(held))),
            ExprKind::Bytes(bytes) => Known::address(Root::Static, self.memory.constant(bytes)),
            ExprKind::Load(place) if self.register(place).is_some() => {
                let local = self.whole_register(place, held);
                all.cost = if local.is_some() { 0 } else { 2 };
                local.map_or(Known::any(held), |local| self.known_local(local, held))
            }
            ExprKind::Load(place) => {
                let spot = all.add(self.foresee_place_within(place, held.size(), depth)?);
                let fact = spot.cell(held).and_then(|key| self.facts.get(key));
                all.can_fail |= spot.area.is_none() && fact.is_none();
                if place.bit.is_some() { Known::TRUTH } else { fact.map_or(Known::any(held), |fact| fact.known) }
            }
            ExprKind::Address(place) => {
                all.add(self.foresee_place_within(place, 0, depth)?).area.unwrap_or(Known::any(held))
            }
            ExprKind::Convert(value) => all.add(self.foresee_within(value, depth)?).converted(value.held, held),
            ExprKind::Unary(Unary::Not, value) => all.add(self.foresee_within(value, depth)?).not(),
            ExprKind::Unary(operation, value) => {
                all.add(self.foresee_within(value, depth)?);
                all.cost += if matches!(operation, Unary::Maths(_)) { 100 } else { 0 };
                Known::any(held)
            }
            ExprKind::Binary(operation, operands, _) => {
                let (held, left) = (operands.0.held, all.add(self.foresee_within(&operands.0, depth)?));
                let right = all.add(self.foresee_within(&operands.1, depth)?);
                all.can_fail |= *operation == Binary::Divide && !held.is_real() && right.number(held).may_be(0);
                all.cost += match operation {
                    Binary::Divide | Binary::Modulo if right.exact().is_some() => DIVISION_COST,
                    Binary::Divide | Binary::Modulo | Binary::Maths(_) => 100,
                    _ => 0,
                };
                left.combined(*operation, right, held)
            }
            ExprKind::Choose(parts) => {
                let (condition, then, otherwise) = &**parts;
                let truth = all.add(self.foresee_within(condition, depth)?).truth();
                if let Some(truth) = truth {
                    // This is also asked afterwards, when the other arm may be what has made the condition so.
                    self.foresee_within(if truth { otherwise } else { then }, depth)?;
                }
                let mut arm = |arm: &Expr, truth: bool| {
                    let known = all.add(self.foresee_within(arm, depth)?);
                    Some(self.narrowed(arm, known, condition, truth).unwrap_or(known))
                };
                match truth {
                    Some(truth) => arm(if truth { then } else { otherwise }, truth)?,
                    None => arm(then, true)?.or(arm(otherwise, false)?, held),
                }
            }
            ExprKind::Index(index, dimension, _) => {
                let known = all.add(self.foresee_within(index, depth)?);
                all.can_fail |= !known.is_within(Known::of(*dimension));
                known.position(index.held, *dimension)
            }
            ExprKind::NotNull(address, check, _) => {
                let known = all.add(self.foresee_within(address, depth)?);
                all.can_fail |= !known.is_not_null();
                checked_address(known, *check)
            }
            ExprKind::After(statements, value) if only_sites(statements) && !self.hooked => {
                return self.foresee_within(value, depth);
            }
            ExprKind::Intrinsic(Intrinsic::Now, ..) => Known::any(held),
            ExprKind::Nothing | ExprKind::Call(..) | ExprKind::Intrinsic(..) | ExprKind::After(..) => return None,
        };
        Some(all.of(self.allowed(known, held)))
    }

    fn foresee_place_within(&mut self, place: &Place, size: u32, depth: u32) -> Option<Outlook<Spot>> {
        let mut all = FREE;
        let base = match &place.base {
            Base::Pointer(pointer) => all.add(self.foresee_within(pointer, depth)?),
            _ => self.fixed_base(place),
        };
        let mut steps = Known::exactly(0);
        for step in &place.steps {
            steps = steps.plus(all.add(self.foresee_within(step, depth)?).number(step.held));
        }
        Some(all.of(self.spot(place, base, steps, size)))
    }

    /// What is known, unless bounds are not to be used.
    pub fn allowed(&self, known: Known, held: Elementary) -> Known {
        if self.wants.ranges || known.root.is_some() { known } else { Known::any(held) }
    }

    /// Notes that a condition, whose code has just been made, came out like this.
    pub fn assume(&mut self, condition: &Expr, truth: bool) {
        if self.wants.ranges && self.foresee(condition).is_some() {
            self.assume_unchanging(condition, truth);
        }
    }

    fn assume_unchanging(&mut self, condition: &Expr, truth: bool) {
        match &condition.kind {
            ExprKind::After(_, value) => self.assume_unchanging(value, truth),
            ExprKind::Unary(Unary::Not, value) => self.assume_unchanging(value, !truth),
            ExprKind::Binary(operation, operands, _) if operation.compares() => {
                for side in [&operands.0, &operands.1] {
                    let known = self.foresee(side).and_then(|it| self.narrowed(side, it.value, condition, truth));
                    known.into_iter().for_each(|known| self.bound(side, known));
                }
            }
            ExprKind::Binary(operation, operands, _) if *operation == if truth { Binary::And } else { Binary::Or } => {
                [&operands.0, &operands.1].into_iter().for_each(|side| self.assume_unchanging(side, truth))
            }
            // AND_THEN and OR_ELSE.
            ExprKind::Choose(parts) => {
                let (condition, then, otherwise) = &**parts;
                let (other, fixed) = if truth { (then, otherwise) } else { (otherwise, then) };
                if fixed.constant_integer() == Some((!truth).into()) {
                    [condition, other].into_iter().for_each(|side| self.assume_unchanging(side, truth));
                }
            }
            _ => {}
        }
    }

    /// The bounds of a variable, if it is one side of a comparison that came out like this.
    fn narrowed(&mut self, variable: &Expr, known: Known, condition: &Expr, truth: bool) -> Option<Known> {
        let ExprKind::Binary(operation, operands, _) = &condition.kind else { return None };
        if !operation.compares() || operands.0.held.is_real() || known.root.is_some() {
            return None;
        }
        let (operation, key) = (if truth { *operation } else { operation.opposite() }, self.source(variable)?.key);
        let (operation, other) = match self.source(&operands.0).is_some_and(|it| it.key == key) {
            true => (operation, &operands.1),
            false => {
                self.source(&operands.1).filter(|it| it.key == key).map(|_| (operation.mirrored(), &operands.0))?
            }
        };
        known.satisfying(operation, self.foresee_within(other, DEEPEST / 2)?.value.number(other.held))
    }

    /// Notes the bounds of an expression that has just been evaluated, if it is a variable.
    pub fn bound(&mut self, expression: &Expr, bounds: Known) {
        if let Some(fact) = self.wants.ranges.then(|| self.source(expression)).flatten() {
            self.learn(Fact { known: fact.known.and(bounds), ..fact });
        }
    }

    /// The fact about the variable whose very number an expression gives.
    pub fn source(&mut self, expression: &Expr) -> Option<Fact> {
        let held = expression.held;
        match &expression.kind {
            ExprKind::Convert(value) if !held.is_real() && !value.held.is_real() && held != Elementary::Bool => {
                self.source(value).filter(|fact| fact.known.is_within(Known::any(held)))
            }
            ExprKind::Load(place) if self.register(place).is_some() => {
                let local = self.whole_register(place, held)?;
                Some(Fact { key: Key::Local(local), local, held, known: self.known_local(local, held), spot: None })
            }
            // An index or a pointer that changes something may also have changed what it is made of.
            ExprKind::Load(place) if place.bit.is_none() => {
                let key = self.foresee_place_within(place, held.size(), DEEPEST / 2)?.value.cell(held)?;
                self.facts.get(key)
            }
            _ => None,
        }
    }
}

/// A pointer may lead beyond the variable whose address it was given, so what it counts from is dropped.
pub fn checked_address(known: Known, check: Check) -> Known {
    match known.root {
        Some(_) if check != Check::NullPointer => known,
        _ => Known::NOT_NULL,
    }
}

pub fn only_sites(statements: &[Statement]) -> bool {
    statements.iter().all(|statement| matches!(statement, Statement::Site(_)))
}
