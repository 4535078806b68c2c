//! Draws one cell and takes its clicks.

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Align2, Color32, Layout, Painter, Popup, Rect, Response, Role, Sense, TextStyle, Ui, UiBuilder, WidgetInfo,
    vec2,
};
use ferrule_translation::tr;

use super::geometry::Geometry;
use super::grid::Drag;
use super::{Branching, Cell, ColumnKind, Mark, Position, Table};
use crate::live::Chip;
use crate::messages::Level;
use crate::theme::{self, ROW_HEIGHT, icon};

/// The space before a cell's content.
pub const INSET: f32 = 7.0;
/// The room of an icon in a cell.
const ICON: f32 = 18.0;
/// What each level of a tree adds before its rows.
const INDENT: f32 = 12.0;

impl Table<'_> {
    pub(super) fn show_cell(&mut self, ui: &mut Ui, geometry: &Geometry, at: Position) {
        let (palette, rect, row) = (theme::palette(ui), geometry.cell(at), self.sheet_row(at.row));
        if self.state.draft.is_some() && self.cursor() == Some(at) {
            return;
        }
        let seen = rect.intersect(geometry.clip(at.column));
        let (painter, cell) = (ui.painter_at(seen), self.cell(at));
        let refusal = self.state.refusals.get(&(row, at.column)).cloned();
        let is_selected = self.state.selection.is_some_and(|range| !range.is_one_cell() && range.contains(at));
        let is_refused = refusal.is_some();
        let mark = refusal.map(Mark::fault).or_else(|| self.sheet.mark(row, at.column));
        if is_selected && !is_refused {
            painter.rect_filled(rect, 0.0, palette.selection);
        } else if mark.as_ref().is_some_and(|mark| mark.level == Level::Error) {
            painter.rect_filled(rect, 0.0, palette.failed);
        } else if matches!(cell, Cell::Greyed(..)) {
            painter.rect_filled(rect, 0.0, palette.chrome);
        }

        let response = ui.interact(seen, self.id.with(at), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(cell.text()),
            ..WidgetInfo::labeled(Role::Cell, !matches!(cell, Cell::Greyed(..)), self.cell_name(row, at.column))
        });
        let mut room = rect.with_min_x(rect.left() + INSET).with_max_x(rect.right() - 3.0);
        if let Some(Mark { icon, meaning, level }) = &mark {
            let font = TextStyle::Body.resolve(ui.style());
            let place = painter.text(room.right_center(), Align2::RIGHT_CENTER, icon, font, level.color(palette));
            let sign = ui.interact(place.intersect(seen), self.id.with((at, "mark")), Sense::hover());
            let name = || tr!("Mark on {}: {meaning}", self.cell_name(row, at.column));
            sign.widget_info(|| WidgetInfo::labeled(Role::Image, true, name()));
            room.max.x -= ICON;
        }
        if let Some(branching) = self.sheet.branching(row).filter(|_| at.column == 0) {
            room.min.x += self.arrow(ui, &painter, room, at, &branching);
            if response.double_clicked() && !cell.is_editable() {
                self.sheet.fold(row);
            }
        }
        let is_cut = self.content(ui, &painter, room, at, &cell);

        if response.hovered() && self.state.drag.is_none() {
            let whole = is_cut.then(|| cell.text());
            let reason = if let Cell::Greyed(_, words) | Cell::Live(_, _, words) = &cell { words } else { "" };
            let help = self.sheet.help(row, at.column);
            let lines = [whole, mark.map(|mark| mark.meaning), Some(reason.into()), Some(help)];
            let lines: Vec<String> = lines.into_iter().flatten().filter(|line| !line.is_empty()).collect();
            if !lines.is_empty() {
                response.clone().on_hover_text(lines.join("\n"));
            }
        }
        let is_heading = self.columns[at.column].kind == ColumnKind::Heading;
        self.take_press(ui, &response, at, if is_heading { Drag::Rows } else { Drag::Cells });
        self.take_click(ui, &response, room, at, &cell);
    }

    /// Draws what folds a row of a tree. Returns the room that it takes, with the indentation.
    fn arrow(&mut self, ui: &Ui, painter: &Painter, room: Rect, at: Position, branching: &Branching) -> f32 {
        let (indent, row) = (branching.depth as f32 * INDENT - 5.0, self.sheet_row(at.row));
        if let Some(is_unfolded) = branching.is_unfolded {
            let sign = if is_unfolded { icon::EXPANDED } else { icon::COLLAPSED };
            let place = Rect::from_min_size(room.min + vec2(indent, 0.0), vec2(ICON, room.height()));
            let font = TextStyle::Body.resolve(ui.style());
            painter.text(place.center(), Align2::CENTER_CENTER, sign, font, theme::palette(ui).weak);
            let response = ui.interact(
                place.intersect(painter.clip_rect()),
                self.id.with((at, "arrow")),
                Sense::CLICK | Sense::DRAG,
            );
            let name = || match (is_unfolded, self.sheet.row_name(row)) {
                (true, name) => tr!("Fold {name}"),
                (false, name) => tr!("Unfold {name}"),
            };
            response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name()));
            if response.clicked() {
                self.sheet.fold(row);
            }
        }
        indent + ICON
    }

    /// Returns whether text had to be cut short.
    fn content(&mut self, ui: &mut Ui, painter: &Painter, room: Rect, at: Position, cell: &Cell) -> bool {
        let (palette, style) = (theme::palette(ui), ui.style().clone());
        let write = |room: Rect, text: &str, font: TextStyle, color: Color32| {
            let mut job = LayoutJob::simple_singleline(text.into(), font.resolve(&style), color);
            job.wrap = TextWrapping::truncate_at_width(room.width());
            let galley = painter.layout_job(job);
            painter.galley(room.left_center() - vec2(0.0, galley.size().y / 2.0), galley.clone(), color);
            galley.elided
        };
        let mut child = || {
            let builder = UiBuilder::new().scope_id(self.id.with((at, "content"))).max_rect(room);
            let mut ui = ui.new_child(builder.layout(Layout::left_to_right(Align::Center)));
            ui.set_clip_rect(painter.clip_rect());
            ui.spacing_mut().interact_size.y = ROW_HEIGHT - 2.0;
            ui.spacing_mut().button_padding.y = 1.0;
            ui.spacing_mut().item_spacing.x = 4.0;
            ui
        };
        let faint = palette.weak.gamma_multiply(0.7);
        match cell {
            Cell::Blank => {}
            Cell::Label(text) => return write(room, text, TextStyle::Body, palette.text),
            Cell::Note(text) => return write(room, text, TextStyle::Body, palette.weak),
            Cell::Greyed(text, _) => return write(room, text, TextStyle::Body, faint),
            Cell::Entry { text, hint } if text.is_empty() => _ = write(room, hint, TextStyle::Body, faint),
            Cell::Entry { text, .. } => return write(room, text, TextStyle::Monospace, palette.text),
            Cell::Toggle(true) => _ = write(check_box(room), icon::CHECKED, TextStyle::Body, palette.accent),
            Cell::Toggle(false) => _ = write(check_box(room), icon::UNCHECKED, TextStyle::Body, palette.weak),
            Cell::Choice(..) => {
                write(arrow(room), icon::EXPANDED, TextStyle::Body, palette.weak);
                return write(room.with_max_x(arrow(room).left()), &cell.text(), TextStyle::Body, palette.text);
            }
            Cell::Live(path, reading, words) => {
                let mut ui = child();
                Chip::new(&ui, None, reading).show(&mut ui, path);
                if !words.is_empty() {
                    let label = egui::Label::new(egui::RichText::new(words).small()).truncate();
                    ui.add(label.show_tooltip_when_elided(false));
                }
            }
            Cell::Custom => {
                let mut ui = child();
                self.sheet.custom(&mut ui, self.sheet_row(at.row), at.column);
            }
        }
        false
    }

    /// A plain click only selects, so that picking a range never changes a value.
    fn take_click(&mut self, ui: &Ui, response: &Response, room: Rect, at: Position, cell: &Cell) {
        let is_plain = ui.input(|input| input.modifiers.is_none()) && self.cursor() == Some(at);
        let is_on = |part: Rect| {
            is_plain && response.clicked() && response.interact_pointer_pos().is_some_and(|pos| part.contains(pos))
        };
        match cell {
            Cell::Toggle(is_set) if is_on(check_box(room)) => {
                self.enter(tr!("Set"), vec![self.entry(at, (!is_set).to_string())]);
            }
            Cell::Entry { text, .. } if is_plain && response.double_clicked() => self.open_draft(ui, text.clone()),
            Cell::Choice(chosen, options) => {
                let opens = is_on(arrow(room)) || is_plain && response.double_clicked();
                let command = opens.then_some(egui::SetOpenCommand::Bool(true));
                Popup::menu(response).open_memory(command).show(|ui| {
                    for (key, label) in options {
                        if ui.selectable_label(key == chosen, label).clicked() {
                            self.enter(tr!("Set"), vec![self.entry(at, key)]);
                            self.state.wants_focus = true;
                        }
                    }
                });
            }
            _ => {}
        }
    }
}

fn check_box(room: Rect) -> Rect {
    Rect::from_center_size(room.center(), vec2(ICON, room.height()))
}

fn arrow(room: Rect) -> Rect {
    room.with_min_x(room.right() - ICON)
}
