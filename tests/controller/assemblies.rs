//! The votes and diagnostics of redundant assemblies.

use ferrule_project_format::Edit;
use serde_json::json;

use crate::bench::Bench;

const DI: &str = "R500 DI 32 011";
const AI: &str = "R500 AI 08 041";

/// `Assembly1`, of the modules `<code>1` to `<code><size>`.
fn assembly(model: &str, size: usize) -> Bench {
    let bench = Bench::with(&[model]);
    let module = bench.id(&format!("{}1", &model[5..7]));
    bench.edit(Edit::MakeAssembly { module, size })
}

/// The result for each pattern of inputs, from all off to all on. The first module's input changes slowest.
fn truth_table(size: usize, settings: &str, faults: &str) -> String {
    let mut plc = assembly(DI, size).set("Assembly1", settings).start();
    plc.write(faults);
    let row = |pattern: usize| {
        let input = |module: usize| format!("sim.DI{module}.ch7={} ", pattern >> (size - module) & 1 == 1);
        if plc.after(&(1..=size).map(input).collect::<String>(), "Assembly1.ch7") == json!([true]) { '1' } else { '0' }
    };
    (0..1 << size).map(row).collect()
}

#[test]
fn two_discrete_inputs_vote() {
    assert_eq!(truth_table(2, "discrete_vote=and", ""), "0001");
    assert_eq!(truth_table(2, "discrete_vote=or", ""), "0111");
    assert_eq!(truth_table(2, "discrete_vote=and", "sim.DI1.offline=TRUE"), "0101");
    assert_eq!(truth_table(2, "discrete_vote=or", "sim.DI2.offline=TRUE"), "0011");
}

#[test]
fn three_discrete_inputs_vote() {
    assert_eq!(truth_table(3, "discrete_vote=and, discrete_vote_degraded=or", ""), "00000001");
    assert_eq!(truth_table(3, "discrete_vote=or", ""), "01111111");
    assert_eq!(truth_table(3, "discrete_vote=2oo3", ""), "00010111");
    assert_eq!(truth_table(3, "discrete_vote=or, discrete_vote_degraded=and", "sim.DI1.offline=TRUE"), "00010001");
    assert_eq!(truth_table(3, "discrete_vote=and, discrete_vote_degraded=or", "sim.DI2.offline=TRUE"), "01011111");
    assert_eq!(truth_table(3, "discrete_vote=2oo3", "sim.DI2.offline=TRUE sim.DI3.offline=TRUE"), "00001111");
}

#[test]
fn analog_inputs_vote_channel_by_channel() {
    let signals = "sim.AI1.ch1=12 sim.AI2.ch1=8 sim.AI1.ch2=5 sim.AI2.ch2=6";
    // With all sound, and with the first channel of the second module open.
    for (size, settings, sound, degraded) in [
        (2, "analog_vote=min", [8.0, 5.0], [12.0, 5.0]),
        (2, "analog_vote=max", [12.0, 6.0], [12.0, 6.0]),
        (3, "analog_vote=min, analog_vote_degraded=max", [8.0, 5.0], [16.0, 5.0]),
        (3, "analog_vote=max, analog_vote_degraded=min", [16.0, 7.0], [12.0, 7.0]),
        (3, "analog_vote=median, analog_vote_degraded=max", [12.0, 6.0], [16.0, 6.0]),
    ] {
        let mut plc = assembly(AI, size).set("Assembly1", settings).start();
        plc.write(if size == 3 { "sim.AI3.ch1=16 sim.AI3.ch2=7" } else { "" });
        let values = "Assembly1.ch1.Value Assembly1.ch2.Value";
        assert_eq!(plc.after(signals, values), json!(sound), "{settings}");
        assert_eq!(plc.after("sim.AI2.ch1_open=TRUE", values), json!(degraded), "{settings}");
        assert_eq!(plc.read("Assembly1.ch1.Status AI2.ch1.Status Assembly1.Degraded"), json!([0, 0b1_0001, true]));
    }
}

