//! The trace, through the command line.

use std::fs;

use crate::rig::{COUNTER, Rig, eventually};

const TYPES: &str = "TYPE Phase : (Idle, Busy); END_TYPE
PROGRAM PLC_PRG
VAR n : DINT; big : ULINT := 18446744073709551000; low : LINT; half : REAL; odd : BOOL; phase : Phase; t : TIME;
    p : POINTER TO DINT; text : STRING; list : ARRAY[1..2] OF INT; END_VAR
n := n + 1; big := big + 1; low := -9007199254740992 - n; half := DINT_TO_REAL(n) / 2.0; odd := n.0; t := t + T#250MS;
IF odd THEN phase := Phase.Busy; p := ADR(n); ELSE phase := Phase.Idle; p := 0; END_IF
END_PROGRAM";

/// The rows of the controller's trace, with the header first.
fn save(rig: &Rig, options: &str) -> Vec<Vec<String>> {
    rig.online(&format!("trace save trace.csv {options}")).done();
    let text = fs::read_to_string(rig.path("trace.csv")).unwrap();
    text.trim_start_matches('\u{feff}').lines().map(|line| line.split(',').map(String::from).collect()).collect()
}

fn samples(rig: &Rig) -> u64 {
    rig.online("--json trace status").json()["samples"].as_u64().unwrap()
}

fn await_more(rig: &Rig) {
    let now = samples(rig);
    eventually(|| (samples(rig) > now + 3).then_some(()));
}

#[test]
fn every_type_is_exact_around_the_trigger() {
    let rig = Rig::project(TYPES).loaded();
    let names =
        ["big", "low", "half", "odd", "n.1", "phase", "t", "p^"].map(|name| format!("PLC_PRG.{name}")).join(" ");
    rig.online(&format!("trace start {names} --trigger PLC_PRG.n --level 11 --pre 2 --post 1")).done();
    assert_eq!(rig.online("--json trace status").json()["state"], "waiting");
    rig.online("start").done();
    let rows = save(&rig, "--wait");
    assert_eq!(rows[0][..2], ["Time (s)", "PLC_PRG.big"]);
    let values: Vec<_> = rows[1..].iter().map(|row| row[1..].join(" ")).collect();
    let expected = [
        "18446744073709551009 -9007199254741001 4.5 1 0 Busy 2.25 9 9 ",
        "18446744073709551010 -9007199254741002 5.0 0 1 Idle 2.5  10 ",
        "18446744073709551011 -9007199254741003 5.5 1 1 Busy 2.75 11 11 trigger",
        "18446744073709551012 -9007199254741004 6.0 0 0 Idle 3  12 ",
    ];
    assert_eq!(values, expected);
    assert!(rows[2][0].starts_with('-') && rows[3][0] == "0", "{rows:?}");
    assert_eq!(rig.online("--json trace status").json()["state"], "finished");
}

#[test]
fn it_misses_no_scan_across_an_online_change_and_marks_a_stop() {
    let rig = Rig::project(COUNTER).running();
    rig.online("trace start PLC_PRG.count").done();
    await_more(&rig);
    rig.edit(&COUNTER.replace("PRG VAR", "PRG VAR first : ARRAY[1..9] OF LREAL;"));
    rig.online("download plant --online-change").done();
    await_more(&rig);
    rig.online("stop").done();
    let stopped = rig.number("PLC_PRG.count");
    rig.online("start").done();
    await_more(&rig);
    let rows = save(&rig, "");
    let counts: Vec<i64> = rows[1..].iter().map(|row| row[1].parse().unwrap()).collect();
    assert!(counts.windows(2).all(|pair| pair[1] == pair[0] + 1), "{counts:?}");
    let gaps: Vec<_> = rows.iter().filter(|row| row[2] == "after a gap").map(|row| row[1].clone()).collect();
    assert_eq!(gaps, [(stopped + 1).to_string()]);

    rig.edit(&COUNTER.replace("DINT", "LINT"));
    rig.online("download plant --online-change").done();
    eventually(|| rig.online("trace status").output.contains("type of `PLC_PRG.count` has changed").then_some(()));
    assert!(save(&rig, "").len() >= rows.len());
}

#[test]
fn without_a_trigger_the_latest_samples_are_kept() {
    let rig = Rig::project(COUNTER).loaded();
    rig.online("trace start PLC_PRG.count --samples 5").done();
    rig.online("start").done();
    eventually(|| (rig.number("PLC_PRG.count") > 12).then_some(()));
    rig.online("stop").done();
    let last = rig.number("PLC_PRG.count");
    rig.online("trace stop").done();
    rig.online("start").done();
    let counts: Vec<i64> = save(&rig, "")[1..].iter().map(|row| row[1].parse().unwrap()).collect();
    assert_eq!(counts, Vec::from_iter(last - 4..=last));
}

#[test]
fn bad_settings_are_refused_and_leave_the_trace_as_it_is() {
    let rig = Rig::project(TYPES).loaded();
    rig.online("trace save x.csv").refused("has no trace");
    rig.online("trace start PLC_PRG.half").done();
    for (words, cause) in [
        ("PLC_PRG.none", "no variable `none`"),
        ("PLC_PRG.text", "a trace takes numbers"),
        ("PLC_PRG.list", "one by one"),
        ("PLC_PRG.n --task Slow", "the application has MainTask"),
        ("PLC_PRG.n --samples 0", "holds 1 to"),
        ("PLC_PRG.n --trigger PLC_PRG.odd --pre 4294967295 --post 4294967295", "holds 1 to"),
        ("PLC_PRG.n --trigger PLC_PRG.n", "needs a level"),
        ("PLC_PRG.n --trigger PLC_PRG.n --level high", "the trigger's level"),
        ("PLC_PRG.n --trigger PLC_PRG.odd --level 1", "no level"),
    ] {
        rig.online(&format!("trace start {words}")).refused(cause);
    }
    assert_eq!(rig.online("--json trace status").json()["variables"][0], "PLC_PRG.half");
    rig.online("trace save x.csv --wait").refused("no trigger to wait for");
}
