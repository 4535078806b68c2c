//! One frame of the window: take in news, draw, then carry out what the user asked for.

use anyhow::Result;
use egui::{CentralPanel, Frame, Id, Margin, Panel, Ui, ViewportCommand};
use ferrule_editors::theme;
use ferrule_translation::{Language, tr};

use super::action::{Action, Reach};
use super::dialog::Dialog;
use super::focus::{self, Homing};
use super::help::Help;
use super::menus::Menus;
use super::preferences::Preferences;
use super::projects::Departure;
use super::shell::{Environment, Shell};
use super::workbench::Workbench;

/// The whole IDE. It needs only an egui context, so it also runs without a display.
pub struct Ide {
    pub(super) shell: Shell,
    pub(super) bench: Option<Workbench>,
    pub(super) menus: Menus,
    pub(super) help: Help,
    /// What was chosen in the palette. It waits until the keyboard is back where it was.
    pub(super) picked: Option<Action>,
    /// The start of what the user is looking for in a list that is about to open.
    pub(super) typed_ahead: String,
    homing: Homing,
    title: String,
    system_language: Language,
}

impl Ide {
    /// An IDE at its start page.
    pub fn new(context: &egui::Context, environment: Environment, preferences: Preferences) -> Self {
        // Otherwise the peaks of a check and of the build after it would add up.
        crate::allocator::give_back_after(10);
        theme::install(context);
        // The zoom is an action, whose keys can be changed.
        context.options_mut(|options| options.zoom_with_keyboard = false);
        preferences.apply_look(context);
        let shell = Shell { context: context.clone(), environment, preferences, dialogs: Vec::new(), notice: None };
        let ide = Self {
            shell,
            bench: None,
            menus: Menus::default(),
            help: Help::default(),
            picked: None,
            typed_ahead: String::new(),
            homing: Homing::default(),
            title: String::new(),
            system_language: Language::English,
        };
        ide.select_language();
        ide
    }

    /// Sets the language that holds until the user chooses one. Without it, that is English.
    pub fn set_system_language(&mut self, language: Language) {
        self.system_language = language;
        self.select_language();
    }

    /// What is to be remembered for the next start.
    pub fn preferences(&self) -> &Preferences {
        &self.shell.preferences
    }

    fn select_language(&self) {
        self.shell.preferences.chosen_language().unwrap_or(self.system_language).select();
    }

