//! What the simulator takes for granted in a description. It would misread a module that differs.

use ferrule_translation::tr;

use crate::{Catalog, ChannelGroup, ChannelKind, Device, Logic, Parameter, ParameterType, PointType};

/// The ends of a range whose key is such as `4..20 mA`.
pub fn range_ends(key: &str) -> Option<(f32, f32)> {
    let ends = key.trim_end_matches(char::is_alphabetic).replace("...", "..").replace('…', "..");
    let (low, high) = ends.split_once("..")?;
    Some((low.trim().parse().ok()?, high.trim().parse().ok()?)).filter(|(low, high)| low < high)
}

pub(crate) fn check(device: &Device) -> Result<(), String> {
    if [device.conversion_ms, device.settling_ms].into_iter().flatten().any(|time| !(0.0..=1e6).contains(&time)) {
        return Err(tr!("conversion_ms and settling_ms are from 0 to 1000000").into());
    }
    if let Some(signal) = device.signals.iter().find(|signal| !holds(signal.data_type, signal.initial)) {
        let (name, ty) = (&signal.name, signal.data_type.name());
        return Err(tr!("{name} would start at {}, which does not fit a {ty}", signal.initial));
    }
    device.channels.iter().try_for_each(|group| check_group(group, device.logic))?;
    let points = device.own_points.iter().map(|point| (&point.name, point.data_type));
    let signals = device.own_signals.iter().map(|signal| (&signal.name, signal.data_type));
    let mut reals = Vec::new();
    if device.logic == Some(Logic::Overspeed) {
        reals.extend(["Speed", "Acceleration", "Setpoint", "TripSpeed", "TripAcceleration"]);
    }
    if device.channels.iter().any(|group| group.kind == ChannelKind::TemperatureInput) {
        reals.extend(["ColdJunction", "ColdJunctionSet", "temperature"]);
    }
    let is_misread =
        |(name, ty): &(&String, _)| *ty != PointType::Real && reals.iter().any(|it| it.eq_ignore_ascii_case(name));
    points.chain(signals).find(is_misread).map_or(Ok(()), |(name, _)| Err(tr!("{name} must be a REAL")))
}

fn check_group(group: &ChannelGroup, logic: Option<Logic>) -> Result<(), String> {
    let value = if group.kind == ChannelKind::Encoder { PointType::Dint } else { group.kind.data_type() };
    if let Some(first) = group.members.first().filter(|first| first.data_type != value) {
        return Err(tr!("{} is the first member, and so the channel's value, which is a {}", first.name, value.name()));
    }
    let status = ("Status", PointType::Byte);
    let (needed, usual): (&[_], _) = match (group.kind, logic) {
        (ChannelKind::AnalogInput, _) => (&[status], "analog-inputs"),
        (ChannelKind::TemperatureInput, _) => (&[status], "temperature-inputs"),
        (ChannelKind::Encoder, _) => (&[status], "encoder-input"),
        (ChannelKind::Frequency, Some(Logic::Overspeed)) => {
            (&[status, ("Acceleration", PointType::Real)], "speed-inputs")
        }
        (ChannelKind::Frequency, Some(Logic::FlowMetering)) => {
            (&[status, ("EventCount", PointType::Udint), ("EventInput", PointType::Byte)], "metering-inputs")
        }
        (ChannelKind::Frequency, _) => (&[status], "counting-inputs"),
        (ChannelKind::AnalogOutput, _) => (&[], "analog-outputs"),
        _ => return Ok(()),
    };
    let lacks = |what: String| Err(tr!("its channels need {what}; like = \"{usual}\" gives them the usual ones"));
    for (name, ty) in needed {
        if !group.members.iter().any(|member| member.name == *name && member.data_type == *ty) {
            return lacks(tr!("`members`: the value, and then {name}, a {}", ty.name()));
        }
    }
    let is_count = |name: &str| ["Count", "Turns"].iter().any(|count| count.eq_ignore_ascii_case(name));
    if let Some(count) = group.members.iter().find(|it| is_count(&it.name) && it.data_type == PointType::Real) {
        return Err(tr!("{} must be a whole number", count.name));
    }
    let key = match group.kind {
        ChannelKind::AnalogInput | ChannelKind::AnalogOutput => "range",
        ChannelKind::TemperatureInput => "sensor",
        _ => return Ok(()),
    };
    let choice = group.parameters.iter().find(|it| it.key == key && it.kind == ParameterType::Choice);
    let Some(choice) = choice else { return lacks(tr!("`parameters` with the choice {key}")) };
    let odd = choice.choices.iter().find(|choice| key == "range" && range_ends(&choice.key).is_none());
    odd.map_or(Ok(()), |odd| Err(tr!("range: '{}' is not of the form 4..20 mA, with the lower end first", odd.key)))
}

/// A key that the simulator acts on must hold what it holds in a known model, or it would count as off.
pub(crate) fn check_keys(device: &Device, known: &Catalog) -> Result<(), String> {
    let sort = |it: &Parameter| if it.kind == ParameterType::Integer { ParameterType::Real } else { it.kind };
    for group in &device.channels {
        let groups = known.devices().flat_map(|it| &it.channels).filter(|other| other.kind == group.kind);
        let acted_on: Vec<&Parameter> = groups.flat_map(|it| &it.parameters).filter(|it| it.simulated).collect();
        for parameter in group.parameters.iter().filter(|it| it.key != "range") {
            let models = || acted_on.iter().filter(|model| model.key == parameter.key);
            let is_known = |key: &String| models().flat_map(|model| &model.choices).any(|known| known.key == *key);
            let is_alike = models().any(|model| sort(model) == sort(parameter))
                && parameter.choices.iter().all(|choice| is_known(&choice.key));
            if let Some(model) = models().next().filter(|_| !is_alike) {
                return Err(tr!("{}: the simulator takes this key for {}", model.key, model.allowed()));
            }
        }
    }
    Ok(())
}

fn holds(ty: PointType, value: f64) -> bool {
    let count = 256f64.powi(ty.size() as i32);
    match ty {
        PointType::Bool | PointType::Real => value.abs() <= f64::from(f32::MAX),
        _ if value.fract() != 0.0 => false,
        PointType::Int | PointType::Dint => (-count / 2.0..count / 2.0).contains(&value),
        _ => (0.0..count).contains(&value),
    }
}
