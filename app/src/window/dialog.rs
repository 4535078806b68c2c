//! The one dialog: a title, some text, fields and buttons. It stays open, with the cause, when its answer is refused.

use std::path::PathBuf;

use anyhow::{Context, Result};
use egui::{Align, ComboBox, Grid, Id, Key, Layout, Modal, TextEdit, Ui};
use ferrule_editors::messages::Level;
use ferrule_editors::theme::{self, icon};
use ferrule_editors::widgets;
use ferrule_interchange::Encoding;
use ferrule_translation::{phrase, tr, translate};

use super::Ide;
use super::job::Job;
use super::shell::{Shell, sentence};
use super::workbench::Workbench;
use super::{focus, quoted};

const GUESS: &str = phrase!("detect");

type Answer = Box<dyn Fn(&mut Ide, &[String]) -> Result<()>>;
/// Returns whether the work has ended, and has been dealt with.
type Wait = Box<dyn Fn(&mut Ide) -> bool>;
type Body = Box<dyn FnMut(&mut Ui)>;

/// The inside of a dialog that has state and buttons of its own.
pub trait Contents {
    /// Draws all below the title. Returns whether the dialog stays open.
    fn show(&mut self, ui: &mut Ui, ide: &mut Ide) -> bool;

    /// Whether every key is its own for now, even Escape and those of the zoom.
    fn takes_every_key(&self) -> bool {
        false
    }
}

