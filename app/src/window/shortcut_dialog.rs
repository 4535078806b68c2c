//! The dialog that changes the keys of actions. Each change holds at once.

use egui::{Align, Button, Event, Id, Key, Layout, Modifiers, RichText, ScrollArea, TextEdit, Ui, vec2};
use ferrule_editors::theme::{self, icon};
use ferrule_editors::widgets;
use ferrule_translation::tr;

use super::action::Action;
use super::dialog::{self, Contents, Dialog};
use super::shell::Shell;
use super::shortcuts::{Chord, Shortcuts};
use super::{Ide, menus};

pub fn ask(shell: &mut Shell) {
    let contents = ShortcutList { filter: String::new(), step: Step::Browsing, is_new: true };
    shell.ask(Dialog::with_contents(tr!("Keyboard shortcuts"), contents));
}

struct ShortcutList {
    filter: String,
    step: Step,
    is_new: bool,
}

#[derive(Clone)]
enum Step {
    Browsing,
    /// With the reason why the last keys were refused.
    Listening(Action, Option<String>),
    Disputed(Wish),
    ResettingAll,
}

/// Keys for an action, or without them its own.
#[derive(Clone, Copy)]
struct Wish(Action, Option<Chord>);

impl Wish {
    /// The other action that has the keys now.
    fn rival(self, shortcuts: &Shortcuts) -> Option<(Action, Chord)> {
        let chords = self.1.map_or(self.0.default_chords(), |chord| vec![chord]);
        chords.into_iter().find_map(|chord| Some((shortcuts.owner(chord).filter(|owner| *owner != self.0)?, chord)))
    }

    fn grant(self, shortcuts: &mut Shortcuts) -> Step {
        match self.1 {
            Some(chord) => shortcuts.assign(self.0, chord),
            None => shortcuts.reset(self.0),
        }
        Step::Browsing
    }

    fn make(self, shortcuts: &mut Shortcuts) -> Step {
        if self.rival(shortcuts).is_some() { Step::Disputed(self) } else { self.grant(shortcuts) }
    }
}

impl Contents for ShortcutList {
    fn show(&mut self, ui: &mut Ui, ide: &mut Ide) -> bool {
        let shortcuts = &mut ide.shell.preferences.shortcuts;
        ui.set_width((ui.content_rect().width() - 60.0).min(760.0));
        self.listen(ui, shortcuts);

        let field = TextEdit::singleline(&mut self.filter).hint_text(tr!("Type a command or its keys"));
        let response = ui.add(field.margin(4).desired_width(f32::INFINITY)).accessible_name(tr!("Filter of commands"));
        if self.is_new {
            response.request_focus();
            self.is_new = ui.is_sizing_pass() || ui.input(|input| input.pointer.any_click());
        }
        let height = (ui.content_rect().height() - 250.0).clamp(80.0, 400.0);
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            let listed: Vec<_> = Action::ALL.iter().filter(|action| self.lists(**action, shortcuts)).collect();
            if listed.is_empty() {
                ui.weak(tr!("No command has this name or these keys."));
            }
            for action in listed {
                ui.push_id(action.name(), |ui| ui.horizontal(|ui| self.row(ui, *action, shortcuts)));
            }
        });
        // It keeps its height, so that the list stands still.
        ui.allocate_ui_with_layout(vec2(ui.available_width(), 26.0), Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_height(26.0);
            self.advice(ui, shortcuts);
        });
        dialog::button_row(ui, |ui| {
            let is_closed = ui.button(tr!("Close")).clicked();
            if ui.add_enabled(*shortcuts != Shortcuts::default(), Button::new(tr!("Reset all"))).clicked() {
                self.step = Step::ResettingAll;
            }
            !is_closed
        })
    }

    fn takes_every_key(&self) -> bool {
        !matches!(self.step, Step::Browsing)
    }
}

impl ShortcutList {
    fn lists(&self, action: Action, shortcuts: &Shortcuts) -> bool {
        let all = format!("{} {} {}", action.label(), action.english(), keys(action, shortcuts)).to_lowercase();
        self.filter.to_lowercase().split_whitespace().all(|word| all.contains(word))
    }

