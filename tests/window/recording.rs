//! The trace and the flight recorder, in the simulator.

use egui::{Key, Modifiers, PointerButton, vec2};

use crate::user::{CODE, User};

const COUNTDOWN: &str = "FUNCTION_BLOCK Sharer
VAR_INPUT parts : INT; END_VAR
VAR_OUTPUT share : INT; END_VAR
share := 120 / parts;
END_FUNCTION_BLOCK
PROGRAM PLC_PRG
VAR left : INT := 5; fixed : INT := 9; a, b : Sharer; END_VAR
left := left - 1;
a(parts := 2);
b(parts := left);
END_PROGRAM
";

const SAWTOOTH: &str = "PROGRAM PLC_PRG
VAR level : INT; high : BOOL; END_VAR
level := (level + 1) MOD 50;
high := level > 25;
END_PROGRAM
";

#[test]
fn a_division_by_zero_is_scrolled_back_saved_and_opened_without_the_project() {
    let mut user = User::with_program(COUNTDOWN);
    user.click("Simulate");
    user.see("State: EXCEPTION");
    user.menu("Debug", "Scroll back");
    user.see("RECORDING: these values are not live");
    user.see_exactly("PLC_PRG.left = 0, recorded, changed in this scan");
    user.see("Exception at line 4");
    user.press(Key::ArrowLeft);
    user.see_exactly("PLC_PRG.left = 1, recorded, changed in this scan");
    user.see_exactly("PLC_PRG.fixed = 9, recorded");
    user.see_no("Exception at line 4");
    user.click("Instance of Sharer");
    user.click("PLC_PRG.a");
    user.see_exactly("PLC_PRG.a.share = 60, recorded");
    user.click("Instance of Sharer");
    user.click("PLC_PRG.b");
    user.chord(Modifiers::COMMAND, Key::Comma);
    user.see_exactly("PLC_PRG.b.share = 60, recorded, changed in this scan");
    let slider = user.place("Recorded scan");
    user.drag(slider.center(), slider.left_center());
    user.see_exactly("PLC_PRG.b.share = 30, recorded");
    user.click("PLC_PRG.b.share = 30, recorded");
    user.click("Next change");
    user.see_exactly("PLC_PRG.b.share = 40, recorded, changed in this scan");

    user.click(CODE);
    user.write("typed");
    assert_eq!(user.value(CODE), COUNTDOWN);
    user.click("Save the recording");
    user.fill("File", "trip\n");
    user.see("trip.frec");
    user.click("Back to live values");
    user.see_exactly("PLC_PRG.left = 0");

    // Whatever becomes of the project, the file shows the code that ran.
    user.fill(CODE, SAWTOOTH);
    user.save();
    let file = user.folder().join("trip.frec").display().to_string();
    for has_project in [true, false] {
        user.menu("File", "Open recording…");
        user.fill("File", &format!("{file}\n"));
        user.see_exactly("PLC_PRG.left = 0, recorded, changed in this scan");
        assert_eq!(user.value(CODE), COUNTDOWN);
        if has_project {
            user.menu("File", "Close project");
        }
    }
    user.click("Close the recording");
    user.see("New project");
}

#[test]
fn a_level_is_traced_with_a_trigger_measured_and_exported() {
    let mut user = User::with_program(SAWTOOTH);
    user.simulate();
    user.menu("View", "Trace");
    user.fill("Variable of new trace", "PLC_PRG.level\n");
    user.fill("Variable of new trace", "PLC_PRG.high\n");
    user.click("Trigger of the trace");
    user.click("Trigger: PLC_PRG.level");
    user.click("Start trace");
    user.see("needs a level");
    user.fill("Level", "30");
    user.fill("Samples before the trigger", "0\n");
    user.fill("Samples after the trigger", "10\n");
    user.click("Start trace");
    user.see("Trace: finished");
    user.see("Plot of PLC_PRG.high");
    let plot = user.place("Plot of PLC_PRG.level");
    user.click_at(plot.left_center() + vec2(1.0, 0.0), PointerButton::Primary);
    user.click_at(plot.right_center() - vec2(1.0, 0.0), PointerButton::Secondary);
    assert!(user.see("A: 0.0000 s").ends_with(", 10 scans"));
    assert_eq!(user.value("B − A of traced PLC_PRG.level"), "10");

    user.click("Export");
    user.fill("File", "levels\n");
    user.see("Exported to");
    let text = user.file("levels.csv");
    assert!(text.contains("\r\n0,30,1,trigger\r\n") && text.ends_with(",40,1,\r\n"), "{text}");

    user.menu("File", "Close project");
    user.open_saved();
    user.menu("View", "Trace");
    assert_eq!(user.value("Level"), "30");
}
