//! Choosing models: to add them, to change one, and to describe a new one.

use egui::Key;

use crate::user::User;

fn offered(user: &User) -> Vec<String> {
    user.names().into_iter().filter_map(|name| Some(name.strip_prefix("Model ")?.to_owned())).collect()
}

#[test]
fn the_keyboard_alone_finds_and_adds_several_modules() {
    let mut user = User::with_plant("R500 CU 00 051", &[]);
    user.open("Crate0");
    user.press(Key::Insert);
    user.see("Search models");
    user.write("di32011\n");
    user.write("АНАЛОГ ai 08 041\n");
    user.see_exactly("Added DI1, AI1");
    user.write("r500 do");
    let second = offered(&user)[1].clone();
    user.press(Key::ArrowDown);
    user.press(Key::Enter);
    user.press(Key::Escape);
    assert_eq!(user.children_of("Crate0")[3..], ["DI1", "AI1", "DO1", "Crate0_Out"]);
    let project = user.saved_project();
    assert_eq!(project[project.find(project.active_controller(), "DO1").unwrap()].device.model, second);
}

#[test]
fn filters_narrow_the_list_and_what_does_not_fit_is_explained() {
    let mut user = User::with_plant("R500 CU 00 051", &[]);
    user.ask_of("Bus", "Add crate…");
    user.click("Series: R200");
    assert_eq!(offered(&user), ["R200 Crate"]);
    user.double_click("Model R200 Crate");
    user.click("Close");
    user.ask_of("Crate1", "Add module…");
    user.click("Kind: AI");
    assert!(!offered(&user).is_empty() && offered(&user).iter().all(|model| model.starts_with("R200 AI")));
    user.fill("Search models", "R500 DI 32 011");
    user.see("only modules of its own series");
    user.press(Key::Enter);
    user.press(Key::Escape);
    assert_eq!(user.children_of("Crate1"), ["Crate1_Link"]);
}

#[test]
fn updating_a_device_shows_what_is_lost_before_it_is() {
    let mut user = User::with_empty_program();
    user.open("DI1");
    user.fill("Variable of DI1.ch1", "PLC_PRG.kept\n");
    user.ask_of("DI1", "Update device…");
    user.write("AI 08 041");
    user.see("This would lose");
    user.see("PLC_PRG.kept");
    user.press(Key::Enter);
    user.see("Update and lose these");
    user.fill("Search models", "DI 32 012");
    user.see("Nothing is lost");
    user.click("Update");
    let project = user.saved_project();
    assert_eq!(project[project.find(project.active_controller(), "DI1").unwrap()].device.model, "R500 DI 32 012");
    assert_eq!(user.saved("DI1", "io.ch1"), "PLC_PRG.kept");
}

#[test]
fn a_users_description_is_checked_and_then_offered() {
    let mut user = User::with_plant("R500 CU 00 051", &[]);
    let path = user.home.path().join("mine.toml");
    std::fs::write(&path, "[[device]]\nmodel = \"Acme DI\"\nlike = \"R500 DI 99\"\n").unwrap();
    user.menu("Edit", "Add device description…");
    user.fill("File", &format!("{}\n", path.display()));
    user.see("R500 DI 99");
    std::fs::write(&path, "[[device]]\nmodel = \"Acme DI\"\nlike = \"R500 DI 32 011\"\n").unwrap();
    user.click("Add");
    user.see("The project now knows Acme DI");
    user.ask_of("Crate0", "Add module…");
    user.write("acme\n");
    user.press(Key::Escape);
    assert!(user.children_of("Crate0").contains(&"DI1".into()));
}
