//! Statements.

use ferrule_image::Elementary;
use wasm_encoder::{BlockType, Instruction as I};

use super::facts::Facts;
use super::function::Function;
use super::numeric::{constant, value_type};
use crate::ir::{Block, Branch, Expr, Statement};
use crate::model::Ty;

const EMPTY: BlockType = BlockType::Empty;

/// A block that has begun, and what holds on the ways to its end so far.
pub struct Open {
    pub label: Label,
    pub arrived: Option<Facts>,
}

/// What a branch to an open block does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    None,
    Exit,
    Continue,
    Return,
    /// Stores the registers, and traps.
    Failed,
    /// Goes to the section whose number is in the local.
    Sections {
        id: u32,
        local: u32,
    },
}

/// Values from and to, and the depth of the branch that they take.
type Case = (i128, i128, u32);

impl Function<'_, '_> {
    pub fn block(&mut self, block: &[Statement]) {
        crate::with_stack(|| {
            for statement in block {
                if !self.skips_dead_code() {
                    self.statement(statement);
                }
            }
        });
    }

    pub fn skips_dead_code(&self) -> bool {
        self.facts.is_dead && self.wants.ranges
    }

    pub fn labelled<T>(&mut self, opening: I<'_>, label: Label, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.open(opening, label);
        let result = inside(self);
        self.close();
        result
    }

    pub fn open(&mut self, opening: I<'_>, label: Label) {
        self.add(opening);
        self.labels.push(Open { label, arrived: None });
    }

    pub fn close(&mut self) {
        self.labels.pop().and_then(|open| open.arrived).inspect(|arrived| self.facts.join(arrived));
        self.add(I::End);
    }

    pub fn depth(&self, label: Label) -> u32 {
        self.labels.iter().rev().take_while(|open| open.label != label).count() as u32
    }

    /// Notes a way from here to the end of an open block.
    fn arrive(&mut self, depth: u32) {
        match self.labels.iter_mut().rev().nth(depth as usize).map(|open| &mut open.arrived) {
            _ if self.facts.is_dead => {}
            Some(Some(arrived)) => arrived.join(&self.facts),
            Some(first) => *first = Some(self.facts.clone()),
            None => {}
        }
    }

    fn leave_by(&mut self, depth: u32) {
        self.arrive(depth);
        self.add(I::Br(depth));
        self.facts.is_dead = true;
    }

    /// Leaves a condition on the stack, unless it is known how it comes out.
    pub fn test(&mut self, condition: &Expr) -> Option<bool> {
        self.expression(condition).truth().filter(|_| self.wants.ranges).inspect(|_| self.add(I::Drop))
    }

