//! What floats over the code: the list of completions, a call's parameters, and what is known about a name.

use egui::text::{LayoutJob, TextFormat};
use egui::{Align2, Area, Frame, Id, Order, Rect, Role, ScrollArea, Sense, TextStyle, Ui, WidgetInfo, vec2};
use ferrule_analysis::Hover;
use ferrule_compiler::analysis::{Candidate, CandidateKind, LexemeKind, Signature, lexemes};
use ferrule_translation::tr;

use super::Highlight;
use super::assist::Assist;
use super::typing::Typing;
use crate::symbols::icon_of;
use crate::theme::{self, CODE_FONT, VALUE_FONT, icon};
use crate::widgets;

const ROW: f32 = 20.0;
const ROWS: usize = 9;
const LIST_WIDTH: f32 = 400.0;
const TIP_WIDTH: f32 = 560.0;
const LONGEST_COMMENT: usize = 400;

/// Shows them beside `anchor`, the start of the word at the caret. Returns the position of a candidate that was clicked.
pub(super) fn show(
    ui: &Ui,
    id: Id,
    anchor: Rect,
    assist: &Assist,
    typing: &Typing,
    pinned: Option<&Hover>,
) -> Option<usize> {
    let list = assist.list(typing);
    let is_list_below = anchor.bottom() + ROW * (ROWS + 3) as f32 <= ui.content_rect().bottom();
    let float = |name: &str, is_below: bool, contents: &mut dyn FnMut(&mut Ui)| {
        let (pivot, corner) =
            if is_below { (Align2::LEFT_TOP, anchor.left_bottom()) } else { (Align2::LEFT_BOTTOM, anchor.left_top()) };
        let area = Area::new(id.with(name)).order(Order::Foreground).fade_in(false).sense(Sense::hover());
        area.pivot(pivot)
            .fixed_pos(corner - vec2(26.0, 0.0))
            .show(ui, |ui| Frame::popup(ui.style()).inner_margin(4).show(ui, contents));
    };
    if let Some(hover) = pinned {
        float("tip", is_list_below, &mut |ui| tip(ui, &[], Some(hover)));
    } else if let Some(signature) = &assist.signature {
        float("signature", list.is_some() && !is_list_below, &mut |ui| parameters(ui, signature));
    }
    let ((_, candidates, chosen), mut clicked) = (list?, None);
    float("completion", is_list_below, &mut |ui| clicked = rows(ui, &candidates, chosen));
    clicked
}

fn rows(ui: &mut Ui, candidates: &[&Candidate], chosen: usize) -> Option<usize> {
    ui.set_width(LIST_WIDTH);
    ui.spacing_mut().item_spacing.y = 0.0;
    let height = ROW * candidates.len().min(ROWS) as f32;
    let mut area = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
    let (id, state) = (ui.scope_id().with("chosen"), (chosen, candidates.len()));
    if ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, (usize::MAX, 0)), state)) != state {
        area = area.vertical_scroll_offset(
            chosen.saturating_sub(ROWS / 2).min(candidates.len().saturating_sub(ROWS)) as f32 * ROW,
        );
    }
    let shown = area.show_rows(ui, ROW, candidates.len(), |ui, range| {
        range.filter(|position| row(ui, candidates[*position], *position == chosen)).last()
    });
    if let Some(comment) = &candidates[chosen].comment {
        ui.add_space(4.0);
        ui.separator();
        ui.weak(shortened(comment));
    }
    shown.inner
}

