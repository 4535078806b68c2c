//! The unit tests and their results. A click on a line goes to its place.

use egui::text::{LayoutJob, TextFormat};
use egui::{
    Align, Button, Color32, CursorIcon, Frame, Label, Margin, ProgressBar, RichText, ScrollArea, Sense, TextStyle, Ui,
};
use ferrule_project_format::Edit;
use ferrule_translation::{phrase, tr, translate};

use crate::messages::{self, Message};
use crate::theme::{self, PADDING, Palette, VALUE_FONT, icon};
use crate::{Command, Target, View, widgets};

const ADVICE: &str = phrase!(
    "There are no tests yet. Write {attribute 'test'} before a FUNCTION, which runs for one scan, or \
    before a PROGRAM, which runs in virtual time until it calls TEST_DONE(). Check values with ASSERT, ASSERT_EQUAL \
    and ASSERT_NEAR."
);
const SAMPLE: &str = "{attribute 'test'}
FUNCTION LimitCutsOff
ASSERT_EQUAL(100, LIMIT(0, 150, 100));
END_FUNCTION
";

/// What the Tests panel shows.
#[derive(Default)]
pub struct TestList {
    /// None until the sources have been searched.
    pub tests: Option<Vec<TestRow>>,
    /// Why the tests cannot be built.
    pub errors: Vec<Message>,
    /// Present during a run.
    pub progress: Option<Progress>,
    /// The name of a test to scroll to.
    pub reveal: Option<String>,
}

/// How far a run has come. While the code is built, the total is zero.
#[derive(Default)]
pub struct Progress {
    pub finished: usize,
    pub total: usize,
    /// The test that is running.
    pub current: String,
}

/// One test.
pub struct TestRow {
    pub name: String,
    pub declaration: Link,
    /// None until it has run.
    pub outcome: Option<Outcome>,
}

/// A place in the code.
#[derive(Clone)]
pub struct Link {
    /// Such as `src/Tests.st:3:5`.
    pub text: String,
    pub target: Target,
}

/// How a test ended.
pub struct Outcome {
    pub verdict: Verdict,
    /// The revision of the project that was tested.
    pub revision: u64,
    /// The virtual time of its last scan, unless that was the first.
    pub time: Option<String>,
    /// What went wrong.
    pub message: String,
    /// The expected and the actual value.
    pub values: Option<(String, String)>,
    /// Where it went wrong, and then the calls that led there.
    pub places: Vec<Link>,
}

/// Whether a test passed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Passed,
    Failed,
    /// An exception stopped it.
    Error,
}

impl TestList {
    /// Whether any test has been found.
    pub fn has_tests(&self) -> bool {
        self.tests.as_ref().is_some_and(|tests| !tests.is_empty())
    }

    /// Draws the panel. Results of another revision than this one are shown as stale.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View, revision: u64) {
        let tests = self.tests.as_deref().unwrap_or_default();
        if tests.is_empty() && self.errors.is_empty() && self.progress.is_none() {
            return match self.tests {
                Some(_) => advice(ui, view),
                None => widgets::empty(ui, icon::TESTS, tr!("Looking for tests…")),
            };
        }
        widgets::header(ui, |ui| self.header(ui, view.commands, revision));
        if !self.errors.is_empty() {
            return messages::show(ui, &self.errors.iter().collect::<Vec<_>>(), view.commands);
        }
        let reveal = self.reveal.take();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for test in tests {
                let frame = Frame::new().inner_margin(Margin::symmetric(PADDING, 0));
                let shown = frame.show(ui, |ui| test.show(ui, self.progress.as_ref(), revision, view.commands));
                if reveal.as_ref() == Some(&test.name) {
                    shown.response.scroll_to_me(Some(Align::Center));
                }
            }
            widgets::follow_focus(ui);
        });
    }

    fn header(&self, ui: &mut Ui, commands: &mut Vec<Command>, revision: u64) {
        if let Some(Progress { finished, total, current }) = &self.progress {
            commands
                .extend(widgets::button(ui, icon::STOP, tr!("Cancel run")).clicked().then_some(Command::CancelTests));
            let part = *finished as f32 / (*total).max(1) as f32;
            ui.visuals_mut().extreme_bg_color = theme::palette(ui).border;
            ui.add(ProgressBar::new(part).desired_width(140.0).desired_height(8.0));
            ui.spinner();
            ui.label(match total {
                0 => tr!("Building the tests…").into(),
                _ => tr!("Running {} of {total}: {current}", finished + 1),
            });
            return;
        }
        commands.extend(widgets::button(ui, icon::START, tr!("Run all")).clicked().then_some(Command::RunTests(None)));
        if !self.errors.is_empty() {
            ui.label(tr!("The tests cannot run until these errors are mended."));
            return;
        }
        let tests = self.tests.as_deref().unwrap_or_default();
        let outcomes = || tests.iter().flat_map(|test| &test.outcome);
        let fresh = || outcomes().filter(|outcome| outcome.revision == revision);
        let passed = fresh().filter(|outcome| outcome.verdict == Verdict::Passed).count();
        let stale = outcomes().count() - fresh().count();
        let (failed, not_run) = (fresh().count() - passed, tests.len() - outcomes().count());
        let counts = [
            (passed, tr!("{passed} passed")),
            (failed, tr!("{failed} failed")),
            (stale, tr!("{stale} stale")),
            (not_run, tr!("{not_run} not run")),
        ];
        let counts = counts.into_iter().filter(|(count, _)| *count > 0).map(|(_, words)| words);
        ui.label(counts.collect::<Vec<_>>().join(", "));
        if stale > 0 {
            ui.colored_label(theme::palette(ui).warning, icon::RECENT);
            ui.weak(tr!("The project has changed since the stale results. Run those tests again."));
        }
    }
}

