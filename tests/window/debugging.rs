//! Live values, writes, halts and exceptions in the simulator.

use egui::{Event, Key, Modifiers};

use crate::user::{CODE, User};

const TWO_INSTANCES: &str = "FUNCTION_BLOCK Doubler
VAR_INPUT x : INT; END_VAR
VAR_OUTPUT y : INT; END_VAR
y := Twice(x);
END_FUNCTION_BLOCK
FUNCTION Twice : INT
VAR_INPUT n : INT; END_VAR
Twice := 2 * n;
END_FUNCTION
PROGRAM PLC_PRG
VAR a, b : Doubler; END_VAR
a(x := 3);
b(x := 10);
END_PROGRAM
";

const DIVISION: &str = "PROGRAM PLC_PRG
VAR divisor : INT := 4; share : INT; END_VAR
share := 100 / divisor;
END_PROGRAM
";

#[test]
fn values_follow_the_chosen_instance_and_the_halted_call() {
    let mut user = User::with_program(TWO_INSTANCES);
    user.simulate();
    user.see_exactly("PLC_PRG.a.y = 6");
    assert!(!user.shows("PLC_PRG.b.y") && !user.shows("n = "));
    user.click("Line 13");
    user.see("Line 13, current statement");
    user.press(Key::F8);
    user.see("Line 4, current statement");
    user.see_exactly("PLC_PRG.b.y = 20");
    user.press(Key::F8);
    user.see("Line 8, current statement");
    user.see_exactly("n = 10");
    user.click("Instance of Doubler");
    user.click("PLC_PRG.a");
    user.see_exactly("PLC_PRG.a.y = 6");
}

#[test]
fn changed_code_shows_no_values_until_it_is_undone_or_downloaded() {
    let mut user = User::with_program(DIVISION);
    user.simulate();
    user.see_exactly("PLC_PRG.share = 25");
    user.click("Hide the declarations");
    user.click(CODE);
    user.write("// a remark");
    assert!(user.shows("This is not the code that is loaded") && !user.shows("PLC_PRG.share ="));
    user.chord(Modifiers::COMMAND, Key::Z);
    user.see_exactly("PLC_PRG.share = 25");
    user.see_no("The project differs");

    user.fill(CODE, &DIVISION.replace("100", "200"));
    user.see("The project differs");
    user.press(Key::F6);
    user.see_exactly("PLC_PRG.share = 50");
}

#[test]
fn a_breakpoint_keeps_its_statement_when_lines_are_added_above() {
    let mut user = User::with_program(DIVISION);
    user.click("Line 3");
    user.click(CODE);
    user.chord(Modifiers::COMMAND, Key::Home);
    user.write("// one\n// two\n");
    user.click("Simulate");
    user.see("Line 5, current statement");
}

#[test]
fn a_bad_value_is_refused_and_an_exception_is_shown_at_its_line() {
    let mut user = User::with_program(DIVISION);
    user.simulate();
    user.prepare("PLC_PRG.divisor", "40000");
    user.click("Write PLC_PRG.divisor");
    assert!(user.see("Cannot set the value").contains("40000"));
    assert_eq!(user.value("Prepared value of PLC_PRG.divisor"), "40000");
    assert!(user.shows("PLC_PRG.divisor = 4"));

    user.fill("Prepared value of PLC_PRG.divisor", "0");
    user.open("Crate0");
    user.click("Write values");
    user.see("State: EXCEPTION");
    assert!(user.see("Exception at line 3").contains("zero"));
    user.menu("Online", "Reset warm");
    user.see("State: STOP");
    user.click("Start");
    user.see("State: RUN");
}

#[test]
fn a_click_on_a_live_value_prepares_it() {
    let mut user = User::with_program(DIVISION);
    user.simulate();
    user.click("PLC_PRG.divisor = 4");
    user.write("5\n");
    user.chord(Modifiers::COMMAND, Key::F7);
    user.see_exactly("PLC_PRG.share = 20");
    assert!(!user.shows("forced"));
}

#[test]
fn a_refusal_moves_no_button_of_the_watch_list() {
    let mut user = User::with_program(DIVISION);
    user.simulate();
    user.prepare("PLC_PRG.divisor", "many");
    let place = user.place("Write PLC_PRG.divisor");
    user.click("Write PLC_PRG.divisor");
    user.see("Cannot set the value");
    assert_eq!(user.place("Write PLC_PRG.divisor"), place);
}

#[test]
fn arrays_and_structures_unfold_in_the_watch_list() {
    let mut user = User::with_program(
        "TYPE Tank : STRUCT level : INT := 7; END_STRUCT END_TYPE
        PROGRAM PLC_PRG VAR tanks : ARRAY[-1..0] OF Tank; END_VAR END_PROGRAM",
    );
    user.simulate();
    user.fill("Variable of new watch", "PLC_PRG.tanks\n");
    user.click("Unfold PLC_PRG.tanks");
    user.click("Unfold PLC_PRG.tanks[-1]");
    user.see_exactly("PLC_PRG.tanks[-1].level = 7");
    user.fill("Prepared value of PLC_PRG.tanks[-1].level", "9\n");
    user.click("Write values");
    user.see_exactly("PLC_PRG.tanks[-1].level = 9");
    user.click("Fold PLC_PRG.tanks");
    assert!(!user.shows("tanks[-1]") && !user.shows("tanks[0]"));
}

#[test]
fn a_halt_in_an_instance_without_a_path_shows_no_other_instances_values() {
    let passing = "Twice(3);\nPassing();\nEND_PROGRAM
FUNCTION Passing : INT
VAR own : Doubler; END_VAR
own(x := 50);
END_FUNCTION";
    let mut user = User::with_program(&TWO_INSTANCES.replace("a(x := 3);\nb(x := 10);\nEND_PROGRAM", passing));
    user.simulate();
    user.see_exactly("PLC_PRG.a.y = 0");
    user.click("Line 4");
    user.see("No instance of Doubler is known here");
    assert!(!user.shows("PLC_PRG.a."));
}

#[test]
fn a_generic_block_shows_the_instance_that_has_halted_whatever_its_size() {
    let mut user = User::with_program(
        "FUNCTION_BLOCK Ring VAR_GENERIC CONSTANT size : INT; END_VAR VAR free : INT; END_VAR
        free := size;
        END_FUNCTION_BLOCK
        PROGRAM PLC_PRG VAR small : Ring<3>; large : Ring<8>; END_VAR small(); large(); END_PROGRAM",
    );
    user.simulate();
    user.see_exactly("PLC_PRG.small.free = 3");
    user.click("Line 2");
    user.see("State: HALTED");
    user.press(Key::F5);
    user.see_exactly("PLC_PRG.large.free = 8");
}

#[test]
fn a_breakpoint_set_in_the_frame_of_the_start_catches_the_first_scan() {
    let mut user = User::with_program("PROGRAM PLC_PRG\nVAR scans : DINT; END_VAR\nscans := scans + 1;\nEND_PROGRAM\n");
    user.simulate();
    user.menu("Online", "Reset warm");
    user.see_exactly("PLC_PRG.scans = 0");
    user.click(CODE);
    user.chord(Modifiers::COMMAND, Key::End);
    [Key::ArrowUp; 2].into_iter().for_each(|key| user.press(key));
    let pressed =
        |key| Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers: Modifiers::NONE };
    user.harness.input_mut().events.extend([Key::F9, Key::F5].map(pressed));
    user.see("Line 3, current statement");
    user.see_exactly("PLC_PRG.scans = 0");
}
