//! Gathers the values of a sheet, and everything that is wrong with them.

mod trial;

use std::fmt::Display;

use ferrule_device_catalog::number::{self, DecimalMark};
use ferrule_device_catalog::{Device, Parameter, ParameterType, Value};
use ferrule_project_format::{Object, ObjectId, Project, Setting};
use ferrule_translation::tr;

use crate::Remark;
use crate::sheet::{Cell, Kind, Row, Sheet};

pub(crate) struct Collector<'a> {
    project: &'a Project,
    sheet: &'a Sheet,
    values: Vec<Taken>,
    /// By column. Most cells of a plant's table repeat the one above them.
    last_read: Vec<Option<(&'a Parameter, &'a Cell, Value)>>,
    faults: Vec<Remark>,
    warnings: Vec<Remark>,
}

/// A row's number, and a column.
pub(crate) type Place = (usize, usize);

/// A value that the file gives.
struct Taken {
    object: ObjectId,
    setting: Setting,
    value: Value,
    place: Place,
}

impl<'a> Collector<'a> {
    pub fn new(project: &'a Project, sheet: &'a Sheet) -> Self {
        let warnings = sheet.warnings.clone();
        Self { project, sheet, values: Vec::new(), last_read: Vec::new(), faults: Vec::new(), warnings }
    }

    /// What each column of the header means, if anything. Unknown and repeated names are reported.
    pub fn columns<T: PartialEq>(&mut self, meaning: impl Fn(&'a str) -> Option<T>) -> Vec<Option<T>> {
        let mut columns = Vec::new();
        for cell in self.sheet.header.filled() {
            let (column, place) = (meaning(&cell.text), (self.sheet.header.number, cell.column));
            if column.is_none() {
                self.warn(place, tr!("the table has no such column, so it is ignored"));
            } else if columns.contains(&column) {
                self.refuse(place, tr!("the header names this column twice"));
            }
            columns.resize_with(cell.column, || None);
            columns.push(column);
        }
        columns
    }

    /// Whether a row is one of data. Tables that were joined, or printed in pages, repeat their header. A line that
    /// goes past the header has most likely been split in the wrong places.
    pub fn is_data(&mut self, row: &Row) -> bool {
        let header = &self.sheet.header;
        let last_column = header.filled().next_back().map_or(0, |cell| cell.column);
        let past = row.filled().next_back().filter(|cell| cell.column > last_column);
        match past.map(|cell| cell.text.trim()) {
            None => row.cells != header.cells,
            Some(text) if self.sheet.is_split => {
                let advice = tr!("a cell that holds the separator, such as a decimal comma, needs quotes");
                let cause = tr!("'{text}' stands past the last column; {advice}");
                self.faults.push(Remark { row: Some(row.number), column: None, cause });
                false
            }
            Some(text) => {
                let cause = tr!("'{text}' stands past the last column, so it is ignored");
                self.warnings.push(Remark { row: Some(row.number), column: None, cause });
                row.filled().any(|cell| cell.column <= last_column)
            }
        }
    }

    /// Takes a cell as the value of a setting.
    pub fn take(&mut self, object: &'a Object, setting: Setting, row: &Row, cell: &'a Cell, mark: DecimalMark) {
        let place = (row.number, cell.column);
        let Some(mut value) = self.read(&object.device, setting, row, cell, mark) else { return };
        let is_doubtful = mark == DecimalMark::Either && number::doubtful_mark(&cell.text) == Some('.');
        if is_doubtful && value.as_real().is_some() && self.project.value(object.id, setting) != value {
            let text = cell.text.trim();
            self.warn(place, tr!("the point in '{text}' is read as a decimal mark, not as marking thousands"));
        }
        // A spreadsheet keeps 15 digits of a number, which is no wish to change the others.
        if let (Kind::Number, Value::Real(new)) = (cell.kind, &mut value) {
            let old = self.project.value(object.id, setting).as_real();
            *new = old.filter(|old| (*old - *new).abs() < old.abs() * 1e-14).unwrap_or(*new);
        }
        self.values.push(Taken { object: object.id, setting, value, place });
    }

    /// A cell's value, unless it is bad, which is reported.
    pub fn read(
        &mut self,
        device: &'a Device,
        setting: Setting,
        row: &Row,
        cell: &'a Cell,
        mark: DecimalMark,
    ) -> Option<Value> {
        let (parameter, place, text) = (setting.description(device), (row.number, cell.column), cell.text.trim());
        if let (Some(parameter), Some(Some((last, above, value)))) = (parameter, self.last_read.get(cell.column))
            && std::ptr::eq(parameter, *last)
            && *above == cell
        {
            return Some(value.clone());
        }
        let mark = if cell.kind == Kind::Number { DecimalMark::Unknown } else { mark };
        let result = match (cell.kind, parameter) {
            (Kind::Error, _) => Err(tr!("the cell holds the error {text}")),
            (Kind::Uncalculated, _) => {
                Err(tr!("the formula has no saved result; open the workbook in a spreadsheet and save it").into())
            }
            (Kind::Date, Some(_)) => Err(tr!(
                "the spreadsheet has made the date or time {text} of this cell; format it as text and type it again"
            )),
            (_, Some(parameter)) => parse_cell(parameter, text, mark),
            (kind, None) => {
                if kind == Kind::Date {
                    self.warn(place, tr!("the cell is a date or a time, and is read as '{text}'"));
                }
                setting.parse(device, text, mark)
            }
        };
        let value = result.map_err(|cause| self.refuse(place, cause)).ok()?;
        if let Some(parameter) = parameter {
            self.last_read.resize(self.last_read.len().max(cell.column + 1), None);
            self.last_read[cell.column] = Some((parameter, cell, value.clone()));
        }
        Some(value)
    }

    pub fn refuse(&mut self, place: Place, cause: impl Display) {
        self.faults.push(self.remark(place, cause));
    }

    pub fn warn(&mut self, place: Place, cause: impl Display) {
        self.warnings.push(self.remark(place, cause));
    }

    fn remark(&self, (row, column): Place, cause: impl Display) -> Remark {
        let name = self.sheet.header.text(column).trim().trim_start_matches('/');
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        Remark { row: Some(row), column: (!name.is_empty()).then_some(name), cause: cause.to_string() }
    }
}

/// Reads a parameter's value from a cell, in which a spreadsheet may have respelled a number.
pub fn parse_cell(parameter: &Parameter, text: &str, mark: DecimalMark) -> Result<Value, String> {
    let text = text.strip_suffix('%').filter(|_| parameter.unit.as_deref() == Some("%")).unwrap_or(text);
    parameter.parse_with(text, mark).or_else(|error| {
        let number = number::parse(text, mark).ok().filter(|_| parameter.kind == ParameterType::Choice);
        let choice = parameter.choices.iter().find(|choice| number.is_some() && choice.key.parse().ok() == number);
        choice.map(|choice| Value::Text(choice.key.clone())).ok_or_else(|| error.to_string())
    })
}