    /// Emits the first arm of the `if` that has just been opened, and leaves the facts of the other.
    pub fn then<T>(&mut self, condition: &Expr, arm: impl FnOnce(&mut Self) -> T) -> T {
        let otherwise = self.facts.clone();
        self.assume(condition, true);
        let result = arm(self);
        self.arrive(0);
        self.facts = otherwise;
        self.assume(condition, false);
        result
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Site(span) => {
                self.mark(*span, true);
                self.poll_if_due();
            }
            Statement::Store(place, value) => self.store(place, value),
            Statement::Evaluate(value) => {
                self.expression(value);
                if value.ty != Ty::NOTHING {
                    self.add(I::Drop);
                }
            }
            Statement::Copy { target, source, size, span } => self.copy(target, source, *size, *span),
            Statement::Join(join) => self.join(join),
            Statement::Zero { target, size } => self.zero(target, *size),
            Statement::If(branches, otherwise) => self.branches(branches, otherwise),
            Statement::Switch(value, branches, otherwise) => self.switch(value, branches, otherwise),
            Statement::Loop { body, next, span } => self.repeat(body, next, *span),
            Statement::Exit => self.leave_by(self.depth(Label::Exit)),
            Statement::Continue => self.leave_by(self.depth(Label::Continue)),
            Statement::Return => self.leave_by(self.depth(Label::Return)),
            Statement::Sections { id, sections } => self.sections(*id, sections),
            Statement::Jump { id: wanted, section } => {
                let mut labels = self.labels.iter().map(|open| open.label);
                let label = labels.rfind(|label| matches!(label, Label::Sections { id, .. } if id == wanted));
                if let Some(label @ Label::Sections { local, .. }) = label {
                    self.all([I::I32Const(*section as i32), I::LocalSet(local), I::Br(self.depth(label))]);
                    self.facts.is_dead = true;
                }
            }
            Statement::Fail(check, value, span) => {
                self.expression(&value.clone().convert(Elementary::Lint));
                self.mark(*span, false);
                self.fail(*check);
                self.facts.is_dead = true;
            }
        }
    }

    fn branches<'c>(&mut self, mut branches: &'c [(Expr, Block)], mut otherwise: &'c [Statement]) {
        let outer = self.labels.len();
        while let [(condition, body), rest @ ..] = branches {
            let choice = self.as_choice(branches, otherwise).map(|(place, choice)| self.store(place, &choice));
            if choice.or_else(|| self.either(branches, otherwise)).is_some() {
                otherwise = &[];
                break;
            }
            branches = rest;
            match self.test(condition) {
                Some(true) => (branches, otherwise) = (&[], body),
                Some(false) => {}
                None => {
                    self.open(I::If(EMPTY), Label::None);
                    self.then(condition, |function| function.block(body));
                    if !rest.is_empty() || !otherwise.is_empty() {
                        self.add(I::Else);
                    }
                }
            }
        }
        self.block(otherwise);
        (outer..self.labels.len()).for_each(|_| self.close());
    }

    /// One block for each branch, all open at first. Leaving one runs the branch behind its end.
    fn switch(&mut self, value: &Expr, branches: &[Branch], otherwise: &[Statement]) {
        let (least, greatest) = value.held.range();
        let cases = (0..).zip(branches).flat_map(|(depth, (ranges, _))| {
            ranges.iter().map(move |(low, high)| (least.max(*low), greatest.min(*high), depth))
        });
        let mut cases: Vec<Case> = cases.filter(|(low, high, _)| low <= high).collect();
        cases.sort_unstable();
        self.expression(value);
        let (local, count) = (self.scratch(value_type(value.held), 0), branches.len() as u32);
        self.add(I::LocalSet(local));
        (0..count + 2).for_each(|_| self.open(I::Block(EMPTY), Label::None));
        self.search(local, value.held, &cases, count, 0);
        let chosen = self.facts.clone();
        for (index, (_, body)) in (0..).zip(branches) {
            self.close();
            self.block(body);
            self.leave_by(count - index);
            self.facts.clone_from(&chosen);
        }
        self.close();
        self.block(otherwise);
        self.close();
    }

    /// Branches by a table where the cases are dense, and halves them where they are not.
    fn search(&mut self, local: u32, held: Elementary, cases: &[Case], otherwise: u32, nesting: u32) {
        use crate::ir::Binary::{Less, LessOrEqual, Subtract};
        const FEW: usize = 3;
        let unsigned = if held.bits() == 64 { Elementary::Ulint } else { Elementary::Udint };
        let (low, high) = (cases.first().map_or(0, |first| first.0), cases.last().map_or(0, |last| last.1));
        if cases.len() <= FEW {
            for (low, high, depth) in cases {
                self.all([I::LocalGet(local), constant(*low, held)]);
                self.operation(Subtract, held);
                self.add(constant(high - low, unsigned));
                self.operation(LessOrEqual, unsigned);
                self.add(I::BrIf(depth + nesting));
            }
            self.add(I::Br(otherwise + nesting));
        } else if held.bits() < 64 && high - low < 12 * cases.len() as i128 {
            let mut table = vec![otherwise + nesting; (high - low + 1) as usize];
            for (first, last, depth) in cases {
                table[(first - low) as usize..=(last - low) as usize].fill(depth + nesting);
            }
            self.all([
                I::LocalGet(local),
                constant(low, held),
                I::I32Sub,
                I::BrTable(table.into(), otherwise + nesting),
            ]);
        } else {
            let (lower, upper) = cases.split_at(cases.len() / 2);
            self.all([I::LocalGet(local), constant(upper[0].0, held)]);
            self.operation(Less, held);
            self.add(I::If(EMPTY));
            self.search(local, held, lower, otherwise, nesting + 1);
            self.add(I::End);
            self.search(local, held, upper, otherwise, nesting);
        }
    }
}
