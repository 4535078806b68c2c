use std::ops::Range;

use ferrule_image::{Pou, Site, SiteId, SourceFile, SourceMap, fingerprint};
use rustc_hash::FxHashMap;

use crate::source::{File, Span};

/// The places in the source that code is attributed to. Both variants of the code share them.
pub struct Sites<'m> {
    files: &'m [&'m File<'m>],
    /// Each file's index in the source map.
    indices: Vec<Option<u32>>,
    map: SourceMap,
    known: FxHashMap<(u32, u32, bool), SiteId>,
    /// By the index of a POU, the ids among which its statements are.
    statements: FxHashMap<u32, Range<u32>>,
}

impl<'m> Sites<'m> {
    pub fn new(files: &'m [&'m File<'m>], traced: &[bool]) -> Self {
        let mut map = SourceMap::default();
        let mut add = |file: &File<'_>| {
            map.files.push(SourceFile { path: file.path.into(), fingerprint: fingerprint(file.text.as_bytes()) });
            map.files.len() as u32 - 1
        };
        let indices = files.iter().zip(traced).map(|(file, traced)| traced.then(|| add(file))).collect();
        Self { files, indices, map, known: FxHashMap::default(), statements: FxHashMap::default() }
    }

    /// The site where a span starts. An operation on the line of the `current` site shares that.
    pub fn at(&mut self, span: Span, statement: bool, current: Option<SiteId>) -> Option<SiteId> {
        let (index, file) =
            (self.indices[span.file as usize].filter(|_| span != Span::default())?, &self.files[span.file as usize]);
        let on_its_line = |current: &SiteId| {
            let site = self.map.sites[current.0 as usize];
            !statement && site.file == index && site.line == file.line(span.start)
        };
        if let Some(current) = current.filter(on_its_line) {
            return Some(current);
        }
        Some(*self.known.entry((span.file, span.start, statement)).or_insert_with(|| {
            let (line, column) = file.position(span.start);
            self.map.sites.push(Site { file: index, line, column, statement });
            SiteId(self.map.sites.len() as u32 - 1)
        }))
    }

    pub fn assign(&mut self, statement: SiteId, pou: u32) {
        let ids = self.statements.entry(pou).or_insert(statement.0..statement.0);
        *ids = ids.start.min(statement.0)..ids.end.max(statement.0 + 1);
    }

    pub fn into_map(mut self, mut pous: Vec<Pou>) -> SourceMap {
        (0..).zip(&mut pous).for_each(|(index, pou)| pou.sites = self.statements.remove(&index).unwrap_or_default());
        SourceMap { pous, ..self.map }
    }
}
