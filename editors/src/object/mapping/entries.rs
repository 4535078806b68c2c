//! What the I/O table does with entries, and which variables it offers.

use std::collections::{HashMap, HashSet};

use ferrule_device_catalog::{Direction, PointType};
use ferrule_project_format::{Edit, Setting};
use ferrule_translation::tr;

use super::{ADDRESS, MappingSheet, VARIABLE, field_in};
use crate::settings::{Assignment, Step};
use crate::table::{Entry, Refusal};

impl MappingSheet<'_, '_> {
    /// Makes the entries and the `other` edits as one step.
    pub(super) fn set(&mut self, label: String, entries: &[Entry], other: Vec<Edit>) -> Result<(), Vec<Refusal>> {
        let (entries, assignments): (Vec<_>, Vec<_>) = (entries.iter())
            .filter_map(|entry| {
                let ((object, point), field) = (self.place(entry.row), field_in(entry.column)?);
                let setting = Setting::Mapping { point, field };
                Some((entry, Assignment { object: object.id, setting, text: entry.text.clone() }))
            })
            .unzip();
        let rivals = self.second_writers(&entries, &assignments);
        if !rivals.is_empty() {
            return Err(rivals);
        }
        let result = self.view.set_all(Step::Named(label, other), &assignments);
        result.map_err(|refusals| refusals.into_iter().map(|(index, cause)| entries[index].refused(cause)).collect())
    }

    /// Pins the addresses of these rows where they are now, or lets them follow the tree again.
    pub(super) fn pin(&mut self, rows: impl Iterator<Item = usize>, pins: bool) -> Result<(), Vec<Refusal>> {
        let mut heads: Vec<usize> = rows.filter(|row| self.is_pinned(*row) != pins).map(|row| self.head(row)).collect();
        heads.dedup();
        let entry = |row| Entry { row, column: ADDRESS, text: if pins { self.address(row) } else { String::new() } };
        let name = &self.root.name;
        let label = if pins { tr!("Pin addresses of {name}") } else { tr!("Unpin addresses of {name}") };
        self.set(label, &heads.into_iter().map(entry).collect::<Vec<_>>(), Vec::new())
    }

    /// The variables of a row's type whose paths hold the text. An input is offered none that another one writes.
    pub(super) fn completions(&self, row: usize, typed: &str) -> Vec<String> {
        let (project, point) = (self.view.project, self.point(row));
        // The modules and the simulated field are variables too, but mapping a channel to them makes no sense.
        let objects = self.view.cached(("names", self.controller), || {
            let names = project.subtree(self.controller).map(|object| object.name.clone());
            names.chain(["sim".to_owned()]).collect::<HashSet<_>>()
        });
        let written = self.view.cached(("written", self.controller), || {
            project.written_variables(self.controller).map(|(_, path)| path).collect::<HashSet<_>>()
        });
        let is_free = |path: &str| {
            point.direction == Direction::Output
                || path.eq_ignore_ascii_case(self.variable(row))
                || !written.contains(&path.to_lowercase())
        };
        let is_wanted = |path: &str| !objects.contains(path.split('.').next().unwrap_or_default()) && is_free(path);
        self.view.variables.suggest(typed, fitting_types(point.data_type), is_wanted)
    }

    /// The entries that would give a variable a second input.
    fn second_writers(&self, entries: &[&Entry], assignments: &[Assignment]) -> Vec<Refusal> {
        let variables = entries.iter().zip(assignments).filter(|(entry, _)| entry.column == VARIABLE);
        if variables.clone().all(|(entry, _)| entry.text.is_empty()) {
            return Vec::new();
        }
        let set = |it: &Assignment| Edit::Set { object: it.object, setting: it.setting, text: it.text.clone() };
        let mut after = self.view.project.clone();
        // What is no variable at all is refused later, with its own cause.
        after
            .apply(&Edit::Batch { label: String::new(), edits: variables.clone().map(|(_, it)| set(it)).collect() })
            .ok();
        let place = |entry: &Entry| (self.place(entry.row).0.id, self.place(entry.row).1);
        let entered: HashMap<_, _> = variables.map(|(entry, _)| (place(entry), entry)).collect();
        let refusals = after.rival_inputs(self.controller).into_iter().filter_map(|[first, second]| {
            let (entry, (object, point)) =
                entered.get(&second).map(|entry| (entry, first)).or_else(|| Some((entered.get(&first)?, second)))?;
            let other = format!("{}.{}", after[object].name, after[object].device.points[point].name);
            Some(entry.refused(tr!("{} is already written by the input {other}", entry.text.trim())))
        });
        refusals.collect()
    }
}

/// The types of the variables that a point can be mapped to.
fn fitting_types(point: PointType) -> &'static [&'static str] {
    match point {
        PointType::Bool => &["BOOL"],
        PointType::Byte => &["BYTE", "USINT"],
        PointType::Word | PointType::Uint => &["WORD", "UINT"],
        PointType::Dword | PointType::Udint => &["DWORD", "UDINT"],
        PointType::Int => &["INT"],
        PointType::Dint => &["DINT"],
        PointType::Real => &["REAL"],
    }
}
