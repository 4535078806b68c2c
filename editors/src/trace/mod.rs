//! The trace: its settings, its plot, and its variables with their values at the cursors.

mod axis;
mod plot;
mod settings;
mod thinning;
mod variables;

use std::collections::HashSet;

use egui::{Button, Frame, Panel, Ui};
use ferrule_image::same_name;
use ferrule_runtime_link::{Trace, TraceSettings, TraceState};

use crate::live::Probe;
use crate::theme::{self, icon};
use crate::{Command, View, widgets};
use ferrule_translation::tr;
use plot::TracePlot;

/// A wish about the trace.
#[derive(Clone, Debug, PartialEq)]
pub enum TraceCommand {
    /// Adds variables, and shows the trace.
    Add(Vec<String>),
    Start,
    Stop,
    Export,
}

/// The trace's tab.
#[derive(Default)]
pub struct TracePanel {
    /// What the next start asks for.
    pub settings: TraceSettings,
    /// The last that a controller has sent.
    pub trace: Option<Trace>,
    plot: TracePlot,
    /// The paths that are not drawn.
    hidden: HashSet<String>,
}

/// What the panel must know of the controller.
pub struct TraceSurroundings<'a> {
    /// The names of the application's tasks.
    pub tasks: &'a [String],
    /// Whether there is a controller with an application.
    pub can_start: bool,
    pub is_running: bool,
    /// Whether the controller is known to have the trace that is on show.
    pub is_current: bool,
}

/// The entry of a context menu that traces these variables.
pub fn menu_entry<'a>(ui: &mut Ui, probes: impl IntoIterator<Item = &'a Probe>, commands: &mut Vec<Command>) {
    let paths: Vec<_> =
        probes.into_iter().filter(|probe| probe.call.is_none()).map(|probe| probe.path.clone()).collect();
    if !paths.is_empty() && widgets::button(ui, icon::TRACE, tr!("Add to the trace")).clicked() {
        commands.push(Command::Trace(TraceCommand::Add(paths)));
    }
}

impl TracePanel {
    /// Adds a variable unless it is there.
    pub fn add(&mut self, path: &str) {
        if !self.settings.variables.iter().any(|known| same_name(known, path)) {
            self.settings.variables.push(path.into());
        }
    }

    /// Draws it in all the space that is left.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View, around: &TraceSurroundings) {
        widgets::header(ui, |ui| {
            view.commands.extend(self.buttons(ui, around).map(Command::Trace));
            self.condition(ui, around);
        });
        widgets::header(ui, |ui| settings::show(ui, &mut self.settings, around.tasks, view.variables.symbols()));
        let rows = self.settings.variables.len().max(self.trace.as_ref().map_or(0, |trace| trace.channels.len()));
        let height = ((rows + 2) as f32 * theme::ROW_HEIGHT + 12.0).min(ui.available_height() * 0.4);
        let list = Panel::bottom("traced variables").frame(Frame::NONE).resizable(false).exact_size(height);
        list.show(ui, |ui| variables::show(ui, self, view));
        match self.trace.as_ref().filter(|trace| trace.count() > 0) {
            Some(trace) => self.plot.show(ui, trace, &self.hidden),
            None if self.trace.as_ref().is_some_and(|trace| trace.state.is_sampling()) && around.is_current => {
                widgets::empty(ui, icon::TRACE, tr!("Samples come once the task scans."));
            }
            None if self.settings.variables.is_empty() => {
                widgets::empty(
                    ui,
                    icon::TRACE,
                    tr!("Type a variable below, or right-click one in the code or the watch list."),
                );
            }
            None if around.can_start => widgets::empty(ui, icon::TRACE, tr!("Press Start trace to sample every scan.")),
            None => widgets::empty(ui, icon::TRACE, tr!("Simulate or log in, and then press Start trace.")),
        }
    }

    fn buttons(&mut self, ui: &mut Ui, around: &TraceSurroundings) -> Option<TraceCommand> {
        let is_sampling = around.is_current && self.trace.as_ref().is_some_and(|trace| trace.state.is_sampling());
        // A long trace comes in pieces, and a file of some of them would look complete.
        let is_whole = |trace: &Trace| trace.count() > 0 && (trace.next() >= trace.kept.end || !around.is_current);
        let has_samples = self.trace.as_ref().is_some_and(is_whole);
        let mut button = |icon: &str, text: &str, is_enabled, help: &str| {
            let response = ui.add_enabled(is_enabled, Button::new((icon, text))).accessible_name(text);
            response.on_hover_text(help).on_disabled_hover_text(help).clicked()
        };
        let can_start = around.can_start && !self.settings.variables.is_empty();
        let help = tr!("Samples these variables in the controller, in place of the trace that it has");
        let start = button(icon::START, tr!("Start trace"), can_start, help).then_some(TraceCommand::Start);
        let stop =
            button(icon::STOP, tr!("Stop trace"), is_sampling, tr!("The samples stay")).then_some(TraceCommand::Stop);
        let export = button(icon::EXPORT, tr!("Export"), has_samples, tr!("Saves the samples as CSV"));
        if button(icon::FIT, tr!("Fit"), self.plot.is_zoomed(), tr!("Shows all samples again, as a double click does"))
        {
            self.plot.fit();
        }
        ui.checkbox(&mut self.plot.has_own_scales, tr!("Own scales"))
            .on_hover_text(tr!("Gives each number a lane of its own"));
        start.or(stop).or(export.then_some(TraceCommand::Export))
    }

    fn condition(&self, ui: &mut Ui, around: &TraceSurroundings) {
        let Some(trace) = &self.trace else { return };
        let palette = theme::palette(ui);
        let (color, state) = match &trace.state {
            _ if !around.is_current => (palette.warning, tr!("not live: the last samples seen").into()),
            state @ TraceState::Ended { .. } => (palette.error, state.to_string()),
            state if state.is_sampling() && !around.is_running => (palette.warning, tr!("no scan is running").into()),
            state => (if state.is_sampling() { palette.good } else { palette.text }, in_words(state)),
        };
        ui.separator();
        ui.colored_label(color, tr!("Trace: {state}")).on_hover_text(tr!(
            "{} samples of {}. Each takes {:.1?}.",
            trace.count(),
            trace.task,
            trace.cost
        ));
        if trace.settings != self.settings && !self.settings.variables.is_empty() {
            ui.weak(tr!("Start it again to use these settings."));
        }
    }
}

fn in_words(state: &TraceState) -> String {
    match state {
        TraceState::Running => tr!("running").into(),
        TraceState::Triggered => tr!("triggered").into(),
        TraceState::Finished => tr!("finished").into(),
        TraceState::Stopped => tr!("stopped").into(),
        TraceState::Waiting | TraceState::Ended { .. } => state.to_string(),
    }
}
