//! A project whose folder changes while it is open, and states that are brought back.

use std::fs;

use ferrule_project_format::{Document, Edit, ObjectId, OnConflict, Reload, SaveError};

use crate::plant::{MAIN, MANIFEST, Plant};

const PATH: &str = "src/PLC_PRG.st";

fn retype(document: &mut Document, text: &str) {
    document.apply(&Edit::SetSource { path: PATH.into(), text: text.into() }).unwrap();
}

fn id(document: &Document, name: &str) -> ObjectId {
    document.project().find(document.project().active_controller(), name).unwrap()
}

/// With the faults in words.
fn reload(document: &mut Document, choice: OnConflict) -> (Reload, String) {
    let mut outside = document.survey().run();
    let reload = document.reload(&mut outside, choice).unwrap().unwrap();
    (reload, outside.faults.iter().map(ToString::to_string).collect())
}

#[test]
fn what_only_the_other_side_changed_is_one_undo_step() {
    let plant = Plant::with_modules();
    plant.write("plant/src/Old.st", "old");
    let mut document = plant.open();
    let module = id(&document, "AI1");
    plant.done("remove plant DI1");
    plant.done("set plant AI1 ch1.k0=5");
    plant.write(MAIN, "theirs");
    plant.write("plant/src/New.st", "new");
    fs::remove_file(plant.path("plant/src/Old.st")).unwrap();
    assert_eq!(reload(&mut document, OnConflict::Wait).0.taken, ["ferrule.json", "src/New.st", "src/Old.st", PATH]);
    assert_eq!(document.project().get(module, "ch1.k0").unwrap().to_string(), "5");
    assert_eq!(Vec::from_iter(document.project().sources()), [("src/New.st", "new"), (PATH, "theirs")]);
    assert!(!document.is_modified());

    document.undo();
    assert!(document.is_modified() && document.undo_label().is_none());
    assert_eq!(document.project().source("src/Old.st"), Some("old"));
    assert!(reload(&mut document, OnConflict::Wait).0.taken.is_empty());
}

#[test]
fn a_conflict_blocks_saving_until_a_side_is_chosen() {
    for (choice, kept) in [(OnConflict::KeepMine, "mine"), (OnConflict::TakeTheirs, "theirs")] {
        let plant = Plant::with_modules();
        let mut document = plant.open();
        retype(&mut document, "mine");
        plant.write(MAIN, "theirs");
        plant.done("set plant AI1 ch1.k0=5");
        let mut outside = document.survey().run();
        let found = document.reload(&mut outside, OnConflict::Wait).unwrap().unwrap();
        assert_eq!((found.taken, found.conflicts), (vec!["ferrule.json".into()], vec![PATH.into()]));
        assert!(matches!(document.save(), Err(SaveError::ChangedOutside(_))));
        document.reload(&mut outside, choice).unwrap().unwrap();
        assert_eq!(document.is_modified(), choice == OnConflict::KeepMine);
        document.save().unwrap();
        assert!(plant.read(MAIN) == kept && plant.read(MANIFEST).contains("ch1.k0"));
    }
}

#[test]
fn keeping_mine_is_no_consent_to_a_later_change() {
    let plant = Plant::with_modules();
    let mut document = plant.open();
    retype(&mut document, "mine");
    plant.write(MAIN, "theirs");
    let mut outside = document.survey().run();
    plant.write(MAIN, "theirs, later");
    document.reload(&mut outside, OnConflict::KeepMine).unwrap().unwrap();
    assert!(matches!(document.save(), Err(SaveError::ChangedOutside(_))));
}

#[test]
fn a_survey_from_before_a_save_is_dropped() {
    let plant = Plant::with_modules();
    let mut document = plant.open();
    plant.write(MAIN, "theirs");
    let mut outside = document.survey().run();
    retype(&mut document, "mine");
    document.save_overwriting().unwrap();
    assert!(document.reload(&mut outside, OnConflict::TakeTheirs).unwrap().is_none());
    assert_eq!(document.project().source(PATH), Some("mine"));
}

#[test]
fn other_line_ends_are_no_conflict() {
    let plant = Plant::with_modules();
    let mut document = plant.open();
    retype(&mut document, "mine");
    document.apply(&Edit::RemoveObject(id(&document, "DI1"))).unwrap();
    for file in [MAIN, MANIFEST] {
        plant.write(file, plant.read(file).replace('\n', "\r\n"));
    }
    assert!(reload(&mut document, OnConflict::Wait).0.conflicts.is_empty());
    document.save().unwrap();
    assert!(plant.read(MAIN) == "mine" && !plant.read(MANIFEST).contains("DI1"));
}

