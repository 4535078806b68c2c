//! Conditions, hit counts, instances, log points, changes of variables and executed lines.

use ferrule_runtime_link::{
    Client, DebugPoint, FollowedFile, HitRule, LogLevel, PointRules, PointState, Reply, Request, SourceLine, Spot,
    State, Step,
};
use serde_json::json;

use crate::call_stack::values;
use crate::debugging::halt_after;
use crate::rig::{Rig, ask, eventually};

const FILE: &str = "src/PLC_PRG.st";
const PUMPS: &str =
    "FUNCTION_BLOCK Pump VAR_INPUT on : BOOL; END_VAR VAR runs : DINT; END_VAR VAR_TEMP step : INT; END_VAR
step := 1;
IF on THEN
runs := runs + step;
ELSE
runs := 0;
END_IF
END_FUNCTION_BLOCK
PROGRAM PLC_PRG VAR a, b : Pump; scan, level, setting : DINT; flags : WORD; p : POINTER TO INT; END_VAR
scan := scan + 1;
a(on := TRUE);
b(on := FALSE);
flags.0 := NOT flags.0; level := scan / 4;
IF scan = 6 THEN flags.1 := TRUE; END_IF
END_PROGRAM";

/// A line of the text that the controller has.
pub fn line(client: &Client, line: u32) -> SourceLine {
    let application = client.status().unwrap().application.unwrap();
    let source = application.sources.iter().find(|source| source.path == FILE).unwrap();
    SourceLine { file: FILE.into(), fingerprint: source.fingerprint, line }
}

pub fn at(client: &Client, number: u32, set: impl FnOnce(&mut PointRules)) -> DebugPoint {
    let mut rules = PointRules::default();
    set(&mut rules);
    DebugPoint { spot: Spot::Line(line(client, number)), rules }
}

fn change_of(path: &str) -> DebugPoint {
    DebugPoint { spot: Spot::Change(path.into()), rules: PointRules::default() }
}

pub fn set(client: &Client, points: Vec<DebugPoint>) -> Vec<PointState> {
    states(client, Request::SetPoints { points })
}

fn states(client: &Client, request: Request) -> Vec<PointState> {
    let Reply::Points { states } = ask(client, request) else { panic!() };
    states
}

pub fn logged(client: &Client, level: LogLevel) -> Vec<String> {
    let Reply::Log { entries } = ask(client, Request::Log { after: 0 }) else { panic!() };
    entries.into_iter().filter(|entry| entry.level == level).map(|entry| entry.text).collect()
}

fn pumps() -> (Rig, Client) {
    let rig = Rig::project(PUMPS).loaded();
    let client = rig.client();
    (rig, client)
}

#[test]
fn a_condition_sees_locals_members_and_globals() {
    let (_rig, client) = pumps();
    set(
        &client,
        vec![at(&client, 3, |it| it.condition = "step = 1 AND THIS^.runs >= 4 AND PLC_PRG.scan MOD 7 = 0".into())],
    );
    let halt = halt_after(&client, Request::Start);
    assert_eq!((halt.calls[0].instance.as_deref(), &*halt.user), (Some("PLC_PRG.a"), "engineer"));
    assert_eq!(values(&client, 0, "runs PLC_PRG.scan"), "6 7");
}

#[test]
fn only_hits_of_the_instance_count() {
    for (hits, scans) in [(HitRule::MultipleOf(3), [3, 6]), (HitRule::AtLeast(4), [4, 5])] {
        let (rig, client) = pumps();
        let point =
            at(&client, 2, |it| (it.instance, it.task, it.hits) = ("plc_prg.B".into(), "maintask".into(), hits));
        for scan in scans {
            set(&client, vec![point.clone()]);
            assert_eq!(halt_after(&client, Request::Start).calls[0].instance.as_deref(), Some("PLC_PRG.b"));
            assert_eq!(rig.number("PLC_PRG.scan"), scan);
            assert_eq!(states(&client, Request::PointStates)[0].hits, scan as u64);
        }
    }
}

