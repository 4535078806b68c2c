//! The device tree, with the source files of each application and library.

mod files;
mod nodes;
mod objects;
mod row;
mod symbols;

use std::collections::HashSet;
use std::rc::Rc;

use egui::{Id, Key, Modifiers, Rect, Response, ScrollArea, Ui, vec2};
use ferrule_device_catalog::Role;
use ferrule_project_format::{Object, ObjectId, Project};
use ferrule_translation::tr;

use self::nodes::{Contents, Folding, Node, Nodes};
use self::row::Row;
use crate::drag::{self, Cargo, Drag};
use crate::theme::{ROW_HEIGHT, icon};
use crate::{Command, Place, Target, View, object_menu, widgets};

/// What the tree remembers between frames.
#[derive(Default)]
pub struct DeviceTree {
    folding: Folding,
    selection: HashSet<ObjectId>,
    /// Where a selection with Shift starts.
    anchor: Option<ObjectId>,
    /// What the editor in front showed in the last frame.
    followed: Option<Target>,
    /// The row that an arrow key has led to, which gets the keyboard once it is drawn.
    cursor: Option<usize>,
    /// Whether a row had the keyboard in the last frame.
    has_keyboard: bool,
    /// What has just been pasted.
    pasted: Option<ObjectId>,
    /// Those that the user has made, each with a `/` at its end. One reaches the disk with its first file.
    new_folders: Rc<[String]>,
}

/// What the window knows about the tree's surroundings.
pub struct Surroundings<'a> {
    /// What the editor in front shows.
    pub current: Option<&'a Target>,
    /// Whether the values that go by an object's name are this object's.
    pub is_loaded: &'a dyn Fn(&Object) -> bool,
}

