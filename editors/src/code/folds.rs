//! The lines that are folded away, and which line is in which row of the view.

use std::ops::Range;

/// Stretches of hidden lines, in order and apart. The line before each is its heading.
#[derive(Default)]
pub struct Folds(Vec<Range<usize>>);

impl Folds {
    pub fn fold(&mut self, lines: Range<usize>) {
        if lines.is_empty() || self.0.iter().any(|fold| fold.contains(&(lines.start - 1))) {
            return;
        }
        let position = self.0.partition_point(|fold| fold.start < lines.start);
        let inner = self.0[position..].iter().take_while(|fold| fold.start <= lines.end).count();
        self.0.splice(position..position + inner, [lines]);
    }

    /// Shows a line, or what it is the heading of. Returns whether anything was hidden.
    pub fn unfold(&mut self, line: usize) -> bool {
        self.0.extract_if(.., |fold| fold.contains(&line) || fold.start == line + 1).count() > 0
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn hides(&self, line: usize) -> bool {
        self.0.get(self.0.partition_point(|fold| fold.end <= line)).is_some_and(|fold| fold.start <= line)
    }

    /// The lines that are hidden under a heading.
    pub fn under(&self, line: usize) -> Option<Range<usize>> {
        self.0.binary_search_by_key(&(line + 1), |fold| fold.start).ok().map(|index| self.0[index].clone())
    }

    /// A hidden line is in the row of its heading.
    pub fn row_of(&self, line: usize) -> usize {
        let above = self.0.iter().take_while(|fold| fold.start <= line);
        line - above.map(|fold| fold.end.min(line + 1) - fold.start).sum::<usize>()
    }

    pub fn line_in(&self, row: usize) -> usize {
        self.0.iter().fold(row, |line, fold| if fold.start <= line { line + fold.len() } else { line })
    }

    /// Follows a change that has made `count` lines of the lines `changed`. What it touches is unfolded.
    pub fn follow(&mut self, changed: Range<usize>, count: usize) {
        let is_within_line = changed.len() == 1 && count == 1;
        self.0.retain(|fold| changed.start >= fold.end || changed.end + usize::from(!is_within_line) <= fold.start);
        for fold in self.0.iter_mut().filter(|fold| fold.start >= changed.end) {
            *fold = fold.start + count - changed.len()..fold.end + count - changed.len();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_skip_what_is_hidden_also_after_an_edit() {
        let mut folds = Folds::default();
        [2..4, 7..9, 6..10].into_iter().for_each(|lines| folds.fold(lines));
        assert_eq!([0, 1, 2, 3, 4].map(|row| folds.line_in(row)), [0, 1, 4, 5, 10]);
        assert_eq!([1, 3, 4, 9, 10].map(|line| folds.row_of(line)), [1, 1, 2, 3, 4]);
        folds.follow(5..6, 1);
        folds.follow(1..2, 2);
        assert_eq!((folds.under(1), folds.under(6)), (None, Some(7..11)));
    }
}
