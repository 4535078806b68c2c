//! The editor widget: its state, what can be asked of it, and scrolling.

use std::ops::Range;
use std::time::Duration;

use egui::output::IMEOutput;
use egui::style::ScrollAnimation;
use egui::{
    CursorIcon, IMEPurpose, Id, Pos2, Rect, Response, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, vec2,
};
use ferrule_analysis::Hover;

use super::assist::{Answer, Assist, Question};
use super::find::Find;
use super::line::Line;
use super::marks::Marks;
use super::typing::Typing;
use super::{blocks, margin, popups};
use crate::theme::CODE_LINE_HEIGHT;

/// How much of a frame parsing may take. What is left over is done in the next frames.
const PARSE_BUDGET: Duration = Duration::from_millis(6);

/// The state of one open text. The text itself belongs to the caller, who is told of each change.
#[derive(Default)]
pub struct CodeEditor {
    /// Keys move the caret and copy, and change nothing.
    pub is_read_only: bool,
    pub(super) typing: Typing,
    pub(super) assist: Assist,
    pub(super) find: Find,
    /// The version of the text that the caller knows.
    told: u64,
    pub(super) reveal: Option<Reveal>,
    pub(super) wants_focus: bool,
    /// What a key has asked to see about the name at the caret.
    pub(super) pinned_tip: Option<Hover>,
    /// What is known about the name under the pointer, with the version of the text.
    pub(super) hovered: Option<(u64, Hover)>,
    /// The widest line seen so far, which is how far the view scrolls sideways.
    pub(super) width: f32,
    middle_line: usize,
    /// The point of the screen below the caret, as it was last drawn.
    pub below_caret: Pos2,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reveal {
    Nearest,
    Centered,
}

/// What a menu or a shortcut can have the editor do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Find,
    Replace,
    FindNext,
    FindPrevious,
    Complete,
    ShowParameters,
    ToggleComment,
    ToggleFold,
    FoldAll,
    UnfoldAll,
    GoToBracket,
}

/// What the user did in a frame.
pub struct CodeResponse {
    pub response: Response,
    pub margin_clicked: Option<margin::MarginClick>,
    /// The [`super::InlineValue::range`] of the live value that was clicked.
    pub value_clicked: Option<Range<usize>>,
    /// A name was clicked with Ctrl. The caret is on it.
    pub wants_definition: bool,
    /// The offer to declare a name was clicked. The caret is on its line.
    pub wants_declaration: bool,
}

impl CodeEditor {
    pub fn text(&self) -> &str {
        self.typing.buffer.text()
    }

    pub fn caret(&self) -> usize {
        self.typing.caret
    }

    pub fn selected_text(&self) -> &str {
        &self.text()[self.typing.selection()]
    }

    /// The caret's line and column, counted from 0. The column counts characters, as messages do.
    pub fn caret_position(&self) -> (usize, usize) {
        let line = self.typing.buffer.line_of(self.caret());
        (line, self.text()[self.typing.buffer.line_range(line).start..self.caret()].chars().count())
    }

    pub fn line_count(&self) -> usize {
        self.typing.buffer.line_count()
    }

    pub fn line_range(&self, line: usize) -> Range<usize> {
        self.typing.buffer.line_range(line)
    }

    /// The start of the line in the middle of the view.
    pub fn middle(&self) -> usize {
        self.line_range(self.middle_line).start
    }

    /// Makes the editor hold `text`, with the caret where it was. Call it before anything else in a frame.
    pub fn follow(&mut self, text: &str) {
        if self.told == self.typing.buffer.version && text != self.text() {
            self.typing.follow(text);
            (self.assist, self.pinned_tip, self.told) = (Assist::default(), None, self.typing.buffer.version);
        }
    }

    /// Whether the user has changed the text since the last call.
    pub fn take_change(&mut self) -> bool {
        std::mem::replace(&mut self.told, self.typing.buffer.version) != self.told
    }

