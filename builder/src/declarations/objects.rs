//! The function block of one object. Its points lie in `%I` and `%Q`, each at its own address.

use std::fmt::Write;

use ferrule_device_catalog::{Direction, IoPoint, PointRole, PointType, Role};
use ferrule_project_format::{IoAddress, IoLayout, Object, Project};

use super::Types;
use crate::{events, modules};

/// The member at the place in `%Q` where a module that has only outputs repeats its `HwError`.
pub(crate) const ERROR_MIRROR: &str = "HwErrorInQ";

/// Behind this namespace it is the bundled one, whatever the project's libraries declare.
const BASE: &str = "__SYSTEM.DeviceNode";
const ANALOG_INPUT: &str = "    Value : REAL;\n    Status : BYTE;\n";
const OS_BUS: &str = "    regulbus_events : __SYSTEM.RegulBusEvents;\n";
const RING: &str = "    RingIsBroken : BOOL;\n    RingBrokenPlace : STRING;\n";

/// Whether it is the kind of bus that calls handlers and watches its ring.
pub(crate) fn is_os_bus(object: &Object) -> bool {
    object.device.role == Role::Bus && object.device.tags.iter().any(|tag| tag == "os-bus")
}

/// Programs may use this type whether or not a module has it.
pub(super) fn declare_analog_input(types: &mut Types) {
    types.share(ANALOG_INPUT, |types| types.structure("Io_AnalogInput", ANALOG_INPUT));
}

/// Declares an object's block, and gives its name. The `__` keeps it from hiding a name of a library.
pub(super) fn declare(project: &Project, object: &Object, layout: &IoLayout, types: &mut Types) -> String {
    // They are all inputs, since only those can be written from outside.
    let mut members = String::new();
    for block in &object.device.blocks {
        let points = &object.device.points[block.points.clone()];
        let structured = points.first().and_then(|first| first.name.split_once('.'));
        for (index, point) in block.points.clone().zip(points) {
            let Some(address) = layout.address(object, index) else { continue };
            if let Some((channel, _)) = structured {
                let ty = channel_type(object, channel, points, types);
                writeln!(members, "    {channel} AT {} : {ty};", byte_of(address)).ok();
                break;
            }
            // A BOOL that has a byte to itself is declared as that byte, so that it has an address to point at.
            let shares_byte = point.data_type == PointType::Bool && point.channel.is_some();
            let address = if shares_byte { address } else { byte_of(address) };
            writeln!(members, "    {} AT {address} : {};", point.name, point.data_type.name()).ok();
        }
    }
    if let Some(address) = layout.error_mirror(object) {
        writeln!(members, "    {ERROR_MIRROR} AT {} : BOOL;", byte_of(address)).ok();
    }
    members.extend(modules::sample_queues(project, object));
    let mut base = BASE.to_owned();
    match events::archives(object) {
        Some((_, archives)) if events::timestamped(project, object) > 0 => members += &archives,
        // Archives are large, so the modules that never fill theirs share one that stays empty.
        Some((count, archives)) => {
            let sections = format!("VAR_STAT CONSTANT\n{archives}END_VAR\n");
            base = types.share(&archives, |types| types.block(&format!("IoEvents__{count}"), BASE, &sections));
        }
        None if is_os_bus(object) => members.extend([OS_BUS, RING]),
        None => {}
    }
    let attributes = channels_attributes(object, layout, types).unwrap_or_default();
    types.text += &attributes;
    types.block(&format!("Io__{}", object.name), &base, &format!("VAR_INPUT\n{members}END_VAR\n"))
}

/// Declares the structure of a model's channels and `HwError`, and tells the compiler where an object's lies. Only
/// channels of one kind make one, and only while no pin has parted them.
fn channels_attributes(object: &Object, layout: &IoLayout, types: &mut Types) -> Option<String> {
    let device = &object.device;
    let error = device.points.iter().position(|point| point.role == PointRole::HardwareError)?;
    let (error_address, error_offset) = match (&device.channels[..], device.error_mirror) {
        ([_], Some(offset)) => (layout.error_mirror(object)?, offset),
        ([group], None) if group.kind.direction() == Direction::Output => return None,
        ([] | [_], _) => (layout.address(object, error)?, device.blocks[device.points[error].block].offset),
        _ => return None,
    };
    let blocks = || device.blocks.iter().enumerate().filter(|(_, it)| device.points[it.points.start].channel.is_some());
    let name = types.share(&format!("channels of {}", device.model), |types| {
        let mut members = String::new();
        for points in blocks().map(|(_, block)| &device.points[block.points.clone()]) {
            match points[0].name.split_once('.') {
                Some((channel, _)) => {
                    members += &format!("    {channel} : {};\n", channel_type(object, channel, points, types))
                }
                None => members.extend(points.iter().map(|point| {
                    let ty = if point.data_type == PointType::Bool { "BIT" } else { point.data_type.name() };
                    format!("    {} : {ty};\n", point.name)
                })),
            }
        }
        types.structure(&format!("Io_{}", device.model), &format!("{members}    HwError : BOOL;\n"))
    });
    let start = if device.channels.is_empty() { error_address } else { layout.block_start(object, 0)? };
    let is_in_place =
        |address: Option<IoAddress>, offset: u32| address.is_some_and(|it| it.bit == start.bit + offset * 8);
    let are_together = blocks().all(|(index, block)| is_in_place(layout.block_start(object, index), block.offset))
        && (device.channels.is_empty() || is_in_place(Some(error_address), error_offset));
    are_together.then(|| {
        format!("{{attribute 'channels_at' := '{}'}}\n{{attribute 'channels_type' := '{name}'}}\n", byte_of(start))
    })
}

fn byte_of(address: IoAddress) -> IoAddress {
    IoAddress { data_type: PointType::Byte, ..address }
}

/// Channels with the same members have the same type.
fn channel_type(object: &Object, channel: &str, points: &[IoPoint], types: &mut Types) -> String {
    let member = |point: &IoPoint| format!("    {} : {};\n", &point.name[channel.len() + 1..], point.data_type.name());
    let members: String = points.iter().map(member).collect();
    let model = object.device.member_model.as_ref().unwrap_or(&object.device.model);
    types.share(&members, |types| types.structure(&format!("Io_{model}_{channel}"), &members))
}
