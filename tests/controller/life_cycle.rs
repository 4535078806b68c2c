//! Download, start, stop, resets, restarts and backups.

use std::fs;

use ferrule_runtime_link::Request;
use serde_json::json;

use crate::rig::{COUNTER, Rig, eventually};

const KEEPING: &str = "PROGRAM PLC_PRG
    VAR plain : INT := 1; END_VAR
    VAR RETAIN retained : INT := 2; END_VAR
    VAR PERSISTENT RETAIN persistent : INT := 3; END_VAR
    END_PROGRAM";
const KEPT: &str = "PLC_PRG.plain PLC_PRG.retained PLC_PRG.persistent";
const CHANGE_ALL: &str = "write PLC_PRG.plain=10 PLC_PRG.retained=20 PLC_PRG.persistent=30";

#[test]
fn a_download_is_stopped_until_it_is_started() {
    let rig = Rig::project(COUNTER).powered();
    assert_eq!(rig.status()["state"], "empty");
    rig.online("start").refused("no application");
    rig.online("download plant").done();
    assert_eq!((rig.status()["state"].as_str(), rig.number("PLC_PRG.count")), (Some("stop"), 0));
    rig.online("start").done();
    assert!(rig.number("PLC_PRG.count") > 0);
    rig.online("stop").done();
    let (count, status) = (rig.number("PLC_PRG.count"), rig.status());
    assert_eq!((&status["state"], &status["tasks"][0]["scans"]), (&json!("stop"), &json!(count)));
}

#[test]
fn a_single_scan_runs_once_and_stays_stopped() {
    let rig = Rig::project(COUNTER).loaded();
    for count in 1..=2 {
        rig.online("single-scan").done();
        assert_eq!((rig.number("PLC_PRG.count"), &rig.status()["state"]), (count, &json!("stop")));
    }
}

#[test]
fn each_reset_keeps_what_it_should() {
    let rig = Rig::project(KEEPING).running();
    for (command, kept) in [("reset warm", [1, 20, 30]), ("reset cold", [1, 2, 30]), ("download plant", [1, 2, 30])] {
        rig.online(CHANGE_ALL).done();
        rig.online("force PLC_PRG.plain=5").done();
        rig.online(command).done();
        assert_eq!(rig.read(KEPT), json!(kept), "after {command}");
        assert_eq!(rig.status()["state"], "stop");
    }
    rig.online("reset origin").done();
    assert_eq!(rig.status()["state"], "empty");
    rig.online("download plant").done();
    assert_eq!(rig.read(KEPT), json!([1, 2, 3]));
}

#[test]
fn a_persistent_value_is_not_forced_into_another_type() {
    let rig = Rig::project(KEEPING).loaded();
    rig.online(CHANGE_ALL).done();
    rig.edit(&KEEPING.replace("persistent : INT", "persistent : REAL"));
    rig.online("download plant").ended(0, "PLC_PRG.persistent");
    assert_eq!(rig.read("PLC_PRG.persistent"), json!([3.0]));
}

#[test]
fn after_a_restart_the_application_follows_the_switch() {
    let mut rig = Rig::project(COUNTER).loaded();
    for (command, state) in [("stop", "run"), ("switch stop", "stop"), ("start", "stop"), ("reset origin", "empty")] {
        rig.online(command).done();
        rig.power_off();
        rig.power_on("");
        assert_eq!(rig.status()["state"], state, "after {command}");
    }
}

#[test]
fn an_overriding_switch_decides_alone() {
    let mut rig = Rig::project(COUNTER);
    rig.power_on("--switch-overrides");
    rig.online("download plant").done();
    rig.online("stop").refused("switch is at RUN");
    assert_eq!(rig.status()["state"], "run");
    rig.online("switch stop").done();
    rig.online("start").refused("switch is at STOP");
    rig.online("single-scan").refused("switch overrides");
    assert_eq!(rig.status()["state"], "stop");
}

#[test]
fn a_confirmed_write_outlasts_a_kill() {
    for mut rig in [Rig::project(KEEPING).running(), Rig::project(KEEPING).loaded()] {
        rig.online(CHANGE_ALL).done();
        rig.power_off();
        rig.power_on("");
        assert_eq!(rig.read(KEPT), json!([1, 20, 30]));
    }
}

