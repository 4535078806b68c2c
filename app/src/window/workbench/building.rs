//! Builds, which run off the UI thread: on request, and by themselves after a pause in editing.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::Result;
use ferrule_builder::{Message as BuildMessage, Options};
use ferrule_compiler::{Code, Severity, VariableUse, Workspace};
use ferrule_editors::messages::{Level, Message};
use ferrule_editors::{Target, Variables};
use ferrule_image::{Image, SourceMap, fingerprint};
use ferrule_project_format::Project;
use ferrule_translation::{Language, counted, tr};

use super::Workbench;
use super::analysing::State;
use super::description::describe;
use super::layout::Tab;
use super::libraries::{code_of, library_files};
use crate::simulator::Simulator;
use crate::window::job::{Job, Worker};
use crate::window::shell::Shell;

/// How many seconds after the last edit the project is built.
const PAUSE: f64 = 0.8;

/// What a build that the user asked for leads to.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Report,
    Simulate,
    Download,
    OnlineChange,
    /// Comparing it with what a controller has, just after logging in.
    Compare,
}

#[derive(Default)]
pub struct Builds {
    pub latest: Option<Arc<Built>>,
    /// How the latest build ended, if the user asked for it.
    pub summary: Option<Message>,
    /// How many messages F4 has gone to.
    pub visited: usize,
    job: Option<Job<Built>>,
    worker: Worker,
    goal: Option<Goal>,
    pub simulator: Option<Job<Result<Simulator>>>,
    /// The last revision seen, and since when.
    edited: Option<(u64, f64)>,
    started: Option<State>,
}

/// One state of the project, and what was made of it.
pub struct Built {
    pub project: Project,
    pub revision: u64,
    /// Present unless there is an error.
    pub application: Option<Application>,
    /// By the source's path.
    pub uses: HashMap<String, Vec<VariableUse>>,
    pub variables: Option<Arc<Variables>>,
    /// The code of the libraries' files, by path.
    pub libraries: HashMap<String, String>,
    /// The variables that tasks share, unless there is an error.
    pub shared: Option<Vec<ferrule_editors::tasks::Shared>>,
    /// What the sources declare, and their paths, for the code in a recording.
    pub declared: Vec<ferrule_compiler::Declarations>,
    pub source_paths: Vec<String>,
    language: Language,
    /// Each with whether only a build can find it.
    messages: Vec<(Message, bool)>,
}

impl AsRef<Project> for Built {
    fn as_ref(&self) -> &Project {
        &self.project
    }
}

pub struct Application {
    pub image: Vec<u8>,
    pub fingerprint: u64,
    pub source_map: SourceMap,
    /// Their names.
    pub tasks: Vec<String>,
}

impl Built {
    /// One that has found nothing.
    pub(super) fn empty(project: Project) -> Self {
        let (uses, libraries, declared, source_paths, messages) = Default::default();
        Self {
            project,
            revision: 0,
            language: Language::current(),
            application: None,
            uses,
            variables: None,
            libraries,
            shared: None,
            declared,
            source_paths,
            messages,
        }
    }

    /// All that it has found, or only what checking the code does not.
    pub(super) fn findings(&self, all: bool) -> Vec<Message> {
        self.messages.iter().filter(|(_, is_own)| all || *is_own).map(|(message, _)| message.clone()).collect()
    }

    fn new(project: Project, revision: u64, name: String, parsed: Workspace, in_background: bool) -> Self {
        let options = Options { name, instrumented: true, list_uses: true, in_background, parsed };
        let build = ferrule_builder::build(&project, project.active_controller(), &options);
        let shared = super::tasks::shared_variables(&build);
        let pous = build.image.as_ref().map_or(&[][..], |image| &image.program.source_map.pous);
        let blocks = pous.iter().filter_map(|pou| pou.instance).collect();
        let libraries: HashMap<String, String> =
            library_files(&project).into_iter().map(|(path, text)| (path.into(), code_of(path, text))).collect();
        let file = |index: usize| {
            let path = build.source_paths.get(index)?.as_str();
            Some((path, libraries.get(path).map(String::as_str).or(project.source(path))?))
        };
        let (variables, bytes) = std::thread::scope(|scope| {
            let bytes = scope.spawn(|| build.image.as_ref().map(Image::to_bytes).map(|it| (fingerprint(&it), it)));
            let description = describe(&build.declared, pous, file);
            let variables = build.symbols().map(|symbols| Variables::new(symbols, blocks).described(description));
            (variables.map(Arc::new), bytes.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        });
        let (mut uses, mut all) = (HashMap::new(), build.uses);
        while let Some(source) = all.last().map(|last| last.source) {
            uses.insert(
                build.source_paths[source].clone(),
                all.split_off(all.partition_point(|it| it.source < source)),
            );
        }
        let application = build.image.zip(bytes).map(|(image, (fingerprint, bytes))| {
            let tasks = image.tasks.into_iter().map(|task| task.name).collect();
            Application { tasks, fingerprint, image: bytes, source_map: image.program.source_map }
        });
        let marked = |found: BuildMessage| {
            let is_own =
                !matches!(&found, BuildMessage::Code(it) if !matches!(it.code, Code::InputWritten | Code::TwoWriters));
            (message(found), is_own)
        };
        let messages = build.messages.into_iter().map(marked).collect();
        let (declared, source_paths, language) = (build.declared, build.source_paths, Language::current());
        Self {
            project,
            revision,
            language,
            application,
            uses,
            variables,
            libraries,
            shared,
            declared,
            source_paths,
            messages,
        }
    }
}

impl Workbench {
    /// What the user is waiting for.
    pub fn work_in_progress(&self) -> Option<&'static str> {
        match &self.link {
            _ if self.builds.goal.is_some() => Some(tr!("Building…")),
            _ if self.builds.simulator.is_some() => Some(tr!("Starting the simulator…")),
            Some(link) if link.is_connecting() => Some(tr!("Logging in…")),
            Some(link) if link.is_downloading() => {
                Some(link.errand().map_or(tr!("Downloading…"), |errand| errand.words().0))
            }
            _ => None,
        }
    }

