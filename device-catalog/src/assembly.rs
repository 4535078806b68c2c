//! The description of a redundant assembly, which follows from that of its modules.

use serde::Deserialize;

use crate::description::Descriptions;
use crate::{ChannelKind, Device, Direction, Label, Need, Parameter, PointDescription, Role};

/// What an assembly has for one sort of channel.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Addition {
    #[serde(default)]
    parameters: Vec<Parameter>,
    #[serde(default)]
    points: Vec<PointDescription>,
    #[serde(default)]
    needs: Vec<Need>,
}

pub(crate) fn of(module: &Device, descriptions: &Descriptions) -> Result<Option<Device>, String> {
    if !module.redundant {
        return Ok(None);
    }
    let has = |wanted: fn(ChannelKind) -> bool| module.channels.iter().any(|group| wanted(group.kind));
    let additions = [
        ("assembly", true),
        ("assembly-analog-inputs", has(|kind| kind.direction() == Direction::Input && !kind.is_discrete())),
        ("assembly-discrete-inputs", has(|kind| kind == ChannelKind::DiscreteInput)),
        ("assembly-inputs", has(|kind| kind.direction() == Direction::Input)),
        ("assembly-outputs", has(|kind| kind.direction() == Direction::Output)),
    ];
    let mut assembly = module.clone();
    (assembly.parameters, assembly.own_points, assembly.own_signals, assembly.needs) = Default::default();
    for (name, _) in additions.into_iter().filter(|(_, applies)| *applies) {
        let addition: Addition = descriptions.shared(name)?;
        assembly.parameters.extend(addition.parameters);
        assembly.own_points.extend(addition.points);
        assembly.needs.extend(addition.needs);
    }
    assembly.parameters.extend(module.parameters.iter().cloned());
    assembly.own_points.extend(module.own_points.iter().filter(|point| point.direction == Direction::Output).cloned());
    assembly.model = format!("{} Assembly", module.model);
    assembly.member_model = Some(module.model.clone());
    assembly.title = Label::new("Redundant assembly", "Резервированная сборка").joined(": ", &module.title);
    (assembly.role, assembly.class, assembly.name) = (Role::Assembly, "assembly".into(), "Assembly{n}".into());
    (assembly.redundant, assembly.slotted, assembly.bus_demands) = Default::default();
    assembly.complete()?;
    // Its terminals are those of its modules.
    assembly.signals.clear();
    // Only modules keep a copy of `HwError` in `%Q`.
    assembly.error_mirror = None;
    Ok(Some(assembly))
}
