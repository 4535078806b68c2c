//! `ferrule runtime`.

use std::io::{self, ErrorKind};
use std::net::TcpListener;
use std::path::PathBuf;
use std::{env, thread};

use anyhow::{Context, Result, anyhow, bail};
use ferrule_runtime::{Controller, Settings};
use ferrule_runtime_link::{Server, with_port};

use super::report;
use crate::cli::Status;
use crate::cli::project::tell;
use crate::simulator::{CERTIFICATE, LISTENING, PASSWORD_VARIABLE, USER_VARIABLE};

/// Runs a controller, until it is interrupted
///
/// It prints the address that it listens on and its certificate's fingerprint. If it has no users yet, FERRULE_USER
/// and FERRULE_PASSWORD in its environment make its first administrator. A stored application starts at once, unless
/// the RUN/STOP switch is at STOP.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  FERRULE_USER=admin FERRULE_PASSWORD=... ferrule runtime --dir plc")]
pub struct Arguments {
    /// The folder for its certificate, users, boot application and retained values; made if missing
    #[arg(long, required_unless_present = "simulator")]
    dir: Option<PathBuf>,
    /// Where to listen, as HOST:PORT; port 0 takes a free one
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:11750")]
    listen: String,
    /// The RUN/STOP switch overrides start and stop, and decides the state after a download or a reset
    #[arg(long)]
    switch_overrides: bool,
    /// Stores nothing, asks for no real-time priority, and ends when standard input closes
    #[arg(long, conflicts_with = "dir")]
    simulator: bool,
}

impl Arguments {
    pub fn run(self) -> Result<Status> {
        if !self.simulator {
            // With any delay, a quiet controller would keep the 19 MB that a login takes.
            crate::allocator::give_back_after(0);
        }
        let tokio = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let result = tokio.block_on(self.serve());
        tokio.shutdown_background();
        result
    }

    async fn serve(self) -> Result<Status> {
        let signalled = signalled()?;
        // Before the boot application starts, so that a controller that nobody can reach never runs.
        let listener = listen(&with_port(&self.listen))?;
        let address = listener.local_addr()?;
        let settings = Settings {
            folder: self.dir.clone(),
            first_user: login_in_environment()?,
            real_time: !self.simulator,
            switch_overrides: self.switch_overrides,
        };
        let folder = self.dir.unwrap_or_default();
        let unusable = || format!("cannot use the controller's folder {}", folder.display());
        let controller = Controller::open(settings).with_context(unusable)?;
        let server = Server::new(listener, controller.identity()).with_context(unusable)?;
        if !controller.has_users() {
            tell(format!("warning: nobody can log in; start again with {USER_VARIABLE} and {PASSWORD_VARIABLE} set"));
        }
        controller.status().notices.iter().for_each(|notice| tell(format!("warning: {notice}")));
        report::lines([
            format!("{LISTENING}{address}"),
            format!("{CERTIFICATE}{}", controller.identity().fingerprint()),
        ])?;
        let served = tokio::select! {
            served = server.serve(controller.service()) => served,
            () = signalled => Ok(()),
            // A simulator has nothing to store, and must not outlive its IDE by a scan that does not end.
            () = input_closed(), if self.simulator => return Ok(Status::Done),
        };
        let stored = controller.shut_down().map_err(|cause| anyhow!(cause));
        served.context("the link has failed").and(stored).map(|()| Status::Done)
    }
}

/// The user's name and password, if the environment has them.
pub fn login_in_environment() -> Result<Option<(String, String)>> {
    let variable = |name| match env::var(name) {
        Err(env::VarError::NotUnicode(_)) => bail!("{name} is not valid UTF-8"),
        value => Ok(value.ok().filter(|value| !value.is_empty())),
    };
    match (variable(USER_VARIABLE)?, variable(PASSWORD_VARIABLE)?) {
        (Some(_), None) => bail!("{USER_VARIABLE} is set, but {PASSWORD_VARIABLE} is empty or missing"),
        (None, Some(_)) => bail!("{PASSWORD_VARIABLE} is set, but {USER_VARIABLE} is empty or missing"),
        (user, password) => Ok(user.zip(password)),
    }
}

fn listen(address: &str) -> Result<TcpListener> {
    TcpListener::bind(address).map_err(|error| match error.kind() {
        ErrorKind::AddrInUse => anyhow!(
            "cannot listen on {address}: the port is already in use; end the program that has it, or choose another with --listen"
        ),
        _ => anyhow!("cannot listen on {address}: {error}"),
    })
}

/// Catches the signals to end from now on, and is ready once one has come.
#[cfg(unix)]
fn signalled() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    // Once it is caught, SIGXFSZ no longer kills: a file that has reached its size limit is a full disk like any other.
    const FILE_TOO_LARGE: i32 = 25;
    drop(signal(SignalKind::from_raw(FILE_TOO_LARGE))?);
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(windows)]
fn signalled() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { _ = interrupt.recv().await })
}

async fn input_closed() {
    let (open, closed) = tokio::sync::oneshot::channel::<()>();
    thread::spawn(move || {
        // An error ends the input as much as its end does.
        io::copy(&mut io::stdin(), &mut io::sink()).ok();
        drop(open);
    });
    closed.await.ok();
}
