//! A POU's declarations as a table above its code. Each entry changes the text.

use egui::{ComboBox, Frame, Id, Panel, Ui};
use ferrule_analysis::Subject;
use ferrule_compiler::analysis::SymbolKind;
use ferrule_compiler::analysis::declarations::{self, Fields, MEMBERS, Owner};
use ferrule_project_format::Edit;
use ferrule_translation::{phrase, tr, translate};

use crate::table::{self, Cell, Column, Entry, Refusal, Sheet};
use crate::theme::icon;
use crate::{Command, View, widgets};

type Field = fn(&mut Fields) -> &mut String;

const COLUMNS: [(&str, f32, Field); 6] = [
    (phrase!("Name"), 150.0, |it| &mut it.names),
    (phrase!("Type"), 150.0, |it| &mut it.ty),
    (phrase!("Initial value"), 110.0, |it| &mut it.initial),
    (phrase!("Address"), 80.0, |it| &mut it.address),
    (phrase!("Section"), 140.0, |it| &mut it.section),
    (phrase!("Comment"), 300.0, |it| &mut it.comment),
];
const NAME: usize = 0;
const TYPE: usize = 1;
const SECTION: usize = 4;

/// The state of one file's table.
#[derive(Default)]
pub struct DeclarationTable {
    pub is_shown: bool,
    /// The position among the file's owners of the one that the caret was last in, and of the one on show.
    at_caret: Option<usize>,
    shown: usize,
}

/// The sections that a kind of POU can have, the usual one first.
pub fn sections_of(kind: SymbolKind) -> &'static [&'static str] {
    match kind {
        SymbolKind::Structure => &[MEMBERS],
        SymbolKind::List => &["VAR_GLOBAL", "VAR_GLOBAL CONSTANT", "VAR_GLOBAL RETAIN", "VAR_GLOBAL PERSISTENT"],
        SymbolKind::Function => &["VAR", "VAR_INPUT", "VAR_OUTPUT", "VAR_IN_OUT", "VAR CONSTANT", "VAR_STAT"],
        SymbolKind::Method => &["VAR", "VAR_INPUT", "VAR_OUTPUT", "VAR_IN_OUT", "VAR CONSTANT", "VAR_INST", "VAR_STAT"],
        _ => &[
            "VAR",
            "VAR_INPUT",
            "VAR_OUTPUT",
            "VAR_IN_OUT",
            "VAR CONSTANT",
            "VAR RETAIN",
            "VAR PERSISTENT",
            "VAR_TEMP",
        ],
    }
}

impl DeclarationTable {
    /// Draws it at the top of the space that is left, if it is switched on.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View, path: &str, caret: usize) {
        let Some(text) = view.project.source(path).filter(|_| self.is_shown) else { return };
        let (id, owners) =
            (Id::unique(("declaration table", path)), view.cached(("owners", path), || declarations::owners(text)));
        let at_caret = declarations::owner_at(&owners, caret);
        if std::mem::replace(&mut self.at_caret, at_caret) != at_caret || self.shown >= owners.len() {
            self.shown = at_caret.unwrap_or(0);
        }
        widgets::header(ui, |ui| {
            let name = |owner: &Owner| if owner.name.is_empty() { "VAR_GLOBAL".to_owned() } else { owner.name.clone() };
            ui.label(if owners.is_empty() {
                tr!("This file has nothing that declares variables.")
            } else {
                tr!("Declarations of")
            });
            if !owners.is_empty() {
                let choice = ComboBox::from_id_salt(id)
                    .show_index(ui, &mut self.shown, owners.len(), |index| name(&owners[index]));
                choice.accessible_name(tr!("Owner of the declarations"));
            }
            self.is_shown ^= widgets::icon_button(ui, icon::CLOSE, tr!("Close the table")).clicked();
        });
        if let Some(owner) = owners.get(self.shown) {
            let room = ui.available_height();
            Panel::top(id.with("panel"))
                .resizable(true)
                .default_size(room * 0.5)
                .size_range(60.0..=room.max(120.0) - 50.0)
                .frame(Frame::new())
                .show(ui, |ui| {
                    table::show(ui, id.with(self.shown), &mut Rows { view, path, text, position: self.shown, owner });
                });
        }
    }
}

/// The declarations, and an empty row for a new one.
struct Rows<'v, 'a> {
    view: &'v mut View<'a>,
    path: &'v str,
    text: &'v str,
    /// Among the file's owners.
    position: usize,
    owner: &'v Owner,
}

impl Sheet for Rows<'_, '_> {
    fn columns(&self) -> Vec<Column> {
        COLUMNS.iter().map(|(title, width, _)| Column::new(translate(title), *width)).collect()
    }

