//! An open recording, which stands in for the controller in the code, the declarations and the watch list.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::sync::Arc;

use anyhow::{Context, Result};
use egui::Ui;
use ferrule_editors::live::{LiveValues, Moment, Probe, Reading};
use ferrule_editors::recorder::Timeline;
use ferrule_editors::theme::icon;
use ferrule_editors::{Command, FindingIndex, Target, View, widgets};
use ferrule_runtime::{Playback, Recorded, Recording};
use ferrule_runtime_link::{Status, utc_text};
use ferrule_translation::{phrase, received, tr, translate};

use super::building::Built;
use super::debugging::target_in;
use super::layout::Tab;
use super::monitored::{Online, block_of};
use super::recorded_build::build_of;
use super::source_view::OpenSource;

const NO_CODE: &str = phrase!(
    "The recording lacks the code that ran in this scan, but the watch list shows its values.\n\
    To see the code, save the recording, and open it beside the project as that was downloaded."
);

/// A recording, made ready off the UI thread.
pub struct Opened {
    title: String,
    playback: Playback,
    /// By part.
    builds: Vec<Built>,
    trip: Option<usize>,
}

pub struct Replay {
    pub opened: Opened,
    live: LiveValues,
    /// The variable whose changes can be looked for.
    pub followed: Option<String>,
    /// It has the exception, while the failed scan is on show.
    status: Status,
    /// By path. They are not the project's, whose text may be another by now.
    sources: HashMap<String, OpenSource>,
    /// What the views read in the last frame.
    asked: BTreeSet<Probe>,
    wants_focus: bool,
    /// Whether there is no project around it.
    is_alone: bool,
    /// A file, the bytes to keep in view, and for how many more frames: the strips below the code come a frame late.
    to_reveal: Option<(String, Range<usize>, u8)>,
}

impl Opened {
    /// A part without code gets that of one of `builds`, if one is of the very sources that ran.
    pub fn new(name: &str, mut recording: Recording, builds: &[Arc<Built>]) -> Result<Self> {
        builds.iter().for_each(|built| built.embed_in(&mut recording));
        let title =
            format!("{name}: {}", recording.cause().map_or(tr!("recent scans").into(), |cause| received(&cause)));
        let builds = recording.parts.iter().map(build_of).collect::<Result<_>>()?;
        let playback = Playback::new(Arc::new(recording)).context(tr!("the recording has no scan"))?;
        let trip = (0..playback.count()).rfind(|at| playback.scan(*at).is_some_and(|(_, scan)| scan.is_trip));
        Ok(Self { title, playback, builds, trip })
    }

    pub fn playback(&self) -> &Playback {
        &self.playback
    }

    /// The code and the variables of the scan on show.
    fn built(&self) -> &Built {
        &self.builds[self.playback.scan(self.playback.position()).map_or(0, |(part, _)| part)]
    }
}

impl Replay {
    /// It stands at the failed scan, or else at a trip in the last part, or else at the end.
    pub fn new(opened: Opened, is_alone: bool) -> Self {
        let playback = &opened.playback;
        let last_part = playback.start_of(playback.recording().parts.len() - 1);
        let trip = opened.trip.filter(|trip| *trip >= last_part && playback.part().exception.is_none());
        let (live, status, sources, asked) = Default::default();
        let mut replay =
            Self { opened, live, followed: None, status, sources, asked, wants_focus: true, is_alone, to_reveal: None };
        replay.seek(trip.unwrap_or(usize::MAX));
        replay
    }

    /// Draws a tab in place of the project's or the controller's view, if the recording has its own.
    pub fn stands_in(&mut self, ui: &mut Ui, view: &mut View, tab: &Tab) -> bool {
        match tab {
            Tab::Source(path) => {
                let commands = self.show_source(ui, view, path);
                view.commands.extend(commands);
            }
            Tab::Devices if self.is_alone => {
                let files = &self.opened.playback.part().files;
                let paths: Vec<_> = files.iter().map(|file| file.path.as_str()).collect();
                ferrule_editors::recorder::files(ui, &paths, view.commands);
            }
            Tab::NoEditor if self.opened.built().libraries.is_empty() => {
                widgets::empty(ui, icon::RECORDER, translate(NO_CODE))
            }
            Tab::Forces => widgets::empty(ui, icon::FORCED, tr!("Go back to live values to see what is forced now.")),
            Tab::Field => widgets::empty(ui, icon::FIELD, tr!("Go back to live values to work the inputs.")),
            _ => return false,
        }
        true
    }

