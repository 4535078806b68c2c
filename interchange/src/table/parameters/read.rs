//! Reads the `parameters` table.

use std::collections::HashMap;

use ferrule_device_catalog::number::{self, DecimalMark};
use ferrule_device_catalog::{Device, Parameter, same_words};
use ferrule_project_format::Setting;
use ferrule_translation::tr;

use super::{Parameters, has_parameters};
use crate::ImportError;
use crate::collector::Collector;
use crate::sheet::{Purpose, Sheet};
use crate::table::devices::{DEVICE_NAMES, Devices};
use crate::table::headings::is_heading_of;
use crate::table::{missing_column, position};

#[derive(Clone, Copy, PartialEq)]
enum Column<'a> {
    Device,
    Channel,
    Key(&'a str),
    /// A label, which may mean another key in each model.
    Label(&'a str),
}

/// For each column of a file, an index in a list of parameters.
type Indices = Vec<Option<usize>>;

/// What a file's columns are to one model.
struct Plan {
    own: Indices,
    /// By channel, from the first: an index in `groups`.
    channels: Vec<usize>,
    groups: Vec<Indices>,
}

impl<'a> Parameters<'a> {
    pub fn purpose(&self, name: &str) -> Option<Purpose> {
        let is_place = matches!(self.column(name)?, Column::Device | Column::Channel);
        Some(if is_place { Purpose::Place } else { Purpose::Values })
    }

    pub fn read(&self, sheet: &'a Sheet, collector: &mut Collector<'a>) -> Result<(), ImportError> {
        let columns = collector.columns(|name| self.column(name));
        let device_column = position(&columns, Column::Device);
        // The manual's tables leave the heading of the channels' numbers empty.
        let first = sheet.header.filled().next().map_or(0, |cell| cell.column);
        let unnamed = first.checked_sub(1).filter(|column| sheet.rows.iter().any(|row| !row.text(*column).is_empty()));
        let channel_column = position(&columns, Column::Channel).or(unnamed.filter(|_| self.has_channels()));

        let plans = self.plans(&columns, sheet, collector);
        let mut of_root = (0..columns.len()).filter(|index| plans[&*self.root.device.model].own[*index].is_none());
        let is_value = |index: usize| matches!(columns.get(index), Some(Some(Column::Key(_) | Column::Label(_))));
        // A file without these columns is one of the object's own parameters.
        if of_root.any(is_value) {
            match (self.is_wide, device_column, channel_column) {
                (true, None, _) => return Err(missing_column(sheet, "device")),
                (false, _, None) => return Err(missing_column(sheet, "channel")),
                _ => {}
            }
        }
        let mark = sheet.decimal_mark(|index| is_value(index) || Some(index) == channel_column);
        let mut devices = Devices::new(self.root, self.objects.iter().copied(), has_parameters);
        for row in &sheet.rows {
            if row.is_remark() || !collector.is_data(row) {
                continue;
            }
            let found = device_column.map(|index| devices.find(row.text(index)).map_err(|cause| (index, cause)));
            let object = match found.unwrap_or(Ok(self.root)) {
                Ok(object) => object,
                Err((index, cause)) => {
                    collector.refuse((row.number, index), cause);
                    continue;
                }
            };
            let (device, plan) = (&*object.device, &plans[&*object.device.model]);
            let cells = row.filled().filter(|cell| is_value(cell.column));
            let is_own_row =
                |text: &str| text.trim().is_empty() && cells.clone().all(|it| plan.own[it.column].is_some());
            let text = channel_column.map_or("", |index| row.text(index));
            let channel = match (is_own_row(text), channel_column) {
                (false, Some(index)) if !plan.channels.is_empty() || !text.trim().is_empty() => {
                    channel_number(device, text).map(Some).map_err(|cause| collector.refuse((row.number, index), cause))
                }
                _ => Ok(None),
            };
            for cell in cells {
                let of_channel = |number: u32| {
                    let parameter = plan.groups[*plan.channels.get(number as usize - 1)?][cell.column]?;
                    Some(Setting::Channel { number, parameter })
                };
                let setting = channel.unwrap_or(Some(1)).and_then(of_channel);
                match (setting.or(plan.own[cell.column].map(Setting::Parameter)), channel) {
                    (Some(setting), Ok(_)) => collector.take(object, setting, row, cell, mark),
                    // The row's channel is wrong, and the user should hear of its other faults at the same time.
                    (Some(like), Err(())) => _ = collector.read(device, like, row, cell, mark),
                    (None, Err(())) => {}
                    (None, Ok(channel)) => {
                        let cause = absence(&object.name, channel, plan, cell.column);
                        collector
                            .refuse((row.number, cell.column), tr!("'{}' is not allowed: {cause}", cell.text.trim()));
                    }
                }
            }
        }
        Ok(())
    }

    fn column<'n>(&self, name: &'n str) -> Option<Column<'n>>
    where
        'a: 'n,
    {
        let is_one_of = |names: &[&str]| names.iter().any(|known| same_words(known, name));
        if let Some(parameter) = self.parameters().find(|parameter| parameter.key.eq_ignore_ascii_case(name.trim())) {
            return Some(Column::Key(&parameter.key));
        }
        // In the file of one module, a column "Module" may hold anything, such as its model.
        if is_one_of(&DEVICE_NAMES[..if self.is_wide { DEVICE_NAMES.len() } else { 3 }]) {
            return Some(Column::Device);
        }
        if self.has_channels() && is_one_of(&["channel", "Канал", "ch", "№", "№ канала", "Номер канала"])
        {
            return Some(Column::Channel);
        }
        self.parameters().any(|parameter| is_heading_of(parameter, name)).then_some(Column::Label(name))
    }

    /// By model. Two columns that mean one parameter are reported.
    fn plans(&self, columns: &[Option<Column>], sheet: &Sheet, collector: &mut Collector) -> HashMap<&'a str, Plan> {
        let mut repeats = Vec::new();
        let mut indices = |parameters: &[Parameter]| {
            let index = |column: &Option<Column>| match (*column)? {
                Column::Key(key) => parameters.iter().position(|parameter| parameter.key == key),
                Column::Label(name) => (parameters.iter().position(|parameter| parameter.is_called(name)))
                    .or_else(|| parameters.iter().position(|parameter| is_heading_of(parameter, name))),
                Column::Device | Column::Channel => None,
            };
            let indices: Indices = columns.iter().map(index).collect();
            let is_repeat =
                |at: &usize| (0..*at).any(|before| indices[before] == indices[*at] && columns[before] != columns[*at]);
            repeats.extend((0..indices.len()).filter(|at| indices[*at].is_some()).filter(is_repeat));
            indices
        };
        let plans = self.devices.iter().map(|device| {
            let groups = device.channels.iter().enumerate();
            let plan = Plan {
                own: indices(&device.parameters),
                channels: groups.flat_map(|(index, group)| std::iter::repeat_n(index, group.count as usize)).collect(),
                groups: device.channels.iter().map(|group| indices(&group.parameters)).collect(),
            };
            (device.model.as_str(), plan)
        });
        let plans = plans.collect();
        repeats.sort_unstable();
        repeats.dedup();
        for column in repeats {
            collector.refuse((sheet.header.number, column), tr!("the header names this column twice"));
        }
        plans
    }
}

/// Why a row can have no value in a column.
fn absence(name: &str, channel: Option<u32>, plan: &Plan, column: usize) -> String {
    match (plan.groups.iter().any(|group| group[column].is_some()), channel) {
        (true, Some(number)) => tr!("channel {number} of {name} has no such parameter"),
        (true, None) => tr!("each channel of {name} has its own, so the row needs the column 'channel'"),
        (false, _) => tr!("{name} has no such parameter"),
    }
}

fn channel_number(device: &Device, text: &str) -> Result<u32, String> {
    let whole = || number::parse(text, DecimalMark::Unknown).ok().filter(|number| number.fract() == 0.0);
    let number = text.parse().ok().or_else(|| whole().map(|number| number as u32));
    let number = number.or_else(|| device.points[device.find_point(text.trim())?].channel);
    number.filter(|number| device.channel(*number).is_some()).ok_or_else(|| match device.channel_count() {
        0 => tr!("'{}' is not allowed: {} has no channels", text.trim(), device.model),
        count => tr!("'{}' is not allowed: expected a channel from 1 to {count}", text.trim()),
    })
}
