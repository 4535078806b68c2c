//! A buffer's syntax tree, kept up to date as it is typed into, and the colours that follow from it.

use std::ops::{ControlFlow, Range};
use std::time::{Duration, Instant};

use tree_sitter::{InputEdit, Language, Node, ParseOptions, ParseState, Parser, Tree, TreeCursor};

const RESERVED: &[&str] = include!(concat!(env!("OUT_DIR"), "/reserved.rs"));

/// The editor's parser and its latest tree.
pub struct Syntax {
    parser: Parser,
    tree: Option<Tree>,
    is_current: bool,
}

/// What a piece of code is, as far as its colour goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    Keyword,
    Type,
    Callable,
    Literal,
    String,
    Comment,
    Pragma,
}

impl Default for Syntax {
    fn default() -> Self {
        let mut parser = Parser::new();
        parser.set_language(&language()).expect("the parser is generated for this version of tree-sitter");
        Self { parser, tree: None, is_current: false }
    }
}

impl Syntax {
    /// Moves the old tree along with an edit, so that it can colour the text until the next one is ready.
    pub fn edit(&mut self, edit: &InputEdit) {
        if let Some(tree) = &mut self.tree {
            tree.edit(edit);
        }
        self.parser.reset();
        self.is_current = false;
    }

    /// Parses for at most `budget`, going on from where the last call stopped. Returns whether the tree is current.
    pub fn parse(&mut self, text: &str, budget: Duration) -> bool {
        if !self.is_current {
            let start = Instant::now();
            let mut progress = |_: &ParseState| {
                if start.elapsed() > budget { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            let options = ParseOptions::new().progress_callback(&mut progress);
            let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
            if let Some(tree) = self.parser.parse_with_options(&mut read, self.tree.as_ref(), Some(options)) {
                self.tree = Some(tree);
                self.is_current = true;
            }
        }
        self.is_current
    }

    /// The latest tree, which may be some edits behind.
    pub(super) fn tree(&self) -> Option<&Tree> {
        self.tree.as_ref()
    }

    /// The line, counted from 0, of the first thing that the grammar does not accept.
    pub fn first_error_line(&self) -> Option<usize> {
        let mut node = self.tree.as_ref().map(Tree::root_node).filter(Node::has_error)?;
        while let Some(child) = node.children(&mut node.walk()).find(Node::has_error) {
            node = child;
        }
        Some(node.start_position().row)
    }

    /// The coloured pieces that touch `range`, in order. The cost follows the range, not the file.
    pub fn highlights(&self, text: &str, range: Range<usize>) -> Vec<(Range<usize>, Highlight)> {
        let mut pieces = Vec::new();
        let Some(tree) = &self.tree else { return pieces };
        let mut cursor = tree.walk();
        let mut parents: Vec<&str> = Vec::new();
        while cursor.node().start_byte() < range.end {
            let node = cursor.node();
            if cursor.goto_first_child_for_byte(range.start).is_some() {
                parents.push(node.kind());
                continue;
            }
            pieces.extend(classify(&cursor, &parents, text).map(|highlight| (node.byte_range(), highlight)));
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return pieces;
                }
                parents.pop();
            }
        }
        pieces
    }
}

fn classify(cursor: &TreeCursor<'_>, parents: &[&str], text: &str) -> Option<Highlight> {
    let node = cursor.node();
    let is_name = cursor.field_name() == Some("name");
    Some(match node.kind() {
        "line_comment" | "block_comment" => Highlight::Comment,
        "pragma" => Highlight::Pragma,
        "string" => Highlight::String,
        "number" | "time" | "typed_literal" | "address" | "TRUE" | "FALSE" => Highlight::Literal,
        word @ ("METHOD" | "PROPERTY" | "ACTION")
            if parents.last().is_some_and(|parent| !parent.eq_ignore_ascii_case(word) && *parent != "ERROR") =>
        {
            return None;
        }
        "bind" | "latch" | "new" => Highlight::Keyword,
        // While it recovers from half-typed code, the parser may take a keyword for a name.
        "identifier" if text.get(node.byte_range()).is_some_and(is_reserved) => Highlight::Keyword,
        "identifier" => match parents {
            [.., "type_name"] => Highlight::Type,
            [.., "structure" | "type_definition" | "function_block" | "interface"] if is_name => Highlight::Type,
            [.., "call", "member"] if is_name => Highlight::Callable,
            [.., parent] if is_name && *parent != "member" => Highlight::Callable,
            _ => return None,
        },
        kind if !node.is_named() && kind.starts_with(|first: char| first.is_ascii_uppercase()) => Highlight::Keyword,
        _ => return None,
    })
}

fn is_reserved(word: &str) -> bool {
    RESERVED.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

#[expect(unsafe_code, reason = "the generated parser is C")]
fn language() -> Language {
    unsafe extern "C" {
        fn tree_sitter_structured_text() -> *const ();
    }
    // SAFETY: build.rs generates this function with tree-sitter, which is all that `from_raw` asks.
    unsafe { tree_sitter_language::LanguageFn::from_raw(tree_sitter_structured_text) }.into()
}

#[cfg(test)]
mod tests {
    use super::Highlight::*;
    use super::*;

    fn parsed(text: &str) -> Syntax {
        let mut syntax = Syntax::default();
        assert!(syntax.parse(text, Duration::MAX));
        syntax
    }

    fn check(text: &str, expected: &[(&str, Highlight)]) {
        let pieces = parsed(text).highlights(text, 0..text.len());
        let pieces: Vec<_> = pieces.into_iter().map(|(range, highlight)| (&text[range], highlight)).collect();
        for piece in expected {
            assert!(pieces.contains(piece), "{piece:?} is not among {pieces:?}");
        }
    }

    #[test]
    fn colours_follow_the_tree() {
        check(
            "program P var t : ton; end_var (* a (* б *) c *) t(PT := T#1.5s); {attribute 'x' := '}'}\n\
             s := 'it$'s (*'; s S= v.Open(16#FF); {region it's}\nEnd_Program // 'end'",
            &[
                ("program", Keyword),
                ("ton", Type),
                ("(* a (* б *) c *)", Comment),
                ("t", Callable),
                ("T#1.5s", Literal),
                ("{attribute 'x' := '}'}", Pragma),
                ("'it$'s (*'", String),
                ("S=", Keyword),
                ("Open", Callable),
                ("16#FF", Literal),
                ("{region it's}", Pragma),
                ("End_Program", Keyword),
                ("// 'end'", Comment),
            ],
        );
    }

    #[test]
    fn half_typed_code_keeps_its_colours() {
        check("PROGRAM P\nIF a > THEN x := (1;\nWHILE b DO END_WHILE", &[("THEN", Keyword), ("END_WHILE", Keyword)]);
    }

    #[test]
    fn mistakes_are_errors() {
        for body in ["IF a THEN", "a := 1 b := 2;", "END_IF;", "a := (1;"] {
            assert!(parsed(&format!("PROGRAM P\n{body}\nEND_PROGRAM")).first_error_line().is_some(), "{body}");
        }
    }

    #[test]
    fn a_large_file_is_parsed_in_steps_and_coloured_in_part() {
        let text = format!("PROGRAM P\n{}END_PROGRAM", "x := 12;\n".repeat(5000));
        let mut syntax = Syntax::default();
        let steps = (1..).find(|_| syntax.parse(&text, Duration::ZERO));
        assert!(steps > Some(1));
        assert_eq!(syntax.first_error_line(), None);
        assert_eq!(syntax.highlights(&text, 9010..9028), [(9015..9017, Literal), (9024..9026, Literal)]);
    }
}