impl TestRow {
    fn show(&self, ui: &mut Ui, progress: Option<&Progress>, revision: u64, commands: &mut Vec<Command>) {
        let palette = theme::palette(ui);
        let is_running = progress.is_some_and(|progress| progress.current == self.name);
        let outcome = self.outcome.as_ref().filter(|_| !is_running);
        let is_stale = outcome.is_some_and(|outcome| outcome.revision != revision);
        let (mark, word, color) = match outcome.map(|outcome| outcome.verdict) {
            None if is_running => (icon::TASK, tr!("Running"), palette.accent),
            None => (icon::NOT_CHOSEN, tr!("Not run"), palette.weak),
            Some(Verdict::Passed) => (icon::DONE, tr!("Passed"), palette.good),
            Some(Verdict::Failed) => (icon::FAILED, tr!("Failed"), palette.error),
            Some(Verdict::Error) => (icon::WARNING, tr!("Error"), palette.error),
        };
        let (mark, color) = if is_stale { (icon::RECENT, palette.weak) } else { (mark, color) };
        ui.horizontal(|ui| {
            let left = ui.cursor().left();
            let run = ui.add_enabled_ui(progress.is_none(), |ui| {
                widgets::icon_button(ui, icon::START, &tr!("Run {}", self.name))
            });
            commands.extend(run.inner.clicked().then(|| Command::RunTests(Some(self.name.clone()))));
            let state = format!("{}: {word}{}", self.name, if is_stale { tr!(", stale") } else { "" });
            ui.colored_label(color, format!("{mark} {word}")).accessible_name(state);
            ui.add_space((left + indent(ui) - ui.cursor().left()).max(0.0));
            let name = ui.add(Button::new(&self.name).frame(false)).on_hover_cursor(CursorIcon::PointingHand);
            if name.on_hover_text(&self.declaration.text).clicked() {
                commands.push(Command::Open(self.declaration.target.clone()));
            }
            if let Some(time) = outcome.and_then(|outcome| outcome.time.as_ref()) {
                ui.weak(tr!("after {time}")).on_hover_text(tr!("In virtual time"));
            }
            if is_stale {
                ui.label(RichText::new(tr!("stale")).italics().color(palette.warning));
            }
        });
        outcome.inspect(|outcome| outcome.show(ui, is_stale, commands));
    }
}

impl Outcome {
    fn show(&self, ui: &mut Ui, is_stale: bool, commands: &mut Vec<Command>) {
        let Palette { accent, text, weak, .. } = *theme::palette(ui);
        let (accent, text) = if is_stale { (weak, weak) } else { (accent, text) };
        let body = TextStyle::Body.resolve(ui.style());
        for (depth, link) in self.places.iter().enumerate() {
            let mut job = LayoutJob::default();
            let mut append = |words: &str, font: &egui::FontId, color: Color32| {
                job.append(words, 0.0, TextFormat::simple(font.clone(), color));
            };
            if depth > 0 {
                append(tr!("called from "), &body, weak);
            }
            append(&link.text, &body, accent);
            if depth == 0 {
                append(&format!("   {}", self.message), &body, text);
                let values =
                    self.values.iter().flat_map(|(wanted, got)| [(tr!("expected"), wanted), (tr!("actual"), got)]);
                let width = tr!("expected").chars().count();
                for (label, value) in values {
                    append(&format!("\n{label:width$}  "), &VALUE_FONT, weak);
                    append(value, &VALUE_FONT, text);
                }
            }
            let words = job.text.clone();
            let line = ui
                .horizontal_top(|ui| {
                    ui.add_space(indent(ui));
                    ui.add(Label::new(job).wrap().selectable(false).sense(Sense::click()))
                })
                .inner;
            ui.add_space(3.0);
            widgets::context_menu(&line, |ui| {
                if ui.button(tr!("Copy")).clicked() {
                    ui.copy_text(words);
                }
            });
            if line.on_hover_cursor(CursorIcon::PointingHand).clicked() {
                commands.push(Command::Open(link.target.clone()));
            }
        }
    }
}

/// From the panel's padding to a test's name, where its details line up.
fn indent(ui: &Ui) -> f32 {
    [tr!("Running"), tr!("Not run"), tr!("Failed")]
        .map(|text| widgets::text_width(ui, text))
        .into_iter()
        .fold(0.0, f32::max)
        + 62.0
}

fn advice(ui: &mut Ui, view: &mut View) {
    let folder = view.project[view.project.active_controller()].source_folders.first();
    let edit = folder.map(|folder| Edit::AddFile { path: format!("{folder}/Tests.st"), text: SAMPLE.into() });
    let edit = edit.filter(|edit| view.project.check(edit).is_ok());
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        widgets::padded(ui, |ui| {
            ui.weak(translate(ADVICE));
            ui.horizontal_top(|ui| {
                let frame = Frame::new().fill(theme::palette(ui).stripe).corner_radius(3).inner_margin(PADDING);
                frame.show(ui, |ui| {
                    ui.add(Label::new(RichText::new(SAMPLE.trim_end()).font(VALUE_FONT)).selectable(true))
                });
                if let Some(edit) =
                    edit.filter(|_| widgets::button(ui, icon::ADD, tr!("Add this as Tests.st")).clicked())
                {
                    view.edit(edit);
                }
            });
        });
    });
}
