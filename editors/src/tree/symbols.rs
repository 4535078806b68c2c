//! The rows of POUs, their methods, types and global lists.

use egui::{Key, Response, Ui};
use ferrule_analysis::{Application, Subject};
use ferrule_compiler::analysis::{SymbolId, SymbolKind};
use ferrule_translation::tr;

use super::row::Row;
use crate::object_menu::entry;
use crate::symbols::{Bookmark, icon_of};
use crate::theme::icon;
use crate::{Command, View, widgets};

/// A symbol of the latest analysis.
#[derive(Clone, Copy)]
pub struct Declared<'a> {
    pub application: &'a Application,
    pub symbol: SymbolId,
}

impl<'a> Declared<'a> {
    pub fn name(self) -> &'a str {
        &self.application.index[self.symbol].name
    }

    pub fn kind(self) -> SymbolKind {
        self.application.index[self.symbol].kind
    }

    /// Its methods, actions and properties.
    pub fn parts(self) -> impl Iterator<Item = Self> + 'a {
        let children = self.application.index[self.symbol].children.iter();
        children.map(move |symbol| Self { symbol: *symbol, ..self }).filter(|child| child.kind().has_code())
    }

    pub fn subject(self) -> Subject {
        let (workspace, symbol) = (&self.application.index.workspace, &self.application.index[self.symbol]);
        let path = workspace.path(symbol.file).into();
        if symbol.kind == SymbolKind::List { Subject::List(path) } else { Subject::At(path, symbol.range.start) }
    }
}

pub fn symbol_row(ui: &mut Ui, view: &mut View, row: &Row, id: egui::Id, path: &str, declared: Declared) -> Response {
    let detail = declared.application.index[declared.symbol].ty.as_deref().filter(|_| declared.kind().has_code());
    let row = Row {
        icon: icon_of(declared.kind()),
        name: declared.name(),
        detail: detail.unwrap_or_default(),
        depth: row.depth,
        ..Row::default()
    };
    let response = row.show(ui, id).on_hover_text(declared.application.index.declaration(declared.symbol));
    if response.clicked() || widgets::key_on(&response, Key::Enter) {
        view.commands.extend(declared.application.definition(declared.symbol).map(Command::Visit));
    }
    let is_own = view.project.library_of(path).is_none();
    if is_own && widgets::key_on(&response, Key::F2) {
        view.commands.push(Command::Rename(declared.subject(), None));
    }
    widgets::context_menu(&response, |ui| entries(ui, view, declared, is_own.then_some("F2")));
    response
}

/// What can be done with a symbol. Only the project's own has `rename_keys`, and can be changed.
pub fn entries(ui: &mut Ui, view: &mut View, declared: Declared, rename_keys: Option<&str>) {
    let (bookmark, kind) = (|| Bookmark::of(declared.application, declared.symbol), declared.kind());
    let parts = [
        (SymbolKind::Method, tr!("Add method…")),
        (SymbolKind::Property, tr!("Add property…")),
        (SymbolKind::Action, tr!("Add action…")),
    ];
    let count = match kind {
        SymbolKind::Program | SymbolKind::FunctionBlock => 3,
        SymbolKind::Interface => 2,
        _ => 0,
    };
    for (part, text) in parts.into_iter().take(count).filter(|_| rename_keys.is_some()) {
        view.commands.extend(entry(ui, icon_of(part), text, "", None).then(|| Command::NewPart(bookmark(), part)));
    }
    if rename_keys.is_some_and(|keys| entry(ui, icon::EDIT, &tr!("Rename {} everywhere…", declared.name()), keys, None))
    {
        view.commands.push(Command::Rename(declared.subject(), None));
    }
    if entry(ui, icon::REFERENCES, tr!("Cross-reference"), "", None) {
        view.commands.push(Command::CrossReference(bookmark()));
    }
    if kind.has_code() && entry(ui, icon::TREE, tr!("Call tree"), "", None) {
        view.commands.push(Command::CallTree(bookmark()));
    }
}
