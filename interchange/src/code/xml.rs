//! What TwinCAT's XML files have in common.

use std::path::Path;

use ferrule_translation::tr;
use roxmltree::{Document, Node};

use super::CodeError;

/// Parses a file whose outermost element must be `root`.
pub(super) fn parse<'a>(path: &Path, text: &'a str, root: &str) -> Result<Document<'a>, CodeError> {
    if let Some(line) = text.lines().position(|line| line.starts_with("<<<<<<< ")) {
        let cause = tr!("the file holds the marks of a merge conflict; resolve it first");
        return Err(CodeError(format!("{}:{}: {cause}", path.display(), line + 1)));
    }
    let damaged = |error| CodeError::in_file(path, tr!("the file is damaged, or is not XML: {error}"));
    let document = Document::parse(text).map_err(damaged)?;
    match document.root_element().tag_name().name() {
        found if found == root => Ok(document),
        found => Err(CodeError::in_file(path, tr!("not a file of TwinCAT 3: expected <{root}>, not <{found}>"))),
    }
}

/// A fault at an element.
pub(super) fn fault(path: &Path, node: Node, cause: &str) -> CodeError {
    let place = node.document().text_pos_at(node.range().start);
    CodeError(format!("{}:{place}: {cause}", path.display()))
}

/// The children with this name, in whatever namespace.
pub(super) fn children<'a, 'i>(node: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.tag_name().name() == name)
}

/// The text of the first child with this name, without the space around it.
pub(super) fn value<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    children(node, name).next()?.text().map(str::trim)
}
