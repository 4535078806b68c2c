//! The flight recorder in the window: fetching, opening, saving and closing a recording.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use ferrule_device_catalog::Catalog;
use ferrule_editors::Command;
use ferrule_editors::messages::Level;
use ferrule_editors::recorder::RecorderCommand;
use ferrule_project_format::{Document, Project, has_extension};
use ferrule_runtime::Recording;
use ferrule_runtime_link::{Reply, Request, State};
use ferrule_translation::{received, tr};
use tempfile::TempDir;

use super::Workbench;
use super::building::Built;
use super::layout::Tab;
use super::replay::{Opened, Replay, only_looks};
use crate::window::action::Action;
use crate::window::dialog::{Dialog, Input};
use crate::window::job::Job;
use crate::window::shell::Shell;
use crate::window::{Ide, paths};

/// How many builds that a controller has run are kept for their code.
const MOST_BUILDS: usize = 3;

#[derive(Default)]
pub struct Recorder {
    pub replay: Option<Replay>,
    /// Builds that the controller has run while it recorded, the latest last.
    builds: Vec<Arc<Built>>,
    /// The end of the last kept record that the user was told of.
    announced: Option<u64>,
    /// The folder of a project that was only made to hold a recording, and that goes when that is closed.
    scratch: Option<TempDir>,
}

impl Workbench {
    /// Draws the strip of an open recording. Call it before the dock.
    pub(super) fn show_timeline(&mut self, ui: &mut egui::Ui, shell: &mut Shell) {
        self.follow_recorder(shell);
        let (is_online, mut commands) = (self.link.is_some(), Vec::new());
        let Some(replay) = &mut self.recorder.replay else { return };
        replay.show_timeline(ui, is_online, &mut commands);
        for command in commands {
            let result = self.obey(command, shell);
            shell.report(result);
            ui.request_repaint();
        }
    }

    /// Looks up the recorded values that were asked for. Call it after the dock.
    pub(super) fn flush_recording(&mut self, ui: &egui::Ui) {
        if self.recorder.replay.as_mut().is_some_and(Replay::flush) {
            ui.request_repaint();
        }
    }

    /// Whether it was only made to hold a recording.
    pub fn has_no_project(&self) -> bool {
        self.recorder.scratch.is_some()
    }

    /// Whether it was only made to hold a recording, which is closed now.
    pub fn has_served(&self) -> bool {
        self.has_no_project() && self.recorder.replay.is_none()
    }

    /// Whether an action is possible, if that depends on the recorder.
    pub(super) fn recorder_allows(&self, action: Action) -> Option<bool> {
        use Action::*;
        let (is_open, status) = (self.recorder.replay.is_some(), self.link.as_ref().map(|link| &link.status.recorder));
        match action {
            PreviousScan | NextScan => Some(is_open),
            ScrollBack => {
                Some(self.state().is_some() && status.is_some_and(|it| it.settings.is_on || it.kept.is_some()))
            }
            ShowDevices | ShowWatch | ResetLayout | CloseTab | CloseProject => None,
            _ if self.has_no_project() => Some(false),
            Undo | Redo | WriteValues | ForceValues | ReleaseForces | ToggleBreakpoint if is_open => Some(false),
            _ => None,
        }
    }

    /// Refuses what must not be done from a view of the past, and notes which variable is clicked there.
    pub(super) fn guard_recording(&mut self, command: &Command) -> Result<()> {
        let Some(replay) = &mut self.recorder.replay else { return Ok(()) };
        match command {
            Command::Watch(paths) => replay.followed = paths.last().cloned(),
            Command::Write(_)
            | Command::Force(_)
            | Command::Release(_)
            | Command::ReleaseAll
            | Command::SetSignal(..)
            | Command::Tuning(_) => {
                bail!(tr!("nothing can be written while a recording is open; go back to live values first"))
            }
            _ => ensure!(only_looks(command) || self.recorder.scratch.is_none(), tr!("a recording cannot be changed")),
        }
        Ok(())
    }

    /// Opens the record that waits to be seen, unless the application stands at an exception; else the recent scans.
    pub(super) fn scroll_back(&mut self, shell: &mut Shell) -> Result<()> {
        let status = &self.link.as_ref().context(tr!("simulate or log in first"))?.status;
        let is_waiting = status.recorder.kept.as_ref().is_some_and(|kept| !kept.is_seen);
        let kept = !status.recorder.settings.is_on || is_waiting && status.state != State::Exception;
        self.obey_recorder(RecorderCommand::Fetch { kept }, shell)
    }

