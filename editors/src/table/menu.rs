//! The context menu of the selected cells.

use egui::{Align, Button, Id, Layout, Popup, PopupKind, Pos2, Ui, ViewportCommand};
use ferrule_translation::tr;

use super::ranges::Fill;
use super::{ColumnKind, Table};

impl Table<'_> {
    pub(super) fn menu_id(&self) -> Id {
        self.id.with("menu")
    }

    pub(super) fn context_menu(&mut self, ui: &Ui) {
        let place = ui.data(|data| data.get_temp::<Option<Pos2>>(self.menu_id())).flatten();
        let (Some(place), Some(selection)) = (place, self.state.selection) else { return };
        let popup = Popup::new(self.menu_id(), ui.ctx().clone(), place, ui.layer_id()).kind(PopupKind::Menu);
        let popup = popup.open_memory(None).layout(Layout::top_down_justified(Align::Min));
        let shown = crate::keyboard::show_menu(popup.style(egui::containers::menu::menu_style), self.id, |ui| {
            let entry = |ui: &mut Ui, text: &str, keys: &str| {
                ui.add(Button::new(text).shortcut_text(keys)).accessible_name(text).clicked()
            };
            if entry(ui, tr!("Copy"), "Ctrl+C") {
                self.copy(ui, '.');
            }
            let has_numbers = selection.columns().any(|column| self.columns[column].kind == ColumnKind::Number);
            if has_numbers && entry(ui, tr!("Copy with decimal commas"), "") {
                self.copy(ui, ',');
            }
            if entry(ui, tr!("Cut"), "Ctrl+X") {
                self.cut(ui);
            }
            if entry(ui, tr!("Paste"), "Ctrl+V") {
                ui.send_viewport_cmd(ViewportCommand::RequestPaste);
            }
            if entry(ui, tr!("Clear"), "Delete") {
                self.put_everywhere(tr!("Clear"), "");
            }
            ui.separator();
            if entry(ui, tr!("Fill down"), "Ctrl+D") {
                self.fill_down(Fill::Copy);
            }
            if entry(ui, tr!("Fill down, counting up"), "Ctrl+Shift+D") {
                self.fill_down(Fill::Count);
            }
            if entry(ui, tr!("Select all"), "Ctrl+A") {
                self.select_all(ui);
            }
            let rows: Vec<usize> = selection.rows().map(|row| self.sheet_row(row)).collect();
            if let Err(refusals) = self.sheet.menu(ui, &rows) {
                self.note(Err(refusals));
            }
        });
        // The keyboard goes back to the table, which a paste needs in order to arrive.
        let is_clicked = ui.input(|input| input.pointer.any_click());
        self.state.wants_focus |= is_clicked && shown.is_some_and(|menu| menu.contains_pointer());
    }
}
