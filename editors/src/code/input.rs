//! What the keyboard and the pointer do in the editor.

use egui::{Event, EventFilter, Id, ImeEvent, Key, Modifiers, PointerButton, Pos2, Response, Ui};

use super::editor::{CodeEditor, Reveal};
use crate::theme::CODE_LINE_HEIGHT;

impl CodeEditor {
    /// Applies this frame's keys, and returns whether the text has changed since the last call. Call it before working out
    /// the marks.
    pub fn take_input(&mut self, ui: &Ui, id: Id) -> bool {
        if ui.memory(|memory| memory.has_focus(id) && memory.top_modal_layer().is_none()) {
            // The window gives some keys a meaning only while code has the keyboard.
            ui.data_mut(|data| data.insert_temp(Id::unique("focused code"), id));
            let filter = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: true };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
            let page = (ui.available_height() / CODE_LINE_HEIGHT) as usize;
            for event in ui.input(|input| input.filtered_events(&filter)) {
                if (!self.is_read_only || only_looks(&event)) && self.take_event(ui, &event, page) {
                    (self.reveal, self.pinned_tip) = (Some(Reveal::Nearest), None);
                }
            }
        }
        self.take_change()
    }

    /// Returns whether it means anything here.
    fn take_event(&mut self, ui: &Ui, event: &Event, page: usize) -> bool {
        let (typing, assist) = (&mut self.typing, &mut self.assist);
        match event {
            Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) if !text.is_empty() => {
                typing.insert(text);
                match text.parse::<char>() {
                    Ok(character) => assist.typed(character, typing),
                    Err(_) => assist.moved(),
                }
            }
            Event::Paste(text) => {
                typing.paste(text);
                assist.moved();
            }
            Event::Copy | Event::Cut if !typing.selection().is_empty() => {
                ui.copy_text(typing.buffer.text()[typing.selection()].to_owned());
                if *event == Event::Cut {
                    typing.paste("");
                    assist.moved();
                }
            }
            Event::Key { key, pressed: true, modifiers, .. } => return self.press(*key, *modifiers, page),
            _ => return false,
        }
        true
    }

    fn press(&mut self, key: Key, modifiers: Modifiers, page: usize) -> bool {
        if modifiers.is_none() && self.assist.press(key, &mut self.typing) {
            return true;
        }
        if key == Key::Escape {
            self.find.is_open = false;
        }
        let is_used = self.typing.press(key, modifiers, page);
        match key {
            _ if !is_used => {}
            Key::Backspace => self.assist.erased(&self.typing),
            _ => self.assist.moved(),
        }
        is_used
    }

    /// Returns the offset that was clicked with Ctrl.
    pub(super) fn point(&mut self, ui: &Ui, response: &Response, corner: Pos2) -> Option<usize> {
        if std::mem::take(&mut self.wants_focus) {
            response.request_focus();
            ui.request_repaint();
        }
        let position = response.interact_pointer_pos()?;
        response.request_focus();
        let offset = self.offset_at(ui, corner, position);
        let (pointer, modifiers) = ui.input(|input| (input.pointer.clone(), input.modifiers));
        (self.assist, self.pinned_tip) = Default::default();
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
            self.typing.move_to(start, modifiers.shift);
        } else if response.dragged_by(PointerButton::Primary) {
            self.typing.move_to(offset, true);
            self.reveal = Some(Reveal::Nearest);
        }
        (response.clicked() && modifiers.command).then_some(offset)
    }
}

fn only_looks(event: &Event) -> bool {
    use Key::{A, ArrowDown, ArrowLeft, ArrowRight, ArrowUp, End, Escape, Home, PageDown, PageUp};
    let Event::Key { key, .. } = event else { return *event == Event::Copy };
    matches!(key, A | ArrowDown | ArrowLeft | ArrowRight | ArrowUp | End | Escape | Home | PageDown | PageUp)
}
