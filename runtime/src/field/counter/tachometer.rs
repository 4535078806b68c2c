//! A rotor's speed and acceleration, and what they mean for its trip.

use ferrule_image::io::{Measuring, SpeedLimits, SpeedTest, Window};

use super::pulses::Train;
use crate::field::behaviour::MILLISECOND;
use crate::field::conditioning::{FAILURE, REJECTED};

/// The bits of a channel's `Status` that tell why its speed cannot be true.
const TOO_FAST: u8 = 1 << 1;
const TOO_SUDDEN: u8 = 1 << 2;

/// In rpm and rpm/s.
#[derive(Clone, Copy, Default)]
pub struct Motion {
    pub speed: f32,
    pub acceleration: f32,
}

impl Motion {
    /// Where the ramp of a test stands after this many ns, and whether that is its end.
    pub fn of_test(test: &SpeedTest, elapsed: i64) -> (Self, bool) {
        let way = f64::from(test.end - test.start);
        let covered = f64::from(test.acceleration) * elapsed as f64 / 1e9;
        let speed = (f64::from(test.start) + covered.min(way.abs()).copysign(way)) as f32;
        (Self { speed, acceleration: test.acceleration.copysign(way as f32) }, covered >= way.abs())
    }

    /// The speed at which a rotor that accelerates like this is tripped.
    pub fn setpoint(self, limits: &SpeedLimits) -> f32 {
        (limits.trip - limits.acceleration_gain * self.acceleration.max(0.0)).max(limits.lowest_trip)
    }
}

/// What one input remembers.
#[derive(Default)]
pub struct Tachometer {
    train: Train,
    /// The time and the speed from which the next acceleration is measured.
    reference: Option<(i64, f64)>,
    acceleration: f32,
    /// The last that was plausible.
    pub motion: Motion,
    pub status: u8,
}

impl Tachometer {
    pub fn measure(&mut self, hz: f32, measuring: &Measuring, now: i64) {
        self.train.advance(hz, now);
        let speed = self.train.mean(Window::Pulses(measuring.pulses)) * 60.0 / f64::from(measuring.teeth.max(1));
        let (then, earlier) = *self.reference.get_or_insert((now, speed));
        let elapsed = now.wrapping_sub(then);
        if elapsed >= i64::from(measuring.acceleration_ms.max(1)) * MILLISECOND {
            self.acceleration = ((speed - earlier) * 1e9 / elapsed as f64) as f32;
            self.reference = Some((now, speed));
        }
        let faults = [
            (hz.is_nan() || hz < 0.0, FAILURE),
            (speed as f32 > measuring.max_speed, TOO_FAST),
            (self.acceleration.abs() > measuring.max_acceleration, TOO_SUDDEN),
        ];
        self.status = faults.iter().filter(|(present, _)| *present).fold(0, |status, (_, bit)| status | bit | REJECTED);
        if self.status == 0 {
            self.motion = Motion { speed: speed as f32, acceleration: self.acceleration };
        }
    }
}

/// The two comparisons, each with its hysteresis.
#[derive(Clone, Copy, Default)]
pub struct Alarms {
    pub overspeed: bool,
    pub warning: bool,
}

impl Alarms {
    /// Compares what each input shows, of which any one is enough. Gives the motion that has just begun an overspeed.
    /// With no input to go by, both stay as they are.
    pub fn compare(&mut self, motions: &[Motion], limits: &SpeedLimits) -> Option<Motion> {
        motions.first()?;
        let lowered = |is_on: bool, percent: f32| if is_on { 1.0 - percent / 100.0 } else { 1.0 };
        let warning = limits.warning * lowered(self.warning, limits.warning_hysteresis);
        self.warning = motions.iter().any(|motion| motion.speed > warning);
        let factor = lowered(self.overspeed, limits.trip_hysteresis);
        let cause = motions.iter().copied().find(|motion| motion.speed >= motion.setpoint(limits) * factor);
        let was_on = std::mem::replace(&mut self.overspeed, cause.is_some());
        cause.filter(|_| !was_on)
    }
}
