//! The IDE at 1280×720, without a display.

use std::path::Path;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use egui_kittest::Harness;
use ferrule::window::{Environment, Ide, Preferences};

pub type Window = Harness<'static, Option<Ide>>;

/// At its start page. What it remembers goes to `scratch`.
pub fn window(scratch: &Path) -> Window {
    let environment = Environment {
        binary: env!("CARGO_BIN_EXE_ferrule").into(),
        known_controllers: scratch.join("unused"),
        data: scratch.join("data"),
        projects: scratch.into(),
    };
    let frame = move |ui: &mut egui::Ui, ide: &mut Option<Ide>| match ide {
        None => *ide = Some(Ide::new(ui, environment.clone(), Preferences::default())),
        Some(ide) => ide.show(ui),
    };
    let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(1.0 / 60.0);
    builder.with_accessibility_check(false).build_ui_state(frame, None)
}

/// Draws a frame. The IDE's timers go by the real clock, however many frames there are.
pub fn step(window: &mut Window) {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    let last = window.ctx.input(|input| input.time);
    window.input_mut().time = Some(START.elapsed().as_secs_f64().max(last));
    window.step();
    window.input_mut().time = None;
}

/// The CPU time of all the work for one frame, up to the triangles.
pub fn frame(window: &mut Window) -> Duration {
    let start = cpu_time::ThreadTime::now();
    window.step();
    std::hint::black_box(window.ctx.tessellate(window.output().shapes.clone(), 1.0));
    start.elapsed()
}

/// Builds the project, and waits for that.
pub fn build(window: &mut Window) {
    window.key_press(egui::Key::F11);
    window.run_steps(3);
    until(window, "Build complete", true);
}

/// Draws frames until something with this in its name is on show, or no longer is.
pub fn until(window: &mut Window, part: &str, is_shown: bool) {
    until_with(window, part, is_shown, Duration::ZERO);
}

/// The same, with a pause before each frame.
pub fn until_with(window: &mut Window, part: &str, is_shown: bool, pause: Duration) {
    use egui_kittest::kittest::Queryable;
    let (start, (sender, asked)) = (Instant::now(), std::sync::mpsc::channel());
    window.ctx.set_request_repaint_callback(move |wish| {
        _ = wish.delay.is_zero() && sender.send(()).is_ok();
    });
    while window.query_all_by_label_contains(part).next().is_some() != is_shown {
        assert!(start.elapsed() < Duration::from_secs(30), "waited in vain for {part}");
        std::thread::sleep(pause);
        _ = asked.recv_timeout(Duration::from_millis(16).saturating_sub(pause));
        asked.try_iter().for_each(drop);
        step(window);
    }
}

/// Of this whole process.
pub fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<u64>().ok());
    peak.map_or("not known on this system".into(), |kilobytes| format!("{} MB", kilobytes * 1024 / 1_000_000))
}
