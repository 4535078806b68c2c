//! Two or three modules that stand in for one.

use serde::{Deserialize, Serialize};

use crate::Location;

/// A redundant assembly. Every list in it that has an item for each member is in the order of `members`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assembly {
    pub members: Vec<AssemblyMember>,
    pub channels: Vec<AssemblyChannel>,
    /// Outputs, which every member is given.
    pub outputs: Vec<Replicated>,
    /// A flag is TRUE while it is so for any member.
    pub health: Health,
    /// TRUE when all members have failed.
    pub hardware_error: Location,
    /// TRUE while something that has failed is left out.
    pub degraded: Location,
}

/// One module of an assembly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AssemblyMember {
    /// The module's own `HwError`.
    pub hardware_error: Location,
    /// What the assembly says of the module.
    pub health: Health,
}

/// BOOLs that are TRUE while all is well.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Health {
    pub hardware: Option<Location>,
    pub inputs: Option<Location>,
    pub outputs: Option<Location>,
}

/// The same channel of every member.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AssemblyChannel {
    pub is_output: bool,
    pub masked: bool,
    /// For each member, the BOOLs of which any takes its channel out of the vote.
    pub faults: Vec<Vec<Location>>,
    pub values: Vec<Voted>,
    /// Its bit 0 says that the value is not good.
    pub status: Option<Replicated>,
}

/// An input whose value is that of one of the members.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Voted {
    pub point: Replicated,
    /// While all members take part.
    pub vote: Vote,
    /// While some are left out.
    pub degraded_vote: Vote,
}

/// A point of the assembly, and the same point of each member.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replicated {
    pub assembly: Location,
    pub members: Vec<Location>,
}

/// Which of the members' values counts. For BOOLs these are AND, OR, and two out of three.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Vote {
    Least,
    Greatest,
    Median,
}
