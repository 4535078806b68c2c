//! Copying and clearing strings, arrays and structures.

use ferrule_image::Elementary;
use wasm_encoder::{BlockType, Instruction as I, ValType};

use super::facts::{Key, Spot};
use super::function::Function;
use super::known::{Known, Root};
use super::places::at;
use crate::ir::{Expr, ExprKind, Join};
use crate::source::Span;

/// Up to this size, copying and clearing in place is faster than the host's routine.
const LONGEST_INLINE: u32 = 256;
/// Strings are read and written so many bytes at a time.
pub const CHUNK: i32 = 16;
const COPY: I<'_> = I::MemoryCopy { src_mem: 0, dst_mem: 0 };
const LENGTHS: Known = Known::between(0, super::MOST_MEMORY as i128);

/// A piece of a string that is being put together. The three are locals.
struct Placed<'c> {
    address: &'c Expr,
    source: u32,
    offset: u32,
    length: u32,
    is_short: bool,
}

impl Function<'_, '_> {
    /// Leaves an address on the stack, and gives the spot of so many bytes there.
    fn pointer(&mut self, address: &Expr, size: u32) -> Spot {
        let known = self.expression(address);
        self.dead_stores.all_are_seen();
        self.spot_from(Some(address), known, Known::exactly(0), size)
    }

    pub fn copy(&mut self, target: &Expr, source: &Expr, size: u32, span: Span) {
        let (written, read) = (Spot { exact: None, ..self.pointer(target, size) }, self.pointer(source, size));
        self.mark(span, false);
        self.note_access(read);
        self.overwrite(written);
        self.facts.work += u64::from(size) / 8;
        if size > LONGEST_INLINE {
            return self.all([I::I32Const(size as i32), COPY]);
        }
        let (target, source) = (self.scratch(ValType::I32, 0), self.scratch(ValType::I32, 1));
        self.all([I::LocalSet(source), I::LocalSet(target)]);
        for (_, load, store) in pieces(size) {
            self.all([I::LocalGet(target), I::LocalGet(source), load, store]);
        }
    }

    pub fn zero(&mut self, target: &Expr, size: u32) {
        let written = self.pointer(target, size);
        self.overwrite(written);
        self.facts.work += u64::from(size) / 8;
        if size > LONGEST_INLINE {
            return self.all([I::I32Const(0), I::I32Const(size as i32), I::MemoryFill(0)]);
        }
        let target = self.scratch(ValType::I32, 0);
        self.add(I::LocalSet(target));
        for (zero, _, store) in pieces(size) {
            self.all([I::LocalGet(target), zero, store]);
        }
    }

    /// The number of bytes before a string's terminator.
    pub fn length(&mut self, address: &Expr, span: Span) -> Known {
        let spot = self.pointer(address, 1);
        if let Some(fact) = spot.exact.and_then(|(via, offset)| self.facts.get(Key::Length(via, offset))) {
            self.all([I::Drop, I::LocalGet(fact.local)]);
            return fact.known;
        }
        self.mark(span, false);
        self.note_access(spot);
        self.facts.work += 20;
        let [start, next, zeros] = [0, 1, 2].map(|which| self.scratch(ValType::I32, which));
        self.all([I::LocalTee(start), I::LocalSet(next), I::Loop(BlockType::Empty), I::LocalGet(next)]);
        self.all([I::V128Load(at(0)), I::V128Const(0), I::I8x16Eq, I::I8x16Bitmask, I::LocalTee(zeros), I::I32Eqz]);
        self.all([I::LocalGet(next), I::I32Const(CHUNK), I::I32Add, I::LocalSet(next), I::BrIf(0), I::End]);
        self.all([I::LocalGet(next), I::LocalGet(start), I::I32Sub, I::I32Const(CHUNK), I::I32Sub]);
        self.all([I::LocalGet(zeros), I::I32Ctz, I::I32Add]);
        LENGTHS
    }

