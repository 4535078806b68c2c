//! The manual, as it is shown in the window.

mod pages;
mod text;

use egui::style::ScrollAnimation;
use egui::{
    Align, Button, CentralPanel, Frame, Key, Layout, Modifiers, OutputCommand, Panel, ScrollArea, TextEdit, Ui, vec2,
};
use egui_commonmark::CommonMarkCache;
use ferrule_translation::tr;

use self::pages::{PAGES, Spot};
use crate::theme::{self, icon};
use crate::widgets;

/// The pages beside their list, with a search and a way back.
#[derive(Default)]
pub struct Manual {
    spot: Spot,
    /// How far the page is scrolled.
    offset: f32,
    /// Where the reader has been, the latest last.
    trail: Vec<(Spot, f32)>,
    jump: Option<Jump>,
    typed: String,
    found: Vec<Spot>,
    /// No result has been turned to yet, so the next is the first.
    is_fresh: bool,
    wants_keyboard: bool,
    has_opened: bool,
    cache: CommonMarkCache,
}

#[derive(Clone, Copy, PartialEq)]
enum Jump {
    ToSection,
    ToOffset(f32),
}

impl Manual {
    /// Turns to a page, such as `tasks.md#kinds`, or to the first if there is no such page.
    pub fn open(&mut self, link: &str) {
        self.go(self.spot.follow(link).unwrap_or_default());
        (self.wants_keyboard, self.has_opened) = (true, true);
    }

    /// Draws it. With the keyboard, the arrows go through the list and Page Up and Page Down through the text.
    pub fn show(&mut self, ui: &mut Ui, has_keyboard: bool) {
        let presses = |modifiers, key| {
            if has_keyboard { ui.input_mut(|input| input.count_and_consume_key(modifiers, key)) as isize } else { 0 }
        };
        let [down, up, next, previous] =
            [Key::ArrowDown, Key::ArrowUp, Key::PageDown, Key::PageUp].map(|key| presses(Modifiers::NONE, key));
        if presses(Modifiers::ALT, Key::ArrowLeft) > 0 {
            self.go_back();
        }
        if down != up {
            self.step(down - up);
            widgets::keep_focus(ui);
        }
        let side = Frame::new().inner_margin(egui::Margin { right: 8, ..Default::default() });
        Panel::left("pages").resizable(false).exact_size(230.0).frame(side).show(ui, |ui| self.contents(ui));
        let paper = Frame::new().fill(theme::palette(ui).surface).inner_margin(egui::Margin::symmetric(14, 0));
        CentralPanel::default().frame(paper).show(ui, |ui| self.page(ui, (next - previous) as f32));
        self.follow_links(ui);
    }

    fn go(&mut self, spot: Spot) {
        if self.has_opened && spot != self.spot {
            self.trail.push((self.spot, self.offset));
        }
        (self.spot, self.jump, self.is_fresh) = (spot, Some(Jump::ToSection), false);
    }

    fn go_back(&mut self) {
        if let Some((spot, offset)) = self.trail.pop() {
            (self.spot, self.jump) = (spot, Some(Jump::ToOffset(offset)));
        }
    }

    /// What was found, or else all pages and the headings of this one.
    fn listed(&self) -> Vec<Spot> {
        if !self.typed.trim().is_empty() {
            return self.found.clone();
        }
        let count = |page: usize| if page == self.spot.page { PAGES[page].sections.len() } else { 1 };
        (0..PAGES.len()).flat_map(|page| (0..count(page)).map(move |section| Spot { page, section })).collect()
    }

    fn step(&mut self, step: isize) {
        let listed = self.listed();
        let place = listed.iter().position(|spot| *spot == self.spot).filter(|_| !self.is_fresh);
        let next = place.map_or(0, |at| at.saturating_add_signed(step));
        listed.get(next).inspect(|spot| self.go(**spot));
    }

