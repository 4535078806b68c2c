//! The lanes of a trace over one axis of time, with zoom and cursors.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use egui::{Align2, EventFilter, FontId, Key, PointerButton, Rect, Response, Role, Ui, WidgetInfo, pos2, vec2};
use egui_plot::{AxisHints, Line, LineStyle, Plot, PlotBounds, PlotTransform, PlotUi, Points, VLine};
use ferrule_image::Elementary;
use ferrule_runtime_link::Trace;
use ferrule_translation::tr;

use super::axis;
use super::thinning::{Curve, count_before, seconds};
use crate::theme::{self, Palette};

const BOOL_HEIGHT: f32 = 26.0;
const AXIS_HEIGHT: f32 = 20.0;
const AXIS_WIDTH: f32 = 52.0;
/// Half the width of a long time label.
const LABEL_REACH: f32 = 30.0;
/// How near to a cursor, in points, a drag takes hold of it.
const REACH: f32 = 6.0;
/// The shortest stretch of time that can be shown, in seconds.
const SHORTEST: f64 = 1e-4;

/// What part of a trace is looked at, and how.
#[derive(Default)]
pub struct TracePlot {
    pub has_own_scales: bool,
    /// The trace that the fields below are about, and whether its trigger had come.
    subject: (u64, bool),
    /// None shows all.
    times: Option<RangeInclusive<f64>>,
    /// The numbers of the samples under A and B.
    cursors: [Option<u64>; 2],
    dragged: Option<usize>,
    /// The widest axis so far, which all lanes get so that their times line up.
    axis_width: f32,
    /// By channel, with the samples, the times and the width that they were made for.
    curves: (Option<CurvesKey>, Vec<Curve>),
    /// A lane had the keyboard in the last frame.
    has_keyboard: bool,
}

type CurvesKey = (u64, u64, RangeInclusive<f64>, usize);

impl TracePlot {
    pub fn is_zoomed(&self) -> bool {
        self.times.is_some()
    }

    pub fn fit(&mut self) {
        (self.times, self.axis_width) = (None, 0.0);
    }

    /// The samples under A and B, counted among those at hand.
    pub fn cursors(&self, trace: &Trace) -> [Option<usize>; 2] {
        let index = |number: u64| Some(number.checked_sub(trace.first)? as usize).filter(|at| *at < trace.count());
        self.cursors.map(|cursor| cursor.filter(|_| self.subject.0 == trace.began).and_then(index))
    }

    /// Draws a trace that has samples, in all the space that is left.
    pub fn show(&mut self, ui: &mut Ui, trace: &Trace, hidden: &HashSet<String>) {
        let subject = (trace.began, trace.triggered.is_some());
        if subject != self.subject {
            let cursors = if subject.0 == self.subject.0 { self.cursors } else { [None; 2] };
            *self = Self { subject, cursors, has_own_scales: self.has_own_scales, ..Self::default() };
        }
        let (first, last) = (seconds(trace, 0), seconds(trace, trace.count() - 1));
        let margin = ((last - first) / 200.0).max(SHORTEST);
        let times = self.times.clone().unwrap_or(first - margin..=last + margin);
        let width = (ui.available_width() * ui.pixels_per_point()).max(1.0) as usize;
        let key = Some((trace.first, trace.next(), times.clone(), width));
        if key != self.curves.0 {
            self.curves =
                (key, (0..trace.channels.len()).map(|index| Curve::new(trace, index, &times, width)).collect());
        }
        self.caption(ui, trace);
        self.has_keyboard = false;

        let shown = (0..trace.channels.len()).filter(|index| !hidden.contains(&trace.channels[*index].path));
        let (bools, numbers): (Vec<_>, Vec<_>) = shown.partition(|at| trace.channels[*at].base == Elementary::Bool);
        let numbers: Vec<_> = numbers.chunks(if self.has_own_scales { 1 } else { usize::MAX }).collect();
        let room = ui.available_height() - AXIS_HEIGHT - 2.0 * (numbers.len() + bools.len()) as f32;
        let share = room / (2 * numbers.len() + bools.len()).max(1) as f32;
        let bool_height = share.min(if numbers.is_empty() { 2.0 * BOOL_HEIGHT } else { BOOL_HEIGHT });
        let number_height = (room - bool_height * bools.len() as f32) / numbers.len().max(1) as f32;
        let lanes = numbers.iter().map(|lane| (*lane, number_height));
        let lanes: Vec<_> = lanes.chain(bools.chunks(1).map(|lane| (lane, bool_height))).collect();
        ui.spacing_mut().item_spacing.y = 2.0;
        for (index, (channels, height)) in lanes.iter().enumerate() {
            self.lane(ui, trace, channels, &times, *height, (index == 0, index + 1 == lanes.len()));
        }
    }

