//! Keeps the controller's breakpoints the same as the user's, and fetches hits, executed lines and the log.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use ferrule_editors::debugging::Standing;
use ferrule_editors::messages::Level;
use ferrule_runtime_link::{
    Breakpoint, DebugPoint, FollowedFile, LinkError, LogEntry, Pending, PointRules, PointState, Reply, Request, Spot,
};
use ferrule_translation::{phrase, received, tr};

use super::Workbench;
use crate::window::link::Link;
use crate::window::shell::Shell;

const POLLING: Duration = Duration::from_millis(250);
const MOST_LOG_ENTRIES: usize = 5000;
/// In the refusal of a controller that is older than a request.
const UNKNOWN_REQUEST: &str = "does not know this request";

/// It lasts as long as one connection.
#[derive(Default)]
pub struct Exchange {
    sent: Vec<DebugPoint>,
    /// Of those that the controller has confirmed.
    states: HashMap<DebugPoint, PointState>,
    setting: Option<Pending>,
    /// The controller knows plain breakpoints only.
    is_old: bool,
    hits: Poll,
    followed: Vec<FollowedFile>,
    lines: Poll,
    ran: Vec<Option<Vec<u32>>>,
    pub wants_log: bool,
    pub log: Vec<LogEntry>,
    entries: Poll,
}

/// A question that is asked again and again, but never before its last answer has come.
#[derive(Default)]
struct Poll {
    pending: Option<Pending>,
    asked: Option<Instant>,
}

impl Poll {
    fn ask(&mut self, link: &Link, context: &egui::Context, request: impl FnOnce() -> Request) {
        if self.pending.is_none() && self.asked.is_none_or(|asked| asked.elapsed() >= POLLING) {
            (self.pending, self.asked) = (Some(link.ask(request())), Some(Instant::now()));
        }
        context.request_repaint_after(POLLING);
    }

    fn answer(&mut self) -> Option<Result<Reply, LinkError>> {
        answer(&mut self.pending)
    }
}

fn answer(pending: &mut Option<Pending>) -> Option<Result<Reply, LinkError>> {
    pending.as_ref()?.poll().inspect(|_| *pending = None)
}

impl Workbench {
    /// Call it after drawing.
    pub fn follow_debugging(&mut self, shell: &mut Shell) {
        if self.state().is_some() {
            self.take_states(shell);
            self.send_breakpoints();
            self.poll(shell);
        } else {
            self.debugging.exchange =
                Exchange { log: std::mem::take(&mut self.debugging.exchange.log), ..Exchange::default() };
        }
        let points = self.points();
        self.save_breakpoints(&points);
        let listed = points.into_iter().map(|(key, settings)| {
            let point = self.debug_point(self.running.as_deref(), &key, &settings.rules);
            let standing = match point.and_then(|point| self.debugging.exchange.states.get(&point)).cloned() {
                None => Standing::Waiting,
                Some(PointState { refusal: Some(cause), .. }) => Standing::Refused(cause),
                Some(PointState { hits, trouble, .. }) => Standing::Armed { hits, trouble },
            };
            (key, settings, standing)
        });
        let listed = listed.collect();
        if std::mem::replace(&mut self.debugging.listed, listed) != self.debugging.listed {
            shell.context.request_repaint();
        }
    }

    /// Sends the breakpoints, unless the controller has these already. Those of a text that it lacks wait.
    pub fn send_breakpoints(&mut self) {
        let enabled = self.points().into_iter().filter(|(_, settings)| !settings.is_disabled);
        let points: Vec<_> =
            enabled.filter_map(|(key, it)| self.debug_point(self.running.as_deref(), &key, &it.rules)).collect();
        let exchange = &mut self.debugging.exchange;
        let Some(link) = self.link.as_ref().filter(|_| exchange.sent != points) else { return };
        let request = match exchange.is_old {
            true => Request::SetBreakpoints { breakpoints: points.iter().filter_map(plain).collect() },
            false => Request::SetPoints { points: points.clone() },
        };
        (exchange.setting, exchange.sent, exchange.hits) = (Some(link.ask(request)), points, Poll::default());
    }

