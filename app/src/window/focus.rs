//! Moves the keyboard between the parts of the window.

use egui::{Context, Id, Key, LayerId, Rect, TextEdit, Ui, WidgetRect};

/// egui keeps a modal's hold on the keyboard for a frame after the modal has gone.
const FRAMES_TO_LET_GO: u8 = 3;

/// Brings the keyboard back to where it was before a dialog, a menu or the manual took it.
#[derive(Default)]
pub struct Homing {
    home: Option<Id>,
    /// How many more frames it waits for the chance.
    patience: u8,
    was_nowhere: bool,
}

impl Homing {
    /// Call it after drawing. Returns whether the keyboard is at home.
    pub fn follow(&mut self, context: &Context, is_away: bool) -> bool {
        let (focused, is_held) = context.memory(|memory| (memory.focused(), memory.top_modal_layer().is_some()));
        self.was_nowhere = focused.is_none() && !is_held;
        if is_away {
            self.patience = FRAMES_TO_LET_GO;
        } else if self.patience > 0 {
            self.patience = if is_held { self.patience - 1 } else { 0 };
            let is_drawn = |id: &Id| widget(context, *id).is_some_and(|it| it.layer_id == LayerId::background());
            if !is_held && focused.filter(is_drawn).is_none() {
                self.home.filter(is_drawn).inspect(|id| give(context, *id));
            }
            context.request_repaint();
        } else if !context.input(|input| input.pointer.any_down()) {
            // A field has entered its text on losing the keyboard, and must not start on another draft.
            self.home = focused.filter(|id| TextEdit::load_state(context, *id).is_none());
        }
        self.patience == 0
    }

    /// Whether Tab is pressed while nothing has the keyboard.
    pub fn is_tabbing_from_nowhere(&self, context: &Context) -> bool {
        self.was_nowhere && context.input(|input| input.key_pressed(Key::Tab) && input.modifiers.is_none())
    }
}

/// Gives a widget the keyboard.
pub fn give(context: &Context, id: Id) {
    context.memory_mut(|memory| memory.request_focus(id));
    context.request_repaint();
}

/// The widget that has the keyboard, if it has been drawn.
pub fn holder(context: &Context) -> Option<WidgetRect> {
    widget(context, context.memory(|memory| memory.focused())?)
}

/// All that this frame has drawn in an area, and that can have the keyboard, in the order of Tab.
pub fn within(ui: &Ui, area: Rect) -> Vec<WidgetRect> {
    let fits = |it: &&WidgetRect| {
        let is_inside = it.interact_rect.is_positive() && area.expand(0.5).contains_rect(it.interact_rect);
        it.enabled && it.sense.is_focusable() && is_inside
    };
    let layer = ui.layer_id();
    ui.ctx().viewport(|viewport| viewport.this_pass.widgets.get_layer(layer).filter(fits).copied().collect())
}

fn widget(context: &Context, id: Id) -> Option<WidgetRect> {
    context.viewport(|viewport| viewport.this_pass.widgets.get(id).copied())
}
