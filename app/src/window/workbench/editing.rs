//! Edits and undo, and what has to follow them.

use anyhow::Result;
use ferrule_device_catalog::Role;
use ferrule_editors::Target;
use ferrule_editors::code::Carrier;
use ferrule_editors::messages::{Level, Message};
use ferrule_project_format::{Edit, Focus};
use ferrule_translation::tr;

use super::Workbench;
use super::layout::Tab;
use super::libraries::{code_of, library_files};
use crate::window::shell::Shell;

impl Workbench {
    /// The line and column, from 0, of the caret in the editor in front.
    pub fn caret_position(&self) -> Option<(usize, usize)> {
        let Target::Source(path, _) = self.layout.current()? else { return None };
        Some(self.sources.get(&path)?.editor.caret_position())
    }

    pub fn edit(&mut self, edit: &Edit, shell: &mut Shell) -> Result<()> {
        self.edit_where(edit, shell).map(drop)
    }

    /// The same, and tells where the edit took effect.
    pub fn edit_where(&mut self, edit: &Edit, shell: &mut Shell) -> Result<Option<Focus>> {
        let controllers = self.document.project().controllers().len();
        let removed = if let Edit::RemoveObject(id) = edit { self.document.project().object(*id) } else { None };
        let name = removed.map(|object| object.name.clone()).unwrap_or_default();
        let focus = self.document.apply(edit)?;
        shell.notice = None;
        moves(edit).into_iter().for_each(|(from, to)| self.follow_move(from, to));
        match edit {
            Edit::AddFile { path, .. } => {
                self.follow_project();
                self.open(Target::Source(path.clone(), None), shell);
            }
            Edit::RemoveObject(_) => {
                let is_controller = self.document.project().controllers().len() < controllers;
                let code = if is_controller { tr!("Its code stays in its folder.") } else { "" };
                shell.tell(
                    Level::Note,
                    format!("{} {code}", tr!("Removed {name}. Ctrl+Z brings it back with its settings.")).trim_end(),
                );
            }
            Edit::Paste { .. } => {
                if let Some(Focus::Object(copy)) = focus {
                    self.tree.follow_paste(copy);
                }
            }
            Edit::MakeAssembly { module, .. } => {
                let assembly = self.document.project().assembly_of(*module);
                assembly.inspect(|assembly| self.open(Target::Object(*assembly, None), shell));
            }
            _ => {}
        }
        self.follow_project();
        self.follow_active(shell);
        Ok(focus)
    }

    /// Undoes or redoes, and shows where, so that nothing changes unseen.
    pub(super) fn travel(&mut self, is_undo: bool, shell: &mut Shell) {
        self.follow_renamings(is_undo);
        let focus = if is_undo { self.document.undo() } else { self.document.redo() };
        // A step that takes away as many files as it brings has moved them.
        let project = self.document.project();
        let own = self.sources.iter().filter(|(path, it)| it.library_file.is_none() && project.source(path).is_none());
        let gone: Vec<_> = own.map(|(path, _)| path.clone()).collect();
        let new: Vec<_> =
            project.sources().map(|(path, _)| path.to_owned()).filter(|it| !self.sources.contains_key(it)).collect();
        gone.iter().zip(&new).filter(|_| gone.len() == new.len()).for_each(|(from, to)| self.follow_move(from, to));
        self.follow_project();
        self.follow_active(shell);
        match focus {
            Some(Focus::Source { path, offset }) => _ = self.reveal(Target::Source(path, Some(offset..offset)), shell),
            Some(Focus::Object(id)) => {
                let mut around = self.document.project().ancestry(id).map(|object| Target::Object(object.id, None));
                if !around.any(|target| Some(target) == self.layout.current()) {
                    drop(around);
                    self.open(Target::Object(id, None), shell);
                }
            }
            None => {}
        }
    }

    /// A file keeps its tab and its breakpoints under another path.
    fn follow_move(&mut self, from: &str, to: &str) {
        self.sources.remove(from).map(|source| self.sources.insert(to.into(), source));
        let tabs = self.layout.dock.iter_all_tabs_mut().filter(|(_, tab)| **tab == Tab::Source(from.into()));
        tabs.for_each(|(_, tab)| *tab = Tab::Source(to.into()));
        self.layout.follow_focus();
    }

