//! Modules that only tell of their own state.

use serde_json::json;

use crate::rig::{Outcome, Rig};
use crate::temperature::IDLE;

#[test]
fn a_power_supply_starts_healthy_and_reports_its_signals() {
    let rig = Rig::project(IDLE);
    Outcome::of(rig.command("add plant Crate0 --name Supply").arg("R500 PP 00 051")).done();
    let names = "Supply.InputVoltage Supply.Switch Supply.Fuses";
    assert_eq!(rig.run("", names), json!([24.0, 3, 0]));
    assert_eq!(rig.run("--set sim.Supply.InputVoltage=19 --set sim.Supply.Fuses=2", names), json!([19.0, 3, 2]));
}

#[test]
fn an_extension_unit_raises_the_error_of_the_bus_only_if_told_to() {
    let rig = Rig::project(IDLE);
    std::fs::remove_dir_all(rig.path("plant")).unwrap();
    Outcome::of(rig.command("new plant --cpu").arg("R500 CU 00 171")).done();
    Outcome::of(rig.command("add plant CPU1").arg("R500 EU 04 021")).done();
    let (fault, names) = ("--set sim.EU1.offline=TRUE", "EU1.HwError Crate0.HwError Bus.HwError");
    assert_eq!(rig.run(fault, names), json!([true, false, false]));
    rig.ferrule("set plant EU1 raises_bus_error=true").done();
    assert_eq!(rig.run(fault, names), json!([true, true, true]));
}
