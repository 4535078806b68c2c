//! A new name reaches all that means the same, and nothing else.

use ferrule_analysis::{Analysis, Rename, Subject};
use ferrule_project_format::{Edit, Project, Setting, Setup};

const PROGRAM: &str = "src/PLC_PRG.st";

/// DI1's first channel is mapped to `PLC_PRG.pump.start`, and its second to `start`, a global variable.
fn plant(files: &[(&str, &str)]) -> Project {
    let mut project = Project::new("R500 CU 00 051").unwrap();
    let parent = project.find(project.active_controller(), "Crate0").unwrap();
    project.apply(&Edit::AddObject { parent, model: "R500 DI 32 011".into(), name: None, index: None }).unwrap();
    let usual = [
        (
            PROGRAM,
            "PROGRAM PLC_PRG VAR pump : Pump; END_VAR\npump(START := GVL.start AND DI1.ch3); // start\nsim.DI1.ch1 := start;\nEND_PROGRAM",
        ),
        (
            "src/Pump.st",
            "FUNCTION_BLOCK Pump VAR_INPUT start : BOOL; END_VAR VAR s : STRING := 'start'; END_VAR\nIF start THEN s := ''; END_IF\nEND_FUNCTION_BLOCK",
        ),
        ("src/GVL.st", "VAR_GLOBAL start : BOOL; END_VAR"),
    ];
    for (path, text) in usual.iter().chain(files) {
        let (path, text) = (path.to_string(), text.to_string());
        let edit =
            if project.source(&path).is_some() { Edit::SetSource { path, text } } else { Edit::AddFile { path, text } };
        project.apply(&edit).unwrap();
    }
    set(&mut project, "DI1", "io.ch1", "PLC_PRG.pump.start");
    set(&mut project, "DI1", "io.ch2", "start");
    project
}

fn set(project: &mut Project, object: &str, key: &str, text: &str) {
    let object = project.find(project.active_controller(), object).unwrap();
    let setting = Setting::find(&project[object].device, key).unwrap();
    project.apply(&Edit::Set { object, setting, text: text.into() }).unwrap();
}

fn get(project: &Project, object: &str, key: &str) -> String {
    project.get(project.find(project.active_controller(), object).unwrap(), key).unwrap().to_string()
}

/// Renames what stands at the start of `word` in a file.
fn rename(project: &mut Project, path: &str, word: &str, new: &str) -> Result<Rename, String> {
    let subject = Subject::At(path.into(), project.source(path).unwrap().find(word).unwrap());
    let rename = Analysis::default().updated(project).rename(&subject, new)?;
    project.apply(&rename.edit).unwrap();
    for controller in project.controllers() {
        let build = ferrule_builder::build(project, *controller, &Default::default());
        assert!(build.image.is_some(), "{:?}", build.messages);
    }
    Ok(rename)
}

#[test]
fn a_member_is_renamed_in_code_mappings_and_watches_but_its_namesakes_are_not() {
    let mut project = plant(&[]);
    let renamed = rename(&mut project, "src/Pump.st", "start THEN", "пуск").unwrap();
    assert!(
        project
            .source(PROGRAM)
            .unwrap()
            .contains("pump(пуск := GVL.start AND DI1.ch3); // start\nsim.DI1.ch1 := start;")
    );
    assert!(
        project
            .source("src/Pump.st")
            .unwrap()
            .contains("пуск : BOOL; END_VAR VAR s : STRING := 'start'; END_VAR\nIF пуск THEN")
    );
    assert_eq!([get(&project, "DI1", "io.ch1"), get(&project, "DI1", "io.ch2")], ["PLC_PRG.pump.пуск", "start"]);
    let watched = |text, at| renamed.rewritten(project.active_controller(), text, at);
    assert_eq!(watched("Application.plc_prg.pump.Start", None).unwrap(), "Application.plc_prg.pump.пуск");
    assert_eq!(watched("start AND GVL.start", Some(("src/Pump.st", 90))).unwrap(), "пуск AND GVL.start");
    assert_eq!((watched("start", None), renamed.changes.len()), (None, 4));
}

#[test]
fn programs_lists_and_devices_take_their_tasks_and_files_along() {
    let mut project = plant(&[]);
    set(&mut project, "MainTask", "event", "DI1.ch4");
    rename(&mut project, PROGRAM, "DI1", "Buttons").unwrap();
    rename(&mut project, PROGRAM, "GVL", "Signals").unwrap();
    rename(&mut project, PROGRAM, "PLC_PRG", "Main").unwrap();
    assert_eq!(
        project.sources().map(|(path, _)| path).collect::<Vec<_>>(),
        ["src/Main.st", "src/Pump.st", "src/Signals.st"]
    );
    assert!(
        project.source("src/Main.st").unwrap().contains("Signals.start AND Buttons.ch3); // start\nsim.Buttons.ch1")
    );
    let settings = [("MainTask", "programs"), ("MainTask", "event"), ("Buttons", "io.ch1")];
    assert_eq!(settings.map(|(object, key)| get(&project, object, key)), ["Main", "Buttons.ch4", "Main.pump.start"]);
}

