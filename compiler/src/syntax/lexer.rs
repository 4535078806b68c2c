use std::ops::Range;

use ferrule_image::{Family, time_literal};
use ferrule_translation::tr;

use super::token::{Kind, MARKS, Token};
use crate::diagnostic::{Code, Report};
use crate::source::Span;

/// The parts of a CoDeSys 2 export that are not Structured Text, by their first and last words.
const FOREIGN_SECTIONS: [(&str, &str); 7] = [
    ("_ALARMCONFIG", "_END_ALARMCONFIG"),
    ("_WORKSPACE", "_END_WORKSPACE"),
    ("LIBRARY", "END_LIBRARY"),
    ("PLC_CONFIGURATION", "PLC_END"),
    ("RESOURCE", "END_RESOURCE"),
    ("VISUALISATION", "END_VISUALISATION"),
    ("_TOOL_INSTANCES", "_END_TOOL_INSTANCES"),
];

/// Cuts text into tokens, leaving out space and comments.
pub struct Lexer<'a> {
    file: u32,
    text: &'a str,
    at: usize,
    previous: Kind,
    nested_comments: bool,
    codesys_2_export: bool,
    pub reports: Vec<Report>,
    /// Whether an unclosed comment took the rest of the text.
    pub cut_short: bool,
    /// If present, it takes the places of the comments that are passed.
    pub comments: Option<Vec<Range<usize>>>,
}

impl<'a> Lexer<'a> {
    pub fn new(file: u32, text: &'a str) -> Self {
        let (at, codesys_2_export, reports, cut_short, comments) = Default::default();
        Self {
            file,
            text,
            at,
            previous: Kind::End,
            nested_comments: true,
            codesys_2_export,
            reports,
            cut_short,
            comments,
        }
    }

