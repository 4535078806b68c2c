//! A long list of rows of one height, which is worked by pointer and by keyboard.

use egui::{EventFilter, Id, Key, Rect, Response, Role, ScrollArea, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use crate::theme::{self, ROW_HEIGHT};

/// What the user has done with a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// An arrow key has led to it.
    Reached,
    /// By a click or with Enter.
    Opened,
    /// With the right arrow key or the left one.
    Unfolded(bool),
}

/// Draws the rows in view. `paint` draws one, and gives what a screen reader calls it.
pub fn show(
    ui: &mut Ui,
    id: Id,
    count: usize,
    mut paint: impl FnMut(&mut Ui, usize, Rect) -> String,
) -> Option<(usize, Use)> {
    let keyboard = ui.interact(ui.available_rect_before_wrap(), id, Sense::focusable_noninteractive());
    let before = ui.data(|data| data.get_temp::<usize>(id)).filter(|cursor| *cursor < count);
    let mut used = take_keys(ui, &keyboard, before, count);
    let (cursor, palette) = (used.map(|(row, _)| row).or(before), theme::palette(ui));
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().id_salt(id).auto_shrink(false).animated(false).show_rows(
        ui,
        ROW_HEIGHT,
        count,
        |ui, rows| {
            if let Some((row, _)) = used {
                let top = ui.cursor().min + vec2(0.0, (row as f32 - rows.start as f32) * ROW_HEIGHT);
                ui.scroll_to_rect(Rect::from_min_size(top, vec2(1.0, ROW_HEIGHT)), None);
            }
            for row in rows {
                let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK);
                if cursor == Some(row) || response.hovered() {
                    ui.painter().rect_filled(
                        rect,
                        0.0,
                        if cursor == Some(row) { palette.selection } else { palette.stripe },
                    );
                }
                if keyboard.has_focus() && cursor.unwrap_or(0) == row {
                    ui.painter().rect_stroke(rect, 0.0, (1.0, palette.accent), StrokeKind::Inside);
                }
                let name = paint(ui, row, rect);
                response.widget_info(|| WidgetInfo::selected(Role::ListItem, true, cursor == Some(row), &name));
                if response.clicked() {
                    keyboard.request_focus();
                    used = Some((row, Use::Opened));
                }
            }
        },
    );
    used.inspect(|(row, _)| _ = ui.data_mut(|data| data.insert_temp(id, *row)))
}

/// Gives a list the keyboard, with its cursor before the first row.
pub fn focus(context: &egui::Context, id: Id) {
    context.data_mut(|data| data.remove::<usize>(id));
    context.memory_mut(|memory| memory.request_focus(id));
}

fn take_keys(ui: &Ui, keyboard: &Response, cursor: Option<usize>, count: usize) -> Option<(usize, Use)> {
    let (last, page) =
        (count.checked_sub(1).filter(|_| keyboard.has_focus())?, (keyboard.rect.height() / ROW_HEIGHT) as usize);
    let filter = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(keyboard.id, filter));
    let row = cursor.unwrap_or(0);
    let moves = [
        (Key::ArrowDown, cursor.map_or(0, |row| row + 1), Use::Reached),
        (Key::ArrowUp, row.saturating_sub(1), Use::Reached),
        (Key::PageDown, row + page, Use::Reached),
        (Key::PageUp, row.saturating_sub(page), Use::Reached),
        (Key::Home, 0, Use::Reached),
        (Key::End, last, Use::Reached),
        (Key::Enter, row, Use::Opened),
        (Key::ArrowRight, row, Use::Unfolded(true)),
        (Key::ArrowLeft, row, Use::Unfolded(false)),
    ];
    let (_, row, used) = moves.into_iter().find(|(key, ..)| crate::widgets::key_on(keyboard, *key))?;
    crate::widgets::keep_focus(ui);
    ui.request_repaint();
    Some((row.min(last), used))
}

/// Paints an icon, a name and a weaker detail in a row, from `indent` on.
pub fn label(ui: &Ui, row: Rect, indent: f32, icon: &str, name: &str, detail: &str) {
    let (palette, font) = (theme::palette(ui), egui::TextStyle::Body.resolve(ui.style()));
    let left = row.left_center() + vec2(8.0 + indent, 0.0);
    ui.painter().text(left, egui::Align2::LEFT_CENTER, icon, font.clone(), palette.accent);
    let room = row.right() - left.x - 32.0;
    let name = crate::widgets::fitted(ui, name, font, palette.text, room);
    let (rest, small) = (room - name.size().x - 8.0, egui::TextStyle::Small.resolve(ui.style()));
    if rest > 30.0 {
        let detail = crate::widgets::fitted(ui, detail, small, palette.weak, rest);
        ui.painter().galley(left + vec2(28.0 + name.size().x, 0.5 - detail.size().y / 2.0), detail, palette.weak);
    }
    ui.painter().galley(left + vec2(20.0, -name.size().y / 2.0), name, palette.text);
}
