//! Writes a grid as an `.xlsx` file of one sheet.

use std::borrow::Cow;

use ferrule_device_catalog::Value;
use rust_xlsxwriter::{Format, Workbook, XlsxError};

use crate::csv_file::guarded;
use crate::grid::Grid;

/// In characters.
const WIDEST: usize = 48;

pub(crate) fn write(grid: &Grid) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name(grid.name)?;
    let (text_format, header_format) = (Format::new().set_num_format("@"), Format::new().set_bold());
    let mut widths = vec![0; grid.rows.iter().map(|row| row.width).max().unwrap_or(0)];
    for (index, cells) in grid.rows.iter().enumerate() {
        for (at, value) in &cells.cells {
            let (row, column) = (index as u32, u16::try_from(*at).map_err(|_| XlsxError::RowColumnLimitError)?);
            match value {
                Value::Bool(truth) => sheet.write_boolean(row, column, *truth)?,
                Value::Integer(number) => sheet.write_number(row, column, *number as f64)?,
                Value::Real(number) => sheet.write_number(row, column, *number)?,
                // In a cell formatted as text, the limit that is typed in its place could not be a formula.
                Value::Off => sheet.write_string(row, column, value.to_string())?,
                Value::Text(text) => {
                    if cells.width > 1 {
                        widths[*at] = widths[*at].max(text.chars().count());
                    }
                    // A string never runs as a formula. Reading takes a guard away, though, since a sheet may have
                    // been made from CSV.
                    let text = if text.starts_with('\'') { guarded(text) } else { Cow::from(text) };
                    let format = if index == grid.header { &header_format } else { &text_format };
                    sheet.write_string_with_format(row, column, text, format)?
                }
            };
        }
    }
    for (column, width) in (0..).zip(widths) {
        sheet.set_column_width(column, width.clamp(8, WIDEST) as f64 + 2.0)?;
    }
    sheet.set_freeze_panes(grid.header as u32 + 1, 0)?;
    workbook.save_to_buffer()
}