#[test]
fn what_cannot_be_read_is_named_and_not_taken() {
    let plant = Plant::with_modules();
    let (mut document, sound) = (plant.open(), plant.read(MANIFEST));
    let before = document.project().snapshot();
    for (file, content, cause) in [
        (MANIFEST, sound[..sound.len() / 2].to_owned(), "cut short"),
        (MANIFEST, sound.replacen("  \"controllers\"", ">>>>>>> main\n  \"controllers\"", 1), "merge conflict"),
        (MAIN, "PROGRAM P\n\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0".into(), "PLC_PRG.st: line 2 holds a NUL"),
    ] {
        plant.write(file, content);
        let (_, faults) = reload(&mut document, OnConflict::TakeTheirs);
        assert!(faults.contains(cause), "{faults}");
        assert_eq!(document.project().snapshot().differences(&before), [""; 0]);
    }
}

#[test]
fn a_vanished_folder_is_unsaved_work_until_it_is_back_or_saved() {
    for folder in ["plant", "plant/src"] {
        let plant = Plant::with_modules();
        let (mut document, code) = (plant.open(), plant.read(MAIN));
        fs::rename(plant.path(folder), plant.path("away")).unwrap();
        assert!(reload(&mut document, OnConflict::Wait).1.ends_with("does not exist") && document.is_modified());
        fs::rename(plant.path("away"), plant.path(folder)).unwrap();
        assert!(reload(&mut document, OnConflict::Wait).1.is_empty() && !document.is_modified());
        fs::remove_dir_all(plant.path(folder)).unwrap();
        reload(&mut document, OnConflict::Wait);
        document.save().unwrap();
        assert_eq!(plant.open().project().source(PATH), Some(&*code));
    }
}

#[test]
fn a_save_that_fails_half_way_puts_back_what_it_replaced() {
    let plant = Plant::with_modules();
    plant.write("plant/src/b.st", "b");
    let (mut document, code) = (plant.open(), plant.read(MAIN));
    retype(&mut document, "new");
    document.apply(&Edit::RenameFile { from: "src/b.st".into(), to: "src/B.st".into() }).unwrap();
    document.apply(&Edit::AddFile { path: "src/Z.st".into(), text: "z".into() }).unwrap();
    // The new content can be written beside a folder, but cannot take its place.
    fs::create_dir(plant.path("plant/src/Z.st")).unwrap();
    assert!(document.save().unwrap_err().to_string().contains("Z.st"));
    let mut names: Vec<_> = fs::read_dir(plant.path("plant/src")).unwrap().map(|it| it.unwrap().file_name()).collect();
    names.sort();
    assert_eq!(names, ["PLC_PRG.st", "Z.st", "b.st"]);
    assert!(document.is_modified() && plant.read(MAIN) == code);

    fs::remove_dir(plant.path("plant/src/Z.st")).unwrap();
    document.save().unwrap();
    assert_eq!([MAIN, "plant/src/B.st", "plant/src/Z.st"].map(|file| plant.read(file)), ["new", "b", "z"]);
    assert_eq!(fs::read_dir(plant.path("plant/src")).unwrap().count(), 3);
}

#[test]
fn a_restore_keeps_ids_and_assemblies_and_can_reach_the_saved_state() {
    let plant = Plant::with_modules();
    plant.done("assemble plant DO1");
    let mut document = plant.open();
    let (saved, [module, output]) = (document.survey().saved(), ["AI1", "DO1"].map(|name| id(&document, name)));
    let assembly = document.project().assembly_of(output).unwrap();
    for object in [assembly, id(&document, "DI1")] {
        document.apply(&Edit::RemoveObject(object)).unwrap();
    }
    document.apply(&Edit::AddFile { path: "src/Later.st".into(), text: String::new() }).unwrap();
    document.apply(&saved.restoring_all(document.project(), "Restore".into()).unwrap()).unwrap();
    assert_eq!((id(&document, "AI1"), document.is_modified()), (module, false));
    assert!(document.project().members(document.project().assembly_of(output).unwrap()).contains(&output));
    document.undo();
    assert!(document.is_modified() && document.project().source("src/Later.st").is_some());
}

#[test]
fn a_new_description_is_followed_and_goes_along_with_a_copy() {
    let plant = Plant::with_modules();
    let mut document = plant.open();
    let manual = include_str!("../../docs/hardware.md");
    let description = manual.split("```toml\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    plant.write("own.toml", description);
    plant.done("describe plant own.toml");
    let model = description.split('"').nth(1).unwrap();
    plant.done(&format!("add plant Crate0 '{model}' --name Own"));
    assert_eq!(reload(&mut document, OnConflict::Wait).1, "");
    assert_eq!(document.project()[id(&document, "Own")].device.model, model);
    Document::create(&plant.path("copy"), document.project().clone()).unwrap();
    assert_eq!(plant.done("diff plant copy"), "");

    plant.write("plant/devices/own.toml", description.replacen(model, "R500 Other", 1));
    assert!(reload(&mut document, OnConflict::Wait).1.contains("open it again"));
}
