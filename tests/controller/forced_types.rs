//! Forces on every elementary type, and on variables that a pointer or an index leads to.

use ferrule_runtime_link::{Assignment, Reply, Request};
use serde_json::json;

use crate::field::wired;
use crate::rig::{Rig, ask};

/// Each type with a value at or near the end of its range, as it is shown.
const VALUES: [(&str, &str); 27] = [
    ("BOOL", "TRUE"),
    ("SINT", "-128"),
    ("INT", "-32768"),
    ("DINT", "-2147483648"),
    ("LINT", "-9223372036854775807"),
    ("USINT", "255"),
    ("UINT", "65535"),
    ("UDINT", "4294967295"),
    ("ULINT", "18446744073709551615"),
    ("BYTE", "165"),
    ("WORD", "42405"),
    ("DWORD", "2779096485"),
    ("LWORD", "11936128518282651045"),
    ("REAL", "-2.5"),
    ("LREAL", "1.0e300"),
    ("TIME", "T#49d17h2m47s295ms"),
    ("LTIME", "LTIME#100d1ns"),
    ("DATE", "D#2106-02-07"),
    ("LDATE", "LDATE#2200-01-01"),
    ("TOD", "TOD#23:59:59.999"),
    ("LTOD", "LTOD#23:59:59.999999999"),
    ("DT", "DT#2106-02-07-06:28:15"),
    ("LDT", "LDT#2200-01-01-01:02:03.000000004"),
    ("STRING(8)", "'Насос_$$1'"),
    ("WSTRING(3)", "\"水Ω$L\""),
    ("Phase", "Phase.Busy"),
    ("INT(-5..5)", "5"),
];

#[test]
fn every_type_is_forced_for_the_program_and_the_terminals() {
    let (mut variables, mut code) = (String::new(), String::new());
    for (number, (ty, value)) in (1..).zip(VALUES) {
        variables += &format!("v{number}, zero{number}, seen{number} : {ty};\n");
        code +=
            &format!("seen{number} := v{number}; DO1.ch{number} := v{number} = {value}; v{number} := zero{number};\n");
    }
    let program =
        format!("TYPE Phase : (Idle, Busy); END_TYPE PROGRAM PLC_PRG VAR {variables} END_VAR {code} END_PROGRAM");
    let rig = Rig::with_modules(&program).running();
    let all = |start: &str| (1..=VALUES.len()).map(|number| format!("{start}{number} ")).collect::<String>();
    let zeros = rig.read(&all("PLC_PRG.zero"));

    let assignments: String =
        (1..).zip(VALUES).map(|(number, (_, value))| format!(" PLC_PRG.v{number}={value}")).collect();
    rig.online(&format!("force{assignments}")).done();
    rig.await_values(&all("sim.DO1.ch"), json!(vec![true; VALUES.len()]));
    for (name, mark) in [("v", " (forced)"), ("seen", "")] {
        let lines = (1..).zip(VALUES).map(|(number, (_, value))| format!("PLC_PRG.{name}{number} = {value}{mark}\n"));
        assert_eq!(
            rig.online(&format!("read {}", all(&format!("PLC_PRG.{name}")))).done().output,
            lines.collect::<String>()
        );
    }
    assert_eq!(rig.read(&all("PLC_PRG.zero")), zeros, "no force reaches past its variable");
    let listed: Vec<_> = rig.client().status().unwrap().forces.iter().map(|force| force.value.to_string()).collect();
    assert_eq!(listed, VALUES.map(|(_, value)| value));

    rig.online("release").done();
    rig.await_values(&all("sim.DO1.ch"), json!(vec![false; VALUES.len()]));
    rig.await_values(&all("PLC_PRG.seen"), zeros);
}

#[test]
fn a_forced_channel_overrides_its_terminal_or_its_variable_and_nothing_else() {
    let rig = wired().running();
    rig.online("write sim.AI1.ch1=8").done();
    let chain = "sim.AI1.ch1 PLC_PRG.level PLC_PRG.valve sim.AO1.ch1";
    for (forced, values) in [
        ("sim.AI1.ch1", [16.0, 16.0, 16.0, 16.0]),
        ("AI1.ch1.Value", [8.0, 16.0, 16.0, 16.0]),
        ("PLC_PRG.valve", [8.0, 8.0, 16.0, 16.0]),
        ("AO1.ch1", [8.0, 8.0, 8.0, 16.0]),
        ("sim.AO1.ch1", [8.0, 8.0, 8.0, 16.0]),
    ] {
        rig.online(&format!("force {forced}=16")).done();
        rig.await_values(chain, json!(values));
        rig.online(&format!("release {forced}")).done();
        rig.online("write sim.AI1.ch1=8").done();
        rig.await_values(chain, json!([8.0, 8.0, 8.0, 8.0]));
    }
    rig.online("force AI1.ch1.Status.3=TRUE AI1.HwError=TRUE").done();
    rig.await_values("AI1.ch1.Status AI1.HwError AI1.ch1.Value", json!([8, true, 8.0]));
}

