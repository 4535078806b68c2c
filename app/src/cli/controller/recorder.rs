//! `ferrule online ADDR recorder`.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use ferrule_runtime::Recording;
use ferrule_runtime_link::{Client, RecorderSettings, RecorderStatus, Reply, Request, utc_text};
use serde_json::json;

use super::report;
use crate::cli::Status;
use crate::cli::project::{Sources, tell, write_result};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Records every scan from now on, also after a restart
    On {
        /// The room for scans [default: 8, or more where the application needs it]
        #[arg(long, value_name = "MiB")]
        size: Option<u32>,
        /// Keeps the record when this BOOL becomes TRUE, as an exception does
        #[arg(long, value_name = "VAR")]
        trip: Option<String>,
        /// How many scans after the trip the record ends
        #[arg(long, value_name = "N", default_value_t = RecorderSettings::default().after, requires = "trip")]
        after: u32,
    },
    /// Records no more. A record that is kept stays
    Off,
    /// Prints the settings, and the record that is kept
    Status,
    /// Saves the kept record of a trip or an exception, or if there is none the recent scans
    ///
    /// With the project that was downloaded, the file also holds the code.
    #[command(mut_arg("paths", |paths| paths.required(false).index(2)))]
    Save {
        /// The recording's file, whose name should end in .frec
        #[arg(index = 1)]
        file: PathBuf,
        /// Saves the recent scans, even if a record is kept
        #[arg(long)]
        recent: bool,
        #[command(flatten)]
        sources: Sources,
    },
    /// Lets the next trip replace the kept record, without saving that
    Dismiss,
}

impl Command {
    pub fn run(&self, client: &Client, json: bool) -> Result<Status> {
        let now = client.status().unwrap_or_default().recorder;
        let request = match self {
            Self::On { size, trip, after } => {
                let settings = RecorderSettings { is_on: true, size: *size, trip: trip.clone(), after: *after };
                Request::SetRecorder { settings }
            }
            Self::Off => Request::SetRecorder { settings: RecorderSettings { is_on: false, ..now.settings } },
            Self::Status => return status(&now, json),
            Self::Save { file, recent, sources } => {
                let Some(ended) = save(client, now.kept.is_some() && !recent, file, sources)? else {
                    return Ok(Status::Refused);
                };
                Request::RecordingSeen { ended }
            }
            Self::Dismiss => Request::RecordingSeen { ended: now.kept.map_or(0, |kept| kept.ended) },
        };
        client.send(request).wait()?;
        Ok(Status::Done)
    }
}

/// Gives the time at which the saved recording ends, or nothing if the sources do not build.
fn save(client: &Client, kept: bool, file: &Path, sources: &Sources) -> Result<Option<u64>> {
    let Reply::Recording { recording } = client.send(Request::FetchRecording { kept }).wait()? else {
        bail!("the controller's reply does not fit the command");
    };
    let mut recording = Recording::from_bytes(&recording).map_err(|cause| anyhow!(cause))?;
    if sources.are_given() {
        let Some(build) = sources.build_with_names()? else { return Ok(None) };
        crate::recorded_code::embed(&mut recording, &build.source_paths, &build.declared, |index| {
            let [start, end] = [index, index + 1].map(|index| build.uses.partition_point(|it| it.source < index));
            Some((build.source_texts.get(index)?.as_str(), &build.uses[start..end]))
        });
        if recording.parts.last().is_some_and(|part| part.files.is_empty()) {
            tell("warning: these are not the sources that ran last, so the file holds those scans without their code");
        }
    }
    write_result(file, &recording.to_bytes().map_err(|cause| anyhow!(cause))?)?;
    Ok(Some(recording.ended()))
}

fn status(RecorderStatus { settings, memory, kept, faults }: &RecorderStatus, json: bool) -> Result<Status> {
    if json {
        let kept = kept.as_ref().map(|it| {
            let ended = it.ended / 1_000_000;
            json!({ "cause": it.cause, "time_ms": ended, "scans": it.scans, "seen": it.is_seen, "missed": it.missed })
        });
        return report::lines([json!({
            "on": settings.is_on,
            "size_mib": settings.size,
            "trip": settings.trip,
            "after": settings.after,
            "memory": memory,
            "kept": kept,
            "faults": faults,
        })]);
    }
    let mut lines = vec![format!("recorder: {}", if settings.is_on { "on" } else { "off" })];
    lines.extend((*memory > 0).then(|| format!("memory: {:.1} MiB", *memory as f64 / f64::from(1 << 20))));
    lines.extend(settings.trip.iter().map(|trip| format!("trip: {trip}, with {} scans after it", settings.after)));
    if let Some(kept) = kept {
        lines.push(format!(
            "kept: {} scans up to {} UTC: {}",
            kept.scans,
            utc_text(kept.ended / 1_000_000),
            kept.cause
        ));
        lines.extend((!kept.is_seen).then(|| "nobody has seen it yet, so no other takes its place".into()));
        lines.extend((kept.missed > 0).then(|| format!("later trips and exceptions not kept: {}", kept.missed)));
    }
    report::lines(lines.into_iter().chain(faults.iter().map(|fault| format!("fault: {fault}"))))
}
