//! The cables that join the crates of a bus in a ring.

use serde::{Deserialize, Serialize};

use crate::Location;

/// A ring, which carries on with one cable broken.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ring {
    /// In the order of the cables, the last of which leads back to the first crate.
    pub crates: Vec<RingCrate>,
    /// The index in `crates` of the one with the CPU.
    pub master: usize,
    /// The BOOL `Bus.RingIsBroken` and the STRING `Bus.RingBrokenPlace`, on a bus that has them.
    pub report: Option<(Location, Location)>,
}

/// A crate, and the cable to the next.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RingCrate {
    /// An index in [`super::Io::modules`].
    pub module: usize,
    /// The BOOL `sim.NAME.ring_broken`.
    pub broken: Location,
}
