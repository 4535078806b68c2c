//! The table of traced variables, with their values at the cursors.

use egui::{Checkbox, Id, RichText, Ui};
use ferrule_image::{Elementary, Family, Value, same_name};
use ferrule_runtime_link::{Force, Trace, TraceChannel, TraceSettings};
use ferrule_translation::tr;

use super::TracePanel;
use crate::table::{self, Cell, Column, Entry, Mark, Refusal, Sheet, Suggestion};
use crate::theme::{self, icon};
use crate::{Variables, View, widgets};

const VARIABLE: usize = 0;
const CURVE: usize = 1;
const LAST: usize = 2;
const DIFFERENCE: usize = 5;

/// Draws the table, and changes the settings as it is told.
pub fn show(ui: &mut Ui, panel: &mut TracePanel, view: &View) {
    let (variables, forces) = (view.variables, view.live.map_or(&[][..], |live| &live.forces));
    let own = &panel.settings.variables;
    let traced = panel.trace.iter().flat_map(|trace| &trace.channels).map(|channel| &channel.path);
    let others = traced.filter(|path| !own.iter().any(|known| same_name(known, path))).cloned().collect();
    let mut sheet = Traced { panel, variables, forces, others, removed: Vec::new() };
    table::show(ui, Id::unique("traced variables table"), &mut sheet);
    let (removed, settings) = (sheet.removed, &mut panel.settings);
    settings.variables.retain(|path| !removed.contains(path));
    settings.trigger.take_if(|trigger| !settings.variables.contains(&trigger.variable));
}

/// Its rows are the variables of the settings, one to type in, and then any that only the samples have.
struct Traced<'a> {
    panel: &'a mut TracePanel,
    variables: &'a Variables,
    forces: &'a [Force],
    others: Vec<String>,
    removed: Vec<String>,
}

impl Traced<'_> {
    fn own(&self) -> &[String] {
        &self.panel.settings.variables
    }

    fn path(&self, row: usize) -> Option<&String> {
        self.own().get(row).or_else(|| self.others.get(row.checked_sub(self.own().len() + 1)?))
    }

    fn channel(&self, row: usize) -> Option<(&Trace, usize)> {
        let (trace, path) = self.panel.trace.as_ref().zip(self.path(row))?;
        Some((trace, trace.channels.iter().position(|channel| same_name(&channel.path, path))?))
    }

    fn value(&self, row: usize, column: usize) -> Option<String> {
        let (trace, index) = self.channel(row)?;
        let (channel, [a, b]) = (&trace.channels[index], self.panel.plot.cursors(trace));
        if column == DIFFERENCE {
            return difference(channel, trace.bits(a?, index)?, trace.bits(b?, index)?);
        }
        let sample = [trace.count().checked_sub(1), a, b][column - LAST]?;
        Some(trace.bits(sample, index).map_or(tr!("no value").into(), |bits| channel.value(bits).to_string()))
    }
}

