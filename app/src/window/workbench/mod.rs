//! An open project with its editors, its builds and its link. Each area applies its own commands.

mod analysing;
mod arranging;
mod building;
mod choice;
mod coding;
mod controllers;
mod debugging;
mod declaring;
mod description;
mod devices;
mod dock;
mod editing;
mod files;
mod forces;
pub mod keeping;
mod layout;
mod libraries;
mod life_cycle;
mod loaded;
mod loading;
mod login;
mod monitored;
mod monitoring;
mod navigation;
mod news;
mod online;
mod recorded_build;
mod recording;
mod renaming;
mod replay;
mod source_menu;
mod source_view;
mod tables;
mod tasks;
mod test_run;
mod testing;
mod tracing;
mod tuning;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use ferrule_analysis::Subject;
use ferrule_editors::messages::{Level, Message};
use ferrule_editors::tree::DeviceTree;
use ferrule_editors::{Cache, Command, FindingIndex, Variables};
use ferrule_project_format::Document;
use ferrule_runtime_link::{Request, Reset, State, Step};
use ferrule_translation::tr;

pub use self::building::Built;
use self::building::{Builds, Goal};
use self::controllers::Attention;
use self::layout::{Layout, Tab};
pub use self::loading::Errand;
pub use self::recording::{ask_for_recording, is_recording};
use self::source_view::OpenSource;
use self::testing::Testing;
use super::action::Action;
use super::link::Link;
use super::project_store::ProjectStore;
use super::shell::Shell;

pub struct Workbench {
    pub name: String,
    pub document: Document,
    pub link: Option<Link>,
    /// The window's close button was pressed.
    pub is_asked_to_quit: bool,
    store: ProjectStore,
    pub debugging: debugging::Debugging,
    layout: Layout,
    arranging: arranging::Arranging,
    pub keeping: keeping::Keeping,
    attention: Attention,
    tree: DeviceTree,
    monitoring: monitoring::Monitoring,
    testing: Testing,
    tracing: tracing::Tracing,
    recorder: recording::Recorder,
    polling: tasks::Polling,
    /// By path. It outlives its tab, and so do its breakpoints.
    sources: BTreeMap<String, OpenSource>,
    builds: Builds,
    analysing: analysing::Analysing,
    navigation: navigation::Navigation,
    renamings: renaming::Renamings,
    /// A build of the very sources that the controller has.
    running: Option<Arc<Built>>,
    /// A build of the code that the controller can go back to.
    previous: Option<Arc<Built>>,
    variables: Arc<Variables>,
    /// What the latest build found, kept in step with the text.
    findings: Vec<Message>,
    finding_index: FindingIndex,
    cache: Cache,
    /// The revision that the last key typed into a form has led to, if it made an undo step.
    typed: Option<u64>,
    /// The revision at which a parameter was last changed in the controller.
    tuned_at: Option<u64>,
    /// What has happened since the user last asked for a build.
    log: Vec<Message>,
}

impl Workbench {
    pub fn new(document: Document, data: &Path) -> Self {
        let mut bench = Self {
            store: ProjectStore::new(data, document.folder()),
            name: document.name(),
            debugging: Default::default(),
            layout: Layout::default(),
            arranging: Default::default(),
            keeping: keeping::Keeping::new(&document, data),
            attention: Attention::on(document.project()),
            document,
            link: None,
            is_asked_to_quit: false,
            tree: DeviceTree::default(),
            monitoring: Default::default(),
            testing: Testing::default(),
            tracing: Default::default(),
            recorder: Default::default(),
            polling: tasks::Polling::default(),
            sources: BTreeMap::new(),
            builds: Builds::default(),
            analysing: Default::default(),
            navigation: Default::default(),
            renamings: Default::default(),
            running: None,
            previous: None,
            variables: Arc::default(),
            findings: Vec::new(),
            finding_index: FindingIndex::default(),
            cache: Cache::default(),
            typed: None,
            tuned_at: None,
            log: Vec::new(),
        };
        bench.monitoring = bench.store.load(monitoring::SECTION);
        bench.tracing.panel.settings = bench.store.load(tracing::SECTION);
        bench.follow_project();
        bench.load_breakpoints();
        bench.restore_layout();
        bench
    }

