//! Update Device, and copies.

use serde_json::json;

use crate::plant::Plant;

#[test]
fn an_update_keeps_what_fits_and_first_names_what_does_not() {
    let plant = Plant::with_modules();
    plant.done("set plant DO1 ch2.failsafe1=on io.ch2=GVL.a ch20.mask=true io.ch20=GVL.b io.HwError=GVL.c");
    plant.refuses(
        "update plant DO1 'R500 DO 16 021'",
        &["ch20.mask = true is lost", "io.ch20 = GVL.b is lost", "2 things"],
    );
    plant.done("update plant DO1 'R500 DO 16 021' --accept-losses");
    let kept = plant.json("get plant DO1");
    assert_eq!(json!([kept["ch2.failsafe1"], kept["io.ch2"], kept["io.HwError"]]), json!(["on", "GVL.a", "GVL.c"]));
    plant.done("update plant DO1 'R500 DO 32 011'");
    // An output's variable must never become an input's.
    plant.refuses("update plant DO1 'R500 DI 32 011'", &["io.ch2 = GVL.a is lost"]);
    plant.refuses("update plant DO1 'R200 DO 08 011'", &["own series"]);
    plant.refuses("update plant Power1 'R500 DI 32 011'", &["needs a power module"]);
    plant.refuses("update plant MainTask Library", &["another kind"]);
}

#[test]
fn a_controller_changes_its_series_and_keeps_its_io() {
    let plant = Plant::with_modules();
    plant.done("update plant PLC 'R500 CU 00 071-W'");
    let losses =
        ["CPU1: this R500 CU 00 xxx is removed", "Crate0: address becomes 1", "bus_cycle_ms = 1 is not possible"];
    plant.refuses("update plant PLC 'R200 CU 00 041'", &losses);
    for model in ["R200 CU 00 041", "R600 CU 00 061", "R400 CU 00 071", "R050 CU 00 031", "R500 CU 00 181"] {
        plant.done(&format!("update plant PLC '{model}' --accept-losses"));
        plant.done("check plant");
        assert_eq!(plant.json("get plant AI1")["model"], "R500 AI 08 041");
    }
    plant.refuses("update plant PLC 'Data Server'", &["Bus: this RegulBus OS is removed with the"]);
}

#[test]
fn another_crate_can_become_the_base_crate() {
    let plant = Plant::empty();
    plant.done("new plant --cpu 'R200 CU 00 041'");
    plant.done("add plant Bus 'R200 Crate'");
    plant.done("add plant Crate1 'R200 DO 08 011'");
    plant.done("update plant Crate0 'R200 Crate' --accept-losses");
    assert!(plant.ends(1, "check plant").1.contains("needs an R200 CU Crate"));
    plant.refuses("update plant Crate1 'R200 CU Crate' --accept-losses", &["Crate0 already has the address 0"]);
    plant.done("set plant Crate0 address=9");
    plant.done("update plant Crate1 'R200 CU Crate' --accept-losses");
    assert!(
        plant
            .done("tree plant")
            .ends_with("Crate1 (R200 CU Crate)\n      CPU1 (R200 CU 00 xxx)\n      DO1 (R200 DO 08 011)\n")
    );
    plant.done("check plant");
}

#[test]
fn the_older_bus_costs_the_modules_and_assemblies_that_need_the_newer() {
    let plant = Plant::with_modules();
    plant.done("add plant Crate0 'R500 DI 32 012' --name Fast");
    plant.done("assemble plant AI1");
    plant.refuses("update plant Bus RegulBus", &["Fast: this R500 DI 32 012 is removed", "Assembly1: this"]);
    plant.done("update plant Bus RegulBus --accept-losses");
    plant.done("check plant");
}

#[test]
fn a_copy_has_the_parameters_but_not_the_variables_or_addresses_of_its_original() {
    let plant = Plant::with_modules();
    plant.done("add plant Bus 'R500 Crate'");
    plant.done("move plant DO1 Crate1");
    plant.done("set plant DO1 name=Valves ch1.failsafe1=on io.ch1=GVL.a io.ch1.description=Inlet io.ch1.address=%QB40");
    assert_eq!(plant.done("copy plant Crate1"), "Crate2\n");
    assert_eq!(plant.json("get plant Crate2")["address"], 2);
    let copy = plant.json("get plant Valves_2");
    let seen = ["ch1.failsafe1", "io.ch1", "io.ch1.description", "io.ch1.address"].map(|key| copy[key].clone());
    assert_eq!(json!(seen), json!(["on", null, "Inlet", null]));
    assert_eq!(plant.json("get plant Valves")["io.ch1.address"], "%QX40.0");
    assert_eq!(plant.done("copy plant AI1 Crate2"), "AI2\n");
    plant.refuses("copy plant Crate0_In", &["starts with one IN end module"]);

    // In another controller nothing is taken.
    plant.done("controller add plant 'R500 CU 00 051' --name Other");
    assert_eq!(plant.done("copy plant Valves Crate0 --to-controller Other"), "Valves\n");
    assert_eq!(plant.json("get plant Valves --controller Other"), plant.json("get plant Valves"));
}
