//! Which tabs are open, and where.

use egui::{Rangef, Rect};
use egui_dock::{DockState, NodeIndex, NodePath};
use ferrule_editors::Target;
use ferrule_project_format::ObjectId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Tab {
    Devices,
    Messages,
    Watch,
    Forces,
    Field,
    Tests,
    Breakpoints,
    CallStack,
    ControllerLog,

    Recorder,
    /// It stands among the editors, since a plot needs their room.
    Trace,
    Tasks,
    Outline,
    Search,
    CrossReference,
    CallTree,
    History,
    Libraries,
    Comparison,
    /// Keeps the editors' place while none is open.
    NoEditor,
    Source(String),
    Object(ObjectId),
}

impl Tab {
    /// What an editor's tab shows.
    pub fn target(&self) -> Option<Target> {
        match self {
            Self::Source(path) => Some(Target::Source(path.clone(), None)),
            Self::Object(id) => Some(Target::Object(*id, None)),
            _ => None,
        }
    }

    pub fn is_editor(&self) -> bool {
        matches!(
            self,
            Self::Source(_) | Self::Object(_) | Self::Trace | Self::Libraries | Self::Comparison | Self::NoEditor
        )
    }
}

pub struct Layout {
    pub dock: DockState<Tab>,
    /// The editor that was last worked in.
    current: Option<Tab>,
    /// The tab that was last scrolled into view, and the room that its bar had.
    revealed: Vec<(Tab, Rangef, f32)>,
}

impl Default for Layout {
    fn default() -> Self {
        let mut dock = DockState::new(vec![Tab::NoEditor]);
        let tree = dock.main_surface_mut();
        let [editors, _] = tree.split_left(NodeIndex::root(), 0.19, vec![Tab::Devices]);
        tree.split_below(editors, 0.72, vec![Tab::Messages, Tab::Watch, Tab::Tests]);
        Self { dock, current: None, revealed: Vec::new() }
    }
}

impl Layout {
    /// A layout that was stored, with the editor that was in front.
    pub fn of(dock: DockState<Tab>, current: Option<Tab>) -> Self {
        let mut layout = Self { dock, current: None, revealed: Vec::new() };
        current.iter().for_each(|tab| layout.turn_to(tab));
        layout.follow_focus();
        layout
    }

    pub fn current(&self) -> Option<Target> {
        self.current.as_ref()?.target()
    }

    /// Notes which editor is in front, after the user may have clicked another.
    pub fn follow_focus(&mut self) {
        let focused = self.dock.find_active_focused().map(|(_, tab)| tab.clone());
        let leaves = self.dock.iter_leaves();
        let in_front: Vec<&Tab> = leaves.filter_map(|(_, leaf)| leaf.tabs.get(leaf.active.0)).collect();
        let candidates = focused.iter().chain(&self.current).chain(in_front.iter().copied());
        self.current = candidates.into_iter().find(|tab| tab.target().is_some() && in_front.contains(tab)).cloned();
    }

    /// Scrolls each full bar to its tab in front, given where the tabs were drawn. It does so once, so that the user can
    /// still scroll away. Returns whether a bar has moved.
    pub fn reveal_active(&mut self, drawn: &[(Tab, Rect)]) -> bool {
        let (earlier, mut has_moved) = (std::mem::take(&mut self.revealed), false);
        for (_, leaf) in self.dock.iter_leaves_mut() {
            let Some((tab, rect)) = drawn.iter().find(|(tab, _)| leaf.tabs.get(leaf.active.0) == Some(tab)) else {
                continue;
            };
            // Another language makes it wider.
            let now @ (_, room, _) = (tab.clone(), leaf.rect.x_range(), rect.width().round());
            let shift = (room.max - rect.right()).min(0.0).max(room.min - rect.left());
            if !earlier.contains(&now) && shift != 0.0 {
                (leaf.scroll, has_moved) = (leaf.scroll + shift, true);
            }
            self.revealed.push(now);
        }
        has_moved
    }

    /// Brings an editor to the front, and opens it beside the others if need be.
    pub fn open(&mut self, tab: Tab) {
        if self.dock.find_tab(&tab).is_none() {
            self.push_editor(tab.clone());
            self.remove(&Tab::NoEditor);
        }
        if let Some(node) = self.activate(&tab) {
            self.dock.set_focused_node_and_surface(node);
        }
        self.current = Some(tab);
    }

    /// Brings a panel to the front, and gives it its usual place if it was closed.
    pub fn show_panel(&mut self, tab: Tab) {
        if self.activate(&tab).is_some() {
            return;
        }
        let is_below = |tab: &Tab| {
            matches!(
                tab,
                Tab::Breakpoints
                    | Tab::CallStack
                    | Tab::ControllerLog
                    | Tab::Messages
                    | Tab::Watch
                    | Tab::Forces
                    | Tab::Tests
                    | Tab::Tasks
                    | Tab::Recorder
                    | Tab::Search
                    | Tab::CrossReference
                    | Tab::CallTree
                    | Tab::History
            )
        };
        let neighbour = self.dock.find_tab_from(is_below).filter(|_| is_below(&tab));
        if let Some(Ok(leaf)) = neighbour.map(|path| self.dock.leaf_mut(path.node_path())) {
            return leaf.append_tab(tab);
        }
        let tree = self.dock.main_surface_mut();
        match tab {
            Tab::Devices => tree.split_left(NodeIndex::root(), 0.19, vec![tab]),
            Tab::Field | Tab::Outline => {
                let node = tree.find_tab(&Tab::Devices).filter(|(node, _)| *node == NodeIndex::root().left());
                tree.split_right(node.map_or(NodeIndex::root(), |_| NodeIndex::root().right()), 0.74, vec![tab])
            }
            _ => tree.split_below(NodeIndex::root(), 0.72, vec![tab]),
        };
    }

