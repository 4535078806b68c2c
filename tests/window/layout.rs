//! The layout that a project is opened with.

use std::fs;
use std::path::PathBuf;

use egui::{Key, Modifiers, Role, pos2};
use serde_json::json;

use crate::user::{CODE, User};

impl User {
    fn layout_file(&self) -> PathBuf {
        let mut stores = fs::read_dir(self.home.path().join("data/projects")).unwrap();
        stores.next().unwrap().unwrap().path().join("layout.json")
    }

    fn reopen_with_layout(&mut self, root: serde_json::Value) {
        self.menu("View", "Tasks");
        self.menu("File", "Close project");
        fs::write(self.layout_file(), json!({"format": 1, "content": {"root": root}}).to_string()).unwrap();
        let folder = self.folder();
        self.harness.state_mut().as_mut().unwrap().open_project(&folder);
    }
}

#[test]
fn a_project_opens_as_it_was_left() {
    let mut user = User::with_empty_program();
    user.chord(Modifiers::COMMAND | Modifiers::SHIFT, Key::Backslash);
    user.menu("View", "Watch");
    let (code, watch) = (user.place(CODE), user.place("Variable of new watch"));
    assert!(code.left() > 640.0);
    user.menu("File", "Close project");
    user.open_saved();
    assert_eq!((user.place(CODE), user.place("Variable of new watch")), (code, watch));
    user.see_keyboard_in(CODE);
}

#[test]
fn a_drag_is_stored_when_it_ends() {
    let mut user = User::with_empty_program();
    user.menu("View", "Watch");
    let stored = |user: &User| fs::read_to_string(user.layout_file()).unwrap();
    let (before, edge) = (stored(&user), user.place_as("PLC", Some(Role::TreeItem)).right());
    user.carry(pos2(edge + 0.5, 500.0), pos2(400.0, 500.0));
    assert_eq!(stored(&user), before);
    user.harness.drop_at(pos2(400.0, 500.0));
    user.harness.run_steps(3);
    assert_ne!(stored(&user), before);
}

#[test]
fn what_is_gone_or_unknown_is_left_out() {
    let tabs = |tabs: &[&str]| json!({"tabs": {"tabs": tabs, "front": "source:src/Gone.st"}});
    let split = |first, second| json!({"split": {"is_stacked": false, "fraction": 7.0, "parts": [first, second]}});
    let mut user = User::with_empty_program();
    let editors = split(tabs(&["source:src/Gone.st", "object:PLC/Gone"]), tabs(&["source:src/PLC_PRG.st", "watch"]));
    user.reopen_with_layout(split(tabs(&["hologram"]), editors));
    assert!(user.place(CODE).width() > 1200.0);

    user.reopen_with_layout(split(tabs(&["object:PLC/Gone"]), tabs(&["devices", "devices"])));
    user.see("Click a source file");

    user.reopen_with_layout((0..30).fold(tabs(&["editors"]), |deep, _| split(tabs(&["watch"]), deep)));
    user.see(CODE);
    assert!(!user.shows("Dismiss"));
}

#[test]
fn a_panel_that_opens_in_a_full_bar_is_scrolled_into_view() {
    let mut user = User::with_empty_program();
    for panel in
        ["Outline", "Watch", "Forces", "Tests", "Breakpoints", "Call stack", "Controller log", "Recorder", "Tasks"]
    {
        user.menu("View", panel);
    }
    let (tab, beside) = (user.place_as("Tasks", Some(Role::Tab)), user.place_as("Outline", Some(Role::Tab)));
    assert!(tab.right() <= beside.left() && tab.left() > 600.0, "{tab:?} {beside:?}");
    assert!(user.place_as("Messages", Some(Role::Tab)).left() < user.place_as("PLC_PRG.st", Some(Role::Tab)).left());
}
