//! The IDE's views. Each draws the state that it is given and emits commands; none knows files or sockets.

mod cache;
pub mod code;
mod command;
pub mod field;
pub mod live;
pub mod messages;
pub mod object;
mod object_menu;
pub mod preview;
mod rack;
mod settings;
mod table;
pub mod tests;
pub mod theme;
pub mod tree;
mod variables;
mod view;
pub mod watch;
pub mod widgets;

pub use cache::Cache;
pub use command::{Command, TableKind, Target};
pub use variables::Variables;
pub use view::{FindingIndex, View};
