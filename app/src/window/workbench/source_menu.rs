//! The context menu of the code.

use egui::{Button, Response, ViewportCommand};
use ferrule_editors::live::Probe;
use ferrule_editors::theme::icon;
use ferrule_editors::{Command, View, widgets};
use ferrule_translation::tr;

use super::monitored::Monitored;
use super::source_view::OpenSource;
use crate::window::action::Action::*;
use crate::window::menus::entry;

impl OpenSource {
    pub(super) fn context_menu(&mut self, response: &Response, view: &mut View, monitored: Option<Monitored>) {
        widgets::context_menu_at(response, self.editor.below_caret, |ui| {
            let (caret, line) = (self.editor.caret(), self.editor.caret_position().0);
            let variable = monitored.and_then(|monitored| {
                let mut on_line = monitored.uses_in(self.editor.line_range(line));
                let found = on_line.find(|found| (found.range.start..=found.range.end).contains(&caret))?;
                monitored.probe(found, &self.instances).filter(|probe| probe.call.is_none())
            });
            if let Some(Probe { path, .. }) = &variable
                && widgets::button(ui, icon::WATCH, &tr!("Watch {path}")).clicked()
            {
                view.commands.push(Command::Watch(vec![path.clone()]));
            }
            ferrule_editors::trace::menu_entry(ui, &variable, view.commands);
            let (is_writable, is_linked) = (!self.editor.is_read_only, monitored.is_some_and(|it| it.link.is_some()));
            let is_present = !monitored.is_some_and(|monitored| monitored.live.is_recorded);
            let groups: [&[_]; 3] = [
                &[(GoToDefinition, true), (CrossReference, true), (CallTree, true)],
                &[(Rename, is_writable), (Declare, is_writable), (ToggleComment, is_writable), (Format, is_writable)],
                &[(ToggleBreakpoint, true), (EditBreakpoint, true), (RunToCursor, is_linked)],
            ];
            for group in groups.into_iter().filter(|_| is_present) {
                let chosen =
                    group.iter().filter(|(action, is_enabled)| entry(ui, *action, action.label(), *is_enabled, None));
                self.wishes.extend(chosen.map(|(action, _)| *action));
                ui.separator();
            }
            for (mark, label, command, is_enabled) in [
                (icon::CUT, tr!("Cut"), ViewportCommand::RequestCut, is_writable),
                (icon::COPY, tr!("Copy"), ViewportCommand::RequestCopy, true),
                (icon::PASTE, tr!("Paste"), ViewportCommand::RequestPaste, is_writable),
            ] {
                if ui.add_enabled(is_enabled, Button::new((mark, label))).accessible_name(label).clicked() {
                    response.request_focus();
                    self.editor.focus();
                    ui.send_viewport_cmd(command);
                }
            }
        });
    }
}
