//! What an exception in plain code leaves to look at: each call's instance, and its variables or that they are lost.

use ferrule_runtime_link::{Client, MOST_CALLS, Reply, Request, Watch};

use crate::rig::{Rig, ask};

const PLANT: &str = "FUNCTION Ratio : DINT VAR_INPUT a, b : DINT; END_VAR VAR note : STRING; half : LREAL; END_VAR
note := 'dividing'; half := a / 2.0;
Ratio := a / b;
END_FUNCTION
FUNCTION_BLOCK Pump VAR_INPUT hours : DINT := 1; END_VAR VAR share : DINT; END_VAR
METHOD Account VAR_INPUT total : DINT; END_VAR VAR label : STRING(9); hours2 : DINT; END_VAR
label := 'account'; hours2 := hours;
share := Ratio(total, hours2);
END_METHOD
Account(50);
END_FUNCTION_BLOCK
PROGRAM PLC_PRG VAR pumps : ARRAY[1..3] OF Pump; i : INT; END_VAR
pumps[2].hours := 0;
FOR i := 1 TO 3 DO pumps[i](); END_FOR
END_PROGRAM";

fn failed(program: &str) -> (Rig, Client) {
    let rig = Rig::project(program).running();
    rig.await_state("exception");
    let client = rig.client();
    (rig, client)
}

fn levels(client: &Client) -> Vec<String> {
    let status = client.status().unwrap();
    let levels = status.calls().iter().map(|call| (call, call.instance.as_deref().unwrap_or("-")));
    levels.map(|(call, instance)| format!("{} {instance} {}", call.pou, call.place.as_ref().unwrap().line)).collect()
}

/// The values of variables in a call, with `?` for one that has none.
pub fn values(client: &Client, level: usize, names: &str) -> String {
    let watches = names.split(' ').map(|path| Watch { path: path.into(), call: Some(level) }).collect();
    let Reply::Values { readings } = ask(client, Request::Read { watches }) else { panic!() };
    readings.into_iter().map(|it| it.value.map_or("?".into(), |value| value.to_string())).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_division_by_zero_shows_its_instance_and_its_variables() {
    let (rig, client) = failed(PLANT);
    let calls = ["Ratio - 3", "Pump.Account PLC_PRG.pumps[2] 8", "Pump PLC_PRG.pumps[2] 10", "PLC_PRG - 14"];
    assert_eq!(levels(&client), calls);
    assert_eq!(values(&client, 0, "a b note half"), "50 0 'dividing' 25.0");
    assert_eq!(values(&client, 1, "label hours total hours2"), "'account' 0 ? ?");
    assert_eq!(values(&client, 3, "i"), "2");
    assert_eq!(rig.status()["exception"]["instance"], "PLC_PRG.pumps[2]");
    assert!(rig.online("status").done().output.contains("instance: PLC_PRG.pumps[2]"));
    let stack = rig.online("--json stack").json();
    assert_eq!(stack["calls"][1]["locals"], serde_json::json!({ "total": null, "label": "account", "hours2": null }));
    assert!(rig.online("log").done().output.contains("division by zero, in the instance PLC_PRG.pumps[2]"));
    rig.ferrule("run plant").ended(3, "in the instance PLC_PRG.pumps[2]").ended(3, "PLC_PRG.st:3:");
}

#[test]
fn a_trap_of_the_processor_or_the_watchdog_keeps_the_instance_and_invents_no_value() {
    for fault in ["p := 16#7FFF0000; Ratio := p^;", "WHILE b = 0 DO a := a + 1; END_WHILE"] {
        let program = PLANT.replace("Ratio := a / b;", &format!("IF b = 0 THEN {fault} END_IF"));
        let (_rig, client) = failed(&program.replace("half : LREAL;", "half : LREAL; p : POINTER TO DINT;"));
        assert_eq!(levels(&client)[..2], ["Ratio - 3", "Pump.Account PLC_PRG.pumps[2] 8"]);
        assert_eq!(values(&client, 0, "b note") + &values(&client, 1, "label"), "? 'dividing''account'");
    }
}

#[test]
fn a_block_that_has_called_another_of_its_kind_is_not_taken_for_that() {
    let (_rig, client) = failed(
        "FUNCTION_BLOCK Node VAR_INPUT id : INT; next : POINTER TO Node; END_VAR
        IF next <> 0 THEN next^(); END_IF
        id := 10 / id;
        END_FUNCTION_BLOCK
        PROGRAM PLC_PRG VAR a : Node := (id := 1); b : Node; c : Node := (id := 2); END_VAR
        b.next := ADR(c); a(next := ADR(b));
        END_PROGRAM",
    );
    assert_eq!(levels(&client), ["Node PLC_PRG.b 3", "Node - 2", "PLC_PRG - 6"]);
    assert_eq!([values(&client, 0, "id"), values(&client, 1, "id")], ["0", "?"]);
}

#[test]
fn runaway_recursion_shows_its_innermost_calls() {
    for own in ["", "VAR text : STRING; END_VAR text := 'deep';"] {
        let (_rig, client) = failed(&format!(
            "FUNCTION_BLOCK Tree METHOD Walk : DINT {own}
            Walk := THIS^.Walk() + 1;
            END_METHOD END_FUNCTION_BLOCK
            PROGRAM PLC_PRG VAR a, b : Tree; END_VAR b.Walk(); END_PROGRAM"
        ));
        let levels = levels(&client);
        assert_eq!((levels.len(), &*levels[0]), (MOST_CALLS, "Tree.Walk PLC_PRG.b 2"));
        assert_eq!(values(&client, 5, "text"), if own.is_empty() { "?" } else { "'deep'" });
    }
}

#[test]
fn a_check_in_a_loop_keeps_what_the_loop_and_the_statement_use() {
    let (_rig, client) = failed(
        "FUNCTION Sum : DINT VAR_INPUT n, unused : INT; END_VAR VAR i, next, spent : INT; a : ARRAY[1..4] OF INT; END_VAR
        FOR i := 1 TO n DO spent := i; next := spent + 1;
        Sum := Sum + a[next] + 2;
        END_FOR END_FUNCTION
        PROGRAM PLC_PRG Sum(9, 7); END_PROGRAM",
    );
    assert_eq!(levels(&client), ["Sum - 3", "PLC_PRG - 5"]);
    assert_eq!(values(&client, 0, "n i next Sum spent unused"), "9 4 5 6 ? ?");
}
