//! The thread behind a [`crate::Client`].

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, ErrorKind};
use std::pin::pin;
use std::sync::mpsc::Sender;
use std::time::Duration;

use ferrule_translation::tr;
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::sync::mpsc::UnboundedReceiver;
use tokio::time::timeout;
use tokio_rustls::client::TlsStream;
use tokio_rustls::rustls::pki_types::ServerName;

use crate::client::Shared;
use crate::wire::{
    GRACE, HEARTBEAT, NEWEST_VERSION, OLDEST_VERSION, SLOW_HEARTBEAT, SOFTWARE, ToClient, ToController, Unknown,
};
use crate::{Connection, Fingerprint, LinkError, Login, Reply, Request, Status, Trust, frame, tls};

type ReplySender = Sender<Result<Reply, LinkError>>;
/// The requests that have been sent and not yet answered.
type Waiting = RefCell<HashMap<u64, ReplySender>>;

pub enum Outgoing {
    Request(Request, ReplySender),
    /// The watches in the mirror have changed.
    Subscription,
}

struct LoggedIn {
    stream: TlsStream<TcpStream>,
    fingerprint: Fingerprint,
    status: Status,
    /// How often the controller sends something at least.
    heartbeat: Duration,
}

/// Runs a link from connecting to its end.
pub fn run(login: &Login, shared: &Shared, mut queue: UnboundedReceiver<Outgoing>) {
    let waiting = Waiting::default();
    let error = match tokio::runtime::Builder::new_current_thread().enable_all().build() {
        Ok(runtime) => runtime.block_on(converse(login, shared, &mut queue, &waiting)),
        Err(error) => LinkError::Unreachable { address: login.address.clone(), cause: error.to_string() },
    };
    let mut mirror = shared.mirror();
    mirror.connection = Connection::Closed(error);
    mirror.readings.clear();
    drop(mirror);
    // Only now, so that every open request finds the cause.
    drop((queue, waiting));
    shared.announce();
}

async fn converse(
    login: &Login,
    shared: &Shared,
    queue: &mut UnboundedReceiver<Outgoing>,
    waiting: &Waiting,
) -> LinkError {
    let LoggedIn { stream, fingerprint, status, heartbeat } = match log_in(login).await {
        Ok(online) => online,
        Err(error) => return error,
    };
    {
        let mut mirror = shared.mirror();
        mirror.connection = Connection::Online { fingerprint };
        mirror.status = status;
    }
    shared.announce();
    let (mut reader, mut writer) = tokio::io::split(stream);
    let ended = tokio::select! {
        ended = receive(&mut reader, shared, waiting, heartbeat + GRACE) => ended,
        ended = transmit(&mut writer, shared, queue, waiting) => ended,
    };
    let cause = ended.map_or_else(|error| error.to_string(), |()| tr!("the client has logged out").into());
    LinkError::Lost { address: login.address.clone(), cause }
}

async fn log_in(login: &Login) -> Result<LoggedIn, LinkError> {
    let address = || login.address.clone();
    let unreachable = |error: io::Error| LinkError::Unreachable { address: address(), cause: error.to_string() };
    let failed = |error: io::Error| match error.kind() {
        ErrorKind::InvalidData => LinkError::NotAController { address: address(), cause: error.to_string() },
        _ => unreachable(error),
    };
    let socket = frame::unless_silent(TcpStream::connect(&login.address)).await.map_err(unreachable)?;
    let mut stream = encrypt(socket).await.map_err(failed)?;
    let certificate = stream.get_ref().1.peer_certificates().and_then(<[_]>::first);
    let found = Fingerprint::of(certificate.ok_or_else(|| failed(ErrorKind::InvalidData.into()))?);
    match login.trust {
        Trust::Nothing => return Err(LinkError::Untrusted { address: address(), found }),
        Trust::Only(expected) if expected != found => {
            return Err(LinkError::CertificateChanged { address: address(), expected, found });
        }
        Trust::Only(_) | Trust::FirstSeen => {}
    }
    let hello = ToController::Hello { oldest: OLDEST_VERSION, newest: NEWEST_VERSION, software: SOFTWARE.into() };
    let mut answer = ask(&mut stream, &hello).await.map_err(failed)?;
    let mut heartbeat = SLOW_HEARTBEAT;
    if let ToClient::Welcome { heartbeat_ms, .. } = answer {
        heartbeat = heartbeat_ms.map_or(heartbeat, |period| Duration::from_millis(period.into()));
        let login = ToController::Login { user: login.user.clone(), password: login.password.clone() };
        answer = ask(&mut stream, &login).await.map_err(failed)?;
    }
    match answer {
        ToClient::LoggedIn { status } => Ok(LoggedIn { stream, fingerprint: found, status, heartbeat }),
        ToClient::Refused { cause } => Err(LinkError::LoginRefused { address: address(), cause }),
        _ => Err(LinkError::NotAController { address: address(), cause: tr!("it does not answer the login").into() }),
    }
}

