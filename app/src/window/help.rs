//! The manual's window. It floats, so that its steps can be followed while it is open.

use egui::{Align2, Id, Key, Ui, Window, vec2};
use ferrule_editors::help::Manual;
use ferrule_translation::tr;

use super::{Ide, focus};

#[derive(Default)]
pub struct Help {
    manual: Option<Manual>,
    has_keyboard: bool,
}

impl Ide {
    /// Opens the page about what is in front.
    pub(super) fn open_help(&mut self) {
        let topic = self.bench.as_ref().map_or("ide.md", |bench| bench.help_topic());
        self.help.manual.get_or_insert_default().open(topic);
        self.help.has_keyboard = true;
        self.shell.context.memory_mut(|memory| memory.stop_text_input());
    }
}

impl Help {
    /// Whether it was the last to be clicked or typed in.
    pub fn has_keyboard(&self) -> bool {
        self.has_keyboard
    }

    pub fn show(&mut self, ui: &Ui) {
        let Some(manual) = &mut self.manual else { return };
        let (screen, mut is_open) = (ui.content_rect(), true);
        let has_keyboard = self.has_keyboard && ui.memory(|memory| memory.top_modal_layer().is_none());
        let shown = Window::new(tr!("Manual"))
            .id(Id::unique("manual"))
            .open(&mut is_open)
            .collapsible(false)
            .fade_in(false)
            .pivot(Align2::CENTER_CENTER)
            .default_pos(screen.center() + vec2(0.0, 16.0))
            .default_size(vec2(1060.0, 600.0).min(screen.size() - vec2(40.0, 100.0)))
            .min_size([480.0, 200.0])
            .show(ui, |ui| manual.show(ui, has_keyboard));
        let layer = shown.map(|shown| shown.response.layer_id);
        let press = ui.input(|input| input.pointer.interact_pos().filter(|_| input.pointer.any_pressed()));
        if let Some(position) = press {
            self.has_keyboard = ui.layer_id_at(position) == layer;
        } else if let Some(holder) = focus::holder(ui) {
            self.has_keyboard = Some(holder.layer_id) == layer;
        }
        if !is_open || has_keyboard && ui.input(|input| input.key_pressed(Key::Escape)) {
            *self = Self::default();
            ui.request_repaint();
        }
    }
}
