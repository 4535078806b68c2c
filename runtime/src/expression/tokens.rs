//! Cuts an expression into words, literals and signs.

use ferrule_image::{Family, time_literal};
use ferrule_translation::tr;

const SIGNS: [&str; 20] =
    [":=", "<>", "<=", ">=", "**", "=", "<", ">", "+", "-", "*", "/", "&", "(", ")", "[", "]", ",", ".", "^"];

pub fn split(text: &str) -> Result<Vec<&str>, String> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '\'' | '"' => string(rest, first).ok_or(tr!("a string is not closed"))?,
            '%' => 1 + run(&rest[1..], |c| c.is_ascii_alphanumeric() || c == '.'),
            // A bit's number, as in `flags.3`.
            '0'..='9' if tokens.last() == Some(&".") => run(rest, |c| c.is_ascii_digit()),
            '0'..='9' => number(rest),
            _ if is_of_name(first) => word(rest),
            _ => SIGNS.iter().find(|sign| rest.starts_with(**sign)).ok_or_else(|| stray(first))?.len(),
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

pub fn is_of_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn stray(character: char) -> String {
    match character {
        '!' => tr!("`!` has no meaning in an expression; write NOT, or `<>` for inequality").into(),
        _ => tr!("`{character}` has no meaning in an expression"),
    }
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|character| !belongs(character)).unwrap_or(text.len())
}

fn string(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '$' => _ = characters.next(),
            _ if character == quote => return Some(at + 1),
            _ => {}
        }
    }
    None
}

fn number(text: &str) -> usize {
    let length = run(text, |c| is_of_name(c) || c == '.' || c == '#');
    let (digits, rest) = text.split_at(length);
    match rest.strip_prefix(['+', '-']) {
        Some(exponent) if digits.ends_with(['e', 'E']) && !digits.contains('#') => {
            length + 1 + run(exponent, is_of_name)
        }
        _ => length,
    }
}

/// A name, or a literal with a type in front.
fn word(text: &str) -> usize {
    let length = run(text, is_of_name);
    let Some(body) = text[length..].strip_prefix('#') else { return length };
    let unsigned = body.strip_prefix(['+', '-']).unwrap_or(body);
    let rest = match time_literal::prefix_type(&text[..length]).map(|ty| ty.family()) {
        Some(Family::Duration) => run(unsigned, |c| is_of_name(c) || c == '.'),
        Some(Family::TimeOfDay) => run(unsigned, |c| c.is_ascii_digit() || ":._".contains(c)),
        Some(_) => run(unsigned, |c| c.is_ascii_digit() || ":._-".contains(c)),
        None => number(unsigned),
    };
    text.len() - unsigned.len() + rest
}
