//! The layout from one opening of a project to the next, and working it by keyboard.

mod stored;

use std::collections::HashMap;

use anyhow::Result;
use egui::{Id, Ui, WidgetRect};
use egui_dock::LeafNode;
use ferrule_device_catalog::Role;

use self::stored::Arrangement;
use super::Workbench;
use super::layout::{Layout, Tab};
use crate::window::action::Action;
use crate::window::focus;
use crate::window::shell::Shell;

const SECTION: &str = "layout";
/// A tab's button is wider than this, and the cross that closes it is not.
const NARROWEST_TAB: f32 = 30.0;

#[derive(Default)]
pub struct Arranging {
    /// What the store holds, or would give.
    stored: Arrangement,
    /// The tab that has the keyboard.
    holder: Option<Tab>,
    /// Where the keyboard last was in each tab.
    places: HashMap<Tab, Id>,
    /// The tab that is to get the keyboard once it has been drawn.
    wanted: Option<Tab>,
}

impl Workbench {
    pub(super) fn restore_layout(&mut self) {
        let stored: Arrangement = self.store.load(SECTION);
        match stored.restore(self.document.project(), |path| self.sources.contains_key(path)) {
            Some((dock, current)) => {
                self.layout = Layout::of(dock, current);
                self.enter_editor();
            }
            None => self.open_first_editors(),
        }
        self.arranging.stored = Arrangement::of(&self.layout, self.document.project());
    }

    /// Call it in every frame, after drawing.
    pub(super) fn follow_layout(&mut self, ui: &Ui) {
        self.follow_keyboard(ui);
        if ui.input(|input| input.pointer.any_down()) {
            return;
        }
        let now = Arrangement::of(&self.layout, self.document.project());
        if now != self.arranging.stored {
            self.store.save(SECTION, &now);
            self.arranging.stored = now;
        }
    }

    /// Whether an action is possible, if it is one of this area.
    pub(super) fn arranging_allows(&self, action: Action) -> Option<bool> {
        match action {
            Action::NextTab | Action::PreviousTab | Action::NextPanel | Action::PreviousPanel => Some(true),
            Action::GoToEditor | Action::CloseTab => Some(self.layout.editor_in_front().is_some()),
            Action::MoveTabAside => Some(self.layout.editor_count() > 1),
            Action::ClosePanel => Some(self.tab_in_use().is_some_and(|tab| !tab.is_editor())),
            _ => None,
        }
    }

    pub(super) fn perform_in_arranging(&mut self, action: Action, _shell: &mut Shell) -> Result<()> {
        let (in_use, editor) = (self.tab_in_use(), self.layout.editor_in_front());
        let step = if matches!(action, Action::NextTab | Action::NextPanel) { 1 } else { -1 };
        let next = match action {
            // From a pane with one tab, such as the tree, it is the editors that are meant.
            Action::NextTab | Action::PreviousTab => {
                in_use.iter().chain(&editor).find_map(|tab| self.layout.tab_beside(tab, step))
            }
            Action::NextPanel | Action::PreviousPanel => self.layout.pane_beside(in_use.as_ref(), step),
            Action::MoveTabAside => editor.inspect(|tab| self.layout.move_aside(tab)),
            Action::CloseTab | Action::ClosePanel => {
                let tab = if action == Action::CloseTab { editor } else { in_use.clone() };
                tab.iter().for_each(|tab| self.layout.close(tab));
                self.layout.editor_in_front().filter(|_| tab == in_use)
            }
            _ => editor,
        };
        next.into_iter().for_each(|tab| self.enter(tab));
        Ok(())
    }

    /// Puts the keyboard into the panel that an action has just shown.
    pub(in crate::window) fn enter_panel_of(&mut self, action: Action) {
        self.enter(match action {
            Action::ShowDevices => Tab::Devices,
            Action::ShowMessages => Tab::Messages,
            Action::ShowWatch => Tab::Watch,
            Action::ShowForces => Tab::Forces,
            Action::ShowField => Tab::Field,
            Action::ShowTests => Tab::Tests,
            Action::ShowTrace => Tab::Trace,
            Action::ShowRecorder => Tab::Recorder,
            Action::ShowTasks => Tab::Tasks,
            Action::ShowBreakpoints => Tab::Breakpoints,
            Action::ShowCallStack => Tab::CallStack,
            Action::ShowControllerLog => Tab::ControllerLog,
            Action::ShowOutline => Tab::Outline,
            Action::ShowLibraries => Tab::Libraries,
            Action::ShowHistory => Tab::History,
            _ => return,
        });
    }

