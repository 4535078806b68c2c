//! The space between two neighbours on a line.

use super::Piece;
use crate::syntax::Kind::{self, *};

/// How many lines up and down a column is followed.
const NEIGHBOURS: usize = 2;

/// What goes before piece `at`, which does not start its line. `is_declaring` is as [`super::Nesting`] gives it.
pub(super) fn before<'a>(all: &[Piece<'a>], at: usize, is_declaring: Option<bool>) -> &'a str {
    let (left, right) = (&all[at - 1], &all[at]);
    let (Some(first), Some(second)) = (left.token(), right.token()) else {
        return if right.gap.is_empty() && right.text.starts_with("//") { " " } else { right.gap };
    };
    let outer = all[..at - 1].iter().rev().find_map(Piece::token);
    let as_written = !right.gap.is_empty();
    let is_spaced = match (first, second) {
        // Without the space these could run together into another number.
        (Integer | Real | Time | Address, Dot) | (Real, Range) => as_written,
        (Invalid, _) | (_, Invalid) => return right.gap,
        (_, Semicolon | Comma | Close | CloseBracket | Caret | Hash | Range)
        | (Open | OpenBracket | Dot | Hash | Range, _) => false,
        (_, Dot) => !first.ends_value(),
        (Plus | Minus, _) if !outer.is_some_and(Kind::ends_value) => false,
        (Name, Equal) if ["S", "R", "REF"].iter().any(|word| left.is(word)) && outer.is_some_and(Kind::ends_value) => {
            false
        }
        (Less, _) | (_, Less | Greater) if is_declaring != Some(false) && is_generic(all, at) => false,
        (Not, Open) => as_written,
        (And | Or | Xor | Mod, Open) if !outer.is_some_and(Kind::ends_value) => false,
        (Name | Close | CloseBracket | Caret | Array | Struct | Integer, Open | OpenBracket) => {
            left.is("JMP") && as_written
        }
        (_, Colon) => is_declaring.unwrap_or(left.breaks == 0 && all.get(at + 1).is_some_and(|next| next.breaks == 0)),
        _ => true,
    };
    let may_align = matches!(second, Colon | Assign | Arrow) || matches!(first, Comma | Colon) || right.is("AT");
    match is_spaced {
        _ if may_align && right.gap != " " && as_written && is_aligned(all, at) => right.gap,
        true => " ",
        false => "",
    }
}

/// Whether the `<` or `>` beside this gap belongs to a type such as `Buffer<10>`.
fn is_generic(all: &[Piece<'_>], at: usize) -> bool {
    let earlier = all[..=at].iter().rev().skip_while(|it| it.token() != Some(Less)).skip(1);
    let mut before_name = earlier
        .take_while(|it| it.line == all[at].line)
        .skip_while(|it| matches!(it.token(), Some(Name | Dot)) && !it.is("EXTENDS"));
    before_name.next().is_some_and(|it| matches!(it.token(), Some(Colon | Of)) || it.is("EXTENDS")) && {
        let own = all[at..].iter().filter_map(Piece::token);
        own.take_while(|kind| !matches!(kind, Semicolon | Assign | Then)).any(|kind| kind == Greater)
    }
}

/// Whether its author has lined it up with its like on a line nearby.
fn is_aligned(all: &[Piece<'_>], at: usize) -> bool {
    let own = &all[at];
    let is_near = |other: &&Piece<'_>| other.line.abs_diff(own.line) <= NEIGHBOURS;
    let mut near = all[..at].iter().rev().take_while(is_near).chain(all[at..].iter().take_while(is_near));
    near.any(|other| {
        let ends_alike = other.column + other.text.len() == own.column + own.text.len();
        let is_like = match own.token() {
            Some(Colon | Assign | Arrow) => matches!(other.token(), Some(Colon | Assign | Arrow)),
            _ => true,
        };
        other.line != own.line
            && other.breaks == 0
            && is_like
            && (other.column == own.column || ends_alike && matches!(own.token(), Some(Integer | Real)))
    })
}
