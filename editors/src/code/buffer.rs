//! The text in an editor, with its lines and its syntax tree.

use std::ops::Range;
use std::time::Duration;

use tree_sitter::{InputEdit, Point, Tree};

use super::folds::Folds;
use super::syntax::{Highlight, Syntax};

/// How many columns a tab stop spans.
pub const TAB_WIDTH: usize = 4;

/// Text with an index of its lines. Offsets are bytes and lines count from 0. A line ends with LF or CR LF.
pub struct Buffer {
    text: String,
    line_starts: Vec<usize>,
    syntax: Syntax,
    /// It grows with each change.
    pub version: u64,
    pub folds: Folds,
    /// The places of a snippet that Tab has yet to go to.
    pub stops: Vec<Range<usize>>,
    /// Where the ends of blocks start that the editor has written by itself.
    pub closers: Vec<usize>,
}

impl Default for Buffer {
    fn default() -> Self {
        let (text, syntax, version, folds, stops, closers) = Default::default();
        Self { text, line_starts: vec![0], syntax, version, folds, stops, closers }
    }
}

impl Buffer {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn replace(&mut self, range: Range<usize>, new: &str) {
        if self.text[range.clone()] == *new {
            return;
        }
        let (start_position, old_end_position) = (self.point(range.start), self.point(range.end));
        let new_end_byte = range.start + new.len();
        for start in &mut self.line_starts[old_end_position.row + 1..] {
            *start = *start - range.end + new_end_byte;
        }
        let new_starts = new.match_indices('\n').map(|(at, _)| range.start + at + 1);
        self.line_starts.splice(start_position.row + 1..old_end_position.row + 1, new_starts);
        self.text.replace_range(range.clone(), new);
        self.version += 1;
        self.folds.follow(start_position.row..old_end_position.row + 1, new.matches('\n').count() + 1);
        let carried = |at: usize| {
            if at >= range.end { Some(at - range.end + new_end_byte) } else { (at <= range.start).then_some(at) }
        };
        self.stops = self.stops.iter().filter_map(|stop| Some(carried(stop.start)?..carried(stop.end)?)).collect();
        self.closers = self.closers.iter().filter_map(|closer| carried(*closer)).collect();
        self.syntax.edit(&InputEdit {
            start_byte: range.start,
            old_end_byte: range.end,
            new_end_byte,
            start_position,
            old_end_position,
            new_end_position: self.point(new_end_byte),
        });
    }

    /// See [`Syntax::parse`].
    pub fn parse(&mut self, budget: Duration) -> bool {
        self.syntax.parse(&self.text, budget)
    }

    pub fn highlights(&self, range: Range<usize>) -> Vec<(Range<usize>, Highlight)> {
        self.syntax.highlights(&self.text, range)
    }

    pub fn tree(&self) -> Option<&Tree> {
        self.syntax.tree()
    }

    /// See [`super::blocks::foldable`].
    pub fn foldable(&self, lines: Range<usize>, with_pous: bool) -> Vec<Range<usize>> {
        self.tree().map(|tree| super::blocks::foldable(tree, lines, with_pous)).unwrap_or_default()
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// A line without its ending. A line past the end means the last one.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let line = line.min(self.line_count() - 1);
        let start = self.line_starts[line];
        match self.line_starts.get(line + 1) {
            Some(&next) if self.text[start..next].ends_with("\r\n") => start..next - 2,
            Some(&next) => start..next - 1,
            None => start..self.text.len(),
        }
    }

    pub fn line(&self, line: usize) -> &str {
        &self.text[self.line_range(line)]
    }

    /// The white space that a line starts with.
    pub fn indent(&self, line: usize) -> &str {
        let text = self.line(line);
        &text[..text.len() - text.trim_start_matches([' ', '\t']).len()]
    }

