//! One item of the status bar. In a crowded bar it gives up words, but keeps its sign.

use egui::{Button, Color32, CursorIcon, Popup, RichText, Spinner, Ui};
use ferrule_editors::theme::signal;

use super::action::Action;
use super::menus::entry;
use super::quoted;
use super::workbench::Workbench;

/// The space between two items.
pub const GAP: f32 = 14.0;
const SPINNER: f32 = 14.0;

#[derive(Default)]
pub struct Item {
    mark: &'static str,
    text: String,
    /// What a screen reader calls it, if not by its text.
    name: Option<String>,
    help: Option<String>,
    /// When its turn comes, from 0, and what is left of its text then.
    brief: Option<(u8, String)>,
    is_shortened: bool,
    look: Look,
    actions: Vec<Action>,
    is_menu: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Look {
    #[default]
    Plain,
    Underlined,
    Badge(Color32),
    Busy,
}

impl Item {
    pub fn new(mark: &'static str, text: impl Into<String>) -> Self {
        Self { mark, text: text.into(), ..Self::default() }
    }

    pub fn named(self, name: String) -> Self {
        Self { name: Some(name), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn brief(self, turn: u8, text: impl Into<String>) -> Self {
        Self { brief: Some((turn, text.into())), ..self }
    }

    pub fn look(self, look: Look) -> Self {
        Self { look, ..self }
    }

    pub fn action(self, action: Action) -> Self {
        Self { actions: vec![action], ..self }
    }

    pub fn menu(self, entries: &[Action]) -> Self {
        Self { actions: entries.into(), is_menu: true, ..self }
    }

    pub fn show(&self, ui: &mut Ui, bench: &Workbench, actions: &mut Vec<Action>) {
        let shown = self.shown();
        if self.look == Look::Busy {
            ui.add(Spinner::new().size(SPINNER).color(signal::TEXT));
        }
        let mut response = match self.look {
            _ if shown.is_empty() => return,
            _ if self.actions.is_empty() => ui.label(shown),
            Look::Badge(fill) => ui.add(Button::new(shown).small().fill(fill).stroke((1.0, signal::TEXT))),
            Look::Underlined => ui.add(Button::new(RichText::new(shown).underline()).frame(false)),
            Look::Plain | Look::Busy => ui.add(Button::new(shown).frame(false)),
        };
        response = response.accessible_name(self.name.as_ref().unwrap_or(&self.text));
        for text in self.is_shortened.then_some(&self.text).into_iter().chain(&self.help) {
            response = response.on_hover_ui(|ui| _ = quoted::label(ui, text, ui.visuals().text_color()));
        }
        if response.has_focus() {
            ui.painter().rect_stroke(response.rect.expand(1.0), 3.0, (1.0, signal::TEXT), egui::StrokeKind::Outside);
        }
        if !self.actions.is_empty() {
            response = response.on_hover_cursor(CursorIcon::PointingHand);
        }
        if self.is_menu {
            Popup::menu(&response).show(|ui| {
                ui.visuals_mut().override_text_color = None;
                let is_chosen = |it: &Action| entry(ui, *it, it.label(), bench.can(*it), bench.obstacle(*it));
                actions.extend(self.actions.iter().copied().filter(is_chosen));
            });
        } else if response.clicked() {
            actions.extend(&self.actions);
        }
    }

    fn shown(&self) -> String {
        let text = self.brief.as_ref().filter(|_| self.is_shortened).map_or(&self.text, |(_, brief)| brief);
        format!("{} {text}", self.mark).trim().into()
    }

    fn width(&self, ui: &Ui) -> f32 {
        let around = match self.look {
            Look::Badge(_) => 2.0 * ui.spacing().button_padding.x,
            Look::Busy => SPINNER + GAP,
            Look::Plain | Look::Underlined => 0.0,
        };
        Some(self.shown()).filter(|shown| !shown.is_empty()).map_or(0.0, |it| quoted::width(ui, &it) + around + GAP)
    }
}

/// Shortens items, each in its turn, until all have room on one line. Returns whether they have.
pub fn fit(ui: &Ui, items: &mut [Item]) -> bool {
    while items.iter().map(|item| item.width(ui)).sum::<f32>() > ui.available_width() {
        let long = items.iter_mut().filter(|item| !item.is_shortened);
        let turns = long.filter_map(|item| Some((item.brief.as_ref()?.0, item)));
        let Some((_, next)) = turns.min_by_key(|(turn, _)| *turn) else { return false };
        next.is_shortened = true;
    }
    true
}