    /// Whole chunks are written, and what lay behind the terminator is put back, so short pieces need no branch.
    pub fn join(&mut self, join: &Join) {
        let [target, total, into] = [3, 4, 5].map(|which| self.scratch(ValType::I32, which));
        let spot = self.pointer(&join.target, join.capacity + 1);
        self.all([I::LocalSet(target), I::I32Const(0), I::LocalSet(total)]);
        let (mut placed, mut sum, mut kept) = (Vec::new(), Known::exactly(0), None);
        for (index, piece) in (0..).zip(&join.pieces) {
            let [source, offset, length] = [6, 7, 8].map(|which| self.scratch(ValType::I32, which + 3 * index));
            let read = self.pointer(&piece.address, 1);
            self.all([I::LocalSet(source), I::LocalGet(total), I::LocalTee(offset)]);
            let known = self.expression(&piece.length).and(LENGTHS);
            sum = sum.plus(known);
            if sum.high > join.capacity.into() {
                let room = [I::I32Const(join.capacity as i32), I::LocalGet(offset), I::I32Sub];
                self.add(I::LocalTee(length));
                self.all(room.clone());
                self.add(I::LocalGet(length));
                self.all(room);
                self.all([I::I32LtU, I::Select]);
            }
            self.all([I::LocalTee(length), I::I32Add, I::LocalSet(total)]);
            self.note_access(read);
            if index == 0 && spot.exact.is_some() && read.exact == spot.exact {
                kept = Some(length);
                continue;
            }
            let is_short = known.high <= CHUNK.into();
            let in_frame = |spot: Spot| spot.area.map(|area| area.root == Some(Root::Frame));
            let is_apart = join.is_fresh
                || is_short && chunk_of(&piece.address).is_some()
                || in_frame(spot).zip(in_frame(read)).is_some_and(|(one, other)| one != other);
            placed.push((Placed { address: &piece.address, source, offset, length, is_short }, is_apart));
        }
        self.mark(join.span, false);
        self.overwrite(spot);
        self.facts.work += 20 * placed.len() as u64 + u64::from(join.capacity) / 8;
        let near: Vec<_> = placed.iter().filter(|(_, is_apart)| !is_apart).map(|(piece, _)| piece).collect();
        for (index, piece) in near.iter().enumerate() {
            self.all([I::LocalGet(piece.source), I::LocalGet(piece.length), I::I32Add, I::LocalGet(target), I::I32Sub]);
            self.all([I::LocalGet(total), I::LocalGet(piece.length), I::I32Add, I::I32Const(CHUNK), I::I32Add]);
            self.add(I::I32LtU);
            (index > 0).then(|| self.add(I::I32Or));
        }
        let pieces: Vec<_> = placed.iter().map(|(piece, _)| piece).collect();
        match (&join.spare, &pieces[..]) {
            _ if near.is_empty() => self.write_pieces(&pieces, target, total),
            (_, [piece]) => {
                self.begin_unlikely();
                self.all([I::LocalGet(target), I::LocalGet(piece.offset), I::I32Add, I::LocalGet(piece.source)]);
                self.all([I::LocalGet(piece.length), COPY, I::LocalGet(target), I::LocalGet(total), I::I32Add]);
                self.all([I::I32Const(0), I::I32Store8(at(0)), I::Else]);
                self.write_pieces(&pieces, target, total);
                self.close();
            }
            (spare, _) => {
                self.add(I::LocalSet(into));
                self.expression(spare.as_ref().expect("several pieces come with a spare"));
                self.all([I::LocalGet(target), I::LocalGet(into), I::Select, I::LocalSet(into)]);
                self.write_pieces(&pieces, into, total);
                self.all([I::LocalGet(into), I::LocalGet(target), I::I32Ne]);
                self.begin_unlikely();
                let from = || kept.map_or(I::I32Const(0), I::LocalGet);
                self.all([I::LocalGet(target), from(), I::I32Add, I::LocalGet(into), from(), I::I32Add]);
                self.all([I::LocalGet(total), from(), I::I32Sub, I::I32Const(1), I::I32Add, COPY]);
                self.close();
            }
        }
        if let Some((via, offset)) = spot.exact.filter(|_| self.wants.registers) {
            self.add(I::LocalGet(total));
            let known = Known::between(sum.low.min(join.capacity.into()), sum.high.min(join.capacity.into()));
            self.copy_of(Key::Length(via, offset), spot, Elementary::Dint, known);
            self.add(I::Drop);
        }
    }

    fn write_pieces(&mut self, pieces: &[&Placed<'_>], into: u32, total: u32) {
        let done = self.scratch(ValType::I32, 0);
        self.all([I::LocalGet(into), I::LocalGet(total), I::I32Add, I::LocalTee(done), I::LocalGet(done)]);
        self.all([I::V128Load(at(0)), I::V128Const(!0xFF), I::V128And]);
        for piece in pieces {
            let start = [I::LocalGet(into), I::LocalGet(piece.offset), I::I32Add];
            if piece.is_short {
                self.all(start);
                match chunk_of(piece.address) {
                    Some(chunk) => self.add(I::V128Const(chunk)),
                    None => self.all([I::LocalGet(piece.source), I::V128Load(at(0))]),
                }
                self.add(I::V128Store(at(0)));
                continue;
            }
            self.all([I::I32Const(0), I::LocalSet(done), I::Loop(BlockType::Empty)]);
            self.all(start);
            self.all([I::LocalGet(done), I::I32Add, I::LocalGet(piece.source), I::LocalGet(done), I::I32Add]);
            self.all([I::V128Load(at(0)), I::V128Store(at(0)), I::LocalGet(done), I::I32Const(CHUNK), I::I32Add]);
            self.all([I::LocalTee(done), I::LocalGet(piece.length), I::I32LtU, I::BrIf(0), I::End]);
        }
        self.add(I::V128Store(at(0)));
    }
}

/// The first chunk of a literal.
fn chunk_of(address: &Expr) -> Option<i128> {
    let ExprKind::Bytes(bytes) = &address.kind else { return None };
    Some(i128::from_le_bytes(std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0))))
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
