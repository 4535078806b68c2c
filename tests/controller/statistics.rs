//! The tasks in `status`, and the reset of their figures.

use serde_json::json;

use crate::rig::{Rig, eventually};

#[test]
fn status_tells_of_each_task_and_the_figures_are_reset_for_one_or_all() {
    let rig = Rig::project("PROGRAM PLC_PRG VAR go : BOOL; END_VAR END_PROGRAM PROGRAM Other END_PROGRAM");
    rig.ferrule("add plant Application Task --name Alarm").done();
    rig.ferrule("set plant Alarm programs=Other kind=event event=PLC_PRG.go priority=3").done();
    let rig = rig.running();
    let scans = || [0, 1].map(|task| rig.status()["tasks"][task]["scans"].as_u64().unwrap());
    let alarm = rig.status()["tasks"][1].clone();
    let facts = ["name", "kind", "event", "priority", "state", "scans", "interval_us"].map(|key| alarm[key].clone());
    assert_eq!(json!(facts), json!(["Alarm", "event", "PLC_PRG.go", 3, "waiting", 0, 0]));

    rig.online("write PLC_PRG.go=TRUE").done();
    eventually(|| (scans()[0] > 0 && scans()[1] == 1).then_some(()));
    rig.online("stop").done();
    let main = rig.status()["tasks"][0].clone();
    let figure = |key: &str| main[key].as_u64().unwrap();
    assert!((figure("shortest_scan_us")..=figure("longest_scan_us")).contains(&figure("average_scan_us")));
    assert!((figure("least_jitter_us")..=figure("greatest_jitter_us")).contains(&figure("last_jitter_us")));
    assert!(rig.online("status").done().output.contains("task: Alarm, on PLC_PRG.go, 1 scans, last "));

    rig.online("reset-statistics alarm").done();
    assert_eq!(scans(), [figure("scans"), 0]);
    rig.online("reset-statistics Nobody").refused("Nobody");
    rig.online("reset-statistics").done();
    assert_eq!(scans(), [0, 0]);
}
