//! Editing redundant assemblies.

use serde_json::json;

use crate::plant::{MANIFEST, Plant};

#[test]
fn an_assembly_takes_over_from_its_module_and_hands_back() {
    let plant = Plant::with_modules();
    plant.program("level : REAL; bad : BOOL;", "");
    plant.done("set plant AI1 ch1.low_limit=5 io.ch1=PLC_PRG.level io.HwError=PLC_PRG.bad");
    let before = plant.json("get plant AI1");
    assert_eq!(plant.done("assemble plant AI1"), "Assembly1\n");
    let assembly = plant.json("get plant Assembly1");
    let seen =
        ["modules", "analog_vote", "ch1.low_limit", "io.ch1.Value", "io.HwError"].map(|key| assembly[key].clone());
    assert_eq!(json!(seen), json!(["AI1, AI2, AI3", "median", 5, "PLC_PRG.level", null]));
    assert_eq!(plant.json("get plant AI3")["ch1.low_limit"], 5);
    assert_eq!(plant.read(MANIFEST).matches("low_limit").count(), 1);
    plant.refuses("set plant AI2 ch1.k0=1", &["belongs to Assembly1"]);
    plant.refuses("update plant AI2 'R500 AI 16 011'", &["belongs to Assembly1"]);
    plant.refuses("assemble plant AI2", &["already belongs to Assembly1"]);
    plant.refuses("assemble plant Power1", &["cannot form"]);
    plant.done("check plant");
    plant.done("remove plant Assembly1");
    assert_eq!(plant.json("get plant AI1"), before);
    assert_eq!(plant.json("get plant AI3")["ch1.low_limit"], 5);
}

#[test]
fn an_assembly_follows_its_modules() {
    let plant = Plant::with_modules();
    plant.done("assemble plant AI1");
    plant.done("add plant Bus 'R500 Crate'");
    plant.done("move plant AI2 Crate1");
    plant.done("set plant AI2 name=Far");
    plant.done("remove plant AI3");
    assert_eq!(plant.json("get plant Assembly1")["modules"], "AI1, Far");
    assert!(plant.ends(1, "check plant").1.contains("the vote 'median' needs three modules"));
    plant.refuses("set plant Assembly1 modules=AI1,DI1", &["DI1 is a R500 DI 32 011"]);
    plant.refuses("set plant Assembly1 modules=AI1,ai1", &["named twice"]);
    plant.done("set plant Assembly1 analog_vote=max");
    plant.done("update plant Assembly1 'R500 AI 08 051 Assembly' --accept-losses");
    assert_eq!(plant.json("get plant Far")["model"], "R500 AI 08 051");
    plant.done("check plant");
    plant.done("remove plant Crate1");
    assert!(plant.ends(1, "check plant").1.contains("this one has 1"));

    plant.done("assemble plant DI1 --size 2");
    assert_eq!(plant.json("get plant Assembly2")["discrete_vote"], "and");
    plant.write(MANIFEST, plant.read(MANIFEST).replace("DI1, DI2", "DI1, DI9"));
    plant.refuses("tree plant", &["ferrule.json:", "Assembly2: there is no module DI9"]);
}

#[test]
fn an_assembly_is_updated_by_the_model_of_its_modules() {
    let plant = Plant::with_modules();
    plant.done("assemble plant AI1");
    plant.done("update plant Assembly1 'R500 AI 16 011'");
    assert_eq!(plant.json("get plant AI2")["model"], "R500 AI 16 011");
}
