//! The field for the BOOL that starts a task, which offers the variables that can.

use egui::{Button, Id, Key, Modifiers, Popup, RichText, TextEdit, Ui};
use ferrule_translation::tr;

use crate::{View, widgets};

const MOST_OFFERED: usize = 10;

#[derive(Clone, Default)]
struct Draft {
    text: String,
    offers: Vec<String>,
    /// The offer that the arrow keys have gone to.
    chosen: Option<usize>,
}

/// Returns the path that has been entered.
pub(crate) fn field(ui: &mut Ui, view: &View, id: Id, name: &str, value: &str, width: f32) -> Option<String> {
    let kept = ui.data_mut(|data| data.remove_temp::<Draft>(id));
    let is_open = kept.is_some();
    let mut draft = kept.unwrap_or_else(|| Draft { text: value.into(), ..Draft::default() });
    let is_pressed = |key| is_open && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
    let last = draft.offers.len().checked_sub(1);
    if is_pressed(Key::ArrowDown) {
        draft.chosen = last.map(|last| draft.chosen.map_or(0, |chosen| last.min(chosen + 1)));
    } else if is_pressed(Key::ArrowUp) {
        draft.chosen = draft.chosen.and_then(|chosen| chosen.checked_sub(1));
    }
    let field = TextEdit::singleline(&mut draft.text).id(id).desired_width(width).hint_text(tr!("a BOOL variable"));
    let response = ui.add(field).accessible_name(name);
    if response.gained_focus() {
        widgets::select_all(ui, id, &draft.text);
    }
    if !is_open && !response.has_focus() || ui.input(|input| input.key_pressed(Key::Escape)) {
        return None;
    }
    if response.changed() || !is_open {
        let (symbols, typed) = (view.variables.symbols(), if response.changed() { draft.text.as_str() } else { "" });
        (draft.offers, draft.chosen) =
            (view.variables.suggest(typed, &["BOOL"], |path| symbols.trigger(path).is_ok()), None);
        draft.offers.truncate(MOST_OFFERED);
        for path in &mut draft.offers {
            // Code names a channel without the list of the modules.
            let short =
                path.strip_prefix("IoConfig_Globals.").filter(|short| symbols.trigger(short) == symbols.trigger(path));
            *path = short.unwrap_or(path).to_owned();
        }
    }
    let popup = Popup::from_response(&response).open(!draft.offers.is_empty()).show(|ui| {
        ui.set_min_width(width);
        let mut is_clicked = |(index, path): &(usize, &String)| {
            let button = Button::selectable(draft.chosen == Some(*index), RichText::new(*path).monospace());
            ui.add(button.wrap_mode(egui::TextWrapMode::Extend)).accessible_name(tr!("Use {path}")).clicked()
        };
        draft.offers.iter().enumerate().filter(|offer| is_clicked(offer)).last().map(|(_, path)| path.clone())
    });
    // A press on an offer takes the keyboard from the field before it becomes a click.
    let is_being_clicked =
        popup.as_ref().is_some_and(|it| it.response.contains_pointer()) && ui.input(|it| it.pointer.any_down());
    let clicked = popup.and_then(|popup| popup.inner);
    if clicked.is_none() && (response.has_focus() || is_being_clicked) {
        ui.data_mut(|data| data.insert_temp(id, draft));
        return None;
    }
    response.surrender_focus();
    let entered = clicked.or_else(|| draft.offers.get(draft.chosen?).cloned()).unwrap_or(draft.text);
    (entered != value).then_some(entered)
}
