//! Keeps the user's work: recovery copies, the local history, changes made outside, and comparisons.

use std::path::Path;

use anyhow::Result;
use egui::Ui;
use ferrule_editors::View;
use ferrule_project_format::Document;

use super::Workbench;
use crate::window::action::Action;
use crate::window::shell::Shell;

pub struct Keeping {}

impl Keeping {
    pub fn new(_document: &Document, _data: &Path) -> Self {
        Self {}
    }

    pub(super) fn show_history(&mut self, _ui: &mut Ui, _view: &mut View) {}

    pub(super) fn show_comparison(&mut self, _ui: &mut Ui, _view: &mut View) {}
}

impl Workbench {
    /// Call it in every frame, before drawing.
    pub(super) fn keep_work(&mut self, _shell: &mut Shell) {}

    /// Whether an action is possible, if it is one of this area.
    pub(super) fn keeping_allows(&self, action: Action) -> Option<bool> {
        use Action::*;
        matches!(action, ShowHistory | CompareWithSaved | CompareProjects | ProjectInformation | ExportDocument)
            .then_some(true)
    }

    pub(super) fn perform_in_keeping(&mut self, _action: Action, _shell: &mut Shell) -> Result<()> {
        Ok(())
    }
}
