//! The objects of the device tree as a program sees them, and their settings.

use ferrule_image::Image;
use ferrule_runtime::Runner;
use serde_json::json;

use crate::bench::{Bench, Running};
use crate::field::wired;

const FOUR: [&str; 4] = ["R500 DI 32 011", "R500 DO 32 011", "R500 AI 08 041", "R500 AO 08 031"];

/// The image is that of [`wired`], with debounce, inversion, scaling and a fail-safe stage that it did not act on.
#[test]
fn an_image_of_format_1_behaves_as_it_did() {
    let mut plc = Running(Runner::new(Image::from_bytes(include_bytes!("format-1.image")).unwrap()).unwrap());
    let names = "DI1.ch3 sim.DO1.ch5 PLC_PRG.level AI1.ch1.Status sim.AO1.ch1 DO1.HwError";
    let changes = plc.write("sim.DI1.ch2=TRUE sim.AI1.ch1=12").trace(names, 50);
    assert_eq!(changes, json!([[0, true, false, 50.0, 0, 12.0, false], [20, true, true, 50.0, 0, 12.0, false]]));
    assert_eq!(plc.after("sim.AI1.ch1=19", names), json!([true, true, 50.0, 0b11, 12.0, false]));
    assert_eq!(plc.after("sim.Crate0.offline=TRUE", names), json!([true, false, 50.0, 0b1000_0001, 0.0, true]));
}

#[test]
fn channels_and_their_addresses_are_the_same_memory() {
    let program =
        "FUNCTION Good : BOOL VAR_INPUT input : Io_AnalogInput; END_VAR Good := input.Status = 0; END_FUNCTION
        PROGRAM PLC_PRG VAR start AT %IX0.1 : BOOL; good : BOOL; END_VAR
        DO1.ch10 := start; good := Good(AI1.ch1); END_PROGRAM";
    let mut plc = Bench::with(&FOUR).program(program).start();
    let seen = plc.after("sim.DI1.ch2=TRUE sim.AI1.ch1=5 %QD2=3", "%QX1.1 PLC_PRG.good %QX4.0");
    assert_eq!(seen, json!([true, true, false]));
    assert_eq!(plc.after("sim.DO1.offline=TRUE", "DO1.HwError %QX4.0"), json!([true, true]));
    let pinned = Bench::with(&FOUR).set("DI1", "io.ch1.address=%IX500.0").set("AO1", "io.ch2.address=%QD100");
    assert_eq!(pinned.start().after("sim.DI1.ch9=TRUE AO1.ch2=2", "%IX501.0 %QD100"), json!([true, 2f32.to_bits()]));
}

#[test]
fn a_value_of_the_whole_module_follows_its_signal_and_can_be_mapped() {
    let program = "PROGRAM PLC_PRG VAR power : BYTE; outputs : UINT; END_VAR END_PROGRAM";
    let bench = Bench::with(&["R500 DI 16 032", "R500 AO 08 031"]).program(program);
    let mut plc = bench.set("DI1", "io.Power=PLC_PRG.power").set("AO1", "io.Status=PLC_PRG.outputs").start();
    assert_eq!(plc.after("sim.AO1.ch1_open=TRUE", "PLC_PRG.power PLC_PRG.outputs"), json!([3, 256]));
    assert_eq!(plc.after("sim.DI1.Power=1", "PLC_PRG.power"), json!([1]));
    assert_eq!(plc.after("sim.DI1.Power=2 sim.DI1.offline=TRUE", "PLC_PRG.power"), json!([1]));
}

#[test]
fn what_is_disabled_reads_as_offline_and_raises_no_error_around_it() {
    let program = "PROGRAM PLC_PRG VAR input : BOOL := TRUE; END_VAR DO1.ch1 := TRUE; END_PROGRAM";
    let bench = Bench::with(&FOUR).program(program).add("Bus", "R500 Crate").add("Crate1", FOUR[0]);
    let bench = bench.set("DO1", "ch1.failsafe1=on, disabled=true").set("Crate1", "disabled=true");
    let bench = bench.set("DI2", "io.ch1=PLC_PRG.input").add("Application", "Task");
    let bench = bench.set("Task1", "programs=Missing, disabled=true");
    let names = "DO1.HwError DI2.HwError Crate1.HwError Crate0.HwError Bus.HwError sim.DO1.ch1 PLC_PRG.input";
    assert_eq!(bench.start().after("", names), json!([true, true, true, false, false, false, true]));
}