impl Sheet for Traced<'_> {
    fn columns(&self) -> Vec<Column> {
        let help = tr!("A click in the plot sets cursor A, and a right click cursor B.");
        // A number that is cut off reads as another.
        let is_long = |channel: &TraceChannel| channel.base.size() == 8 || !channel.names.is_empty();
        let width = if self.panel.trace.iter().flat_map(|trace| &trace.channels).any(is_long) { 190.0 } else { 130.0 };
        let cursors = [tr!("At A"), tr!("At B"), "B − A"]
            .map(|title| Column::new(title, width).shrinking_to(width - 12.0).with_help(help));
        let own = [
            Column::new(tr!("Variable"), 210.0).shrinking_to(160.0),
            Column::new(tr!("Curve"), 72.0),
            Column::new(tr!("Last"), width),
        ];
        own.into_iter().chain(cursors).collect()
    }

    fn row_count(&self) -> usize {
        self.own().len() + 1 + self.others.len()
    }

    fn row_name(&self, row: usize) -> String {
        self.path(row).map_or(tr!("new trace").into(), |path| tr!("traced {path}"))
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        match (self.path(row), column) {
            (None, VARIABLE) => Cell::entry("", tr!("Type a variable to trace")),
            (None, _) => Cell::Blank,
            (Some(path), VARIABLE) if row < self.own().len() => Cell::entry(path, ""),
            (Some(path), VARIABLE) => Cell::Note(path.clone()),
            (_, CURVE) => Cell::Custom,
            (Some(path), LAST) if self.forces.iter().any(|force| same_name(&force.path, path)) => {
                Cell::Label(format!("{}F {}", icon::FORCED, self.value(row, column).unwrap_or_default()))
            }
            _ => self.value(row, column).map_or(Cell::Blank, Cell::Label),
        }
    }

    fn mark(&self, row: usize, column: usize) -> Option<Mark> {
        let (path, symbols) = (self.own().get(row).filter(|_| column == VARIABLE)?, self.variables.symbols());
        let cause = symbols.resolve(path).err().filter(|_| !symbols.roots.is_empty() && self.channel(row).is_none());
        cause.map(|cause| Mark::fault(cause.to_string()))
    }

    fn enter(&mut self, _verb: &str, entries: &[Entry]) -> Result<(), Vec<Refusal>> {
        for entry in entries {
            let (text, most) = (entry.text.trim(), TraceSettings::MOST_VARIABLES);
            let is_full = self.own().len() >= most;
            match self.panel.settings.variables.get_mut(entry.row) {
                Some(path) if text.is_empty() => self.removed.push(path.clone()),
                Some(path) => *path = text.into(),
                None if text.is_empty() => {}
                None if is_full => return Err(vec![entry.refused(tr!("a trace can have {most} variables"))]),
                None => self.panel.add(text),
            }
        }
        Ok(())
    }

    fn suggestions(&self, _row: usize, _column: usize, typed: &str) -> Vec<Suggestion> {
        self.variables.suggest(typed, &[], |_| true).into_iter().map(Suggestion::from).collect()
    }

    fn menu(&mut self, ui: &mut Ui, rows: &[usize]) -> Result<(), Vec<Refusal>> {
        let drawn = rows.iter().filter_map(|row| self.channel(*row));
        let paths: Vec<_> = drawn.map(|(trace, index)| trace.channels[index].path.clone()).collect();
        let Some(first) = paths.first() else { return Ok(()) };
        let hidden = &mut self.panel.hidden;
        ui.separator();
        if !hidden.contains(first) && ui.button(tr!("Hide the curve")).clicked() {
            hidden.extend(paths);
        } else if hidden.contains(first) && ui.button(tr!("Show the curve")).clicked() {
            hidden.retain(|path| !paths.contains(path));
        }
        Ok(())
    }

    fn custom(&mut self, ui: &mut Ui, row: usize, _column: usize) {
        let Some(path) = self.path(row).cloned() else { return };
        ui.spacing_mut().item_spacing.x = 0.0;
        if let Some((path, index)) = self.channel(row).map(|(trace, index)| (trace.channels[index].path.clone(), index))
        {
            let mut is_shown = !self.panel.hidden.contains(&path);
            let swatch = RichText::new("▬▬").monospace().color(theme::palette(ui).curve(index));
            if ui.add(Checkbox::new(&mut is_shown, swatch)).accessible_name(tr!("Draw {path}")).changed() {
                _ = self.panel.hidden.remove(&path) || self.panel.hidden.insert(path);
            }
        }
        if row < self.own().len() && widgets::icon_button(ui, icon::CLOSE, &tr!("Stop tracing {path}")).clicked() {
            self.removed.push(path);
        }
    }
}

/// Exact for integers and times. BOOLs and enumerations have none.
fn difference(channel: &TraceChannel, a: u64, b: u64) -> Option<String> {
    if channel.base == Elementary::Bool || !channel.names.is_empty() {
        return None;
    }
    let real = channel.number(b) - channel.number(a);
    Some(match (channel.integer(a).zip(channel.integer(b)), channel.base.family()) {
        (Some((a, b)), Family::Duration) => {
            let size = Value::Time { ty: channel.base, count: a.abs_diff(b) as u64 };
            format!("{}{size}", if b < a { "-" } else { "" })
        }
        (Some((a, b)), _) => match channel.base.tick() {
            Some(tick) => tr!("{} s", ((b - a) * i128::from(tick)) as f64 / 1e9),
            None => (b - a).to_string(),
        },
        (None, _) if channel.base == Elementary::Real => Value::Real(real as f32).to_string(),
        (None, _) => Value::Lreal(real).to_string(),
    })
}
