//! Measures a running controller: how punctual it is, what it takes, and what monitoring and an online change cost it.
//!
//! `cargo bench --bench online -- FOLDER` prints the tables. The folder holds a large program to restart with.

mod controller;
mod lateness;
mod stalled;
mod starting;

use std::thread;
use std::time::{Duration, Instant};

use ferrule_image::Value;
use ferrule_runtime_link::{Client, Reply, Request, TaskStatistics, Watch};

use controller::{Controller, ask, image};

const MONITORED: usize = 10_000;
/// A client that has stopped reading is dropped after a while, so a further one joins in each round.
const ROUND: Duration = Duration::from_secs(10);
const ROUNDS: usize = 6;
const CHANGES: usize = 20;
/// Each declares about 1 MB, with the statement that sets it up.
const LAYOUTS: [(&str, &str, &str); 3] = [
    ("One array", "values : ARRAY[1..250000] OF DINT;", ""),
    ("20,000 instances of a block that gains a member", "blocks : ARRAY[1..20000] OF Block;", ""),
    (
        "125,000 values, each with a pointer to it",
        "values : ARRAY[1..125000] OF DINT; pointers : ARRAY[1..125000] OF POINTER TO DINT;",
        "FOR i := 1 TO 125000 DO pointers[i] := ADR(values[i]); END_FOR",
    ),
];

fn main() {
    let folder = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    starting::measure(folder.as_deref().map(std::path::Path::new));
    lateness::measure();
    println!("\n| Clients | Scans | Missed | Longest scan | Greatest jitter | Memory: first round, last |");
    monitor(false);
    monitor(true);
    println!("\n| Variables | Pause: median | Longest |");
    LAYOUTS.into_iter().for_each(change_online);
}

fn monitor(has_clients: bool) {
    let program = format!(
        "PROGRAM PLC_PRG VAR values : ARRAY[1..{MONITORED}] OF DINT; i : DINT; END_VAR
        FOR i := 1 TO {MONITORED} DO values[i] := values[i] + i; END_FOR END_PROGRAM"
    );
    let controller = Controller::running(image(&program, Duration::from_millis(10)));
    let (client, watches): (_, Vec<Watch>) =
        (controller.client(), (1..=MONITORED).map(|index| format!("PLC_PRG.values[{index}]").into()).collect());
    let (mut memory, mut stalled) = (Vec::new(), Vec::new());
    ask(&client, Request::ResetStatistics { task: None });
    for _ in 0..ROUNDS {
        if has_clients {
            client.watch(&watches);
            stalled.push(stalled::client(&controller, &watches));
        }
        let before = client.reading(&watches[MONITORED - 1]);
        thread::sleep(ROUND);
        assert!(!has_clients || client.reading(&watches[MONITORED - 1]) != before, "the values have stopped coming");
        memory.push(controller.memory());
    }
    let Reply::Tasks { tasks } = ask(&client, Request::Tasks) else { panic!("no statistics") };
    let TaskStatistics { scans, missed, longest_scan, greatest_jitter, .. } = tasks[0];
    let name = if has_clients { "One that reads, and stalled ones" } else { "None that monitors" };
    let (first, last) = (&memory[0], &memory[ROUNDS - 1]);
    println!("| {name} | {scans} | {missed} | {longest_scan:.2?} | {greatest_jitter:.2?} | {first}, {last} |");
}

/// The program itself times the gap from the end of the old code's last scan to the start of the new code's first.
fn change_online((name, declarations, set_up): (&str, &str, &str)) {
    let images = [("", 0), ("added : LINT;", 1)].map(|(added, version)| {
        let program = format!(
            "FUNCTION_BLOCK Block VAR {added} timer : TON; a, b, c : REAL; END_VAR END_FUNCTION_BLOCK
            PROGRAM PLC_PRG VAR {added} {declarations} i, version : DINT; ended : LTIME; gap : LINT; END_VAR
            IF version <> {version} THEN gap := LTIME_TO_LINT(LTIME() - ended); version := {version}; END_IF
            IF i = 0 THEN i := 1; {set_up} END_IF
            ended := LTIME();
            END_PROGRAM"
        );
        image(&program, Duration::from_micros(200))
    });
    let controller = Controller::running(images[0].clone());
    let client = controller.client();
    let change = |count: usize| {
        ask(&client, Request::Download { image: images[count % 2].clone(), online_change: true });
        let began = Instant::now();
        while number(&client, "PLC_PRG.version") != count as u64 % 2 {
            assert!(began.elapsed() < ROUND, "the new code does not run");
        }
        Duration::from_nanos(number(&client, "PLC_PRG.gap"))
    };
    let mut gaps: Vec<_> = (1..=CHANGES).map(change).collect();
    gaps.sort();
    println!("| {name} | {:.2?} | {:.2?} |", gaps[CHANGES / 2], gaps[CHANGES - 1]);
}

fn number(client: &Client, path: &str) -> u64 {
    let Reply::Values { readings } = ask(client, Request::Read { watches: vec![path.into()] }) else {
        panic!("no value")
    };
    readings[0].value.as_ref().map(Value::to_string).expect("a variable").parse().expect("a number")
}
