//! The cells of a file, whatever its format.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::HashMap;

use ferrule_device_catalog::number::{self, DecimalMark};

use crate::Remark;

/// How many rows that are not empty may come before the header.
pub(crate) const ROWS_SEARCHED: usize = 50;

/// The part of a file from its header on.
pub(crate) struct Sheet {
    pub header: Row,
    /// None is empty.
    pub rows: Vec<Row>,
    /// Whether the file's layout is that of a region with a decimal comma.
    pub suggests_decimal_comma: bool,
    /// Whether a cell that holds the separator could have been split in two.
    pub is_split: bool,
    pub warnings: Vec<Remark>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// From 1, as a spreadsheet counts.
    pub number: usize,
    /// From left to right, without those that hold nothing: most cells of a whole plant's table are such.
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cell {
    pub column: usize,
    /// Not trimmed.
    pub text: String,
    pub kind: Kind,
}

/// What a cell is besides its text. CSV has only text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    /// A number beyond doubt, with a decimal point.
    Number,
    Date,
    /// Such as `#DIV/0!`.
    Error,
    /// A formula that no spreadsheet has worked out.
    Uncalculated,
}

impl Row {
    /// A cell that is absent is empty.
    pub fn text(&self, column: usize) -> &str {
        self.cells.binary_search_by_key(&column, |cell| cell.column).map_or("", |index| &self.cells[index].text)
    }

    /// The cells that hold more than spaces.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = &Cell> + Clone {
        self.cells.iter().filter(|cell| !cell.text.trim().is_empty())
    }

    /// Whether the row is a comment, which starts with `//` or `# `.
    pub fn is_remark(&self) -> bool {
        self.filled().next().is_some_and(|first| ["//", "# "].iter().any(|mark| first.text.trim().starts_with(mark)))
    }

    pub fn is_empty(&self) -> bool {
        self.filled().next().is_none()
    }
}

impl Sheet {
    /// What the numbers in the columns that count tell about the file's decimal mark.
    pub fn decimal_mark(&self, counts: impl Fn(usize) -> bool) -> DecimalMark {
        let cells = self.rows.iter().flat_map(|row| &row.cells);
        let texts = cells.filter(|cell| cell.kind == Kind::Text && counts(cell.column)).map(|cell| &*cell.text);
        match marks(texts) {
            [false, false] if self.suggests_decimal_comma => DecimalMark::Either,
            [true, false] => DecimalMark::Comma,
            _ => DecimalMark::Unknown,
        }
    }
}

/// What the numbers among these texts tell about the decimal mark of them all.
pub fn decimal_mark<'a>(texts: impl Iterator<Item = &'a str>) -> DecimalMark {
    if marks(texts) == [true, false] { DecimalMark::Comma } else { DecimalMark::Unknown }
}

/// Whether some number has a decimal comma beyond doubt, and whether some has a point.
fn marks<'a>(texts: impl Iterator<Item = &'a str>) -> [bool; 2] {
    let mut shown = [false; 2];
    for text in texts {
        for (mark, is_shown) in [',', '.'].into_iter().zip(&mut shown) {
            *is_shown =
                *is_shown || text.contains(mark) && !text.contains("..") && number::certain_mark(text) == Some(mark);
        }
    }
    shown
}

/// What a column is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// It says which device or channel a row is about.
    Place,
    Values,
}

type Meaning<'a> = Box<dyn Fn(&str) -> Option<Purpose> + 'a>;

/// The names of a table's columns, by which its header is found.
pub(crate) struct Vocabulary<'a> {
    meaning: Meaning<'a>,
    /// A plant has hundreds of names, and the rows that are searched repeat their cells.
    asked: RefCell<HashMap<String, Option<Purpose>>>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(meaning: impl Fn(&str) -> Option<Purpose> + 'a) -> Self {
        Self { meaning: Box::new(meaning), asked: RefCell::default() }
    }

    /// How many cells of a row name columns.
    pub fn known(&self, row: &Row) -> usize {
        self.purposes(row).count()
    }

    /// Whether a header has a column with values to import.
    pub fn has_values(&self, row: &Row) -> bool {
        self.purposes(row).any(|purpose| purpose == Purpose::Values)
    }

    /// The header is the first of the rows that name the most columns, so it has the least rank.
    pub fn rank(&self, row: &Row) -> impl Ord + use<> {
        (Reverse(self.known(row)), row.number)
    }

    fn purposes(&self, row: &Row) -> impl Iterator<Item = Purpose> {
        let names = row.filled().filter(|cell| cell.text.trim().parse::<f64>().is_err());
        names.filter_map(|cell| {
            *self.asked.borrow_mut().entry(cell.text.clone()).or_insert_with(|| (self.meaning)(&cell.text))
        })
    }
}
