use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ferrule_translation::tr;
use tokio::io::{AsyncWriteExt, ReadHalf, WriteHalf};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Mutex, Notify, Semaphore, mpsc, watch};
use tokio::task::spawn_blocking;
use tokio::time::{sleep, timeout};
use tokio_rustls::TlsAcceptor;
use tokio_rustls::server::TlsStream;

use crate::wire::{HEARTBEAT, NEWEST_VERSION, OLDEST_VERSION, SOFTWARE, ToClient, ToController, Unknown};
use crate::{Identity, Reading, Reply, Request, Status, Watch, frame, tls};

/// How often a client's status and values are looked at for changes.
const PUSH_INTERVAL: Duration = Duration::from_millis(50);
const MOST_CONNECTIONS: usize = 512;
/// How many requests of one client may wait before its connection is no longer read.
const MOST_WAITING: usize = 64;

/// What a [`Server`] gives access to. Its methods, and a session's, may block.
pub trait Service: Send + Sync + 'static {
    /// Opens a session, or says why not.
    fn log_in(&self, user: &str, password: &str, peer: SocketAddr) -> Result<Arc<dyn Session>, String>;
}

/// One logged-in client. It is dropped when the client logs out or its link is lost.
pub trait Session: Send + Sync {
    /// Carries out a request, or says why not.
    fn handle(&self, request: Request) -> Result<Reply, String>;
    /// The present status. This one must not block.
    fn status(&self) -> Status;
    /// A reading for each watch, or nothing if the earlier ones are still the latest. The list is the same `Arc`
    /// for as long as the subscription lasts, so what is derived from it can be kept.
    fn sample(&self, watches: &Arc<[Watch]>) -> Option<Vec<Reading>>;
}

/// The controller's end of the link.
pub struct Server {
    listener: std::net::TcpListener,
    acceptor: TlsAcceptor,
}

type Stream = TlsStream<TcpStream>;
type Subscription = (u64, Arc<[Watch]>);
/// A request with its id; none if it is of a kind that this release does not know.
type Asked = (u64, Option<Request>);

impl Server {
    /// Takes a listening socket. Fails if the identity is damaged.
    pub fn new(listener: std::net::TcpListener, identity: &Identity) -> io::Result<Self> {
        listener.set_nonblocking(true)?;
        Ok(Self { listener, acceptor: tls::acceptor(identity).map_err(io::Error::other)? })
    }

    /// Serves clients for as long as it is polled.
    pub async fn serve(self, service: Arc<dyn Service>) -> io::Result<()> {
        let listener = TcpListener::from_std(self.listener)?;
        let places = Arc::new(Semaphore::new(MOST_CONNECTIONS));
        loop {
            let place = places.clone().acquire_owned().await.map_err(io::Error::other)?;
            let Ok((socket, peer)) = listener.accept().await else {
                // Such as a client that has already gone, or too many open files: both pass.
                sleep(PUSH_INTERVAL).await;
                continue;
            };
            let (acceptor, service) = (self.acceptor.clone(), service.clone());
            tokio::spawn(async move {
                // However a link ends, the service learns of it by the end of its session.
                converse(socket, peer, acceptor, service).await.ok();
                drop(place);
            });
        }
    }
}

async fn converse(socket: TcpStream, peer: SocketAddr, tls: TlsAcceptor, service: Arc<dyn Service>) -> io::Result<()> {
    socket.set_nodelay(true)?;
    let mut stream = frame::unless_silent(tls.accept(socket)).await?;
    let session = match log_in(&mut stream, peer, service).await? {
        Ok(session) => session,
        Err(cause) => {
            frame::send(&mut stream, &ToClient::Refused { cause }).await?;
            return frame::unless_silent(stream.shutdown()).await;
        }
    };
    let status = session.status();
    frame::send(&mut stream, &ToClient::LoggedIn { status: status.clone() }).await?;
    let (reader, writer) = tokio::io::split(stream);
    let outlet = Mutex::new(Outlet { writer, status, last_sent: Instant::now() });
    let link = Link { session, outlet, look_now: Notify::new() };
    let (asked, requests) = mpsc::channel(MOST_WAITING);
    let (subscribed, subscription) = watch::channel((0, Arc::from([])));
    tokio::select! {
        ended = link.receive(reader, asked, subscribed) => ended,
        ended = link.answer(requests) => ended,
        ended = link.push(subscription) => ended,
    }
}

