use std::ops::Range;

use ferrule_image::{Encoded, Location, SymbolTable, Variable};
use ferrule_translation::tr;

use crate::engine::LiveMemory;

/// A checked value, and the place where it is to go.
#[derive(Clone)]
pub struct Write {
    pub location: Location,
    /// What it covers; see [`bits`].
    pub bits: Range<u64>,
    value: Encoded,
}

/// A checked value for a variable that may lie behind a pointer.
pub struct Prepared {
    pub path: String,
    variable: Variable,
    value: Encoded,
    /// Where the variable lay when the value was chosen for it, if the client has said so.
    pub meant_for: Option<u32>,
}

impl Prepared {
    /// Checks an IEC literal against the variable that `path` has been resolved to.
    pub fn new(symbols: &SymbolTable, path: &str, variable: Variable, literal: &str) -> Result<Self, String> {
        if variable.constant {
            return Err(tr!("`{path}` is a constant"));
        }
        let value = symbols.encode(variable.ty, literal).map_err(|cause| format!("`{path}`: {cause}"))?;
        Ok(Self { path: path.into(), variable, value, meant_for: None })
    }

    /// Its place, unless it lies behind a pointer or reference.
    pub fn fixed(&self) -> Option<Location> {
        self.variable.fixed()
    }

    /// Finds where the variable is at this moment.
    pub fn locate(&self, symbols: &SymbolTable, memory: &LiveMemory) -> Result<Write, String> {
        let inside = |location: Location| {
            let holds = memory.holds(location.address, symbols.size_of(location.ty));
            holds.then_some(location).ok_or(ferrule_image::AccessError::Outside)
        };
        let location = self.variable.locate(memory).and_then(inside);
        let location = location.map_err(|cause| format!("`{}`: {cause}", self.path))?;
        if self.meant_for.is_some_and(|address| address != location.address) {
            return Err(tr!("`{}` leads to another variable than the one that the value was typed for", self.path));
        }
        Ok(Write { location, bits: bits(symbols, location), value: self.value.clone() })
    }
}

impl Write {
    /// Stores the value.
    pub fn apply(&self, memory: &mut LiveMemory) {
        // `locate` has seen that the place lies in the memory, which is all that can fail.
        self.value.store(self.location, memory).ok();
    }
}

/// The bits of the memory that a value takes.
pub fn bits(symbols: &SymbolTable, location: Location) -> Range<u64> {
    let start = u64::from(location.address) * 8 + u64::from(location.bit.unwrap_or(0));
    start..start + if location.bit.is_some() { 1 } else { u64::from(symbols.size_of(location.ty)) * 8 }
}

/// Whether two ranges of [`bits`] have any in common.
pub fn overlap(one: &Range<u64>, other: &Range<u64>) -> bool {
    one.start < other.end && other.start < one.end
}
