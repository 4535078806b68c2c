//! The window without a pointer: the palette, opening by name, tabs, panels and menus.

use egui::{Event, Key, Modifiers};
use egui_kittest::kittest::NodeT;

use crate::user::{CODE, User};

const CONTROL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

impl User {
    /// Runs a command from the palette.
    pub fn run_from_palette(&mut self, typed: &str) {
        self.chord(CONTROL_SHIFT, Key::P);
        self.harness.run_steps(2);
        self.write(&format!("{typed}\n"));
        self.harness.run_steps(4);
    }

    /// Waits until the keyboard is in the widget of this name.
    pub fn see_keyboard_in(&mut self, name: &str) {
        self.wait(&format!("the keyboard in {name}"), |user| {
            let mut nodes = user.harness.root().children_recursive();
            nodes.any(|node| node.is_focused() && node.accesskit_node().label().as_deref() == Some(name)).then_some(())
        });
    }
}

#[test]
fn the_palette_runs_what_is_possible_and_gives_the_keyboard_back() {
    let mut user = User::with_empty_program();
    user.click(CODE);
    user.run_from_palette("step over");
    user.see("Type the name of a command");
    user.press(Key::Escape);
    user.see_keyboard_in(CODE);
    user.run_from_palette("toggle break");
    user.see_no("Type the name of a command");
    user.see_keyboard_in(CODE);
    user.run_from_palette("about");
    user.see("Free to use");
}

#[test]
fn the_palette_knows_english_names_in_russian_and_follows_the_arrows() {
    let mut user = User::at_start_page();
    user.run_from_palette("russian");
    user.see_exactly("Файл");
    user.chord(CONTROL_SHIFT, Key::P);
    user.see("Введите название команды");
    user.write("zoom");
    user.see_exactly("Увеличить");
    user.press(Key::ArrowDown);
    user.press(Key::Enter);
    user.wait("a smaller zoom", |user| (user.harness.ctx.zoom_factor() < 1.0).then_some(()));
}

#[test]
fn a_file_opens_by_a_part_of_its_name_with_the_keyboard_in_it() {
    let mut user = User::with_empty_program();
    user.chord(Modifiers::COMMAND, Key::W);
    user.see_no(CODE);
    user.chord(Modifiers::COMMAND, Key::P);
    user.see("Type the name of a file");
    user.write("nothing like it\n");
    user.see("Nothing has such a name");
    user.chord(Modifiers::COMMAND, Key::A);
    user.write("prg.st\n");
    user.see_keyboard_in(CODE);
}

#[test]
fn keys_go_through_tabs_and_panels_and_back_to_the_code() {
    let mut user = User::with_empty_program();
    user.chord(Modifiers::COMMAND, Key::Tab);
    user.see_no(CODE);
    user.chord(Modifiers::COMMAND, Key::PageUp);
    user.see_keyboard_in(CODE);

    user.chord(Modifiers::ALT, Key::Num0);
    user.see_keyboard_in("PLC");
    user.press(Key::ArrowDown);
    user.chord(Modifiers::COMMAND, Key::F6);
    user.see_keyboard_in(CODE);
    user.chord(Modifiers::COMMAND, Key::F6);
    user.chord(Modifiers::COMMAND, Key::Tab);
    user.see("Variable of new watch");
    user.chord(Modifiers::SHIFT, Key::Escape);
    user.see_no("Variable of new watch");
    user.see_keyboard_in(CODE);

    user.chord(Modifiers::ALT, Key::Num3);
    user.write("PLC_PRG.gone\n");
    user.see("PLC_PRG.gone");
    user.chord(Modifiers::ALT, Key::Num1);
    user.see_keyboard_in(CODE);
    assert!(!user.shows("Not saved"));
}

#[test]
fn the_menus_open_by_key_and_its_letter_is_not_typed() {
    let mut user = User::with_empty_program();
    user.see_keyboard_in(CODE);
    let press = Event::Key { key: Key::F, physical_key: None, pressed: true, repeat: false, modifiers: Modifiers::ALT };
    user.harness.input_mut().events.extend([press, Event::Text("а".into())]);
    user.see("Menu: Quit");
    user.press(Key::ArrowLeft);
    user.see("Menu: About Ferrule");
    user.press(Key::ArrowUp);
    user.see_keyboard_in("Menu: About Ferrule");
    user.press(Key::Enter);
    user.see("Free to use");
    user.see_no("Menu: About Ferrule");
    user.press(Key::Escape);
    user.see_keyboard_in(CODE);
    assert!(!user.shows("Not saved"));
}

#[test]
fn a_project_is_made_with_tab_and_enter() {
    let mut user = User::at_start_page();
    user.see("New project");
    user.press(Key::Tab);
    user.see_keyboard_in("New project");
    user.press(Key::Enter);
    user.see_keyboard_in("Folder");
    user.press(Key::Enter);
    user.see("State: OFFLINE");
}

#[test]
fn what_is_typed_while_the_palette_opens_goes_into_it() {
    let mut user = User::with_empty_program();
    user.see_keyboard_in(CODE);
    let press = Event::Key { key: Key::P, physical_key: None, pressed: true, repeat: false, modifiers: CONTROL_SHIFT };
    user.harness.input_mut().events.push(press);
    for letter in "about".chars() {
        user.harness.input_mut().events.push(Event::Text(letter.into()));
        user.harness.step();
    }
    assert_eq!(user.value("Type the name of a command"), "about");
    assert!(!user.shows("Not saved"));
}

#[test]
fn a_command_is_found_by_its_menu_and_the_projects_names_come_before_a_librarys() {
    let mut user = User::with_program("PROGRAM PLC_PRG END_PROGRAM\nFUNCTION Packaging END_FUNCTION");
    user.see("Unfold ");
    user.chord(CONTROL_SHIFT, Key::P);
    user.see("Type the name of a command");
    user.write("language");
    user.see("Русский");
    user.press(Key::Escape);
    user.chord(Modifiers::COMMAND, Key::P);
    user.see("Type the name of a file");
    user.write("pac\n");
    user.see("Ln 2, Col");
    assert!(!user.shows("Bits.st"));
}

#[test]
fn another_language_does_not_make_the_project_differ() {
    let mut user = User::with_empty_program();
    user.simulate();
    user.run_from_palette("russian");
    assert!(user.shows("Файл") && !user.shows("Проект отличается"));
}
