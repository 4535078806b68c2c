//! Watching the BOOL that makes the flight recorder keep its record.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use ferrule_image::{Elementary, Location};
use ferrule_translation::tr;

use super::EndOfScan;
use crate::assignment::bits;
use crate::engine::Executable;
use crate::ownership::Owners;

/// What passes from one tape to the next, so that no edge falls between them.
#[derive(Default)]
pub struct TripMemory {
    /// Whether the BOOL was last seen FALSE.
    pub was_false: AtomicBool,
    /// Whether a record waits to be seen, so that a trip must not take its place.
    pub is_blocked: AtomicBool,
    /// How many trips came meanwhile.
    pub missed: AtomicU32,
}

/// The BOOL in one application.
pub struct Trip {
    pub path: String,
    location: Location,
    owners: Owners,
    memory: Arc<TripMemory>,
}

impl Trip {
    /// Finds the BOOL, or says why this cannot be one.
    pub fn new(path: &str, executable: &Executable, memory: &Arc<TripMemory>) -> Result<Self, String> {
        let symbols = &executable.image.program.symbols;
        let variable = symbols.resolve(path).map_err(|error| error.to_string())?;
        if variable.ty != Elementary::Bool.into() {
            return Err(tr!("`{path}` is of type {}, and a trip must be a BOOL", symbols.type_name(variable.ty)));
        }
        let location = variable.fixed().ok_or_else(|| tr!("`{path}` has no fixed place, which a trip needs"))?;
        let owners = executable.ownership.owners_of(&bits(symbols, location));
        Ok(Self { path: path.into(), location, owners, memory: memory.clone() })
    }

    /// Whether it has become TRUE since it was last looked at.
    pub(super) fn has_risen(&self, end: &EndOfScan) -> bool {
        let is_true = end.memory.flag(self.location);
        !self.owners.meets(end.busy) && self.memory.was_false.swap(!is_true, Relaxed) && is_true
    }

    /// Whether the record of a trip that has come can be kept. If not, the trip is counted.
    pub fn claim(&self) -> bool {
        let is_blocked = self.memory.is_blocked.load(Relaxed);
        self.memory.missed.fetch_add(is_blocked.into(), Relaxed);
        !is_blocked
    }
}
