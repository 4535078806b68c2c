//! Times the hardware configurator on the largest plant that users bring, and on a tenth of it.
//!
//! `cargo bench --bench plant` prints the table. With `-- FOLDER` it leaves the plants there.

mod generate;
#[path = "../headless.rs"]
mod headless;
mod window;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

const FERRULE: &str = env!("CARGO_BIN_EXE_ferrule");
const CRATES: [usize; 2] = [26, 256];
const RUNS: usize = 5;

/// What was measured, and the result with its unit.
type Row = (&'static str, String);

fn main() {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let kept = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let root = kept.map_or(scratch.path().to_owned(), PathBuf::from);
    let [small, large] = CRATES.map(|crates| {
        let folder = root.join(format!("plant-{crates}"));
        let channels = generate::plant(&folder, crates);
        let size = [("Crates", crates.to_string()), ("Channels", channels.to_string())];
        size.into_iter().chain(commands(&folder)).chain(window::measure(&folder.join("full"))).collect::<Vec<Row>>()
    });
    for ((name, small), (_, large)) in small.into_iter().zip(large) {
        println!("| {name} | {small} | {large} |");
    }
}

fn commands(folder: &Path) -> Vec<Row> {
    for file in ["io.csv", "io.xlsx", "parameters.csv"] {
        run(folder, &format!("csv export full PLC {} {file}", file.split('.').next().unwrap_or_default()));
    }
    let manifest = |project: &str| std::fs::read(folder.join(project).join("ferrule.json")).expect("a project");
    let (empty, full) = (manifest("empty"), manifest("full"));
    let clear = || std::fs::write(folder.join("empty/ferrule.json"), &empty).expect("a scratch folder");
    let import = |table: &str, file: &str| {
        median(|_| {
            clear();
            run(folder, &format!("csv import empty PLC {table} {file}"))
        })
    };
    let rows = vec![
        ("Open (`tree`)", median(|_| run(folder, "tree full"))),
        ("`check`", median(|_| run(folder, "check full"))),
        ("Import all mappings from CSV", import("io", "io.csv")),
        ("Import all mappings from XLSX", import("io", "io.xlsx")),
        ("Import all parameters from CSV", import("parameters", "parameters.csv")),
    ];
    run(folder, "csv import empty PLC io io.csv");
    assert!(manifest("empty") == full, "the imports must give the whole plant");
    let save = median(|number| run(folder, &format!("set full AI1 ch1.k0={number}")));
    rows.into_iter().chain([("Open, change and save (`set`)", save)]).collect()
}

fn median(measure: impl Fn(usize) -> Duration) -> String {
    let mut times: Vec<Duration> = (0..RUNS).map(measure).collect();
    times.sort();
    format!("{:.2} s", times[RUNS / 2].as_secs_f64())
}

fn run(folder: &Path, line: &str) -> Duration {
    let start = Instant::now();
    let output = Command::new(FERRULE).args(line.split(' ')).current_dir(folder).output().expect("the binary runs");
    assert!(output.status.success(), "ferrule {line}: {}", String::from_utf8_lossy(&output.stderr));
    start.elapsed()
}
