//! Choices. A small one is computed without a branch, so that there is nothing to mispredict.

use ferrule_image::Elementary;
use wasm_encoder::{BlockType, Instruction as I, ValType};

use super::control::Label;
use super::facts::Key;
use super::function::Function;
use super::known::Known;
use super::numeric::value_type;
use crate::ir::{Block, Expr, ExprKind, Place, Statement};

/// The most instructions that both values together may take.
const DEAREST: u32 = 8;

impl Function<'_, '_> {
    pub fn choose(&mut self, choice: &Expr, (condition, then, otherwise): &(Expr, Expr, Expr)) -> Known {
        if self.is_selectable(condition, then, otherwise) {
            let foreseen = self.foresee(choice);
            for part in [then, otherwise, condition] {
                self.expression(part);
            }
            self.add(I::Select);
            return foreseen.map_or(Known::any(then.held), |outlook| outlook.value);
        }
        if let Some(truth) = self.test(condition) {
            return self.expression(if truth { then } else { otherwise });
        }
        self.open(I::If(BlockType::Result(value_type(then.held))), Label::None);
        let first = self.then(condition, |function| function.expression(then));
        self.add(I::Else);
        let second = self.expression(otherwise);
        self.close();
        first.or(second, then.held)
    }

    fn is_selectable(&mut self, condition: &Expr, then: &Expr, otherwise: &Expr) -> bool {
        let mut cost = |value| self.foresee(value).filter(|it| !it.can_fail).map(|it| it.cost);
        // The processor has no such instruction for reals, so a branch follows anyway.
        let dearest = if then.held.is_real() { 0 } else { DEAREST };
        cost(then).zip(cost(otherwise)).is_some_and(|(one, other)| one + other <= dearest)
            && self.wants.selects
            && self.foresee(condition).is_some_and(|outlook| outlook.value.truth().is_none())
    }

    /// An IF that only decides what one variable becomes, as a store of a choice.
    pub fn as_choice<'c>(
        &mut self,
        branches: &'c [(Expr, Block)],
        otherwise: &'c [Statement],
    ) -> Option<(&'c Place, Expr)> {
        let [(condition, then)] = branches else { return None };
        let (place, value) = only_store(then).filter(|(_, value)| self.wants.selects && !value.held.is_real())?;
        let key = self.key_of(place, value.held)?;
        let other = match only_store(otherwise) {
            Some((also, other)) if self.key_of(also, other.held) == Some(key) && other.held == value.held => {
                other.clone()
            }
            // Reading a variable only to write it back costs more than a branch that is seldom taken.
            None if otherwise.is_empty() && (matches!(key, Key::Local(_)) || self.facts.get(key).is_some()) => {
                Expr::new(ExprKind::Load(Box::new(place.clone())), value.held)
            }
            _ => return None,
        };
        self.is_selectable(condition, value, &other).then(|| (place, condition.clone().choose(value.clone(), other)))
    }

    /// Emits an IF in a loop that sets one of two variables, as a search does, if both are at hand.
    pub fn either(&mut self, branches: &[(Expr, Block)], otherwise: &[Statement]) -> Option<()> {
        let [(condition, then)] = branches else { return None };
        let stores = [only_store(then)?, only_store(otherwise).filter(|_| self.wants.selects && self.loops.is_open())?];
        for (place, value) in stores {
            // The first store must not be able to move the second.
            let is_fixed = place.steps.is_empty() && !self.is_via_pointer(place);
            let key = self.key_of(place, value.held).filter(|_| is_fixed && !value.held.is_real())?;
            self.foresee(value).filter(|outlook| !outlook.can_fail && outlook.cost <= 1)?;
            (matches!(key, Key::Local(_)) || self.facts.get(key).is_some()).then_some(())?;
        }
        self.foresee(condition).filter(|outlook| outlook.value.truth().is_none())?;
        let truth = self.scratch(ValType::I32, u8::MAX);
        self.expression(condition);
        self.add(I::LocalSet(truth));
        for ((place, value), is_then) in stores.into_iter().zip([true, false]) {
            self.store_by(place, value.held, true, |function| {
                let (new, old) = (function.expression(value), function.load(place, value.held));
                function.add(I::LocalGet(truth));
                (!is_then).then(|| function.add(I::I32Eqz));
                function.add(I::Select);
                new.or(old, value.held)
            });
        }
        Some(())
    }

    /// What names a place, if it is one whole variable at a known address.
    pub fn key_of(&mut self, place: &Place, held: Elementary) -> Option<Key> {
        if self.register(place).is_some() {
            return self.whole_register(place, held).map(Key::Local);
        }
        let spot = self.foresee_place(place, held.size())?.sure()?;
        spot.cell(held).filter(|_| place.bit.is_none() && spot.area.is_some())
    }
}

pub fn only_store(block: &[Statement]) -> Option<(&Place, &Expr)> {
    match block {
        [Statement::Site(_), Statement::Store(place, value)] | [Statement::Store(place, value)] => Some((place, value)),
        _ => None,
    }
}