async fn log_in(
    stream: &mut Stream,
    peer: SocketAddr,
    service: Arc<dyn Service>,
) -> io::Result<Result<Arc<dyn Session>, String>> {
    let hello = frame::decode(&frame::read(stream, frame::LONGEST_GREETING).await?);
    let Ok(ToController::Hello { oldest, newest, software }) = hello else {
        return Ok(Err(tr!("a link starts with Hello").into()));
    };
    let version = newest.min(NEWEST_VERSION);
    if version < oldest.max(OLDEST_VERSION) {
        return Ok(Err(tr!(
            "the client ({software}) speaks link versions {oldest} to {newest}, and the controller ({SOFTWARE}) \
             {OLDEST_VERSION} to {NEWEST_VERSION}: update the older one"
        )));
    }
    let heartbeat_ms = Some(HEARTBEAT.as_millis() as u32);
    frame::send(stream, &ToClient::Welcome { version, software: SOFTWARE.into(), heartbeat_ms }).await?;
    let login = frame::decode(&frame::read(stream, frame::LONGEST_GREETING).await?);
    let Ok(ToController::Login { user, password }) = login else { return Ok(Err(tr!("log in first").into())) };
    Ok(spawn_blocking(move || service.log_in(&user, &password, peer)).await?)
}

struct Link {
    session: Arc<dyn Session>,
    outlet: Mutex<Outlet>,
    /// Brings the next push forward.
    look_now: Notify,
}

struct Outlet {
    writer: WriteHalf<Stream>,
    /// What the client has been told.
    status: Status,
    last_sent: Instant,
}

impl Link {
    async fn receive(
        &self,
        mut reader: ReadHalf<Stream>,
        asked: mpsc::Sender<Asked>,
        subscribed: watch::Sender<Subscription>,
    ) -> io::Result<()> {
        loop {
            let body = frame::read(&mut reader, frame::LONGEST).await?;
            match frame::decode(&body) {
                Ok(ToController::Request { id, request }) => {
                    asked.send((id, Some(request))).await.map_err(io::Error::other)?;
                }
                Ok(ToController::Subscribe { subscription, watches }) => {
                    subscribed.send_replace((subscription, watches.into()));
                    self.look_now.notify_one();
                }
                Ok(_) => {}
                Err(_) => {
                    if let Ok(Unknown::Request { id }) = frame::decode(&body) {
                        asked.send((id, None)).await.map_err(io::Error::other)?;
                    }
                }
            }
        }
    }

    async fn answer(&self, mut requests: mpsc::Receiver<Asked>) -> io::Result<()> {
        while let Some((id, request)) = requests.recv().await {
            let session = self.session.clone();
            let result = match request {
                Some(request) => spawn_blocking(move || session.handle(request))
                    .await
                    .unwrap_or_else(|fault| Err(tr!("a fault in the controller: {fault}"))),
                None => Err(tr!("the controller ({SOFTWARE}) does not know this request: update it")),
            };
            let reply = frame::encode(&ToClient::Reply { id, result })
                .or_else(|error| frame::encode(&ToClient::Reply { id, result: Err(error.to_string()) }))?;
            self.send(Some(reply)).await?;
            self.look_now.notify_one();
        }
        Ok(())
    }

    /// Nothing is queued for a client that does not read: it holds up only this loop, and gets the latest values.
    async fn push(&self, subscription: watch::Receiver<Subscription>) -> io::Result<()> {
        let (mut told_of, mut told) = (0, Vec::new());
        loop {
            timeout(PUSH_INTERVAL, self.look_now.notified()).await.ok();
            let (subscription, watches) = subscription.borrow().clone();
            if std::mem::replace(&mut told_of, subscription) != subscription {
                told.clear();
            }
            let mut changed = Vec::new();
            let session = self.session.clone();
            if !watches.is_empty()
                && let Some(readings) = spawn_blocking(move || session.sample(&watches)).await?
            {
                let news = readings.iter().enumerate().filter(|(index, reading)| told.get(*index) != Some(*reading));
                changed = news.map(|(index, reading)| (index, reading.clone())).collect();
                told = readings;
            }
            let values = (!changed.is_empty()).then(|| frame::encode(&ToClient::Values { subscription, changed }));
            self.send(values.transpose()?).await?;
        }
    }

    /// Sends the status if it has changed, then the frame, or else a heartbeat if one is due.
    async fn send(&self, frame: Option<Vec<u8>>) -> io::Result<()> {
        let outlet = &mut *self.outlet.lock().await;
        let status = self.session.status();
        if status != outlet.status {
            outlet.status = status.clone();
            frame::send(&mut outlet.writer, &ToClient::Status { status }).await?;
        }
        match frame {
            Some(frame) => frame::write(&mut outlet.writer, &frame).await?,
            None if outlet.last_sent.elapsed() < HEARTBEAT => return Ok(()),
            None => frame::send(&mut outlet.writer, &ToClient::Heartbeat).await?,
        }
        outlet.last_sent = Instant::now();
        Ok(())
    }
}
