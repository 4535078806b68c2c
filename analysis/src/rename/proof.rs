//! Compares a project with its renamed self. A new name that hides another, or is hidden by one, would compile and do
//! something else.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use ferrule_compiler::analysis::SymbolId;
use ferrule_compiler::{Diagnostic, Origin, Severity};
use ferrule_translation::tr;

use crate::{Analysis, Application};

/// How the renaming moves text.
pub(super) struct Moves<'a> {
    /// What is replaced in each file, in order, and by how many bytes more.
    pub places: &'a BTreeMap<&'a str, Vec<Range<usize>>>,
    pub growth: isize,
    pub files: &'a [(String, String)],
}

pub(super) fn check(before: &Analysis, after: &Analysis, moves: &Moves<'_>) -> Result<(), String> {
    for (old, new) in before.applications.iter().zip(&after.applications) {
        no_new_error(old, new)?;
        let mut pairs = Pairs::default();
        same_in_code(old, new, moves, &mut pairs)?;
        for (link, other) in old.links().iter().zip(new.links()) {
            let mut both = link.names.iter().zip(&other.names);
            if other.names.len() < link.names.len() || !both.all(|(one, other)| pairs.agree(one.1, other.1)) {
                return Err(clash(
                    &link.text,
                    &crate::Hit::in_object(&old.project[link.object], Some(link.setting), "", 0..0).place,
                ));
            }
        }
    }
    Ok(())
}

fn no_new_error(old: &Application, new: &Application) -> Result<(), String> {
    let errors = |application: &Application, like: &Diagnostic| {
        application.diagnostics.iter().filter(|it| it.code == like.code).count()
    };
    let is_new = |it: &&Diagnostic| {
        it.severity == Severity::Error
            && old.diagnostics.iter().all(|known| known.message != it.message)
            && errors(new, it) > errors(old, it)
    };
    match new.diagnostics.iter().find(is_new) {
        Some(Diagnostic { place: Some(at), message, .. }) => {
            Err(tr!("it would cause an error at {}:{}: {message}", at.path, at.line))
        }
        Some(error) => Err(tr!("it would cause an error: {}", error.message)),
        None => Ok(()),
    }
}

fn same_in_code(old: &Application, new: &Application, moves: &Moves<'_>, pairs: &mut Pairs) -> Result<(), String> {
    let workspace = &old.index.workspace;
    for file in (0..workspace.file_count()).filter(|file| workspace.origin(*file) == Some(&Origin::Application)) {
        let path = workspace.path(file);
        let moved = moves.files.iter().find(|(from, _)| from == path).map_or(path, |(_, to)| to);
        let Some(other) = new.index.workspace.find(moved) else { continue };
        let places = moves.places.get(path).map_or(&[][..], Vec::as_slice);
        let shifted = |offset: usize| {
            offset.saturating_add_signed(moves.growth * places.partition_point(|it| it.start < offset) as isize)
        };
        let refusal = |application: &Application, file, range: Range<usize>| {
            Err(clash(
                &application.index.workspace.text(file)[range.clone()],
                &application.hit(file, range, None).place,
            ))
        };
        let mut later = new.index.mentions_in(other).iter().peekable();
        for mention in old.index.mentions_in(file) {
            let start = shifted(mention.range().start);
            match later.next_if(|it| it.range().start <= start) {
                Some(found) if found.range().start < start => return refusal(new, other, found.range()),
                Some(found) if pairs.agree(mention.symbol, found.symbol) => {}
                _ => return refusal(old, file, mention.range()),
            }
        }
        if let Some(extra) = later.next() {
            return refusal(new, other, extra.range());
        }
    }
    Ok(())
}

fn clash(name: &str, place: &str) -> String {
    tr!("`{name}` at {place} would then mean something else")
}

/// Which symbol each has become. No two may become one, nor one two.
#[derive(Default)]
struct Pairs {
    forth: HashMap<SymbolId, SymbolId>,
    back: HashMap<SymbolId, SymbolId>,
}

impl Pairs {
    fn agree(&mut self, old: SymbolId, new: SymbolId) -> bool {
        *self.forth.entry(old).or_insert(new) == new && *self.back.entry(new).or_insert(old) == old
    }
}
