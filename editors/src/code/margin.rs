//! The margin: line numbers, breakpoints, the lines that ran, and the arrow at the current statement.

use std::ops::Range;

use egui::{Align2, Color32, CursorIcon, Painter, Pos2, Rect, Role, Sense, Shape, Stroke, Ui, WidgetInfo, pos2, vec2};
use ferrule_runtime_link::PointRules;
use ferrule_translation::{received, tr};

use super::buffer::Buffer;
use super::marks::{Breakpoint, Marks};
use crate::debugging::{PointSettings, Standing};
use crate::theme::{self, CODE_LINE_HEIGHT, Palette, VALUE_FONT, icon};

const FOLD_WIDTH: f32 = 14.0;

/// A click on the margin of a line.
#[derive(Clone, Copy)]
pub struct MarginClick {
    pub line: usize,
    pub is_secondary: bool,
}

pub fn width(line_count: usize) -> f32 {
    FOLD_WIDTH + 28.0 + 7.5 * (line_count.max(10).ilog10() + 1) as f32
}

/// Draws the margin of `lines`, each of which comes with the height of its top.
pub fn show(ui: &mut Ui, rect: Rect, lines: &[(usize, f32)], caret_line: usize, marks: &Marks) -> Option<MarginClick> {
    let rect = rect.with_max_x(rect.right() - FOLD_WIDTH);
    let (palette, painter) = (theme::palette(ui), ui.painter_at(rect));
    let mut clicked = None;
    for (line, y) in lines.iter().copied() {
        let row = Rect::from_x_y_ranges(rect.x_range(), y..=y + CODE_LINE_HEIGHT);
        let breakpoint = marks.breakpoints.iter().find(|breakpoint| breakpoint.line == line);
        let halt = marks.halt.as_ref().filter(|halt| halt.line == line);
        let response = ui.interact(row.intersect(rect), ui.scope_id().with(("margin", line)), Sense::CLICK);
        response.widget_info(|| {
            let state = halt.map(|halt| if halt.is_caller { tr!("chosen call") } else { tr!("current statement") });
            let name = tr!("Line {}", line + 1);
            let words: Vec<_> =
                [&*name].into_iter().chain(state).chain(marks.has_run(line).then_some(tr!("ran"))).collect();
            WidgetInfo::selected(Role::CheckBox, true, breakpoint.is_some(), words.join(", "))
        });

        let color = if line == caret_line { palette.text } else { palette.weak.gamma_multiply(0.75) };
        painter.text(row.right_center() - vec2(6.0, 0.0), Align2::RIGHT_CENTER, line + 1, VALUE_FONT, color);
        if marks.has_run(line) {
            painter.rect_filled(row.with_min_x(row.right() - 4.0), 0.0, palette.good);
        }
        let center = pos2(row.left() + 12.0, row.center().y);
        match breakpoint {
            Some(Breakpoint { settings, standing, .. }) => {
                breakpoint_mark(&painter, palette, center, settings, standing)
            }
            None if response.hovered() => _ = painter.circle_filled(center, 6.0, palette.error.gamma_multiply(0.3)),
            None => {}
        }
        if let Some(halt) = halt {
            let arrow = [vec2(-3.0, -5.5), vec2(7.0, 0.0), vec2(-3.0, 5.5)].map(|corner| center + corner);
            let fill = if halt.is_caller { palette.surface } else { palette.halted };
            painter.add(Shape::convex_polygon(arrow.into(), fill, Stroke::new(1.2, palette.text)));
        }
        let response =
            response.on_hover_cursor(CursorIcon::PointingHand).on_hover_ui(|ui| _ = ui.label(tip(breakpoint)));
        let is_secondary = response.secondary_clicked();
        clicked = clicked.or((response.clicked() || is_secondary).then_some(MarginClick { line, is_secondary }));
    }
    clicked
}

