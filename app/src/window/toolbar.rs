//! The toolbar.

use egui::{Button, RichText, Ui, vec2};
use ferrule_editors::theme::{self, signal};
use ferrule_translation::{phrase, tr};

use super::Ide;
use super::action::Action::{self, *};
use super::action::in_context;
use super::quoted;
use super::shell::sentence;

const TOOLBAR: &[&[Action]] = &[
    &[Save, Undo, Redo],
    &[Build, Simulate],
    &[LogIn, Download, LogOut],
    &[Start, Stop],
    &[StepOver, StepInto, StepOut],
    &[WriteValues, ForceValues, ReleaseForces],
];

impl Ide {
    pub(super) fn toolbar(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.spacing_mut().button_padding.x = 5.0;
            for (index, group) in TOOLBAR.iter().enumerate() {
                if index > 0 {
                    ui.add(egui::Separator::default().spacing(12.0));
                }
                actions.extend(group.iter().filter(|action| self.tool(ui, **action)));
            }
        });
    }

    fn tool(&self, ui: &mut Ui, action: Action) -> bool {
        let (label, palette) = (self.label_of(action).trim_end_matches('…'), theme::palette(ui));
        let color = match action {
            Simulate => signal::TEXT,
            Start => palette.good,
            Stop => palette.error,
            _ => palette.text,
        };
        let icon = RichText::new(action.icon()).size(15.0).color(color);
        let caption = match action {
            WriteValues => in_context(phrase!("toolbar|Write")),
            ForceValues => in_context(phrase!("toolbar|Force")),
            ReleaseForces => in_context(phrase!("toolbar|Release")),
            _ => label,
        };
        let button = match action {
            Simulate => Button::new((icon, RichText::new(caption).color(color))).fill(signal::PRIMARY),
            Save | Undo | Redo | StepOver | StepInto | StepOut => Button::new(icon).frame_when_inactive(false),
            _ => Button::new((icon, caption)).frame_when_inactive(false),
        };
        // Start turns into Continue, and the buttons after it must not move under the pointer.
        let width = if action == Start { quoted::width(ui, tr!("Continue")) + 34.0 } else { 28.0 };
        let (tip, button) = (action.tip(label), button.wrap_mode(egui::TextWrapMode::Extend));
        let response = ui.add_enabled(self.can(action), button.min_size(vec2(width, 26.0))).accessible_name(label);
        let excuse = self.obstacle(action).map_or(tip.clone(), |cause| format!("{tip}\n{}.", sentence(&cause)));
        response.on_hover_text(&tip).on_disabled_hover_text(excuse).clicked()
    }
}