    /// The line ending that this text already uses.
    pub fn line_ending(&self) -> &'static str {
        if self.text[self.line_range(0).end..].starts_with('\r') { "\r\n" } else { "\n" }
    }

    /// The column on the screen, with tabs expanded.
    pub fn column_of(&self, offset: usize) -> usize {
        self.text[self.line_starts[self.line_of(offset)]..offset].chars().fold(0, advance)
    }

    /// The offset nearest to a column on the screen.
    pub fn offset_at(&self, line: usize, column: usize) -> usize {
        let range = self.line_range(line);
        let mut before = 0;
        for (at, character) in self.text[range.clone()].char_indices() {
            let after = advance(before, character);
            if 2 * column < before + after {
                return range.start + at;
            }
            before = after;
        }
        range.end
    }

    /// The nearest offset at or before `offset` where a caret can stand.
    pub fn clamp(&self, offset: usize) -> usize {
        let offset = self.text.floor_char_boundary(offset);
        offset.min(self.line_range(self.line_of(offset)).end)
    }

    pub fn previous(&self, offset: usize) -> usize {
        self.clamp(offset.saturating_sub(1))
    }

    pub fn next(&self, offset: usize) -> usize {
        let rest = &self.text[offset..];
        offset + if rest.starts_with("\r\n") { 2 } else { rest.chars().next().map_or(0, char::len_utf8) }
    }

    pub fn previous_word(&self, offset: usize) -> usize {
        let before = self.text[..offset].trim_end_matches([' ', '\t']);
        let start = before.trim_end_matches(is_word).len();
        if start < before.len() { start } else { self.previous(start) }
    }

    pub fn next_word(&self, offset: usize) -> usize {
        let end = self.word_at(offset).end;
        let end = if end > offset { end } else { self.next(offset) };
        self.text.len() - self.text[end..].trim_start_matches([' ', '\t']).len()
    }

    pub fn word_at(&self, offset: usize) -> Range<usize> {
        let (before, after) = self.text.split_at(offset);
        before.trim_end_matches(is_word).len()..self.text.len() - after.trim_start_matches(is_word).len()
    }

    fn point(&self, offset: usize) -> Point {
        let row = self.line_of(offset);
        Point { row, column: offset - self.line_starts[row] }
    }
}

/// The column after a character that stands at `column`.
pub fn advance(column: usize, character: char) -> usize {
    if character == '\t' { (column / TAB_WIDTH + 1) * TAB_WIDTH } else { column + 1 }
}

pub fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The one replacement that turns `old` into `new`: the range of `old`, and what takes its place.
pub fn difference<'a>(old: &str, new: &'a str) -> (Range<usize>, &'a str) {
    // Whole blocks are compared first, since this runs on every key press in files of any size.
    const BLOCK: usize = 256;
    let (left, right) = (old.as_bytes(), new.as_bytes());
    let skip = left.chunks_exact(BLOCK).zip(right.chunks_exact(BLOCK)).take_while(|(a, b)| a == b).count() * BLOCK;
    let prefix = skip + left[skip..].iter().zip(&right[skip..]).take_while(|(a, b)| a == b).count();
    let start = old.floor_char_boundary(prefix);

    let (left, right) = (&left[start..], &right[start..]);
    let skip = left.rchunks_exact(BLOCK).zip(right.rchunks_exact(BLOCK)).take_while(|(a, b)| a == b).count() * BLOCK;
    let tails = left[..left.len() - skip].iter().rev().zip(right[..right.len() - skip].iter().rev());
    let end = old.ceil_char_boundary(old.len() - skip - tails.take_while(|(a, b)| a == b).count());
    (start..end, &new[start..new.len() - (old.len() - end)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_change_of_text_keeps_the_lines_right() {
        let long = "насос := 1;\n".repeat(60);
        let texts = ["", "a\r\nб\r\n", "a\r\nв\r\n", "a\nb\nc", "aaa", "aa", "\n\n", &long, &format!("{long}я{long}")];
        for (old, new) in texts.iter().flat_map(|old| texts.iter().map(move |new| (old, new))) {
            let mut buffer = Buffer::default();
            buffer.replace(0..0, old);
            let (range, replacement) = difference(old, new);
            buffer.replace(range, replacement);
            assert_eq!(buffer.text(), *new);
            let lines: Vec<_> = (0..buffer.line_count()).map(|line| buffer.line(line)).collect();
            assert_eq!(lines, new.split('\n').map(|line| line.trim_end_matches('\r')).collect::<Vec<_>>());
        }
    }

    #[test]
    fn the_caret_steps_over_whole_characters_and_line_endings() {
        let mut buffer = Buffer::default();
        buffer.replace(0..0, "\tя\r\nb");
        assert_eq!([buffer.next(1), buffer.next(3), buffer.previous(5), buffer.previous(3)], [3, 5, 3, 1]);
        assert_eq!([buffer.column_of(3), buffer.offset_at(0, 1), buffer.offset_at(0, 4)], [5, 0, 1]);
    }
}
