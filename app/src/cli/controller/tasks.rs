//! How a task's statistics are printed.

use std::time::Duration;

use ferrule_image::TaskKind;
use ferrule_runtime_link::TaskStatistics;
use serde_json::{Value, json};

/// One line of `status`.
pub fn line(task: &TaskStatistics) -> String {
    let TaskStatistics { name, priority, scans, missed, overruns, last_scan, longest_scan, .. } = task;
    let TaskStatistics { average_scan, shortest_scan, last_jitter, least_jitter, greatest_jitter, .. } = task;
    let when = match &task.kind {
        TaskKind::Cyclic => format!("every {:?}", task.interval),
        TaskKind::Freewheeling => "freewheeling".into(),
        TaskKind::Event { variable } => format!("on {variable}"),
        TaskKind::Status { variable } => format!("while {variable}"),
    };
    let brief = format!("task: {name}, {when}, {scans} scans, last {last_scan:.1?}, longest {longest_scan:.1?}");
    if task.is_brief() {
        return brief;
    }
    format!(
        "{brief}, shortest {shortest_scan:.1?}, average {average_scan:.1?}, \
         jitter {last_jitter:.1?} ({least_jitter:.1?} to {greatest_jitter:.1?}), \
         {missed} missed, {overruns} overruns, priority {priority}, {}",
        task.activity.name()
    )
}

/// One element of `tasks` in `status --json`.
pub fn object(task: &TaskStatistics) -> Value {
    let microseconds = |duration: Duration| duration.as_micros() as u64;
    let mut object = json!({
        "name": task.name,
        "kind": task.kind.name(),
        "event": task.kind.variable(),
        "interval_us": microseconds(task.interval),
        "priority": task.priority,
        "state": task.activity.name(),
        "scans": task.scans,
        "missed": task.missed,
        "overruns": task.overruns,
        "last_scan_us": microseconds(task.last_scan),
        "average_scan_us": microseconds(task.average_scan),
        "shortest_scan_us": microseconds(task.shortest_scan),
        "longest_scan_us": microseconds(task.longest_scan),
        "last_jitter_us": microseconds(task.last_jitter),
        "least_jitter_us": microseconds(task.least_jitter),
        "greatest_jitter_us": microseconds(task.greatest_jitter),
    });
    if let Some(object) = object.as_object_mut().filter(|_| task.is_brief()) {
        object.retain(|key, _| {
            ["name", "interval_us", "scans", "last_scan_us", "longest_scan_us"].contains(&key.as_str())
        });
    }
    object
}