    fn listen(&mut self, ui: &Ui, shortcuts: &mut Shortcuts) {
        if ui.input(|input| input.key_pressed(Key::Escape)) && ui.input(|input| input.modifiers.is_none()) {
            self.step = Step::Browsing;
        }
        let Step::Listening(action, _) = self.step else { return };
        let chord_of = |event: &Event| match event {
            Event::Copy => Some(Chord::new(Modifiers::COMMAND, Key::C)),
            Event::Cut => Some(Chord::new(Modifiers::COMMAND, Key::X)),
            Event::Paste(_) => Some(Chord::new(Modifiers::COMMAND, Key::V)),
            _ => Chord::pressed(event),
        };
        let Some(chord) = ui.input(|input| input.events.iter().find_map(chord_of)) else { return };
        ui.input_mut(|input| {
            input.events.retain(|event| chord_of(event).is_none() && !matches!(event, Event::Text(_)))
        });
        widgets::keep_focus(ui);
        self.step = match chord.objection().filter(|_| !action.default_chords().contains(&chord)) {
            Some(cause) => Step::Listening(action, Some(cause)),
            None => Wish(action, Some(chord)).make(shortcuts),
        };
    }

    fn row(&mut self, ui: &mut Ui, action: Action, shortcuts: &mut Shortcuts) {
        let (label, keys) = (action.label().trim_end_matches('…'), keys(action, shortcuts));
        let is_listening = matches!(self.step, Step::Listening(listener, _) if listener == action);
        ui.allocate_ui_with_layout(
            vec2(ui.available_width() - 340.0, 22.0),
            Layout::left_to_right(Align::Center),
            |ui| {
                ui.take_available_width();
                ui.add(egui::Label::new(format!("{}  {label}", action.icon())).truncate());
                menus::home_of(action).map(|title| ui.add(egui::Label::new(RichText::new(title).weak()).truncate()));
            },
        );
        let text = if is_listening { tr!("Press the keys…") } else { &keys };
        let button = ui.add_sized([250.0, 22.0], Button::new(text).selected(is_listening).truncate());
        if button.gained_focus() {
            button.scroll_to_me(None);
        }
        if button.clicked() {
            self.step = Step::Listening(action, None);
            button.request_focus();
        }
        button.accessible_name(tr!("Keys of {label}: {keys}"));
        let mut tool = |mark, name: String, is_enabled| {
            ui.add_enabled_ui(is_enabled, |ui| widgets::icon_button(ui, mark, &name)).inner.clicked()
        };
        if tool(icon::CLOSE, tr!("Clear the keys of {label}"), !keys.is_empty()) {
            shortcuts.clear(action);
            self.step = Step::Browsing;
        }
        if tool(icon::RESET, tr!("Reset the keys of {label}"), shortcuts.is_changed(action)) {
            self.step = Wish(action, None).make(shortcuts);
        }
    }

    fn advice(&mut self, ui: &mut Ui, shortcuts: &mut Shortcuts) {
        match self.step.clone() {
            Step::Browsing => _ = ui.weak(tr!("Click the keys of a command to change them.")),
            Step::Listening(_, None) => _ = ui.weak(tr!("Press the new keys, or Escape to keep the old ones.")),
            Step::Listening(_, Some(cause)) => dialog::refusal(ui, &cause),
            Step::Disputed(wish) => {
                let Some((rival, chord)) = wish.rival(shortcuts) else { return self.step = wish.grant(shortcuts) };
                let text = tr!("{chord} belongs to \"{}\".", rival.label().trim_end_matches('…'));
                if self.confirms(ui, &text, tr!("Reassign")) {
                    self.step = wish.grant(shortcuts);
                }
            }
            Step::ResettingAll => {
                if self.confirms(ui, tr!("All the keys that you have chosen will be lost."), tr!("Reset them")) {
                    (*shortcuts, self.step) = (Shortcuts::default(), Step::Browsing);
                }
            }
        }
    }

    /// Asks in the line below the list, and brings the keyboard there, past all the rows.
    fn confirms(&mut self, ui: &mut Ui, text: &str, answer: &str) -> bool {
        ui.colored_label(theme::palette(ui).warning, format!("{} {text}", icon::WARNING));
        let yes = ui.push_id(Id::unique(text), |ui| widgets::primary_button(ui, answer)).inner;
        if !ui.ctx().viewport(|viewport| viewport.prev_pass.widgets.contains(yes.id)) {
            yes.request_focus();
        }
        if ui.button(tr!("Cancel")).clicked() {
            self.step = Step::Browsing;
        }
        yes.clicked()
    }
}

fn keys(action: Action, shortcuts: &Shortcuts) -> String {
    shortcuts.chords(action).iter().take(2).map(Chord::to_string).collect::<Vec<_>>().join(", ")
}
