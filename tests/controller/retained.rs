//! Retained values in a file, on a full disk and in a damaged store.

use std::fs;

use serde_json::json;

use crate::rig::{Rig, eventually};

const KINDS: &str = "TYPE Phase : (Idle, Busy); END_TYPE TYPE Pair : STRUCT on : BIT; n : SINT; END_STRUCT END_TYPE
    PROGRAM PLC_PRG VAR fill : BOOL; zero : LREAL; END_VAR
    VAR RETAIN text : STRING; wide : WSTRING; row : ARRAY[1..3] OF INT; pair : Pair; phase : Phase; END_VAR
    VAR PERSISTENT ratio, odd : LREAL; span : TIME; big : ULINT; END_VAR
    IF fill THEN
        text := 'it$'s'; wide := \"щит\"; row[2] := -2; pair.on := TRUE; phase := Phase.Busy;
        ratio := 0.1; odd := 1.0 / zero; span := T#1.5s; big := 16#FFFF_FFFF_FFFF_FFFF;
    END_IF END_PROGRAM";
const ALL: &str = "PLC_PRG.text PLC_PRG.wide PLC_PRG.row PLC_PRG.pair PLC_PRG.phase PLC_PRG.ratio PLC_PRG.odd
    PLC_PRG.span PLC_PRG.big";
const SETPOINT: &str = "PROGRAM PLC_PRG VAR PERSISTENT setpoint : INT; END_VAR END_PROGRAM";

