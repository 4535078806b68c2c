//! The comments that document a declaration.

use super::{LexemeKind, SymbolKind, lexemes};

/// How far back the start of a comment above a declaration is looked for.
const REACH: usize = 4000;

/// The comment of what has its name at `offset`.
pub(super) fn of(kind: SymbolKind, text: &str, offset: usize) -> Option<String> {
    let line_start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let line = text[offset..].lines().next().unwrap_or_default();
    let beside = || {
        let comment = lexemes(line).into_iter().find(|it| it.kind == LexemeKind::Comment)?;
        comment_in(&line[comment.range])
    };
    match kind {
        SymbolKind::Library => None,
        SymbolKind::Variable => comment_at(text, offset),
        SymbolKind::Enumerator => beside(),
        // CoDeSys 2 and OSCAT put it below the heading.
        _ => {
            above(&text[..line_start]).or_else(beside).or_else(|| comment_in(text[offset + line.len()..].trim_start()))
        }
    }
}

/// The comment that opens a file, if an empty line parts it from the code.
pub fn first_comment(text: &str) -> Option<String> {
    let (head, _) = text.split_once("\n\n")?;
    above(&format!("{head}\n")).filter(|_| comment_in(head).is_some())
}

/// The comments that `before` ends with, but for pragmas.
fn above(before: &str) -> Option<String> {
    let mut rest = &before[before.ceil_char_boundary(before.len().saturating_sub(REACH))..];
    let mut comments = Vec::new();
    while let Some(lines) = rest.strip_suffix('\n') {
        let mut start = lines.rfind('\n').map_or(0, |end| end + 1);
        let line = lines[start..].trim();
        if line.ends_with("*)") && !line.starts_with("//") {
            let opening = lines.rfind("(*")?;
            start = lines[..opening].rfind('\n').map_or(0, |end| end + 1);
        }
        match comment_in(&lines[start..]) {
            Some(comment) if comment.starts_with('@') => {}
            Some(comment) => comments.push(comment),
            None if line.starts_with('{') || line.starts_with("//") => {}
            None => break,
        }
        rest = &lines[..start];
    }
    comments.reverse();
    Some(comments.join(" ")).filter(|words| !words.is_empty())
}

/// The comment that follows the declaration which has a name at `offset`, or else fills the line above it.
pub fn comment_at(text: &str, offset: usize) -> Option<String> {
    let (before, from_name) = text.split_at_checked(offset)?;
    let above = || {
        let earlier = before.trim_end_matches([' ', '\t']).strip_suffix('\n')?;
        comment_in(earlier.rsplit('\n').next()?)
    };
    after_declaration(from_name).and_then(comment_in).or_else(above)
}

/// What follows the next semicolon that is in no string, comment or pragma.
fn after_declaration(mut text: &str) -> Option<&str> {
    const ENCLOSURES: [(&str, &str); 6] =
        [("'", "'"), ("\"", "\""), ("(*", "*)"), ("/*", "*/"), ("//", "\n"), ("{", "}")];
    let mut closing: Option<&str> = None;
    loop {
        let mut length = text.chars().next()?.len_utf8();
        match closing {
            Some("'" | "\"") if text.starts_with('$') => length += text.chars().nth(1)?.len_utf8(),
            Some(end) if text.starts_with(end) => (closing, length) = (None, end.len()),
            Some(_) => {}
            None if text.starts_with(';') => return Some(&text[1..]),
            None => {
                if let Some((start, end)) = ENCLOSURES.into_iter().find(|(start, _)| text.starts_with(start)) {
                    (closing, length) = (Some(end), start.len());
                }
            }
        }
        text = &text[length..];
    }
}

/// The words of the comment that a text starts with.
pub(super) fn comment_in(text: &str) -> Option<String> {
    let (opening, rest) = text.trim_start_matches([' ', '\t']).split_at_checked(2)?;
    let comment = match opening {
        "//" => rest.lines().next()?.trim_start_matches('/'),
        "(*" => rest.split_once("*)")?.0,
        "/*" => rest.split_once("*/")?.0,
        _ => return None,
    };
    Some(comment.split_whitespace().collect::<Vec<_>>().join(" ")).filter(|words| !words.is_empty())
}

#[cfg(test)]
mod tests {
    use super::comment_at;

    #[test]
    fn a_variable_has_the_comment_after_it_or_above_it() {
        for (text, comment) in [
            ("x : INT; // Level, м\r\n", Some("Level, м")),
            ("a, x : STRING := 'a;$';// no'; (* Two\n  lines *)", Some("Two lines")),
            ("// Above\r\n\tx : INT;\n// Below", Some("Above")),
            ("a : INT; // Of a\nx : INT;", None),
            ("x : INT; b : INT; // Of b", None),
            ("x : STRING := 'never ends", None),
        ] {
            assert_eq!(comment_at(text, text.find("x :").unwrap()).as_deref(), comment, "{text}");
        }
    }
}
