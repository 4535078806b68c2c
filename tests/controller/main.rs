//! The controller and its link, through the command line and through the client that the IDE uses.

mod analog;
mod assemblies;
mod bench;
mod call_stack;
mod counters;
mod debugging;
mod diagnostics;
mod events;
mod exceptions;
mod fail_safe;
mod field;
mod forcing;
mod life_cycle;
mod link;
mod objects;
mod online_change;
mod overspeed;
mod rig;
mod run;
mod sampling;
mod simulator;
mod temperature;
mod tuning;
mod unit_tests;
mod whole_objects;
