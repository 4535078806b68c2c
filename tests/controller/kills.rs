//! The controller is killed at seeded moments, and must come back with a whole application and matching values.

use std::thread;
use std::time::{Duration, Instant};

use ferrule_image::{Value, fingerprint};

use ferrule_runtime_link::{Client, Reply, Request, State};

use crate::rig::{Rig, ask};

const KILLS_FOR_A_SEED: u64 = 100;

/// The versions lay their variables out differently. Each task spends its scan between two counters that it keeps
/// equal, and fills an array, which takes several pages of the store, with the same number.
fn program(version: u64) -> String {
    let counters = |name: &str, kept: &str, rounds: u32| {
        format!(
            "PROGRAM {name} VAR {kept} one : DINT; pad : ARRAY[0..{version}] OF INT; all : ARRAY[1..4000] OF DINT; other : DINT; END_VAR
            VAR i, round : DINT; END_VAR VAR CONSTANT version : DINT := {version}; END_VAR
            one := one + 1;
            FOR round := 1 TO {rounds} DO FOR i := 1 TO 4000 DO all[i] := one; END_FOR END_FOR
            other := other + 1;
            END_PROGRAM\n"
        )
    };
    counters("PLC_PRG", "PERSISTENT", 20) + &counters("Slow", "RETAIN", 200)
}

/// A program's version and its count, once all that it keeps equal is seen to be so.
fn count(client: &Client, program: &str, moment: &str) -> (u64, i128) {
    let names = ["version", "one", "other", "all[1]", "all[2000]", "all[4000]"];
    let watches = names.iter().map(|name| format!("{program}.{name}").into()).collect();
    let Reply::Values { readings } = ask(client, Request::Read { watches }) else { panic!("no values") };
    let number = |value: &Value| value.to_string().parse::<i128>().unwrap();
    let numbers: Vec<_> = readings.iter().map(|reading| number(reading.value.as_ref().unwrap())).collect();
    assert!(numbers[2..].iter().all(|other| *other == numbers[1]), "{program} has {numbers:?} after {moment}");
    (numbers[0] as u64, numbers[1])
}

fn survives_kills(seed: u64) {
    let rig = Rig::project(&program(0)).with("MainTask", "interval_ms=2 watchdog=false");
    let mut rig = rig.with_task("Background", "kind=freewheeling programs=Slow priority=9 watchdog=false").powered();
    let images = [0, 1].map(|version| {
        rig.edit(&program(version));
        rig.image().to_bytes()
    });
    let mut client = rig.client();
    let began = Instant::now();
    ask(&client, Request::Download { image: images[0].clone(), online_change: false });
    ask(&client, Request::Start);
    // The moments are spread over what a download takes here, and somewhat more.
    let (mut download, mut version, mut confirmed, mut changes) = (began.elapsed(), 0, 0, 0);
    for kill in 0..KILLS_FOR_A_SEED {
        let chance = fingerprint(&fingerprint(&[seed, kill].map(u64::to_le_bytes).concat()).to_be_bytes()) % 1000;
        let online_change = [None, Some(false), Some(true)][kill as usize % 3];
        let moment = format!("kill {kill} of seed {seed}, with online change {online_change:?}");
        let image = images[1 - version as usize].clone();
        let pending = online_change.map(|online_change| client.send(Request::Download { image, online_change }));
        let (began, span) =
            (Instant::now(), if pending.is_some() { download * 5 / 4 } else { Duration::from_millis(600) });
        let mut reply = None;
        while began.elapsed() < span * chance as u32 / 1000 {
            thread::sleep(Duration::from_micros(200));
            if reply.is_none()
                && let Some(came) = pending.as_ref().and_then(|pending| pending.poll())
            {
                (reply, download) = (Some(came.unwrap()), began.elapsed());
            }
        }
        rig.power_off();
        rig.power_on("");
        client = rig.client();
        let status = client.status().unwrap();
        assert_eq!((status.state, &status.notices[..]), (State::Run, &[][..]), "after {moment}");
        let ((now, counted), (same, _)) = (count(&client, "PLC_PRG", &moment), count(&client, "Slow", &moment));
        assert_eq!((same, status.application.unwrap().fingerprint), (now, fingerprint(&images[now as usize])));
        assert!(pending.is_some() || now == version, "the version changed by itself after {moment}");
        assert!(reply.is_none() || now != version, "a confirmed download was lost after {moment}");
        assert!(counted >= confirmed, "the count fell from {confirmed} to {counted} after {moment}");
        changes += u64::from(now != version);
        // A command returns once the retained values are stored.
        ask(&client, Request::Start);
        (version, confirmed) = (now, counted);
    }
    assert!(confirmed > 0 && changes > 0, "the kills came too early to prove anything");
}

#[test]
fn a_hundred_kills_leave_a_whole_application() {
    survives_kills(1);
}

#[test]
fn so_do_a_hundred_others() {
    survives_kills(2);
}
