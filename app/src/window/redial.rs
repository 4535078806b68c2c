//! Bringing a lost link back.

use std::time::{Duration, Instant};

use ferrule_runtime_link::{Client, Connection, LinkError};

const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(10);

/// The tries to log in again. Each is a client of its own that is sent nothing, so no request is ever repeated.
#[derive(Default)]
pub struct Redial {
    stage: Stage,
    /// The last one. It grows until a link has lasted, so one that keeps breaking is not hammered either.
    pause: Duration,
    found_at: Option<Instant>,
}

#[derive(Default)]
enum Stage {
    #[default]
    Idle,
    Waiting(Instant),
    Trying(Client),
}

impl Redial {
    /// Starts to try, after a pause.
    pub fn start(&mut self) {
        if self.found_at.take().is_some_and(|since| since.elapsed() > LONGEST_PAUSE) {
            self.pause = Duration::ZERO;
        }
        self.pause = (self.pause * 2).clamp(FIRST_PAUSE, LONGEST_PAUSE);
        self.stage = Stage::Waiting(Instant::now() + self.pause);
    }

    /// Tries at once, in place of a try that may be stuck.
    pub fn hurry(&mut self) {
        self.stage = Stage::Waiting(Instant::now());
    }

    pub fn is_at_work(&self) -> bool {
        !matches!(self.stage, Stage::Idle)
    }

    /// Gives a client that has logged in, or the cause for giving up. Call it in every frame.
    pub fn poll(
        &mut self,
        context: &egui::Context,
        connect: impl FnOnce() -> Client,
    ) -> Option<Result<(Client, Connection), LinkError>> {
        match std::mem::take(&mut self.stage) {
            Stage::Waiting(due) if due <= Instant::now() => self.stage = Stage::Trying(connect()),
            Stage::Trying(client) => match client.connection() {
                Connection::Connecting => self.stage = Stage::Trying(client),
                online @ Connection::Online { .. } => {
                    self.found_at = Some(Instant::now());
                    return Some(Ok((client, online)));
                }
                // Only a person can tell whether it is the same controller, or knows the new password.
                Connection::Closed(error @ (LinkError::CertificateChanged { .. } | LinkError::LoginRefused { .. })) => {
                    return Some(Err(error));
                }
                Connection::Closed(_) => self.start(),
            },
            stage => self.stage = stage,
        }
        if let Stage::Waiting(due) = self.stage {
            context.request_repaint_after(due.saturating_duration_since(Instant::now()));
        }
        None
    }
}
