//! Comparing, the local history, and the project as a document.

use std::fs;

use egui::{Key, Modifiers};
use ferrule_project_format::{Document, Edit, Setting};

use crate::keeping::MAIN;
use crate::user::{CODE, User};

#[test]
fn a_save_is_compared_and_one_file_of_it_restored() {
    let mut user = User::with_empty_program();
    user.remark("first");
    user.click("Add source file");
    user.write("Valve\n");
    user.save();
    user.menu("File", "Local history");
    user.see("src/PLC_PRG.st, src/Valve.st");
    user.click_first("Compare: Found on opening");
    user.see("+ // first");
    user.see("src/Valve.st: only on the right");
    user.click("Restore: src/PLC_PRG.st");
    user.see_no("+ // first");
    user.save();
    assert!(!user.file(MAIN).contains("first") && user.file("src/Valve.st").contains("Valve"));
    user.click("Restore everything");
    user.see("No differences");
    user.fill("Filter by file", "pump");
    user.see("No file with such a name");
}

#[test]
fn another_project_is_compared_and_walked_by_keyboard() {
    let program = |limit: u32| format!("PROGRAM PLC_PRG\n{}x := {limit};\nEND_PROGRAM\n", "// same\n".repeat(20));
    let mut user = User::with_program(&program(1));
    let mut other = Document::open(&user.folder()).unwrap().project().clone();
    let object = other.find(other.active_controller(), "AI1").unwrap();
    let setting = Setting::find(&other[object].device, "ch1.k0").unwrap();
    other.apply(&Edit::Set { object, setting, text: "5".into() }).unwrap();
    other.apply(&Edit::SetSource { path: MAIN.into(), text: program(2) }).unwrap();
    let folder = user.home.path().join("other");
    Document::create(&folder, other).unwrap();

    user.menu("File", "Compare with another project…");
    user.fill("Folder", "nowhere\n");
    user.see("does not exist");
    user.fill("Folder", &format!("{}\n", folder.display()));
    user.see("− ch1.k0 = 5 + ch1.k0 = 0");
    user.see("− x := 2; + x := 1;");
    user.see("18 unchanged lines");
    (0..4).for_each(|_| user.press(Key::ArrowDown));
    user.press(Key::Enter);
    user.see_no("18 unchanged lines");
    user.click("Take from the left: ferrule.json");
    user.see_no("ch1.k0");
    user.save();
    assert_eq!(user.saved("AI1", "ch1.k0"), "5");

    user.click("src/PLC_PRG.st: differs, −1 +1");
    user.chord(Modifiers::COMMAND, Key::ArrowDown);
    user.press(Key::Enter);
    user.see(CODE);
    user.see("Ln 22");
}

#[test]
fn unsaved_changes_are_shown_until_they_are_saved() {
    let mut user = User::with_empty_program();
    user.remark("mine");
    user.menu("File", "Show unsaved changes");
    user.see("+ // mine");
    user.save();
    user.see("No differences");
}

#[test]
fn the_information_is_an_undo_step_and_heads_the_document() {
    let mut user = User::with_empty_program();
    user.menu("File", "Project information…");
    user.write("Station");
    user.fill("Description", "Two\nlines");
    user.fill("Author", "Петрова\n");
    user.save();
    assert!(user.file("ferrule.json").contains(r#""description": "Two\nlines""#));
    user.menu("File", "Export the project as a document…");
    user.click("Export");
    user.see("Exported to");
    let page = fs::read_to_string(user.folder().join("project.html")).unwrap();
    assert!(page.contains("<h1>Station</h1>") && page.contains("Author: Петрова"));
    user.click("Undo");
    user.save();
    assert!(!user.file("ferrule.json").contains("author"));
}
