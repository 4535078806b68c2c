//! A comparison as rows of one height, with the unchanged lines folded.

use std::ops::Range;

use ferrule_compiler::analysis::{LexemeKind, lexemes};
use ferrule_project_format::MANIFEST;
use ferrule_project_format::compare::{Comparison, Fate, FileChange, ValueChange};
use similar::DiffTag;

use super::Wish;
use crate::code::Highlight;

/// The unchanged lines that stay on show around a change.
const CONTEXT: usize = 3;

/// A comparison that is ready to be drawn. Making one takes time, so do it off the UI thread.
pub struct Differences {
    pub(super) comparison: Comparison,
    pub(super) listings: Vec<Listing>,
    pub(super) rows: Vec<Row>,
    /// The characters in the longest line.
    pub(super) widest: usize,
}

/// Both sides of one file.
pub(super) struct Listing {
    /// Without their line ends.
    pub lines: [Vec<Range<usize>>; 2],
    pub colors: [Vec<(Range<usize>, Highlight)>; 2],
    /// The lines that were removed, and those that were added.
    pub counts: [usize; 2],
}

/// The numbers are indices in the comparison's lists, and lines counted from 0.
pub(super) enum Row {
    Hardware,
    Object(usize),
    Place(usize),
    /// Of an object, or else of the project.
    Value(Option<usize>, usize),
    File(usize),
    Line {
        file: usize,
        lines: [Option<usize>; 2],
        is_same: bool,
    },
    Fold {
        file: usize,
        first: [usize; 2],
        count: usize,
    },
}

impl Differences {
    pub fn new(comparison: Comparison) -> Self {
        let mut rows = Vec::new();
        if !comparison.project.is_empty() || !comparison.objects.is_empty() {
            rows.push(Row::Hardware);
        }
        rows.extend((0..comparison.project.len()).map(|value| Row::Value(None, value)));
        for (index, object) in comparison.objects.iter().enumerate() {
            rows.push(Row::Object(index));
            rows.extend((object.fate != Fate::Changed).then_some(Row::Place(index)));
            rows.extend((0..object.values.len()).map(|value| Row::Value(Some(index), value)));
        }
        let listings = comparison.files.iter().enumerate().map(|(index, file)| list(index, file, &mut rows)).collect();
        let lines = comparison.files.iter().flat_map(FileChange::texts).flat_map(str::lines);
        let lines = lines.map(|line| line.chars().count() + 3 * line.matches('\t').count());
        let values = comparison.objects.iter().flat_map(|object| &object.values).chain(&comparison.project);
        let values = values.flat_map(|change| {
            change.values.iter().flatten().map(|value| change.key.len() + 3 + value.to_string().chars().count())
        });
        Self { widest: lines.chain(values).max().unwrap_or(0), comparison, listings, rows }
    }

    /// Whether the two sides are the same.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub(super) fn value(&self, object: Option<usize>, index: usize) -> &ValueChange {
        &object.map_or(&self.comparison.project, |object| &self.comparison.objects[object].values)[index]
    }

    pub(super) fn file_headed_by(&self, row: &Row) -> Option<&str> {
        match row {
            Row::Hardware => Some(MANIFEST),
            Row::File(file) => Some(&self.comparison.files[*file].path),
            _ => None,
        }
    }

    pub(super) fn starts_change(&self, index: usize) -> bool {
        let differs = |row: &Row| matches!(row, Row::Line { is_same: false, .. } | Row::Value(None, _));
        matches!(self.rows[index], Row::Object(_))
            || index > 0 && differs(&self.rows[index]) && !differs(&self.rows[index - 1])
    }

    /// Opens the folds among the rows that are picked.
    pub(super) fn unfold(&mut self, is_picked: impl Fn(usize) -> bool) {
        for (index, row) in std::mem::take(&mut self.rows).into_iter().enumerate() {
            match row {
                Row::Fold { file, first, count } if is_picked(index) => self.rows.extend(same(file, first, 0..count)),
                row => self.rows.push(row),
            }
        }
    }

    /// Does what Enter does on a row.
    pub(super) fn choose(&mut self, index: usize) -> Option<Wish> {
        let (file, lines) = match *self.rows.get(index)? {
            Row::Line { file, lines, .. } => (file, lines),
            Row::File(file) => (file, [None; 2]),
            _ => {
                self.unfold(|row| row == index);
                return None;
            }
        };
        let offsets = [0, 1].map(|side| lines[side].map(|line| self.listings[file].lines[side][line].start));
        Some(Wish::Open(self.comparison.files[file].path.clone(), offsets))
    }
}

fn list(file: usize, change: &FileChange, rows: &mut Vec<Row>) -> Listing {
    rows.push(Row::File(file));
    let (stretches, mut counts) = (change.stretches(), [0; 2]);
    for (index, stretch) in stretches.iter().enumerate() {
        let (tag, old, new) = stretch.as_tag_tuple();
        if tag != DiffTag::Equal {
            counts = [counts[0] + old.len(), counts[1] + new.len()];
            let lines = |step| [old.clone().nth(step), new.clone().nth(step)];
            rows.extend((0..old.len().max(new.len())).map(|step| Row::Line {
                file,
                lines: lines(step),
                is_same: false,
            }));
            continue;
        }
        let first = [old.start, new.start];
        let (head, tail) = (CONTEXT * usize::from(index > 0), CONTEXT * usize::from(index + 1 < stretches.len()));
        match old.len().checked_sub(head + tail) {
            Some(count @ 2..) => {
                rows.extend(same(file, first, 0..head));
                rows.push(Row::Fold { file, first: first.map(|line| line + head), count });
                rows.extend(same(file, first, head + count..old.len()));
            }
            _ => rows.extend(same(file, first, 0..old.len())),
        }
    }
    let is_code = ferrule_project_format::is_source(change.path.as_ref());
    let colors = change.texts().map(|text| if is_code { colors(text) } else { Vec::new() });
    Listing { lines: change.texts().map(lines), colors, counts }
}

fn same(file: usize, first: [usize; 2], steps: Range<usize>) -> impl Iterator<Item = Row> {
    steps.map(move |step| Row::Line { file, lines: first.map(|line| Some(line + step)), is_same: true })
}

fn lines(text: &str) -> Vec<Range<usize>> {
    let mut end = 0;
    let range = |line: &str| {
        end += line.len();
        end - line.len()..end - usize::from(line.ends_with('\n'))
    };
    text.split_inclusive('\n').map(range).collect()
}

fn colors(text: &str) -> Vec<(Range<usize>, Highlight)> {
    let colored = lexemes(text).into_iter().filter_map(|lexeme| {
        let highlight = match lexeme.kind {
            LexemeKind::Keyword => Highlight::Keyword,
            LexemeKind::Literal => Highlight::Literal,
            LexemeKind::String => Highlight::String,
            LexemeKind::Comment => Highlight::Comment,
            LexemeKind::Pragma => Highlight::Pragma,
            LexemeKind::Name | LexemeKind::Mark => return None,
        };
        Some((lexeme.range, highlight))
    });
    colored.collect()
}
