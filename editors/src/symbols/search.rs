//! Finding and replacing text in all of the project.

use egui::{Button, Id, Key, TextEdit, Ui};
use ferrule_analysis::{Hit, Query};
use ferrule_translation::{counted, tr};

use super::{Derived, hits};
use crate::code::query_switches;
use crate::theme::{self, icon};
use crate::{Command, View, list, widgets};

const MOST: usize = 5000;

#[derive(Default)]
pub struct Search {
    query: Query,
    replacement: String,
    found: Derived<Query, Result<Vec<Hit>, String>>,
    wants_keyboard: bool,
}

impl Search {
    /// Gives its field the keyboard, and this text unless it is empty.
    pub fn start(&mut self, text: &str) {
        if !text.is_empty() && !text.contains('\n') {
            self.query.text = text.into();
        }
        self.wants_keyboard = true;
    }

    pub fn show(&mut self, ui: &mut Ui, view: &mut View) {
        let (id, analysis, query) = (Id::unique("search"), view.analysis, self.query.clone());
        let found = self.found.get(analysis, &query, || {
            let Some((pattern, application)) = query.pattern()?.zip(analysis.applications().first()) else {
                return Ok(Vec::new());
            };
            Ok(pattern.find_in_project(&application.project).take(MOST).collect())
        });
        if std::mem::take(&mut self.wants_keyboard) {
            widgets::select_all(ui, id.with("text"), &self.query.text);
        }
        let all: Vec<_> = found.iter().flatten().collect();
        let is_entered = widgets::header(ui, |ui| {
            let field = TextEdit::singleline(&mut self.query.text)
                .id(id.with("text"))
                .hint_text(tr!("Find"))
                .desired_width(200.0);
            let field = ui.add(field).accessible_name(tr!("Text to find in the project"));
            query_switches(ui, &mut self.query);
            let with = TextEdit::singleline(&mut self.replacement).hint_text(tr!("Replace with")).desired_width(150.0);
            ui.add(with).accessible_name(tr!("Replacement in the project"));
            let button = ui.add_enabled(!all.is_empty(), Button::new(tr!("Replace in all code")));
            if button
                .on_hover_text(tr!("It goes by text alone. Code > Rename changes a name only where it means the same."))
                .clicked()
            {
                view.commands.push(Command::ReplaceInProject(self.query.clone(), self.replacement.clone()));
            }
            match found {
                Err(cause) => _ = ui.colored_label(theme::palette(ui).error, cause),
                Ok(all) if all.len() == MOST => _ = ui.weak(tr!("The first {MOST} matches")),
                Ok(all) => _ = (!all.is_empty()).then(|| ui.weak(counted(all.len(), "match", "matches"))),
            }
            field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
        });
        if query != self.query {
            ui.request_repaint();
        }
        if all.is_empty() {
            let advice = if query.text.is_empty() {
                tr!("Type what to find in the code, the devices' names and their I/O tables.")
            } else {
                tr!("Not found")
            };
            return widgets::empty(ui, icon::SEARCH, advice);
        }
        view.commands.extend(hits::show(ui, id, &all, None).map(|hit| Command::Visit(hit.site.clone())));
        if is_entered {
            list::focus(ui, id);
        }
    }
}
