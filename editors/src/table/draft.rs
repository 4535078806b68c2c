//! The field in which a cell is typed over, and its suggestions.

use egui::{
    CompletionPopup, Event, EventFilter, FocusDirection, Frame, Id, Key, Margin, Modifiers, RectAlign, TextEdit,
    TextStyle, Ui, UiBuilder,
};
use ferrule_translation::tr;

use super::cell::INSET;
use super::geometry::Geometry;
use super::{Cell, Position, Suggestion, Table};
use crate::theme::{self, icon};
use crate::widgets;

#[derive(Clone, Default)]
pub struct Draft {
    text: String,
    /// The cell's [`super::Sheet::subject`] when it was opened.
    subject: String,
    /// Typing began it, so the arrow keys leave the cell rather than move the caret.
    replaces: bool,
    /// The arrow keys have picked a suggestion, so Enter means that one.
    has_picked: bool,
    /// What is offered, and for which text.
    offers: Option<(String, Vec<Suggestion>)>,
}

impl Table<'_> {
    pub(super) fn draft_id(&self) -> Id {
        self.id.with("draft")
    }

    /// Opens the cell at the cursor with this text in it.
    pub(super) fn open_draft(&mut self, ui: &Ui, text: String) {
        widgets::select_all(ui, self.draft_id(), &text);
        let subject = self.cursor().map(|at| self.sheet.subject(self.sheet_row(at.row), at.column)).unwrap_or_default();
        self.state.draft = Some(Draft { text, subject, ..Draft::default() });
        self.state.refusals.clear();
        self.state.to_reveal = self.cursor();
    }

    /// Opens the cell at the cursor for text that is being typed.
    pub(super) fn type_over(&mut self, ui: &Ui) {
        self.open_draft(ui, String::new());
        self.state.draft.iter_mut().for_each(|draft| draft.replaces = true);
    }

    /// Enters a draft that has lost the keyboard.
    pub(super) fn leave_draft(&mut self, ui: &Ui) {
        if self.state.refusals.is_empty() && !ui.memory(|memory| memory.has_focus(self.draft_id())) {
            self.commit_draft();
        }
    }

    /// Whether a click may move the cursor. Text that is refused holds it once, so that the cause is seen.
    pub(super) fn may_leave_draft(&mut self, ui: &Ui) -> bool {
        let may_leave = !self.state.refusals.is_empty() || self.commit_draft();
        if !may_leave {
            ui.request_repaint();
        }
        may_leave
    }

    fn commit_draft(&mut self) -> bool {
        let Some(draft) = self.state.draft.take() else { return true };
        let Some(at) =
            self.cursor().filter(|at| at.row < self.row_count() && self.sheet_row(at.row) < self.sheet.row_count())
        else {
            return true;
        };
        let is_accepted = self.keeps_subject(at, &draft) && self.enter(tr!("Set"), vec![self.entry(at, &draft.text)]);
        self.state.draft = (!is_accepted).then_some(draft);
        is_accepted
    }

    fn keeps_subject(&mut self, at: Position, draft: &Draft) -> bool {
        let refusal = self.entry(at, "").refused(tr!("the row shows another variable than when you began to type"));
        self.sheet.subject(refusal.row, at.column) == draft.subject || self.note(Err(vec![refusal]))
    }

    pub(super) fn show_draft(&mut self, ui: &mut Ui, geometry: &Geometry, at: Position) {
        let Some(mut draft) = self.state.draft.take() else { return };
        let (rect, had_keyboard) = (geometry.cell(at), ui.memory(|memory| memory.has_focus(self.draft_id())));
        let ui = &mut ui.new_child(UiBuilder::new().scope_id(self.id.with("field")).max_rect(rect));
        ui.set_clip_rect(geometry.clip(at.column));
        ui.painter().rect_filled(rect, 0.0, theme::palette(ui).surface);
        let has_offers = draft.offers.as_ref().is_some_and(|(_, offers)| !offers.is_empty());
        if had_keyboard {
            ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
            // The first press picks the first suggestion, which the list already shows as its own.
            let take = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
            draft.has_picked |= has_offers && !draft.has_picked && take(Key::ArrowDown);
            draft.replaces &= !take(Key::F2);
        }
        let mut exits = vec![Key::Escape, Key::Enter, Key::Tab];
        exits.extend([Key::ArrowUp, Key::ArrowDown].into_iter().filter(|_| !draft.has_picked));
        exits.extend([Key::ArrowLeft, Key::ArrowRight].into_iter().filter(|_| draft.replaces));
        // The modifiers are those of the key's own moment: they may be up again by the end of the frame.
        let pressed = |event: &Event| match event {
            Event::Key { key, pressed: true, modifiers, .. } if had_keyboard && exits.contains(key) => {
                Some((*key, *modifiers))
            }
            _ => None,
        };
        let (exit, modifiers) = ui.input(|input| input.events.iter().find_map(pressed)).unzip();

        let (accepted, response) = self.field(ui, at, &mut draft);
        if response.changed() {
            self.state.refusals.clear();
            draft.has_picked = false;
        }
        if let Some(suggestion) = &accepted {
            draft.text.clone_from(&suggestion.text);
        }
        let (row, modifiers) = (self.sheet_row(at.row), modifiers.unwrap_or_default());
        let is_offered = draft.offers.as_ref().is_some_and(|(_, offers)| !offers.is_empty());
        if let Some(cause) = self.sheet.objection(row, at.column, &draft.text).filter(|_| !is_offered) {
            widgets::objection(ui, self.id.with("objection"), rect.left_top(), &cause);
        }
        let result = match exit {
            Some(Key::Escape) => {
                self.state.refusals.clear();
                return self.focus(ui);
            }
            _ if accepted.as_ref().is_some_and(|suggestion| suggestion.creation.is_some()) => {
                self.sheet.create(self.entry(at, &draft.text))
            }
            Some(Key::Enter) if modifiers.command && self.keeps_subject(at, &draft) => {
                self.put_everywhere(tr!("Fill"), &draft.text);
                return self.focus(ui);
            }
            Some(Key::Enter) if draft.text == self.cell(at).text() => self.sheet.confirm(row, at.column),
            _ if exit.is_some() || accepted.is_some() => {
                self.state.draft = Some(draft);
                let is_accepted = self.commit_draft();
                return self.go_on(ui, is_accepted, exit, modifiers);
            }
            _ => {
                self.state.draft = Some(draft);
                // At once, so that a button that is being pressed acts on what was typed.
                return self.leave_draft(ui);
            }
        };
        let is_accepted = self.note(result);
        self.state.draft = (!is_accepted).then_some(draft);
        self.go_on(ui, is_accepted, exit, modifiers);
    }

    fn go_on(&mut self, ui: &Ui, is_accepted: bool, key: Option<Key>, modifiers: Modifiers) {
        if is_accepted {
            self.focus(ui);
            self.step_out(ui, key.unwrap_or(Key::Enter), modifiers.shift);
        } else {
            ui.memory_mut(|memory| memory.request_focus(self.draft_id()));
            ui.request_repaint();
        }
    }

    /// Returns the suggestion that has been accepted, if any.
    fn field(&self, ui: &mut Ui, at: Position, draft: &mut Draft) -> (Option<Suggestion>, egui::Response) {
        let first = draft.offers.as_ref().and_then(|(_, offers)| offers.first());
        let is_choice = matches!(self.cell(at), Cell::Choice(..));
        // Enter keeps a typed name as it is, so that it never turns into a longer one by itself.
        let keys = match first {
            _ if draft.has_picked => vec![Key::Tab, Key::Enter],
            _ if draft.text.is_empty() => vec![],
            _ if is_choice => vec![Key::Tab, Key::Enter],
            Some(first) if first.creation.is_none() => vec![Key::Tab],
            _ => vec![],
        };
        let hint = if keys.is_empty() { tr!("↓, then Enter") } else { "Tab" };
        let field = TextEdit::singleline(&mut draft.text)
            .font(TextStyle::Monospace)
            .desired_width(f32::INFINITY)
            .return_key(None)
            .event_filter(EventFilter { horizontal_arrows: true, vertical_arrows: true, escape: true, tab: true })
            .frame(Frame::new().inner_margin(Margin::symmetric(INSET as i8, 3)));
        let popup = CompletionPopup::new(self.draft_id()).align(RectAlign::BOTTOM_START).word_boundary(|_| false);
        let output = popup.accept_keys(keys).show(ui, field, |query| {
            draft.offers.take_if(|(text, _)| text != query.text);
            let offers = &draft.offers.get_or_insert_with(|| (query.text.into(), self.offers(at, query.text))).1;
            let shown = offers.iter().enumerate().map(|(index, offer)| {
                let plain = egui::Suggestion::new(&offer.text);
                let shown = offer.creation.iter().fold(plain, |plain, words| plain.content((icon::ADD, words.clone())));
                if index == 0 && !draft.has_picked { shown.description(hint) } else { shown }
            });
            shown.collect()
        });
        let offers = draft.offers.iter().flat_map(|(_, offers)| offers);
        let accepted = output.accepted.and_then(|chosen| offers.into_iter().find(|offer| offer.text == chosen.insert));
        let name = self.cell_name(self.sheet_row(at.row), at.column);
        (accepted.cloned(), output.text_edit.response.response.accessible_name(name))
    }

    fn offers(&self, at: Position, typed: &str) -> Vec<Suggestion> {
        let Cell::Choice(_, options) = self.cell(at) else {
            return self.sheet.suggestions(self.sheet_row(at.row), at.column, typed);
        };
        let typed = typed.trim().to_lowercase();
        let ranked = options.into_iter().filter_map(|(key, label)| {
            let names = [key.to_lowercase(), label.to_lowercase()];
            let place = names.iter().filter_map(|name| name.find(&typed)).min()?;
            Some(((!names.contains(&typed), place > 0), label))
        });
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        ranked.into_iter().map(|(_, label)| label.into()).collect()
    }
}
