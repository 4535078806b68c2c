use std::ops::Range;

/// One file of Structured Text.
#[derive(Clone, Debug)]
pub struct Source {
    /// What messages and the source map call it. Its last part, without the extension, names its global list.
    pub path: String,
    pub text: String,
    pub origin: Origin,
}

/// Whose code a source is. Where names collide, the application's win.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    Application,
    /// A library that the project uses. Its names are also found behind its namespace.
    Library {
        namespace: String,
        lenient: bool,
    },
    /// Declarations made from the project's hardware.
    Generated,
}

impl Source {
    /// A file of the application.
    pub fn new(path: impl Into<String>, text: impl Into<String>) -> Self {
        Self { path: path.into(), text: text.into(), origin: Origin::Application }
    }

    /// The place of a stretch of its text, by byte offsets.
    pub fn place(&self, range: Range<usize>) -> Place {
        File::new(&self.path, &self.text).place(Span { file: 0, start: range.start as u32, end: range.end as u32 })
    }
}

/// A stretch of a source, with all that a message needs to show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub path: String,
    /// Byte offsets in the text.
    pub range: Range<usize>,
    /// From 1.
    pub line: u32,
    /// In characters, from 1.
    pub column: u32,
    /// The text of the line, without its end.
    pub line_text: String,
}

/// A stretch of a file, by byte offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this one to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }

    pub fn contains(self, inner: Self) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.start < self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A source, or a bundled library, with an index of its lines.
pub(crate) struct File<'a> {
    pub path: &'a str,
    pub text: &'a str,
    /// Whether it has the comments with which CoDeSys 2 marks its exports.
    pub is_codesys_2_export: bool,
    line_starts: Vec<u32>,
}

impl<'a> File<'a> {
    pub fn new(path: &'a str, text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |at: &usize| bytes[*at] == b'\n' || bytes[*at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
        let line_starts = std::iter::once(0).chain((0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1));
        Self {
            path,
            text,
            is_codesys_2_export: text.contains("(* @END_DECLARATION"),
            line_starts: line_starts.collect(),
        }
    }

    /// The file's name without folders and extension.
    pub fn stem(&self) -> &'a str {
        let name = self.path.rsplit(['/', '\\']).next().unwrap_or_default();
        name.rsplit_once('.').map_or(name, |(stem, _)| stem)
    }

    /// The line of an offset, from 1.
    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|start| *start <= offset) as u32
    }

    pub fn bytes_of(&self, line: u32) -> Range<u32> {
        self.line_starts[line as usize - 1]..self.line_starts.get(line as usize).copied().unwrap_or(u32::MAX)
    }

    /// The line and column of an offset, both from 1.
    pub fn position(&self, offset: u32) -> (u32, u32) {
        let line = self.line(offset);
        let before = &self.text[self.line_starts[line as usize - 1] as usize..offset as usize];
        (line, before.chars().count() as u32 + 1)
    }

    pub fn place(&self, span: Span) -> Place {
        let (line, column) = self.position(span.start);
        let rest = &self.text[self.line_starts[line as usize - 1] as usize..];
        let line_text = rest.split(['\r', '\n']).next().unwrap_or_default().into();
        Place { path: self.path.into(), range: span.range(), line, column, line_text }
    }
}
