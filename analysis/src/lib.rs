//! What the names in a project mean, in its code and in its configuration alike: for the window and the language server.

mod hit;
mod hover;
mod links;
mod rename;
mod search;

use std::sync::{Arc, OnceLock};

use ferrule_builder::{FIELD, MODULES};
use ferrule_compiler::analysis::{Index, SymbolId, SymbolKind, Usage, Withdrawal};
use ferrule_compiler::{Code, Diagnostic, Origin, Workspace};
use ferrule_device_catalog::Role;
use ferrule_project_format::{ObjectId, Project};
pub use hit::{Hit, Site};
pub use hover::Hover;
use links::Link;
pub use rename::{Rename, Subject};
pub use search::{Pattern, Query};

/// One state of a project, with what each controller's code declares and uses.
#[derive(Clone, Default)]
pub struct Analysis {
    /// The active controller's comes first.
    applications: Vec<Application>,
}

/// The code of one controller.
#[derive(Clone)]
pub struct Application {
    pub project: Project,
    pub controller: ObjectId,
    pub index: Arc<Index>,
    diagnostics: Arc<[Diagnostic]>,
    links: OnceLock<Vec<Link>>,
}

impl Analysis {
    /// Checks a project. What has not changed since this analysis is not parsed again, nor checked if it is all of a
    /// controller's code.
    pub fn updated(&self, project: &Project) -> Self {
        self.updated_unless(project, &Withdrawal::default()).unwrap_or_default()
    }

    /// The same, but it gives up soon after the withdrawal is made.
    pub fn updated_unless(&self, project: &Project, withdrawal: &Withdrawal) -> Option<Self> {
        let active = project.active_controller();
        let others = project.controllers().iter().copied().filter(|controller| *controller != active);
        let application = |controller| {
            let workspace = (!withdrawal.is_made()).then(|| self.workspace(project, controller))?;
            let same = self.of(controller).filter(|old| old.index.workspace.is_same_as(&workspace));
            let (index, diagnostics) = same.map(|old| (old.index.clone(), old.diagnostics.clone())).or_else(|| {
                let (index, diagnostics) = workspace.analyse_unless(withdrawal)?;
                Some((Arc::new(index), diagnostics.into()))
            })?;
            Some(Application { project: project.clone(), controller, index, diagnostics, links: OnceLock::new() })
        };
        Some(Self { applications: std::iter::once(active).chain(others).map(application).collect::<Option<_>>()? })
    }

    /// If a newer state differs in the text of some files: the active controller's diagnostics, sooner than a whole check.
    pub fn first_look(&self, project: &Project, withdrawal: &Withdrawal) -> Option<Vec<Diagnostic>> {
        let old = self.of(project.active_controller()).filter(|_| !withdrawal.is_made())?;
        old.index.recheck(&old.diagnostics, old.linked(), &self.workspace(project, old.controller), withdrawal)
    }

    /// The parsed code that a file of a newer state is part of, and its number there. That is enough to complete a word.
    pub fn workspace_with(&self, project: &Project, path: &str) -> Option<(Workspace, usize)> {
        let has_it = |controller: &ObjectId| project.sources_of(*controller).any(|(own, _)| own == path);
        let mut controllers = std::iter::once(project.active_controller()).chain(project.controllers().iter().copied());
        let workspace = self.workspace(project, controllers.find(has_it)?);
        workspace.find(path).map(|file| (workspace, file))
    }

    pub fn applications(&self) -> &[Application] {
        &self.applications
    }

    pub fn of(&self, controller: ObjectId) -> Option<&Application> {
        self.applications.iter().find(|application| application.controller == controller)
    }

    /// The application that a file is part of, the active one if it is, and the file's number there.
    pub fn file(&self, path: &str) -> Option<(&Application, usize)> {
        self.applications.iter().find_map(|application| Some((application, application.index.workspace.find(path)?)))
    }

    /// What the name at an offset of a file means.
    pub fn symbol_at(&self, path: &str, offset: usize) -> Option<(&Application, SymbolId)> {
        let (application, file) = self.file(path)?;
        Some((application, application.index.mention_at(file, offset)?.symbol))
    }

    fn workspace(&self, project: &Project, controller: ObjectId) -> Workspace {
        let (sources, options) = ferrule_builder::code_of(project, controller);
        match self.of(controller) {
            Some(old) => old.index.workspace.updated(&sources, &options),
            None => Workspace::default().updated(&sources, &options),
        }
    }
}

