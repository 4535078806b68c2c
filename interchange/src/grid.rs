//! Cells that are to be written, whatever the format.

use ferrule_device_catalog::Value;
use ferrule_translation::tr;

use crate::{ExportError, Format, csv_file, workbook};

pub(crate) struct Grid {
    /// What a workbook calls its sheet.
    pub name: &'static str,
    /// The index of the row that names the columns.
    pub header: usize,
    pub rows: Vec<GridRow>,
}

/// The cells that are not empty, each after its column, from left to right.
pub(crate) struct GridRow {
    pub cells: Vec<(usize, Value)>,
    pub width: usize,
}

impl GridRow {
    pub fn of(values: impl IntoIterator<Item = Value>) -> Self {
        let mut cells: Vec<_> = values.into_iter().enumerate().collect();
        let width = cells.len();
        cells.retain(|(_, value)| value.as_text() != Some(""));
        Self { cells, width }
    }

    pub fn of_texts(texts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::of(texts.into_iter().map(|text| Value::Text(text.into())))
    }
}

impl Grid {
    pub fn write(&self, format: Format) -> Result<Vec<u8>, ExportError> {
        match format {
            Format::Csv(separator) => Ok(csv_file::write(self.rows.iter(), separator)),
            Format::Xlsx => workbook::write(self).map_err(|cause| ExportError(tr!("cannot make a workbook: {cause}"))),
        }
    }
}
