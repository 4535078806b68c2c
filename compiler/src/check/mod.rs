//! Finds what names mean, checks types, and turns statements into [`crate::ir`].

mod access;
mod arguments;
mod arithmetic;
mod assignment;
mod builtins;
mod calls;
mod collect;
mod comparison;
mod configuration;
mod constants;
mod conversion;
mod declared_types;
mod devices;
mod dispatch;
mod expressions;
mod frame;
mod generics;
mod handlers;
mod indexing;
mod inheritance;
mod initial;
mod layout;
mod life_cycle;
mod lints;
mod literals;
mod members;
mod names;
mod notes;
mod offers;
mod routines;
mod start_up;
mod statements;
mod strings;
mod tasks;
mod uses;

use std::ops::{Deref, DerefMut};

use ferrule_translation::tr;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Report};
use crate::ir::{Expr, Place};
use crate::model::{AliasId, EnumerationId, Model, RecordId, RoutineId, Scope, Selector, UnitId, UnitKind, VariableId};
use crate::source::{File, Span};
use crate::syntax::{Caseless, Names, Parsed, ast};
use crate::{Options, Origin, VariableUse};
pub use builtins::names as builtin_names;
pub use dispatch::tag;
use frame::Frame;
use generics::Variants;
pub use notes::{Notes, Selection};
pub use offers::{Callee, Offer, Prompter};
pub use tasks::Entries;

/// What the checker found.
pub struct Checked<'a> {
    pub model: Model<'a>,
    pub entries: Entries<'a>,
    /// For each file, whether its statements belong in the source map.
    pub traced: Vec<bool>,
    pub reports: Vec<Report>,
    pub uses: Vec<VariableUse>,
    pub declared: Vec<crate::Declarations>,
    /// What the application assigns to, where that may have a fixed address.
    pub assigned: Vec<Place>,
    pub notes: Option<Notes>,
}

/// Checks an application. The files that have no origin are the bundled libraries. With `notes` it fills them in, and
/// keeps no code. Once they are no longer wanted it stops, and what it returns is incomplete.
pub fn check<'a>(
    files: &'a [&'a File<'a>],
    origins: &'a [Origin],
    parsed: &[&'a Parsed<'a>],
    options: &'a Options,
    notes: Option<Notes>,
) -> Checked<'a> {
    let mut checker = Checker { notes, ..Checker::new(files, parsed, options) };
    checker.collect(origins, parsed);
    let entries = checker.check_all().unwrap_or_default();
    let traced = checker.file_units.iter().map(|unit| checker[*unit].kind.is_traced()).collect();
    let declared = checker.declared();
    let Checker { model, reports, uses, assigned, notes, .. } = checker;
    Checked { model, entries, traced, reports, uses, declared, assigned, notes }
}

struct Checker<'a> {
    model: Model<'a>,
    files: &'a [&'a File<'a>],
    options: &'a Options,
    file_units: Vec<UnitId>,
    namespaces: Names<'a, UnitId>,
    enumeration_at: FxHashMap<Span, EnumerationId>,
    /// The tasks, program instances and VAR_CONFIG entries of the application.
    configuration: Vec<&'a ast::Item<'a>>,
    /// Routines that the compiler has made: for a record, what picks among its descendants' routines of a name.
    made: FxHashMap<(RecordId, Selector<'a>), RoutineId>,
    variants: Variants,
    scope: Scope,
    frame: Frame<'a>,
    /// How many declarations wait for the one that is being worked out.
    depth: u32,
    /// The initial values that are being checked, one inside the other.
    filling: Vec<Span>,
    /// Names that were reported as unknown, with their file.
    unknown: FxHashSet<(u32, Caseless<'a>)>,
    /// Names whose declarations a syntax error may have cost.
    skipped: FxHashSet<Caseless<'a>>,
    reports: Vec<Report>,
    /// Counts errors, also those that were not reported again.
    errors: usize,
    uses: Vec<VariableUse>,
    assigned: Vec<Place>,
    notes: Option<Notes>,
    /// The file of the caret, if it only answers for that. The locals of other files' routines are then left out.
    prompted: Option<u32>,
}

impl<'a> Deref for Checker<'a> {
    type Target = Model<'a>;

    fn deref(&self) -> &Model<'a> {
        &self.model
    }
}

impl DerefMut for Checker<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.model
    }
}

