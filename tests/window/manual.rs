//! The manual in the window.

use egui::{Key, Modifiers, Role};

use crate::user::User;

impl User {
    /// Waits until a heading of the manual's text is at the top of its window.
    fn see_heading(&mut self, title: &str) {
        use egui_kittest::kittest::Queryable;
        self.wait(title, |user| {
            let mut headings =
                user.harness.query_all_by_role(Role::Label).filter(|it| it.value().as_deref() == Some(title));
            headings.any(|heading| (0.0..200.0).contains(&heading.rect().top())).then_some(())
        });
    }
}

#[test]
fn the_manual_opens_without_a_project_and_is_searched_and_left_by_key() {
    let mut user = User::at_start_page();
    user.press(Key::F1);
    user.see_heading("The IDE");
    user.see_keyboard_in("Search the manual");
    user.write("watchdog\n");
    user.see_heading("The watchdog");
    user.chord(Modifiers::ALT, Key::ArrowLeft);
    user.see_heading("The IDE");
    user.write(" qwxz");
    user.see("Nothing is found");
    user.press(Key::Escape);
    user.see_no("Search the manual");
}

#[test]
fn f1_opens_the_page_about_what_is_in_front_and_its_links_work() {
    let mut user = User::with_empty_program();
    user.open("DI1");
    user.press(Key::F1);
    user.see_heading("Hardware");
    user.press(Key::Escape);
    user.menu("View", "Watch");
    user.press(Key::F1);
    user.see_heading("Watch lists");

    user.click("Preferences and keys");
    user.click("command line");
    user.see_heading("Command line");
    user.click("Back");
    user.see_heading("Preferences and keys");
}

#[test]
fn every_page_is_drawn_within_the_window() {
    let mut user = User::at_start_page();
    user.press(Key::F1);
    user.see_heading("The IDE");
    let docs = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs")).unwrap();
    for text in docs.filter_map(|entry| std::fs::read_to_string(entry.unwrap().path()).ok()) {
        let title = text.lines().next().unwrap().trim_start_matches("# ").replace('`', "");
        user.fill("Search the manual", &title);
        let entry = user.place_as(&title, Some(Role::Button));
        user.click_at(entry.center(), egui::PointerButton::Primary);
        user.see_heading(&title);
        let right = user.harness.ctx.memory(|memory| memory.area_rect(egui::Id::unique("manual"))).unwrap().right();
        assert!(right < 1200.0, "{title} makes the window reach to {right}");
    }
}
