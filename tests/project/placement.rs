//! The placement rules of each series, and the addresses of crates.

use serde_json::json;

use crate::plant::{MANIFEST, Plant};

fn slots(plant: &Plant, holder: &str) -> Vec<(String, u32)> {
    let document = plant.open();
    let project = document.project();
    let modules = project.children(project.find(project.active_controller(), holder).unwrap());
    modules.map(|module| (module.name.clone(), project.slot_of(module.id).unwrap())).collect()
}

#[track_caller]
fn assert_slots(plant: &Plant, expected: &[(&str, u32)]) {
    let expected: Vec<_> = expected.iter().map(|(name, slot)| (name.to_string(), *slot)).collect();
    assert_eq!(slots(plant, "Crate0"), expected);
}

#[test]
fn a_crate_holds_one_series_and_a_bus_holds_several() {
    let plant = Plant::with_modules();
    for model in ["R200 Crate", "R600 Crate", "R050 Crate"] {
        plant.done(&format!("add plant Bus '{model}'"));
    }
    plant.done("add plant Crate1 'R200 DO 08 011'");
    plant.refuses("add plant Crate1 'R500 DI 32 011'", &["only modules of its own series", "R200"]);
    plant.refuses("move plant DI1 Crate2", &["only modules of its own series", "R600"]);
    plant.refuses("add plant Crate1 'R200 DO 08 011' --at 1", &["starts with one interface module"]);
    plant.refuses("remove plant Crate1_Link", &["starts with one interface module"]);
    plant.refuses("add plant Bus 'R200 CU Crate'", &["controller's own series"]);
    plant.refuses("add plant Bus 'R500 DI 32 011'", &["R500 Crate"]);
    plant.done("check plant");
    let offered = plant.done("models --project plant --fits Crate1");
    assert!(offered.lines().all(|line| line.starts_with("R200") && !line.contains("xxx")), "{offered}");
}

#[test]
fn a_compact_crate_holds_seventy_modules() {
    let plant = Plant::empty();
    plant.done("new plant --cpu 'R200 CU 00 041'");
    let mut document = plant.open();
    let parent = document.project().find(document.project().active_controller(), "Crate0").unwrap();
    let add =
        ferrule_project_format::Edit::AddObject { parent, model: "R200 DO 08 011".into(), name: None, index: None };
    (0..70).for_each(|_| drop(document.apply(&add).unwrap()));
    assert_eq!(document.apply(&add).unwrap_err().to_string(), "Crate0: an R200 crate holds at most 70 modules");
    assert_eq!(document.project().fitting(parent), []);
    plant.refuses("set plant Crate0 address=1", &["only 0"]);
}

#[test]
fn a_rack_keeps_supplies_and_cpus_in_its_first_slots() {
    let plant = Plant::empty();
    plant.done("new plant --cpu 'R600 CU 00 061'");
    plant.done("add plant Crate0 'R600 AI 08 041'");
    plant.done("add plant Crate0 'R600 DO 32 011' --at 12");
    assert_slots(&plant, &[("Power1", 1), ("CPU1", 3), ("AI1", 5), ("DO1", 12)]);
    plant.done("add plant Crate0 'R600 PP 00 xxx'");
    plant.done("add plant Crate0 'R600 CU 00 xxx'");
    assert_slots(&plant, &[("Power1", 1), ("Power2", 3), ("CPU1", 5), ("CPU2", 7), ("AI1", 9), ("DO1", 12)]);
    for line in
        ["set plant AI1 slot=3", "set plant AI1 slot=8", "set plant CPU2 slot=10", "move plant Power1 Crate0 --at 9"]
    {
        plant.refuses(line, &["power supplies take the first slots"]);
    }
    plant.refuses("set plant AI1 slot=15", &["past slot 14"]);
    plant.refuses("set plant Crate0 slots=7", &["10 slots", "has 7"]);
    plant.done("remove plant CPU2");
    plant.done("remove plant Power2");
    assert_slots(&plant, &[("Power1", 1), ("CPU1", 3), ("AI1", 9), ("DO1", 12)]);
    plant.done("set plant Crate0 slots=7");
    plant.done("add plant Crate0 'R600 AO 08 011'");
    assert_slots(&plant, &[("Power1", 1), ("CPU1", 3), ("AO1", 5), ("AI1", 6), ("DO1", 7)]);
    plant.refuses("add plant Crate0 'R600 AO 08 011'", &["8 slots", "has 7"]);
    plant.done("set plant AO1 slot=7");
    assert_slots(&plant, &[("Power1", 1), ("CPU1", 3), ("AI1", 5), ("DO1", 6), ("AO1", 7)]);
    plant.done("set plant AO1 slot=5");
    assert_slots(&plant, &[("Power1", 1), ("CPU1", 3), ("AO1", 5), ("AI1", 6), ("DO1", 7)]);

    plant.write(MANIFEST, plant.read(MANIFEST).replace("\"slot\": 6", "\"slot\": 5"));
    assert!(plant.ends(1, "check plant").1.contains("AI1 cannot stand in its slot"));
}

