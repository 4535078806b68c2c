//! Redundant assemblies.

use ferrule_device_catalog::{Direction, IoPoint, PointRole, PointType};
use ferrule_image::SymbolTable;
use ferrule_image::io::{Assembly, AssemblyChannel, AssemblyMember, Health, Replicated, Vote, Voted};
use ferrule_project_format::{Object, Project};

use super::{ChannelSettings, Places, readings};
use crate::Finding;
use crate::declarations::{Declared, MODULES};

pub(super) fn of(project: &Project, object: &Object, symbols: &SymbolTable) -> Result<Assembly, Finding> {
    let own = Declared::find(symbols, MODULES, object);
    let members = project.members(object.id).into_iter().map(|id| &project[id]);
    let members: Vec<_> = members.map(|member| (member, Places::of(symbols, member))).collect();
    let replicated = |point: &IoPoint| {
        let members = members.iter().map(|(_, places)| places.module.member(&point.name));
        Ok(Replicated { assembly: own.member(&point.name)?, members: members.collect::<Result<_, _>>()? })
    };
    let votes = |sort: &str| ["", "_degraded"].map(|case| vote(project, object, &format!("{sort}_vote{case}")));
    let (discrete, analog) = (votes("discrete"), votes("analog"));
    let channel = |channel: ChannelSettings| {
        let faults = |(object, places): &(&Object, _)| readings::faults(ChannelSettings { object, ..channel }, places);
        AssemblyChannel {
            is_output: channel.kind().is_some_and(|kind| kind.direction() == Direction::Output),
            masked: channel.is_on("mask"),
            faults: members.iter().map(faults).collect(),
            values: Vec::new(),
            status: None,
        }
    };
    let mut channels: Vec<_> = ChannelSettings::all(project, object).map(channel).collect();
    let mut outputs = Vec::new();
    for point in &object.device.points {
        match point.channel.and_then(|number| channels.get_mut(number as usize - 1)) {
            _ if point.direction == Direction::Output => outputs.push(replicated(point)?),
            Some(channel) if point.role == PointRole::Status => channel.status = Some(replicated(point)?),
            Some(channel) => {
                let [vote, degraded_vote] = if point.data_type == PointType::Bool { discrete } else { analog };
                channel.values.push(Voted { point: replicated(point)?, vote, degraded_vote });
            }
            None => {}
        }
    }
    let health = |[hardware, inputs, outputs]: [String; 3]| Health {
        hardware: own.optional(&hardware),
        inputs: own.optional(&inputs),
        outputs: own.optional(&outputs),
    };
    let member = |(number, (_, places)): (u32, &(_, Places))| {
        let health = health(["", "Inputs", "Outputs"].map(|part| format!("Module{number}{part}Ok")));
        Ok(AssemblyMember { hardware_error: places.module.member("HwError")?, health })
    };
    Ok(Assembly {
        members: (1..).zip(&members).map(member).collect::<Result<_, Finding>>()?,
        channels,
        outputs,
        health: health(["AssemblyOk", "InputChannelsOk", "OutputChannelsOk"].map(String::from)),
        hardware_error: own.member("HwError")?,
        degraded: own.member("Degraded")?,
    })
}

fn vote(project: &Project, assembly: &Object, key: &str) -> Vote {
    match project.get(assembly.id, key).unwrap_or_default().as_text() {
        Some("min" | "and") => Vote::Least,
        Some("max" | "or") => Vote::Greatest,
        _ => Vote::Median,
    }
}
