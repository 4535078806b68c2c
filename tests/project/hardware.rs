//! Mappings and module settings, from the project to the running code.

use ferrule_builder::Options;
use ferrule_project_format::IoLayout;
use serde_json::json;

use crate::plant::Plant;

#[test]
fn signals_pass_from_terminals_through_the_program_to_terminals() {
    let plant = Plant::with_modules();
    plant.program(
        "start, idle : BOOL; flags : WORD; levels : ARRAY[1..2] OF REAL; status : BYTE;",
        "flags.9 := start AND idle;",
    );
    plant.done("set plant DI1 io.ch2=PLC_PRG.start io.ch32=plc_prg.IDLE ch32.invert=true");
    plant.done("set plant DO1 io.ch5=PLC_PRG.flags.9");
    plant.done("set plant AI1 io.ch3=PLC_PRG.levels[2] io.ch4.Status=PLC_PRG.status");
    plant.done("set plant AI1 ch3.k0=-25 ch3.k1=6.25 ch3.value_type=engineering");
    plant.done("set plant AO1 io.ch8=PLC_PRG.levels[2] ch8.k1=0.125");
    let seen = plant.json(
        "run plant --set sim.DI1.ch2=TRUE --set sim.AI1.ch3=12 --set sim.AI1.ch4=3 --json \
         --print sim.DO1.ch5 --print sim.DO1.ch4 --print PLC_PRG.levels[2] --print sim.AO1.ch8 --print PLC_PRG.status",
    );
    let expected = json!({
        "sim.DO1.ch5": true, "sim.DO1.ch4": false, "PLC_PRG.levels[2]": 50.0, "sim.AO1.ch8": 6.25, "PLC_PRG.status": 0b1_0001
    });
    assert_eq!(seen, expected);
}

#[test]
fn code_reaches_channels_by_module_name_and_by_address() {
    let plant = Plant::with_modules();
    plant.program("button AT %IX0.2 : BOOL; lost : BOOL;", "DO1.ch1 := button; AO1.ch1 := AI1.ch1.Value / 2;");
    plant.done("set plant Crate0 io.HwError=PLC_PRG.lost");
    let seen = plant
        .json("run plant --set sim.DI1.ch3=TRUE --set sim.AI1.ch1=9 --print sim.DO1.ch1 --print sim.AO1.ch1 --json");
    assert_eq!(seen, json!({ "sim.DO1.ch1": true, "sim.AO1.ch1": 4.5 }));
    let seen = plant.json("run plant --set sim.AI1.offline=TRUE --print PLC_PRG.lost --print DI1.HwError --json");
    assert_eq!(seen, json!({ "PLC_PRG.lost": true, "DI1.HwError": false }));
}

#[test]
fn a_global_may_share_its_name_with_a_module() {
    let plant = Plant::with_modules();
    plant.write("plant/src/GVL.st", "VAR_GLOBAL DI1 : BOOL; Bus : INT; END_VAR");
    plant.program("seen : BOOL;", "seen := DI1; Bus := 1;");
    plant.done("set plant DI1 io.ch7=GVL.DI1");
    assert_eq!(plant.json("run plant --set sim.DI1.ch7=TRUE --print PLC_PRG.seen --json")["PLC_PRG.seen"], true);
}

#[test]
fn code_that_hides_the_simulated_field_is_told_so() {
    let plant = Plant::with_modules();
    plant.write("plant/src/Model.st", "PROGRAM Sim END_PROGRAM");
    plant.refuses("check plant", &["rename the program or file that is called `sim`", "1 error,"]);
}

#[test]
fn a_variable_that_only_a_channel_uses_is_not_called_unused() {
    let plant = Plant::with_modules();
    plant.program("Mapped, spare : BOOL;", "");
    plant.done("set plant DI1 io.ch1=PLC_PRG.mapped");
    let messages = plant.ends(0, "check plant").1;
    assert!(messages.contains("`spare`") && messages.ends_with("0 errors, 1 warning\n"), "{messages}");
}