#[test]
fn a_method_is_renamed_with_its_interface_and_its_overrides() {
    let text = "INTERFACE I METHOD Go : BOOL VAR_INPUT fast : BOOL; END_VAR END_METHOD END_INTERFACE
        FUNCTION_BLOCK A IMPLEMENTS I METHOD Go : BOOL VAR_INPUT fast : BOOL; END_VAR Go := fast; END_METHOD END_FUNCTION_BLOCK
        FUNCTION_BLOCK B EXTENDS A METHOD Go : BOOL VAR_INPUT fast : BOOL; END_VAR SUPER^.Go(fast := fast); END_METHOD END_FUNCTION_BLOCK
        FUNCTION_BLOCK Other METHOD GO VAR_INPUT FAST : BOOL; END_VAR END_METHOD END_FUNCTION_BLOCK";
    let mut project = plant(&[("src/More.st", text)]);
    rename(&mut project, "src/More.st", "Go(", "Run").unwrap();
    rename(&mut project, "src/More.st", "fast;", "quick").unwrap();
    assert_eq!(project.source("src/More.st").unwrap(), text.replace("Go", "Run").replace("fast", "quick"));
}

#[test]
fn a_name_that_would_change_the_meaning_is_refused() {
    let text = "FUNCTION F : INT VAR own, twin : BOOL; END_VAR own := start; twin := own; F := MAX(1, 2); END_FUNCTION
        FUNCTION G : INT VAR_INPUT a, b : INT; END_VAR VAR t : TON; END_VAR t(IN := DI1.ch9); END_FUNCTION";
    for (word, new, cause) in [
        ("own", "start", "`start` at src/More.st:1 would then mean something else"),
        ("start", "own", "would then mean something else"),
        ("G :", "Max", "`MAX` at src/More.st:1 would then mean something else"),
        ("own", "TWIN", "is declared twice"),
        ("own", "while", "reserved"),
        ("own", "a b", "a name starts with a letter"),
        ("IN :=", "x", "belongs to a library"),
        ("ch9", "x", "named by the hardware"),
        ("BOOL", "x", "no declared name"),
    ] {
        let refusal = rename(&mut plant(&[("src/More.st", text)]), "src/More.st", word, new).err().unwrap();
        assert!(refusal.contains(cause), "{word} to {new}: {refusal}");
    }
}

#[test]
fn what_cannot_be_checked_and_retained_values_are_pointed_out() {
    let text =
        "PROGRAM Q VAR RETAIN hours : INT; END_VAR\n{IF defined(OLD)}\nhours := 0;\n{END_IF} hours := 1; END_PROGRAM";
    let renamed = rename(&mut plant(&[("src/More.st", text)]), "src/More.st", "hours", "age").unwrap();
    assert_eq!(
        (renamed.doubtful.len(), &*renamed.doubtful[0].place, renamed.moves_retained),
        (1, "src/More.st:3", true)
    );
    assert!(!rename(&mut plant(&[]), PROGRAM, "pump", "first").unwrap().moves_retained);
}

#[test]
fn shared_code_renames_what_it_means_in_each_controller() {
    let mut project = plant(&[]);
    project.apply(&Edit::AddController(Setup::new("Data Server"))).unwrap();
    for controller in project.controllers().to_vec() {
        let folders = vec![project[controller].source_folders[0].clone(), "shared".into()];
        project.apply(&Edit::SetSourceFolders { controller, folders }).unwrap();
    }
    let other = format!("{}/GVL.st", project[project.controllers()[1]].source_folders[0]);
    project.apply(&Edit::AddFile { path: other.clone(), text: "VAR_GLOBAL start : BOOL; END_VAR".into() }).unwrap();
    project
        .apply(&Edit::AddFile { path: "shared/F.st".into(), text: "FUNCTION F : BOOL F := start; END_FUNCTION".into() })
        .unwrap();
    rename(&mut project, "src/GVL.st", "start", "go").unwrap();
    assert_eq!(
        (project.source(&other).unwrap(), &*get(&project, "DI1", "io.ch2")),
        ("VAR_GLOBAL go : BOOL; END_VAR", "go")
    );
}
