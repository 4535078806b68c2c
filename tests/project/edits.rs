//! Undo and redo.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use ferrule_device_catalog::{Catalog, Device};
use ferrule_interchange::Encoding;
use ferrule_project_format::{Document, Edit, Focus, Information, OnConflict, Project, Setting, Setup, find_sources};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::plant::{MAIN, MANIFEST, Plant};

fn saved_bytes(plant: &Plant, document: &mut Document) -> BTreeMap<PathBuf, Vec<u8>> {
    document.save().unwrap();
    let paths = find_sources(&plant.path("plant")).unwrap().into_iter().chain([plant.path(MANIFEST)]);
    paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect()
}

/// Some edit, which may well be refused.
fn edit(project: &Project, [kind, first, second, third]: [usize; 4]) -> Edit {
    let objects: Vec<_> = project.controllers().iter().flat_map(|controller| project.subtree(*controller)).collect();
    let object = objects[first % objects.len()];
    let path = |number: usize| ["src/PLC_PRG.st", "src/a.st", "src/A.st", "src/b/c.st"][number % 4].to_owned();
    let text = ["", "1", "7", "false", "GVL.x", "Насос\nя", "Насос\nю\r\n", "Größe", "true", "%ID1", "%QX2.0"]
        [third % 11]
        .to_owned();
    let models: Vec<_> = project.catalog().fitting(&object.device).collect();
    let settings: Vec<_> = Setting::all(&object.device).collect();
    let pick = |all: &[Arc<Device>]| all.get(second % all.len().max(1)).map_or(String::new(), |it| it.model.clone());
    match kind % 20 {
        19 if third % 2 == 0 => Edit::SetInformation(Information { author: text, ..Default::default() }),
        12 => Edit::AddController(Setup::new(&pick(&project.catalog().controllers().cloned().collect::<Vec<_>>()))),
        13 => Edit::SetActive(project.controller_of(object.id)),
        14 | 15 => {
            let parent = objects[second % objects.len()].parent.filter(|_| third % 3 == 0).or(object.parent);
            Edit::Paste { parent, index: Some(third % 16).filter(|index| *index < 8), text: project.copy(&[object.id]) }
        }
        16 | 17 => Edit::UpdateDevice { object: object.id, model: pick(&project.replacements(object.id)) },
        18 => Edit::MakeAssembly { module: object.id, size: 2 + second % 2 },
        0 | 1 if !models.is_empty() => {
            let model = models[second % models.len()].model.clone();
            Edit::AddObject { parent: object.id, model, name: None, index: None }
        }
        2 => Edit::RemoveObject(object.id),
        3 => {
            let parent = objects[second % objects.len()].parent.unwrap_or(object.id);
            Edit::MoveObject { object: object.id, parent, index: third % 8 }
        }
        4 => Edit::RenameObject { object: object.id, name: format!("DI{}", second % 3) },
        5 | 6 if !settings.is_empty() => {
            Edit::Set { object: object.id, setting: settings[second % settings.len()], text }
        }
        7 => Edit::AddFile { path: path(first), text },
        8 => Edit::RenameFile { from: path(first), to: path(second) },
        9 => Edit::RemoveFile(path(first)),
        10 => {
            let edits = [first, second].map(|kind| edit(project, [kind % 10, second, third, first])).into();
            Edit::Batch { label: "Two edits".into(), edits }
        }
        _ => Edit::SetSource { path: path(first), text },
    }
}

/// A project whose files are as several tools and people would leave them.
fn mixed_plant() -> Plant {
    let plant = Plant::with_modules();
    plant.write(MAIN, b"// \xCD\xE0\xF1\xEE\xF1\r\nx\n");
    plant.write("plant/src/a.st", [Encoding::Utf16Le.mark(), &Encoding::Utf16Le.encode("// Größe\ry\r\n")].concat());
    plant.write("plant/src/b/c.st", "\u{feff}// Уровень\r\nz\n\r\nno line end");
    plant.write(MANIFEST, format!("\u{feff}{}", plant.read(MANIFEST).replace("  ", "\t").replace(",\n", " ,\r\n")));
    plant
}

/// One key at some place of some file: a character, Enter or Delete.
fn key(project: &Project, [_, file, place, key]: [usize; 4]) -> Option<Edit> {
    let (path, text) = project.sources().nth(file % project.sources().count().max(1))?;
    let (before, after) = text.split_at(text.floor_char_boundary(place % (text.len() + 1)));
    let typed = ["a", "я", "ö", "\n", ""][key % 5];
    let after = &after[after.ceil_char_boundary(usize::from(typed.is_empty()))..];
    Some(Edit::SetSource { path: path.into(), text: [before, typed, after].concat() })
}

