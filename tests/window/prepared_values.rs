//! Prepared values and forces, from the tables and from the code.

use egui::{Key, Modifiers};

use crate::monitoring::PUMPS;
use crate::user::{CODE, User};

const PAIR: &str = "PROGRAM PLC_PRG
VAR a, b : SINT; differed : BOOL; END_VAR
differed := differed OR a <> b;
END_PROGRAM
";

#[test]
fn values_from_a_table_and_from_the_code_are_written_in_one_scan_or_not_at_all() {
    let mut user = User::with_program(PAIR);
    user.simulate();
    user.fill("Prepared value of PLC_PRG.a", "5\n");
    user.see_exactly("PLC_PRG.a = 0, prepared 5");
    user.click("PLC_PRG.b = 0");
    user.write("500");
    user.see("500 is outside the range of SINT");
    user.chord(Modifiers::COMMAND, Key::F7);
    user.see("Cannot set the value of PLC_PRG.b, so nothing was changed");
    user.see_exactly("2 prepared");

    user.fill("Prepared value of PLC_PRG.b", "five");
    user.see("`five` is not a whole number");
    user.chord(Modifiers::COMMAND, Key::A);
    user.write("5\n");
    user.chord(Modifiers::COMMAND, Key::F7);
    user.see_no("prepared");
    user.see_exactly("PLC_PRG.b = 5");
    assert!(user.shows("PLC_PRG.a = 5") && user.shows("PLC_PRG.differed = FALSE"));
}

#[test]
fn a_value_stays_with_its_instance_and_its_element() {
    let mut user = User::with_program(PUMPS);
    user.simulate();
    user.click("PLC_PRG.pumps[1].table[PLC_PRG.pumps[1].step+1] = 7");
    user.see("New value of PLC_PRG.pumps[1].table[2]");
    user.write("70\n");
    user.see("step+1] = 7, prepared 70");
    user.prepare("PLC_PRG.pumps[1].step", "0");
    user.click("Write PLC_PRG.pumps[1].step");
    user.see_exactly("PLC_PRG.pumps[1].table[PLC_PRG.pumps[1].step+1] = 6");

    user.click("Next instance of Drive");
    user.chord(Modifiers::COMMAND, Key::F7);
    user.see_no("prepared");
    user.see_exactly("PLC_PRG.pumps[2].table = [5, 6, 7]");
    user.click("Previous instance of Drive");
    user.see_exactly("PLC_PRG.pumps[1].table = [5, 6, 70]");
}

#[test]
fn channels_are_forced_in_their_table_and_released_in_the_list_of_forces() {
    let mut user = User::with_program(PAIR);
    user.simulate();
    user.open("DO1");
    user.fill("Prepared value of DO1.ch1", "TRUE\n");
    user.fill("Prepared value of DO1.ch2", "TRUE\n");
    user.prepare("PLC_PRG.a.1", "TRUE\n");
    user.press(Key::F7);
    user.see_exactly("DO1.ch2 = TRUE, forced");
    user.fill("Variable of new watch", "sim.DO1.ch1\n");
    user.see_exactly("sim.DO1.ch1 = TRUE");

    user.click("3 FORCED");
    assert!(!user.value("By of the force on PLC_PRG.a.1").is_empty());
    assert!(user.value("Since of the force on DO1.ch1").contains("UTC"));
    user.click("Release the force on DO1.ch1");
    user.see_exactly("2 FORCED");
    user.click("Release all");
    user.see("Nothing is forced");
}

#[test]
fn a_click_and_f7_force_a_bool_the_other_way() {
    let mut user = User::with_program(PAIR);
    user.simulate();
    user.click("Hide the declarations");
    user.click("PLC_PRG.differed = FALSE");
    user.see("New value of PLC_PRG.differed");
    user.press(Key::F7);
    user.see_exactly("PLC_PRG.differed = TRUE, forced");
    user.click("PLC_PRG.differed = TRUE, forced");
    user.click("Release PLC_PRG.differed");
    user.see_no("FORCED");
}

#[test]
fn a_value_ends_with_its_halted_call_and_with_its_application() {
    let program = "FUNCTION Same : INT VAR_INPUT n : INT; END_VAR
Same := n;
END_FUNCTION
PROGRAM PLC_PRG VAR a : INT; END_VAR a := Same(1) + Same(2); END_PROGRAM";
    let mut user = User::with_program(program);
    user.simulate();
    user.click("Hide the declarations");
    user.see_exactly("PLC_PRG.a = 3");
    user.click("Line 2");
    // The call stack shows the same value.
    user.see("Call 0: Same");
    user.menu("View", "Messages");
    user.click("n = 1");
    user.write("50\n");
    user.see_exactly("n = 1, prepared 50");
    user.press(Key::F5);
    user.see("The halted call has moved on, which has cleared 1 prepared value");
    user.see_exactly("n = 2");

    user.menu("Debug", "Remove all breakpoints");
    user.press(Key::F5);
    user.see("State: RUN");
    user.menu("View", "Watch");
    user.prepare("PLC_PRG.a", "5\n");
    user.see_exactly("1 prepared");
    user.fill(CODE, &program.replace("Same(2)", "Same(3)"));
    user.press(Key::F6);
    user.see("The application has changed, which has cleared 1 prepared value");
}