impl DeviceTree {
    pub fn show(&mut self, ui: &mut Ui, view: &mut View, around: &Surroundings) {
        widgets::header(ui, |ui| add_buttons(ui, view, around.current));
        let has_turned = self.follow(view.project, around.current);
        let had_keyboard = std::mem::take(&mut self.has_keyboard);
        let pasted = self.pasted.take().filter(|_| had_keyboard);
        pasted.inspect(|id| self.uncover(view.project, *id));
        let empty_folders = &self.new_folders.clone();
        let nodes = self.folding.nodes(Contents { project: view.project, analysis: view.analysis, empty_folders });
        let current = || nodes.iter().position(|(_, node)| is_current(*node, around.current)).filter(|_| has_turned);
        let pasted = pasted.and_then(|id| nodes.iter().position(|(_, node)| *node == Node::Object(id)));
        let cursor = self.cursor.take().or(pasted);
        let wanted = cursor.or_else(|| has_turned.then(current).flatten());
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, nodes.len(), |ui, range| {
            if let Some(index) = wanted {
                let top = ui.cursor().min + vec2(0.0, (index as f32 - range.start as f32) * ROW_HEIGHT);
                let rect = Rect::from_min_size(top, vec2(1.0, ROW_HEIGHT));
                ui.scroll_to_rect_animation(rect, None, egui::style::ScrollAnimation::none());
                self.cursor = cursor.filter(|index| !range.contains(index) && *index < nodes.len());
                ui.request_repaint();
            }
            for index in range {
                let response = self.row(ui, view, &nodes, index, around);
                self.has_keyboard |= response.has_focus();
                if cursor == Some(index) {
                    response.request_focus();
                } else if response.has_focus() {
                    self.take_arrows(ui, &nodes, index);
                }
            }
            drag::scroll_at_edges(ui, 1);
        });
    }

    /// Selects and uncovers what an editor has turned to. Returns whether one has.
    fn follow(&mut self, project: &Project, current: Option<&Target>) -> bool {
        if self.followed.as_ref() == current {
            return false;
        }
        self.followed = current.cloned();
        self.select(None);
        match current {
            Some(Target::Source(path, _)) => self.folding.open_folders_of(path),
            Some(Target::Object(id, _)) => self.uncover(project, *id),
            None => {}
        }
        true
    }

    /// Forgets a folder and those in it, and shows another even while it is empty.
    pub fn replace_folder(&mut self, old: Option<&str>, new: Option<&str>) {
        let kept =
            self.new_folders.iter().filter(|it| !old.is_some_and(|old| it.starts_with(&format!("{old}/")))).cloned();
        self.new_folders = kept.chain(new.map(|new| format!("{new}/"))).collect();
        new.inspect(|new| self.folding.open_folders_of(&format!("{new}/")));
    }

    /// Moves on to what was pasted in the tree, so that the next key acts on the copy and not on its original.
    pub fn follow_paste(&mut self, object: ObjectId) {
        self.pasted = Some(object);
    }

    fn uncover(&mut self, project: &Project, object: ObjectId) {
        project.ancestry(object).skip(1).for_each(|above| self.folding.set(Node::Object(above.id), false));
        self.select(Some(object));
    }

    fn select(&mut self, object: Option<ObjectId>) {
        (self.selection, self.anchor) = (object.into_iter().collect(), object);
    }

    /// Selects the rows from the anchor to this one.
    fn extend_to(&mut self, nodes: &Nodes, index: usize) {
        let anchor = nodes.iter().position(|(_, node)| Some(*node) == self.anchor.map(Node::Object)).unwrap_or(index);
        self.selection = objects_of(&nodes[anchor.min(index)..=anchor.max(index)]).collect();
    }

    /// The selection from top to bottom, without what lies below another selected object.
    fn selected(&self, project: &Project, nodes: &Nodes, at: ObjectId) -> Vec<ObjectId> {
        if self.selection.len() == 1 || !self.selection.contains(&at) {
            return vec![at];
        }
        let is_topmost = |id: &ObjectId| project.ancestry(*id).skip(1).all(|above| !self.selection.contains(&above.id));
        objects_of(nodes).filter(|id| self.selection.contains(id) && is_topmost(id)).collect()
    }

    fn row(&mut self, ui: &mut Ui, view: &mut View, nodes: &Nodes, index: usize, around: &Surroundings) -> Response {
        let (depth, node) = nodes[index];
        let (id, is_folded) = (Id::unique(("tree", node)), self.folding.is_folded(node));
        let row =
            Row { depth, is_selected: self.selection.is_empty() && is_current(node, around.current), ..Row::default() };
        let (response, is_toggled) = match node {
            Node::Folder { owner, path } => {
                files::folder_row(ui, view, row, id, files::Folder { owner, path, is_folded })
            }
            Node::Source { path, .. } => files::source_row(ui, view, row, id, path, is_folded),
            Node::Symbol { path, symbol, .. } => {
                let analysis = view.analysis;
                let Some((application, _)) = analysis.file(path) else { return row.show(ui, id) };
                let declared = symbols::Declared { application, symbol };
                let response = symbols::symbol_row(ui, view, &row, id, path, declared);
                let is_toggled = declared.parts().next().is_some()
                    && Row { name: declared.name(), ..row }.arrow(ui, &response, is_folded);
                (response, is_toggled)
            }
            Node::Object(object) => {
                let (project, object) = (view.project, &view.project[object]);
                let live = view.live.filter(|_| (around.is_loaded)(object));
                let row = Row { is_selected: self.selection.contains(&object.id), ..row };
                let row = objects::look(ui, project, live, object, row);
                let response = row.show(ui, id);
                let is_branch = !object.children.is_empty() || object.device.role == Role::Library;
                let is_toggled = is_branch && row.arrow(ui, &response, is_folded);
                self.work_object(ui, view, &response, nodes, index, object);
                (response.on_hover_text(format!("{}: {}", object.device.model, object.device.title.text())), is_toggled)
            }
        };
        if is_toggled {
            self.folding.set(node, !is_folded);
        }
        if response.clicked() && !matches!(node, Node::Object(_)) {
            self.select(None);
        }
        response
    }

    fn work_object(&mut self, ui: &Ui, view: &mut View, row: &Response, nodes: &Nodes, index: usize, object: &Object) {
        let (project, modifiers) = (view.project, ui.input(|input| input.modifiers));
        if row.clicked() && modifiers.shift {
            self.extend_to(nodes, index);
        } else if row.clicked() && modifiers.command {
            if !self.selection.remove(&object.id) {
                self.selection.insert(object.id);
            }
        } else if row.clicked() {
            self.select(Some(object.id));
            view.open(Target::Object(object.id, None));
        } else if (row.secondary_clicked() || row.drag_started()) && !self.selection.contains(&object.id) {
            self.select(Some(object.id));
        }
        let is_in_use = row.has_focus() || row.secondary_clicked() || row.context_menu_opened();
        let selected = if is_in_use { self.selected(project, nodes, object.id) } else { vec![object.id] };
        object_menu::attach(row, view, object, &selected);
        Drag::offer(row, || Cargo::Objects(selected));
        objects::take_drag(ui, view, row, object);
        if let Some(folder) = project[project.controller_of(object.id)].source_folders.first()
            && matches!(object.device.role, Role::Application | Role::Controller)
        {
            files::take_file(ui, view, row, folder);
        }
    }

    /// Up and down go from row to row, with Shift to select. Left folds or goes up a level, and right unfolds.
    fn take_arrows(&mut self, ui: &Ui, nodes: &Nodes, index: usize) {
        let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let ((depth, node), last) = (nodes[index], nodes.len() - 1);
        let keys = [Key::ArrowUp, Key::ArrowDown, Key::Home, Key::End, Key::ArrowLeft, Key::ArrowRight];
        let Some(key) = keys.into_iter().find(|key| pressed(*key)) else { return };
        widgets::keep_focus(ui);
        ui.request_repaint();
        let is_open = nodes.get(index + 1).is_some_and(|(below, _)| *below > depth);
        let next = match key {
            Key::ArrowUp => index.saturating_sub(1),
            Key::ArrowDown => (index + 1).min(last),
            Key::Home => 0,
            Key::End => last,
            Key::ArrowLeft if !is_open => nodes[..index].iter().rposition(|(above, _)| *above < depth).unwrap_or(index),
            _ => return self.folding.set(node, key == Key::ArrowLeft),
        };
        self.cursor = Some(next);
        if ui.input(|input| input.modifiers.shift) {
            self.extend_to(nodes, next);
        } else {
            self.select(objects_of(&nodes[next..=next]).next());
        }
    }
}

