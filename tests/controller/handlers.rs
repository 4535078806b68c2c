//! The code that an application has for its start, its stop, a reset and an exception.

use serde_json::json;

use crate::rig::Rig;

const PROGRAM: &str = "VAR_GLOBAL PERSISTENT story : STRING; a, b : DINT; END_VAR
VAR_GLOBAL divisor : DINT := 1; fails : BOOL; lamp, horn : BOOL; END_VAR
PROGRAM PLC_PRG VAR first : STRING; END_VAR
IF first = '' THEN first := story; END_IF
DO1.ch1 := TRUE; DO1.ch2 := divisor = 0; lamp := divisor = 0;
a := a + 1; b := b + 1 / divisor;
END_PROGRAM
FUNCTION Started story := CONCAT(story, 'S'); IF fails THEN a := a / (divisor - 1); END_IF END_FUNCTION
FUNCTION Stopped story := CONCAT(story, 'T'); DO1.ch1 := FALSE; END_FUNCTION
FUNCTION Resetting story := CONCAT(story, 'R'); END_FUNCTION
FUNCTION Failed story := CONCAT(story, 'E'); DO1.ch1 := FALSE; horn := TRUE; END_FUNCTION";

fn plant() -> Rig {
    Rig::with_modules(PROGRAM)
        .with("Application", "on_start=Started on_stop=Stopped on_reset=Resetting on_exception=Failed")
        .with("DO1", "io.ch3=lamp io.ch4=horn")
}

#[test]
fn each_handler_runs_once_for_its_event() {
    let rig = plant();
    assert_eq!(rig.run("--cycles 3", "PLC_PRG.first story"), json!(["S", "S"]));
    let rig = rig.running();
    rig.online("start").done();
    rig.await_values("PLC_PRG.first sim.DO1.ch1", json!(["S", true]));
    rig.edit(&PROGRAM.replace("a + 1;", "a + 1; ;"));
    rig.online("download plant --online-change").done();
    rig.online("stop").done();
    rig.online("stop").done();
    assert_eq!(rig.read("story sim.DO1.ch1"), json!(["ST", false]));
    rig.online("start").done();
    rig.online("reset cold").done();
    assert_eq!(rig.read("story"), json!(["STSTR"]));
}

#[test]
fn after_an_exception_only_the_handlers_work_goes_out_and_is_kept() {
    let rig = plant().with("Bus", "failsafe_on_exception=false").running();
    rig.await_values("sim.DO1.ch1", json!([true]));
    rig.online("write divisor=0").done();
    rig.await_state("exception");
    assert_eq!(rig.read("sim.DO1.ch1 sim.DO1.ch2 sim.DO1.ch3 sim.DO1.ch4"), json!([false, false, false, true]));
    let finished = rig.number("b");
    assert_eq!(rig.number("a"), finished + 1);
    rig.online("reset warm").done();
    assert_eq!(rig.read("story a b"), json!(["SER", finished, finished]));
}

#[test]
fn a_fault_in_a_handler_is_an_exception_with_its_line() {
    let rig = plant();
    rig.ferrule("run plant --set fails=TRUE").ended(3, "PLC_PRG.st:8:");
    let rig = rig.loaded();
    rig.online("write fails=TRUE").done();
    rig.online("start").refused("exception in on_start: division by zero");
    assert_eq!(rig.read("story PLC_PRG.first"), json!(["SE", ""]));
}
