//! Four passes of a simple FOR loop at once, with SIMD. At least one pass is left to the plain loop that follows, which
//! therefore gives the counter and every variable of a pass their last values.

mod lanes;
mod lines;
mod strides;

use ferrule_image::Elementary;
use wasm_encoder::{BlockType, Instruction as I, ValType};

use super::facts::{Fact, Key, Spot};
use super::function::Function;
use super::known::Known;
use super::polls::MOST_WORK;
use crate::ir::{Binary, Expr, ExprKind, Node, Statement};
use lines::{Fold, Line};
use strides::Stride;

const LANES: i32 = 4;
/// Shorter loops gain more from being written out.
const FEWEST_PASSES: i128 = 16;
const COUNTS: Known = Known::between(-(1 << 30), 1 << 30);

/// A loop that is being turned into vectors.
struct Lanes {
    counter: Fact,
    /// 1 or -1.
    step: i128,
    /// The variables that it assigns to, and the arrays.
    scalars: Vec<(Key, Option<Spot>)>,
    arrays: Vec<Spot>,
    /// The variables that this pass has assigned so far, with the locals of their vectors.
    assigned: Vec<(Key, u32)>,
    /// In order, each with whether it writes.
    accesses: Vec<(Stride, bool)>,
    locals: u8,
}

impl Function<'_, '_> {
    /// `finished` is the loop's test, which has just failed.
    pub fn vectorise(&mut self, counter: Key, step: i128, finished: &Expr, body: &[Statement]) {
        let start = self.checkpoint();
        if self.vector_loop(counter, step, finished, body).is_none() {
            self.go_back(&start);
        }
    }

    fn vector_loop(&mut self, key: Key, step: i128, finished: &Expr, body: &[Statement]) -> Option<()> {
        let ExprKind::Binary(operation, operands, _) = &finished.kind else { return None };
        let (counter, end) = (self.source(&operands.0).filter(|it| it.key == key)?, &operands.1);
        let (first, last) = (counter.known, self.foresee(end)?.sure()?);
        let all = match (step, operation) {
            (1, Binary::Greater) => Known::between(first.low, last.high),
            (-1, Binary::Less) => Known::between(last.low, first.high),
            _ => return None,
        };
        let passes = all.high - all.low + 1;
        let is_bounded = [first, last].iter().all(|it| it.is_within(COUNTS)) && all.is_within(Known::any(counter.held));
        if passes < FEWEST_PASSES || !is_bounded || end.held.bits() > 32 || counter.held.bits() > 32 {
            return None;
        }
        // From here on its local has the lowest of the four.
        self.learn(Fact { known: all, ..counter });
        // What is written was first found with facts that hold in the first pass only, so it must come out the same without.
        let (guessed, mut lanes) = (self.lanes(counter, step, body)?, self.lanes(counter, step, body)?);
        (guessed.scalars == lanes.scalars && guessed.arrays == lanes.arrays).then_some(())?;
        let lines = self.lines(body)?;
        self.is_invariant(end, &lanes).then_some(())?;
        let sums: Vec<_> = lines.iter().map(|_| self.vector_local(&mut lanes)).collect::<Option<_>>()?;
        for (line, sum) in lines.iter().zip(&sums) {
            if let Line::Fold(fold) = line {
                self.all([I::I32Const(fold.identity()), I::I32x4Splat, I::LocalSet(*sum)]);
            }
        }
        let (lowest, behind) = (counter.local, if step < 0 { LANES - 1 } else { 0 });
        let advance = |by: i32| [I::LocalGet(lowest), I::I32Const(by), I::I32Add, I::LocalSet(lowest)];
        self.all(advance(-behind));
        let (head, before) = (self.facts.clone(), self.facts.work);
        let goes_on = |function: &mut Self| {
            function.all([I::LocalGet(lowest), I::I32Const(if step < 0 { -1 } else { LANES }), I::I32Add]);
            function.expression(end);
            function.add(if step < 0 { I::I32GeS } else { I::I32LeS });
        };
        goes_on(self);
        self.all([I::If(BlockType::Empty), I::Loop(BlockType::Empty)]);
        self.facts.join(&head);
        let inner = self.facts.clone();
        lines.iter().zip(&sums).try_for_each(|(line, sum)| self.vector_line(line, *sum, &mut lanes))?;
        self.all(advance(LANES * step as i32));
        goes_on(self);
        self.all([I::BrIf(0), I::End, I::End]);
        let work = (self.facts.work - before) * passes as u64 / LANES as u64;
        (work <= MOST_WORK && inner.follow_from(&self.facts) && lanes.are_independent()).then_some(())?;
        self.facts = inner;
        self.facts.work = before + work;

        for (line, sum) in lines.iter().zip(&sums) {
            if let Line::Fold(fold) = line {
                self.store_by(fold.place, fold.held, true, |function| function.folded(fold, *sum));
            }
        }
        let done = (passes - 1) / i128::from(LANES) * i128::from(LANES);
        let known = first.exact().zip(last.exact()).map_or(all, |(first, _)| Known::exactly(first + done * step));
        self.all(advance(behind));
        self.put_back(Fact { known, ..counter });
        Some(())
    }

