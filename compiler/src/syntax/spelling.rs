//! Misspelt keywords. One such word derails the parser for many lines, so a file with errors is tried with it mended.

use std::ops::Range;

use ferrule_translation::tr;
use rustc_hash::FxHashSet;

use super::pragma::Stream;
use super::token::{KEYWORDS, Kind};
use super::{Caseless, Parsed, parser};
use crate::diagnostic::{Code, Report};

/// Each attempt parses the file again.
const MOST_ATTEMPTS: usize = 8;

/// Parses a file, taking a name for a keyword wherever that leaves fewer other errors.
pub fn parse<'a>(text: &'a str, mut stream: Stream<'a>) -> Parsed<'a> {
    let errors = |parsed: &Parsed<'_>| parsed.reports.iter().filter(|report| report.is_error()).count();
    let mut best = parser::parse(text, stream.clone());
    if errors(&best) == 0 {
        return best;
    }
    for (at, length, keyword) in suspects(text, &stream, &best).into_iter().take(MOST_ATTEMPTS).rev() {
        let mut mended = stream.clone();
        let span = mended.tokens[at].span.to(mended.tokens[at + length - 1].span);
        mended.tokens.splice(at..at + length, [super::token::Token { kind: keyword, span }]);
        let (message, help) =
            (tr!("`{}` is not a keyword", &text[span.range()]), tr!("did you mean {}?", keyword.spelling()));
        mended.reports.push(Report::new(Code::Syntax, span, message, help));
        let parsed = parser::parse(text, mended.clone());
        if errors(&parsed) <= errors(&best) {
            (best, stream) = (parsed, mended);
        }
    }
    best
}

/// Undeclared names that are nearly keywords: the first token, how many there are, and the keyword.
fn suspects(text: &str, stream: &Stream<'_>, parsed: &Parsed<'_>) -> Vec<(usize, usize, Kind)> {
    let (tokens, word) = (&stream.tokens, |at: usize| &text[stream.tokens[at].span.range()]);
    let names = || (0..tokens.len() - 1).filter(|at| tokens[*at].kind == Kind::Name);
    let is_used = |at: &usize| matches!(tokens[at + 1].kind, Kind::Colon | Kind::Comma | Kind::Assign | Kind::Dot);
    let used: FxHashSet<_> = names().filter(is_used).map(|at| Caseless(word(at))).collect();
    let suspect = |at: usize| {
        let typed = word(at).to_ascii_uppercase();
        if typed == "END" {
            return Some((at, 2, Kind::keyword(format!("END_{}", word(at + 1)).to_ascii_uppercase().as_bytes())?));
        }
        let near = |keyword: &&Kind| {
            let spelling = keyword.spelling();
            spelling.len() > 2
                && spelling.len().abs_diff(typed.len()) <= 1
                && strsim::osa_distance(spelling, &typed) == 1
        };
        KEYWORDS.iter().find(near).map(|keyword| (at, 1, *keyword))
    };
    let near = near_errors(stream, parsed);
    names().filter(|at| near.contains(at) && !used.contains(&Caseless(word(*at)))).filter_map(suspect).collect()
}

/// The tokens of the POUs from the first error to the last, and of one more on each side.
fn near_errors(stream: &Stream<'_>, parsed: &Parsed<'_>) -> Range<usize> {
    let errors = parsed.reports.iter().filter(|report| report.is_error()).filter_map(|report| Some(report.span?.start));
    let token_at = |offset: Option<u32>| stream.tokens.partition_point(|token| Some(token.span.start) < offset);
    let (first, last) = (token_at(errors.clone().min()), token_at(errors.max()));
    let opens = |at: &usize| matches!(stream.tokens[*at].kind, Kind::Program | Kind::Function | Kind::FunctionBlock);
    let end = stream.tokens.len();
    (0..first).rev().filter(opens).nth(1).unwrap_or(0)..(last..end).filter(opens).nth(1).unwrap_or(end)
}
