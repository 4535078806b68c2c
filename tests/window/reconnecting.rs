//! A link that stalls, breaks and comes back, and the forces that are left behind.

use std::io::{Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::process::Command;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use egui::{Key, Modifiers};
use ferrule_runtime_link::{Identity, Reading, Reply, Request, Server, Service, Session, Status, Watch};

use crate::controller::{Controller, log_in};
use crate::user::{FERRULE, User};

const PROGRAM: &str = "PROGRAM PLC_PRG
VAR speed : INT := 7; other : INT; p : POINTER TO INT; END_VAR
IF other = 0 THEN p := ADR(speed); ELSE p := ADR(other); END_IF
END_PROGRAM
";

/// Passes bytes on between the window and a controller, until it is told otherwise.
#[derive(Default)]
struct Proxy {
    /// Towards the controller, and back.
    is_stalled: [AtomicBool; 2],
    sockets: Mutex<Vec<TcpStream>>,
}

impl Proxy {
    /// Gives its own address too.
    fn to(controller: &str) -> (Arc<Self>, String) {
        let (proxy, listener) = (Arc::new(Self::default()), TcpListener::bind("127.0.0.1:0").unwrap());
        let (address, controller, this) =
            (listener.local_addr().unwrap().to_string(), controller.to_owned(), proxy.clone());
        thread::spawn(move || {
            for near in listener.incoming().flatten() {
                let Ok(far) = TcpStream::connect(&controller) else { continue };
                for (way, (from, to)) in [(&near, &far), (&far, &near)].into_iter().enumerate() {
                    this.sockets.lock().unwrap().push(from.try_clone().unwrap());
                    let (this, from, to) = (this.clone(), from.try_clone().unwrap(), to.try_clone().unwrap());
                    thread::spawn(move || this.pass(way, from, to));
                }
            }
        });
        (proxy, address)
    }

    fn pass(&self, way: usize, mut from: TcpStream, mut to: TcpStream) {
        let mut bytes = [0; 4096];
        while let Ok(count @ 1..) = from.read(&mut bytes) {
            while self.is_stalled[way].load(SeqCst) {
                thread::sleep(Duration::from_millis(10));
            }
            if to.write_all(&bytes[..count]).is_err() {
                break;
            }
        }
        to.shutdown(Shutdown::Both).ok();
    }

    fn stall(&self, ways: [bool; 2]) {
        self.is_stalled.iter().zip(ways).for_each(|(flag, is_stalled)| flag.store(is_stalled, SeqCst));
    }

    fn cut(&self) {
        self.sockets.lock().unwrap().drain(..).for_each(|socket| _ = socket.shutdown(Shutdown::Both));
        self.stall([false; 2]);
    }
}

/// A user who is logged in, through a proxy, to a controller that runs the project.
fn online() -> (User, Controller, Arc<Proxy>) {
    let mut user = User::with_program(PROGRAM);
    let controller = Controller::start(&user, "plc", "127.0.0.1:0");
    command(&user, &controller, &["download", "project"]);
    command(&user, &controller, &["start"]);
    let (proxy, address) = Proxy::to(&controller.address);
    log_in(&mut user, &address, "right password");
    user.click("Trust and log in");
    user.see_exactly("PLC_PRG.speed = 7");
    user.menu("View", "Watch");
    (user, controller, proxy)
}

/// What `ferrule online` prints for another client.
fn command(user: &User, controller: &Controller, words: &[&str]) -> String {
    let mut command = Command::new(FERRULE);
    command.args(["online", &controller.address, "--trust"]).args(words).current_dir(user.home.path());
    command.env("HOME", user.home.path()).env("XDG_CONFIG_HOME", user.home.path());
    let output = command.env("FERRULE_USER", "admin").env("FERRULE_PASSWORD", "right password").output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_silent_link_shows_stale_values_and_sends_no_write() {
    let (mut user, controller, proxy) = online();
    user.prepare("PLC_PRG.speed", "8\n");
    proxy.stall([true, true]);
    user.see("State: NO ANSWER");
    user.see_exactly("PLC_PRG.speed = 7, stale");
    user.chord(Modifiers::COMMAND, Key::F7);
    assert!(user.shows("Nothing was sent") || user.shows("LINK LOST"));
    proxy.stall([false, false]);
    user.see_exactly("PLC_PRG.speed = 7, prepared 8");
    assert_eq!(command(&user, &controller, &["read", "PLC_PRG.speed"]), "PLC_PRG.speed = 7\n");

    // The controller goes on sending, but does not hear what is watched.
    proxy.stall([true, false]);
    user.fill("Variable of new watch", "PLC_PRG.speed.1\n");
    user.see_exactly("PLC_PRG.speed = 7, stale");
    proxy.stall([false, false]);
    user.see_exactly("PLC_PRG.speed.1 = TRUE");
}

#[test]
fn a_write_whose_answer_is_lost_is_not_repeated() {
    let (mut user, controller, proxy) = online();
    user.prepare("PLC_PRG.speed", "8\n");
    let button = user.place("Write PLC_PRG.speed");
    proxy.stall([false, true]);
    user.click_at(button.center(), egui::PointerButton::Primary);
    user.wait("the write", |user| command(user, &controller, &["read", "PLC_PRG.speed"]).contains('8').then_some(()));
    command(&user, &controller, &["write", "PLC_PRG.speed=3"]);
    proxy.cut();
    user.see("is back");
    user.see_exactly("PLC_PRG.speed = 3, prepared 8");
    user.menu("View", "Messages");
    user.see("There was no answer to the request to set the value");
}

#[test]
fn what_is_being_typed_is_refused_when_its_row_comes_to_show_another_variable() {
    let (mut user, controller, _proxy) = online();
    user.fill("Variable of new watch", "PLC_PRG.p^\n");
    user.see_exactly("PLC_PRG.p^ = 7");
    user.fill("Prepared value of PLC_PRG.p^", "9");
    command(&user, &controller, &["write", "PLC_PRG.other=1"]);
    user.see_exactly("PLC_PRG.p^ = 1");
    user.press(Key::Enter);
    user.see("the row shows another variable");
    assert!(!user.shows("prepared"));
}

#[test]
fn after_a_restart_the_link_is_back_with_no_breakpoint_and_never_with_another_certificate() {
    let (mut user, controller, _proxy) = online();
    user.prepare("PLC_PRG.speed", "9");
    user.press(Key::F7);
    user.see("1 FORCED");
    user.click("Line 3");
    user.see("State: HALTED");
    user.see("and controls nothing until F5");
    let address = controller.address.clone();
    drop(controller);
    user.see("State: LINK LOST");
    let controller = Controller::start(&user, "plc", &address);
    user.see("1 force ended meanwhile");
    user.see_exactly("Disabled");
    user.menu("View", "Watch");
    user.see_exactly("PLC_PRG.speed = 7");
    user.prepare("PLC_PRG.other", "4");
    user.chord(Modifiers::COMMAND, Key::F7);
    user.wait("a scan", |user| command(user, &controller, &["read", "PLC_PRG.p^"]).contains('4').then_some(()));
    user.see("State: RUN");

    drop(controller);
    let _impostor = Controller::start(&user, "other", &address);
    user.see("has changed, so this may be another controller");
    user.see("Log in again");
    assert!(user.shows("State: LINK LOST") && !user.shows("Reconnecting"));
}

#[test]
fn closing_the_project_keeps_or_releases_the_forces_as_the_user_says() {
    let (mut user, controller, _proxy) = online();
    command(&user, &controller, &["force", "PLC_PRG.speed=2"]);
    user.see("1 FORCED");
    for (answer, afterwards) in [("Leave them forced", "2 (forced)"), ("Release and close", "2")] {
        user.menu("File", "Close project");
        user.see("PLC_PRG.speed = 2, by admin");
        user.click(answer);
        user.see_no("State:");
        assert_eq!(command(&user, &controller, &["read", "PLC_PRG.speed"]), format!("PLC_PRG.speed = {afterwards}\n"));
        if answer == "Leave them forced" {
            user.open_saved();
            log_in(&mut user, &controller.address, "right password");
            user.click("Trust and log in");
            user.see_exactly("PLC_PRG.speed = 2, forced");
        }
    }
}

/// A controller whose password changes after the first login. It counts the logins.
#[derive(Default)]
struct Locksmith(AtomicUsize);

impl Service for Locksmith {
    fn log_in(&self, _: &str, _: &str, _: SocketAddr) -> Result<Arc<dyn Session>, String> {
        if self.0.fetch_add(1, SeqCst) == 0 { Ok(Arc::new(Self::default())) } else { Err("wrong password".into()) }
    }
}

impl Session for Locksmith {
    fn handle(&self, _: Request) -> Result<Reply, String> {
        Err("there is no application".into())
    }

    fn status(&self) -> Status {
        Status::default()
    }

    fn sample(&self, _: &Arc<[Watch]>) -> Option<Vec<Reading>> {
        None
    }
}

#[test]
fn a_password_that_is_refused_is_not_tried_again() {
    let (listener, locksmith) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::new(Locksmith::default()));
    let (proxy, address) = Proxy::to(&listener.local_addr().unwrap().to_string());
    let runtime = tokio::runtime::Runtime::new().unwrap();
    runtime.spawn(Server::new(listener, &Identity::generate().unwrap()).unwrap().serve(locksmith.clone()));
    let mut user = User::with_empty_program();
    log_in(&mut user, &address, "right password");
    user.click("Trust and log in");
    user.see("State: NO APPLICATION");
    proxy.cut();
    user.see("The link stays lost until you log in again");
    assert!(user.shows("Log in again") && !user.shows("Reconnecting"));
    assert_eq!(locksmith.0.load(SeqCst), 2);
}
