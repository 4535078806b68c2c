//! The editor of any object in the tree. Its pages follow from the catalog's description.

mod channels;
pub(crate) mod form;
mod mapping;

use egui::{Button, Id, RichText, Ui};
use ferrule_device_catalog::Role;
use ferrule_interchange::Table;
use ferrule_project_format::{Object, ObjectId, Project, Setting};
use ferrule_translation::{tr, translate};

use crate::theme::icon;
use crate::{Command, TableKind, View, drawing, object_menu, table, tuning, widgets};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Page {
    Drawing,
    Mapping,
    Channels,
    Parameters,
}

impl Page {
    fn all_of(project: &Project, object: &Object) -> Vec<Self> {
        let pages = [
            (Self::Drawing, drawing::title(project, object).is_some()),
            (Self::Mapping, project.subtree(object.id).any(|below| !below.device.points.is_empty())),
            (Self::Channels, !object.device.channel_parameters().is_empty()),
            // The page of a crate or a controller is also where the parameters of all below it are exported.
            (Self::Parameters, !object.device.parameters.is_empty() || Table::covers_all_below(object)),
        ];
        pages.into_iter().filter_map(|(page, exists)| exists.then_some(page)).collect()
    }

    fn title(self, project: &Project, object: &Object) -> &'static str {
        match self {
            Self::Drawing => drawing::title(project, object).unwrap_or_default(),
            Self::Mapping => tr!("I/O mapping"),
            Self::Channels => tr!("Channels"),
            Self::Parameters => tr!("Parameters"),
        }
    }
}

/// Draws an object's editor in all the space that is left.
pub fn show(ui: &mut Ui, view: &mut View, id: ObjectId) {
    let Some(object) = view.project.object(id) else { return };
    let pages = Page::all_of(view.project, object);
    let chosen = ui.data(|data| data.get_temp::<Page>(page_id(id))).filter(|page| pages.contains(page));
    let Some(mut page) = chosen.or(pages.first().copied()) else {
        let advice = tr!(
            "{} is a {} ({}). It has nothing to set.\nOpen its crate to move or remove it.",
            object.name,
            object.device.model,
            object.device.title.text()
        );
        return widgets::empty(ui, object_menu::icon_of(object), &advice);
    };
    widgets::header(ui, |ui| {
        for other in pages {
            if ui.add(Button::selectable(page == other, other.title(view.project, object))).clicked() {
                page = other;
            }
        }
        ui.separator();
        if page != Page::Drawing {
            csv_buttons(ui, view, object, if page == Page::Mapping { TableKind::Io } else { TableKind::Parameters });
        }
        ui.label(RichText::new(&object.device.model).weak()).on_hover_text(object.device.title.text());
    });
    ui.data_mut(|data| data.insert_temp(page_id(id), page));
    if matches!(page, Page::Channels | Page::Parameters) {
        tuning::strip(ui, view, object);
    }
    match page {
        Page::Drawing => drawing::show(ui, view, object),
        Page::Mapping => mapping::show(ui, page_id(id).with(page), view, object),
        Page::Channels => table::show(ui, page_id(id).with(page), &mut channels::ChannelSheet { view, object }),
        Page::Parameters => {
            if Table::covers_all_below(object) {
                let advice = tr!("Export and Import cover the parameters of everything in {}.", object.name);
                widgets::header(ui, |ui| ui.weak(advice));
            }
            form::show(ui, view, object);
        }
    }
}

/// Turns an object's editor to the page of a setting, with the cursor on it.
pub fn reveal(context: &egui::Context, object: &Object, setting: Setting) {
    let (page, cell) = match setting {
        Setting::Parameter(_) if object.device.role == Role::Task => (Page::Drawing, None),
        Setting::Disabled | Setting::Slot | Setting::Parameter(_) => (Page::Parameters, None),
        Setting::Channel { number, .. } => (Page::Channels, channels::cell_of(object, number, setting)),
        Setting::Mapping { point, field } => {
            (Page::Mapping, Some((point, mapping::column_of(context, page_id(object.id).with(Page::Mapping), field))))
        }
    };
    context.data_mut(|data| data.insert_temp(page_id(object.id), page));
    if let Some((row, column)) = cell {
        table::reveal(context, page_id(object.id).with(page), row, column);
    }
}

fn page_id(object: ObjectId) -> Id {
    Id::unique(("page", object))
}

fn csv_buttons(ui: &mut Ui, view: &mut View, object: &Object, table: TableKind) {
    let shows_project = table == TableKind::Io || view.tuning(object).is_none();
    for (icon, text, command) in [
        (icon::EXPORT, tr!("Export…"), Command::Export(object.id, table)),
        (icon::IMPORT, tr!("Import…"), Command::Import(object.id, table)),
    ] {
        let button = ui.add_enabled_ui(shows_project, |ui| widgets::button(ui, icon, text)).inner;
        view.commands
            .extend(button.on_disabled_hover_text(translate(tuning::PROJECT_ONLY)).clicked().then_some(command));
    }
}
