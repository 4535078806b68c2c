//! `ferrule online download --dry-run`.

use anyhow::Result;
use ferrule_runtime_link::{Comparison, Paths, Preview};
use serde_json::json;

use super::report::lines;
use crate::cli::Status;
use crate::cli::project::tell;

/// Prints a comparison, and fails as the download itself would.
pub fn print(comparison: &Comparison, online_change: bool, json: bool) -> Result<Status> {
    if json { lines([object(comparison)]) } else { lines(text(comparison)) }?;
    match &comparison.online_change {
        Err(cause) if online_change => {
            tell(format!("error: an online change is not possible, because {cause}"));
            Ok(Status::Refused)
        }
        _ => Ok(Status::Done),
    }
}

fn text(Comparison { differences, online_change, lost_by_download }: &Comparison) -> Vec<String> {
    let list = |what: &str, paths: &Paths| {
        let others = paths.count.saturating_sub(paths.first.len());
        let names = paths.first.iter().cloned().chain((others > 0).then(|| format!("and {others} more")));
        [format!("  {what}:")].into_iter().chain(names.map(|name| format!("    {name}"))).collect::<Vec<_>>()
    };
    let mut text: Vec<_> = differences.iter().map(ToString::to_string).collect();
    match online_change {
        Ok(preview) => {
            text.extend(differences.is_empty().then(|| "no differences".into()));
            text.push("online change: possible".into());
            text.extend(preview.lists().flat_map(|(what, paths)| list(what, paths)));
        }
        Err(cause) => text.push(format!("online change: not possible, because {cause}")),
    }
    if lost_by_download.count > 0 {
        text.push("full download:".into());
        text.extend(list("PERSISTENT values dropped", lost_by_download));
    }
    text
}

fn object(Comparison { differences, online_change, lost_by_download }: &Comparison) -> serde_json::Value {
    let list = |paths: &Paths| json!({ "count": paths.count, "variables": paths.first });
    let Preview { afresh, dropped, unchanged, released } = &online_change.clone().unwrap_or_default();
    json!({
        "differences": differences,
        "refusal": online_change.as_ref().err(),
        "afresh": list(afresh),
        "dropped": list(dropped),
        "initial_value_changed": list(unchanged),
        "released": list(released),
        "lost_by_download": list(lost_by_download),
    })
}
