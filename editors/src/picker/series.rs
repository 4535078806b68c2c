//! Choosing a series of controllers, by a picture of each.

use std::sync::Arc;

use egui::{Align2, FontId, Key, Rect, Sense, StrokeKind, Ui, WidgetInfo, vec2};
use ferrule_device_catalog::{Catalog, Device, Role};
use ferrule_project_format::Project;
use ferrule_translation::tr;

use crate::theme::{self, icon};
use crate::{rack, widgets};

const COLUMNS: usize = 3;
const CARD_HEIGHT: f32 = 132.0;

/// The controllers of one series. One that has no series, as a data server, stands alone.
pub struct Series {
    pub name: String,
    pub controllers: Vec<Arc<Device>>,
    /// A new project of its first controller, to draw.
    sample: Option<Project>,
}

impl Series {
    /// That of the default controller comes first, and those without a bus last.
    pub fn all(catalog: &Catalog) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for device in catalog.controllers() {
            let name = device.series.as_ref().unwrap_or(&device.model);
            match all.iter_mut().find(|series| series.name == *name) {
                Some(series) => series.controllers.push(device.clone()),
                None => {
                    let sample = Project::new(&device.model).ok();
                    all.push(Self { name: name.clone(), controllers: vec![device.clone()], sample });
                }
            }
        }
        all.sort_by_key(|series| {
            let is_default = series.controllers.iter().any(|device| device.model == Catalog::DEFAULT_CONTROLLER);
            (!is_default, series.controllers[0].series.is_none())
        });
        all
    }

    /// A card for each series, chosen by a click or the arrow keys. Returns whether one was double-clicked.
    pub fn choose(ui: &mut Ui, all: &[Self], chosen: &mut usize) -> bool {
        let row = COLUMNS as isize;
        for (key, step) in [(Key::ArrowLeft, -1), (Key::ArrowRight, 1), (Key::ArrowUp, -row), (Key::ArrowDown, row)] {
            if ui.input(|input| input.key_pressed(key)) {
                widgets::keep_focus(ui);
                *chosen = chosen.checked_add_signed(step).filter(|next| *next < all.len()).unwrap_or(*chosen);
            }
        }
        let cell = vec2(ui.available_width() / COLUMNS as f32, CARD_HEIGHT);
        let (_, area) = ui.allocate_space(vec2(ui.available_width(), cell.y * all.len().div_ceil(COLUMNS) as f32));
        let mut is_taken = false;
        for (index, series) in all.iter().enumerate() {
            let corner = area.min + vec2((index % COLUMNS) as f32, (index / COLUMNS) as f32) * cell;
            let response = series.card(ui, Rect::from_min_size(corner, cell).shrink(5.0), index == *chosen);
            if response.clicked() {
                *chosen = index;
            }
            is_taken |= response.double_clicked();
        }
        is_taken
    }

    fn card(&self, ui: &Ui, rect: Rect, is_chosen: bool) -> egui::Response {
        let (palette, painter, inner) = (theme::palette(ui), ui.painter(), rect.shrink(10.0));
        let response = ui.interact(rect, ui.scope_id().with(&self.name), Sense::CLICK);
        response.widget_info(|| WidgetInfo::selected(egui::Role::RadioButton, true, is_chosen, &self.name));
        let outline = if is_chosen || response.hovered() { palette.accent } else { palette.border };
        let fill = if is_chosen { palette.selection } else { palette.stripe };
        painter.rect(rect, 6.0, fill, (1.0, outline), StrokeKind::Inside);
        let title = format!("{} {}", if is_chosen { icon::CHOSEN } else { icon::NOT_CHOSEN }, self.name);
        painter.text(inner.left_top(), Align2::LEFT_TOP, title, FontId::proportional(16.0), palette.text);
        let detail = match &self.controllers[..] {
            [only] => only.title.text().to_owned(),
            several => tr!("{} CPU models", several.len()),
        };
        painter.text(inner.left_bottom(), Align2::LEFT_BOTTOM, detail, FontId::proportional(12.0), palette.weak);
        let picture = inner.with_min_y(inner.top() + 24.0).with_max_y(inner.bottom() - 18.0);
        let sample = self.sample.as_ref();
        match sample
            .and_then(|project| Some((project, project.with_role(project.active_controller(), Role::Crate).next()?)))
        {
            Some((project, base)) => rack::miniature::paint(ui, picture, project, base, None),
            None => {
                _ = painter.text(
                    picture.left_center(),
                    Align2::LEFT_CENTER,
                    icon::CONTROLLER,
                    FontId::proportional(40.0),
                    palette.weak,
                )
            }
        }
        response
    }
}
