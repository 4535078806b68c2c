//! `ferrule recording`.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use ferrule_interchange::{Separator, write_csv};
use ferrule_runtime::{Playback, Recording, Scan};
use ferrule_runtime_link::{Reading, utc_text};
use serde_json::json;

use super::report;
use crate::cli::Status;
use crate::cli::project::print;

/// Says what a flight recording holds, or prints variables as each of its scans left them
#[derive(clap::Args)]
pub struct Arguments {
    /// What `ferrule online ADDR recorder save` or the IDE has saved
    file: PathBuf,
    /// Prints this variable, as CSV with a row for each scan
    #[arg(long = "print", value_name = "VAR")]
    paths: Vec<String>,
    /// Prints only the last N scans
    #[arg(long, value_name = "N", requires = "paths")]
    last: Option<usize>,
    /// Prints one JSON object
    #[arg(long)]
    json: bool,
}

/// A scan, with its task's name and the values asked for.
struct Row {
    scan: Scan,
    task: String,
    note: String,
    readings: Vec<Reading>,
}

impl Arguments {
    pub fn run(self) -> Result<Status> {
        let name = self.file.display();
        let bytes = std::fs::read(&self.file).with_context(|| format!("cannot read {name}"))?;
        let recording = Recording::from_bytes(&bytes).map_err(|cause| anyhow!("{name}: {cause}"))?;
        if self.paths.is_empty() {
            return self.summary(&recording);
        }
        for path in &self.paths {
            let causes: Option<Vec<_>> = recording.parts.iter().map(|part| part.symbols.resolve(path).err()).collect();
            if let Some(cause) = causes.and_then(|mut causes| causes.pop()) {
                bail!(cause);
            }
        }
        let rows = self.rows(Playback::new(Arc::new(recording)).context("the recording has no scan")?);
        if self.json {
            let object = |Row { scan, task, note, readings }| {
                let values = readings.iter().map(|it| it.value.as_ref().ok().map(ferrule_image::Value::to_json));
                let values: serde_json::Value = self.paths.iter().zip(values).collect();
                let time = scan.time / 1_000_000;
                json!({ "time_ms": time, "task": task, "scan": scan.number, "note": note, "values": values })
            };
            return report::lines([json!({ "scans": rows.map(object).collect::<Vec<_>>() })]);
        }
        let titles = ["Time (UTC)", "Task", "Scan"].into_iter().chain(self.paths.iter().map(String::as_str));
        let cells = |Row { scan, task, note, readings }| {
            let values = readings.into_iter().map(|it| it.value.map(|value| value.to_string()).unwrap_or_default());
            let place = [utc_text(scan.time / 1_000_000), task, scan.number.to_string()];
            place.into_iter().chain(values).chain([note]).collect()
        };
        let header = titles.chain(["Note"]).map(String::from).collect();
        print(write_csv([header].into_iter().chain(rows.map(cells)), Separator::Comma)).map(|()| Status::Done)
    }

    fn rows(&self, mut playback: Playback) -> impl Iterator<Item = Row> {
        let count = playback.count();
        (count.saturating_sub(self.last.unwrap_or(count))..count).filter_map(move |position| {
            playback.seek(position);
            let readings = playback.read(self.paths.iter().map(String::as_str)).into_iter().map(|it| it.reading);
            let (_, scan) = playback.scan(position)?;
            let (task, note) =
                (playback.part().tasks.get(scan.task)?.clone(), playback.note(position).unwrap_or_default());
            Some(Row { scan, task, note, readings: readings.collect() })
        })
    }

    fn summary(&self, recording: &Recording) -> Result<Status> {
        let last = recording.parts.last().context("the recording has no scan")?;
        let (ended, files) = (recording.ended() / 1_000_000, last.files.iter().map(|file| file.path.as_str()));
        if self.json {
            return report::lines([json!({
                "application": last.application.name,
                "scans": recording.count(),
                "time_ms": ended,
                "cause": recording.cause(),
                "files": files.collect::<Vec<_>>(),
                "cost_ns": last.cost.as_nanos() as u64,
            })]);
        }
        let lines = [
            format!("application: {}", last.application.name),
            format!("scans: {}, up to {} UTC", recording.count(), utc_text(ended)),
            format!("source files: {}", files.count()),
            format!("cost: {:.1?} for each scan", last.cost),
        ];
        report::lines(lines.into_iter().chain(recording.cause()))
    }
}