#[test]
fn a_file_restores_every_kind_of_value_by_name_and_type() {
    let rig = Rig::project(KINDS).running();
    rig.online("write PLC_PRG.fill=TRUE").done();
    eventually(|| (rig.number("PLC_PRG.row[2]") == -2).then_some(()));
    let values = rig.read(ALL);
    rig.online("save-retained values.json").done();
    let text = fs::read_to_string(rig.path("values.json")).unwrap();
    assert!(text.contains(r#"{ "variable": "PLC_PRG.span", "type": "TIME", "value": "T#1s500ms" },"#), "{text}");
    rig.online("restore-retained values.json").refused("only while the application is stopped");
    rig.online("reset origin").done();
    rig.online("download plant").done();
    rig.online("restore-retained values.json").ended(0, "restored 10 of the file's 10 values");
    assert_eq!(rig.read(ALL), values);

    rig.edit(&KINDS.replace("span : TIME", "span : LTIME"));
    rig.online("download plant").done();
    fs::write(rig.path("values.json"), format!("\u{feff}{}", text.replace("\"-2\"", "7").replace('\n', "\r\n")))
        .unwrap();
    rig.online("restore-retained values.json").ended(0, "has their name and type: PLC_PRG.span");
    assert_eq!(rig.number("PLC_PRG.row[2]"), 7);
    for (bad, cause) in [
        (text.replace("\"Phase.Busy\"", "\"Lost\""), "`PLC_PRG.phase`: `Lost` is not one of"),
        (text.replace("\"-2\",", ""), "`PLC_PRG.row` takes 3 values"),
        (text.replace("\"format\": 1", "\"format\": 2"), "newer release"),
        (text[..text.len() - 3].into(), "at line"),
    ] {
        fs::write(rig.path("values.json"), bad).unwrap();
        rig.online("restore-retained values.json").refused(cause);
    }
    assert_eq!(rig.number("PLC_PRG.row[2]"), 7);
}

/// Returns the database as it is then.
fn damage_values(rig: &mut Rig) -> Vec<u8> {
    rig.power_off();
    let mut stored = fs::read(rig.path("plc/controller.db")).unwrap();
    let records: Vec<_> = (0..stored.len()).filter(|at| stored[*at..].starts_with(b"FERRULER")).collect();
    records.into_iter().for_each(|at| stored[at + 30] ^= 1);
    fs::write(rig.path("plc/controller.db"), &stored).unwrap();
    stored
}

#[test]
fn a_loss_outlasts_a_write_and_a_restart_until_someone_starts_the_application() {
    let mut rig = Rig::project(SETPOINT).loaded();
    damage_values(&mut rig);
    rig.power_on("");
    rig.online("write PLC_PRG.setpoint=7").done();
    rig.power_off();
    rig.power_on("");
    rig.online("read PLC_PRG.setpoint").ended(0, "retained values are lost");
    assert_eq!(json!([rig.number("PLC_PRG.setpoint"), rig.status()["state"]]), json!([7, "stop"]));
    rig.online("start").done();
    rig.power_off();
    rig.power_on("");
    assert_eq!(json!([rig.status()["state"], rig.status()["notices"]]), json!(["run", []]));
}

#[test]
fn a_persistent_text_is_told_of_when_the_code_page_changes() {
    let rig = Rig::project("PROGRAM PLC_PRG VAR PERSISTENT plain, national : STRING; END_VAR END_PROGRAM").loaded();
    rig.online("write PLC_PRG.plain='pump' PLC_PRG.national='насос'").done();
    rig.ferrule("set plant Application code_page=windows-1252").done();
    rig.online("download plant").ended(0, "other letters in the new code page: PLC_PRG.national\n");
}

#[test]
fn damaged_values_are_reported_and_kept_before_they_are_replaced() {
    let mut rig = Rig::project(SETPOINT).loaded();
    rig.online("write PLC_PRG.setpoint=7").done();
    rig.online("save-retained values.json").done();
    let stored = damage_values(&mut rig);
    for _ in 0..2 {
        rig.power_off();
        rig.power_on("");
        assert_eq!(rig.status()["state"], "stop");
        rig.online("read PLC_PRG.setpoint").ended(0, "retained values are lost");
    }
    eventually(|| rig.online("log").output.contains("retained values are lost").then_some(()));
    rig.online("save-retained values.json").refused("lost with a damaged store");
    rig.online("restore-retained values.json").done();
    assert_eq!(fs::read(rig.path("plc/controller.damaged-1.db")).unwrap(), stored);
    rig.power_off();
    rig.power_on("");
    let status = rig.status();
    assert_eq!(json!([rig.number("PLC_PRG.setpoint"), status["state"], status["notices"]]), json!([7, "run", []]));
}

#[test]
fn a_store_that_has_lost_all_its_bytes_is_not_taken_for_a_new_one() {
    let mut rig = Rig::project(SETPOINT).loaded();
    rig.power_off();
    fs::write(rig.path("plc/controller.db"), "").unwrap();
    rig.ferrule("runtime --dir plc --listen 127.0.0.1:0").refused("has been emptied");
    fs::remove_file(rig.path("plc/controller.db")).unwrap();
    rig.power_on("");
    assert_eq!(rig.client().status().unwrap().state.name(), "empty");
}

#[cfg(unix)]
#[test]
fn a_full_disk_fails_the_command_and_leaves_the_stored_values() {
    let mut rig = Rig::project(SETPOINT).loaded();
    rig.online("write PLC_PRG.setpoint=7").done();
    rig.power_off();
    // No file may reach beyond its first few kilobytes, which is too little for a transaction.
    let mut limited = std::process::Command::new("sh");
    let script = format!("ulimit -f 8 && exec \"$0\" runtime --dir plc --listen {}", rig.address);
    limited.args(["-c", &script, crate::rig::BINARY]).current_dir(rig.path(""));
    rig.launch(limited);
    rig.online("write PLC_PRG.setpoint=8").refused("the values were written, but retained values cannot be stored");
    rig.online("download plant").refused("nothing was changed");
    rig.online("mode locked").refused("the mode stays as it is");
    rig.edit(&SETPOINT.replace("setpoint", "setpoint, added"));
    rig.online("download plant --online-change").refused("a restart will bring back the old");
    let status = rig.status();
    assert_eq!(json!([status["state"], status["boot_differs"]]), json!(["run", true]));
    assert!(status["notices"].to_string().contains("retained values cannot be stored"), "{status}");
    eventually(|| rig.online("log").output.contains("retained values cannot be stored").then_some(()));
    assert_eq!(rig.terminate(), Some(1));
    rig.power_on("");
    assert_eq!(rig.number("PLC_PRG.setpoint"), 7);
    rig.online("read PLC_PRG.added").refused("added");
}
