//! The list of all forces in the controller.

use egui::{Button, Id, Ui};
use ferrule_image::Radix;
use ferrule_runtime_link::{Force, utc_text};
use ferrule_translation::tr;

use crate::live::{LiveValues, Probe, Reading};
use crate::table::{self, Cell, Column, ColumnKind, Refusal, Sheet};
use crate::theme::icon;
use crate::{Command, value_cells, widgets};

const VARIABLE: usize = 0;
const VALUE: usize = 1;
const USER: usize = 2;
const SINCE: usize = 3;

/// Draws the panel. `now` is in seconds since 1970.
pub fn show(ui: &mut Ui, live: Option<&LiveValues>, now: u64, commands: &mut Vec<Command>) {
    let Some(live) = live else {
        return widgets::empty(
            ui,
            icon::FORCED,
            tr!("Simulate or log in to see what is forced, by whom and since when."),
        );
    };
    if live.forces.is_empty() {
        let advice =
            tr!("Nothing is forced. Click a value in the code, or type a prepared value in a table, and press F7.");
        let stale = tr!("Nothing was forced when the controller last answered.");
        return widgets::empty(ui, icon::RELEASE, if live.is_stale { stale } else { advice });
    }
    ui.request_repaint_after_secs(20.0);
    table::show(ui, Id::unique("forces"), &mut ForceSheet { live, now, commands });
}

struct ForceSheet<'a> {
    live: &'a LiveValues,
    now: u64,
    commands: &'a mut Vec<Command>,
}

impl Sheet for ForceSheet<'_> {
    fn columns(&self) -> Vec<Column> {
        vec![
            Column::new(tr!("Variable"), 220.0),
            Column::new(tr!("Forced value"), if self.live.notation.uses(Radix::Binary) { 380.0 } else { 170.0 })
                .of_kind(ColumnKind::Live),
            Column::new(tr!("By"), 80.0),
            Column::new(tr!("Since"), 232.0).with_help(tr!("By the controller's clock")),
            Column::new(tr!("Release"), 72.0),
        ]
    }

    fn row_count(&self) -> usize {
        self.live.forces.len()
    }

    fn row_name(&self, row: usize) -> String {
        tr!("the force on {}", self.live.forces[row].path)
    }

    fn revision(&self) -> Option<u64> {
        Some(Id::unique(self.live.forces.iter().map(|force| &force.path).collect::<Vec<_>>()).value())
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        let Force { path, value, user, since } = &self.live.forces[row];
        match column {
            VARIABLE => Cell::Label(path.clone()),
            VALUE => {
                let reading = Reading { value: Some(Ok(value.clone())), is_forced: true, ..self.live.read(path) };
                Cell::Live(path.clone(), reading, String::new())
            }
            USER => Cell::Label(user.clone()),
            SINCE => Cell::Label(since_when(*since, self.now)),
            _ => Cell::Custom,
        }
    }

    fn custom(&mut self, ui: &mut Ui, row: usize, _column: usize) {
        let (path, button) = (&self.live.forces[row].path, Button::new(tr!("Release")).small());
        if ui.add_enabled(!self.live.is_stale, button).accessible_name(tr!("Release {}", self.row_name(row))).clicked()
        {
            self.commands.push(Command::Release(vec![path.clone()]));
        }
    }

    fn tools(&mut self, ui: &mut Ui) -> Result<(), Vec<Refusal>> {
        let button =
            ui.add_enabled_ui(!self.live.is_stale, |ui| widgets::button(ui, icon::RELEASE, tr!("Release all")));
        self.commands.extend(button.inner.on_hover_text("Alt+F7").clicked().then_some(Command::ReleaseAll));
        ui.weak(if self.live.is_stale {
            tr!("This is what was forced when the controller last answered.")
        } else {
            tr!("A released variable keeps its value until something changes it.")
        });
        Ok(())
    }

    fn menu(&mut self, ui: &mut Ui, rows: &[usize]) -> Result<(), Vec<Refusal>> {
        let probes: Vec<Probe> = rows.iter().map(|row| self.live.forces[*row].path.as_str().into()).collect();
        ui.separator();
        value_cells::menu(ui, self.live, &probes, self.commands);
        value_cells::watch_entry(ui, &probes, self.commands);
        Ok(())
    }
}

/// Such as `2026-03-01 14:05:09 UTC, 3 h`.
fn since_when(since: u64, now: u64) -> String {
    let moment = utc_text(since.saturating_mul(1000));
    let age = match now.saturating_sub(since) / 60 {
        0 => String::new(),
        minutes @ ..120 => tr!(", {minutes} min"),
        minutes @ ..2880 => tr!(", {} h", minutes / 60),
        minutes => tr!(", {} days", minutes / 1440),
    };
    format!("{} UTC{age}", moment.trim_end_matches(".000"))
}

#[cfg(test)]
mod tests {
    use super::since_when;

    #[test]
    fn a_force_has_its_time_and_its_age() {
        assert_eq!(since_when(86_461, 0), "1970-01-02 00:01:01 UTC");
        assert_eq!(since_when(0, 600), "1970-01-01 00:00:00 UTC, 10 min");
        assert_eq!(since_when(0, 4 * 86_400), "1970-01-01 00:00:00 UTC, 4 days");
    }
}