    /// The next token; [`Kind::End`] when there is none.
    pub fn token(&mut self) -> Token {
        self.skip_trivia();
        let start = self.at;
        let kind = match self.rest().chars().next() {
            None => Kind::End,
            Some('0'..='9') => self.number(),
            Some(quote @ ('\'' | '"')) => self.string(quote as u8),
            Some('{') => self.pragma(),
            Some('%') => self.address(),
            Some(first) if is_word(first) => self.word(),
            Some(first) => self.mark(first),
        };
        self.previous = kind;
        Token { kind, span: self.span(start, self.at) }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start: start as u32, end: end as u32 }
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.at += self.rest().find(|character| !wanted(character)).unwrap_or(self.rest().len());
    }

    /// Takes `separator` and the digits behind it, if there are any.
    fn digits_after(&mut self, separator: u8) -> bool {
        let found = self.byte(0) == separator && self.byte(1).is_ascii_digit();
        if found {
            self.at += 1;
            self.skip_while(is_digit);
        }
        found
    }

    fn skip_trivia(&mut self) {
        loop {
            // Byte order marks, zero-width spaces and DOS's end of file come along with pasted and joined text.
            self.skip_while(|c| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a'));
            let start = self.at;
            match (self.byte(0), self.byte(1)) {
                (b'/', b'/') => self.skip_while(|c| c != '\n' && c != '\r'),
                (b'(', b'*') => self.comment(b"(*", b"*)"),
                (b'/', b'*') => self.comment(b"/*", b"*/"),
                (b'_', _) if self.codesys_2_export && self.skip_diagram() => {}
                _ if self.codesys_2_export && self.skip_foreign_section() => {}
                _ => return,
            }
            self.comments.iter_mut().for_each(|comments| comments.push(start..self.at));
        }
    }

    fn comment(&mut self, open: &[u8; 2], close: &[u8; 2]) {
        let start = self.at;
        if let Some(setting) = self.rest().strip_prefix("(* @NESTEDCOMMENTS := ") {
            self.nested_comments = !setting.starts_with("'No'");
        }
        self.codesys_2_export |= self.rest().starts_with("(* @");
        self.at += 2;
        let mut depth = 1;
        while depth > 0 && self.at < self.text.len() {
            let pair = [self.byte(0), self.byte(1)];
            let change = if pair == *close { -1 } else { i32::from(pair == *open && self.nested_comments) };
            depth += change;
            self.at += if change == 0 { 1 } else { 2 };
        }
        if depth > 0 {
            let help = tr!("close it with `{}`; comments inside it need their own", close.escape_ascii());
            self.reports.push(Report::new(
                Code::Unclosed,
                self.span(start, start + 2),
                tr!("this comment never ends"),
                help,
            ));
            self.cut_short = true;
        }
    }

    /// Skips a body that is a diagram. Unless that is empty, the POU must not run as if it were.
    fn skip_diagram(&mut self) -> bool {
        let rest = self.rest();
        let Some(opening) = ["_CFC_BODY", "_FBD_BODY", "_LD_BODY"].into_iter().find(|word| rest.starts_with(word))
        else {
            return false;
        };
        let ends_pou =
            |at: &usize| ["PROGRAM", "FUNCTION", "ACTION"].iter().any(|word| rest[at + 5..].starts_with(word));
        let length = rest.match_indices("\nEND_").map(|(at, _)| at).find(ends_pou).unwrap_or(rest.len());
        if !rest[opening.len()..length].trim().is_empty() {
            let (span, help) =
                (self.span(self.at, self.at + opening.len()), tr!("convert it to Structured Text in its own tool"));
            self.reports.push(Report::new(
                Code::Syntax,
                span,
                tr!("this body is a diagram, which Ferrule cannot read"),
                help,
            ));
        }
        self.at += length;
        true
    }

    fn skip_foreign_section(&mut self) -> bool {
        if !self.text[..self.at].ends_with(['\n', '\r']) {
            return false;
        }
        let rest = self.rest();
        let opens = |first: &str| {
            let after = rest.strip_prefix(first).unwrap_or("-");
            after.trim_start_matches([' ', '\t']).starts_with(['\n', '\r'])
                || first == "VISUALISATION" && after.starts_with(' ')
        };
        let Some((first, last)) = FOREIGN_SECTIONS.into_iter().find(|(first, _)| opens(first)) else { return false };
        let Some(length) = rest.find(last) else {
            self.codesys_2_export = false;
            return false;
        };
        if first == "RESOURCE" && rest[..length].contains("END_TASK") {
            let span = self.span(self.at, self.at + first.len());
            let help = tr!("set the tasks up in the project, or declare them in a CONFIGURATION");
            self.reports.push(Report::new(
                Code::NoEffect,
                span,
                tr!("the tasks of a CoDeSys 2 export are not read"),
                help,
            ));
        }
        self.at += length + last.len();
        true
    }

    fn number(&mut self) -> Kind {
        self.skip_while(is_digit);
        if self.previous == Kind::Dot {
            return Kind::Integer;
        }
        let mut kind = Kind::Integer;
        if self.byte(0) == b'#' {
            self.at += 1;
        } else {
            if self.byte(0) == b'.' && self.byte(1) != b'.' {
                self.at += 1;
                self.skip_while(is_digit);
                kind = Kind::Real;
            }
            let signed = usize::from(matches!(self.byte(1), b'+' | b'-'));
            if self.byte(0).eq_ignore_ascii_case(&b'e') && self.byte(1 + signed).is_ascii_digit() {
                self.at += 1 + signed;
                self.skip_while(is_digit);
                kind = Kind::Real;
            }
            // As in `0TO 9`, which CODESYS accepts.
            let word = self.rest().split(|c| !is_word(c)).next().unwrap_or_default();
            if keyword(word).is_some() {
                return kind;
            }
        }
        self.skip_while(is_word);
        kind
    }

    fn string(&mut self, quote: u8) -> Kind {
        let start = self.at;
        let rest = self.rest().as_bytes();
        let mut length = 1;
        while rest.get(length).is_some_and(|byte| ![quote, b'\n', b'\r'].contains(byte)) {
            let escaped =
                rest[length] == b'$' && rest.get(length + 1).is_some_and(|next| *next == quote || *next == b'$');
            length += 1 + usize::from(escaped);
        }
        self.at += length;
        if rest.get(length) == Some(&quote) {
            self.at += 1;
            return Kind::String;
        }
        let help = tr!("close it with {0} on the same line; a quote inside is written ${0}", quote as char);
        self.reports.push(Report::new(Code::Unclosed, self.span(start, self.at), tr!("this string never ends"), help));
        Kind::Invalid
    }

    fn pragma(&mut self) -> Kind {
        let start = self.at;
        let mut quoted = false;
        let closing = self.rest().bytes().position(|byte| {
            quoted = quoted != (byte == b'\'') && byte != b'\n';
            byte == b'}' && !quoted || byte == b'\n'
        });
        // A lone apostrophe must not hide the brace, and a pragma may take several lines.
        let closing =
            closing.filter(|at| self.byte(*at) == b'}').or_else(|| Some(self.rest()[1..].find(['{', '}'])? + 1));
        if let Some(length) = closing.filter(|at| self.byte(*at) == b'}') {
            self.at += length + 1;
            return Kind::Pragma;
        }
        let span = self.span(start, start + 1);
        self.reports.push(Report::new(Code::Unclosed, span, tr!("this pragma never ends"), tr!("close it with `}}`")));
        self.skip_while(|c| c != '\n' && c != '\r');
        Kind::Invalid
    }

    fn address(&mut self) -> Kind {
        self.at += 1;
        self.skip_while(|c| c.is_ascii_alphabetic());
        if self.byte(0) == b'*' {
            self.at += 1;
        } else {
            self.skip_while(is_digit);
            while self.previous != Kind::Dot && self.digits_after(b'.') {}
        }
        Kind::Address
    }

    fn word(&mut self) -> Kind {
        let start = self.at;
        self.skip_while(is_word);
        let word = &self.text[start..self.at];
        if self.byte(0) == b'#'
            && let Some(ty) = time_literal::prefix_type(word)
        {
            self.at += 1;
            self.time(ty.family());
            return Kind::Time;
        }
        keyword(word).filter(|_| self.previous != Kind::Dot || !self.text[..start].ends_with('.')).unwrap_or(Kind::Name)
    }

    fn time(&mut self, family: Family) {
        if family == Family::Duration {
            self.at += usize::from(matches!(self.byte(0), b'-' | b'+'));
            self.skip_while(is_word);
            while self.digits_after(b'.') {
                self.skip_while(is_word);
            }
            return;
        }
        self.skip_while(is_digit);
        let separators: &[u8] = match family {
            Family::Date => b"--",
            Family::TimeOfDay => b"::.",
            _ => b"---::.",
        };
        for separator in separators {
            self.digits_after(*separator);
        }
    }

    fn mark(&mut self, first: char) -> Kind {
        if let Some((sign, kind)) = MARKS.iter().find(|(sign, _)| self.rest().starts_with(sign)) {
            self.at += sign.len();
            return *kind;
        }
        let start = self.at;
        self.at += first.len_utf8();
        self.skip_while(|c| c == first);
        let help = match first {
            '!' => tr!("write NOT for a negation and `<>` for unequal"),
            '|' => tr!("write OR"),
            '‘' | '’' | '“' | '”' | '«' | '»' | '`' => tr!("a STRING stands in straight quotes: 'text'"),
            '–' | '—' | '−' => tr!("write a plain minus: -"),
            _ => tr!("remove it, or put it in a comment or a string"),
        };
        let message = tr!("the character `{}` has no meaning here", first.escape_debug());
        self.reports.push(Report::new(Code::Syntax, self.span(start, self.at), message, help));
        Kind::Invalid
    }
}

fn keyword(word: &str) -> Option<Kind> {
    let mut buffer = [0; 20];
    let upper = buffer.get_mut(..word.len())?;
    upper.copy_from_slice(word.as_bytes());
    upper.make_ascii_uppercase();
    Kind::keyword(upper)
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit() || character == '_'
}