    /// Selects a range and scrolls to it.
    pub fn jump(&mut self, range: Range<usize>) {
        self.typing.select(range.end, range.start);
        (self.assist, self.pinned_tip, self.reveal) = (Assist::default(), None, Some(Reveal::Centered));
    }

    pub fn focus(&mut self) {
        self.wants_focus = true;
    }

    pub fn perform(&mut self, operation: Operation) {
        let (caret, line) = (self.caret(), self.caret_position().0);
        let buffer = &mut self.typing.buffer;
        match operation {
            Operation::Find | Operation::Replace => {
                return self.find.open(&self.typing, operation == Operation::Replace);
            }
            Operation::FindNext | Operation::FindPrevious => {
                self.reveal =
                    self.find.step(&mut self.typing, operation == Operation::FindNext).then_some(Reveal::Centered);
                return;
            }
            Operation::Complete | Operation::ToggleComment if self.is_read_only => {}
            Operation::Complete => self.assist.complete(&self.typing),
            Operation::ShowParameters => self.assist.show_signature(),
            Operation::ToggleComment => self.typing.toggle_comment(),
            Operation::ToggleFold if buffer.folds.unfold(line) => {}
            Operation::ToggleFold => {
                let own = buffer.foldable(line..line + 1, true).pop();
                own.or_else(|| blocks::around(buffer.tree()?, caret)).into_iter().for_each(|lines| self.fold([lines]));
            }
            Operation::FoldAll => {
                let all = buffer.foldable(0..buffer.line_count(), false);
                self.fold(all);
            }
            Operation::UnfoldAll => buffer.folds.clear(),
            Operation::GoToBracket => {
                let pair = buffer.tree().and_then(|tree| blocks::pair(tree, caret));
                pair.into_iter().for_each(|[_, partner]| self.typing.move_to(partner.start, false));
            }
        }
        (self.reveal, self.wants_focus) = (Some(Reveal::Nearest), true);
    }

    /// Shows what is known about the name at the caret, until the caret moves.
    pub fn pin_tip(&mut self, hover: Hover) {
        self.pinned_tip = Some(hover);
    }

    /// What it would like to know, once.
    pub fn question(&mut self) -> Option<Question> {
        self.assist.question(self.typing.caret)
    }

    pub fn answer(&mut self, answer: Answer) {
        self.assist.take(answer);
    }

