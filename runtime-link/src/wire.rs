//! The frames that carry requests and replies. `docs/link.md` describes their order.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::{Reading, Reply, Request, Status, Watch};

/// The versions of the link that this release speaks. Adding a message or a field needs no new one.
pub const OLDEST_VERSION: u32 = 1;
pub const NEWEST_VERSION: u32 = 1;
pub const SOFTWARE: &str = concat!("Ferrule ", env!("CARGO_PKG_VERSION"));

/// How often each end shows that it is still there.
pub const HEARTBEAT: Duration = Duration::from_millis(500);
/// How often a controller does whose `Welcome` does not say.
pub const SLOW_HEARTBEAT: Duration = Duration::from_secs(2);
/// How late a heartbeat may be before the values count as stale.
pub const GRACE: Duration = Duration::from_millis(1500);
/// How long an end may be silent before the link counts as lost.
pub const SILENCE: Duration = Duration::from_secs(15);

#[derive(Serialize, Deserialize)]
pub enum ToController {
    Hello {
        oldest: u32,
        newest: u32,
        software: String,
    },
    Login {
        user: String,
        password: String,
    },
    Request {
        id: u64,
        request: Request,
    },
    /// Replaces the variables whose values are pushed.
    Subscribe {
        subscription: u64,
        watches: Vec<Watch>,
    },
    Heartbeat,
}

#[derive(Serialize, Deserialize)]
pub enum ToClient {
    Welcome {
        version: u32,
        software: String,
        #[serde(default)]
        heartbeat_ms: Option<u32>,
    },
    LoggedIn {
        status: Status,
    },
    /// The last frame of a link that does not come about.
    Refused {
        cause: String,
    },
    Reply {
        id: u64,
        result: Result<Reply, String>,
    },
    Status {
        status: Status,
    },
    /// The readings that have changed, by their index in the subscription.
    Values {
        subscription: u64,
        changed: Vec<(usize, Reading)>,
    },
    Heartbeat,
}

/// As much of a frame that cannot be read in full as is needed to deal with it.
#[derive(Deserialize)]
pub enum Unknown {
    Request { id: u64 },
    Reply { id: u64 },
    Status {},
    Values {},
}
