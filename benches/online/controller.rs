//! A `ferrule runtime` in a scratch folder.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use ferrule_builder::{Language, Options, build_sources};
use ferrule_compiler::{Entry, Source};
use ferrule_image::Task;
use ferrule_runtime_link::{Client, Login, Reply, Request, Trust};

const LOGIN: &str = "a benchmark";

pub struct Controller {
    pub address: String,
    process: Child,
    folder: tempfile::TempDir,
}

impl Controller {
    pub fn running(image: Vec<u8>) -> Self {
        let folder = tempfile::tempdir().expect("a scratch folder");
        let (process, address) = launch(folder.path());
        let controller = Self { address, process, folder };
        let client = controller.client();
        ask(&client, Request::Download { image, online_change: false });
        ask(&client, Request::Start);
        controller
    }

    /// Gives the time from the launch of the new process until it has run a scan.
    pub fn restart(&mut self) -> Duration {
        self.process.kill().and_then(|()| self.process.wait()).expect("it ends");
        let start = Instant::now();
        (self.process, self.address) = launch(self.folder.path());
        let client = self.client();
        while !matches!(ask(&client, Request::Tasks), Reply::Tasks { tasks } if tasks[0].scans > 0) {}
        start.elapsed()
    }

    pub fn client(&self) -> Client {
        log_in(self.address.clone())
    }

    /// What it has in use.
    pub fn memory(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process.id())).unwrap_or_default();
        let mut lines = status.lines().filter_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next());
        let kilobytes = lines.find_map(|number| number.parse::<f64>().ok());
        kilobytes.map_or("not known".into(), |kilobytes| format!("{:.0} MB", kilobytes * 1.024e-3))
    }
}

impl Drop for Controller {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}

/// Gives its address too.
fn launch(folder: &Path) -> (Child, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ferrule"));
    command.args(["runtime", "--listen", "127.0.0.1:0", "--dir"]).arg(folder).stdout(Stdio::piped());
    let mut process = command.env("FERRULE_USER", LOGIN).env("FERRULE_PASSWORD", LOGIN).spawn().expect("a process");
    let mut line = String::new();
    BufReader::new(process.stdout.as_mut().expect("its output")).read_line(&mut line).expect("its address");
    (process, line.split_whitespace().last().expect("its address").into())
}

pub fn log_in(address: String) -> Client {
    let client =
        Client::connect(Login { address, user: LOGIN.into(), password: LOGIN.into(), trust: Trust::FirstSeen }, || {});
    client.wait_online().expect("a login");
    client
}

pub fn ask(client: &Client, request: Request) -> Reply {
    client.send(request).wait().expect("the controller does as it is asked")
}

/// An application whose one task calls `PLC_PRG`.
pub fn image(program: &str, interval: Duration) -> Vec<u8> {
    let task = Task { name: "MainTask".into(), interval, priority: 5, ..Task::default() };
    let entry = Entry::Tasks { tasks: vec![(task, vec!["PLC_PRG".into()])], handlers: Vec::new() };
    let build = build_sources(&[Source::new("PLC_PRG.st", program)], entry, Language::default(), &Options::default());
    build.image.unwrap_or_else(|| panic!("{:?}", build.messages)).to_bytes()
}
