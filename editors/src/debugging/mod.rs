//! The debugger's panels: breakpoints, the call stack and the controller's log.

pub mod breakpoints;
pub mod call_stack;
pub mod log;

use std::fmt::{self, Display};

use egui::{Align, Label, Layout, Response, Ui, WidgetText, vec2};
use ferrule_runtime_link::{HitRule, PointRules};
use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

const ROW_HEIGHT: f32 = 20.0;

/// A wish about debugging.
#[derive(Clone, Debug, PartialEq)]
pub enum DebugCommand {
    /// Asks for the properties of a breakpoint, which is made if there is none.
    Edit(PointKey),
    Enable(PointKey, bool),
    EnableAll(bool),
    Remove(PointKey),
    RemoveAll,
    /// Goes to a breakpoint's line.
    Show(PointKey),
    /// A source's path and a line, counted from 0.
    RunTo(String, usize),
    /// Looks at this level of the call stack.
    SelectCall(usize),
}

/// Which breakpoint is meant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PointKey {
    /// A source's path and a line, counted from 0.
    Line(String, usize),
    /// A variable's path.
    Change(String),
}

/// What the user has chosen for a breakpoint. The default halts every time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PointSettings {
    pub is_disabled: bool,
    pub rules: PointRules,
}

/// Whether the controller has a breakpoint.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Standing {
    /// Until the controller has its code.
    #[default]
    Waiting,
    Armed {
        hits: u64,
        /// Why its condition could not be worked out.
        trouble: Option<String>,
    },
    Refused(String),
}

impl Display for PointKey {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(path, line) => write!(out, "{}:{}", path.rsplit('/').next().unwrap_or(path), line + 1),
            Self::Change(variable) => out.write_str(&tr!("Change of {variable}")),
        }
    }
}

impl PointSettings {
    /// What it does, in words.
    pub fn describe(&self) -> String {
        let PointRules { condition, instance, task, hits, message } = &self.rules;
        let mut text = if message.is_empty() { tr!("Halts").into() } else { tr!("Logs “{message}”") };
        if !condition.is_empty() {
            text = tr!("{text} if {condition}");
        }
        if !instance.is_empty() {
            text = tr!("{text} in {instance}");
        }
        if !task.is_empty() {
            text = tr!("{text} in the task {task}");
        }
        match hits {
            HitRule::Always => text,
            HitRule::EqualTo(count) => tr!("{text}, at hit {count}"),
            HitRule::MultipleOf(count) => tr!("{text}, every {count} hits"),
            HitRule::AtLeast(count) => tr!("{text}, from hit {count} on"),
        }
    }
}

/// One column of a row. A text that does not fit is cut, and shows whole when it is hovered.
fn cell(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui) -> Response) -> Response {
    let size = vec2(width.max(0.0), ROW_HEIGHT);
    let shown = ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(size);
        contents(ui)
    });
    shown.inner
}

fn text_cell(ui: &mut Ui, width: f32, text: impl Into<WidgetText>) -> Response {
    cell(ui, width, |ui| ui.add(Label::new(text).truncate()))
}
