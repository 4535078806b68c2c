use ferrule_translation::{phrase, tr};

use super::Parser;
use crate::diagnostic::Code;
use crate::source::Span;
use crate::syntax::ast::{Argument, Assignment, Expression, ExpressionKind, Operator};
use crate::syntax::token::Kind;

const MOST_ARGUMENTS: usize = 1000;
/// A sign binds less tightly than `**` alone.
const POWER: u8 = 8;

fn operator(kind: Kind) -> Option<(Operator, u8)> {
    Some(match kind {
        Kind::Or => (Operator::Or, 1),
        Kind::OrElse => (Operator::OrElse, 1),
        Kind::Xor => (Operator::Xor, 2),
        Kind::And | Kind::Ampersand => (Operator::And, 3),
        Kind::AndThen => (Operator::AndThen, 3),
        Kind::Equal => (Operator::Equal, 4),
        Kind::NotEqual => (Operator::NotEqual, 4),
        Kind::Less => (Operator::Less, 5),
        Kind::LessOrEqual => (Operator::LessOrEqual, 5),
        Kind::Greater => (Operator::Greater, 5),
        Kind::GreaterOrEqual => (Operator::GreaterOrEqual, 5),
        Kind::Plus => (Operator::Add, 6),
        Kind::Minus => (Operator::Subtract, 6),
        Kind::Star => (Operator::Multiply, 7),
        Kind::Slash => (Operator::Divide, 7),
        Kind::Mod => (Operator::Modulo, 7),
        Kind::Power => (Operator::Power, POWER),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    /// An expression, or a chain of assignments.
    pub(super) fn assignment(&mut self) -> Expression<'a> {
        let target = self.expression();
        let assignment = match self.ahead(1).kind {
            _ if self.kind() == Kind::Assign => Assignment::Plain,
            Kind::Equal if self.at_word("S") => Assignment::Set,
            Kind::Equal if self.at_word("R") => Assignment::Reset,
            Kind::Equal if self.at_word("REF") => Assignment::Reference,
            _ => return target,
        };
        if self.lost {
            return target;
        }
        self.at += if assignment == Assignment::Plain { 1 } else { 2 };
        let (start, value) = (target.span, self.nested(Self::assignment));
        self.node(ExpressionKind::Assign(assignment, Box::new(target), Box::new(value)), start)
    }

    pub(super) fn expression(&mut self) -> Expression<'a> {
        self.binary(0)
    }

    fn node(&self, kind: ExpressionKind<'a>, start: Span) -> Expression<'a> {
        Expression { kind, span: start.to(self.last()) }
    }

    fn binary(&mut self, weakest: u8) -> Expression<'a> {
        self.nested(|parser| {
            let start = parser.span();
            let mut left = parser.unary();
            while let Some((operator, strength)) = operator(parser.kind()).filter(|found| found.1 >= weakest) {
                parser.take();
                if operator == Operator::Equal && parser.kind() == Kind::Equal {
                    parser.unexpected(phrase!("a value"), phrase!("equality is written with one `=`"));
                }
                parser.descend();
                let right = parser.binary(strength + 1);
                left = parser.node(ExpressionKind::Binary(operator, Box::new(left), Box::new(right)), start);
            }
            left
        })
    }

    fn unary(&mut self) -> Expression<'a> {
        let (start, sign) = (self.span(), self.kind());
        if !matches!(sign, Kind::Minus | Kind::Plus | Kind::Not) {
            return self.postfix();
        }
        self.take();
        let operand = self.binary(POWER);
        match sign {
            Kind::Minus => self.node(ExpressionKind::Negate(Box::new(operand)), start),
            Kind::Not => self.node(ExpressionKind::Not(Box::new(operand)), start),
            _ => operand,
        }
    }

    pub(super) fn postfix(&mut self) -> Expression<'a> {
        let (start, depth) = (self.span(), self.depth);
        let mut base = self.primary();
        while !self.lost && matches!(self.kind(), Kind::Dot | Kind::OpenBracket | Kind::Caret | Kind::Open) {
            self.descend();
            let kind = match self.kind() {
                Kind::OpenBracket => ExpressionKind::Index(Box::new(base), self.bracketed(Self::expression)),
                Kind::Open if matches!(base.kind, ExpressionKind::Name(name) if name.is("__NEW")) => {
                    ExpressionKind::Call(Box::new(base), self.allocation())
                }
                Kind::Open => ExpressionKind::Call(Box::new(base), self.optional_arguments()),
                _ if self.eat(Kind::Caret) => ExpressionKind::Dereference(Box::new(base)),
                _ => self.member_of(base),
            };
            base = self.node(kind, start);
        }
        self.depth = depth;
        base
    }

    fn member_of(&mut self, base: Expression<'a>) -> ExpressionKind<'a> {
        self.take();
        let name = match self.kind() {
            Kind::Integer | Kind::Address => Some(self.take()),
            _ => self.name(phrase!("a member's name")),
        };
        name.map_or(ExpressionKind::Invalid, |name| ExpressionKind::Member(Box::new(base), name))
    }

    fn primary(&mut self) -> Expression<'a> {
        let start = self.span();
        let kind = match self.kind() {
            Kind::True | Kind::False => ExpressionKind::Truth(self.take().is("TRUE")),
            Kind::Integer => ExpressionKind::Integer(self.take().text),
            Kind::Real => ExpressionKind::Real(self.take().text),
            Kind::Time => ExpressionKind::Time(self.take().text),
            Kind::String => ExpressionKind::String(self.take().text),
            Kind::Address => ExpressionKind::Address(self.take().text),
            Kind::OpenBracket => ExpressionKind::Array(self.bracketed(Self::expression)),
            Kind::Open => return self.parenthesised(),
            Kind::Struct if self.ahead(1).kind == Kind::Open => {
                self.take();
                ExpressionKind::Structure(self.members())
            }
            Kind::Dot if self.ahead(1).kind == Kind::Name => {
                self.take();
                ExpressionKind::Global(self.take())
            }
            Kind::Name if self.ahead(1).kind == Kind::Hash => self.typed_literal(),
            Kind::Name => ExpressionKind::Name(self.take()),
            Kind::And | Kind::Or | Kind::Xor | Kind::Mod if self.ahead(1).kind == Kind::Open => {
                ExpressionKind::Name(self.take())
            }
            _ => {
                self.missing(phrase!("a value"), phrase!("a number, a name or `(` belongs here"));
                ExpressionKind::Invalid
            }
        };
        self.node(kind, start)
    }

    fn typed_literal(&mut self) -> ExpressionKind<'a> {
        let ty = self.take();
        self.take();
        let (start, negative) = (self.span(), self.eat(Kind::Minus));
        self.eat(Kind::Plus);
        let mut value = self.nested(Self::primary);
        if negative {
            value = self.node(ExpressionKind::Negate(Box::new(value)), start);
        }
        ExpressionKind::Typed(ty, Box::new(value))
    }

    fn parenthesised(&mut self) -> Expression<'a> {
        let start = self.span();
        if self.ahead(1).kind == Kind::Close || self.ahead(1).kind == Kind::Name && self.ahead(2).kind == Kind::Assign {
            let members = self.members();
            return self.node(ExpressionKind::Structure(members), start);
        }
        self.take();
        let inner = self.assignment();
        self.expect(Kind::Close, phrase!("every `(` needs its `)`"));
        self.node(inner.kind, start)
    }

    /// `(a := 1, b := 2)`.
    fn members(&mut self) -> Vec<Argument<'a>> {
        self.in_parentheses(|parser| {
            let start = parser.span();
            let name = parser.name(phrase!("a member's name"));
            parser.expect(Kind::Assign, phrase!("a structure's values are written as (low := 1, high := 9)"));
            let value = Some(parser.initial_value());
            Argument { name, output: false, value, span: start.to(parser.last()) }
        })
    }

    pub(super) fn bracketed<T>(&mut self, element: impl FnMut(&mut Self) -> T) -> Vec<T> {
        self.take();
        let elements = self.list(element);
        self.expect(Kind::CloseBracket, phrase!("every `[` needs its `]`, and commas go between the values"));
        elements
    }

    fn in_parentheses(&mut self, mut element: impl FnMut(&mut Self) -> Argument<'a>) -> Vec<Argument<'a>> {
        let opening = self.take();
        let elements = self.list(|parser| (parser.kind() != Kind::Close).then(|| element(parser)));
        self.expect(Kind::Close, phrase!("every `(` needs its `)`, and commas go between the values"));
        if elements.len() > MOST_ARGUMENTS {
            self.complain(
                Code::Limit,
                opening.span,
                tr!("this list is too long").into(),
                phrase!("pass an array or a structure"),
            );
            return Vec::new();
        }
        elements.into_iter().flatten().collect()
    }

    pub(super) fn optional_arguments(&mut self) -> Vec<Argument<'a>> {
        if self.kind() == Kind::Open { self.in_parentheses(Self::argument) } else { Vec::new() }
    }

    fn argument(&mut self) -> Argument<'a> {
        let start = self.span();
        let output = self.ahead(1).kind == Kind::Arrow;
        let name = (self.kind() == Kind::Name && (output || self.ahead(1).kind == Kind::Assign)).then(|| self.take());
        self.at += usize::from(name.is_some());
        let value = match self.kind() {
            Kind::Comma | Kind::Close if name.is_some() => None,
            _ if self.at_type() => Some(self.type_value(false)),
            _ => Some(self.expression()),
        };
        Argument { name, output: output && name.is_some(), value, span: start.to(self.last()) }
    }

    fn type_value(&mut self, with_arguments: bool) -> Expression<'a> {
        let start = self.span();
        if self.ahead(1).kind == Kind::Hash {
            return self.expression();
        }
        let ty = Box::new(self.type_reference());
        let arguments = if with_arguments { self.optional_arguments() } else { Vec::new() };
        self.node(ExpressionKind::Type(ty, arguments), start)
    }

    /// The arguments of `__NEW`, of which the first is a type.
    fn allocation(&mut self) -> Vec<Argument<'a>> {
        let mut first = true;
        self.in_parentheses(|parser| {
            if !std::mem::take(&mut first) {
                return parser.argument();
            }
            let ty = parser.type_value(true);
            Argument { name: None, output: false, span: ty.span, value: Some(ty) }
        })
    }
}
