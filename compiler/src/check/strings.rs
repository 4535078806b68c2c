//! The functions on STRINGs, without calls. A result is a list of pieces of other strings until it is stored, so that
//! `s := CONCAT(CONCAT(s, '='), LEFT(t, 3))` copies each byte once. Strings.st says what they must compute.

use ferrule_image::Elementary::{self, Dint, Dword};

use super::Checker;
use crate::ir::{Base, Binary, Block, Expr, ExprKind, Intrinsic, Join, Node, Piece, Place, Statement};
use crate::source::Span;

/// The capacity of a string function's result.
const LONGEST: u32 = 255;
const MOST_PIECES: usize = 12;
/// Each takes half a millisecond to compile, so past so many in a routine the plain ones are called.
const MOST_JOINS: u32 = 300;
const LONGEST_DECIMAL: u32 = 11;

/// An argument that has been evaluated.
enum Given {
    Pieces(Vec<Piece>),
    /// A number, or the address of a string whose length is yet to be found.
    Value(Expr),
}

impl Checker<'_> {
    /// The editor's analysis keeps no code, and needs the calls.
    pub(super) fn joins_strings(&self) -> bool {
        self.options.optimisations.strings && self.notes.is_none() && self.frame.joins < MOST_JOINS
    }

    pub(super) fn store_text(&mut self, place: Place, capacity: u32, value: Expr, out: &mut Block) {
        let (span, address) = (place.span, self.address_of(place));
        let target = self.share(address, out);
        self.frame.joins += 1;
        let join = match into_join(value, MOST_PIECES, out) {
            Ok(join) => Join {
                target,
                capacity: capacity.min(join.capacity),
                spare: Some(join.target),
                is_fresh: false,
                ..join
            },
            Err(value) => {
                let pieces = vec![self.whole_text(value, span, out)];
                Join { target, capacity, pieces, spare: None, is_fresh: false, span }
            }
        };
        out.push(Statement::Join(Box::new(Join { span, ..join })));
    }

    /// A function that has the attribute `ferrule_wide`, with a value for each of its parameters.
    pub(super) fn string_function(&mut self, name: &str, values: Vec<Expr>, span: Span) -> Expr {
        if values.iter().any(Expr::is_invalid) {
            return Expr::invalid();
        }
        let (mut steps, texts) =
            (Block::new(), if matches!(name, "CONCAT" | "FIND" | "INSERT" | "REPLACE") { 2 } else { 1 });
        let most = if name == "CONCAT" { MOST_PIECES / 2 } else { 1 };
        // A piece is read late, so nothing in between may change it.
        let last_loud = values.iter().rposition(|value| !self.is_quiet(value)).unwrap_or(0);
        let given = |(index, value): (usize, Expr)| {
            let most = if index >= last_loud && index < texts { most } else { 0 };
            into_join(value, most, &mut steps)
                .map_or_else(|value| Given::Value(self.share(value, &mut steps)), |join| Given::Pieces(join.pieces))
        };
        let given: Vec<_> = values.into_iter().enumerate().map(given).collect();
        let (mut pieces, mut numbers) = (Vec::new(), Vec::new());
        for (index, argument) in given.into_iter().enumerate() {
            match argument {
                Given::Pieces(own) => pieces.extend(own),
                Given::Value(address) if index < texts => pieces.push(self.whole_text(address, span, &mut steps)),
                Given::Value(number) => numbers.push(number.convert(Dint)),
            }
        }
        let pieces = match (name, &pieces[..]) {
            ("LEN", [text]) => {
                let length = self.clamped(text.length.clone(), 0, number(i16::MAX), &mut steps);
                return length.convert(Elementary::Int).after(steps);
            }
            ("FIND", [text, wanted]) => {
                let arguments = [text, wanted].map(|piece| [piece.address.clone(), piece.length.clone()]);
                return self.call_bundled("__Search", arguments.concat(), span).after(steps);
            }
            ("CONCAT", _) => pieces,
            _ => self.cut(name, &pieces, &numbers, &mut steps),
        };
        self.text_of(pieces, LONGEST, steps, span)
    }

    /// The functions that take a string apart at places.
    fn cut(&mut self, name: &str, texts: &[Piece], numbers: &[Expr], out: &mut Block) -> Vec<Piece> {
        let ([text, inserted @ ..], [first, others @ ..]) = (texts, numbers) else { return Vec::new() };
        let (size, first) = (text.length.clone(), first.clone());
        let less = |one: &Expr, other: &Expr| one.clone().with(Binary::Subtract, other.clone());
        let (before, count) = match (name, others) {
            ("LEFT", _) => (number(0), self.clamped(first, 0, size.clone(), out)),
            ("RIGHT", _) => {
                let count = self.clamped(first, 0, size.clone(), out);
                (less(&size, &count), count)
            }
            (_, []) => (self.clamped(first, 0, size.clone(), out), number(0)),
            (_, [position, ..]) => {
                let before =
                    self.clamped(position.clone(), 1, size.clone().by(Binary::Add, 1), out).by(Binary::Subtract, 1);
                let count = self.clamped(first, 0, less(&size, &before), out);
                (before, self.share(position.clone().by(Binary::Less, 1).choose(number(0), count), out))
            }
        };
        let from = |start: Expr, length: Expr| Piece { address: text.address.clone().with(Binary::Add, start), length };
        if matches!(name, "LEFT" | "RIGHT" | "MID") {
            return vec![from(before, self.clamped(count, 0, number(LONGEST), out))];
        }
        let after = before.clone().with(Binary::Add, count);
        [&[from(number(0), before)], inserted, &[from(after.clone(), less(&size, &after))]].concat()
    }

    /// The digits of a whole number of up to 32 bits.
    pub(super) fn decimal(&mut self, value: Expr, span: Span) -> Expr {
        let (mut steps, room) = (Block::new(), self.types.string(LONGEST_DECIMAL, false));
        let room = self.temporary(room, span);
        let end = self.address_of(room.part(LONGEST_DECIMAL, Elementary::Byte.into()));
        let length = self.call_bundled("__Decimal", vec![value.convert(Elementary::Lint), end.clone()], span);
        // The mask changes nothing, but tells the emitter that one chunk holds them all.
        let length = self.share(length.by(Binary::And, 15), &mut steps);
        let piece = Piece { address: end.with(Binary::Subtract, length.clone()), length };
        self.text_of(vec![piece], ferrule_image::abi::LONGEST_TEXT, steps, span)
    }

    /// Plain digits are read in place, and anything else by `otherwise`.
    pub(super) fn whole_number(&mut self, text: Expr, otherwise: impl FnOnce(Expr) -> Expr, span: Span) -> Expr {
        if text.is_invalid() {
            return text;
        }
        let mut steps = Block::new();
        let text = self.share(text, &mut steps);
        let plain = self.call_bundled("__Whole", vec![text.clone()], span);
        let (plain, other) = (self.share(plain, &mut steps), otherwise(text));
        plain.clone().by(Binary::NotEqual, i32::MIN).choose(plain.convert(other.held), other).after(steps)
    }

    /// The pieces in a temporary, from which [`into_join`] can take them again.
    fn text_of(&mut self, pieces: Vec<Piece>, capacity: u32, mut steps: Block, span: Span) -> Expr {
        let (ty, padded) = (self.types.string(capacity, false), self.types.string(capacity + Join::SLACK, false));
        let place = self.temporary(padded, span);
        let target = self.address_of(place);
        self.frame.joins += 1;
        steps.push(Statement::Join(Box::new(Join {
            target: target.clone(),
            capacity,
            pieces,
            is_fresh: true,
            spare: None,
            span,
        })));
        target.typed(ty).after(steps)
    }

    fn whole_text(&mut self, address: Expr, span: Span, out: &mut Block) -> Piece {
        if let ExprKind::Bytes(bytes) = &address.kind {
            return Piece { length: number(bytes.iter().take_while(|byte| **byte != 0).count() as u32), address };
        }
        let address = self.share(address, out).convert(Dword);
        let length = Expr::new(ExprKind::Intrinsic(Intrinsic::Length, vec![address.clone()], span), Dint);
        Piece { address, length: self.share(length, out) }
    }

    fn clamped(&mut self, value: Expr, least: i32, greatest: Expr, out: &mut Block) -> Expr {
        let greatest = self.share(greatest, out);
        let value = self.share(value.clone().by(Binary::Less, least).choose(number(least), value), out);
        self.share(value.clone().with(Binary::Greater, greatest.clone()).choose(greatest, value), out)
    }

    /// Whether evaluating it writes nothing but temporaries.
    fn is_quiet(&self, value: &Expr) -> bool {
        let mut is_quiet = true;
        value.visit(|node| {
            is_quiet &= match node {
                Node::Statement(Statement::Store(place, _)) => {
                    matches!(place.base, Base::Variable(variable) if self[variable].name.text.is_empty())
                }
                Node::Statement(Statement::Join(join)) => join.is_fresh,
                Node::Statement(Statement::Copy { .. } | Statement::Zero { .. }) => false,
                Node::Expr(Expr { kind: ExprKind::Call(routine, ..), .. }) => self.is_leaf(*routine),
                Node::Expr(Expr { kind: ExprKind::Intrinsic(intrinsic, ..), .. }) => {
                    matches!(intrinsic, Intrinsic::Length | Intrinsic::ToText(_) | Intrinsic::FromText(_))
                }
                _ => true,
            }
        });
        is_quiet
    }
}

fn number(value: impl Into<i128>) -> Expr {
    Expr::integer(value, Dint)
}

/// If a value is a temporary of at most so many pieces: adds what leads up to them, and gives the statement that joins them.
fn into_join(mut value: Expr, most: usize, out: &mut Block) -> Result<Join, Expr> {
    let ExprKind::After(steps, address) = &mut value.kind else { return Err(value) };
    let is_it = |last: &mut Statement| match (last, &address.kind) {
        (Statement::Join(join), ExprKind::Address(place)) if join.is_fresh && join.pieces.len() <= most => {
            matches!((&join.target.kind, &place.base), (ExprKind::Address(own), Base::Variable(variable))
                if matches!(own.base, Base::Variable(it) if it == *variable))
        }
        _ => false,
    };
    let Some(Statement::Join(join)) = steps.pop_if(is_it) else { return Err(value) };
    out.append(steps);
    Ok(*join)
}
