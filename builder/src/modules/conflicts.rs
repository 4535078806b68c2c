//! Settings of a module that are each allowed, but do not go together.

use ferrule_device_catalog::{ChannelKind, Logic, Role};
use ferrule_project_format::{Object, Project};
use ferrule_translation::tr;

use super::{ChannelSettings, ModuleSettings, temperature};
use crate::Finding;

/// The conflicts in one object. Those of an assembly's modules are the assembly's.
pub(crate) fn conflicts(project: &Project, object: &Object) -> Vec<Finding> {
    if project.assembly_of(object.id).is_some() {
        return Vec::new();
    }
    let module = ModuleSettings { project, object };
    let channels = ChannelSettings::all(project, object).filter(|channel| !channel.is_on("mask"));
    let of_channels = channels.flat_map(|channel| {
        [hart(channel), super::analog::preset_conflict(channel), redundancy(channel), temperature::conflict(channel)]
    });
    of_channels.chain([temperature::cold_junction_conflict(module), setpoints(module)]).flatten().collect()
}

fn hart(channel: ChannelSettings) -> Option<Finding> {
    let range = channel.is_on("hart").then(|| channel.text("range"))?.filter(|range| range != "4..20 mA")?;
    let message = tr!("HART needs the range 4..20 mA, but the channel has {range}");
    Some(Finding::error(channel.object, channel.setting("range"), message, tr!("change the range, or turn hart off")))
}

/// Outputs of an assembly are wired together, which only some sorts of output allow.
fn redundancy(channel: ChannelSettings) -> Option<Finding> {
    let kind = channel.kind().filter(|_| channel.object.device.role == Role::Assembly)?;
    let (key, message, help) = match kind {
        ChannelKind::AnalogOutput if channel.is_on("hart") => {
            ("hart", tr!("real modules cannot share an output with HART"), tr!("turn it off"))
        }
        ChannelKind::AnalogOutput if channel.text("range")?.ends_with('V') => (
            "range",
            tr!("real modules cannot share an output of voltage"),
            tr!("choose a range of current, or mask the channel"),
        ),
        ChannelKind::DiscreteOutput if channel.is_on("pwm") => {
            ("pwm", tr!("real modules cannot share an output with modulation"), tr!("turn it off"))
        }
        ChannelKind::DiscreteOutput if channel.text("switch")? == "low-side" => {
            ("switch", tr!("real modules cannot share an output on the low side"), tr!("choose high-side"))
        }
        _ => return None,
    };
    Some(Finding::warning(channel.object, channel.setting(key), message, help))
}

fn setpoints(module: ModuleSettings) -> Option<Finding> {
    module.object.device.logic.filter(|logic| *logic == Logic::Overspeed)?;
    let (trip, lowest) = (module.real("trip_speed"), module.real("min_trip_speed"));
    let message = tr!("the lowest setpoint is above the trip speed, so it trips at {lowest} rpm and not at {trip}");
    let help = tr!("lower min_trip_speed too");
    (lowest > trip).then(|| Finding::warning(module.object, module.setting("min_trip_speed"), message, help))
}
