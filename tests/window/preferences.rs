//! The language, the theme, the zoom and the keys.

use std::process::Command;

use egui::{Key, Modifiers, Shape, Theme, vec2};
use ferrule::window::Preferences;

use crate::user::{CODE, FERRULE, User};

const CONTROL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

impl User {
    pub fn choose_russian(&mut self) {
        self.menu("View", "Language");
        self.click("Menu: Русский");
        self.see_exactly("Файл");
    }

    fn preferences(&self) -> Preferences {
        self.harness.state().as_ref().unwrap().preferences().clone()
    }

    fn listen_for_keys_of(&mut self, command: &str) {
        self.fill("Filter of commands", command);
        let button = self.see(&format!("Keys of {command}:"));
        self.click(&button);
    }
}

#[test]
fn language_theme_and_zoom_change_at_once_and_hold_at_the_next_start() {
    let mut user = User::at_start_page();
    user.menu("View", "Theme");
    user.click("Menu: Light theme");
    user.choose_russian();
    user.chord(Modifiers::COMMAND, Key::Equals);
    user.chord(Modifiers::COMMAND, Key::Plus);

    let mut user = User::preferring(user.preferences());
    user.see_exactly("Справка");
    assert_eq!((user.harness.ctx.theme(), user.harness.ctx.zoom_factor()), (Theme::Light, 1.25));
    user.chord(Modifiers::COMMAND, Key::Num0);
    user.menu("Вид", "Язык");
    user.click("Menu: Язык системы");
    user.see_exactly("Help");
    assert_eq!(user.harness.ctx.zoom_factor(), 1.0);
}

#[test]
fn in_russian_the_menus_and_bars_fit_and_a_notice_leaves_the_menus_free() {
    let mut user = User::with_program("PROGRAM PLC_PRG\nVAR x : INT; END_VAR\nEND_PROGRAM\n");
    user.simulate();
    user.prepare("PLC_PRG.x", "5");
    user.press(Key::F7);
    user.see("1 FORCED");
    user.choose_russian();
    assert_eq!(user.place("Собрать").top(), user.place("Снять все фиксации").top());
    let (left, right) = (user.place("ЗАФИКСИРОВАНО: 1"), user.place("Режим отладки"));
    assert!(left.right() < right.left() && left.y_range().contains(right.center().y));
    for (title, last) in [("Файл", "Выход"), ("Вид", "Масштаб"), ("Отладка", "Снять все фиксации")]
    {
        user.click(title);
        user.place(&format!("Menu: {last}"));
        user.press(Key::Escape);
    }

    let missing = user.home.path().join("missing");
    user.harness.state_mut().as_mut().unwrap().open_project(&missing);
    let notice = user.see("missing");
    assert!(user.place(&notice).left() > user.place("Справка").right());
}

#[test]
fn a_narrow_status_bar_gives_up_words_and_keeps_every_item() {
    let mut user = User::with_empty_program();
    user.simulate();
    let wide = user.place("Debug mode").width();
    user.harness.set_size(vec2(380.0, 720.0));
    assert!(user.place("Debug mode").width() < wide / 2.0);
    assert!(user.place("Simulation").right() < user.place("Switch: RUN").left());
}

#[test]
fn a_notice_shows_no_backticks() {
    let mut user = User::with_program("PROGRAM PLC_PRG\nVAR x : INT; END_VAR\nEND_PROGRAM\n");
    user.simulate();
    user.prepare("PLC_PRG.x", "five");
    user.chord(Modifiers::COMMAND, Key::F7);
    user.see("Dismiss");
    let is_plain = |shape: &Shape| matches!(shape, Shape::Text(text) if text.galley.text().contains(" five is not"));
    assert!(user.harness.output().shapes.iter().any(|clipped| is_plain(&clipped.shape)));
}

#[test]
fn new_keys_replace_the_old_ones_and_are_shown_and_remembered() {
    let mut user = User::at_start_page();
    user.menu("Help", "Keyboard shortcuts…");
    user.listen_for_keys_of("New project");
    user.press(Key::K);
    user.see("K is needed for typing");
    user.chord(Modifiers::COMMAND, Key::A);
    user.see("Ctrl+A is kept for editors");
    user.chord(CONTROL_SHIFT, Key::K);
    user.see_exactly("Keys of New project: Ctrl+Shift+K");

    let mut user = User::preferring(user.preferences());
    user.click("File");
    let is_shown = |shape: &Shape| matches!(shape, Shape::Text(text) if text.galley.text().trim() == "Ctrl+Shift+K");
    assert!(user.harness.output().shapes.iter().any(|clipped| is_shown(&clipped.shape)));
    user.press(Key::Escape);
    user.chord(Modifiers::COMMAND, Key::N);
    assert!(!user.shows("takes its name"));
    user.chord(CONTROL_SHIFT, Key::K);
    user.see("takes its name");
}

#[test]
fn keys_that_are_taken_name_their_owner_and_move_only_with_consent() {
    let mut user = User::at_start_page();
    user.menu("Help", "Keyboard shortcuts…");
    user.listen_for_keys_of("Download");
    user.press(Key::F11);
    user.see("F11 belongs to \"Build\"");
    user.press(Key::Escape);
    user.see_exactly("Keys of Download: ");
    user.listen_for_keys_of("Download");
    user.press(Key::F11);
    user.press(Key::Enter);
    user.see_exactly("Keys of Download: F11");

    user.fill("Filter of commands", "build");
    user.see_exactly("Keys of Build: ");
    user.click("Reset the keys of Build");
    user.see("F11 belongs to \"Download\"");
    user.click("Reassign");
    user.see_exactly("Keys of Build: F11");
    user.click("Clear the keys of Build");
    user.see_exactly("Keys of Build: ");
    user.click("Reset all");
    user.click("Reset them");
    assert!(user.preferences() == Preferences::default());
}

#[test]
fn the_keys_of_code_stay_with_the_tree_while_it_has_the_keyboard() {
    let mut user = User::with_empty_program();
    user.see(CODE);
    user.open("DI1");
    user.press(Key::F2);
    user.see("Rename");
}

#[test]
fn commands_speak_russian_only_when_asked_to() {
    let complaint = |variable, value| {
        let output = Command::new(FERRULE).arg("chek").env_remove("FERRULE_LANGUAGE").env(variable, value).output();
        String::from_utf8(output.unwrap().stderr).unwrap()
    };
    assert!(complaint("LC_ALL", "ru_RU.UTF-8").contains("did you mean `check`?"));
    assert!(complaint("FERRULE_LANGUAGE", "ru").contains("может быть, `check`?"));
}