#[test]
fn what_is_wrong_with_a_breakpoint_is_said_when_it_is_set() {
    let (rig, client) = pumps();
    let when = |text: &str| at(&client, 4, |it| it.condition = text.into());
    let other_text = SourceLine { fingerprint: 1, ..line(&client, 4) };
    let cases = [
        (when("rnus > 1"), "no variable `rnus` in Pump"),
        (when("runs"), "a BOOL is needed"),
        (when("runs == 1"), "one `=`"),
        (when("runs := 1"), "compare with `=`"),
        (when("(runs > 1"), "`)` is missing"),
        (when("on + 1 > 0"), "not defined for BOOL"),
        (when("runs > T#1s"), "not defined for DINT and TIME"),
        (when("Pump(1)"), "cannot be called"),
        (when("runs[1] = 2"), "takes no such indices"),
        (when("'ю"), "not closed"),
        (when(&"(".repeat(200)), "too deeply"),
        (at(&client, 4, |it| it.message = "{runs".into()), "not closed"),
        (at(&client, 4, |it| it.instance = "PLC_PRG.scan".into()), "not an instance"),
        (at(&client, 10, |it| it.instance = "PLC_PRG.a".into()), "the code of PLC_PRG"),
        (at(&client, 4, |it| it.task = "Fast".into()), "none named `Fast`"),
        (at(&client, 4, |it| it.hits = HitRule::MultipleOf(0)), "count from 1"),
        (at(&client, 5, |_| {}), "no statement"),
        (change_of("PLC_PRG"), "name a part"),
        (DebugPoint { spot: Spot::Line(other_text), rules: PointRules::default() }, "not built from this text"),
    ];
    let states = set(&client, cases.iter().map(|(point, _)| point.clone()).collect());
    for (state, (_, cause)) in states.iter().zip(&cases) {
        assert!(state.refusal.as_ref().is_some_and(|refusal| refusal.contains(cause)), "{cause}: {state:?}");
    }
    ask(&client, Request::Start);
    eventually(|| (rig.number("PLC_PRG.scan") > 2).then_some(()));
}

#[test]
fn a_log_point_and_a_condition_that_fails_halt_nothing() {
    let (rig, client) = pumps();
    let log = at(&client, 4, |it| {
        (it.message, it.hits) = ("{{runs}} {runs}, {on}, {1 / PLC_PRG.setting}".into(), HitRule::EqualTo(3))
    });
    set(&client, vec![log, at(&client, 10, |it| it.condition = "p^ = 0".into())]);
    ask(&client, Request::Start);
    eventually(|| (rig.number("PLC_PRG.scan") > 5).then_some(()));
    assert_eq!(logged(&client, LogLevel::LogPoint), ["src/PLC_PRG.st:4: {runs} 2, TRUE, <division by zero>"]);
    assert!(states(&client, Request::PointStates)[1].trouble.as_ref().unwrap().contains("not set"));
    assert_eq!(logged(&client, LogLevel::Warning).len(), 1);
}

#[test]
fn a_change_halts_right_after_its_statement() {
    let (rig, client) = pumps();
    set(&client, ["PLC_PRG.level", "PLC_PRG.flags.1", "PLC_PRG.setting"].map(change_of).into());
    let halt = halt_after(&client, Request::Start);
    assert_eq!(
        (halt.place.line, halt.change.unwrap()),
        (14, "PLC_PRG.level changed from 0 to 1 at src/PLC_PRG.st:13:25".into())
    );
    rig.online("write PLC_PRG.setting=5").done();
    // Nothing follows this statement in the scan.
    let halt = halt_after(&client, Request::Start);
    assert_eq!(halt.change.unwrap(), "PLC_PRG.flags.1 changed from FALSE to TRUE at src/PLC_PRG.st:14:18");
    assert_eq!(rig.number("PLC_PRG.scan"), 6);
}

#[test]
fn a_change_is_blamed_on_the_task_that_made_it_and_never_when_it_came_from_outside() {
    let rig = Rig::project(
        "VAR_GLOBAL ticks, setting : DINT; END_VAR
        PROGRAM PLC_PRG VAR i, x : DINT; END_VAR FOR i := 1 TO 20000 DO x := x + setting; END_FOR END_PROGRAM
        PROGRAM Fast ticks := ticks + 1; END_PROGRAM",
    );
    rig.ferrule("add plant Application Task --name Quick").done();
    rig.ferrule("set plant Quick programs=Fast priority=2 interval_ms=2 watchdog=false").done();
    rig.ferrule("set plant MainTask priority=12 watchdog=false").done();
    let rig = rig.loaded();
    let client = rig.client();
    let mut in_main_task = change_of("ticks");
    in_main_task.rules.task = "MainTask".into();
    let mut counted = change_of("ticks");
    counted.rules.message = "tick".into();
    assert!(set(&client, vec![in_main_task, change_of("setting"), counted]).iter().all(|it| it.refusal.is_none()));
    ask(&client, Request::Start);
    for command in ["write setting=1", "force setting=2", "release", "write setting=3", "stop"] {
        rig.online(command).done();
    }
    let hits: Vec<_> = states(&client, Request::PointStates).iter().map(|state| state.hits as i64).collect();
    assert_eq!(hits, [0, 0, rig.number("ticks")]);
}

