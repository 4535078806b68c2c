//! The formatter. It changes white space and nothing else: lines stay the lines that they are, and get their indent and
//! their spaces.

mod nesting;
mod spacing;

use ferrule_translation::tr;

use self::nesting::Nesting;
use super::lexemes::{Lexeme, lexemes};
use crate::source::File;

const MOST_EMPTY_LINES: usize = 2;
const TAB_WIDTH: usize = 4;

/// Why a text is left as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatError {
    /// The byte where the trouble is.
    pub offset: usize,
    pub message: String,
}

/// A lexeme, with where it stands.
struct Piece<'a> {
    lexeme: Lexeme,
    text: &'a str,
    /// The white space before it.
    gap: &'a str,
    /// How many lines that ends.
    breaks: usize,
    line: usize,
    column: usize,
}

/// The text, formatted. It keeps its line ends, and tabs if it is indented with them. Code with a syntax error is refused,
/// since its blocks may not be what they seem.
pub fn format(text: &str, defines: &[String]) -> Result<String, FormatError> {
    let fault = crate::with_stack(|| super::parse(0, text, defines, &[]).reports.into_iter().find(|it| it.is_error()));
    if let Some(fault) = fault {
        let offset = fault.span.map_or(0, |span| span.start);
        let line = File::new("", text).line(offset);
        return Err(FormatError {
            offset: offset as usize,
            message: tr!("line {line} has an error: {}", fault.message),
        });
    }
    let first_indent = pieces(text).into_iter().filter(|it| it.breaks > 0).find_map(|it| it.indent().chars().next());
    let step = if first_indent == Some('\t') { "\t" } else { "    " };
    let ending = if text.contains("\r\n") { "\r\n" } else { "\n" };
    // A pass may undo the alignment for which it has kept a wide gap. Gaps only shrink, so this ends.
    let mut formatted = pass(text, step, ending);
    for _ in 0..16 {
        let again = pass(&formatted, step, ending);
        if std::mem::replace(&mut formatted, again) == formatted {
            break;
        }
    }
    let (before, after) = (pieces(text), pieces(&formatted));
    let is_same = |at: &usize| {
        before.get(*at).map(|it| (it.text, it.lexeme.kind)) == after.get(*at).map(|it| (it.text, it.lexeme.kind))
    };
    match (0..before.len().max(after.len())).find(|at| !is_same(at)).and_then(|at| before.get(at).or(before.last())) {
        None => Ok(formatted),
        Some(piece) => Err(FormatError {
            offset: piece.lexeme.range.start,
            message: tr!("line {} would no longer mean the same", piece.line + 1),
        }),
    }
}

fn pass(text: &str, step: &str, ending: &str) -> String {
    let (all, mut nesting) = (pieces(text), Nesting::default());
    let mut formatted = String::with_capacity(text.len());
    for (at, piece) in all.iter().enumerate() {
        if at == 0 || piece.breaks > 0 {
            let breaks = if at == 0 { 0 } else { piece.breaks.min(MOST_EMPTY_LINES + 1) };
            formatted.extend(std::iter::repeat_n(ending, breaks));
            formatted.extend(std::iter::repeat_n(step, nesting.start_line(&all[at..])));
        } else {
            formatted.push_str(spacing::before(&all, at, nesting.is_declaring()));
        }
        formatted.push_str(piece.text);
        nesting.pass(&all[at..]);
    }
    if formatted.is_empty() { formatted } else { formatted + ending }
}

fn pieces(text: &str) -> Vec<Piece<'_>> {
    let (mut end, mut line, mut column) = (0, 0, 0);
    let piece = |lexeme: Lexeme| {
        let (gap, own) = (&text[end..lexeme.range.start], &text[lexeme.range.clone()]);
        let breaks = gap.matches('\n').count().max(gap.matches('\r').count());
        (line, column) = advanced((line, column), gap);
        let piece = Piece { text: own, gap, breaks, line, column, lexeme };
        ((line, column), end) = (advanced((line, column), own), piece.lexeme.range.end);
        piece
    };
    lexemes(text).into_iter().map(piece).collect()
}

/// The line and the column on the screen behind a text.
fn advanced(start: (usize, usize), text: &str) -> (usize, usize) {
    text.chars().fold(start, |(line, column), character| match character {
        '\n' => (line + 1, 0),
        '\t' => (line, (column / TAB_WIDTH + 1) * TAB_WIDTH),
        _ => (line, column + 1),
    })
}

impl Piece<'_> {
    /// A comment and a pragma have none.
    fn token(&self) -> Option<super::Kind> {
        self.lexeme.token.filter(|kind| *kind != super::Kind::Pragma)
    }

    fn is(&self, word: &str) -> bool {
        self.token() == Some(super::Kind::Name) && self.text.eq_ignore_ascii_case(word)
    }

    fn indent(&self) -> &str {
        self.gap.rsplit(['\n', '\r']).next().unwrap_or_default()
    }
}
