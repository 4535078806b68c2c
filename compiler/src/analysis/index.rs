//! What one state of the code declares, and where each name is used.

use std::ops::Range;
use std::sync::OnceLock;

use ferrule_image::same_name;

use super::paths::Roots;
use super::{Symbol, SymbolId, SymbolKind, comments};
use crate::Workspace;
use crate::source::Span;

/// Files are numbered as in its [`Workspace`], and offsets are bytes of the texts there.
#[derive(Default)]
pub struct Index {
    pub workspace: Workspace,
    symbols: Vec<Symbol>,
    /// For each file, in order.
    mentions: Vec<Vec<Mention>>,
    /// For each file, the POUs, types and lists at its top level, in order.
    outlines: Vec<Vec<SymbolId>>,
    twins: Vec<(SymbolId, SymbolId)>,
    /// In order.
    calls: Vec<(Span, SymbolId)>,
    undeclared: Vec<Undeclared>,
    pub(super) roots: OnceLock<Roots>,
}

/// A name in the code, and what it means there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    start: u32,
    end: u32,
    pub symbol: SymbolId,
    pub usage: Usage,
}

/// What is done with a name. Where several apply, the last of them is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Usage {
    /// It is named as a type, or before a dot.
    Name,
    Read,
    Call,
    Write,
    /// It is an in-out argument, or its address is taken, so it may be both read and written.
    Shared,
    Declaration,
}

/// A name that is not declared, and the type that would suit there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Undeclared {
    pub file: usize,
    pub range: Range<usize>,
    pub ty: Option<String>,
}

impl Mention {
    pub(super) fn new(range: Range<usize>, symbol: SymbolId, usage: Usage) -> Self {
        Self { start: range.start as u32, end: range.end as u32, symbol, usage }
    }

    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl std::ops::Index<SymbolId> for Index {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }
}

impl Index {
    pub(super) fn new(
        workspace: Workspace,
        symbols: Vec<Symbol>,
        mentions: Vec<Vec<Mention>>,
        twins: Vec<(SymbolId, SymbolId)>,
        calls: Vec<(Span, SymbolId)>,
        undeclared: Vec<Undeclared>,
    ) -> Self {
        let mut index = Self { workspace, symbols, mentions, twins, calls, undeclared, ..Self::default() };
        let mut outlines = vec![Vec::new(); index.mentions.len()];
        for id in index.symbols().filter(|id| index.is_top_level(*id)) {
            outlines[index[id].file].push(id);
        }
        outlines.iter_mut().for_each(|outline| outline.sort_by_key(|id| index[*id].range.start));
        index.outlines = outlines;
        index
    }

