//! Choosing one of a function block's instances, of which there may be thousands.

use egui::{Align, Button, Id, Key, Layout, Popup, PopupCloseBehavior, ScrollArea, TextEdit, Ui};
use ferrule_translation::tr;

use crate::theme::{ROW_HEIGHT, icon};
use crate::widgets;

const WIDTH: f32 = 340.0;

/// Shows the instance `current` of a block, with buttons for its neighbours and a list to search. Returns another,
/// once the user has chosen it.
pub fn show<'a>(ui: &mut Ui, block: &str, all: &'a [String], current: &str) -> Option<&'a String> {
    let button = Button::new((current, icon::EXPANDED)).small();
    let button = ui.add(button).accessible_name(tr!("Instance of {block}"));
    let id = button.id.with("filter");
    if button.clicked() {
        ui.data_mut(|data| data.remove::<Search>(id));
    }
    let popup = Popup::menu(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let mut chosen = popup.show(|ui| list(ui, id, all, current)).and_then(|shown| shown.inner);
    if all.len() > 1 {
        let position = all.iter().position(|instance| instance == current);
        for (icon, name, step) in [
            (icon::LEFT, tr!("Previous instance of {block}"), all.len() - 1),
            (icon::RIGHT, tr!("Next instance of {block}"), 1),
        ] {
            if widgets::icon_button(ui, icon, &name).clicked() {
                chosen = all.get(position.map_or(0, |position| (position + step) % all.len()));
            }
        }
        if let Some((number, count)) = position.map(|position| (position + 1, all.len())) {
            ui.weak(tr!("{number} of {count}"));
        }
    }
    chosen
}

#[derive(Clone, Default)]
struct Search {
    typed: String,
    /// The positions of the instances that hold all the typed words.
    found: Vec<usize>,
    /// The one among those that Enter chooses.
    picked: usize,
}

fn list<'a>(ui: &mut Ui, id: Id, all: &'a [String], current: &str) -> Option<&'a String> {
    let kept = ui.data_mut(|data| data.remove_temp::<Search>(id));
    let (is_new, mut search) = (kept.is_none(), kept.unwrap_or_default());
    let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
        .map(|key| ui.input_mut(|it| it.consume_key(egui::Modifiers::NONE, key)));
    let field = TextEdit::singleline(&mut search.typed).id(id).desired_width(WIDTH);
    let field = ui
        .add(field.hint_text(tr!("{} Type parts of its path", icon::SEARCH)))
        .accessible_name(tr!("Find an instance"));
    if !field.has_focus() {
        field.request_focus();
    }
    if is_new || field.changed() {
        let typed = search.typed.to_lowercase();
        let fits = |path: String| typed.split_whitespace().all(|word| path.contains(word));
        search.found = (0..all.len()).filter(|position| fits(all[*position].to_lowercase())).collect();
        search.picked = all.iter().position(|instance| is_new && instance == current).unwrap_or(0);
    }
    let last = search.found.len().saturating_sub(1);
    search.picked = (search.picked + usize::from(down)).saturating_sub(usize::from(up)).min(last);
    let instance = |row: usize| all.get(*search.found.get(row)?);
    let mut chosen = instance(search.picked).filter(|_| enter);

    let height = all.len().min(10) as f32 * ROW_HEIGHT;
    let mut area =
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false).max_width(WIDTH);
    if is_new || up || down || field.changed() || ui.is_sizing_pass() {
        area = area.vertical_scroll_offset((search.picked as f32 * ROW_HEIGHT - height / 2.0).max(0.0));
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    area.show_rows(ui, ROW_HEIGHT, search.found.len(), |ui, rows| {
        ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
            for (row, path) in rows.filter_map(|row| Some((row, instance(row)?))) {
                let button =
                    Button::selectable(row == search.picked, path).truncate().min_size((0.0, ROW_HEIGHT).into());
                chosen = chosen.or(ui.add(button).clicked().then_some(path));
            }
        });
        if search.found.is_empty() {
            ui.weak(tr!("No instance has all of these words in its path."));
        }
    });
    ui.data_mut(|data| data.insert_temp(id, search));
    chosen.inspect(|_| ui.close())
}
