//! Times the editor on a large program.
//!
//! `cargo bench --bench editor -- FOLDER [LINES]` prints the figures. The folder holds `.st` files, one of them with
//! `PLC_PRG`. Others are joined to that one until it has so many lines.

#[path = "../headless.rs"]
mod headless;

use std::path::Path;
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers};
use ferrule_device_catalog::Role;
use ferrule_project_format::{Document, Edit, Project, find_sources};
use headless::{Window, until};

const MAIN: &str = "src/PLC_PRG.st";
const UNUSED: &str = "is never used";
const ROUNDS: usize = 40;
/// The time between two keys of a fast typist.
const PACE: Duration = Duration::from_millis(60);

fn main() {
    let mut arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let (Some(folder), Ok(lines)) = (arguments.next(), arguments.next().map_or(Ok(0), |lines| lines.parse())) else {
        return eprintln!("name a folder of .st files: cargo bench --bench editor -- FOLDER [LINES]");
    };
    for (name, figure) in measure(Path::new(&folder), lines) {
        println!("| {name} | {figure} |");
    }
}

fn measure(sources: &Path, lines: usize) -> Vec<(&'static str, String)> {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let (folder, project) = (scratch.path().join("project"), project(sources, lines));
    let text = project.source(MAIN).unwrap_or_default().to_owned();
    Document::create(&folder, project).expect("the project is saved");
    let (mut window, start) = (headless::window(scratch.path()), Instant::now());
    window.state_mut().iter_mut().for_each(|ide| ide.open_project(&folder));
    window.step();
    let shown = start.elapsed();
    // Only then does the tree know what the files declare.
    until(&mut window, "Unfold ", true);
    let opened = format!("{:.2} / {:.2} s", shown.as_secs_f64(), start.elapsed().as_secs_f64());
    headless::build(&mut window);

    let count = text.lines().count();
    let statements = (1..)
        .zip(text.lines())
        .filter(|(_, line)| line.contains(" := ") && !line.contains(" : ") && line.ends_with(';'));
    let (line, _) = statements.min_by_key(|(number, _): &(usize, _)| number.abs_diff(count / 2)).expect("a statement");
    window.key_press_modifiers(Modifiers::COMMAND, Key::G);
    window.run_steps(4);
    window.event(Event::Text(line.to_string()));
    for key in [Key::Enter, Key::End, Key::Enter] {
        window.key_press(key);
        window.run_steps(4);
    }
    let [keys, completions, checks] = typing(&mut window).map(percentiles);
    headless::build(&mut window);
    vec![
        ("Lines of the file", count.to_string()),
        ("Open: on screen / checked", opened),
        ("Key press", keys),
        ("Completion", completions),
        ("Diagnostics", checks),
        ("Peak memory", headless::peak_memory()),
        ("Frames asked for while idle", idle_frames(&mut window).to_string()),
    ]
}

fn project(sources: &Path, lines: usize) -> Project {
    let read =
        |path: std::path::PathBuf| Some((path.file_name()?.to_str()?.to_owned(), std::fs::read_to_string(&path).ok()?));
    let mut files: Vec<_> =
        find_sources(sources).expect("the folder can be read").into_iter().filter_map(read).collect();
    let (_, mut text) =
        files.remove(files.iter().position(|(_, text)| text.contains("PROGRAM PLC_PRG")).expect("a PLC_PRG"));
    while let Some((_, more)) = files.pop_if(|_| text.lines().count() < lines) {
        text += &more;
    }
    let mut project = Project::new("R500 CU 00 051").expect("a new project");
    let others = files.into_iter().map(|(name, text)| Edit::AddFile { path: format!("src/{name}"), text });
    // With a module in it, the crate does not open in front of the code.
    let holder = project.with_role(project.active_controller(), Role::Crate).next().expect("a crate").id;
    let module = Edit::AddObject { parent: holder, model: "R500 DI 32 011".into(), name: None, index: None };
    for edit in others.chain([Edit::SetSource { path: MAIN.into(), text }, module]) {
        project.apply(&edit).expect("the file is taken");
    }
    project
}

/// Types a statement with an undeclared name and erases it, again and again. Gives the times of the keys' frames, from
/// a first letter to the list, and from a last key until the messages of this file and of the others have changed.
fn typing(window: &mut Window) -> [Vec<Duration>; 3] {
    let [mut keys, mut completions, mut checks] = [const { Vec::new() }; 3];
    let mut press = |window: &mut Window, event: Event| {
        std::thread::sleep(PACE);
        headless::step(window);
        window.input_mut().events.push(event);
        let start = Instant::now();
        keys.push(headless::frame(window));
        start
    };
    let erase = Event::Key {
        key: Key::Backspace,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Modifiers::NONE,
    };
    for round in 0..ROUNDS {
        let start = press(window, Event::Text("s".into()));
        until(window, "Completion: ", true);
        completions.push(start.elapsed());
        let last = "q := 1;".chars().map(|character| press(window, Event::Text(character.into()))).last();
        until(window, "`sq` is not declared", true);
        // Only a project without errors has these warnings.
        until(window, UNUSED, false);
        checks.extend(last.map(|start| start.elapsed()));
        settle(window);
        let last = (0..8).map(|_| press(window, erase.clone())).last();
        until(window, " [E", false);
        until(window, UNUSED, true);
        checks.extend(last.map(|start| start.elapsed()));
        settle(window);
        // A pause starts a build, which the next keys then compete with.
        if round % 4 == 0 {
            std::thread::sleep(Duration::from_secs(1));
        }
    }
    [keys, completions, checks]
}

/// Lets the whole check end. Otherwise erasing would lead back to the state that was checked last, which is no work.
fn settle(window: &mut Window) {
    std::thread::sleep(Duration::from_millis(600));
    headless::step(window);
}

/// In the three seconds after all has settled.
fn idle_frames(window: &mut Window) -> usize {
    let busy = |window: &mut Window| {
        std::thread::sleep(Duration::from_millis(10));
        let is_asked = window.ctx.has_requested_repaint();
        headless::step(window);
        is_asked
    };
    (0..500).for_each(|_| _ = busy(window));
    (0..300).filter(|_| busy(window)).count()
}

fn percentiles(mut times: Vec<Duration>) -> String {
    times.sort();
    let [median, slow] = [50, 95].map(|percent| times[times.len() * percent / 100].as_secs_f64() * 1e3);
    format!("{median:.1} / {slow:.1} ms")
}
