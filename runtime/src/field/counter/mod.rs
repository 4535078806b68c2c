//! What the modules that count pulses do. They go on counting without a link, and report again when it is back.

pub mod encoder;
pub mod flow_metering;
pub mod frequency;
pub mod overspeed;
mod pulses;
mod tachometer;
