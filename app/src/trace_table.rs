//! A trace as a file for a spreadsheet.

use ferrule_image::{Family, Value};
use ferrule_interchange::{Separator, write_csv};
use ferrule_runtime_link::{Trace, TraceChannel};

/// A row for each sample: its time in seconds, its values, and a note of the trigger or of a gap before it.
pub fn csv(trace: &Trace, separator: Separator) -> Vec<u8> {
    let title = |channel: &TraceChannel| match channel.base.family() {
        Family::Duration => format!("{} (s)", channel.path),
        _ => channel.path.clone(),
    };
    let header = ["Time (s)".into()].into_iter().chain(trace.channels.iter().map(title)).chain(["Note".into()]);
    let row = |sample: usize| {
        let channels = trace.channels.iter().enumerate();
        let values =
            channels.map(|(index, it)| trace.bits(sample, index).map(|bits| cell(it, bits)).unwrap_or_default());
        let note = match trace.triggered {
            Some((number, _)) if number == trace.first + sample as u64 => "trigger",
            _ if sample > 0 && trace.follows_gap(sample) => "after a gap",
            _ => "",
        };
        [seconds(trace.time(sample).into())].into_iter().chain(values).chain([note.into()]).collect()
    };
    write_csv([header.collect()].into_iter().chain((0..trace.count()).map(row)), separator)
}

/// What a spreadsheet can plot is a number, with all its digits.
fn cell(channel: &TraceChannel, bits: u64) -> String {
    match channel.value(bits) {
        Value::Bool(truth) => u8::from(truth).to_string(),
        Value::Time { ty, count } if ty.family() == Family::Duration => {
            seconds(i128::from(count) * i128::from(ty.tick().unwrap_or(1)))
        }
        value => value.to_string(),
    }
}

fn seconds(nanoseconds: i128) -> String {
    let (sign, size) = (if nanoseconds < 0 { "-" } else { "" }, nanoseconds.unsigned_abs());
    let text = format!("{sign}{}.{:09}", size / 1_000_000_000, size % 1_000_000_000);
    text.trim_end_matches('0').trim_end_matches('.').into()
}
