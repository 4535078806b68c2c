//! Structured Text to WebAssembly. The compiler takes text and returns values; it never opens a file.

pub mod analysis;
mod bundled;
mod check;
mod diagnostic;
mod emit;
mod ir;
mod model;
mod optimisations;
mod sharing;
mod source;
mod syntax;
mod vendor_libraries;
mod workspace;

use std::ops::Range;
use std::time::Duration;

pub use diagnostic::{Code, Diagnostic, Severity};
use ferrule_image::{CodePage, Program, SystemEvent, Task};
pub use optimisations::Optimisations;
pub use sharing::SharedVariable;
pub use source::{Origin, Place, Source};
pub use workspace::Workspace;

/// Checks the sources and, if they have no errors, compiles them.
pub fn compile(sources: &[Source], options: &Options) -> Compilation {
    compile_reusing(&Workspace::default(), sources, options)
}

/// The same, without parsing again the files that are known.
pub fn compile_reusing(known: &Workspace, sources: &[Source], options: &Options) -> Compilation {
    // Dropping the deepest tree that the parser allows takes more than a thread's usual stack.
    stacker::grow(STACK, || compile_with_stack(known, sources, options))
}

const STACK: usize = 64 << 20;

/// Makes sure that a recursion which the source can deepen has room to go on.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK / 16, STACK, work)
}

fn compile_with_stack(known: &Workspace, sources: &[Source], options: &Options) -> Compilation {
    let workspace = known.updated(sources, options);
    let (files, parsed) = (workspace.files(), workspace.parsed());
    let check::Checked { mut model, entries, traced, reports, mut uses, declared, mut assigned, .. } =
        check::check(&files, workspace.origins(), &parsed, options, None);

    let mut reports = workspace.with_syntax(reports);
    assigned.retain(|place| !workspace.is_silenced(place.span, Code::InputWritten));
    let (mut program, mut assignments, mut shared) = Default::default();
    if !reports.iter().any(diagnostic::Report::is_error) {
        let may_share = |span| workspace.is_silenced(span, Code::TwoWriters);
        match emit::emit(&model, &entries, &files, &traced, &assigned, options, &may_share) {
            Ok(emitted) => {
                (program, assignments, shared) = (Some(emitted.program), emitted.assignments, emitted.shared);
                reports.extend(emitted.warnings);
            }
            Err(report) => reports.push(report),
        }
    }
    // Freeing it takes a tenth of the time, for which nobody need wait.
    let code: Vec<_> = model.routines.iter_mut().map(|routine| routine.code.take()).collect();
    rayon::spawn(|| stacker::grow(STACK, || drop(code)));
    uses.sort_by_cached_key(|used| (used.source, used.range.start, used.range.end));
    uses.dedup_by_key(|used| (used.source, used.range.clone()));
    let tasks = entries.tasks.into_iter().map(|(task, _)| task).collect();
    let diagnostics = workspace.diagnostics(reports);
    Compilation {
        diagnostics,
        program,
        tasks,
        tests: entries.tests,
        uses,
        declared,
        assignments,
        shared,
        missing: entries.missing,
    }
}

/// What to build.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    pub entry: Entry,
    pub code_page: CodePage,
    /// Makes warnings of the conversions that CODESYS accepts, in the application's own sources.
    pub lenient: bool,
    /// What `{IF defined(…)}` finds in every file: each is `NAME` or `NAME=value`.
    pub defines: Vec<String>,
    /// Also makes the variant of the code that the debugger uses.
    pub instrumented: bool,
    /// Also fills [`Compilation::uses`] and [`Compilation::shared`].
    pub list_uses: bool,
    pub optimisations: Optimisations,
    /// Keeps to one core, since nobody waits for it.
    pub in_background: bool,
}

