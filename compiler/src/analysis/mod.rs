//! The editor's questions about code. The answers come from the parser and the checker that compile it.

mod caret;
mod catalogue;
mod comments;
mod completion;
pub mod declarations;
mod index;
mod likeness;
mod paths;
mod signature;
mod snippets;
mod symbol;

pub use comments::{comment_at, first_comment};
pub use completion::{Candidate, CandidateKind, Completion};
pub use index::{Index, Mention, Undeclared, Usage};
pub use likeness::likeness;
pub use signature::{Parameter, Signature};
pub use snippets::expand_snippet;
pub use symbol::{Symbol, SymbolId, SymbolKind};

pub use crate::syntax::format::{FormatError, format};
pub use crate::syntax::lexemes::{Lexeme, LexemeKind, is_keyword, lexemes};
use crate::{Diagnostic, Workspace, check};

impl Workspace {
    /// Checks all the code without compiling it. What only the placing of variables shows is not among the diagnostics.
    pub fn analyse(&self) -> (Index, Vec<Diagnostic>) {
        crate::with_stack(|| {
            let (files, parsed) = (self.files(), self.parsed());
            let checked = check::check(&files, self.origins(), &parsed, &self.options, Some(Default::default()));
            let index = catalogue::index(self.clone(), &checked.model, checked.notes.unwrap_or_default());
            (index, self.diagnostics(self.with_syntax(checked.reports)))
        })
    }
}
