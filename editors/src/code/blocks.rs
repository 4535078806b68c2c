//! The blocks and brackets of a syntax tree: what can be folded, and what belongs together.

use std::ops::Range;

use tree_sitter::{Node, Tree};

const POUS: [&str; 5] = ["program", "function", "function_block", "interface", "type_block"];
const PARTS: [&str; 15] = [
    "method",
    "property",
    "getter",
    "setter",
    "action",
    "var_block",
    "structure",
    "configuration",
    "resource",
    "if",
    "case",
    "for",
    "while",
    "repeat",
    "block_comment",
];

/// What folding would hide of each block that starts on one of these lines, in order. A block's last line stays in view.
pub fn foldable(tree: &Tree, lines: Range<usize>, with_pous: bool) -> Vec<Range<usize>> {
    let (mut found, mut cursor) = (Vec::<Range<usize>>::new(), tree.walk());
    while cursor.node().start_position().row < lines.end {
        let node = cursor.node();
        let (first, last) = (node.start_position().row, node.end_position().row);
        let hidden = first + 1..last + usize::from(node.kind() == "block_comment");
        let is_block = PARTS.contains(&node.kind()) || with_pous && POUS.contains(&node.kind());
        if is_block
            && first >= lines.start
            && !hidden.is_empty()
            && found.last().is_none_or(|it| it.start != hidden.start)
        {
            found.push(hidden);
        }
        if last > first && cursor.goto_first_child_for_point(tree_sitter::Point::new(lines.start, 0)).is_some() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return found;
            }
        }
    }
    found
}

/// What folding would hide of the innermost block around an offset.
pub fn around(tree: &Tree, offset: usize) -> Option<Range<usize>> {
    let mut outwards = std::iter::successors(tree.root_node().descendant_for_byte_range(offset, offset), Node::parent);
    let hidden = |node: &Node<'_>| node.start_position().row + 1..node.end_position().row;
    outwards
        .find(|it| (PARTS.contains(&it.kind()) || POUS.contains(&it.kind())) && !hidden(it).is_empty())
        .map(|it| hidden(&it))
}

/// The bracket, or the first or last keyword of a block, that a caret touches, and its partner.
pub fn pair(tree: &Tree, offset: usize) -> Option<[Range<usize>; 2]> {
    let at = |start: usize| {
        let own = tree.root_node().descendant_for_byte_range(start, start + 1)?;
        let other = match own.kind() {
            "(" | "[" => std::iter::successors(own.next_sibling(), Node::next_sibling)
                .find(|it| matches!(it.kind(), ")" | "]"))?,
            ")" | "]" => std::iter::successors(own.prev_sibling(), Node::prev_sibling)
                .find(|it| matches!(it.kind(), "(" | "["))?,
            _ => {
                let block = own
                    .parent()
                    .filter(|it| !own.is_named() && (PARTS.contains(&it.kind()) || POUS.contains(&it.kind())))?;
                let ends = [block.child(0)?, block.child(block.child_count().checked_sub(1)? as _)?];
                let ends = Some(ends).filter(|[first, last]| !first.is_named() && last.kind().starts_with("END_"))?;
                ends[1 - ends.iter().position(|end| *end == own)?]
            }
        };
        (!other.is_missing()).then(|| [own.byte_range(), other.byte_range()])
    };
    at(offset).or_else(|| at(offset.checked_sub(1)?))
}