    /// Takes in what the builds and the link have to say. Call it before drawing.
    pub fn receive(&mut self, shell: &mut Shell) {
        self.keep_work(shell);
        self.receive_analysis(shell);
        self.receive_builds(shell);
        self.receive_news(shell);
        self.receive_tests(shell);
    }

    /// Draws the panels and editors, and carries out their commands.
    pub fn show(&mut self, ui: &mut egui::Ui, shell: &mut Shell) {
        self.show_timeline(ui, shell);
        for command in self.show_dock(ui) {
            let result = self.obey(command, shell);
            shell.report(result);
            ui.request_repaint();
        }
        let wishes: Vec<_> = self.sources.values_mut().flat_map(|source| source.wishes.drain(..)).collect();
        for action in wishes {
            let result = if self.can(action) { self.perform(action, shell) } else { Ok(()) };
            shell.report(result);
            ui.request_repaint();
        }
        self.start_analysis(ui);
        self.follow_layout(ui);
        self.follow_debugging(shell);
        self.poll_tasks(&shell.context);
        self.link.iter_mut().for_each(Link::flush);
        self.follow_monitoring();
        self.flush_recording(ui);
        self.store.save(tracing::SECTION, &self.tracing.panel.settings);
        shell.report(self.store.take_trouble());
    }

    /// The application's state, while the link stands.
    pub fn state(&self) -> Option<State> {
        self.link.as_ref()?.state()
    }

    /// How many findings have this level.
    pub fn count(&self, level: Level) -> usize {
        self.findings.iter().filter(|message| message.level == level).count()
    }

    pub fn can(&self, action: Action) -> bool {
        let (state, is_idle) = (self.state(), self.work_in_progress().is_none());
        let is_loaded = state.is_some_and(|state| state != State::Empty);
        let is_on_controller = state.is_some() && self.link.as_ref().is_some_and(|link| link.simulator.is_none());
        match action {
            _ if let Some(is_possible) = self.recorder_allows(action) => is_possible,
            _ if let Some(is_possible) = self.coding_allows(action) => is_possible,
            _ if let Some(is_possible) = self.keeping_allows(action) => is_possible,
            _ if let Some(is_possible) = self.arranging_allows(action) => is_possible,
            _ if self.obstacle(action).is_some() => false,
            _ if let Some(is_possible) = self.life_cycle_allows(action) => is_possible,
            Action::Undo => self.document.undo_label().is_some(),
            Action::Redo => self.document.redo_label().is_some(),
            Action::NextMessage => self.findings.iter().any(|message| message.target.is_some()),
            Action::Build => is_idle,
            Action::RunTests => !self.testing.is_running(),
            Action::Cancel => !is_idle && !self.link.as_ref().is_some_and(Link::is_downloading),
            Action::Simulate => is_idle && !is_on_controller,
            Action::LogIn | Action::Reconnect => is_idle && state.is_none(),
            Action::LogOut => self.link.is_some(),
            Action::Download => is_idle && state.is_some(),
            Action::Start | Action::SingleScan => matches!(state, Some(State::Stop | State::Breakpoint)),
            Action::Stop => matches!(state, Some(State::Run | State::Breakpoint)),
            Action::StepInto | Action::StepOver | Action::StepOut => state == Some(State::Breakpoint),
            Action::ResetWarm | Action::ResetCold | Action::WriteValues | Action::ForceValues => is_loaded,
            Action::ReleaseForces => is_loaded && self.link.as_ref().is_some_and(|link| !link.live.forces.is_empty()),
            Action::ShowPrepared | Action::ClearPrepared => {
                self.link.as_ref().is_some_and(|link| link.live.prepared().len() > 0)
            }

            _ => self.can_debug(action),
        }
    }

