//! The IDE's views. Each draws the state that it is given and emits commands; none knows files or sockets.

mod assembly;
mod bus;
mod cache;
mod clipboard;
pub mod code;
mod command;
mod drag;
mod drawing;
pub mod field;
mod health;
pub mod live;
pub mod messages;
pub mod object;
mod object_menu;
pub mod picker;
mod place;
pub mod preview;
mod rack;
pub mod recorder;
mod settings;
mod table;
pub mod tasks;
pub mod tests;
pub mod theme;
pub mod trace;
pub mod tree;
mod tuning;
mod variables;
mod view;
pub mod watch;
pub mod widgets;

pub use cache::Cache;
pub use command::{Command, TableKind, Target, TuningCommand};
pub use place::Place;
pub use variables::Variables;
pub use view::{FindingIndex, View};
