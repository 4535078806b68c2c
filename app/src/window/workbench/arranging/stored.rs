//! The layout as it is stored. It names files and objects, which may be gone when it is read.

use egui_dock::{DockState, Node, NodeIndex, Split, TabIndex, Tree};
use ferrule_project_format::Project;
use serde::{Deserialize, Serialize};

use crate::window::workbench::layout::{Layout, Tab};

/// The dock needs memory for a full tree of its depth.
const DEEPEST: usize = 10;
const SOURCE: &str = "source:";
const OBJECT: &str = "object:";
const EDITORS: &str = "editors";

/// A comparison is not among them, since what it compared is gone. It keeps the editors' place.
const NAMES: [(Tab, &str); 18] = [
    (Tab::Devices, "devices"),
    (Tab::Messages, "messages"),
    (Tab::Watch, "watch"),
    (Tab::Forces, "forces"),
    (Tab::Field, "field"),
    (Tab::Tests, "tests"),
    (Tab::Breakpoints, "breakpoints"),
    (Tab::CallStack, "call-stack"),
    (Tab::ControllerLog, "controller-log"),
    (Tab::Recorder, "recorder"),
    (Tab::Trace, "trace"),
    (Tab::Tasks, "tasks"),
    (Tab::Outline, "outline"),
    (Tab::Search, "search"),
    (Tab::CrossReference, "cross-reference"),
    (Tab::CallTree, "call-tree"),
    (Tab::History, "history"),
    (Tab::Libraries, "libraries"),
];

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Arrangement {
    root: Option<Pane<String>>,
    /// The editor that was last worked in.
    current: Option<String>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Pane<T> {
    Tabs { tabs: Vec<T>, front: Option<T> },
    Split { is_stacked: bool, fraction: f32, parts: Box<[Pane<T>; 2]> },
}

impl Arrangement {
    pub fn of(layout: &Layout, project: &Project) -> Self {
        let root = describe(layout.dock.main_surface(), NodeIndex::root(), project);
        Self { root, current: layout.editor_in_front().map(|tab| name_of(&tab, project)) }
    }

    /// The dock with all the tabs that still exist, and the editor in front. Without a place for editors it is no use.
    pub fn restore(
        &self,
        project: &Project,
        has_source: impl Fn(&str) -> bool,
    ) -> Option<(DockState<Tab>, Option<Tab>)> {
        let find = |name: &str| tab_of(name, project, &has_source);
        let mut dock = DockState::new(vec![Tab::NoEditor]);
        build(dock.main_surface_mut(), NodeIndex::root(), resolve(self.root.as_ref()?, &find, &mut Vec::new(), 0)?);
        dock.find_tab_from(Tab::is_editor)?;
        // The first editor that is gone has kept a place, which is needed only if no other is left.
        if dock.find_tab_from(|tab| tab.is_editor() && *tab != Tab::NoEditor).is_some() {
            dock.find_tab(&Tab::NoEditor).and_then(|path| dock.remove_tab(path));
        }
        Some((dock, self.current.as_deref().and_then(find)))
    }
}

fn describe(tree: &Tree<Tab>, index: NodeIndex, project: &Project) -> Option<Pane<String>> {
    let node = tree.iter().nth(index.0)?;
    match node {
        Node::Empty => None,
        Node::Leaf(leaf) => {
            let tabs: Vec<_> = leaf.tabs.iter().map(|tab| name_of(tab, project)).collect();
            Some(Pane::Tabs { front: tabs.get(leaf.active.0).cloned(), tabs })
        }
        Node::Vertical(split) | Node::Horizontal(split) => {
            let parts = [index.left(), index.right()].map(|part| describe(tree, part, project));
            joined(node.is_vertical(), split.fraction, parts)
        }
    }
}

/// Drops the tabs that are unknown or stand twice, and the panes that are empty then.
fn resolve(
    pane: &Pane<String>,
    find: &dyn Fn(&str) -> Option<Tab>,
    seen: &mut Vec<Tab>,
    depth: usize,
) -> Option<Pane<Tab>> {
    match pane {
        Pane::Tabs { tabs, front } => {
            let first = seen.len();
            for tab in tabs.iter().filter_map(|name| find(name)) {
                if !seen.contains(&tab) {
                    seen.push(tab);
                }
            }
            (seen.len() > first)
                .then(|| Pane::Tabs { tabs: seen[first..].into(), front: front.as_deref().and_then(find) })
        }
        Pane::Split { .. } if depth == DEEPEST => None,
        Pane::Split { is_stacked, fraction, parts } => {
            let parts = parts.each_ref().map(|part| resolve(part, find, seen, depth + 1));
            joined(*is_stacked, fraction.clamp(0.05, 0.95), parts)
        }
    }
}

fn joined<T>(is_stacked: bool, fraction: f32, parts: [Option<Pane<T>>; 2]) -> Option<Pane<T>> {
    match parts {
        [Some(first), Some(second)] => Some(Pane::Split { is_stacked, fraction, parts: Box::new([first, second]) }),
        [first, second] => first.or(second),
    }
}

/// Turns the leaf at `index` into a pane.
fn build(tree: &mut Tree<Tab>, index: NodeIndex, pane: Pane<Tab>) {
    match pane {
        Pane::Tabs { tabs, front } => {
            if let Ok(leaf) = tree.leaf_mut(index) {
                leaf.active = TabIndex(tabs.iter().position(|tab| Some(tab) == front.as_ref()).unwrap_or(0));
                leaf.tabs = tabs;
            }
        }
        Pane::Split { is_stacked, fraction, parts } => {
            let side = if is_stacked { Split::Below } else { Split::Right };
            let places = tree.split(index, side, fraction, Node::leaf(Tab::NoEditor));
            places.into_iter().zip(*parts).for_each(|(place, part)| build(tree, place, part));
        }
    }
}

fn name_of(tab: &Tab, project: &Project) -> String {
    match tab {
        Tab::Source(path) => format!("{SOURCE}{path}"),
        Tab::Object(id) if let Some(object) = project.object(*id) => {
            format!("{OBJECT}{}/{}", project[project.controller_of(*id)].name, object.name)
        }
        _ => NAMES.iter().find(|(known, _)| known == tab).map_or(EDITORS, |(_, name)| name).into(),
    }
}

fn tab_of(name: &str, project: &Project, has_source: impl Fn(&str) -> bool) -> Option<Tab> {
    let editor = if let Some(path) = name.strip_prefix(SOURCE) {
        has_source(path).then(|| Tab::Source(path.into()))
    } else if let Some((controller, object)) = name.strip_prefix(OBJECT).and_then(|names| names.split_once('/')) {
        project.controller(Some(controller)).and_then(|root| project.find(root, object)).ok().map(Tab::Object)
    } else if name == EDITORS {
        None
    } else {
        return NAMES.into_iter().find(|(_, known)| *known == name).map(|(tab, _)| tab);
    };
    editor.or(Some(Tab::NoEditor))
}
