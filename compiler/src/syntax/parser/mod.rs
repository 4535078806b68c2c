//! A recursive-descent parser. After a mistake it stays silent until it is sure of its place again.

mod configuration;
mod declarations;
mod expressions;
mod pous;
mod statements;

use ferrule_translation::{phrase, tr, translate};

use super::ast::{Attribute, Damage, Expression, Item, Path};
use super::pragma::Stream;
use super::token::{Kind, Token};
use super::{Name, Parsed};
use crate::diagnostic::{Code, Report};
use crate::source::Span;

/// How deep a tree may be. A chain such as `a + b + c` is as deep as it is long.
const DEEPEST: u32 = 2000;

pub fn parse<'a>(text: &'a str, stream: Stream<'a>) -> Parsed<'a> {
    let mut parser = Parser::new(text, stream);
    parser.items();
    // What was being read when the parser gave up is too incomplete to check.
    if parser.stream.reports.last().is_some_and(|report| report.code == Code::Limit && parser.stream.cut_short)
        && let Some(Item::Pou(mut pou)) = parser.items.pop()
    {
        (pou.sections, pou.body, pou.children, pou.damage) = (Vec::new(), Vec::new(), Vec::new(), Damage::Declarations);
        parser.items.push(Item::Pou(pou));
    }
    let Stream { reports, silences, asks_about_declarations, .. } = parser.stream;
    Parsed { items: parser.items, reports, silences, skipped: parser.skipped, asks_about_declarations }
}

/// The expression that these tokens of a text make, if they make exactly one.
pub fn parse_expression<'a>(text: &'a str, tokens: &[Token]) -> Option<Expression<'a>> {
    let end = Token { kind: Kind::End, span: Span { start: tokens.last()?.span.end, ..tokens.last()?.span } };
    let mut parser = Parser::new(text, Stream { tokens: [tokens, &[end]].concat(), ..Stream::default() });
    let expression = crate::with_stack(|| parser.expression());
    (parser.mistakes == 0 && parser.kind() == Kind::End).then_some(expression)
}

