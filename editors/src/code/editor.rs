//! The editor widget: input, scrolling and the order of painting.

use std::ops::Range;
use std::time::Duration;

use egui::output::IMEOutput;
use egui::style::ScrollAnimation;
use egui::{
    CursorIcon, Event, EventFilter, IMEPurpose, Id, ImeEvent, Key, Pos2, Rect, Response, Role, ScrollArea, Sense, Ui,
    UiBuilder, WidgetInfo, vec2,
};

use super::line::{Line, squiggle};
use super::margin;
use super::marks::{Halt, Marks};
use super::typing::Typing;
use crate::theme::{self, CODE_LINE_HEIGHT};

/// How much of a frame parsing may take. What is left over is done in the next frames.
const PARSE_BUDGET: Duration = Duration::from_millis(6);

/// The state of one open text. The text itself belongs to the caller, who is told of each change.
#[derive(Default)]
pub struct CodeEditor {
    /// Keys move the caret and copy, and change nothing.
    pub is_read_only: bool,
    typing: Typing,
    was_shown: bool,
    reveal: Option<Reveal>,
    wants_focus: bool,
    /// The widest line seen so far, which is how far the view scrolls sideways.
    width: f32,
    lines_in_view: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Reveal {
    Nearest,
    Centered,
}

/// What the user did in a frame.
pub struct CodeResponse {
    pub response: Response,
    pub margin_clicked: Option<margin::MarginClick>,
    /// The [`super::InlineValue::range`] of the live value that was clicked.
    pub value_clicked: Option<Range<usize>>,
}

impl CodeEditor {
    pub fn text(&self) -> &str {
        self.typing.buffer.text()
    }

    pub fn caret(&self) -> usize {
        self.typing.caret
    }

    /// The caret's line and column, counted from 0. The column counts characters, as messages do.
    pub fn caret_position(&self) -> (usize, usize) {
        let line = self.typing.buffer.line_of(self.caret());
        (line, self.text()[self.typing.buffer.line_range(line).start..self.caret()].chars().count())
    }

    pub fn line_range(&self, line: usize) -> Range<usize> {
        self.typing.buffer.line_range(line)
    }

    /// The start of the line in the middle of the view.
    pub fn middle(&self) -> usize {
        let Range { start, end } = self.lines_in_view;
        self.line_range(start.midpoint(end).min(self.typing.buffer.line_count() - 1)).start
    }

    /// Makes the editor hold `text`. Call it before anything else in a frame.
    pub fn follow(&mut self, text: &str) {
        if text != self.text() {
            self.typing.follow(text);
            self.reveal = Some(Reveal::Nearest);
        }
        if !std::mem::replace(&mut self.was_shown, true) {
            self.typing.move_to(0, false);
        }
    }

