//! The inputs of a module as a whole that only show a signal, and the bits by which it tells of faulty channels.

use ferrule_device_catalog::{ChannelKind, Direction, PointDescription};
use ferrule_image::Location;
use ferrule_image::io::Reading;
use ferrule_project_format::{Object, Project};

use super::{ChannelSettings, Places};
use crate::Finding;

/// The bit of `Status` for the first analog output's open circuit. Bit 0 is for the external power.
const FIRST_OPEN_CIRCUIT: u32 = 8;

pub(super) fn of(project: &Project, object: &Object, places: &Places) -> Result<Vec<Reading>, Finding> {
    let mut readings = Vec::new();
    let shown = |point: &&PointDescription| {
        matches!(point, PointDescription { direction: Direction::Input, healthy: Some(_), .. })
    };
    for point in object.device.own_points.iter().filter(shown) {
        let (signal, input) = (places.field.member(&point.name)?, places.module.member(&point.name)?);
        readings.push(Reading { signal: Some(signal), input });
    }
    readings.extend(power_bit(places).map(|(signal, input)| Reading { signal: Some(signal), input }));
    for channel in ChannelSettings::all(project, object) {
        let is_used = |_: &Location| !channel.is_on("mask");
        readings.extend(
            wire_bits(channel, places).map(|(signal, input)| Reading { signal: Some(signal).filter(is_used), input }),
        );
    }
    Ok(readings)
}

/// The BOOLs by which the program sees that a channel is faulty.
pub(super) fn faults(channel: ChannelSettings, places: &Places) -> Vec<Location> {
    let status = places.module.bit(&format!("ch{}.Status", channel.number), 0);
    let power = power_bit(places).filter(|_| channel.kind().is_some_and(|kind| kind.direction() == Direction::Output));
    wire_bits(channel, places).chain(power).map(|(_, bit)| bit).chain(status).collect()
}

fn power_bit(places: &Places) -> Option<(Location, Location)> {
    places.field.optional("no_power").zip(places.module.bit("Status", 0))
}

/// Each fault of a channel's wire that its module can see, and the bit in which it tells of it.
fn wire_bits(channel: ChannelSettings, places: &Places) -> impl Iterator<Item = (Location, Location)> {
    let reports: &[_] = match channel.kind() {
        Some(ChannelKind::AnalogOutput) => &[("open", "Status", FIRST_OPEN_CIRCUIT)],
        Some(kind) if kind.is_discrete() => &[("open", "Open", 0), ("short", "Short", 0)],
        _ => &[],
    };
    reports.iter().filter(|(_, point, _)| places.module.optional(point).is_some()).filter_map(
        move |(signal, point, first)| {
            places.signal(channel, signal).zip(places.module.bit(point, first + channel.position()))
        },
    )
}