async fn encrypt(socket: TcpStream) -> io::Result<TlsStream<TcpStream>> {
    socket.set_nodelay(true)?;
    let name = ServerName::from(socket.peer_addr()?.ip());
    frame::unless_silent(tls::connector().map_err(io::Error::other)?.connect(name, socket)).await
}

async fn ask(stream: &mut TlsStream<TcpStream>, message: &ToController) -> io::Result<ToClient> {
    frame::send(stream, message).await?;
    frame::decode(&frame::read(stream, frame::LONGEST).await?)
}

async fn transmit(
    writer: &mut (impl AsyncWrite + Unpin),
    shared: &Shared,
    queue: &mut UnboundedReceiver<Outgoing>,
    waiting: &Waiting,
) -> io::Result<()> {
    let mut subscribed = 0;
    for id in 0.. {
        match timeout(HEARTBEAT, queue.recv()).await {
            Err(_) => frame::send(writer, &ToController::Heartbeat).await?,
            Ok(None) => break,
            Ok(Some(Outgoing::Request(request, reply))) => {
                match frame::encode(&ToController::Request { id, request }) {
                    Ok(bytes) => {
                        waiting.borrow_mut().insert(id, reply);
                        frame::write(writer, &bytes).await?;
                    }
                    Err(error) => {
                        reply.send(Err(LinkError::Refused(error.to_string()))).ok();
                        shared.announce();
                    }
                }
            }
            Ok(Some(Outgoing::Subscription)) => {
                let (subscription, watches) = {
                    let mirror = shared.mirror();
                    (mirror.subscription, mirror.watches.clone())
                };
                if std::mem::replace(&mut subscribed, subscription) != subscription {
                    frame::send(writer, &ToController::Subscribe { subscription, watches }).await?;
                }
            }
        }
    }
    frame::unless_silent(writer.shutdown()).await
}

async fn receive(
    reader: &mut (impl AsyncRead + Unpin),
    shared: &Shared,
    waiting: &Waiting,
    patience: Duration,
) -> io::Result<()> {
    let answer = |id, result: Result<Reply, String>| {
        if let Some(sender) = waiting.borrow_mut().remove(&id) {
            // Nobody has to wait for a reply.
            sender.send(result.map_err(LinkError::Refused)).ok();
        }
    };
    loop {
        // Heartbeats also come while the controller does not hear which variables are watched.
        let is_unanswered = shared.mirror().unanswered_since.is_some_and(|since| since.elapsed() > patience);
        let mut next = pin!(frame::read(reader, frame::LONGEST));
        shared.set_silent(is_unanswered);
        let body = match timeout(patience, &mut next).await {
            Ok(body) => body?,
            Err(_) => {
                shared.set_silent(true);
                next.await?
            }
        };
        match frame::decode(&body) {
            Ok(ToClient::Reply { id, result }) => answer(id, result),
            Ok(ToClient::Status { status }) => shared.mirror().status = status,
            Ok(ToClient::Values { subscription, changed }) => {
                let mirror = &mut *shared.mirror();
                if subscription == mirror.subscription {
                    mirror.unanswered_since = None;
                    let known = |(index, reading): (usize, _)| Some((mirror.watches.get(index)?.clone(), reading));
                    mirror.readings.extend(changed.into_iter().filter_map(known));
                }
            }
            Ok(_) => continue,
            Err(error) => match frame::decode(&body) {
                Ok(Unknown::Reply { id }) => {
                    answer(id, Err(tr!("the reply is of a newer kind: update Ferrule").into()))
                }
                // Going on would show old values as live ones.
                Ok(Unknown::Status {} | Unknown::Values {}) => return Err(error),
                _ => continue,
            },
        }
        shared.announce();
    }
}
