//! Breakpoints with properties, the call stack, log points and the lines that ran.

use egui::{Key, Modifiers, PointerButton};

use crate::user::User;

const PUMPS: &str = "FUNCTION_BLOCK Pump
VAR_INPUT hours : INT; END_VAR VAR share, runs : INT; END_VAR
IF hours < 10 THEN
share := Ratio(100, hours);
END_IF
runs := runs + 1;
END_FUNCTION_BLOCK
FUNCTION Ratio : INT VAR_INPUT a, b : INT; END_VAR
Ratio := a / b;
END_FUNCTION
PROGRAM PLC_PRG VAR first, second : Pump; given : INT := 4; END_VAR
first(hours := 20);
second(hours := given);
END_PROGRAM
";

fn open_properties(user: &mut User, line: &str) {
    let margin = user.place(line).center();
    user.click_at(margin, PointerButton::Secondary);
}

#[test]
fn a_conditional_breakpoint_halts_in_one_instance_and_is_remembered() {
    let mut user = User::with_program(PUMPS);
    user.simulate();
    open_properties(&mut user, "Line 6");
    user.fill("Condition", "rnus >= 3");
    user.click("Set breakpoint");
    user.see("there is no variable `rnus` in Pump");
    // The keyboard is back in the condition, with all of it selected.
    user.write("runs >= 3 OR runs < 0");
    user.click("Instance");
    user.click("PLC_PRG.second");
    user.click("Set breakpoint");
    user.see("Line 6, current statement");
    user.see("Call 0: Pump of PLC_PRG.second");
    user.see_exactly("PLC_PRG.second.share = 25");
    user.click("Call 1: PLC_PRG");
    user.see("Line 13, chosen call");
    user.menu("View", "Breakpoints");
    user.see("Hits: 1");
    user.click("Enable PLC_PRG.st:6");
    user.press(Key::F5);
    user.see("State: RUN");

    user.save();
    user.menu("File", "Close project");
    user.open_saved();
    user.menu("View", "Breakpoints");
    user.see("Halts if runs >= 3 OR runs < 0 in PLC_PRG.second");
    user.see("Disabled");
}

#[test]
fn an_exception_opens_the_call_stack_in_its_instance() {
    let mut user = User::with_program(&PUMPS.replace(":= 4", ":= 0"));
    user.click("Simulate");
    user.see("Call 0: Ratio");
    user.see_exactly("b = 0");
    user.click("Call 1: Pump of PLC_PRG.second");
    user.see("Line 4, chosen call");
    user.see_exactly("PLC_PRG.second.hours = 0");
}

#[test]
fn a_log_point_writes_to_the_log_and_a_change_halts() {
    let mut user = User::with_program(PUMPS);
    user.simulate();
    open_properties(&mut user, "Line 9");
    user.fill("Text to log", "{a} by {b}\n");
    user.see("src/PLC_PRG.st:9: 100 by 4");
    user.menu("Debug", "Break when a variable changes…");
    user.fill("Variable", "PLC_PRG.second.runs\n");
    assert!(user.see("MainTask is halted: PLC_PRG.second.runs changed from").contains("PLC_PRG.st:6:1"));
}

#[test]
fn the_lines_that_ran_follow_the_instance_and_the_cursor_can_be_run_to() {
    let mut user = User::with_program(PUMPS);
    user.simulate();
    user.menu("Debug", "Show the lines that ran");
    user.see("Line 6, ran");
    assert!(user.shows("Line 3, ran") && !user.shows("Line 4, ran"));
    user.click("Instance of Pump");
    user.click("PLC_PRG.second");
    user.see("Line 4, ran");
    user.menu("Debug", "Hide the lines that ran");
    user.see_no(", ran");

    user.click(crate::user::CODE);
    user.chord(Modifiers::COMMAND, Key::Home);
    (0..8).for_each(|_| user.press(Key::ArrowDown));
    user.chord(Modifiers::COMMAND, Key::F10);
    user.see("Line 9, current statement");
    user.press(Key::F5);
    user.see("State: RUN");
}
