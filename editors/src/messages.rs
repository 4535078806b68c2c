//! The list of messages. A click on one goes to its place.

use egui::text::{LayoutJob, TextFormat};
use egui::{Align2, Color32, CursorIcon, Role, ScrollArea, Sense, TextStyle, Ui, WidgetInfo, vec2};
use ferrule_translation::tr;

use crate::theme::{self, PADDING, Palette, icon};
use crate::{Command, Target, widgets};

/// A build with more messages than this shows only its first ones.
const MOST_SHOWN: usize = 500;

/// Something that a build or a controller has to say.
#[derive(Clone, Debug)]
pub struct Message {
    pub level: Level,
    pub text: String,
    /// How to mend it.
    pub help: String,
    /// Its place in words, such as `PLC_PRG.st:3:5`.
    pub place: String,
    pub target: Option<Target>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Error,
    Warning,
    Note,
}

impl Message {
    pub fn new(level: Level, text: impl Into<String>) -> Self {
        Self { level, text: text.into(), help: String::new(), place: String::new(), target: None }
    }
}

impl Level {
    pub fn icon(self) -> &'static str {
        match self {
            Self::Error => icon::ERROR,
            Self::Warning => icon::WARNING,
            Self::Note => icon::INFO,
        }
    }

    pub fn color(self, palette: &Palette) -> Color32 {
        match self {
            Self::Error => palette.error,
            Self::Warning => palette.warning,
            Self::Note => palette.accent,
        }
    }
}

pub fn show(ui: &mut Ui, messages: &[&Message], commands: &mut Vec<Command>) {
    if messages.is_empty() {
        return widgets::empty(ui, icon::MESSAGES, tr!("No errors or warnings. Press Simulate to run the project."));
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for message in messages.iter().take(MOST_SHOWN) {
            if row(ui, message) {
                commands.extend(message.target.clone().map(Command::Open));
            }
        }
        if messages.len() > MOST_SHOWN {
            widgets::padded(ui, |ui| ui.weak(tr!("{} more messages are not shown.", messages.len() - MOST_SHOWN)));
        }
    });
}

fn row(ui: &mut Ui, message: &Message) -> bool {
    let (palette, font) = (theme::palette(ui), TextStyle::Body.resolve(ui.style()));
    let (left, indent) = (f32::from(PADDING), 22.0);
    let mut job = LayoutJob::default();
    job.wrap.max_width = ui.available_width() - 2.0 * left - indent;
    let mut append = |text: &str, color| job.append(text, 0.0, TextFormat::simple(font.clone(), color));
    if !message.place.is_empty() {
        append(&format!("{}   ", message.place), palette.accent);
    }
    append(&message.text, palette.text);
    if !message.help.is_empty() {
        append(&format!("\n{}", message.help), palette.weak);
    }
    let galley = ui.painter().layout_job(job);
    let sense = if message.target.is_some() { Sense::click() } else { Sense::hover() };
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), galley.size().y + 8.0), sense);
    let role = if message.target.is_some() { Role::Link } else { Role::Label };
    response.widget_info(|| WidgetInfo::labeled(role, true, galley.text()));
    if message.target.is_some() && (response.hovered() || response.has_focus()) {
        ui.painter().rect_filled(rect, 0.0, palette.stripe);
        response.clone().on_hover_cursor(CursorIcon::PointingHand);
    }
    let corner = rect.min + vec2(left, 4.0);
    ui.painter().text(corner, Align2::LEFT_TOP, message.level.icon(), font, message.level.color(palette));
    ui.painter().galley(corner + vec2(indent, 0.0), galley.clone(), palette.text);
    response.context_menu(|ui| {
        if ui.button(tr!("Copy")).clicked() {
            ui.copy_text(galley.text().into());
        }
    });
    response.clicked()
}