    pub(super) fn step_recording(&mut self, by: isize) {
        if let Some(replay) = &mut self.recorder.replay {
            replay.seek(replay.opened.playback().position().saturating_add_signed(by));
        }
    }

    pub(super) fn obey_recorder(&mut self, command: RecorderCommand, shell: &mut Shell) -> Result<()> {
        shell.notice = None;
        match (command, &mut self.recorder.replay) {
            (RecorderCommand::Set(settings), _) => {
                self.command(Request::SetRecorder { settings }, tr!("set the recorder"))
            }
            (RecorderCommand::Dismiss(ended), _) => {
                self.command(Request::RecordingSeen { ended }, tr!("dismiss the record"))
            }
            (RecorderCommand::ScrollBack, _) => return self.scroll_back(shell),
            (RecorderCommand::OpenFile, _) => ask_for_recording(shell, Some(self.document.folder())),
            (RecorderCommand::Fetch { kept }, _) => {
                let link = self.link.as_ref().context(tr!("simulate or log in first"))?;
                let name = if link.simulator.is_some() { tr!("Simulation") } else { &link.login.address }.to_owned();
                let pending = link.ask(Request::FetchRecording { kept });
                open(shell, name, self.builds_with_code(), true, move || match pending.wait()? {
                    Reply::Recording { recording } => Ok(recording),
                    _ => bail!(tr!("the controller's reply does not fit the request")),
                });
            }
            (RecorderCommand::Seek(position), Some(replay)) => replay.seek(position),
            (RecorderCommand::SeekChange { forwards }, Some(replay)) => {
                replay.seek_change(forwards).unwrap_or_else(|none| shell.tell(Level::Note, &format!("{none}.")));
            }
            (RecorderCommand::Save, Some(replay)) => {
                let recording = replay.opened.playback().recording().clone();
                self.ask_to_save_recording(recording, shell);
            }
            (RecorderCommand::Close, replay) => {
                *replay = None;
                self.follow_project();
            }
            (_, None) => {}
        }
        Ok(())
    }

    fn follow_recorder(&mut self, shell: &mut Shell) {
        let Some(status) = self.link.as_ref().map(|link| &link.status) else { return };
        let builds = &mut self.recorder.builds;
        if let Some(running) = self.running.as_ref().filter(|_| status.recorder.settings.is_on) {
            builds.retain(|built| !built.has_same_code(running));
            builds.drain(..builds.len().saturating_sub(MOST_BUILDS - 1));
            builds.push(running.clone());
        }
        // An exception speaks for itself.
        if let Some(kept) = status.recorder.kept.as_ref().filter(|kept| !kept.is_seen)
            && self.recorder.announced.replace(kept.ended) != Some(kept.ended)
            && status.exception.is_none()
        {
            let text =
                tr!("The flight recorder has kept a record ({}). Debug > Scroll back opens it.", received(&kept.cause));
            shell.tell(Level::Warning, &text);
        }
    }

    fn builds_with_code(&self) -> Vec<Arc<Built>> {
        self.running.iter().chain(self.recorder.builds.iter().rev()).chain(&self.builds.latest).cloned().collect()
    }

    fn ask_to_save_recording(&self, recording: Arc<Recording>, shell: &mut Shell) {
        let time = ferrule_runtime_link::utc_text(recording.ended() / 1_000_000);
        let stem = time.split('.').next().unwrap_or_default().replace([' ', ':'], "-");
        let folder = if self.recorder.scratch.is_some() { &shell.environment.projects } else { self.document.folder() };
        let (folder, name) = (folder.to_owned(), format!("recording-{stem}.{}", Recording::EXTENSION));
        let text =
            tr!("The file holds every variable and the code that ran. It opens without a controller or a project.");
        let dialog = Dialog::new(tr!("Save the recording"), text);
        let dialog = dialog.field(tr!("File"), Input::FileToWrite, paths::shown(&folder.join(name)));
        shell.ask(dialog.button(tr!("Save it"), move |ide, values| {
            let mut path = folder.join(paths::typed(&values[0]));
            ensure!(!path.is_dir(), tr!("{} is a folder; name a file", path.display()));
            if !is_recording(&path) {
                path.add_extension(Recording::EXTENSION);
            }
            super::tables::write_with_consent(
                path,
                recording.to_bytes().map_err(|cause| anyhow!(cause))?,
                &mut ide.shell,
            )
        }));
    }

