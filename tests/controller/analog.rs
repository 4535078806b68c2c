//! Averaging, rejection and the faults of analog channels.

use serde_json::json;

use crate::bench::{Bench, Running};

const CHANNEL: &str = "AI1.ch1.Value AI1.ch1.Status";

/// An input that has been at 10 mA for a scan.
fn input(model: &str, settings: &str) -> Running {
    let mut plc = Bench::with(&[model]).set("AI1", settings).start();
    assert_eq!(plc.after("sim.AI1.ch1=10", "AI1.ch1.Status"), json!([0]));
    plc
}

#[test]
fn the_average_makes_95_percent_of_a_step_in_its_time_at_any_interval() {
    for interval in [1, 10, 250] {
        let bench = Bench::with(&["R500 AI 08 041"]).set("AI1", "ch1.averaging_ms=500");
        let mut plc = bench.set("MainTask", &format!("interval_ms={interval}")).start();
        assert_eq!(plc.after("sim.AI1.ch1=10", CHANNEL), json!([10.0, 0]), "it starts from the first sample");
        let value = plc.write("sim.AI1.ch1=20").scan(500 / interval).number("AI1.ch1.Value");
        assert!((value - 19.5).abs() < 1e-4, "{value} at {interval} ms");
    }
}

#[test]
fn an_averaging_factor_is_the_weight_of_the_earlier_value() {
    let mut plc = input("R500 AI 16 011", "ch1.averaging_factor=0.75");
    let values = [(); 2].map(|()| plc.write("sim.AI1.ch1=18").scan(1).number("AI1.ch1.Value"));
    assert!((values[0] - 12.0).abs() < 1e-4 && (values[1] - 13.5).abs() < 1e-4, "{values:?}");
}

#[test]
fn averaging_neither_delays_a_rejection_nor_takes_in_what_was_rejected() {
    let mut plc = input("R500 AI 08 041", "ch1.averaging_ms=5000, ch1.high_limit=15");
    assert_eq!(plc.after("sim.AI1.ch1=16", CHANNEL), json!([10.0, 0b11]));
    assert_eq!(plc.after("sim.AI1.ch1=10 sim.AI1.ch1_open=TRUE", CHANNEL), json!([10.0, 0b1_0001]));
    assert_eq!(plc.after("sim.AI1.ch1_open=FALSE", CHANNEL), json!([10.0, 0]));
}

#[test]
fn a_spike_never_reaches_the_program_and_a_long_one_is_reported() {
    let mut plc = input("R500 AI 08 041", "ch1.max_rate=10");
    assert_eq!(plc.write("sim.AI1.ch1=10.5").trace(CHANNEL, 100), json!([[0, 10.0, 0]]));
    assert_eq!(plc.write("sim.AI1.ch1=10").trace(CHANNEL, 200), json!([[0, 10.0, 0]]));
    assert_eq!(plc.write("sim.AI1.ch1=19").trace(CHANNEL, 300), json!([[0, 10.0, 0], [100, 10.0, 1]]));
    assert_eq!(plc.after("sim.AI1.ch1=10", CHANNEL), json!([10.0, 0]));
}

#[test]
fn a_step_that_stays_is_believed_once_the_signal_could_have_got_there() {
    let mut plc =
        input("R500 AI 08 041", "ch1.value_type=engineering, ch1.k1=-5, ch1.max_rate=50, ch1.insensitivity_ms=30");
    let changes = plc.write("sim.AI1.ch1=15").trace(CHANNEL, 2000);
    assert_eq!(changes, json!([[0, -50.0, 0], [30, -50.0, 1], [490, -75.0, 0]]));
}

#[test]
fn a_ramp_passes_up_to_the_greatest_rate() {
    for (step, status) in [(0.1, 0), (0.11, 1)] {
        let mut plc = input("R500 AI 08 041", "ch1.max_rate=10");
        for scan in 1..=50 {
            plc.write(&format!("sim.AI1.ch1={:.2}", 10.0 + step * f64::from(scan))).scan(1);
        }
        assert_eq!(plc.read(CHANNEL), json!([if status == 0 { 15.0 } else { 10.0 }, status]));
    }
}

#[test]
fn a_rejected_channel_stays_rejected_until_it_has_a_value_to_believe() {
    let mut plc = input("R500 AI 08 041", "ch1.max_rate=10");
    assert_eq!(plc.after("sim.AI1.ch1=1", CHANNEL), json!([10.0, 0b1_0001]));
    assert_eq!(plc.write("sim.AI1.ch1=12").trace(CHANNEL, 500), json!([[0, 10.0, 1], [180, 12.0, 0]]));
}

#[test]
fn an_r600_input_waits_for_a_share_of_its_averaging_time() {
    let bench = Bench::with(&[]).add("Bus", "R600 Crate").add("Crate1", "R600 AI 08 041");
    let mut plc = bench.set("AI1", "ch1.max_rate=1, ch1.averaging_ms=400, ch1.discard_percent=50").start();
    plc.write("sim.AI1.ch1=10").scan(1);
    assert_eq!(plc.write("sim.AI1.ch1=19").trace(CHANNEL, 500), json!([[0, 10.0, 0], [200, 10.0, 1]]));
}

#[test]
fn an_output_module_tells_of_open_circuits_and_of_its_power() {
    let bench = Bench::with(&["R500 AO 08 031"]).set("AO1", "ch1.range=4..20 mA, ch3.mask=true");
    let (mut plc, names) = (bench.start(), "AO1.Status sim.AO1.ch1 sim.AO1.ch8 AO1.HwError");
    assert_eq!(plc.after("AO1.ch1=12 AO1.ch8=5", names), json!([0, 12.0, 5.0, false]));
    let open = "sim.AO1.ch1_open=TRUE sim.AO1.ch3_open=TRUE sim.AO1.ch8_open=TRUE";
    assert_eq!(plc.after(open, names), json!([0x8100, 0.0, 5.0, false]));
    assert_eq!(plc.after("sim.AO1.ch1_open=FALSE sim.AO1.no_power=TRUE", names), json!([0x8001, 0.0, 0.0, false]));
}

#[test]
fn an_output_that_holds_in_a_stop_still_needs_its_power() {
    let rig = crate::field::wired().running();
    for (command, current) in [
        ("write sim.AI1.ch1=12", 12.0),
        ("stop", 12.0),
        ("write sim.AO1.no_power=TRUE", 0.0),
        ("write sim.AO1.no_power=FALSE", 12.0),
    ] {
        rig.online(command).done();
        assert_eq!(rig.read("sim.AO1.ch1"), json!([current]), "after {command}");
    }
}
