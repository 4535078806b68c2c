//! The table of a module's channel parameters.

use ferrule_device_catalog::{Parameter, ParameterType};
use ferrule_project_format::{Object, Setting};
use ferrule_translation::{phrase, tr, translate};

use crate::View;
use crate::settings::{self, Assignment, Step};
use crate::table::{Cell, Column, ColumnKind, Entry, Mark, Refusal, Sheet};
use crate::theme::icon;

const OTHER_KIND: &str = phrase!("A channel of this kind has no such parameter");

pub struct ChannelSheet<'a, 'v> {
    pub view: &'a mut View<'v>,
    pub object: &'a Object,
}

/// The row and column of a channel's setting.
pub fn cell_of(object: &Object, number: u32, setting: Setting) -> Option<(usize, usize)> {
    let key = &setting.description(&object.device)?.key;
    let column = object.device.channel_parameters().iter().position(|parameter| parameter.key == *key)?;
    Some(((number as usize).checked_sub(1)?, column + 1))
}

impl<'a> ChannelSheet<'a, '_> {
    /// A channel of another kind may lack the column's parameter.
    fn setting(&self, row: usize, column: usize) -> Option<(Setting, &'a Parameter)> {
        let (device, number) = (&self.object.device, row as u32 + 1);
        let key = &device.channel_parameters().get(column.checked_sub(1)?)?.key;
        let mut own = device.channel(number)?.parameters.iter().enumerate();
        own.find(|(_, found)| found.key == *key)
            .map(|(parameter, found)| (Setting::Channel { number, parameter }, found))
    }
}

impl Sheet for ChannelSheet<'_, '_> {
    fn columns(&self) -> Vec<Column> {
        let column = |parameter: &Parameter| {
            let longest = parameter.choices.iter().map(|choice| choice.label.text().chars().count()).max().unwrap_or(0);
            let (width, kind) = match parameter.kind {
                ParameterType::Bool => (44.0, ColumnKind::Text),
                // With room for the arrow and a mark.
                ParameterType::Choice => (52.0 + 6.8 * longest.clamp(4, 24) as f32, ColumnKind::Text),
                _ => (84.0, ColumnKind::Number),
            };
            let column = Column::new(settings::title(parameter), width).of_kind(kind);
            Column { sign: parameter.own.then_some(icon::OWN), ..column.with_help(settings::help(parameter)) }
        };
        let parameters = self.object.device.channel_parameters().into_iter().map(column);
        std::iter::once(Column::new(tr!("Channel"), 60.0).of_kind(ColumnKind::Heading)).chain(parameters).collect()
    }

    fn row_count(&self) -> usize {
        self.object.device.channel_count() as usize
    }

    fn row_name(&self, row: usize) -> String {
        format!("{}.ch{}", self.object.name, row + 1)
    }

    fn revision(&self) -> Option<u64> {
        Some(self.view.revision)
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        let Some((setting, parameter)) = self.setting(row, column) else {
            return if column == 0 {
                Cell::Label(format!("ch{}", row + 1))
            } else {
                Cell::Greyed(String::new(), translate(OTHER_KIND).into())
            };
        };
        let shown = self.view.shown(self.object, setting);
        match (parameter.kind, shown.greyed) {
            (_, Some(cause)) => Cell::Greyed(settings::in_words(parameter, &shown.value), cause),
            (ParameterType::Bool, _) => Cell::Toggle(shown.value.as_bool() == Some(true)),
            (ParameterType::Choice, _) => {
                let options =
                    parameter.choices.iter().map(|choice| (choice.key.clone(), choice.label.text().to_owned()));
                Cell::Choice(shown.value.to_string(), options.collect())
            }
            _ => Cell::entry(shown.value.to_string(), ""),
        }
    }

    fn mark(&self, row: usize, column: usize) -> Option<Mark> {
        let shown = self.view.shown(self.object, self.setting(row, column)?.0);
        shown.fault.map(Mark::fault).or(shown.mark)
    }

    /// A cell that is cleared goes back to its default.
    fn enter(&mut self, verb: &str, entries: &[Entry]) -> Result<(), Vec<Refusal>> {
        let (mut assignments, mut refusals) = (Vec::new(), Vec::new());
        for entry in entries {
            let Some((setting, parameter)) = self.setting(entry.row, entry.column) else {
                refusals.push(entry.refused(translate(OTHER_KIND)));
                continue;
            };
            let text = if entry.text.trim().is_empty() { parameter.default.to_string() } else { entry.text.clone() };
            assignments.push(Assignment { object: self.object.id, setting, text });
        }
        if !refusals.is_empty() {
            return Err(refusals);
        }
        let step = Step::Named(tr!("{verb} parameters of {}", self.object.name), Vec::new());
        let result = self.view.set_all(step, &assignments);
        result.map_err(|refusals| refusals.into_iter().map(|(index, cause)| entries[index].refused(cause)).collect())
    }

    fn tools(&mut self, ui: &mut egui::Ui) -> Result<(), Vec<Refusal>> {
        if let Some(assembly) = self.view.project.assembly_of(self.object.id) {
            ui.weak(tr!("These parameters are set in the assembly"));
            if ui.link(&self.view.project[assembly].name).clicked() {
                self.view.open(crate::Target::Object(assembly, self.setting(0, 1).map(|(setting, _)| setting)));
            }
        } else if self.object.device.channel_parameters().iter().any(|parameter| parameter.own) {
            ui.weak(tr!("{} Ferrule's own", icon::OWN)).on_hover_text(translate(settings::OWN));
        }
        Ok(())
    }
}
