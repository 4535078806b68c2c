//! Checks the code after each edit and answers the editors' questions, both off the UI thread.

use std::sync::Arc;

use anyhow::Result;
use ferrule_analysis::Analysis;
use ferrule_builder::Message as BuildMessage;
use ferrule_compiler::Diagnostic;
use ferrule_compiler::analysis::Withdrawal;
use ferrule_editors::FindingIndex;
use ferrule_editors::code::{Answer, Question};
use ferrule_editors::messages::Message;
use ferrule_project_format::Project;
use ferrule_translation::{Language, tr};

use super::Workbench;
use super::building::message;
use super::editing::carry_messages;
use crate::window::job::{Job, Worker};
use crate::window::shell::Shell;

/// A revision of the project, and the language that messages about it are in.
pub type State = (u64, Language);

type Checked = (Analysis, Vec<Message>);

type Wish = Box<dyn FnOnce(&mut Workbench, &mut Shell) -> Result<()>>;

#[derive(Default)]
pub struct Analysing {
    pub latest: Arc<Analysis>,
    state: Option<State>,
    /// What it has found in the active controller's code.
    findings: Vec<Message>,
    job: Option<Job<Option<Checked>>>,
    /// A check of what the edit affects comes first, and stands until the whole check is done.
    looking: Option<Job<Option<FirstLook>>>,
    look: Option<FirstLook>,
    /// An edit withdraws the job, so that the check of what was typed last does not wait for it.
    withdrawal: Withdrawal,
    started: Option<State>,
    worker: Worker,
    /// What waits for the analysis of a revision.
    wish: Option<(u64, Wish)>,
    /// The file whose editor waits for an answer. That has a thread of its own, so as not to queue behind a check.
    asking: Option<(String, Job<Answer>)>,
    prompter: Worker,
}

struct FirstLook {
    project: Project,
    findings: Vec<Message>,
}

impl FirstLook {
    fn of(latest: &Analysis, project: Project, withdrawal: &Withdrawal) -> Option<Self> {
        Some(Self { findings: findings(latest.first_look(&project, withdrawal)?), project })
    }
}

impl Workbench {
    pub(super) fn present_state(&self) -> State {
        (self.document.revision(), Language::current())
    }

    /// Whether the latest analysis is of the project as it is now.
    pub fn is_analysed(&self) -> bool {
        self.analysing.state == Some(self.present_state())
    }

    /// Does something as soon as the project has been checked as it is now. An edit in between cancels it.
    pub(super) fn once_analysed(
        &mut self,
        shell: &mut Shell,
        wish: impl FnOnce(&mut Self, &mut Shell) -> Result<()> + 'static,
    ) -> Result<()> {
        if self.is_analysed() {
            return wish(self, shell);
        }
        self.analysing.wish = Some((self.document.revision(), Box::new(wish)));
        Ok(())
    }

    /// Call it before drawing.
    pub(super) fn receive_analysis(&mut self, shell: &mut Shell) {
        if let Some(result) = self.analysing.looking.as_ref().and_then(Job::poll) {
            self.analysing.looking = None;
            if let Ok(Some(look)) = result {
                self.analysing.look = Some(look);
                self.gather_findings();
            }
        }
        if let Some(result) = self.analysing.job.as_ref().and_then(Job::poll) {
            (self.analysing.job, self.analysing.looking) = (None, None);
            let result = result.map(|checked| {
                let Some((analysis, findings)) = checked else { return self.analysing.started = None };
                let old = std::mem::replace(&mut self.analysing.latest, Arc::new(analysis));
                (self.analysing.state, self.analysing.findings) = (self.analysing.started, findings);
                self.analysing.look = None;
                // Freeing a large one would take a part of the frame.
                Job::start_on(&self.analysing.worker, &shell.context, move || drop(old));
                self.gather_findings();
            });
            shell.report(
                result.map_err(|error| error.context(tr!("cannot check the code, though it can still be saved"))),
            );
        }
        let (revision, is_analysed) = (self.document.revision(), self.is_analysed());
        if let Some((_, wish)) =
            self.analysing.wish.take_if(|(of, _)| is_analysed || *of != revision).filter(|(of, _)| *of == revision)
        {
            let result = wish(self, shell);
            shell.report(result);
        }
        if let Some((path, answer)) =
            self.analysing.asking.as_ref().and_then(|(path, job)| Some((path.clone(), job.poll()?)))
        {
            self.analysing.asking = None;
            self.sources.entry(path).and_modify(|source| source.editor.answer(answer.unwrap_or_default()));
        }
    }

