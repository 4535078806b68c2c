//! A project's title, author and version, and the document that shows them.

use anyhow::ensure;
use egui::{Grid, ScrollArea, TextEdit, Ui};
use ferrule_editors::widgets;
use ferrule_interchange::{Report, Separator};
use ferrule_project_format::{Edit, Information, has_extension};
use ferrule_translation::tr;

use super::Workbench;
use crate::window::dialog::{self, Contents, Dialog, Input};
use crate::window::shell::Shell;
use crate::window::workbench::tables::write_with_consent;
use crate::window::{Ide, paths};

const FIELD_WIDTH: f32 = 380.0;

struct Form {
    information: Information,
    is_new: bool,
}

impl Workbench {
    pub(super) fn ask_for_information(&self, shell: &mut Shell) {
        let form = Form { information: self.document.project().information().clone(), is_new: true };
        shell.ask(Dialog::with_contents(tr!("Project information"), form));
    }

    pub(super) fn ask_for_document(&self, shell: &mut Shell) {
        let text = tr!(
            "The hardware, the tasks, the I/O list and all code, as one page that a browser prints or saves as PDF. \
             Its title page shows the project information."
        );
        let file = paths::shown(&self.document.folder().join(format!("{}.html", self.name)));
        let dialog = Dialog::new(Report::Project.title(), text).field(tr!("File"), Input::FileToWrite, file);
        shell.ask(dialog.bench_button(tr!("Export"), |bench, shell, values| {
            let (mut path, project) = (bench.typed_file(&values[0]), bench.document.project());
            ensure!(!path.is_dir(), tr!("{} is a folder; name a file", path.display()));
            if !has_extension(&path, &["html", "htm"]) {
                path.add_extension("html");
            }
            let page = Report::Project.write(
                project,
                project.active_controller(),
                &bench.name,
                &path,
                Separator::default(),
            )?;
            write_with_consent(path, page, shell)
        }));
    }
}

impl Contents for Form {
    fn show(&mut self, ui: &mut Ui, ide: &mut Ide) -> bool {
        ui.set_width(480.0);
        ui.label(tr!("It is saved with the project, and heads its printed document."));
        let description = ui.scope_id().with("description");
        let mut is_accepted =
            !self.is_new && dialog::is_entered(ui) && !ui.memory(|memory| memory.has_focus(description));
        Grid::new("information").num_columns(2).show(ui, |ui| {
            let Information { title, author, version, description: text } = &mut self.information;
            for (index, (label, value)) in
                [(tr!("Project title"), title), (tr!("Author"), author), (tr!("Version"), version)]
                    .into_iter()
                    .enumerate()
            {
                let id = description.with(index);
                if self.is_new && index == 0 {
                    widgets::select_all(ui, id, value);
                }
                ui.label(label);
                ui.add(TextEdit::singleline(value).id(id).margin(4).desired_width(FIELD_WIDTH)).accessible_name(label);
                ui.end_row();
            }
            ui.label(tr!("Description"));
            ui.vertical(|ui| {
                ScrollArea::vertical().max_height(200.0).min_scrolled_height(200.0).show(ui, |ui| {
                    let field = TextEdit::multiline(text).id(description).margin(4).desired_width(FIELD_WIDTH);
                    ui.add(field).accessible_name(tr!("Description"));
                });
            });
        });
        // The click that opens it would take the keyboard from its field again.
        self.is_new &= ui.is_sizing_pass() || ui.input(|input| input.pointer.any_click());
        let is_cancelled = dialog::button_row(ui, |ui| {
            let is_cancelled = ui.button(tr!("Cancel")).clicked();
            is_accepted |= widgets::primary_button(ui, tr!("Apply")).clicked();
            is_cancelled
        });
        if let Some(bench) = ide.bench.as_mut().filter(|_| is_accepted) {
            let result = bench.edit(&Edit::SetInformation(self.information.clone()), &mut ide.shell);
            ide.shell.report(result);
        }
        !is_accepted && !is_cancelled
    }
}
