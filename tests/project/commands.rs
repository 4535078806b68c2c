//! `new`, `add`, `remove`, `set`, `get`, `tree` and `models`.

use serde_json::json;

use crate::plant::{MAIN, MANIFEST, Plant};

#[test]
fn a_new_project_has_the_usual_names_and_builds_cleanly() {
    let plant = Plant::empty();
    plant.done("new plant");
    let tree = plant.done("tree plant");
    let names: Vec<&str> = tree.lines().filter_map(|line| line.split_whitespace().next()).collect();
    assert_eq!(names, ["PLC", "Application", "MainTask", "Bus", "Crate0", "Crate0_In", "Power1", "CPU1", "Crate0_Out"]);
    let task = plant.json("get plant maintask");
    assert_eq!(
        [&task["interval_ms"], &task["watchdog"], &task["watchdog_ms"]],
        [&json!(10), &json!(true), &json!(1000)]
    );
    assert_eq!(plant.ends(0, "check plant").1, "0 errors, 0 warnings\n");
}

#[test]
fn a_data_server_has_no_bus() {
    let plant = Plant::empty();
    plant.done("new plant --cpu 'data server'");
    assert_eq!(plant.json("get plant Server")["model"], "Data Server");
    plant.refuses("get plant Bus", &["no object 'Bus'"]);
    plant.done("check plant");
}

#[test]
fn new_overwrites_nothing_and_leaves_nothing_when_refused() {
    let plant = Plant::with_modules();
    plant.refuses("new plant", &["already exists"]);
    plant.write("mine/src/PLC_PRG.st", "precious");
    plant.refuses("new mine", &["PLC_PRG.st already exists"]);
    assert_eq!(plant.read("mine/src/PLC_PRG.st"), "precious");
    plant.refuses("new other --cpu S7", &["S7", "R500 CU 00 051"]);
    plant.refuses("new other --example mill", &["mill", "pump-station"]);
    assert!(!plant.path("other").exists() && !plant.path("mine/ferrule.json").exists());
}

#[test]
fn added_objects_take_the_next_free_name_place_and_address() {
    let plant = Plant::with_modules();
    assert_eq!(plant.done("add plant crate0 'r500 di 32 011'"), "DI2\n");
    assert!(plant.done("tree plant").ends_with("DI2 (R500 DI 32 011)\n      Crate0_Out (R500 ST xx x2x)\n"));
    plant.done("add plant Bus 'R500 Crate' --name Far");
    plant.done("set plant Far address=2");
    assert_eq!(plant.done("add plant Bus 'R500 Crate'"), "Crate1\n");
    assert_eq!(plant.done("add plant Bus 'R500 Crate'"), "Crate3\n");
    plant.refuses("set plant Crate3 address=2", &["Far already has the address 2"]);
}

#[test]
fn a_refused_placement_names_its_rule() {
    let plant = Plant::with_modules();
    plant.refuses("add plant Bus 'R500 DI 32 011'", &["cannot stand in Bus", "R500 Crate"]);
    plant.refuses("add plant Crate0 'R500 DI 32 01'", &["did you mean R500 DI 32 011"]);
    plant.refuses("add plant Crate9 'R500 DI 32 011'", &["did you mean Crate0"]);
    plant.refuses("add plant Crate0 'R500 ST xx x1x'", &["one IN end module"]);
    plant.refuses("add plant Crate0 'R500 DI 32 011' --name do1", &["already an object called do1"]);
    plant.refuses("add plant Crate0 'R500 DO 32 011' --name DO", &["reserved"]);
    plant.refuses("add plant Crate0 'R500 DO 32 011' --name 'my module'", &["cannot be a name"]);
    plant.refuses("remove plant Power1", &["needs a power module"]);
    plant.refuses("remove plant Crate0", &["one or two CPU modules"]);
    plant.refuses("remove plant MainTask", &["1 to 100 tasks"]);
    for _ in 6..40 {
        plant.done("add plant Crate0 'R500 DO 32 011'");
    }
    plant.refuses("add plant Crate0 'R500 DO 32 011'", &["at most 40 modules"]);
    plant.done("remove plant DO7");
    assert_eq!(plant.done("add plant Crate0 'R500 DO 32 011'"), "DO7\n");
}

