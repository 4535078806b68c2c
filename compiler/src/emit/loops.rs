//! Loops. One is emitted on a guess of what holds at its head, and again on a weaker one until a pass bears that out.

use wasm_encoder::{BlockType, Instruction as I};

use super::addresses::Address;
use super::control::Label;
use super::facts::{Fact, Facts, Key, Spot, Via};
use super::function::Function;
use super::known::Known;
use super::polls::MOST_WORK;
use crate::ir::{Binary, Expr, ExprKind, Place, Statement};
use crate::source::Span;

const EMPTY: BlockType = BlockType::Empty;
/// After so many guesses a loop starts with no facts at all.
const MOST_GUESSES: usize = 5;
/// So does one within more loops than this.
const DEEPEST_GUESSED: u32 = 6;
/// The most passes that a loop is written out to, and the most bytes: by itself, and within another loop.
const MOST_UNROLLED: i128 = 64;
const LARGEST_UNROLLED: [i128; 2] = [2000, 7000];

/// What the open loops need to know of their code.
#[derive(Default)]
pub struct Loops {
    /// Those of FOR loops. They stay in their locals when another task runs, so their bounds hold whatever that does.
    pub counters: Vec<Key>,
    depth: u32,
    /// Memory, or a local.
    writes: Vec<Result<Spot, u32>>,
    reads: Vec<Fact>,
    /// How many have been emitted as loops.
    count: u32,
}

/// A loop with its test, if it begins with one, taken off. That goes before the loop and at the end of each pass.
struct Parts<'c> {
    test: &'c [Statement],
    body: &'c [Statement],
    next: &'c [Statement],
    span: Span,
}

/// How a pass came out.
struct Pass {
    facts: Facts,
    /// How many there can be, if all begin as this one did.
    most: Option<i128>,
}

impl Loops {
    pub fn is_open(&self) -> bool {
        self.depth > 0
    }
}

impl Function<'_, '_> {
    pub fn repeat(&mut self, body: &[Statement], next: &[Statement], span: Span) {
        let first = body.iter().position(|statement| !matches!(statement, Statement::Site(_)));
        let test = first.filter(|first| exit_condition(&body[*first]).is_some() && self.wants.ranges);
        let (test, body) = body.split_at(test.map_or(0, |first| first + 1));
        let stepped = next.iter().find_map(|statement| self.stepped(statement));
        let counter = stepped.map(|(fact, _)| fact.key);
        self.loops.counters.extend(counter);
        self.labelled(I::Block(EMPTY), Label::Exit, |function| {
            function.mark(span, false);
            function.block(test);
            if !function.skips_dead_code() {
                let finished =
                    test.last().and_then(exit_condition).filter(|_| function.wants.vectors && has_fixed_step(next));
                if let Some(((counter, by), finished)) = stepped.zip(finished) {
                    function.vectorise(counter.key, by, finished, body);
                }
                function.loops.depth += 1;
                function.settle(&Parts { test, body, next, span }, counter);
                function.loops.depth -= 1;
            }
        });
        self.loops.counters.truncate(self.loops.counters.len() - usize::from(counter.is_some()));
        if self.loops.depth == 0 {
            self.loops.writes.clear();
            self.loops.reads.clear();
        }
    }

