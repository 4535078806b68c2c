//! The trace: starting it, fetching its samples while they are on show, and exporting them.

use anyhow::{Context, Result, ensure};
use ferrule_editors::View;
use ferrule_editors::trace::{TraceCommand, TracePanel, TraceSurroundings};
use ferrule_project_format::has_extension;
use ferrule_runtime_link::{Pending, Reply, Request, State};
use ferrule_translation::tr;

use super::Workbench;
use super::layout::Tab;
use super::tables::CSV_FORMATS;
use crate::window::link::Link;
use crate::window::shell::Shell;

/// The section of the project's store.
pub const SECTION: &str = "trace";
/// How many seconds pass between two questions while samples come, and while none do.
const BUSY_INTERVAL: f64 = 0.1;
const IDLE_INTERVAL: f64 = 1.0;

#[derive(Default)]
pub struct Tracing {
    pub panel: TracePanel,
    asked: Option<Pending>,
    /// When to ask again.
    due: f64,
    /// Whether the controller's last answer was the trace that is on show.
    is_current: bool,
}

impl Tracing {
    /// Draws the tab. The controller goes on sampling while it is not drawn, so nothing is fetched then.
    pub fn show(&mut self, ui: &mut egui::Ui, view: &mut View, link: Option<&Link>, tasks: &[String]) {
        let link = link.filter(|link| link.state().is_some());
        match link {
            Some(link) => self.fetch(ui, link),
            None => (self.asked, self.is_current, self.due) = (None, false, 0.0),
        }
        let state = link.and_then(Link::state).unwrap_or_default();
        let (can_start, is_running) = (state != State::Empty, state == State::Run);
        let is_current = self.is_current && link.is_some_and(|link| !link.live.is_stale);
        self.panel.show(ui, view, &TraceSurroundings { tasks, can_start, is_running, is_current });
    }

    fn fetch(&mut self, ui: &egui::Ui, link: &Link) {
        let (now, known) = (ui.input(|input| input.time), &mut self.panel.trace);
        if let Some(reply) = self.asked.as_ref().and_then(Pending::poll) {
            let answer = if let Ok(Reply::Trace { trace }) = reply { trace } else { None };
            (self.asked, self.is_current) = (None, answer.is_some());
            match (known.as_mut(), answer) {
                (Some(known), Some(later)) => known.follow(*later),
                (None, answer) => *known = answer.map(|trace| *trace),
                (Some(_), None) => {}
            }
            self.due = self.due.min(match known.as_ref().filter(|_| self.is_current) {
                Some(trace) if trace.next() < trace.kept.end => now,
                Some(trace) if trace.state.is_sampling() => now + BUSY_INTERVAL,
                _ => now + IDLE_INTERVAL,
            });
        }
        if self.asked.is_none() && now >= self.due {
            let (known, from) = known.as_ref().map_or((0, 0), |trace| (trace.began, trace.next()));
            (self.asked, self.due) = (Some(link.ask(Request::ReadTrace { known, from })), f64::MAX);
        } else if self.asked.is_none() {
            ui.request_repaint_after_secs((self.due - now).min(IDLE_INTERVAL) as f32);
        }
    }
}

impl Workbench {
    pub(super) fn obey_trace(&mut self, command: TraceCommand, shell: &mut Shell) -> Result<()> {
        self.tracing.due = 0.0;
        match command {
            TraceCommand::Add(paths) => {
                paths.iter().for_each(|path| self.tracing.panel.add(path));
                self.layout.open(Tab::Trace);
            }
            TraceCommand::Start => {
                shell.notice = None;
                self.command(
                    Request::StartTrace { settings: self.tracing.panel.settings.clone() },
                    tr!("start the trace"),
                );
            }
            TraceCommand::Stop => self.command(Request::StopTrace, tr!("stop the trace")),
            TraceCommand::Export => {
                // As it is now: a running trace would lose what is on show while the dialog is open.
                let trace = self.tracing.panel.trace.clone().context(tr!("there are no samples"))?;
                self.ask_to_write(
                    tr!("Export the trace").into(),
                    "trace",
                    CSV_FORMATS,
                    shell,
                    move |_, path, separator| {
                        ensure!(
                            has_extension(path, &["csv", "tsv", "txt"]),
                            tr!("a trace is exported as CSV; end the name in .csv")
                        );
                        Ok(crate::trace_table::csv(&trace, separator))
                    },
                );
            }
        }
        Ok(())
    }
}
