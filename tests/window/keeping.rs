//! Work that survives a crash, another program and a second window.

use std::fs;
use std::path::PathBuf;

use egui::{Key, Modifiers};
use ferrule::window::Ide;

use crate::user::{CODE, User};

pub const MAIN: &str = "src/PLC_PRG.st";

impl User {
    /// Types a comment at the top of the program.
    pub fn remark(&mut self, text: &str) {
        self.click(CODE);
        self.chord(Modifiers::COMMAND, Key::Home);
        self.write(&format!("// {text}\n"));
    }

    pub fn see_code(&mut self, part: &str) {
        if !self.value(CODE).contains(part) {
            self.wait(part, |user| {
                let mut nodes = egui_kittest::kittest::NodeT::children_recursive(&user.harness.root());
                nodes.any(|node| node.value().is_some_and(|text| text.contains(part))).then_some(())
            });
        }
    }

    /// Clicks the one on top of the things whose names start so.
    pub fn click_first(&mut self, start: &str) {
        let name = self.wait(start, |user| user.names().into_iter().find(|name| name.starts_with(start)));
        self.click(&name);
    }

    /// Starts another window of the same user. The first stands still, and dropping it is a kill: it writes nothing new.
    fn start_again(&mut self) -> Option<Ide> {
        let first = self.harness.state_mut().take();
        self.harness.ctx.data_mut(|data| data.clear());
        self.see("Examples");
        first
    }

    fn crash(&mut self) {
        *self.harness.state_mut() = None;
        self.start_again();
    }

    fn write_outside(&self, path: &str, text: &str) {
        fs::write(self.folder().join(path), text).unwrap();
    }

    fn store(&self) -> PathBuf {
        fs::read_dir(self.home.path().join("data/projects")).unwrap().next().unwrap().unwrap().path()
    }
}

/// With a remark that is in a recovery copy: the first edit is copied at once.
fn with_unsaved(remark: &str) -> User {
    let mut user = User::with_empty_program();
    user.click(CODE);
    user.chord(Modifiers::COMMAND, Key::Home);
    user.write(&format!("(* {remark} *)"));
    user
}

#[test]
fn a_kill_in_the_middle_of_typing_loses_less_than_two_seconds() {
    let mut user = User::with_empty_program();
    let (saved, now) = (user.file(MAIN), |user: &User| user.harness.ctx.input(|input| input.time));
    user.click(CODE);
    user.write("// ");
    let mut times = Vec::new();
    for _ in 0..137 {
        times.push(now(&user));
        user.write("#");
    }
    let killed = now(&user);
    assert!(killed - times[0] > 10.0 && times.windows(2).all(|pair| pair[1] - pair[0] < 0.5), "there was no pause");
    user.crash();

    user.click("Recover project");
    user.see("has changes in: src/PLC_PRG.st");
    user.click("Restore");
    let first_lost = times.get(user.value(CODE).matches('#').count()).unwrap_or(&killed);
    assert!(killed - first_lost < 2.0, "lost {} s", killed - first_lost);
    assert_eq!(user.file(MAIN), saved);
    user.click("Undo");
    assert_eq!(user.value(CODE), saved);
}

#[test]
fn recovered_work_survives_a_second_crash_and_is_not_offered_once_saved() {
    let mut user = with_unsaved("mine");
    for _ in 0..2 {
        user.crash();
        user.click("Recover project");
        user.click("Restore");
    }
    user.save();
    assert!(user.file(MAIN).contains("(* mine *)"));
    user.crash();
    assert!(!user.shows("Unsaved work"));
}

#[test]
fn a_recovery_says_what_has_changed_on_the_disk_since_and_leaves_the_rest() {
    let mut user = with_unsaved("mine");
    user.crash();
    user.write_outside(MAIN, "// theirs");
    user.write_outside("src/New.st", "// new");
    user.open_saved();
    user.see("Changed again since then: src/PLC_PRG.st.");
    user.click("Compare");
    user.see("− // theirs + (* mine *)");
    user.click("Restore everything");
    user.click("Restore anyway");
    user.save();
    assert!(user.file(MAIN).contains("mine") && user.file("src/New.st") == "// new");
}

#[test]
fn a_copy_that_is_restored_file_by_file_is_not_offered_again() {
    let mut user = with_unsaved("mine");
    user.crash();
    user.open_saved();
    user.click("Compare");
    user.click("Restore: src/PLC_PRG.st");
    user.see_code("(* mine *)");
    user.save();
    user.crash();
    assert!(!user.shows("Unsaved work") && user.file(MAIN).contains("mine"));
}

