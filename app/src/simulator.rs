//! The controller behind Simulate: `ferrule runtime` as a child process on loopback.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use ferrule_runtime_link::{Login, Trust, random_password};
use ferrule_translation::tr;

/// How `ferrule runtime` starts the line with its address.
pub const LISTENING: &str = "listening on ";
/// How it starts the line with its certificate's fingerprint, which comes next.
pub const CERTIFICATE: &str = "certificate ";
/// The environment variable with the user's name.
pub const USER_VARIABLE: &str = "FERRULE_USER";
/// The environment variable with the password.
pub const PASSWORD_VARIABLE: &str = "FERRULE_PASSWORD";

const USER: &str = "simulator";
/// How long the child has to end by itself.
const PATIENCE: Duration = Duration::from_secs(5);

/// A running simulator. It stores nothing. It ends when this is dropped, and also when this process is killed,
/// because it watches its standard input.
pub struct Simulator {
    login: Login,
    process: Process,
}

struct Process(Option<Child>);

impl Simulator {
    /// Starts `binary`, which is a `ferrule`, and waits until it listens. Call it off the UI thread.
    pub fn start(binary: &Path) -> Result<Self> {
        let password = random_password()?;
        let mut child = Command::new(binary)
            .args(["runtime", "--simulator", "--listen", "127.0.0.1:0"])
            .env(USER_VARIABLE, USER)
            .env(PASSWORD_VARIABLE, &password)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .with_context(|| tr!("cannot start the simulator {}", binary.display()))?;
        let pipes = child.stdout.take().zip(child.stderr.take());
        let process = Process(Some(child));
        let (output, mut messages) = pipes.context(tr!("the simulator has no output"))?;
        let mut lines = BufReader::new(output).lines().map_while(Result::ok);
        let mut after = |start: &str| Some(lines.next()?.strip_prefix(start)?.to_owned());
        let (Some(address), Some(fingerprint)) = (after(LISTENING), after(CERTIFICATE)) else {
            drop(process);
            let mut said = String::new();
            messages.read_to_string(&mut said)?;
            bail!(tr!("the simulator did not start: {}", said.trim().trim_start_matches("error: ")));
        };
        let trust = Trust::Only(fingerprint.parse().map_err(anyhow::Error::msg)?);
        Ok(Self { login: Login { address, user: USER.into(), password, trust }, process })
    }

    /// What [`ferrule_runtime_link::Client::connect`] needs.
    pub fn login(&self) -> Login {
        self.login.clone()
    }

    /// The id of the child process.
    pub fn process_id(&self) -> Option<u32> {
        self.process.0.as_ref().map(Child::id)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let Some(mut child) = self.0.take() else { return };
        drop(child.stdin.take());
        // On another thread, so that the window does not wait.
        thread::spawn(move || {
            let asked = Instant::now();
            while matches!(child.try_wait(), Ok(None)) && asked.elapsed() < PATIENCE {
                thread::sleep(Duration::from_millis(20));
            }
            // Both fail only if the child has already ended.
            child.kill().and_then(|()| child.wait()).ok();
        });
    }
}
