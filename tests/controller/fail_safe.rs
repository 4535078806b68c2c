//! What outputs do when they lose the CPU.

use ferrule_runtime_link::{Breakpoint, Request};
use serde_json::{Value, json};

use crate::bench::Bench;
use crate::rig::{Rig, ask, eventually};

/// The changes of a discrete output in the 40 s from the scan that finds its module offline.
fn after_link_loss(settings: &str, before: bool) -> Value {
    let settings: Vec<_> = settings.split(' ').map(|setting| format!("ch1.failsafe{setting}")).collect();
    let mut plc = Bench::with(&["R500 DO 32 011"]).set("DO1", &settings.join(", ")).start();
    plc.write(&format!("DO1.ch1={before}")).scan(7);
    plc.write(&format!("sim.DO1.offline=TRUE DO1.ch1={}", !before)).trace("sim.DO1.ch1", 40_000)
}

#[test]
fn example_1_switches_on_for_ever() {
    assert_eq!(after_link_loss("1=on 1_ms=0 2=off 2_ms=100 3_ms=100", false), json!([[0, true]]));
}

#[test]
fn example_2_holds_for_ever() {
    for before in [false, true] {
        assert_eq!(after_link_loss("1=hold 1_ms=0 2=on 2_ms=100", before), json!([[0, before]]));
    }
}

#[test]
fn example_3_holds_and_then_switches_on() {
    let settings = "1=hold 1_ms=10000 2=on 2_ms=0 3_ms=100";
    assert_eq!(after_link_loss(settings, false), json!([[0, false], [10_000, true]]));
    assert_eq!(after_link_loss(settings, true), json!([[0, true]]));
}

#[test]
fn example_4_gives_one_pulse() {
    let changes = after_link_loss("1=off 1_ms=10000 2=on 2_ms=2000 3_ms=0", true);
    assert_eq!(changes, json!([[0, false], [10_000, true], [12_000, false]]));
}

#[test]
fn example_5_gives_two_pulses() {
    let changes = after_link_loss("1=off 1_ms=10000 2=on 2_ms=2000 3_ms=5000 _repeats=2", true);
    assert_eq!(changes, json!([[0, false], [10_000, true], [12_000, false], [17_000, true], [19_000, false]]));
}

#[test]
fn stages_repeat_for_ever_and_one_that_holds_takes_over_the_state_before_it() {
    let changes = after_link_loss("1=off 1_ms=1000 2=on 2_ms=9000 3_ms=10000", true);
    let blinking = json!([[0, false], [1000, true], [10_000, false], [20_000, true], [29_000, false], [39_000, true]]);
    assert_eq!(changes, blinking);
    let changes = after_link_loss("1=on 1_ms=1000 2=hold 2_ms=2000 3_ms=3000 _repeats=3", false);
    assert_eq!(changes, json!([[0, true], [3000, false], [8000, true], [13_000, false]]));
}

#[test]
fn any_lost_link_starts_the_stages_afresh_and_the_program_gets_its_outputs_back() {
    let bench = Bench::with(&["R500 DO 32 011"]).set("DO1", "ch1.failsafe1=on, ch1.failsafe1_ms=50");
    let mut plc = bench.set("DO1", "ch2.failsafe1=hold, ch3.failsafe1=on, ch3.mask=true").start();
    let terminals = "sim.DO1.ch1 sim.DO1.ch2 sim.DO1.ch3";
    assert_eq!(plc.after("DO1.ch2=TRUE DO1.ch3=TRUE", terminals), json!([false, true, false]));
    for object in ["DO1", "Crate0", "Bus"] {
        let changes = plc.write(&format!("sim.{object}.offline=TRUE")).trace(terminals, 100);
        assert_eq!(changes, json!([[0, true, true, false], [50, false, true, false]]), "{object}");
        assert_eq!(
            plc.write(&format!("sim.{object}.offline=FALSE")).trace(terminals, 30),
            json!([[0, false, true, false]])
        );
    }
}

