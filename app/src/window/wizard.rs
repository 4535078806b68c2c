//! The wizard that makes a controller, in a new project or in the open one.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use egui::{Button, Grid, RadioButton, RichText, TextEdit, Ui};
use ferrule_device_catalog::{Catalog, Device, Role};
use ferrule_editors::messages::Level;
use ferrule_editors::picker::{self, Picker, Series};
use ferrule_editors::theme::{self, icon};
use ferrule_editors::{Target, widgets};
use ferrule_project_format::{Document, Edit, Project, Setting, Setup, check_identifier};
use ferrule_translation::{phrase, tr, translate};

use super::dialog::{self, Contents, Dialog, Input};
use super::job::Job;
use super::shell::Shell;
use super::workbench::Workbench;
use super::{Ide, paths};

const PAGE: egui::Vec2 = egui::vec2(760.0, 300.0);

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Series,
    Cpu,
    Options,
    Project,
    Summary,
}

const STEPS: [(Step, &str); 5] = [
    (Step::Series, phrase!("Series")),
    (Step::Cpu, phrase!("CPU")),
    (Step::Options, phrase!("Options")),
    (Step::Project, phrase!("Project")),
    (Step::Summary, phrase!("Summary")),
];

struct Wizard {
    /// An index in [`STEPS`].
    step: usize,
    catalog: Arc<Catalog>,
    series: Vec<Series>,
    chosen_series: usize,
    cpus: Picker,
    name: String,
    bus: Option<String>,
    is_expandable: bool,
    has_program: bool,
    /// The name of the open project.
    open: Option<String>,
    is_for_open: bool,
    folder: String,
    browsing: Option<Job<Option<PathBuf>>>,
    error: Option<String>,
}

pub fn ask(shell: &mut Shell, bench: Option<&Workbench>) {
    let project = bench.map(|bench| bench.document.project());
    let catalog = project.map_or_else(Catalog::builtin, |project| project.catalog().clone());
    let mut names = (1..).map(|number| if number == 1 { "PLC".into() } else { format!("PLC{number}") });
    let wizard = Wizard {
        step: 0,
        series: Series::all(&catalog),
        catalog,
        chosen_series: 0,
        cpus: Picker::default(),
        name: names
            .find(|name: &String| project.is_none_or(|project| project.controller(Some(name)).is_err()))
            .unwrap_or_default(),
        bus: None,
        is_expandable: true,
        has_program: true,
        open: bench.map(|bench| bench.name.clone()),
        is_for_open: bench.is_some(),
        folder: paths::shown(&paths::unused(&shell.environment.projects, "project")),
        browsing: None,
        error: None,
    };
    shell.ask(Dialog::with_contents(tr!("New controller"), wizard));
}

impl Contents for Wizard {
    fn show(&mut self, ui: &mut Ui, ide: &mut Ide) -> bool {
        ui.set_width(PAGE.x);
        let (mut goes_on, step) = (dialog::is_entered(ui), STEPS[self.step].0);
        self.progress(ui);
        ui.vertical(|ui| {
            ui.set_min_height(PAGE.y);
            match (step, self.cpus.chosen()) {
                (Step::Series, _) => goes_on |= Series::choose(ui, &self.series, &mut self.chosen_series),
                (Step::Cpu, _) | (_, None) => {
                    let details =
                        |ui: &mut Ui, cpu: Option<&Device>| cpu.into_iter().for_each(|cpu| picker::details(ui, cpu));
                    goes_on |= self.cpus.show(ui, PAGE.y - 40.0, details);
                }
                (Step::Options, Some(cpu)) => self.options(ui, &cpu),
                (Step::Project, _) => self.project(ui),
                (Step::Summary, Some(cpu)) => self.summary(ui, &cpu),
            }
        });
        self.error.iter().for_each(|error| dialog::refusal(ui, error));
        let is_cancelled = dialog::button_row(ui, |ui| {
            let is_cancelled = ui.button(tr!("Cancel")).clicked();
            goes_on |=
                widgets::primary_button(ui, if step == Step::Summary { tr!("Finish") } else { tr!("Next") }).clicked();
            if ui.add_enabled(self.step > 0, Button::new(tr!("Back"))).clicked() {
                (self.step, self.error) = (self.step - 1, None);
            }
            is_cancelled
        });
        if goes_on && !is_cancelled {
            self.error = self.leave(step, ide).err().map(|error| format!("{error:#}"));
            self.step += usize::from(self.error.is_none());
            ui.request_repaint();
        }
        !is_cancelled && self.step < STEPS.len()
    }
}

impl Wizard {
    fn progress(&self, ui: &mut Ui) {
        let palette = theme::palette(ui);
        ui.horizontal(|ui| {
            for (index, (_, title)) in STEPS.iter().enumerate() {
                if index > 0 {
                    ui.weak(icon::COLLAPSED);
                }
                let text = RichText::new(format!("{}. {}", index + 1, translate(title)));
                ui.label(if index == self.step { text.color(palette.accent).underline() } else { text.weak() });
            }
        });
    }

