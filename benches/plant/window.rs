//! Opening the plant in the IDE, scrolling through it and editing it.

use std::path::Path;
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, Pos2, Role, TouchPhase, pos2, vec2};
use egui_kittest::kittest::Queryable;

use crate::Row;
use crate::headless::{self, Window, build, peak_memory};

const FRAMES: usize = 200;
const EDITS: usize = 10;
const IN_TREE: Pos2 = pos2(120.0, 300.0);
const IN_EDITOR: Pos2 = pos2(520.0, 330.0);

pub fn measure(project: &Path) -> Vec<Row> {
    let mut window = headless::window(project);
    let start = Instant::now();
    window.state_mut().iter_mut().for_each(|ide| ide.open_project(project));
    window.step();
    let mut rows = vec![("Open in the IDE", format!("{:.2} s", start.elapsed().as_secs_f64()))];
    build(&mut window);
    for (row, object, page) in [("Scroll the bus", "Bus", None), ("Scroll all I/O", "PLC", Some("I/O mapping"))] {
        window.get_by_role_and_label(Role::TreeItem, object).click();
        window.run_steps(3);
        page.into_iter().for_each(|page| window.get_by_label(page).click());
        window.run_steps(3);
        rows.push((row, scroll(&mut window, IN_EDITOR)));
    }
    rows.push(("Scroll the tree", scroll(&mut window, IN_TREE)));
    for _ in 0..EDITS {
        window.get_by_label("Description of Bus.HwError").click();
        window.run_steps(3);
        window.input_mut().events.push(Event::Text(format!("{:?}", start.elapsed())));
        window.run_steps(3);
        window.key_press(Key::Enter);
        window.run_steps(3);
        window.get_by_label("Not saved");
        build(&mut window);
    }
    rows.push(("Peak memory, after 10 edits", peak_memory()));
    rows
}

/// The median frame and the slowest but for one in a hundred, while the wheel turns down and up again.
fn scroll(window: &mut Window, at: Pos2) -> String {
    window.hover_at(at);
    window.run_steps(3);
    let mut has_moved = false;
    let frames = (0..FRAMES).map(|number| {
        let delta = vec2(0.0, if number % 100 < 50 { -150.0 } else { 150.0 });
        let (unit, phase, modifiers) = (MouseWheelUnit::Point, TouchPhase::Move, Modifiers::NONE);
        window.input_mut().events.push(Event::MouseWheel {
            unit,
            delta,
            phase,
            modifiers,
            source: MouseWheelSource::Trackpad,
        });
        let before = window.output().shapes.clone();
        let time = headless::frame(window);
        has_moved |= window.output().shapes != before;
        time
    });
    let mut frames: Vec<Duration> = frames.collect();
    // The view glides on for a moment, back to its top.
    window.run_steps(120);
    assert!(has_moved, "nothing scrolls at {at:?}");
    frames.sort();
    let [median, slow] = [FRAMES / 2, FRAMES * 99 / 100].map(|index| frames[index].as_secs_f64() * 1e3);
    format!("{median:.1} / {slow:.1} ms")
}
