//! The conditions of `{IF …}` and `{ELSIF …}`.

use ferrule_image::{literal, same_name};

use super::ast::{Attribute, Declaration, ExpressionKind, Item, Pou, Section, TypeKind};
use super::lexer::Lexer;
use super::pragma::unquote;
use super::token::Kind;
use super::{Caseless, Names, Parsed};
use crate::source::Span;

/// What is defined for all code, under CODESYS's names.
pub const TARGET: [(&str, &str); 5] =
    [("Ferrule", ""), ("IsLittleEndian", ""), ("IsFPUSupported", ""), ("RegisterSize", "32"), ("PackMode", "8")];

/// What a condition can ask about.
pub struct Facts<'a, 'k> {
    pub defines: &'k Names<'a, &'a str>,
    pub known: &'k [&'k Parsed<'k>],
    pub at: Span,
    pub asked_about_declarations: bool,
}

type Words<'a> = [(Kind, &'a str)];

/// Whether the condition holds, if it is one.
pub fn evaluate<'a>(text: &'a str, facts: &mut Facts<'a, '_>) -> Option<bool> {
    const MOST_WORDS: usize = 500;
    let mut lexer = Lexer::new(0, text);
    let tokens = std::iter::repeat_with(|| lexer.token()).take_while(|token| token.kind != Kind::End);
    let words: Vec<_> = tokens.map(|token| (token.kind, &text[token.span.range()])).collect();
    facts.condition(Some(&words).filter(|words| words.len() <= MOST_WORDS)?)
}

/// The words on each side of the first `kind` that stands outside parentheses.
fn split<'w, 'a>(words: &'w Words<'a>, kind: Kind) -> Option<(&'w Words<'a>, &'w Words<'a>)> {
    let mut depth = 0;
    let at = words.iter().position(|(found, _)| {
        depth += i32::from(*found == Kind::Open) - i32::from(*found == Kind::Close);
        depth == 0 && *found == kind
    })?;
    Some((&words[..at], &words[at + 1..]))
}

impl<'a, 'k> Facts<'a, 'k> {
    fn condition(&mut self, words: &Words<'a>) -> Option<bool> {
        if let Some((left, right)) = split(words, Kind::Or) {
            return Some(self.condition(left)? | self.condition(right)?);
        }
        if let Some((left, right)) = split(words, Kind::And) {
            return Some(self.condition(left)? & self.condition(right)?);
        }
        match words {
            [(truth @ (Kind::True | Kind::False), _)] => Some(*truth == Kind::True),
            [(Kind::Integer, number)] => Some(literal::integer(number).ok()? != 0),
            [(Kind::Not, _), rest @ ..] => Some(!self.condition(rest)?),
            [(Kind::Open, _), inner @ .., (Kind::Close, _)] => self.condition(inner),
            [(_, question), (Kind::Open, _), inner @ .., (Kind::Close, _)] => {
                let (subject, rest) = split(inner, Kind::Comma).unwrap_or((inner, &[]));
                self.answer(&question.to_ascii_lowercase(), subject, rest)
            }
            _ => None,
        }
    }

    fn answer(&mut self, question: &str, subject: &Words<'a>, rest: &Words<'a>) -> Option<bool> {
        let (sort, path) = split(subject, Kind::Colon).unwrap_or((&[], subject));
        let sort = sort.first().map(|word| word.1.to_ascii_lowercase()).unwrap_or_default();
        let path: Vec<_> = path.iter().filter(|word| word.0 != Kind::Dot).map(|word| word.1).collect();
        let (name, second) = (*path.last()?, rest.first().map_or("", |word| unquote(word.1)));
        self.asked_about_declarations |= !sort.is_empty() || question == "hasconstantvalue";
        let marked = |attributes: &[Attribute<'_>]| Attribute::find(attributes, second).is_some();
        Some(match (question, sort.as_str()) {
            ("defined" | "project_defined", "") => self.defines.contains_key(&Caseless(name)),
            ("hasvalue", "") => self.defines.get(&Caseless(name)).is_some_and(|value| *value == second),
            ("defined", "variable") => self.variable(&path).is_some(),
            ("defined", "pou") => self.pou(&path).is_some(),
            ("defined", "type") => self.items().any(|item| matches!(item, Item::Type(ty) if ty.name.is(name))),
            ("hasattribute", "variable") => self.variable(&path).is_some_and(|found| marked(&found.attributes)),
            ("hasattribute", "pou") => self.pou(&path).is_some_and(|found| marked(&found.attributes)),
            ("hastype", "variable") => self.variable(&path).is_some_and(|found| match &found.ty.kind {
                TypeKind::Named(written) => written.last().is_some_and(|written| written.is(second)),
                TypeKind::String { wide, .. } => same_name(second, if *wide { "WSTRING" } else { "STRING" }),
                _ => false,
            }),
            ("hasconstantvalue", "") if self.known.is_empty() => false,
            ("hasconstantvalue", "") => self.constant_is(&path, rest)?,
            _ => return None,
        })
    }

    /// Compares a constant that is declared with a literal: `value` or `value, operator`.
    fn constant_is(&self, path: &[&str], rest: &Words<'a>) -> Option<bool> {
        let declared = match self.variable(path)?.initial.as_ref()?.kind {
            ExpressionKind::Integer(text) => literal::integer(text).ok()?,
            ExpressionKind::Truth(truth) => truth.into(),
            _ => return None,
        };
        let order = declared.cmp(&match rest.first()? {
            (Kind::True, _) => 1,
            (Kind::False, _) => 0,
            (_, text) => literal::integer(text).ok()?,
        });
        Some(match rest.get(2).map_or(Kind::Equal, |word| word.0) {
            Kind::Equal => order.is_eq(),
            Kind::NotEqual => order.is_ne(),
            Kind::Less => order.is_lt(),
            Kind::LessOrEqual => order.is_le(),
            Kind::Greater => order.is_gt(),
            Kind::GreaterOrEqual => order.is_ge(),
            _ => return None,
        })
    }

    fn items(&self) -> impl Iterator<Item = &'k Item<'k>> + use<'a, 'k> {
        self.known.iter().flat_map(|file| &file.items)
    }

    fn pous(&self) -> impl Iterator<Item = &'k Pou<'k>> + use<'a, 'k> {
        self.items().filter_map(|item| if let Item::Pou(pou) = item { Some(pou) } else { None })
    }

    fn pou(&self, path: &[&str]) -> Option<&'k Pou<'k>> {
        let named = |name: &str| self.pous().find(|pou| pou.name.is(name));
        match path {
            [.., owner, name] if named(owner).is_some() => named(owner)?.children.iter().find(|pou| pou.name.is(name)),
            _ => named(path.last()?),
        }
    }

    /// A variable of the POUs around the pragma, of the POU that the path names, or a global one.
    fn variable(&self, path: &[&str]) -> Option<&'k Declaration<'k>> {
        let (name, owner) = path.split_last()?;
        let around = |pou: &&Pou<'_>| pou.span.contains(self.at);
        let outer = if owner.is_empty() { self.pous().find(around) } else { self.pou(owner) };
        let inner = outer.and_then(|pou| pou.children.iter().find(around));
        let globals = self.items().filter_map(|item| if let Item::Globals(list) = item { Some(list) } else { None });
        let sections = inner.into_iter().chain(outer).flat_map(|pou| &pou.sections).chain(globals);
        let mut declarations = sections.flat_map(|section: &'k Section<'k>| &section.declarations);
        declarations.find(|declaration| declaration.names.iter().any(|declared| declared.is(name)))
    }
}