    pub(super) fn build(&mut self, goal: Goal, shell: &mut Shell) {
        self.reload_libraries(shell);
        if goal != Goal::Compare {
            self.log.clear();
            self.builds.summary = None;
        }
        self.builds.goal = Some(goal);
        shell.context.request_repaint();
    }

    pub(super) fn cancel(&mut self) {
        (self.builds.goal, self.builds.simulator) = (None, None);
        self.link.take_if(|link| link.is_connecting());
    }

    /// The build of the project as it is now, if it has finished.
    pub(super) fn current_build(&self) -> Option<&Arc<Built>> {
        self.builds.latest.as_ref().filter(|built| (built.revision, built.language) == self.present_state())
    }

    pub(super) fn receive_builds(&mut self, shell: &mut Shell) {
        if let Some(result) = self.builds.job.as_ref().and_then(Job::poll) {
            self.builds.job = None;
            match result {
                // The active controller has changed meanwhile, and so has the revision: another build follows.
                Ok(built) if built.project.active_controller() != self.document.project().active_controller() => {}
                Ok(built) => self.take_build(built, &shell.context),
                Err(error) => {
                    self.builds.goal = None;
                    shell.report(Err(error.context(tr!("cannot build the project, though it can still be saved"))));
                }
            }
        }
        if let Some(built) = self.current_build().cloned() {
            self.builds.goal.take().inspect(|goal| self.reach(*goal, &built, shell));
        } else if self.builds.job.is_none() && self.is_build_due(shell) {
            let (project, revision, name) =
                (self.document.project().clone(), self.document.revision(), self.name.clone());
            let checked = self.analysing.latest.of(project.active_controller());
            let parsed = checked.map(|it| it.index.workspace.clone()).unwrap_or_default();
            self.builds.started = Some(self.present_state());
            let in_background = self.builds.goal.is_none();
            self.builds.job = Some(Job::start_on(&self.builds.worker, &shell.context, move || {
                Built::new(project, revision, name, parsed, in_background)
            }));
        }
        if let Some(result) = self.builds.simulator.as_ref().and_then(Job::poll) {
            self.builds.simulator = None;
            let result = result.flatten().map(|simulator| self.connect(simulator.login(), Some(simulator), shell));
            shell.report(result);
        }
    }

    fn is_build_due(&mut self, shell: &Shell) -> bool {
        let (revision, now) = (self.document.revision(), shell.context.input(|input| input.time));
        self.builds.edited.take_if(|(seen, _)| *seen != revision);
        let left = self.builds.edited.get_or_insert((revision, now)).1 + PAUSE - now;
        let is_new = self.builds.started != Some(self.present_state());
        if is_new && left > 0.0 {
            shell.context.request_repaint_after_secs(left as f32);
        }
        // The first waits for the analysis, which is what the editors need.
        self.builds.goal.is_some() || self.builds.started.is_none() && self.is_analysed() || (is_new && left <= 0.0)
    }

    fn take_build(&mut self, built: Built, context: &egui::Context) {
        self.builds.summary = None;
        self.variables = built.variables.clone().unwrap_or_else(|| self.variables.clone());
        self.builds.visited = 0;
        let old = self.builds.latest.replace(Arc::new(built));
        // Freeing a large one would take several frames.
        Job::start_on(&self.builds.worker, context, move || drop(old));
        self.gather_findings();
        self.match_running();
    }

    fn reach(&mut self, goal: Goal, built: &Arc<Built>, shell: &mut Shell) {
        let counts = format!(
            "{}, {}",
            counted(self.count(Level::Error), "error", "errors"),
            counted(self.count(Level::Warning), "warning", "warnings")
        );
        let has_failed = built.application.is_none();
        if has_failed || goal == Goal::Report {
            let text = if has_failed {
                tr!("Build failed: {counts}. Click a message to go to its place.")
            } else {
                tr!("Build complete: {counts}.")
            };
            self.builds.summary = Some(Message::new(Level::Note, text));
            self.layout.show_panel(Tab::Messages);
        }
        match goal {
            _ if has_failed => {}
            Goal::Report => {}
            Goal::Simulate if self.state().is_none() => {
                let binary = shell.environment.binary.clone();
                self.builds.simulator = Some(Job::start(&shell.context, move || Simulator::start(&binary)));
            }
            Goal::Simulate | Goal::Download | Goal::OnlineChange | Goal::Compare => self.load(built.clone(), goal),
        }
    }
}

pub fn message(message: BuildMessage) -> Message {
    let level = if message.severity() == Severity::Error { Level::Error } else { Level::Warning };
    match message {
        BuildMessage::Code(found) => {
            let place = found.place.as_ref().map(|at| format!("{}:{}:{}", at.path, at.line, at.column));
            let target = found.place.map(|at| Target::Source(at.path, Some(at.range)));
            let text = format!("{} [{}]", found.message, found.code);
            Message { level, text, help: found.help, place: place.unwrap_or_default(), target }
        }
        BuildMessage::Configuration(found) => {
            let target = Some(Target::Object(found.object, found.setting));
            Message { level, text: found.message, help: found.help, place: found.place, target }
        }
    }
}