fn row(ui: &mut Ui, candidate: &Candidate, is_chosen: bool) -> bool {
    let (palette, (rect, response)) = (theme::palette(ui), ui.allocate_exact_size(vec2(LIST_WIDTH, ROW), Sense::CLICK));
    response.widget_info(|| {
        WidgetInfo::selected(Role::ListBoxOption, true, is_chosen, tr!("Completion: {}", candidate.label))
    });
    if is_chosen || response.hovered() {
        ui.painter().rect_filled(rect, 2.0, if is_chosen { palette.selection } else { palette.stripe });
    }
    let mark = match candidate.kind {
        CandidateKind::Symbol(kind) => icon_of(kind),
        CandidateKind::Argument => icon::CONNECT,
        CandidateKind::Keyword => icon::KEYWORD,
        CandidateKind::Snippet => icon::SNIPPET,
    };
    let font = TextStyle::Small.resolve(ui.style());
    ui.painter().text(rect.left_center() + vec2(11.0, 0.0), Align2::CENTER_CENTER, mark, font, palette.accent);
    let label = if candidate.kind == CandidateKind::Argument { &candidate.text } else { &candidate.label };
    let label = widgets::fitted(ui, label, CODE_FONT, palette.text, LIST_WIDTH - 70.0);
    let detail = widgets::fitted(ui, &candidate.detail, VALUE_FONT, palette.weak, LIST_WIDTH - 56.0 - label.size().x);
    ui.painter().galley(rect.left_center() + vec2(22.0, -label.size().y / 2.0), label, palette.text);
    ui.painter().galley(
        rect.right_center() - vec2(12.0 + detail.size().x, detail.size().y / 2.0),
        detail,
        palette.weak,
    );
    response.clicked()
}

fn parameters(ui: &mut Ui, signature: &Signature) {
    ui.set_max_width(TIP_WIDTH);
    let (palette, mut job) = (theme::palette(ui), LayoutJob::default());
    let plain = TextFormat::simple(VALUE_FONT, palette.weak);
    let active = TextFormat { background: palette.selection, ..TextFormat::simple(VALUE_FONT, palette.text) };
    job.append(&format!("{}(", signature.name), 0.0, plain.clone());
    for (position, parameter) in signature.parameters.iter().enumerate() {
        job.append(if position > 0 { ", " } else { "" }, 0.0, plain.clone());
        let format = if Some(position) == signature.active { &active } else { &plain };
        job.append(&parameter.label.replace(' ', "\u{a0}"), 0.0, format.clone());
    }
    job.append(&signature.result.as_ref().map_or(")".into(), |result| format!(") : {result}")), 0.0, plain);
    let own = signature.active.and_then(|active| signature.parameters.get(active));
    let name = tr!("Parameters of {}: {}", signature.name, own.map_or("", |it| &it.label));
    ui.label(job).accessible_name(name);
    own.and_then(|it| it.comment.as_ref())
        .or(signature.comment.as_ref())
        .inspect(|comment| _ = ui.weak(shortened(comment)));
}

/// Messages and values, then what is known about a name.
pub(super) fn tip(ui: &mut Ui, remarks: &[String], hover: Option<&Hover>) {
    ui.set_max_width(TIP_WIDTH);
    remarks.iter().for_each(|remark| _ = ui.label(remark.replace('`', "")));
    let Some(hover) = hover else { return };
    if !remarks.is_empty() {
        ui.add_space(4.0);
    }
    ui.label(coloured(ui, &hover.code));
    hover.comment.iter().for_each(|comment| _ = ui.label(shortened(comment)));
    hover.notes.iter().for_each(|note| _ = ui.weak(note));
}

/// A few lines of code, in the editor's colours.
pub fn coloured(ui: &Ui, code: &str) -> LayoutJob {
    let (palette, mut job, mut end) = (theme::palette(ui), LayoutJob::default(), 0);
    for lexeme in lexemes(code) {
        let highlight = match lexeme.kind {
            LexemeKind::Keyword => Some(Highlight::Keyword),
            LexemeKind::Literal => Some(Highlight::Literal),
            LexemeKind::String => Some(Highlight::String),
            LexemeKind::Comment => Some(Highlight::Comment),
            LexemeKind::Pragma => Some(Highlight::Pragma),
            LexemeKind::Name => ferrule_image::Elementary::named(&code[lexeme.range.clone()]).map(|_| Highlight::Type),
            LexemeKind::Mark => None,
        };
        job.append(&code[end..lexeme.range.end], 0.0, TextFormat::simple(VALUE_FONT, palette.code(highlight)));
        end = lexeme.range.end;
    }
    job
}

fn shortened(comment: &str) -> String {
    comment.char_indices().nth(LONGEST_COMMENT).map_or(comment.into(), |(end, _)| format!("{}…", &comment[..end]))
}