#[test]
fn running_to_a_line_halts_there_once() {
    let (rig, client) = pumps();
    assert!(client.send(Request::RunTo { line: line(&client, 6) }).wait().is_err(), "it is stopped");
    ask(&client, Request::Start);
    assert_eq!(halt_after(&client, Request::RunTo { line: line(&client, 6) }).place.line, 6);
    assert_eq!(halt_after(&client, Request::Step { kind: Step::Out }).place.line, 13);
    assert_eq!(halt_after(&client, Request::RunTo { line: line(&client, 4) }).place.line, 4);
    let scan = rig.number("PLC_PRG.scan");
    ask(&client, Request::Start);
    eventually(|| (rig.number("PLC_PRG.scan") > scan + 3).then_some(()));
}

#[test]
fn the_lines_that_ran_are_those_of_the_chosen_instance() {
    let (rig, client) = pumps();
    ask(&client, Request::Start);
    let lines_of = |instance: &str| {
        let fingerprint = line(&client, 1).fingerprint;
        let files = vec![FollowedFile { file: FILE.into(), fingerprint, instances: vec![instance.into()] }];
        eventually(|| match ask(&client, Request::ExecutedLines { files: files.clone() }) {
            Reply::ExecutedLines { mut files } => files.remove(0),
            _ => panic!(),
        })
    };
    assert_eq!(lines_of("PLC_PRG.a"), [2, 3, 4, 10, 11, 12, 13, 14]);
    assert_eq!(lines_of("PLC_PRG.b"), [2, 3, 6, 10, 11, 12, 13, 14]);
    assert_eq!(rig.status()["state"], json!("run"));
}

#[test]
fn a_guarded_controller_keeps_its_debugging_and_takes_no_more() {
    let (rig, client) = pumps();
    let never = at(&client, 10, |it| it.condition = "scan < 0".into());
    let files =
        vec![FollowedFile { file: FILE.into(), fingerprint: line(&client, 1).fingerprint, instances: Vec::new() }];
    set(&client, vec![never.clone()]);
    ask(&client, Request::Start);
    rig.online("mode operational").refused("a breakpoint is set");
    rig.online("mode locked").done();
    let more = Request::SetPoints { points: vec![never.clone(), at(&client, 11, |_| {})] };
    for request in [more, Request::RunTo { line: line(&client, 11) }, Request::ExecutedLines { files: files.clone() }] {
        assert!(client.send(request).wait().unwrap_err().to_string().contains("Locked"));
    }
    assert_eq!(set(&client, vec![never]), [PointState::default()]);
    set(&client, Vec::new());
    rig.online("mode debug").done();
    ask(&client, Request::ExecutedLines { files });
    rig.online("mode operational").refused("the lines that ran are shown");
}

#[test]
fn a_breakpoint_never_lands_in_another_text() {
    for how in ["download plant --online-change", "download plant"] {
        let (rig, client) = pumps();
        let old_kind = rig.client();
        crate::debugging::set_breakpoints(&old_kind, &[10]);
        set(&client, vec![at(&client, 10, |_| {})]);
        rig.edit(
            &format!("\n{PUMPS}")
                .replace("END_FUNCTION_BLOCK\n", "END_FUNCTION_BLOCK ")
                .replace("scan + 1", "scan + 2"),
        );
        rig.online(how).done();
        ask(&client, Request::Start);
        eventually(|| (rig.number("PLC_PRG.scan") > 6).then_some(()));
        assert_eq!(client.status().unwrap().state, State::Run);
        assert!(states(&client, Request::PointStates)[0].refusal.is_some());
    }
}
