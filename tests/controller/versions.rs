//! Comparing with the controller, going back, and a boot application that is not the code that runs.

use serde_json::json;

use crate::rig::{COUNTER, Rig};

const OLD: &str = "PROGRAM PLC_PRG VAR version, plain : INT; END_VAR VAR PERSISTENT both, old : INT; END_VAR
    version := 1; END_PROGRAM";
const NEW: &str = "PROGRAM PLC_PRG VAR version, plain : INT; END_VAR VAR PERSISTENT new, both : INT; END_VAR
    version := 2; END_PROGRAM";

fn changed(options: &str) -> Rig {
    let rig = Rig::project(OLD).running();
    rig.online("write PLC_PRG.plain=3 PLC_PRG.both=4 PLC_PRG.old=5").done();
    rig.edit(NEW);
    rig.online(&format!("download plant --online-change {options}")).ended(0, "dropped with their values: PLC_PRG.old");
    rig
}

fn restart(rig: &mut Rig) {
    rig.power_off();
    rig.power_on("");
    rig.online("write PLC_PRG.plain=0").done();
}

#[test]
fn a_dry_run_lists_what_differs_and_changes_nothing() {
    let rig = Rig::with_modules(&OLD.replace("plain : INT;", "plain : INT; a, b : BOOL;"));
    rig.ferrule("set plant DI1 io.ch1=PLC_PRG.a").done();
    let rig = rig.running();
    assert_eq!(rig.online("download plant --dry-run").done().output, "no differences\nonline change: possible\n");
    rig.edit(&NEW.replace("plain : INT;", "plain : INT; more : LREAL; a, b : BOOL;"));
    rig.ferrule("set plant DI1 io.ch1=PLC_PRG.b").done();
    rig.ferrule("set plant AI1 ch1.k1=0.5").done();
    rig.ferrule("set plant MainTask interval_ms=20").done();
    rig.ferrule("set plant Application lenient=true").done();
    let wanted = "file src/PLC_PRG.st: changed
task MainTask: interval from 10ms to 20ms
hardware AI1: changed
mapping DI1.ch1: variable from PLC_PRG.a to PLC_PRG.b
setting Application: lenient from false to true
online change: not possible, because the tasks have changed
full download:
  PERSISTENT values dropped:
    PLC_PRG.old
";
    assert_eq!(rig.online("download plant --dry-run").done().output, wanted);
    rig.online("download plant --dry-run --online-change").refused("the tasks have changed");
    assert_eq!((rig.number("PLC_PRG.version"), &rig.status()["state"]), (1, &json!("run")));
}

#[test]
fn going_back_brings_the_code_the_boot_application_and_dropped_retained_values() {
    Rig::project(COUNTER).loaded().online("go-back").refused("no online change");
    let mut rig = changed("");
    assert_eq!(rig.status()["can_go_back"], true);
    rig.online("go-back").ended(0, "brought back: PLC_PRG.old");
    assert_eq!(rig.read("PLC_PRG.version PLC_PRG.plain PLC_PRG.both PLC_PRG.old"), json!([1, 3, 4, 5]));
    let status = rig.status();
    assert_eq!(json!([status["state"], status["can_go_back"], status["boot_differs"]]), json!(["run", false, false]));
    restart(&mut rig);
    assert_eq!(rig.read("PLC_PRG.version PLC_PRG.old"), json!([1, 5]));
}

#[test]
fn code_that_has_failed_is_left_after_a_reset() {
    let rig = Rig::project(OLD).running();
    rig.edit(&OLD.replace(":= 1", ":= 1 / plain"));
    rig.online("download plant --online-change").done();
    rig.await_state("exception");
    rig.online("go-back").refused("make a warm reset first");
    ["reset warm", "go-back", "start"].into_iter().for_each(|command| drop(rig.online(command).done()));
    assert_eq!((rig.number("PLC_PRG.version"), &rig.status()["state"]), (1, &json!("run")));
}

#[test]
fn a_restart_brings_back_the_boot_application_with_the_latest_values_that_fit() {
    let mut rig = changed("--leave-boot");
    rig.online("write PLC_PRG.both=40 PLC_PRG.new=60").done();
    assert_eq!(rig.status()["boot_differs"], true);
    restart(&mut rig);
    assert_eq!(rig.read("PLC_PRG.version PLC_PRG.both PLC_PRG.old"), json!([1, 40, 5]));
    let status = rig.status();
    assert!(status["boot_differs"] == false && status["notices"][0].to_string().contains("PLC_PRG.new"), "{status}");
}

#[test]
fn the_running_code_becomes_the_boot_application_later() {
    let mut rig = changed("--leave-boot");
    rig.online("write PLC_PRG.new=60").done();
    rig.online("create-boot").done();
    assert_eq!(rig.status()["boot_differs"], false);
    restart(&mut rig);
    assert_eq!(rig.read("PLC_PRG.version PLC_PRG.both PLC_PRG.new"), json!([2, 4, 60]));
    assert_eq!(rig.status()["notices"], json!([]));
}
