//! What the file in front declares.

use egui::{Id, Key, TextEdit, Ui};
use ferrule_compiler::analysis::{Index, SymbolId, likeness};
use ferrule_translation::tr;

use super::{Derived, icon_of};
use crate::list::{self, Use};
use crate::theme::icon;
use crate::{Command, View, widgets};

#[derive(Default)]
pub struct Outline {
    filter: String,
    /// Each with its depth.
    rows: Derived<(String, String), Vec<(usize, SymbolId)>>,
    wants_keyboard: bool,
}

impl Outline {
    pub fn focus(&mut self) {
        self.wants_keyboard = true;
    }

    pub fn show(&mut self, ui: &mut Ui, view: &mut View, path: Option<&str>) {
        let (id, analysis) = (Id::unique("outline"), view.analysis);
        let Some((path, (application, file))) = path.and_then(|path| Some((path, analysis.file(path)?))) else {
            return widgets::empty(ui, icon::OUTLINE, tr!("Open a source file to see what it declares."));
        };
        if std::mem::take(&mut self.wants_keyboard) {
            widgets::select_all(ui, id.with("filter"), &self.filter);
        }
        let field = TextEdit::singleline(&mut self.filter)
            .id(id.with("filter"))
            .hint_text(tr!("Filter"))
            .desired_width(f32::INFINITY);
        let field = widgets::header(ui, |ui| ui.add(field).accessible_name(tr!("Filter the outline")));
        let (index, typed) = (&application.index, self.filter.trim());
        let rows = self.rows.get(analysis, &(path.into(), typed.into()), || {
            let mut rows = Vec::new();
            index.outline(file).iter().for_each(|symbol| add(index, file, *symbol, 0, typed, &mut rows));
            rows
        });
        if rows.is_empty() {
            let advice = if typed.is_empty() { tr!("This file declares nothing yet.") } else { tr!("Not found") };
            return widgets::empty(ui, icon::OUTLINE, advice);
        }
        let used = list::show(ui, id, rows.len(), |ui, row, rect| {
            let (depth, symbol) = (rows[row].0, &index[rows[row].1]);
            list::label(
                ui,
                rect,
                12.0 * depth as f32,
                icon_of(symbol.kind),
                &symbol.name,
                symbol.ty.as_deref().unwrap_or_default(),
            );
            tr!("Outline: {}", symbol.name)
        });
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let rated =
            rows.iter().filter(|_| is_entered).filter_map(|(_, it)| Some((likeness(typed, &index[*it].name)?, *it)));
        let opened = used.filter(|(_, used)| *used == Use::Opened).map(|(row, _)| rows[row].1);
        let opened = opened.or(rated.min_by_key(|(likeness, _)| *likeness).map(|(_, symbol)| symbol));
        view.commands.extend(opened.and_then(|symbol| application.definition(symbol)).map(Command::Visit));
    }
}

/// What does not fit the filter stays only for the sake of what is below it.
fn add(index: &Index, file: usize, symbol: SymbolId, depth: usize, typed: &str, rows: &mut Vec<(usize, SymbolId)>) {
    rows.push((depth, symbol));
    let count = rows.len();
    let children = index[symbol].children.iter().filter(|child| index[**child].file == file);
    children.for_each(|child| add(index, file, *child, depth + 1, typed, rows));
    if rows.len() == count && likeness(typed, &index[symbol].name).is_none() {
        rows.pop();
    }
}
