//! The editor of a bus.

use egui::{Key, vec2};

use crate::user::User;

#[test]
fn crates_are_added_reordered_and_opened() {
    let mut user = User::with_plant("R500 CU 00 051", &[("Bus", "R600 Crate")]);
    user.open("Bus");
    user.click("Add a crate to Bus");
    user.write("r050\n");
    user.press(Key::Escape);
    let (from, to) = (user.place("Crate2 at address 2"), user.place("Crate1 at address 1"));
    user.drag(from.center(), to.center() - vec2(30.0, 0.0));
    assert_eq!(user.children_of("Bus"), ["Crate0", "Crate2", "Crate1"]);
    user.double_click("Crate1 at address 1");
    user.see("Empty slot 3");
}

#[test]
fn the_timing_follows_the_typing_and_names_an_interval_that_is_too_long() {
    let mut user = User::with_plant("R500 CU 00 051", &[("Bus", "R500 Crate"); 4]);
    user.open("Bus");
    user.see_exactly("Poll interval: 5 ms");
    user.fill("Bus cycle", "4");
    user.see_exactly("Poll interval: 20 ms");
    user.see_exactly("Master / module timeout: 77 / 77 ms");
    user.see_exactly("Worst-case response time: 90 ms");
    user.write("1");
    user.see("Error: 205 ms is over the limit of 200 ms");
    user.press(Key::Escape);
    user.see_exactly("Poll interval: 5 ms");
    user.fill("Crates per cycle", "2\n");
    user.see_exactly("Poll interval: 3 ms");
    user.save();
    assert_eq!([user.saved("Bus", "bus_cycle_ms"), user.saved("Bus", "crates_per_cycle")], ["1", "2"]);
}

#[test]
fn the_other_kind_of_bus_has_the_same_editor_and_shows_live_state() {
    let mut user = User::with_plant("R500 CU 00 051", &[("Bus", "R500 Crate"), ("Crate1", "R500 DI 32 011")]);
    user.ask_of("Bus", "Update device…");
    user.click("Update");
    user.open("Bus");
    user.see_exactly("RegulBus");
    user.simulate();
    user.see_exactly("Crate1 at address 1, healthy");
    user.prepare("sim.Crate1.offline", "TRUE");
    user.chord(egui::Modifiers::COMMAND, Key::F7);
    user.see_exactly("Crate1 at address 1, hardware error");
    user.see_exactly("Crate0 at address 0, healthy");
}
