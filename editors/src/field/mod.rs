//! The simulated field: switches and sliders for the inputs' terminals, the state of the outputs, and faults to inject.

mod controls;
mod parts;
mod rows;
mod scale;
mod terminal;

use std::any::Any;
use std::collections::BTreeSet;
use std::sync::{Arc, Weak};

use egui::{Frame, Id, Margin, ScrollArea, TextEdit, Ui, UiBuilder, vec2};
use ferrule_project_format::{ObjectId, Project};

pub(crate) use terminal::Terminal;

use crate::live::LiveValues;
use crate::theme::{PADDING, icon};
use crate::{Command, widgets};
use controls::Controls;
use ferrule_translation::tr;
use rows::Row;

/// A text field just fits.
const ROW_HEIGHT: f32 = 23.0;

/// What the panel keeps from frame to frame.
#[derive(Clone, Default)]
struct Panel {
    filter: String,
    /// The objects that also show what is not mapped.
    unfolded: BTreeSet<ObjectId>,
    /// The rows and what they were listed from, so that a frame need not walk the whole plant.
    listed: Option<(Source, Arc<[Row]>)>,
}

/// Only its address matters, which no other can have while this is held.
type Source = Weak<dyn Any + Send + Sync>;

/// Draws the field of the project that the controller runs. Only the rows in view are drawn and monitored.
pub fn show<R>(ui: &mut Ui, running: &Arc<R>, live: &LiveValues, commands: &mut Vec<Command>)
where
    R: AsRef<Project> + Any + Send + Sync,
{
    let (id, project) = (Id::unique("field"), (**running).as_ref());
    let mut panel: Panel = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_default();
    let typed = widgets::header(ui, |ui| {
        let filter = TextEdit::singleline(&mut panel.filter).hint_text(tr!("Filter by module or variable"));
        ui.add(filter.desired_width(f32::INFINITY)).accessible_name(tr!("Filter the field")).changed()
    });
    panel.listed.take_if(|(from, _)| typed || !std::ptr::addr_eq(from.as_ptr(), Arc::as_ptr(running)));
    let list = || (Arc::downgrade(running) as Source, rows::list(project, &panel.filter, &panel.unfolded).into());
    let rows = panel.listed.get_or_insert_with(list).1.clone();
    let mut controls = Controls { project, live, commands, toggled: None };
    match (rows.is_empty(), panel.filter.trim()) {
        (true, "") => {
            widgets::empty(ui, icon::FIELD, tr!("There are no I/O modules. Add some to a crate and simulate again."))
        }
        (true, _) => {
            widgets::empty(ui, icon::FIELD, tr!("Nothing matches. Type a part of a name or of a description."))
        }
        (false, _) => show_rows(ui, &rows, &mut controls),
    }
    if let Some(object) = controls.toggled {
        panel.unfolded = &panel.unfolded ^ &BTreeSet::from([object]);
        panel.listed = None;
        ui.ctx().request_repaint();
    }
    ui.data_mut(|data| data.insert_temp(id, panel));
}

fn show_rows(ui: &mut Ui, rows: &[Row], controls: &mut Controls) {
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, rows.len(), |ui, visible| {
        ui.spacing_mut().interact_size.y = ROW_HEIGHT - 4.0;
        for row in &rows[visible] {
            let (_, place) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
            // A row keeps its id as others scroll by, so that a drag or a half-typed number stays with its signal.
            let mut ui = ui.new_child(UiBuilder::new().scope_id(Id::unique(("field", row))).max_rect(place));
            let margin = Frame::new().inner_margin(Margin::symmetric(PADDING, 0));
            controls.background(&ui, *row, place);
            margin.show(&mut ui, |ui| controls.row(ui, *row));
        }
        widgets::follow_focus(ui);
    });
}
