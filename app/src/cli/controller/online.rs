//! `ferrule online`.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail};
use ferrule_runtime_link::{Assignment, Client, LinkError, Login, Mode, Reply, Request, Reset, Switch, Trust, Watch};

use super::runtime::login_in_environment;
use super::{assignment, comparison, report};
use crate::cli::Status;
use crate::cli::project::{Purpose, Sources, Tune, tell, write_result};
use crate::known_controllers::known_controllers;
use crate::retained_file;
use crate::simulator::{PASSWORD_VARIABLE, USER_VARIABLE};

/// Gives a controller one command, and returns once that has taken effect
///
/// The login is taken from FERRULE_USER and FERRULE_PASSWORD. Values are IEC literals, such as TRUE, 16#FF, 2.5,
/// T#5s or 'text'.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  ferrule online 127.0.0.1:11750 --trust download plant
  ferrule online 127.0.0.1:11750 start
  ferrule online 127.0.0.1:11750 --json read PLC_PRG.level sim.DO1.ch1")]
pub struct Arguments {
    /// The controller, as HOST:PORT; a host alone has port 11750
    #[arg(value_name = "ADDR")]
    address: String,
    /// Remembers a certificate that is seen for the first time; never one that has changed
    #[arg(long, global = true)]
    trust: bool,
    /// Prints the result of `read` or `status` as one JSON object
    #[arg(long, global = true)]
    json: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Builds a project, stores it as the boot application, and leaves it stopped
    Download {
        #[command(flatten)]
        sources: Sources,
        /// Swaps the code between two scans, keeping the state and the variables' values
        #[arg(long)]
        online_change: bool,
        /// Leaves the boot application as it is, so that a restart brings back the old code
        #[arg(long, requires = "online_change")]
        leave_boot: bool,
        /// Changes nothing; prints what differs, and what would be initialised or dropped
        #[arg(long)]
        dry_run: bool,
    },
    /// Undoes the last online change, by another
    GoBack,
    /// Makes the code that is loaded the boot application
    CreateBoot,
    /// Starts the application, or continues from a breakpoint
    Start,
    /// Stops the application at the end of its scan
    Stop,
    /// Runs each task of a stopped application once
    SingleScan,
    /// Stops the application, releases all forces and gives the variables their initial values
    Reset { kind: ResetKind },
    /// Prints the state (empty, stop, run, breakpoint or exception), the tasks and the forces
    Status,
    /// Prints the calls that are open at an exception or a breakpoint, with their instances and local variables
    Stack,
    /// Prints the controller's log, the oldest entry first, with times in UTC
    Log,
    /// Starts the counts and times that `status` gives afresh, for one task or for all
    ResetStatistics { task: Option<String> },
    /// Prints variables, all of the same scan
    Read {
        #[arg(required = true, value_name = "VAR")]
        paths: Vec<String>,
    },
    /// Writes variables once, all before the same scan
    Write(Assignments),
    /// Holds variables at values until they are released
    Force(Assignments),
    /// Ends the forces of these variables, or all forces
    Release {
        #[arg(value_name = "VAR")]
        paths: Vec<String>,
    },
    /// Changes a module's parameters in the running application only, until the next download, reset or restart
    Tune(Tune),
    /// Brings back the parameters that were downloaded
    Untune,
    /// Samples variables in the controller at the end of every scan
    #[command(subcommand)]
    Trace(super::trace::Command),
    /// Sets up the flight recorder, and saves what it has recorded
    #[command(subcommand)]
    Recorder(super::recorder::Command),
    /// Saves the application and its retained values in a file
    Backup { file: PathBuf },
    /// Replaces the application and its retained values from a backup, and leaves it stopped
    Restore { file: PathBuf },
    /// Saves the RETAIN and PERSISTENT values of one scan in a readable file
    SaveRetained { file: PathBuf },
    /// Gives the retained variables of a stopped application the values in a file, matched by name and type
    RestoreRetained { file: PathBuf },
    /// Sets how well the controller guards its application
    Mode { mode: ModeName },
    /// Moves the RUN/STOP switch, which also decides the state after a restart
    Switch { position: Position },
}

