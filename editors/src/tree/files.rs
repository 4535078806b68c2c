//! The rows of source files and their folders.

use egui::{DragAndDrop, Key, Response, StrokeKind, Ui};
use ferrule_device_catalog::Role;
use ferrule_project_format::{Edit, ObjectId, Project};
use ferrule_translation::tr;

use super::nodes::{alone_in, declared_in, folders_of, name_of};
use super::row::Row;
use super::symbols;
use crate::object_menu::entry;
use crate::theme::{self, icon};
use crate::{Command, Target, View, widgets};

/// The path of a file that is being dragged.
struct DraggedFile(String);

/// Returns whether the folder is to be folded or unfolded.
pub fn folder_row(ui: &mut Ui, view: &mut View, row: Row, id: egui::Id, folder: Folder) -> (Response, bool) {
    let Folder { owner, path, is_folded } = folder;
    let project = view.project;
    let uses = |id: &&ObjectId| project[**id].source_folders.iter().any(|folder| folder == path);
    let users: Vec<_> = project.controllers().iter().filter(uses).map(|id| &*project[*id].name).collect();
    let detail = users.join(", ");
    let icon = if users.is_empty() { icon::FOLDER } else { icon::SHARED };
    let row = Row { icon, name: name_of(path), detail: &detail, ..row };
    let mut response = row.show(ui, id);
    let is_toggled = row.arrow(ui, &response, is_folded) || response.clicked();
    if project[owner].device.role == Role::Library {
        return (response, is_toggled);
    }
    take_file(ui, view, &response, path);
    let is_inner = users.is_empty();
    let [mut rename, mut delete] = [Key::F2, Key::Delete].map(|key| is_inner && widgets::key_on(&response, key));
    widgets::context_menu(&response, |ui| {
        new_entries(ui, view, path);
        rename |= is_inner && entry(ui, icon::EDIT, tr!("Rename…"), "F2", None);
        delete |= is_inner && entry(ui, icon::DELETE, tr!("Delete…"), "Delete", None);
        for controller in project.controllers().iter().filter(|_| !users.is_empty()) {
            use_entry(ui, view, *controller, path);
        }
    });
    view.commands.extend(rename.then(|| Command::RenameFolder(path.into())));
    view.commands.extend(delete.then(|| Command::DeleteFolder(path.into())));
    if !users.is_empty() {
        response = response.on_hover_text(tr!("The code in {path}/ is part of {detail}"));
    }
    (response, is_toggled)
}

fn new_entries(ui: &mut Ui, view: &mut View, folder: &str) {
    if entry(ui, icon::SOURCE, tr!("New source file…"), "", None) {
        view.commands.push(Command::NewSource(Some(folder.into())));
    }
    if entry(ui, icon::FOLDER, tr!("New folder…"), "", None) {
        view.commands.push(Command::NewFolder(folder.into()));
    }
}

/// A folder as the tree shows it.
pub struct Folder<'a> {
    pub owner: ObjectId,
    pub path: &'a str,
    pub is_folded: bool,
}

/// The entry that makes a controller use a shared folder, or stop using it.
fn use_entry(ui: &mut Ui, view: &mut View, controller: ObjectId, path: &str) {
    let mut folders = view.project[controller].source_folders.clone();
    let was_used = folders.extract_if(.., |folder| folder == path).count() > 0;
    folders.extend((!was_used).then(|| path.to_owned()));
    let edit = Edit::SetSourceFolders { controller, folders };
    let (mark, text) = (if was_used { icon::CHECKED } else { icon::UNCHECKED }, &view.project[controller].name);
    if entry(ui, mark, &tr!("Used by {text}"), "", view.project.check(&edit).err().map(|error| error.to_string())) {
        view.edit(edit);
    }
}

/// Moves a file that is dropped on a row into `folder`.
pub fn take_file(ui: &Ui, view: &mut View, row: &Response, folder: &str) {
    if row.dnd_hover_payload::<DraggedFile>().is_some() {
        ui.painter().rect_stroke(row.rect, 3.0, (2.0, theme::palette(ui).good), StrokeKind::Inside);
        if let Some(file) = row.dnd_release_payload::<DraggedFile>() {
            view.edit(moving(&file.0, folder));
        }
    }
}

/// Returns whether the file is to be folded or unfolded.
pub fn source_row(
    ui: &mut Ui,
    view: &mut View,
    row: Row,
    id: egui::Id,
    path: &str,
    is_folded: bool,
) -> (Response, bool) {
    let alone = alone_in(view.analysis, path);
    let row =
        Row { icon: alone.map_or(icon::SOURCE, |it| crate::symbols::icon_of(it.kind())), name: name_of(path), ..row };
    let response = row.show(ui, id).on_hover_text(path);
    let is_branch =
        alone.map_or_else(|| !declared_in(view.analysis, path).is_empty(), |it| it.parts().next().is_some());
    let is_toggled = is_branch && row.arrow(ui, &response, is_folded);
    // After one click the keyboard stays here, so that Delete means the file and not its first character.
    if response.double_clicked() || widgets::key_on(&response, Key::Enter) {
        view.open(Target::Source(path.into(), None));
    } else if response.clicked() {
        view.commands.push(Command::ShowSource(path.into()));
    }
    if view.project.library_of(path).is_some() {
        return (response, is_toggled);
    }
    if response.drag_started() {
        DragAndDrop::set_payload(ui, DraggedFile(path.into()));
    }
    let home = folders_of(path).last().unwrap_or_default();
    take_file(ui, view, &response, home);
    let (mut rename, mut delete) = (widgets::key_on(&response, Key::F2), widgets::key_on(&response, Key::Delete));
    widgets::context_menu(&response, |ui| {
        if let Some(declared) = alone {
            symbols::entries(ui, view, declared, Some(""));
            ui.separator();
        }
        new_entries(ui, view, home);
        rename |= entry(ui, icon::EDIT, tr!("Rename the file…"), "F2", None);
        for folder in source_folders(view.project).into_iter().filter(|folder| *folder != home) {
            if entry(ui, icon::MOVE_FILE, &tr!("Move to {folder}/"), "", None) {
                view.edit(moving(path, folder));
            }
        }
        delete |= entry(ui, icon::DELETE, tr!("Delete…"), "Delete", None);
    });
    view.commands.extend(rename.then(|| Command::RenameSource(path.into())));
    view.commands.extend(delete.then(|| Command::DeleteSource(path.into())));
    (response, is_toggled)
}

fn source_folders(project: &Project) -> std::collections::BTreeSet<&str> {
    project.controllers().iter().flat_map(|id| &project[*id].source_folders).map(String::as_str).collect()
}

fn moving(file: &str, folder: &str) -> Edit {
    Edit::RenameFile { from: file.into(), to: format!("{folder}/{}", name_of(file)) }
}
