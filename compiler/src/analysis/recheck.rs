//! The diagnostics after an edit, from a check of only those files that it can affect.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Index, SymbolId, SymbolKind, Usage, Withdrawal};
use crate::check::{self, Notes, Selection};
use crate::source::Span;
use crate::syntax::Parsed;
use crate::syntax::ast::{Item, Pou};
use crate::{Code, Diagnostic, Severity, Workspace};

/// With more text than this to check, the whole check is not far behind, and only the edited files go first.
const MOST_BYTES: usize = 1 << 20;

impl Index {
    /// The diagnostics of a newer workspace with the same files, given this one's. `linked` are the variables that are
    /// used from outside the code. It misses that a new name hides another in a file that had nothing to do with the
    /// edited one, so a whole check must follow.
    pub fn recheck(
        &self,
        known: &[Diagnostic],
        linked: impl Iterator<Item = SymbolId>,
        newer: &Workspace,
        withdrawal: &Withdrawal,
    ) -> Option<Vec<Diagnostic>> {
        let edited = newer.changes_since(&self.workspace).filter(|edited| edited.contains(&true))?;
        let numbers: FxHashMap<_, _> = (0..newer.file_count()).map(|file| (newer.path(file), file)).collect();
        let file_of = |it: &Diagnostic| numbers.get(&*it.place.as_ref()?.path).copied();
        let is_error = |it: &&Diagnostic| it.severity == Severity::Error;
        let mut files = self.affected(&edited, newer);
        // An error may be for want of what has now been declared.
        let faulty = known.iter().filter(is_error).filter_map(file_of).chain(self.files_with_undeclared());
        faulty.for_each(|file| files[file] = true);
        if (0..files.len()).filter(|file| files[*file]).map(|file| newer.text(file).len()).sum::<usize>() > MOST_BYTES {
            files = edited.clone();
        }
        let is_about_use = |code| matches!(code, Code::Unused | Code::OutputNeverWritten);
        let stands = |it: &&Diagnostic| !is_about_use(it.code) && file_of(it).is_some_and(|file| !files[file]);
        let mut all: Vec<_> = known.iter().filter(stands).cloned().collect();
        let selection = Selection {
            touched: self.touched(&files, linked, &edited, newer),
            has_errors: all.iter().any(|it| is_error(&it)),
            files: files.clone(),
        };
        let reports = crate::with_stack(|| {
            let (texts, parsed, notes) = (newer.files(), newer.parsed(), Notes::until(withdrawal).of(selection));
            let checked = check::check(&texts, newer.origins(), &parsed, &newer.options, Some(notes));
            checked.notes.filter(Notes::are_wanted).map(|_| checked.reports)
        });
        let mut reports = newer.with_syntax(reports?);
        reports.retain(|it| is_about_use(it.code) || it.span.is_none_or(|span| files[span.file as usize]));
        all.extend(newer.diagnostics(reports));
        all.sort_by_key(|it| (file_of(it).unwrap_or(usize::MAX), it.place.as_ref().map(|at| at.range.start)));
        Some(all)
    }

    /// The edited files, and those that use a declaration which has changed or builds on one that has.
    fn affected(&self, edited: &[bool], newer: &Workspace) -> Vec<bool> {
        let (old, new) = (self.workspace.parsed(), newer.parsed());
        let differs = |file: &usize| {
            !declarations(self.workspace.text(*file), old[*file]).eq(declarations(newer.text(*file), new[*file]))
        };
        let mut open: Vec<_> = (0..edited.len()).filter(|file| edited[*file]).filter(differs).collect();
        let mut affected = edited.to_vec();
        if open.is_empty() {
            return affected;
        }
        // For each file: who names its symbols, and whether in a declaration.
        let mut users = vec![FxHashMap::<usize, bool>::default(); edited.len()];
        for (user, parsed) in old.iter().enumerate() {
            let bodies = bodies(parsed);
            for mention in self.mentions_in(user).iter().filter(|it| self[it.symbol].file != user) {
                let next = bodies.partition_point(|body| body.start <= mention.range().start);
                let in_body = bodies[..next].last().is_some_and(|body| mention.range().start < body.end);
                *users[self[mention.symbol].file].entry(user).or_default() |= !in_body;
            }
        }
        while let Some(file) = open.pop() {
            for (user, builds_on_it) in std::mem::take(&mut users[file]) {
                affected[user] = true;
                open.extend(builds_on_it.then_some(user));
            }
        }
        affected
    }

    /// The variables that are used by what will not be checked, where they are now declared, and whether it writes them.
    fn touched(
        &self,
        checked: &[bool],
        linked: impl Iterator<Item = SymbolId>,
        edited: &[bool],
        newer: &Workspace,
    ) -> FxHashMap<Span, bool> {
        let mut written = vec![None; self.symbols().count()];
        let others = (0..checked.len()).filter(|file| !checked[*file]).flat_map(|file| self.mentions_in(file));
        let uses = others.filter(|it| it.usage != Usage::Declaration).map(|it| (it.symbol, it.usage >= Usage::Write));
        for (symbol, writes) in uses.chain(linked.map(|symbol| (symbol, true))) {
            *written[symbol.0 as usize].get_or_insert_default() |= writes;
        }
        let moved = |id: SymbolId| {
            let symbol = Some(&self[id]).filter(|it| it.kind == SymbolKind::Variable)?;
            let (old, new) = (self.workspace.text(symbol.file), newer.text(symbol.file));
            let range = if edited[symbol.file] { carried(&symbol.range, old, new)? } else { symbol.range.clone() };
            Some(Span { file: symbol.file as u32, start: range.start as u32, end: range.end as u32 })
        };
        self.symbols()
            .zip(written)
            .filter_map(|(id, writes)| writes.and_then(|writes| Some((moved(id)?, writes))))
            .collect()
    }
}

/// Where a range is in the new text, unless the edit lies on both sides of it.
fn carried(range: &Range<usize>, old: &str, new: &str) -> Option<Range<usize>> {
    if new.as_bytes().starts_with(&old.as_bytes()[..range.end]) {
        return Some(range.clone());
    }
    new.strip_suffix(&old[range.start..]).map(|before| before.len()..before.len() + range.len())
}

/// The statements of each POU, in order.
fn bodies(parsed: &Parsed<'_>) -> Vec<Range<usize>> {
    let body = |pou: &Pou<'_>| Some(pou.body.first()?.span.to(pou.body.last()?.span).range());
    let mut open: Vec<_> =
        parsed.items.iter().filter_map(|item| if let Item::Pou(pou) = item { Some(pou) } else { None }).collect();
    let mut bodies = Vec::new();
    while let Some(pou) = open.pop() {
        bodies.extend(body(pou));
        open.extend(&pou.children);
    }
    bodies.sort_by_key(|body| body.start);
    bodies
}

/// The words of a file, without those of its statements.
fn declarations<'a>(text: &'a str, parsed: &Parsed<'_>) -> impl Iterator<Item = &'a str> + use<'a> {
    let mut from = 0;
    let gaps = bodies(parsed).into_iter().chain(std::iter::once(text.len()..text.len()));
    let gaps = gaps.filter_map(move |body| text.get(std::mem::replace(&mut from, body.end)..body.start));
    gaps.flat_map(|gap| gap.split(|c: char| c.is_whitespace() || c == ';')).filter(|word| !word.is_empty())
}