#[test]
fn modules_need_their_cpu_type_and_their_bus() {
    let plant = Plant::empty();
    plant.done("new plant --cpu 'R500 CU 00 021' --bus RegulBus");
    plant.refuses("add plant Crate0 'R500 AI 08 242'", &["type"]);
    plant.refuses("add plant Crate0 'R500 DI 32 012'", &["RegulBus OS"]);
    plant.refuses("add plant Bus 'R050 Crate'", &["RegulBus OS"]);
    plant.refuses("add plant CPU1 'R500 EU 04 021'", &["R500 EU 04 021"]);
    plant.refuses("new other --cpu 'R500 CU 00 171' --bus RegulBus", &["only with RegulBus OS"]);
    plant.done("new third --cpu 'R500 CU 00 171-W'");
    plant.done("add third CPU1 'R500 EU 04 021'");
    plant.done("add third CPU1 'R500 EU 04 031'");
    plant.refuses("add third CPU1 'R500 EU 04 031'", &["at most two"]);
}

#[test]
fn a_controller_that_is_not_expandable_has_one_crate() {
    let plant = Plant::empty();
    plant.done("new plant --not-expandable");
    plant.refuses("add plant Bus 'R200 Crate'", &["not expandable"]);
    plant.done("set plant PLC expandable=true");
    plant.done("add plant Bus 'R200 Crate'");
    plant.refuses("set plant PLC expandable=false", &["not expandable"]);
    plant.refuses("new other --cpu 'R200 CU 00 041' --not-expandable", &["always expandable"]);
}

#[test]
fn an_address_is_told_as_the_switches_of_its_series() {
    let plant = Plant::with_modules();
    for (model, address, switch) in [
        ("R500 Crate", 133, "ON: 1, 4, 128; the other keys OFF"),
        ("R050 Crate", 6, "OFF: 2, 4; the other keys ON"),
        ("R600 Crate", 0x2B, "upper dial 2, lower dial B"),
        ("R000 CP 06 1X1", 0x3C, "upper dial C, lower dial 3"),
    ] {
        plant.done(&format!("add plant Bus '{model}' --name At{address}"));
        plant.done(&format!("set plant At{address} address={address}"));
        assert_eq!(plant.json(&format!("get plant At{address}"))["address_switch"], json!(switch));
    }
    plant.refuses("set plant At60 address=6", &["At6 already has the address 6"]);
}

#[test]
fn a_pinned_address_stays_when_modules_are_added_before_it() {
    let plant = Plant::with_modules();
    let addresses = |points: &[(&str, &str)]| {
        let document = plant.open();
        let (project, controller) = (document.project(), document.project().active_controller());
        let layout = ferrule_project_format::IoLayout::of(project, controller);
        let address = |(name, point): &(&str, &str)| {
            let object = &project[project.find(controller, name).unwrap()];
            layout.address(object, object.device.find_point(point).unwrap()).unwrap().to_string()
        };
        points.iter().map(address).collect::<Vec<_>>().join(" ")
    };
    plant.done("set plant DI1 io.ch1.address=%ib0");
    assert_eq!(addresses(&[("DI1", "ch10"), ("AI1", "ch1"), ("AO1", "ch1")]), "%IX1.1 %ID2 %QD2");
    plant.done("add plant Crate0 'R500 DI 32 011' --at 3");
    assert_eq!(addresses(&[("DI1", "ch10"), ("DI2", "ch1"), ("AI1", "ch1")]), "%IX1.1 %IX4.0 %ID5");

    plant.refuses("set plant DI2 io.ch1.address=%IX3.0", &["DI2.ch1 at %IX3.0 overlaps DI1.ch1 at %IX0.0"]);
    plant.refuses("set plant DI2 io.ch2.address=%IX30.0", &["ch1 to ch32 stay together"]);
    plant.refuses("set plant DI2 io.ch1.address=%IX30.1", &["bit 0"]);
    plant.refuses("set plant DI2 io.ch1.address=%QX30.0", &["an input's address"]);
    plant.refuses("set plant AI1 io.ch1.address=%IB402", &["multiple of 4"]);
    plant.refuses("set plant AI1 io.ch1.address=%ID4294967295", &["within the first"]);

    plant.done("set plant AI1 io.ch2.address=%ID100");
    plant.program("far AT %ID100 : REAL; near AT %IX0.2 : BOOL;", "");
    let seen = plant.json(
        "run plant --set sim.AI1.ch2=12.5 --set sim.DI1.ch3=TRUE --print PLC_PRG.far --print PLC_PRG.near --json",
    );
    assert_eq!(seen, json!({"PLC_PRG.far": 12.5, "PLC_PRG.near": true}));
}
