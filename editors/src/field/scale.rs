//! How far the slider of an input reaches.

use std::ops::RangeInclusive;

use ferrule_device_catalog::ChannelKind;
use ferrule_image::io::{Sensor, Wired};
use ferrule_project_format::{Object, Project};

/// For a counter whose settings tell no limit.
const USUAL_HZ: f64 = 10_000.0;

/// The quantity at a terminal.
pub struct Scale {
    pub reach: RangeInclusive<f64>,
    pub unit: String,
    pub decimals: usize,
}

impl Scale {
    /// It reaches past the channel's range, so that a fault can be tried.
    pub fn of(project: &Project, module: &Object, number: u32) -> Self {
        let of_module = |key| project.get(module.id, key).and_then(|value| value.as_real());
        let of_channel = |key: &str| project.get(module.id, &format!("ch{number}.{key}")).unwrap_or_default();
        let (low, high, unit, decimals) = match module.device.channel(number).map(|group| group.kind) {
            Some(ChannelKind::Encoder) => return Self { reach: -USUAL_HZ..=USUAL_HZ, unit: "Hz".into(), decimals: 0 },
            Some(ChannelKind::Frequency) => {
                let of_wheel = of_module("max_speed").zip(of_module("teeth")).map(|(rpm, teeth)| rpm * teeth / 60.0);
                (0.0, of_wheel.or(of_channel("max_hz").as_real()).unwrap_or(USUAL_HZ), "Hz".into(), 1)
            }
            Some(ChannelKind::TemperatureInput) => {
                let wired = wired(project, module, number).unwrap_or(Wired::Resistance);
                let (low, high) = match wired {
                    Wired::Sensor(sensor) => (sensor.signal(sensor.span().0), sensor.signal(sensor.span().1)),
                    _ => (wired.range().low.into(), wired.range().high.into()),
                };
                if wired.is_resistance() { (low, high, "Ω".into(), 2) } else { (low, high, "mV".into(), 3) }
            }
            _ => {
                let (low, high, unit) =
                    of_channel("range").as_text().and_then(ends).unwrap_or((4.0, 20.0, "mA".into()));
                (low, high, unit, 2)
            }
        };
        let beyond = (high - low) / 8.0;
        let start = if unit.ends_with('V') { low - beyond } else { 0.0 };
        Self { reach: start..=high + beyond, unit, decimals }
    }
}

/// The temperature sensor that a channel is set up for.
pub fn sensor(project: &Project, module: &Object, number: u32) -> Option<Sensor> {
    if let Wired::Sensor(sensor) = wired(project, module, number)? { Some(sensor) } else { None }
}

fn wired(project: &Project, module: &Object, number: u32) -> Option<Wired> {
    Wired::described(|key| project.get(module.id, &format!("ch{number}.{key}")).unwrap_or_default().to_string())
}

/// The ends and the unit of a range such as `4..20 mA`.
fn ends(range: &str) -> Option<(f64, f64, String)> {
    let (ends, unit) = range.split_once(' ')?;
    let (low, high) = ends.split_once("..")?;
    Some((low.parse().ok()?, high.parse().ok()?, unit.to_owned()))
}
