//! Whole constructs that completion offers. A tab in one is a level of indent.

use super::caret::Position;

type Snippet = (&'static str, &'static str);

const STATEMENTS: &[Snippet] = &[
    ("IF", "IF ${1:condition} THEN\n\t$0\nEND_IF;"),
    ("IF ELSE", "IF ${1:condition} THEN\n\t${2:}\nELSE\n\t$0\nEND_IF;"),
    ("CASE", "CASE ${1:state} OF\n\t${2:0}:\n\t\t$0\nEND_CASE;"),
    ("FOR", "FOR ${1:i} := ${2:1} TO ${3:10} DO\n\t$0\nEND_FOR;"),
    ("WHILE", "WHILE ${1:condition} DO\n\t$0\nEND_WHILE;"),
    ("REPEAT", "REPEAT\n\t$0\nUNTIL ${1:condition}\nEND_REPEAT;"),
    ("METHOD", "METHOD ${1:Name} : ${2:BOOL}\nVAR_INPUT\nEND_VAR\n$0\nEND_METHOD"),
    ("PROPERTY", "PROPERTY ${1:Name} : ${2:INT}\nGET\n\t$0\nEND_GET\nEND_PROPERTY"),
    ("ACTION", "ACTION ${1:Name}\n$0\nEND_ACTION"),
];

const TOP: &[Snippet] = &[
    ("PROGRAM", "PROGRAM ${1:Name}\nVAR\n\t$0\nEND_VAR\n\nEND_PROGRAM"),
    ("FUNCTION_BLOCK", "FUNCTION_BLOCK ${1:Name}\nVAR_INPUT\n\t$0\nEND_VAR\nVAR_OUTPUT\nEND_VAR\n\nEND_FUNCTION_BLOCK"),
    ("FUNCTION", "FUNCTION ${1:Name} : ${2:BOOL}\nVAR_INPUT\n\t$0\nEND_VAR\n\nEND_FUNCTION"),
    ("STRUCT", "TYPE ${1:Name} :\nSTRUCT\n\t$0\nEND_STRUCT\nEND_TYPE"),
    ("ENUM", "TYPE ${1:Name} : (${2:Idle, Running});\nEND_TYPE$0"),
];

const TYPES: &[Snippet] = &[("ARRAY", "ARRAY[${1:1}..${2:10}] OF $0"), ("POINTER", "POINTER TO $0")];

pub(super) fn at(position: Position) -> &'static [Snippet] {
    match position {
        Position::Statement => STATEMENTS,
        Position::Top => TOP,
        Position::Type => TYPES,
        _ => &[],
    }
}

/// A snippet's text, and the places in it that Tab goes to. The last is where the caret ends up.
pub fn expand_snippet(snippet: &str) -> (String, Vec<std::ops::Range<usize>>) {
    let mut parts = snippet.split('$');
    let (mut text, mut places, mut end) = (parts.next().unwrap_or_default().to_owned(), Vec::new(), None);
    for part in parts {
        let (start, place) = (text.len(), part.split_once(':').filter(|_| part.starts_with('{')));
        match place.and_then(|(_, rest)| rest.split_once('}')) {
            Some((default, rest)) => {
                places.push(start..start + default.len());
                text.extend([default, rest]);
            }
            None => {
                end = Some(start..start);
                text.push_str(part.strip_prefix('0').unwrap_or(part));
            }
        }
    }
    places.push(end.unwrap_or(text.len()..text.len()));
    (text, places)
}

/// Its first line, and a sign that there is more.
pub(super) fn summary(snippet: &str) -> String {
    format!("{} …", expand_snippet(snippet).0.lines().next().unwrap_or_default().trim_end())
}
