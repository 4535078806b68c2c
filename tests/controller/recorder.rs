//! The flight recorder, through the command line.

use std::fs;

use serde_json::{Value, json};

use crate::rig::{COUNTER, Rig, eventually};

const COUNTDOWN: &str = "PROGRAM PLC_PRG
VAR left : INT := 5; share : INT; finished : INT; END_VAR
left := left - 1;
share := 100 / left;
finished := finished + 1;
END_PROGRAM";

const ALARM: &str = "PROGRAM PLC_PRG
VAR count, limit : DINT; alarm : BOOL; END_VAR
count := count + 1;
alarm := limit > 0;
END_PROGRAM";

/// The scans in a saved recording, with these variables.
fn scans(rig: &Rig, names: &str) -> Vec<Value> {
    let prints: String = names.split_whitespace().flat_map(|name| [" --print ", name]).collect();
    rig.ferrule(&format!("recording saved.frec --json{prints}")).json()["scans"].as_array().unwrap().clone()
}

fn column(rig: &Rig, name: &str) -> Vec<Value> {
    scans(rig, name).iter().map(|scan| scan["values"][name].clone()).collect()
}

fn kept(rig: &Rig) -> Value {
    rig.online("--json recorder status").json()["kept"].clone()
}

fn await_kept(rig: &Rig, key: &str, value: Value) -> Value {
    eventually(|| Some(kept(rig)).filter(|kept| kept[key] == value))
}

fn await_scans(rig: &Rig, name: &str, more: i64) {
    let now = rig.number(name);
    eventually(|| (rig.number(name) >= now + more).then_some(()));
}

#[test]
fn an_exception_is_kept_through_a_reset_and_a_restart_with_the_failed_scan_last() {
    let mut rig = Rig::project(COUNTDOWN).loaded();
    rig.online("recorder save saved.frec").refused("the recorder is off");
    rig.online("recorder on").done();
    rig.online("start").done();
    rig.await_state("exception");
    rig.online("reset warm").done();
    let first = await_kept(&rig, "seen", json!(false));

    // The setting outlasts the restart, so the same exception comes again, and must not replace the first.
    rig.power_off();
    rig.power_on("");
    assert_eq!(await_kept(&rig, "missed", json!(1))["time_ms"], first["time_ms"]);
    rig.online("recorder save saved.frec plant").done();
    assert_eq!(column(&rig, "PLC_PRG.left"), [4, 3, 2, 1, 0]);
    assert_eq!(column(&rig, "PLC_PRG.finished"), [1, 2, 3, 4, 4]);
    assert!(scans(&rig, "PLC_PRG.left")[4]["note"].as_str().unwrap().contains("division by zero"));
    let summary = rig.ferrule("recording saved.frec --json").json();
    assert_eq!((&summary["files"], &summary["time_ms"]), (&json!(["src/PLC_PRG.st"]), &first["time_ms"]));

    rig.edit(&format!("// changed\n{COUNTDOWN}"));
    rig.online("recorder save saved.frec plant").ended(0, "not the sources that ran");
    assert_eq!(rig.ferrule("recording saved.frec --json").json()["files"], json!([]));

    // It has been seen now, so the next takes its place.
    rig.online("reset warm").done();
    rig.online("start").done();
    assert_ne!(await_kept(&rig, "seen", json!(false))["time_ms"], first["time_ms"]);
}

#[test]
fn a_trip_is_kept_with_the_scans_after_it_while_the_plant_runs_on() {
    let rig = Rig::project(ALARM).running();
    rig.online("recorder on --trip PLC_PRG.count").refused("must be a BOOL");
    rig.online("recorder on --size 0").refused("1 to 96 MiB");
    rig.online("recorder on --trip PLC_PRG.alarm --after 3").done();
    await_scans(&rig, "PLC_PRG.count", 3);
    rig.online("write PLC_PRG.limit=1").done();
    let first = await_kept(&rig, "cause", json!("trip: PLC_PRG.alarm became TRUE"));
    rig.online("write PLC_PRG.limit=0").done();
    rig.online("write PLC_PRG.limit=2").done();
    assert_eq!(await_kept(&rig, "missed", json!(1))["time_ms"], first["time_ms"]);

    rig.online("recorder save saved.frec").done();
    let limits = column(&rig, "PLC_PRG.limit");
    assert_eq!(limits[limits.len() - 5..], [0, 1, 1, 1, 1]);
    rig.online("recorder save saved.frec --recent").done();
    assert_eq!(column(&rig, "PLC_PRG.limit").last(), Some(&json!(2)));
}

