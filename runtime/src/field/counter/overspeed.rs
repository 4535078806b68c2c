//! A turbine's overspeed trip, which needs neither the program nor the link.

use ferrule_image::io::{Behaviour, Channel, Module, Overspeed, SpeedInput, TripRole};

use super::pulses;
use super::tachometer::{Alarms, Motion, Tachometer};
use crate::field::behaviour::{Context, MILLISECOND, Order, Simulate};
use crate::field::conditioning::{FAILURE, REJECTED};

const TEST_WITHOUT_RELAY: u8 = 1;
const TEST_WITH_RELAY: u8 = 2;
const RESET_TRIP: u8 = 3;
const RESET_FAULTS: u8 = 4;
const ABORT_TEST: u8 = 5;

/// How long a relay may take to follow its output.
const RELAY_TIME: i64 = 100 * MILLISECOND;

/// A speed channel remembers nothing itself: the trip measures for it.
#[derive(Default)]
pub struct Input;

impl Simulate<Channel> for Input {
    type Settings = SpeedInput;
}

/// What the module remembers.
#[derive(Default)]
pub struct Trip {
    /// For each speed channel, with what it last told the program.
    tachometers: Vec<(Tachometer, Motion)>,
    /// The commands of the settings and of the program, as they were last seen.
    commands: [u8; 2],
    alarms: Alarms,
    test: Option<Test>,
    /// That of the fastest protective input, or of a test.
    motion: Motion,
    at_trip: Motion,
    tripped_since: Option<i64>,
    implausible: bool,
    /// Since when the relay's feedback has differed from its output.
    relay_late_since: Option<i64>,
    relay_fault: bool,
    no_supply: bool,
    /// What the program last got: the state, and the numbers.
    reported: (u8, [f32; 5]),
}

/// A test has alarms of its own, so that it never blinds the module to a real overspeed.
#[derive(Clone, Copy)]
struct Test {
    command: u8,
    since: i64,
    alarms: Alarms,
    is_over: bool,
}

impl Simulate<Module> for Trip {
    type Settings = Overspeed;

    fn sense(&mut self, trip: &Overspeed, module: &Module, context: &Context<'_>) {
        self.obey(trip, context);
        let is_blind = self.watch(trip, module, context);
        self.run_test(trip, context.now);
        let is_tested = self.test.is_some_and(|test| test.command == TEST_WITH_RELAY && test.alarms.overspeed);
        if self.alarms.overspeed || is_tested || is_blind && trip.trips_when_blind {
            self.tripped_since.get_or_insert(context.now);
        } else if trip.trip_s > 0 {
            let lasts = i64::from(trip.trip_s) * 1000 * MILLISECOND;
            self.tripped_since.take_if(|since| context.now.wrapping_sub(*since) >= lasts);
        }
        self.diagnose(trip, module, context);
        self.report(trip, module, context);
        self.drive(trip, module, Order::Follow, context);
    }

    /// Whatever the order, since these outputs are the module's own.
    fn drive(&mut self, trip: &Overspeed, module: &Module, _: Order, context: &Context<'_>) {
        let alarms = self.shown_alarms();
        for (channel, role) in roles(trip, module) {
            let is_on = match role {
                TripRole::Feedback | TripRole::Supply => continue,
                TripRole::Overspeed => alarms.overspeed,
                TripRole::Relay => self.relay(trip),
                TripRole::Warning => alarms.warning,
                TripRole::Fault => self.implausible || self.relay_fault || self.no_supply,
            };
            context.memory.set_flag(channel.terminal, is_on && !module.disabled);
        }
    }
}

impl Trip {
    fn obey(&mut self, trip: &Overspeed, context: &Context<'_>) {
        self.test.take_if(|test| test.is_over);
        let given = [trip.command, context.memory.scalar(trip.points.command) as u8];
        if context.offline {
            return;
        }
        let before = std::mem::replace(&mut self.commands, given);
        for (command, _) in given.into_iter().zip(before).filter(|(command, before)| command != before) {
            match command {
                TEST_WITHOUT_RELAY | TEST_WITH_RELAY => {
                    self.test = Some(Test { command, since: context.now, alarms: Alarms::default(), is_over: false });
                }
                RESET_TRIP if !self.alarms.overspeed => (self.tripped_since, self.at_trip) = Default::default(),
                RESET_FAULTS => (self.relay_fault, self.relay_late_since) = Default::default(),
                ABORT_TEST => self.test = None,
                _ => {}
            }
        }
    }

