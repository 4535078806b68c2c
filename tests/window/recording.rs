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
    user.see("RECORD KEPT");
    user.click("Scroll back to see why");
    user.see("RECORDING: these values are not live");
    user.see_exactly("PLC_PRG.left = 0, recorded, changed in this scan");
    user.see("Exception at line 4");
    user.see_no("RECORD KEPT");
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
    user.see_exactly("PLC_PRG.b.share = 30, recorded, changed in this scan");
    user.click("PLC_PRG.b.share = 30, recorded, changed in this scan");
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
    assert!(user.see("A: 0.0000 s").ends_with(", scans: 10"));
    assert_eq!(user.value("B − A of traced PLC_PRG.level"), "10");

    user.click("Export");
    user.fill("File", "levels\n");
    user.see("Exported to");
    let text = user.file("levels.csv");
    assert!(text.contains("\r\n0,30,1,trigger\r\n") && text.ends_with(",40,1,\r\n"), "{text}");

    user.open("PLC_PRG.st");
    user.menu("File", "Close project");
    user.open_saved();
    user.menu("View", "Trace");
    assert_eq!(user.value("Level"), "30");
}

#[test]
fn a_trip_is_scrolled_back_in_the_declarations_and_the_watch_list() {
    let program = "PROGRAM PLC_PRG
VAR n : DINT; i : INT; flows : ARRAY[0..2] OF INT := [5, 6, 7]; alarm : BOOL; // Too much
    limit : INT;
END_VAR
n := n + 1; i := limit;
alarm := flows[i] > 6;
END_PROGRAM
";
    let mut user = User::with_program(program);
    user.simulate();
    user.menu("View", "Recorder");
    user.fill("Trip variable", "PLC_PRG.n\n");
    user.see("must be a BOOL");
    user.fill("Trip variable", "PLC_PRG.alarm\n");
    user.menu("View", "Watch");
    user.prepare("PLC_PRG.limit", "2\n");
    user.chord(Modifiers::COMMAND, Key::F7);
    user.see("RECORD KEPT");
    user.menu("Debug", "Scroll back");
    user.see("trip: PLC_PRG.alarm became TRUE");
    user.see_exactly("PLC_PRG.flows[PLC_PRG.i] = 7, recorded, changed in this scan");
    assert_eq!(user.value("Comment of PLC_PRG.alarm"), "Too much");
    user.click("Previous scan");
    user.see_exactly("PLC_PRG.flows[PLC_PRG.i] = 5, recorded");
    // In the code twice, in the declarations and in the watch list.
    let shown = |user: &User| user.names().iter().filter(|name| *name == "PLC_PRG.limit = 0, recorded").count();
    user.wait("every view of the limit", |user| (shown(user) == 4).then_some(()));
    assert!(!user.shows("Write PLC_PRG.limit") && !user.shows("PLC_PRG.limit = 2"));

    let row = user.place("Variable of PLC_PRG.limit");
    user.click_at(row.center(), PointerButton::Secondary);
    user.click("Add to the trace");
    user.see("Variable of traced PLC_PRG.limit");
}