    /// Draws the editor in all the space that is left. `name` is what a screen reader calls it.
    pub fn show(&mut self, ui: &mut Ui, id: Id, name: &str, marks: &Marks) -> CodeResponse {
        self.find_bar(ui, id);
        if !self.typing.buffer.parse(PARSE_BUDGET) {
            ui.request_repaint();
        }
        let caret_line = self.caret_position().0;
        if self.typing.buffer.folds.hides(caret_line) {
            self.typing.buffer.folds.unfold(caret_line);
        }
        let rows = self.typing.buffer.folds.row_of(self.line_count() - 1) + 1;
        let whole = ui.available_rect_before_wrap();
        let (margin_rect, text_rect) = whole.split_left_right_at_x(whole.left() + margin::width(self.line_count()));
        let mut text_ui = ui.new_child(UiBuilder::new().max_rect(text_rect));
        text_ui.shrink_clip_rect(text_rect);
        let area = ScrollArea::both().id_salt(id).auto_shrink(false).animated(false);
        let (mut shown, lines) = area
            .show_viewport(&mut text_ui, |ui, view| {
                let corner = ui.max_rect().min + vec2(4.0, 4.0);
                ui.set_min_size(vec2(self.width, (rows + 3) as f32 * CODE_LINE_HEIGHT));
                let row_at = |y: f32| ((y - 4.0) / CODE_LINE_HEIGHT) as usize;
                let in_view = row_at(view.top()).min(rows - 1)..(row_at(view.bottom()) + 1).min(rows);
                let place =
                    |row: usize| (self.typing.buffer.folds.line_in(row), corner.y + row as f32 * CODE_LINE_HEIGHT);
                let lines: Vec<_> = in_view.map(place).collect();
                let response = ui.interact(view.translate(ui.max_rect().min.to_vec2()), id, Sense::click_and_drag());
                let wants_definition = self.point(ui, &response, corner).is_some();
                let shown = CodeResponse { wants_definition, ..self.paint(ui, response, corner.x, &lines, marks) };
                self.follow_caret(ui, &shown.response, corner);
                (shown, lines)
            })
            .inner;
        self.middle_line = lines.get(lines.len() / 2).map_or(0, |(line, _)| *line);
        shown.margin_clicked = margin::show(ui, margin_rect, &lines, self.caret_position().0, marks);
        if let Some(lines) = margin::fold_arrows(ui, margin_rect, &lines, &self.typing.buffer) {
            if !self.typing.buffer.folds.unfold(lines.start - 1) {
                self.fold([lines]);
            }
            self.wants_focus = true;
            ui.request_repaint();
        }
        ui.advance_cursor_after_rect(whole);
        shown.response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.text().to_owned()),
            ..WidgetInfo::labeled(Role::MultilineTextInput, true, name)
        });
        let is_link = ui.input(|input| input.modifiers.command);
        shown.response =
            shown.response.on_hover_cursor(if is_link { CursorIcon::PointingHand } else { CursorIcon::Text });
        shown
    }

    pub(super) fn offset_at(&self, ui: &Ui, corner: Pos2, position: Pos2) -> usize {
        let buffer = &self.typing.buffer;
        let line = buffer.folds.line_in(((position.y - corner.y) / CODE_LINE_HEIGHT) as usize);
        Line::new(ui, buffer, line.min(buffer.line_count() - 1), corner, &[]).offset_at(position.x)
    }

    /// A caret that would be hidden goes to the heading.
    fn fold(&mut self, all: impl IntoIterator<Item = Range<usize>>) {
        all.into_iter().for_each(|lines| self.typing.buffer.folds.fold(lines));
        let (folds, line) = (&self.typing.buffer.folds, self.caret_position().0);
        if folds.hides(line) {
            self.typing.move_to(self.line_range(folds.line_in(folds.row_of(line))).end, false);
        }
    }

    fn follow_caret(&mut self, ui: &Ui, response: &Response, corner: Pos2) {
        let (buffer, caret) = (&self.typing.buffer, self.typing.caret);
        let origin = corner + vec2(0.0, buffer.folds.row_of(buffer.line_of(caret)) as f32 * CODE_LINE_HEIGHT);
        let line = Line::new(ui, buffer, buffer.line_of(caret), origin, &[]);
        let Some(rect) = line.rect_of(&(caret..caret)) else { return };
        self.below_caret = response.rect.clamp(rect.left_bottom());
        self.width = self.width.max(rect.right() - corner.x + 48.0);
        if response.has_focus() {
            ui.painter().vline(rect.left(), rect.y_range(), ui.visuals().text_cursor.stroke);
            let ime =
                IMEOutput { purpose: IMEPurpose::Normal, rect, cursor_rect: rect, should_interrupt_composition: false };
            ui.output_mut(|output| output.ime = Some(ime));
        }
        let word = buffer.word_at(caret).start;
        let anchor = line.rect_of(&(word..word)).filter(|it| response.rect.intersects(*it));
        // A click on the list takes the keyboard away for a moment.
        let is_active = response.has_focus()
            || ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer().is_none());
        let popup = anchor.filter(|_| is_active).map(|anchor| (response.id, anchor));
        if let Some(clicked) =
            popup.and_then(|(id, at)| popups::show(ui, id, at, &self.assist, &self.typing, self.pinned_tip.as_ref()))
        {
            self.assist.accept(clicked, &mut self.typing);
            self.wants_focus = true;
            ui.request_repaint();
        } else if !response.has_focus() && ui.input(|input| input.pointer.any_click()) {
            (self.assist, self.pinned_tip) = Default::default();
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
