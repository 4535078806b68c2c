//! The `parameters` table: its columns, and how it is written.

mod read;

use std::collections::{HashMap, HashSet};

use ferrule_device_catalog::{Device, Parameter, Role, Value};
use ferrule_project_format::{Object, Project, Setting};

use crate::Table;
use crate::grid::{Grid, GridRow};

/// The table of one object.
pub(super) struct Parameters<'a> {
    project: &'a Project,
    root: &'a Object,
    /// Whether it covers everything below the root, and so has a column for the device.
    is_wide: bool,
    objects: Vec<&'a Object>,
    /// Each of the objects' models once.
    devices: Vec<&'a Device>,
}

impl<'a> Parameters<'a> {
    pub fn of(project: &'a Project, root: &'a Object) -> Self {
        let is_wide = Table::covers_all_below(root);
        let objects: Vec<_> = project.subtree(root.id).take(if is_wide { usize::MAX } else { 1 }).collect();
        let mut models = HashSet::new();
        let devices = objects.iter().map(|object| &*object.device).filter(|it| models.insert(&it.model)).collect();
        Self { project, root, is_wide, objects, devices }
    }

    /// Each parameter's key once. Those of channels come first, since most rows are channels.
    pub fn keys(&self) -> Vec<&'a str> {
        let mut seen = HashSet::new();
        self.parameters().map(|parameter| parameter.key.as_str()).filter(|key| seen.insert(*key)).collect()
    }

    pub fn header(&self) -> Vec<&'a str> {
        let places = [("device", self.is_wide), ("channel", self.has_channels())];
        places.into_iter().filter_map(|(name, is_needed)| is_needed.then_some(name)).chain(self.keys()).collect()
    }

    pub fn grid(&self) -> Grid {
        let header = self.header();
        let columns: HashMap<&str, usize> = header.iter().copied().zip(0..).collect();
        let mut rows = vec![GridRow::of_texts(header.iter().copied())];
        for object in self.objects.iter().filter(|object| has_parameters(object)) {
            let row = |channel: Option<u32>, settings: &mut dyn Iterator<Item = Setting>| {
                let values = settings.filter_map(|setting| {
                    Some((columns[&*setting.description(&object.device)?.key], self.project.value(object.id, setting)))
                });
                let name = self.is_wide.then(|| (0, Value::Text(object.name.clone())));
                let channel = channel.map(|number| (usize::from(self.is_wide), Value::Integer(number.into())));
                let mut cells: Vec<_> = name.into_iter().chain(channel).chain(values).collect();
                cells.retain(|(_, value)| value.as_text() != Some(""));
                cells.sort_by_key(|(column, _)| *column);
                GridRow { cells, width: header.len() }
            };
            let device = &object.device;
            // In a plant's table, the channels of an assembly's modules would only repeat the assembly's own.
            let is_member = self.root.device.role == Role::Controller && self.project.assembly_of(object.id).is_some();
            let channels = (1..=device.channel_count()).filter(|_| !is_member).filter_map(|number| {
                Some((number, device.channel(number)?.parameters.len())).filter(|(_, count)| *count > 0)
            });
            let mut channels = channels.peekable();
            // A module's own parameters stand in its first row, so that the table has a row for each channel and no other.
            let mut own = (0..device.parameters.len()).map(Setting::Parameter);
            let of_channels = device.channel_parameters();
            let share_a_key = device.parameters.iter().any(|own| of_channels.iter().any(|other| own.key == other.key));
            if !device.parameters.is_empty() && (channels.peek().is_none() || share_a_key) {
                rows.push(row(None, &mut own));
            }
            for (number, count) in channels {
                let settings = (0..count).map(|parameter| Setting::Channel { number, parameter });
                rows.push(row(Some(number), &mut settings.chain(&mut own)));
            }
        }
        Grid { name: "parameters", header: 0, rows }
    }

    fn parameters(&self) -> impl Iterator<Item = &'a Parameter> {
        let of_channels = self.devices.iter().flat_map(|device| &device.channels).flat_map(|group| &group.parameters);
        of_channels.chain(self.devices.iter().flat_map(|device| &device.parameters))
    }

    fn has_channels(&self) -> bool {
        self.devices.iter().flat_map(|device| &device.channels).any(|group| !group.parameters.is_empty())
    }
}

fn has_parameters(object: &Object) -> bool {
    !object.device.parameters.is_empty() || object.device.channels.iter().any(|group| !group.parameters.is_empty())
}
