//! Programs that take an object as a whole, and names that meet those of the generated code.

use ferrule_project_format::Edit;
use serde_json::json;

use crate::bench::Bench;

const MODULES: [&str; 5] = ["R500 DI 32 011", "R500 DO 32 011", "R500 DO 32 011", "R500 AI 08 041", "R500 AO 08 031"];

fn with_body(variables: &str, body: &str) -> Bench {
    Bench::with(&MODULES).program(&format!("PROGRAM PLC_PRG VAR {variables} END_VAR {body} END_PROGRAM"))
}

#[test]
fn the_address_and_the_size_of_an_object_are_those_of_its_channels() {
    let bench = with_body(
        "p : POINTER TO DWORD; inputs, place : DWORD; level : REAL; sizes : ARRAY[1..4] OF DWORD;
         levels : POINTER TO ARRAY[1..8] OF Io_AnalogInput;",
        "p := ADR(DI1); inputs := p^; p := ADR(IoConfig_Globals.DO2); p^ := 4; place := BITADR(DO2);
         levels := ADR(AI1); level := levels^[2].Value;
         sizes[1] := SIZEOF(DI1); sizes[2] := SIZEOF(AI1); sizes[3] := SIZEOF(AO1); sizes[4] := SIZEOF(Crate0);",
    );
    let names = "PLC_PRG.inputs sim.DO2.ch3 PLC_PRG.place PLC_PRG.level PLC_PRG.sizes";
    let seen = bench.start().after("sim.DI1.ch2=TRUE sim.AI1.ch2=12", names);
    assert_eq!(seen, json!([2, true, 0xC000_0040u32, 12.0, [5, 68, 36, 1]]));
}

#[test]
fn an_object_is_copied_and_passed_as_the_structure_of_its_model() {
    let program = "FUNCTION Second : BOOL VAR_IN_OUT m : Io_R500_DI_32_011; END_VAR Second := m.ch2; END_FUNCTION
        FUNCTION Failed : BOOL VAR_INPUT m : Io_R500_AI_08_041; END_VAR Failed := m.HwError; END_FUNCTION
        PROGRAM PLC_PRG VAR copy : Io_R500_DI_32_011; own : REFERENCE TO Io_R500_DO_32_011; END_VAR
        copy := DI1; own REF= DO1; own.ch1 := Second(DI1); own.ch2 := Failed(AI1); DO2 := DO1; END_PROGRAM";
    let mut plc = Bench::with(&MODULES).program(program).start();
    let names = "PLC_PRG.copy.ch2 sim.DO2.ch1 sim.DO2.ch2 DO2.Name";
    assert_eq!(plc.after("sim.DI1.ch2=TRUE", names), json!([true, true, false, "DO2"]));
    assert_eq!(plc.after("sim.DI1.ch2=FALSE sim.AI1.offline=TRUE", names), json!([false, false, true, "DO2"]));
}

#[test]
fn an_object_is_its_channels_as_any_and_as_an_external() {
    let program = "FUNCTION Size : DINT VAR_INPUT value : ANY; END_VAR Size := value.diSize; END_FUNCTION
        PROGRAM PLC_PRG VAR_EXTERNAL DI1 : Io_R500_DI_32_011; END_VAR VAR bytes : DINT; END_VAR
        bytes := Size(DI1); DO1.ch1 := DI1.ch2; END_PROGRAM";
    let seen = Bench::with(&MODULES).program(program).start().after("sim.DI1.ch2=TRUE", "PLC_PRG.bytes sim.DO1.ch1");
    assert_eq!(seen, json!([5, true]));
}

#[test]
fn an_assembly_has_no_copy_of_its_error_that_would_stay_false() {
    let bench = with_body("x : BOOL;", "x := Assembly1.HwErrorInQ;");
    let module = bench.id("DO1");
    assert!(bench.edit(Edit::MakeAssembly { module, size: 2 }).messages().contains("has no `HwErrorInQ`"));
}

#[test]
fn a_pointer_to_a_node_leads_to_the_object_itself() {
    let bench = with_body(
        "node : POINTER TO DeviceNode := ADR(DO1); name : STRING; same : BOOL;",
        "name := node^.Name; same := node = ADR(DO1) AND ADR(DO1) = node AND ADR(DO2) <> node;",
    );
    assert_eq!(bench.start().after("", "PLC_PRG.name PLC_PRG.same"), json!(["DO1", true]));
}

#[test]
fn channels_that_lie_apart_have_no_common_address_or_size() {
    for (body, name) in [("x := ADR(AI1);", "AI1"), ("x := SIZEOF(DI1);", "DI1"), ("x := SIZEOF(DS1);", "DS1")] {
        let bench = with_body("x : DWORD;", body).add("Crate0", "R500 DS 32 011");
        let bench = bench.set("AI1", "io.ch2.address=%ID100").set("DI1", "io.ch1.address=%IX500.0");
        assert!(bench.messages().contains(&format!("the channels of `{name}` do not lie together")), "{body}");
    }
}

#[test]
fn the_name_of_an_object_hides_no_function_and_no_generated_name() {
    let mut bench =
        with_body("x : INT := 7;", "x := LIMIT(0, x, 5); Limit.ch1 := TRUE;").set("DI1", "ch1.timestamp=true");
    for (old, name) in [("DO1", "Limit"), ("DO2", "MIN"), ("AI1", "IoConfig_Events"), ("Bus", "has_scanned__")] {
        let object = bench.id(old);
        bench = bench.edit(Edit::RenameObject { object, name: name.into() });
    }
    assert_eq!(bench.start().after("", "PLC_PRG.x sim.Limit.ch1"), json!([5, true]));
}
