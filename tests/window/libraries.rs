//! Folders of ST as libraries.

use std::fs;

use egui::{Key, Modifiers};

use crate::user::User;

const SHARE: &str = "Code of ../parts/sums/Share.st";
const BLOCK: &str = "FUNCTION_BLOCK Share
VAR_INPUT count : INT; END_VAR
VAR_OUTPUT each : INT; END_VAR
each := 100 / count;
END_FUNCTION_BLOCK
";
const PROGRAM: &str = "PROGRAM PLC_PRG
VAR few : parts.Share; people : INT := 4; END_VAR
few(count := people);
END_PROGRAM
";

fn with_library(program: &str, block: &str) -> User {
    let mut user = User::with_program(program);
    let folder = user.home.path().join("parts");
    fs::create_dir_all(folder.join("sums")).unwrap();
    fs::write(folder.join("sums/Share.st"), block).unwrap();
    fs::write(folder.join("Limits.st"), "VAR_GLOBAL most : INT := 9; END_VAR\n").unwrap();
    user.menu("Edit", "Add library…");
    user.fill("Folder", folder.to_str().unwrap());
    user.click("Add");
    user.see("Limits.st");
    user
}

#[test]
fn a_library_is_added_in_one_step_and_its_files_are_only_read() {
    let mut user = with_library(PROGRAM, BLOCK);
    user.save();
    assert_eq!([user.saved("parts", "folder"), user.saved("parts", "lenient")], ["../parts", "true"]);
    user.open("sums");
    user.open("Share.st");
    user.see("Read-only");
    user.fill(SHARE, "lost\n");
    user.press(Key::Delete);
    assert_eq!(user.value(SHARE), BLOCK);
    assert!(!user.shows("Not saved"));
    user.chord(Modifiers::COMMAND, Key::Z);
    assert!(!user.shows("Limits.st") && !user.shows(SHARE));
}

#[test]
fn a_folder_without_code_is_refused() {
    let mut user = User::with_empty_program();
    fs::create_dir(user.home.path().join("empty")).unwrap();
    user.menu("Edit", "Add library…");
    user.fill("Folder", "../missing\n");
    user.see("Cannot read");
    user.fill("Folder", "../empty\n");
    user.see("holds no source file");
    assert!(!user.shows("Not saved"));
}

#[test]
fn an_error_in_a_library_opens_its_file_and_goes_once_mended_outside() {
    let mut user = with_library(PROGRAM, &BLOCK.replace("/ count", "/ cuont"));
    let message = user.see("../parts/sums/Share.st:4:15");
    user.click(&message);
    user.see("Ln 4, Col 15");
    fs::write(user.home.path().join("parts/sums/Share.st"), BLOCK).unwrap();
    user.press(Key::F11);
    user.see("Build complete");
    assert_eq!(user.value(SHARE), BLOCK);
}

#[test]
fn steps_breakpoints_and_exceptions_lead_into_a_library() {
    let mut user = with_library(PROGRAM, BLOCK);
    user.open("PLC_PRG.st");
    user.simulate();
    user.click("Line 3");
    user.see("Line 3, current statement");
    user.press(Key::F8);
    user.see("Line 4, current statement");
    user.see_exactly("PLC_PRG.few.each = 25");
    user.menu("Debug", "Remove all breakpoints");
    user.press(Key::F5);
    user.see("State: RUN");
    user.click("Line 4");
    user.see("State: HALTED");

    user.menu("Debug", "Remove all breakpoints");
    user.press(Key::F5);
    user.see("State: RUN");
    user.chord(Modifiers::COMMAND, Key::W);
    user.menu("View", "Watch");
    user.prepare("PLC_PRG.people", "0");
    user.click("Write PLC_PRG.people");
    user.see("Exception at line 4");
    user.see_exactly("PLC_PRG.few.count = 0");
}

#[test]
fn a_library_block_never_shows_the_values_of_the_projects_block_of_its_name() {
    let program = "PROGRAM PLC_PRG
VAR own : Share; few : parts.Share; END_VAR
own(count := 2);
few(count := 4);
END_PROGRAM
";
    let mut user = with_library(&format!("{program}{BLOCK}"), BLOCK);
    user.simulate();
    user.open("sums");
    user.open("Share.st");
    user.see_exactly("PLC_PRG.few.each = 25");
    assert!(!user.shows("PLC_PRG.own"));
}
