//! Going from one place in the project to another, and back.

use anyhow::{Context, Result};
use ferrule_analysis::Site;
use ferrule_compiler::Origin;
use ferrule_compiler::analysis::SymbolKind;
use ferrule_editors::code::Carrier;
use ferrule_editors::symbols::call_tree::CallTree;
use ferrule_editors::symbols::libraries::Libraries;
use ferrule_editors::symbols::outline::Outline;
use ferrule_editors::symbols::references::CrossReference;
use ferrule_editors::symbols::search::Search;
use ferrule_editors::symbols::{Bookmark, icon_of};
use ferrule_editors::theme::icon;
use ferrule_editors::{Target, object};
use ferrule_translation::tr;

use super::Workbench;
use super::layout::Tab;
use super::source_view::OpenSource;
use crate::window::shell::Shell;

const MOST_REMEMBERED: usize = 100;

#[derive(Default)]
pub struct Navigation {
    /// The places to go back to and forward to, the nearest last.
    pub back: Vec<Target>,
    pub forward: Vec<Target>,
    pub outline: Outline,
    pub search: Search,
    pub references: CrossReference,
    pub calls: CallTree,
    pub libraries: Libraries,
}

/// Something that can be opened by its name.
pub struct Named {
    /// Whether it is a library's.
    pub is_foreign: bool,
    pub name: String,
    pub detail: String,
    pub icon: &'static str,
    pub target: Target,
}

impl Workbench {
    /// Shows a place, and remembers the one that is left.
    pub fn open(&mut self, target: Target, shell: &Shell) {
        let is_same_tab =
            |here: &Target| matches!((here, &target), (Target::Source(a, _), Target::Source(b, None)) if a == b);
        if let Some(here) = self.here().filter(|here| *here != target && !is_same_tab(here)) {
            let back = &mut self.navigation.back;
            back.extend((back.last() != Some(&here)).then_some(here));
            back.drain(..back.len().saturating_sub(MOST_REMEMBERED));
            self.navigation.forward.clear();
        }
        self.reveal(target, shell);
    }

    /// Shows a place. Returns whether it is still there.
    pub(super) fn reveal(&mut self, target: Target, shell: &Shell) -> bool {
        match target {
            Target::Source(path, range) => {
                let Some(source) = self.source_or_bundled(&path) else { return false };
                source.editor.follow(&source.text);
                range.into_iter().for_each(|range| source.editor.jump(range));
                // A halt can come at any moment, and what is being typed into a field must not end up in the code.
                if !shell.context.text_edit_focused() {
                    source.editor.focus();
                }
                self.layout.open(Tab::Source(path));
            }
            Target::Object(id, setting) => {
                let Some(object) = self.document.project().object(id) else { return false };
                setting.inspect(|setting| object::reveal(&shell.context, object, *setting));
                self.layout.open(Tab::Object(id));
            }
        }
        shell.context.request_repaint();
        true
    }

    pub(super) fn navigate(&mut self, is_back: bool, shell: &Shell) {
        let here = self.here();
        while let Some(target) = if is_back { self.navigation.back.pop() } else { self.navigation.forward.pop() } {
            if self.reveal(target, shell) {
                return if is_back { &mut self.navigation.forward } else { &mut self.navigation.back }.extend(here);
            }
        }
    }

    /// Opens a place of the latest analysis.
    pub(super) fn visit(&mut self, site: Site, shell: &Shell) {
        self.open(self.target_now(site), shell);
    }

    pub(super) fn go_to_definition(&mut self, path: &str, offset: usize, shell: &Shell) -> Result<()> {
        let found =
            self.analysing.latest.file(path).and_then(|(application, file)| application.definition_at(file, offset));
        self.visit(found.context(tr!("there is no declared name at the caret"))?, shell);
        Ok(())
    }

    /// What the name at a place means.
    pub(super) fn bookmark_at(&self, path: &str, offset: usize) -> Option<Bookmark> {
        self.analysing.latest.symbol_at(path, offset).map(|(application, symbol)| Bookmark::of(application, symbol))
    }

