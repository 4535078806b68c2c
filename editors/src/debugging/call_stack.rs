//! The calls that are open at a halt or an exception, and the variables of the chosen one.

use egui::{Button, Frame, Id, Panel, ScrollArea, Ui, vec2};
use ferrule_image::{StructureKind, SymbolTable, Type};
use ferrule_runtime_link::{Call, MOST_CALLS, Status};
use ferrule_translation::{received, tr};

use super::{DebugCommand, ROW_HEIGHT};
use crate::live::Probe;
use crate::theme::{self, icon};
use crate::variable_table::{Root, VariableTable};
use crate::{Command, View, widgets};

/// An instance with more members is one row, which unfolds.
const MOST_LISTED: usize = 200;

#[derive(Default)]
pub struct CallStack {
    /// The chosen call, counted from the innermost.
    pub level: usize,
    variables: VariableTable,
}

impl CallStack {
    /// `status` is absent while there is no link.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View, status: Option<&Status>) {
        let Some((status, heading)) = status.and_then(|status| Some((status, heading(status)?))) else {
            return widgets::empty(
                ui,
                icon::CALL_STACK,
                tr!("The calls show here at a breakpoint (F9) or an exception."),
            );
        };
        widgets::header(ui, |ui| match status.exception {
            Some(_) => ui.colored_label(theme::palette(ui).error, heading),
            None => ui.label(heading),
        });
        let calls = status.calls();
        let Some(call) = calls.get(self.level) else {
            return widgets::empty(
                ui,
                icon::CALL_STACK,
                tr!("No call is known. Download the project again to see them."),
            );
        };
        let list = Panel::left("calls").frame(Frame::NONE).default_size(ui.available_width() * 0.42);
        list.show(ui, |ui| self.levels(ui, calls, view.commands));
        let local = |name: &String| Root::new(name, Probe { path: name.clone(), call: Some(self.level) });
        let symbols = view.live.and_then(|live| live.variables()).unwrap_or(view.variables).symbols();
        let roots: Vec<_> = call.locals.iter().map(local).chain(members(call, symbols).unwrap_or_default()).collect();
        match roots.is_empty() {
            true => widgets::empty(ui, icon::WATCH, tr!("This call has no variables to show.")),
            false => self.variables.show(ui, Id::unique("locals"), view, &roots),
        }
    }

    fn levels(&self, ui: &mut Ui, calls: &[Call], commands: &mut Vec<Command>) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (level, call) in calls.iter().enumerate() {
                let place = call.place.as_ref().map(|it| (it.file.rsplit('/').next().unwrap_or_default(), it.line));
                let place = place.map_or(String::new(), |(file, line)| format!("{file}:{line}"));
                let pou = &call.pou;
                let name = call.instance.as_ref().map_or(call.pou.clone(), |path| tr!("{pou} of {path}"));
                let button = Button::selectable(level == self.level, &name).shortcut_text(&place).truncate();
                let response = ui.add(button.min_size(vec2(ui.available_width(), ROW_HEIGHT)));
                if response
                    .accessible_name(tr!("Call {level}: {name}"))
                    .on_hover_text(format!("{name}, {place}"))
                    .clicked()
                {
                    commands.push(Command::Debug(DebugCommand::SelectCall(level)));
                }
            }
            widgets::follow_focus(ui);
            if calls.len() == MOST_CALLS {
                widgets::padded(ui, |ui| ui.weak(tr!("Only the innermost {MOST_CALLS} calls are shown.")));
            }
        });
    }
}

/// The variables of the instance or the program that a call works on.
fn members(call: &Call, symbols: &SymbolTable) -> Option<Vec<Root>> {
    // An action or a method of a program has its name after the program's.
    let program =
        || call.pou.rsplit_once('.').filter(|_| symbols.resolve(&call.pou).is_err()).map_or(&*call.pou, |it| it.0);
    let owner = call.instance.as_deref().unwrap_or_else(program);
    let Type::Structure(structure) = &symbols[symbols.resolve(owner).ok()?.ty] else { return None };
    // A global instance may have the name of its block, and is not the one meant for that.
    if call.instance.is_none() && structure.kind != StructureKind::Program {
        return None;
    }
    let root = |label: &str, path| Root::new(label, Probe { path, call: None });
    Some(match structure.members.len() > MOST_LISTED {
        true => vec![root(owner, owner.into())],
        false => {
            structure.members.iter().map(|member| root(&member.name, format!("{owner}.{}", member.name))).collect()
        }
    })
}

fn heading(status: &Status) -> Option<String> {
    Some(match (&status.exception, &status.halt) {
        (Some(exception), _) => {
            let (sign, cause) = (icon::ERROR, received(&exception.message));
            match &exception.task {
                Some(task) => tr!("{sign} Exception in {task}: {cause}. It starts again after Online > Reset warm."),
                None => tr!("{sign} Exception: {cause}. It starts again after Online > Reset warm."),
            }
        }
        (None, halt) => {
            let halt = halt.as_ref()?;
            let change = halt.change.as_ref().map_or(String::new(), |change| format!(": {}", received(change)));
            tr!("{} {} is halted{change}. F5 continues, F10 and F8 step.", icon::HALTED, halt.task)
        }
    })
}
