//! The variables of a program, a global list or an instance, as a live table above their code.

use std::sync::{Arc, Weak};

use egui::{Align, Button, ComboBox, Frame, Id, Layout, Panel, TextEdit, Ui};
use ferrule_image::Type;
use ferrule_translation::tr;

use crate::live::Probe;
use crate::theme::{self, ROW_HEIGHT, icon};
use crate::variable_table::{Root, VariableTable};
use crate::{Command, Owner, Variables, View, watch, widgets};

/// How many rows the table has room for until it is resized.
const USUAL_ROWS: usize = 4;

/// The state of one file's table.
#[derive(Default)]
pub struct Declarations {
    table: VariableTable,
    filter: String,
    /// The position among the file's owners of the one that the caret was last in, and of the one on show.
    at_caret: usize,
    shown: usize,
    roots: Vec<Root>,
    /// The build, the owner, the instance and the filter that `roots` were made for.
    made_for: (Weak<Variables>, usize, Option<String>, String),
}

/// What the table is about.
pub struct Subject<'a> {
    pub file: &'a str,
    pub variables: &'a Arc<Variables>,
    /// The instance that is chosen, if [`Declarations::owner`] is a function block.
    pub instance: Option<&'a str>,
}

impl Declarations {
    /// The one of a file's owners that is on show: the user's choice, until the caret goes to another.
    pub fn owner<'a>(&mut self, owners: &'a [Owner], caret: Option<usize>) -> Option<&'a Owner> {
        let at_caret = caret.map(|caret| owners.partition_point(|owner| owner.offset <= caret).saturating_sub(1));
        if let Some(at_caret) = at_caret.filter(|now| *now != self.at_caret) {
            (self.at_caret, self.shown) = (at_caret, at_caret);
        }
        self.shown = self.shown.min(owners.len().saturating_sub(1));
        owners.get(self.shown)
    }

    /// Draws the strip and the table at the top of the space that is left. `instance_choice` fills a part of the strip.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View, subject: &Subject, instance_choice: impl FnOnce(&mut Ui)) {
        let owners = subject.variables.owners_in(subject.file);
        let (Some(owner), Some(live)) = (owners.get(self.shown), view.live) else { return };
        self.make_roots(owner, subject);
        let (id, is_hidden) = (Id::unique(("declarations", subject.file)), live.notation.hides_declarations);
        widgets::header(ui, |ui| {
            (ui.spacing_mut().interact_size.y, ui.spacing_mut().button_padding.y) = (18.0, 1.0);
            let (arrow, name, tip) = match is_hidden {
                true => (icon::COLLAPSED, tr!("Show the declarations"), tr!("Show the table")),
                false => (icon::EXPANDED, tr!("Hide the declarations"), tr!("Hide the table")),
            };
            let fold = ui.add(Button::new((arrow, tr!("Variables of"))).frame(false));
            if fold.accessible_name(name).on_hover_text(tip).clicked() {
                view.commands.push(Command::HideDeclarations(!is_hidden));
            }
            self.owner_choice(ui, id, owners);
            instance_choice(ui);
            if ui.available_size_before_wrap().x > 230.0 {
                ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                    view.commands.extend(watch::radix_choice(ui, tr!("Radix in the code"), live.notation.radix));
                    let filter =
                        TextEdit::singleline(&mut self.filter).desired_width(100.0).margin(egui::vec2(4.0, 1.0));
                    if !is_hidden {
                        ui.add(filter.hint_text(tr!("{} Filter", icon::FILTER)))
                            .accessible_name(tr!("Filter the declarations"));
                    }
                });
            }
        });
        if is_hidden {
            return;
        }
        // The height does not follow the owner, or the code would move under a click that changes the owner.
        let rows = if owners.len() > 1 { USUAL_ROWS } else { self.roots.len().clamp(2, USUAL_ROWS) };
        let (height, most) = ((rows + 1) as f32 * ROW_HEIGHT + 10.0, (ui.available_height() - 60.0).max(50.0));
        let panel =
            Panel::top(id.with("panel")).resizable(true).default_size(height.min(most / 2.0)).size_range(50.0..=most);
        panel.frame(Frame::new().fill(theme::palette(ui).surface)).show(ui, |ui| {
            if !self.roots.is_empty() {
                return self.table.show(ui, id, view, &self.roots);
            }
            let advice = match (&owner.variables, subject.instance) {
                (None, None) => tr!("There is no instance to show."),
                _ if self.filter.trim().is_empty() => tr!("It declares no variables."),
                _ => tr!("No variable has all of these words in its name or its comment."),
            };
            widgets::padded(ui, |ui| ui.weak(advice));
            ui.take_available_space();
        });
    }

    fn owner_choice(&mut self, ui: &mut Ui, id: Id, owners: &[Owner]) {
        if let [only] = owners {
            ui.strong(&only.name);
            return;
        }
        let combo = ComboBox::from_id_salt(id).selected_text(&owners[self.shown].name);
        let response = combo.show_index(ui, &mut self.shown, owners.len(), |index| &owners[index].name);
        response.accessible_name(tr!("Whose variables are shown"));
    }

    fn make_roots(&mut self, owner: &Owner, Subject { variables, instance, .. }: &Subject) {
        let (build, shown, of, filter) = &self.made_for;
        if build.as_ptr() == Arc::as_ptr(variables)
            && (*shown, of.as_deref(), filter) == (self.shown, *instance, &self.filter)
        {
            return;
        }
        self.made_for = (Arc::downgrade(variables), self.shown, instance.map(String::from), self.filter.clone());
        let members = || {
            let (instance, symbols) = ((*instance)?, variables.symbols());
            let Type::Structure(block) = &symbols[symbols.resolve(instance).ok()?.ty] else { return None };
            Some(block.members.iter().map(|it| (it.name.clone(), format!("{instance}.{}", it.name))).collect())
        };
        let words = self.filter.to_lowercase();
        let root = |(name, path): (String, String)| {
            let probe = Probe { path, call: None };
            let text = || format!("{name} {}", variables.comment(&probe, &[]).unwrap_or_default()).to_lowercase();
            words.split_whitespace().all(|word| text().contains(word)).then(|| Root::new(name, probe))
        };
        self.roots = owner.variables.clone().or_else(members).into_iter().flatten().filter_map(root).collect();
    }
}