    fn caption(&self, ui: &mut Ui, trace: &Trace) {
        let [a, b] = self.cursors(trace).map(|cursor| cursor.map(|sample| (sample, seconds(trace, sample))));
        let text = match (a, b) {
            (Some((first, a)), Some((second, b))) => {
                tr!("A: {a:.4} s    B: {b:.4} s    B − A: {:.4} s, scans: {}", b - a, second as i64 - first as i64)
            }
            (Some((_, a)), None) => tr!("A: {a:.4} s    A right click sets cursor B."),
            (None, Some((_, b))) => tr!("B: {b:.4} s    A click sets cursor A."),
            (None, None) if self.has_keyboard => {
                tr!("The arrows move cursor A, and with Shift cursor B. + and − zoom.").into()
            }
            (None, None) => {
                tr!("The wheel zooms and a drag pans. A click sets cursor A, and a right click cursor B.").into()
            }
        };
        ui.horizontal(|ui| {
            ui.add_space(self.axis_width.max(AXIS_WIDTH));
            ui.add(egui::Label::new(egui::RichText::new(text).small()).truncate());
        });
    }

    fn lane(
        &mut self,
        ui: &mut Ui,
        trace: &Trace,
        channels: &[usize],
        times: &RangeInclusive<f64>,
        height: f32,
        (is_first, is_last): (bool, bool),
    ) {
        let (palette, is_bool) = (theme::palette(ui), trace.channels[channels[0]].base == Elementary::Bool);
        let extents = channels.iter().filter_map(|channel| self.curves.1[*channel].extent).filter(|_| !is_bool);
        let (low, high) = extents.reduce(|one, other| (one.0.min(other.0), one.1.max(other.1))).unwrap_or((0.0, 1.0));
        // The largest LREALs would overflow the plot's arithmetic.
        let [low, high] = [low, high].map(|value| value.clamp(-1e300, 1e300));
        let margin = if high > low { (high - low) / if is_bool { 4.0 } else { 12.0 } } else { 0.5 };
        let margin = margin.max(high.abs() * 1e-12);
        let (left, width, cursors) = (ui.cursor().left(), ui.available_width(), self.cursors(trace));
        let unit = format!(" {}", crate::settings::unit("s"));
        // A label is centred on its time, so one near the right edge would be cut.
        let last_label = times.end() - (times.end() - times.start()) * f64::from(LABEL_REACH / width.max(1.0));
        let mut plot = Plot::new(("trace", channels[0]))
            .min_size(vec2(64.0, 4.0))
            .height(height.max(4.0) + if is_last { AXIS_HEIGHT } else { 0.0 })
            .width(width - f32::from(theme::PADDING))
            .show_axes([is_last, true])
            .show_grid([true, !is_bool])
            .x_grid_spacer(|input| axis::marks(input.bounds, width / 90.0))
            .y_grid_spacer(|input| if is_bool { Vec::new() } else { axis::marks(input.bounds, height / 20.0) })
            .grid_spacing(1.0..=10.0)
            .custom_x_axes(vec![axis::labels(AxisHints::new_x(), &unit, palette, last_label)])
            .custom_y_axes(vec![
                axis::labels(AxisHints::new_y(), "", palette, f64::INFINITY)
                    .min_thickness(self.axis_width.max(AXIS_WIDTH)),
            ]);
        plot = plot.allow_zoom(false).allow_scroll(false).allow_drag(false).allow_boxed_zoom(false);
        plot = plot.allow_axis_zoom_drag(false).allow_double_click_reset(false).show_x(false).show_y(false);
        let curves = &self.curves.1;
        let shown = plot.grid_color(palette.border).show(ui, |plot| {
            plot.set_plot_bounds(PlotBounds::from_min_max(
                [*times.start(), low - margin],
                [*times.end(), high + margin],
            ));
            channels.iter().for_each(|channel| draw(plot, &curves[*channel], palette, *channel));
            for (_, time, is_trigger) in marks(trace, cursors) {
                let line = VLine::new("", time).color(if is_trigger { palette.error } else { palette.text });
                plot.vline(line.style(if is_trigger { LineStyle::dashed_dense() } else { LineStyle::Solid }));
            }
        });

        let frame = *shown.transform.frame();
        self.axis_width = self.axis_width.max(frame.left() - left);
        let names: Vec<_> = channels.iter().map(|channel| trace.channels[*channel].path.as_str()).collect();
        shown.response.widget_info(|| WidgetInfo::labeled(Role::Image, true, tr!("Plot of {}", names.join(", "))));
        let painter = ui.painter_at(frame);
        let tag = |text: &str, position, anchor: Align2, color| {
            let galley = painter.layout_no_wrap(text.into(), FontId::proportional(11.5), color);
            let rect: Rect = anchor.anchor_size(position, galley.size());
            painter.rect_filled(rect.expand2(vec2(2.0, 0.0)), 2.0, palette.surface.gamma_multiply(0.8));
            painter.galley(rect.min, galley, color);
        };
        if let [name] = names[..] {
            let position = if is_bool { frame.left_center() } else { frame.left_top() + vec2(0.0, 9.0) };
            // A low lane has too few marks to tell its scale.
            let extent = self.curves.1[channels[0]].extent.filter(|_| !is_bool);
            let text =
                extent.map_or(name.into(), |(low, high)| format!("{name}   ≈ {:?} … {:?}", low as f32, high as f32));
            tag(&text, position + vec2(6.0, 0.0), Align2::LEFT_CENTER, palette.curve(channels[0]));
        }
        let below_name = if names.len() == 1 && !is_bool { 18.0 } else { 2.0 };
        for (name, time, is_trigger) in marks(trace, cursors).filter(|_| is_first) {
            let x = shown.transform.position_from_point_x(time) + 4.0;
            match is_trigger {
                true => tag(name, pos2(x, frame.bottom() - 2.0), Align2::LEFT_BOTTOM, palette.error),
                false => tag(name, pos2(x, frame.top() + below_name), Align2::LEFT_TOP, palette.text),
            }
        }
        if shown.response.has_focus() {
            painter.rect_stroke(frame, 2.0, (1.5, palette.accent), egui::StrokeKind::Inside);
            self.take_keys(ui, &shown.response, trace, times);
        }
        self.point(ui, &shown.response, &shown.transform, trace);
    }

