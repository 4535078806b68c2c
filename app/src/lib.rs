//! The Ferrule binary: the command line, the controller and, with the `gui` feature, the IDE.

mod allocator;
pub mod cli;
pub mod examples;
pub mod known_controllers;
mod lsp;
mod recorded_code;
mod retained_file;
pub mod simulator;
mod trace_table;
#[cfg(feature = "gui")]
pub mod window;