    pub fn symbols(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.symbols.len() as u32).map(SymbolId)
    }

    /// Whether it is a POU, a type or a list.
    pub fn is_top_level(&self, id: SymbolId) -> bool {
        self[id].kind != SymbolKind::Library && self[id].parent.is_none_or(|it| self[it].kind == SymbolKind::Library)
    }

    /// The POUs, types and lists that a file declares, in order.
    pub fn outline(&self, file: usize) -> &[SymbolId] {
        self.outlines.get(file).map_or(&[], Vec::as_slice)
    }

    /// The names in a file that have a meaning, in order.
    pub fn mentions_in(&self, file: usize) -> &[Mention] {
        self.mentions.get(file).map_or(&[], Vec::as_slice)
    }

    /// The name that a caret at this offset touches.
    pub fn mention_at(&self, file: usize, offset: usize) -> Option<Mention> {
        let all = self.mentions_in(file);
        all[..all.partition_point(|it| it.range().start <= offset)]
            .last()
            .filter(|it| offset <= it.range().end)
            .copied()
    }

    /// Every mention of these symbols, each with its file.
    pub fn mentions_of<'a>(&'a self, symbols: &'a [SymbolId]) -> impl Iterator<Item = (usize, Mention)> + 'a {
        let all = self.mentions.iter().enumerate().flat_map(|(file, all)| all.iter().map(move |it| (file, *it)));
        all.filter(|(_, mention)| symbols.contains(&mention.symbol))
    }

    /// A symbol and all that must be spelt like it: a method, what it overrides or implements, and their other overrides.
    pub fn family(&self, id: SymbolId) -> Vec<SymbolId> {
        let (mut family, mut next) = (vec![id], 0);
        while let Some(member) = family.get(next).copied() {
            for (one, other) in self.twins.iter().flat_map(|(one, other)| [(*one, *other), (*other, *one)]) {
                if one == member && !family.contains(&other) {
                    family.push(other);
                }
            }
            next += 1;
        }
        family
    }

    /// The innermost POU, method, action or property whose text holds an offset.
    pub fn enclosing(&self, file: usize, offset: usize) -> Option<SymbolId> {
        let holds = |id: &&SymbolId| {
            let symbol = &self[**id];
            (symbol.kind.has_code() || symbol.kind == SymbolKind::Interface) && symbol.extent.contains(&offset)
        };
        let outer = *self.outline(file).iter().find(holds)?;
        Some(self[outer].children.iter().find(holds).copied().unwrap_or(outer))
    }

    /// Each call in a POU's own code: where it is, and what it calls.
    pub fn calls_from(&self, caller: SymbolId) -> impl Iterator<Item = (Range<usize>, SymbolId)> + '_ {
        let Symbol { file, extent, .. } = &self[caller];
        let first =
            self.calls.partition_point(|(span, _)| (span.file as usize, span.range().start) < (*file, extent.start));
        let within =
            self.calls[first..].iter().take_while(|(it, _)| it.file as usize == *file && it.range().start < extent.end);
        within
            .map(|(span, callee)| (span.range(), *callee))
            .filter(move |(at, _)| self.enclosing(*file, at.start) == Some(caller))
    }

    /// Each call that may reach a POU, also through an interface or a base: where it is, and in what.
    pub fn calls_to(&self, callee: SymbolId) -> impl Iterator<Item = (Range<usize>, SymbolId)> + '_ {
        let family = self.family(callee);
        let calls = self.calls.iter().filter(move |(_, called)| family.contains(called));
        calls.filter_map(|(span, _)| Some((span.range(), self.enclosing(span.file as usize, span.range().start)?)))
    }

    /// The first undeclared name that touches a range, with the first type that any of its uses in that POU suggests.
    pub fn undeclared_in(&self, file: usize, range: Range<usize>) -> Option<Undeclared> {
        let of_file = || self.undeclared.iter().filter(|it| it.file == file);
        let found = of_file().find(|it| it.range.start <= range.end && range.start <= it.range.end)?;
        let (text, owner) = (self.workspace.text(file), self.enclosing(file, found.range.start));
        let alike = of_file().filter(|it| same_name(&text[it.range.clone()], &text[found.range.clone()]));
        let ty = alike.filter(|it| self.enclosing(file, it.range.start) == owner).filter_map(|it| it.ty.clone());
        // INT may come from a mere literal, which fits other numbers too.
        let ty = ty.min_by_key(|ty| ty == "INT");
        Some(Undeclared { ty, ..found.clone() })
    }

    pub(super) fn files_with_undeclared(&self) -> impl Iterator<Item = usize> {
        self.undeclared.iter().map(|it| it.file)
    }

    /// Such as `Pump.Start.delay`.
    pub fn qualified_name(&self, id: SymbolId) -> String {
        let mut names: Vec<_> =
            std::iter::successors(Some(id), |id| self[*id].parent).map(|id| &*self[id].name).collect();
        names.reverse();
        names.join(".")
    }

    /// Its declaration in one line, such as `VAR_INPUT level AT %IW0 : INT := 5`.
    pub fn declaration(&self, id: SymbolId) -> String {
        const LONGEST_VALUE: usize = 80;
        let symbol = &self[id];
        let written = |range: &Range<usize>| &self.workspace.text(symbol.file)[range.clone()];
        let constant = if symbol.is_constant && !symbol.section.is_empty() { "CONSTANT" } else { "" };
        let words = [symbol.kind.keyword(), symbol.section, constant, &symbol.name];
        let mut line = words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
        line.extend(symbol.address.as_ref().map(|address| format!(" AT {}", written(address))));
        line.extend(symbol.ty.as_ref().map(|ty| format!(" : {ty}")));
        let base = symbol.bases.first().filter(|base| self[**base].kind == symbol.kind);
        line.extend(base.map(|base| format!(" EXTENDS {}", self[*base].name)));
        let initial = symbol.initial.as_ref().map(written);
        let initial = initial.map(|text| if text.len() > LONGEST_VALUE || text.contains('\n') { "…" } else { text });
        line.extend(initial.map(String::from).or(symbol.number.map(|it| it.to_string())).map(|it| format!(" := {it}")));
        line
    }

    /// The comment that goes with its declaration.
    pub fn comment(&self, id: SymbolId) -> Option<String> {
        comments::of(self[id].kind, self.workspace.text(self[id].file), self[id].range.start)
    }
}
