//! What a user does while laying out hardware.

use egui::{Event, Modifiers, OutputCommand, PointerButton, Rect, Role};
use ferrule_project_format::{Document, Edit, Project};

use crate::user::User;

impl User {
    /// Opens a saved project of this CPU, with these models added to the objects of these names.
    pub fn with_plant(cpu: &str, additions: &[(&str, &str)]) -> Self {
        let mut user = Self::at_start_page();
        let mut project = Project::new(cpu).unwrap();
        for (parent, model) in additions {
            let parent = project.find(project.active_controller(), parent).unwrap();
            project.apply(&Edit::AddObject { parent, model: (*model).into(), name: None, index: None }).unwrap();
        }
        let folder = user.folder();
        Document::create(&folder, project).unwrap();
        user.harness.state_mut().as_mut().unwrap().open_project(&folder);
        user.see("Application");
        user
    }

    /// Saves, and returns the project as it is on the disk.
    pub fn saved_project(&mut self) -> Project {
        self.save();
        Document::open(&self.folder()).unwrap().project().clone()
    }

    /// Saves, and returns the names of an object's children in the active controller.
    pub fn children_of(&mut self, name: &str) -> Vec<String> {
        let project = self.saved_project();
        let parent = project.find(project.active_controller(), name).unwrap();
        project.children(parent).map(|child| child.name.clone()).collect()
    }

    pub fn row(&mut self, name: &str) -> Rect {
        self.place_as(name, Some(Role::TreeItem))
    }

    /// Chooses from the context menu of a row of the tree.
    pub fn ask_of(&mut self, name: &str, entry: &str) {
        self.click_in_tree(name, PointerButton::Secondary);
        self.click(entry);
    }

    pub fn double_click(&mut self, name: &str) {
        let pos = self.place(name).center();
        self.click(name);
        // Each event takes a frame, and the first click must not lie too far back.
        self.harness.input_mut().time = Some(self.harness.ctx.input(|input| input.time) + 0.7);
        self.harness.step();
        self.harness.input_mut().time = None;
        for pressed in [true, false, true, false] {
            let button = PointerButton::Primary;
            self.harness.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
        }
        self.harness.run_steps(3);
    }

    /// Presses Ctrl+C or Ctrl+X, and returns what went to the clipboard.
    pub fn clip(&mut self, event: Event) -> Option<String> {
        self.harness.event(event);
        self.harness.step();
        self.harness.output().platform_output.commands.iter().find_map(|command| match command {
            OutputCommand::CopyText(text) => Some(text.clone()),
            _ => None,
        })
    }

    pub fn paste_objects(&mut self, text: &str) {
        self.harness.event(Event::Paste(text.into()));
        self.harness.run_steps(3);
    }

    /// Does something while keys such as Ctrl are held.
    pub fn holding(&mut self, modifiers: Modifiers, work: impl FnOnce(&mut Self)) {
        self.harness.event(Event::ModifiersChanged(modifiers));
        work(self);
        self.harness.event(Event::ModifiersChanged(Modifiers::NONE));
        self.harness.run_steps(2);
    }
}