#[test]
fn what_the_program_retains_outlasts_a_kill() {
    // The value changes by itself, after the command has returned.
    let program = "PROGRAM PLC_PRG VAR RETAIN kept : INT; END_VAR VAR go : BOOL; delay : TON; END_VAR
        delay(IN := go, PT := T#1s);
        IF delay.Q THEN kept := 7; END_IF
        END_PROGRAM";
    let mut rig = Rig::project(program).running();
    let stored = || fs::read(rig.path("plc/controller.db")).unwrap();
    let before = stored();
    rig.online("write PLC_PRG.go=TRUE").done();
    eventually(|| (stored() != before).then_some(()));
    // A backup waits for the store, so the transaction has ended.
    rig.online("backup file").done();
    rig.power_off();
    rig.power_on("");
    assert_eq!(rig.number("PLC_PRG.kept"), 7);
}

#[cfg(unix)]
#[test]
fn a_controller_that_is_told_to_end_stores_its_last_values() {
    let mut rig = Rig::project(KEEPING).running();
    rig.online(CHANGE_ALL).done();
    assert_eq!(rig.terminate(), Some(0));
    rig.power_on("");
    assert_eq!(rig.read(KEPT), json!([1, 20, 30]));
}

#[test]
fn a_backup_restores_another_controller_unless_it_is_damaged() {
    let source = Rig::project(KEEPING).running();
    source.online(CHANGE_ALL).done();
    source.online("backup file").done();
    let backup = fs::read(source.path("file")).unwrap();

    let target = Rig::project(COUNTER).running();
    let mut flipped = backup.clone();
    flipped[backup.len() / 2] ^= 1;
    for damaged in [&flipped, &backup[..backup.len() - 1], &backup[..10], b"text", b""] {
        fs::write(target.path("file"), damaged).unwrap();
        target.online("restore file").refused("not a usable backup");
    }
    assert_eq!(target.status()["state"], "run");
    fs::write(target.path("file"), backup).unwrap();
    target.online("restore file").done();
    assert_eq!((target.read(KEPT), &target.status()["state"]), (json!([1, 20, 30]), &json!("stop")));
}

#[test]
fn a_failed_download_leaves_the_application_running() {
    let rig = Rig::project(COUNTER).running();
    rig.edit("PROGRAM PLC_PRG nonsense := 1; END_PROGRAM");
    rig.online("download plant").refused("PLC_PRG.st:1:17");
    let refusal = rig.client().send(Request::Download { image: b"FERRULE\0".into(), online_change: false }).wait();
    assert!(refusal.unwrap_err().to_string().contains("cut short"));
    assert_eq!(rig.status()["state"], "run");
}

#[test]
fn a_damaged_boot_application_is_reported_and_can_be_replaced() {
    let mut rig = Rig::project(COUNTER).loaded();
    rig.power_off();
    let mut stored = fs::read(rig.path("plc/controller.db")).unwrap();
    let image = stored.windows(8).position(|bytes| bytes == b"FERRULE\0").unwrap();
    stored[image + 40] ^= 1;
    fs::write(rig.path("plc/controller.db"), stored).unwrap();
    rig.power_on("");
    let status = rig.status();
    assert!(status["state"] == "empty" && status["notices"][0].to_string().contains("checksum"), "{status}");
    rig.online("download plant").done();
    assert_eq!(rig.status()["notices"], json!([]));
}

#[test]
fn an_unusable_folder_is_refused_and_left_alone() {
    let mut rig = Rig::project(COUNTER).powered();
    rig.ferrule("runtime --dir plc --listen 127.0.0.1:0").refused("another controller is running");
    rig.power_off();
    let text = "This is no database, but it may be all that is left of one.";
    fs::write(rig.path("plc/controller.db"), text).unwrap();
    rig.ferrule("runtime --dir plc --listen 127.0.0.1:0").refused("plc: controller.db is damaged (file is not a");
    rig.ferrule("runtime --dir plc/controller.db --listen 127.0.0.1:0").refused("it is a file");
    assert_eq!(fs::read_to_string(rig.path("plc/controller.db")).unwrap(), text);
}

#[test]
fn a_backup_never_replaces_a_file_of_a_project() {
    let rig = Rig::project(COUNTER).loaded();
    for file in ["plant/ferrule.json", "plant/src/PLC_PRG.st"] {
        let before = fs::read(rig.path(file)).unwrap();
        rig.online(&format!("backup {file}")).refused("a project's file");
        assert_eq!(fs::read(rig.path(file)).unwrap(), before);
    }
}
