//! A source file's tab: the editor, with what the builds and the controller have to say about its lines.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use egui::{Button, Id, Response, Ui, ViewportCommand};
use ferrule_compiler::{Scope, VariableUse};
use ferrule_editors::code::{Breakpoint, CodeEditor, InlineValue, Marks, Underline};
use ferrule_editors::debugging::{DebugCommand, PointKey, PointSettings};
use ferrule_editors::declarations::{Declarations, Subject};
use ferrule_editors::live::Probe;
use ferrule_editors::theme::{self, icon};
use ferrule_editors::value_editor::ValueEditor;
use ferrule_editors::{Command, Target, View, instance_choice, widgets};
use ferrule_project_format::Edit;

use super::monitored::{Monitored, Online, key_of};
use crate::window::link::Link;

/// What the window keeps about a source file.
#[derive(Default)]
pub struct OpenSource {
    pub editor: CodeEditor,
    /// The text that the lines below are counted in.
    pub text: String,
    /// What a library's file holds, from which `text` was made. It cannot be edited.
    pub library_file: Option<String>,
    /// By their lines, from 0.
    pub breakpoints: BTreeMap<usize, PointSettings>,
    pub debug: super::debugging::SourceMarks,
    /// The instance whose values are shown, by its function block's name in lower case.
    pub instances: HashMap<String, String>,
    /// The function blocks whose code was in view in the last frame.
    blocks_in_view: BTreeSet<String>,
    declarations: Declarations,
    value_editor: Option<ValueEditor>,
}

impl OpenSource {
    pub fn show(&mut self, ui: &mut Ui, view: &mut View, path: &str, online: Option<Online>) {
        let id = Id::unique(("code", path));
        self.editor.follow(&self.text);
        self.editor.is_read_only = self.library_file.is_some() || online.is_some_and(|online| online.live.is_recorded);
        if let Some(library) = view.project.library_of(path) {
            let text = format!(
                "{} Read-only: this file belongs to the library {}.",
                icon::LIBRARY,
                view.project[library].name
            );
            widgets::header(ui, |ui| ui.weak(text));
        }
        if self.editor.take_input(ui, id) {
            view.edit(Edit::SetSource { path: path.into(), text: self.editor.text().into() });
        }
        let loaded = online.and_then(|Online { live, status, link, running }| {
            let built = running?;
            Some(Monitored {
                level: link.map_or(0, |_| self.debug.level),
                path,
                live,
                status,
                link,
                built,
                uses: built.uses.get(path).map_or(&[], Vec::as_slice),
            })
        });
        let monitored = loaded.filter(|loaded| loaded.built.has_text(path, self.editor.text()));
        // The table stays while the text is changed: its paths still hold, and the code does not move under the caret.
        let tabled = loaded.and_then(|loaded| self.show_declarations(ui, view, loaded, monitored.is_some()));
        match (monitored, online) {
            (Some(monitored), _) => self.strips(ui, view, monitored, tabled),
            (None, Some(Online { link: Some(link), .. })) if link.status.application.is_some() => {
                changed_strip(ui, link)
            }
            _ => {}
        }

        let palette = theme::palette(ui);
        let underlines = view.findings.iter().filter_map(|message| match &message.target {
            Some(Target::Source(file, Some(range))) if file == path => {
                Some(Underline { range: range.clone(), color: message.level.color(palette), message: &message.text })
            }
            _ => None,
        });
        let blocks = RefCell::new(BTreeSet::new());
        let values = |range: Range<usize>| {
            let Some(monitored) = monitored else { return Vec::new() };
            let value = |found: &VariableUse| {
                if let Scope::Instance(block) = &found.scope {
                    blocks.borrow_mut().insert(block.clone());
                }
                let probe = monitored.probe(found, &self.instances)?;
                Some(InlineValue {
                    range: found.range.clone(),
                    path: probe.path.clone(),
                    reading: monitored.live.probe(probe),
                })
            };
            monitored.uses_in(range).filter_map(value).collect()
        };
        let breakpoint = |(&line, settings): (&usize, &PointSettings)| Breakpoint {
            line,
            settings: settings.clone(),
            standing: self.debug.standings.get(&line).cloned().unwrap_or_default(),
        };
        let linked = monitored.filter(|monitored| monitored.link.is_some());
        let marks = Marks {
            breakpoints: self.breakpoints.iter().map(breakpoint).collect(),
            ran: if linked.is_some_and(|linked| !linked.live.is_stale) { &self.debug.ran } else { &[] },
            halt: monitored.and_then(|monitored| monitored.halt()),
            underlines: underlines.collect(),
            values: &values,
        };
        let shown = self.editor.show(ui, id, &format!("Code of {path}"), &marks);
        let blocks = blocks.take();
        if !blocks.is_empty() && blocks != self.blocks_in_view {
            self.blocks_in_view = blocks;
            ui.request_repaint();
        }
        self.debug.instances = linked.map(|linked| linked.instances_shown(&self.instances));
        view.commands.extend(shown.margin_clicked.map(|click| match click.is_secondary {
            true => Command::Debug(DebugCommand::Edit(PointKey::Line(path.into(), click.line))),
            false => Command::ToggleBreakpoint(path.into(), click.line),
        }));
        // Beside another editor, a click in the code makes this the one that F9 and Ctrl+W mean.
        let is_pressed = shown.response.clicked() || shown.response.drag_started();
        view.commands.extend(is_pressed.then(|| Command::ShowSource(path.into())));
        let clicked = shown.value_clicked.zip(monitored).and_then(|(range, monitored)| {
            monitored.probe(monitored.uses_in(range.clone()).find(|found| found.range == range)?, &self.instances)
        });
        self.edit_value(ui, view, monitored, clicked);
        self.context_menu(&shown.response, view, path, monitored);
    }

