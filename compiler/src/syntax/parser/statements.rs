use ferrule_translation::{phrase, tr};

use super::Parser;
use crate::syntax::Name;
use crate::syntax::ast::{Block, CaseBranch, Expression, ExpressionKind, For, Statement, StatementKind};
use crate::syntax::token::Kind;

impl<'a> Parser<'a> {
    /// Statements, up to a keyword that ends one of the constructs around them.
    pub(super) fn block(&mut self) -> Block<'a> {
        let mut block = Vec::new();
        while !self.at_outline() && !self.at_case_label() {
            match self.closer() {
                Some(closer) if self.open.iter().any(|open| self.ends(*open, closer)) => break,
                Some(closer) if self.unopened > 0 => {
                    self.unopened -= u32::from(self.kind() == closer);
                    if self.take().is("ELSIF") {
                        self.heading_until(Kind::Then, phrase!("write it as ELSIF condition THEN"));
                    }
                }
                Some(_) => {
                    self.unexpected(
                        phrase!("a statement"),
                        phrase!("nothing that this belongs to is open here; remove it or add the start"),
                    );
                    self.take();
                }
                None if self.eat(Kind::Semicolon) => self.lost = false,
                None => block.extend(self.nested(Self::statement)),
            }
        }
        block
    }

    /// The keyword that closes the construct which the next token continues or ends.
    fn closer(&self) -> Option<Kind> {
        match self.kind() {
            Kind::Elsif | Kind::Else => Some(Kind::EndIf),
            Kind::Until => Some(Kind::EndRepeat),
            closer @ (Kind::EndIf | Kind::EndCase | Kind::EndFor | Kind::EndWhile | Kind::EndRepeat) => Some(closer),
            _ => None,
        }
    }

    fn ends(&self, open: Kind, closer: Kind) -> bool {
        open == closer || open == Kind::EndCase && self.kind() == Kind::Else
    }

    fn block_until(&mut self, closer: Kind) -> Block<'a> {
        self.open.push(closer);
        let block = self.block();
        self.open.pop();
        block
    }

    /// Directly in a CASE, whatever runs up to a colon is a label. Deeper in, only a number is taken for one.
    fn at_case_label(&self) -> bool {
        use Kind::*;
        let direct = self.open.last() == Some(&EndCase);
        if !(direct || self.kind() == Integer && self.open.contains(&EndCase)) {
            return false;
        }
        let in_label = |kind| {
            matches!(kind, Name | Integer | Real | String | Time | True | False | Dot | Hash | Range | Comma)
                || matches!(kind, Minus | Plus | Star | Slash | Open | Close)
        };
        let kinds = || (0..).map(|ahead| self.ahead(ahead).kind);
        let joined = |(first, second): (Kind, Kind)| matches!(first, Close | Name) && matches!(second, Name | Integer);
        let length = kinds().take_while(|kind| in_label(*kind)).count();
        length > 0 && self.ahead(length).kind == Colon && !kinds().zip(kinds().skip(1)).take(length).any(joined)
    }

    fn statement(&mut self) -> Option<Statement<'a>> {
        let (start, mistakes) = (self.span(), self.mistakes);
        self.lost = false;
        let compound = match self.kind() {
            Kind::If => Self::if_statement,
            Kind::Case => Self::case_statement,
            Kind::For => Self::for_statement,
            Kind::While => Self::while_statement,
            Kind::Repeat => Self::repeat_statement,
            Kind::Name if self.at_word("__TRY") => Self::try_statement,
            Kind::Name if self.ahead(1).kind == Kind::Colon && !self.looks_declared() => Self::label,
            _ => {
                let first = self.at;
                let kind = self.simple_statement();
                let span = start.to(self.last());
                let sound = self.mistakes == mistakes && (self.kind() == Kind::Semicolon || self.starts_line());
                self.end_statement(first);
                return sound.then_some(Statement { kind, span });
            }
        };
        let opening = self.take();
        Some(Statement { kind: compound(self, opening), span: start })
    }

    /// `name : TYPE;`, which would otherwise pass for a label.
    fn looks_declared(&self) -> bool {
        let elementary = ferrule_image::Elementary::named(self.word(2)).is_some();
        elementary || self.ahead(2).kind == Kind::Array || self.ahead(2).kind == Kind::Equal
    }

    fn label(&mut self, name: Name<'a>) -> StatementKind<'a> {
        self.take();
        StatementKind::Label(name)
    }

    fn try_statement(&mut self, opening: Name<'a>) -> StatementKind<'a> {
        let help = phrase!("an exception stops the application; test for its cause beforehand");
        self.complain(crate::Code::Syntax, opening.span, tr!("__TRY is not supported").into(), help);
        while !self.at_outline() && !self.eat_word("__ENDTRY") {
            self.take();
        }
        StatementKind::If(Vec::new(), Vec::new())
    }

    fn simple_statement(&mut self) -> StatementKind<'a> {
        if self.eat(Kind::Exit) {
            return StatementKind::Exit;
        }
        if self.eat(Kind::Return) {
            return StatementKind::Return((self.kind() == Kind::Open).then(|| self.expression()));
        }
        if self.ahead(1).kind == Kind::Semicolon && self.eat_word("CONTINUE") {
            return StatementKind::Continue;
        }
        let conditional = self.at_word("JMP") && self.ahead(1).kind == Kind::Open;
        if conditional || self.kind() == Kind::Jump {
            self.take();
            let condition = conditional.then(|| self.expression());
            return self
                .name(phrase!("a label"))
                .map_or(StatementKind::Exit, |label| StatementKind::Jump(label, condition));
        }
        StatementKind::Expression(self.assignment())
    }

    fn end_statement(&mut self, first: usize) {
        if self.kind() != Kind::Semicolon {
            let help = match self.kind() {
                Kind::Colon if self.ahead(1).kind == Kind::Equal => phrase!("write `:=` without a space"),
                Kind::Colon => phrase!("variables are declared between VAR and END_VAR"),
                Kind::Close => phrase!("this `)` has no `(`"),

                _ => phrase!("end the statement with `;`"),
            };
            self.missing("`;`", help);
        }
        if self.at == first {
            self.take();
        }
        while !self.at_statement_boundary() {
            self.unopened += u32::from(matches!(self.kind(), Kind::Then | Kind::Do));
            self.take();
        }
        self.eat(Kind::Semicolon);
        self.lost = false;
    }

    fn at_statement_boundary(&self) -> bool {
        use Kind::*;
        let assigns = self.kind() == Name && self.ahead(1).kind == Assign && self.starts_line();
        let in_call = self.at > 0 && matches!(self.stream.tokens[self.at - 1].kind, Comma | Open);
        matches!(self.kind(), Semicolon | If | Case | For | While | Repeat)
            || self.closer().is_some()
            || self.at_outline()
            || assigns && !in_call && !self.list_goes_on()
    }

    /// Whether a `)` without its `(` comes before the next `;`, so that this is the middle of a call.
    fn list_goes_on(&self) -> bool {
        const FARTHEST: usize = 500;
        let mut depth = 0;
        let kinds = (0..FARTHEST).map(|ahead| self.ahead(ahead).kind);
        kinds.take_while(|kind| *kind != Kind::Semicolon).any(|kind| {
            depth += i32::from(kind == Kind::Open) - i32::from(kind == Kind::Close);
            depth < 0
        })
    }

    /// An expression and the keyword behind it.
    fn heading_until(&mut self, keyword: Kind, help: &str) -> Expression<'a> {
        let mistakes = self.mistakes;
        let mut expression = self.assignment();
        self.end_heading(keyword, help);
        if self.mistakes > mistakes {
            expression.kind = ExpressionKind::Invalid;
        }
        expression
    }

    fn end_heading(&mut self, keyword: Kind, help: &str) {
        if !self.expect(keyword, help) {
            let start = self.at;
            while self.kind() != keyword && !self.at_statement_boundary() {
                self.take();
            }
            if !self.eat(keyword) {
                self.at = start;
                while !self.starts_line() && !self.at_statement_boundary() {
                    self.take();
                }
            }
        }
        self.lost = false;
    }

    fn if_statement(&mut self, opening: Name<'a>) -> StatementKind<'a> {
        let mut branches = Vec::new();
        loop {
            let condition = self.heading_until(Kind::Then, phrase!("write it as IF condition THEN … END_IF"));
            branches.push((condition, self.block_until(Kind::EndIf)));
            if !self.eat(Kind::Elsif) {
                break;
            }
        }
        StatementKind::If(branches, self.otherwise(Kind::EndIf, opening))
    }

    fn otherwise(&mut self, closer: Kind, opening: Name<'a>) -> Block<'a> {
        let mut block = if self.eat(Kind::Else) { self.block_until(closer) } else { Vec::new() };
        while closer == Kind::EndIf && matches!(self.kind(), Kind::Else | Kind::Elsif) && self.open.is_empty() {
            self.unexpected("END_IF", phrase!("ELSE is the last branch of an IF"));
            if self.take().is("ELSIF") {
                self.heading_until(Kind::Then, "");
            }
            block.extend(self.block_until(closer));
        }
        self.close(closer, opening);
        block
    }

    fn case_statement(&mut self, opening: Name<'a>) -> StatementKind<'a> {
        const HELP: &str = phrase!("write it as CASE value OF 1: … 2, 5..9: … ELSE … END_CASE");
        let selector = self.heading_until(Kind::Of, HELP);
        let mut branches = Vec::new();
        while !self.at_outline() && self.closer().is_none() {
            let (start, mistakes) = (self.at, self.mistakes);
            let mut labels =
                self.list(|parser| (parser.expression(), parser.eat(Kind::Range).then(|| parser.expression())));
            self.end_heading(Kind::Colon, HELP);
            if self.mistakes > mistakes {
                labels.clear();
            }
            branches.push(CaseBranch { labels, body: self.block_until(Kind::EndCase) });
            if self.at == start {
                self.take();
            }
        }
        StatementKind::Case(selector, branches, self.otherwise(Kind::EndCase, opening))
    }

    fn for_statement(&mut self, opening: Name<'a>) -> StatementKind<'a> {
        const HELP: &str = phrase!("write it as FOR i := 1 TO 10 BY 1 DO … END_FOR");
        let mistakes = self.mistakes;
        let mut counter = self.postfix();
        self.expect(Kind::Assign, HELP);
        let mut start = self.expression();
        self.expect(Kind::To, HELP);
        let mut end = self.expression();
        let mut step = self.eat(Kind::By).then(|| self.expression());
        self.end_heading(Kind::Do, HELP);
        if self.mistakes > mistakes {
            for part in [&mut counter, &mut start, &mut end].into_iter().chain(&mut step) {
                part.kind = ExpressionKind::Invalid;
            }
        }
        let body = self.block_until(Kind::EndFor);
        self.close(Kind::EndFor, opening);
        StatementKind::For(Box::new(For { counter, start, end, step, body }))
    }

    fn while_statement(&mut self, opening: Name<'a>) -> StatementKind<'a> {
        let condition = self.heading_until(Kind::Do, phrase!("write it as WHILE condition DO … END_WHILE"));
        let body = self.block_until(Kind::EndWhile);
        self.close(Kind::EndWhile, opening);
        StatementKind::While(condition, body)
    }

    fn repeat_statement(&mut self, opening: Name<'a>) -> StatementKind<'a> {
        let body = self.block_until(Kind::EndRepeat);
        let condition = match self.expect(Kind::Until, phrase!("write it as REPEAT … UNTIL condition END_REPEAT")) {
            true => self.assignment(),
            false => Expression { kind: ExpressionKind::Invalid, span: opening.span },
        };
        self.eat(Kind::Semicolon);
        self.close(Kind::EndRepeat, opening);
        StatementKind::Repeat(body, condition)
    }
}
