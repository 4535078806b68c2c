//! Times the way from the editor to running code.
//!
//! `cargo bench --bench turnaround -- FOLDER` prints the figures. The folder holds `.st` files, one with `PLC_PRG`.

#[path = "../headless.rs"]
#[expect(dead_code, reason = "the other benchmarks use the rest")]
mod headless;

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers};
use headless::Window;

const ROUNDS: usize = 9;
const CHANGED: &str = "Changed the code online";

fn main() {
    let Some(folder) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) else {
        return eprintln!("name a folder of .st files: cargo bench --bench turnaround -- FOLDER");
    };
    println!("| | Median | Longest |");
    show("Simulate to the first live value, on the example", (0..ROUNDS).map(|_| simulate()).collect());
    show("F6 at once after an edit, to running code", change_online(Path::new(&folder), Duration::ZERO));
    show("F6 once the IDE has built by itself", change_online(Path::new(&folder), Duration::from_secs(3)));
}

/// The spinner asks for frames all the time, and only a display would keep them from taking a whole core.
fn until(window: &mut Window, part: &str, is_shown: bool) {
    headless::until_with(window, part, is_shown, Duration::from_millis(16));
}

fn show(name: &str, mut times: Vec<Duration>) {
    times.sort();
    println!(
        "| {name} | {:.2} s | {:.2} s |",
        times[times.len() / 2].as_secs_f64(),
        times[times.len() - 1].as_secs_f64()
    );
}

/// A window on a new project, which `fill` may change first. Its first build has ended.
fn open(scratch: &Path, arguments: &[&str], fill: impl FnOnce(&Path)) -> Window {
    let (folder, mut new) = (scratch.join("project"), Command::new(env!("CARGO_BIN_EXE_ferrule")));
    assert!(new.arg("new").arg(&folder).args(arguments).output().expect("a process").status.success());
    fill(&folder);
    let mut window = headless::window(scratch);
    window.state_mut().iter_mut().for_each(|ide| ide.open_project(&folder));
    window.run_steps(3);
    headless::build(&mut window);
    window
}

fn simulate() -> Duration {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let mut window = open(scratch.path(), &["--example", "pump-station"], |_| {});
    let start = Instant::now();
    window.key_press(Key::F6);
    until(&mut window, " = FALSE", true);
    start.elapsed()
}

/// Each round types a digit, and presses F6 after the pause.
fn change_online(sources: &Path, pause: Duration) -> Vec<Duration> {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let mut line = 0;
    let mut window = open(scratch.path(), &[], |folder| {
        for path in ferrule_project_format::find_sources(sources).expect("the folder can be read") {
            let mut text = std::fs::read_to_string(&path).expect("a source");
            let mut name = path.file_name().expect("a name").to_owned();
            if let Some((declarations, body)) =
                text.split_once("END_VAR\n").filter(|it| it.0.contains("PROGRAM PLC_PRG"))
            {
                (line, name) = (declarations.lines().count() + 2, "PLC_PRG.st".into());
                text = format!("{declarations}mark : LINT; END_VAR\nmark := 1\n;\n{body}");
            }
            std::fs::write(folder.join("src").join(name), text).expect("it is written");
        }
        // With a module in it, the crate does not open in front of the code.
        let mut add = Command::new(env!("CARGO_BIN_EXE_ferrule"));
        assert!(
            add.arg("add").arg(folder).args(["Crate0", "R500 DI 32 011"]).output().expect("a process").status.success()
        );
    });
    window.key_press_modifiers(Modifiers::COMMAND, Key::G);
    window.run_steps(4);
    window.event(Event::Text(line.to_string()));
    for key in [Key::Enter, Key::End] {
        window.key_press(key);
        window.run_steps(4);
    }
    window.key_press(Key::F6);
    until(&mut window, "PLC_PRG.mark = 1", true);
    let round = |digits: usize| {
        std::thread::sleep(Duration::from_secs(1));
        window.event(Event::Text("1".into()));
        let typed = Instant::now();
        while typed.elapsed() < pause {
            headless::step(&mut window);
            std::thread::sleep(Duration::from_millis(50));
        }
        let start = Instant::now();
        window.key_press(Key::F6);
        until(&mut window, "Comparing…", true);
        until(&mut window, CHANGED, false);
        until(&mut window, CHANGED, true);
        let took = start.elapsed();
        until(&mut window, &format!("PLC_PRG.mark = {}", "1".repeat(digits + 2)), true);
        took
    };
    (0..ROUNDS).map(round).collect()
}
