//! The commands of the Code and Go menus, and those of Edit that work on text.

use anyhow::{Context, Result, anyhow};
use ferrule_analysis::{Query, Subject};
use ferrule_editors::Target;
use ferrule_editors::code::Operation;
use ferrule_editors::messages::Level;
use ferrule_editors::symbols::Bookmark;
use ferrule_project_format::Edit;
use ferrule_translation::{counted, tr};

use super::Workbench;
use super::layout::Tab;
use crate::window::action::Action::{self, *};
use crate::window::dialog::{Dialog, Input};
use crate::window::shell::Shell;

impl Workbench {
    /// Whether an action is possible, if it is one of this area.
    pub(super) fn coding_allows(&self, action: Action) -> Option<bool> {
        let in_front = self.layout.current();
        let source = if let Some(Target::Source(path, _)) = &in_front { self.sources.get(path) } else { None };
        let is_live = self.recorder.replay.is_none();
        let (has_code, is_writable) =
            (source.is_some() && is_live, is_live && source.is_some_and(|it| it.library_file.is_none()));
        Some(match action {
            NavigateBack => !self.navigation.back.is_empty(),
            NavigateForward => !self.navigation.forward.is_empty(),
            FindInProject | CrossReference | ShowOutline | ShowLibraries | NewFolder => true,
            Rename => has_code || matches!(in_front, Some(Target::Object(..))),
            Replace | Complete | Declare | ToggleComment | Format | DeclarationTable => is_writable,
            GoToDefinition | CallTree | GoToLine | ShowDeclaration | SplitEditor => has_code,
            _ => operation(action).map(|_| has_code)?,
        })
    }

    pub(super) fn perform_in_coding(&mut self, action: Action, shell: &mut Shell) -> Result<()> {
        match (action, self.here()) {
            (NavigateBack | NavigateForward, _) => self.navigate(action == NavigateBack, shell),
            (ShowLibraries, _) => self.layout.open(Tab::Libraries),
            (ShowOutline, _) => {
                self.navigation.outline.focus();
                self.layout.show_panel(Tab::Outline);
            }
            (NewFolder, _) => super::files::ask_for_new_folder(self.own_folder(), shell),
            (FindInProject, here) => {
                let source = if let Some(Target::Source(path, _)) = &here { self.sources.get(path) } else { None };
                self.navigation.search.start(source.map_or("", |source| source.editor.selected_text()));
                self.layout.show_panel(Tab::Search);
            }
            (_, Some(Target::Source(path, Some(caret)))) => return self.perform_at(action, path, caret.start, shell),
            (Rename, Some(Target::Object(object, _))) => {
                return self.ask_to_rename(Subject::Object(object), None, shell);
            }
            (_, here) => {
                let application = self.analysing.latest.applications().first();
                let symbol = match (here, application) {
                    (Some(Target::Object(id, _)), Some(it)) => {
                        it.symbols_of(id).first().map(|symbol| Bookmark::of(it, *symbol))
                    }
                    _ => None,
                };
                self.show_references(symbol);
            }
        }
        Ok(())
    }

    pub(super) fn show_references(&mut self, symbol: Option<Bookmark>) {
        self.navigation.references.turn_to(symbol);
        self.layout.show_panel(Tab::CrossReference);
    }

    pub(super) fn show_calls(&mut self, root: Bookmark) {
        self.navigation.calls.turn_to(root);
        self.layout.show_panel(Tab::CallTree);
    }

    pub(super) fn replace_in_project(&mut self, query: &Query, with: &str, shell: &mut Shell) -> Result<()> {
        let Some(pattern) = query.pattern().map_err(|cause| anyhow!(cause))? else { return Ok(()) };
        let (edit, count) = pattern.replace_in_project(self.document.project(), with);
        self.edit(&edit, shell)?;
        shell.tell(
            Level::Note,
            &tr!("Replaced in the code: {}. Undo takes all of it back.", counted(count, "match", "matches")),
        );
        Ok(())
    }