/// Draws the arrows of the blocks that start on `lines`. Returns the inner lines of the one that was clicked.
pub fn fold_arrows(ui: &mut Ui, rect: Rect, lines: &[(usize, f32)], buffer: &Buffer) -> Option<Range<usize>> {
    let runs = lines.chunk_by(|above, below| above.0 + 1 == below.0);
    let blocks: Vec<_> = runs.flat_map(|run| buffer.foldable(run[0].0..run[0].0 + run.len(), true)).collect();
    let (palette, painter, mut clicked) = (theme::palette(ui), ui.painter_at(rect), None);
    let strength = if ui.rect_contains_pointer(rect) { 1.0 } else { 0.35 };
    for (line, y) in lines.iter().copied() {
        let folded = buffer.folds.under(line);
        let Some(inner) = folded.clone().or(blocks.iter().find(|it| it.start == line + 1).cloned()) else { continue };
        let area = Rect::from_x_y_ranges(rect.right() - FOLD_WIDTH..=rect.right(), y..=y + CODE_LINE_HEIGHT);
        let (arrow, color) = match folded {
            Some(_) => (icon::COLLAPSED, palette.accent),
            None => (icon::EXPANDED, palette.weak.gamma_multiply(strength)),
        };
        painter.text(area.center(), Align2::CENTER_CENTER, arrow, VALUE_FONT, color);
        let response = ui.interact(area.intersect(rect), ui.scope_id().with(("fold", line)), Sense::CLICK);
        response.widget_info(|| {
            let name = if folded.is_some() { tr!("Unfold line {}", line + 1) } else { tr!("Fold line {}", line + 1) };
            WidgetInfo::labeled(Role::Button, true, name)
        });
        clicked = clicked.or(response.on_hover_cursor(CursorIcon::PointingHand).clicked().then_some(inner));
    }
    clicked
}

/// A circle halts, with two bars if only sometimes, and a diamond logs. It is hollow unless the controller has it, grey
/// and struck through if disabled, and crossed if refused.
pub fn breakpoint_mark(
    painter: &Painter,
    palette: &Palette,
    center: Pos2,
    settings: &PointSettings,
    standing: &Standing,
) {
    let is_armed = !settings.is_disabled && matches!(standing, Standing::Armed { .. });
    let color = if settings.is_disabled { palette.weak } else { palette.error };
    let (fill, ink) = if is_armed { (color, palette.surface) } else { (Color32::TRANSPARENT, color) };
    if settings.rules.message.is_empty() {
        painter.circle(center, 5.0, fill, Stroke::new(1.5, color));
    } else {
        let corners = [vec2(0.0, -6.5), vec2(6.5, 0.0), vec2(0.0, 6.5), vec2(-6.5, 0.0)];
        painter.add(Shape::convex_polygon(corners.map(|corner| center + corner).into(), fill, Stroke::new(1.5, color)));
    }
    let is_restricted =
        settings.rules != PointRules { message: settings.rules.message.clone(), ..PointRules::default() };
    let strokes: &[[f32; 4]] = match standing {
        _ if settings.is_disabled => &[[-5.0, 5.0, 5.0, -5.0]],
        Standing::Refused(_) => &[[-3.0, 3.0, 3.0, -3.0], [-3.0, -3.0, 3.0, 3.0]],
        _ if is_restricted => &[[-3.0, -1.5, 3.0, -1.5], [-3.0, 1.5, 3.0, 1.5]],
        _ => &[],
    };
    for [x, y, to_x, to_y] in strokes {
        painter.line_segment([center + vec2(*x, *y), center + vec2(*to_x, *to_y)], Stroke::new(1.3, ink));
    }
}

fn tip(breakpoint: Option<&Breakpoint>) -> String {
    let Some(Breakpoint { settings, standing, .. }) = breakpoint else {
        return tr!("Set a breakpoint (F9). A right click sets one with a condition, or a log point.").into();
    };
    let state = match standing {
        _ if settings.is_disabled => tr!("It is disabled (Ctrl+F9).").into(),
        Standing::Waiting => tr!("It waits until the controller has this code.").into(),
        Standing::Armed { hits, .. } => tr!("Hits: {hits}."),
        Standing::Refused(cause) => tr!("The controller has refused it: {}.", received(cause)),
    };
    format!("{}. {state}\n{}", settings.describe(), tr!("A click removes it, and a right click shows its properties."))
}