    /// Call it after the commands of a frame.
    pub(super) fn start_analysis(&mut self, context: &egui::Context) {
        let is_loading = self.work_in_progress().is_some() && self.link.is_some();
        let (state, analysing) = (self.present_state(), &mut self.analysing);
        let inputs = || (analysing.latest.clone(), self.document.project().clone());
        let mut editors = self.sources.iter_mut().take_while(|_| analysing.asking.is_none());
        if let Some((path, question)) =
            editors.find_map(|(path, source)| Some((path.clone(), source.editor.question()?)))
        {
            let ((latest, project), file) = (inputs(), path.clone());
            let job = Job::start_on(&analysing.prompter, context, move || answer(&latest, &project, &file, question));
            analysing.asking = Some((path, job));
        }
        match &analysing.job {
            // The user waits for the code to run, and the build finds the same faults.
            Some(_) if is_loading => analysing.withdrawal.make(),
            None if is_loading => {}
            _ if analysing.started == Some(state) => {}
            // The first one goes on, since all that follow reuse its parsed files.
            Some(_) => analysing.state.iter().for_each(|_| analysing.withdrawal.make()),
            // The user waits for the answer, so it gets the processor first.
            None if analysing.asking.is_some() => {}
            None => {
                (analysing.started, analysing.withdrawal) = (Some(state), Withdrawal::default());
                let ((latest, project), withdrawal) = (inputs(), analysing.withdrawal.clone());
                let look = move || FirstLook::of(&latest, project, &withdrawal);
                analysing.looking = Some(Job::start_on(&analysing.worker, context, look));
                let ((latest, project), withdrawal) = (inputs(), analysing.withdrawal.clone());
                let work = move || check(&latest, &project, &withdrawal);
                analysing.job = Some(Job::start_on(&analysing.worker, context, work));
            }
        }
    }

    /// The findings are those of a current build. Until there is one, they are the analysis's, and of the last build
    /// those that only a build can find.
    pub(super) fn gather_findings(&mut self) {
        let (project, is_built) = (self.document.project(), self.current_build().is_some());
        let carried = |mut messages: Vec<Message>, then: &Project| {
            for (path, old) in then.sources() {
                carry_messages(messages.iter_mut(), path, old, project.source(path).unwrap_or(old));
            }
            messages
        };
        let of_build = self.builds.latest.iter().flat_map(|built| carried(built.findings(is_built), &built.project));
        let look = self.analysing.look.as_ref().map(|look| (&look.findings, &look.project));
        let whole = self.analysing.latest.applications().first().map(|it| (&self.analysing.findings, &it.project));
        let checked = look.or(whole).filter(|it| !is_built && it.1.active_controller() == project.active_controller());
        let of_analysis = checked.into_iter().flat_map(|(findings, then)| carried(findings.clone(), then));
        self.findings = of_analysis.chain(of_build).collect();
        self.findings.sort_by_key(|message| message.level);
        self.finding_index = FindingIndex::of(&self.findings);
    }
}

fn check(latest: &Analysis, project: &Project, withdrawal: &Withdrawal) -> Option<Checked> {
    let analysis = latest.updated_unless(project, withdrawal)?;
    let found = analysis.applications().first().map(|application| findings(application.diagnostics()));
    Some((analysis, found.unwrap_or_default()))
}

fn findings(diagnostics: Vec<Diagnostic>) -> Vec<Message> {
    // One without a place is about a task or a handler, where the build will put it.
    diagnostics.into_iter().filter(|it| it.place.is_some()).map(|it| message(BuildMessage::Code(it))).collect()
}

fn answer(latest: &Analysis, project: &Project, path: &str, question: Question) -> Answer {
    let Some((workspace, file)) = latest.workspace_with(project, path) else { return Answer::default() };
    Answer {
        completion: question.wants_completion.then(|| workspace.complete(file, question.offset)),
        signature: question.wants_signature.then(|| workspace.signature(file, question.offset)),
    }
}
