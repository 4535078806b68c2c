//! A source file's tab: the editor, with what the builds and the controller have to say about its lines.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use egui::{Frame, Id, Panel, Ui};
use ferrule_compiler::{Scope, VariableUse};
use ferrule_editors::code::{Breakpoint, CodeEditor, InlineValue, Marks, Meanings, Underline};
use ferrule_editors::debugging::{DebugCommand, PointKey, PointSettings};
use ferrule_editors::declarations::{Declarations, Subject};
use ferrule_editors::live::Probe;
use ferrule_editors::symbols::declaration_table::DeclarationTable;
use ferrule_editors::theme::{self, icon};
use ferrule_editors::value_editor::ValueEditor;
use ferrule_editors::{Command, Target, View, instance_choice, widgets};
use ferrule_project_format::Edit;
use ferrule_translation::{received, tr};

use super::monitored::{Monitored, Online, key_of};
use crate::window::action::Action;
use crate::window::link::Link;

/// What the window keeps about a source file.
#[derive(Default)]
pub struct OpenSource {
    /// Of two, the one that was last worked in.
    pub editor: CodeEditor,
    /// The other half of a split tab, and whether `editor` is the one on the right.
    split: Option<CodeEditor>,
    is_right: bool,
    pub table: DeclarationTable,
    /// What its context menu and its clicks have asked of the window.
    pub wishes: Vec<Action>,
    pub is_bundled: bool,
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
    /// A file of a built-in library.
    pub fn bundled(text: &str) -> Self {
        Self { text: text.into(), library_file: Some(text.into()), is_bundled: true, ..Self::default() }
    }

    pub fn toggle_split(&mut self) {
        self.split = self.split.is_none().then(|| {
            let mut second = CodeEditor::default();
            second.follow(&self.text);
            second.jump(self.editor.caret()..self.editor.caret());
            second
        });
        self.is_right = false;
        self.editor.focus();
    }

