//! Measures the memory and the time that the flight recorder and a trace take, in a small and in a large application.
//!
//! `cargo bench --bench recorder` prints the table. The times are those that the controller itself reports.

use std::net::SocketAddr;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use ferrule_builder::{Language, Options, build_sources};
use ferrule_compiler::{Entry, Source};
use ferrule_runtime::{Controller, Recording, Settings};
use ferrule_runtime_link::{RecorderSettings, Reply, Request, Session, TraceSettings};

const LOGIN: &str = "a benchmark";
const SCANS: u64 = 500;
const TRACED: usize = 8;
/// How many LINTs each application has, and how many of them change in every scan.
const APPLICATIONS: [(usize, usize); 3] = [(1_024, 100), (131_072, 1_000), (131_072, 131_072)];
const ROWS: [&str; 8] = [
    "Variables",
    "Changed in each scan",
    "Recorder: time for each scan",
    "Recorder: memory",
    "Recorder: scans that it holds",
    "Recorder: fetching them, beside the task",
    "Trace of 8 variables: time for each scan",
    "Trace of 8 variables: memory for 10,000 scans",
];

fn main() {
    let columns = APPLICATIONS.map(|(count, changed)| measure(count, changed));
    for (index, name) in ROWS.iter().enumerate() {
        println!("| {name} | {} |", columns.each_ref().map(|column| column[index].as_str()).join(" | "));
    }
}

fn measure(count: usize, changed: usize) -> [String; ROWS.len()] {
    let settings = Settings { first_user: Some((LOGIN.into(), LOGIN.into())), ..Settings::default() };
    let controller = Controller::open(settings).expect("a controller without a folder");
    let session = controller.service().log_in(LOGIN, LOGIN, SocketAddr::from(([127, 0, 0, 1], 0))).expect("a login");
    let ask = |request| session.handle(request).expect("the controller does as it is asked");
    ask(Request::Download { image: image(count, changed), online_change: false });
    ask(Request::SetRecorder { settings: RecorderSettings { is_on: true, ..RecorderSettings::default() } });
    let variables = (0..TRACED).map(|index| format!("PLC_PRG.values[{index}]")).collect();
    let settings = TraceSettings { variables, ..TraceSettings::default() };
    ask(Request::StartTrace { settings });
    ask(Request::Start);
    let trace = sampled(&session);

    let began = Instant::now();
    let Reply::Recording { recording } = ask(Request::FetchRecording { kept: false }) else { panic!("no recording") };
    let fetching = began.elapsed();
    let recording = Recording::from_bytes(&recording).expect("a sound recording");
    let (part, memory) = (&recording.parts[0], controller.status().recorder.memory as usize);
    let room = memory - count * 8;
    controller.shut_down().unwrap();
    [
        size(count * 8),
        size(changed * 8),
        format!("{:.1?}", part.cost),
        size(memory),
        (room / (part.bytes_for_scans() / recording.count())).to_string(),
        format!("{fetching:.0?}"),
        format!("{:.1?}", trace.cost),
        size(trace.settings.samples as usize * trace.stride() * 8),
    ]
}

/// The changes are spread evenly, which takes the most room.
fn image(count: usize, changed: usize) -> Vec<u8> {
    let (last, step) = (count - 1, count / changed);
    let end = (changed - 1) * step;
    let text = format!(
        "PROGRAM PLC_PRG VAR values : ARRAY[0..{last}] OF LINT; i : DINT; END_VAR
         FOR i := 0 TO {end} BY {step} DO values[i] := values[i] + 1; END_FOR END_PROGRAM"
    );
    let sources = [Source::new("PLC_PRG.st", text)];
    let build = build_sources(&sources, Entry::FromSources, Language::default(), &Options::default());
    build.image.expect("the program builds").to_bytes()
}

fn sampled(session: &Arc<dyn Session>) -> Box<ferrule_runtime_link::Trace> {
    loop {
        match session.handle(Request::ReadTrace { known: 0, from: 0 }) {
            Ok(Reply::Trace { trace: Some(trace) }) if trace.kept.end >= SCANS => return trace,
            Ok(_) => thread::sleep(Duration::from_secs(1)),
            Err(cause) => panic!("{cause}"),
        }
    }
}

fn size(bytes: usize) -> String {
    match bytes as f64 / 1024.0 {
        small if small < 1024.0 => format!("{small:.1} KiB"),
        large => format!("{:.1} MiB", large / 1024.0),
    }
}
