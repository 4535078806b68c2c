//! Code that an earlier release compiled, and the machine code that a controller keeps.

use std::fs;

use ferrule_image::Image;
use ferrule_runtime::Runner;
use ferrule_runtime_link::Request;
use serde_json::json;

use crate::rig::{COUNTER, Rig, ask, eventually};

/// What `format-3.image` was made from. Its code does not poll.
const OLD: &str = "FUNCTION Pick : DINT VAR_INPUT at : INT; END_VAR VAR row : ARRAY[1..4] OF DINT; END_VAR
Pick := row[at];
END_FUNCTION
PROGRAM PLC_PRG VAR fault : INT; count : DINT; text : STRING; END_VAR
count := count + 1; text := CONCAT('n=', DINT_TO_STRING(count));
IF fault = 1 THEN count := Pick(5); END_IF
WHILE fault = 2 DO count := count + 1; END_WHILE
END_PROGRAM";
const IMAGE: &[u8] = include_bytes!("format-3.image");

#[test]
fn an_image_of_format_3_keeps_its_watchdog_and_its_lines() {
    for (fault, message, line) in [("1", "index 5 is outside the bounds 1..4", 2), ("2", "watchdog", 7)] {
        let mut runner = Runner::new(Image::from_bytes(IMAGE).unwrap()).unwrap();
        runner.scan(12).unwrap();
        assert_eq!(runner.read("PLC_PRG.text").unwrap().to_string(), "'n=12'");
        runner.set("PLC_PRG.fault", fault).unwrap();
        let exception = runner.scan(1).unwrap_err();
        assert!(exception.message.contains(message) && exception.place.as_ref().unwrap().line == line, "{exception}");
    }
}

#[test]
fn it_is_changed_online_to_todays_code() {
    let rig = Rig::project(&OLD.replace("'n='", "'new='")).powered();
    ask(&rig.client(), Request::Download { image: IMAGE.into(), online_change: false });
    rig.online("write PLC_PRG.count=1000000").done();
    rig.online("start").done();
    rig.online("download plant --online-change").done();
    eventually(|| rig.read("PLC_PRG.text")[0].as_str().unwrap().starts_with("new=10").then_some(()));
}

#[test]
fn a_restart_runs_the_boot_application_whatever_has_become_of_its_machine_code() {
    let mut rig = Rig::project(COUNTER).running();
    let file = rig.path("plc/machine-code.cache");
    let stored = eventually(|| fs::read(&file).ok().filter(|bytes| bytes.len() > 500));
    rig.edit(&COUNTER.replace("count + 1", "77"));
    rig.online("download plant").done();
    let current = eventually(|| fs::read(&file).ok().filter(|bytes| bytes.len() > 500 && *bytes != stored));
    let mut flipped = current.clone();
    flipped[current.len() / 2] ^= 1;
    for bytes in [&current[..], &stored, &flipped, &current[..current.len() / 2], &[]] {
        rig.power_off();
        fs::write(&file, bytes).unwrap();
        rig.power_on("");
        rig.await_values("PLC_PRG.count", json!([77]));
    }
    rig.online("reset origin").done();
    assert!(!file.exists());
}