    /// The POU that the name at a place calls, or else the one that the place is in.
    pub(super) fn callable_at(&self, path: &str, offset: usize) -> Option<Bookmark> {
        let (application, file) = self.analysing.latest.file(path)?;
        let index = &application.index;
        let named =
            index.mention_at(file, offset).into_iter().flat_map(|it| [Some(it.symbol), index[it.symbol].members]);
        let found = named.flatten().find(|it| index[*it].kind.has_code()).or_else(|| index.enclosing(file, offset))?;
        Some(Bookmark::of(application, found))
    }

    /// The files, objects, POUs, types and global variables of the project.
    pub fn everything_by_name(&self) -> Vec<Named> {
        let (project, mut all) = (self.document.project(), Vec::new());
        let mut listed = std::collections::HashSet::new();
        for application in self.analysing.latest.applications() {
            let (index, workspace) = (&application.index, &application.index.workspace);
            for (id, symbol) in index.symbols().map(|id| (id, &index[id])) {
                let is_part =
                    symbol.kind.has_code() || symbol.section == "VAR_GLOBAL" || symbol.kind == SymbolKind::Enumerator;
                let is_written = workspace.origin(symbol.file) != Some(&Origin::Generated)
                    && !index.qualified_name(id).contains("__");
                let path = workspace.path(symbol.file);
                if (index.is_top_level(id) || is_part) && is_written && listed.insert((path, symbol.range.start)) {
                    let detail =
                        symbol.parent.map_or(path.into(), |_| format!("{}   {path}", index.qualified_name(id)));
                    let target = self.target_now(Site::Code(path.into(), symbol.range.clone()));
                    let (name, is_foreign) = (symbol.name.to_string(), project.source(path).is_none());
                    all.push(Named { name, detail, icon: icon_of(symbol.kind), target, is_foreign });
                }
            }
        }
        all.extend(self.sources.keys().map(|path| Named {
            name: path.rsplit('/').next().unwrap_or(path).into(),
            detail: path.clone(),
            icon: icon::SOURCE,
            target: Target::Source(path.clone(), None),
            is_foreign: project.source(path).is_none(),
        }));
        all.extend(project.controllers().iter().flat_map(|root| project.subtree(*root)).map(|object| Named {
            name: object.name.clone(),
            detail: format!("{}   {}", object.device.model, project[project.controller_of(object.id)].name),
            icon: icon::MODULE,
            target: Target::Object(object.id, None),
            is_foreign: false,
        }));
        all
    }

    /// The editor in front, with its caret.
    pub(super) fn here(&self) -> Option<Target> {
        match self.layout.current()? {
            Target::Source(path, _) => {
                let caret = self.sources.get(&path)?.editor.caret();
                Some(Target::Source(path, Some(caret..caret)))
            }
            object => Some(object),
        }
    }

    fn target_now(&self, site: Site) -> Target {
        let (path, range) = match site {
            Site::Object(object, setting) => return Target::Object(object, setting),
            Site::Code(path, range) => (path, range),
        };
        let then = self
            .analysing
            .latest
            .file(&path)
            .filter(|_| !self.is_analysed())
            .map(|(it, file)| it.index.workspace.text(file));
        let carried =
            then.zip(self.sources.get(&path)).map(|(then, now)| Carrier::new(then, &now.text).range(range.clone()));
        Target::Source(path, carried.or(Some(range)))
    }

    /// A file of a built-in library is taken in when it is first opened.
    fn source_or_bundled(&mut self, path: &str) -> Option<&mut OpenSource> {
        let bundled = self.analysing.latest.file(path).filter(|(it, file)| it.index.workspace.origin(*file).is_none());
        if let Some(text) = bundled.map(|(application, file)| application.index.workspace.text(file)) {
            self.sources.entry(path.into()).or_insert_with(|| OpenSource::bundled(text));
        }
        self.sources.get_mut(path)
    }
}
