//! The channel and I/O tables, and CSV.

use std::fs;

use egui::{Key, Modifiers};

use crate::user::User;

#[test]
fn a_cell_is_entered_when_another_editor_is_opened() {
    let mut user = User::with_empty_program();
    user.open("AI1");
    user.click("Channels");
    user.click("Mask of AI1.ch3");
    user.fill("Range of AI1.ch2", "0..10\n");
    user.fill("K1 of AI1.ch1", "2,5");
    user.open("DI1");
    user.save();
    assert_eq!(["ch3.mask", "ch2.range", "ch1.k1"].map(|key| user.saved("AI1", key)), ["true", "0..10 V", "2.5"]);
}

#[test]
fn a_wrong_mapping_leads_to_its_cell_where_a_variable_of_the_right_type_is_offered() {
    let mut user = User::with_program("PROGRAM PLC_PRG\nVAR level : REAL; lever : BOOL; END_VAR\nEND_PROGRAM\n");
    user.open("DI1");
    user.fill("Variable of DI1.ch2", "PLC_PRG.level\n");
    user.open("Crate0");
    user.press(Key::F11);
    let message = user.see("DI1 io.ch2");
    user.click(&message);
    user.write("lev");
    let suggestion = user.see("PLC_PRG.lever");
    user.click(&suggestion);
    assert_eq!(user.value("Variable of DI1.ch2"), "PLC_PRG.lever");
    user.press(Key::F11);
    user.see("Build complete: 0 errors");
}

#[test]
fn a_table_is_exported_and_an_import_is_previewed_and_undone_in_one_step() {
    let mut user = User::with_empty_program();
    user.open("AI1");
    user.click("Channels");
    user.click("Export…");
    user.click("Export");
    assert!(user.file("AI1-parameters.csv").contains("1,false,4..20 mA"));
    user.click("Export…");
    user.click("Export");
    user.see("already exists");
    user.click("Cancel");

    fs::write(user.folder().join("new.csv"), "channel;k0;k1\r\n1;-25;6,25\r\n").unwrap();
    user.click("Import…");
    user.fill("File", "new.csv\n");
    assert_eq!(user.value("After the import of line 2"), "6.25");
    assert!(!user.shows("Not saved"));
    user.click("Import");
    user.see("Not saved");
    assert_eq!([user.value("K0 of AI1.ch1"), user.value("K1 of AI1.ch1")], ["-25", "6.25"]);
    user.chord(Modifiers::COMMAND, Key::Z);
    assert_eq!([user.value("K0 of AI1.ch1"), user.value("K1 of AI1.ch1")], ["0", "1"]);
}

#[test]
fn a_bad_cell_is_named_and_changes_nothing() {
    let mut user = User::with_empty_program();
    fs::write(user.folder().join("bad.csv"), "channel,k0\n1,5\n2,many\n").unwrap();
    user.open("AI1");
    user.click("Channels");
    user.click("Import…");
    user.fill("File", "missing.csv\n");
    user.see("Cannot read");
    user.fill("File", "bad.csv\n");
    assert!(user.see("Row 3, column k0").contains("many"));
    user.click("Close");
    assert_eq!(user.value("K0 of AI1.ch1"), "0");
}
