//! Paints the lines in view, with all that is marked on them.

use std::ops::Range;

use egui::{Button, Color32, Rect, Response, RichText, StrokeKind, Ui, UiBuilder, pos2, vec2};
use ferrule_translation::{counted, tr};

use super::editor::{CodeEditor, CodeResponse};
use super::line::{Line, squiggle};
use super::marks::{Halt, Marks};
use super::{blocks, popups};
use crate::theme::{self, Palette, VALUE_FONT, icon};

impl CodeEditor {
    /// `lines` has each line's number and the height of its top. `left` is where they all start.
    pub(super) fn paint(
        &mut self,
        ui: &mut Ui,
        response: Response,
        left: f32,
        lines: &[(usize, f32)],
        marks: &Marks,
    ) -> CodeResponse {
        let (palette, painter) = (theme::palette(ui), ui.painter().clone());
        let (buffer, selection, caret) = (&self.typing.buffer, self.typing.selection(), self.typing.caret);
        let runs = lines.chunk_by(|above, below| above.0 + 1 == below.0);
        let bytes =
            |run: &[(usize, f32)]| buffer.line_range(run[0].0).start..buffer.line_range(run[run.len() - 1].0).end;
        let colors: Vec<_> = runs.flat_map(|run| buffer.highlights(bytes(run))).collect();
        let pair = buffer
            .tree()
            .filter(|_| response.has_focus() && selection.is_empty())
            .and_then(|tree| blocks::pair(tree, caret));
        let namesakes = marks.meanings.filter(|_| !self.find.is_open).map(|it| it.namesakes(caret)).unwrap_or_default();
        let is_hovered = |rect: Rect| response.hover_pos().is_some_and(|pointer| rect.contains(pointer));
        let (mut tips, mut value_clicked, mut pointed, mut wants_declaration) = (Vec::new(), None, None, false);
        for (number, top) in lines.iter().copied() {
            let line = Line::new(ui, buffer, number, pos2(left, top), &colors);
            let (has_caret, halt) =
                (buffer.line_of(caret) == number, marks.halt.as_ref().filter(|halt| halt.line == number));
            painter.rect_filled(line.row(ui), 0.0, background(palette, halt, marks.has_run(number), has_caret));
            tips.extend(halt.and_then(|halt| halt.exception.clone()).filter(|_| is_hovered(line.row(ui))));
            let rects = |all: &[Range<usize>]| -> Vec<Rect> {
                let near = all[all.partition_point(|it| it.end < line.range.start)..]
                    .iter()
                    .take_while(|it| it.start <= line.range.end);
                near.filter_map(|range| line.rect_of(range)).collect()
            };
            rects(&namesakes)
                .into_iter()
                .for_each(|rect| _ = painter.rect_filled(rect, 2.0, palette.selection.gamma_multiply(0.45)));
            rects(self.find.matches())
                .into_iter()
                .for_each(|rect| _ = painter.rect_filled(rect, 2.0, palette.warning.gamma_multiply(0.25)));
            let selected = line.rect_of(&selection).filter(|_| !selection.is_empty());
            selected.inspect(|rect| _ = painter.rect_filled(*rect, 2.0, palette.selection));
            for rect in pair.iter().flatten().filter_map(|range| line.rect_of(range)) {
                painter.rect_stroke(rect, 2.0, (1.0, palette.weak.gamma_multiply(0.6)), StrokeKind::Inside);
            }
            let values = (marks.values)(line.range.clone());
            let (width, clicked) = line.paint(ui, &values, response.has_focus() && (has_caret || selected.is_some()));
            (self.width, value_clicked) = (self.width.max(width), value_clicked.or(clicked));
            for value in values.iter().filter(|value| line.rect_of(&value.range).is_some_and(is_hovered)) {
                tips.push(format!("{} = {}", value.path, value.reading.describe()));
            }
            for underline in &marks.underlines {
                if let Some(rect) = line.rect_of(&underline.range) {
                    let rect = rect.with_max_x(rect.right().max(rect.left() + 8.0));
                    painter.add(squiggle(rect, underline.color));
                    tips.extend(
                        is_hovered(rect)
                            .then(|| format!("{}\n{}", underline.message, underline.help).trim_end().to_owned()),
                    );
                }
            }
            let Some(text) = line.rect_of(&line.range) else { continue };
            pointed =
                pointed.or(response.hover_pos().filter(|_| is_hovered(text)).map(|pointer| line.offset_at(pointer.x)));
            let after = Rect::from_min_max(text.right_top() + vec2(16.0, 0.0), line.row(ui).max);
            if let Some(hidden) = buffer.folds.under(number).filter(|_| values.is_empty()) {
                let words = format!("… {}", counted(hidden.len(), "line", "lines"));
                painter.text(after.left_center(), egui::Align2::LEFT_CENTER, words, VALUE_FONT, palette.weak);
            } else if has_caret && !self.is_read_only && self.assist.list(&self.typing).is_none() {
                let undeclared = marks.meanings.and_then(|it| it.undeclared(line.range.clone(), caret));
                wants_declaration =
                    undeclared.is_some_and(|(name, _)| offer_declaration(ui, after, &buffer.text()[name]));
            }
        }
        let version = buffer.version;
        let known = self
            .hovered
            .take()
            .filter(|(of, hover)| *of == version && pointed.is_some_and(|at| hover.range.contains(&at)));
        self.hovered = known.or_else(|| Some((version, marks.meanings?.hover(pointed?)?)));
        let hover = self.hovered.as_ref().map(|(_, hover)| hover);
        if (hover.is_some() || !tips.is_empty()) && self.assist.list(&self.typing).is_none() {
            response.clone().on_hover_ui_at_pointer(|ui| popups::tip(ui, &tips, hover));
        }
        CodeResponse { response, margin_clicked: None, value_clicked, wants_definition: false, wants_declaration }
    }
}

fn background(palette: &Palette, halt: Option<&Halt>, has_run: bool, has_caret: bool) -> Color32 {
    match halt {
        Some(Halt { is_caller: true, .. }) => palette.halted.gamma_multiply(0.5),
        Some(Halt { exception: Some(_), .. }) => palette.failed,
        Some(_) => palette.halted,
        None if has_run => palette.good.gamma_multiply(0.1),
        None if has_caret => palette.stripe,
        None => Color32::TRANSPARENT,
    }
}

/// Returns whether it was clicked.
fn offer_declaration(ui: &mut Ui, room: Rect, name: &str) -> bool {
    let text = tr!("Declare {name}…");
    let mut ui = ui.new_child(UiBuilder::new().id_salt("declare").max_rect(room));
    let label = RichText::new(format!("{} {text}", icon::DECLARE)).small().color(theme::palette(&ui).accent);
    let button = Button::new(label).small().frame_when_inactive(false).wrap_mode(egui::TextWrapMode::Extend);
    ui.add(button).accessible_name(text).on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}
