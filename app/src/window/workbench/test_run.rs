//! Builds and runs unit tests off the UI thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};

use anyhow::Result;
use ferrule_builder::Options;
use ferrule_compiler::{Severity, Test};
use ferrule_editors::Target;
use ferrule_editors::messages::Message;
use ferrule_editors::tests::{Link, Outcome, Progress, TestRow, Verdict};
use ferrule_project_format::Project;
use ferrule_runtime::{TestPlan, TestResult, TestRunner};
use ferrule_runtime_link::Place;
use ferrule_translation::received;

use super::building::message;
use super::debugging::target_in;
use crate::window::job::Job;

/// A run that is under way. Dropping it cancels it.
pub struct TestRun {
    /// What is being tested.
    pub project: Project,
    pub selection: Selection,
    events: Receiver<Event>,
    job: Job<Result<()>>,
    cancelled: Arc<AtomicBool>,
}

/// Which tests to run.
#[derive(Clone)]
pub enum Selection {
    /// They are only looked for.
    None,
    One(String),
    All,
}

/// What a run has to tell.
pub enum Event {
    Found(Vec<TestRow>),
    /// The errors of the build.
    Refused(Vec<Message>),
    Started(Progress),
    Finished(String, Outcome),
    /// Always the last.
    Ended(Result<()>),
}

struct Worker {
    project: Project,
    revision: u64,
    events: Sender<Event>,
    context: egui::Context,
}

impl TestRun {
    pub fn start(project: &Project, revision: u64, selection: Selection, context: &egui::Context) -> Self {
        let ((sender, events), cancelled) = (channel(), Arc::<AtomicBool>::default());
        let worker = Worker { project: project.clone(), revision, events: sender, context: context.clone() };
        let (chosen, flag) = (selection.clone(), cancelled.clone());
        let job = Job::start(context, move || worker.run(&chosen, flag));
        Self { project: project.clone(), selection, events, job, cancelled }
    }

    /// The next event, if there is one yet.
    pub fn poll(&self) -> Option<Event> {
        match self.events.try_recv() {
            // The worker is gone before its job has a result, so no event is left behind.
            Err(TryRecvError::Disconnected) => self.job.poll().map(|result| Event::Ended(result.flatten())),
            event => event.ok(),
        }
    }
}

impl Drop for TestRun {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}

impl Selection {
    pub fn has(&self, name: &str) -> bool {
        match self {
            Self::None => false,
            Self::One(chosen) => ferrule_image::same_name(chosen, name),
            Self::All => true,
        }
    }
}

impl Worker {
    fn run(self, selection: &Selection, cancelled: Arc<AtomicBool>) -> Result<()> {
        let build = ferrule_builder::build_tests(&self.project, self.project.active_controller(), &Options::default());
        let Some(image) = build.image else {
            let errors = build.messages.into_iter().filter(|found| found.severity() == Severity::Error);
            self.send(Event::Refused(errors.map(message).collect()));
            return Ok(());
        };
        let row = |test: &Test| TestRow { name: test.name.clone(), declaration: declaration(test), outcome: None };
        self.send(Event::Found(build.tests.iter().map(row).collect()));
        let chosen: Vec<_> = build.tests.iter().enumerate().filter(|(_, test)| selection.has(&test.name)).collect();
        if chosen.is_empty() {
            return Ok(());
        }
        let (runner, total) = (TestRunner::new(image, cancelled)?, chosen.len());
        for (finished, (index, test)) in chosen.into_iter().enumerate() {
            self.send(Event::Started(Progress { finished, total, current: test.name.clone() }));
            let plan = TestPlan { index, interval: test.interval, timeout: test.timeout };
            let Some(result) = runner.run(plan)? else { break };
            self.send(Event::Finished(test.name.clone(), self.outcome(test, result)));
        }
        Ok(())
    }

    fn send(&self, event: Event) {
        // Nobody listens to a run that was cancelled.
        self.events.send(event).ok();
        self.context.request_repaint();
    }

    fn outcome(&self, test: &Test, result: TestResult) -> Outcome {
        let (revision, time) = (self.revision, result.time_text());
        let Some(fault) = result.fault else {
            let (message, places) = Default::default();
            return Outcome { verdict: Verdict::Passed, revision, time, message, values: None, places };
        };
        let mut places = vec![fault.place.as_ref().map_or_else(|| declaration(test), |place| self.link(place))];
        places.extend(fault.callers.iter().map(|caller| self.link(caller)));
        let verdict = if fault.is_exception { Verdict::Error } else { Verdict::Failed };
        Outcome { verdict, revision, time, message: received(&fault.message), values: fault.values, places }
    }

    fn link(&self, place: &Place) -> Link {
        let text = self.project.source(&place.file).or_else(|| self.project.library_source(&place.file));
        Link { text: place.to_string(), target: target_in(text.unwrap_or_default(), place) }
    }
}

fn declaration(Test { place, .. }: &Test) -> Link {
    let target = Target::Source(place.path.clone(), Some(place.range.clone()));
    Link { text: format!("{}:{}:{}", place.path, place.line, place.column), target }
}
