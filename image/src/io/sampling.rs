//! The settings of analog inputs that hand over every sample.

use serde::{Deserialize, Serialize};

use super::{AnalogInput, EventList, EventQueue};

/// An analog input whose signal is the mean of a buffer of 10 ms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SampledInput {
    pub analog: AnalogInput,
    /// The channel, counted from 0.
    pub index: u8,
    /// How many a buffer holds, up to [`Self::MOST_SAMPLES`].
    pub samples: u8,
    /// The weights of the latest reading and of those before it. None is no filter.
    pub taps: Vec<f64>,
    /// `NAME.channelsData[index]`: a ring, whose count is that of all the buffers so far.
    pub buffers: EventList,
    /// Present on a bus that calls a handler.
    pub queue: Option<EventQueue>,
}

impl SampledInput {
    /// The length of the array in a buffer.
    pub const MOST_SAMPLES: u8 = 100;
}
