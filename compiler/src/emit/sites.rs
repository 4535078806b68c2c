use std::ops::Range;

use ferrule_image::{Pou, Site, SiteId, SourceFile, SourceMap, fingerprint};
use rustc_hash::FxHashMap;

use crate::source::{File, Span};

/// The places in the source that code is attributed to.
#[derive(Clone)]
pub struct Sites<'m> {
    files: &'m [&'m File<'m>],
    /// Each file's index in the source map.
    indices: Vec<Option<u32>>,
    map: SourceMap,
    known: FxHashMap<(u32, u32, bool), SiteId>,
    /// For each site: its key in `known`, and the bytes of its line.
    origins: Vec<((u32, u32, bool), Range<u32>)>,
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
        Self { files, indices, map, known: FxHashMap::default(), origins: Vec::new(), statements: FxHashMap::default() }
    }

    /// The site where a span starts. An operation on the line of the `current` site shares that.
    pub fn at(&mut self, span: Span, statement: bool, current: Option<SiteId>) -> Option<SiteId> {
        let (index, file) =
            (self.indices[span.file as usize].filter(|_| span != Span::default())?, &self.files[span.file as usize]);
        let on_its_line = |current: &SiteId| {
            let ((file, ..), line) = &self.origins[current.0 as usize];
            !statement && *file == span.file && line.contains(&span.start)
        };
        if let Some(current) = current.filter(on_its_line) {
            return Some(current);
        }
        Some(*self.known.entry((span.file, span.start, statement)).or_insert_with(|| {
            let (line, column) = file.position(span.start);
            self.origins.push(((span.file, span.start, statement), file.bytes_of(line)));
            self.map.sites.push(Site { file: index, line, column, statement });
            SiteId(self.map.sites.len() as u32 - 1)
        }))
    }

    /// Adds those of the other variant of the code, and gives the ids that they now have.
    pub fn absorb(&mut self, other: Self) -> Vec<SiteId> {
        let add = |(site, origin): (Site, (_, _))| {
            *self.known.entry(origin.0).or_insert_with(|| {
                self.origins.push(origin);
                self.map.sites.push(site);
                SiteId(self.map.sites.len() as u32 - 1)
            })
        };
        other.map.sites.into_iter().zip(other.origins).map(add).collect()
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