    fn contents(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            if ui
                .add_enabled_ui(!self.trail.is_empty(), |ui| widgets::icon_button(ui, icon::LEFT, tr!("Back")))
                .inner
                .clicked()
            {
                self.go_back();
            }
            let field = TextEdit::singleline(&mut self.typed).hint_text(tr!("Search the manual")).return_key(None);
            let response = ui.add(field.desired_width(f32::INFINITY)).accessible_name(tr!("Search the manual"));
            if self.wants_keyboard {
                response.request_focus();
                self.wants_keyboard = ui.is_sizing_pass() || ui.input(|input| input.pointer.any_click());
            }
            if response.changed() {
                self.found = pages::search(&self.typed);
                self.is_fresh = !self.found.is_empty();
            }
            if widgets::key_on(&response, Key::Enter) {
                self.step(1);
            }
        });
        let (listed, is_searching) = (self.listed(), !self.typed.trim().is_empty());
        if listed.is_empty() {
            ui.weak(tr!("Nothing is found. The manual is in English."));
        }
        ScrollArea::vertical().id_salt("list").auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
                for spot in listed {
                    let (page, section) = (&PAGES[spot.page], &PAGES[spot.page].sections[spot.section]);
                    let name = if spot.section == 0 {
                        page.title().into()
                    } else {
                        format!("{}: {}", page.title(), section.title)
                    };
                    let indented = "   ".repeat(section.level - 1) + &section.title;
                    let button = Button::selectable(spot == self.spot, if is_searching { &name } else { &indented });
                    let response = ui.add(button.wrap()).accessible_name(name);
                    if spot == self.spot && self.jump.is_some() || response.gained_focus() {
                        response.scroll_to_me_animation(None, ScrollAnimation::none());
                    }
                    if response.clicked() {
                        self.go(spot);
                    }
                }
            });
        });
    }

    fn page(&mut self, ui: &mut Ui, screens: f32) {
        let Some(page) = PAGES.get(self.spot.page) else { return };
        let jump = if ui.is_sizing_pass() { None } else { self.jump.take() };
        let mut area = ScrollArea::vertical().id_salt(self.spot.page).auto_shrink(false);
        if let Some(Jump::ToOffset(offset)) = jump {
            area = area.vertical_scroll_offset(offset);
        }
        let screen = ui.available_height() - 40.0;
        let shown = area.show(ui, |ui| {
            ui.style_mut().interaction.selectable_labels = true;
            ui.visuals_mut().code_bg_color = theme::palette(ui).control;
            ui.set_width(ui.available_width() - 8.0);
            let section =
                |(index, section)| ui.push_id(index, |ui| text::section(ui, &mut self.cache, section)).response.rect;
            let places: Vec<_> = page.sections.iter().enumerate().map(section).collect();
            // The last heading can come to the top too.
            ui.add_space(places.last().map_or(0.0, |last| (screen - last.height()).max(0.0)));
            if let Some(place) = places.get(self.spot.section).filter(|_| jump == Some(Jump::ToSection)) {
                ui.scroll_to_rect_animation(*place, Some(Align::Min), ScrollAnimation::none());
            } else if screens != 0.0 {
                ui.scroll_with_delta(vec2(0.0, -screens * screen));
            }
        });
        self.offset = shown.state.clamped_offset().y;
    }

    /// The viewer hands every link to the desktop, so those between pages are taken back from there.
    fn follow_links(&mut self, ui: &Ui) {
        let is_ours =
            |command: &mut OutputCommand| matches!(command, OutputCommand::OpenUrl(link) if !link.url.contains("://"));
        for command in ui.output_mut(|output| output.commands.extract_if(.., is_ours).collect::<Vec<_>>()) {
            if let OutputCommand::OpenUrl(link) = command
                && let Some(spot) = self.spot.follow(&link.url)
            {
                self.go(spot);
                ui.request_repaint();
            }
        }
    }
}