    fn perform_at(&mut self, action: Action, path: String, caret: usize, shell: &mut Shell) -> Result<()> {
        let Some(source) = self.sources.get_mut(&path) else { return Ok(()) };
        match action {
            _ if let Some(operation) = operation(action) => source.editor.perform(operation),
            SplitEditor => source.toggle_split(),
            DeclarationTable => source.table.is_shown ^= true,
            GoToLine => ask_for_line(path, source.editor.line_count(), shell),
            Format => return self.format(&path, shell),
            Rename => return self.ask_to_rename(Subject::At(path, caret), None, shell),
            _ => return self.once_analysed(shell, move |bench, shell| bench.look_up(action, &path, caret, shell)),
        }
        Ok(())
    }

    fn look_up(&mut self, action: Action, path: &str, caret: usize, shell: &mut Shell) -> Result<()> {
        match action {
            GoToDefinition => return self.go_to_definition(path, caret, shell),
            Declare => return self.ask_to_declare(path, caret, shell),
            CallTree => self.show_calls(self.callable_at(path, caret).context(tr!("the caret is in no POU"))?),
            ShowDeclaration => {
                let hover =
                    self.analysing.latest.file(path).and_then(|(application, file)| application.hover(file, caret));
                let hover = hover.context(tr!("there is no declared name at the caret"))?;
                self.sources.entry(path.into()).and_modify(|source| source.editor.pin_tip(hover));
            }
            _ => self.show_references(self.bookmark_at(path, caret)),
        }
        Ok(())
    }

    fn format(&mut self, path: &str, shell: &mut Shell) -> Result<()> {
        let Some(old) = self.document.project().source(path) else { return Ok(()) };
        let defines = self.analysing.latest.file(path).map_or(&[][..], |(it, _)| it.index.workspace.defines());
        match ferrule_compiler::analysis::format(old, defines) {
            Ok(text) if text == old => shell.tell(Level::Note, tr!("The file is formatted already.")),
            Ok(text) => self.rewrite(path, text, tr!("Format {path}"), shell)?,
            Err(error) => {
                self.open(Target::Source(path.into(), Some(error.offset..error.offset)), shell);
                shell.tell(Level::Error, &tr!("The file is not formatted: {}", error.message));
            }
        }
        Ok(())
    }

    /// Gives a file another text, as an undo step of its own.
    pub(super) fn rewrite(&mut self, path: &str, text: String, label: String, shell: &mut Shell) -> Result<()> {
        self.document.end_step();
        self.edit(&Edit::Batch { label, edits: vec![Edit::SetSource { path: path.into(), text }] }, shell)?;
        self.document.end_step();
        Ok(())
    }
}

fn operation(action: Action) -> Option<Operation> {
    Some(match action {
        Find => Operation::Find,
        Replace => Operation::Replace,
        FindNext => Operation::FindNext,
        FindPrevious => Operation::FindPrevious,
        Complete => Operation::Complete,
        ShowParameters => Operation::ShowParameters,
        ToggleComment => Operation::ToggleComment,
        ToggleFold => Operation::ToggleFold,
        FoldAll => Operation::FoldAll,
        UnfoldAll => Operation::UnfoldAll,
        GoToBracket => Operation::GoToBracket,
        _ => return None,
    })
}

fn ask_for_line(path: String, count: usize, shell: &mut Shell) {
    let dialog = Dialog::new(tr!("Go to line"), "").field(tr!("Line"), Input::Text, "");
    shell.ask(dialog.bench_button(tr!("Go there"), move |bench, shell, values| {
        let line = values[0].trim().parse::<usize>().ok().filter(|line| (1..=count).contains(line));
        let line = line.with_context(|| tr!("type a number from 1 to {count}"))?;
        let start = bench.sources.get(&path).map_or(0, |source| source.editor.line_range(line - 1).start);
        shell.context.memory_mut(|memory| memory.stop_text_input());
        bench.open(Target::Source(path.clone(), Some(start..start)), shell);
        Ok(())
    }));
}