    /// Moves the cursors and zooms as the keys say.
    fn take_keys(&mut self, ui: &Ui, response: &Response, trace: &Trace, times: &RangeInclusive<f64>) {
        self.has_keyboard = true;
        let filter = EventFilter { horizontal_arrows: true, ..EventFilter::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
        let is_pressed = |key| ui.input(|input| input.key_pressed(key) && !input.modifiers.command);
        let (cursor, last) = (usize::from(ui.input(|input| input.modifiers.shift)), trace.count() - 1);
        let (start, end) = times.clone().into_inner();
        let (first_seen, last_seen) = (count_before(trace, start), count_before(trace, end));
        let at = self.cursors(trace)[cursor].unwrap_or(first_seen.midpoint(last_seen)).min(last);
        let page = ((last_seen - first_seen) / 10).max(1);
        let moves = [
            (Key::ArrowLeft, at.saturating_sub(1)),
            (Key::ArrowRight, at + 1),
            (Key::PageUp, at.saturating_sub(page)),
            (Key::PageDown, at + page),
            (Key::Home, 0),
            (Key::End, last),
        ];
        let zooms = [(Key::Plus, 0.5), (Key::Equals, 0.5), (Key::Minus, 2.0)];
        if let Some((_, to)) = moves.into_iter().find(|(key, _)| is_pressed(*key)) {
            self.cursors[cursor] = Some(trace.first + to.min(last) as u64);
            let time = seconds(trace, to.min(last));
            let shift = time - time.clamp(start, end);
            self.times = self.is_zoomed().then_some(start + shift..=end + shift);
        } else if let Some((_, factor)) = zooms.into_iter().find(|(key, _)| is_pressed(*key)) {
            let around = self.cursors(trace)[0].map_or(start.midpoint(end), |sample| seconds(trace, sample));
            self.zoom(trace, [start, end].map(|edge| around + (edge - around) * factor), factor);
        } else if !response.gained_focus() {
            return;
        }
        ui.request_repaint();
    }

    /// Shows these times, or all samples once zooming out has brought them into view.
    fn zoom(&mut self, trace: &Trace, [start, end]: [f64; 2], factor: f64) {
        let whole = seconds(trace, trace.count() - 1) - seconds(trace, 0);
        if end - start >= SHORTEST {
            self.times = (factor <= 1.0 || end - start < whole).then_some(start..=end);
        }
    }

    /// Zooms, pans and moves the cursors as the pointer says.
    fn point(&mut self, ui: &Ui, response: &Response, transform: &PlotTransform, trace: &Trace) {
        let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else { return };
        let (time, (start, end)) =
            (transform.value_from_position(pointer).x, transform.bounds().range_x().into_inner());
        if response.drag_started() {
            let origin = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
            let is_near = |sample| (transform.position_from_point_x(seconds(trace, sample)) - origin.x).abs() <= REACH;
            self.dragged = self.cursors(trace).iter().position(|cursor| cursor.is_some_and(is_near));
        }
        let clicked = [PointerButton::Primary, PointerButton::Secondary].iter().position(|it| response.clicked_by(*it));
        let (wheel, pinch) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
        let factor = f64::from((-wheel.y / 200.0).exp() / pinch);
        let shift = f64::from(response.drag_delta().x + wheel.x) * transform.dvalue_dpos()[0];
        if response.double_clicked() {
            self.fit();
        } else if let Some(cursor) = clicked.or(self.dragged.filter(|_| response.dragged())) {
            let after = count_before(trace, time).min(trace.count() - 1);
            let distance = |sample: usize| (seconds(trace, sample) - time).abs();
            let nearest = if after > 0 && distance(after - 1) < distance(after) { after - 1 } else { after };
            self.cursors[cursor] = Some(trace.first + nearest as u64);
        } else if factor != 1.0 || shift != 0.0 {
            self.zoom(trace, [start, end].map(|edge| time + (edge - time) * factor - shift), factor);
        } else {
            return;
        }
        ui.request_repaint();
    }
}

fn draw<'a>(plot: &mut PlotUi<'a>, curve: &'a Curve, palette: &Palette, channel: usize) {
    for points in &curve.lines {
        match points.as_slice() {
            lone @ [_] => plot.points(Points::new("", lone).radius(2.0).color(palette.curve(channel))),
            points => plot.line(Line::new("", points).width(1.5).color(palette.curve(channel)).allow_band(false)),
        }
    }
}

/// The trigger and the cursors: the name and the time of each, and whether it is the trigger.
fn marks(trace: &Trace, cursors: [Option<usize>; 2]) -> impl Iterator<Item = (&'static str, f64, bool)> {
    let cursors = ["A", "B"].into_iter().zip(cursors).filter_map(|(name, at)| Some((name, seconds(trace, at?), false)));
    trace.triggered.map(|_| (tr!("Trigger"), 0.0, true)).into_iter().chain(cursors)
}
