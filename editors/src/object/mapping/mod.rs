//! The I/O table: which variable each channel of an object, and of all below it, is mapped to.

mod declare;
mod entries;
mod online;

use std::rc::Rc;

use egui::Ui;
use ferrule_device_catalog::{Direction, IoPoint, PointRole};
use ferrule_image::Value;
use ferrule_project_format::{IoLayout, MappingField, Object, ObjectId, Setting};
use ferrule_translation::tr;

use crate::live::LiveValues;
use crate::messages::Level;
use crate::table::{self, Cell, Column, ColumnKind, Entry, Mark, Refusal, Sheet, Suggestion};
use crate::theme::icon;
use crate::{Command, Target, View, value_cells, widgets};

const CHANNEL: usize = 0;
const VARIABLE: usize = 1;
const VALUE: usize = 2;
const TYPE: usize = 3;
const ADDRESS: usize = 4;
const UNIT: usize = 5;
const DESCRIPTION: usize = 6;

const FIELDS: [(usize, MappingField); 4] = [
    (VARIABLE, MappingField::Variable),
    (ADDRESS, MappingField::Address),
    (UNIT, MappingField::Unit),
    (DESCRIPTION, MappingField::Description),
];

struct MappingSheet<'a, 'v> {
    view: &'a mut View<'v>,
    root: &'v Object,
    controller: ObjectId,
    /// Each object that has points, after the row that follows its last. The table's own object comes first.
    ends: Rc<Vec<(usize, ObjectId)>>,
    layout: Rc<IoLayout>,
}

/// Draws the table of an object.
pub fn show(ui: &mut Ui, id: egui::Id, view: &mut View, object: &Object) {
    let live = value_cells::writable(view.live);
    // The columns' places differ, so what is being typed must not go on in the other layout.
    let was_online =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id.with("online")), live.is_some()));
    if was_online != live.is_some() {
        let moved = |column| if was_online { online::plain(column) } else { online::shown(column) };
        table::move_columns(ui, id, |column| (!was_online || column != online::PREPARED).then(|| moved(column)));
    }
    let mut mapping = MappingSheet::new(view, object);
    match live {
        Some(live) => table::show(ui, id, &mut online::OnlineSheet { mapping, live }),
        None => table::show(ui, id, &mut mapping),
    }
}

/// The column of a field, in the table with this id as it was last drawn.
pub fn column_of(context: &egui::Context, id: egui::Id, field: MappingField) -> usize {
    let column = FIELDS.into_iter().find(|(_, known)| *known == field).map_or(VARIABLE, |(column, _)| column);
    if context.data(|data| data.get_temp(id.with("online"))) == Some(true) { online::shown(column) } else { column }
}

fn field_in(column: usize) -> Option<MappingField> {
    FIELDS.into_iter().find(|(known, _)| *known == column).map(|(_, field)| field)
}

impl<'a, 'v> MappingSheet<'a, 'v> {
    fn new(view: &'a mut View<'v>, object: &Object) -> Self {
        let (project, controller) = (view.project, view.project.controller_of(object.id));
        let ends = view.cached(("rows", object.id), || {
            let with_points = project.subtree(object.id).filter(|below| !below.device.points.is_empty());
            let ends = with_points.scan(0, |end, below| {
                *end += below.device.points.len();
                Some((*end, below.id))
            });
            ends.collect()
        });
        let layout = view.cached(controller, || IoLayout::of(project, controller));
        Self { view, root: &project[object.id], controller, ends, layout }
    }

    /// A row's object, and an index in its points.
    fn place(&self, row: usize) -> (&'v Object, usize) {
        let (end, id) = self.ends[self.ends.partition_point(|(end, _)| *end <= row)];
        let object = &self.view.project[id];
        (object, object.device.points.len() + row - end)
    }

