//! Between byte offsets and the protocol's positions, whose columns count UTF-16 units.

use std::ops::Range;

use serde_json::{Value, json};

/// A text with the starts of its lines.
pub struct Lines<'a> {
    pub text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Self {
        let ends =
            text.match_indices(['\n', '\r']).map(|(at, _)| at + 1).filter(|end| !text[end - 1..].starts_with("\r\n"));
        Self { text, starts: std::iter::once(0).chain(ends).collect() }
    }

    /// A position past the end of its line means that end.
    pub fn offset(&self, position: &Value) -> usize {
        let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap_or(0) as usize);
        let Some(start) = self.starts.get(line).copied() else { return self.text.len() };
        let mut units = 0;
        let stops = |character: char| {
            units += character.len_utf16();
            units > column || matches!(character, '\n' | '\r')
        };
        self.text[start..].find(stops).map_or(self.text.len(), |length| start + length)
    }

    /// The line and the column of an offset, from 0.
    pub fn place(&self, offset: usize) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|start| *start <= offset) - 1;
        (line, self.text[self.starts[line]..offset].encode_utf16().count())
    }

    pub fn range(&self, range: &Range<usize>) -> Value {
        let [start, end] = [range.start, range.end]
            .map(|it| self.place(it))
            .map(|(line, character)| json!({ "line": line, "character": character }));
        json!({ "start": start, "end": end })
    }

    /// The edits that turn the text into `new`, a stretch of lines each.
    pub fn edits_to(&self, new: &str) -> Vec<Value> {
        let other = Lines::of(new);
        let (before, after): (Vec<_>, Vec<_>) = (self.each().collect(), other.each().collect());
        let deadline = std::time::Instant::now() + std::time::Duration::from_secs(1);
        let steps = similar::capture_diff_slices_deadline(similar::Algorithm::Myers, &before, &after, Some(deadline));
        let changed = steps.iter().filter(|step| step.tag() != similar::DiffTag::Equal);
        changed.map(|step| json!({ "range": self.range(&self.span(step.old_range())), "newText": new[other.span(step.new_range())] })).collect()
    }

    fn each(&self) -> impl Iterator<Item = &'a str> {
        (0..self.starts.len()).map(|line| &self.text[self.span(line..line + 1)])
    }

    fn span(&self, lines: Range<usize>) -> Range<usize> {
        let [start, end] =
            [lines.start, lines.end].map(|line| self.starts.get(line).copied().unwrap_or(self.text.len()));
        start..end
    }
}