    /// Draws a frame.
    pub fn show(&mut self, ui: &mut Ui) {
        self.select_language();
        self.shell.preferences.shortcuts.select();
        self.take_dropped_file(ui);
        let mut actions = self.take_keys(ui);
        if let Some(bench) = &mut self.bench {
            bench.receive(&mut self.shell);
        }

        let bar = Frame::new().fill(theme::palette(ui).chrome).inner_margin(Margin::symmetric(6, 3));
        Panel::top("bars").frame(bar).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            self.menu_bar(ui, &mut actions);
            if self.bench.is_some() {
                self.toolbar(ui, &mut actions);
            }
        });
        self.status_bar(ui, &mut actions);
        self.notice(ui);
        CentralPanel::default().frame(Frame::new().fill(theme::palette(ui).surface)).show(ui, |ui| {
            match &mut self.bench {
                Some(bench) => bench.show(ui, &mut self.shell),
                None => self.start_page(ui),
            }
            // On the start page the first Tab goes to its first card, and not through all the menus.
            if self.bench.is_none() && self.homing.is_tabbing_from_nowhere(ui) {
                focus::within(ui, ui.max_rect()).first().inspect(|card| focus::give(ui, card.id));
            }
        });
        self.help.show(ui);
        if let Some(dialog) = self.shell.dialogs.pop() {
            let depth = self.shell.dialogs.len();
            if let Some(dialog) = dialog.run(self) {
                self.shell.dialogs.insert(depth.min(self.shell.dialogs.len()), dialog);
            }
        }

        let is_away = !self.shell.dialogs.is_empty() || self.menus.is_open || self.help.has_keyboard();
        if self.homing.follow(ui, is_away) {
            actions.extend(self.picked.take());
        }
        for action in actions {
            if !self.can(action) {
                let refusal = self.obstacle(action).map(|cause| anyhow::anyhow!("{}: {cause}", action.label()));
                self.shell.report(refusal.map_or(Ok(()), Err));
                continue;
            }
            if let Some(question) = self.bench.as_ref().and_then(|bench| bench.question_about_tuned(action)) {
                self.shell.ask(question);
            } else {
                let result = self.perform(action);
                self.shell.report(result);
                ui.request_repaint();
            }
        }
        self.bench.take_if(|bench| bench.has_served());
        self.set_title();
    }

    /// Keeps the window open, and asks, if closing it would lose something. Call it before [`Ide::show`].
    pub fn guard_closing(&mut self) {
        let context = self.shell.context.clone();
        if context.input(|input| input.viewport().close_requested()) && self.bench.is_some() {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            context.send_viewport_cmd(ViewportCommand::Minimized(false));
            context.memory_mut(|memory| memory.stop_text_input());
            self.shell.dialogs.clear();
            self.bench.iter_mut().for_each(|bench| bench.is_asked_to_quit = true);
            context.request_repaint();
        }
    }

    pub(super) fn can(&self, action: Action) -> bool {
        let is_always_possible = matches!(
            action,
            Action::NewProject
                | Action::NewController
                | Action::OpenProject
                | Action::OpenRecording
                | Action::ImportCode
                | Action::Quit
                | Action::About
                | Action::Help
                | Action::CommandPalette
                | Action::EditShortcuts
                | Action::GoToMenu
                | Action::ZoomIn
                | Action::ZoomOut
                | Action::ResetZoom
        );
        let is_a_choice = self.shell.preferences.has_chosen(action, &self.shell.context).is_some();
        is_always_possible || is_a_choice || self.bench.as_ref().is_some_and(|bench| bench.can(action))
    }

    pub(super) fn perform(&mut self, action: Action) -> Result<()> {
        if self.shell.preferences.choose(action, &self.shell.context) {
            return Ok(());
        }
        // A notice must outlast a look into the manual or the menus.
        if !matches!(action, Action::Help | Action::GoToMenu) {
            self.shell.notice = None;
        }
        match (action, &mut self.bench) {
            (Action::NewProject, _) => self.ask_for_new_project(None),
            (Action::NewController, _) => super::wizard::ask(&mut self.shell, self.bench.as_ref()),
            (Action::OpenProject, _) => self.ask_for_project(),
            (Action::OpenRecording, bench) => {
                super::workbench::ask_for_recording(&mut self.shell, bench.as_ref().map(|it| it.document.folder()));
            }
            (Action::ImportCode, _) => self.ask_to_import_code(),
            (Action::Save, _) => self.save(None)?,
            (Action::SaveCopy, _) => self.ask_to_save_copy(),
            (Action::CloseProject, _) => self.leave(Departure::Close)?,
            (Action::LogOut, _) => self.log_out()?,
            (Action::Quit, _) => self.leave(Departure::Quit)?,
            (Action::About, _) => {
                let text = [
                    &tr!("Version {}", env!("CARGO_PKG_VERSION")),
                    tr!("An open IDE and runtime for modular PLCs."),
                    tr!("Free to use under the MIT or the Apache 2.0 licence."),
                ];
                self.shell.ask(Dialog::new("Ferrule", text.join("\n")));
            }
            (Action::Help, _) => self.open_help(),
            (Action::CommandPalette, _) => self.ask_for_command(),
            (Action::OpenByName, _) => self.ask_for_name(),
            (Action::EditShortcuts, _) => super::shortcut_dialog::ask(&mut self.shell),
            (Action::GoToMenu, _) => self.menus.open_first(),
            (_, Some(bench)) => {
                bench.perform(action, &mut self.shell)?;
                bench.enter_panel_of(action);
            }
            (_, None) => {}
        }
        Ok(())
    }

    fn take_keys(&mut self, ui: &Ui) -> Vec<Action> {
        self.take_typed_ahead(ui);
        let shortcuts = &self.shell.preferences.shortcuts;
        let is_zoom = |action| matches!(action, Action::ZoomIn | Action::ZoomOut | Action::ResetZoom);
        if let Some(dialog) = self.shell.dialogs.last() {
            return shortcuts.take_pressed(ui, |action| is_zoom(action) && !dialog.takes_every_key());
        }
        let (is_in_field, focused) = (ui.text_edit_focused(), ui.memory(|memory| memory.focused()));
        let is_in_code = focused.is_some() && focused == ui.data(|data| data.get_temp(Id::unique("focused code")));
        let mut actions = shortcuts.take_pressed(ui, |action| match action.reach() {
            Reach::Code => is_in_code,
            Reach::CodeOrNowhere => is_in_code || focused.is_none() && !self.help.has_keyboard(),
            Reach::OutsideFields => !is_in_field,
            Reach::Everywhere => true,
        });
        if self.bench.as_mut().is_some_and(|bench| std::mem::take(&mut bench.is_asked_to_quit)) {
            actions.push(Action::Quit);
        }
        // A field that loses the keyboard enters its text in this frame, so the action sees what was typed.
        let keeps_field = |action| is_zoom(action) || matches!(action, Action::FindNext | Action::FindPrevious);
        if is_in_field && !actions.iter().copied().all(keeps_field) {
            ui.memory_mut(|memory| memory.stop_text_input());
        }
        actions
    }

    fn take_dropped_file(&mut self, ui: &Ui) {
        let Some(path) = ui.input(|input| Some(input.raw.dropped_files.first()?.path().to_owned())) else { return };
        match self.shell.dialogs.last_mut() {
            Some(dialog) => dialog.take_path(&path),
            None => self.open_project(&path),
        }
    }

    fn set_title(&mut self) {
        let title = self.bench.as_ref().map_or("Ferrule".into(), |bench| {
            format!("{}{} - Ferrule", bench.name, if bench.document.is_modified() { "*" } else { "" })
        });
        if title != self.title {
            self.shell.context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}
