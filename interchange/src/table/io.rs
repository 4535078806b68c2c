//! The `io` table, which is the mapping file of CODESYS.

use std::collections::HashMap;

use ferrule_device_catalog::number::DecimalMark;
use ferrule_device_catalog::{Device, same_words};
use ferrule_project_format::{IoLayout, MappingField, Object, ObjectId, Project, Setting};
use ferrule_translation::tr;

use super::devices::{DEVICE_NAMES, Devices};
use super::{missing_column, position};
use crate::ImportError;
use crate::collector::Collector;
use crate::grid::{Grid, GridRow};
use crate::sheet::{Purpose, Sheet};

const TAG: &str = "//CoDeSys Mapping Export V1.2";
const REMARK: &str = "//An empty cell keeps its entry. A cell of one space clears it.";

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Field(MappingField),
    Channel,
    Address,
    Device,
}

/// In the order of the file, each with the name that is written and then those that are also read.
const COLUMNS: [(Column, &[&str]); 6] = [
    (Column::Field(MappingField::Variable), &["Mapped variable", "Variable", "Переменная"]),
    (Column::Channel, &["Parameter name @ counter in device", "Channel", "Канал"]),
    (Column::Field(MappingField::Unit), &["Unit", "Единица"]),
    (Column::Field(MappingField::Description), &["Description", "Описание"]),
    (Column::Address, &["IEC address", "Address", "Адрес"]),
    (Column::Device, &DEVICE_NAMES),
];

fn column(name: &str) -> Option<Column> {
    let name = name.trim().trim_start_matches('/');
    COLUMNS.iter().find(|(_, names)| names.iter().any(|known| same_words(known, name))).map(|(column, _)| *column)
}

pub(super) fn purpose(name: &str) -> Option<Purpose> {
    Some(if matches!(column(name)?, Column::Field(_)) { Purpose::Values } else { Purpose::Place })
}

pub(super) fn header() -> [&'static str; 6] {
    COLUMNS.map(|(_, names)| names[0])
}

pub(super) fn grid(project: &Project, root: ObjectId) -> Grid {
    let layout = IoLayout::of(project, project.controller_of(root));
    let header = GridRow::of_texts(header().map(|name| format!("//{name}")));
    let mut rows = vec![GridRow::of_texts([TAG]), header, GridRow::of_texts([REMARK])];
    for object in project.subtree(root) {
        rows.extend(object.device.points.iter().enumerate().map(|(index, point)| {
            GridRow::of_texts(COLUMNS.map(|(column, _)| match column {
                Column::Field(field) => object.mapping(index, field).to_owned(),
                Column::Channel => point.name.clone(),
                Column::Address => layout.address(object, index).map(|address| address.to_string()).unwrap_or_default(),
                Column::Device => object.name.clone(),
            }))
        }));
    }
    Grid { name: "io", header: 1, rows }
}

pub(super) fn read<'a>(
    project: &'a Project,
    root: &'a Object,
    sheet: &'a Sheet,
    collector: &mut Collector<'a>,
) -> Result<(), ImportError> {
    let columns = collector.columns(column);
    let channel_column = position(&columns, Column::Channel).ok_or_else(|| missing_column(sheet, COLUMNS[1].1[0]))?;
    let device_column = position(&columns, Column::Device);
    if device_column.is_none() && project.subtree(root.id).skip(1).any(has_points) {
        return Err(missing_column(sheet, COLUMNS[5].1[0]));
    }
    let field =
        |column: usize| if let Some(Some(Column::Field(field))) = columns.get(column) { Some(*field) } else { None };
    let mut devices = Devices::new(root, project.subtree(root.id), has_points);
    let mut found = HashMap::new();
    for row in &sheet.rows {
        let channel = row.text(channel_column).trim();
        // A description may start as a remark does, and may stand in the first column.
        let first = row.filled().next().and_then(|cell| field(cell.column));
        let starts_with_text = matches!(first, Some(MappingField::Unit | MappingField::Description));
        if row.is_remark() && (!starts_with_text || channel.is_empty()) || !collector.is_data(row) {
            continue;
        }
        let object = match devices.find(device_column.map_or("", |index| row.text(index))) {
            Ok(object) => object,
            Err(cause) => {
                collector.refuse((row.number, device_column.unwrap_or(channel_column)), cause);
                continue;
            }
        };
        let point = found.entry((&object.device.model, channel)).or_insert_with(|| find_point(&object.device, channel));
        let Some(point) = *point else {
            collector.refuse((row.number, channel_column), tr!("'{channel}' is not allowed: {}", points(object)));
            continue;
        };
        for (cell, field) in row.cells.iter().filter_map(|cell| Some((cell, field(cell.column)?))) {
            collector.take(object, Setting::Mapping { point, field }, row, cell, DecimalMark::Unknown);
        }
    }
    Ok(())
}

fn has_points(object: &Object) -> bool {
    !object.device.points.is_empty()
}

/// Also takes `Value@2`, the second of the points whose name ends so.
fn find_point(device: &Device, text: &str) -> Option<usize> {
    let Some((name, counter)) = text.split_once('@') else { return device.find_point(text) };
    let is_called = |full: &String| same_words(full.rsplit('.').next().unwrap_or_default(), name);
    let points = device.points.iter().enumerate();
    let mut repeats = points.filter(|(_, point)| is_called(&point.name) || is_called(&point.label.ru));
    let skipped = counter.trim().parse::<usize>().ok()?.checked_sub(1)?;
    repeats.nth(skipped).map(|(index, _)| index).or_else(|| device.find_point(name).filter(|_| skipped == 0))
}

fn points(object: &Object) -> String {
    match object.device.points.as_slice() {
        [] => tr!("{} has no channels", object.name),
        [only] => tr!("{} has only {}", object.name, only.name),
        [first, .., last, error] => tr!("{} has {} to {}, and {}", object.name, first.name, last.name, error.name),
        [first, error] => tr!("{} has {} and {}", object.name, first.name, error.name),
    }
}