    /// Gives the watch list the recorded values, and keeps live ones out of the views of the hardware.
    pub fn lend_values<'a>(&'a self, view: &mut View<'a>, tab: &Tab) {
        match (tab, &self.opened.built().variables) {
            (Tab::Watch, Some(variables)) => (view.live, view.variables) = (Some(&self.live), variables),
            (Tab::Devices | Tab::Object(_), _) => view.live = None,
            _ => {}
        }
    }

    /// Scrolls to the line of the exception, if the recording has one and its code. Gives that file.
    pub fn reveal_exception(&mut self) -> Option<String> {
        let exception = self.status.exception.clone()?;
        let place = exception.place.iter().chain(&exception.callers).find(|place| self.has_file(&place.file))?;
        let source = source_of(&mut self.sources, self.opened.built(), &place.file)?;
        source.editor.follow(&source.text);
        for call in exception.calls.iter().rev() {
            source.instances.extend(call.instance.clone().map(|instance| (block_of(call), instance)));
        }
        if let Target::Source(_, Some(range)) = target_in(&source.text, place) {
            self.to_reveal = Some((place.file.clone(), range, 4));
        }
        Some(place.file.clone())
    }

    /// Goes on at the place that the user was reading, if the file is the one that ran.
    pub fn continue_from(&mut self, path: &str, source: &OpenSource) {
        if self.opened.built().libraries.get(path) == Some(&source.text) {
            let middle = source.editor.middle();
            self.to_reveal = Some((path.into(), middle..middle, 4));
        }
    }

    /// Shows its values as the user has chosen.
    pub fn follow(&mut self, notation: &ferrule_editors::live::Notation) {
        self.live.notation.clone_from(notation);
    }

    pub fn has_file(&self, path: &str) -> bool {
        self.opened.built().libraries.contains_key(path)
    }

    pub fn seek(&mut self, position: usize) {
        let playback = &mut self.opened.playback;
        playback.seek(position);
        let is_last = |(part, _)| playback.position() + 1 == playback.start_of(part + 1);
        let exception = playback.scan(playback.position()).filter(|scan| is_last(*scan));
        self.status.exception = exception.and(playback.part().exception.clone());
        (self.live.is_recorded, self.live.forces) = (true, playback.forces());
        self.live.set_variables(self.opened.built().variables.clone(), true);
        self.read();
    }

    /// Goes to the nearest scan that changed the followed variable.
    pub fn seek_change(&mut self, forwards: bool) -> Result<()> {
        let path = self.followed.clone().context(tr!("click a value in the code first"))?;

        let found = self.opened.playback.find_change(&path, forwards);
        found.map(|position| self.seek(position)).with_context(|| match forwards {
            true => tr!("no later scan changed {path}"),
            false => tr!("no earlier scan changed {path}"),
        })
    }

    /// Looks up what the views have just asked for. Returns whether they must be drawn again.
    pub fn flush(&mut self) -> bool {
        let asked = self.live.take_asked();
        let is_new = asked.iter().any(|probe| !self.live.readings.contains_key(probe));
        self.asked = asked;
        if is_new {
            self.read();
        }
        is_new
    }

    pub fn show_timeline(&mut self, ui: &mut Ui, is_online: bool, commands: &mut Vec<Command>) {
        let playback = &self.opened.playback;
        let (count, position) = (playback.count(), playback.position());
        let Some(((_, scan), (_, last))) = playback.scan(position).zip(playback.scan(count - 1)) else { return };
        let (task, before) = (&playback.part().tasks[scan.task], last.time.wrapping_sub(scan.time) as i64 as f64 / 1e9);
        let timeline = Timeline {
            title: &self.opened.title,
            files: playback.part().files.iter().map(|file| file.path.as_str()).collect(),
            count,
            position,
            caption: tr!(
                "{:.3} s   {task}, scan {}   {} UTC",
                0.0 - before,
                scan.number,
                utc_text(scan.time / 1_000_000)
            ),
            note: playback.note(position).map(|note| received(&note)),
            trip: self.opened.trip,
            followed: self.followed.as_deref(),
            is_online,
            wants_focus: std::mem::take(&mut self.wants_focus),
        };
        timeline.show(ui, commands);
    }

    /// Draws a file as it ran, and never the project's text in its place.
    fn show_source(&mut self, ui: &mut Ui, project: &View, path: &str) -> Vec<Command> {
        let (built, mut commands) = (self.opened.built(), Vec::new());
        let Some(source) = source_of(&mut self.sources, built, path) else {
            let advice = if built.libraries.is_empty() {
                translate(NO_CODE)
            } else {
                tr!("This file was not part of the code that ran.")
            };
            widgets::empty(ui, icon::RECORDER, advice);
            return commands;
        };
        if let Some((_, range, frames @ 1..)) = self.to_reveal.as_mut().filter(|(file, ..)| file == path) {
            source.editor.follow(&source.text);
            source.editor.jump(range.clone());
            *frames -= 1;
            ui.request_repaint();
        }
        let mut view = View {
            live: Some(&self.live),
            variables: built.variables.as_deref().unwrap_or(project.variables),
            findings: &[],
            finding_index: &FindingIndex::default(),
            commands: &mut commands,
            ..*project
        };
        let online = Online { live: &self.live, status: &self.status, link: None, running: Some(built) };
        source.show(ui, &mut view, path, Some(online));
        commands.retain(only_looks);
        commands
    }

    fn read(&mut self) {
        let readings = self.opened.playback.read(self.asked.iter().map(|probe| probe.path.as_str()));
        let convert = |Recorded { reading, has_changed }| Reading {
            value: Some(reading.value),
            type_name: reading.type_name,
            is_forced: reading.forced,
            address: reading.address,
            moment: if has_changed { Moment::Changed } else { Moment::Recorded },
            ..Reading::default()
        };
        let pair = |(probe, recorded): (&Probe, Recorded)| match probe.call {
            Some(_) => (probe.clone(), Reading::unavailable(tr!("the variables of a call are not recorded"))),
            None => (probe.clone(), convert(recorded)),
        };
        self.live.readings = self.asked.iter().zip(readings).map(pair).collect();
    }
}

/// Whether a command changes neither the project nor a controller.
pub fn only_looks(command: &Command) -> bool {
    matches!(
        command,
        Command::Watch(_)
            | Command::HideDeclarations(_)
            | Command::SetRadix(_)
            | Command::SetOwnRadix(..)
            | Command::ShowSource(_)
            | Command::Open(_)
            | Command::Recorder(_)
            | Command::Trace(ferrule_editors::trace::TraceCommand::Add(_))
    )
}

fn source_of<'a>(
    sources: &'a mut HashMap<String, OpenSource>,
    built: &Built,
    path: &str,
) -> Option<&'a mut OpenSource> {
    let (text, source) = (built.libraries.get(path)?, sources.entry(path.into()).or_default());
    if source.text != *text {
        source.text.clone_from(text);
    }
    Some(source)
}
