//! Debugging in the window: breakpoints, the call stack, the lines that ran and the controller's log.

mod exchange;
mod points;
mod properties;
mod stored;

use std::collections::{BTreeMap, HashMap};

use anyhow::{Context, Result};
use egui::Ui;
use ferrule_editors::debugging::call_stack::CallStack;
use ferrule_editors::debugging::{DebugCommand, PointKey, PointSettings, Standing, breakpoints, log};
use ferrule_editors::messages::Level;
use ferrule_editors::{Command, Target};
use ferrule_runtime_link::{Place, Request, State, Status};
use ferrule_translation::{received, tr};

use self::exchange::Exchange;
use super::Workbench;
use super::building::Built;
use super::layout::Tab;
use super::monitored::block_of;
use crate::window::action::Action;
use crate::window::shell::Shell;

/// Breakpoints on lines are kept with their files, since they move with the text.
#[derive(Default)]
pub struct Debugging {
    /// By the variable's path.
    changes: BTreeMap<String, PointSettings>,
    pub call_stack: CallStack,
    pub shows_lines: bool,
    /// All breakpoints, as the panel lists them.
    listed: Vec<(PointKey, PointSettings, Standing)>,
    /// The revision of the project, and the breakpoints, that were last offered to the store.
    saved: Option<(u64, Vec<(PointKey, PointSettings)>)>,
    exchange: Exchange,
}

/// What the debugger adds to a file's tab.
#[derive(Default)]
pub struct SourceMarks {
    /// By the breakpoint's line.
    pub standings: HashMap<usize, Standing>,
    /// The chosen level of the call stack.
    pub level: usize,
    /// The lines that ran, counted from 1, in ascending order.
    pub ran: Vec<u32>,
    /// The instances that the tab has shown in this frame, if it was drawn with values.
    pub instances: Option<Vec<String>>,
}

impl Debugging {
    pub fn show_breakpoints(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        breakpoints::show(ui, &self.listed, commands);
    }

    pub fn show_log(&mut self, ui: &mut Ui) {
        self.exchange.wants_log = true;
        log::show(ui, &self.exchange.log);
    }
}

impl Workbench {
    pub(super) fn can_debug(&self, action: Action) -> bool {
        let is_running = matches!(self.state(), Some(State::Run | State::Breakpoint));
        match action {
            Action::ToggleBreakpoint | Action::EditBreakpoint => self.caret_line().is_some(),
            Action::EnableBreakpoint => {
                self.caret_line().is_some_and(|(path, line)| self.settings(&PointKey::Line(path, line)).is_some())
            }
            Action::RunToCursor => is_running && self.caret_line().is_some(),
            Action::RemoveBreakpoints => !self.debugging.listed.is_empty(),
            Action::ShowExecutedLines => self.state().is_some(),
            _ => true,
        }
    }

    pub(super) fn perform_debugging(&mut self, action: Action, shell: &mut Shell) -> Result<()> {
        let command = match (action, self.caret_line()) {
            (Action::ToggleBreakpoint, Some((path, line))) => return self.toggle_breakpoint(&path, line),
            (Action::EditBreakpoint, Some((path, line))) => DebugCommand::Edit(PointKey::Line(path, line)),
            (Action::EnableBreakpoint, Some((path, line))) => {
                let key = PointKey::Line(path, line);
                let is_disabled = self.settings(&key).is_some_and(|settings| settings.is_disabled);
                DebugCommand::Enable(key, is_disabled)
            }
            (Action::RunToCursor, Some((path, line))) => DebugCommand::RunTo(path, line),
            (Action::BreakOnChange, _) => DebugCommand::Edit(PointKey::Change(String::new())),
            (Action::RemoveBreakpoints, _) => DebugCommand::RemoveAll,
            (Action::ShowExecutedLines, _) => {
                self.debugging.shows_lines ^= true;
                return Ok(());
            }
            _ => return Ok(()),
        };
        self.obey_debugging(command, shell)
    }

