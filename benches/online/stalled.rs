//! A client that has stopped reading.

use std::io::{self, Read};
use std::net::{TcpListener, TcpStream};
use std::thread;

use ferrule_runtime_link::{Client, Watch};

use crate::controller::{Controller, log_in};

/// Enough for the login and the first values.
const PASSED: u64 = 100_000;

/// Subscribes through a relay that soon takes nothing more from the controller, but passes the heartbeats on.
pub fn client(controller: &Controller, watches: &[Watch]) -> Client {
    let (relay, target) = (TcpListener::bind("127.0.0.1:0").expect("a port"), controller.address.clone());
    let address = relay.local_addr().expect("an address").to_string();
    thread::spawn(move || -> io::Result<u64> {
        let (near, far) = (relay.accept()?.0, TcpStream::connect(target)?);
        let (from, mut to) = (far.try_clone()?, near.try_clone()?);
        thread::spawn(move || io::copy(&mut from.take(PASSED), &mut to));
        io::copy(&mut &near, &mut &far)
    });
    let client = log_in(address);
    client.watch(watches);
    client
}
