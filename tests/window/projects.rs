//! Opening, saving and leaving projects, and their source files.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Key, Modifiers, PointerButton, ViewportCommand, ViewportEvent, ViewportId};

use crate::user::{CODE, User};

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        Err("it is a folder".into())
    }
}

fn with_unsaved_remark() -> User {
    let mut user = User::with_empty_program();
    user.click(CODE);
    user.write("// mine");
    user
}

#[test]
fn closing_the_window_with_unsaved_changes_asks() {
    let mut user = with_unsaved_remark();
    let close = |user: &mut User| {
        user.harness.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
        user.harness.step();
        let commands = &user.harness.output().viewport_output[&ViewportId::ROOT].commands;
        assert!(commands.contains(&ViewportCommand::CancelClose) && !commands.contains(&ViewportCommand::Close));
    };
    close(&mut user);
    user.click("Cancel");
    assert!(user.value(CODE).contains("// mine") && !user.file("src/PLC_PRG.st").contains("// mine"));
    close(&mut user);
    user.click("Save changes");
    assert!(user.file("src/PLC_PRG.st").contains("// mine"));
}

#[test]
fn discarding_keeps_the_files_and_a_dropped_folder_opens() {
    let mut user = with_unsaved_remark();
    user.menu("File", "Close project");
    user.click("Discard changes");
    user.see("Examples");
    let folder = user.folder();
    user.harness.input_mut().dropped_files.push(Arc::new(Dropped(folder)));
    assert!(!user.value(CODE).contains("// mine"));
}

#[test]
fn a_damaged_project_names_its_fault_and_the_open_one_stays() {
    let mut user = with_unsaved_remark();
    let (damaged, text) = (user.home.path().join("damaged"), "{\n  \"format\": 1,\n  oops");
    fs::create_dir(&damaged).unwrap();
    fs::write(damaged.join("ferrule.json"), text).unwrap();
    user.chord(Modifiers::COMMAND, Key::O);
    user.fill("Folder", &format!("\"{}\"\n", damaged.display()));
    user.see("ferrule.json:3");
    user.press(Key::Escape);
    assert!(user.value(CODE).contains("// mine"));
    assert_eq!(fs::read_to_string(damaged.join("ferrule.json")).unwrap(), text);
}

#[test]
fn saving_over_another_programs_change_asks() {
    let mut user = with_unsaved_remark();
    fs::write(user.folder().join("src/PLC_PRG.st"), "// theirs").unwrap();
    user.see("Changed on both sides");
    user.click("Cancel");
    user.click("Save");
    user.see("changed by another program");
    user.press(Key::Enter);
    assert_eq!(user.file("src/PLC_PRG.st"), "// theirs");
    user.click("Overwrite");
    assert!(user.file("src/PLC_PRG.st").contains("// mine"));
}

#[test]
fn a_source_file_is_added_renamed_deleted_and_brought_back() {
    let mut user = User::with_empty_program();
    user.click("Add source file");
    user.write("1st\n");
    user.see("cannot be a name");
    user.fill("Name", "Valve\n");
    assert!(user.value("Code of src/Valve.st").starts_with("FUNCTION_BLOCK Valve"));
    user.click_in_tree("Valve.st", PointerButton::Secondary);
    user.click("Rename the file…");
    user.write("Gate\n");
    user.see("Code of src/Gate.st");
    user.save();
    let text = user.file("src/Gate.st");

    user.click_in_tree("Gate.st", PointerButton::Secondary);
    user.click("Delete…");
    user.click("Delete");
    user.save();
    assert_eq!(fs::read_dir(user.folder().join("src")).unwrap().count(), 1);
    user.click("Undo");
    user.save();
    assert_eq!(user.file("src/Gate.st"), text);
}

#[test]
fn work_that_its_folder_cannot_take_is_saved_as_a_copy() {
    let mut user = User::with_empty_program();
    user.click(CODE);
    user.write("// kept");
    fs::remove_dir_all(user.folder()).unwrap();
    fs::write(user.folder(), "a file where the folder was").unwrap();
    user.click("Save");
    user.see("Save a copy keeps your work");
    user.menu("File", "Save a copy…");
    user.click("Save the copy");
    user.see("Saved a copy");
    let copy = ferrule_project_format::Document::open(&user.home.path().join("project-copy")).unwrap();
    assert!(copy.project().source("src/PLC_PRG.st").unwrap().contains("// kept"));
    assert!(copy.project().find(copy.project().active_controller(), "AI1").is_ok());
}

#[test]
fn delete_after_a_click_in_the_tree_means_the_file() {
    let mut user = User::with_empty_program();
    user.open("Crate0");
    user.open("PLC_PRG.st");
    user.press(egui::Key::Delete);
    user.see("Delete src/PLC_PRG.st?");
    assert!(!user.shows("Not saved"));
}

#[test]
fn a_click_in_the_code_picks_it_from_editors_side_by_side() {
    let mut user = User::with_empty_program();
    let (code, watch) = (user.place(CODE), user.place("No errors or warnings. Press Simulate to run the project."));
    user.drag(code.left_top() + egui::vec2(70.0, -12.0), egui::pos2(watch.center().x, code.bottom() + 14.0));
    user.open("Crate0");
    user.see("Module DI1");
    assert!(!user.shows("Ln "));
    user.click(CODE);
    user.see("Ln ");
}
