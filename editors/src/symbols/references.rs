//! The cross-reference: every place that uses a name, and what it does with it.

use egui::{Id, TextEdit, Ui};
use ferrule_analysis::{Analysis, Hit};
use ferrule_compiler::analysis::{SymbolId, Usage};
use ferrule_translation::{counted, tr};

use super::{Bookmark, Derived, hits};
use crate::theme::icon;
use crate::{Command, View, list, widgets};

#[derive(Default)]
pub struct CrossReference {
    /// The name in the field, and what it stands for if it was picked in the code.
    subject: (String, Option<Bookmark>),
    only_writes: bool,
    found: Derived<(String, Option<Bookmark>), Vec<Hit>>,
    wants_keyboard: bool,
}

impl CrossReference {
    /// Turns to a symbol, or else waits for a name.
    pub fn turn_to(&mut self, symbol: Option<Bookmark>) {
        self.subject = symbol.map_or(self.subject.clone(), |symbol| (symbol.name.clone(), Some(symbol)));
        self.wants_keyboard = true;
    }

    pub fn show(&mut self, ui: &mut Ui, view: &mut View) {
        let (id, analysis) = (Id::unique("cross-reference"), view.analysis);
        let count = self.found.get(analysis, &self.subject, || find(analysis, &self.subject)).len();
        match std::mem::take(&mut self.wants_keyboard) {
            true if count > 0 => list::focus(ui, id),
            true => widgets::select_all(ui, id.with("name"), &self.subject.0),
            false => {}
        }
        widgets::header(ui, |ui| {
            let field = TextEdit::singleline(&mut self.subject.0)
                .id(id.with("name"))
                .hint_text(tr!("Name"))
                .desired_width(260.0);
            if ui.add(field).accessible_name(tr!("Name to look up")).changed() {
                self.subject.1 = None;
                ui.request_repaint();
            }
            ui.checkbox(&mut self.only_writes, tr!("Only where it may be written"));
            ui.weak(counted(count, "place", "places"));
        });
        let all = self.found.get(analysis, &self.subject, || find(analysis, &self.subject));
        let shown: Vec<_> = all
            .iter()
            .filter(|it| !self.only_writes || matches!(it.usage, Some(Usage::Write | Usage::Shared)))
            .collect();
        let advice = match (self.subject.0.trim(), all.len(), shown.len()) {
            ("", ..) => tr!("Type a name, or put the caret on one in the code and choose Go > Cross-reference."),
            (_, 0, _) => tr!("Nothing of this name is declared or used."),
            (.., 0) => tr!("Nothing writes it by name."),
            _ => {
                return view
                    .commands
                    .extend(hits::show(ui, id, &shown, None).map(|hit| Command::Visit(hit.site.clone())));
            }
        };
        widgets::empty(ui, icon::REFERENCES, advice);
    }
}

/// A typed path means one thing, and a bare name all that is called so.
fn find(analysis: &Analysis, (typed, bookmark): &(String, Option<Bookmark>)) -> Vec<Hit> {
    if let Some((application, symbol)) = bookmark.as_ref().and_then(|bookmark| bookmark.find(analysis)) {
        return application.references(&[symbol]);
    }
    let (typed, Some(application)) = (typed.trim(), analysis.applications().first()) else { return Vec::new() };
    let index = &application.index;
    let symbols: Vec<SymbolId> = match typed.contains('.') {
        true => index
            .resolve(typed, None)
            .pop()
            .filter(|(at, _)| !typed[at.end..].contains('.'))
            .map(|it| it.1)
            .into_iter()
            .collect(),
        false => index.symbols().filter(|it| ferrule_image::same_name(&index[*it].name, typed)).collect(),
    };
    application.references(&symbols)
}
