//! The places of a crate during a drag: the legal ones light up, and the one under the pointer takes the drop.

use egui::{Rect, StrokeKind, Ui};
use ferrule_project_format::Object;
use ferrule_translation::tr;

use super::housing::Bay;
use crate::drag::Drag;
use crate::theme;
use crate::{Place, View, widgets};

const GAP_WIDTH: f32 = 8.0;

/// `row` is the rectangle of the bays, and `area` all in which a drop counts.
pub fn show(ui: &Ui, view: &mut View, rack: &Object, bays: &[Bay], row: Rect, area: Rect) {
    let Some(drag) = Drag::current(ui) else { return };
    let (good, targets) = (theme::palette(ui).good, targets(view, &drag, rack, bays, row));
    for (rect, place) in targets.iter().filter(|(rect, _)| ui.is_rect_visible(*rect)) {
        if drag.refusal(ui, view.project, *place).is_none() {
            let opacity = if rect.width() > GAP_WIDTH { 0.3 } else { 0.7 };
            ui.painter().rect(*rect, 3.0, good.gamma_multiply(opacity), (1.0, good), StrokeKind::Inside);
            let name = tr!("Legal place {}", place.index.map_or(0, |index| index + 1));
            widgets::name_area(ui, *rect, ui.scope_id().with(("legal", place)), &name);
        }
    }
    let Some(pointer) = ui.pointer_latest_pos().filter(|_| ui.rect_contains_pointer(area)) else { return };
    let distance = |(rect, _): &&(Rect, Place)| rect.distance_sq_to_pos(pointer);
    let nearest = targets.iter().min_by(|one, other| distance(one).total_cmp(&distance(other)));
    // The bare rail is the obvious place to drop on, and means the last place that is legal.
    let is_legal = |(_, place): &&(Rect, Place)| drag.refusal(ui, view.project, *place).is_none();
    let last = || targets.iter().rev().take(2).find(is_legal);
    let chosen = (pointer.x > row.right() + GAP_WIDTH).then(last).flatten().or(nearest);
    let (rect, place) = chosen.copied().unwrap_or((row, Place::within(rack.id)));
    let color = drag.hover(ui, view, place);
    let fill = color.gamma_multiply(if rect.width() > GAP_WIDTH { 0.35 } else { 1.0 });
    ui.painter().rect(rect, 3.0, fill, (2.5, color), StrokeKind::Middle);
}

/// The modules that hold what is dragged, if there are any. Else the slots, or the gaps between the modules.
fn targets(view: &View, drag: &Drag, rack: &Object, bays: &[Bay], row: Rect) -> Vec<(Rect, Place)> {
    let modules = || bays.iter().filter_map(|bay| Some((bay.rect(row, 1.0), bay.module?)));
    let holds = |module: &Object| drag.device(view.project).is_some_and(|device| module.device.accepts(device));
    let holders: Vec<_> =
        modules().filter(|(_, module)| holds(module)).map(|(rect, module)| (rect, Place::within(module.id))).collect();
    if !holders.is_empty() || bays.is_empty() {
        return holders;
    }
    if view.project.slot_count(rack.id).is_some() {
        let slot = |bay: &Bay| Some((bay.rect(row, 1.0), Place::at(rack.id, bay.slot? as usize - 1)));
        return bays.iter().filter_map(slot).collect();
    }
    let lefts = modules().filter(|(_, module)| module.parent == Some(rack.id)).map(|(rect, _)| rect.left());
    let gap = |x: f32| Rect::from_x_y_ranges(x - GAP_WIDTH / 2.0..=x + GAP_WIDTH / 2.0, row.y_range().expand(3.0));
    lefts.chain([row.right()]).enumerate().map(|(index, x)| (gap(x), Place::at(rack.id, index))).collect()
}
