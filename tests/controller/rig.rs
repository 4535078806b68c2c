//! A project in a temporary folder, and a controller to download it to.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use ferrule_runtime_link::{Client, Login, Reply, Request, Trust};
use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_ferrule");
pub const COUNTER: &str = "PROGRAM PLC_PRG VAR count : DINT; END_VAR count := count + 1; END_PROGRAM";
const USER: &str = "engineer";
pub const PASSWORD: &str = "correct horse";

/// The project is `plant`, and the controller's folder is `plc`.
pub struct Rig {
    folder: TempDir,
    runtime: Option<Child>,
    pub address: String,
}

/// How a command ended.
#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub output: String,
    pub messages: String,
}

impl Rig {
    /// A project with this `PLC_PRG.st`, and no controller yet.
    pub fn project(program: &str) -> Self {
        let rig = Self { folder: TempDir::new().unwrap(), runtime: None, address: "127.0.0.1:0".into() };
        rig.ferrule("new plant").done();
        rig.edit(program);
        rig
    }

    /// The same, with the modules DI1, DO1, AI1 and AO1.
    pub fn with_modules(program: &str) -> Self {
        let rig = Self::project(program);
        for model in ["R500 DI 32 011", "R500 DO 32 011", "R500 AI 08 041", "R500 AO 08 031"] {
            Outcome::of(rig.command("add plant Crate0").arg(model)).done();
        }
        rig
    }

    /// Adds a task with these parameters.
    pub fn with_task(self, name: &str, parameters: &str) -> Self {
        self.ferrule(&format!("add plant Application Task --name {name}")).done();
        self.with(name, parameters)
    }

    /// Sets an object's parameters.
    pub fn with(self, object: &str, parameters: &str) -> Self {
        self.ferrule(&format!("set plant {object} {parameters}")).done();
        self
    }

    /// Waits until variables have these values.
    #[track_caller]
    pub fn await_values(&self, names: &str, values: Value) {
        eventually(|| (self.read(names) == values).then_some(()));
    }

    /// Waits until a counter has gone on by a few.
    #[track_caller]
    pub fn await_counting(&self, name: &str) {
        let before = self.number(name);
        eventually(|| (self.number(name) > before + 2).then_some(()));
    }

    /// Starts a controller.
    pub fn powered(mut self) -> Self {
        self.power_on("");
        self
    }

    /// Starts a controller, and downloads the project.
    pub fn loaded(self) -> Self {
        let rig = self.powered();
        rig.online("download plant").done();
        rig
    }

    /// Starts a controller, and downloads and starts the project.
    pub fn running(self) -> Self {
        let rig = self.loaded();
        rig.online("start").done();
        rig
    }

    pub fn power_on(&mut self, options: &str) {
        self.launch(self.command(&format!("runtime --dir plc --listen {} {options}", self.address)));
    }

    /// Starts a `ferrule runtime`, and waits until it listens.
    pub fn launch(&mut self, mut command: Command) {
        let runtime = self.runtime.insert(command.stdout(Stdio::piped()).spawn().unwrap());
        let line = BufReader::new(runtime.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        self.address = line.strip_prefix("listening on ").unwrap().into();
    }

    /// Kills the controller.
    pub fn power_off(&mut self) {
        if let Some(mut runtime) = self.runtime.take() {
            runtime.kill().unwrap();
            runtime.wait().unwrap();
        }
    }

    /// Asks the controller to end, as a service manager does, and gives its exit status.
    #[cfg(unix)]
    pub fn terminate(&mut self) -> Option<i32> {
        let mut runtime = self.runtime.take()?;
        Outcome::of(Command::new("sh").arg("-c").arg(format!("kill {}", runtime.id()))).done();
        runtime.wait().unwrap().code()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn edit(&self, program: &str) {
        fs::write(self.path("plant/src/PLC_PRG.st"), program).unwrap();
    }

    /// The project, built without the debugger's code.
    pub fn image(&self) -> ferrule_image::Image {
        let document = ferrule_project_format::Document::open(&self.path("plant")).unwrap();
        let project = document.project();
        ferrule_builder::build(project, project.active_controller(), &Default::default()).image.unwrap()
    }

    /// `ferrule` with these words, the login, and a home folder of its own.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.args(words.split_whitespace()).current_dir(&self.folder);
        command.env("HOME", self.path("home")).env("XDG_CONFIG_HOME", self.path("home/config"));
        command.env("FERRULE_USER", USER).env("FERRULE_PASSWORD", PASSWORD);
        command
    }

    pub fn ferrule(&self, words: &str) -> Outcome {
        Outcome::of(&mut self.command(words))
    }

    pub fn online(&self, words: &str) -> Outcome {
        self.ferrule(&format!("online {} --trust {words}", self.address))
    }

    /// The values of variables, as an array in their order.
    pub fn read(&self, names: &str) -> Value {
        let values = self.online(&format!("--json read {names}")).json();
        names.split_whitespace().map(|name| values[name].clone()).collect()
    }

    pub fn number(&self, name: &str) -> i64 {
        self.read(name)[0].as_i64().unwrap()
    }

    /// The same as [`Self::read`], after `ferrule run` with these options.
    pub fn run(&self, options: &str, names: &str) -> Value {
        let prints: String = names.split_whitespace().flat_map(|name| [" --print ", name]).collect();
        let values = self.ferrule(&format!("run plant --json {options}{prints}")).json();
        names.split_whitespace().map(|name| values[name].clone()).collect()
    }

    pub fn status(&self) -> Value {
        self.online("--json status").json()
    }

    #[track_caller]
    pub fn await_state(&self, state: &str) {
        eventually(|| (self.status()["state"] == state).then_some(()));
    }

    pub fn client(&self) -> Client {
        let (address, trust) = (self.address.clone(), Trust::FirstSeen);
        let client = Client::connect(Login { address, user: USER.into(), password: PASSWORD.into(), trust }, || {});
        client.wait_online().unwrap();
        client
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        self.power_off();
    }
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let ended = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: ended.status.code().unwrap(), output: text(ended.stdout), messages: text(ended.stderr) }
    }

    #[track_caller]
    pub fn done(self) -> Self {
        self.ended(0, "")
    }

    #[track_caller]
    pub fn refused(self, cause: &str) -> Self {
        self.ended(1, cause)
    }

    #[track_caller]
    pub fn ended(self, status: i32, message: &str) -> Self {
        assert!(self.status == status && self.messages.contains(message), "wanted {status}, `{message}`: {self:#?}");
        self
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.done().output).unwrap()
    }
}

/// Sends a request that must be carried out.
#[track_caller]
pub fn ask(client: &Client, request: Request) -> Reply {
    client.send(request).wait().unwrap()
}

/// Asks until there is an answer. The limit only keeps a failing test from hanging.
#[track_caller]
pub fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(began.elapsed() < Duration::from_secs(60), "what the test waits for has not happened");
        thread::sleep(Duration::from_millis(10));
    }
}
