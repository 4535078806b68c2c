//! Values from the controller, and the one way in which they are shown.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, Galley, Id, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};
use ferrule_image::Value;
use ferrule_project_format::Project;

use crate::theme::{self, VALUE_FONT, icon, signal};

/// How many characters of a value a chip shows. A longer one ends with an ellipsis.
const LONGEST: usize = 40;

/// The latest values, by path. It notes which paths the views ask for, so that only those are monitored.
#[derive(Default)]
pub struct LiveValues {
    pub readings: HashMap<Probe, Reading>,
    /// The paths of all that is forced, whether or not a view asks for it.
    pub forces: Vec<String>,
    /// The project as the controller has it, if the application is a build of this project.
    pub loaded: Option<Project>,
    /// How many parameters were changed online.
    pub tuned: usize,
    /// Whether forms and tables show and change the controller's parameters, in place of the project's.
    pub is_tuning: bool,
    pub tasks: crate::tasks::TaskReadings,
    pub is_running: bool,
    pub has_exception: bool,
    /// The link is down, so every value is only the last one seen.
    pub is_stale: bool,
    /// The values are those of a recorded scan, so nothing can be written.
    pub is_recorded: bool,
    asked: RefCell<BTreeSet<Probe>>,
}

/// A variable to monitor.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Probe {
    pub path: String,
    /// The level of the halted call stack that the path starts from.
    pub call: Option<usize>,
}

/// What is known about one variable.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    /// The value or why there is none. Absent until the controller has answered.
    pub value: Option<Result<Value, String>>,
    pub type_name: String,
    pub is_forced: bool,
    pub is_stale: bool,
    pub moment: Moment,
}

/// When a variable had its value.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Moment {
    #[default]
    Now,
    /// At the end of a recorded scan.
    Recorded,
    /// The same, and that scan changed it.
    Changed,
}

impl LiveValues {
    /// The reading of a variable, by its whole path.
    pub fn read(&self, path: &str) -> Reading {
        self.probe(Probe { path: path.to_owned(), call: None })
    }

    pub fn probe(&self, probe: Probe) -> Reading {
        let reading = self.readings.get(&probe).cloned().unwrap_or_default();
        self.asked.borrow_mut().insert(probe);
        Reading { is_stale: self.is_stale, ..reading }
    }

    /// The paths that were read since the last call.
    pub fn take_asked(&mut self) -> BTreeSet<Probe> {
        self.asked.take()
    }
}

impl Reading {
    pub fn unavailable(cause: impl Into<String>) -> Self {
        Self { value: Some(Err(cause.into())), ..Self::default() }
    }

    pub fn known(&self) -> Option<&Value> {
        self.value.as_ref()?.as_ref().ok()
    }

    pub fn truth(&self) -> Option<bool> {
        if let Value::Bool(truth) = self.known()? { Some(*truth) } else { None }
    }

    pub fn real(&self) -> Option<f32> {
        if let Value::Real(number) = self.known()? { Some(*number) } else { None }
    }

    /// The value in words, for a tooltip or a screen reader.
    pub fn describe(&self) -> String {
        let forced = if self.is_forced { ", forced" } else { "" };
        let stale = if self.is_stale { ", stale" } else { "" };
        let moment = ["", ", recorded", ", recorded, changed in this scan"][self.moment as usize];
        match &self.value {
            Some(Ok(value)) => format!("{value}{forced}{stale}{moment}"),
            Some(Err(cause)) => format!("unavailable: {cause}"),
            None => "not read yet".into(),
        }
    }
}

/// A value in its small box. A forced one has a lock and an F, and a stale one is hollow and struck through.
/// A recorded one has a colour of its own, and a Δ if its scan changed it.
pub struct Chip {
    galley: Arc<Galley>,
    width: f32,
    fill: Color32,
    outline: Stroke,
    description: String,
}

impl Chip {
    pub fn new(ui: &Ui, name: Option<&str>, reading: &Reading) -> Self {
        let palette = theme::palette(ui);
        let (fill, color, name_color) = match reading {
            _ if reading.is_stale || reading.known().is_none() => (Color32::TRANSPARENT, palette.weak, palette.weak),
            _ if reading.is_forced => (signal::FORCED, signal::TEXT, signal::TEXT),
            _ if reading.moment == Moment::Changed => (signal::RECORDED, signal::TEXT, signal::TEXT),
            _ if reading.moment == Moment::Recorded => (palette.recorded, palette.text, palette.weak),
            _ if reading.truth() == Some(true) => (palette.value_true, palette.text, palette.text),
            _ => (palette.value, palette.text, palette.weak),
        };
        let mut text = match &reading.value {
            Some(Ok(value)) => value.to_string(),
            Some(Err(_)) => "???".into(),
            None => "…".into(),
        };
        if let Some((end, _)) = text.char_indices().nth(LONGEST) {
            text.replace_range(end.., "…");
        }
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
        let galley = ui.painter().layout_job(job);

        // Room for the usual length of such a value keeps the chips after it from jumping about.
        let usual: usize = match reading.known() {
            Some(Value::Bool(_)) => 5,
            Some(Value::Real(_)) if text.len() > 6 => 10,
            Some(Value::Time { .. }) if text.len() > 6 => 10,
            _ => 0,
        };
        let spare = usual.saturating_sub(text.len()) as f32 * ui.fonts_mut(|fonts| fonts.glyph_width(&VALUE_FONT, '0'));
        let outline = if fill == Color32::TRANSPARENT { Stroke::new(1.0, palette.border) } else { Stroke::NONE };
        Self { width: galley.size().x + spare + 8.0, galley, fill, outline, description: reading.describe() }
    }

    pub fn size(&self) -> Vec2 {
        vec2(self.width, 16.0)
    }

    /// Adds the chip to a layout. Where it would be cut off, and so read as another value, it shows `###` instead.
    pub fn show(&self, ui: &mut Ui, path: &str) -> Response {
        if self.width > ui.available_width() {
            return ui.weak("###").on_hover_text(&self.description);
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
                ui.weak("Click to watch, write or force it");
            }
        })
    }
}
