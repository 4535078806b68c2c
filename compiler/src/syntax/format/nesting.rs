//! How deep each line is indented.

use super::Piece;
use crate::syntax::Kind::{self, *};

/// The constructs that are open at a place in the text.
#[derive(Default)]
pub(super) struct Nesting {
    /// The keyword or the bracket that opened each, with the indent of its own line and that of its contents.
    open: Vec<(Kind, usize, usize)>,
    /// The indent of the current line, and of the one on which the current statement began.
    line: usize,
    statement: usize,
    last: Option<Kind>,
}

impl Nesting {
    /// Whether declarations stand here, and not statements. None between the parts of a POU.
    pub fn is_declaring(&self) -> Option<bool> {
        let (kind, ..) = self.open.iter().rfind(|(kind, ..)| !matches!(kind, Open | OpenBracket))?;
        Some(!matches!(kind, If | Case | For | While | Repeat | Property))
    }

    /// The indent of the line that these pieces start.
    pub fn start_line(&mut self, rest: &[Piece<'_>]) -> usize {
        let (opener, outer, inner) = self.open.last().copied().unwrap_or((End, 0, 0));
        let (first, is_in_brackets) = (rest[0].token(), matches!(opener, Open | OpenBracket));
        let goes_on =
            self.last.is_some_and(needs_more) || first.is_some_and(|it| it != Comma && needs_more(it) && it != Not);
        self.line = match first {
            Some(Close | CloseBracket | Then | Do | Else | Elsif | Until) => outer,
            Some(Of) if opener == Case => outer,
            Some(kind) if starts_afresh(kind) && opener != Configuration => 0,
            Some(kind) if closes(kind).is_some_and(|closed| self.is_open(closed)) || kind == EndVar => outer,
            Some(Struct) => outer,
            _ if opener == Type && rest[0].is("UNION") => outer,
            _ if is_in_brackets => inner,
            _ if opener == Case && starts_label(rest) => outer + 1,
            _ if goes_on => self.statement.max(inner.min(self.statement + 1)) + usize::from(inner <= self.statement),
            _ => inner,
        };
        if !is_in_brackets && !goes_on && first.is_some() {
            self.statement = self.line;
        }
        self.line
    }

    /// Takes note of the first of these pieces.
    pub fn pass(&mut self, rest: &[Piece<'_>]) {
        let (piece, next) = (&rest[0], rest[1..].iter().find(|it| it.token().is_some()));
        let Some(kind) = piece.token() else { return };
        let (top, is_named) =
            (self.open.last().map(|(kind, ..)| *kind), next.is_some_and(|it| it.token() == Some(Name)));
        let base = self.statement;
        match kind {
            Open | OpenBracket => self.open.push((kind, self.line, self.line + 1)),
            Close | CloseBracket if matches!(top, Some(Open | OpenBracket)) => _ = self.open.pop(),
            If | For | While | Repeat => self.open.push((kind, base, base + 1)),
            Case => self.open.push((Case, base, base + 2)),
            Else if top == Some(Case) => {
                self.open.last_mut().into_iter().for_each(|(_, outer, inner)| *inner = *outer + 1)
            }
            Struct if next.is_none_or(|it| it.token() != Some(Open)) => self.open.push((Struct, base, base + 1)),
            Name if piece.is("UNION") && top == Some(Type) => self.open.push((Struct, base, base + 1)),
            Name if is_named
                && (piece.is("CONFIGURATION") && top.is_none()
                    || piece.is("RESOURCE") && top == Some(Configuration)) =>
            {
                self.open.push((Configuration, base, base + 1));
            }
            Name if (piece.is("GET") || piece.is("SET"))
                && top.is_none()
                && next.is_some_and(starts_accessor)
                && piece.breaks > 0 =>
            {
                self.open.push((Property, base, base + 1));
            }
            // A TYPE that names its type on its own line needs no indent.
            Type => self.open = vec![(Type, 0, usize::from(next.is_some_and(|it| it.breaks > 0)))],
            _ if kind.opens_section() => self.open.push((Var, base, base + 1)),
            _ if starts_afresh(kind) && top != Some(Configuration) => self.open.clear(),
            _ => {
                let closed = closes(kind).and_then(|opener| self.open.iter().rposition(|(open, ..)| *open == opener));
                self.open.truncate(closed.unwrap_or(usize::MAX));
            }
        }
        self.last = Some(kind);
    }

    fn is_open(&self, opener: Kind) -> bool {
        self.open.last().is_some_and(|(kind, ..)| *kind == opener)
    }
}

/// The keyword that opens what this one ends.
fn closes(kind: Kind) -> Option<Kind> {
    Some(match kind {
        EndIf => If,
        EndCase => Case,
        EndFor => For,
        EndWhile => While,
        EndRepeat => Repeat,
        EndVar => Var,
        EndStruct | EndUnion => Struct,
        EndType => Type,
        EndGet | EndSet => Property,
        EndConfiguration | EndResource => Configuration,
        _ => return None,
    })
}

/// Whether nothing can be open around it. So branches of `{IF}` that each open a block do no harm beyond their POU.
fn starts_afresh(kind: Kind) -> bool {
    matches!(kind, Program | Function | FunctionBlock | EndProgram | EndFunction | EndFunctionBlock)
        || matches!(kind, EndMethod | EndAction | EndProperty | EndInterface)
}

/// Whether an expression cannot end with it.
fn needs_more(kind: Kind) -> bool {
    matches!(kind, Assign | Arrow | Comma | Not | And | AndThen | Or | OrElse | Xor | Mod | Ampersand | Power)
        || matches!(
            kind,
            Plus | Minus | Star | Slash | Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual
        )
}

/// Whether this follows the keyword GET or SET, and not a variable of that name.
fn starts_accessor(next: &Piece<'_>) -> bool {
    next.breaks > 0
        && next.token().is_some_and(|kind| !needs_more(kind) && !matches!(kind, EndProperty | Open | Dot))
        && !next.is("SET")
        && !next.is("GET")
}

fn starts_label(rest: &[Piece<'_>]) -> bool {
    let in_label = |kind: &Kind| {
        matches!(kind, Name | Integer | True | False | Dot | Hash | Range | Comma | Minus | Plus | Star | Open | Close)
    };
    rest.iter().filter_map(Piece::token).find(|kind| !in_label(kind)) == Some(Colon)
}
