//! What a description must keep to, so that a user's own file cannot spoil a project or the code made from it.

use std::collections::HashSet;

use ferrule_translation::tr;

use crate::{Catalog, Device, Formula, Parameter, ParameterType, Role, Template, is_reserved_word};

/// An event names its channel in one byte.
const MOST_CHANNELS: u64 = 256;
/// These have a meaning of their own in a project's file.
const RESERVED_KEYS: [&str; 7] = ["name", "model", "children", "sources", "disabled", "slot", "channel"];
/// An object has these members besides its points.
const RESERVED_POINTS: [&str; 7] =
    ["Name", "Events", "HwErrorInQ", "channelsData", "regulbus_events", "RingIsBroken", "RingBrokenPlace"];

pub(crate) fn check_size(device: &Device) -> Result<(), String> {
    let counts = || device.channels.iter().map(|group| u64::from(group.count));
    if counts().any(|count| count == 0) || counts().sum::<u64>() > MOST_CHANNELS {
        return Err(tr!("a group has at least 1 channel, and a module at most {MOST_CHANNELS}"));
    }
    Ok(())
}

pub(crate) fn check(device: &Device) -> Result<(), String> {
    let pattern = device.name.replace(['{', '}'], "");
    if !is_identifier(&pattern) {
        return Err(tr!("name = \"{}\" would not make names of Latin letters, digits and _", device.name));
    }
    if device.role == Role::Module && device.faceplate.as_ref().is_none_or(|face| !(0.25..=8.0).contains(&face.width)) {
        return Err(tr!("a module needs a faceplate, whose width is from 0.25 to 8").into());
    }
    if device.role == Role::Crate && device.frame.is_none() {
        return Err(tr!("a crate needs a frame").into());
    }
    let is_variable = |name: &str| is_identifier(name) && !is_reserved_word(name);
    for group in &device.channels {
        distinct("member", group.members.iter().map(|member| member.name.as_str()), is_variable)?;
    }
    let channels: Vec<String> = (1..=device.channel_count()).map(|number| format!("ch{number}")).collect();
    let points = channels.iter().chain(device.own_points.iter().map(|point| &point.name)).map(String::as_str);
    distinct("point", points.chain(["HwError"]), |name| {
        is_variable(name) && !RESERVED_POINTS.iter().any(|reserved| reserved.eq_ignore_ascii_case(name))
    })?;
    distinct("signal", device.signals.iter().map(|signal| signal.name.as_str()), is_variable)?;
    let lists = device.channels.iter().map(|group| &group.parameters).chain([&device.parameters]);
    lists.into_iter().try_for_each(|parameters| check_parameters(parameters, device))
}

/// Checks the models that a device names.
pub(crate) fn check_references(device: &Device, catalog: &Catalog) -> Result<(), String> {
    if let Some(other) = device.instead.as_ref().filter(|other| catalog.find(other).is_none()) {
        return Err(tr!("there is no model '{other}'"));
    }
    if device.role != Role::Controller && !catalog.devices().any(|parent| parent.accepts(device)) {
        return Err(tr!("nothing holds the class '{}', so it could stand nowhere", device.class));
    }
    check_contents(device, &device.contents, catalog, 0)
}

fn check_contents(parent: &Device, contents: &[Template], catalog: &Catalog, depth: usize) -> Result<(), String> {
    if depth > 8 {
        return Err(tr!("its contents contain themselves").into());
    }
    for template in contents {
        let device = catalog.find(&template.model).filter(|device| parent.accepts(device));
        let device = device.ok_or_else(|| tr!("'{}' is no model that {} holds", template.model, parent.model))?;
        check_contents(device, &device.contents, catalog, depth + 1)?;
        check_contents(device, &template.contents, catalog, depth + 1)?;
    }
    Ok(())
}

fn check_parameters(parameters: &[Parameter], device: &Device) -> Result<(), String> {
    let is_key = |key: &str| is_identifier(key) && key == key.to_lowercase() && !RESERVED_KEYS.contains(&key);
    distinct("parameter", parameters.iter().map(|parameter| parameter.key.as_str()), is_key)?;
    for parameter in parameters {
        let is_known = |key: &&String| parameters.iter().chain(&device.parameters).any(|other| other.key == **key);
        if let Some(unknown) = parameter.when.keys().chain(&parameter.automatic).find(|key| !is_known(key)) {
            return Err(tr!("{}: there is no parameter '{unknown}'", parameter.key));
        }
        let is_switch =
            |key: &String| device.parameters.iter().any(|other| other.key == *key && other.formula.is_none());
        if parameter.automatic.as_ref().is_some_and(|key| !is_switch(key)) {
            return Err(tr!("{}: `automatic` must name a parameter that is not computed", parameter.key));
        }
        let can_compute = match parameter.formula {
            Some(Formula::CrateCycle | Formula::CrateTimeout) => device.role == Role::Crate,
            // The formulas of a bus read these two.
            Some(_) => device.role == Role::Bus && !["bus_cycle_ms", "crates_per_cycle"].contains(&&*parameter.key),
            None => true,
        };
        if !can_compute {
            return Err(tr!("{}: this formula cannot compute it", parameter.key));
        }
        if parameter.kind == ParameterType::Modules && device.role != Role::Assembly {
            return Err(tr!("{}: only an assembly has modules", parameter.key));
        }
    }
    Ok(())
}

fn distinct<'a>(
    kind: &str,
    names: impl Iterator<Item = &'a str>,
    is_valid: impl Fn(&str) -> bool,
) -> Result<(), String> {
    let mut seen = HashSet::new();
    for name in names {
        if !is_valid(name) {
            return Err(tr!("'{name}' cannot be the name of a {kind}: it is reserved, or not a plain Latin word"));
        }
        if !seen.insert(name.to_ascii_lowercase()) {
            return Err(tr!("there are two {kind}s '{name}'"));
        }
    }
    Ok(())
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
