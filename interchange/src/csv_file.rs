//! The one reader and the one writer of CSV.

use std::borrow::{Borrow, Cow};
use std::str::FromStr;

use ferrule_translation::tr;

use crate::grid::GridRow;
use crate::sheet::{Cell, Kind, ROWS_SEARCHED, Row, Sheet, Vocabulary};
use crate::{Encoding, ImportError, ReadOptions, TextFile};

/// What stands between two cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Separator {
    #[default]
    Comma,
    Semicolon,
    Tab,
}

impl Separator {
    /// Every separator.
    pub const ALL: [Self; 3] = [Self::Comma, Self::Semicolon, Self::Tab];

    /// `comma`, `semicolon` or `tab`.
    pub fn name(self) -> &'static str {
        ["comma", "semicolon", "tab"][self as usize]
    }

    fn byte(self) -> u8 {
        b",;\t"[self as usize]
    }
}

impl FromStr for Separator {
    type Err = String;

    /// Takes the name or the character.
    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.replace("\\t", "\t");
        let is_it = |known: &Self| text.eq_ignore_ascii_case(known.name()) || text.as_bytes() == [known.byte()];
        Self::ALL.into_iter().find(is_it).ok_or_else(|| tr!("expected comma, semicolon or tab").into())
    }
}

/// Rows of text as a CSV file, in the form of [`crate::Format::Csv`].
pub fn write_csv(rows: impl IntoIterator<Item = Vec<String>>, separator: Separator) -> Vec<u8> {
    write(rows.into_iter().map(GridRow::of_texts), separator)
}

pub(crate) fn write(rows: impl Iterator<Item = impl Borrow<GridRow>>, separator: Separator) -> Vec<u8> {
    let mut builder = csv::WriterBuilder::new();
    builder.delimiter(separator.byte()).terminator(csv::Terminator::CRLF).flexible(true);
    let mut writer = builder.from_writer(Encoding::Utf8.mark().to_vec());
    let mut record = csv::ByteRecord::new();
    for row in rows {
        let row = row.borrow();
        record.clear();
        for (column, value) in &row.cells {
            (record.len()..*column).for_each(|_| record.push_field(b""));
            record.push_field(guarded(&value.to_string()).as_bytes());
        }
        (record.len()..row.width).for_each(|_| record.push_field(b""));
        writer.write_byte_record(&record).expect("writing to memory cannot fail");
    }
    writer.into_inner().expect("writing to memory cannot fail")
}

/// The text with an apostrophe in front if a spreadsheet would run it as a formula. Text that already looks guarded
/// gets one more, so that reading can always take one away.
pub(crate) fn guarded(cell: &str) -> Cow<'_, str> {
    if needs_guard(cell) { format!("'{cell}").into() } else { cell.into() }
}

pub(crate) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|_| needs_guard(cell)).unwrap_or(cell)
}

fn needs_guard(cell: &str) -> bool {
    cell.trim_start_matches('\'').starts_with(['=', '+', '-', '@']) && !cell.parse::<f64>().is_ok_and(f64::is_finite)
}

