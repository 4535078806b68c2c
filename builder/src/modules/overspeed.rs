//! A turbine's overspeed trip.

use ferrule_image::io::{
    Behaviour, Logic, Measuring, Overspeed, SpeedInput, SpeedLimits, SpeedTest, TripPoints, TripRole,
};

use super::{ChannelSettings, ModuleSettings, Places, counter};
use crate::Finding;

/// By their codes.
const COMMANDS: [&str; 6] = ["none", "test1", "test2", "reset-trip", "reset-faults", "abort-test"];

pub(super) fn input(channel: ChannelSettings, places: &Places) -> Result<Behaviour, Finding> {
    Ok(Behaviour::Speed(SpeedInput {
        status: places.member(channel, "Status")?,
        acceleration: places.member(channel, "Acceleration")?,
        protects: channel.value("speed_role").as_text() != Some("free"),
        shows_test: counter::has_generator(channel),
    }))
}

pub(super) fn logic(module: ModuleSettings, places: &Places) -> Result<Logic, Finding> {
    let point = |name| places.module.member(name);
    let channels = ChannelSettings::all(module.project, module.object);
    Ok(Logic::Overspeed(Box::new(Overspeed {
        measuring: Measuring {
            teeth: module.whole("teeth"),
            pulses: module.whole("speed_pulses"),
            acceleration_ms: module.whole("acceleration_ms"),
            max_speed: module.real("max_speed"),
            max_acceleration: module.real("max_acceleration"),
        },
        limits: SpeedLimits {
            trip: module.real("trip_speed"),
            acceleration_gain: module.real("acceleration_gain"),
            lowest_trip: module.real("min_trip_speed"),
            trip_hysteresis: module.real("trip_hysteresis"),
            warning: module.real("warning_speed"),
            warning_hysteresis: module.real("warning_hysteresis"),
        },
        trip_s: module.whole("trip_s"),
        relay_closes: module.text("relay") == "closes",
        trips_when_blind: module.text("on_implausible") == "trip",
        test: SpeedTest {
            start: module.real("test_start_speed"),
            end: module.real("test_end_speed"),
            acceleration: module.real("test_acceleration"),
        },
        command: COMMANDS.iter().position(|key| *key == module.text("command")).unwrap_or(0) as u8,
        roles: channels.filter_map(|channel| Some((channel.index(), role(channel)?))).collect(),
        points: TripPoints {
            state: point("State")?,
            numbers: [
                point("Speed")?,
                point("Acceleration")?,
                point("Setpoint")?,
                point("TripSpeed")?,
                point("TripAcceleration")?,
            ],
            command: point("Command")?,
        },
    })))
}

fn role(channel: ChannelSettings) -> Option<TripRole> {
    match &*channel.text("input_role").or_else(|| channel.text("output_role"))? {
        "feedback" => Some(TripRole::Feedback),
        "supply" => Some(TripRole::Supply),
        "trip" => Some(TripRole::Overspeed),
        "relay" => Some(TripRole::Relay),
        "warning" => Some(TripRole::Warning),
        "fault" => Some(TripRole::Fault),
        _ => None,
    }
}
