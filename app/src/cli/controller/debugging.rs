//! The commands of `ferrule online` that help to find a fault.

use anyhow::Result;
use ferrule_runtime_link::LogEntry;
use serde_json::json;

use super::report;
use crate::cli::Status;

/// Prints a controller's log.
pub fn log(entries: &[LogEntry], json: bool) -> Result<Status> {
    if json {
        let entry = |it: &LogEntry| json!({ "time_ms": it.time, "level": it.level.name(), "text": it.text });
        return report::lines([json!({ "entries": entries.iter().map(entry).collect::<Vec<_>>() })]);
    }
    report::lines(entries.iter().map(|it| format!("{} {}: {}", it.time_text(), it.level.name(), it.text)))
}
