//! The poll interval, the timeouts and the response time of a bus, each with the terms that it comes from.

use egui::{RichText, Ui};
use ferrule_device_catalog::{BusTiming, MAX_POLL_INTERVAL_MS, ModuleTime};
use ferrule_project_format::{ObjectId, Project};
use ferrule_translation::{counted, tr};

use crate::theme::{self, icon};

/// One result and its reckoning.
pub struct Figure {
    title: &'static str,
    value: String,
    terms: String,
    is_error: bool,
}

pub fn figures(project: &Project, bus: ObjectId) -> [Figure; 3] {
    let timing = project.bus_timing(bus);
    [poll_interval(timing), timeouts(project, bus, timing), response_time(timing)]
}

pub fn show(ui: &mut Ui, figures: &[Figure; 3]) {
    let palette = theme::palette(ui);
    ui.spacing_mut().item_spacing = egui::vec2(12.0, 1.0);
    ui.columns(figures.len(), |columns| {
        for (ui, figure) in columns.iter_mut().zip(figures) {
            let (color, weak) =
                if figure.is_error { (palette.error, palette.error) } else { (palette.text, palette.weak) };
            let mark = if figure.is_error { format!("{} ", icon::ERROR) } else { String::new() };
            ui.vertical(|ui| {
                ui.label(RichText::new(figure.title).small().color(weak));
                let value = ui.label(RichText::new(format!("{mark}{}", figure.value)).size(17.0).color(color));
                value.accessible_name(format!("{}: {}", figure.title, figure.value));
                ui.label(RichText::new(&figure.terms).small().color(weak));
            });
        }
    });
}

fn poll_interval(timing: BusTiming) -> Figure {
    let BusTiming { cycle_ms, crates, crates_per_cycle, bytes, .. } = timing;
    let interval = timing.poll_interval_ms();
    let mut terms = match (timing.master.bytes_per_ms, crates_per_cycle) {
        (Some(speed), _) => tr!("{bytes} bytes of I/O ÷ {speed} bytes per ms, rounded up"),
        (None, 0) => tr!("One bus cycle of {cycle_ms} ms polls all crates"),
        (None, _) => tr!("Cycle {cycle_ms} ms × crates {crates} ÷ {crates_per_cycle} per cycle, rounded up"),
    };
    let is_error = interval > MAX_POLL_INTERVAL_MS;
    if is_error {
        terms = tr!("Error: {interval} ms is over the limit of {MAX_POLL_INTERVAL_MS} ms. {terms}");
    }
    Figure { title: tr!("Poll interval"), value: tr!("{interval} ms"), terms, is_error }
}

fn timeouts(project: &Project, bus: ObjectId, timing: BusTiming) -> Figure {
    let get = |key| project.get(bus, key).map(|value| value.to_string()).unwrap_or_default();
    let (task, interval) = (timing.shortest_task_ms, timing.poll_interval_ms());
    let terms = match project.get(bus, "auto_timeouts").and_then(|value| value.as_bool()) {
        Some(false) => tr!("Set by hand; the automatic value is {} ms", timing.timeout_ms()),
        _ if timing.master.bytes_per_ms.is_some() => tr!("20 ms, or the shortest task ({task} ms) if longer"),
        _ => tr!("17 + 3 × {interval} ms, or the shortest task ({task} ms) if longer"),
    };
    let value = tr!("{} / {} ms", get("master_timeout_ms"), get("module_timeout_ms"));
    Figure { title: tr!("Master / module timeout"), value, terms, is_error: false }
}

fn response_time(timing: BusTiming) -> Figure {
    let (interval, task) = (timing.poll_interval_ms(), timing.longest_task_ms);
    let (mut terms, mut unknown) = (tr!("4 × poll {interval} + task {task}"), Vec::new());
    for (name, time) in [(tr!("conversion"), timing.conversion), (tr!("settling"), timing.settling)] {
        let ModuleTime { longest_ms, unknown: count } = time;
        if longest_ms > 0.0 {
            terms += &format!(" + {name} {longest_ms}");
        }
        if count > 0 {
            unknown.push(tr!("{name} in {}", counted(count as usize, "module", "modules")));
        }
    }
    terms = tr!("{terms} ms");
    if !unknown.is_empty() {
        terms = tr!("{terms}. Left out as unknown: {}", unknown.join(", "));
    }
    let value = tr!("{} ms", (timing.response_time_ms() * 1000.0).round() / 1000.0);
    Figure { title: tr!("Worst-case response time"), value, terms, is_error: false }
}
