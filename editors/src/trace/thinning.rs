//! Turns samples into as few points as the screen can show.

use std::ops::RangeInclusive;

use egui_plot::PlotPoint;
use ferrule_runtime_link::Trace;

/// One channel within a stretch of time.
#[derive(Default)]
pub struct Curve {
    /// Step lines, which end at each gap and wherever there is no number.
    pub lines: Vec<Vec<PlotPoint>>,
    /// The least and the greatest value.
    pub extent: Option<(f64, f64)>,
}

/// The samples that fall on one column of pixels.
struct Column {
    number: i64,
    times: (f64, f64),
    extent: (f64, f64),
    last: f64,
}

/// A sample's time in seconds.
pub fn seconds(trace: &Trace, sample: usize) -> f64 {
    trace.time(sample) as f64 / 1e9
}

/// How many samples lie before a time.
pub fn count_before(trace: &Trace, time: f64) -> usize {
    let (mut low, mut high) = (0, trace.count());
    while low < high {
        let middle = low.midpoint(high);
        if seconds(trace, middle) < time { low = middle + 1 } else { high = middle }
    }
    low
}

impl Curve {
    /// Each column keeps its least and its greatest value, so that no spike is lost.
    pub fn new(trace: &Trace, channel: usize, times: &RangeInclusive<f64>, columns: usize) -> Self {
        let (start, scale) = (*times.start(), columns as f64 / (times.end() - times.start()));
        let samples = count_before(trace, start).saturating_sub(1)..count_before(trace, *times.end()) + 1;
        let (mut curve, mut open, mut is_broken) = (Self::default(), None::<Column>, true);
        for sample in samples.start..samples.end.min(trace.count()) {
            let value = trace.bits(sample, channel).map(|bits| trace.channels[channel].number(bits));
            let (time, value) = (seconds(trace, sample), value.filter(|value| value.is_finite()));
            is_broken |= value.is_none() || trace.follows_gap(sample);
            let (Some(value), number) = (value, ((time - start) * scale).floor() as i64) else { continue };
            if let Some(column) = open.as_mut().filter(|column| column.number == number) {
                column.extent = (column.extent.0.min(value), column.extent.1.max(value));
                (column.times.1, column.last) = (time, value);
                continue;
            }
            open.replace(Column { number, times: (time, time), extent: (value, value), last: value })
                .inspect(|column| curve.add(column));
            if std::mem::take(&mut is_broken) {
                curve.lines.push(Vec::new());
            }
        }
        open.inspect(|column| curve.add(column));
        curve
    }

    fn add(&mut self, Column { times: (first, last), extent: (low, high), last: value, .. }: &Column) {
        let (least, greatest) = self.extent.unwrap_or((*low, *high));
        self.extent = Some((least.min(*low), greatest.max(*high)));
        let Some(line) = self.lines.last_mut() else { return };
        let held = line.last().map(|point| (*first, point.y));
        for (x, y) in held.into_iter().chain([(*first, *low), (*first, *high), (*first, *value), (*last, *value)]) {
            match line.as_mut_slice() {
                [.., end] if (end.x, end.y) == (x, y) => {}
                [.., before, end] if before.y == y && end.y == y => end.x = x,
                _ => line.push(PlotPoint::new(x, y)),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use ferrule_image::Elementary;
    use ferrule_runtime_link::{TraceChannel, TraceState};

    use super::*;

    /// Takes the flags and the value of a sample for each second.
    fn lines(samples: impl IntoIterator<Item = (u64, u64)>, columns: usize) -> Vec<Vec<(f64, f64)>> {
        let words = (0..).zip(samples).flat_map(|(time, (flags, value))| [time * 1_000_000_000, flags, value]);
        let channel = TraceChannel { path: "x".into(), type_name: "INT".into(), base: Elementary::Int, names: vec![] };
        let trace = Trace {
            began: 0,
            settings: Default::default(),
            task: String::new(),
            channels: vec![channel],
            state: TraceState::Stopped,
            triggered: None,
            kept: 0..0,
            first: 0,
            words: words.collect(),
            cost: Default::default(),
        };
        let curve = Curve::new(&trace, 0, &(0.0..=trace.count() as f64), columns);
        curve.lines.iter().map(|line| line.iter().map(|point| (point.x, point.y)).collect()).collect()
    }

    #[test]
    fn lines_are_steps_that_end_at_a_gap_and_at_a_missing_value() {
        let samples = [(0, 1), (0, 1), (0, 3), (Trace::GAP, 4), (0, 4), (1, 0), (0, 5)];
        let expected = [vec![(0.0, 1.0), (2.0, 1.0), (2.0, 3.0)], vec![(3.0, 4.0), (4.0, 4.0)], vec![(6.0, 5.0)]];
        assert_eq!(lines(samples, 700), expected);
    }

    #[test]
    fn thinning_keeps_a_spike_of_one_sample_each_way() {
        let value = |sample| [(12_345, 900), (54_321, 0xFFFF)].iter().find(|it| it.0 == sample).map_or(7, |it| it.1);
        let line = lines((0..100_000).map(|sample| (0, value(sample))), 100).concat();
        assert!(line.len() < 20 && line.contains(&(12_000.0, 900.0)) && line.contains(&(54_000.0, -1.0)), "{line:?}");
    }
}
