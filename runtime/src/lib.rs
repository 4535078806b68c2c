//! The controller: compiled code, tasks, the simulated field, debugging and stored state.
//!
//! A [`Runner`] scans an application in virtual time, on the caller's thread. A [`Controller`] runs one in real
//! time, and serves the link. A [`TestRunner`] runs its unit tests.

mod application;
mod assignment;
mod carry_over;
mod controller;
mod engine;
mod expression;
mod field;
mod log;
mod ownership;
mod recording;
mod runner;
mod scan_cycle;
mod testing;
mod timing;

pub use application::check_point;
pub use controller::{Controller, OpenError, Settings};
pub use engine::LoadError;
pub use ferrule_runtime_link::Exception;
pub use recording::{
    Part, Playback, Recorded, RecordedFile, RecordedName, RecordedUnit, RecordedVariable, Recording, Scan,
};
pub use runner::Runner;
pub use testing::{TestFault, TestPlan, TestResult, TestRunner};