pub struct Dialog {
    title: String,
    text: String,
    fields: Vec<Field>,
    body: Option<Body>,
    own: Option<Box<dyn Contents>>,
    wait: Option<Wait>,
    /// Each gets the fields' values, in order.
    buttons: Vec<(&'static str, Answer)>,
    /// Enter must not answer a question whose answer moves a plant.
    takes_enter: bool,
    /// Its fields may stay empty, so the keyboard goes to the top one and not to the first that is empty.
    is_optional: bool,
    /// It hangs from the top without a title, and a click beside it closes it.
    is_fleeting: bool,
    error: Option<String>,
    is_new: bool,
    browsing: Option<(usize, Job<Option<PathBuf>>)>,
    has_browsed_in_vain: bool,
}

struct Field {
    label: &'static str,
    value: String,
    kind: Input,
}

/// How a field is filled in.
#[derive(Clone, PartialEq)]
pub enum Input {
    Text,
    Password,
    Choice(Vec<String>),
    Folder,
    FileToRead,
    FileOrFolder,
    FileToWrite,
}

impl Input {
    /// The buttons that ask the desktop for a path, each with what it asks for.
    fn browsers(&self) -> Vec<(&'static str, Self)> {
        match self {
            Self::Folder | Self::FileToRead | Self::FileToWrite => vec![(tr!("Browse…"), self.clone())],
            Self::FileOrFolder => vec![(tr!("File…"), Self::FileToRead), (tr!("Folder…"), Self::Folder)],
            Self::Text | Self::Password | Self::Choice(_) => Vec::new(),
        }
    }
}

impl Dialog {
    pub fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            text: text.into(),
            fields: Vec::new(),
            body: None,
            own: None,
            wait: None,
            buttons: Vec::new(),
            takes_enter: true,
            is_optional: false,
            is_fleeting: false,
            error: None,
            is_new: true,
            browsing: None,
            has_browsed_in_vain: false,
        }
    }

    pub fn with_contents(title: impl Into<String>, contents: impl Contents + 'static) -> Self {
        Self { own: Some(Box::new(contents)), ..Self::new(title, "") }
    }

    /// One that holds nothing to lose, such as a list to pick from.
    pub fn fleeting(title: impl Into<String>, contents: impl Contents + 'static) -> Self {
        Self { is_fleeting: true, ..Self::with_contents(title, contents) }
    }

    pub fn takes_every_key(&self) -> bool {
        self.own.as_ref().is_some_and(|own| own.takes_every_key())
    }

    /// Stands while a job runs, and hands on its result. Cancel discards that.
    pub fn waiting<T: Send + 'static>(
        title: impl Into<String>,
        job: Job<Result<T>>,
        then: impl Fn(&mut Ide, Result<T>) + 'static,
    ) -> Self {
        let wait = move |ide: &mut Ide| job.poll().map(|result| then(ide, result.flatten())).is_some();
        Self { wait: Some(Box::new(wait)), ..Self::new(title, "").grave() }
    }

    /// Adds the choice of a file's encoding. A value that names none leaves it to be guessed.
    pub fn encoding(self, chosen: Option<Encoding>) -> Self {
        let all = [GUESS].into_iter().chain(Encoding::ALL.map(Encoding::name)).map(String::from).collect();
        self.field(tr!("Encoding"), Input::Choice(all), chosen.map_or(GUESS, Encoding::name))
    }

    pub fn field(mut self, label: &'static str, kind: Input, value: impl Into<String>) -> Self {
        self.fields.push(Field { label, value: value.into(), kind });
        self
    }

    /// Wide content below the text.
    pub fn body(self, body: impl FnMut(&mut Ui) + 'static) -> Self {
        Self { body: Some(Box::new(body)), ..self }
    }

    pub fn error(self, error: Option<String>) -> Self {
        Self { error, ..self }
    }

    pub fn optional_fields(self) -> Self {
        Self { is_optional: true, ..self }
    }

    /// Makes it need a click.
    pub fn grave(self) -> Self {
        Self { takes_enter: false, ..self }
    }

    /// Adds a button. The first is the main one.
    pub fn button(mut self, label: &'static str, answer: impl Fn(&mut Ide, &[String]) -> Result<()> + 'static) -> Self {
        self.buttons.push((label, Box::new(answer)));
        self
    }

    /// Adds a button that works on the open project.
    pub fn bench_button(
        self,
        label: &'static str,
        answer: impl Fn(&mut Workbench, &mut Shell, &[String]) -> Result<()> + 'static,
    ) -> Self {
        self.button(label, move |ide, values| {
            answer(ide.bench.as_mut().context(tr!("no project is open"))?, &mut ide.shell, values)
        })
    }

    /// Puts a dropped file into the field for a path.
    pub fn take_path(&mut self, path: &std::path::Path) {
        if let Some(field) = self.fields.iter_mut().find(|field| !field.kind.browsers().is_empty()) {
            field.value = path.display().to_string();
        }
    }

    /// Shows the dialog and carries out its answer. Returns it if it stays open.
    pub fn run(mut self, ide: &mut Ide) -> Option<Self> {
        if self.wait.as_ref().is_some_and(|wait| wait(ide)) {
            return None;
        }
        if let Some((index, picked)) = self.browsing.as_ref().and_then(|(index, job)| Some((*index, job.poll()?))) {
            match picked {
                Ok(Some(path)) => self.fields[index].value = path.display().to_string(),
                _ => self.has_browsed_in_vain = true,
            }
            self.browsing = None;
        }
        let (id, takes_escape) = (Id::unique(&self.title), self.takes_every_key());
        let frame = egui::Frame::popup(&ide.shell.context.global_style());
        let modal = if self.is_fleeting {
            let area = Modal::default_area(id).anchor(egui::Align2::CENTER_TOP, [0.0, 64.0]).fade_in(false);
            Modal::new(id).area(area).frame(frame.inner_margin(8)).backdrop_color(egui::Color32::from_black_alpha(40))
        } else {
            Modal::new(id).frame(frame.inner_margin(18))
        };
        let modal = modal.show(&ide.shell.context.clone(), |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(8.0, 10.0);
            let Some(own) = &mut self.own else { return self.contents(ui) };
            if !self.is_fleeting {
                ui.heading(&self.title);
            }
            (!own.show(ui, ide)).then_some(0)
        });
        let Some(pressed) = modal.inner else {
            // A click beside any other does not close it, which would lose what was typed.
            let is_left = self.is_fleeting && modal.backdrop_response.clicked();
            let is_escaped = ide.shell.context.input(|input| input.key_pressed(Key::Escape)) && !modal.any_popup_open;
            return (!is_left && (takes_escape || !is_escaped)).then_some(self);
        };
        ide.shell.context.request_repaint();
        let values: Vec<_> = self.fields.iter().map(|field| field.value.clone()).collect();
        let error = self.buttons.get(pressed)?.1(ide, &values).err()?;
        Some(Self { error: Some(format!("{error:#}")), is_new: true, ..self })
    }

    /// Returns the button that was pressed, where Cancel comes after the dialog's own.
    fn contents(&mut self, ui: &mut Ui) -> Option<usize> {
        ui.set_width(if self.body.is_some() { 720.0 } else { 480.0 });
        let is_entered = self.takes_enter && !self.is_new && is_entered(ui);
        ui.heading(&self.title);
        if !self.text.is_empty() {
            quoted::label(ui, &self.text, ui.visuals().text_color());
        }
        if !self.fields.is_empty() {
            Grid::new("fields").num_columns(2).show(ui, |ui| self.field_rows(ui));
        }
        if self.has_browsed_in_vain {
            ui.weak(tr!("If no window opened, type the path, or drop it here from a file manager."));
        }
        if self.wait.is_some() {
            ui.spinner();
        }
        if let Some(body) = &mut self.body {
            body(ui);
        }
        if let Some(error) = &self.error {
            refusal(ui, error);
        }
        // The click that opens it would take the keyboard from its field again.
        self.is_new &= ui.is_sizing_pass() || ui.input(|input| input.pointer.any_click());
        let mut pressed = is_entered.then_some(0);
        button_row(ui, |ui| {
            if ui
                .button(if self.buttons.is_empty() && self.wait.is_none() { tr!("Close") } else { tr!("Cancel") })
                .clicked()
            {
                pressed = Some(self.buttons.len());
            }
            for (index, (label, _)) in self.buttons.iter().enumerate().rev() {
                if if index == 0 { widgets::primary_button(ui, label) } else { ui.button(*label) }.clicked() {
                    pressed = Some(index);
                }
            }
        });
        pressed
    }

    fn field_rows(&mut self, ui: &mut Ui) {
        let first = self.fields.iter().position(|field| self.is_optional || field.value.is_empty()).unwrap_or(0);
        for (index, Field { label, value, kind }) in self.fields.iter_mut().enumerate() {
            ui.label(*label);
            let id = ui.scope_id().with(index);
            ui.horizontal(|ui| {
                if let Input::Choice(options) = kind {
                    let combo = ComboBox::from_id_salt(id).width(200.0).selected_text(shown(value)).show_ui(ui, |ui| {
                        for option in options.iter() {
                            ui.selectable_value(value, option.clone(), shown(option));
                        }
                    });
                    combo.response.accessible_name(*label);
                    return;
                }
                if self.is_new && index == first {
                    widgets::select_all(ui, id, value);
                }
                let around = 2.0 * ui.spacing().button_padding.x + ui.spacing().item_spacing.x + 4.0;
                let buttons: f32 = kind.browsers().iter().map(|(text, _)| quoted::width(ui, text) + around).sum();
                let width = ui.available_width() - buttons;
                let field = TextEdit::singleline(value).id(id).password(*kind == Input::Password).margin(4);
                if ui.add(field.desired_width(width)).accessible_name(*label).changed() {
                    self.error = None;
                }
                for (text, kind) in kind.browsers() {
                    if ui.add_enabled(self.browsing.is_none(), egui::Button::new(text)).clicked() {
                        let start = super::paths::typed(value);
                        self.browsing = Some((index, Job::start(ui, move || browse(&kind, &start))));
                    }
                }
            });
            ui.end_row();
        }
    }
}