    fn play(&mut self, opened: Opened) {
        let replay = self.recorder.replay.insert(Replay::new(opened, self.recorder.scratch.is_some()));
        let files = &replay.opened.playback().part().files;
        let main = files.iter().find(|file| file.path.ends_with("PLC_PRG.st")).or(files.first());
        let main = main.map(|file| file.path.clone());
        let current = match self.layout.current() {
            Some(ferrule_editors::Target::Source(path, _)) if replay.has_file(&path) => Some(path),
            _ => None,
        };
        if let Some((path, source)) = current.as_ref().and_then(|path| self.sources.get_key_value(path)) {
            replay.continue_from(path, source);
        }
        if let Some(path) = replay.reveal_exception().or(current).or(main) {
            self.layout.open(Tab::Source(path));
        }
        self.layout.show_panel(Tab::Watch);
    }

    /// A workbench for a recording alone. Its project is empty, and never on show.
    fn around(opened: &Opened) -> Result<Self> {
        let scratch = TempDir::new().context(tr!("cannot make a temporary folder"))?;
        let document = Document::create(&scratch.path().join("recording"), Project::new(Catalog::DEFAULT_CONTROLLER)?)?;
        let mut bench = Self::new(document, scratch.path());
        bench.layout.editors().iter().chain(&[Tab::Messages, Tab::Tests]).for_each(|tab| bench.layout.close(tab));
        bench.name = tr!("Recording of {}", opened.playback().part().application.name);
        bench.recorder.scratch = Some(scratch);
        Ok(bench)
    }
}

impl Ide {
    /// Opens a saved recording, beside the open project if there is one.
    pub(in crate::window) fn open_recording(&mut self, path: &Path) {
        let (builds, path) =
            (self.bench.as_ref().map(Workbench::builds_with_code).unwrap_or_default(), path.to_owned());
        open(&mut self.shell, paths::name(&path), builds, false, move || {
            std::fs::read(&path).with_context(|| tr!("cannot read {}", path.display()))
        });
    }
}

/// Whether a path is that of a saved recording.
pub fn is_recording(path: &Path) -> bool {
    has_extension(path, &[Recording::EXTENSION])
}

/// Asks for a saved recording. A bare name means one in `folder`.
pub fn ask_for_recording(shell: &mut Shell, folder: Option<&Path>) {
    let text = tr!("A flight recording is a .{} file. You can also drop it on the window.", Recording::EXTENSION);
    let (dialog, folder) = (Dialog::new(tr!("Open a recording"), text), folder.map(Path::to_owned).unwrap_or_default());
    shell.ask(dialog.field(tr!("File"), Input::FileToRead, "").button(tr!("Open it"), move |ide, values| {
        let path = folder.join(paths::typed(&values[0]));
        ensure!(path.is_file(), tr!("there is no file {}", path.display()));
        ide.open_recording(&path);
        Ok(())
    }));
}

fn open(
    shell: &mut Shell,
    name: String,
    builds: Vec<Arc<Built>>,
    is_fetched: bool,
    read: impl FnOnce() -> Result<Vec<u8>> + Send + 'static,
) {
    let failure = tr!("cannot open the recording ({name})");
    let job = Job::start(&shell.context, move || {
        Opened::new(&name, Recording::from_bytes(&read()?).map_err(|cause| anyhow!(cause))?, &builds)
    });
    shell.ask(Dialog::waiting(tr!("Opening the recording…"), job, move |ide, opened| {
        let result = opened.context(failure.clone()).and_then(|opened| {
            let bench = ide.bench.take().map_or_else(|| Workbench::around(&opened), Ok)?;
            let bench = ide.bench.insert(bench);
            if is_fetched {
                let ended = opened.playback().recording().ended();
                bench.command(Request::RecordingSeen { ended }, tr!("tell the controller that the record was seen"));
            }
            bench.play(opened);
            Ok(())
        });
        ide.shell.report(result);
    }));
}