#[test]
fn discarded_work_is_not_offered_again_but_stays_in_the_history() {
    let mut user = with_unsaved("crashed");
    user.crash();
    user.open_saved();
    user.click("Discard");
    user.remark("closed");
    user.menu("File", "Close project");
    user.click("Discard changes");
    user.see("Examples");
    assert!(!user.shows("Unsaved work"));
    user.open_saved();
    user.menu("File", "Local history");
    // This opening's own entry comes a moment later, and moves the others down.
    user.wait("both", |user| {
        let occasions: Vec<_> = user
            .names()
            .into_iter()
            .filter(|name| ["Found on opening", "Discarded changes"].contains(&&**name))
            .collect();
        occasions
            .starts_with(&["Found on opening", "Discarded changes", "Discarded changes"].map(String::from))
            .then_some(())
    });
    user.click_first("Restore: Discarded changes");
    user.see_code("// closed");
}

#[test]
fn work_whose_folder_is_gone_is_recovered_into_a_new_one() {
    let mut user = with_unsaved("mine");
    user.crash();
    fs::remove_dir_all(user.folder()).unwrap();
    user.click("Recover project");
    user.see("does not exist");
    user.click("Restore");
    user.see_code("(* mine *)");
    assert!(user.file(MAIN).contains("mine") && user.file("ferrule.json").contains("AI1"));
}

#[test]
fn two_windows_do_not_overwrite_each_other() {
    let mut user = with_unsaved("first");
    let has_copy = |user: &User| {
        let mut files = fs::read_dir(user.store()).unwrap();
        files.any(|file| file.unwrap().path().extension().is_some_and(|it| it == "unsaved")).then_some(())
    };
    user.wait("the store", |user| user.home.path().join("data/projects").read_dir().ok()?.next().map(drop));
    user.wait("a recovery copy", has_copy);
    let first = user.start_again();
    assert!(!user.shows("Unsaved work"));
    user.open_saved();
    user.remark("second");
    user.save();
    user.menu("File", "Local history");
    user.see("Saved state");
    assert!(!user.shows("Recovery copy") && !user.shows("Restore the unsaved work?"));

    *user.harness.state_mut() = first;
    user.see("Changed on both sides");
    user.click("Compare");
    user.see("− // second + (* first *)");
    assert!(user.file(MAIN).contains("second"));
    user.click("Keep mine");
    user.save();
    assert!(user.file(MAIN).contains("first"));
    user.menu("File", "Local history");
    user.click_first("Restore: Found on opening");
    user.see("Restored the whole project");
}

#[test]
fn changes_made_outside_are_reloaded_and_can_be_undone() {
    let mut user = with_unsaved("mine");
    user.write_outside("src/New.st", "// new");
    user.see("Reloaded from the disk: src/New.st.");
    user.write_outside("ferrule.json", &user.file("ferrule.json").replace("AI1", "Levels"));
    user.see("Reloaded from the disk: ferrule.json.");
    user.see("Levels");
    assert!(user.value(CODE).contains("mine"));
    user.click("Undo");
    user.see_no("Levels");

    user.write_outside(MAIN, "// theirs");
    user.click("Take theirs");
    user.open("PLC_PRG.st");
    assert_eq!(user.value(CODE), "// theirs");
    user.menu("File", "Local history");
    user.click_first("Restore: Before a reload");
    user.see_code("(* mine *)");
}

#[test]
fn a_merge_conflict_a_half_written_file_and_a_vanished_folder_are_told() {
    let mut user = User::with_empty_program();
    let sound = user.file("ferrule.json");
    user.write_outside("ferrule.json", &format!("<<<<<<< HEAD\n{sound}"));
    user.see("ferrule.json:1:1: the file holds the marks of a merge conflict");
    user.write_outside("ferrule.json", &sound);
    user.see_no("merge conflict");
    user.write_outside(MAIN, "PROGRAM PL");
    user.see("may be half written");
    user.write_outside(MAIN, "\n<<<<<<< HEAD\n");
    user.see("PLC_PRG.st:2: the reloaded file holds the marks of a merge conflict");

    fs::rename(user.folder(), user.home.path().join("away")).unwrap();
    user.see("The project stays open");
    user.see("Not saved");
    user.save();
    assert_eq!(user.file("ferrule.json"), sound);
    user.write_outside(MAIN, "// watched again");
    user.see_code("// watched again");
}

#[test]
fn a_damaged_history_is_reported_and_put_aside() {
    let mut user = User::with_empty_program();
    user.crash();
    let rubbish = "not a database ".repeat(100);
    fs::write(user.store().join("history.sqlite"), &rubbish).unwrap();
    user.open_saved();
    user.see("The local history was damaged");
    assert_eq!(fs::read_to_string(user.store().join("history.sqlite.damaged")).unwrap(), rubbish);
    user.menu("File", "Local history");
    user.see("Found on opening");
}