#[test]
fn an_analog_output_gives_its_preset_or_holds_until_its_time_is_up() {
    let bench = Bench::with(&["R500 AO 08 031"])
        .set("AO1", "ch1.range=4..20 mA, ch1.k1=2, ch1.failsafe_value=3.5, ch1.failsafe_ms=200")
        .set("AO1", "ch2.failsafe=hold, ch2.failsafe_ms=300, ch3.failsafe=hold, ch4.failsafe_value=20");
    let messages = bench.messages();
    assert!(messages.contains("AO1 ch4.failsafe_value: warning") && !messages.contains("ch1.failsafe"), "{messages}");
    let (mut plc, terminals) = (bench.start(), "sim.AO1.ch1 sim.AO1.ch2 sim.AO1.ch3 sim.AO1.ch4");
    assert_eq!(plc.after("AO1.ch1=6 AO1.ch2=-5 AO1.ch3=7", terminals), json!([12.0, -5.0, 7.0, 0.0]));
    let changes = plc.write("sim.Crate0.offline=TRUE AO1.ch3=8").trace(terminals, 70_000);
    assert_eq!(changes, json!([[0, 3.5, -5.0, 7.0, 10.0], [200, 0.0, -5.0, 7.0, 10.0], [300, 0.0, 0.0, 7.0, 10.0]]));
    assert_eq!(plc.after("sim.Crate0.offline=FALSE", terminals), json!([12.0, -5.0, 8.0, 0.0]));
}

/// DO1.ch1 is off in the first stage and on in the second, and DO1.ch2 is on until fail-safe begins.
fn staged(settings: &str) -> Rig {
    let rig = Rig::with_modules("PROGRAM PLC_PRG VAR n : INT := 1; END_VAR\nDO1.ch2 := 1 / n = 1;\nEND_PROGRAM");
    rig.ferrule("set plant DO1 ch1.failsafe1_ms=150 ch1.failsafe2=on").done();
    rig.ferrule(&format!("set plant {settings}")).done();
    let rig = rig.running();
    await_outputs(&rig, [false, true]);
    rig
}

#[track_caller]
fn await_outputs(rig: &Rig, states: [bool; 2]) {
    eventually(|| (rig.read("sim.DO1.ch1 sim.DO1.ch2") == json!(states)).then_some(()));
}

#[test]
fn the_stages_run_in_a_stop_and_after_an_exception() {
    let rig = staged("Bus failsafe_on_stop=true");
    rig.online("stop").done();
    await_outputs(&rig, [true, false]);
    rig.online("start").done();
    await_outputs(&rig, [false, true]);
    rig.online("write PLC_PRG.n=0").done();
    await_outputs(&rig, [true, false]);
    assert_eq!(rig.status()["state"], "exception");
}

#[test]
fn the_stages_run_between_the_scans_of_a_slow_task() {
    let rig = staged("MainTask watchdog=false interval_ms=60000");
    rig.online("write sim.DO1.offline=TRUE").done();
    await_outputs(&rig, [true, false]);
    assert_eq!(rig.status()["tasks"][0]["scans"], 1);
}

#[test]
fn a_breakpoint_holds_the_outputs_but_does_not_hold_up_a_lost_link() {
    let rig = staged("Bus failsafe_on_stop=true");
    let client = rig.client();
    ask(&client, Request::SetBreakpoints { breakpoints: vec![Breakpoint { file: "src/PLC_PRG.st".into(), line: 2 }] });
    rig.await_state("breakpoint");
    assert_eq!(rig.read("sim.DO1.ch1 sim.DO1.ch2"), json!([false, true]));
    rig.online("write sim.DO1.offline=TRUE").done();
    await_outputs(&rig, [true, false]);
    assert_eq!(rig.status()["state"], "breakpoint");
}
