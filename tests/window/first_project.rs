//! The main job, from the start page to a reopened project.

use egui::{Key, Modifiers};

use crate::user::{CODE, User};

const PROGRAM: &str = "PROGRAM PLC_PRG
VAR
start, lamp : BOOL;
level : REAL;
scans : DINT;
END_VAR
lamp := strat OR level > 15.0;
scans := scans + 1;
END_PROGRAM";

#[test]
fn a_new_user_builds_simulates_and_debugs_a_project() {
    let mut user = User::at_start_page();
    user.click("New project");
    user.click("Create");
    for model in ["R500 DI 32 011", "R500 DO 32 011", "R500 AI 08 041"] {
        user.click(&format!("Add {model}"));
    }
    for (module, channel, variable) in [("DI1", "ch1", "start"), ("DO1", "ch2", "lamp"), ("AI1", "ch1.Value", "level")]
    {
        user.open(module);
        user.fill(&format!("Variable of {module}.{channel}"), &format!("PLC_PRG.{variable}\n"));
    }

    // The message selects the mistake, so typing mends it.
    user.open("PLC_PRG.st");
    user.fill(CODE, PROGRAM);
    user.click("Simulate");
    user.see("Build failed: 1 error");
    let message = user.see("src/PLC_PRG.st:7:9");
    user.open("Crate0");
    user.click(&message);
    user.write("start");
    assert!(user.value(CODE).contains("    scans : DINT;\nEND_VAR\nlamp := start OR level"));

    user.simulate();
    user.see_exactly("PLC_PRG.lamp = FALSE");
    user.open("Crate0");
    user.see_exactly("LED DO1.ch2: FALSE");
    user.click("sim.DI1.ch1");
    user.see_exactly("LED DI1.ch1: TRUE");
    user.see_exactly("LED DO1.ch2: TRUE");
    user.click("sim.DI1.ch1");
    user.see_exactly("LED DO1.ch2: FALSE");
    user.fill("Signal of sim.AI1.ch1", "16,5\n");
    user.see_exactly("LED AI1.ch1: 16.5");
    user.see_exactly("LED DO1.ch2: TRUE");

    user.prepare("PLC_PRG.lamp", "FALSE");
    user.press(Key::F7);
    user.see_exactly("PLC_PRG.lamp = FALSE, forced");
    user.see_exactly("LED DO1.ch2: FALSE, forced");
    user.see("1 FORCED");
    user.click("Release PLC_PRG.lamp");
    user.see_exactly("LED DO1.ch2: TRUE");
    user.see_no("FORCED");

    user.open("PLC_PRG.st");
    user.click("Line 7");
    user.see("State: HALTED");
    user.see("Line 7, current statement");
    user.menu("View", "Watch");
    user.prepare("PLC_PRG.scans", "-50");
    user.chord(Modifiers::COMMAND, Key::F7);
    user.see_exactly("PLC_PRG.scans = -50");
    user.press(Key::F10);
    user.see("Line 8, current statement");
    user.press(Key::F5);
    user.see("Line 7, current statement");
    user.see_exactly("PLC_PRG.scans = -49");
    user.press(Key::F9);
    user.press(Key::F5);
    user.see("State: RUN");

    let typed = user.value(CODE);
    user.save();
    user.menu("File", "Close project");
    user.click("project");
    assert_eq!(user.value(CODE), typed);
    user.open("DO1");
    assert_eq!(user.value("Variable of DO1.ch2"), "PLC_PRG.lamp");
    user.see("State: OFFLINE");
}

#[test]
fn the_example_comes_alive_on_one_click() {
    let mut user = User::at_start_page();
    user.click("Pump station");
    user.click("Create");
    user.simulate();
    user.open("Crate0");
    user.see_exactly("LED DO1.ch1: TRUE");
    user.see_exactly("LED DI1.ch1: TRUE");
}
