//! Finds places again after their text has changed.

use std::cell::OnceCell;
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag};

use super::buffer::difference;

/// After this long, what has not been matched yet counts as replaced.
const PATIENCE: Duration = Duration::from_millis(200);

/// Leads from places in one text to those in its next state.
pub struct Carrier<'a> {
    old: &'a str,
    new: &'a str,
    /// The one replacement that turns the first into the second.
    changed: Range<usize>,
    replacement: &'a str,
    lines: OnceCell<Vec<Option<usize>>>,
}

impl<'a> Carrier<'a> {
    pub fn new(old: &'a str, new: &'a str) -> Self {
        let (changed, replacement) = difference(old, new);
        Self { old, new, changed, replacement, lines: OnceCell::new() }
    }

    /// Where a range is now. One that the change has touched becomes the nearest place.
    pub fn range(&self, range: Range<usize>) -> Range<usize> {
        let shift = |offset: usize| offset - self.changed.len() + self.replacement.len();
        if range.end <= self.changed.start {
            return range;
        } else if range.start >= self.changed.end {
            return shift(range.start)..shift(range.end);
        }
        self.on_its_line(&range).filter(|_| self.is_scattered()).unwrap_or(self.changed.start..self.changed.start)
    }

    /// Which line a line has become, unless it was deleted. Lines count from 0.
    pub fn line(&self, line: usize) -> Option<usize> {
        if self.is_scattered() {
            return *self.lines.get_or_init(|| self.matched_lines()).get(line)?;
        }
        let mut lines = self.old.split_inclusive('\n');
        let start: usize = lines.by_ref().take(line).map(str::len).sum();
        // A line is followed by its last character, since typing and pasting above it look alike at its start.
        let last = start + lines.next()?.trim_end().len().saturating_sub(1);
        let (removed, added) =
            (self.old[self.changed.clone()].matches('\n').count(), self.replacement.matches('\n').count());
        if last < self.changed.start || (last < self.changed.end && removed == 0) {
            Some(line)
        } else {
            (last >= self.changed.end).then(|| line + added - removed)
        }
    }

    /// Whether lines within the change may have lasted, as they do when a file is formatted or a name is replaced.
    fn is_scattered(&self) -> bool {
        self.old[self.changed.clone()].contains('\n') && self.replacement.contains('\n')
    }

    fn matched_lines(&self) -> Vec<Option<usize>> {
        let code =
            |text: &str| -> Vec<String> { text.split('\n').map(|line| line.split_whitespace().collect()).collect() };
        let (old, new) = (code(self.old), code(self.new));
        let mut lines = vec![None; old.len()];
        for step in similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(Instant::now() + PATIENCE))
        {
            let (tag, before, after) = step.as_tag_tuple();
            if tag == DiffTag::Equal || before.len() == after.len() {
                before.zip(after).for_each(|(before, after)| lines[before] = Some(after));
            }
        }
        lines
    }

    /// The same text on the same line, or else the same column there.
    fn on_its_line(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let before = self.old.get(..range.start)?;
        let (column, text) = (before.rsplit('\n').next()?.len(), self.old.get(range.clone())?);
        let mut lines = self.new.split_inclusive('\n');
        let start: usize = lines.by_ref().take(self.line(before.matches('\n').count())?).map(str::len).sum();
        let line = lines.next().unwrap_or_default().trim_end_matches('\n');
        let nearest = line.match_indices(text).map(|(at, _)| at).min_by_key(|at| at.abs_diff(column));
        let column = nearest.unwrap_or(line.floor_char_boundary(column));
        Some(start + column..start + column + nearest.map_or(0, |_| text.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_followed_through_edits() {
        let old = "a := 1;\nb := 2;\nc := 3;\n";
        for (new, line) in [
            ("a := 1;\n\nb := 2;\nc := 3;\n", Some(2)),
            ("a := 1;\nb := 7;\nb := 2;\nc := 3;\n", Some(2)),
            ("b := 2;\nc := 3;\n", Some(0)),
            ("a := 1;\nb := 2;\n\nc := 3;\n", Some(1)),
            ("a := 1;\nb := 2\nc := 3;\n", Some(1)),
            ("a := 1;\nc := 3;\n", None),
            ("z;\n  a:=1;\n  b:=2;\n", Some(2)),
            ("x := 1;\nx := 2;\nx := 3;\n", Some(1)),
        ] {
            assert_eq!(Carrier::new(old, new).line(1), line, "{new}");
        }
    }

    #[test]
    fn a_range_moves_or_shrinks_to_the_change() {
        assert_eq!(Carrier::new("x := yy;", "xя := yy;").range(5..7), 7..9);
        assert_eq!(Carrier::new("x := yy;", "x := yy; z").range(5..7), 5..7);
        assert_eq!(Carrier::new("x := yy;", "x := yz;").range(5..7), 6..6);
        assert_eq!(Carrier::new("a;\nx:=yy;\nb;", " a;\n x := yy;\n b;").range(6..8), 10..12);
    }
}