/// A choice as the user reads it. Its value stays English.
fn shown(option: &str) -> &str {
    if option == GUESS { translate(GUESS) } else { option }
}

/// Whether Enter is pressed for the dialog as a whole, and not for a button. Ask before drawing its fields.
pub fn is_entered(ui: &Ui) -> bool {
    let is_free = ui.text_edit_focused() || ui.memory(|memory| memory.focused().is_none());
    is_free && ui.input(|input| input.key_pressed(Key::Enter))
}

/// Why an answer was refused.
pub fn refusal(ui: &mut Ui, cause: &str) {
    quoted::label(ui, &format!("{} {}", icon::ERROR, sentence(cause)), theme::palette(ui).error);
}

/// The last row of a dialog, which is filled from the right.
pub fn button_row<R>(ui: &mut Ui, buttons: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().button_padding = egui::vec2(14.0, 5.0);
        ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner
    });
    // The main button's own outline is lost against its colour.
    let is_in_row =
        |it: &egui::WidgetRect| it.layer_id == ui.layer_id() && row.response.rect.contains(it.rect.center());
    if let Some(button) = focus::holder(ui).filter(is_in_row) {
        let outline = (1.5, theme::palette(ui).accent);
        ui.painter().rect_stroke(button.rect.expand(1.5), 4.0, outline, egui::StrokeKind::Outside);
    }
    row.inner
}

/// Asks the desktop, which gives nothing where it has no portal.
pub fn browse(kind: &Input, start: &std::path::Path) -> Option<PathBuf> {
    let mut picker = rfd::FileDialog::new();
    if let Some(folder) = start.ancestors().find(|folder| folder.is_dir()) {
        picker = picker.set_directory(folder);
    }
    match kind {
        Input::FileToRead => picker.pick_file(),
        Input::FileToWrite => picker.set_file_name(start.file_name().unwrap_or_default().to_string_lossy()).save_file(),
        _ => picker.pick_folder(),
    }
}

/// A list for a dialog's body.
pub fn remarks(ui: &mut Ui, level: Level, remarks: &[impl ToString]) {
    if remarks.is_empty() {
        return;
    }
    let height = if level == Level::Error { 320.0 } else { 130.0 };
    egui::ScrollArea::vertical().id_salt(level.icon()).max_height(height).auto_shrink([false, true]).show(ui, |ui| {
        for remark in remarks {
            ui.horizontal_top(|ui| {
                ui.colored_label(level.color(theme::palette(ui)), level.icon());
                quoted::label(ui, &sentence(&remark.to_string()), ui.visuals().text_color());
            });
        }
    });
}