#[test]
fn one_broken_cable_is_reported_and_two_cut_off_the_crates_between_them() {
    let bench = (0..3).fold(Bench::with(&[]), |bench, _| bench.add("Bus", "R500 Crate"));
    let mut plc = bench.start();
    let names = "Bus.RingIsBroken Bus.RingBrokenPlace Crate0.HwError Crate1.HwError Crate2.HwError Crate3.HwError";
    assert_eq!(
        plc.after("sim.Crate3.ring_broken=TRUE", names),
        json!([true, "Crate3 - Crate0", false, false, false, false])
    );
    assert_eq!(
        plc.after("sim.Crate1.ring_broken=TRUE", names),
        json!([true, "Crate1 - Crate2", false, false, true, true])
    );
    let mended = "sim.Crate1.ring_broken=FALSE sim.Crate3.ring_broken=FALSE";
    assert_eq!(plc.after(mended, names), json!([false, "", false, false, false, false]));
}

#[test]
fn writing_to_what_an_input_is_mapped_to_is_warned_of() {
    let program = "PROGRAM PLC_PRG VAR flags : WORD; levels : ARRAY[1..2] OF REAL; END_VAR
flags.2 := flags.3;
flags.3 := TRUE; levels[1] := 1;
levels[2] := 2;
{warning disable W612} flags := 0;
END_PROGRAM";
    let bench = Bench::with(&FOUR).program(program).set("DI1", "io.ch1=PLC_PRG.flags.3");
    let bench = bench.set("AI1", "io.ch1=PLC_PRG.levels[2]").set("AO1", "io.ch1=PLC_PRG.levels[1]");
    let messages = bench.messages();
    let warnings: Vec<_> = messages.lines().filter(|line| line.starts_with("src/")).collect();
    let warning = |line, input| {
        format!("src/PLC_PRG.st:{line}:1: warning[W612]: the input {input} overwrites this before each scan")
    };
    assert_eq!(warnings, [warning(3, "DI1.ch1"), warning(4, "AI1.ch1.Value")]);
}

#[test]
fn new_settings_take_effect_between_scans_and_the_modules_keep_their_states() {
    let bench = Bench::with(&FOUR).program("PROGRAM PLC_PRG VAR level : REAL; END_VAR END_PROGRAM");
    let bench = bench.set("AI1", "io.ch1=PLC_PRG.level").set("DO1", "ch1.failsafe1_ms=100");
    let (mut plc, symbols) = (bench.start(), bench.build().image.unwrap().program.symbols);
    let settings = |bench: &Bench| {
        let project = bench.document.project();
        ferrule_builder::module_settings(project, project.active_controller(), &symbols)
    };
    plc.write("sim.AI1.ch1=10 sim.AI1.ch2=6 sim.DO1.offline=TRUE").scan(1).write("sim.AI1.ch2=0").scan(5);
    let bench = bench.set("AI1", "ch1.value_type=engineering, ch1.k1=3").set("DO1", "ch1.failsafe2=on");
    plc.0.change_settings(settings(&bench).unwrap()).unwrap();
    let changes = plc.trace("PLC_PRG.level AI1.ch2.Value sim.DO1.ch1", 100);
    assert_eq!(changes, json!([[0, 30.0, 6.0, false], [40, 30.0, 6.0, true]]));

    assert!(settings(&bench.set("DI1", "ch1.timestamp=true")).unwrap_err().message.contains("no room"));
    assert!(plc.0.change_settings(settings(&Bench::with(&FOUR[..2])).unwrap()).unwrap_err().contains("other modules"));
}

#[test]
fn an_online_change_takes_new_parameters_but_no_new_modules() {
    let rig = wired().running();
    rig.online("write sim.AI1.ch1=12").done();
    rig.ferrule("set plant AI1 ch1.value_type=engineering ch1.k0=1").done();
    rig.online("download plant --online-change").done();
    crate::rig::eventually(|| (rig.read("sim.AO1.ch1") == json!([13.0])).then_some(()));
    crate::rig::Outcome::of(rig.command("add plant Crate0").arg(FOUR[0])).done();
    rig.online("download plant --online-change").refused("the modules have changed");
}
