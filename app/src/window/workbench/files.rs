//! Making, renaming and deleting source files and their folders.

use anyhow::{Result, ensure};
use ferrule_analysis::Subject;
use ferrule_editors::messages::Level;
use ferrule_project_format::{Edit, SourceKind};
use ferrule_translation::{counted, phrase, tr, translate};

use super::Workbench;
use crate::window::dialog::{Dialog, Input};
use crate::window::shell::Shell;

const SOURCE_KINDS: [(&str, SourceKind); 6] = [
    (phrase!("Function block"), SourceKind::FunctionBlock),
    (phrase!("Program"), SourceKind::Program),
    (phrase!("Function"), SourceKind::Function),
    (phrase!("Global variable list"), SourceKind::GlobalList),
    (phrase!("Structure"), SourceKind::Structure),
    (phrase!("Enumeration"), SourceKind::Enumeration),
];

impl Workbench {
    /// The active controller's own source folder.
    pub(super) fn own_folder(&self) -> String {
        let project = self.document.project();
        project[project.active_controller()].source_folders.first().cloned().unwrap_or_default()
    }

    pub(super) fn ask_for_new_source(&self, folder: Option<String>, shell: &mut Shell) {
        let (folder, kinds) =
            (folder.unwrap_or(self.own_folder()), SOURCE_KINDS.map(|(label, kind)| (translate(label), kind)));
        let dialog =
            Dialog::new(tr!("New source file"), tr!("It goes to {folder}/.")).field(tr!("Name"), Input::Text, "");
        let dialog = dialog.field(tr!("Kind"), Input::Choice(kinds.map(|(label, _)| label.into()).into()), kinds[0].0);
        shell.ask(dialog.bench_button(tr!("Add"), move |bench, shell, values| {
            let (_, kind) = kinds.into_iter().find(|(label, _)| *label == values[1]).unwrap_or(kinds[0]);
            bench.edit(&kind.new_file(&folder, values[0].trim().trim_end_matches(".st"))?, shell)?;
            if kind == SourceKind::Program {
                shell.tell(
                    Level::Note,
                    tr!("A program runs once it is named in a task: open the task and add it to Programs."),
                );
            }
            Ok(())
        }));
    }

    /// A file with global variables gives its name to their list, so the code must follow.
    pub(super) fn ask_to_rename_source(&mut self, path: String, shell: &mut Shell) -> Result<()> {
        self.once_analysed(shell, move |bench, shell| {
            if bench.analysing.latest.file(&path).is_some_and(|(application, file)| application.list_of(file).is_some())
            {
                return bench.ask_to_rename(Subject::List(path), None, shell);
            }
            let (folder, name) =
                path.split_once('/').map_or_else(Default::default, |(a, b)| (a.to_owned(), b.to_owned()));
            let dialog = Dialog::new(tr!("Rename {name}"), tr!("The code is not changed.")).field(
                tr!("Name"),
                Input::Text,
                name,
            );
            shell.ask(dialog.bench_button(tr!("Rename"), move |bench, shell, values| {
                let name = values[0].trim();
                let extension = if name.to_lowercase().ends_with(".st") { "" } else { ".st" };
                bench.edit(&Edit::RenameFile { from: path.clone(), to: format!("{folder}/{name}{extension}") }, shell)
            }));
            Ok(())
        })
    }

    pub(super) fn ask_to_delete_folder(&self, folder: String, shell: &mut Shell) {
        let files = counted(self.files_in(&folder).len(), "file", "files");
        let text = tr!(
            "It holds {files}. They leave the disk when you save. Undo brings them back while the project is open."
        );
        shell.ask(Dialog::new(tr!("Delete {folder}?"), text).bench_button(tr!("Delete"), move |bench, shell, _| {
            let edits = bench.files_in(&folder).into_iter().map(Edit::RemoveFile).collect();
            bench.edit(&Edit::Batch { label: tr!("Delete {folder}"), edits }, shell)?;
            bench.tree.replace_folder(Some(&folder), None);
            Ok(())
        }));
    }

    fn files_in(&self, folder: &str) -> Vec<String> {
        let paths = self.document.project().sources().map(|(path, _)| path.to_owned());
        paths.filter(|path| path.starts_with(&format!("{folder}/"))).collect()
    }

    /// The path of a folder of this name, if a file could lie in it.
    fn checked_folder(&self, parent: &str, name: &str) -> Result<String> {
        ensure!(!name.trim().is_empty(), tr!("type its name first"));
        let folder = format!("{parent}/{}", name.trim());
        self.document.project().check(&Edit::AddFile { path: format!("{folder}/…st.st"), text: String::new() })?;
        Ok(folder)
    }
}

pub fn ask_for_new_folder(parent: String, shell: &mut Shell) {
    let text = tr!("It goes to {parent}/, and reaches the disk with its first file.");
    shell.ask(Dialog::new(tr!("New folder"), text).field(tr!("Name"), Input::Text, "").bench_button(
        tr!("Add"),
        move |bench, _, values| {
            let folder = bench.checked_folder(&parent, &values[0])?;
            bench.tree.replace_folder(None, Some(&folder));
            Ok(())
        },
    ));
}

pub fn ask_to_rename_folder(folder: String, shell: &mut Shell) {
    let (parent, name) = folder.rsplit_once('/').map_or_else(Default::default, |(a, b)| (a.to_owned(), b.to_owned()));
    let dialog = Dialog::new(tr!("Rename {name}"), "").field(tr!("Name"), Input::Text, name);
    shell.ask(dialog.bench_button(tr!("Rename"), move |bench, shell, values| {
        let new = bench.checked_folder(&parent, &values[0])?;
        let moved = |from: String| Edit::RenameFile { to: format!("{new}{}", &from[folder.len()..]), from };
        let edits = bench.files_in(&folder).into_iter().map(moved).collect();
        bench.edit(&Edit::Batch { label: tr!("Rename {folder}"), edits }, shell)?;
        bench.tree.replace_folder(Some(&folder), Some(&new));
        Ok(())
    }));
}

pub fn ask_to_delete_source(path: String, shell: &mut Shell) {
    let text = tr!("The file leaves the disk when you save. Undo brings it back while the project is open.");
    let dialog = Dialog::new(tr!("Delete {path}?"), text);
    shell.ask(
        dialog.bench_button(tr!("Delete"), move |bench, shell, _| bench.edit(&Edit::RemoveFile(path.clone()), shell)),
    );
}