const INDIRECT: &str = "PROGRAM PLC_PRG
VAR a : ARRAY[1..3] OF INT := [10, 20, 30]; m : ARRAY[0..1, -1..1] OF INT := [1, 2, 3, 4, 5, 6]; i : SINT := 1;
    order : ARRAY[0..1] OF BYTE := [3, 2]; p : POINTER TO INT; r : REAL; END_VAR
IF i <= 3 THEN p := ADR(a[i]); END_IF
END_PROGRAM";

#[test]
fn an_index_can_be_a_variable() {
    let rig = Rig::project(INDIRECT).running();
    let names = "PLC_PRG.a[PLC_PRG.i+1] PLC_PRG.m[PLC_PRG.i,PLC_PRG.i-2] PLC_PRG.a[PLC_PRG.order[PLC_PRG.i-1]]";
    assert_eq!(rig.read(names), json!([20, 4, 30]));
    rig.online("read PLC_PRG.a[PLC_PRG.r]").refused("not a number or an integer variable");
    rig.online(&format!("read {}1{}", "PLC_PRG.a[".repeat(500), "]".repeat(500))).refused("cannot follow");
    rig.online("write PLC_PRG.i=4").done();
    for command in ["read PLC_PRG.a[PLC_PRG.i]", "write PLC_PRG.a[PLC_PRG.i]=1", "force PLC_PRG.a[PLC_PRG.i-4]=1"] {
        rig.online(command).refused("outside the array");
    }
}

#[test]
fn a_force_keeps_its_variable_and_that_name_when_a_pointer_or_an_index_moves() {
    let rig = Rig::project(INDIRECT).running();
    rig.online("force PLC_PRG.p^=7 PLC_PRG.a[PLC_PRG.i+2].0=TRUE").done();
    rig.online("write PLC_PRG.i=2").done();
    let listed: Vec<_> = rig.client().status().unwrap().forces.iter().map(|force| force.path.clone()).collect();
    assert_eq!(listed, ["PLC_PRG.a[1]", "PLC_PRG.a[3].0"]);
    assert_eq!(rig.read("PLC_PRG.a"), json!([[7, 20, 31]]));
}

#[test]
fn a_value_is_refused_once_its_path_leads_to_another_variable() {
    let rig = Rig::project(INDIRECT).running();
    let client = rig.client();
    rig.await_values("PLC_PRG.p^", json!([10]));
    let Reply::Values { readings } = ask(&client, Request::Read { watches: vec!["PLC_PRG.p^".into()] }) else {
        panic!("no values")
    };
    let meant = |value| Assignment { address: readings[0].address, ..Assignment::new("PLC_PRG.p^", value) };
    ask(&client, Request::Write { assignments: vec![meant("11")] });
    rig.online("write PLC_PRG.i=2").done();
    rig.await_values("PLC_PRG.p^", json!([20]));
    let assignments = vec![Assignment::new("PLC_PRG.r", "1"), meant("12")];
    for request in [Request::Write { assignments: assignments.clone() }, Request::Force { assignments }] {
        assert!(client.send(request).wait().unwrap_err().to_string().contains("another variable"));
    }
    assert_eq!(rig.read("PLC_PRG.a PLC_PRG.r"), json!([[11, 20, 30], 0.0]));
}

#[test]
fn a_force_through_a_pointer_is_never_given_a_name_that_means_something_else() {
    // The file's list has the name of its program.
    let rig = Rig::project(
        "VAR_GLOBAL level : INT; END_VAR
        PROGRAM PLC_PRG VAR level : INT; p : POINTER TO INT; END_VAR p := ADR(.level); END_PROGRAM",
    );
    let rig = rig.running();
    rig.online("force PLC_PRG.p^=7").done();
    assert_eq!(rig.status()["forces"][0]["variable"], "level");
    assert_eq!(rig.read("level PLC_PRG.level"), json!([7, 0]));
}
