//! Values that outlast an application. Variables are matched by path and type, never by address.

mod conversion;
mod differences;
mod inventory;
mod matching;
mod online_change;
mod overlap;
mod pool;
mod retained;
mod spelling;
mod targets;

pub use differences::differences;
pub use online_change::{Fault, OnlineChange};
pub use retained::{Retained, RetainedVariables};
