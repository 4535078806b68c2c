//! Redundant assemblies.

use egui::{Key, Modifiers};

use crate::user::User;

fn with_assembly(size: &str) -> User {
    let mut user = User::with_plant("R500 CU 00 051", &[("Crate0", "R500 AI 08 041")]);
    user.ask_of("AI1", "Make redundant assembly");
    user.click(size);
    user.see_exactly("AI2: in the redundant assembly Assembly1");
    user
}

fn write(user: &mut User, path: &str, value: &str) {
    user.prepare(path, value);
    user.chord(Modifiers::COMMAND, Key::F7);
    user.click(&format!("Stop watching {path}"));
}

#[test]
fn members_and_strategies_are_changed_on_the_assemblys_page() {
    let mut user = with_assembly("Of two modules");
    user.see("Analog vote: Maximum");
    assert!(!user.shows("Median") && !user.shows("when degraded"));
    user.click("Add a module");
    user.see("There is no free R500 AI 08 041");
    user.press(Key::Escape);
    user.ask_of("Crate0", "Add module…");
    user.write("AI 08 041\n\n");
    user.press(Key::Escape);
    user.click("Add a module");
    user.click("AI4 in Crate0, address 0");
    user.click("Analog vote: Median");
    user.click("Analog vote when degraded: Maximum");
    user.click("Replace AI1");
    user.click("AI3 in Crate0, address 0");
    user.save();
    let saved = ["modules", "analog_vote", "analog_vote_degraded"].map(|key| user.saved("Assembly1", key));
    assert_eq!(saved, ["AI3, AI2, AI4", "median", "max"]);
    user.click("Take AI2 out");
    user.save();
    assert_eq!(user.saved("Assembly1", "modules"), "AI3, AI4");
    user.open("Crate0");
    user.see("AI3 is in the redundant assembly Assembly1");
}

#[test]
fn the_page_says_which_module_has_failed() {
    let mut user = with_assembly("Of three modules");
    user.simulate();
    for (module, signal) in [("AI1", "10.0"), ("AI2", "12.0"), ("AI3", "19.0")] {
        write(&mut user, &format!("sim.{module}.ch1"), signal);
    }
    user.see("Assembly1.ch1.Value = 12");
    user.see("Fault of Assembly1.ch2.Value");
    user.see_exactly("All 3 modules answer.");
    user.see_no("Fault of Assembly1.ch1.Value");
    write(&mut user, "sim.AI2.offline", "TRUE");
    user.see("Degraded: AI2 has failed");
    user.see("Fault of AI2.ch1.Value");
    user.see_exactly("Assembly1: degraded");
    user.see("Assembly1.ch1.Value = 10");
    write(&mut user, "sim.AI1.offline", "TRUE");
    write(&mut user, "sim.AI3.offline", "TRUE");
    user.see("Failed: no module works");
}
