//! Device descriptions as data: parameters, channels, faceplates, placement rules and bus timing.

mod assembly;
mod bus;
mod catalog;
mod channel;
mod description;
mod device;
mod label;
mod look;
pub mod number;
mod parameter;
mod placement;
mod simulation;
mod slots;
mod soundness;
mod text_value;
mod words;

pub use bus::{BusDemands, BusMaster, BusTiming, MAX_POLL_INTERVAL_MS, ModuleTime, crate_timing_ms};
pub use catalog::{Catalog, CatalogError};
pub use channel::{
    ChannelGroup, ChannelKind, Direction, IoBlock, IoPoint, Logic, Part, PointDescription, PointRole, PointType,
    Signal, SignalRole,
};
pub use device::{Device, Role, Template};
pub use label::{Label, Language, Wording, closest, fold, same_words};
pub use look::{AddressSwitch, Faceplate, Frame, FrameStyle};
pub use parameter::{Choice, Formula, Parameter, ParameterType, Value, ValueError};
pub use placement::{End, Need, Rule};
pub use simulation::range_ends;
pub use slots::Slots;
pub use words::is_reserved_word;