    fn settle(&mut self, parts: &Parts<'_>, counter: Option<Key>) {
        let (start, before, inner_loops) = (self.checkpoint(), self.facts.work, self.loops.count);
        let (writes, reads) = (self.loops.writes.len(), self.loops.reads.len());
        let is_counted = counter.and_then(|key| self.facts.get(key)).is_some_and(|it| it.known.exact().is_some());
        let (mut head, mut preloaded, mut polls, mut usage) = (self.facts.clone(), Vec::new(), false, 0);
        let mut may_unroll = is_counted && self.wants.unrolling && !self.is_generated;
        for guess in 0.. {
            let is_last = guess >= MOST_GUESSES
                || self.loops.depth > DEEPEST_GUESSED
                || !self.wants.ranges && !self.wants.registers
                || self.is_weary();
            if is_last {
                (head, polls) = (Facts::default(), !self.is_leaf);
            }
            preloaded.iter().filter(|_| !is_last).for_each(|fact| self.preload(fact));
            self.facts.join(&head);
            if let Some(condition) = parts.test.last().and_then(exit_condition).filter(|_| !is_last) {
                self.assume(condition, false);
            }
            (self.facts.work, head) = (0, self.facts.clone());
            self.loops.writes.truncate(writes);
            self.loops.reads.truncate(reads);
            let first_byte = self.position();
            let Pass { facts, most } = self.looping(Label::None, &mut usage, |function| {
                let pass = function.pass(parts, polls, writes);
                function.add(I::Br(0));
                pass
            });
            let work = most.map(|most| most.saturating_mul(facts.work.into())).filter(|work| *work <= MOST_WORK.into());
            let lacks_poll = work.is_none() && !polls && !self.is_leaf;
            let size =
                most.filter(|most| *most <= MOST_UNROLLED).map(|most| most * i128::from(self.position() - first_byte));
            let gains = guess == 0 && !is_last && self.note_preloads(&mut preloaded, &head, &facts, reads);
            if head.follow_from(&facts) && !lacks_poll && !gains {
                let is_small = size.is_some_and(|size| size <= LARGEST_UNROLLED[usize::from(self.loops.depth > 1)])
                    && self.loops.count == inner_loops;
                if !(may_unroll && is_small && !polls) {
                    self.loops.count += 1;
                    return self.leave_loop(before + work.map_or(0, |work| work as u64));
                }
                self.go_back(&start);
                if self.unroll(parts, most.unwrap_or(0), writes) {
                    return;
                }
                may_unroll = false;
            }
            polls |= lacks_poll;
            self.go_back(&start);
            self.loops.count = inner_loops;
            // The facts at the entry are joined in again, so a preloaded value needs only a place here.
            preloaded.iter().filter(|_| gains).for_each(|fact| head.learn(*fact, &self.loops.counters));
            head.widen(&facts);
        }
    }

    /// The ways out have counted only the work of one pass.
    fn leave_loop(&mut self, work: u64) {
        (self.facts.is_dead, self.effects.work) = (true, self.effects.work.max(work));
        self.labels.iter_mut().flat_map(|open| &mut open.arrived).for_each(|it| it.work = it.work.max(work));
    }

    /// Whether it has come to its end within so many passes.
    fn unroll(&mut self, parts: &Parts<'_>, most: i128, writes: usize) -> bool {
        (0..=most).any(|_| self.pass(parts, false, writes).facts.is_dead)
    }

    /// `writes` is where its own begin.
    fn pass(&mut self, parts: &Parts<'_>, polls: bool, writes: usize) -> Pass {
        let mut steps = Vec::new();
        self.labelled(I::Block(EMPTY), Label::Continue, |function| {
            for statement in parts.body {
                let is_sure = function.labels.last().is_some_and(|open| open.arrived.is_none());
                steps.extend(function.step(statement).filter(|_| is_sure));
            }
        });
        steps.extend(parts.next.iter().filter_map(|statement| self.step(statement)));
        if polls {
            self.mark_anew(parts.span);
            self.poll();
        }
        self.block(parts.test);
        let touches = |fact: &Fact, write: &Result<Spot, u32>| match (fact.spot, write) {
            (Some(own), Ok(spot)) => own.may_overlap(*spot),
            (_, write) => *write == Err(fact.local),
        };
        let is_alone = |fact: &Fact| self.loops.writes[writes..].iter().filter(|it| touches(fact, it)).count() == 1;
        let counts = steps.iter().filter(|(fact, _)| is_alone(fact));
        let most = counts.map(|(fact, by)| (fact.known.high - fact.known.low) / by.abs() + 1).min();
        Pass { most: if self.facts.is_dead { Some(1) } else { most }, facts: self.facts.clone() }
    }

    /// Emits a statement. If that adds a constant to a variable and cannot wrap, it gives the two.
    fn step(&mut self, statement: &Statement) -> Option<(Fact, i128)> {
        let before = self.stepped(statement);
        self.block(std::slice::from_ref(statement));
        let ((fact, by), after) = before.zip(self.stepped(statement))?;
        (after.0.key == fact.key && after.0.known == fact.known.plus(Known::exactly(by))).then_some((fact, by))
    }