/// Which programs run.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Entry {
    /// None: the code is only checked and laid out.
    #[default]
    None,
    /// The tasks of the sources' CONFIGURATION, or else `PLC_PRG` every 10 ms.
    FromSources,
    /// These tasks and handlers, each with the names of what it calls.
    Tasks { tasks: Vec<(Task, Vec<String>)>, handlers: Vec<(SystemEvent, Vec<String>)> },
    /// One task, which calls the one of [`Compilation::tests`] whose index is in the variable `__Test.selected`.
    Tests,
}

/// The result of [`compile`].
#[derive(Clone, Debug, Default)]
pub struct Compilation {
    /// In the order of the sources.
    pub diagnostics: Vec<Diagnostic>,
    /// Present unless there is an error.
    pub program: Option<Program>,
    /// The tasks that `program` has an export for.
    pub tasks: Vec<Task>,
    /// Filled for [`Entry::Tests`], in the order of the sources.
    pub tests: Vec<Test>,
    /// In the order of the sources, and within one by position.
    pub uses: Vec<VariableUse>,
    /// Filled together with `uses`.
    pub declared: Vec<Declarations>,
    /// What [`Code::InputWritten`] may be reported for, by whoever knows the mappings.
    pub assignments: Vec<Assignment>,
    /// In the order of their addresses.
    pub shared: Vec<SharedVariable>,
    /// The message of each [`Code::MissingProgram`], and who names what is missing.
    pub missing: Vec<(String, Caller)>,
}

/// What calls programs by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caller {
    /// An index in [`Compilation::tasks`].
    Task(usize),
    Handler(SystemEvent),
}

/// A place where the application's code, but for its tests, assigns to something that has a fixed address.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    /// The index of the file among the sources.
    pub source: usize,
    /// Byte offsets in its text.
    pub range: Range<usize>,
    /// What it writes, in bits from the start of the memory.
    pub bits: Range<u64>,
}

/// A FUNCTION or PROGRAM marked `{attribute 'test'}`.
///
/// An assertion sets `__Test.checked`. One that fails leaves its values and its message in the same list,
/// and stops the application with [`ferrule_image::Check::Assertion`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    pub name: String,
    pub place: Place,
    /// The virtual time between its scans.
    pub interval: Duration,
    /// For a program, the virtual time in which it must set `__Test.done`. A function runs for one scan.
    pub timeout: Option<Duration>,
}

/// A place where the application's code declares or uses a variable whose value can be shown in a line of text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VariableUse {
    /// The index of the file among the sources.
    pub source: usize,
    /// Byte offsets in its text.
    pub range: Range<usize>,
    /// The line on which it ends, from 1.
    pub line: u32,
    pub scope: Scope,
    /// For the symbol table, such as `PLC_PRG.delay.Q`, or `delay.Q` within an instance.
    pub path: String,
    /// The variables whose paths go, in order, where `path` has [`VariableUse::INDEX`].
    pub indices: Vec<VariableUse>,
}

impl VariableUse {
    /// Stands for an index that is a variable, as in `levels[?+1]`.
    pub const INDEX: char = '?';
}

/// The variables that a program, a function block, a global list or a structure declares itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declarations {
    /// As the symbol table calls its type.
    pub name: String,
    pub is_block: bool,
    /// What it extends, the nearest first.
    pub bases: Vec<String>,
    /// The index of the file among the sources, and the byte in it where the declarations begin.
    pub source: usize,
    pub offset: usize,
    pub variables: Vec<Declared>,
}

/// One of [`Declarations::variables`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declared {
    pub name: String,
    /// The index of the file among the sources, and the byte in it where the name begins.
    pub source: usize,
    pub offset: usize,
    /// For the symbol table, if it belongs to a program or a list.
    pub path: Option<String>,
}

/// What a [`VariableUse::path`] starts from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Nothing: the path is complete.
    Application,
    /// An instance of this function block, whose own path and a dot go in front.
    Instance(String),
    /// A halted call of the POU of this name in the source map.
    Call(String),
}