    fn take_states(&mut self, shell: &mut Shell) {
        let exchange = &mut self.debugging.exchange;
        let states = match answer(&mut exchange.setting).or_else(|| exchange.hits.answer().filter(Result::is_ok)) {
            Some(Ok(Reply::Points { states })) => states,
            Some(Ok(Reply::Breakpoints { accepted })) => {
                let mut accepted = accepted.into_iter();
                let state = |point| match plain(point).and_then(|_| accepted.next()) {
                    Some(is_accepted) => (!is_accepted).then_some(phrase!("no statement starts on this line")),
                    None => Some(phrase!("it knows plain breakpoints only; update it")),
                };
                let refused =
                    |cause: Option<&str>| PointState { refusal: cause.map(String::from), ..PointState::default() };
                exchange.sent.iter().map(state).map(refused).collect()
            }
            Some(Err(LinkError::Refused(cause))) if cause.contains(UNKNOWN_REQUEST) => {
                (exchange.is_old, exchange.sent) = (true, Vec::new());
                return;
            }
            Some(Err(LinkError::Refused(cause))) => return self.withdraw_new_points(&cause, shell),
            _ => return,
        };
        let states: HashMap<_, _> = exchange.sent.iter().cloned().zip(states).collect();
        let is_known = |point: &DebugPoint| exchange.states.get(point).is_some_and(|state| state.refusal.is_some());
        let refusal = states
            .iter()
            .find_map(|(point, state)| Some((point, state.refusal.as_ref().filter(|_| !is_known(point))?)));
        if let Some((point, cause)) = refusal.filter(|_| !self.link.as_ref().is_some_and(Link::is_downloading)) {
            shell.tell(Level::Warning, &tr!("the breakpoint at {} is not armed: {}", point.spot, received(cause)));
        }
        exchange.states = states;
    }

    /// The controller has kept its earlier breakpoints. Without the new ones it will accept a change of those.
    fn withdraw_new_points(&mut self, cause: &str, shell: &mut Shell) {
        for (key, settings) in self.points() {
            let point = self.debug_point(self.running.as_deref(), &key, &settings.rules);
            if point.is_some_and(|point| !self.debugging.exchange.states.contains_key(&point)) {
                self.enable(&key, false);
            }
        }
        shell.tell(Level::Error, &tr!("cannot set the breakpoint: {}", received(cause)));
    }

    fn poll(&mut self, shell: &mut Shell) {
        let shown: Vec<_> =
            self.sources.iter_mut().filter_map(|(path, it)| Some((path.clone(), it.debug.instances.take()?))).collect();
        let followed = shown.into_iter().filter(|_| self.debugging.shows_lines).filter_map(|(file, instances)| {
            let fingerprint = self.source_line(self.running.as_deref(), &file, 0)?.fingerprint;
            Some(FollowedFile { file, fingerprint, instances })
        });
        let followed: Vec<_> = followed.collect();
        let (Some(link), exchange, context) = (&self.link, &mut self.debugging.exchange, &shell.context.clone()) else {
            return;
        };
        if !exchange.sent.is_empty() && !exchange.is_old && exchange.setting.is_none() {
            exchange.hits.ask(link, context, || Request::PointStates);
        }
        match exchange.lines.answer() {
            Some(Ok(Reply::ExecutedLines { files })) => exchange.ran = files,
            Some(Err(cause)) if std::mem::take(&mut self.debugging.shows_lines) => {
                shell.tell(Level::Error, &tr!("cannot show the lines that ran: {cause}"));
            }
            _ => {}
        }
        let has_changed = std::mem::replace(&mut exchange.followed, followed) != exchange.followed;
        if has_changed {
            (exchange.lines, exchange.ran) = Default::default();
        }
        if has_changed || !exchange.followed.is_empty() {
            exchange.lines.ask(link, context, || Request::ExecutedLines { files: exchange.followed.clone() });
        }
        if let Some(Ok(Reply::Log { entries })) = exchange.entries.answer() {
            exchange.log.extend(entries);
            exchange.log.drain(..exchange.log.len().saturating_sub(MOST_LOG_ENTRIES));
        }
        if std::mem::take(&mut exchange.wants_log) {
            let after = exchange.log.last().map_or(0, |entry| entry.number);
            exchange.entries.ask(link, context, || Request::Log { after });
        }
    }

    /// What a file's tab shows of all this.
    pub fn mark_source(&mut self, path: &str) {
        let (Some(source), debugging) = (self.sources.get_mut(path), &self.debugging) else { return };
        let own = debugging.listed.iter().filter_map(|(key, _, standing)| match key {
            super::PointKey::Line(file, line) if file == path => Some((*line, standing.clone())),
            _ => None,
        });
        source.debug.standings = own.collect();
        source.debug.level = debugging.call_stack.level;
        let mut files = debugging.exchange.followed.iter().zip(&debugging.exchange.ran);
        source.debug.ran =
            files.find(|(file, _)| file.file == path).and_then(|(_, ran)| ran.clone()).unwrap_or_default();
    }
}

/// The form that every controller knows, if it says the same.
fn plain(point: &DebugPoint) -> Option<Breakpoint> {
    let Spot::Line(line) = &point.spot else { return None };
    (point.rules == PointRules::default()).then(|| Breakpoint { file: line.file.clone(), line: line.line })
}
