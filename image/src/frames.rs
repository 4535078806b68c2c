//! What is needed to rebuild a call stack, with its instances and variables, after a trap.

use serde::{Deserialize, Serialize};

/// One function of a WebAssembly module.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct FunctionFrame {
    /// Its index in the module.
    pub index: u32,
    /// The bytes of the stack that a call takes.
    pub size: u32,
    /// The offset in the module from which on it has taken those, and has noted its instance.
    pub entered: u32,
    /// The offset from which on its variables have their initial values.
    pub ready: u32,
    /// An index in [`crate::SourceMap::pous`].
    pub pou: Option<u32>,
    /// Where each of that POU's variables is.
    pub variables: Vec<Kept>,
    /// See [`crate::abi::FAILED_SITE`].
    #[serde(default)]
    pub failing_sites: Vec<crate::SiteId>,
}

/// Where a variable of a call is found after a trap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kept {
    /// At this offset in the frame.
    InFrame(u32),
    /// In this slot, if this very call has set its bit in [`crate::abi::SAVED_SLOTS`].
    Saved(u8),
    /// It was in a register, or does not belong to the call.
    Nowhere,
}
