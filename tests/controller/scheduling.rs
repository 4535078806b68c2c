//! The kinds of task, their priorities and their watchdogs, in virtual and in real time.

use ferrule_runtime_link::{Activity, Reply, Request, TaskStatistics};
use serde_json::json;

use crate::rig::{Rig, ask, eventually};

const KINDS: &str = "VAR_GLOBAL flag : BOOL; order : STRING; END_VAR
PROGRAM PLC_PRG VAR n : DINT; is_manual, given : BOOL; END_VAR
n := n + 1; flag := SEL(is_manual, n MOD 5 >= 3, given); END_PROGRAM
PROGRAM OnEdge VAR n : DINT; END_VAR n := n + 1; END_PROGRAM
PROGRAM OnLevel VAR n : DINT; END_VAR n := n + 1; END_PROGRAM
PROGRAM Free VAR n : DINT; END_VAR n := n + 1; END_PROGRAM";

fn kinds() -> Rig {
    Rig::with_modules(KINDS)
        .with_task("Edge", "kind=event event=flag programs=OnEdge")
        .with_task("Level", "kind=status event=flag programs=OnLevel priority=6")
        .with_task("Idle", "kind=freewheeling programs=Free priority=15")
}

fn statistics(rig: &Rig, name: &str) -> TaskStatistics {
    let Reply::Tasks { tasks } = ask(&rig.client(), Request::Tasks) else { panic!("no tasks") };
    tasks.into_iter().find(|task| task.name == name).unwrap()
}

#[test]
fn each_kind_runs_by_its_rule_in_virtual_time() {
    // The flag is TRUE from 20 to 40 ms and from 70 to 90 ms, and the last scan is at 100 ms.
    let counts = kinds().run("--cycles 11", "PLC_PRG.n OnEdge.n OnLevel.n Free.n");
    assert_eq!(counts, json!([11, 2, 40, 101]));
}

#[test]
fn run_counts_the_first_cyclic_task_and_keeps_the_priorities() {
    let mark = |name: &str| format!("PROGRAM {name} order := CONCAT(order, '{}'); END_PROGRAM\n", &name[..1]);
    let program = format!(
        "VAR_GLOBAL order : STRING; go : BOOL := TRUE; END_VAR\n{}",
        ["PLC_PRG", "A", "B", "C"].map(mark).concat()
    );
    let rig = Rig::project(&program)
        .with("MainTask", "kind=event event=go priority=9")
        .with_task("Slow", "programs=A,B interval_ms=30 priority=7")
        .with_task("Fast", "programs=C interval_ms=15 priority=2");
    assert_eq!(rig.run("--cycles 2", "order"), json!(["CABPCCAB"]));
    assert_eq!(rig.run("--cycles 2 --interval 45ms --set go=FALSE", "order"), json!(["CABCCCAB"]));
}

#[test]
fn event_tasks_that_trigger_each_other_do_not_hold_up_virtual_time() {
    let program = "VAR_GLOBAL ping : BOOL := TRUE; pong : BOOL; n : DINT; END_VAR PROGRAM PLC_PRG ; END_PROGRAM
        PROGRAM A ping := FALSE; pong := TRUE; n := n + 1; END_PROGRAM PROGRAM B pong := FALSE; ping := TRUE; END_PROGRAM";
    let rig = Rig::project(program).with_task("One", "kind=event event=ping programs=A");
    assert_eq!(rig.with_task("Two", "kind=event event=pong programs=B").run("--cycles 2", "n"), json!([101]));
}

#[test]
fn each_kind_runs_by_its_rule_in_a_controller() {
    let rig = kinds().loaded();
    rig.online("write PLC_PRG.is_manual=TRUE").done();
    rig.online("start").done();
    rig.await_counting("Free.n");
    assert_eq!(rig.read("OnEdge.n OnLevel.n"), json!([0, 0]));
    assert_eq!(statistics(&rig, "Edge").activity, Activity::Waiting);
    for edges in 1..=2 {
        rig.online("write PLC_PRG.given=TRUE").done();
        rig.await_counting("OnLevel.n");
        rig.online("write PLC_PRG.given=FALSE").done();
        rig.await_values("flag OnEdge.n", json!([false, edges]));
    }
    eventually(|| (statistics(&rig, "Level").activity == Activity::Waiting).then_some(()));
    let level = rig.number("OnLevel.n");
    rig.await_counting("PLC_PRG.n");
    assert_eq!(rig.read("OnEdge.n OnLevel.n"), json!([2, level]));
}

