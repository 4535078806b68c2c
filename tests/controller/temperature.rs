//! Inputs for resistance thermometers and thermocouples.

use serde_json::json;

use crate::rig::{Outcome, Rig};

pub const IDLE: &str = "PROGRAM PLC_PRG END_PROGRAM";

/// A project with one module, which is called M, in a crate of its series.
pub fn module(model: &str, settings: &str, program: &str) -> Rig {
    let rig = Rig::project(program);
    Outcome::of(rig.command("add plant Bus --name Rack").arg(format!("{} Crate", &model[..4]))).done();
    Outcome::of(rig.command("add plant Rack --name M").arg(model)).done();
    rig.ferrule(&format!("set plant M ch1.mask=false {settings}")).done();
    rig
}

/// Holds numbers to the expected ones, to within `tolerance`.
#[track_caller]
pub fn near(seen: serde_json::Value, expected: &[f64], tolerance: f64) {
    let numbers: Vec<_> = seen.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect();
    let is_near = |(seen, expected): (&f64, &f64)| (seen - expected).abs() <= tolerance;
    assert!(numbers.len() == expected.len() && numbers.iter().zip(expected).all(is_near), "{seen} is not {expected:?}");
}

fn thermometer(settings: &str, program: &str) -> Rig {
    module("R500 AI 08 031", &format!("ch1.value_type=engineering {settings}"), program)
}

#[test]
fn a_resistance_thermometer_gives_ohms_or_scaled_degrees() {
    let copper = "ch3.value_type=engineering ch3.rtd_metal=Cu ch3.rtd_coefficient=0.00428 ch3.k0=32 ch3.k1=1.8";
    let rig = thermometer(&format!("ch1.rtd_nominal=100 {copper}"), IDLE);
    let sets = "--set sim.M.ch1=138.51 --set sim.M.ch2=69.25 --set sim.M.ch3=71.4";
    near(rig.run(sets, "M.ch1.Value M.ch2.Value M.ch3.Value M.ch1.Status"), &[100.0, 69.25, 212.0, 0.0], 0.02);
    near(rig.run("--set sim.M.ch1=18.52", "M.ch1.Value M.ch1.Status"), &[-200.0, 0.0], 0.02);
}

#[test]
fn a_signal_that_no_sensor_gives_is_rejected_and_the_value_holds() {
    let program = "PROGRAM PLC_PRG VAR next : REAL; open : BOOL; END_VAR
                   sim.M.ch1 := next; sim.M.ch1_open := open; END_PROGRAM";
    let rig = thermometer("ch1.rtd_nominal=100 ch1.high_limit=300", program);
    let cases = [("next=10", 0b1_0001), ("next=250", 0b11), ("next=420", 0b1011), ("open=TRUE", 0b1010_1001)];
    for (then, status) in cases {
        let options = format!("--cycles 3 --set sim.M.ch1=119.4 --set PLC_PRG.{then}");
        near(rig.run(&options, "M.ch1.Value M.ch1.Status"), &[50.0, status.into()], 0.02);
    }
}

#[test]
fn a_thermocouple_is_compensated_from_each_source() {
    // Type K gives 12.209 mV at 300 °C, and 0.798 mV at 20 °C.
    let rig = thermometer("ch1.sensor=thermocouple ch1.thermocouple=K ch2.rtd_nominal=100", IDLE);
    for (source, set) in [
        ("cold_junction=channel", "sim.M.temperature=20"),
        ("cold_junction_sensor=ch2", "sim.M.ch2=107.79"),
        ("cold_junction=program", "M.ColdJunctionSet=20"),
        ("cold_junction=preset cold_junction_preset=20", "sim.M.temperature=55"),
    ] {
        rig.ferrule(&format!("set plant M {source}")).done();
        let seen = rig.run(&format!("--set sim.M.ch1=11.411 --set {set}"), "M.ch1.Value M.ColdJunction");
        near(seen, &[300.0, 20.0], 0.05);
    }
    rig.ferrule("set plant M cold_junction=channel").done();
    let broken = "--set sim.M.ch1=11.411 --set sim.M.ch2=107.79 --set sim.M.ch2_open=TRUE";
    assert_eq!(rig.run(broken, "M.ch1.Value M.ch1.Status"), json!([0.0, 0b1000_0001]));
}

#[test]
fn smoothing_covers_most_of_a_step_in_its_time() {
    let settings = "ch1.sensor=voltage ch1.smoothing=1 ch2.sensor=voltage";
    let rig = thermometer(settings, "PROGRAM PLC_PRG sim.M.ch1 := 100; sim.M.ch2 := -100; END_PROGRAM");
    near(rig.run("--cycles 7", "M.ch1.Value"), &[95.0], 0.001);
    near(rig.run("--cycles 25", "M.ch2.Value"), &[-95.0], 0.001);
}

#[test]
fn settings_that_describe_no_sensor_are_errors_that_name_what_there_is() {
    let rig = thermometer("ch1.rtd_metal=Ni ch2.rtd_nominal=53 ch3.rtd_nominal=46 ch3.rtd_coefficient=0.00391", IDLE);
    rig.ferrule("set plant M cold_junction_sensor=ch4 ch4.sensor=voltage ch5.rtd_metal=Ni ch5.mask=true").done();
    let told = rig.ferrule("check plant").refused("M ch1.rtd_coefficient").messages;
    for part in
        ["choose 0.00617", "no Pt sensor of 53", "46 or 50 or 100", "choose 0.00385\n", "channel 4 is to measure"]
    {
        assert!(told.contains(part), "{part} is not in {told}");
    }
    assert!(!told.contains("ch5"), "{told}");
}

#[test]
fn hart_needs_a_live_zero() {
    let rig = module("R500 AI 08 022", "ch1.hart=true", IDLE);
    rig.ferrule("check plant").done();
    rig.ferrule("set plant M ch1.range=0..20mA").done();
    rig.ferrule("check plant").refused("HART needs the range 4..20 mA");
}