    fn point(&self, row: usize) -> &'v IoPoint {
        let (object, point) = self.place(row);
        &object.device.points[point]
    }

    fn variable(&self, row: usize) -> &'v str {
        let (object, point) = self.place(row);
        object.mapping(point, MappingField::Variable)
    }

    /// The row of the point whose address this row's follows from.
    fn head(&self, row: usize) -> usize {
        let (object, point) = self.place(row);
        row - point + object.device.blocks[self.point(row).block].points.start
    }

    fn address(&self, row: usize) -> String {
        let (object, point) = self.place(row);
        self.layout.address(object, point).map(|address| address.to_string()).unwrap_or_default()
    }

    fn is_pinned(&self, row: usize) -> bool {
        let (object, point) = self.place(row);
        self.layout.is_pinned(object, point)
    }

    /// The channel's own value, unless a force on its variable overrides that for the program.
    fn value(&self, live: &LiveValues, row: usize) -> Cell {
        let (channel, variable) = (self.row_name(row), self.variable(row));
        let own = live.read(&channel);
        let forced = (!variable.is_empty()).then(|| live.read(variable)).filter(|reading| reading.is_forced);
        let (path, reading) = forced.map_or((channel, own), |forced| (variable.into(), forced));
        let word = match reading.known() {
            Some(Value::Unsigned(word)) if !reading.is_stale => *word,
            _ => 0,
        };
        let set = self.point(row).bits.iter().zip(0..u64::BITS).filter(|(_, bit)| word >> bit & 1 == 1);
        Cell::Live(path, reading, set.map(|(label, _)| label.text()).collect::<Vec<_>>().join("; "))
    }
}

impl Sheet for MappingSheet<'_, '_> {
    fn columns(&self) -> Vec<Column> {
        let variable = tr!("A variable of the channel's type, such as PLC_PRG.start or GVL.level. \
            Type a new name to declare it here.");
        let address = tr!("It follows from the tree. Type one, or press F2 and Enter, to pin it. Delete unpins it.");
        let longest = self.view.cached(("longest", self.root.id), || {
            let objects = self.ends.iter().map(|(_, id)| &self.view.project[*id]);
            let longest = |object: &Object| object.device.points.iter().map(|point| point.name.len()).max();
            objects.map(|object| object.name.len() + 1 + longest(object).unwrap_or(0)).max().unwrap_or(0)
        });
        vec![
            Column::new(tr!("Channel"), (20.0 + 6.8 * *longest as f32).clamp(112.0, 210.0))
                .of_kind(ColumnKind::Heading),
            Column::new(tr!("Variable"), 215.0).shrinking_to(180.0).with_help(variable),
            Column::new(tr!("Value"), if self.view.live.is_some() { 190.0 } else { 50.0 }).of_kind(ColumnKind::Live),
            Column::new(tr!("Type"), 90.0),
            Column::new(tr!("Address"), 104.0).shrinking_to(90.0).with_help(address),
            Column::new(tr!("Unit"), 52.0),
            Column::new(tr!("Description"), 160.0),
        ]
    }

    fn row_count(&self) -> usize {
        self.ends.last().map_or(0, |(end, _)| *end)
    }

    fn row_name(&self, row: usize) -> String {
        format!("{}.{}", self.place(row).0.name, self.point(row).name)
    }

    fn revision(&self) -> Option<u64> {
        Some(self.view.revision)
    }

    fn cell(&self, row: usize, column: usize) -> Cell {
        let ((object, index), point) = (self.place(row), self.point(row));
        match (column, field_in(column)) {
            (ADDRESS, _) if self.head(row) == row => Cell::entry(self.address(row), ""),
            (ADDRESS, _) => Cell::Note(self.address(row)),
            (_, Some(field)) => {
                let hint = match column {
                    VARIABLE if row == 0 => tr!("Type a name, as PLC_PRG.x"),
                    UNIT => point.unit.as_deref().unwrap_or_default(),
                    DESCRIPTION if point.role == PointRole::Other && point.channel.is_none() => point.label.text(),
                    _ => "",
                };
                Cell::entry(self.view.shown(object, Setting::Mapping { point: index, field }).value.to_string(), hint)
            }
            (CHANNEL, _) => Cell::Label(self.row_name(row)),
            (VALUE, _) => self.view.live.map_or(Cell::Blank, |live| self.value(live, row)),
            (TYPE, _) => {
                let ty = point.data_type.name();
                Cell::Note(if point.direction == Direction::Input { tr!("{ty} in") } else { tr!("{ty} out") })
            }
            _ => Cell::Blank,
        }
    }

    fn mark(&self, row: usize, column: usize) -> Option<Mark> {
        let (object, point) = self.place(row);
        let note = |icon, meaning: &str| Mark { icon, meaning: meaning.into(), level: Level::Note };
        if column == CHANNEL && self.view.project.is_disabled(object.id) {
            return Some(note(icon::OUT_OF_SERVICE, tr!("Disabled, so its mapping is not in use")));
        }
        let shown = self.view.shown(object, Setting::Mapping { point, field: field_in(column)? });
        let is_pinned = column == ADDRESS && self.head(row) == row && self.is_pinned(row);
        let pin = is_pinned.then(|| note(icon::PINNED, tr!("Pinned by hand. Delete lets it follow the tree again")));
        shown.fault.map(Mark::fault).or(pin).or(shown.mark)
    }

