//! Draws a section of the manual.

use egui::{Align, Frame, Layout, Margin, RichText, TextStyle, Ui, UiBuilder, vec2};
use egui_commonmark::{CommonMarkCache, CommonMarkViewer};

use super::pages::{Block, Section};
use crate::theme;

const CELL_GAP: f32 = 14.0;

pub fn section(ui: &mut Ui, cache: &mut CommonMarkCache, section: &Section) {
    let size = match section.level {
        1 => 24.0,
        2 => 19.0,
        _ => 15.5,
    };
    ui.add_space(8.0);
    ui.label(RichText::new(&section.title).size(size).color(theme::palette(ui).accent));
    for (index, block) in section.blocks.iter().enumerate() {
        ui.add_space(4.0);
        ui.push_id(index, |ui| match block {
            Block::Markdown(text) => _ = CommonMarkViewer::new().show(ui, cache, text),
            Block::Code(lines) => code(ui, lines),
            Block::Table(rows) => table(ui, cache, rows),
        });
    }
    ui.add_space(8.0);
}

/// The viewer's own blocks have a button whose sign is in none of the fonts.
fn code(ui: &mut Ui, lines: &[&str]) {
    let palette = theme::palette(ui);
    Frame::new().fill(palette.stripe).stroke((1.0, palette.border)).corner_radius(3).inner_margin(8).show(ui, |ui| {
        ui.take_available_width();
        ui.add(egui::Label::new(RichText::new(lines.join("\n")).monospace()).wrap());
    });
}

/// The viewer's own tables never wrap, and the manual's cells hold whole sentences.
fn table(ui: &mut Ui, cache: &mut CommonMarkCache, rows: &[Vec<String>]) {
    let (palette, room) = (theme::palette(ui), ui.available_width() - 12.0);
    let widths = widths(ui, rows, room);
    ui.spacing_mut().item_spacing.y = 0.0;
    for (index, row) in rows.iter().enumerate() {
        let fill = if index == 0 { palette.control } else { [palette.stripe, palette.surface][index % 2] };
        Frame::new().fill(fill).inner_margin(Margin::symmetric(6, 3)).show(ui, |ui| {
            let (corner, mut left, mut height) = (ui.cursor().min, 0.0, 0.0_f32);
            for (column, (text, width)) in row.iter().zip(&widths).enumerate() {
                let rect = egui::Rect::from_min_size(corner + vec2(left, 0.0), vec2(width - CELL_GAP, 0.0));
                let place = UiBuilder::new().id_salt((index, column)).max_rect(rect);
                let mut cell = ui.new_child(place.layout(Layout::top_down(Align::Min)));
                CommonMarkViewer::new().show(&mut cell, cache, text);
                (left, height) = (left + width, height.max(cell.min_rect().height()));
            }
            ui.allocate_space(vec2(widths.iter().sum(), height));
        });
    }
}

/// Every column gets its longest word, and the room that is left goes to those that have the most to wrap.
fn widths(ui: &Ui, rows: &[Vec<String>], room: f32) -> Vec<f32> {
    let measure = |text: &str, cell: &str| {
        let font = if cell.contains('`') { TextStyle::Monospace } else { TextStyle::Body }.resolve(ui.style());
        let width = ui.painter().layout_no_wrap(text.into(), font, egui::Color32::PLACEHOLDER).size().x;
        width + CELL_GAP + 4.0
    };
    let limits = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).fold((0.0_f32, 0.0_f32), |(least, most), cell| {
            let text = visible(cell);
            let word = text.split(' ').max_by_key(|word| word.len()).unwrap_or_default();
            let whole = measure(&text, cell);
            // A short cell reads better unbroken.
            (least.max(measure(word, cell)).max(whole.min(room / 8.0)), most.max(whole.min(room)))
        })
    };
    let limits: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(limits).collect();
    let (least, most) = limits.iter().fold((0.0, 0.0), |sums, (least, most)| (sums.0 + least, sums.1 + most));
    let share = if most > least { ((room - least) / (most - least)).clamp(0.0, 1.0) } else { 0.0 };
    limits.iter().map(|(low, high)| (low + (high - low) * share) * (room / least).min(1.0)).collect()
}

/// A cell without its marks and the targets of its links.
fn visible(cell: &str) -> String {
    let mut parts = cell.split("](");
    let first = parts.next().into_iter();
    let text: String = first.chain(parts.map(|rest| rest.split_once(')').map_or(rest, |(_, after)| after))).collect();
    text.replace('`', "").replace("**", "")
}
