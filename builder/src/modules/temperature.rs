//! Inputs for resistance thermometers and thermocouples.

use ferrule_device_catalog::ChannelKind;
use ferrule_image::io::{Behaviour, ColdJunction, ColdJunctionInput, Logic, Sensor, TemperatureInput, Wired};
use ferrule_translation::tr;

use super::{ChannelSettings, ModuleSettings, Places, analog};
use crate::Finding;

/// The averaging time for each degree of smoothing, from 1: the periods of 16.7 to 4.17 Hz.
const SMOOTHING_MS: [f32; 6] = [60.0, 80.0, 100.0, 120.0, 160.0, 240.0];

/// The resistance thermometers that modules take: a metal, its ohms at 0 °C, and the coefficients for those.
const RTDS: [(&str, &[&str], &[&str]); 5] = [
    ("Pt", &["46"], &["0.00385"]),
    ("Pt", &["50", "100"], &["0.00385", "0.00391"]),
    ("Cu", &["50", "100"], &["0.00426", "0.00428"]),
    ("Cu", &["53"], &["0.00426"]),
    ("Ni", &["50", "100"], &["0.00617"]),
];

pub(super) fn input(channel: ChannelSettings, places: &Places) -> Result<Behaviour, Finding> {
    let degree = channel.text("smoothing").and_then(|degree| degree.parse::<usize>().ok()?.checked_sub(1));
    let smoothing_ms = degree.and_then(|degree| SMOOTHING_MS.get(degree)).copied().unwrap_or(0.0);
    Ok(Behaviour::Temperature(TemperatureInput {
        status: places.member(channel, "Status")?,
        wired: wired(channel).unwrap_or(Wired::Resistance),
        value_type: analog::value_type(channel),
        conditioning: analog::smoothed(channel, smoothing_ms),
        cold_junction: cold_junction(channel.module(), places)?,
    }))
}

/// What tells the program the temperature of the cold junction, if the module has that input.
pub(super) fn logic(module: ModuleSettings, places: &Places) -> Result<Option<Logic>, Finding> {
    let has_channels = module.channels(ChannelKind::TemperatureInput).next().is_some();
    let Some(input) = places.module.optional("ColdJunction").filter(|_| has_channels) else { return Ok(None) };
    Ok(Some(Logic::ColdJunction(ColdJunctionInput { source: cold_junction(module, places)?, input })))
}

fn wired(channel: ChannelSettings) -> Option<Wired> {
    Wired::described(|key| channel.text(key).unwrap_or_default())
}

fn cold_junction(module: ModuleSettings, places: &Places) -> Result<ColdJunction, Finding> {
    let measured = compensating(module).and_then(|channel| Some((channel, rtd_in_use(channel)?)));
    match (&*module.text("cold_junction"), measured) {
        ("program", _) => places.module.member("ColdJunctionSet").map(ColdJunction::Given),
        (_, Some((channel, sensor))) => {
            let terminal = places.field.member(&format!("ch{}", channel.number))?;
            Ok(ColdJunction::Measured { sensor, terminal, open: places.signal(channel, "open") })
        }
        ("channel", None) => places.field.member("temperature").map(ColdJunction::Given),
        _ => Ok(ColdJunction::Preset(module.real("cold_junction_preset"))),
    }
}

/// The channel that is to measure the cold junction.
fn compensating(module: ModuleSettings) -> Option<ChannelSettings> {
    let number = module.text("cold_junction_sensor").strip_prefix("ch")?.parse().ok()?;
    (module.text("cold_junction") == "channel").then(|| module.channel(number))
}

fn rtd_in_use(channel: ChannelSettings) -> Option<Sensor> {
    match wired(channel)? {
        Wired::Sensor(rtd @ Sensor::Rtd { .. }) if !channel.is_on("mask") => Some(rtd),
        _ => None,
    }
}

/// The error in a channel whose settings describe no sensor.
pub(super) fn conflict(channel: ChannelSettings) -> Option<Finding> {
    channel.kind().filter(|kind| *kind == ChannelKind::TemperatureInput)?;
    let choice = |key: &str| channel.text(key).unwrap_or_default();
    let error =
        |key, message: String, help: String| Finding::error(channel.object, channel.setting(key), message, help);
    if choice("sensor").starts_with("rtd") {
        let (metal, nominal, coefficient) = (choice("rtd_metal"), choice("rtd_nominal"), choice("rtd_coefficient"));
        let of_metal = || RTDS.iter().filter(|(known, ..)| *known == metal);
        let Some((.., coefficients)) = of_metal().find(|(_, nominals, _)| nominals.contains(&&*nominal)) else {
            let nominals: Vec<_> = of_metal().flat_map(|(_, nominals, _)| *nominals).copied().collect();
            let message = tr!("the module takes no {metal} sensor of {nominal} Ω");
            return Some(error("rtd_nominal", message, tr!("for {metal}, choose {}", nominals.join(tr!(" or ")))));
        };
        if !coefficients.contains(&&*coefficient) {
            let message = tr!("no {metal} sensor of {nominal} Ω has the coefficient {coefficient}");
            return Some(error("rtd_coefficient", message, tr!("choose {}", coefficients.join(tr!(" or ")))));
        }
    }
    let unknown =
        || error("sensor", tr!("the simulator does not know this sensor").into(), tr!("choose another").into());
    wired(channel).is_none().then(unknown)
}

/// The error in a module whose cold junction is left to a channel that cannot measure it.
pub(super) fn cold_junction_conflict(module: ModuleSettings) -> Option<Finding> {
    let number = compensating(module).filter(|channel| rtd_in_use(*channel).is_none())?.number;
    let message = tr!("channel {number} is to measure the cold junction, but has no RTD in use");
    let help = tr!("unmask it and set its sensor to an RTD, or choose the internal sensor");
    Some(Finding::error(module.object, module.setting("cold_junction_sensor"), message, help))
}