    /// Finds what the loop writes, and drops the facts about that.
    fn lanes(&mut self, counter: Fact, step: i128, body: &[Statement]) -> Option<Lanes> {
        let (mut stores, mut scalars, mut arrays) = (Vec::new(), Vec::new(), Vec::new());
        let see = |node| {
            stores.extend(if let Node::Statement(Statement::Store(place, value)) = node {
                Some((place, value.held))
            } else {
                None
            })
        };
        Statement::visit_all(body, see);
        for (place, held) in stores {
            let spot = self.register(place).is_none().then(|| self.foresee_place(place, held.size())?.sure());
            match (self.key_of(place, held), spot) {
                (Some(key), spot) => scalars.push((key, spot.flatten())),
                (None, spot) => arrays.push(spot??),
            }
        }
        let lanes = Lanes { counter, step, scalars, arrays, assigned: Vec::new(), accesses: Vec::new(), locals: 0 };
        let is_apart = |(key, spot): &(Key, Option<Spot>)| {
            *key != counter.key && spot.is_none_or(|it| lanes.only_as(it, Some(*key)))
        };
        (lanes.scalars.iter().all(is_apart) && lanes.arrays.iter().all(|spot| lanes.only_as(*spot, None)))
            .then_some(())?;
        self.facts.keep(|fact| !lanes.scalars.iter().any(|(key, _)| *key == fact.key));
        let spots = lanes.scalars.iter().filter_map(|(_, spot)| *spot).chain(lanes.arrays.iter().copied());
        spots.for_each(|spot| self.overwrite(spot));
        Some(lanes)
    }

    fn vector_local(&mut self, lanes: &mut Lanes) -> Option<u32> {
        lanes.locals = lanes.locals.checked_add(1)?;
        Some(self.scratch(ValType::V128, lanes.locals))
    }

    fn vector_line(&mut self, line: &Line<'_>, sum: u32, lanes: &mut Lanes) -> Option<()> {
        let fold = match line {
            Line::Store(place, value) => return self.vector_store(place, value, lanes),
            Line::Fold(fold) => fold,
        };
        self.vector(fold.value, lanes)?;
        if let Some(condition) = fold.condition {
            self.all([I::I32Const(fold.identity()), I::I32x4Splat]);
            self.mask(condition, lanes)?;
            self.add(I::V128Bitselect);
        }
        self.all([I::LocalGet(sum), fold.instruction(), I::LocalSet(sum)]);
        Some(())
    }

    /// Leaves the variable's new value on the stack.
    fn folded(&mut self, fold: &Fold<'_>, sum: u32) -> Known {
        self.load(fold.place, fold.held);
        self.add(I::I32x4Splat);
        for lane in 0..LANES as u8 {
            self.all([I::LocalGet(sum), I::I32x4ExtractLane(lane), I::I32x4Splat, fold.instruction()]);
        }
        self.add(I::I32x4ExtractLane(0));
        self.convert(Elementary::Dint, if fold.held == Elementary::Bool { Elementary::Byte } else { fold.held });
        Known::any(fold.held)
    }
}

impl Lanes {
    /// Whether these bytes are neither the counter nor one of the variables that the loop assigns to, but for `own`.
    fn only_as(&self, spot: Spot, own: Option<Key>) -> bool {
        let others = self.scalars.iter().filter(|(key, _)| Some(*key) != own).filter_map(|(_, spot)| *spot);
        spot.area.is_some() && !others.chain(self.counter.spot).any(|other| other.may_overlap(spot))
    }
}
