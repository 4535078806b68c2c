//! The turbine's overspeed trip. With 60 teeth, a frequency in Hz is the speed in rpm.

use serde_json::{Value, json};

use crate::counters::script;
use crate::rig::{Rig, eventually};
use crate::temperature::{IDLE, module, near};

const ROLES: &str = "ch10.output_role=trip ch11.output_role=relay ch12.output_role=warning ch13.output_role=fault";
/// Overspeed, the relay, the warning and the fault. The relay is closed until it trips.
const OUTPUTS: &str = "sim.M.ch10 sim.M.ch11 sim.M.ch12 sim.M.ch13";

fn turbine(settings: &str, program: &str) -> Rig {
    module("R500 DA 03 021 Overspeed", &format!("{ROLES} ch2.mask=true ch3.mask=true {settings}"), program)
}

fn at(rig: &Rig, ms: u32, names: &str) -> Value {
    rig.run(&format!("--set sim.M.ch1=3000 --cycles {}", ms / 10 + 1), names)
}

#[test]
fn it_warns_and_trips_by_the_speed_of_its_wheel() {
    let rig = turbine("teeth=30", IDLE);
    let names = format!("M.Speed {OUTPUTS} M.State");
    assert_eq!(rig.run("--set sim.M.ch1=1500", &names), json!([3000.0, false, true, false, false, 0]));
    assert_eq!(rig.run("--set sim.M.ch1=1649.5", &names), json!([3299.0, false, true, true, false, 0b100]));
    assert_eq!(rig.run("--set sim.M.ch1=1650", &names), json!([3300.0, true, false, true, false, 0b111]));
    rig.ferrule("set plant M relay=closes ch1.speed_role=free").done();
    assert_eq!(rig.run("--set sim.M.ch1=1650", "M.ch1.Value sim.M.ch11"), json!([3300.0, false]));
}

#[test]
fn acceleration_lowers_the_setpoint_but_not_below_the_lowest() {
    let rig = turbine("", "PROGRAM PLC_PRG sim.M.ch1 := sim.M.ch1 + 1; END_PROGRAM");
    near(at(&rig, 4000, "M.TripSpeed M.TripAcceleration M.Setpoint"), &[3260.0, 100.0, 3260.0], 0.01);
    rig.ferrule("set plant M acceleration_gain=2").done();
    near(at(&rig, 4000, "M.TripSpeed"), &[3200.0], 0.01);
    rig.ferrule("set plant M trip_speed=3100").done();
    rig.ferrule("check plant").ended(0, "it trips at 3200 rpm and not at 3100");
}

#[test]
fn a_trip_has_a_hysteresis_and_lasts_its_time() {
    let steps = [(0, "sim.M.ch1 := 3300"), (100, "sim.M.ch1 := 3296"), (200, "sim.M.ch1 := 3295")];
    let rig = turbine("trip_s=1", &script(&[&steps[..], &[(2000, "M.Command := 3")]].concat()));
    // A step is too sudden to be true for one period, so the trip comes at 20 ms.
    assert_eq!(at(&rig, 10, OUTPUTS), json!([false, true, false, true]));
    assert_eq!(at(&rig, 190, OUTPUTS), json!([true, false, true, false]));
    assert_eq!(at(&rig, 1010, OUTPUTS), json!([false, false, true, false]));
    assert_eq!(at(&rig, 1020, OUTPUTS), json!([false, true, true, false]));
    rig.ferrule("set plant M trip_s=0").done();
    assert_eq!(at(&rig, 2000, "sim.M.ch11 M.TripSpeed"), json!([false, 3300.0]));
    assert_eq!(at(&rig, 2010, "sim.M.ch11 M.TripSpeed"), json!([true, 0.0]));
}

#[test]
fn an_implausible_speed_trips_only_if_told_to_and_no_other_input_is_sound() {
    let rig = turbine("", IDLE);
    let names = format!("{OUTPUTS} M.ch1.Status");
    assert_eq!(rig.run("--set sim.M.ch1=4500", &names), json!([false, true, false, true, 0b11]));
    rig.ferrule("set plant M on_implausible=trip").done();
    assert_eq!(rig.run("--set sim.M.ch1=4500", &names), json!([false, false, false, true, 0b11]));
    rig.ferrule("set plant M ch2.mask=false").done();
    assert_eq!(rig.run("--set sim.M.ch1=4500 --set sim.M.ch2=3000", &names), json!([false, true, false, true, 0b11]));
}

#[test]
fn it_watches_its_relay_and_its_supply() {
    let steps = [(0, "sim.M.ch5 := TRUE"), (200, "sim.M.ch4 := TRUE"), (300, "M.Command := 4")];
    let rig = turbine("ch4.input_role=feedback ch5.input_role=supply", &script(&steps));
    for (ms, state) in [(0, 0b10_0000), (90, 0), (100, 0b1_0000), (300, 0b1_0000), (500, 0)] {
        assert_eq!(at(&rig, ms, "M.State sim.M.ch13"), json!([state, state != 0]), "at {ms} ms");
    }
}

#[test]
fn a_test_ramps_the_speed_and_only_the_second_works_the_relay() {
    let ramp = "test_start_speed=3200 test_end_speed=3300 test_acceleration=50 generator_channel=1";
    let rig = turbine(ramp, &script(&[(1800, "M.Command := 5")]));
    let tested = |command: u8, scans: u32| {
        let options = format!("--set sim.M.ch1=3000 --set M.Command={command} --cycles {scans}");
        rig.run(&options, "M.ch1.Value M.TripSpeed sim.M.ch10 sim.M.ch11 M.State")
    };
    assert_eq!(tested(1, 171), json!([3285.0, 3280.0, true, true, 0b0100_0110]));
    assert_eq!(tested(2, 171), json!([3285.0, 3280.0, true, false, 0b1000_0111]));
    assert_eq!(tested(1, 182), json!([3000.0, 3280.0, false, true, 0]));
    let real = rig.run("--set sim.M.ch1=3400 --set M.Command=1", "M.Speed sim.M.ch11");
    assert_eq!(real, json!([3200.0, false]), "a test does not hide the rotor");
}

#[test]
fn it_trips_without_the_program_and_without_the_link() {
    let rig = turbine("", IDLE).loaded();
    rig.online("write sim.Rack.offline=TRUE").done();
    eventually(|| (rig.read("M.HwError sim.M.ch11") == json!([true, true])).then_some(()));
    rig.online("write sim.M.ch1=3400").done();
    eventually(|| (rig.read("sim.M.ch10 sim.M.ch11 M.State") == json!([true, false, 0])).then_some(()));
    rig.online("write sim.Rack.offline=FALSE").done();
    eventually(|| (rig.read("M.State M.TripSpeed") == json!([0b111, 3400.0])).then_some(()));
}
