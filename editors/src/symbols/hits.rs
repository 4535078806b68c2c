//! A list of places that were found.

use egui::text::{LayoutJob, TextFormat, TextWrapping};
use egui::{Id, Rect, TextStyle, Ui, vec2};
use ferrule_analysis::Hit;
use ferrule_compiler::analysis::Usage;
use ferrule_translation::tr;

use crate::list::{self, Use};
use crate::theme::{self, VALUE_FONT};
use crate::widgets;

/// What is done with a name, in a word.
pub fn usage_name(usage: Usage) -> &'static str {
    match usage {
        Usage::Declaration => tr!("declaration"),
        Usage::Name => tr!("mention"),
        Usage::Read => tr!("read"),
        Usage::Write => tr!("write"),
        Usage::Call => tr!("call"),
        Usage::Shared => tr!("by reference"),
    }
}

/// Returns the one that is opened. With a `replacement`, each shows what it becomes.
pub fn show<'a>(ui: &mut Ui, id: Id, hits: &[&'a Hit], replacement: Option<&str>) -> Option<&'a Hit> {
    let longest = hits.iter().map(|hit| hit.place.chars().count()).max().unwrap_or(0);
    let used = list::show(ui, id, hits.len(), |ui, index, rect| row(ui, hits[index], rect, longest, replacement));
    used.filter(|(_, used)| *used == Use::Opened).map(|(index, _)| hits[index])
}

/// `longest` is the number of characters in the longest place.
fn row(ui: &Ui, hit: &Hit, rect: Rect, longest: usize, replacement: Option<&str>) -> String {
    let (palette, font) = (theme::palette(ui), TextStyle::Body.resolve(ui.style()));
    let usage = hit.usage.filter(|_| replacement.is_none());
    let is_write = matches!(usage, Some(Usage::Write | Usage::Shared));
    let place_width = (rect.width() * 0.3).min(longest as f32 * 7.0 + 24.0);
    // The end of a path tells more than its start.
    let place = if hit.place.chars().count() as f32 * 7.0 > place_width {
        hit.place.rsplit('/').next().unwrap_or_default()
    } else {
        &hit.place
    };
    let columns = [
        Some((place, palette.accent, place_width)),
        usage.map(|usage| (usage_name(usage), if is_write { palette.error } else { palette.weak }, 100.0)),
        usage.filter(|_| rect.width() > 900.0).map(|_| (&*hit.owner, palette.weak, 150.0)),
    ];
    let mut left = rect.left_center() + vec2(8.0, 0.0);
    for (text, color, width) in columns.into_iter().flatten() {
        let galley = widgets::fitted(ui, text, font.clone(), color, width - 10.0);
        ui.painter().galley(left - vec2(0.0, galley.size().y / 2.0), galley, color);
        left.x += width;
    }
    let room = rect.right() - left.x - 12.0;
    let mut job = LayoutJob { wrap: TextWrapping::truncate_at_width(room), ..LayoutJob::default() };
    let plain = TextFormat::simple(VALUE_FONT, palette.text);
    let (before, found) = (&hit.text[..hit.marked.start], &hit.text[hit.marked.clone()]);
    // What was found must stay in view.
    let cut =
        before.char_indices().rev().nth((room / 16.0) as usize).map(|(start, _)| format!("…{}", &before[start..]));
    job.append(cut.as_deref().unwrap_or(before), 0.0, plain.clone());
    match replacement {
        Some(new) => {
            job.append(
                found,
                0.0,
                TextFormat { background: palette.failed, strikethrough: (1.0, palette.text).into(), ..plain.clone() },
            );
            job.append(new, 0.0, TextFormat { background: palette.good.gamma_multiply(0.25), ..plain.clone() });
        }
        None => {
            job.append(found, 0.0, TextFormat { background: palette.warning.gamma_multiply(0.25), ..plain.clone() })
        }
    }
    job.append(&hit.text[hit.marked.end..], 0.0, plain);
    let galley = ui.painter().layout_job(job);
    ui.painter().galley(left - vec2(0.0, galley.size().y / 2.0), galley, palette.text);
    usage.map_or(format!("{}: {}", hit.place, hit.text), |usage| {
        format!("{}, {}: {}", hit.place, usage_name(usage), hit.text)
    })
}