pub(crate) fn read(bytes: &[u8], options: &ReadOptions, vocabulary: &Vocabulary) -> Result<Sheet, ImportError> {
    let file = TextFile::from_bytes(bytes, options.encoding).map_err(ImportError::whole)?;
    // Old Windows tools end a file with Ctrl-Z.
    let text = file.text().trim_end_matches('\u{1a}');
    let starts_with =
        |tag: &str| text.trim_start().get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag));
    if ["<?xml", "<html", "<!doctype", "<table"].into_iter().any(starts_with) {
        return Err(ImportError::whole(tr!(
            "the file is HTML or XML; open it in a spreadsheet, and save it as .xlsx or CSV"
        )));
    }
    let separators = match options.separator.map(Separator::byte).or_else(|| declared_separator(text)) {
        Some(separator) => vec![separator],
        None => Separator::ALL.map(Separator::byte).to_vec(),
    };
    // The separator is the one that makes the best header.
    let candidates = separators.iter().flat_map(|separator| {
        let rows = rows(text, *separator).filter(|(row, _)| !row.is_empty());
        rows.take(ROWS_SEARCHED).map(move |(row, width)| (*separator, row, width))
    });
    let best = candidates.min_by_key(|(_, row, _)| vocabulary.rank(row));
    let (separator, header, width) = best.ok_or_else(|| ImportError::whole(tr!("the file is empty")))?;
    check_quotes(text, separator)?;
    let rows = rows(text, separator).filter(|(row, _)| row.number > header.number && !row.is_empty());
    let rows =
        rows.map(|(row, cells)| unwrapped(&row, separator, width).filter(|_| cells == 1).unwrap_or(row)).collect();
    Ok(Sheet { header, rows, suggests_decimal_comma: separator == b';', is_split: true, warnings: Vec::new() })
}

/// A spreadsheet that expects another separator shows each line as one cell. When it saves, it puts quotes around
/// the lines that hold some. This gives the cells of such a line, if they fill the table's `width`.
fn unwrapped(row: &Row, separator: u8, width: usize) -> Option<Row> {
    let [Cell { text: line, .. }] = row.cells.as_slice() else { return None };
    let lines = line.contains('"').then(|| rows(line, separator).collect::<Vec<_>>())?;
    let [(inner, cells)] = <[_; 1]>::try_from(lines).ok()?;
    (width > 1 && cells == width).then_some(Row { number: row.number, ..inner })
}

/// The character that a first line such as `sep=;` names.
fn declared_separator(text: &str) -> Option<u8> {
    let line = text.lines().find(|line| !line.trim().is_empty())?.trim_start_matches([' ', '"']);
    let (key, rest) = line.split_once('=')?;
    rest.bytes().next().filter(|byte| key.eq_ignore_ascii_case("sep") && byte.is_ascii() && !b"\" ".contains(byte))
}

/// Each row, and how many cells it has with the empty ones.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = (Row, usize)> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut number, mut record) = (0, csv::StringRecord::new());
    std::iter::from_fn(move || {
        // With text in memory and rows of any length, the reader has no way to fail.
        reader.read_record(&mut record).ok().filter(|has_read| *has_read)?;
        // The reader passes over blank lines, which a spreadsheet counts.
        let start = record.position().map_or(0, |position| position.byte() as usize);
        number += 1 + text.as_bytes()[start..].iter().take_while(|byte| **byte == b'\n').count();
        let cells = record.iter().enumerate().filter(|(_, text)| !text.is_empty());
        let cells = cells.map(|(column, text)| Cell { column, text: unguarded(text).to_owned(), kind: Kind::Text });
        Some((Row { number, cells: cells.collect() }, record.len()))
    })
}

/// The reader takes all that follows an unclosed quote as one cell, which would silently lose those rows.
fn check_quotes(text: &str, separator: u8) -> Result<(), ImportError> {
    let mut bytes = text.bytes().peekable();
    let (mut line, mut opened_on, mut at_cell_start) = (1, None, true);
    while let Some(byte) = bytes.next() {
        match (byte, opened_on) {
            (b'\n', _) => line += 1,
            (b'"', None) if at_cell_start => opened_on = Some(line),
            (b'"', Some(first)) if bytes.next_if_eq(&b'"').is_none() => {
                let ends_cell = bytes.peek().is_none_or(|next| [separator, b'\n'].contains(next));
                if first != line && !ends_cell {
                    break;
                }
                opened_on = None;
            }
            _ => {}
        }
        at_cell_start = byte == separator || byte == b'\n';
    }
    opened_on.map_or(Ok(()), |line| Err(ImportError::whole(tr!("line {line} opens a quote (\") that is not closed"))))
}
