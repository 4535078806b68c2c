//! Copying, moving and disabling in the device tree.

use egui::{Event, Key, Modifiers, vec2};

use crate::user::User;

const DI: &str = "R500 DI 32 011";

fn two_series() -> User {
    let additions = [("Crate0", DI), ("Crate0", "R500 DO 32 011"), ("Bus", "R500 Crate"), ("Bus", "R200 Crate")];
    User::with_plant("R500 CU 00 051", &additions)
}

#[test]
fn objects_go_through_the_clipboard() {
    let mut user = two_series();
    user.open("DI1");
    user.holding(Modifiers::COMMAND, |user| user.open("DO1"));
    let both = user.clip(Event::Copy).unwrap();
    user.open("Crate1");
    user.paste_objects(&both);
    assert_eq!(user.children_of("Crate1"), ["Crate1_In", "Power2", "DI2", "DO2", "Crate1_Out"]);

    user.open("DI1");
    let cut = user.clip(Event::Cut).unwrap();
    user.open("DI2");
    user.paste_objects(&cut);
    assert_eq!(user.children_of("Crate1")[2..5], ["DI2", "DI1", "DO2"]);

    user.open("Crate2_Link");
    user.paste_objects(&cut);
    user.see("only modules of its own series");
    user.paste_objects("a shopping list");
    user.see("The clipboard holds no objects");
    assert_eq!(user.clip(Event::Cut), None);
    user.see("starts with one interface module");
    assert!(!user.shows("Not saved"));
}

#[test]
fn a_drag_moves_and_with_ctrl_copies() {
    let mut user = two_series();
    let (from, to) = (user.row("DO1"), user.row("DI1"));
    user.drag(from.center(), to.center() - vec2(0.0, 6.0));
    assert_eq!(user.children_of("Crate0")[3..5], ["DO1", "DI1"]);
    let (from, to) = (user.row("DI1"), user.row("Crate1"));
    user.holding(Modifiers::COMMAND, |user| user.drag(from.center(), to.center()));
    assert_eq!(user.children_of("Crate1"), ["Crate1_In", "Power2", "DI2", "Crate1_Out"]);

    let to = user.row("Crate2");
    user.carry(from.center(), to.center());
    user.see("only modules of its own series");
    user.press(Key::Escape);
    user.harness.drop_at(to.center());
    assert_eq!(user.children_of("Crate0")[3..5], ["DO1", "DI1"]);
}

#[test]
fn the_keyboard_walks_selects_and_removes() {
    let mut user = two_series();
    user.open("CPU1");
    user.press(Key::ArrowDown);
    user.chord(Modifiers::ALT, Key::ArrowDown);
    assert_eq!(user.children_of("Crate0")[3..5], ["DO1", "DI1"]);
    user.chord(Modifiers::SHIFT, Key::ArrowUp);
    user.press(Key::Delete);
    assert_eq!(user.children_of("Crate0"), ["Crate0_In", "Power1", "CPU1", "Crate0_Out"]);
    user.chord(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.children_of("Crate0").len(), 6);
}

#[test]
fn rows_tell_what_is_disabled_healthy_and_failed() {
    let mut user = two_series();
    user.ask_of("DO1", "Disable");
    user.see_exactly("DO1: disabled");
    user.simulate();
    user.see_exactly("DI1: healthy");
    user.prepare("sim.DI1.offline", "TRUE");
    user.chord(Modifiers::COMMAND, Key::F7);
    user.see_exactly("DI1: hardware error");
    user.see_exactly("Crate0: hardware error");
    user.see_exactly("Crate1: healthy");
    user.ask_of("DO1", "Enable");
    user.see_no("DO1: disabled");
}

#[test]
fn a_large_plant_has_widgets_only_for_what_is_in_view() {
    let mut user = User::with_plant("R500 CU 00 051", &[("Bus", "R500 Crate"); 255]);
    user.open("Bus");
    user.see("Crate1 at address 1");
    assert!(user.names().len() < 250 && !user.shows("Crate255"), "{:?}", user.names());
    user.press(Key::End);
    user.row("Crate255_Out");
    user.press(Key::ArrowLeft);
    user.press(Key::Enter);
    assert_eq!(user.value("Address of Crate255"), "255");
}

#[test]
fn several_modules_are_dragged_together_and_keep_their_order() {
    let mut user = two_series();
    user.open("DI1");
    user.holding(Modifiers::SHIFT, |user| user.open("DO1"));
    let (from, to) = (user.row("DO1"), user.row("Power1"));
    user.drag(from.center(), to.center() - vec2(0.0, 6.0));
    assert_eq!(user.children_of("Crate0")[1..4], ["DI1", "DO1", "Power1"]);
    let (from, to) = (user.row("DI1"), user.row("Crate1"));
    user.drag(from.center(), to.center());
    assert_eq!(user.children_of("Crate1"), ["Crate1_In", "Power2", "DI1", "DO1", "Crate1_Out"]);
}

#[test]
fn keys_go_on_with_a_pasted_copy_and_after_a_dialog() {
    let mut user = two_series();
    user.open("DI1");
    let copy = user.clip(Event::Copy).unwrap();
    user.paste_objects(&copy);
    user.press(Key::F2);
    user.fill("Name", "Spare\n");
    user.see_no("Code that uses the old name");
    // A renaming waits for the analysis.
    user.row("Spare");
    user.harness.run_steps(4);
    user.chord(Modifiers::COMMAND, Key::E);
    assert_eq!(user.children_of("Crate0")[3..5], ["DI1", "Spare"]);
    assert_eq!(user.saved("Spare", "disabled"), "true");
}

#[test]
fn a_full_tab_bar_scrolls_to_the_editor_in_front() {
    let mut user = User::with_plant("R500 CU 00 051", &[("Crate0", "R500 DI 32 011"); 16]);
    (1..=16).for_each(|number| user.open(&format!("DI{number}")));
    for name in ["DI16", "DI1"] {
        user.open(name);
        let (tab, tree) = (user.place_as(name, Some(egui::Role::Tab)), user.row(name));
        assert!(tab.left() >= tree.right() && tab.right() <= user.harness.ctx.content_rect().right() + 1.0, "{tab}");
    }
}