    /// Opens the first crate and the main program. The crate is in front while it has no I/O modules.
    pub(super) fn open_first_editors(&mut self) {
        let (project, root) = (self.document.project(), self.document.project().active_controller());
        let paths = || project.sources_of(root).map(|(path, _)| path);
        let program = paths().find(|path| path.ends_with("/PLC_PRG.st")).or(paths().next());
        let mut tabs: Vec<_> = project.with_role(root, Role::Crate).take(1).map(|rack| Tab::Object(rack.id)).collect();
        tabs.extend(program.map(|path| Tab::Source(path.into())));
        if project.subtree(root).all(|object| object.device.channels.is_empty()) {
            tabs.extend(tabs.first().cloned());
        }
        tabs.into_iter().for_each(|tab| self.layout.open(tab));
        if let Some(Target::Source(path, _)) = self.layout.current() {
            self.sources.entry(path).and_modify(|source| source.editor.focus());
        }
    }

    pub(super) fn open_next_message(&mut self, shell: &Shell) {
        let targets: Vec<_> = self.findings.iter().filter_map(|message| message.target.clone()).collect();
        if let Some(target) = targets.get(self.builds.visited % targets.len().max(1)) {
            self.builds.visited += 1;
            self.open(target.clone(), shell);
        }
    }

    /// Moves breakpoints and messages along with the text, and closes the tabs of what is gone.
    pub(super) fn follow_project(&mut self) {
        let project = self.document.project();
        let libraries = library_files(project);
        let own = project.sources().filter(|(path, _)| !libraries.contains_key(path));
        for (path, stored) in own.chain(libraries.iter().map(|(path, text)| (*path, *text))) {
            let source = self.sources.entry(path.into()).or_default();
            let is_in_library = libraries.contains_key(path);
            if is_in_library && source.library_file.as_deref() == Some(stored) {
                continue;
            }
            source.library_file = is_in_library.then(|| stored.into());
            let code = is_in_library.then(|| code_of(path, stored));
            let text = code.as_deref().unwrap_or(stored);
            if source.text != text {
                let old = std::mem::replace(&mut source.text, text.into());
                let carrier = Carrier::new(&old, text);
                source.breakpoints = std::mem::take(&mut source.breakpoints)
                    .into_iter()
                    .filter_map(|(line, settings)| Some((carrier.line(line)?, settings)))
                    .collect();
                carry_messages(self.findings.iter_mut().chain(&mut self.log), path, &old, text);
                carry_targets(self.navigation.back.iter_mut().chain(&mut self.navigation.forward), path, &old, text);
                self.testing.carry(path, &old, text);
            }
        }
        self.sources.retain(|path, it| {
            it.is_bundled || project.source(path).is_some() || libraries.contains_key(path.as_str())
        });
        for tab in self.layout.editors() {
            match &tab {
                Tab::Source(path) if !self.sources.contains_key(path) => self.layout.close(&tab),
                Tab::Object(id) if project.object(*id).is_none() => self.layout.close(&tab),
                _ => {}
            }
        }
    }
}

/// Keeps messages at their places in a file that has changed. One whose own text was changed points at the change.
pub fn carry_messages<'a>(messages: impl Iterator<Item = &'a mut Message>, path: &str, old: &str, new: &str) {
    carry_targets(messages.flat_map(|message| &mut message.target), path, old, new);
}

/// The same for one place.
pub fn carry_target(target: &mut Target, path: &str, old: &str, new: &str) {
    carry_targets(std::iter::once(target), path, old, new);
}

fn carry_targets<'a>(targets: impl Iterator<Item = &'a mut Target>, path: &str, old: &str, new: &str) {
    let carrier = std::cell::LazyCell::new(|| Carrier::new(old, new));
    for target in targets {
        if let Target::Source(file, Some(range)) = target
            && file == path
        {
            *range = carrier.range(range.clone());
        }
    }
}

/// The files that an edit gives other paths.
fn moves(edit: &Edit) -> Vec<(&String, &String)> {
    match edit {
        Edit::RenameFile { from, to } => vec![(from, to)],
        Edit::Batch { edits, .. } => edits.iter().flat_map(moves).collect(),
        _ => Vec::new(),
    }
}
