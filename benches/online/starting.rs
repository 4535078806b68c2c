//! A controller's memory with the example, and the time that it takes to restart with a large program.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use ferrule_builder::{Language, Options, build, build_sources};
use ferrule_compiler::{Entry, Source};
use ferrule_project_format::{Document, find_sources};

use crate::controller::Controller;

/// Time for the controller to store the machine code, and for its memory to settle.
const REST: Duration = Duration::from_secs(2);

pub fn measure(large: Option<&Path>) {
    let (scratch, options) =
        (tempfile::tempdir().expect("a folder"), Options { instrumented: true, ..Options::default() });
    let folder = scratch.path().join("example");
    let mut new = Command::new(env!("CARGO_BIN_EXE_ferrule"));
    assert!(
        new.arg("new").arg(&folder).args(["--example", "pump-station"]).output().expect("a process").status.success()
    );
    let document = Document::open(&folder).expect("the example");
    let image = build(document.project(), document.project().active_controller(), &options).image.expect("it builds");
    let controller = Controller::running(image.to_bytes());
    std::thread::sleep(REST);
    println!("| Memory with the example | {} |", controller.memory());

    let Some(large) = large else { return };
    let read = |path: &Path| Source::new(path.display().to_string(), std::fs::read_to_string(path).expect("a source"));
    let sources: Vec<_> = find_sources(large).expect("the folder can be read").iter().map(|path| read(path)).collect();
    let image = build_sources(&sources, Entry::FromSources, Language::default(), &options).image.expect("it builds");
    let mut controller = Controller::running(image.to_bytes());
    std::thread::sleep(REST);
    let mut times = [(); 5].map(|()| controller.restart());
    times.sort();
    println!("| Restart to first scan, with the large program | {:.2?} |", times[2]);
}
