//! Breakpoints and steps.

use ferrule_image::Value;
use ferrule_runtime_link::{Assignment, Breakpoint, Client, Halt, Reply, Request, State, Step, Watch};
use serde_json::json;

use crate::rig::{Rig, ask, eventually};

const PROGRAM: &str = "FUNCTION_BLOCK Adder VAR_OUTPUT sum : DINT; END_VAR VAR_TEMP step : DINT; END_VAR
step := 2;
sum := sum + step;
END_FUNCTION_BLOCK
PROGRAM PLC_PRG VAR a, b : DINT; adders : ARRAY[1..2] OF Adder; END_VAR
a := a + 1;
adders[1]();
adders[2]();
b := b + 1;
END_PROGRAM";

pub fn set_breakpoints(client: &Client, lines: &[u32]) -> Reply {
    let breakpoints = lines.iter().map(|line| Breakpoint { file: "src/PLC_PRG.st".into(), line: *line }).collect();
    ask(client, Request::SetBreakpoints { breakpoints })
}

/// Sends a request, and waits for the halt that it leads to.
pub fn halt_after(client: &Client, request: Request) -> Halt {
    let earlier = client.status().unwrap().halt;
    ask(client, request);
    eventually(|| client.status()?.halt.filter(|halt| Some(halt) != earlier.as_ref()))
}

fn halted_at(line: u32) -> (Rig, Client) {
    let rig = Rig::project(PROGRAM).loaded();
    let client = rig.client();
    assert_eq!(set_breakpoints(&client, &[line, 4]), Reply::Breakpoints { accepted: vec![true, false] });
    assert_eq!(halt_after(&client, Request::Start).place.line, line);
    (rig, client)
}

#[test]
fn a_breakpoint_halts_before_its_line_on_every_scan() {
    let (rig, client) = halted_at(9);
    assert_eq!(rig.status()["state"], "breakpoint");
    assert_eq!(rig.read("PLC_PRG.a PLC_PRG.b"), json!([1, 0]));
    halt_after(&client, Request::Start);
    assert_eq!(rig.read("PLC_PRG.a PLC_PRG.b"), json!([2, 1]));
    set_breakpoints(&client, &[]);
    assert_eq!(rig.status()["state"], "breakpoint");
    ask(&client, Request::Start);
    eventually(|| (rig.number("PLC_PRG.b") > 5).then_some(()));
}

#[test]
fn steps_go_into_over_and_out_of_calls_and_on_to_the_next_scan() {
    use Step::{Into, Out, Over};
    let (_rig, client) = halted_at(6);
    set_breakpoints(&client, &[]);
    let steps = [Over, Over, Into, Over, Over, Over, Into, Into, Out, Out];
    let lines = steps.map(|kind| halt_after(&client, Request::Step { kind }).place.line);
    assert_eq!(lines, [7, 8, 2, 3, 9, 6, 7, 2, 8, 6]);
}

#[test]
fn a_halted_call_shows_its_instance_and_its_variables() {
    let (rig, client) = halted_at(3);
    let halt = halt_after(&client, Request::Start);
    let calls: Vec<_> = halt
        .calls
        .iter()
        .map(|call| (&*call.pou, call.instance.as_deref(), call.place.as_ref().unwrap().line))
        .collect();
    assert_eq!(calls, [("Adder", Some("PLC_PRG.adders[2]"), 3), ("PLC_PRG", None, 8)]);

    let in_call = |path: &str| Watch { path: path.into(), call: Some(0) };
    client.watch(&[in_call("step")]);
    assert_eq!(eventually(|| client.reading(&in_call("step"))).value, Ok(Value::Signed(2)));
    let set = |path, value| vec![Assignment::new(in_call(path), value)];
    ask(&client, Request::Write { assignments: set("step", "40") });
    assert!(client.send(Request::Force { assignments: set("step", "1") }).wait().is_err());
    halt_after(&client, Request::Step { kind: Step::Over });
    assert_eq!(rig.read("PLC_PRG.adders[1].sum PLC_PRG.adders[2].sum"), json!([2, 40]));
    eventually(|| client.reading(&in_call("step"))?.value.err());

    halt_after(&client, Request::Start);
    ask(&client, Request::Force { assignments: set("sum", "1") });
    assert_eq!(rig.status()["forces"][0]["variable"], "PLC_PRG.adders[1].sum");
}

#[test]
fn other_tasks_run_on_and_the_watchdog_waits() {
    let rig =
        Rig::project(&format!("{PROGRAM} PROGRAM Other VAR t : TON; END_VAR t(IN := TRUE, PT := T#2s); END_PROGRAM"));
    rig.ferrule("add plant Application Task --name Second").done();
    rig.ferrule("set plant Second programs=Other").done();
    let rig = rig.loaded();
    let client = rig.client();
    set_breakpoints(&client, &[6]);
    halt_after(&client, Request::Start);
    eventually(|| (rig.read("Other.t.Q") == json!([true])).then_some(()));
    halt_after(&client, Request::Start);
    assert_eq!(rig.read("PLC_PRG.b"), json!([1]));
}

#[test]
fn a_stop_finishes_the_halted_scan_and_a_reset_abandons_it() {
    let (rig, client) = halted_at(7);
    ask(&client, Request::Stop);
    assert_eq!((client.status().unwrap().state, rig.read("PLC_PRG.a PLC_PRG.b")), (State::Stop, json!([1, 1])));
    halt_after(&client, Request::Start);
    rig.online("download plant --online-change").refused("breakpoint");
    rig.online("reset cold").done();
    assert_eq!(rig.status()["state"], "stop");
    eventually(|| (client.status()?.state == State::Stop).then_some(()));
    assert_eq!(halt_after(&client, Request::Start).place.line, 7, "breakpoints outlast a reset");
}

#[test]
fn a_debugger_that_leaves_does_not_leave_the_plant_halted() {
    let (rig, client) = halted_at(7);
    drop(client);
    let notice = eventually(|| rig.status()["notices"][0].as_str().map(String::from));
    assert!(notice.contains("src/PLC_PRG.st:7:1"), "{notice}");
    eventually(|| (rig.number("PLC_PRG.b") > 5).then_some(()));
}
