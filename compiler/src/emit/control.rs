//! Statements.

use ferrule_image::Elementary;
use wasm_encoder::{BlockType, Instruction as I, ValType};

use super::function::{Function, at};
use super::numeric::{constant, value_type};
use crate::ir::{Block, Branch, Expr, Statement};
use crate::model::Ty;

/// Up to this size, copying and clearing in place is faster than the host's routine.
const LONGEST_INLINE: u32 = 256;
const EMPTY: BlockType = BlockType::Empty;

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
        crate::with_stack(|| block.iter().for_each(|statement| self.statement(statement)));
    }

    pub fn labelled(&mut self, opening: I<'_>, label: Label, inside: impl FnOnce(&mut Self)) {
        self.open(opening, label);
        inside(self);
        self.close();
    }

    fn open(&mut self, opening: I<'_>, label: Label) {
        self.add(opening);
        self.labels.push(label);
    }

    fn close(&mut self) {
        self.labels.pop();
        self.add(I::End);
    }

    pub fn depth(&self, label: Label) -> u32 {
        self.labels.iter().rev().take_while(|open| **open != label).count() as u32
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Site(span) => self.mark(*span, true),
            Statement::Store(place, value) => self.store(place, value),
            Statement::Evaluate(value) => {
                self.expression(value);
                if value.ty != Ty::NOTHING {
                    self.add(I::Drop);
                }
            }
            Statement::Copy { target, source, size, span } => {
                self.expression(target);
                self.expression(source);
                self.mark(*span, false);
                self.copy(*size);
            }
            Statement::Zero { target, size } => {
                self.expression(target);
                self.zero(*size);
            }
            Statement::If(branches, otherwise) => self.branches(branches, otherwise),
            Statement::Switch(value, branches, otherwise) => self.switch(value, branches, otherwise),
            Statement::Loop { body, next, span } => self.labelled(I::Block(EMPTY), Label::Exit, |function| {
                function.mark(*span, false);
                function.looping(Label::None, |function| {
                    function.labelled(I::Block(EMPTY), Label::Continue, |function| function.block(body));
                    function.block(next);
                    function.add(I::Br(0));
                });
            }),
            Statement::Exit => self.add(I::Br(self.depth(Label::Exit))),
            Statement::Continue => self.add(I::Br(self.depth(Label::Continue))),
            Statement::Return => self.add(I::Br(self.depth(Label::Return))),
            Statement::Sections { id, sections } => self.sections(*id, sections),
            Statement::Jump { id: wanted, section } => {
                let label = self
                    .labels
                    .iter()
                    .copied()
                    .rfind(|label| matches!(label, Label::Sections { id, .. } if id == wanted));
                if let Some(label @ Label::Sections { local, .. }) = label {
                    self.all([I::I32Const(*section as i32), I::LocalSet(local), I::Br(self.depth(label))]);
                }
            }
            Statement::Fail(check, value, span) => {
                self.expression(&value.clone().convert(Elementary::Lint));
                self.mark(*span, false);
                self.fail(*check);
            }
        }
    }

    fn copy(&mut self, size: u32) {
        if size > LONGEST_INLINE {
            return self.all([I::I32Const(size as i32), I::MemoryCopy { src_mem: 0, dst_mem: 0 }]);
        }
        let (target, source) = (self.scratch(ValType::I32, 0), self.scratch(ValType::I32, 1));
        self.all([I::LocalSet(source), I::LocalSet(target)]);
        for (_, load, store) in pieces(size) {
            self.all([I::LocalGet(target), I::LocalGet(source), load, store]);
        }
    }

    fn zero(&mut self, size: u32) {
        if size > LONGEST_INLINE {
            return self.all([I::I32Const(0), I::I32Const(size as i32), I::MemoryFill(0)]);
        }
        let target = self.scratch(ValType::I32, 0);
        self.add(I::LocalSet(target));
        for (zero, _, store) in pieces(size) {
            self.all([I::LocalGet(target), zero, store]);
        }
    }

    fn branches(&mut self, branches: &[(Expr, Block)], otherwise: &[Statement]) {
        for (index, (condition, body)) in branches.iter().enumerate() {
            self.expression(condition);
            self.open(I::If(EMPTY), Label::None);
            self.block(body);
            if index + 1 < branches.len() || !otherwise.is_empty() {
                self.add(I::Else);
            }
        }
        self.block(otherwise);
        branches.iter().for_each(|_| self.close());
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
        for (index, (_, body)) in (0..).zip(branches) {
            self.close();
            self.block(body);
            self.add(I::Br(count - index));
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

    fn sections(&mut self, id: u32, sections: &[Block]) {
        let (local, count) = (self.local(ValType::I32), sections.len() as u32);
        self.all([I::I32Const(0), I::LocalSet(local)]);
        if let Some(Statement::Site(span)) = sections.iter().skip(1).find_map(|section| section.first()) {
            self.mark(*span, false);
        }
        self.looping(Label::Sections { id, local }, |function| {
            (0..count).for_each(|_| function.open(I::Block(EMPTY), Label::None));
            function.all([I::LocalGet(local), I::BrTable((0..count).collect::<Vec<_>>().into(), 0)]);
            for section in sections {
                function.close();
                function.block(section);
            }
        });
    }
}

/// The zero, load and store of each piece of `size` bytes. The last piece may overlap the one before.
fn pieces(size: u32) -> impl Iterator<Item = (I<'static>, I<'static>, I<'static>)> {
    let width = 1 << size.clamp(1, 16).ilog2();
    (0..size.div_ceil(width)).map(move |index| at((index * width).min(size - width))).map(move |offset| match width {
        16 => (I::V128Const(0), I::V128Load(offset), I::V128Store(offset)),
        8 => (I::I64Const(0), I::I64Load(offset), I::I64Store(offset)),
        4 => (I::I32Const(0), I::I32Load(offset), I::I32Store(offset)),
        2 => (I::I32Const(0), I::I32Load16U(offset), I::I32Store16(offset)),
        _ => (I::I32Const(0), I::I32Load8U(offset), I::I32Store8(offset)),
    })
}
