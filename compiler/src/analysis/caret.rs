//! What stands before a caret. It goes by tokens, since the statement that is being typed is seldom whole.

use std::ops::Range;

use crate::syntax::ast::{Expression, Pou};
use crate::syntax::{Kind, Lexer, Token, parse_expression};

/// How many tokens back the start of a call or of a CASE is looked for.
const REACH: usize = 20_000;

pub(super) struct Caret<'a> {
    text: &'a str,
    /// The part of a word that ends at the caret.
    pub word: Range<usize>,
    /// Those before the word.
    tokens: Vec<Token>,
}

/// What kind of text the caret is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    /// Between POUs.
    Top,
    /// Where something new gets its name.
    NewName,
    Type,
    Statement,
    Value,
    /// Behind a whole value, where only an operator or a keyword can follow.
    Operator,
}

/// The call in whose parentheses the caret is.
pub(super) struct CallSite<'a> {
    pub callee: Expression<'a>,
    /// How many arguments come before the caret's.
    pub position: usize,
    pub named: Vec<&'a str>,
    /// The name that the caret's argument has.
    pub name: Option<&'a str>,
    /// Whether nothing of the caret's argument stands before the word.
    pub is_at_start: bool,
}

impl<'a> Caret<'a> {
    /// None in a comment, a string, a pragma or a number.
    pub fn new(file: usize, text: &'a str, offset: usize) -> Option<Self> {
        let before = text.get(..offset)?;
        let word = before.trim_end_matches(|it: char| it.is_alphanumeric() || it == '_').len()..offset;
        let mut lexer = Lexer::new(file as u32, text);
        lexer.comments = Some(Vec::new());
        let all = std::iter::repeat_with(|| lexer.token());
        let mut tokens: Vec<_> =
            all.take_while(|it| it.kind != Kind::End && it.span.range().start < word.start).collect();
        let is_in_comment = lexer.comments.iter().flatten().any(|comment| {
            let is_open = text[comment.clone()].starts_with("//") || lexer.cut_short && comment.end == text.len();
            comment.start < offset && (offset < comment.end || offset == comment.end && is_open)
        });
        let is_in_token = tokens.last().is_some_and(|it| {
            it.span.range().end > word.start
                || matches!(it.kind, Kind::Invalid | Kind::Real) && it.span.range().end == word.start
        });
        tokens.retain(|token| token.kind != Kind::Pragma);
        (!is_in_comment && !is_in_token).then_some(Self { text, word, tokens })
    }

