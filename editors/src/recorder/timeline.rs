//! The strip above the editors while a recording is open.

use egui::{Align, Button, ComboBox, Frame, Label, Layout, Margin, Panel, RichText, Slider, Ui, vec2};
use ferrule_translation::tr;

use super::RecorderCommand;
use crate::theme::{self, icon, signal};
use crate::{Command, widgets};

/// The room for what is said about the scan. It is fixed, so that the slider does not change its length in a drag.
const CAPTION_WIDTH: f32 = 430.0;

/// Where a recording stands.
pub struct Timeline<'a> {
    /// What it is a recording of.
    pub title: &'a str,
    /// The paths of its sources.
    pub files: Vec<&'a str>,
    pub count: usize,
    pub position: usize,
    /// The scan in words.
    pub caption: String,
    /// What is special about the scan.
    pub note: Option<String>,
    /// The position of its trip.
    pub trip: Option<usize>,
    /// The variable that was last clicked.
    pub followed: Option<&'a str>,
    /// Whether there are live values to go back to.
    pub is_online: bool,
    /// Whether the slider takes the keyboard.
    pub wants_focus: bool,
}

impl Timeline<'_> {
    /// Adds the strip to the top of a view.
    pub fn show(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let frame = |fill| Frame::new().fill(fill).inner_margin(Margin::symmetric(theme::PADDING, 3));
        let strip = |name: &'static str, fill| Panel::top(name).frame(frame(fill)).show_separator_line(false);
        strip("recording", signal::RECORDED).show(ui, |ui| ui.horizontal(|ui| self.banner(ui, commands)));
        strip("timeline", theme::palette(ui).recorded).show(ui, |ui| {
            ui.horizontal(|ui| commands.extend(self.slider(ui).map(|to| Command::Recorder(RecorderCommand::Seek(to)))));
            ui.horizontal(|ui| commands.extend(self.remarks(ui).map(Command::Recorder)));
        });
    }

    fn banner(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let warning = tr!("RECORDING: these values are not live");
        ui.label(RichText::new(format!("{} {warning}", icon::RECORDER)).color(signal::TEXT)).accessible_name(warning);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let close = if self.is_online { tr!("Back to live values") } else { tr!("Close the recording") };
            if widgets::button(ui, icon::CLOSE, close).clicked() {
                commands.push(Command::Recorder(RecorderCommand::Close));
            }
            if widgets::button(ui, icon::SAVE, tr!("Save the recording")).clicked() {
                commands.push(Command::Recorder(RecorderCommand::Save));
            }
            if !self.files.is_empty() {
                ComboBox::from_id_salt("recorded files").selected_text(tr!("Code that ran")).show_ui(ui, |ui| {
                    let chosen = self.files.iter().filter(|path| ui.button(**path).clicked());
                    commands.extend(chosen.map(|path| Command::ShowSource((*path).into())));
                });
            }
            ui.add(Label::new(RichText::new(self.title).color(signal::TEXT)).truncate());
        });
    }

    /// Gives the position that is asked for.
    fn slider(&self, ui: &mut Ui) -> Option<usize> {
        let (mut position, last) = (self.position, self.count - 1);
        let mut step = |ui: &mut Ui, icon: &str, name: &str, keys: &str, to: usize| {
            let response = ui.add_enabled(to != self.position, Button::new(icon).min_size(vec2(28.0, 0.0)));
            if response.accessible_name(name).on_hover_text(format!("{name}{keys}")).clicked() {
                position = to;
            }
        };
        step(ui, icon::FIRST, tr!("First scan"), "", 0);
        step(ui, icon::LEFT, tr!("Previous scan"), " (Ctrl+Comma)", self.position.saturating_sub(1));
        step(ui, icon::RIGHT, tr!("Next scan"), " (Ctrl+Period)", last.min(self.position + 1));
        step(ui, icon::LAST, tr!("Last scan"), "", last);
        ui.spacing_mut().slider_width = (ui.available_width() - CAPTION_WIDTH).max(100.0);
        ui.visuals_mut().selection.bg_fill = signal::RECORDED;
        let slider = Slider::new(&mut position, 0..=last).step_by(1.0).smart_aim(false).show_value(false);
        let response = ui.add(slider).accessible_name(tr!("Recorded scan"));
        if self.wants_focus || response.dragged() {
            response.request_focus();
        }
        let keys = [(egui::Key::Home, 0), (egui::Key::End, last)].into_iter();
        let pages = [(egui::Key::PageUp, position.saturating_sub(100)), (egui::Key::PageDown, position + 100)];
        let pressed = keys.chain(pages).find(|(key, _)| widgets::key_on(&response, *key));
        ui.add(Label::new(&self.caption).truncate());
        Some(pressed.map_or(position, |(_, to)| to.min(last))).filter(|to| *to != self.position)
    }

    fn remarks(&self, ui: &mut Ui) -> Option<RecorderCommand> {
        let mut wish = None;
        if let Some(trip) = self.trip
            && widgets::button(ui, icon::FAULT, tr!("Go to the trip")).clicked()
        {
            wish = Some(RecorderCommand::Seek(trip));
        }
        match self.followed {
            Some(path) => {
                for (icon, text, forwards) in
                    [(icon::LEFT, tr!("Previous change"), false), (icon::RIGHT, tr!("Next change"), true)]
                {
                    if widgets::button(ui, icon, text).clicked() {
                        wish = Some(RecorderCommand::SeekChange { forwards });
                    }
                }
                ui.label(tr!("of {path}"));
            }
            None => _ = ui.weak(tr!("Δ marks what this scan changed. Click a value in the code to find its changes.")),
        }
        if let Some(note) = &self.note {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add(Label::new(RichText::new(note).color(theme::palette(ui).error)).truncate());
            });
        }
        wish
    }
}
