//! All the pieces of a text but its white space, for those who need no tree.

use std::ops::Range;

use super::{Kind, Lexer};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub kind: LexemeKind,
    pub range: Range<usize>,
    pub(super) token: Option<Kind>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexemeKind {
    /// A word that is always reserved.
    Keyword,
    Name,
    /// A number, a time or an address.
    Literal,
    String,
    Comment,
    Pragma,
    /// An operator, a bracket, or a character that means nothing.
    Mark,
}

/// In order.
pub fn lexemes(text: &str) -> Vec<Lexeme> {
    let (mut lexer, mut all) = (Lexer::new(0, text), Vec::new());
    loop {
        lexer.comments = Some(Vec::new());
        let token = lexer.token();
        let comments = lexer.comments.take().into_iter().flatten();
        all.extend(comments.map(|range| Lexeme { kind: LexemeKind::Comment, range, token: None }));
        let kind = match token.kind {
            Kind::End => return all,
            Kind::Name => LexemeKind::Name,
            Kind::Integer | Kind::Real | Kind::Time | Kind::Address => LexemeKind::Literal,
            Kind::String => LexemeKind::String,
            Kind::Pragma => LexemeKind::Pragma,
            kind if kind.is_keyword() => LexemeKind::Keyword,
            _ => LexemeKind::Mark,
        };
        all.push(Lexeme { kind, range: token.span.range(), token: Some(token.kind) });
    }
}

/// Whether a word, in any letter case, can never be a name.
pub fn is_keyword(word: &str) -> bool {
    Kind::keyword(word.to_ascii_uppercase().as_bytes()).is_some()
}
