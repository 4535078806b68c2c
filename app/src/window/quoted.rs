//! Text in which backticks mark names and code.

use egui::text::LayoutJob;
use egui::{Color32, Label, Response, TextFormat, TextStyle, Ui};

/// Wrapped text that can be selected, with the code font in place of each pair of backticks.
pub fn label(ui: &mut Ui, text: &str, color: Color32) -> Response {
    let format = |style: TextStyle| TextFormat::simple(style.resolve(ui.style()), color);
    let (mut job, mut rest) = (LayoutJob::default(), text);
    while let Some((words, (code, after))) = rest.split_once('`').and_then(|(a, b)| Some((a, b.split_once('`')?))) {
        job.append(words, 0.0, format(TextStyle::Body));
        job.append(code, 0.0, format(TextStyle::Monospace));
        rest = after;
    }
    job.append(rest, 0.0, format(TextStyle::Body));
    // A screen reader has no fonts, so it keeps the marks.
    ui.add(Label::new(job).wrap().selectable(true)).accessible_name(text)
}

/// How wide ordinary text is on one line.
pub fn width(ui: &Ui, text: &str) -> f32 {
    ui.painter().layout_no_wrap(text.into(), TextStyle::Body.resolve(ui.style()), Color32::PLACEHOLDER).size().x
}