    pub fn show(&mut self, ui: &mut Ui, view: &mut View, path: &str, online: Option<Online>) {
        let is_read_only = self.library_file.is_some() || online.is_some_and(|online| online.live.is_recorded);
        for editor in std::iter::once(&mut self.editor).chain(&mut self.split) {
            editor.follow(&self.text);
            editor.is_read_only = is_read_only;
        }
        let library = view
            .project
            .library_of(path)
            .map(|it| tr!("Read-only: this file belongs to the library {}.", view.project[it].name));
        if let Some(text) =
            library.or(self.is_bundled.then(|| tr!("Read-only: this file belongs to a built-in library.").into()))
        {
            widgets::header(ui, |ui| ui.weak(format!("{} {text}", icon::LIBRARY)));
        }
        let id = |is_right: bool| Id::unique(("code", path, is_right));
        if let Some(other) = self.split.as_mut().filter(|_| ui.memory(|memory| memory.has_focus(id(!self.is_right)))) {
            std::mem::swap(&mut self.editor, other);
            self.is_right ^= true;
        }
        if self.editor.take_input(ui, id(self.is_right)) {
            view.edit(Edit::SetSource { path: path.into(), text: self.editor.text().into() });
        }
        if !is_read_only {
            self.table.show(ui, view, path, self.editor.caret());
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
            Some(Target::Source(file, Some(range))) if file == path => Some(Underline {
                range: range.clone(),
                color: message.level.color(palette),
                message: &message.text,
                help: &message.help,
            }),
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
        let checked =
            view.analysis.file(path).filter(|(it, file)| it.index.workspace.text(*file) == self.editor.text());
        let marks = Marks {
            breakpoints: self.breakpoints.iter().map(breakpoint).collect(),
            ran: if linked.is_some_and(|linked| !linked.live.is_stale) { &self.debug.ran } else { &[] },
            halt: monitored.and_then(|monitored| monitored.halt()),
            underlines: underlines.collect(),
            values: &values,
            meanings: checked.map(|(application, file)| Meanings { application, file }),
        };
        let draw = |ui: &mut Ui, editor: &mut CodeEditor, is_right: bool| {
            let name = if is_right { tr!("Second view of {path}") } else { tr!("Code of {path}") };
            editor.show(ui, id(is_right), &name, &marks)
        };
        let mut halves = match &mut self.split {
            None => vec![draw(ui, &mut self.editor, false)],
            Some(other) => {
                let (left, right) = if self.is_right { (other, &mut self.editor) } else { (&mut self.editor, other) };
                // With the width in its id, the halves are equal again when the room changes.
                let (half, panel) = (
                    ui.available_width() / 2.0,
                    Panel::right(id(true).with(ui.available_width() as u32)).frame(Frame::new()),
                );
                let right = panel
                    .default_size(half)
                    .size_range(half * 0.4..=half * 1.6)
                    .show(ui, |ui| draw(ui, right, true))
                    .inner;
                vec![draw(ui, left, false), right]
            }
        };
        halves.rotate_left(usize::from(self.is_right));
        for editor in std::iter::once(&mut self.editor).chain(&mut self.split) {
            if editor.take_change() {
                view.edit(Edit::SetSource { path: path.into(), text: editor.text().into() });
            }
        }
        let blocks = blocks.take();
        if !blocks.is_empty() && blocks != self.blocks_in_view {
            self.blocks_in_view = blocks;
            ui.request_repaint();
        }
        self.debug.instances = linked.map(|linked| linked.instances_shown(&self.instances));
        view.commands.extend(halves.iter().find_map(|shown| shown.margin_clicked).map(
            |click| match click.is_secondary {
                true => Command::Debug(DebugCommand::Edit(PointKey::Line(path.into(), click.line))),
                false => Command::ToggleBreakpoint(path.into(), click.line),
            },
        ));
        // Beside another editor, a click in the code makes this the one that F9 and Ctrl+W mean.
        let is_pressed = halves
            .iter()
            .any(|it| it.response.clicked() || it.response.secondary_clicked() || it.response.drag_started());
        view.commands.extend(is_pressed.then(|| Command::ShowSource(path.into())));
        self.wishes.extend(halves[0].wants_definition.then_some(Action::GoToDefinition));
        self.wishes.extend(halves[0].wants_declaration.then_some(Action::Declare));
        let clicked = halves.iter().find_map(|shown| shown.value_clicked.clone()).zip(monitored).and_then(
            |(range, monitored)| {
                monitored.probe(monitored.uses_in(range.clone()).find(|found| found.range == range)?, &self.instances)
            },
        );
        self.edit_value(ui, view, monitored, clicked);
        self.context_menu(&halves[0].response, view, monitored);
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
            block.inspect(|block| choose_instance(ui, loaded, block, tr!("in"), &mut self.instances));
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
                ui.label(format!(
                    "{} {}",
                    icon::ERROR,
                    tr!("Exception at line {}: {}", exception.0 + 1, received(&exception.1))
                ));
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
                choose_instance(ui, monitored, block, &tr!("Values of {block} from"), &mut self.instances);
            }
        });
    }
}

fn choose_instance(ui: &mut Ui, monitored: Monitored, block: &str, lead: &str, chosen: &mut HashMap<String, String>) {
    let Some(shown) = monitored.instance(block, chosen) else {
        ui.weak(tr!("No instance of {block} is known here, so its variables show no values."));
        return;
    };
    ui.label(lead);
    let all = monitored.instances(block);
    if let Some(instance) = instance_choice::show(ui, block, all, shown) {
        chosen.insert(key_of(block), instance.clone());
        ui.request_repaint();
    }
    if monitored.status.exception.as_ref().is_some_and(|exception| exception.calls.is_empty()) && all.len() > 1 {
        ui.weak(tr!("The exception may have been in another instance."));
    }
}

fn changed_strip(ui: &mut Ui, link: &Link) {
    let remedy = if link.simulator.is_some() { Action::Simulate } else { Action::Download }.label();
    widgets::footer(ui, "changed", theme::palette(ui).halted, |ui| {
        let text =
            tr!("This is not the code that is loaded: no values beside it, no breakpoints. Press {remedy} to load it.");
        ui.label(format!("{} {text}", icon::WARNING));
    });
}
