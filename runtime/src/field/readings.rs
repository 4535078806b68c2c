//! Inputs that only show a signal: supply voltages, link states, the bits of open wires.

use ferrule_image::io::{Module, Reading};

use super::behaviour::{Context, Simulate};

/// The last value of each reading, which stays while the module is offline.
#[derive(Default)]
pub struct Readings(Vec<u64>);

impl Simulate<Module> for Readings {
    type Settings = Vec<Reading>;

    fn sense(&mut self, readings: &Vec<Reading>, _: &Module, context: &Context<'_>) {
        self.0.resize(readings.len(), 0);
        for (last, reading) in self.0.iter_mut().zip(readings) {
            if !context.offline {
                *last = reading.signal.map_or(0, |signal| context.memory.scalar(signal));
            }
            context.memory.set_scalar(reading.input, *last);
        }
    }
}