#[test]
fn values_stay_right_across_an_online_change_a_stop_and_a_reset() {
    let rig = Rig::project(COUNTER).loaded();
    rig.online("recorder on").done();
    rig.online("start").done();
    rig.edit(&COUNTER.replace("PRG VAR", "PRG VAR fresh : LINT := 7;"));
    rig.online("download plant --online-change").done();
    rig.online("stop").done();
    rig.online("start").done();
    rig.online("stop").done();
    let before = rig.number("PLC_PRG.count");
    rig.online("reset cold").done();
    rig.online("start").done();
    rig.online("stop").done();
    rig.online("recorder save saved.frec").done();

    assert_eq!(column(&rig, "PLC_PRG.count"), Vec::from_iter((1..=before).chain(1..=rig.number("PLC_PRG.count"))));
    let scans = scans(&rig, "PLC_PRG.fresh");
    let notes: Vec<_> = scans.iter().filter_map(|scan| scan["note"].as_str()).filter(|it| !it.is_empty()).collect();
    assert_eq!(notes, ["after an online change", "after a stop or a halt", "after a reset"]);
    let change = scans.iter().position(|scan| scan["note"] == notes[0]).unwrap();
    assert_eq!([change - 1, change].map(|at| &scans[at]["values"]["PLC_PRG.fresh"]), [&Value::Null, &json!(7)]);
}

#[test]
fn the_record_is_bounded_and_right_while_it_is_overwritten() {
    let program = "PROGRAM PLC_PRG VAR n, i : DINT; a : ARRAY[1..10000] OF LINT; END_VAR
        n := n + 1; FOR i := 1 TO 10000 DO a[i] := n + i; END_FOR END_PROGRAM";
    let rig = Rig::project(program).loaded();
    rig.online("recorder on --size 2").done();
    rig.online("start").done();
    await_scans(&rig, "PLC_PRG.n", 60);
    rig.online("recorder save saved.frec").done();
    assert!(fs::metadata(rig.path("saved.frec")).unwrap().len() < (2 << 20) + 200_000);
    let scans = scans(&rig, "PLC_PRG.n PLC_PRG.a[1] PLC_PRG.a[10000]");
    for scan in &scans {
        let n = scan["scan"].as_i64().unwrap();
        assert_eq!(scan["values"], json!({ "PLC_PRG.n": n, "PLC_PRG.a[1]": n + 1, "PLC_PRG.a[10000]": n + 10_000 }));
    }
    assert!(scans[0]["scan"].as_i64() > Some(30));

    rig.edit(&program.replace("..10000]", "..100000]"));
    rig.online("download plant").done();
    eventually(|| rig.online("recorder status").output.contains("needs a size of 4 MiB").then_some(()));
}

#[test]
fn a_slower_task_never_shows_half_done() {
    let rig = Rig::project(
        "PROGRAM PLC_PRG VAR n : DINT; END_VAR n := n + 1; END_PROGRAM
        PROGRAM Slow VAR before, after : DINT; seen : DINT; began : LTIME; END_VAR
        before := before + 1; began := LTIME();
        WHILE LTIME() - began < LTIME#35MS DO seen := PLC_PRG.n; END_WHILE
        after := after + 1; END_PROGRAM",
    );
    let rig = rig.with_task("SlowTask", "programs=Slow interval_ms=50 priority=15 watchdog=false");
    let rig = rig.with("MainTask", "priority=5").loaded();
    rig.online("recorder on").done();
    rig.online("trace start Slow.before Slow.after --task MainTask").done();
    rig.online("start").done();
    await_scans(&rig, "Slow.after", 6);
    rig.online("recorder save saved.frec").done();
    let scans = scans(&rig, "Slow.before Slow.after Slow.seen PLC_PRG.n");
    assert!(scans.iter().all(|scan| scan["values"]["Slow.before"] == scan["values"]["Slow.after"]), "{scans:?}");
    assert!(scans.iter().any(|scan| scan["task"] == "SlowTask" && scan["values"]["Slow.after"] == 5));

    rig.online("trace save trace.csv").done();
    let text = fs::read_to_string(rig.path("trace.csv")).unwrap();
    assert!(text.lines().skip(1).all(|row| row.split(',').nth(1) == row.split(',').nth(2)) && text.contains(",4,4,"));
}

#[test]
fn a_damaged_or_newer_file_is_refused_with_the_cause() {
    let mut rig = Rig::project(COUNTDOWN).loaded();
    rig.online("recorder on").done();
    rig.online("start").done();
    await_kept(&rig, "seen", json!(false));
    rig.online("recorder save saved.frec").done();
    rig.ferrule("recording saved.frec --print PLC_PRG.none").refused("no variable `none`");
    let good = fs::read(rig.path("saved.frec")).unwrap();
    let changed = |at: usize| [&good[..at], &[good[at] ^ 0x40], &good[at + 1..]].concat();
    for (bytes, cause) in [
        (Vec::new(), "some other kind of file"),
        (good[..12].to_vec(), "cut short"),
        (good[..good.len() - 1].to_vec(), "checksum"),
        (changed(good.len() / 2), "checksum"),
        (changed(8), "newer release"),
    ] {
        fs::write(rig.path("saved.frec"), bytes).unwrap();
        rig.ferrule("recording saved.frec").refused(cause);
    }

    rig.power_off();
    fs::write(rig.path("plc/recorder.settings"), "damaged").unwrap();
    fs::write(rig.path("plc/recorder.frec"), changed(100)).unwrap();
    rig.power_on("");
    assert_eq!(rig.online("--json recorder status").json()["faults"].as_array().unwrap().len(), 2);
}
