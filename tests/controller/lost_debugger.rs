//! However a debugger goes, the task that it has halted goes on, and the log tells of it.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::{fs, thread};

use ferrule_runtime_link::{Client, LogLevel, Request, Step};

use crate::breakpoints::{at, logged, set};
use crate::debugging::halt_after;
use crate::rig::{COUNTER, Rig, eventually};

/// Stands between one client and the controller.
struct Cable {
    to_controller: TcpStream,
    is_silent: Arc<AtomicBool>,
}

fn connect_by_cable(rig: &mut Rig) -> (Client, Cable) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let controller = std::mem::replace(&mut rig.address, listener.local_addr().unwrap().to_string());
    let (to_controller, (sender, cable)) = (TcpStream::connect(&controller).unwrap(), mpsc::channel());
    thread::spawn(move || {
        let (to_client, is_silent) = (listener.accept().unwrap().0, Arc::new(AtomicBool::new(false)));
        for ends in [[&to_client, &to_controller], [&to_controller, &to_client]] {
            let ([mut from, mut to], is_silent) = (ends.map(|end| end.try_clone().unwrap()), is_silent.clone());
            thread::spawn(move || {
                let mut bytes = [0; 4096];
                while let Ok(count @ 1..) = from.read(&mut bytes) {
                    if !is_silent.load(Relaxed) {
                        to.write_all(&bytes[..count]).ok();
                    }
                }
            });
        }
        sender.send(Cable { to_controller, is_silent })
    });
    let client = rig.client();
    rig.address = controller;
    (client, cable.recv().unwrap())
}

fn goes_on_after(leave: impl FnOnce(&Cable)) {
    let mut rig = Rig::project(COUNTER).loaded();
    // Another engineer is logged in, and only looks.
    let bystander = rig.client();
    set(&bystander, Vec::new());
    let (client, cable) = connect_by_cable(&mut rig);
    set(&client, vec![at(&client, 1, |_| {})]);
    halt_after(&client, Request::Start);
    assert_eq!(eventually(|| bystander.status()?.halt).user, "engineer");
    rig.online("read PLC_PRG.count").ended(0, "warning: MainTask is halted at src/PLC_PRG.st:1:");
    leave(&cable);
    eventually(|| (rig.number("PLC_PRG.count") > 3).then_some(()));
    eventually(|| bystander.status()?.notices.iter().any(|notice| notice.contains("(engineer) left")).then_some(()));
    let log = logged(&bystander, LogLevel::Warning);
    assert!(matches!(&log[..], [halt, end] if halt.contains("is halted") && end.contains("went on")), "{log:?}");
}

#[test]
fn a_killed_debugger_ends_its_halt() {
    goes_on_after(|cable| cable.to_controller.shutdown(Shutdown::Both).unwrap());
}

#[test]
fn a_silent_link_ends_its_halt() {
    goes_on_after(|cable| cable.is_silent.store(true, Relaxed));
}

#[test]
fn a_step_takes_the_halt_over_and_the_log_outlasts_a_restart() {
    let mut rig = Rig::project(COUNTER).loaded();
    let (first, second) = (rig.client(), rig.client());
    set(&first, vec![at(&first, 1, |it| it.condition = "count = 0".into())]);
    halt_after(&first, Request::Start);
    eventually(|| second.status()?.halt);
    halt_after(&second, Request::Step { kind: Step::Over });
    drop(first);
    eventually(|| rig.online("log").done().output.contains("breakpoints of engineer ended").then_some(()));
    assert_eq!(rig.status()["state"], "breakpoint");
    drop(second);
    rig.await_state("run");
    eventually(|| fs::read_to_string(rig.path("plc/controller.log")).ok()?.contains("went on").then_some(()));
    rig.power_off();
    rig.power_on("");
    let log = rig.online("--json log").json().to_string();
    assert!(log.contains("MainTask went on") && log.matches("the controller has started").count() == 2, "{log}");
}

#[test]
fn a_damaged_log_is_put_aside_and_reported() {
    let mut rig = Rig::project(COUNTER).powered();
    rig.power_off();
    fs::write(rig.path("plc/controller.log"), b"\xff\0 no log").unwrap();
    rig.power_on("");
    assert!(rig.online("log").done().output.contains("warning: the log was damaged"));
    assert_eq!(fs::read(rig.path("plc/controller.log.old")).unwrap(), b"\xff\0 no log");
}
