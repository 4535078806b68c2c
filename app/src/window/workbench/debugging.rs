//! Breakpoints, and the place where the application halts.

use anyhow::{Context, Result, ensure};
use ferrule_editors::Target;
use ferrule_editors::messages::Level;
use ferrule_runtime_link::{Breakpoint, Halt, Place};

use super::Workbench;
use super::building::Built;
use super::monitored::block_of;
use crate::window::shell::Shell;

const ENDS: [&str; 3] = ["END_FUNCTION", "END_PROGRAM", "END_METHOD"];

impl Workbench {
    /// A new breakpoint goes to the first statement at or after the line, counted from 0, if the code has been built.
    pub(super) fn toggle_breakpoint(&mut self, path: &str, line: usize) -> Result<()> {
        let Some(source) = self.sources.get_mut(path) else { return Ok(()) };
        if source.breakpoints.remove(&line) {
            return Ok(());
        }
        let builds = self.builds.latest.iter().chain(&self.running).filter(|built| built.has_text(path, &source.text));
        let Some(map) = builds.filter_map(|built| Some(&built.application.as_ref()?.source_map)).next() else {
            source.breakpoints.insert(line);
            return Ok(());
        };
        let file = map.files.iter().position(|file| file.path == path);
        let lines =
            map.sites.iter().filter(|site| site.statement && Some(site.file as usize) == file).map(|site| site.line);
        let next = lines.filter(|first| *first as usize > line).min();
        let next =
            next.context("a breakpoint needs a statement, and there is none on or below that line")? as usize - 1;
        // What a library has and nothing uses is not built, and the next statement may be pages away.
        let mut passed = source.text.lines().take(next).skip(line).map(|line| line.trim_start().to_uppercase());
        ensure!(
            !passed.any(|line| ENDS.iter().any(|end| line.starts_with(end))),
            "a breakpoint needs a statement that can run, and this POU has none on or below that line"
        );
        if !source.breakpoints.remove(&next) {
            source.breakpoints.insert(next);
        }
        Ok(())
    }

    /// Returns whether there were any.
    pub(super) fn remove_breakpoints(&mut self) -> bool {
        self.sources.values_mut().map(|source| std::mem::take(&mut source.breakpoints).len()).sum::<usize>() > 0
    }

    /// A line of a text that has changed is another line in the controller, so only unchanged files have theirs sent.
    pub(super) fn send_breakpoints(&mut self) {
        let Some(link) = &mut self.link else { return };
        let mut breakpoints = Vec::new();
        for (path, source) in self.sources.iter().filter(|(_, source)| !source.breakpoints.is_empty()) {
            if self.running.as_ref().is_some_and(|running| running.has_text(path, &source.text)) {
                let at = |line: &usize| Breakpoint { file: path.clone(), line: *line as u32 + 1 };
                breakpoints.extend(source.breakpoints.iter().map(at));
            }
        }
        link.set_breakpoints(breakpoints);
    }

    pub(super) fn show_halt(&mut self, halt: &Halt, shell: &mut Shell) {
        let Some(target) = self.target_of(&halt.place) else {
            let text = format!("{} has halted at {}, in code that differs from the project's.", halt.task, halt.place);
            return shell.tell(Level::Warning, &text);
        };
        // The innermost call comes first, and wins.
        for call in halt.calls.iter().rev() {
            let source = call.place.as_ref().and_then(|place| self.sources.get_mut(&place.file));
            if let (Some(source), Some(instance)) = (source, &call.instance) {
                source.instances.insert(block_of(call), instance.clone());
            }
        }
        self.open(target, shell);
    }

    /// Where a place in the controller's code is, if the project still has that very text.
    pub(super) fn target_of(&self, place: &Place) -> Option<Target> {
        let text = &self.sources.get(&place.file)?.text;
        let loaded = &self.link.as_ref()?.status.application.as_ref()?.sources;
        let fingerprint = ferrule_image::fingerprint(text.as_bytes());
        loaded.iter().find(|source| source.path == place.file && source.fingerprint == fingerprint)?;
        Some(target_in(text, place))
    }
}

/// Where a line and column are in a file's text.
pub fn target_in(text: &str, place: &Place) -> Target {
    let start: usize = text.split_inclusive('\n').take(place.line.saturating_sub(1) as usize).map(str::len).sum();
    let before = text[start..].chars().take(place.column.saturating_sub(1) as usize);
    let offset = start + before.map(char::len_utf8).sum::<usize>();
    Target::Source(place.file.clone(), Some(offset..offset))
}

impl Built {
    /// Whether it was made from this text of a file.
    pub fn has_text(&self, path: &str, text: &str) -> bool {
        self.libraries.get(path).map(String::as_str).or(self.project.source(path)) == Some(text)
    }
}