impl Application {
    /// What the compiler finds in the code. A variable that a channel or a task uses does not count as unused.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let linked = std::cell::LazyCell::new(|| {
            self.linked()
                .map(|symbol| &self.index[symbol])
                .map(|it| (self.index.workspace.path(it.file), it.range.start))
                .collect::<std::collections::HashSet<_>>()
        });
        let stands = |diagnostic: &&Diagnostic| match (diagnostic.code, &diagnostic.place) {
            (Code::Unused | Code::OutputNeverWritten, Some(at)) => !linked.contains(&(&*at.path, at.range.start)),
            _ => true,
        };
        self.diagnostics.iter().filter(stands).cloned().collect()
    }

    /// Where a symbol is declared. What the hardware declares is declared by an object of the tree.
    pub fn definition(&self, symbol: SymbolId) -> Option<Site> {
        let declared = &self.index[symbol];
        match self.index.workspace.origin(declared.file) {
            _ if let Some(object) = self.object_of(symbol) => Some(Site::Object(object, None)),
            Some(Origin::Generated) => None,
            _ => Some(Site::Code(self.index.workspace.path(declared.file).into(), declared.range.clone())),
        }
    }

    /// The same for a name in a file. A channel leads to the module that stands before it.
    pub fn definition_at(&self, file: usize, offset: usize) -> Option<Site> {
        let mut mention = self.index.mention_at(file, offset)?;
        loop {
            let before = self.index.workspace.text(file)[..mention.range().start].trim_end();
            match self.definition(mention.symbol) {
                Some(site) => return Some(site),
                None => mention = self.index.mention_at(file, before.strip_suffix('.')?.trim_end().len())?,
            }
        }
    }

    /// Every place that names one of these symbols or what must be spelt like them: the code, then the configuration.
    pub fn references(&self, symbols: &[SymbolId]) -> Vec<Hit> {
        let family: Vec<_> = symbols.iter().flat_map(|symbol| self.index.family(*symbol)).collect();
        let written = self
            .index
            .mentions_of(&family)
            .filter(|(file, _)| self.index.workspace.origin(*file) != Some(&Origin::Generated));
        let mut hits: Vec<_> = written.map(|(file, it)| self.hit(file, it.range(), Some(it.usage))).collect();
        hits.sort_by_key(|hit| hit.usage != Some(Usage::Declaration));
        for link in self.links() {
            let named = link.names.iter().filter(|(_, symbol)| family.contains(symbol));
            hits.extend(named.map(|(range, symbol)| link.hit(&self.project, range.clone(), self.index[*symbol].kind)));
        }
        hits
    }

    /// The tasks and handlers that call a POU.
    pub fn outside_callers(&self, symbol: SymbolId) -> Vec<Hit> {
        let calls = self.links().iter().filter(|link| link.usage == Usage::Call);
        let names =
            calls.flat_map(|link| link.names.iter().filter(|it| it.1 == symbol).map(move |it| (link, it.0.clone())));
        names.map(|(link, range)| link.hit(&self.project, range, self.index[symbol].kind)).collect()
    }

    /// The module or the library that a symbol stands for in the code.
    pub fn object_of(&self, symbol: SymbolId) -> Option<ObjectId> {
        let declared = &self.index[symbol];
        let is_listed = declared.parent.is_some_and(|list| [MODULES, FIELD].contains(&&*self.index[list].name))
            && self.index.workspace.origin(declared.file) == Some(&Origin::Generated);
        (is_listed || declared.kind == SymbolKind::Library)
            .then(|| self.project.find(self.controller, &declared.name).ok())?
    }

    /// What stands for an object in the code: a module has its channels and its simulated signals.
    pub fn symbols_of(&self, object: ObjectId) -> Vec<SymbolId> {
        let Some(own) = self.project.object(object) else { return Vec::new() };
        let may_be = |symbol: &SymbolId| {
            let symbol = &self.index[*symbol];
            *symbol.name == own.name && (symbol.kind == SymbolKind::Library) == (own.device.role == Role::Library)
        };
        self.index.symbols().filter(may_be).filter(|symbol| self.object_of(*symbol) == Some(object)).collect()
    }

    /// A place in one of its files.
    pub fn hit(&self, file: usize, range: std::ops::Range<usize>, usage: Option<Usage>) -> Hit {
        let (index, workspace) = (&self.index, &self.index.workspace);
        let owner = index.enclosing(file, range.start).map(|owner| index.qualified_name(owner)).unwrap_or_default();
        let line = workspace.line(file, range.start) as usize;
        Hit { usage, owner, ..Hit::in_code(workspace.path(file), workspace.text(file), line, range) }
    }

    fn linked(&self) -> impl Iterator<Item = SymbolId> {
        self.links().iter().flat_map(|link| &link.names).map(|(_, symbol)| *symbol)
    }

    fn links(&self) -> &[Link] {
        self.links.get_or_init(|| links::of(&self.project, self.controller, &self.index))
    }
}
