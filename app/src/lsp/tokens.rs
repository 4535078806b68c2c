//! Semantic highlighting. It covers keywords and comments too, so that a client needs no grammar.

use ferrule_compiler::analysis::{Lexeme, LexemeKind, SymbolKind, Usage, lexemes};
use ferrule_device_catalog::is_reserved_word;
use ferrule_image::Elementary;
use serde_json::{Value, json};

use super::answers::Asked;

const TYPES: [&str; 17] = [
    "keyword",
    "comment",
    "string",
    "number",
    "macro",
    "type",
    "class",
    "interface",
    "struct",
    "enum",
    "enumMember",
    "function",
    "method",
    "property",
    "parameter",
    "variable",
    "namespace",
];
const MODIFIERS: [&str; 4] = ["declaration", "readonly", "modification", "defaultLibrary"];

pub fn legend() -> Value {
    json!({ "tokenTypes": TYPES, "tokenModifiers": MODIFIERS })
}

pub fn of(asked: &Asked<'_>) -> Value {
    let (mut data, mut last) = (Vec::new(), (0, 0));
    for lexeme in lexemes(asked.lines.text) {
        let Some((name, modifiers)) = classify(asked, &lexeme) else { continue };
        let (kind, mut start) = (TYPES.iter().position(|known| *known == name).unwrap_or(0), lexeme.range.start);
        // Not every client takes a token of several lines.
        for part in asked.lines.text[lexeme.range].split('\n') {
            let (line, column) = asked.lines.place(start);
            if !part.is_empty() {
                data.extend([
                    line - last.0,
                    if line == last.0 { column - last.1 } else { column },
                    part.encode_utf16().count(),
                    kind,
                    modifiers,
                ]);
                last = (line, column);
            }
            start += part.len() + 1;
        }
    }
    json!({ "data": data })
}

fn classify(asked: &Asked<'_>, lexeme: &Lexeme) -> Option<(&'static str, usize)> {
    let (index, word) = (asked.index(), &asked.lines.text[lexeme.range.clone()]);
    let Some(mention) = index.mention_at(asked.file, lexeme.range.start).filter(|it| it.range() == lexeme.range) else {
        let name = match lexeme.kind {
            LexemeKind::Keyword => "keyword",
            LexemeKind::Comment => "comment",
            LexemeKind::String => "string",
            LexemeKind::Literal => "number",
            LexemeKind::Pragma => "macro",
            LexemeKind::Name
                if Elementary::named(word).is_some() || word.to_uppercase().trim_start_matches('W') == "STRING" =>
            {
                "type"
            }
            LexemeKind::Name if is_reserved_word(word) => "keyword",
            LexemeKind::Name if asked.lines.text[lexeme.range.end..].starts_with('(') => "function",
            LexemeKind::Name | LexemeKind::Mark => return None,
        };
        return Some((name, 0));
    };
    let symbol = &index[mention.symbol];
    let name = match symbol.kind {
        SymbolKind::Program | SymbolKind::List | SymbolKind::Library => "namespace",
        SymbolKind::FunctionBlock => "class",
        SymbolKind::Function => "function",
        SymbolKind::Interface => "interface",
        SymbolKind::Method | SymbolKind::Action => "method",
        SymbolKind::Property => "property",
        SymbolKind::Structure | SymbolKind::Union => "struct",
        SymbolKind::Enumeration => "enum",
        SymbolKind::Enumerator => "enumMember",
        SymbolKind::Alias => "type",
        SymbolKind::Variable if symbol.is_parameter() => "parameter",
        SymbolKind::Variable => "variable",
    };
    let is_bundled = index.workspace.origin(symbol.file).is_none();
    let flags = [mention.usage == Usage::Declaration, symbol.is_constant, mention.usage == Usage::Write, is_bundled];
    Some((name, flags.into_iter().rev().fold(0, |bits, flag| bits << 1 | usize::from(flag))))
}
