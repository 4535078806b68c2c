//! Faults in the code stop the application, name their line and leave the controller reachable.

use serde_json::json;

use crate::rig::Rig;

const FAULTY: &str = "FUNCTION Deeper : DINT VAR_INPUT n : DINT; END_VAR
Deeper := Deeper(n + 1) + 1;
END_FUNCTION
PROGRAM PLC_PRG VAR fault, zero, x : DINT; slots : ARRAY[1..4] OF DINT; p : POINTER TO DINT; s : POINTER TO STRING; b : BYTE; t : Tree; END_VAR
DO1.ch1 := TRUE;
CASE fault OF
1: x := 5 / zero;
2: x := slots[zero];
3: x := p^;
4: p := 16#7FFF0000; p^ := 1;
5: x := Deeper(0);
6: WHILE zero = 0 DO x := x + 1; END_WHILE
7: WHILE TRUE DO END_WHILE
8: p := 16#7FFF0000; x := p^;
9: p := 16#7FFF0000; MEMCPY(p, ADR(x), 4);
10: MEMCPY(ADR(x), ADR(slots), 16#7FFF0000);
11: s := 16#7FFF0000; x := LEN(s^);
12: s := 16#7FFF0000; s^ := 'text';
13: p^ := 1;
14: slots[zero + 5] := 1;
15: REPEAT x := x + 1; UNTIL zero <> 0 END_REPEAT
16: x := 255; FOR b := 0 TO x DO zero := 0; END_FOR
17: IF zero = 0 THEN again: x := x + 1; JMP again; END_IF
18: x := t.Walk();
END_CASE
END_PROGRAM
FUNCTION_BLOCK Tree METHOD Walk : DINT Walk := THIS^.Walk() + 1; END_METHOD END_FUNCTION_BLOCK";

/// For each value of `fault` from 1 on, its line and its message.
const FAULTS: [(u32, &str); 18] = [
    (7, "division by zero"),
    (8, "index 0 is outside the bounds 1..4"),
    (9, "null pointer"),
    (10, "outside the application's memory"),
    (2, "stack overflow"),
    (12, "watchdog"),
    (13, "watchdog"),
    (14, "outside the application's memory"),
    (15, "outside the application's memory"),
    (16, "outside the application's memory"),
    (17, "outside the application's memory"),
    (18, "outside the application's memory"),
    (19, "null pointer"),
    (20, "index 5 is outside"),
    (21, "watchdog"),
    (22, "watchdog"),
    (23, "watchdog"),
    (27, "stack overflow"),
];

#[test]
fn a_run_ends_with_status_3_and_the_line() {
    let rig = Rig::with_modules(FAULTY);
    for (fault, (line, message)) in (1..).zip(FAULTS) {
        let run = rig.ferrule(&format!("run plant --set PLC_PRG.fault={fault} --print PLC_PRG.x"));
        assert_eq!(run.ended(3, message).ended(3, &format!("PLC_PRG.st:{line}:")).output, "");
    }
}

#[test]
fn only_the_users_own_calls_are_listed() {
    let rig = Rig::project(
        "FUNCTION Share : INT VAR_INPUT n : INT; END_VAR Share := 100 / n; END_FUNCTION
         PROGRAM PLC_PRG VAR_INPUT n : INT; END_VAR
         n := Share(n);
         END_PROGRAM",
    );
    let messages = rig.ferrule("run plant").ended(3, "PLC_PRG.st:1:").messages;
    let callers: Vec<_> = messages.lines().filter(|line| line.contains("called from")).collect();
    assert!(matches!(callers[..], [caller] if caller.contains("PLC_PRG.st:3:")), "{messages}");
}

#[test]
fn a_controller_goes_safe_and_starts_again_after_a_reset() {
    let rig = Rig::with_modules(FAULTY).loaded();
    for (fault, (line, message)) in (1..).zip(FAULTS) {
        rig.online("start").done();
        assert_eq!(rig.read("sim.DO1.ch1"), json!([true]));
        rig.online(&format!("write PLC_PRG.fault={fault}")).done();
        rig.await_state("exception");
        let exception = rig.status()["exception"].to_string();
        assert!(exception.contains(message) && exception.contains(&format!("PLC_PRG.st:{line}:")), "{exception}");
        assert_eq!(rig.read("sim.DO1.ch1 PLC_PRG.fault"), json!([false, fault]));
        rig.online("start").refused("needs a reset");
        rig.online("reset warm").done();
    }
    rig.online("start").done();
    assert_eq!((&rig.status()["state"], rig.read("sim.DO1.ch1")), (&json!("run"), json!([true])));
}

#[test]
fn a_stop_ends_an_endless_loop_that_no_watchdog_guards() {
    let rig = Rig::with_modules(FAULTY);
    rig.ferrule("set plant MainTask watchdog=false").done();
    let rig = rig.running();
    rig.online("write PLC_PRG.fault=7").done();
    assert_eq!(rig.status()["state"], "run");
    rig.online("stop").ended(0, "PLC_PRG.st:13:");
    assert_eq!(rig.status()["state"], "exception");
}
