//! The layout from one opening of a project to the next, and working it by keyboard.

use anyhow::Result;

use super::Workbench;
use crate::window::action::Action;
use crate::window::shell::Shell;

#[derive(Default)]
pub struct Arranging {}

impl Workbench {
    pub(super) fn restore_layout(&mut self) {
        self.open_first_editors();
    }

    /// Call it in every frame, after drawing.
    pub(super) fn follow_layout(&mut self, _ui: &egui::Ui) {}

    /// Whether an action is possible, if it is one of this area.
    pub(super) fn arranging_allows(&self, _action: Action) -> Option<bool> {
        None
    }

    pub(super) fn perform_in_arranging(&mut self, _action: Action, _shell: &mut Shell) -> Result<()> {
        Ok(())
    }
}