impl<'a> Checker<'a> {
    fn new(files: &'a [&'a File<'a>], parsed: &[&'a Parsed<'a>], options: &'a Options) -> Self {
        Self {
            model: Model::default(),
            files,
            options,
            file_units: Vec::new(),
            namespaces: Names::default(),
            enumeration_at: FxHashMap::default(),
            configuration: Vec::new(),
            made: FxHashMap::default(),
            variants: Variants::default(),
            scope: Scope::default(),
            frame: Frame::default(),
            depth: 0,
            filling: Vec::new(),
            unknown: FxHashSet::default(),
            skipped: parsed.iter().flat_map(|file| &file.skipped).map(|name| name.key()).collect(),
            reports: Vec::new(),
            errors: parsed.iter().flat_map(|file| &file.reports).filter(|report| report.is_error()).count(),
            uses: Vec::new(),
            assigned: Vec::new(),
            notes: None,
            prompted: None,
        }
    }

    fn check_all(&mut self) -> Option<Entries<'a>> {
        let go_on = |checker: &Self| checker.notes.as_ref().is_none_or(Notes::are_wanted).then_some(());
        go_on(self)?;
        self.resolve_types();
        go_on(self)?;
        self.check_declarations();
        for routine in RoutineId::all(self) {
            go_on(self)?;
            if self[routine].pou.is_some_and(|pou| self.covers(pou.span)) {
                self.check_routine(routine);
            }
        }
        let entries = self.entries();
        self.lint_variables();
        Some(entries)
    }

    fn covers(&self, span: Span) -> bool {
        self.selection().is_none_or(|selection| selection.files[span.file as usize])
    }

    fn selection(&self) -> Option<&Selection> {
        self.notes.as_ref()?.only.as_ref()
    }

    fn resolve_types(&mut self) {
        for record in RecordId::all(self) {
            self.link_record(record);
        }
        for enumeration in EnumerationId::all(self) {
            self.enumeration_type(enumeration);
        }
        for alias in AliasId::all(self) {
            self.alias_type(alias);
        }
        // The use of a generic block adds variables.
        let mut next = 0;
        while next < self.variables.len() {
            self.variable_type(VariableId(next as u32));
            next += 1;
        }
        self.variants.complete = true;
    }

    fn check_declarations(&mut self) {
        let variables = VariableId::all(self);
        for record in RecordId::all(self) {
            self.record_layout(record, self[record].name.span);
        }
        for variable in variables {
            if self.covers(self[variable].name.span) {
                self.check_variable(variable);
            }
        }
        for alias in AliasId::all(self) {
            self.check_default(alias);
        }
        for record in RecordId::all(self) {
            if self.covers(self[record].name.span) {
                self.check_inheritance(record);
                self.initialiser(record);
            }
        }
    }

    fn report(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<String>) {
        let report = Report::new(code, span, message, help);
        self.errors += usize::from(report.is_error());
        // A library's warnings are its author's business, except those that the user's own setting made of errors.
        if report.is_error() || code == Code::LenientConversion || self.unit_of(span) == UnitKind::Application {
            self.reports.push(report);
        }
    }

    /// Reports an error, and gives the value that stands for it.
    fn fail(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<String>) -> Expr {
        self.report(code, span, message, help);
        Expr::invalid()
    }

    /// Reports what CODESYS accepts and Ferrule refuses in new code.
    fn object(&mut self, code: Code, span: Span, message: impl Into<String>, help: impl Into<String>) {
        match self[self.file_units[span.file as usize]].lenient {
            true => self.report(Code::LenientConversion, span, message, help),
            false => self.report(code, span, message, tr!("{}; for code from other tools, set `lenient`", help.into())),
        }
    }

    fn unit_of(&self, span: Span) -> UnitKind {
        self[self.file_units[span.file as usize]].kind
    }

    /// The text of a span, if it is short enough for a message.
    fn quote(&self, span: Span) -> String {
        let text = &self.files[span.file as usize].text[span.range()];
        if text.len() > 60 || text.contains(['\n', '\r']) { tr!("this").into() } else { format!("`{text}`") }
    }

    fn in_scope<T>(&mut self, scope: Scope, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, scope);
        let result = work(self);
        self.scope = outer;
        result
    }

    /// Works out part of a declaration, apart from whatever asked for it. `None` if declarations go too deep.
    fn declaring<T>(&mut self, scope: Scope, span: Span, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        const DEEPEST: u32 = 300;
        if self.depth > DEEPEST {
            self.too_deep(span);
            return None;
        }
        let outer = std::mem::take(&mut self.frame);
        self.depth += 1;
        let result = crate::with_stack(|| self.in_scope(scope, work));
        self.depth -= 1;
        self.frame = outer;
        Some(result)
    }

    fn too_deep(&mut self, span: Span) {
        self.report(Code::Limit, span, tr!("declarations build on each other too deeply"), tr!("use fewer levels"));
    }

    fn circular(&mut self, span: Span, help: &str) {
        self.report(Code::Circular, span, tr!("{} depends on itself", self.quote(span)), help);
    }
}
