//! The parsed files of an application, which are kept from one question to the next.

use std::sync::Arc;

use ferrule_translation::Language;
use rustc_hash::FxHashMap;
use self_cell::self_cell;

use crate::diagnostic::{Code, Diagnostic, Report};
use crate::source::{File, Span};
use crate::syntax::{self, Parsed};
use crate::{Options, Origin, Source, bundled};

/// Text that is no program at all may have no line ends either, and each diagnostic quotes its whole line.
const MOST_ON_A_LINE: usize = 20;

/// The sources and then the bundled libraries, parsed. Clones share the files.
#[derive(Clone, Default)]
pub struct Workspace {
    /// As they read while nothing is known to be declared.
    plain: Vec<Arc<ParsedFile>>,
    files: Vec<Arc<ParsedFile>>,
    origins: Arc<[Origin]>,
    pub(crate) options: Arc<Options>,
}

/// All that a tree depends on, but for other files.
struct Text {
    path: String,
    text: String,
    defines: Vec<String>,
    language: Language,
}

type Tree<'a> = (File<'a>, Parsed<'a>);

self_cell!(
    struct ParsedFile {
        owner: Text,
        #[covariant]
        dependent: Tree,
    }
);

impl Workspace {
    /// The workspace of these sources. Only those that differ from this one's are parsed.
    pub fn updated(&self, sources: &[Source], options: &Options) -> Self {
        crate::with_stack(|| {
            let own = sources.iter().map(|source| (source.path.as_str(), source.text.as_str()));
            let file = |(index, (path, text)): (usize, (&str, &str))| {
                let known = self.plain.get(index).filter(|known| known.is_of(path, text, options));
                known.cloned().unwrap_or_else(|| ParsedFile::parse(index, path, text, options, &[]))
            };
            let plain: Vec<_> = own.chain(bundled::FILES).enumerate().map(file).collect();
            let mut files = plain.clone();
            // A file whose `{IF}` asks what is declared is parsed again, now that this is known.
            for (index, file) in plain.iter().enumerate().filter(|(_, file)| file.parsed().asks_about_declarations) {
                let known: Vec<_> = files.iter().map(|file| file.parsed()).collect();
                files[index] = ParsedFile::parse(index, file.file().path, file.file().text, options, &known);
            }
            let origins = sources.iter().map(|source| source.origin.clone()).collect();
            Self { plain, files, origins, options: Arc::new(options.clone()) }
        })
    }

    /// Whether it has the very files and options of the one that it was updated from.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let same_files = self.plain.len() == other.plain.len()
            && self.plain.iter().zip(&other.plain).all(|(a, b)| Arc::ptr_eq(a, b));
        same_files && self.origins == other.origins && self.options == other.options
    }

    /// For each file, whether it reads differently in the workspace that this was updated from, if nothing else differs.
    pub(crate) fn changes_since(&self, other: &Self) -> Option<Vec<bool>> {
        let pairs = || self.files.iter().zip(&other.files);
        let is_alike = self.origins == other.origins
            && self.options == other.options
            && pairs().all(|(a, b)| a.file().path == b.file().path);
        is_alike.then(|| pairs().map(|(a, b)| !Arc::ptr_eq(a, b)).collect())
    }

    /// How many files there are, the bundled ones included.
    pub fn file_count(&self) -> usize {
        self.files.len()
    }

    /// The number of the file with this path.
    pub fn find(&self, path: &str) -> Option<usize> {
        self.files.iter().position(|file| file.file().path == path)
    }

    pub fn path(&self, file: usize) -> &str {
        self.files[file].file().path
    }

    pub fn text(&self, file: usize) -> &str {
        self.files[file].file().text
    }

    /// The line of an offset, from 1.
    pub fn line(&self, file: usize, offset: usize) -> u32 {
        self.files[file].file().line(offset as u32)
    }

    /// A bundled library has none.
    pub fn origin(&self, file: usize) -> Option<&Origin> {
        self.origins.get(file)
    }

    /// What `{IF defined(…)}` finds.
    pub fn defines(&self) -> &[String] {
        &self.options.defines
    }

    pub(crate) fn origins(&self) -> &[Origin] {
        &self.origins
    }

    pub(crate) fn files(&self) -> Vec<&File<'_>> {
        self.files.iter().map(|file| file.file()).collect()
    }

    pub(crate) fn parsed(&self) -> Vec<&Parsed<'_>> {
        self.files.iter().map(|file| file.parsed()).collect()
    }

    /// Whether a pragma has switched this warning off there.
    pub(crate) fn is_silenced(&self, span: Span, code: Code) -> bool {
        let silences = &self.files[span.file as usize].parsed().silences;
        silences.iter().any(|silence| silence.span.contains(span) && silence.code == code)
    }

    /// Adds the parser's reports to the checker's, and leaves out the warnings that are switched off.
    pub(crate) fn with_syntax(&self, mut reports: Vec<Report>) -> Vec<Report> {
        reports.extend(self.files.iter().flat_map(|file| file.parsed().reports.iter().cloned()));
        reports.retain(|it| it.is_error() || !it.span.is_some_and(|span| self.is_silenced(span, it.code)));
        reports
    }

    /// In the order of the sources.
    pub(crate) fn diagnostics(&self, mut reports: Vec<Report>) -> Vec<Diagnostic> {
        // A declaration is checked again wherever its initial value is used.
        reports.sort_by(|one, other| {
            (one.span.is_none(), one.span, &one.message).cmp(&(other.span.is_none(), other.span, &other.message))
        });
        reports.dedup();
        let file = |span: Span| self.files[span.file as usize].file();
        let mut counts = FxHashMap::<_, usize>::default();
        reports.retain(|report| {
            let line = report.span.map(|span| (span.file, file(span).line(span.start)));
            let count = counts.entry((line, report.is_error())).or_default();
            *count += 1;
            *count <= MOST_ON_A_LINE
        });
        let placed = |report: Report| {
            let place = report.span.map(|span| file(span).place(span));
            report.placed(place)
        };
        reports.into_iter().map(placed).collect()
    }
}

impl Drop for Workspace {
    // Dropping the deepest tree that the parser allows takes more than a thread's usual stack.
    fn drop(&mut self) {
        crate::with_stack(|| drop((std::mem::take(&mut self.plain), std::mem::take(&mut self.files))));
    }
}

impl ParsedFile {
    fn parse(index: usize, path: &str, text: &str, options: &Options, known: &[&Parsed<'_>]) -> Arc<Self> {
        let (defines, language) = (options.defines.clone(), Language::current());
        Arc::new(Self::new(Text { path: path.into(), text: text.into(), defines, language }, |it| {
            (File::new(&it.path, &it.text), syntax::parse(index as u32, &it.text, &it.defines, known))
        }))
    }

    fn is_of(&self, path: &str, text: &str, options: &Options) -> bool {
        let own = self.borrow_owner();
        own.path == path && own.text == text && own.defines == options.defines && own.language == Language::current()
    }

    fn file(&self) -> &File<'_> {
        &self.borrow_dependent().0
    }

    fn parsed(&self) -> &Parsed<'_> {
        &self.borrow_dependent().1
    }
}
