//! The controller and its link, through the command line and through the client that the IDE uses.

mod analog;
mod assemblies;
mod bench;
mod debugging;
mod events;
mod exceptions;
mod fail_safe;
mod field;
mod forcing;
mod life_cycle;
mod link;
mod objects;
mod online_change;
mod rig;
mod run;
mod simulator;
mod unit_tests;
