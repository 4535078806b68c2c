//! The watch lists, and the list of all prepared values.

use egui::{Align, ComboBox, Id, Layout, ScrollArea, Ui};
use ferrule_image::Radix;
use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use crate::theme::icon;
use crate::variable_table::{Root, VariableTable};
use crate::{Command, View, value_cells, widgets};

/// The variables that the user watches in one controller.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct WatchLists {
    lists: Vec<List>,
    current: usize,
    /// The prepared values are shown in place of the current list.
    #[serde(skip)]
    pub shows_prepared: bool,
    #[serde(skip)]
    table: VariableTable,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct List {
    name: String,
    variables: Vec<String>,
}

impl List {
    /// A list that nobody has named has its title in the user's language.
    fn title(&self) -> String {
        let number = self.name.strip_prefix("Watch ").filter(|rest| rest.parse::<u32>().is_ok());
        number.map_or(self.name.clone(), |number| tr!("Watch {number}"))
    }
}

impl WatchLists {
    /// The paths in the list that is on show.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.lists.get(self.current).into_iter().flat_map(|list| &list.variables).map(String::as_str)
    }

    /// The paths in all lists, for a rename to follow.
    pub fn paths_mut(&mut self) -> impl Iterator<Item = &mut String> {
        self.lists.iter_mut().flat_map(|list| &mut list.variables)
    }

    /// Adds variables to the current list unless they are there, and puts the cursor on the last one's prepared value.
    pub fn add(&mut self, paths: Vec<String>) {
        self.shows_prepared = false;
        self.settle();
        let variables = &mut self.lists[self.current].variables;
        let mut known: std::collections::HashMap<_, _> =
            variables.iter().map(|it| it.to_lowercase()).zip(0..).collect();
        for path in paths {
            self.table.reveal(*known.entry(path.to_lowercase()).or_insert_with(|| {
                variables.push(path);
                variables.len() - 1
            }));
        }
    }

    /// Draws the panel. `radix` is that of all whole numbers.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View, radix: Radix) {
        self.settle();
        let live = value_cells::writable(view.live);
        let prepared = live.map_or(0, |live| live.prepared().len());
        self.shows_prepared &= prepared > 0;
        widgets::header(ui, |ui| {
            (ui.spacing_mut().interact_size.y, ui.spacing_mut().button_padding.y) = (18.0, 1.0);
            ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                view.commands.extend(radix_choice(ui, tr!("Radix of all numbers"), radix));
                if self.shows_prepared
                    && ui.button(tr!("Clear all")).accessible_name(tr!("Clear all prepared values")).clicked()
                {
                    view.commands.push(Command::ClearPrepared);
                }
                let text = tr!("Prepared values ({prepared})");
                if prepared > 0 && ui.selectable_label(self.shows_prepared, text).clicked() {
                    self.shows_prepared ^= true;
                }
                ui.with_layout(Layout::left_to_right(Align::Min), |ui| {
                    ScrollArea::horizontal().show(ui, |ui| self.tabs(ui));
                });
            });
        });
        if let Some(live) = live.filter(|_| self.shows_prepared) {
            let probes = live.prepared().map(|prepared| &prepared.variable.probe);
            let roots: Vec<_> = probes.map(|probe| Root::new(&probe.path, probe.clone())).collect();
            self.table.show(ui, Id::unique("prepared values"), view, &roots);
        } else {
            let id = Id::unique(("watch list", self.current));
            self.table.show_list(ui, id, view, &mut self.lists[self.current].variables);
        }
    }

    /// Sees that there is a current list, whatever was stored.
    fn settle(&mut self) {
        if self.lists.is_empty() {
            self.add_list();
        }
        self.current = self.current.min(self.lists.len() - 1);
    }

    fn add_list(&mut self) {
        let mut names = (1..).map(|number| format!("Watch {number}"));
        let name = names.find(|name| self.lists.iter().all(|list| list.name != *name)).unwrap_or_default();
        (self.current, self.shows_prepared) = (self.lists.len(), false);
        self.lists.push(List { name, variables: Vec::new() });
    }

    fn tabs(&mut self, ui: &mut Ui) {
        for (index, list) in self.lists.iter().enumerate() {
            let tab = ui.selectable_label(index == self.current && !self.shows_prepared, list.title());
            if tab.accessible_name(tr!("List {}", list.title())).clicked() {
                (self.current, self.shows_prepared) = (index, false);
            }
        }
        if widgets::icon_button(ui, icon::ADD, tr!("New watch list")).clicked() {
            self.add_list();
        }
        let button = widgets::icon_button(ui, icon::EDIT, tr!("Rename or delete the list"));
        let popup = egui::Popup::menu(&button).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        popup.show(|ui| self.list_menu(ui));
    }

    fn list_menu(&mut self, ui: &mut Ui) {
        let old = self.lists[self.current].title();
        let List { name, variables } = &mut self.lists[self.current];
        let id = Id::unique(("name of watch list", self.current));
        ui.weak(tr!("Name"));
        widgets::entry(ui, id, tr!("Name of the list"), &old, 200.0, |typed| {
            if !typed.trim().is_empty() {
                *name = typed.trim().into();
            }
            Ok(())
        });
        if ui.input(|input| input.key_pressed(egui::Key::Enter)) {
            ui.close();
        }
        ui.separator();
        if widgets::button(ui, icon::COPY, tr!("Copy its variables' names")).clicked() {
            ui.copy_text(variables.join("\n"));
            ui.close();
        }
        let text = match variables.len() {
            0 | 1 => tr!("Delete the list").into(),
            count => tr!("Delete the list with its {count} variables"),
        };
        if widgets::button(ui, icon::DELETE, &text).clicked() {
            self.lists.remove(self.current);
            self.settle();
            ui.close();
        }
    }
}

/// The choice of how all whole numbers are shown.
pub fn radix_choice(ui: &mut Ui, name: &str, current: Radix) -> Option<Command> {
    let mut chosen = current;
    let combo = ComboBox::from_id_salt(name).width(104.0).selected_text(current.name()).show_ui(ui, |ui| {
        Radix::ALL.into_iter().for_each(|radix| _ = ui.selectable_value(&mut chosen, radix, radix.name()));
    });
    combo.response.accessible_name(name).on_hover_text(tr!("How whole numbers are shown, here and in the code"));
    (chosen != current).then_some(Command::SetRadix(chosen))
}