    pub fn perform(&mut self, action: Action, shell: &mut Shell) -> Result<()> {
        match action {
            _ if self.coding_allows(action).is_some() => return self.perform_in_coding(action, shell),
            _ if self.keeping_allows(action).is_some() => return self.perform_in_keeping(action, shell),
            _ if self.arranging_allows(action).is_some() => return self.perform_in_arranging(action, shell),
            Action::Undo => return self.check_undo().map(|()| self.travel(true, shell)),
            Action::Redo => self.travel(false, shell),
            Action::NewSource => self.ask_for_new_source(None, shell),
            Action::NewSharedFolder => self.ask_to_share_folder(self.document.project().active_controller(), shell),
            Action::NewDescription => devices::ask_for_description(shell),
            Action::NewLibrary => self.ask_for_library(None, shell),
            Action::ExportIoList => self.ask_for_report(ferrule_interchange::Report::IoList, shell),
            Action::ExportBom => self.ask_for_report(ferrule_interchange::Report::Materials, shell),
            Action::ShowDevices => self.layout.show_panel(Tab::Devices),
            Action::ShowMessages => self.layout.show_panel(Tab::Messages),
            Action::ShowWatch => self.layout.show_panel(Tab::Watch),
            Action::ShowForces => self.layout.show_panel(Tab::Forces),
            Action::ShowPrepared => self.show_prepared(),
            Action::ShowField => self.layout.show_panel(Tab::Field),
            Action::ShowTests => self.layout.show_panel(Tab::Tests),
            Action::ShowTrace => self.layout.open(Tab::Trace),
            Action::ShowRecorder => self.layout.show_panel(Tab::Recorder),
            Action::ScrollBack => return self.scroll_back(shell),
            Action::PreviousScan => self.step_recording(-1),
            Action::NextScan => self.step_recording(1),
            Action::ShowTasks => self.layout.show_panel(Tab::Tasks),
            Action::RunTests => self.run_tests(None, shell),
            Action::ResetLayout => self.layout.reset(),
            Action::Build => self.build(Goal::Report, shell),
            Action::NextMessage => self.open_next_message(shell),
            Action::Cancel => self.cancel(),
            Action::Simulate => self.build(Goal::Simulate, shell),
            Action::Download => self.build(Goal::Download, shell),
            Action::LogIn => login::ask(shell, None),
            Action::Reconnect => self.reconnect(shell),
            Action::ResetWarm => self.ask_to_reset(Reset::Warm, shell),
            Action::ResetCold => self.ask_to_reset(Reset::Cold, shell),
            Action::OnlineChange
            | Action::GoBack
            | Action::CreateBoot
            | Action::ResetOrigin
            | Action::SaveRetained
            | Action::RestoreRetained
            | Action::SwitchToRun
            | Action::SwitchToStop
            | Action::DebugMode
            | Action::LockedMode
            | Action::OperationalMode => self.perform_in_life_cycle(action, shell),
            Action::SingleScan => self.command(Request::SingleScan, tr!("scan once")),
            Action::Start => self.command(Request::Start, tr!("start")),
            Action::Stop => self.ask_to_stop(shell),
            Action::StepInto => self.command(Request::Step { kind: Step::Into }, tr!("step")),
            Action::StepOver => self.command(Request::Step { kind: Step::Over }, tr!("step")),
            Action::StepOut => self.command(Request::Step { kind: Step::Out }, tr!("step")),
            Action::WriteValues => return self.assign(None, false, shell),
            Action::ForceValues => return self.assign(None, true, shell),
            Action::ClearPrepared => return self.obey(Command::ClearPrepared, shell),
            Action::ReleaseForces => self.command(Request::ReleaseAll, tr!("release the forces")),
            Action::ToggleBreakpoint
            | Action::EnableBreakpoint
            | Action::EditBreakpoint
            | Action::BreakOnChange
            | Action::RemoveBreakpoints
            | Action::RunToCursor
            | Action::ShowExecutedLines => return self.perform_debugging(action, shell),
            Action::ShowBreakpoints => self.layout.show_panel(Tab::Breakpoints),
            Action::ShowCallStack => self.layout.show_panel(Tab::CallStack),
            Action::ShowControllerLog => self.layout.show_panel(Tab::ControllerLog),
            // The others are the window's own.
            _ => {}
        }
        Ok(())
    }