    fn options(&mut self, ui: &mut Ui, cpu: &Device) {
        Grid::new("options").num_columns(2).spacing([24.0, 14.0]).show(ui, |ui| {
            ui.label(tr!("Name"));
            ui.add(TextEdit::singleline(&mut self.name).margin(4).desired_width(220.0)).accessible_name(tr!("Name"));
            ui.end_row();
            if self.bus.is_some() {
                ui.label(tr!("Bus"));
                ui.vertical(|ui| {
                    for bus in self.catalog.fitting(cpu).filter(|device| device.role == Role::Bus) {
                        let need = bus.unmet_need(&[cpu]);
                        let text = format!("{}: {}", bus.model, need.map_or(bus.title.text(), |need| &need.rule));
                        let radio = RadioButton::new(self.bus.as_ref() == Some(&bus.model), text);
                        if ui.add_enabled(need.is_none(), radio).accessible_name(&bus.model).clicked() {
                            self.bus = Some(bus.model.clone());
                        }
                    }
                });
                ui.end_row();
            }
            if may_be_one_crate(cpu) {
                ui.label(tr!("Crates"));
                ui.checkbox(&mut self.is_expandable, tr!("Expandable: more crates can be added"))
                    .accessible_name(tr!("Expandable"));
                ui.end_row();
            }
            ui.label(tr!("Code"));
            ui.checkbox(&mut self.has_program, tr!("Make a program that the main task calls"));
            ui.end_row();
        });
    }

    fn project(&mut self, ui: &mut Ui) {
        if let Some(open) = &self.open {
            ui.radio_value(&mut self.is_for_open, true, tr!("Add it to this project, {open}"));
            ui.radio_value(&mut self.is_for_open, false, tr!("Make a new project"));
        }
        if let Some(picked) = self.browsing.as_ref().and_then(Job::poll) {
            picked.ok().flatten().inspect(|folder| self.folder = paths::shown(folder));
            self.browsing = None;
        }
        ui.add_enabled_ui(!self.is_for_open, |ui| {
            ui.horizontal(|ui| {
                ui.label(tr!("Folder"));
                ui.add(TextEdit::singleline(&mut self.folder).margin(4).desired_width(520.0))
                    .accessible_name(tr!("Folder"));
                if ui.add_enabled(self.browsing.is_none(), Button::new(tr!("Browse…"))).clicked() {
                    let start = paths::typed(&self.folder);
                    self.browsing = Some(Job::start(ui, move || dialog::browse(&Input::Folder, &start)));
                }
            });
            ui.weak(tr!("A new project takes its name from its folder."));
        });
    }

    fn summary(&self, ui: &mut Ui, cpu: &Device) {
        let yes_or_no = |is: bool| if is { tr!("yes") } else { tr!("no") }.to_owned();
        let open = self.open.clone().filter(|_| self.is_for_open);
        let rows = [
            (tr!("Name"), Some(self.name.trim().to_owned())),
            (tr!("CPU"), Some(format!("{}: {}", cpu.model, cpu.title.text()))),
            (tr!("Bus"), self.bus.clone()),
            (tr!("Expandable"), may_be_one_crate(cpu).then(|| yes_or_no(self.is_expandable))),
            (tr!("With a program"), Some(yes_or_no(self.has_program))),
            (tr!("Project"), Some(open.unwrap_or_else(|| tr!("a new one in {}", self.folder)))),
        ];
        Grid::new("summary").num_columns(2).spacing([24.0, 8.0]).show(ui, |ui| {
            for (title, value) in rows.into_iter().filter_map(|(title, value)| Some((title, value?))) {
                ui.weak(title);
                ui.label(value);
                ui.end_row();
            }
        });
    }

    /// Checks a step, and prepares the next.
    fn leave(&mut self, step: Step, ide: &mut Ide) -> Result<()> {
        let cpu = self.cpus.chosen().context(tr!("choose a CPU"));
        match step {
            Step::Series => {
                let earlier = cpu.map_or(Catalog::DEFAULT_CONTROLLER.into(), |cpu| cpu.model.clone());
                self.cpus = Picker::new(self.series[self.chosen_series].controllers.clone());
                self.cpus.choose(&earlier);
            }
            Step::Cpu => {
                let cpu = cpu?;
                let possible = || self.catalog.buses_for(&cpu);
                let kept = possible().find(|bus| self.bus.as_ref() == Some(&bus.model));
                self.bus = kept.or(possible().next()).map(|bus| bus.model.clone());
            }
            Step::Options => check_identifier(self.name.trim()).map_err(anyhow::Error::msg)?,
            Step::Project => {
                ensure!(self.is_for_open || !self.folder.trim().is_empty(), tr!("type a folder for the project"))
            }
            Step::Summary => self.finish(&*cpu?, ide)?,
        }
        Ok(())
    }

    fn finish(&self, cpu: &Device, ide: &mut Ide) -> Result<()> {
        let setup = Setup {
            model: cpu.model.clone(),
            name: Some(self.name.trim().into()),
            bus: self.bus.clone(),
            with_program: self.has_program,
            expandable: self.is_expandable || !may_be_one_crate(cpu),
        };
        let Some(bench) = ide.bench.as_mut().filter(|_| self.is_for_open) else {
            let folder = paths::typed(&self.folder);
            Document::create(&folder, Project::new_with(&setup)?)?;
            return ide.switch_to(&folder);
        };
        bench.edit(&Edit::AddController(setup), &mut ide.shell)?;
        let project = bench.document.project();
        let new = project.controller(Some(&self.name))?;
        if new != project.active_controller() {
            ide.shell.tell(Level::Note, &tr!("Added {}. Make it active to build or simulate it.", project[new].name));
        }
        bench.open(Target::Object(new, None), &ide.shell);
        Ok(())
    }
}

fn may_be_one_crate(cpu: &Device) -> bool {
    Setting::parameter(cpu, "expandable").is_some()
}