    /// Measures the rotor, and tells whether none of the protective inputs is plausible.
    fn watch(&mut self, trip: &Overspeed, module: &Module, context: &Context<'_>) -> bool {
        self.tachometers.resize_with(speed_inputs(module).count(), Default::default);
        let (mut protective, mut plausible) = (0, Vec::new());
        for ((tachometer, _), (channel, input)) in self.tachometers.iter_mut().zip(speed_inputs(module)) {
            tachometer.measure(pulses::terminal(channel, context), &trip.measuring, context.now);
            if input.protects && !channel.masked {
                protective += 1;
                plausible.extend((tachometer.status == 0).then_some(tachometer.motion));
            }
        }
        self.implausible = plausible.len() < protective;
        let fastest = plausible.iter().copied().max_by(|one, other| one.speed.total_cmp(&other.speed));
        self.motion = fastest.unwrap_or(self.motion);
        if protective == 0 {
            (self.alarms, self.motion) = Default::default();
        }
        self.at_trip = self.alarms.compare(&plausible, &trip.limits).unwrap_or(self.at_trip);
        self.implausible && plausible.is_empty()
    }

    fn run_test(&mut self, trip: &Overspeed, now: i64) {
        if let Some(test) = &mut self.test {
            (self.motion, test.is_over) = Motion::of_test(&trip.test, now.wrapping_sub(test.since));
            self.at_trip = test.alarms.compare(&[self.motion], &trip.limits).unwrap_or(self.at_trip);
        }
    }

    fn diagnose(&mut self, trip: &Overspeed, module: &Module, context: &Context<'_>) {
        // The inputs in `%I` stand still while the link is lost, so it reads their terminals.
        let differs = |wanted: TripRole, from: bool| {
            roles(trip, module).filter(|(_, role)| *role == wanted).any(|(channel, _)| {
                let inverts = matches!(&channel.behaviour, Behaviour::DiscreteInput(input) if input.invert);
                ((context.memory.flag(channel.terminal) && !context.has(channel.open)) != inverts) != from
            })
        };
        self.no_supply = differs(TripRole::Supply, true);
        let is_late = differs(TripRole::Feedback, self.relay(trip));
        self.relay_late_since = is_late.then(|| self.relay_late_since.unwrap_or(context.now));
        self.relay_fault |= self.relay_late_since.is_some_and(|since| context.now.wrapping_sub(since) >= RELAY_TIME);
    }

    fn report(&mut self, trip: &Overspeed, module: &Module, context: &Context<'_>) {
        let (memory, alarms, test) = (context.memory, self.shown_alarms(), self.test.map(|test| test.command));
        for ((tachometer, shown), (channel, input)) in self.tachometers.iter_mut().zip(speed_inputs(module)) {
            let status;
            (*shown, status) = match channel.masked {
                true => (*shown, 0),
                _ if context.offline => (*shown, REJECTED | FAILURE),
                _ if input.shows_test && test.is_some() => (self.motion, 0),
                _ => (tachometer.motion, tachometer.status),
            };
            memory.set_real(channel.value, shown.speed);
            memory.set_real(input.acceleration, shown.acceleration);
            memory.set_scalar(input.status, status.into());
        }
        if !context.offline {
            let (tripped, [first, second]) = (self.tripped_since.is_some(), [TEST_WITHOUT_RELAY, TEST_WITH_RELAY]);
            let bits = [tripped, alarms.overspeed, alarms.warning, self.implausible, self.relay_fault, self.no_supply];
            let bits = bits.into_iter().chain([test == Some(first), test == Some(second)]);
            let (now, then) = (self.motion, self.at_trip);
            self.reported = (
                bits.rev().fold(0, |state, bit| state << 1 | u8::from(bit)),
                [now.speed, now.acceleration, now.setpoint(&trip.limits), then.speed, then.acceleration],
            );
        }
        memory.set_scalar(trip.points.state, self.reported.0.into());
        trip.points.numbers.into_iter().zip(self.reported.1).for_each(|(place, number)| memory.set_real(place, number));
    }

    fn shown_alarms(&self) -> Alarms {
        let test = self.test.map(|test| test.alarms).unwrap_or_default();
        Alarms { overspeed: self.alarms.overspeed || test.overspeed, warning: self.alarms.warning || test.warning }
    }

    fn relay(&self, trip: &Overspeed) -> bool {
        self.tripped_since.is_some() == trip.relay_closes
    }
}

fn speed_inputs(module: &Module) -> impl Iterator<Item = (&Channel, &SpeedInput)> {
    module.channels.iter().filter_map(|channel| match &channel.behaviour {
        Behaviour::Speed(input) => Some((channel, input)),
        _ => None,
    })
}

fn roles<'a>(trip: &'a Overspeed, module: &'a Module) -> impl Iterator<Item = (&'a Channel, TripRole)> {
    let channels = trip.roles.iter().filter_map(|(index, role)| Some((module.channels.get(*index)?, *role)));
    channels.filter(|(channel, _)| !channel.masked)
}
