//! What a row shows of its variable.

use ferrule_image::{Placement, Structure, Type, Value};
use ferrule_translation::{received, tr};

use super::rows::{Row, Rows};
use crate::live::Reading;
use crate::table::{Cell, Mark};
use crate::theme::icon;
use crate::value_cells;

/// An array or a structure of more bytes shows values only in the rows of its parts.
const LARGEST_READ_WHOLE: u32 = 256;

impl Rows<'_> {
    /// Whether a literal can be its value. One that the build does not know may be, in the controller.
    pub fn takes_literal(&self, row: &Row) -> bool {
        !matches!(
            self.value_type(row),
            Some((_, Type::Array { .. } | Type::Structure(_) | Type::Pointer(_) | Type::Interface { .. }))
        )
    }

    /// Its reading, unless it is too large to be read whole. Asking has the controller send it.
    pub fn reading(&self, row: &Row) -> Option<Reading> {
        let is_large = match self.value_type(row) {
            Some((_, Type::Structure(structure))) if !self.is_compact(structure) => true,
            Some((ty, Type::Array { .. } | Type::Structure(_))) => {
                self.variables.symbols().size_of(ty) > LARGEST_READ_WHOLE
            }
            _ => false,
        };
        self.live.filter(|_| !is_large).map(|live| live.probe(row.probe.clone()))
    }

    pub fn value_cell(&self, row: &Row) -> Cell {
        let Some(live) = self.live else { return Cell::Note(tr!("Simulate or log in").into()) };
        let Some(reading) = self.reading(row) else {
            let is_within = |path: &str| {
                let (start, rest) = path.split_at_checked(row.probe.path.len()).unwrap_or_default();
                start.eq_ignore_ascii_case(&row.probe.path) && rest.starts_with(['.', '['])
            };
            let is_forced = row.run.is_none() && live.forces.iter().any(|force| is_within(&force.path));
            return Cell::Note(if is_forced { tr!("{}F in part", icon::FORCED) } else { String::new() });
        };
        let words = match reading.known() {
            Some(Value::Address(0)) => tr!("not set").into(),
            _ => self.target(row).map(|path| format!("→ {path}")).unwrap_or_default(),
        };
        value_cells::value_cell(&row.probe.path, reading, words)
    }

    pub fn type_name(&self, row: &Row) -> String {
        match row.ty {
            _ if row.run.is_some() => String::new(),
            Some(ty) => self.variables.symbols().type_name(ty),
            None => self.last_reading(row).map(|reading| reading.type_name.clone()).unwrap_or_default(),
        }
    }

    pub fn address(&self, row: &Row) -> Option<String> {
        // An address of another build would send the user to another terminal.
        let is_known = row.probe.call.is_none() && self.live.is_none_or(|live| live.knows_addresses());
        let variable = self.variables.resolve(&row.probe, &[]).ok().filter(|_| is_known && row.run.is_none())?;
        self.variables.symbols().direct_address_of(variable.fixed()?)
    }

    pub fn comment(&self, row: &Row) -> Option<&str> {
        self.variables.comment(&row.probe, self.calls()).filter(|_| row.run.is_none())
    }

    /// Why a row's name means nothing.
    pub fn fault(&self, row: &Row) -> Option<Mark> {
        if row.ty.is_some() && self.last_reading(row).is_none_or(|reading| !reading.type_name.is_empty()) {
            return None;
        }
        let is_built = !self.variables.symbols().types.is_empty();
        match self.live {
            Some(_) => self.last_reading(row)?.value.clone()?.err(),
            None => self.variables.resolve(&row.probe, &[]).err().filter(|_| is_built).map(|error| error.to_string()),
        }
        .map(|cause| Mark::fault(received(&cause)))
    }

    /// The reading that has come for the value's cell, if that is in view.
    pub fn last_reading(&self, row: &Row) -> Option<&Reading> {
        self.live?.readings.get(&row.probe)
    }

    /// A program, a list or a module has members at places of their own, which its size does not count.
    fn is_compact(&self, structure: &Structure) -> bool {
        structure.members.iter().all(|member| matches!(member.placement, Placement::Offset(_)))
    }
}
