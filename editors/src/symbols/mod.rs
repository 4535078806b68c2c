//! Views of what the code declares and uses. They ask the compiler's latest analysis.

pub mod call_tree;
pub mod declaration_table;
pub mod hits;
pub mod libraries;
pub mod outline;
pub mod references;
pub mod search;

use std::sync::{Arc, Weak};

use ferrule_analysis::{Analysis, Application};
use ferrule_compiler::analysis::{SymbolId, SymbolKind};
use ferrule_project_format::ObjectId;

use crate::theme::icon;

pub fn icon_of(kind: SymbolKind) -> &'static str {
    match kind {
        SymbolKind::Program => icon::PROGRAM,
        SymbolKind::FunctionBlock => icon::BLOCK,
        SymbolKind::Function => icon::FUNCTION,
        SymbolKind::Interface => icon::INTERFACE,
        SymbolKind::Method => icon::METHOD,
        SymbolKind::Action => icon::ACTION,
        SymbolKind::Property => icon::PROPERTY,
        SymbolKind::Structure | SymbolKind::Union => icon::STRUCTURE,
        SymbolKind::Enumeration => icon::ENUMERATION,
        SymbolKind::Alias => icon::TYPE,
        SymbolKind::List => icon::GLOBALS,
        SymbolKind::Library => icon::LIBRARY,
        SymbolKind::Variable => icon::VARIABLE,
        SymbolKind::Enumerator => icon::CONSTANT,
    }
}

/// Finds a symbol again in later analyses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bookmark {
    controller: ObjectId,
    path: String,
    kind: SymbolKind,
    /// With those of its owners.
    pub name: String,
}

impl Bookmark {
    pub fn of(application: &Application, symbol: SymbolId) -> Self {
        let (index, controller) = (&application.index, application.controller);
        let path = index.workspace.path(index[symbol].file).into();
        Self { controller, path, kind: index[symbol].kind, name: index.qualified_name(symbol) }
    }

    pub fn find<'a>(&self, analysis: &'a Analysis) -> Option<(&'a Application, SymbolId)> {
        let application = analysis.of(self.controller)?;
        let (index, file) = (&application.index, application.index.workspace.find(&self.path)?);
        let is_it = |id: &SymbolId| {
            index[*id].file == file && index[*id].kind == self.kind && index.qualified_name(*id) == self.name
        };
        Some((application, index.symbols().find(is_it)?))
    }
}

/// What a view has worked out from an analysis and a question.
struct Derived<Q, T> {
    source: Weak<Analysis>,
    known: Option<(Q, T)>,
}

impl<Q, T> Default for Derived<Q, T> {
    fn default() -> Self {
        Self { source: Weak::new(), known: None }
    }
}

impl<Q: PartialEq + Clone, T> Derived<Q, T> {
    fn get(&mut self, analysis: &Arc<Analysis>, question: &Q, make: impl FnOnce() -> T) -> &T {
        let is_same = std::mem::replace(&mut self.source, Arc::downgrade(analysis)).ptr_eq(&self.source);
        self.known.take_if(|(asked, _)| !is_same || asked != question);
        &self.known.get_or_insert_with(|| (question.clone(), make())).1
    }
}
