//! The service link between the IDE and a controller: messages, TLS, login, and the client and server ends.

mod address;
mod certificate;
mod client;
mod client_connection;
mod comparison;
mod debugging;
mod error;
mod frame;
mod known_controllers;
mod log;
mod mode;
mod recorder;
mod request;
mod server;
mod statistics;
mod status;
mod tls;
mod trace;
mod wire;

pub use address::{DEFAULT_PORT, with_port};
pub use certificate::{Fingerprint, Identity, random_password};
pub use client::{Client, Connection, Login, Pending, Trust};
pub use comparison::{Comparison, Difference, Paths, Preview};
pub use debugging::{DebugPoint, FollowedFile, HitRule, PointRules, PointState, SourceLine, Spot};
pub use error::LinkError;
pub use known_controllers::KnownControllers;
pub use log::{LogEntry, LogLevel, utc_text};
pub use mode::{Effect, Mode};
pub use recorder::{KeptRecord, RecorderSettings, RecorderStatus};
pub use request::{Assignment, Reading, Reply, Request, Reset, SavedValue, Step, Watch};
pub use server::{Server, Service, Session};
pub use statistics::{Activity, TaskStatistics};
pub use status::{
    ApplicationStatus, Breakpoint, Call, CallMemory, Exception, Force, Halt, MOST_CALLS, Place, Source, State, Status,
    Switch,
};
pub use trace::{Edge, Trace, TraceChannel, TraceSettings, TraceState, Trigger};
