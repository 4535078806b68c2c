//! The editor's questions about code. The answers come from the parser and the checker that compile it.

mod caret;
mod catalogue;
mod comments;
mod completion;
pub mod declarations;
mod index;
mod likeness;
mod paths;
mod recheck;
mod signature;
mod snippets;
mod symbol;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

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

/// Lets another thread say that an analysis is no longer wanted. Clones are the same one.
#[derive(Clone, Default)]
pub struct Withdrawal(Arc<AtomicBool>);

impl Withdrawal {
    pub fn make(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_made(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl Workspace {
    /// Checks all the code without compiling it. What only the placing of variables shows is not among the diagnostics.
    pub fn analyse(&self) -> (Index, Vec<Diagnostic>) {
        self.analyse_unless(&Withdrawal::default()).unwrap_or_default()
    }

    /// Like [`Self::analyse`], but it gives up soon after the withdrawal is made.
    pub fn analyse_unless(&self, withdrawal: &Withdrawal) -> Option<(Index, Vec<Diagnostic>)> {
        crate::with_stack(|| {
            let (files, parsed, notes) = (self.files(), self.parsed(), check::Notes::until(withdrawal));
            let checked = check::check(&files, self.origins(), &parsed, &self.options, Some(notes));
            let notes = checked.notes.filter(check::Notes::are_wanted)?;
            let index = catalogue::index(self.clone(), &checked.model, notes);
            Some((index, self.diagnostics(self.with_syntax(checked.reports))))
        })
    }
}