    /// Puts the keyboard into the editor in front.
    pub(in crate::window) fn enter_editor(&mut self) {
        self.layout.editor_in_front().into_iter().for_each(|tab| self.enter(tab));
    }

    /// The page of the manual, and the heading on it, about what the user is working in.
    pub(in crate::window) fn help_topic(&self) -> &'static str {
        // A click in the tree opens an editor, and leaves the keyboard in the tree.
        let tab = self.tab_in_use().filter(|tab| *tab != Tab::Devices).or(self.layout.editor_in_front());
        match tab.unwrap_or(Tab::NoEditor) {
            Tab::Source(_) | Tab::Outline | Tab::Search | Tab::CrossReference | Tab::CallTree => "editor.md",
            Tab::Object(id) => match self.document.project().object(id).map(|object| object.device.role) {
                Some(Role::Task) => "tasks.md",
                Some(Role::Application) => "projects.md#the-application",
                Some(Role::Library) => "projects.md#libraries",
                _ => "hardware.md",
            },
            Tab::Messages => "diagnostics.md",
            Tab::Watch => "monitoring.md#watch-lists",
            Tab::Forces => "monitoring.md#forces",
            Tab::Field => "simulation.md",
            Tab::Tests => "testing.md",
            Tab::Breakpoints | Tab::CallStack => "debugging.md",
            Tab::ControllerLog => "debugging.md#the-log",
            Tab::Trace => "recording.md#trace",
            Tab::Recorder => "recording.md#flight-recorder",
            Tab::Tasks => "tasks.md#the-monitor",
            Tab::Libraries => "libraries.md",
            Tab::History | Tab::Comparison => "history.md",
            Tab::Devices | Tab::NoEditor => "ide.md",
        }
    }

    /// The tab that has the keyboard, or else the one that was last clicked.
    fn tab_in_use(&self) -> Option<Tab> {
        self.arranging.holder.clone().or_else(|| self.layout.last_used())
    }

    fn enter(&mut self, tab: Tab) {
        self.layout.turn_to(&tab);
        self.arranging.wanted = Some(tab);
    }

    fn follow_keyboard(&mut self, ui: &Ui) {
        let panes = || self.layout.dock.iter_leaves().filter_map(|(_, it)| Some((it, it.tabs.get(it.active.0)?)));
        let arranging = &mut self.arranging;
        if arranging.wanted.is_some() && ui.memory(|memory| memory.top_modal_layer().is_some()) {
            // The dialog that has asked for this lets go of the keyboard only in the next frame.
            return;
        }
        if let Some((pane, tab)) = arranging.wanted.take().and_then(|tab| panes().find(|(_, front)| **front == tab)) {
            entrance(ui, pane, arranging.places.get(tab)).inspect(|id| focus::give(ui, *id));
        }
        let holder = focus::holder(ui).filter(|widget| widget.layer_id == ui.layer_id());
        let place =
            |it: WidgetRect| Some((it, panes().find(|(pane, _)| pane.rect.contains(it.interact_rect.center()))?));
        let found = holder.and_then(place);
        if let Some((widget, (_, tab))) = found.filter(|(it, (pane, _))| pane.viewport.intersects(it.rect.shrink(2.0)))
        {
            arranging.places.insert(tab.clone(), widget.id);
        }
        arranging.holder = found.map(|(_, (_, tab))| tab.clone());
    }
}

/// Where the keyboard goes in a pane: where it is or was, else to the largest widget, which is the code, the table or a
/// row and not a button above them. An empty panel has only its tab to offer.
fn entrance(ui: &Ui, pane: &LeafNode<Tab>, last: Option<&Id>) -> Option<Id> {
    let (inside, now) = (focus::within(ui, pane.viewport), ui.memory(|memory| memory.focused()));
    let known = now.iter().chain(last).find_map(|id| inside.iter().find(|widget| widget.id == *id));
    let largest = || inside.iter().rev().max_by_key(|widget| widget.interact_rect.area() as u32);
    known.or_else(largest).map(|widget| widget.id).or_else(|| {
        let bar = focus::within(ui, pane.rect.with_max_y(pane.viewport.top()));
        bar.iter().filter(|widget| widget.rect.width() > NARROWEST_TAB).nth(pane.active.0).map(|widget| widget.id)
    })
}