#[test]
fn an_input_starts_a_task_although_no_other_runs() {
    let rig = Rig::with_modules("PROGRAM PLC_PRG VAR n : DINT; END_VAR n := n + 1; DO1.ch1 := DI1.ch1; END_PROGRAM");
    let rig = rig.with("MainTask", "kind=event event=DI1.ch1");
    assert_eq!(rig.run("--cycles 20 --set sim.DI1.ch1=TRUE", "PLC_PRG.n sim.DO1.ch1"), json!([1, true]));
    let rig = rig.running();
    rig.online("write sim.DI1.ch1=TRUE").done();
    rig.await_values("PLC_PRG.n sim.DO1.ch1", json!([1, true]));
}

#[test]
fn a_less_urgent_task_never_runs_within_a_more_urgent_one() {
    let program = "VAR_GLOBAL low : DINT; END_VAR
        PROGRAM PLC_PRG VAR n, i, seen, broken : DINT; END_VAR
        seen := low; FOR i := 1 TO 3000000 DO IF low <> seen THEN broken := broken + 1; EXIT; END_IF END_FOR n := n + 1;
        END_PROGRAM
        PROGRAM Busy VAR i : DINT; END_VAR FOR i := 1 TO 3000000 DO low := low + 1; END_FOR END_PROGRAM";
    let rig = Rig::project(program).with("MainTask", "watchdog=false interval_ms=30");
    let rig = rig.with_task("Low", "kind=freewheeling programs=Busy priority=9 watchdog=false").running();
    eventually(|| (rig.number("PLC_PRG.n") > 30 && statistics(&rig, "Low").scans > 3).then_some(()));
    assert_eq!(rig.number("PLC_PRG.broken"), 0);
}

#[test]
fn tasks_of_different_priorities_share_the_pool() {
    let user = |name: &str, times: u32| {
        format!(
            "PROGRAM {name} VAR n, i : DINT; p : POINTER TO DINT; END_VAR
            FOR i := 1 TO {times} DO p := __NEW(DINT, 4); __DELETE(p); END_FOR n := n + 1; END_PROGRAM\n"
        )
    };
    let rig =
        Rig::project(&(user("PLC_PRG", 1) + &user("Busy", 100_000))).with("MainTask", "interval_ms=1 watchdog=false");
    let rig = rig.with_task("Low", "kind=freewheeling programs=Busy priority=9 watchdog=false").running();
    eventually(|| (rig.number("PLC_PRG.n") > 500 && rig.number("Busy.n") > 3).then_some(()));
}

/// Each scan lasts for as long as `wait` says.
const WAITING: &str = "PROGRAM PLC_PRG VAR n : DINT; wait, began : TIME; END_VAR
n := n + 1; began := TIME();
WHILE TIME() - began < wait DO ; END_WHILE
END_PROGRAM";

#[test]
fn the_watchdog_allows_as_many_overruns_as_its_sensitivity_says() {
    let rig = Rig::project(WAITING).with("MainTask", "watchdog_ms=20 sensitivity=100").loaded();
    rig.online("write PLC_PRG.wait=T#40ms").done();
    rig.online("start").done();
    rig.await_state("exception");
    assert!(rig.online("status").done().output.contains("100 scans in a row"));
    let figures = statistics(&rig, "MainTask");
    assert!(figures.scans >= 100 && figures.overruns == figures.scans && figures.missed >= 200, "{figures:?}");
    assert_eq!(figures.activity, Activity::Failed);

    rig.online("reset cold").done();
    rig.online("write PLC_PRG.wait=T#1h").done();
    rig.online("start").done();
    rig.await_state("exception");
    assert!(rig.online("status").done().output.contains("longer than T#2s"));
    assert_eq!(rig.number("PLC_PRG.n"), 1);
}

#[test]
fn statistics_count_the_scans_until_they_are_reset() {
    let rig = Rig::project(WAITING).with("MainTask", "watchdog=false").loaded();
    rig.online("write PLC_PRG.wait=T#3ms").done();
    rig.online("start").done();
    rig.await_counting("PLC_PRG.n");
    rig.online("stop").done();
    let figures = statistics(&rig, "MainTask");
    assert_eq!((figures.scans as i64, figures.activity), (rig.number("PLC_PRG.n"), Activity::Stopped));
    let TaskStatistics { shortest_scan, average_scan, longest_scan, .. } = figures;
    assert!(shortest_scan.as_millis() >= 2 && shortest_scan <= average_scan && average_scan <= longest_scan);
    assert!((figures.least_jitter..=figures.greatest_jitter).contains(&figures.last_jitter));
    let client = rig.client();
    assert!(client.send(Request::ResetStatistics { task: Some("Other".into()) }).wait().is_err());
    ask(&client, Request::ResetStatistics { task: Some("maintask".into()) });
    let figures = statistics(&rig, "MainTask");
    assert_eq!((figures.scans, figures.longest_scan.as_nanos()), (0, 0));
}
