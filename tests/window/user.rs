//! A user at the window, who finds things by the names that a screen reader would give.

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Role, vec2};
use egui_kittest::kittest::NodeT;
use egui_kittest::{Harness, Node};
use ferrule::window::{Environment, Ide, Preferences};
use ferrule_project_format::{Document, Edit, Project, Setting};
use tempfile::TempDir;

pub const FERRULE: &str = env!("CARGO_BIN_EXE_ferrule");
pub const CODE: &str = "Code of src/PLC_PRG.st";
/// Only a test that has failed waits this long.
const PATIENCE: Duration = Duration::from_secs(90);

pub struct User {
    pub harness: Harness<'static, Option<Ide>>,
    pub home: TempDir,
}

impl User {
    pub fn at_start_page() -> Self {
        Self::preferring(Preferences::default())
    }

    /// At the start page, with what an earlier start has remembered.
    pub fn preferring(preferences: Preferences) -> Self {
        let home = TempDir::new().unwrap();
        let environment = Environment {
            binary: FERRULE.into(),
            known_controllers: home.path().join("known_controllers"),
            data: home.path().join("data"),
            projects: home.path().into(),
        };
        let frame = move |ui: &mut egui::Ui, ide: &mut Option<Ide>| match ide {
            // The fonts arrive in the frame after this one.
            None => *ide = Some(Ide::new(ui, environment.clone(), preferences.clone())),
            Some(ide) => {
                ide.guard_closing();
                ide.show(ui);
            }
        };
        // egui_dock's splitters have no names, which the accessibility check would refuse.
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.05).with_accessibility_check(false);
        Self { harness: builder.build_ui_state(frame, None), home }
    }

    /// Opens a saved project with this program, and with DI1, DO1 and AI1 in its crate.
    pub fn with_program(text: &str) -> Self {
        let mut user = Self::at_start_page();
        let mut project = Project::new("R500 CU 00 051").unwrap();
        let parent = project.find(project.active_controller(), "Crate0").unwrap();
        for model in ["R500 DI 32 011", "R500 DO 32 011", "R500 AI 08 041"] {
            project.apply(&Edit::AddObject { parent, model: model.into(), name: None, index: None }).unwrap();
        }
        project.apply(&Edit::SetSource { path: "src/PLC_PRG.st".into(), text: text.into() }).unwrap();
        Document::create(&user.folder(), project).unwrap();
        user.open_saved();
        user
    }

    /// Opens the project that is in [`Self::folder`].
    pub fn open_saved(&mut self) {
        let folder = self.folder();
        self.harness.state_mut().as_mut().unwrap().open_project(&folder);
        self.see(CODE);
    }

    pub fn with_empty_program() -> Self {
        Self::with_program("PROGRAM PLC_PRG\nEND_PROGRAM\n")
    }

    pub fn folder(&self) -> PathBuf {
        self.home.path().join("project")
    }

    pub fn file(&self, path: &str) -> String {
        fs::read_to_string(self.folder().join(path)).unwrap()
    }

    /// A setting as it is on the disk.
    pub fn saved(&self, object: &str, key: &str) -> String {
        let document = Document::open(&self.folder()).unwrap();
        let project = document.project();
        let id = project.find(project.active_controller(), object).unwrap();
        project.value(id, Setting::find(&project[id].device, key).unwrap()).to_string()
    }

    /// Draws frames until `found` gives something.
    pub fn wait<T>(&mut self, what: &str, found: impl Fn(&Self) -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            self.harness.run_steps(2);
            if let Some(found) = found(self) {
                return found;
            }
            assert!(start.elapsed() < PATIENCE, "waited in vain for {what}; the window shows {:#?}", self.names());
            std::thread::sleep(Duration::from_millis(15));
        }
    }

    /// The names of all that is on show.
    pub fn names(&self) -> Vec<String> {
        self.harness.root().children_recursive().filter_map(|node| name_of(&node)).collect()
    }

    pub fn shows(&self, part: &str) -> bool {
        self.names().iter().any(|name| name.contains(part))
    }

    /// Waits for a name that contains `part`, and returns all of it.
    pub fn see(&mut self, part: &str) -> String {
        self.wait(part, |user| user.names().into_iter().find(|name| name.contains(part)))
    }

    /// Waits for this very name, so that `x = 1` is not taken for `x = 12`.
    pub fn see_exactly(&mut self, name: &str) {
        self.wait(name, |user| user.names().iter().any(|shown| shown == name).then_some(()));
    }

    pub fn see_no(&mut self, part: &str) {
        self.wait(&format!("the end of {part}"), |user| (!user.shows(part)).then_some(()));
    }

    pub fn value(&mut self, name: &str) -> String {
        self.wait(name, |user| user.node(name, None)?.value())
    }

    pub fn place(&mut self, name: &str) -> Rect {
        self.place_as(name, None)
    }

    pub fn click(&mut self, name: &str) {
        let place = self.place(name);
        self.click_at(place.center(), PointerButton::Primary);
    }

    pub fn click_in_tree(&mut self, name: &str, button: PointerButton) {
        let place = self.place_as(name, Some(Role::TreeItem));
        self.click_at(place.center(), button);
    }

    pub fn open(&mut self, name: &str) {
        self.click_in_tree(name, PointerButton::Primary);
    }

    pub fn menu(&mut self, title: &str, entry: &str) {
        self.click(title);
        self.click(&format!("Menu: {entry}"));
    }

    /// Drags without letting go.
    pub fn carry(&mut self, from: Pos2, to: Pos2) {
        self.harness.hover_at(from);
        self.harness.drag_at(from);
        [from + vec2(12.0, 0.0), to, to].into_iter().for_each(|position| self.harness.hover_at(position));
        self.harness.run_steps(2);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.carry(from, to);
        self.harness.drop_at(to);
        self.harness.run_steps(3);
    }

    pub fn press(&mut self, key: Key) {
        self.chord(Modifiers::NONE, key);
    }

    pub fn chord(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(2);
    }

    /// Types text, where a line break is the Enter key.
    pub fn write(&mut self, text: &str) {
        for line in text.split_inclusive('\n') {
            self.harness.event(Event::Text(line.trim_end_matches('\n').into()));
            self.harness.run_steps(2);
            if line.ends_with('\n') {
                self.press(Key::Enter);
            }
        }
    }

    /// Types over what a field or a cell holds.
    pub fn fill(&mut self, name: &str, text: &str) {
        self.click(name);
        self.chord(Modifiers::COMMAND, Key::A);
        self.write(text);
    }

    pub fn save(&mut self) {
        self.chord(Modifiers::COMMAND, Key::S);
        self.see_no("Not saved");
    }

    pub fn simulate(&mut self) {
        self.click("Simulate");
        self.see("Variable of new watch");
        self.see("State: RUN");
    }

    /// Puts a variable on the watch list, and types a prepared value without entering it.
    pub fn prepare(&mut self, path: &str, value: &str) {
        self.fill("Variable of new watch", &format!("{path}\n"));
        self.fill(&format!("Prepared value of {path}"), value);
    }

    pub fn click_at(&mut self, pos: Pos2, button: PointerButton) {
        // Long enough after the last click not to make a double one.
        self.harness.input_mut().time = Some(self.harness.ctx.input(|input| input.time) + 0.7);
        self.harness.step();
        self.harness.input_mut().time = None;
        self.harness.hover_at(pos);
        for pressed in [true, false] {
            self.harness.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
        }
        self.harness.run_steps(3);
    }

    /// Waits until it is enabled, and checks that it is within the window.
    pub fn place_as(&mut self, name: &str, role: Option<Role>) -> Rect {
        self.wait(name, |user| user.node(name, role).map(drop));
        let rect = self.wait(name, |user| Some(user.node(name, role)?.rect()));
        assert!(self.harness.ctx.content_rect().contains_rect(rect), "{name} is cut off at {rect:?}");
        rect
    }

    /// The last is the one on top.
    fn node(&self, name: &str, role: Option<Role>) -> Option<Node<'_>> {
        let fits = |node: &Node| {
            let found = node.accesskit_node();
            !found.is_disabled()
                && role.is_none_or(|role| role == found.role())
                && name_of(node).as_deref() == Some(name)
        };
        self.harness.root().children_recursive().filter(fits).last()
    }
}

fn name_of(node: &Node) -> Option<String> {
    let node = node.accesskit_node();
    node.label().or_else(|| node.value().filter(|_| node.role() == Role::Label))
}
