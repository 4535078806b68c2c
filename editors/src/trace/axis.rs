//! The marks on a plot's axes. The library's own go by powers of ten, which leaves a low lane without any.

use egui::FontId;
use egui_plot::{AxisHints, GridMark};

use crate::theme::Palette;

/// At most about `count` marks, a step of 1, 2 or 5 times a power of ten apart.
pub fn marks((low, high): (f64, f64), count: f32) -> Vec<GridMark> {
    let least = (high - low) / f64::from(count.max(2.0));
    let power = 10_f64.powf(least.log10().floor());
    let step_size = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= least).unwrap_or(10.0) * power;
    let values = (0..100).map(|index| ((low / step_size).ceil() + f64::from(index)) * step_size);
    values.take_while(|value| *value <= high).map(|value| GridMark { value, step_size }).collect()
}

/// Labels each mark with its number and a unit.
pub fn labels<'a>(axis: AxisHints<'a>, unit: &'a str, palette: &Palette, last: f64) -> AxisHints<'a> {
    let axis = axis.label_spacing(1.0..=2.0).tick_label_color(palette.weak).tick_label_font(FontId::proportional(11.5));
    axis.formatter(move |mark, _| if mark.value > last { String::new() } else { format!("{}{unit}", number(mark)) })
}

/// With the digits that tell it from its neighbours.
fn number(GridMark { value, step_size }: GridMark) -> String {
    let exponent = (step_size.log10() + 1e-6).floor();
    match value {
        0.0 => "0".into(),
        _ if (-6.0..7.0).contains(&exponent) => format!("{value:.*}", (-exponent).max(0.0) as usize),
        _ => format!("{value:.*e}", (value.abs().log10().floor() - exponent).clamp(0.0, 15.0) as usize),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn labels_are_round_and_differ() {
        let labels = |bounds, count| super::marks(bounds, count).into_iter().map(super::number).collect::<Vec<_>>();
        assert_eq!(labels((1.4, 3.2), 5.0), ["1.5", "2.0", "2.5", "3.0"]);
        assert_eq!(labels((-0.03, 0.03), 4.0), ["-0.02", "0", "0.02"]);
        assert_eq!(labels((1.79e19, 1.85e19), 4.0), ["1.80e19", "1.82e19", "1.84e19"]);
        assert!(labels((f64::NAN, 1.0), 4.0).is_empty());
    }
}
