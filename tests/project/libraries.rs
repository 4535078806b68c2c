//! Folders of code as libraries, and the names that conditional compilation finds.

use std::fs;

use ferrule_interchange::Encoding;
use ferrule_project_format::{Edit, Setting};

use crate::plant::{MAIN, Plant};

const SCALE: &str =
    "FUNCTION Scale : INT\nVAR_INPUT n : DINT; END_VAR\n(* Масштаб *) Scale := 100 / n;\nEND_FUNCTION\n";

/// `PLC_PRG.n` is 25 if the library `Maths` in `folder` is found.
fn with_library(folder: &str) -> Plant {
    let plant = Plant::empty();
    plant.done("new plant");
    plant.write(&format!("plant/{folder}/deep/Scale.st"), Encoding::Windows1251.encode(SCALE));
    plant.program("n : INT; by_what : DINT := 4;", "n := Maths.Scale(by_what);");
    plant.done("add plant Application Library --name Maths");
    plant.done(&format!("set plant Maths folder={folder} lenient=true"));
    plant
}

#[test]
fn a_library_may_lie_anywhere_and_is_compiled_once() {
    for folder in ["../libs/maths", "libs", "src/maths", "./src/../src/maths/"] {
        let plant = with_library(folder);
        assert_eq!(plant.json("run plant --print PLC_PRG.n --json")["PLC_PRG.n"], 25, "{folder}");
        plant.done(&format!("set plant Maths 'folder={}'", plant.path("plant").join(folder).display()));
        assert_eq!(plant.json("run plant --print PLC_PRG.n --json")["PLC_PRG.n"], 25, "{folder}");
        // The application has no copy that could answer in the library's place.
        let document = plant.open();
        assert_eq!(document.project().sources_of(document.project().active_controller()).count(), 1);
    }
}

#[test]
fn own_names_win_and_each_side_has_its_own_lenient() {
    let plant = with_library("../maths");
    plant.write("plant/src/Scale.st", "FUNCTION Scale : INT VAR_INPUT n : INT; END_VAR Scale := n; END_FUNCTION");
    plant.program("n : INT;", "n := Maths.Scale(4) * 100 + Scale(4);");
    assert_eq!(plant.json("run plant --print PLC_PRG.n --json")["PLC_PRG.n"], 2504);
    plant.program("n : INT; large : DINT;", "n := large;");
    plant.refuses("check plant", &["PLC_PRG.st:5:", "1 error,"]);
    plant.done("set plant Application lenient=true");
    plant.done("set plant Maths lenient=false");
    plant.refuses("check plant", &["plant/../maths/deep/Scale.st:3:", "(* Масштаб *)", "1 error,"]);
}

#[test]
fn an_exception_names_the_line_in_the_library() {
    let (_, messages) = with_library("../maths").ends(3, "run plant --set PLC_PRG.by_what=0");
    assert!(messages.contains("../maths/deep/Scale.st:3"), "{messages}");
}

#[test]
fn a_folder_that_gives_no_code_is_one_error_and_the_setting_is_kept() {
    let plant = with_library("../maths");
    plant.write("empty/notes.txt", "");
    plant.write("binary/a.st", [0; 64]);
    for (folder, words) in [
        ("", "has no folder"),
        ("../gone", "cannot read plant/../gone"),
        ("../empty", "holds no .st file"),
        ("../binary", "a.st: line 1 holds a NUL"),
        ("..", "the application's own code"),
    ] {
        plant.done(&format!("set plant Maths folder={folder}"));
        plant.refuses("check plant", &["Maths folder: error", words, "1 error,"]);
        assert_eq!(plant.json("get plant Maths")["folder"], folder);
    }
    plant.done(r"set plant Maths folder=..\maths");
    plant.done("check plant");
}

#[test]
fn the_document_follows_the_folder_and_never_writes_to_it() {
    let plant = with_library("src/maths");
    let mut document = plant.open();
    let (path, text) = ("src/maths/deep/Scale.st".to_owned(), String::new());
    for edit in [
        Edit::SetSource { path: path.clone(), text: text.clone() },
        Edit::RemoveFile(path.clone()),
        Edit::RenameFile { from: path.clone(), to: "src/Mine.st".into() },
        Edit::AddFile { path: "src/maths/New.st".into(), text },
    ] {
        assert!(document.apply(&edit).unwrap_err().to_string().contains("belongs to the library Maths"));
    }
    let object = document.project().find(document.project().active_controller(), "Maths").unwrap();
    let setting = Setting::find(&document.project()[object].device, "folder").unwrap();
    document.apply(&Edit::Set { object, setting, text: "../other".into() }).unwrap();
    assert!(document.project().library_sources(object).is_err());
    plant.write("other/A.st", "// a");
    assert!(document.reload_libraries() && !document.reload_libraries());
    assert_eq!(document.project().library_sources(object).unwrap(), [("../other/A.st", "// a")]);
    document.undo();
    assert_eq!(document.project().library_source(&path), Some(SCALE));
    document.apply(&Edit::RemoveObject(object)).unwrap();
    document.save().unwrap();
    assert_eq!(fs::read(plant.path("plant").join(path)).unwrap(), Encoding::Windows1251.encode(SCALE));
}

#[test]
fn the_command_line_names_libraries_too() {
    let plant = with_library("maths");
    plant.done("remove plant Maths");
    for paths in [
        "plant/src --library plant/maths".to_owned(),
        "plant --library plant/maths".to_owned(),
        "plant/src plant/maths --library MATHS=plant/maths/deep".to_owned(),
        format!("{MAIN} --library Maths=plant"),
    ] {
        assert_eq!(plant.json(&format!("run {paths} --lenient --print PLC_PRG.n --json"))["PLC_PRG.n"], 25, "{paths}");
    }
    plant.refuses("check plant/src --library plant/maths", &["plant/maths/deep/Scale.st:3:"]);
    plant.refuses("check plant/src --library Maths=gone", &["cannot read gone"]);
    plant.ends(2, "check plant/src --library 2x=plant/maths");
}

#[test]
fn defines_are_a_flag_and_a_setting() {
    let plant = Plant::empty();
    plant.done("new plant");
    plant.program("n : INT;", "{IF defined(SIM)} n := 1; {END_IF} {IF hasvalue(SITE, 'north')} n := n + 10; {END_IF}");
    let value = |options: &str| plant.json(&format!("run {options} --print PLC_PRG.n --json"))["PLC_PRG.n"].clone();
    assert_eq!(value("plant"), 0);
    assert_eq!(value("plant/src --define sim --define SITE=north"), 11);
    plant.done("set plant Application 'defines=SIM,SITE := south'");
    assert_eq!(plant.json("get plant Application")["defines"], "SIM, SITE=south");
    assert_eq!(value("plant"), 1);
    assert_eq!(value("plant --define SITE=north"), 11);
    plant.refuses("set plant Application 'defines=A B'", &["NAME=value"]);
}

#[test]
fn the_types_of_the_hardware_hide_none_of_a_library() {
    let plant = Plant::with_modules();
    plant.write("plant/lib/Types.st", "TYPE IO_Bus : STRUCT count : INT := 4; END_STRUCT END_TYPE");
    plant.done("add plant Application Library --name Own");
    plant.done("set plant Own folder=lib");
    plant.program("own : IO_Bus;", "own.count := own.count + 1;");
    assert_eq!(plant.json("run plant --print PLC_PRG.own.count --json")["PLC_PRG.own.count"], 5);
}