    fn obey(&mut self, command: Command, shell: &mut Shell) -> Result<()> {
        self.guard_recording(&command)?;
        match command {
            Command::Trace(command) => return self.obey_trace(command, shell),
            Command::Recorder(command) => return self.obey_recorder(command, shell),
            Command::Edit(edit) => return self.edit(&edit, shell),
            Command::Typed { edit, is_first } => return self.take_typed(edit, is_first, shell),
            Command::Open(target) => self.open(target, shell),
            Command::ShowSource(path) => self.layout.open(Tab::Source(path)),
            Command::NewSource(folder) => self.ask_for_new_source(folder, shell),
            Command::AddDevice(place) => self.ask_for_device(place, shell),
            Command::UpdateDevice(object) => self.ask_to_update(object, shell),
            Command::NewController => super::wizard::ask(shell, Some(self)),
            Command::SetActive(controller) => return self.ask_to_activate(controller, shell),
            Command::ShareFolder(controller) => self.ask_to_share_folder(controller, shell),
            Command::RenameSource(path) => return self.ask_to_rename_source(path, shell),
            Command::DeleteSource(path) => files::ask_to_delete_source(path, shell),
            Command::NewFolder(parent) => files::ask_for_new_folder(parent, shell),
            Command::RenameFolder(folder) => files::ask_to_rename_folder(folder, shell),
            Command::DeleteFolder(folder) => self.ask_to_delete_folder(folder, shell),
            Command::NewPart(pou, kind) => declaring::ask_for_part(pou, kind, shell),
            Command::RenameObject(object) => return self.ask_to_rename(Subject::Object(object), None, shell),
            Command::Rename(subject, name) => return self.ask_to_rename(subject, name, shell),
            Command::ReplaceInProject(query, with) => return self.replace_in_project(&query, &with, shell),
            Command::Visit(site) => self.visit(site, shell),
            Command::CrossReference(symbol) => self.show_references(Some(symbol)),
            Command::CallTree(root) => self.show_calls(root),
            Command::NewLibrary(application) => self.ask_for_library(Some(application), shell),
            Command::ChooseFolder(object, setting) => self.ask_for_folder(object, setting, shell),
            Command::Export(object, table) => self.ask_to_export(object, table, shell),
            Command::Import(object, table) => self.ask_to_import(object, table, shell),
            Command::Tuning(command) => return self.obey_tuning(command, shell),
            Command::Watch(paths) => self.watch(paths),
            Command::Prepare(variable, typed) => {
                self.link.iter_mut().for_each(|link| link.live.prepare(variable.clone(), &typed))
            }
            Command::ClearPrepared => self.link.iter_mut().for_each(|link| _ = link.live.clear_prepared(|_| true)),
            Command::Write(probes) => return self.assign(Some(&probes), false, shell),
            Command::Force(probes) => return self.assign(Some(&probes), true, shell),
            Command::Release(paths) => self.command(Request::Release { paths }, tr!("release the force")),
            Command::ReleaseAll => return self.perform(Action::ReleaseForces, shell),
            Command::HideDeclarations(is_hidden) => self.monitoring.notation.hides_declarations = is_hidden,
            Command::SetRadix(radix) => self.monitoring.notation.radix = radix,
            Command::SetOwnRadix(path, radix) => self.monitoring.notation.choose(&path, radix),
            Command::SetSignal(path, value) => {
                self.link.iter_mut().for_each(|link| link.set_signal(path.clone(), value.clone()))
            }
            Command::ToggleBreakpoint(path, line) => return self.toggle_breakpoint(&path, line),
            Command::ShowTasks => self.layout.show_panel(Tab::Tasks),
            Command::ResetStatistics(task) => self.command(Request::ResetStatistics { task }, tr!("reset the figures")),
            Command::Debug(command) => return self.obey_debugging(command, shell),
            Command::RunTests(name) => self.run_tests(name, shell),
            Command::CancelTests => self.testing.stop(),
        }
        Ok(())
    }
}