    fn stepped(&mut self, statement: &Statement) -> Option<(Fact, i128)> {
        let Statement::Store(place, value) = statement else { return None };
        let ExprKind::Binary(operation @ (Binary::Add | Binary::Subtract), operands, _) = &unconverted(value).kind
        else {
            return None;
        };
        let by = self.foresee_exactly(&operands.1).filter(|by| *by != 0)?;
        let ExprKind::Load(read) = &unconverted(&operands.0).kind else { return None };
        let mut fact_at = |place: &Place| self.source(&Expr::new(ExprKind::Load(Box::new(place.clone())), value.held));
        let fact = fact_at(place).filter(|fact| !matches!(fact.key, Key::Cell(Via::Local(_), ..)))?;
        let is_own = fact_at(read)?.key == fact.key && unconverted(&operands.0).held.range() == value.held.range();
        is_own.then_some((fact, if *operation == Binary::Add { by } else { -by }))
    }

    /// Finds what a pass read from memory and had a copy of at its end. Read once before the loop, that stays at hand.
    fn note_preloads(&self, preloaded: &mut Vec<Fact>, head: &Facts, after: &Facts, reads: usize) -> bool {
        let is_read = |fact: &&Fact| self.loops.reads[reads..].iter().any(|read| read.key == fact.key);
        // Through a pointer it might trap, although the loop does not.
        let is_safe = |fact: &&Fact| matches!(fact.key, Key::Cell(Via::Root(_), ..)) && head.get(fact.key).is_none();
        let found = after.all().filter(|_| !after.is_dead).filter(is_safe).filter(is_read);
        preloaded.extend(found.map(|fact| Fact { known: Known::any(fact.held), ..*fact }));
        !preloaded.is_empty()
    }

    fn preload(&mut self, fact: &Fact) {
        if let Some(spot) = fact.spot {
            self.read(Address { spot, on_stack: None }, fact.held);
            self.add(I::Drop);
        }
    }

    pub fn note_write(&mut self, write: Result<Spot, u32>) {
        self.loops.writes.extend((self.loops.depth > 0).then_some(write));
    }

    pub fn note_read(&mut self, fact: Fact) {
        self.loops.reads.extend((self.loops.depth > 0).then_some(fact));
    }

    /// The parts of a block between its labels. Any may follow any, so each begins with no facts.
    pub fn sections(&mut self, id: u32, sections: &[Vec<Statement>]) {
        let (local, count) = (self.local(wasm_encoder::ValType::I32), sections.len() as u32);
        self.all([I::I32Const(0), I::LocalSet(local)]);
        if let Some(Statement::Site(span)) = sections.iter().skip(1).find_map(|section| section.first()) {
            self.mark(*span, false);
        }
        self.loops.count += 1;
        self.facts.keep(|_| false);
        self.looping(Label::Sections { id, local }, &mut 0, |function| {
            function.poll();
            (0..count).for_each(|_| function.open(I::Block(EMPTY), Label::None));
            function.all([I::LocalGet(local), I::BrTable((0..count).collect::<Vec<_>>().into(), 0)]);
            for section in sections {
                function.close();
                function.facts.keep(|_| false);
                function.facts.is_dead = false;
                function.block(section);
            }
        });
    }
}

fn exit_condition(statement: &Statement) -> Option<&Expr> {
    match statement {
        Statement::If(branches, otherwise) if otherwise.is_empty() => match &branches[..] {
            [(condition, then)] if matches!(then[..], [Statement::Exit]) => Some(condition),
            _ => None,
        },
        _ => None,
    }
}

fn has_fixed_step(next: &[Statement]) -> bool {
    let Some(Statement::Store(_, value)) = next.last() else { return false };
    matches!(&unconverted(value).kind, ExprKind::Binary(_, operands, _) if operands.1.is_constant())
}

fn unconverted(expression: &Expr) -> &Expr {
    match &expression.kind {
        ExprKind::Convert(value) if !value.held.is_real() && !expression.held.is_real() => unconverted(value),
        _ => expression,
    }
}