/// Another program changes the folder.
fn meddle(plant: &Plant, [kind, first, second, third]: [usize; 4]) {
    let path = plant.path([MAIN, "plant/src/a.st", "plant/src/new.st"][first % 3]);
    match second % 4 {
        0 => drop(fs::remove_file(path)),
        1 => fs::write(path, Encoding::Windows1251.encode(&format!("// Задвижка\r\n{third}\n"))).unwrap(),
        _ => {
            let mut other = plant.open();
            other.apply(&edit(other.project(), [kind / 12, first, second / 4, third])).ok();
            other.save().unwrap();
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, max_shrink_iters: 200, failure_persistence: None, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn any_edits_can_be_undone_and_redone_to_the_byte(choices in prop::collection::vec([0..10_000_usize, 0..10_000, 0..10_000, 0..10_000], 1..80)) {
        let plant = Plant::with_modules();
        plant.write(MAIN, b"// \xCD\xE0\xF1\xEE\xF1\r\nx\n");
        let mut document = plant.open();
        let before = saved_bytes(&plant, &mut document);
        for choice in choices {
            document.apply(&edit(document.project(), choice)).ok();
        }
        let after = saved_bytes(&plant, &mut document);
        let reopened = plant.open();
        let (read, edited) = (reopened.project(), document.project());
        prop_assert_eq!(read.copy(read.controllers()), edited.copy(edited.controllers()));
        // A base crate may be missing, so that another can take its part.
        let broken = read.controllers().iter().flat_map(|controller| read.violations(*controller));
        prop_assert_eq!(broken.filter(|it| !it.rule.contains("controller needs an")).collect::<Vec<_>>(), []);

        while document.undo_label().is_some() {
            document.undo();
        }
        prop_assert_eq!(saved_bytes(&plant, &mut document), before);
        while document.redo_label().is_some() {
            document.redo();
        }
        prop_assert_eq!(saved_bytes(&plant, &mut document), after);
    }

    #[test]
    fn typing_restores_reloads_and_saves_can_be_undone_to_the_byte(choices in prop::collection::vec([0..10_000_usize, 0..10_000, 0..10_000, 0..10_000], 1..40)) {
        let plant = mixed_plant();
        let mut document = plant.open();
        let (before, mut states) = (saved_bytes(&plant, &mut document), vec![document.project().snapshot()]);
        for choice @ [kind, first, second, third] in choices.iter().copied() {
            let (project, state) = (document.project(), &states[first % states.len()]);
            let edit = match kind % 12 {
                0..3 => key(project, choice),
                3 => Some(state.restoring_all(project, "Restore".into()).unwrap()),
                4 => state.files().nth(second % state.files().count()).and_then(|(path, _)| state.restoring_file(project, path).ok()),
                5 => document.save().map(|()| None).unwrap(),
                6 | 7 => {
                    meddle(&plant, choice);
                    let side = [OnConflict::TakeTheirs, OnConflict::KeepMine][third % 2];
                    let mut outside = document.survey().run();
                    prop_assert!(outside.faults.is_empty(), "{:?}", outside.faults);
                    document.reload(&mut outside, side).unwrap().unwrap();
                    None
                }
                _ => Some(edit(project, [kind / 12, first, second, third])),
            };
            edit.map(|edit| document.apply(&edit));
            states.push(document.project().snapshot());
        }
        let after = saved_bytes(&plant, &mut document);
        choices.iter().for_each(|_| drop(document.undo()));
        prop_assert_eq!(saved_bytes(&plant, &mut document), before);
        choices.iter().for_each(|_| drop(document.redo()));
        prop_assert_eq!(saved_bytes(&plant, &mut document), after);
    }
}

#[test]
fn a_typed_line_is_one_step_and_undo_returns_to_the_saved_state() {
    let plant = Plant::empty();
    let mut document =
        Document::create(&plant.path("plant"), Project::new(Catalog::DEFAULT_CONTROLLER).unwrap()).unwrap();
    let path = "src/Typed.st".to_owned();
    document.apply(&Edit::AddFile { path: path.clone(), text: String::new() }).unwrap();
    document.save().unwrap();
    let mut text = String::new();
    for key in "x := 1;\nя := 2;".chars() {
        text.push(key);
        document.apply(&Edit::SetSource { path: path.clone(), text: text.clone() }).unwrap();
    }
    assert_eq!(document.undo(), Some(Focus::Source { path: path.clone(), offset: 8 }));
    assert_eq!(document.project().source(&path), Some("x := 1;\n"));
    assert!(document.is_modified() && document.is_file_modified(&path));
    document.undo();
    assert_eq!(document.project().source(&path), Some(""));
    assert!(!document.is_modified());
}

#[test]
fn a_module_moves_only_between_the_end_modules_and_keeps_its_id() {
    let mut document = Plant::with_modules().open();
    let find = |name| document.project().find(document.project().active_controller(), name).unwrap();
    let (object, parent) = (find("AO1"), find("Crate0"));
    let mut move_to = |index| document.apply(&Edit::MoveObject { object, parent, index }).map_err(|it| it.to_string());
    assert_eq!(move_to(0), Err("Crate0: a crate starts with one IN end module".into()));
    assert_eq!(move_to(99), Err("Crate0: a crate ends with one OUT end module".into()));
    move_to(1).unwrap();
    document.apply(&Edit::RemoveObject(object)).unwrap();
    assert_eq!(document.undo_label(), Some("Remove AO1"));
    document.undo();
    assert_eq!(document.project()[parent].children[1], object);
}

#[test]
fn a_file_stays_inside_the_source_folders() {
    let document = Plant::with_modules().open();
    for path in
        ["../x.st", "src/../../x.st", "/src/x.st", "x.st", "src/x.txt", "src/.x.st", "src/a:b.st", "src/plc_prg.st"]
    {
        assert!(document.project().check(&Edit::AddFile { path: path.into(), text: String::new() }).is_err(), "{path}");
    }
}
