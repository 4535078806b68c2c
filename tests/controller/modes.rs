//! Debug, Locked and Operational modes, and the log of who did what.

use serde_json::json;

use crate::rig::{Rig, eventually};

const PROGRAM: &str =
    "PROGRAM PLC_PRG VAR RETAIN level : INT; END_VAR VAR held : INT; END_VAR\nheld := held;\nEND_PROGRAM";
const ALTERING: [&str; 14] = [
    "single-scan",
    "download plant",
    "download plant --online-change",
    "download plant --online-change --leave-boot",
    "go-back",
    "create-boot",
    "restore backup",
    "restore-retained values",
    "reset warm",
    "reset origin",
    "stop",
    "switch stop",
    "force PLC_PRG.level=1",
    "untune",
];

fn running() -> Rig {
    let rig = Rig::project(PROGRAM).running();
    rig.online("backup backup").done();
    rig.online("save-retained values").done();
    rig
}

#[test]
fn locked_mode_keeps_the_code_and_the_state_across_a_restart() {
    let mut rig = running();
    for command in ["switch stop", "start", "force PLC_PRG.held=2", "mode locked", "write PLC_PRG.level=3"] {
        rig.online(command).done();
    }
    ALTERING.into_iter().for_each(|command| drop(rig.online(command).refused("Locked mode")));
    rig.online("mode operational").refused("leads only to Debug mode");
    assert_eq!(rig.read("PLC_PRG.level PLC_PRG.held"), json!([3, 2]));
    rig.online("release").done();
    rig.power_off();
    rig.power_on("");
    let status = rig.status();
    assert_eq!(json!([status["mode"], status["state"], status["switch"]]), json!(["locked", "run", "stop"]));
    rig.online("mode debug").done();
    rig.online("download plant").done();
}

#[test]
fn operational_mode_has_conditions_and_then_permits_only_looking() {
    Rig::project(PROGRAM).powered().online("mode operational").refused("has no application");
    let mut rig = running();
    rig.edit(&PROGRAM.replace("held;", "held + 0;"));
    for (cause, obstacle, remedy) in [
        ("stop", "is not running", "start"),
        ("force PLC_PRG.held=2", "is forced", "release"),
        ("download plant --online-change --leave-boot", "boot application is not", "create-boot"),
    ] {
        rig.online(cause).done();
        rig.online("mode operational").refused(obstacle);
        rig.online(remedy).done();
    }
    rig.online("mode operational").done();
    rig.power_off();
    rig.power_on("");
    for command in ALTERING.into_iter().chain(["write PLC_PRG.level=3", "start", "release"]) {
        rig.online(command).refused("Operational mode");
    }
    rig.online("mode locked").refused("leads only to Debug mode");
    rig.online("backup backup").done();
    assert_eq!((rig.number("PLC_PRG.level"), &rig.status()["state"]), (0, &json!("run")));
}

#[test]
fn breakpoints_stay_in_locked_mode_but_none_is_added() {
    let rig = Rig::project(PROGRAM).loaded();
    let client = rig.client();
    let set = |lines: &[u32]| {
        let at = |line| serde_json::from_value(json!({ "file": "src/PLC_PRG.st", "line": line })).unwrap();
        let breakpoints = lines.iter().map(at).collect();
        client.send(ferrule_runtime_link::Request::SetBreakpoints { breakpoints }).wait()
    };
    set(&[2]).unwrap();
    rig.online("mode operational").refused("a breakpoint is set");
    rig.online("mode locked").done();
    assert!(set(&[1, 2]).unwrap_err().to_string().contains("Locked mode"));
    rig.online("start").done();
    rig.await_state("breakpoint");
    set(&[]).unwrap();
    assert!(set(&[2]).is_err());
}

#[test]
fn the_log_names_who_did_what() {
    let rig = running();
    ["stop", "reset cold", "mode locked"].into_iter().for_each(|command| drop(rig.online(command).done()));
    rig.online("reset origin").refused("Locked");
    let log = eventually(|| {
        Some(rig.online("log").done().output).filter(|log| log.contains("origin reset by engineer failed"))
    });
    for deed in ["download", "start", "stop", "cold reset", "change to Locked mode"] {
        assert!(log.contains(&format!("{deed} by engineer\n")), "{deed}: {log}");
    }
}
