//! The Ferrule binary: the command line, the controller and, with the `gui` feature, the IDE.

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

// Checking code makes millions of small objects, on several threads. The system's allocator is slower at that, and keeps
// what each thread has freed.
#[cfg(feature = "gui")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
