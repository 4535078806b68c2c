//! The commands of `ferrule online` that help to find a fault.

use anyhow::{Result, bail, ensure};
use ferrule_runtime_link::{self as link, Client, LogEntry, Place, Reply, Request, Watch};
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

/// Prints the call stack, innermost first. In JSON, a variable without a value is null.
pub fn stack(client: &Client, status: &link::Status, json: bool) -> Result<Status> {
    let calls = status.calls();
    ensure!(
        status.exception.is_some() || status.halt.is_some(),
        "there is a call stack only at an exception or a breakpoint"
    );
    let locals = calls.iter().enumerate().flat_map(|(level, call)| call.locals.iter().map(move |name| (level, name)));
    let watches = locals.map(|(level, name)| Watch { path: name.clone(), call: Some(level) }).collect();
    let Reply::Values { readings } = client.send(Request::Read { watches }).wait()? else {
        bail!("the controller's reply does not fit the command")
    };
    ensure!(
        client.status().is_some_and(|now| now.halt == status.halt && now.calls() == calls),
        "the task has moved on; try again"
    );
    let (mut values, mut objects, mut lines) = (readings.into_iter().map(|it| it.value.ok()), Vec::new(), Vec::new());
    for call in calls {
        let (place, locals) = (call.place.as_ref().map(Place::to_string), call.locals.iter().zip(&mut values));
        if json {
            let locals: serde_json::Value = locals.map(|(name, value)| (name, value.map(|it| it.to_json()))).collect();
            objects.push(json!({ "pou": call.pou, "instance": call.instance, "place": place, "locals": locals }));
            continue;
        }
        let instance = call.instance.as_ref().map_or(String::new(), |path| format!(" of {path}"));
        lines.push(format!("{}: {}{instance}", place.unwrap_or_default(), call.pou));
        lines.extend(locals.map(|(name, value)| match value {
            Some(value) => format!("  {name} = {value}"),
            None => format!("  {name} is unavailable"),
        }));
    }
    if json { report::lines([json!({ "calls": objects })]) } else { report::lines(lines) }
}