    fn row_count(&self) -> usize {
        self.owner.rows.len() + 1
    }

    fn row_name(&self, row: usize) -> String {
        self.owner.rows.get(row).map_or(tr!("new variable").into(), |row| row.fields.names.clone())
    }

    fn subject(&self, row: usize, _column: usize) -> String {
        self.row_name(row)
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        let Some(row) = self.owner.rows.get(row) else {
            return Cell::entry("", if column == NAME { tr!("new variable") } else { "" });
        };
        let text = COLUMNS[column].2(&mut row.fields.clone()).clone();
        if column != SECTION {
            return Cell::entry(text, "");
        }
        let usual = sections_of(self.owner.kind);
        let all = usual.iter().copied().chain((!usual.contains(&&*text)).then_some(&*text));
        Cell::Choice(text.clone(), all.map(|section| (section.into(), section.into())).collect())
    }

    fn suggestions(&self, _row: usize, column: usize, typed: &str) -> Vec<table::Suggestion> {
        let Some((application, _)) = self.view.analysis.file(self.path).filter(|_| column == TYPE && !typed.is_empty())
        else {
            return Vec::new();
        };
        let index = &application.index;
        let declared = index.symbols().filter(|it| index[*it].kind.is_type()).map(|it| &*index[it].name);
        let all = ferrule_image::Elementary::ALL.map(|ty| ty.name()).into_iter().chain(["STRING"]).chain(declared);
        let fitting = all.filter(|name| !name.contains("__") && name.to_lowercase().starts_with(&typed.to_lowercase()));
        fitting.take(12).map(|name| name.to_owned().into()).collect()
    }

    fn paste_rows(&mut self, row: usize, lines: &[Vec<String>]) -> bool {
        let cells = lines.iter().zip(row..).flat_map(|(cells, row)| {
            cells.iter().take(COLUMNS.len()).enumerate().map(move |(column, text)| Entry {
                row,
                column,
                text: text.clone(),
            })
        });
        row == self.owner.rows.len() && self.enter("", &cells.collect::<Vec<_>>()).is_ok()
    }

    fn enter(&mut self, _verb: &str, entries: &[Entry]) -> Result<(), Vec<Refusal>> {
        if let [Entry { row, column: NAME, text }] = entries
            && let Some(row) = self
                .owner
                .rows
                .get(*row)
                .filter(|it| !it.fields.names.contains(',') && !text.contains(',') && !text.trim().is_empty())
        {
            self.view
                .commands
                .push(Command::Rename(Subject::At(self.path.into(), row.range.start), Some(text.trim().into())));
            return Ok(());
        }
        let mut rows = std::collections::BTreeMap::<usize, Vec<&Entry>>::new();
        entries.iter().for_each(|entry| rows.entry(entry.row).or_default().push(entry));
        let mut text = self.text.to_owned();
        for own in rows.values() {
            text = self.changed(&text, own).map_err(|cause| vec![own[0].refused(cause)])?;
        }
        self.view.edit(Edit::SetSource { path: self.path.into(), text });
        Ok(())
    }
}

impl Rows<'_, '_> {
    /// The text after the entries of one row. A declaration whose name is cleared is removed.
    fn changed(&self, text: &str, entries: &[&Entry]) -> Result<String, String> {
        let (usual, old) = (sections_of(self.owner.kind), self.owner.rows.get(entries[0].row));
        let mut fields = old.map(|row| row.fields.clone()).unwrap_or_default();
        entries.iter().for_each(|entry| *COLUMNS[entry.column].2(&mut fields) = entry.text.trim().into());
        if old.is_none_or(|old| old.fields.section != fields.section) {
            let known = usual.iter().find(|it| it.eq_ignore_ascii_case(&fields.section) || fields.section.is_empty());
            fields.section = (*known.ok_or_else(|| tr!("the sections are {}", usual.join(", ")))?).into();
        }
        // Earlier rows may have moved or gone, so this one is found again by its name.
        let owners = declarations::owners(text);
        let owner = owners.get(self.position).ok_or(tr!("the declaration is gone"))?;
        let is_it = |row: &declarations::Row| old.is_some_and(|old| old.fields == row.fields);
        match (owner.rows.iter().position(is_it), fields.names.is_empty()) {
            (Some(row), true) => Ok(declarations::remove(text, &owner.rows[row])),
            (Some(row), false) => declarations::change(text, self.position, row, &fields),
            (None, true) => Err(tr!("type its name first").into()),
            (None, false) if fields.ty.is_empty() => {
                declarations::add(text, owner, &Fields { ty: "INT".into(), ..fields })
            }
            (None, false) => declarations::add(text, owner, &fields),
        }
    }
}
