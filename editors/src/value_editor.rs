//! The small window in which a value beside the code is prepared, written or forced.

use egui::{Area, Event, Frame, Id, Key, Order, Pos2, TextEdit, TextStyle, Ui};
use ferrule_translation::tr;

use crate::live::{Chip, LiveValues, Pinned, Probe};
use crate::theme::{self, icon};
use crate::{Command, value_cells, widgets};

const WIDTH: f32 = 330.0;

/// It stays with the variable that was clicked, whatever the code comes to show there.
pub struct ValueEditor {
    variable: Pinned,
    corner: Pos2,
    text: String,
    /// The text is the user's, and not yet prepared.
    is_typed: bool,
    is_new: bool,
    /// The [`LiveValues::era`] that it was opened in, and the frame that it was last drawn in.
    era: u64,
    frame: Option<u64>,
}

impl ValueEditor {
    /// It starts with the prepared value, or else the present one, or for a BOOL the other one.
    pub fn new(live: &LiveValues, probe: &Probe, corner: Pos2) -> Self {
        let reading = live.probe(probe.clone());
        let other = reading.truth().map(|truth| if truth { "FALSE" } else { "TRUE" }.into());
        let text = reading.prepared.as_ref().map(|it| it.literal.clone()).or(other).or(reading.text());
        Self {
            variable: live.pin(probe),
            corner,
            text: text.unwrap_or_default(),
            is_typed: false,
            is_new: true,
            era: live.era,
            frame: None,
        }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ui: &Ui, live: &LiveValues, commands: &mut Vec<Command>) -> bool {
        let frame = ui.cumulative_frame_nr();
        let was_hidden = self.frame.replace(frame).is_some_and(|last| last + 1 < frame);
        if was_hidden || (self.era != live.era && self.variable.probe.call.is_some()) {
            return false;
        }
        let area = Area::new(Id::unique("value editor")).order(Order::Foreground).fixed_pos(self.corner).fade_in(false);
        let was_new = self.is_new;
        let shown = area.show(ui, |ui| {
            Frame::popup(ui.style()).inner_margin(8).show(ui, |ui| self.contents(ui, live, commands)).inner
        });
        let is_pressed_outside = ui.input(|input| {
            input.pointer.any_pressed()
                && input.pointer.interact_pos().is_some_and(|at| !shown.response.rect.contains(at))
        });
        shown.inner && (was_new || !is_pressed_outside || egui::Popup::is_any_open(ui))
    }

    fn contents(&mut self, ui: &mut Ui, live: &LiveValues, commands: &mut Vec<Command>) -> bool {
        let (probe, id) = (self.variable.probe.clone(), Id::unique("value editor's text"));
        let reading = live.probe(probe.clone());
        ui.set_width(WIDTH);
        ui.add(egui::Label::new(egui::RichText::new(&probe.path).monospace()).wrap());
        ui.horizontal(|ui| {
            ui.weak(&reading.type_name);
            Chip::new(ui, None, &reading).show(ui, &probe.path);
        });
        if self.is_new {
            widgets::select_all(ui, id, &self.text);
        }
        self.is_new &= ui.is_sizing_pass();
        let field = TextEdit::singleline(&mut self.text).id(id).font(TextStyle::Monospace).desired_width(WIDTH);
        let field = ui.add(field).accessible_name(tr!("New value of {}", probe.path));
        self.is_typed |= field.changed();
        let [enter, escape] = [Key::Enter, Key::Escape].map(|key| ui.input(|input| input.key_pressed(key)));
        let prepare = Command::Prepare(self.variable.clone(), self.text.clone());
        let mut stays = !(enter || escape);
        // F7 and Ctrl+F7 take the keyboard away first, and then act on what was typed.
        let is_f7 = |event: &Event| matches!(event, Event::Key { key: Key::F7, pressed: true, modifiers, .. } if !modifiers.alt);
        let is_meant = self.is_typed || ui.input(|input| input.raw.events.iter().any(is_f7));
        if !escape && (enter || (field.lost_focus() && is_meant)) {
            self.is_typed = false;
            commands.push(prepare.clone());
            stays &= ui.input(|input| input.pointer.any_down() || input.pointer.any_released());
        }
        ui.horizontal(|ui| {
            let clicked = value_cells::buttons(ui, live, &probe, reading.is_forced);
            if let Some(command) = clicked {
                commands
                    .extend((!matches!(command, Command::Release(_))).then_some(prepare).into_iter().chain([command]));
                stays = false;
            }
            if probe.call.is_none()
                && ui.small_button(tr!("Watch")).accessible_name(tr!("Watch {}", probe.path)).clicked()
            {
                commands.push(Command::Watch(vec![probe.path.clone()]));
                stays = false;
            }
            ui.spacing_mut().button_padding.y = 0.0;
            ui.spacing_mut().interact_size.y = 16.0;
            let radix = ui.menu_button(tr!("Show as"), |ui| live.notation.menu(ui, &probe.path)).inner.flatten();
            commands.extend(radix.map(|radix| Command::SetOwnRadix(probe.path.clone(), radix)));
        });
        match live.objection(&self.variable, &self.text) {
            Some(cause) => ui.colored_label(theme::palette(ui).error, format!("{} {cause}", icon::ERROR)),
            None => ui.weak(tr!("Enter prepares it. Ctrl+F7 writes, and F7 forces, all prepared values in one scan.")),
        };
        stays
    }
}
