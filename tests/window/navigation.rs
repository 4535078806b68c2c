//! Finding one's way in a project, and renaming what is there.

use egui::{Key, Modifiers, PointerButton};
use ferrule::examples::EXAMPLES;
use ferrule_project_format::Document;

use crate::user::{CODE, User};

const PUMP: &str = "Code of src/Pump.st";

fn at_pump_station() -> User {
    let mut user = User::at_start_page();
    Document::create(&user.folder(), EXAMPLES[0].project().unwrap()).unwrap();
    user.open_saved();
    user
}

#[test]
fn a_definition_is_visited_and_left_again() {
    let mut user = at_pump_station();
    user.go_to("allowed := ");
    user.chord(Modifiers::COMMAND, Key::I);
    user.see("FALSE stops it without a trip");
    user.press(Key::F12);
    user.see(PUMP);
    user.see("Ln 5, Col 5");
    user.go_to("TON");
    user.press(Key::F12);
    user.see("belongs to a built-in library");
    (0..2).for_each(|_| user.chord(Modifiers::ALT, Key::ArrowLeft));
    user.see(CODE);
    user.see("Ln 47, Col 5");
    user.chord(Modifiers::ALT, Key::ArrowRight);
    user.see(PUMP);

    user.menu("View", "Outline");
    user.write("noans\n");
    user.see("Ln 16, Col 5");
    user.menu("Go", "Call tree");
    user.click("What it calls");
    user.see("calls nothing");
    user.chord(Modifiers::COMMAND, Key::P);
    user.write("tank_h");
    user.see("TANK_HEIGHT");
    user.press(Key::Enter);
    user.see("Code of src/GVL.st");
}

#[test]
fn uses_and_callers_include_the_configuration() {
    let mut user = at_pump_station();
    user.go_to("pump1Start");
    user.chord(Modifiers::SHIFT, Key::F12);
    user.see("src/PLC_PRG.st:51, write: start => GVL.pump1Start);");
    user.click("DO1 io.ch1, read: GVL.pump1Start");
    user.see("Variable of DO1.ch1");
    user.click("Only where it may be written");
    user.see_no("DO1 io.ch1, read");

    user.click_in_tree("Pump.st", PointerButton::Secondary);
    user.click("Call tree");
    user.see("PLC_PRG, src/PLC_PRG.st:45, 2 calls");
    user.click("Calls of PLC_PRG");
    user.see("MainTask, programs");
    assert!(!user.shows("recursion"));

    user.menu("Edit", "Find in the project");
    user.write("its contactor");
    let found = user.see("src/Pump.st:1: ");
    user.click(&found);
    user.see(PUMP);
    user.fill("Replacement in the project", "the relay");
    user.click("Replace in all code");
    user.see_in(PUMP, "or if the relay does not");
}

#[test]
fn a_renaming_is_previewed_reaches_the_watches_and_is_one_undo_step() {
    let mut user = at_pump_station();
    let before = ["ferrule.json", "src/GVL.st", "src/PLC_PRG.st"].map(|file| user.file(file));
    user.go_to("alarmLamp");
    user.menu("View", "Watch");
    user.fill("Variable of new watch", "GVL.alarmLamp\n");
    user.menu("Code", "Rename…");
    user.fill("Name", "level");
    user.see("is declared twice");
    user.fill("Name", "сирена");
    user.see("In watch lists, the trace and breakpoints: 1 place");
    user.see("DO1 io.ch3: GVL.alarmLamp");
    user.press(Key::Enter);
    user.see("Variable of GVL.сирена");
    user.save();
    assert_eq!(user.saved("DO1", "io.ch3"), "GVL.сирена");
    assert!(user.file("src/GVL.st").contains("сирена"));

    user.chord(Modifiers::COMMAND, Key::Z);
    user.see("Variable of GVL.alarmLamp");
    user.save();
    assert_eq!(["ferrule.json", "src/GVL.st", "src/PLC_PRG.st"].map(|file| user.file(file)), before);
}

#[test]
fn the_tree_holds_folders_and_methods() {
    let mut user = at_pump_station();
    user.click_in_tree("Pump.st", PointerButton::Secondary);
    user.click("Add method…");
    user.write("Halt\n");
    user.write("Halt := TRUE;");
    user.see_in(
        PUMP,
        "END_IF\n\nMETHOD Halt : BOOL\nVAR_INPUT\nEND_VAR\nHalt := TRUE;\nEND_METHOD\nEND_FUNCTION_BLOCK",
    );
    user.click("Unfold Pump.st");
    user.open("Halt");
    user.see("Ln 34, Col 8");

    user.menu("Edit", "New folder…");
    user.write("Drives\n");
    let [file, folder] = ["Pump.st", "Drives"].map(|name| user.place_as(name, Some(egui::Role::TreeItem)).center());
    user.drag(file, folder);
    user.click_in_tree("Drives", PointerButton::Secondary);
    user.click("Rename…");
    user.write("Приводы\n");
    user.save();
    assert!(user.file("src/Приводы/Pump.st").contains("METHOD Halt"));
}

#[test]
fn the_library_manager_shows_pins_and_documentation() {
    let mut user = User::with_empty_program();
    user.menu("View", "Library manager");
    user.fill("Filter the libraries", "ton");
    user.click("TON");
    user.see("Pins of TON");
    user.see("VAR_INPUT PT : TIME");
    user.click("Show the code");
    user.see("Code of Timers.st");
}