#[test]
fn the_addresses_that_tables_show_are_those_of_the_image() {
    let document = Plant::with_modules().open();
    let (project, controller) = (document.project(), document.project().active_controller());
    let build = || ferrule_builder::build(project, controller, &Options::default()).image.unwrap();
    let (image, layout) = (build(), IoLayout::of(project, controller));
    let place =
        |path: &str| image.program.symbols.resolve(path).unwrap().fixed().map(|at| (at.address, at.bit.unwrap_or(0)));
    for object in project.subtree(controller) {
        for (index, point) in object.device.points.iter().enumerate() {
            let (name, address) = (format!("{}.{}", object.name, point.name), layout.address(object, index).unwrap());
            assert_eq!(place(&name), place(&address.to_string()), "{name} at {address}");
        }
    }
    assert!(image.to_bytes() == build().to_bytes(), "two builds differ");
}

#[test]
fn every_wrong_mapping_is_named_with_its_cause() {
    let plant = Plant::with_modules();
    plant.write("plant/src/GVL.st", "VAR_GLOBAL flag : BOOL; END_VAR VAR_GLOBAL CONSTANT YES : BOOL := TRUE; END_VAR");
    plant.program("count : INT; wide : LREAL; link : REFERENCE TO BOOL;", "");
    plant.done("set plant DI1 io.ch1=PLC_PRG.count io.ch2=PLC_PRG.missing io.ch3=GVL.YES io.ch4=PLC_PRG.link io.ch5=flag io.ch6=GVL.flag");
    plant.done("set plant AO1 io.ch1=PLC_PRG.wide");
    plant.done("set plant DO1 io.ch1=GVL.flag io.ch2=GVL.flag");
    let faults = [
        "DI1 io.ch1: error: `PLC_PRG.count` is of type INT, but the channel is BOOL",
        "DI1 io.ch2: error: cannot map `PLC_PRG.missing`",
        "DI1 io.ch3: error: `GVL.YES` is a constant",
        "DI1 io.ch4: error: `PLC_PRG.link` lies behind a pointer",
        "DI1 io.ch6: error: `GVL.flag` is already written by the input DI1.ch5",
        "AO1 io.ch1: error: `PLC_PRG.wide` is of type LREAL",
        "6 errors",
    ];
    plant.refuses("check plant", &faults);
    plant.refuses("run plant", &faults);
}

#[test]
fn doubtful_settings_are_warnings_and_impossible_ones_errors() {
    let plant = Plant::with_modules();
    plant.program("start : BOOL;", "DO1.ch1 := start;");
    plant.done("set plant MainTask priority=1");
    plant.done("set plant AI1 ch1.k1=2");
    plant.done("set plant DI1 ch1.mask=true io.ch1=PLC_PRG.start");
    let messages = plant.ends(0, "check plant").1;
    for place in ["MainTask priority: warning", "AI1 ch1.value_type: warning", "DI1 io.ch1: warning"] {
        assert!(messages.contains(place), "{messages}");
    }
    plant.done("set plant AI1 ch2.low_limit=9 ch2.high_limit=1");
    plant.done("set plant MainTask programs=Absent");
    plant.refuses("check plant", &["AI1 ch2.low_limit: error", "Absent"]);
}

#[test]
fn only_the_variable_that_is_mapped_counts_as_used() {
    let plant = Plant::with_modules();
    plant.program("pumps : ARRAY[1..2] OF Pump; runs : BOOL;", "");
    let blocks = "FUNCTION_BLOCK Drive VAR runs : BOOL; END_VAR END_FUNCTION_BLOCK
        FUNCTION_BLOCK Pump EXTENDS Drive END_FUNCTION_BLOCK";
    plant.write("plant/src/Pump.st", blocks);
    plant.done("set plant DI1 io.ch1=PLC_PRG.pumps[1].runs");
    let (_, messages) = plant.ends(0, "check plant");
    assert!(messages.contains("PLC_PRG.st:3:30: warning[W604]") && messages.contains(" 1 warning"), "{messages}");
}
