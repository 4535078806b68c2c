//! Draws the rows of a comparison.

use std::ops::Range;

use egui::text::{LayoutJob, TextFormat};
use egui::{Align2, Color32, FontId, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use ferrule_project_format::compare::{Fate, Place};
use ferrule_translation::{counted, tr};
use similar::{Algorithm, DiffTag};

use super::rows::{Differences, Row};
use crate::code::Highlight;
use crate::theme::{self, CODE_FONT, icon};
use crate::widgets;

/// For a line's number and its sign.
const GUTTER: f32 = 60.0;
/// A longer line is cut short, in bytes.
const LONGEST: usize = 4000;
/// Lines with more words are marked from their first difference to their last.
const MOST_WORDS: usize = 400;
const HEADING: FontId = FontId::proportional(13.0);

/// One side of a row.
#[derive(Default)]
struct Cell {
    number: Option<usize>,
    text: String,
    colors: Vec<(Range<usize>, Highlight)>,
    /// Faint words after the text.
    remark: String,
}

pub(super) fn titles(ui: &mut Ui, titles: [&str; 2]) {
    let palette = theme::palette(ui);
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 24.0), Sense::hover());
    ui.painter().rect_filled(rect, 0.0, palette.chrome);
    for (side, (half, title)) in halves(rect).into_iter().zip(titles).enumerate() {
        let text =
            widgets::fitted(ui, &format!("{}  {title}", ["−", "+"][side]), HEADING, palette.text, half.width() - 16.0);
        ui.painter().galley(half.left_center() + vec2(8.0, -text.size().y / 2.0), text, palette.text);
        let response = ui.interact(half, ui.scope_id().with(("title", side)), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Heading, true, title));
        response.on_hover_text(title);
    }
    ui.add_space(-ui.spacing().item_spacing.y);
}

/// By how much the longest line is wider than its side.
pub(super) fn overflow(ui: &Ui, differences: &Differences, width: f32) -> f32 {
    let character = ui.painter().layout_no_wrap("0".repeat(10), CODE_FONT, Color32::PLACEHOLDER).size().x / 10.0;
    (differences.widest.min(LONGEST) as f32 * character + GUTTER + 16.0 - width / 2.0).max(0.0)
}

/// Returns the row in words, for a screen reader.
pub(super) fn row(ui: &Ui, rect: Rect, differences: &Differences, row: &Row, shift: f32) -> String {
    let (palette, comparison) = (theme::palette(ui), &differences.comparison);
    let heading = |icon: &str, text: String, fill: Color32, color: Color32| {
        ui.painter().rect_filled(rect, 0.0, fill);
        let galley = widgets::fitted(ui, &format!("{icon}  {text}"), HEADING, color, rect.width() - 190.0);
        ui.painter().galley(rect.left_center() + vec2(8.0, -galley.size().y / 2.0), galley, color);
        text
    };
    match *row {
        Row::Hardware => heading(icon::TREE, tr!("Hardware and settings").into(), palette.selection, palette.text),
        Row::File(file) => {
            let (change, [removed, added]) = (&comparison.files[file], differences.listings[file].counts);
            let text = format!("{}: {}, −{removed} +{added}", change.path, fate(change.fate()));
            heading(icon::SOURCE, text, palette.selection, palette.text)
        }
        Row::Object(index) => {
            let object = &comparison.objects[index];
            let text = format!("{}/{} ({}): {}", object.controller, object.name, object.model, fate(object.fate));
            heading(icon::MODULE, text, palette.chrome, palette.text)
        }
        Row::Fold { count, .. } => {
            heading(icon::UNFOLD, counted(count, "unchanged line", "unchanged lines"), palette.stripe, palette.weak)
        }
        Row::Place(index) => {
            let cell = |Place { parent, position }: &Place| {
                let parent = parent.as_deref().unwrap_or(tr!("Controllers"));
                Cell { text: tr!("{parent}, position {position}"), ..Cell::default() }
            };
            cells(ui, rect, comparison.objects[index].places.each_ref().map(|it| it.as_ref().map(cell)), false, shift)
        }
        Row::Value(object, index) => {
            let change = differences.value(object, index);
            let remark = change.label.as_ref().map_or("", |label| label.text());
            let cell = |value: &ferrule_device_catalog::Value| {
                let text = format!("{} = {}", change.key, value.to_string().replace('\n', " ¶ "));
                Cell { text, remark: remark.into(), ..Cell::default() }
            };
            cells(ui, rect, change.values.each_ref().map(|value| value.as_ref().map(cell)), false, shift)
        }
        Row::Line { file, lines, is_same } => {
            let (listing, texts) = (&differences.listings[file], comparison.files[file].texts());
            let cell = |side: usize| {
                let (whole, text) = (listing.lines[side][lines[side]?].clone(), texts[side]);
                let line = whole.start..text.floor_char_boundary(whole.end.min(whole.start + LONGEST));
                let colors = &listing.colors[side];
                let colors = colors[colors.partition_point(|(range, _)| range.end <= line.start)..].iter();
                let colors = colors.take_while(|(range, _)| range.start < line.end).map(|(range, highlight)| {
                    (range.start.saturating_sub(line.start)..range.end.min(line.end) - line.start, *highlight)
                });
                let remark = match () {
                    () if line != whole => "…",
                    () if !is_same && whole.end == text.len() => tr!("(no line end)"),
                    () => "",
                };
                let (colors, number) = (colors.collect(), lines[side].map(|line| line + 1));
                Some(Cell { number, text: text[line].into(), colors, remark: remark.into() })
            };
            cells(ui, rect, [0, 1].map(cell), is_same, shift)
        }
    }
}

