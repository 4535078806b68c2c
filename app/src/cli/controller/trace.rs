//! `ferrule online ADDR trace`.

use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use ferrule_interchange::Separator;
use ferrule_runtime_link::{Client, Edge, Reply, Request, Trace, TraceSettings, TraceState, Trigger};
use serde_json::json;

use super::report;
use crate::cli::Status;
use crate::cli::project::{tell, write_result};

const WAITING_INTERVAL: Duration = Duration::from_millis(100);

#[derive(clap::Subcommand)]
pub enum Command {
    /// Starts to sample variables at the end of every scan, in place of the trace that the controller has
    Start(Start),
    /// Stops sampling, and keeps the samples
    Stop,
    /// Prints the state (none, running, waiting, triggered, finished, stopped or ended) and the number of samples
    Status,
    /// Saves the samples as CSV
    Save {
        file: PathBuf,
        /// Waits for the trigger and the samples after it
        #[arg(long)]
        wait: bool,
        /// comma, semicolon or tab
        #[arg(long, default_value = "comma")]
        separator: Separator,
    },
}

#[derive(clap::Args)]
pub struct Start {
    #[arg(required = true, value_name = "VAR")]
    variables: Vec<String>,
    /// The task whose scans are sampled [default: the one that owns the first variable]
    #[arg(long, value_name = "NAME")]
    task: Option<String>,
    /// How many of the latest samples are kept
    #[arg(long, value_name = "N", default_value_t = TraceSettings::default().samples, conflicts_with = "trigger")]
    samples: u32,
    /// Keeps the samples around an edge of this variable, and then ends
    #[arg(long, value_name = "VAR")]
    trigger: Option<String>,
    /// The edge
    #[arg(long, default_value = "rising", requires = "trigger", value_parser = edges())]
    edge: Edge,
    /// What a trigger that is not a BOOL must reach
    #[arg(long, value_name = "VALUE", requires = "trigger", allow_hyphen_values = true)]
    level: Option<String>,
    /// How many samples are kept before the trigger
    #[arg(long, value_name = "N", default_value_t = Trigger::default().pre, requires = "trigger")]
    pre: u32,
    /// How many samples are kept after the trigger
    #[arg(long, value_name = "N", default_value_t = Trigger::default().post, requires = "trigger")]
    post: u32,
}

impl Command {
    pub fn run(&self, client: &Client, json: bool) -> Result<Status> {
        match self {
            Self::Start(start) => _ = client.send(Request::StartTrace { settings: start.settings() }).wait()?,
            Self::Stop => _ = client.send(Request::StopTrace).wait()?,
            Self::Status => return status(read(client, 0, 0)?.as_ref(), json),
            Self::Save { file, wait, separator } => {
                let trace = fetch(client, *wait)?;
                write_result(file, &crate::trace_table::csv(&trace, *separator))?;
                if matches!(trace.state, TraceState::Ended { .. } | TraceState::Waiting | TraceState::Triggered) {
                    tell(format!("note: the file holds only a part of the trace ({})", trace.state));
                }
            }
        }
        Ok(Status::Done)
    }
}

impl Start {
    fn settings(&self) -> TraceSettings {
        let Self { edge, pre, post, samples, .. } = *self;
        let level = self.level.clone().unwrap_or_default();
        let trigger = self.trigger.clone().map(|variable| Trigger { variable, edge, level, pre, post });
        TraceSettings { variables: self.variables.clone(), task: self.task.clone(), samples, trigger }
    }
}

fn edges() -> impl TypedValueParser<Value = Edge> {
    let named = |name: String| Edge::ALL.into_iter().find(|edge| edge.name() == name).unwrap_or(Edge::Rising);
    PossibleValuesParser::new(Edge::ALL.map(Edge::name)).map(named)
}

fn read(client: &Client, known: u64, from: u64) -> Result<Option<Trace>> {
    match client.send(Request::ReadTrace { known, from }).wait()? {
        Reply::Trace { trace } => Ok(trace.map(|trace| *trace)),
        _ => bail!("the controller's reply does not fit the command"),
    }
}

/// All the samples up to now, or up to the trace's end.
fn fetch(client: &Client, wait: bool) -> Result<Trace> {
    let read = |known, from| read(client, known, from)?.context("the controller has no trace; start one");
    let mut trace = read(0, 0)?;
    let (began, now) = (trace.began, trace.kept.end);
    ensure!(!wait || trace.state != TraceState::Running, "the trace has no trigger to wait for");
    while if wait { trace.state.is_sampling() || trace.next() < trace.kept.end } else { trace.next() < now } {
        if trace.next() == trace.kept.end {
            thread::sleep(WAITING_INTERVAL);
        }
        trace.follow(read(began, trace.next())?);
        ensure!(trace.began == began, "someone has started another trace meanwhile");
    }
    Ok(trace)
}

fn status(trace: Option<&Trace>, json: bool) -> Result<Status> {
    let Some(trace) = trace else {
        return report::lines([if json { json!({ "state": "none" }).to_string() } else { "state: none".into() }]);
    };
    let variables: Vec<_> = trace.channels.iter().map(|channel| channel.path.as_str()).collect();
    let samples = trace.kept.end.saturating_sub(trace.kept.start);
    if json {
        let cause = if let TraceState::Ended { cause } = &trace.state { Some(cause) } else { None };
        return report::lines([json!({
            "state": trace.state.name(),
            "cause": cause,
            "task": trace.task,
            "variables": variables,
            "samples": samples,
            "cost_ns": trace.cost.as_nanos() as u64,
        })]);
    }
    report::lines([
        format!("state: {}", trace.state),
        format!("task: {}", trace.task),
        format!("variables: {}", variables.join(", ")),
        format!("samples: {samples}"),
        format!("cost: {:.1?} for each scan", trace.cost),
    ])
}
