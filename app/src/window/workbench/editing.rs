//! Edits, undo, and going to a place.

use std::ops::Range;

use anyhow::Result;
use ferrule_device_catalog::Role;
use ferrule_editors::code::{carry_line, carry_range, difference};
use ferrule_editors::messages::{Level, Message};
use ferrule_editors::{Target, object};
use ferrule_project_format::{Document, Edit, Focus, ObjectId, SourceKind};

use super::Workbench;
use super::layout::Tab;
use super::libraries::{code_of, library_files};
use crate::window::dialog::{Dialog, Input};
use crate::window::shell::Shell;

const SOURCE_KINDS: [(&str, SourceKind); 6] = [
    ("Function block", SourceKind::FunctionBlock),
    ("Program", SourceKind::Program),
    ("Function", SourceKind::Function),
    ("Global variable list", SourceKind::GlobalList),
    ("Structure", SourceKind::Structure),
    ("Enumeration", SourceKind::Enumeration),
];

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
        let focus = self.document.apply(edit)?;
        shell.notice = None;
        match edit {
            Edit::AddFile { path, .. } => {
                self.follow_project();
                self.open(Target::Source(path.clone(), None), shell);
            }
            Edit::RenameFile { from, to } => {
                self.sources.remove(from).map(|source| self.sources.insert(to.clone(), source));
                if self.layout.editors().contains(&Tab::Source(from.clone())) {
                    self.layout.open(Tab::Source(to.clone()));
                }
            }
            Edit::RemoveObject(_) => {
                let name = self.document.undo_label().unwrap_or_default().trim_start_matches("Remove ");
                let code = if self.document.project().controllers().len() < controllers {
                    " Its code stays in its folder."
                } else {
                    ""
                };
                shell.tell(Level::Note, &format!("Removed {name}. Ctrl+Z brings it back with its settings.{code}"));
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
    pub(super) fn travel(&mut self, step: fn(&mut Document) -> Option<Focus>, shell: &mut Shell) {
        let focus = step(&mut self.document);
        self.follow_project();
        self.follow_active(shell);
        match focus {
            Some(Focus::Source { path, offset }) => self.open(Target::Source(path, Some(offset..offset)), shell),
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

    pub fn open(&mut self, target: Target, shell: &Shell) {
        match target {
            Target::Source(path, range) => {
                let Some(source) = self.sources.get_mut(&path) else { return };
                source.editor.follow(&source.text);
                range.into_iter().for_each(|range| source.editor.jump(range));
                // A halt can come at any moment, and what is being typed into a field must not end up in the code.
                if !shell.context.text_edit_focused() {
                    source.editor.focus();
                }
                self.layout.open(Tab::Source(path));
            }
            Target::Object(id, setting) => {
                let Some(object) = self.document.project().object(id) else { return };
                setting.inspect(|setting| object::reveal(&shell.context, object, *setting));
                self.layout.open(Tab::Object(id));
            }
        }
        shell.context.request_repaint();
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
                source.breakpoints = std::mem::take(&mut source.breakpoints)
                    .into_iter()
                    .filter_map(|(line, settings)| Some((carry_line(&old, text, line)?, settings)))
                    .collect();
                carry_messages(self.findings.iter_mut().chain(&mut self.log), path, &old, text);
                self.testing.carry(path, &old, text);
            }
        }
        self.sources.retain(|path, _| project.source(path).is_some() || libraries.contains_key(path.as_str()));
        for tab in self.layout.editors() {
            match &tab {
                Tab::Source(path) if !self.sources.contains_key(path) => self.layout.close(&tab),
                Tab::Object(id) if project.object(*id).is_none() => self.layout.close(&tab),
                _ => {}
            }
        }
    }

    pub(super) fn ask_for_new_source(&self, folder: Option<String>, shell: &mut Shell) {
        let project = self.document.project();
        let folder =
            folder.or(project[project.active_controller()].source_folders.first().cloned()).unwrap_or_default();
        let kinds = SOURCE_KINDS.iter().map(|(label, _)| (*label).to_owned()).collect();
        let dialog = Dialog::new("New source file", format!("It goes to {folder}/.")).field("Name", Input::Text, "");
        let dialog = dialog.field("Kind", Input::Choice(kinds), SOURCE_KINDS[0].0);
        shell.ask(dialog.bench_button("Add", move |bench, shell, values| {
            let (_, kind) = SOURCE_KINDS.into_iter().find(|(label, _)| *label == values[1]).unwrap_or(SOURCE_KINDS[0]);
            bench.edit(&kind.new_file(&folder, values[0].trim().trim_end_matches(".st"))?, shell)?;
            if kind == SourceKind::Program {
                shell.tell(
                    Level::Note,
                    "A program runs once it is named in a task: open the task and add it to Programs.",
                );
            }
            Ok(())
        }));
    }

    pub(super) fn ask_to_rename_object(&self, object: ObjectId, shell: &mut Shell) {
        let Some(name) = self.document.project().object(object).map(|object| object.name.clone()) else { return };
        let dialog = Dialog::new(format!("Rename {name}"), "Code that uses the old name is not changed.");
        shell.ask(dialog.field("Name", Input::Text, name).bench_button("Rename", move |bench, shell, values| {
            bench.edit(&Edit::RenameObject { object, name: values[0].clone() }, shell)
        }));
    }
}

pub fn ask_to_rename_source(path: String, shell: &mut Shell) {
    let (folder, name) = path.split_once('/').map_or_else(Default::default, |(a, b)| (a.to_owned(), b.to_owned()));
    let dialog = Dialog::new(format!("Rename {name}"), "The code is not changed. A global list takes its file's name.");
    shell.ask(dialog.field("Name", Input::Text, name).bench_button("Rename", move |bench, shell, values| {
        let name = values[0].trim();
        let extension = if name.to_lowercase().ends_with(".st") { "" } else { ".st" };
        bench.edit(&Edit::RenameFile { from: path.clone(), to: format!("{folder}/{name}{extension}") }, shell)
    }));
}

pub fn ask_to_delete_source(path: String, shell: &mut Shell) {
    let text = "The file leaves the disk when you save. Undo brings it back while the project is open.";
    let dialog = Dialog::new(format!("Delete {path}?"), text);
    shell.ask(dialog.bench_button("Delete", move |bench, shell, _| bench.edit(&Edit::RemoveFile(path.clone()), shell)));
}

/// Keeps messages at their places in a file that has changed. One whose own text was changed points at the change.
pub fn carry_messages<'a>(messages: impl Iterator<Item = &'a mut Message>, path: &str, old: &str, new: &str) {
    messages.flat_map(|message| &mut message.target).for_each(|target| carry_target(target, path, old, new));
}

/// The same for one place.
pub fn carry_target(target: &mut Target, path: &str, old: &str, new: &str) {
    if let Target::Source(file, Some(range)) = target
        && file == path
    {
        let at_change = || -> Range<usize> { difference(old, new).0.start..difference(old, new).0.start };
        *range = carry_range(old, new, range.clone()).unwrap_or_else(at_change);
    }
}
