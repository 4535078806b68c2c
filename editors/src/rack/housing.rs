//! The look of a series, and where each module of a crate stands.

use egui::{Color32, Rangef, Rect, Vec2, vec2};
use ferrule_device_catalog::FrameStyle;
use ferrule_project_format::{Object, ObjectId, Project};

use crate::theme::hardware;

/// The sizes and colours that follow from a crate's description.
#[derive(Clone, Copy)]
pub struct Housing {
    pub style: FrameStyle,
    pub face: Color32,
    pub print: Color32,
    pub small_print: Color32,
    /// The size of a module that takes one slot.
    pub slot: Vec2,
}

/// The stretch of a crate that one module or one empty slot takes.
pub struct Bay<'a> {
    /// From the left of the first.
    pub span: Rangef,
    pub module: Option<&'a Object>,
    /// From 1, where the crate numbers them.
    pub slot: Option<u32>,
}

impl Housing {
    pub fn of(rack: &Object) -> Self {
        let frame = rack.device.frame.as_ref();
        let style = frame.map_or(FrameStyle::Rail, |frame| frame.style);
        let face = frame.map_or(hardware::FACE, |frame| color(frame.colour));
        let is_light = face.intensity() > 0.55;
        let (print, small_print) =
            if is_light { (hardware::INK, hardware::SMALL_INK) } else { (hardware::PRINT, hardware::SMALL_PRINT) };
        let slot = match style {
            FrameStyle::Blocks => vec2(66.0, 212.0),
            FrameStyle::Rack => vec2(60.0, 222.0),
            _ => vec2(74.0, 232.0),
        };
        Self { style, face, print, small_print, slot }
    }

    /// From left to right. What a module holds, such as a CPU's extension units, stands to its right.
    pub fn bays<'a>(self, project: &'a Project, rack: ObjectId) -> Vec<Bay<'a>> {
        let mut bays: Vec<Bay> = Vec::new();
        let mut push = |module, slot, slots: f32| {
            let left = bays.last().map_or(0.0, |bay| bay.span.max);
            bays.push(Bay { span: Rangef::new(left, left + slots * self.slot.x), module, slot });
        };
        let Some(count) = project.slot_count(rack) else {
            for module in project.subtree(rack).skip(1) {
                push(Some(module), None, module.device.faceplate.as_ref().map_or(1.0, |face| face.width));
            }
            return bays;
        };
        let mut next = 1;
        for module in project.children(rack) {
            let (slot, width) = (project.slot_of(module.id).unwrap_or(next).max(next), module.device.slot_width());
            (next..slot).for_each(|empty| push(None, Some(empty), 1.0));
            push(Some(module), Some(slot), width as f32);
            next = slot + width;
        }
        (next..=count).for_each(|empty| push(None, Some(empty), 1.0));
        bays
    }
}

impl Bay<'_> {
    /// Its part of `row`, the rectangle of all bays, when that is drawn at `scale`.
    pub fn rect(&self, row: Rect, scale: f32) -> Rect {
        Rect::from_x_y_ranges(row.left() + scale * self.span.min..=row.left() + scale * self.span.max, row.y_range())
    }
}

pub fn width_of(bays: &[Bay]) -> f32 {
    bays.last().map_or(0.0, |bay| bay.span.max)
}

/// A colour of the catalog.
pub fn color([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}
