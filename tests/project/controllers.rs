//! Several controllers in one project.

use ferrule_project_format::{Edit, Setup};
use serde_json::json;

use crate::plant::Plant;

const PROGRAM: &str = "PROGRAM PLC_PRG VAR x : INT; END_VAR x := Twice(N); END_PROGRAM";

#[test]
fn controllers_have_their_own_code_and_can_share_some() {
    let plant = Plant::with_modules();
    assert_eq!(plant.done("controller add plant 'R200 CU 00 041' --name Pumps"), "Pumps\n");
    plant
        .write("plant/shared/Twice.st", "FUNCTION Twice : INT VAR_INPUT a : INT; END_VAR Twice := 2 * a; END_FUNCTION");
    plant.write("plant/src/PLC_PRG.st", PROGRAM.replace("(N)", "(1)"));
    plant.write("plant/pumps/PLC_PRG.st", PROGRAM.replace("(N)", "(5)"));
    plant.done("controller sources plant PLC src shared");
    plant.ends(1, "check plant --controller Pumps");
    plant.done("controller sources plant Pumps pumps shared/");
    let x = |option: &str| plant.json(&format!("run plant --print PLC_PRG.x --json {option}"))["PLC_PRG.x"].clone();
    assert_eq!(json!([x(""), x("--controller pumps")]), json!([2, 10]));
    plant.done("controller activate plant Pumps");
    assert_eq!(x(""), 10);
    assert_eq!(
        plant.done("controller list plant"),
        "  PLC (R500 CU 00 051): src, shared\n* Pumps (R200 CU 00 041): pumps, shared\n"
    );

    assert_eq!(plant.done("copy plant Pumps"), "Pumps_2\n");
    assert_eq!(plant.read("plant/pumps_2/PLC_PRG.st"), plant.read("plant/pumps/PLC_PRG.st"));
    assert_eq!(x("--controller Pumps_2"), 10);
    plant.refuses("set plant Pumps name=AI1", &["already an object called AI1"]);
    plant.refuses("controller sources plant PLC ../elsewhere", &["../elsewhere"]);
    plant.refuses("add plant PLC 'Data Server'", &["controller add"]);
}

#[test]
fn removing_or_adding_a_controller_never_touches_code_that_is_there() {
    let plant = Plant::with_modules();
    plant.done("controller add plant 'Data Server'");
    plant.done("controller activate plant Server");
    plant.write("plant/server/PLC_PRG.st", "// mine");
    plant.done("remove plant Server");
    plant.refuses("remove plant PLC", &["without its controller"]);

    let mut document = plant.open();
    document.apply(&Edit::AddController(Setup::new("Data Server"))).unwrap();
    document.save().unwrap();
    assert!(plant.path("plant/server_2/PLC_PRG.st").exists());
    document.undo();
    document.save().unwrap();
    assert_eq!(plant.read("plant/server/PLC_PRG.st"), "// mine");
    assert_eq!(document.project().controllers().len(), 1);
}