    pub(super) fn obey_debugging(&mut self, command: DebugCommand, shell: &mut Shell) -> Result<()> {
        match command {
            DebugCommand::Edit(key) => return self.ask_for_properties(key, shell),
            DebugCommand::Enable(key, is_enabled) => self.enable(&key, is_enabled),
            DebugCommand::EnableAll(is_enabled) => {
                self.points().iter().for_each(|(key, _)| self.enable(key, is_enabled))
            }
            DebugCommand::Remove(key) => self.set_point(key, None),
            DebugCommand::RemoveAll => self.points().into_iter().for_each(|(key, _)| self.set_point(key, None)),
            DebugCommand::Show(PointKey::Line(file, line)) => {
                let place = Place { file, line: line as u32 + 1, column: 1 };
                let target = self.sources.get(&place.file).map(|source| target_in(&source.text, &place));
                target.into_iter().for_each(|target| self.open(target, shell));
            }
            DebugCommand::Show(PointKey::Change(variable)) => return self.obey(Command::Watch(vec![variable]), shell),
            DebugCommand::RunTo(path, line) => {
                let line = self.source_line(self.running.as_deref(), &path, self.statement_from(&path, line)?);
                let line = line.context(tr!("the controller does not have this code; download it first"))?;
                self.command(Request::RunTo { line }, tr!("run to the cursor"));
            }
            DebugCommand::SelectCall(level) => self.select_call(level, shell),
        }
        Ok(())
    }

    /// Opens the code and the call stack at a new halt or exception.
    pub(super) fn show_stop(&mut self, status: &Status, before: &Status, shell: &mut Shell) {
        if (&status.halt, &status.exception) == (&before.halt, &before.exception) {
            return;
        }
        self.debugging.call_stack.level = 0;
        Self::forget_halt(before, shell);
        if status.calls().is_empty() {
            return;
        }
        // Whoever steps with the watch list in front wants it to stay there.
        if status.exception.is_some() || self.layout.dock.find_tab(&Tab::CallStack).is_none() {
            self.layout.show_panel(Tab::CallStack);
        }
        let is_plant = self.link.as_ref().is_some_and(|link| link.simulator.is_none());
        match &status.halt {
            Some(halt) if is_plant => shell.tell(Level::Warning, &tr!("{halt}, and controls nothing until F5.")),
            Some(halt) => halt.change.iter().for_each(|change| shell.tell(Level::Note, &received(change))),
            None => {}
        }
        self.select_call(0, shell);
    }

    /// Takes back what was said of a halt that has ended.
    fn forget_halt(before: &Status, shell: &mut Shell) {
        let Some(halt) = &before.halt else { return };
        let said = [Some(halt.to_string()), halt.change.as_deref().map(received)];
        shell.notice.take_if(|notice| {
            said.iter().flatten().any(|text| notice.text.to_lowercase().starts_with(&text.to_lowercase()))
        });
    }

    /// Shows a call's line, and its instance's values.
    fn select_call(&mut self, level: usize, shell: &mut Shell) {
        let Some(calls) = self.link.as_ref().map(|link| link.status.calls()) else { return };
        self.debugging.call_stack.level = level;
        // The chosen call comes last, and wins.
        for call in calls.iter().rev().chain(calls.get(level)) {
            let source = call.place.as_ref().and_then(|place| self.sources.get_mut(&place.file));
            if let (Some(source), Some(instance)) = (source, &call.instance) {
                source.instances.insert(block_of(call), instance.clone());
            }
        }
        let Some(place) = calls.get(level).and_then(|call| call.place.clone()) else { return };
        match self.target_of(&place) {
            Some(target) => self.open(target, shell),
            None => {
                shell.tell(Level::Warning, &tr!("The task stands at {place}, in code that differs from the project's."))
            }
        }
    }

    /// Where a place in the controller's code is, if the project still has that very text.
    pub(super) fn target_of(&self, place: &Place) -> Option<Target> {
        let text = &self.sources.get(&place.file)?.text;
        let loaded = &self.link.as_ref()?.status.application.as_ref()?.sources;
        let fingerprint = ferrule_image::fingerprint(text.as_bytes());
        loaded.iter().find(|source| source.path == place.file && source.fingerprint == fingerprint)?;
        Some(target_in(text, place))
    }

    fn caret_line(&self) -> Option<(String, usize)> {
        let Target::Source(path, _) = self.layout.current()? else { return None };
        Some((path, self.caret_position()?.0))
    }
}

/// Where a line and column are in a file's text.
pub fn target_in(text: &str, place: &Place) -> Target {
    let start: usize = text.split_inclusive('\n').take(place.line.saturating_sub(1) as usize).map(str::len).sum();
    let before = text[start..].chars().take(place.column.saturating_sub(1) as usize);
    let offset = start + before.map(char::len_utf8).sum::<usize>();
    Target::Source(place.file.clone(), Some(offset..offset))
}

impl Built {
    /// Whether it was made from this text of a file.
    pub fn has_text(&self, path: &str, text: &str) -> bool {
        self.libraries.get(path).map(String::as_str).or(self.project.source(path)) == Some(text)
    }
}
