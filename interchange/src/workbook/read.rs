//! Opens a workbook of Excel or LibreOffice, and finds the sheet that holds a table.

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Ods, OdsError, Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, Xlsx, XlsxError};
use ferrule_translation::tr;

use super::cells;
use crate::sheet::{ROWS_SEARCHED, Sheet, Vocabulary};
use crate::{ImportError, Remark};

pub(super) type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// Goes by content, since a file's name may not say what it is.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

/// Reads the sheet that is `named`, or else the one that holds the table. Of several, that is the one with one of the
/// `likely` names.
pub(crate) fn read(
    bytes: &[u8],
    named: Option<&str>,
    likely: [&str; 2],
    vocabulary: &Vocabulary,
) -> Result<Sheet, ImportError> {
    // A panic of the library over a damaged file must not take the user's unsaved work along.
    let sheets = catch_unwind(AssertUnwindSafe(|| sheets(bytes, named, vocabulary)));
    let mut sheets =
        sheets.unwrap_or_else(|_| Err(damaged(tr!("its parts do not fit together")))).map_err(ImportError::whole)?;
    sheets.sort_by_key(|(_, sheet)| !vocabulary.has_values(&sheet.header));
    let fitting = sheets.iter().take_while(|(_, sheet)| vocabulary.has_values(&sheet.header)).count();
    if fitting < 2 {
        let best = sheets.into_iter().take(if fitting == 1 { 1 } else { usize::MAX });
        let best = best.min_by_key(|(_, sheet)| vocabulary.rank(&sheet.header));
        return best.map(|(_, sheet)| sheet).ok_or_else(|| ImportError::whole(tr!("the workbook is empty")));
    }
    sheets.truncate(fitting);
    let all = sheets.iter().map(|(name, _)| format!("'{name}'")).collect::<Vec<_>>().join(", ");
    let chosen = likely.iter().find_map(|likely| sheets.iter().position(|(name, _)| is_same(name, likely)));
    let cause = tr!("the sheets {all} each hold such a table; name the sheet to import");
    let (name, mut sheet) = sheets.swap_remove(chosen.ok_or_else(|| ImportError::whole(cause))?);
    sheet.warnings.push(Remark::whole(tr!("of the sheets {all}, only '{name}' is read")));
    Ok(sheet)
}

/// The sheets in question that are not empty, each after its name.
fn sheets(bytes: &[u8], named: Option<&str>, vocabulary: &Vocabulary) -> Result<Vec<(String, Sheet)>, String> {
    let mut workbook = open(bytes)?;
    let all = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let wanted =
        all.filter(|sheet| named.map_or(sheet.visible == SheetVisible::Visible, |it| is_same(&sheet.name, it)));
    let names: Vec<String> = wanted.map(|sheet| sheet.name.clone()).collect();
    if let Some(name) = named.filter(|_| names.is_empty()) {
        return Err(tr!("there is no sheet '{name}'; the workbook has {}", workbook.sheet_names().join(", ")));
    }
    let mut sheets = Vec::new();
    for name in names {
        let mut rows = cells::rows(&mut workbook, &name).map_err(damaged)?;
        let best = rows.iter().take(ROWS_SEARCHED).enumerate().min_by_key(|(_, row)| vocabulary.rank(row));
        let Some((index, header)) = best.map(|(index, row)| (index, row.clone())) else { continue };
        rows.drain(..=index);
        sheets
            .push((name, Sheet { header, rows, suggests_decimal_comma: false, is_split: false, warnings: Vec::new() }));
    }
    Ok(sheets)
}

fn open(bytes: &[u8]) -> Result<Workbook<'_>, String> {
    let locked = || tr!("the workbook is encrypted; save a copy without a password").to_owned();
    let file = || Cursor::new(bytes);
    let cause = match Xlsx::new(file()) {
        Ok(workbook) if !workbook.sheet_names().is_empty() => return Ok(Sheets::Xlsx(workbook)),
        Err(XlsxError::Password) => return Err(locked()),
        other => other.err().map_or(tr!("it has no sheets").into(), |cause| cause.to_string()),
    };
    if let Ok(workbook) = calamine::open_workbook_auto_from_rs(file()) {
        return Ok(workbook);
    }
    let is_locked =
        matches!(Ods::new(file()), Err(OdsError::Password)) || matches!(Xls::new(file()), Err(XlsError::Password));
    Err(if is_locked { locked() } else { damaged(cause) })
}

fn damaged(cause: impl std::fmt::Display) -> String {
    tr!("the file is a damaged workbook, or none ({cause}); open it in a spreadsheet, and save it again")
}

fn is_same(one: &str, other: &str) -> bool {
    one.trim().to_lowercase() == other.trim().to_lowercase()
}