    fn help(&self, row: usize, column: usize) -> String {
        let (object, point) = (self.place(row).0, self.point(row));
        match column {
            CHANNEL | TYPE => {
                let bits = point.bits.iter().enumerate().map(|(bit, label)| tr!("\nBit {bit}: {}", label.text()));
                let (what, model) = (point.label.text(), &object.device.model);
                tr!("{what} of {model}") + &bits.collect::<String>()
            }
            ADDRESS if self.head(row) != row => tr!("It follows the address of {}", self.row_name(self.head(row))),
            _ => String::new(),
        }
    }

    fn enter(&mut self, verb: &str, entries: &[Entry]) -> Result<(), Vec<Refusal>> {
        self.set(tr!("{verb} I/O of {}", self.root.name), entries, Vec::new())
    }

    fn confirm(&mut self, row: usize, column: usize) -> Result<(), Vec<Refusal>> {
        if column == ADDRESS { self.pin(row..=row, true) } else { Ok(()) }
    }

    fn suggestions(&self, row: usize, column: usize, typed: &str) -> Vec<Suggestion> {
        if column != VARIABLE {
            return Vec::new();
        }
        self.completions(row, typed).into_iter().map(Suggestion::from).chain(self.creations(row, typed)).collect()
    }

    fn create(&mut self, entry: Entry) -> Result<(), Vec<Refusal>> {
        self.declare(vec![entry])
    }

    fn tools(&mut self, ui: &mut Ui) -> Result<(), Vec<Refusal>> {
        if let Some(assembly) = self.view.project.assembly_of(self.root.id) {
            let text = tr!("{} Mapped in {}", icon::ASSEMBLY, self.view.project[assembly].name);
            if ui
                .link(text)
                .on_hover_text(tr!("The program uses the assembly's channels, and not this module's"))
                .clicked()
            {
                let first = Setting::Mapping { point: 0, field: MappingField::Variable };
                self.view.open(Target::Object(assembly, Some(first)));
            }
        }
        let (rows, name) = (0..self.row_count(), &self.root.name);
        let help = tr!("Keep every address of {name} as it is now, whatever is added or moved later");
        if widgets::button(ui, icon::PINNED, tr!("Pin all addresses")).on_hover_text(help).clicked() {
            return self.pin(rows, true);
        }
        let help = tr!("Take the variable off every channel of {name}. Descriptions stay, and Ctrl+Z undoes it");
        if widgets::button(ui, icon::DELETE, tr!("Clear all mappings")).on_hover_text(help).clicked() {
            let mapped = rows.filter(|row| !self.variable(*row).is_empty());
            let entries: Vec<_> = mapped.map(|row| Entry { row, column: VARIABLE, text: String::new() }).collect();
            return self.set(tr!("Clear the mappings of {name}"), &entries, Vec::new());
        }
        Ok(())
    }

    fn menu(&mut self, ui: &mut Ui, rows: &[usize]) -> Result<(), Vec<Refusal>> {
        ui.separator();
        let mapped = || rows.iter().copied().filter(|row| !self.variable(*row).is_empty());
        let is_chosen =
            |ui: &mut Ui, text: &str, is_possible| ui.add_enabled(is_possible, egui::Button::new(text)).clicked();
        if is_chosen(ui, tr!("Declare the missing variables"), mapped().next().is_some()) {
            let entries = mapped().map(|row| Entry { row, column: VARIABLE, text: self.variable(row).into() });
            return self.declare(entries.collect());
        }
        for (text, pins) in [(tr!("Pin the addresses"), true), (tr!("Unpin the addresses"), false)] {
            if is_chosen(ui, text, rows.iter().any(|row| self.is_pinned(*row) != pins)) {
                return self.pin(rows.iter().copied(), pins);
            }
        }
        if let [row] = *rows
            && is_chosen(ui, tr!("Watch"), true)
        {
            let path = Some(self.variable(row)).filter(|path| !path.is_empty());
            self.view.commands.push(Command::Watch(vec![path.map_or_else(|| self.row_name(row), String::from)]));
        }
        Ok(())
    }
}
