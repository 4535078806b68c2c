//! The rows of one sheet, as its user sees them.

use std::collections::HashSet;
use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, Error, ExcelDateTime, Reader, Sheets, Xlsx, XlsxError};

use super::read::Workbook;
use crate::Encoding;
use crate::csv_file::unguarded;
use crate::sheet::{Cell, Kind, Row};

/// A cell, after its row from 0.
type Placed = (u32, Cell);

/// Those that are not empty, in order.
pub(super) fn rows(workbook: &mut Workbook, name: &str) -> Result<Vec<Row>, Error> {
    let (mut cells, merged) = match workbook {
        Sheets::Xlsx(workbook) => (xlsx_cells(workbook, name)?, workbook.merge_cells_by_sheet_name(name)?),
        Sheets::Xls(xls) => {
            let merged = xls.merge_cells_by_sheet_name(name)?;
            (other_cells(workbook, name)?, merged)
        }
        _ => (other_cells(workbook, name)?, Vec::new()),
    };
    cells.sort_by_key(|(row, cell)| (*row, cell.column));
    mend_encoding(&mut cells);
    let mut rows: Vec<Row> = Vec::new();
    for (row, cell) in cells {
        let number = row as usize + 1;
        match rows.last_mut() {
            Some(last) if last.number == number => last.cells.push(cell),
            _ => rows.push(Row { number, cells: vec![cell] }),
        }
    }
    merged.into_iter().for_each(|area| spread(&mut rows, area));
    rows.retain(|row| !row.is_empty());
    Ok(rows)
}

/// A spreadsheet that has opened UTF-8 CSV in a code page shows the byte-order mark as three letters in the first cell,
/// and garbles all other text that is not ASCII.
fn mend_encoding(cells: &mut [Placed]) {
    let Some((_, first)) = cells.first() else { return };
    let is_misread_as = |page: &Encoding| page.encode(&first.text).starts_with(Encoding::Utf8.mark());
    if let Some(page) = Encoding::ALL.into_iter().filter(|page| page.is_single_byte()).find(is_misread_as) {
        for (_, cell) in cells.iter_mut().filter(|(_, cell)| !cell.text.is_ascii()) {
            // What was typed into the sheet afterwards is right as it is.
            let bytes = page.encode(&cell.text);
            let is_whole = bytes.len() == cell.text.chars().count()
                && bytes.iter().zip(cell.text.chars()).all(|(byte, letter)| byte.is_ascii() == letter.is_ascii());
            if let Some(text) = String::from_utf8(bytes).ok().filter(|_| is_whole) {
                cell.text = text;
            }
        }
    }
    cells[0].1.text.retain(|letter| letter != '\u{feff}');
}

/// Cell by cell, since a stray value far out would make the whole range huge.
fn xlsx_cells(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Vec<Placed>, XlsxError> {
    let percentages = percentages(workbook, name)?;
    let (mut reader, mut cells) = (workbook.worksheet_cells_reader(name)?, Vec::new());
    while let Some(record) = reader.next_cell_with_formula_metadata()? {
        let content = match (record.value, record.formula) {
            (DataRef::Empty, Some(_)) => Some(("=".to_owned(), Kind::Uncalculated)),
            (DataRef::Float(number), _) if percentages.contains(&record.pos) => {
                Some((format!("{}%", as_shown(number * 100.0)), Kind::Number))
            }
            (DataRef::Float(number), Some(_)) => content(&Data::Float(as_shown(number))),
            (value, _) => content(&value.into()),
        };
        let (row, column) = record.pos;
        cells.extend(content.map(|(text, kind)| (row, Cell { column: column as usize, text, kind })));
    }
    Ok(cells)
}

/// The cells that show 0.05 as 5%.
fn percentages(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<HashSet<(u32, u32)>, XlsxError> {
    let mut reader = workbook.worksheet_cells_reader(name)?;
    let scales = |code: &str| code.split('"').step_by(2).any(|bare| bare.replace("\\%", "").contains('%'));
    let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
    let is_percentage: Vec<bool> = formats.map(|format| format.is_some_and(|it| scales(&it.format_code))).collect();
    let mut found = HashSet::new();
    if is_percentage.contains(&true) {
        while let Some((row, column, style)) = reader.next_style_id()? {
            found.extend((is_percentage.get(style) == Some(&true)).then_some((row, column)));
        }
    }
    Ok(found)
}

fn other_cells(workbook: &mut Workbook, name: &str) -> Result<Vec<Placed>, Error> {
    let range = workbook.worksheet_range(name)?;
    let (top, left) = range.start().unwrap_or_default();
    let cells = range.used_cells().filter_map(|(row, column, data)| {
        let (text, kind) = content(data)?;
        Some((top + row as u32, Cell { column: left as usize + column, text, kind }))
    });
    Ok(cells.collect())
}

fn content(data: &Data) -> Option<(String, Kind)> {
    let (text, kind) = match data {
        Data::Empty => return None,
        Data::String(text) => (unguarded(text).to_owned(), Kind::Text),
        Data::Bool(truth) => (if *truth { "TRUE" } else { "FALSE" }.to_owned(), Kind::Text),
        Data::Int(number) => (number.to_string(), Kind::Number),
        Data::Float(number) => (number.to_string(), Kind::Number),
        Data::DateTime(moment) => (date(moment), Kind::Date),
        Data::DateTimeIso(text) | Data::DurationIso(text) => (text.clone(), Kind::Date),
        Data::Error(error) => (error.to_string(), Kind::Error),
    };
    (!text.is_empty()).then_some((text, kind))
}

/// A result to the 15 digits that a spreadsheet shows, so that `=0.1*3` is 0.3.
fn as_shown(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

fn date(moment: &ExcelDateTime) -> String {
    if !(0.0..3e6).contains(&moment.as_f64()) {
        return moment.as_f64().to_string();
    }
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    let (day, time) = (format!("{year}-{month:02}-{day:02}"), format!("{hour:02}:{minute:02}:{second:02}"));
    match moment.as_f64() {
        days if days < 1.0 => time,
        days if days.fract() == 0.0 => day,
        _ => format!("{day} {time}"),
    }
}

/// Gives a merged cell's value to each row that it spans. One that is alone in its row and spans columns is a caption.
fn spread(rows: &mut [Row], Dimensions { start: (top, left), end: (bottom, right) }: Dimensions) {
    let Ok(first) = rows.binary_search_by_key(&(top as usize + 1), |row| row.number) else { return };
    let Some(cell) = rows[first].cells.iter().find(|cell| cell.column == left as usize).cloned() else { return };
    if right > left && rows[first].filled().count() == 1 {
        return rows[first].cells.clear();
    }
    for row in rows[first + 1..].iter_mut().take_while(|row| row.number <= bottom as usize + 1) {
        match row.cells.binary_search_by_key(&cell.column, |cell| cell.column) {
            // LibreOffice can keep what was in a cell before it was merged, unseen.
            Ok(hidden) => row.cells[hidden] = cell.clone(),
            Err(place) => row.cells.insert(place, cell.clone()),
        }
    }
}
