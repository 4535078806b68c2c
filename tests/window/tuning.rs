//! Changing parameters online.

use egui::{Key, Modifiers};

use crate::user::User;

#[test]
fn a_parameter_is_changed_in_the_controller_marked_and_then_kept() {
    let mut user = User::with_empty_program();
    user.simulate();
    user.open("AI1");
    user.click("Channels");
    user.click("the controller");
    user.fill("K1 of AI1.ch1", "2,5\n");
    user.see("1 CHANGED ONLINE");
    user.see("Differs from the project, which has 1");
    assert_eq!(user.value("K1 of AI1.ch1"), "2.5");
    assert!(!user.shows("Not saved"));

    user.click("the project");
    assert_eq!(user.value("K1 of AI1.ch1"), "1");
    user.see("Differs from the controller, which has 2.5");
    user.click("Keep in the project");
    user.see_no("Differs from");
    user.save();
    assert_eq!(user.saved("AI1", "ch1.k1"), "2.5");

    user.click("Discard");
    user.see_no("CHANGED ONLINE");
    user.see("Differs from the controller, which has 1");
}

fn with_k1_changed_online() -> User {
    let mut user = User::with_empty_program();
    user.open("AI1");
    user.click("Channels");
    user.fill("K0 of AI1.ch1", "7\n");
    user.simulate();
    user.click("the controller");
    user.fill("K1 of AI1.ch1", "2.5\n");
    user.see("1 CHANGED ONLINE");
    user
}

#[test]
fn what_would_end_a_change_offers_to_keep_it() {
    let mut user = with_k1_changed_online();
    for (modifiers, key) in [(Modifiers::NONE, Key::F6), (Modifiers::COMMAND, Key::O)] {
        user.chord(modifiers, key);
        user.see("such as ch1.k1 = 2.5 of AI1");
        user.click("Cancel");
    }
    user.see("1 CHANGED ONLINE");
    user.chord(Modifiers::COMMAND, Key::F8);
    user.click("Keep them");
    user.see("OFFLINE");
    user.save();
    assert_eq!(user.saved("AI1", "ch1.k1"), "2.5");
}

#[test]
fn undo_after_a_change_online_leaves_the_project_alone() {
    let mut user = with_k1_changed_online();
    user.chord(Modifiers::COMMAND, Key::Z);
    user.see("Undo does not reach the controller");
    user.click("the project");
    assert_eq!(user.value("K0 of AI1.ch1"), "7");
    user.chord(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.value("K0 of AI1.ch1"), "0");
}

#[test]
fn the_drawn_pages_show_and_change_what_the_strip_says() {
    let mut user = User::with_plant("R500 CU 00 051", &[("Crate0", "R500 AI 08 041")]);
    user.ask_of("AI1", "Make redundant assembly");
    user.click("Of three modules");
    user.save();
    user.simulate();
    user.click("the controller");
    user.click("Analog vote: Maximum");
    user.see("1 CHANGED ONLINE");
    user.see("Differs from the project, which has Median");
    user.open("PLC");
    user.see("Parameters of");
    user.fill("Bus cycle", "4\n");
    user.see_exactly("Poll interval: 4 ms");
    user.click("the project");
    user.see_exactly("Poll interval: 1 ms");
    assert!(!user.shows("Not saved"));
}
