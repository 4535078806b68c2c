use std::collections::HashMap;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::Instant;

use ferrule_translation::tr;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};

use crate::client_connection::{self, Outgoing};
use crate::{Fingerprint, LinkError, Reading, Reply, Request, Status, Watch, with_port};

/// The client's end of a link. It works on a thread of its own, and only the methods that say so wait, so a UI
/// thread can use it. Dropping it logs out.
pub struct Client {
    shared: Arc<Shared>,
    outgoing: UnboundedSender<Outgoing>,
}

/// Where to connect, and as whom.
#[derive(Clone)]
pub struct Login {
    /// `HOST:PORT`, or a host alone.
    pub address: String,
    pub user: String,
    pub password: String,
    pub trust: Trust,
}

/// Which certificate a controller must show before it is sent the password.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trust {
    /// Only this one.
    Only(Fingerprint),
    /// Any: the user has agreed to trust a controller that is seen for the first time.
    FirstSeen,
    /// None: the link fails with [`LinkError::Untrusted`], which has the fingerprint to show to the user.
    Nothing,
}

/// How far a link has come. A closed one stays closed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Connection {
    #[default]
    Connecting,
    Online {
        fingerprint: Fingerprint,
    },
    Closed(LinkError),
}

/// A request whose reply may not have come yet.
#[must_use = "a request can be refused"]
pub struct Pending {
    reply: mpsc::Receiver<Result<Reply, LinkError>>,
    shared: Arc<Shared>,
}

pub(crate) struct Shared {
    mirror: Mutex<Mirror>,
    changed: Condvar,
    wake: Box<dyn Fn() + Send + Sync>,
}

/// The latest of what the controller has pushed. Older news is overwritten, so a client that never looks stays small.
#[derive(Default)]
pub(crate) struct Mirror {
    pub connection: Connection,
    pub status: Status,
    pub subscription: u64,
    pub watches: Vec<Watch>,
    pub readings: HashMap<Watch, Reading>,
    /// Since when no values have come for the latest watches.
    pub unanswered_since: Option<Instant>,
    pub is_silent: bool,
}

impl Client {
    /// Starts to connect and log in. `wake` is called, on another thread, whenever there is something new to see.
    pub fn connect(mut login: Login, wake: impl Fn() + Send + Sync + 'static) -> Self {
        login.address = with_port(&login.address);
        let shared = Arc::new(Shared { mirror: Mutex::default(), changed: Condvar::new(), wake: Box::new(wake) });
        let (outgoing, queue) = unbounded_channel();
        let (address, theirs) = (login.address.clone(), shared.clone());
        let thread = thread::Builder::new().name("link".into());
        if let Err(error) = thread.spawn(move || client_connection::run(&login, &theirs, queue)) {
            shared.mirror().connection =
                Connection::Closed(LinkError::Unreachable { address, cause: error.to_string() });
        }
        Self { shared, outgoing }
    }

    /// How far the link has come.
    pub fn connection(&self) -> Connection {
        self.shared.mirror().connection.clone()
    }

    /// The controller's status, while online. When a reply has come, it already shows that request's effect.
    pub fn status(&self) -> Option<Status> {
        let mirror = self.shared.mirror();
        matches!(mirror.connection, Connection::Online { .. }).then(|| mirror.status.clone())
    }

    /// Whether the link stands but news is overdue, so that the status and the readings may be out of date.
    pub fn is_silent(&self) -> bool {
        self.shared.mirror().is_silent
    }

    /// Queues a request. Requests are carried out in order, and may be sent while still connecting.
    pub fn send(&self, request: Request) -> Pending {
        let (sender, reply) = mpsc::channel();
        // On a closed link this drops `sender`, which `Pending` reports.
        self.outgoing.send(Outgoing::Request(request, sender)).ok();
        Pending { reply, shared: self.shared.clone() }
    }

    /// Sets the variables whose values the controller pushes. The same list again costs only the comparison.
    pub fn watch(&self, watches: &[Watch]) {
        let mirror = &mut *self.shared.mirror();
        if mirror.watches != watches {
            mirror.subscription += 1;
            mirror.watches = watches.to_vec();
            let mut earlier = std::mem::take(&mut mirror.readings);
            mirror.readings = watches.iter().filter_map(|watch| earlier.remove_entry(watch)).collect();
            mirror.unanswered_since = mirror.unanswered_since.or(Some(Instant::now())).filter(|_| !watches.is_empty());
            self.outgoing.send(Outgoing::Subscription).ok();
        }
    }

    /// The latest reading of a watched variable. There is none until the first arrives, and none on a closed link.
    pub fn reading(&self, watch: &Watch) -> Option<Reading> {
        self.shared.mirror().readings.get(watch).cloned()
    }

    /// Waits until the login has succeeded or failed, and gives the fingerprint of the controller's certificate.
    pub fn wait_online(&self) -> Result<Fingerprint, LinkError> {
        let mut mirror = self.shared.mirror();
        loop {
            match &mirror.connection {
                Connection::Connecting => {}
                Connection::Online { fingerprint } => return Ok(*fingerprint),
                Connection::Closed(error) => return Err(error.clone()),
            }
            mirror = self.shared.changed.wait(mirror).unwrap_or_else(PoisonError::into_inner);
        }
    }
}

impl Pending {
    /// The reply, if it has come. Drop the `Pending` once it has given one.
    pub fn poll(&self) -> Option<Result<Reply, LinkError>> {
        match self.reply.try_recv() {
            Ok(result) => Some(result),
            Err(mpsc::TryRecvError::Empty) => None,
            Err(mpsc::TryRecvError::Disconnected) => Some(Err(self.why_closed())),
        }
    }

    /// Waits for the reply, or for the link to be lost.
    pub fn wait(self) -> Result<Reply, LinkError> {
        self.reply.recv().unwrap_or_else(|_| Err(self.why_closed()))
    }

    fn why_closed(&self) -> LinkError {
        match &self.shared.mirror().connection {
            Connection::Closed(error) => error.clone(),
            _ => LinkError::Refused(tr!("the request has already been answered").into()),
        }
    }
}

impl Shared {
    pub fn mirror(&self) -> MutexGuard<'_, Mirror> {
        self.mirror.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn set_silent(&self, is_silent: bool) {
        if std::mem::replace(&mut self.mirror().is_silent, is_silent) != is_silent {
            self.announce();
        }
    }

    /// Tells everyone who waits that there is news.
    pub fn announce(&self) {
        self.changed.notify_all();
        (self.wake)();
    }
}
