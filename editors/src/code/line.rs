//! One line of code on the screen.

use std::ops::Range;
use std::sync::Arc;

use egui::text::{CCursor, LayoutJob, TextFormat};
use egui::{Color32, Galley, Pos2, Rect, Sense, Shape, Stroke, Ui, pos2, vec2};

use super::buffer::{Buffer, advance};
use super::marks::InlineValue;
use super::syntax::Highlight;
use crate::live::Chip;
use crate::theme::{self, CODE_FONT, CODE_LINE_HEIGHT};

/// The gap between the end of the code and its first value.
const VALUE_GAP: f32 = 16.0;

/// A line that has been laid out.
pub struct Line<'a> {
    buffer: &'a Buffer,
    pub number: usize,
    pub range: Range<usize>,
    /// Where a comment that ends the line starts.
    comment: Option<usize>,
    origin: Pos2,
    galley: Arc<Galley>,
}

impl<'a> Line<'a> {
    /// Lays out line `number` with its top left corner at `origin`.
    pub fn new(ui: &Ui, buffer: &'a Buffer, number: usize, origin: Pos2, colors: &[(Range<usize>, Highlight)]) -> Self {
        let range = buffer.line_range(number);
        let palette = theme::palette(ui);
        let mut pieces = colors[colors.partition_point(|(piece, _)| piece.end <= range.start)..].iter().peekable();
        let (mut job, mut run, mut run_highlight) = (LayoutJob::default(), String::new(), None);
        let (mut column, mut comment) = (0, None);
        for (at, character) in buffer.line(number).char_indices() {
            let offset = range.start + at;
            while pieces.next_if(|(piece, _)| piece.end <= offset).is_some() {}
            let highlight = pieces.peek().filter(|(piece, _)| piece.start <= offset).map(|(_, highlight)| *highlight);
            if highlight != run_highlight {
                job.append(&std::mem::take(&mut run), 0.0, TextFormat::simple(CODE_FONT, palette.code(run_highlight)));
                run_highlight = highlight;
            }
            if !character.is_whitespace() {
                comment = comment.or(Some(offset)).filter(|_| highlight == Some(Highlight::Comment));
            }
            let next = advance(column, character);
            run.extend(std::iter::repeat_n(if character.is_control() { ' ' } else { character }, next - column));
            column = next;
        }
        job.append(&run, 0.0, TextFormat::simple(CODE_FONT, palette.code(run_highlight)));
        Self { buffer, number, range, comment, origin, galley: ui.painter().layout_job(job) }
    }

    /// The line's whole row, across the view.
    pub fn row(&self, ui: &Ui) -> Rect {
        Rect::from_x_y_ranges(ui.clip_rect().x_range(), self.origin.y..=self.origin.y + CODE_LINE_HEIGHT)
    }

    /// The part of a range that is on this line, where the line's ending counts as a little space.
    pub fn rect_of(&self, range: &Range<usize>) -> Option<Rect> {
        if range.start > self.range.end || (range.end <= self.range.start && range.start < self.range.start) {
            return None;
        }
        let ending = if range.end > self.range.end { 5.0 } else { 0.0 };
        let (left, right) = (self.x_of(range.start), self.x_of(range.end) + ending);
        Some(Rect::from_min_max(pos2(left, self.origin.y), pos2(right, self.origin.y + CODE_LINE_HEIGHT)))
    }

    pub fn offset_at(&self, x: f32) -> usize {
        let cursor = self.galley.cursor_from_pos(vec2(x - self.origin.x, self.galley.size().y / 2.0));
        self.buffer.offset_at(self.number, cursor.index.0)
    }

    /// Paints the text, and its values after it. Where both do not fit, a closing comment makes room, unless the user
    /// `is_working` on this line. Returns the width that the line would like, and the range of a value that was clicked.
    pub fn paint(&self, ui: &mut Ui, values: &[InlineValue], is_working: bool) -> (f32, Option<Range<usize>>) {
        let mut chips: Vec<(&InlineValue, Chip)> = Vec::new();
        for value in values {
            if chips.iter().all(|(shown, _)| !shown.path.eq_ignore_ascii_case(&value.path)) {
                let name = self.buffer.text().get(value.range.clone()).unwrap_or_default();
                chips.push((value, Chip::new(ui, Some(name), &value.reading)));
            }
        }
        let width: f32 = chips.iter().map(|(_, chip)| chip.size().x + 4.0).sum();
        let (view, text_end) = (ui.clip_rect(), self.origin.x + self.galley.size().x);
        let limit = view.right() - VALUE_GAP;
        let end = match self.comment.filter(|_| !chips.is_empty() && !is_working) {
            Some(comment) => (limit - width - VALUE_GAP).max(self.x_of(comment)).min(text_end),
            None => text_end,
        };
        let (painter, weak) = (ui.painter().clone(), theme::palette(ui).weak);
        let ellipsis = |x| painter.text(pos2(x, self.origin.y + 1.0), egui::Align2::LEFT_TOP, "…", CODE_FONT, weak);
        let end = if end < text_end { ellipsis(self.x_of(self.offset_at(end))).left() } else { end };
        let top = self.origin + vec2(0.0, ((CODE_LINE_HEIGHT - self.galley.size().y) / 2.0).round());
        painter.with_clip_rect(view.with_max_x(end + 1.0)).galley(top, self.galley.clone(), weak);

        let (mut x, mut clicked) = (end + VALUE_GAP, None);
        for (index, (value, chip)) in chips.iter().enumerate() {
            let rect = Rect::from_min_size(pos2(x, self.row(ui).center().y - chip.size().y / 2.0), chip.size());
            // A value cut off by the edge would read as another value.
            if rect.right() > view.right() - 4.0 {
                ellipsis(x);
                break;
            }
            let id = ui.scope_id().with((self.number, index));
            if rect.left() >= view.left() && chip.show_at(ui, rect, id, &value.path, Sense::CLICK).clicked() {
                clicked = Some(value.range.clone());
            }
            x = rect.right() + 4.0;
        }
        (self.galley.size().x + width + 3.0 * VALUE_GAP, clicked)
    }

    fn x_of(&self, offset: usize) -> f32 {
        let offset = self.buffer.clamp(offset.clamp(self.range.start, self.range.end));
        self.origin.x + self.galley.pos_from_cursor(CCursor::new(self.buffer.column_of(offset))).min.x
    }
}

/// A wavy line under a rectangle.
pub fn squiggle(under: Rect, color: Color32) -> Shape {
    let steps = (under.width() / 2.0).ceil() as usize;
    let point = |step: usize| pos2(under.left() + step as f32 * 2.0, under.bottom() - 2.5 + (step % 2) as f32 * 2.0);
    Shape::line((0..=steps).map(point).collect(), Stroke::new(1.0, color))
}
