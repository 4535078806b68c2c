//! The places in which modules leave events for the program. `assets/libraries/devices.st` declares the events.

use serde::{Deserialize, Serialize};

use crate::Location;

/// An array, and the variable that tells how many of its elements are in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct EventList {
    /// An integer, which the program sets to 0 when it has taken the events.
    pub count: Location,
    /// The address of the first element.
    pub start: u32,
    /// The size of an element.
    pub stride: u32,
    pub capacity: u32,
}

/// One module's way into the list of the events that wait for a handler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct EventQueue {
    /// Each element is a pointer to the module's object, and the event at [`Self::EVENT_OFFSET`].
    pub list: EventList,
    /// The address of the module's object.
    pub node: u32,
    /// The integer that counts the events for which there was no room.
    pub lost: Location,
}

impl EventQueue {
    /// Every event has a timestamp, and so is aligned to 8 bytes.
    pub const EVENT_OFFSET: u32 = 8;
}
