//! Online changes, going back, the boot application, modes, the switch and retained values.

use egui::Key;

use crate::controller::{Controller, log_in};
use crate::user::{CODE, User};

const PROGRAM: &str = "PROGRAM PLC_PRG
VAR mark : INT; gain : INT := 1; END_VAR VAR PERSISTENT kept : INT; END_VAR
mark := 1;
IF kept = 0 THEN kept := 10 * mark; END_IF
gain := gain;
END_PROGRAM
";

fn second() -> String {
    PROGRAM.replace("mark := 1", "mark := 2")
}

fn on_a_controller() -> (User, Controller) {
    let mut user = User::with_program(PROGRAM);
    let controller = Controller::start(&user, "plc", "127.0.0.1:0");
    log_in(&mut user, &controller.address, "right password");
    user.click("Trust and log in");
    user.click("Download now");
    user.click("Start");
    user.see_exactly("PLC_PRG.kept = 10");
    (user, controller)
}

#[test]
fn a_simulation_changes_online_and_goes_back_with_one_click() {
    let mut user = User::with_program(PROGRAM);
    user.simulate();
    user.see_exactly("PLC_PRG.mark = 1");
    user.fill(CODE, &second());
    user.press(Key::F6);
    user.see_exactly("PLC_PRG.mark = 2");
    user.click("Go back");
    user.see("has the previous code again");
    user.see("The project differs");
    assert!(user.shows("This is not the code that is loaded") && !user.shows("PLC_PRG.mark = 2"));
    user.fill(CODE, PROGRAM);
    user.see_exactly("PLC_PRG.mark = 1");

    user.fill(CODE, &PROGRAM.replace(":= 1; END", ":= 5; added : BOOL; END"));
    user.press(Key::F6);
    user.see("  PLC_PRG.added");
    user.see("their initial values have changed (1)");
    user.click("Download now");
    user.see_exactly("PLC_PRG.gain = 5");
}

#[test]
fn a_login_lists_what_differs_and_may_leave_the_boot_application() {
    let (mut user, controller) = on_a_controller();
    user.click("Log out");
    user.fill(CODE, &second().replace("kept", "renamed"));
    log_in(&mut user, &controller.address, "right password");
    user.see("File src/PLC_PRG.st: changed");
    user.see("PERSISTENT values that are dropped (1)");
    user.click("No change");
    user.menu("Online", "Online change…");
    user.click("Update the boot application");
    user.click("Change online");
    user.see_exactly("PLC_PRG.renamed = 20");
    user.see("State: RUN");
    user.click("Boot differs");
    user.click("Menu: Create boot application");
    user.see_no("Boot differs");
}

#[test]
fn a_mode_disables_and_explains_and_the_switch_stops() {
    let (mut user, _controller) = on_a_controller();
    user.click("Debug mode");
    user.click("Menu: Operational mode");
    user.see_exactly("Operational mode");
    user.chord(egui::Modifiers::SHIFT, Key::F8);
    user.see("Stop: the controller is in Operational mode");
    user.menu("Online", "Debug mode");
    user.see_exactly("Debug mode");
    user.click("Switch: RUN");
    user.click("Menu: Move the switch to STOP");
    user.click("Yes, stop it");
    user.see("State: STOP");
    user.see("Switch: STOP");
}

#[test]
fn saved_values_outlast_a_reset_to_origin() {
    let (mut user, _controller) = on_a_controller();
    user.menu("Online", "Save retained values…");
    user.click("Save values");
    user.see("Saved the retained values");
    assert!(user.file("retained.json").contains("PLC_PRG.kept"));
    user.menu("Online", "Reset origin");
    user.click("Yes, erase it");
    user.see("State: NO APPLICATION");
    user.click("Download");
    user.click("Download now");
    user.see_exactly("PLC_PRG.kept = 0");
    user.menu("Online", "Restore retained values…");
    user.click("Restore values");
    user.see_exactly("PLC_PRG.kept = 10");
    user.see_exactly("PLC_PRG.mark = 0");
    user.chord(egui::Modifiers::COMMAND, Key::F5);
    user.see_exactly("PLC_PRG.mark = 1");
    user.see("State: STOP");
}