    /// Selects a range and scrolls to it.
    pub fn jump(&mut self, range: Range<usize>) {
        self.typing.select(range.end, range.start);
        self.reveal = Some(Reveal::Centered);
    }

    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    /// Applies this frame's keys, and returns whether they changed the text. Call it before working out the marks.
    pub fn take_input(&mut self, ui: &Ui, id: Id) -> bool {
        if !ui.memory(|memory| memory.has_focus(id) && memory.top_modal_layer().is_none()) {
            return false;
        }
        let filter = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: false };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
        let page = (ui.available_height() / CODE_LINE_HEIGHT) as usize;
        let mut before = None;
        for event in ui.input(|input| input.filtered_events(&filter)) {
            if matches!(event, Event::PointerMoved(_) | Event::MouseMoved(_) | Event::MouseWheel { .. }) {
                continue;
            }
            before.get_or_insert_with(|| self.text().to_owned());
            if self.is_read_only && !only_looks(&event) {
                continue;
            }
            let typing = &mut self.typing;
            match &event {
                Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) if !text.is_empty() => typing.insert(text),
                Event::Paste(text) => typing.paste(text),
                Event::Copy | Event::Cut if !typing.selection().is_empty() => {
                    ui.copy_text(typing.buffer.text()[typing.selection()].to_owned());
                    if event == Event::Cut {
                        typing.insert("");
                    }
                }
                Event::Key { key, pressed: true, modifiers, .. } if typing.press(*key, *modifiers, page) => {}
                _ => continue,
            }
            self.reveal = Some(Reveal::Nearest);
        }
        before.is_some_and(|before| before != self.text())
    }

    /// Draws the editor in all the space that is left. `name` is what a screen reader calls it.
    pub fn show(&mut self, ui: &mut Ui, id: Id, name: &str, marks: &Marks) -> CodeResponse {
        if !self.typing.buffer.parse(PARSE_BUDGET) {
            ui.request_repaint();
        }
        let line_count = self.typing.buffer.line_count();
        let whole = ui.available_rect_before_wrap();
        let (margin_rect, text_rect) = whole.split_left_right_at_x(whole.left() + margin::width(line_count));
        let mut text_ui = ui.new_child(UiBuilder::new().max_rect(text_rect));
        text_ui.shrink_clip_rect(text_rect);
        let area = ScrollArea::both().id_salt(id).auto_shrink(false).animated(false);
        let (response, top, lines, value_clicked) = area
            .show_viewport(&mut text_ui, |ui, view| {
                let corner = ui.max_rect().min + vec2(4.0, 4.0);
                ui.set_min_size(vec2(self.width, (line_count + 3) as f32 * CODE_LINE_HEIGHT));
                let line_at = |y: f32| ((y - 4.0) / CODE_LINE_HEIGHT) as usize;
                let lines = line_at(view.top()).min(line_count - 1)..(line_at(view.bottom()) + 1).min(line_count);
                let response = ui.interact(view.translate(ui.max_rect().min.to_vec2()), id, Sense::click_and_drag());
                self.point(ui, &response, corner);
                let value_clicked = self.paint(ui, &response, corner, lines.clone(), marks);
                self.follow_caret(ui, &response, corner);
                (response, corner.y, lines, value_clicked)
            })
            .inner;
        self.lines_in_view = lines.clone();
        let margin_clicked = margin::show(ui, margin_rect, top, lines, self.caret_position().0, marks);
        ui.advance_cursor_after_rect(whole);
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.text().to_owned()),
            ..WidgetInfo::labeled(Role::MultilineTextInput, true, name)
        });
        CodeResponse { response: response.on_hover_cursor(CursorIcon::Text), margin_clicked, value_clicked }
    }

    fn offset_at(&self, ui: &Ui, corner: Pos2, position: Pos2) -> usize {
        let buffer = &self.typing.buffer;
        let line = (((position.y - corner.y) / CODE_LINE_HEIGHT) as usize).min(buffer.line_count() - 1);
        Line::new(ui, buffer, line, corner, &[]).offset_at(position.x)
    }

    fn point(&mut self, ui: &Ui, response: &Response, corner: Pos2) {
        if std::mem::take(&mut self.wants_focus) {
            response.request_focus();
            ui.request_repaint();
        }
        let Some(position) = response.interact_pointer_pos() else { return };
        response.request_focus();
        let offset = self.offset_at(ui, corner, position);
        let pointer = ui.input(|input| input.pointer.clone());
        if response.triple_clicked() {
            let line = self.line_range(self.typing.buffer.line_of(offset));
            self.typing.select(line.start, self.typing.buffer.next(line.end));
        } else if response.double_clicked() {
            let word = self.typing.buffer.word_at(offset);
            self.typing.select(word.start, word.end);
        } else if pointer.primary_pressed()
            || (pointer.secondary_pressed() && !self.typing.selection().contains(&offset))
        {
            let start = self.offset_at(ui, corner, pointer.press_origin().unwrap_or(position));
            self.typing.move_to(start, ui.input(|input| input.modifiers.shift));
        } else if response.dragged_by(egui::PointerButton::Primary) {
            self.typing.move_to(offset, true);
            self.reveal = Some(Reveal::Nearest);
        }
    }

    fn paint(
        &mut self,
        ui: &mut Ui,
        response: &Response,
        corner: Pos2,
        lines: Range<usize>,
        marks: &Marks,
    ) -> Option<Range<usize>> {
        let (palette, painter) = (theme::palette(ui), ui.painter().clone());
        let (buffer, selection) = (&self.typing.buffer, self.typing.selection());
        let colors = buffer.highlights(buffer.line_range(lines.start).start..buffer.line_range(lines.end - 1).end);
        let is_hovered = |rect: Rect| response.hover_pos().is_some_and(|pointer| rect.contains(pointer));
        let (mut tips, mut value_clicked) = (Vec::new(), None);
        for number in lines {
            let line = Line::new(ui, buffer, number, corner, &colors);
            let has_caret = buffer.line_of(self.typing.caret) == number;
            match marks.halt.as_ref().filter(|halt| halt.line == number) {
                Some(Halt { is_caller: true, .. }) => {
                    _ = painter.rect_filled(line.row(ui), 0.0, palette.halted.gamma_multiply(0.5))
                }
                Some(Halt { exception: Some(exception), .. }) => {
                    painter.rect_filled(line.row(ui), 0.0, palette.failed);
                    tips.extend(is_hovered(line.row(ui)).then(|| exception.clone()));
                }
                Some(_) => _ = painter.rect_filled(line.row(ui), 0.0, palette.halted),
                None if marks.has_run(number) => {
                    _ = painter.rect_filled(line.row(ui), 0.0, palette.good.gamma_multiply(0.1))
                }
                None if has_caret => _ = painter.rect_filled(line.row(ui), 0.0, palette.stripe),
                None => {}
            }
            let selected = line.rect_of(&selection).filter(|_| !selection.is_empty());
            if let Some(rect) = selected {
                painter.rect_filled(rect, 2.0, palette.selection);
            }
            let values = (marks.values)(line.range.clone());
            let is_working = response.has_focus() && (has_caret || selected.is_some());
            let (width, clicked) = line.paint(ui, &values, is_working);
            (self.width, value_clicked) = (self.width.max(width), value_clicked.or(clicked));
            for value in values.iter().filter(|value| line.rect_of(&value.range).is_some_and(is_hovered)) {
                tips.push(format!("{} = {}", value.path, value.reading.describe()));
            }
            for underline in &marks.underlines {
                if let Some(rect) = line.rect_of(&underline.range) {
                    let rect = rect.with_max_x(rect.right().max(rect.left() + 8.0));
                    painter.add(squiggle(rect, underline.color));
                    tips.extend(is_hovered(rect).then(|| underline.message.to_owned()));
                }
            }
        }
        if !tips.is_empty() {
            response.clone().on_hover_text_at_pointer(tips.join("\n"));
        }
        value_clicked
    }

    fn follow_caret(&mut self, ui: &Ui, response: &Response, corner: Pos2) {
        let (buffer, caret) = (&self.typing.buffer, self.typing.caret);
        let line = Line::new(ui, buffer, buffer.line_of(caret), corner, &[]);
        let Some(rect) = line.rect_of(&(caret..caret)) else { return };
        self.width = self.width.max(rect.right() - corner.x + 48.0);
        if response.has_focus() {
            ui.painter().vline(rect.left(), rect.y_range(), ui.visuals().text_cursor.stroke);
            let ime =
                IMEOutput { purpose: IMEPurpose::Normal, rect, cursor_rect: rect, should_interrupt_composition: false };
            ui.output_mut(|output| output.ime = Some(ime));
        }
        let target = rect
            .expand2(vec2(24.0, 4.0))
            .intersect(Rect::from_min_max(ui.max_rect().min, Pos2::new(f32::MAX, f32::MAX)));
        if let Some(reveal) = self.reveal.take().filter(|_| !response.rect.contains_rect(target)) {
            let around = if reveal == Reveal::Centered { response.rect.height() / 2.0 - CODE_LINE_HEIGHT } else { 0.0 };
            ui.scroll_to_rect_animation(target.expand2(vec2(0.0, around.max(0.0))), None, ScrollAnimation::none());
            ui.request_repaint();
        }
    }
}

fn only_looks(event: &Event) -> bool {
    use Key::{A, ArrowDown, ArrowLeft, ArrowRight, ArrowUp, End, Home, PageDown, PageUp};
    let Event::Key { key, .. } = event else { return *event == Event::Copy };
    matches!(key, A | ArrowDown | ArrowLeft | ArrowRight | ArrowUp | End | Home | PageDown | PageUp)
}
