//! A table's keys, while no cell is being typed into.

use egui::{Event, EventFilter, FocusDirection, Key, Modifiers, Ui};
use ferrule_translation::tr;

use super::grid::Drag;
use super::ranges::Fill;
use super::{Cell, Position, Selection, Table};

impl Table<'_> {
    /// Lets Tab leave the table from its last cell, and Shift+Tab from its first. Call it before the table asks for the
    /// keyboard.
    pub(super) fn pass_tab_on(&self, ui: &Ui) {
        if !ui.memory(|memory| memory.has_focus(self.id)) {
            return;
        }
        let is_first = self.cursor().is_none_or(|at| at.row == 0 && at.column <= self.first_column());
        let (modifiers, direction) = match ui.input(|input| input.modifiers.shift) {
            true if is_first => (Modifiers::SHIFT, FocusDirection::Previous),
            false if self.cursor() == self.last() => (Modifiers::NONE, FocusDirection::Next),
            _ => return,
        };
        if ui.input_mut(|input| input.consume_key(modifiers, Key::Tab)) {
            ui.memory_mut(|memory| memory.move_focus(direction));
        }
    }

    /// An entry takes effect after the frame, so keys that follow one wait for the next. None is lost to a fast typist.
    pub(super) fn pace_keys(&mut self, ui: &Ui) {
        let backlog = std::mem::take(&mut self.state.backlog);
        if !ui.memory(|memory| memory.has_focus(self.id) || memory.has_focus(self.draft_id())) {
            return;
        }
        let (mut is_typing, mut has_entered) = (self.state.draft.is_some(), false);
        ui.input_mut(|input| {
            input.events.splice(0..0, backlog);
            let waiting = input.events.extract_if(.., |event| {
                let ends_entry = match event {
                    Event::Key { pressed: false, .. } => return false,
                    Event::Key { key: Key::Enter | Key::Tab | Key::Escape | Key::F2, .. } => true,
                    Event::Key { key: Key::Space | Key::Delete, .. } => !is_typing,
                    Event::Key { key, .. } => is_typing && direction(*key).is_some(),
                    Event::Paste(_) | Event::Cut => true,
                    Event::Text(_) | Event::Copy => false,
                    _ => return false,
                };
                // The text of the space bar belongs to its key.
                let waits = has_entered && (is_typing || *event != Event::Text(" ".into()));
                is_typing |= matches!(event, Event::Text(text) if text != " ");
                has_entered |= ends_entry;
                waits
            });
            self.state.backlog = waiting.collect();
        });
        if !self.state.backlog.is_empty() {
            ui.request_repaint();
        }
    }

    pub(super) fn take_keys(&mut self, ui: &Ui) {
        let filter = EventFilter { horizontal_arrows: true, vertical_arrows: true, tab: true, escape: false };
        let has_marks = !self.state.refusals.is_empty() || self.state.selection.is_some_and(|it| !it.is_one_cell());
        // With nothing to take back, Escape lets go of the keyboard, since Tab never does.
        ui.memory_mut(|memory| memory.set_focus_lock_filter(self.id, EventFilter { escape: has_marks, ..filter }));
        ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        let mut events = ui.input_mut(|input| std::mem::take(&mut input.events));
        // The space bar opens a cell, and must not also be typed into it.
        if self.state.draft.is_none() && events.iter().all(|event| !matches!(event, Event::Text(text) if text != " ")) {
            events.retain(|event| !matches!(event, Event::Text(_)));
        }
        events.retain(|event| self.state.draft.is_some() || !self.take_event(ui, event));
        ui.input_mut(|input| input.events = events);
    }

    /// Returns whether the event is used up.
    fn take_event(&mut self, ui: &Ui, event: &Event) -> bool {
        let is_key = matches!(event, Event::Key { pressed: true, .. } | Event::Text(_));
        let is_clipboard = matches!(event, Event::Copy | Event::Cut | Event::Paste(_));
        let Some(last) = self.last().filter(|_| is_key || is_clipboard) else { return false };
        let start = Position { row: 0, column: self.first_column().min(last.column) };
        let selection = *self.state.selection.get_or_insert(Selection::at(start));
        match event {
            Event::Copy => self.copy(ui, '.'),
            Event::Cut => self.cut(ui),
            Event::Paste(text) => self.paste(text),
            Event::Text(_) => {
                match self.cell(selection.cursor) {
                    // The new field takes the text itself, later in this frame.
                    cell if cell.is_editable() => self.type_over(ui),
                    _ => _ = self.note(Err(vec![self.read_only(selection.cursor)])),
                }
                return false;
            }
            Event::Key { key, modifiers, .. } => return self.take_key(ui, *key, *modifiers, selection, last),
            _ => return false,
        }
        true
    }

    fn take_key(&mut self, ui: &Ui, key: Key, modifiers: Modifiers, selection: Selection, last: Position) -> bool {
        if self.sheet.take_key(self.sheet_row(selection.cursor.row), key, modifiers) {
            return true;
        }
        let from = if modifiers.shift { selection.end } else { selection.cursor };
        if let Some(to) = self.destination(key, modifiers.command, from, last) {
            self.select(ui, if modifiers.shift { Selection { end: to, ..selection } } else { Selection::at(to) });
            self.state.to_reveal = Some(to);
            return true;
        }
        match (key, modifiers.command) {
            (Key::Enter | Key::Tab, false) => self.step_out(ui, key, modifiers.shift),
            (Key::Menu, _) => (self.state.wants_menu, self.state.to_reveal) = (true, Some(selection.cursor)),
            (Key::A, true) => self.select_all(ui),
            (Key::D, true) => self.fill_down(if modifiers.shift { Fill::Count } else { Fill::Copy }),
            (Key::F, true) if self.sheet.revision().is_some() => {
                ui.memory_mut(|memory| memory.request_focus(self.filter_id()));
            }
            (Key::Space, true) => self.state.selection = self.widened(selection, Drag::Columns),
            (Key::Space, _) if modifiers.shift => self.state.selection = self.widened(selection, Drag::Rows),
            (Key::Delete | Key::Backspace, _) => self.put_everywhere(tr!("Clear"), ""),
            (Key::Escape, _) => {
                self.state.refusals.clear();
                self.select(ui, Selection::at(selection.cursor));
            }
            (Key::Space | Key::F2, _) => match self.cell(selection.cursor) {
                Cell::Toggle(is_on) => self.toggle(!is_on),
                Cell::Choice(..) => self.open_draft(ui, String::new()),
                Cell::Entry { text, .. } => self.open_draft(ui, text),
                _ if key == Key::Space => self.sheet.fold(self.sheet_row(selection.cursor.row)),
                _ => {}
            },
            _ => return false,
        }
        true
    }

    pub(super) fn select_all(&mut self, ui: &Ui) {
        if let Some(last) = self.last() {
            self.select(ui, self.state.selection.unwrap_or_default().across(0, last.column).down_to(last.row));
        }
    }

    /// Moves on as this key does after an entry.
    pub(super) fn step_out(&mut self, ui: &Ui, key: Key, backwards: bool) {
        let (Some(at @ Position { row, column }), Some(last)) = (self.cursor(), self.last()) else { return };
        let (first, tab_start) = (self.first_column().min(last.column), self.state.tab_start);
        let to = match (key, backwards) {
            (Key::Enter, false) => Position { row: last.row.min(row + 1), column: tab_start.unwrap_or(column) },
            (Key::Enter, true) => Position { row: row.saturating_sub(1), column },
            (Key::Tab, false) if column < last.column => Position { row, column: column + 1 },
            (Key::Tab, false) if row < last.row => Position { row: row + 1, column: first },
            (Key::Tab, true) if column > first => Position { row, column: column - 1 },
            (Key::Tab, true) if row > 0 => Position { row: row - 1, column: last.column },
            _ => self.destination(key, false, at, last).unwrap_or(at),
        };
        self.move_to(ui, to);
        self.state.tab_start = (key == Key::Tab && to.row == row).then(|| tab_start.unwrap_or(column));
    }

    /// Where a key that moves leads. `far` is whether Ctrl is down.
    fn destination(&self, key: Key, far: bool, from: Position, last: Position) -> Option<Position> {
        let page = self.state.rows_in_view.len().saturating_sub(2).max(1);
        let first = self.first_column().min(last.column);
        Some(match key {
            Key::Home => Position { row: if far { 0 } else { from.row }, column: first },
            Key::End => Position { row: if far { last.row } else { from.row }, column: last.column },
            Key::PageUp => Position { row: from.row.saturating_sub(page), ..from },
            Key::PageDown => Position { row: last.row.min(from.row + page), ..from },
            _ => {
                let (down, right) = direction(key)?;
                let next = |at: &Position| {
                    let (row, column) = (at.row.checked_add_signed(down)?, at.column.checked_add_signed(right)?);
                    (row <= last.row && column <= last.column).then_some(Position { row, column })
                };
                let Some(neighbour) = next(&from) else { return Some(from) };
                if far { self.edge_of_run(from, std::iter::successors(Some(neighbour), next)) } else { neighbour }
            }
        })
    }

    /// The last of the filled cells that lie ahead in a row, or else the next filled one, or else the last.
    fn edge_of_run(&self, from: Position, ahead: impl Iterator<Item = Position>) -> Position {
        let is_filled = |at: &Position| !self.cell(*at).text().is_empty();
        let mut ahead = ahead.peekable();
        if is_filled(&from) && ahead.peek().is_some_and(is_filled) {
            return ahead.take_while(is_filled).last().unwrap_or(from);
        }
        let mut reached = from;
        ahead.inspect(|at| reached = *at).find(is_filled);
        reached
    }
}

/// How many rows down and columns to the right an arrow key leads.
fn direction(key: Key) -> Option<(isize, isize)> {
    match key {
        Key::ArrowUp => Some((-1, 0)),
        Key::ArrowDown => Some((1, 0)),
        Key::ArrowLeft => Some((0, -1)),
        Key::ArrowRight => Some((0, 1)),
        _ => None,
    }
}