#[test]
fn get_returns_what_set_was_given() {
    let plant = Plant::with_modules();
    plant.done(
        "set plant ai1 CH2.K0=-12,5 'ch2.range=0..10 v' ch2.mask=yes ch2.high_limit=1e3 io.ch2=Application.GVL.x",
    );
    let module = plant.json("get plant AI1");
    for (key, value) in [
        ("ch2.k0", json!(-12.5)),
        ("ch2.range", json!("0..10 V")),
        ("ch2.mask", json!(true)),
        ("ch2.high_limit", json!(1000)),
        ("ch2.low_limit", json!(null)),
        ("ch1.k1", json!(1)),
        ("io.ch2.Value", json!("GVL.x")),
    ] {
        assert_eq!(module.get(key), Some(&value), "{key}");
    }
    plant.done("set plant AI1 io.ch2= name=Levels");
    assert_eq!(plant.json("get plant Levels").get("io.ch2.Value"), None);
}

#[test]
fn one_bad_value_sets_none() {
    let plant = Plant::with_modules();
    plant.refuses("set plant MainTask interval_ms=20 priority=16", &["priority", "'16'", "from 0 to 15"]);
    plant.refuses("set plant MainTask intervall=20", &["did you mean interval_ms"]);
    plant.refuses("set plant AI1 ch9.k0=1", &["ch1 to ch8"]);
    plant.refuses("set plant AI1 io.ch0=GVL.x", &["ch1 to ch8"]);
    plant.refuses("set plant AI1 k0=1", &["ch1.k0"]);
    plant.refuses("set plant AI1 ch1.k0=1,234", &["ambiguous"]);
    plant.refuses("set plant AI1 ch1.k0=1e39", &["fits a REAL"]);
    plant.refuses("set plant DI1 ch1.debounce_ms=2.5", &["whole number"]);
    plant.refuses("set plant DI1 'io.ch1=a + b'", &["expected a variable"]);
    for wrong_usage in ["set plant DI1", "set plant DI1 ch1.mask", "add plant Crate0", "check", "csv export plant"] {
        plant.ends(2, wrong_usage);
    }
}

#[test]
fn bus_timing_follows_the_crates_and_the_tasks() {
    let plant = Plant::with_modules();
    let timing = || {
        let bus = plant.json("get plant Bus");
        ["poll_interval_ms", "master_timeout_ms", "module_timeout_ms"].map(|key| bus[key].as_u64().unwrap())
    };
    assert_eq!(timing(), [1, 20, 20]);
    for _ in 0..4 {
        plant.done("add plant Bus 'R500 Crate'");
    }
    plant.done("set plant Bus bus_cycle_ms=5 crates_per_cycle=2");
    assert_eq!(timing(), [13, 56, 56]);
    plant.done("set plant MainTask interval_ms=100");
    assert_eq!(timing(), [13, 100, 100]);

    plant.refuses("set plant Bus poll_interval_ms=3", &["computed"]);
    plant.refuses("set plant Bus master_timeout_ms=70", &["auto_timeouts"]);
    plant.done("set plant Bus master_timeout_ms=70 auto_timeouts=false");
    assert_eq!(timing(), [13, 70, 100]);
    plant.done("set plant Bus auto_timeouts=true bus_cycle_ms=41 crates_per_cycle=1");
    assert!(!plant.read(MANIFEST).contains("timeout"));
    plant.refuses("check plant", &["Bus poll_interval_ms: error", "205 ms"]);
}

#[test]
fn commands_that_run_at_once_all_take_effect() {
    let plant = Plant::with_modules();
    let code = plant.read(MAIN);
    let start = |channel| plant.command(&format!("set plant DI1 ch{channel}.invert=true")).spawn().unwrap();
    for mut child in (1..=8).map(start).collect::<Vec<_>>() {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(plant.read(MANIFEST).matches("invert").count(), 8);
    assert_eq!(plant.read(MAIN), code);
}

#[test]
fn a_mistyped_command_is_wrong_usage_and_opens_no_window() {
    let plant = Plant::with_modules();
    for (line, words) in [
        ("chek plant", "did you mean `check`?"),
        ("Check plant", "did you mean `check`?"),
        ("modles", "did you mean `models`?"),
        ("download plant", "'download' is neither a command nor a project's folder"),
    ] {
        let messages = plant.ends(2, line).1;
        assert!(messages.contains(words), "{messages}");
    }
    assert!(plant.done("help").contains("Exit status"));
    plant.refuses("new plant/ferrule.json", &["is a file"]);
}
