//! The wizard, and projects of several controllers.

use egui::{Key, Modifiers, PointerButton};

use crate::user::User;

/// PLC and PLC2 each have a DI1, and PLC is active.
fn with_two() -> User {
    let mut user = User::with_plant("R500 CU 00 051", &[("Crate0", "R500 DI 32 011")]);
    user.menu("File", "New controller…");
    (0..4).for_each(|_| user.click("Next"));
    user.click("Finish");
    user.open("Crate0");
    user.click("Add R500 DI 32 011");
    user.see("PLC2 is not the active controller");
    user
}

#[test]
fn the_wizard_makes_a_project_of_what_was_chosen() {
    let mut user = User::at_start_page();
    user.click("New controller");
    user.click("R600");
    user.click("Next");
    user.see("R600 controller, CPU type I");
    user.click("Back");
    user.click("R500");
    user.press(Key::Enter);
    user.write("00 021\n");
    user.click("RegulBus");
    user.click("Expandable");
    user.click("Make a program that the main task calls");
    user.fill("Name", "1st\n");
    user.see("cannot be a name");
    user.fill("Name", "Boiler\n");
    user.click("Next");
    user.see("R500 CU 00 021: R500 controller, CPU type II");
    user.click("Finish");
    let project = user.saved_project();
    let root = project.controller(Some("Boiler")).unwrap();
    assert_eq!(project[project.find(root, "Bus").unwrap()].device.model, "RegulBus");
    assert_eq!((user.saved("Boiler", "expandable"), project.sources().count()), ("false".into(), 0));
}

#[test]
fn no_value_of_one_controller_reaches_another() {
    let mut user = with_two();
    user.simulate();
    user.prepare("sim.DI1.ch1", "TRUE\n");
    user.see("LED DI1.ch1: offline");
    assert_eq!(user.names().iter().filter(|name| name.starts_with("DI1: ")).count(), 1);

    user.click("Make PLC2 active");
    user.click("Log out and switch");
    user.see("State: OFFLINE");
    user.see_exactly("PLC2: the active controller");
    assert!(!user.shows("Prepared value of sim.DI1.ch1"));
    user.simulate();
    user.see_exactly("LED DI1.ch1: FALSE");

    user.click("Undo");
    user.see("Logged out, because PLC is now the active controller");
    user.see("State: OFFLINE");
    assert_eq!(user.value("Prepared value of sim.DI1.ch1"), "", "the list is back, but no value outlasts its link");
}

#[test]
fn messages_follow_the_active_controller_and_shared_code_is_built_by_both() {
    let mut user = with_two();
    user.menu("Edit", "Add shared folder…");
    user.click("Add");
    user.ask_of("shared", "New source file…");
    user.fill("Name", "Valve\n");
    user.open("PLC_PRG.st");
    user.fill("Code of plc2/PLC_PRG.st", "PROGRAM PLC_PRG VAR inlet : Valve; END_VAR oops := 1; END_PROGRAM");
    user.click("Build");
    user.see("Build complete: 0 errors");
    user.ask_of("PLC2", "Set active");
    user.click("Build");
    user.see("Build failed: 1 error");

    user.ask_of("Valve.st", "Move to src/");
    user.click("Build");
    user.see("Build failed: 2 errors");
    let (from, to) = (user.row("Valve.st"), user.row("shared"));
    user.drag(from.center(), to.center());
    assert!(user.saved_project().source("shared/Valve.st").is_some());

    user.click_in_tree("PLC2", PointerButton::Primary);
    user.press(Key::Delete);
    assert_eq!(user.saved_project().controllers().len(), 1);
    user.chord(Modifiers::COMMAND, Key::Z);
    assert!(user.saved_project().source("plc2/PLC_PRG.st").is_some_and(|text| text.contains("oops")));
}