#[derive(clap::Args)]
struct Assignments {
    #[arg(required = true, value_name = "VAR=VALUE", value_parser = assignment)]
    assignments: Vec<Assignment>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ResetKind {
    /// Keeps RETAIN and PERSISTENT values
    Warm,
    /// Keeps PERSISTENT values
    Cold,
    /// Removes the application and all its values
    Origin,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Position {
    Run,
    Stop,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ModeName {
    /// Everything is permitted
    Debug,
    /// No download, stop, reset, new force or new breakpoint; variables can be written
    Locked,
    /// Nothing may affect the application
    Operational,
}

impl Arguments {
    pub fn run(self) -> Result<Status> {
        match &self.command {
            Command::Trace(command) => return command.run(&self.connect()?, self.json),
            Command::Recorder(command) => return command.run(&self.connect()?, self.json),
            _ => {}
        }
        let Some(request) = self.command.request()? else { return Ok(Status::Refused) };
        let client = self.connect()?;
        let before = client.status().unwrap_or_default();
        match (&self.command, &before.halt) {
            (Command::Stack, _) => return super::debugging::stack(&client, &before, self.json),
            (Command::Status | Command::Start, _) | (_, None) => {}
            (_, Some(halt)) => tell(format!("warning: {halt}")),
        }
        let request = if let Command::Tune(tune) = &self.command { tune.request(&before)? } else { request };
        let reply = client.send(request).wait();
        let status = client.status();
        if !matches!(self.command, Command::Status) {
            status.iter().flat_map(|status| &status.notices).for_each(|notice| tell(format!("warning: {notice}")));
        }
        match (&self.command, reply) {
            (Command::Status, Ok(Reply::Tasks { tasks })) => {
                return report::status(&status.unwrap_or(before), &tasks, self.json);
            }
            // An empty controller has no tasks to tell of.
            (Command::Status, Err(LinkError::Refused(_))) => {
                return report::status(&status.unwrap_or(before), &[], self.json);
            }
            (Command::Restore { file } | Command::RestoreRetained { file }, Err(LinkError::Refused(cause))) => {
                bail!("{}: {cause}", file.display())
            }
            (_, Err(error)) => return Err(error.into()),
            (Command::Read { paths }, Ok(Reply::Values { readings })) => {
                let values = readings.into_iter().map(|reading| Ok((reading.value?, reading.forced)));
                return report::values(paths, values, self.json);
            }
            (_, Ok(Reply::Log { entries })) => return super::debugging::log(&entries, self.json),
            (Command::Download { online_change, .. }, Ok(Reply::Comparison { comparison })) => {
                return comparison::print(&comparison, *online_change, self.json);
            }
            (Command::SaveRetained { file }, Ok(Reply::Retained { values })) => retained_file::write(file, &values)?,
            (Command::Backup { file }, Ok(Reply::Backup { backup })) => write_result(file, &backup)?,
            (_, Ok(Reply::Loaded { notes })) => notes.iter().for_each(|note| tell(format!("note: {note}"))),
            (_, Ok(Reply::Done)) => {}
            (_, Ok(_)) => bail!("the controller's reply does not fit the command"),
        }
        if let Some(exception) = status.and_then(|status| status.exception).filter(|_| before.exception.is_none()) {
            tell(format!("warning: the application has stopped: {exception}"));
        }
        Ok(Status::Done)
    }

    fn connect(&self) -> Result<Client> {
        let (user, password) = login_in_environment()?
            .with_context(|| format!("a login is needed; set {USER_VARIABLE} and {PASSWORD_VARIABLE}"))?;
        let known = known_controllers()?;
        let list = known.path.display();
        let trust = match known.find(&self.address).with_context(|| format!("cannot read {list}"))? {
            Some(fingerprint) => Trust::Only(fingerprint),
            None if self.trust => Trust::FirstSeen,
            None => Trust::Nothing,
        };
        let client = Client::connect(Login { address: self.address.clone(), user, password, trust }, || {});
        let fingerprint = client.wait_online().map_err(|error| match error {
            LinkError::Untrusted { .. } => {
                anyhow!("{error}\nIf the controller printed the same one when it started, repeat this with --trust.")
            }
            LinkError::CertificateChanged { .. } => {
                anyhow!("{error}\nIf you have replaced the controller, remove its line from {list}.")
            }
            error => error.into(),
        })?;
        if trust == Trust::FirstSeen {
            known.remember(&self.address, fingerprint).with_context(|| format!("cannot write {list}"))?;
            tell(format!("note: {} is now trusted, with the certificate {fingerprint}", self.address));
        }
        Ok(client)
    }
}

impl Command {
    /// What to ask of the controller; nothing if the project does not build.
    fn request(&self) -> Result<Option<Request>> {
        Ok(Some(match self {
            Self::Download { sources, online_change, leave_boot, dry_run } => {
                let Some(image) = sources.build(Purpose::Download)? else { return Ok(None) };
                match image.to_bytes() {
                    image if *dry_run => Request::Compare { image },
                    image if *leave_boot => Request::ChangeWithoutBoot { image },
                    image => Request::Download { image, online_change: *online_change },
                }
            }
            Self::GoBack => Request::GoBack,
            Self::CreateBoot => Request::CreateBootApplication,
            Self::SaveRetained { .. } => Request::SaveRetained,
            Self::RestoreRetained { file } => Request::RestoreRetained { values: retained_file::read(file)? },
            Self::Mode { mode: ModeName::Debug } => Request::SetMode { mode: Mode::Debug },
            Self::Mode { mode: ModeName::Locked } => Request::SetMode { mode: Mode::Locked },
            Self::Mode { mode: ModeName::Operational } => Request::SetMode { mode: Mode::Operational },
            Self::Start => Request::Start,
            Self::Stop => Request::Stop,
            Self::SingleScan => Request::SingleScan,
            Self::Reset { kind: ResetKind::Warm } => Request::Reset { kind: Reset::Warm },
            Self::Reset { kind: ResetKind::Cold } => Request::Reset { kind: Reset::Cold },
            Self::Reset { kind: ResetKind::Origin } => Request::Reset { kind: Reset::Origin },
            // What tuning asks for depends on the status, so it is worked out once the link stands.
            Self::Status | Self::Tune(_) => Request::Tasks,
            Self::Stack => Request::Tasks,
            Self::Log => Request::Log { after: 0 },
            // These hold their own talk with the controller.
            Self::Trace(_) | Self::Recorder(_) => return Ok(None),
            Self::ResetStatistics { task } => Request::ResetStatistics { task: task.clone() },
            Self::Untune => Request::Untune,
            Self::Read { paths } => Request::Read { watches: paths.iter().map(Watch::from).collect() },
            Self::Write(given) => Request::Write { assignments: given.assignments.clone() },
            Self::Force(given) => Request::Force { assignments: given.assignments.clone() },
            Self::Release { paths } if paths.is_empty() => Request::ReleaseAll,
            Self::Release { paths } => Request::Release { paths: paths.clone() },
            Self::Backup { .. } => Request::Backup,
            Self::Restore { file } => {
                Request::Restore { backup: fs::read(file).with_context(|| format!("cannot read {}", file.display()))? }
            }
            Self::Switch { position: Position::Run } => Request::MoveSwitch { to: Switch::Run },
            Self::Switch { position: Position::Stop } => Request::MoveSwitch { to: Switch::Stop },
        }))
    }
}
