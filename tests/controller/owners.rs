//! A task that is in mid-scan holds up no other, and nobody outside sees its unfinished work.

use ferrule_runtime_link::{Breakpoint, Request};
use serde_json::json;

use crate::rig::{Rig, ask, eventually};

/// The slow scan stays in its loop for as long as `Fast.holds` is TRUE.
const PROGRAM: &str = "VAR_GLOBAL is_open, mapped_in, mapped_out : BOOL; END_VAR
VAR_GLOBAL RETAIN a, b, fast : DINT; END_VAR
PROGRAM PLC_PRG VAR holds : BOOL := TRUE; seen : DINT; END_VAR
is_open := NOT holds; fast := fast + 1; seen := a; DO1.ch1 := DI1.ch1 AND mapped_in;
END_PROGRAM
PROGRAM Slow VAR first, has_moved : BOOL; events : DINT; END_VAR
first := DI1.ch1; a := a + 1; DO1.ch2 := TRUE; mapped_out := TRUE; events := events + DI1.Events[0].Count;
WHILE NOT is_open DO has_moved := has_moved OR DI1.ch1 <> first OR mapped_in <> first; END_WHILE
b := b + 1; DI1.Events[0].Clear(); has_moved := has_moved OR NOT DO1.ch2;
END_PROGRAM";

fn plant() -> Rig {
    Rig::with_modules(PROGRAM)
        .with("DI1", "io.ch1=mapped_in ch1.timestamp=true")
        .with("DO1", "io.ch3=mapped_out")
        .with_task("SlowTask", "programs=Slow priority=9 watchdog=false")
}

fn in_mid_scan() -> Rig {
    let rig = plant().running();
    rig.await_values("PLC_PRG.seen", json!([1]));
    rig
}

#[test]
fn each_task_has_its_own_inputs_and_outputs() {
    let rig = in_mid_scan();
    rig.online("write sim.DI1.ch1=TRUE").done();
    rig.await_values("sim.DO1.ch1 sim.DO1.ch2 sim.DO1.ch3", json!([true, false, false]));
    rig.await_counting("fast");
    assert_eq!(rig.read("a b DO1.ch2 mapped_out"), json!([0, 0, false, false]));
    rig.online("write PLC_PRG.holds=FALSE").done();
    rig.await_values("sim.DO1.ch1 sim.DO1.ch2 sim.DO1.ch3", json!([true, true, true]));
    rig.await_counting("b");
    assert_eq!(rig.read("Slow.has_moved Slow.first Slow.events"), json!([false, true, 1]));
}

#[test]
fn a_write_waits_for_the_end_of_its_owners_scan() {
    let rig = in_mid_scan();
    rig.online("write PLC_PRG.holds=FALSE a=100").refused("a scan of SlowTask has not ended for 5 s");
    assert_eq!(rig.read("PLC_PRG.holds PLC_PRG.seen"), json!([true, 1]));
    rig.edit(&PROGRAM.replace("fast + 1", "fast + 2"));
    rig.online("download plant --online-change").refused("a scan of SlowTask has not ended");
    rig.await_counting("fast");
}

#[test]
fn retained_values_are_those_of_each_owners_finished_scans() {
    let mut rig = in_mid_scan();
    rig.await_counting("fast");
    let counted = rig.number("fast");
    rig.online("write PLC_PRG.holds=TRUE").done();
    rig.power_off();
    rig.power_on("");
    rig.await_values("PLC_PRG.seen", json!([1]));
    assert_eq!(rig.read("a b"), json!([0, 0]));
    assert!(rig.number("fast") > counted);
}

#[test]
fn a_halted_task_keeps_its_inputs_and_its_outputs_while_another_works() {
    let rig = plant().loaded();
    let client = rig.client();
    let line = Breakpoint { file: "src/PLC_PRG.st".into(), line: 8 };
    ask(&client, Request::SetBreakpoints { breakpoints: vec![line] });
    rig.online("start").done();
    rig.await_state("breakpoint");
    rig.online("write sim.DI1.ch1=TRUE").done();
    rig.await_values("sim.DO1.ch1 sim.DO1.ch2 sim.DO1.ch3", json!([true, false, false]));
    assert_eq!(rig.read("a b DO1.ch2 mapped_out"), json!([1, 0, true, true]));
    ask(&client, Request::SetBreakpoints { breakpoints: Vec::new() });
    rig.online("start").done();
    rig.online("write PLC_PRG.holds=FALSE").done();
    eventually(|| (rig.number("b") > 1).then_some(()));
    assert_eq!(rig.read("Slow.has_moved sim.DO1.ch2"), json!([false, true]));
}

#[test]
fn a_failed_scan_leaves_the_retained_values_of_the_one_before() {
    let program = "PROGRAM PLC_PRG VAR RETAIN a, b, limit : DINT; END_VAR VAR x : DINT; END_VAR
        a := a + 1; x := 1 / (a - 7); b := b + 1; END_PROGRAM";
    for restarts in [false, true] {
        let mut rig = Rig::project(program).running();
        rig.await_state("exception");
        rig.online("write PLC_PRG.limit=9").done();
        assert_eq!(rig.read("PLC_PRG.a PLC_PRG.b"), json!([7, 6]));
        if restarts {
            rig.online("switch stop").done();
            rig.power_off();
            rig.power_on("");
        } else {
            rig.online("reset warm").done();
        }
        assert_eq!(rig.read("PLC_PRG.a PLC_PRG.b PLC_PRG.limit"), json!([6, 6, 9]));
    }
}

#[test]
fn the_tasks_of_an_image_that_names_no_owners_still_show_finished_scans() {
    let rig = plant().powered();
    let mut image = rig.image();
    image.program.owners = None;
    ask(&rig.client(), Request::Download { image: image.to_bytes(), online_change: false });
    rig.online("write PLC_PRG.holds=FALSE sim.DI1.ch1=TRUE").done();
    rig.online("start").done();
    rig.await_values("sim.DO1.ch1 sim.DO1.ch2 sim.DO1.ch3", json!([true, true, true]));
    rig.await_counting("b");
    let counters = rig.read("a b");
    assert_eq!(counters[0], counters[1]);
}