    pub fn typed(&self) -> &'a str {
        &self.text[self.word.clone()]
    }

    /// Whether the caret is in a POU. One that has no end yet goes on.
    pub fn is_in(&self, pou: &Pou<'_>) -> bool {
        let range = pou.span.range();
        let last =
            self.tokens.binary_search_by_key(&pou.span.end, |token| token.span.end).map(|at| self.tokens[at].kind);
        range.start < self.word.start && !last.is_ok_and(ends_pou) && pou.span != pou.name.span
    }

    pub fn position(&self) -> Position {
        use Kind::*;
        let kinds = || self.tokens.iter().rev().map(|token| token.kind);
        let (last, word) = (kinds().next().unwrap_or(End), self.word_back(0).to_ascii_uppercase());
        let bound = kinds().find(|kind| opens_declarations(*kind) || ends_pou(*kind) || starts_code(*kind));
        let is_declaring = bound.is_some_and(opens_declarations);
        let starts_line =
            self.tokens.last().is_none_or(|it| self.text[it.span.range().end..self.word.start].contains('\n'));
        let heading = (0..4).take_while(|_| !starts_line).find(|back| is_heading(self.word_back(*back)));
        match last {
            Name if ["EXTENDS", "IMPLEMENTS", "REF_TO"].contains(&&*word) => Position::Type,
            Colon if heading.is_some() => Position::Type,
            _ if heading == Some(0) => Position::NewName,
            _ if is_declaring => {
                let mut own = kinds().take_while(|kind| *kind != Semicolon && !opens_declarations(*kind));
                match own.find(|kind| matches!(kind, Colon | Assign | Open | OpenBracket | Of | To)) {
                    None => Position::NewName,
                    Some(_) if matches!(last, Colon | Of | To | Dot) && !self.has_initial_value() => Position::Type,
                    Some(Open) if bound == Some(Type) && matches!(last, Open | Comma) => Position::NewName,
                    Some(_) if last.ends_value() => Position::Operator,
                    Some(_) => Position::Value,
                }
            }
            _ if bound.is_none_or(|it| {
                matches!(it, EndProgram | EndFunction | EndFunctionBlock | EndInterface | EndType)
            }) && heading.is_none() =>
            {
                Position::Top
            }
            Semicolon | Then | Do | Else | Of | Colon | Repeat | EndVar => Position::Statement,
            _ if ends_pou(last) || matches!(last, EndIf | EndCase | EndFor | EndWhile | EndRepeat) => {
                Position::Statement
            }
            _ if last.ends_value() && starts_line && self.call().is_none() => Position::Statement,
            _ if last.ends_value() => Position::Operator,
            _ => Position::Value,
        }
    }

    /// Whether a dot or a `#` stands before the word, and if so, what stands before that.
    pub fn owner(&self) -> Option<Option<Expression<'a>>> {
        let (last, before) = self.tokens.split_last()?;
        matches!(last.kind, Kind::Dot | Kind::Hash).then(|| self.operand(before))
    }

    /// What the word will be assigned to or compared with, or the selector of the CASE whose label it may be.
    pub fn counterpart(&self) -> Option<Expression<'a>> {
        let (last, before) = self.tokens.split_last()?;
        if matches!(last.kind, Kind::Assign | Kind::Equal | Kind::NotEqual) {
            return self.operand(before);
        }
        if !matches!(last.kind, Kind::Of | Kind::Semicolon | Kind::Comma | Kind::Range) && !closes_statement(last.kind)
        {
            return None;
        }
        let mut depth = 0;
        let opening = self.recent().iter().rposition(|token| {
            depth += i32::from(closes_statement(token.kind)) - i32::from(opens_statement(token.kind));
            depth < 0 || ends_pou(token.kind)
        })?;
        let (opening, rest) = self.recent()[opening..].split_first()?;
        let selector = &rest[..rest.iter().position(|token| token.kind == Kind::Of)?];
        (opening.kind == Kind::Case).then(|| parse_expression(self.text, selector))?
    }

    /// The type of the declaration whose initial value the word starts.
    pub fn declared_type(&self) -> Option<Expression<'a>> {
        let (last, before) = self.tokens.split_last()?;
        let colon = before.iter().rposition(|token| !matches!(token.kind, Kind::Name | Kind::Dot))?;
        (last.kind == Kind::Assign && before[colon].kind == Kind::Colon).then(|| self.operand(before))?
    }

    pub fn call(&self) -> Option<CallSite<'a>> {
        let (tokens, mut depth) = (self.recent(), 0);
        let (mut commas, mut named, mut name) = (Vec::new(), Vec::new(), None);
        for at in (0..tokens.len()).rev() {
            match tokens[at].kind {
                Kind::Semicolon | Kind::Then | Kind::Do | Kind::EndVar => return None,
                Kind::Close | Kind::CloseBracket => depth += 1,
                Kind::Open | Kind::OpenBracket if depth > 0 => depth -= 1,
                Kind::Open if let Some(callee) = self.operand(&tokens[..at]) => {
                    let is_at_start = commas.first().unwrap_or(&at) + 1 == tokens.len();
                    return Some(CallSite { callee, position: commas.len(), named, name, is_at_start });
                }
                // The caret is in an index or in plain parentheses, within an argument.
                Kind::Open | Kind::OpenBracket => (commas, named, name) = Default::default(),
                Kind::Comma if depth == 0 => commas.push(at),
                Kind::Assign | Kind::Arrow if depth == 0 && at > 0 => {
                    let word = &self.text[tokens[at - 1].span.range()];
                    if commas.is_empty() { name = Some(word) } else { named.push(word) }
                }
                _ => {}
            }
        }
        None
    }

    fn recent(&self) -> &[Token] {
        &self.tokens[self.tokens.len().saturating_sub(REACH)..]
    }

    fn word_back(&self, count: usize) -> &'a str {
        self.tokens.iter().rev().nth(count).map_or("", |token| &self.text[token.span.range()])
    }

    fn has_initial_value(&self) -> bool {
        let own = self.tokens.iter().rev().take_while(|token| token.kind != Kind::Colon);
        own.into_iter().any(|token| token.kind == Kind::Assign)
    }

    /// The variable or the call that these tokens end with, such as `pumps[i + 1].motor^`.
    fn operand(&self, tokens: &[Token]) -> Option<Expression<'a>> {
        let (mut start, mut depth) = (tokens.len(), 0);
        loop {
            start = start.checked_sub(1)?;
            match tokens[start].kind {
                Kind::Semicolon => return None,
                Kind::Close | Kind::CloseBracket => depth += 1,
                Kind::Open | Kind::OpenBracket if depth > 0 => depth -= 1,
                _ if depth > 0 => {}
                Kind::Caret | Kind::Dot if start + 1 < tokens.len() || tokens[start].kind == Kind::Caret => {}
                Kind::Name
                    if start > 1 && tokens[start - 1].kind == Kind::Dot && tokens[start - 2].kind.ends_value() => {}
                Kind::Name => return parse_expression(self.text, &tokens[start..]),
                _ => return None,
            }
        }
    }
}

fn ends_pou(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, EndProgram | EndFunction | EndFunctionBlock | EndInterface | EndType)
        || matches!(kind, EndMethod | EndAction | EndProperty | EndGet | EndSet)
}

fn opens_declarations(kind: Kind) -> bool {
    kind.opens_section() || matches!(kind, Kind::Type | Kind::Struct)
}

fn starts_code(kind: Kind) -> bool {
    matches!(kind, Kind::EndVar | Kind::Program | Kind::Function | Kind::FunctionBlock)
}

fn opens_statement(kind: Kind) -> bool {
    matches!(kind, Kind::If | Kind::Case | Kind::For | Kind::While | Kind::Repeat)
}

fn closes_statement(kind: Kind) -> bool {
    matches!(kind, Kind::EndIf | Kind::EndCase | Kind::EndFor | Kind::EndWhile | Kind::EndRepeat)
}

fn is_heading(word: &str) -> bool {
    let headings = ["PROGRAM", "FUNCTION", "FUNCTION_BLOCK", "INTERFACE", "METHOD", "PROPERTY", "ACTION"];
    headings.iter().any(|heading| heading.eq_ignore_ascii_case(word))
}
