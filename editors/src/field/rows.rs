//! Which rows the panel has.

use std::collections::BTreeSet;

use ferrule_device_catalog::{ChannelKind, Direction, Signal, SignalRole};
use ferrule_project_format::{Object, ObjectId, Project};

use super::{Terminal, scale};

/// One line of the panel.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Row {
    pub object: ObjectId,
    pub kind: Kind,
}

/// What a row shows. A channel is given by the index of its value among the device's points.
#[derive(Clone, Copy, Debug, Hash)]
pub enum Kind {
    Heading,
    Channel(usize),
    /// The channel's signal, as a slider.
    Level(usize),
    /// The same as the temperature of its sensor.
    Temperature(usize),
    /// Another of the device's signals, by its index.
    Signal(usize),
    /// Shows or hides all that is not mapped.
    More {
        is_open: bool,
    },
}

/// The bus, the crates and the modules, each with its mapped channels and, if it is unfolded, all the rest.
pub fn list(project: &Project, filter: &str, unfolded: &BTreeSet<ObjectId>) -> Vec<Row> {
    let filter = filter.to_lowercase();
    let objects = project.subtree(project.active_controller());
    let objects: Vec<_> = objects.filter(|it| !it.device.signals.is_empty() && !project.is_disabled(it.id)).collect();
    if objects.iter().all(|object| object.device.channels.is_empty() && object.device.own_points.is_empty()) {
        return Vec::new();
    }
    let rows_of = |object: &Object| {
        let kinds = kinds(project, object, &filter, unfolded.contains(&object.id));
        let id = object.id;
        kinds.into_iter().map(move |kind| Row { object: id, kind })
    };
    objects.into_iter().flat_map(rows_of).collect()
}

/// The terminal of a row, with the mapping that its module or its assembly has.
pub fn terminal<'a>(project: &'a Project, module: &'a Object, point: usize) -> Option<Terminal<'a>> {
    Terminal::at(module, project.assembly_of(module.id).map_or(module, |assembly| &project[assembly]), point)
}

fn kinds(project: &Project, object: &Object, filter: &str, is_open: bool) -> Vec<Kind> {
    let around = project.ancestry(object.id).take(2).map(|outer| outer.id).chain(project.assembly_of(object.id));
    let names: String = around.map(|outer| format!(" {}", project[outer].name)).collect();
    let title = format!("{} {}{names}", object.name, object.device.model).to_lowercase();
    let wanted: Vec<_> = filter.split_whitespace().filter(|word| !title.contains(word)).collect();
    let (mut shown, mut others) = (vec![Kind::Heading], Vec::new());
    for point in 0..object.device.points.len() {
        let Some(terminal) = terminal(project, object, point) else { continue };
        let text = || format!("{} {} {}", terminal.name(), terminal.variable, terminal.description).to_lowercase();
        let is_shown =
            if wanted.is_empty() { terminal.is_mapped() } else { wanted.iter().all(|it| text().contains(it)) };
        channel(project, object, point, terminal.number, if is_shown { &mut shown } else { &mut others });
    }
    if !wanted.is_empty() {
        return if shown.len() > 1 { shown } else { Vec::new() };
    }
    others.extend(signals(object, |signal| signal.channel.is_none() && signal.name != "offline"));
    if !others.is_empty() {
        shown.push(Kind::More { is_open });
    }
    shown.extend(others.into_iter().filter(|_| is_open));
    shown
}

fn channel(project: &Project, module: &Object, point: usize, number: u32, rows: &mut Vec<Kind>) {
    let Some(group) = module.device.channel(number) else { return };
    rows.push(Kind::Channel(point));
    if group.kind == ChannelKind::TemperatureInput && scale::sensor(project, module, number).is_some() {
        rows.push(Kind::Temperature(point));
    }
    if group.kind.direction() == Direction::Input && !group.kind.is_discrete() {
        rows.push(Kind::Level(point));
    }
    if !group.signals.iter().all(is_button) {
        rows.extend(signals(module, |it| it.channel == Some(number) && it.name.contains('_') && !is_button(it)));
    }
}

/// Whether a channel's further signal is a button in the channel's own row.
pub fn is_button(signal: &Signal) -> bool {
    signal.role == SignalRole::Fault && signal.data_type == ferrule_device_catalog::PointType::Bool
}

fn signals(object: &Object, is_wanted: impl Fn(&Signal) -> bool) -> impl Iterator<Item = Kind> {
    let signals = object.device.signals.iter().enumerate();
    signals.filter(move |(_, signal)| is_wanted(signal)).map(|(index, _)| Kind::Signal(index))
}
