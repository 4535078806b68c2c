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
        widgets::follow_focus(ui);
    });
}

fn row(ui: &mut Ui, message: &Message) -> bool {
    let (palette, font) = (theme::palette(ui), TextStyle::Body.resolve(ui.style()));
    let (left, indent) = (f32::from(PADDING), 22.0);
    let mut job = LayoutJob::default();
    job.wrap.max_width = ui.available_width() - 2.0 * left - indent;
    let format = |color| TextFormat::simple(font.clone(), color);
    let place = if message.place.is_empty() { String::new() } else { format!("{}   ", message.place) };
    let help = if message.help.is_empty() { String::new() } else { format!("\n{}", message.help) };
    job.append(&place, 0.0, format(palette.accent));
    append_with_names(&mut job, &message.text, format(palette.text));
    append_with_names(&mut job, &help, format(palette.weak));
    let words = || format!("{place}{}{help}", message.text);
    let galley = ui.painter().layout_job(job);

    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), galley.size().y + 8.0), Sense::click());
    let role = if message.target.is_some() { Role::Link } else { Role::Label };
    response.widget_info(|| WidgetInfo::labeled(role, true, words()));
    if message.target.is_some() && (response.hovered() || response.has_focus()) {
        ui.painter().rect_filled(rect, 0.0, palette.stripe);
        response.clone().on_hover_cursor(CursorIcon::PointingHand);
    }
    let corner = rect.min + vec2(left, 4.0);
    ui.painter().text(corner, Align2::LEFT_TOP, message.level.icon(), font, message.level.color(palette));
    ui.painter().galley(corner + vec2(indent, 0.0), galley, palette.text);
    widgets::context_menu(&response, |ui| {
        if ui.button(tr!("Copy")).clicked() {
            ui.copy_text(words());
        }
    });
    response.clicked()
}

/// Appends text, with what stands between backticks in the font of code.
fn append_with_names(job: &mut LayoutJob, mut text: &str, format: TextFormat) {
    let code = TextFormat { font_id: theme::VALUE_FONT, ..format.clone() };
    while let Some((before, (name, after))) =
        text.split_once('`').and_then(|(before, rest)| Some((before, rest.split_once('`')?)))
    {
        job.append(before, 0.0, format.clone());
        // Two in a row open a quoted backtick, which must not vanish.
        job.append(if name.is_empty() { "`" } else { name }, 0.0, code.clone());
        text = if name.is_empty() { after.strip_prefix('`').unwrap_or(after) } else { after };
    }
    job.append(text, 0.0, format);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_lose_their_backticks_and_a_lone_one_stays() {
        let code_in = |text| {
            let mut job = LayoutJob::default();
            append_with_names(&mut job, text, TextFormat::default());
            let code = job.sections.iter().filter(|section| section.format.font_id == theme::VALUE_FONT).count();
            (job.text, code)
        };
        assert_eq!(code_in("`уровень` is not a `REAL`"), ("уровень is not a REAL".into(), 2));
        assert_eq!(code_in("a lone ` stays"), ("a lone ` stays".into(), 0));
        assert_eq!(code_in("``` is no token"), ("` is no token".into(), 1));
    }
}