fn fate(fate: Fate) -> &'static str {
    match fate {
        Fate::Added => tr!("only on the right"),
        Fate::Removed => tr!("only on the left"),
        Fate::Moved => tr!("in another place"),
        Fate::Changed => tr!("differs"),
    }
}

fn halves(rect: Rect) -> [Rect; 2] {
    rect.split_left_right_at_fraction(0.5).into()
}

fn cells(ui: &Ui, rect: Rect, cells: [Option<Cell>; 2], is_same: bool, shift: f32) -> String {
    let palette = theme::palette(ui);
    let marks = match &cells {
        [Some(old), Some(new)] if !is_same => changed_words([&old.text, &new.text]),
        _ => Default::default(),
    };
    let mut words = Vec::new();
    for (side, half) in halves(rect).into_iter().enumerate() {
        let Some(cell) = &cells[side] else {
            ui.painter().rect_filled(half, 0.0, palette.stripe);
            continue;
        };
        let (tint, sign) = [(palette.error, "−"), (palette.good, "+")][side];
        let write = |x: f32, text: &str, color| {
            ui.painter().text(half.left_center() + vec2(x, 0.0), Align2::RIGHT_CENTER, text, theme::VALUE_FONT, color);
        };
        if !is_same {
            ui.painter().rect_filled(half, 0.0, palette.surface.lerp_to_gamma(tint, 0.11));
            write(GUTTER - 5.0, sign, tint);
        }
        if let Some(number) = cell.number {
            write(GUTTER - 18.0, &number.to_string(), palette.weak);
        }
        let galley = ui.painter().layout_job(job(ui, cell, &marks[side], palette.surface.lerp_to_gamma(tint, 0.32)));
        let corner = half.left_center() + vec2(GUTTER - shift, -galley.size().y / 2.0);
        ui.painter_at(half.with_min_x(half.left() + GUTTER)).galley(corner, galley, palette.text);
        words.push(if is_same { cell.text.clone() } else { format!("{sign} {}", cell.text) });
    }
    ui.painter().vline(rect.center().x, rect.y_range(), (1.0, palette.border));
    words.dedup();
    words.join(" ")
}

fn job(ui: &Ui, cell: &Cell, marks: &[Range<usize>], marked: Color32) -> LayoutJob {
    let palette = theme::palette(ui);
    let ranges = cell.colors.iter().map(|(range, _)| range).chain(marks);
    let mut bounds: Vec<usize> =
        ranges.flat_map(|range| [range.start, range.end]).chain([0, cell.text.len()]).collect();
    bounds.sort_unstable();
    bounds.dedup();
    let mut job = LayoutJob::default();
    for piece in bounds.windows(2) {
        let highlight =
            cell.colors.iter().find(|(range, _)| range.contains(&piece[0])).map(|(_, highlight)| *highlight);
        // The colours of code are too faint on a mark.
        let format = match marks.iter().any(|range| range.contains(&piece[0])) {
            true => TextFormat { background: marked, ..TextFormat::simple(CODE_FONT, palette.text) },
            false => TextFormat::simple(CODE_FONT, palette.code(highlight)),
        };
        job.append(cell.text.get(piece[0]..piece[1]).unwrap_or_default(), 0.0, format);
    }
    job.append(&cell.remark, 14.0, TextFormat::simple(FontId::proportional(12.0), palette.weak));
    job
}

/// The bytes of each line that the other lacks, in whole words.
fn changed_words(lines: [&str; 2]) -> [Vec<Range<usize>>; 2] {
    let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    let words: [Vec<&[u8]>; 2] =
        lines.map(|line| line.as_bytes().chunk_by(|a, b| is_letter(a) && is_letter(b)).collect());
    let [old, new] = &words;
    let ranges: Vec<[Range<usize>; 2]> = if old.len().max(new.len()) > MOST_WORDS {
        let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(a, b)| a == b).count();
        vec![[head..old.len() - tail, head..new.len() - tail]]
    } else {
        let stretches = similar::capture_diff_slices(Algorithm::Myers, old, new).into_iter();
        stretches.filter(|it| it.tag() != DiffTag::Equal).map(|it| [it.old_range(), it.new_range()]).collect()
    };
    [0, 1].map(|side| {
        let offset = |count: usize| words[side][..count].iter().map(|word| word.len()).sum::<usize>();
        ranges.iter().map(|pair| offset(pair[side].start)..offset(pair[side].end)).filter(|it| !it.is_empty()).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_words_that_differ_are_marked() {
        let marked = |lines: [&'static str; 2]| {
            let marks = changed_words(lines);
            [0, 1].map(|side| marks[side].iter().map(|range| &lines[side][range.clone()]).collect::<Vec<_>>().join("|"))
        };
        assert_eq!(marked(["x := 10; // Насос один", "x := 15; // Насос два"]), ["10|один", "15|два"]);
        assert_eq!(marked(["a;", "a;;"]), ["", ";"]);
    }
}
