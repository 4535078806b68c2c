//! Setting, finding and removing breakpoints.

use anyhow::{Context, Result, ensure};
use ferrule_editors::debugging::{PointKey, PointSettings};
use ferrule_editors::messages::Level;
use ferrule_runtime_link::{DebugPoint, PointRules, SourceLine, Spot};
use ferrule_translation::tr;

use super::{Built, Tab, Workbench};
use crate::window::shell::Shell;

const ENDS: [&str; 3] = ["END_FUNCTION", "END_PROGRAM", "END_METHOD"];

impl Workbench {
    /// A new breakpoint goes to the first statement at or after the line, counted from 0.
    pub fn toggle_breakpoint(&mut self, path: &str, line: usize) -> Result<()> {
        let key = self.settled(PointKey::Line(path.into(), line))?;
        let settings = self.settings(&key).is_none().then(PointSettings::default);
        self.set_point(key, settings);
        Ok(())
    }

    /// Starts afresh with a controller. A real one gets nothing that the user has not asked for since logging in.
    pub fn begin_debugging(&mut self, shell: &mut Shell) {
        self.debugging.exchange = Default::default();
        if self.link.as_ref().is_some_and(|link| link.simulator.is_some()) {
            return;
        }
        self.debugging.shows_lines = false;
        let enabled: Vec<_> = self.points().into_iter().filter(|(_, settings)| !settings.is_disabled).collect();
        enabled.iter().for_each(|(key, _)| self.enable(key, false));
        if !enabled.is_empty() {
            shell.tell(Level::Note, tr!("The breakpoints were disabled, so that logging in halts nothing."));
            self.layout.show_panel(Tab::Breakpoints);
        }
    }

    pub fn points(&self) -> Vec<(PointKey, PointSettings)> {
        let lines = self.sources.iter().flat_map(|(path, source)| {
            source.breakpoints.iter().map(|(line, settings)| (PointKey::Line(path.clone(), *line), settings.clone()))
        });
        let changes = self.debugging.changes.iter();
        lines.chain(changes.map(|(path, settings)| (PointKey::Change(path.clone()), settings.clone()))).collect()
    }

    pub(super) fn settings(&self, key: &PointKey) -> Option<&PointSettings> {
        match key {
            PointKey::Line(path, line) => self.sources.get(path)?.breakpoints.get(line),
            PointKey::Change(variable) => self.debugging.changes.get(variable),
        }
    }

    /// Without settings it is removed.
    pub fn set_point(&mut self, key: PointKey, settings: Option<PointSettings>) {
        match (key, settings) {
            (PointKey::Change(variable), Some(settings)) => _ = self.debugging.changes.insert(variable, settings),
            (PointKey::Change(variable), None) => _ = self.debugging.changes.remove(&variable),
            (PointKey::Line(path, line), settings) => {
                let Some(source) = self.sources.get_mut(&path) else { return };
                source.breakpoints.remove(&line);
                source.breakpoints.extend(settings.map(|settings| (line, settings)));
            }
        }
    }

    pub(super) fn enable(&mut self, key: &PointKey, is_enabled: bool) {
        let settings = self.settings(key).map(|it| PointSettings { is_disabled: !is_enabled, ..it.clone() });
        self.set_point(key.clone(), settings);
    }

    /// The breakpoint itself if there is one, and else where a new one goes.
    pub(super) fn settled(&self, key: PointKey) -> Result<PointKey> {
        match &key {
            PointKey::Line(path, line) if self.settings(&key).is_none() => {
                Ok(PointKey::Line(path.clone(), self.statement_from(path, *line)?))
            }
            _ => Ok(key),
        }
    }

    /// The first line at or after this one on which a statement starts, if the code has been built.
    pub(super) fn statement_from(&self, path: &str, line: usize) -> Result<usize> {
        let (Some(source), Some(application)) =
            (self.sources.get(path), self.build_of(path).and_then(|it| it.application.as_ref()))
        else {
            return Ok(line);
        };
        let map = &application.source_map;
        let file = map.files.iter().position(|file| file.path == path);
        let lines =
            map.sites.iter().filter(|site| site.statement && Some(site.file as usize) == file).map(|site| site.line);
        let next = lines.filter(|first| *first as usize > line).min();
        let next =
            next.context(tr!("a breakpoint needs a statement, and there is none on or below that line"))? as usize - 1;
        // What a library has and nothing uses is not built, and the next statement may be pages away.
        let mut passed = source.text.lines().take(next).skip(line).map(|line| line.trim_start().to_uppercase());
        ensure!(
            !passed.any(|line| ENDS.iter().any(|end| line.starts_with(end))),
            tr!("a breakpoint needs a statement that can run, and this POU has none on or below that line")
        );
        Ok(next)
    }

    /// A build without errors of a file's present text.
    pub(super) fn build_of(&self, path: &str) -> Option<&Built> {
        let (text, builds) = (&self.sources.get(path)?.text, self.running.iter().chain(&self.builds.latest));
        builds.map(|built| &**built).rfind(|built| built.application.is_some() && built.has_text(path, text))
    }

    /// A line, counted from 0, as a controller with this build knows it. A text that has changed since has none.
    pub(super) fn source_line(&self, built: Option<&Built>, path: &str, line: usize) -> Option<SourceLine> {
        let text = &self.sources.get(path)?.text;
        let application = built.filter(|built| built.has_text(path, text))?.application.as_ref()?;
        let file = application.source_map.files.iter().find(|file| file.path == path)?;
        Some(SourceLine { file: path.into(), fingerprint: file.fingerprint, line: line as u32 + 1 })
    }

    pub(super) fn debug_point(&self, built: Option<&Built>, key: &PointKey, rules: &PointRules) -> Option<DebugPoint> {
        let spot = match key {
            PointKey::Line(path, line) => Spot::Line(self.source_line(built, path, *line)?),
            PointKey::Change(variable) => Spot::Change(variable.clone()),
        };
        Some(DebugPoint { spot, rules: rules.clone() })
    }
}
