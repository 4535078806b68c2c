//! The library manager: what the libraries offer, with each block's pins and documentation.

use egui::{
    Align2, Frame, Grid, Id, Label, Panel, Rect, RichText, ScrollArea, Sense, StrokeKind, TextEdit, Ui, pos2, vec2,
};
use ferrule_analysis::Application;
use ferrule_compiler::Origin;
use ferrule_compiler::analysis::{Index, SymbolId, SymbolKind, first_comment, likeness};
use ferrule_device_catalog::Role;
use ferrule_translation::tr;

use super::{Bookmark, Derived, icon_of};
use crate::code::coloured;
use crate::list;
use crate::theme::{self, VALUE_FONT, icon};
use crate::{Command, View, widgets};

const PIN_HEIGHT: f32 = 18.0;
const PIN_LENGTH: f32 = 14.0;

#[derive(Default)]
pub struct Libraries {
    filter: String,
    /// Each library's name and then its items.
    rows: Derived<String, Vec<Result<SymbolId, String>>>,
    chosen: Option<Bookmark>,
}

impl Libraries {
    pub fn show(&mut self, ui: &mut Ui, view: &mut View) {
        let (id, analysis) = (Id::unique("libraries"), view.analysis);
        let Some(application) = analysis.applications().first() else { return drop(ui.spinner()) };
        let index = &application.index;
        Panel::left(id.with("list")).default_size(270.0).frame(Frame::new()).show(ui, |ui| {
            widgets::header(ui, |ui| {
                let field = TextEdit::singleline(&mut self.filter)
                    .hint_text(tr!("Filter"))
                    .desired_width(ui.available_width() - 44.0);
                ui.add(field).accessible_name(tr!("Filter the libraries"));
                if widgets::icon_button(ui, icon::ADD, tr!("Add library…")).clicked() {
                    let owner = view.project.with_role(view.project.active_controller(), Role::Application).next();
                    view.commands.extend(owner.map(|owner| Command::NewLibrary(owner.id)));
                }
            });
            let rows = self.rows.get(analysis, &self.filter, || rows(index, self.filter.trim()));
            let used = list::show(ui, id, rows.len(), |ui, row, rect| {
                let (indent, mark, name) = match &rows[row] {
                    Ok(item) => (14.0, icon_of(index[*item].kind), &*index[*item].name),
                    Err(library) => (0.0, icon::LIBRARY, library.as_str()),
                };
                list::label(ui, rect, indent, mark, name, "");
                name.into()
            });
            if let Some(Ok(item)) = used.map(|(row, _)| &rows[row]) {
                self.chosen = Some(Bookmark::of(application, *item));
            }
        });
        match self.chosen.as_ref().and_then(|chosen| chosen.find(analysis)) {
            Some((application, item)) => {
                ScrollArea::both()
                    .auto_shrink(false)
                    .show(ui, |ui| widgets::padded(ui, |ui| describe(ui, view, application, item)));
            }
            None => widgets::empty(
                ui,
                icon::LIBRARY,
                tr!("Choose a block, a function or a type to see its pins and what it does."),
            ),
        }
    }
}

/// The project's libraries come first. Each file of the bundled ones counts as a library.
fn rows(index: &Index, typed: &str) -> Vec<Result<SymbolId, String>> {
    let mut libraries = indexmap::IndexMap::<String, Vec<SymbolId>>::new();
    for file in 0..index.workspace.file_count() {
        let name = match index.workspace.origin(file) {
            Some(Origin::Library { namespace, .. }) => namespace.clone(),
            None => tr!("{} (built in)", index.workspace.path(file).trim_end_matches(".st")),
            _ => continue,
        };
        let is_shown = |item: &&SymbolId| {
            !index[**item].name.contains("__") && likeness(typed, &index[**item].name).is_some_and(|it| it < 4)
        };
        libraries.entry(name).or_default().extend(index.outline(file).iter().filter(is_shown));
    }
    libraries.values_mut().for_each(|items| items.sort_by_cached_key(|item| index[*item].name.to_lowercase()));
    libraries.retain(|_, items| !items.is_empty());
    libraries
        .into_iter()
        .flat_map(|(name, items)| std::iter::once(Err(name)).chain(items.into_iter().map(Ok)))
        .collect()
}