struct Parser<'a> {
    text: &'a str,
    stream: Stream<'a>,
    at: usize,
    /// Where [`Parser::next_outline`] stopped last.
    outline: usize,
    depth: u32,
    /// Set by a mistake, and cleared where something new surely starts.
    lost: bool,
    mistakes: usize,
    items: Vec<Item<'a>>,
    /// The keywords that would close the statements around this place.
    open: Vec<Kind>,
    /// How many constructs seem to have lost their first keyword, so that their last is no further mistake.
    unopened: u32,
    resources: Vec<Name<'a>>,
    skipped: Vec<Name<'a>>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, stream: Stream<'a>) -> Self {
        let (at, outline, depth, lost, mistakes, items, open, unopened, resources, skipped) = Default::default();
        Self { text, stream, at, outline, depth, lost, mistakes, items, open, unopened, resources, skipped }
    }

    fn ahead(&self, count: usize) -> Token {
        let tokens = &self.stream.tokens;
        tokens[(self.at + count).min(tokens.len() - 1)]
    }

    fn kind(&self) -> Kind {
        self.ahead(0).kind
    }

    fn span(&self) -> Span {
        self.ahead(0).span
    }

    /// The span of the token taken last.
    fn last(&self) -> Span {
        self.stream.tokens[self.at.saturating_sub(1)].span
    }

    fn word(&self, count: usize) -> &'a str {
        &self.text[self.ahead(count).span.range()]
    }

    /// Takes the next token, whatever it is.
    fn take(&mut self) -> Name<'a> {
        let name = Name { text: self.word(0), span: self.span() };
        self.at += usize::from(self.kind() != Kind::End);
        name
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.kind() == kind;
        if found {
            self.take();
        }
        found
    }

    /// Whether the next token is this word, which is not reserved.
    fn at_word(&self, word: &str) -> bool {
        self.kind() == Kind::Name && self.word(0).eq_ignore_ascii_case(word)
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(Kind::Name)
    }

    fn starts_line(&self) -> bool {
        self.at == 0 || self.text[self.last().end as usize..self.span().start as usize].contains(['\n', '\r'])
    }

    fn expect(&mut self, kind: Kind, help: &str) -> bool {
        let found = self.eat(kind);
        if !found {
            self.missing(&format!("`{}`", kind.spelling()), help);
        }
        found
    }

    /// Reports what is missing. At the end of a line, that line is to blame and not the next.
    fn missing(&mut self, what: &str, help: &str) {
        if self.starts_line() && self.at > 0 && self.kind() != Kind::Invalid {
            let (last, before) = (self.last(), &self.text[self.last().range()]);
            self.complain(Code::Syntax, last, tr!("expected {} after `{before}`", translate(what)), help);
        } else {
            self.unexpected(what, help);
        }
    }

    fn unexpected(&mut self, what: &str, help: &str) {
        let found =
            if self.kind() == Kind::End { tr!("the end of the file").into() } else { format!("`{}`", self.word(0)) };
        self.complain(Code::Syntax, self.span(), tr!("expected {}, but found {found}", translate(what)), help);
    }

    /// The help, like what is expected, is translated only here: looking it up for every token would slow parsing.
    fn complain(&mut self, code: Code, span: Span, message: String, help: &str) {
        let reported = self.kind() == Kind::Invalid || self.kind() == Kind::End && self.stream.cut_short;
        if !self.lost && !reported {
            self.stream.reports.push(Report::new(code, span, message, translate(help)));
        }
        self.lost = true;
        self.mistakes += 1;
    }

    /// Takes the keyword that closes what `opening` began.
    fn close(&mut self, closer: Kind, opening: Name<'a>) {
        if self.eat(closer) {
            self.lost = false;
        } else {
            let message = tr!("this {} has no {}", opening.text.to_uppercase(), closer.spelling());
            self.complain(Code::Unclosed, opening.span, message, &tr!("add {} where it ends", closer.spelling()));
        }
    }

    /// Goes one level deeper, or gives up on the file if that is too deep.
    fn descend(&mut self) {
        self.depth += 1;
        if self.depth > DEEPEST && self.kind() != Kind::End {
            self.lost = false;
            self.complain(
                Code::Limit,
                self.span(),
                tr!("this is nested too deeply").into(),
                phrase!("split it into smaller parts"),
            );
            self.at = self.stream.tokens.len() - 1;
            self.stream.cut_short = true;
        }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.depth;
        self.descend();
        let parsed = parse(self);
        self.depth = depth;
        parsed
    }

    fn name(&mut self, what: &str) -> Option<Name<'a>> {
        if self.kind() == Kind::Name {
            return Some(self.take());
        }
        if self.keyword_as_name() || self.kind().is_keyword() && !self.starts_line() {
            self.unexpected(what, phrase!("a keyword cannot be a name; choose another"));
        } else {
            self.unexpected(what, phrase!("a name starts with a letter and goes on with letters, digits and `_`"));
        }
        None
    }

    fn path(&mut self, what: &str) -> Option<Path<'a>> {
        let mut path = vec![self.name(what)?];
        while self.eat(Kind::Dot) {
            path.push(self.name(what)?);
        }
        Some(path)
    }

    /// One or more of something, with commas between.
    fn list<T>(&mut self, mut element: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut elements = vec![element(self)];
        while !self.lost && self.eat(Kind::Comma) {
            elements.push(element(self));
        }
        elements
    }

    /// The attributes that stand right before the next token.
    fn attributes(&self) -> Vec<Attribute<'a>> {
        let all = &self.stream.attributes;
        let first = all.partition_point(|(token, _)| *token < self.at);
        all[first..].iter().take_while(|(token, _)| *token == self.at).map(|(_, attribute)| *attribute).collect()
    }

    /// The first token from here on for which [`Parser::at_outline`] holds.
    fn next_outline(&mut self) -> Kind {
        let start = self.at;
        self.at = self.outline.max(start);
        while !self.at_outline() {
            self.at += 1;
        }
        let kind = self.kind();
        (self.outline, self.at) = (self.at, start);
        kind
    }

    /// Whether the next token starts or ends a POU, a part of one, or a list of declarations.
    fn at_outline(&self) -> bool {
        use Kind::*;
        self.section_class().is_some()
            || matches!(self.kind(), Program | Function | FunctionBlock | Interface | Method | Property | Action | Type)
            || matches!(self.kind(), EndProgram | EndFunction | EndFunctionBlock | EndInterface | EndMethod | EndAction)
            || matches!(self.kind(), EndProperty | EndGet | EndSet | EndType | EndVar | EndStruct | EndUnion | End)
            || matches!(self.kind(), Configuration | EndConfiguration | EndResource | VarConfig | VarAccess)
    }
}
