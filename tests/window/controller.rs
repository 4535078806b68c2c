//! Logging in to a controller that runs by itself.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::{Child, Command, Stdio};

use egui::Key;
use ferrule::simulator::{CERTIFICATE, LISTENING};

use crate::user::{CODE, FERRULE, User};

const PROGRAM: &str = "PROGRAM PLC_PRG\nVAR speed : INT := 7; END_VAR\nspeed := speed;\nEND_PROGRAM\n";

pub struct Controller {
    process: Child,
    pub address: String,
    certificate: String,
}

impl Controller {
    pub fn start(user: &User, folder: &str, address: &str) -> Self {
        let mut command = Command::new(FERRULE);
        command.args(["runtime", "--listen", address, "--dir"]).arg(user.home.path().join(folder));
        command.env("FERRULE_USER", "admin").env("FERRULE_PASSWORD", "right password");
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut lines = BufReader::new(process.stdout.as_mut().unwrap()).lines();
        let mut after = |start| lines.next().unwrap().unwrap().strip_prefix(start).unwrap().to_owned();
        let (address, certificate) = (after(LISTENING), after(CERTIFICATE));
        Self { process, address, certificate }
    }
}

impl Drop for Controller {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

pub fn log_in(user: &mut User, address: &str, password: &str) {
    user.click("Log in");
    user.fill("Address", address);
    user.fill("User", "admin");
    user.fill("Password", &format!("{password}\n"));
}

#[test]
fn a_controller_is_trusted_loaded_lost_and_found_again() {
    let mut user = User::with_program(PROGRAM);
    let controller = Controller::start(&user, "plc", "127.0.0.1:0");
    let address = controller.address.clone();
    user.click("Line 3");
    log_in(&mut user, &address, "wrong password");
    user.see(&controller.certificate);
    user.click("Trust and log in");
    user.see("refused the login");
    user.fill("Password", "right password\n");
    user.see("has no application");
    user.see("The breakpoints were disabled");
    user.click("Download now");
    user.see("State: STOP");
    user.press(Key::F5);
    user.see("State: RUN");
    user.see_exactly("PLC_PRG.speed = 7");

    user.menu("View", "Tasks");
    user.see("Scans of MainTask");
    drop(controller);
    user.see("State: LINK LOST");
    user.see("these are the last figures seen");
    user.see(&format!("The link to the controller at {address} is lost"));
    user.see_exactly("PLC_PRG.speed = 7, stale");
    assert_eq!(user.value(CODE), PROGRAM);

    let controller = Controller::start(&user, "plc", &address);
    user.see_exactly("PLC_PRG.speed = 7");
    assert!(!user.shows("Download now"));
    user.see_no("these are the last figures seen");
    user.see("Scans of MainTask");

    user.click("PLC_PRG.speed = 7");
    user.write("9");
    user.press(Key::F7);
    user.see("1 FORCED");
    user.click("Log out");
    user.click("Release and log out");
    user.see("State: OFFLINE");

    drop(controller);
    let _impostor = Controller::start(&user, "other", &address);
    log_in(&mut user, &address, "right password");
    user.see("has changed, so this may be another controller");
    assert!(!user.shows("Trust and log in"));
}

#[test]
fn a_port_that_another_program_holds_is_named() {
    let mut user = User::with_empty_program();
    let other = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = other.local_addr().unwrap().to_string();
    std::thread::spawn(move || {
        let (mut stream, _) = other.accept().unwrap();
        stream.write_all(b"HTTP/1.1 400 Bad Request\r\n\r\n").unwrap();
        std::io::copy(&mut stream, &mut std::io::sink()).ok();
    });
    log_in(&mut user, &address, "right password");
    user.see(&format!("{address} is not a Ferrule controller"));
    assert_eq!(user.value("Address"), address);
}
