//! The small box in which a value is shown.

use std::sync::Arc;

use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, Galley, Id, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};
use ferrule_image::Value;
use ferrule_translation::tr;

use super::{Moment, Reading};
use crate::theme::{self, VALUE_FONT, icon, signal};

/// How many characters of a text or a list a chip shows beside code. A longer one ends with an ellipsis.
const LONGEST: usize = 40;
/// The same for a prepared value.
const LONGEST_PREPARED: usize = 16;

/// A value in its small box. A forced one has a lock and an F, and a stale one is hollow and struck through.
/// A recorded one has a colour of its own, and a Δ if its scan changed it. A prepared value follows in angle brackets.
pub struct Chip {
    galley: Arc<Galley>,
    width: f32,
    fill: Color32,
    outline: Stroke,
    is_forced: bool,
    description: String,
}

impl Chip {
    /// One without a name stands in a layout, and shortens a text or a list to the room that it has there.
    pub fn new(ui: &Ui, name: Option<&str>, reading: &Reading) -> Self {
        let glyph = ui.fonts_mut(|fonts| fonts.glyph_width(&VALUE_FONT, '0'));
        let signs = if reading.is_forced { 5 } else { 0 } + if reading.moment == Moment::Changed { 2 } else { 0 };
        let fitting = (((ui.available_width() - 8.0) / glyph) as usize).saturating_sub(signs);
        let room = if name.is_some() { LONGEST } else { fitting.clamp(5, 200) };
        let palette = theme::palette(ui);
        let (fill, color, name_color) = match reading {
            _ if reading.is_stale || reading.known().is_none() => (Color32::TRANSPARENT, palette.weak, palette.weak),
            _ if reading.is_forced => (signal::FORCED, signal::TEXT, signal::TEXT),
            _ if reading.moment == Moment::Changed => (signal::RECORDED, signal::TEXT, signal::TEXT),
            _ if reading.moment == Moment::Recorded => (palette.recorded, palette.text, palette.weak),
            _ if reading.truth() == Some(true) => (palette.value_true, palette.text, palette.text),
            _ => (palette.value, palette.text, palette.weak),
        };
        let text = match &reading.value {
            Some(Ok(Value::String { .. } | Value::Array(_) | Value::Structure(_))) => {
                shortened(&reading.text().unwrap_or_default(), room)
            }
            Some(Ok(_)) => reading.text().unwrap_or_default(),
            Some(Err(_)) => "???".into(),
            None => "…".into(),
        };
        let mut job = LayoutJob::default();
        if let Some(name) = name {
            job.append(name, 0.0, TextFormat::simple(egui::FontId::proportional(11.5), name_color));
            job.append(" ", 0.0, TextFormat::simple(VALUE_FONT, color));
        }
        if reading.is_forced {
            job.append(&format!("{}F ", icon::FORCED), 0.0, TextFormat::simple(VALUE_FONT, color));
        }
        if reading.moment == Moment::Changed {
            job.append("Δ ", 0.0, TextFormat::simple(VALUE_FONT, color));
        }
        let strikethrough = if reading.is_stale { Stroke::new(1.0, color) } else { Stroke::NONE };
        job.append(&text, 0.0, TextFormat { strikethrough, ..TextFormat::simple(VALUE_FONT, color) });
        if let Some(prepared) = &reading.prepared {
            let whole = format!("<{}>", shortened(&prepared.literal, LONGEST_PREPARED));
            let fits = name.is_some() || text.chars().count() + whole.chars().count() < room;
            let background = if prepared.fault.is_some() { signal::FAULT } else { signal::PRIMARY };
            let format = TextFormat { background, ..TextFormat::simple(VALUE_FONT, signal::TEXT) };
            job.append(if fits { &whole } else { "<…>" }, 5.0, format);
        }
        let galley = ui.painter().layout_job(job);

        // Room for the usual length of such a value keeps the chips after it from jumping about.
        let usual: usize = match reading.known() {
            _ if reading.prepared.is_some() => 0,
            Some(Value::Bool(_)) => 5,
            Some(Value::Real(_)) if text.len() > 6 => 10,
            Some(Value::Time { .. }) if text.len() > 6 => 10,
            _ => 0,
        };
        let spare = usual.saturating_sub(text.len()) as f32 * glyph;
        let outline = if fill == Color32::TRANSPARENT { Stroke::new(1.0, palette.border) } else { Stroke::NONE };
        Self {
            width: galley.size().x + spare + 8.0,
            galley,
            fill,
            outline,
            is_forced: reading.is_forced,
            description: reading.describe(),
        }
    }

    pub fn size(&self) -> Vec2 {
        vec2(self.width, 16.0)
    }

    /// Adds the chip to a layout. Where it would be cut off, and so read as another value, it shows `###` instead.
    pub fn show(&self, ui: &mut Ui, path: &str) -> Response {
        if self.width > ui.available_width() {
            let signs = if self.is_forced { format!("{}F ###", icon::FORCED) } else { "###".into() };
            let format = self.galley.job.sections.last().map(|section| section.format.clone()).unwrap_or_default();
            let galley = ui.painter().layout_job(LayoutJob::single_section(signs, format));
            let cut = Self { width: galley.size().x + 8.0, galley, description: self.description.clone(), ..*self };
            let (id, rect) = ui.allocate_space(cut.size());
            return cut.show_at(ui, rect, id, path, Sense::hover());
        }
        let (id, rect) = ui.allocate_space(self.size());
        self.show_at(ui, rect, id, path, Sense::hover())
    }

    pub fn show_at(&self, ui: &Ui, rect: Rect, id: Id, path: &str, sense: Sense) -> Response {
        ui.painter().rect(rect, 3.0, self.fill, self.outline, StrokeKind::Inside);
        let position = rect.left_center() + vec2(4.0, -self.galley.size().y / 2.0);
        ui.painter().galley(position, self.galley.clone(), signal::TEXT);
        let response = ui.interact(rect, id, sense);
        let label = || format!("{path} = {}", self.description);
        response.widget_info(|| WidgetInfo::labeled(Role::Label, true, label()));
        response.on_hover_ui(|ui| {
            ui.label(label());
            if sense.senses_click() {
                ui.weak(tr!("Click to write, force or watch it"));
            }
        })
    }
}

fn shortened(text: &str, longest: usize) -> String {
    if text.chars().count() > longest { text.chars().take(longest - 1).chain(['…']).collect() } else { text.into() }
}
