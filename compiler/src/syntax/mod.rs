//! From text to a tree. Parsing never fails: it gives what it understood, and reports the rest.

pub mod ast;
mod condition;
pub mod format;
pub mod lexemes;
mod lexer;
mod name;
mod parser;
mod pragma;
mod spelling;
mod token;

pub use lexer::Lexer;
pub use name::{Caseless, Name, Names};
pub use parser::parse_expression;
pub use pragma::Silence;
pub use token::{Kind, Token};

use crate::diagnostic::Report;

/// What one file holds.
pub struct Parsed<'a> {
    pub items: Vec<ast::Item<'a>>,
    pub reports: Vec<Report>,
    pub silences: Vec<Silence>,
    /// Names in text that was skipped, which may have declared them.
    pub skipped: Vec<Name<'a>>,
    /// Whether an `{IF}` depends on what is declared.
    pub asks_about_declarations: bool,
}

/// Parses the file with this number. `known` is what an `{IF}` finds declared.
pub fn parse<'a>(file: u32, text: &'a str, defines: &'a [String], known: &[&Parsed<'_>]) -> Parsed<'a> {
    spelling::parse(text, pragma::apply(file, text, defines, known))
}
