//! The window's side of a link: what the controller last said, and the requests that await a reply.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use ferrule_editors::live::{LiveValues, Prepared, Probe, Reading};
use ferrule_runtime_link::{
    Assignment, Client, Connection, LinkError, Login, Pending, Reply, Request, State, Status, Trust, Watch,
};

use super::redial::Redial;
use super::workbench::{Built, Errand};
use crate::simulator::Simulator;

/// News is gathered for this long before it is drawn, so that changing values do not keep a core busy.
const GATHERING: Duration = Duration::from_millis(60);

/// A link to a controller or to the simulator. Dropping it logs out and ends the simulator.
pub struct Link {
    client: Client,
    context: egui::Context,
    redial: Redial,
    pub login: Login,
    pub simulator: Option<Simulator>,
    connection: Connection,
    /// The last one seen, which is out of date once the link is lost.
    pub status: Status,
    pub live: LiveValues,
    watches: Vec<Watch>,
    pending: Vec<(Pending, Purpose)>,
    /// Signals of the field that wait for the reply to the last ones, by path.
    signals: BTreeMap<String, String>,
}

/// Why a request was sent, which says what to do with its reply.
pub enum Purpose {
    /// Only a refusal matters. The text names the request in it.
    Command(&'static str),
    Download {
        built: Arc<Built>,
        then_start: bool,
    },
    Errand(Errand),
    /// To write or force these prepared values.
    Assign(Vec<Prepared>),

    Signal,
    Tasks,
}

/// News from the link.
pub enum Event {
    Online,
    /// The link never came about.
    Failed(LinkError),
    Lost(LinkError),
    /// The lost link has come back by itself. This is the status that it was lost with.
    Reconnected(Box<Status>),
    /// It will not come back by itself.
    GaveUp(LinkError),
    Replied(Purpose, Result<Reply, LinkError>),
    /// The status differs from this earlier one.
    Changed(Box<Status>),
}

impl Link {
    pub fn open(context: &egui::Context, login: Login, simulator: Option<Simulator>) -> Self {
        Self {
            client: connect(context, &login),
            context: context.clone(),
            redial: Redial::default(),
            login,
            simulator,
            connection: Connection::Connecting,
            status: Status::default(),
            live: LiveValues::default(),
            watches: Vec::new(),
            pending: Vec::new(),
            signals: BTreeMap::new(),
        }
    }

    pub fn is_connecting(&self) -> bool {
        self.connection == Connection::Connecting
    }

    pub fn is_lost(&self) -> bool {
        matches!(self.connection, Connection::Closed(_))
    }

    /// Whether the link is lost, and is being brought back.
    pub fn is_reconnecting(&self) -> bool {
        self.redial.is_at_work()
    }

    /// Tries to bring a lost link back now, in place of later.
    pub fn hurry(&mut self) {
        self.redial.hurry();
    }

    pub fn is_downloading(&self) -> bool {
        self.pending.iter().any(|(_, purpose)| matches!(purpose, Purpose::Download { .. } | Purpose::Errand(_)))
    }

    /// The request of the life cycle that awaits its reply.
    pub fn errand(&self) -> Option<&Errand> {
        self.pending
            .iter()
            .find_map(|(_, purpose)| if let Purpose::Errand(errand) = purpose { Some(errand) } else { None })
    }

    /// The application's state, while the link stands.
    pub fn state(&self) -> Option<State> {
        matches!(self.connection, Connection::Online { .. }).then_some(self.status.state)
    }

    pub fn send(&mut self, request: Request, purpose: Purpose) {
        self.pending.push((self.client.send(request), purpose));
    }

    /// Sends a request whose reply the caller looks out for.
    pub fn ask(&self, request: Request) -> Pending {
        self.client.send(request)
    }

    /// Sets a signal of the simulated field. A slider moves faster than a slow task scans, so only its latest counts.
    pub fn set_signal(&mut self, path: String, value: String) {
        if !self.live.is_stale {
            self.signals.insert(path, value);
        }
    }

    /// Takes in what has arrived. Call it before drawing.
    pub fn receive(&mut self) -> Vec<Event> {
        let mut replies = Vec::new();
        for (pending, purpose) in std::mem::take(&mut self.pending) {
            match (pending.poll(), purpose) {
                (None, purpose) => self.pending.push((pending, purpose)),
                (Some(reply), purpose) => {
                    replies.push(Event::Replied(purpose, reply));
                }
            }
        }
        // The status is read after the replies, so that it shows their effect.
        let mut events = Vec::from_iter(self.redial());
        let (connection, status) = (self.client.connection(), self.client.status());
        match (std::mem::replace(&mut self.connection, connection.clone()), connection) {
            (Connection::Connecting, Connection::Online { fingerprint }) => {
                self.login.trust = Trust::Only(fingerprint);
                events.push(Event::Online);
            }
            (Connection::Connecting, Connection::Closed(error)) => return vec![Event::Failed(error)],
            (Connection::Online { .. }, Connection::Closed(error)) => {
                if self.simulator.is_none() {
                    self.redial.start();
                    self.context.request_repaint();
                }
                self.signals.clear();
                replies.push(Event::Lost(error));
            }
            _ => {}
        }
        if let Some(status) = status {
            self.take_readings();
            if status != self.status {
                self.live.is_running = status.state == State::Run;
                self.live.has_exception = status.state == State::Exception;
                self.live.forces = status.forces.clone();
                self.live.calls = status.calls().iter().map(|call| call.pou.clone()).collect();
                events.push(Event::Changed(Box::new(std::mem::replace(&mut self.status, status))));
            }
        }
        self.live.is_stale = self.is_lost() || self.client.is_silent();

        events.extend(replies);
        events
    }

    /// Monitors what the views have just asked for, and sends the signals that they set. Call it after drawing.
    pub fn flush(&mut self) {
        if !self.signals.is_empty() && !self.pending.iter().any(|(_, purpose)| matches!(purpose, Purpose::Signal)) {
            self.send(Request::Write { assignments: assignments(self.signals.clone()) }, Purpose::Signal);
            self.signals.clear();
        }
        self.watches = self.live.take_asked().into_iter().map(|Probe { path, call }| Watch { path, call }).collect();
        self.client.watch(&self.watches);
    }

    fn redial(&mut self) -> Option<Event> {
        Some(match self.redial.poll(&self.context, || connect(&self.context, &self.login))? {
            Ok((client, connection)) => {
                // It counts as online even if it has closed since, so that this loss is noticed too.
                (self.client, self.connection) = (client, connection);

                Event::Reconnected(Box::new(self.status.clone()))
            }
            Err(error) => Event::GaveUp(error),
        })
    }

    fn take_readings(&mut self) {
        let read = |watch: &Watch| {
            let ferrule_runtime_link::Reading { value, type_name, forced, address } = self.client.reading(watch)?;
            let reading = Reading { value: Some(value), type_name, is_forced: forced, address, ..Reading::default() };
            Some((Probe { path: watch.path.clone(), call: watch.call }, reading))
        };
        let readings = self.watches.iter().filter_map(read).collect();
        // A link that closed meanwhile has dropped its readings, and the last ones are to stay on show as stale.
        if self.client.status().is_some() {
            self.live.readings = readings;
        }
    }
}

fn connect(context: &egui::Context, login: &Login) -> Client {
    let context = context.clone();
    Client::connect(login.clone(), move || context.request_repaint_after(GATHERING))
}

/// Paths and IEC literals as the link takes them.
fn assignments(values: impl IntoIterator<Item = (String, String)>) -> Vec<Assignment> {
    values.into_iter().map(|(path, value)| Assignment::new(path, value)).collect()
}