    pub fn close(&mut self, tab: &Tab) {
        if tab.is_editor() && self.dock.iter_all_tabs().filter(|(_, tab)| tab.is_editor()).count() == 1 {
            self.push_editor(Tab::NoEditor);
        }
        self.remove(tab);
        self.follow_focus();
    }

    pub fn editors(&self) -> Vec<Tab> {
        self.dock.iter_all_tabs().map(|(_, tab)| tab.clone()).filter(|tab| tab.target().is_some()).collect()
    }

    /// Puts the panels back, and keeps the editors open.
    pub fn reset(&mut self) {
        let old = std::mem::take(self);
        old.editors().into_iter().chain(old.current).for_each(|tab| self.open(tab));
    }

    /// Brings a tab that is open to the front, and makes its pane the one in use.
    pub fn turn_to(&mut self, tab: &Tab) {
        if let Some(node) = self.activate(tab) {
            self.dock.set_focused_node_and_surface(node);
            self.follow_focus();
        }
    }

    /// The tab in front of the pane that was last clicked or turned to.
    pub fn last_used(&self) -> Option<Tab> {
        let leaf = self.dock.leaf(self.dock.focused_leaf()?).ok()?;
        leaf.tabs.get(leaf.active.0).cloned()
    }

    /// Unlike [`Self::current`], it may be one that shows neither a file nor an object, such as the trace.
    pub fn editor_in_front(&self) -> Option<Tab> {
        let mut candidates = self.last_used().into_iter().chain(self.current.clone()).chain(self.fronts());
        candidates.find(|tab| tab.is_editor() && *tab != Tab::NoEditor)
    }

    pub fn editor_count(&self) -> usize {
        self.dock.iter_all_tabs().filter(|(_, tab)| tab.is_editor()).count()
    }

    /// The next or the previous tab of the same pane, round and round.
    pub fn tab_beside(&self, tab: &Tab, step: isize) -> Option<Tab> {
        let leaf = self.dock.leaf(self.dock.find_tab(tab)?.node_path()).ok()?;
        beside(&leaf.tabs, Some(tab), step).filter(|other| other != tab)
    }

    /// The tab in front of the next or the previous pane.
    pub fn pane_beside(&self, tab: Option<&Tab>, step: isize) -> Option<Tab> {
        beside(&self.fronts(), tab, step)
    }

    /// Moves an editor to another pane of editors, which is made if there is none.
    pub fn move_aside(&mut self, tab: &Tab) {
        let Some(from) = self.dock.find_tab(tab).map(|path| path.node_path()) else { return };
        let editors = self.dock.iter_all_tabs().filter(|(_, other)| other.is_editor() && *other != tab);
        let best = editors.min_by_key(|(path, _)| path.node_path() == from);
        let Some((is_apart, host)) = best.map(|(path, host)| (path.node_path() != from, host.clone())) else { return };
        self.remove(tab);
        let Some(to) = self.dock.find_tab(&host).map(|path| path.node_path()) else { return };
        match self.dock.leaf_mut(to) {
            Ok(leaf) if is_apart => leaf.append_tab(tab.clone()),
            _ => _ = self.dock.main_surface_mut().split_right(to.node, 0.5, vec![tab.clone()]),
        }
    }

    /// The tab in front of each pane, in reading order.
    fn fronts(&self) -> Vec<Tab> {
        let mut panes: Vec<_> = self.dock.iter_leaves().map(|(_, leaf)| leaf).collect();
        panes.sort_by_key(|leaf| (leaf.rect.top() as i32, leaf.rect.left() as i32));
        panes.iter().filter_map(|leaf| leaf.tabs.get(leaf.active.0).cloned()).collect()
    }

    fn push_editor(&mut self, tab: Tab) {
        let beside = self.current.as_ref().and_then(|current| self.dock.find_tab(current));
        match beside
            .or_else(|| self.dock.find_tab_from(Tab::is_editor))
            .map(|path| self.dock.leaf_mut(path.node_path()))
        {
            Some(Ok(leaf)) => leaf.append_tab(tab),
            _ => self.dock.push_to_first_leaf(tab),
        }
    }

    fn activate(&mut self, tab: &Tab) -> Option<NodePath> {
        let path = self.dock.find_tab(tab)?;
        self.dock.set_active_tab(path).ok().map(|()| path.node_path())
    }

    fn remove(&mut self, tab: &Tab) {
        if let Some(path) = self.dock.find_tab(tab) {
            self.dock.remove_tab(path);
        }
    }
}

fn beside(tabs: &[Tab], tab: Option<&Tab>, step: isize) -> Option<Tab> {
    let place = tabs.iter().position(|other| Some(other) == tab).map_or(0, |at| at as isize + step);
    tabs.get(place.checked_rem_euclid(tabs.len() as isize)? as usize).cloned()
}
