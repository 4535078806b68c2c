//! The views without a pointer.

use egui::{Key, Modifiers};
use egui_kittest::kittest::NodeT;

use crate::user::User;

const PROGRAM: &str = "PROGRAM PLC_PRG\nVAR\n    count : INT;\nEND_VAR\ncount := count + 1;\nEND_PROGRAM\n";

impl User {
    /// The name of what has the keyboard.
    fn at_keyboard(&self) -> String {
        let focused = self.harness.root().children_recursive().find(|node| node.accesskit_node().is_focused());
        focused.and_then(|node| node.accesskit_node().label()).unwrap_or_default()
    }

    /// Presses a key until the keyboard is on something whose name has `part`.
    fn press_until(&mut self, key: Key, part: &str) {
        for _ in 0..120 {
            if self.at_keyboard().contains(part) {
                return;
            }
            self.press(key);
        }
        panic!("{key:?} never reaches {part}, and is at {:?}", self.at_keyboard());
    }
}

#[test]
fn a_modules_menu_opens_works_and_closes_by_keys() {
    let mut user = User::with_program(PROGRAM);
    user.open("Crate0");
    user.click("Module DI1");
    user.chord(Modifiers::ALT, Key::Enter);
    user.see_exactly("Update device…");
    assert_eq!(user.at_keyboard(), "Open");
    user.press(Key::Escape);
    user.see_no("Update device…");
    assert_eq!(user.at_keyboard(), "Module DI1");

    user.press(Key::Menu);
    user.press_until(Key::ArrowDown, "Disable");
    user.press(Key::Enter);
    user.see_no("Update device…");
    assert_eq!(user.at_keyboard(), "Module DI1");
    user.save();
    assert_eq!(user.saved("DI1", "disabled"), "true");
}

#[test]
fn the_enter_that_chooses_an_entry_does_not_answer_its_dialog() {
    let mut user = User::with_program(PROGRAM);
    user.open("Crate0");
    user.click("Module DI1");
    user.press(Key::Menu);
    user.press_until(Key::ArrowDown, "Insert module…");
    user.press(Key::Enter);
    user.see("Type to search");
    user.press(Key::Escape);
    user.see_no("Type to search");
    assert_eq!(user.at_keyboard(), "Module DI1");
}

#[test]
fn a_tables_menu_its_submenu_and_the_trace_cursors_work_by_keys() {
    let mut user = User::with_program(PROGRAM);
    user.simulate();
    user.fill("Variable of new watch", "PLC_PRG.count\n");
    user.click("Variable of PLC_PRG.count");
    user.chord(Modifiers::ALT, Key::Enter);
    user.press_until(Key::ArrowDown, "Show as");
    user.press(Key::Enter);
    user.press_until(Key::ArrowDown, "Hexadecimal");
    user.press(Key::Enter);
    user.see_no("Fill down");
    user.see("PLC_PRG.count = 16#");

    user.press(Key::Menu);
    user.press_until(Key::ArrowDown, "Add to the trace");
    user.press(Key::Enter);
    user.click("Start trace");
    user.wait("some samples", |user| user.shows("Plot of PLC_PRG.count").then_some(()));
    user.click("Stop trace");
    user.see("Trace: stopped");
    user.press_until(Key::Tab, "Plot of PLC_PRG.count");
    user.see("The arrows move cursor A");
    user.press(Key::Home);
    user.see("A right click sets cursor B");
    user.chord(Modifiers::SHIFT, Key::Home);
    user.see("B − A: 0.0000 s, scans: 0");
}

#[test]
fn a_message_is_reached_and_followed_by_keys() {
    let mut user = User::with_program("PROGRAM PLC_PRG\nmissing := 1;\nEND_PROGRAM\n");
    user.see("`missing`");
    user.open("Crate0");
    user.see("Module DI1");
    user.press_until(Key::Tab, "`missing`");
    user.chord(Modifiers::ALT, Key::Enter);
    user.see_exactly("Copy");
    assert!(user.shows("Module DI1"), "the menu's key is no click");
    user.press(Key::Escape);
    user.press(Key::Enter);
    user.see_no("Module DI1");
}
