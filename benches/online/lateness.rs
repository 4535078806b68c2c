//! How late the scans of a 1 ms task begin, beside a thread that only sleeps until each millisecond.

use std::time::{Duration, Instant};

use ferrule_runtime_link::{Reply, Request};

use crate::controller::{Controller, ask, image};

const COUNT: usize = 20_000;
/// In nanoseconds.
const INTERVAL: i64 = 1_000_000;

pub fn measure() {
    let program = format!(
        "PROGRAM PLC_PRG VAR starts : ARRAY[1..{COUNT}] OF LINT; last : LINT; i : DINT; END_VAR
        last := LTIME_TO_LINT(LTIME()); IF i < {COUNT} THEN i := i + 1; starts[i] := last; END_IF END_PROGRAM"
    );
    let controller = Controller::running(image(&program, Duration::from_nanos(INTERVAL as u64)));
    let (client, origin) = (controller.client(), Instant::now());
    let wake = |_| {
        let rest = INTERVAL - origin.elapsed().as_nanos() as i64 % INTERVAL;
        std::thread::sleep(Duration::from_nanos(rest as u64));
        origin.elapsed().as_nanos() as i64
    };
    let bare: Vec<_> = (0..COUNT).map(wake).collect();
    while crate::number(&client, "PLC_PRG.i") < COUNT as u64 {}
    ask(&client, Request::Stop);
    let watches = (1..=COUNT).map(|index| format!("PLC_PRG.starts[{index}]").into()).collect();
    let Reply::Values { readings } = ask(&client, Request::Read { watches }) else { panic!("no values") };
    let number = |it: &ferrule_runtime_link::Reading| it.value.as_ref().ok()?.to_string().parse().ok();
    let starts: Vec<i64> = readings.iter().map(|reading| number(reading).expect("a number")).collect();
    let Reply::Tasks { tasks } = ask(&client, Request::Tasks) else { panic!("no statistics") };
    // Scans fall due a whole number of intervals before the last one did.
    let due = crate::number(&client, "PLC_PRG.last") as i64 - tasks[0].last_jitter.as_nanos() as i64;
    println!("\n| Lateness | Median | 99th percentile |");
    for (name, times, due) in [("A 1 ms task", starts, due), ("A bare loop", bare, 0)] {
        let next_due = |earlier: i64| earlier + INTERVAL - (earlier - due).rem_euclid(INTERVAL);
        let mut late: Vec<_> = times.windows(2).map(|pair| (pair[1] - next_due(pair[0])).max(0) / 1000).collect();
        late.sort();
        println!("| {name} | {} µs | {} µs |", late[COUNT / 2], late[COUNT * 99 / 100]);
    }
}
