//! What stands in braces: attributes, conditional compilation, messages, and switches for warnings.

use ferrule_translation::tr;

use super::ast::Attribute;
use super::condition::{self, Facts};
use super::lexer::Lexer;
use super::token::{Kind, Token};
use super::{Caseless, Names, Parsed};
use crate::diagnostic::{Code, Report};
use crate::source::Span;

/// CODESYS's numbers for the warnings that Ferrule also gives.
const CODESYS_WARNINGS: [(&str, Code); 5] = [
    ("C0139", Code::NoEffect),
    ("C0195", Code::SignChange),
    ("C0196", Code::SignChange),
    ("C0197", Code::LenientConversion),
    ("C0198", Code::Truncation),
];

/// A stretch of a file in which a warning is switched off.
#[derive(Clone, Copy, Debug)]
pub struct Silence {
    pub code: Code,
    pub span: Span,
}

/// The tokens of a file that are compiled, and what its pragmas said.
#[derive(Clone, Default)]
pub struct Stream<'a> {
    /// Ends with [`Kind::End`].
    pub tokens: Vec<Token>,
    /// Each with the index of the token that follows it.
    pub attributes: Vec<(usize, Attribute<'a>)>,
    pub silences: Vec<Silence>,
    pub reports: Vec<Report>,
    pub asks_about_declarations: bool,
    pub cut_short: bool,
}

/// An `{IF}` that has not yet met its `{END_IF}`.
struct Branch {
    span: Span,
    active: bool,
    /// Whether no later branch can be taken.
    settled: bool,
}

struct Reader<'a, 'k> {
    stream: Stream<'a>,
    branches: Vec<Branch>,
    defines: Names<'a, &'a str>,
    known: &'k [&'k Parsed<'k>],
}

/// Reads a file's tokens and acts on its pragmas. `defines` are `NAME` or `NAME=value`.
pub fn apply<'a>(file: u32, text: &'a str, defines: &'a [String], known: &[&Parsed<'_>]) -> Stream<'a> {
    let defines = defines.iter().map(|define| define.split_once('=').unwrap_or((define, "")));
    let defines = condition::TARGET.into_iter().chain(defines).map(|(name, value)| (Caseless(name), value)).collect();
    let mut reader = Reader { stream: Stream::default(), branches: Vec::new(), defines, known };
    let mut lexer = Lexer::new(file, text);
    loop {
        let token = lexer.token();
        if reader.active() || token.kind == Kind::End {
            reader.stream.reports.append(&mut lexer.reports);
        }
        lexer.reports.clear();
        match token.kind {
            Kind::Pragma => {
                reader.pragma(&text[token.span.start as usize + 1..token.span.end as usize - 1], token.span)
            }
            Kind::End => {
                reader.stream.tokens.push(token);
                break;
            }
            _ if reader.active() => reader.push(token, text),
            _ => {}
        }
    }
    reader.stream.cut_short = lexer.cut_short || !reader.active();
    if let Some(open) = reader.branches.last().filter(|_| !lexer.cut_short) {
        reader.stream.reports.push(Report::new(
            Code::Pragma,
            open.span,
            tr!("this {{IF}} never ends"),
            tr!("add {{END_IF}}"),
        ));
    }
    reader.stream
}

impl<'a> Reader<'a, '_> {
    fn active(&self) -> bool {
        self.branches.last().is_none_or(|branch| branch.active)
    }

    fn push(&mut self, token: Token, text: &str) {
        if token.kind == Kind::Name
            && let Some((last, before)) = self.stream.tokens.split_last_mut()
            && last.kind == Kind::Name
            && before.last().is_none_or(|before| !matches!(before.kind, Kind::Dot | Kind::Assign))
            // In `method AT %I*` and `action S= go` the first word is a variable.
            && !text[token.span.end as usize..].trim_start().starts_with(['=', '%'])
            && let Some(keyword) = Kind::soft_keyword(&text[last.span.range()])
        {
            last.kind = keyword;
        }
        self.stream.tokens.push(token);
    }

    fn pragma(&mut self, inside: &'a str, span: Span) {
        let (word, rest) = split_word(inside);
        match word.to_ascii_uppercase().as_str() {
            "IF" => {
                let reached = self.active();
                let active = reached && self.holds(rest, span);
                self.branches.push(Branch { span, active, settled: active || !reached });
            }
            part @ ("ELSIF" | "ELSE" | "END_IF") => match self.branches.pop() {
                None => self.report(
                    Code::Pragma,
                    span,
                    tr!("{{{part}}} has no {{IF}}"),
                    &tr!("add the {{IF}}, or remove this"),
                ),
                Some(_) if part == "END_IF" => {}
                Some(branch) => {
                    let active = !branch.settled && (part == "ELSE" || self.holds(rest, span));
                    self.branches.push(Branch { active, settled: branch.settled || active, ..branch });
                }
            },
            _ if !self.active() => {}
            "DEFINE" => {
                let (name, value) = split_word(rest);
                self.defines.insert(Caseless(name), unquote(value));
            }
            "UNDEFINE" => {
                self.defines.remove(&Caseless(rest));
            }
            "ATTRIBUTE" => {
                let (name, value) = rest.split_once(":=").unwrap_or((rest, ""));
                let attribute = Attribute { name: unquote(name), value: unquote(value), span };
                self.stream.attributes.push((self.stream.tokens.len(), attribute));
            }
            "WARNING" => self.warning(rest, span),
            "ERROR" => {
                self.report(Code::Pragma, span, unquote(rest).into(), tr!("the code's author put this error here"))
            }
            _ => {}
        }
    }

    fn holds(&mut self, text: &'a str, span: Span) -> bool {
        let mut facts = Facts { defines: &self.defines, known: self.known, at: span, asked_about_declarations: false };
        let outcome = condition::evaluate(text, &mut facts);
        self.stream.asks_about_declarations |= facts.asked_about_declarations;
        outcome.unwrap_or_else(|| {
            let help = tr!(
                "use defined(), hasvalue(), hasattribute(), hastype() and hasconstantvalue(), with NOT, AND and OR"
            );
            self.report(Code::Pragma, span, tr!("this condition cannot be worked out").into(), help);
            false
        })
    }

    fn warning(&mut self, text: &str, span: Span) {
        let (verb, names) = split_word(text);
        let verb = verb.to_ascii_lowercase();
        if !["disable", "restore", "enable"].contains(&verb.as_str()) {
            return self.report(
                Code::PragmaWarning,
                span,
                unquote(text).into(),
                tr!("the code's author put this warning here"),
            );
        }
        let all = Code::ALL.iter().map(|code| (code.as_str(), *code)).chain(CODESYS_WARNINGS);
        for (_, code) in all.filter(|(name, _)| names.split([',', ' ']).any(|given| given.eq_ignore_ascii_case(name))) {
            let silences = &mut self.stream.silences;
            match silences.iter_mut().rfind(|silence| silence.code == code && silence.span.end == u32::MAX) {
                None if verb == "disable" => silences.push(Silence { code, span: Span { end: u32::MAX, ..span } }),
                Some(open) if verb != "disable" => open.span.end = span.start,
                _ => {}
            }
        }
    }

    fn report(&mut self, code: Code, span: Span, message: String, help: &str) {
        self.stream.reports.push(Report::new(code, span, message, help));
    }
}

fn split_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
    (word, rest.trim())
}

pub fn unquote(text: &str) -> &str {
    text.trim().trim_matches(['\'', '"'])
}