fn describe(ui: &mut Ui, view: &mut View, application: &Application, item: SymbolId) {
    let (index, symbol) = (&application.index, &application.index[item]);
    ui.spacing_mut().item_spacing = vec2(14.0, 6.0);
    ui.horizontal(|ui| {
        ui.heading(&*symbol.name);
        if widgets::button(ui, icon::SOURCE, tr!("Show the code")).clicked() {
            view.commands.extend(application.definition(item).map(Command::Visit));
        }
    });
    ui.label(coloured(ui, &index.declaration(item)));
    let comment = index.comment(item).or_else(|| first_comment(index.workspace.text(symbol.file)));
    ui.add(Label::new(comment.as_deref().unwrap_or(tr!("Its code has no comment."))).wrap());
    let has_pins = symbol.kind.has_code() || symbol.kind == SymbolKind::Interface;
    let own = symbol.bases.iter().rev().filter(|base| index[**base].kind == symbol.kind).chain([&item]);
    let is_open = |it: &SymbolId| !has_pins || index[*it].is_parameter() || index[*it].kind.has_code();
    let members: Vec<_> = own.flat_map(|it| index[*it].children.iter().copied()).filter(is_open).collect();
    if symbol.kind.has_code() {
        picture(ui, index, item, &members);
    }
    let room = ui.available_width();
    Grid::new("members").striped(true).max_col_width(room * 0.55).show(ui, |ui| {
        for member in members {
            ui.add(Label::new(coloured(ui, &index.declaration(member))).wrap());
            ui.add(Label::new(RichText::new(index.comment(member).unwrap_or_default()).weak()).wrap());
            ui.end_row();
        }
    });
}

/// The box that a diagram would show: inputs on the left, and the result and the outputs on the right.
fn picture(ui: &mut Ui, index: &Index, item: SymbolId, members: &[SymbolId]) {
    let (palette, painter) = (theme::palette(ui), ui.painter().clone());
    let pin = |it: &SymbolId| (index[*it].name.to_string(), index[*it].ty.as_deref().unwrap_or_default());
    let side = |sections: &[&str]| {
        members.iter().filter(|it| sections.contains(&index[**it].section)).map(pin).collect::<Vec<_>>()
    };
    let result = index[item].ty.is_some().then(|| pin(&item));
    let sides = [side(&["VAR_INPUT", "VAR_IN_OUT"]), result.into_iter().chain(side(&["VAR_OUTPUT"])).collect()];
    let width = |text: &str| painter.layout_no_wrap(text.into(), VALUE_FONT, palette.text).size().x;
    let [(names_in, types_in), (names_out, types_out)] = [0, 1].map(|side| {
        sides[side].iter().fold((0.0_f32, 0.0_f32), |most, (name, ty)| (most.0.max(width(name)), most.1.max(width(ty))))
    });
    let size = vec2(
        (names_in + names_out).max(width(&index[item].name)) + 40.0,
        PIN_HEIGHT * (sides[0].len().max(sides[1].len()) as f32 + 1.6),
    );
    let (all, response) =
        ui.allocate_exact_size(size + vec2(types_in + types_out + 2.0 * (PIN_LENGTH + 6.0), 0.0), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, tr!("Pins of {}", index[item].name)));
    let block = Rect::from_min_size(all.min + vec2(types_in + PIN_LENGTH + 6.0, 0.0), size);
    painter.rect(block, 3.0, palette.stripe, (1.0, palette.weak), StrokeKind::Inside);
    painter.text(
        block.center_top() + vec2(0.0, 4.0),
        Align2::CENTER_TOP,
        &index[item].name,
        VALUE_FONT,
        palette.accent,
    );
    let edges = [
        (block.left(), -1.0, Align2::LEFT_CENTER, Align2::RIGHT_CENTER),
        (block.right(), 1.0, Align2::RIGHT_CENTER, Align2::LEFT_CENTER),
    ];
    for (pins, (x, outwards, inside, outside)) in sides.iter().zip(edges) {
        for (row, (name, ty)) in pins.iter().enumerate() {
            let y = block.top() + PIN_HEIGHT * (row as f32 + 1.8);
            painter.line_segment([pos2(x, y), pos2(x + outwards * PIN_LENGTH, y)], (1.0, palette.weak));
            painter.text(pos2(x - outwards * 6.0, y), inside, name, VALUE_FONT, palette.text);
            painter.text(pos2(x + outwards * (PIN_LENGTH + 4.0), y), outside, ty, VALUE_FONT, palette.weak);
        }
    }
}