fn objects_of(nodes: &[(usize, Node)]) -> impl Iterator<Item = ObjectId> {
    nodes.iter().filter_map(|(_, node)| if let Node::Object(id) = node { Some(*id) } else { None })
}

fn is_current(node: Node, current: Option<&Target>) -> bool {
    match (node, current) {
        (Node::Object(id), Some(Target::Object(current, _))) => id == *current,
        (Node::Source { path, .. }, Some(Target::Source(current, _))) => path == current,
        _ => false,
    }
}

/// Modules go to the crate that is being worked on, or else to the first.
fn add_buttons(ui: &mut Ui, view: &mut View, current: Option<&Target>) {
    if ui.button((icon::ADD, tr!("Source file"))).accessible_name(tr!("Add source file")).clicked() {
        view.commands.push(Command::NewSource(None));
    }
    let project = view.project;
    let menu = ui.menu_button((icon::ADD, tr!("Device")), |ui| {
        let near = if let Some(Target::Object(id, _)) = current { *id } else { project.active_controller() };
        let words = |role, parent: &str| match role {
            Role::Crate => tr!("Module in {parent}…"),
            Role::Bus => tr!("Crate in {parent}…"),
            _ => tr!("Task in {parent}…"),
        };
        for (role, icon) in [(Role::Crate, icon::MODULE), (Role::Bus, icon::CRATE), (Role::Application, icon::TASK)] {
            let mut parents = project.ancestry(near).chain(project.subtree(project.controller_of(near)));
            if let Some(parent) = parents.find(|object| object.device.role == role)
                && widgets::button(ui, icon, &words(role, &parent.name)).clicked()
            {
                view.commands.push(Command::AddDevice(Place::within(parent.id)));
            }
        }
        if widgets::button(ui, icon::CONTROLLER, tr!("Controller…")).clicked() {
            view.commands.push(Command::NewController);
        }
    });
    menu.response.accessible_name(tr!("Add device"));
}
