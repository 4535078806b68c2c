//! `ferrule diff`, `ferrule info` and the project as a document.

use ferrule_interchange::Encoding;
use ferrule_project_format::Document;
use serde_json::json;

use crate::plant::{MAIN, MANIFEST, Plant};

/// `plant`, and a copy of it in `old`.
fn with_copy() -> Plant {
    let plant = Plant::with_modules();
    plant.program("n : INT;", "n := n + 1; // Насос");
    Document::create(&plant.path("old"), plant.open().project().clone()).unwrap();
    plant
}

#[test]
fn encodings_and_line_ends_are_no_difference() {
    let plant = with_copy();
    plant.write(MAIN, Encoding::Windows1251.encode(&plant.read(MAIN).replace('\n', "\r\n")));
    plant.write(MANIFEST, plant.read(MANIFEST).replace("  ", "\t"));
    assert_eq!(plant.done("diff old plant --exit-code"), "");
    assert_eq!(plant.json("diff old plant --json"), json!({"same": true, "project": {}, "objects": [], "files": []}));
    plant.refuses("diff nowhere plant", &["nowhere does not exist"]);
}

#[test]
fn hardware_is_compared_as_objects_and_code_as_text() {
    let plant = with_copy();
    for command in [
        "info plant version=2",
        "set plant AI1 ch1.k0=5 io.ch2=GVL.level",
        "remove plant DO1",
        "add plant Application Task --name Slow",
        "set plant Slow interval_ms=500",
        "set plant DI1 name=Buttons",
    ] {
        plant.done(command);
    }
    plant.program("n : INT;", "n := n + 2; // Насос");
    plant.write("plant/src/GVL.st", "VAR_GLOBAL END_VAR");
    let text = plant.done("diff old plant");
    assert_eq!(text, include_str!("differences.txt"));
    assert_eq!(plant.ends(1, "diff old plant --exit-code").0, text);

    let found = plant.json("diff old plant --json");
    let module = found["objects"].as_array().unwrap().iter().find(|object| object["name"] == "AI1").unwrap();
    assert_eq!(module["settings"]["ch1.k0"], json!({"old": 0, "new": 5}));
    assert_eq!(found["project"], json!({"version": {"old": "", "new": "2"}}));
    assert_eq!([&found["files"][0]["change"], &found["files"][1]["removed"]], [&json!("added"), &json!(1)]);
}

#[test]
fn only_the_module_that_was_moved_has_moved() {
    let plant = with_copy();
    plant.done("move plant AO1 Crate0 --at 4");
    assert_eq!(
        plant.done("diff old plant"),
        "moved PLC/AO1 (R500 AO 08 031) in Crate0, position 7 -> Crate0, position 4\n"
    );
}

#[test]
fn another_model_shows_what_it_lost() {
    let plant = with_copy();
    plant.done("set old DI1 io.ch30=GVL.late io.ch1=GVL.early");
    plant.done("set plant DI1 io.ch1=GVL.early");
    plant.done("update plant DI1 'R500 DI 16 032' --accept-losses");
    let settings = &plant.json("diff old plant --json")["objects"][0]["settings"];
    assert_eq!(settings["model"], json!({"old": "R500 DI 32 011", "new": "R500 DI 16 032"}));
    assert_eq!((&settings["io.ch30"], settings.get("io.ch1")), (&json!({"old": "GVL.late"}), None));
}

#[test]
fn information_is_stored_only_while_it_is_set() {
    let plant = Plant::with_modules();
    let bare = plant.read(MANIFEST);
    plant.done("info plant 'Author= А. Петрова ' version=1.20");
    assert_eq!(
        plant.json("info plant"),
        json!({"title": "", "author": "А. Петрова", "version": "1.20", "description": ""})
    );
    assert_eq!(plant.read(MANIFEST).lines().count(), bare.lines().count() + 2);
    plant.refuses("info plant version=2 owner=me", &["no 'owner'", "title, author"]);
    plant.done("info plant author= version=");
    assert_eq!(plant.read(MANIFEST), bare);
    plant.write(MANIFEST, bare.replace("\"format\": 1,", "\"format\": 1, \"version\": 1.20,"));
    plant.refuses("info plant", &["ferrule.json:2:", "takes text in quotes"]);
}

#[test]
fn the_document_holds_the_whole_project_and_escapes_its_text() {
    let plant = Plant::with_modules();
    plant.program("n : INT;", "IF n < 1 THEN n := 2; END_IF // </pre><script>");
    plant.write("libs/Lib.st", "FUNCTION Half : INT\nEND_FUNCTION\n");
    for command in [
        "info plant 'title=<Station> & Co' author=Петрова version=1.2",
        "set plant AI1 ch2.k0=5 io.ch1=GVL.level 'io.ch1.description=<script>'",
        "add plant Application Library --name Tools",
        "set plant Tools folder=../libs",
        "controller add plant 'R200 CU 00 041' --name Pumps",
        "report plant project plant.html",
    ] {
        plant.done(command);
    }
    let page = plant.read("plant.html");
    for part in [
        "<h1>&lt;Station&gt; &amp; Co</h1>",
        "Author: Петрова",
        "Version: 1.2",
        "PLC: Hardware",
        "ch1: 0\nch2: <b>5</b>\nch3–ch8: 0",
        "<td>interval_ms</td><td>10</td>",
        "<td>GVL.level</td>",
        "../libs/Lib.st, 2 lines",
        "Pumps: Application and tasks",
        ">pumps/PLC_PRG.st</h3>",
        "<span>IF n &lt; 1 THEN n := 2; END_IF // &lt;/pre&gt;&lt;script&gt;</span>",
    ] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("<script"));
    for anchor in page.split("href=\"#").skip(1).filter_map(|rest| rest.split('"').next()) {
        assert!(page.contains(&format!("id=\"{anchor}\"")), "{anchor}");
    }
    plant.refuses("report plant project plant.xlsx", &["ends in .html"]);
}