#[test]
fn the_value_stays_good_until_the_last_module_fails_and_the_flags_tell_of_each() {
    let masks: String = (2..=8).map(|number| format!("ch{number}.mask=true, ")).collect();
    let bench = assembly(AI, 3).program("PROGRAM PLC_PRG VAR level, second : REAL; END_VAR END_PROGRAM");
    let bench = bench.set("Assembly1", &format!("{masks}ch1.value_type=engineering, ch1.k1=2, io.ch1=PLC_PRG.level"));
    let mut plc = bench.set("AI2", "io.ch1=PLC_PRG.second").start();
    let flags = "AssemblyOk Module1Ok Module2Ok Module3Ok InputChannelsOk Module1InputsOk Module2InputsOk \
                 Module3InputsOk Degraded HwError";
    for (writes, level, status, wanted) in [
        ("sim.AI1.ch1=10 sim.AI2.ch1=11 sim.AI3.ch1=15", 22.0, 0, "1111111100"),
        ("sim.AI2.offline=TRUE", 20.0, 0, "1101110110"),
        ("sim.AI1.ch1=21", 30.0, 0, "1101100110"),
        ("sim.AI3.ch1=2", 30.0, 0b1_1001, "1101000010"),
        ("sim.Crate0.offline=TRUE", 30.0, 0b1000_0001, "0000000011"),
        ("sim.Crate0.offline=FALSE sim.AI2.offline=FALSE sim.AI1.ch1=9 sim.AI3.ch1=8", 18.0, 0, "1111111100"),
    ] {
        assert_eq!(
            plc.after(writes, "PLC_PRG.level Assembly1.ch1.Status PLC_PRG.second"),
            json!([level, status, 22.0])
        );
        let flag = |name| if plc.read(&format!("Assembly1.{name}")) == json!([true]) { '1' } else { '0' };
        assert_eq!(flags.split_whitespace().map(flag).collect::<String>(), wanted, "after {writes}");
    }
}

#[test]
fn a_combined_assembly_votes_on_its_inputs_and_commands_every_module() {
    let bench = assembly("R500 AS 08 011", 2).set("Assembly1", "analog_vote=max, io.ch8=PLC_PRG.valve");
    let bench = bench.program("PROGRAM PLC_PRG VAR valve : REAL; END_VAR valve := Assembly1.ch1.Value; END_PROGRAM");
    let (mut plc, terminals) = (bench.start(), "sim.AS1.ch8 sim.AS2.ch8");
    let flags = "Assembly1.OutputChannelsOk Assembly1.Module1OutputsOk Assembly1.Module2OutputsOk Assembly1.Module3Ok";
    assert_eq!(plc.after("sim.AS1.ch1=7 sim.AS2.ch1=9", terminals), json!([9.0, 9.0]));
    assert_eq!(plc.read(flags), json!([true, true, true, false]));
    assert_eq!(plc.after("sim.AS1.ch7_open=TRUE", flags), json!([true, false, true, false]));
    assert_eq!(plc.after("sim.AS2.offline=TRUE", terminals), json!([7.0, 0.0]));
    assert_eq!(plc.read(flags), json!([false, false, false, false]));
}

#[test]
fn a_disabled_module_leaves_the_vote_and_its_output_cannot_be_mapped() {
    let bench = assembly("R500 DO 32 011", 3).program("PROGRAM PLC_PRG VAR pump : BOOL; END_VAR END_PROGRAM");
    let bench = bench.set("DO2", "disabled=true").set("Assembly1", "io.ch1=PLC_PRG.pump");
    let seen = bench.start().after("PLC_PRG.pump=TRUE", "sim.DO1.ch1 sim.DO2.ch1 sim.DO3.ch1 Assembly1.Degraded");
    assert_eq!(seen, json!([true, false, true, true]));
    let messages = bench.set("DO3", "io.ch2=PLC_PRG.pump").messages();
    assert!(messages.contains("DO3 io.ch2: error") && messages.contains("to ch2 of Assembly1"), "{messages}");
}

#[test]
fn frequencies_vote_like_other_numbers() {
    let mut plc = assembly("R500 DA 03 011 High Frequency", 3).set("Assembly1", "analog_vote_degraded=max").start();
    let channel = "Assembly1.ch1.Value Assembly1.ch1.Status";
    assert_eq!(
        plc.write("sim.DA1.ch1=1000 sim.DA2.ch1=3000 sim.DA3.ch1=2000").scan(3).read(channel),
        json!([2000.0, 0])
    );
    assert_eq!(plc.write("sim.DA1.ch1=900000").scan(3).read(channel), json!([3000.0, 0]));
}