    /// Returns the function block whose instance is chosen there, if any.
    fn show_declarations<'a>(
        &mut self,
        ui: &mut Ui,
        view: &mut View,
        loaded: Monitored<'a>,
        is_same: bool,
    ) -> Option<&'a str> {
        let variables = loaded.built.variables.as_ref()?;
        let owner = self.declarations.owner(variables.owners_in(loaded.path), is_same.then(|| self.editor.caret()))?;
        let block = owner.variables.is_none().then_some(owner.name.as_str());
        let instance = block.and_then(|block| loaded.instance(block, &self.instances)).map(str::to_owned);
        let subject = Subject { file: loaded.path, variables, instance: instance.as_deref() };
        self.declarations.show(ui, view, &subject, |ui| {
            block.inspect(|block| choose_instance(ui, loaded, block, "in", &mut self.instances));
        });
        block
    }

    fn edit_value(&mut self, ui: &Ui, view: &mut View, monitored: Option<Monitored>, clicked: Option<Probe>) {
        let Some(live) = monitored.map(|monitored| monitored.live).filter(|live| !live.is_recorded) else {
            self.value_editor = None;
            return view.commands.extend(clicked.map(|probe| Command::Watch(vec![probe.path])));
        };
        if let Some((probe, pointer)) = clicked.zip(ui.pointer_interact_pos()) {
            self.value_editor = Some(ValueEditor::new(live, &probe, pointer + egui::vec2(-24.0, 12.0)));
        }
        if self.value_editor.take_if(|editor| !editor.show(ui, live, view.commands)).is_some() {
            ui.request_repaint();
        }
    }

    /// The strips are at the bottom, so that the code does not move under the pointer when one appears.
    fn strips(&mut self, ui: &mut Ui, view: &mut View, monitored: Monitored, tabled: Option<&str>) {
        let exception = monitored.halt().and_then(|halt| Some((halt.line, halt.exception?)));
        if let Some(exception) = &exception {
            widgets::footer(ui, "exception", theme::palette(ui).failed, |ui| {
                ui.label(format!("{} Exception at line {}: {}", icon::ERROR, exception.0 + 1, exception.1));
                ferrule_editors::recorder::offer(ui, &monitored.status.recorder, view.commands);
            });
        }
        let blocks: Vec<_> =
            self.blocks_in_view.iter().filter(|block| Some(block.as_str()) != tabled).take(3).collect();
        if blocks.is_empty() {
            return;
        }
        widgets::footer(ui, "instances", theme::palette(ui).chrome, |ui| {
            for block in blocks {
                choose_instance(ui, monitored, block, &format!("Values of {block} from"), &mut self.instances);
            }
        });
    }

    fn context_menu(&mut self, response: &Response, view: &mut View, path: &str, monitored: Option<Monitored>) {
        response.context_menu(|ui| {
            let (caret, line) = (self.editor.caret(), self.editor.caret_position().0);
            let variable = monitored.and_then(|monitored| {
                let mut on_line = monitored.uses_in(self.editor.line_range(line));
                let found = on_line.find(|found| (found.range.start..=found.range.end).contains(&caret))?;
                monitored.probe(found, &self.instances).filter(|probe| probe.call.is_none())
            });
            if let Some(Probe { path, .. }) = &variable
                && widgets::button(ui, icon::WATCH, &format!("Watch {path}")).clicked()
            {
                view.commands.push(Command::Watch(vec![path.clone()]));
            }
            ferrule_editors::trace::menu_entry(ui, &variable, view.commands);
            if ui.add(Button::new((icon::BREAKPOINT, "Toggle breakpoint")).shortcut_text("F9")).clicked() {
                view.commands.push(Command::ToggleBreakpoint(path.into(), line));
            }
            if ui.add(Button::new((icon::CONDITION, "Breakpoint properties…")).shortcut_text("Alt+F9")).clicked() {
                view.commands.push(Command::Debug(DebugCommand::Edit(PointKey::Line(path.into(), line))));
            }
            let run = Button::new((icon::RUN_TO, "Run to cursor")).shortcut_text("Ctrl+F10");
            if ui.add_enabled(monitored.is_some_and(|monitored| monitored.link.is_some()), run).clicked() {
                view.commands.push(Command::Debug(DebugCommand::RunTo(path.into(), line)));
            }
            ui.separator();
            for (label, command) in [
                ("Cut", ViewportCommand::RequestCut),
                ("Copy", ViewportCommand::RequestCopy),
                ("Paste", ViewportCommand::RequestPaste),
            ] {
                if ui.add_enabled(label == "Copy" || !self.editor.is_read_only, Button::new(label)).clicked() {
                    response.request_focus();
                    self.editor.focus();
                    ui.send_viewport_cmd(command);
                }
            }
        });
    }
}

fn choose_instance(ui: &mut Ui, monitored: Monitored, block: &str, lead: &str, chosen: &mut HashMap<String, String>) {
    let Some(shown) = monitored.instance(block, chosen) else {
        ui.weak(format!("No instance of {block} is known here, so its variables show no values."));
        return;
    };
    ui.label(lead);
    let all = monitored.instances(block);
    if let Some(instance) = instance_choice::show(ui, block, all, shown) {
        chosen.insert(key_of(block), instance.clone());
        ui.request_repaint();
    }
    if monitored.status.exception.as_ref().is_some_and(|exception| exception.calls.is_empty()) && all.len() > 1 {
        ui.weak("The exception may have been in another instance.");
    }
}

fn changed_strip(ui: &mut Ui, link: &Link) {
    let remedy = if link.simulator.is_some() { "Simulate" } else { "Download" };
    widgets::footer(ui, "changed", theme::palette(ui).halted, |ui| {
        ui.label(format!(
            "{} This is not the code that is loaded: no values beside it, no breakpoints. Press {remedy} to load it.",
            icon::WARNING
        ));
    });
}
