//! What inputs for resistance thermometers and thermocouples do.

use ferrule_image::io::{
    Channel, ColdJunction, ColdJunctionInput, Conditioning, Module, Range, Sensor, TemperatureInput, ValueType, Wired,
};

use super::analog::code;
use super::behaviour::{Context, Simulate};
use super::conditioning::{Conditioner, range_faults};

/// How far the converter reaches, in ohms or mV.
const REACH: f32 = 500.0;
/// In °C. It keeps the rounded ends of a published table within a sensor's range.
const TOLERANCE: f64 = 0.1;

/// What an input remembers.
#[derive(Default)]
pub struct Input {
    measured: Conditioner,
    electrical: Conditioner,
    thermometer: Thermometer,
    cold_junction: Thermometer,
    last_good: f32,
}

impl Simulate<Channel> for Input {
    type Settings = TemperatureInput;

    fn sense(&mut self, input: &TemperatureInput, channel: &Channel, context: &Context<'_>) {
        let (value, status) = if channel.masked { (None, 0) } else { self.measure(input, channel, context) };
        self.last_good = value.unwrap_or(self.last_good);
        context.memory.set_real(channel.value, self.last_good);
        context.memory.set_scalar(input.status, status.into());
    }
}

impl Input {
    fn measure(&mut self, input: &TemperatureInput, channel: &Channel, context: &Context<'_>) -> (Option<f32>, u8) {
        let (is_resistance, range) = (input.wired.is_resistance(), input.wired.range());
        let converter = Range { low: if is_resistance { 0.0 } else { -REACH }, high: REACH };
        let signal = context.memory.real(channel.terminal);
        let (measured, faults) = match input.wired {
            _ if context.offline => (f32::NAN, 0),
            // The measuring current drives an open input to its upper end.
            _ if context.has(channel.open) => (f32::NAN, range_faults(f32::INFINITY, range, converter)),
            Wired::Resistance | Wired::Voltage => (signal, range_faults(signal, range, converter)),
            Wired::Sensor(sensor) => {
                let mut whole = f64::from(signal);
                if !is_resistance {
                    whole += sensor.signal(self.cold_junction.at(input.cold_junction, context).into());
                }
                (self.thermometer.read(sensor, whole), range_faults(whole as f32, range_of(sensor), converter))
            }
        };
        let (measured, status) = self.measured.take(measured, faults, &input.conditioning, context.now);
        let value = measured.and_then(|measured| {
            let smoothing = Conditioning { low_limit: None, high_limit: None, rate: None, ..input.conditioning };
            let signal = self.electrical.take(signal, 0, &smoothing, context.now).0?;
            Some(match input.value_type {
                ValueType::Adc => code(signal, converter),
                ValueType::Electrical => signal,
                ValueType::Engineering => input.conditioning.scaling.apply(measured),
            })
        });
        (value, status)
    }
}

fn range_of(sensor: Sensor) -> Range {
    let (low, high) = sensor.span();
    Range { low: sensor.signal(low - TOLERANCE) as f32, high: sensor.signal(high + TOLERANCE) as f32 }
}

/// Finds temperatures. It keeps the last, since the search is slow and most signals stand still.
#[derive(Default)]
struct Thermometer(Option<(Sensor, f64, f32)>);

impl Thermometer {
    fn read(&mut self, sensor: Sensor, signal: f64) -> f32 {
        self.0.take_if(|(known, at, _)| (*known, *at) != (sensor, signal));
        let search = || if signal.is_nan() { f32::NAN } else { sensor.celsius(signal) as f32 };
        self.0.get_or_insert_with(|| (sensor, signal, search())).2
    }

    /// The temperature of a cold junction, which is no number if its sensor has failed.
    fn at(&mut self, source: ColdJunction, context: &Context<'_>) -> f32 {
        match source {
            ColdJunction::Preset(celsius) => celsius,
            ColdJunction::Given(place) => context.memory.real(place),
            ColdJunction::Measured { sensor, terminal, open } => {
                let (ohms, Range { low, high }) = (context.memory.real(terminal), range_of(sensor));
                if (low..=high).contains(&ohms) && !context.has(open) {
                    self.read(sensor, ohms.into())
                } else {
                    f32::NAN
                }
            }
        }
    }
}

/// What the input `ColdJunction` remembers.
#[derive(Default)]
pub struct ColdJunctionState {
    thermometer: Thermometer,
    last_good: f32,
}

impl Simulate<Module> for ColdJunctionState {
    type Settings = ColdJunctionInput;

    fn sense(&mut self, shown: &ColdJunctionInput, _: &Module, context: &Context<'_>) {
        let celsius = self.thermometer.at(shown.source, context);
        if !context.offline && !celsius.is_nan() {
            self.last_good = celsius;
        }
        context.memory.set_real(shown.input, self.last_good);
    }
}
