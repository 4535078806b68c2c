//! The modules that count pulses: frequency, encoders and flow metering.

use serde_json::json;

use crate::temperature::{IDLE, module, near};

/// A program that does each of these at the end of the scan at its time in ms. Scans are 10 ms apart.
pub fn script(steps: &[(u32, &str)]) -> String {
    let cases: String = steps.iter().map(|(time, step)| format!("{time}: {step};\n")).collect();
    format!("PROGRAM PLC_PRG VAR now : DINT; END_VAR CASE now OF {cases} END_CASE now := now + 10; END_PROGRAM")
}

#[test]
fn a_count_is_exact_whatever_the_scan() {
    let rig = module("R500 DA 03 011", "calibration=2", IDLE);
    let sets = "--set sim.M.ch1=0.7 --set sim.M.ch2=9999.9 --set sim.M.ch3=333.333";
    for scans in ["--cycles 2 --interval 30s", "--cycles 3001", "--cycles 10001 --interval 3ms"] {
        let seen = rig.run(&format!("{sets} {scans}"), "M.ch1.Count M.ch2.Count M.ch3.Count M.ch1.Value");
        assert_eq!(seen, json!([21, 299_997, 9999, 1.4]), "{scans}");
    }
}

#[test]
fn counting_goes_on_without_a_link_and_stops_with_the_wire() {
    let steps = [(100, "sim.M.offline := TRUE"), (200, "sim.M.offline := FALSE"), (300, "sim.M.ch1_open := TRUE")];
    let steps = [&steps[..], &[(400, "M.Reset.0 := TRUE; sim.M.ch1_open := FALSE"), (410, "M.Reset := 0")]].concat();
    let rig = module("R600 DA 03 021", "", &script(&steps));
    let at = |ms: u32| {
        rig.run(&format!("--set sim.M.ch1=1000 --cycles {}", ms / 10 + 1), "M.ch1.Value M.ch1.Count M.ch1.Status")
    };
    assert_eq!(at(150), json!([1000.0, 100, 0b1000_0001]));
    assert_eq!(at(250), json!([1000.0, 250, 0]));
    assert_eq!(at(400), json!([0.0, 300, 0]));
    assert_eq!(at(450), json!([1000.0, 40, 0]));
}

#[test]
fn the_filter_averages_periods_and_rejects_too_high_a_frequency() {
    let program = script(&[(1000, "sim.M.ch1 := 200; sim.M.ch2 := 600; sim.M.ch3 := 10001")]);
    let rig = module("R500 DA 03 011", "ch1.averaging_pulses=40 ch2.max_hz=500", &program);
    let sets = "--set sim.M.ch1=100 --set sim.M.ch2=400 --set sim.M.ch3=50 --cycles 111";
    let names = "M.ch1.Value M.ch2.Value M.ch2.Status M.ch3.Value M.ch3.Status";
    assert_eq!(rig.run(sets, names), json!([200.0, 600.0, 0, 50.0, 0b1001]));
    rig.ferrule("set plant M use_filter=true").done();
    // The last 40 pulses are 20 in 0.1 s, and 20 in 0.2 s before those.
    near(rig.run(sets, names), &[40.0 / 0.3, 400.0, 3.0, 50.0, 11.0], 0.001);
}

#[test]
fn the_generator_takes_the_place_of_one_terminal() {
    let rig = module("R500 DA 03 011 High Frequency", "generator_channel=2 generator_hz=2500 ch3.mask=true", IDLE);
    let sets = "--set sim.M.ch1=450000 --set sim.M.ch2=7 --set sim.M.ch3=7 --set sim.M.ch4=TRUE --set M.ch10=TRUE";
    let seen = rig.run(sets, "M.ch1.Value M.ch2.Value M.ch3.Value M.ch4 sim.M.ch10");
    assert_eq!(seen, json!([450_000.0, 2500.0, 0.0, true, true]));
}

#[test]
fn an_encoder_counts_edges_and_zero_marks_both_ways() {
    // 2.5 turns of 1000 pulses clockwise, and then 1.25 back.
    let rig = module("R200 DA 01 111", "", &script(&[(1000, "sim.M.ch1 := -1250")]));
    for (settings, forth, back) in [
        ("ch1.resolution=X1", [2500, 2], [1250, 3]),
        ("ch1.resolution=X2 ch1.z_decrements=true", [5000, 2], [2500, 1]),
        ("ch1.resolution=X4 ch1.z_resets=true", [2000, 2], [-3000, 1]),
        ("ch1.z_resets=false ch1.z_off=true ch1.direction=CCW", [-10_000, 0], [-5000, 0]),
    ] {
        rig.ferrule(&format!("set plant M {settings}")).done();
        let after = |scans| rig.run(&format!("--set sim.M.ch1=2500 --cycles {scans}"), "M.ch1.Count M.ch1.Turns");
        assert_eq!([after(101), after(201)], [json!(forth), json!(back)], "{settings}");
    }
}

#[test]
fn a_flow_meter_tells_its_handler_the_count_at_each_detector() {
    let program = "
        FUNCTION_BLOCK Prover IMPLEMENTS IDaEventsHandler
        VAR_OUTPUT seen : ARRAY[0..7] OF SiknEvent; events : INT; from : STRING; END_VAR
        METHOD callbackSiknEvent
        VAR_INPUT pNode : POINTER TO PsSysDhub.DeviceNode; event : SiknEvent; END_VAR
        seen[events] := event; events := events + 1; from := pNode^.Name;
        END_METHOD
        END_FUNCTION_BLOCK
        PROGRAM PLC_PRG VAR p : Prover; now : DINT; END_VAR
        Bus.regulbus_events.RegisterDaEventsHandler(p);
        M.Proving := 2#010;
        sim.M.ch4 := now = 90 OR now = 110;
        sim.M.ch5 := now < 490;
        now := now + 10;
        END_PROGRAM";
    let rig = module("R500 DA 03 011 Flow Metering", "ch4.event=rising ch5.event=falling insensitivity_ms=50", program);
    let first = "udiCount udiT udiTau byFreqChan byDiChan".split(' ').map(|it| format!("PLC_PRG.p.seen[0].{it} "));
    let names =
        format!("{} PLC_PRG.p.events PLC_PRG.p.from M.ch2.EventCount M.ch2.EventInput", first.collect::<String>());
    let seen = rig.run("--set sim.M.ch1=1000 --set sim.M.ch2=125 --cycles 60", &names);
    assert_eq!(seen, json!([12, 8000, 4000, 2, 1, 2, "M", 62, 2]));
}
