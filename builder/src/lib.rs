//! A project to an image: checks the configuration, declares the hardware to the code, and binds the channels.

mod claims;
mod configuration;
mod declarations;
mod events;
mod libraries;
mod mappings;
mod message;
mod modules;
mod outline;
mod tasks;
mod tuning;
mod unused;

use ferrule_compiler::{Assignment, Caller, Entry, Severity, SharedVariable, Source, Test, VariableUse, Workspace};
use ferrule_device_catalog::{Role, Value};
use ferrule_image::io::Io;
use ferrule_image::{CodePage, Image, SymbolTable};
use ferrule_project_format::{ObjectId, Project};

pub use declarations::{FIELD, MODULES};
pub use mappings::fits;
pub use message::{Finding, Message};
pub use modules::module_settings;
pub use tuning::Tuning;

/// Builds one controller's application.
pub fn build(project: &Project, controller: ObjectId, options: &Options) -> Build {
    build_from(tasks::entry(project, controller), project, controller, options)
}

/// Builds the same code and I/O with the unit tests in place of the tasks.
pub fn build_tests(project: &Project, controller: ObjectId, options: &Options) -> Build {
    build_from(Entry::Tests, project, controller, options)
}

/// What one controller's application is compiled from, and how. A library that cannot be read is left out.
pub fn code_of(project: &Project, controller: ObjectId) -> (Vec<Source>, ferrule_compiler::Options) {
    let Language { code_page, lenient, defines } = language(project, controller);
    let entry = tasks::entry(project, controller);
    let options = ferrule_compiler::Options { entry, code_page, lenient, defines, ..Default::default() };
    (sources(project, controller, &mut Vec::new()), options)
}

fn sources(project: &Project, controller: ObjectId, unreadable: &mut Vec<Finding>) -> Vec<Source> {
    let mut sources: Vec<Source> = project.sources_of(controller).map(|(path, text)| Source::new(path, text)).collect();
    sources.extend(libraries::sources(project, controller, unreadable));
    sources.extend(declarations::sources(project, controller));
    sources
}

fn language(project: &Project, controller: ObjectId) -> Language {
    let application = project.with_role(controller, Role::Application).next();
    let setting = |key| project.get(application?.id, key);
    Language {
        code_page: setting("code_page").and_then(|page| CodePage::named(page.as_text()?)).unwrap_or_default(),
        lenient: setting("lenient") == Some(Value::Bool(true)),
        defines: setting("defines").map(|list| items(&list)).unwrap_or_default(),
    }
}

fn build_from(entry: Entry, project: &Project, controller: ObjectId, options: &Options) -> Build {
    let mut unreadable = Vec::new();
    let sources = sources(project, controller, &mut unreadable);
    if !unreadable.is_empty() {
        // Compiling would only add an error for each name that the library declares.
        return Build { messages: unreadable.into_iter().map(Message::Configuration).collect(), ..Build::default() };
    }
    let language = language(project, controller);
    let mut build = build_sources(&sources, entry, language, options);

    let mut findings = tasks::blame_callers(project, controller, &mut build);
    findings.extend(configuration::check(project, controller));
    if let Some(image) = &mut build.image {
        image.outline = outline::of(project, controller);
        let symbols = &image.program.symbols;
        unused::drop_warnings(project, controller, &sources, symbols, &mut build.messages);
        findings.extend(tasks::check_triggers(project, controller, symbols));
        match module_settings(project, controller, symbols) {
            Ok(settings) => {
                let (inputs, outputs, claims) = mappings::bind(project, controller, symbols, &mut findings);
                build.messages.extend(claims.warn_of(&build.assignments, &sources).into_iter().map(Message::Code));
                image.io = Io { inputs, outputs, ..settings };
            }
            Err(finding) => findings.push(finding),
        }
    }
    build.messages.extend(findings.into_iter().map(Message::Configuration));
    if build.count(Severity::Error) > 0 {
        build.symbols_without_image = build.image.take().map(|image| image.program.symbols);
    }
    build
}

/// Builds source files that have no project, and so no hardware.
pub fn build_sources(sources: &[Source], entry: Entry, language: Language, options: &Options) -> Build {
    let Options { ref name, instrumented, list_uses, in_background, ref parsed } = *options;
    let Language { code_page, lenient, defines } = language;
    let compilation = ferrule_compiler::compile_reusing(
        parsed,
        sources,
        &ferrule_compiler::Options {
            entry,
            code_page,
            lenient,
            instrumented,
            list_uses,
            defines,
            in_background,
            ..Default::default()
        },
    );
    let tasks = compilation.tasks;
    Build {
        messages: compilation.diagnostics.into_iter().map(Message::Code).collect(),
        image: compilation.program.map(|program| Image {
            name: name.clone(),
            program,
            tasks,
            io: Io::default(),
            outline: Vec::new(),
        }),
        tests: compilation.tests,
        uses: compilation.uses,
        declared: compilation.declared,
        source_paths: sources.iter().map(|source| source.path.clone()).collect(),
        missing: compilation.missing,
        shared: compilation.shared,
        source_texts: sources.iter().filter(|_| list_uses).map(|source| source.text.clone()).collect(),
        assignments: compilation.assignments,
        symbols_without_image: None,
    }
}

/// The items of a parameter that is a list.
fn items(list: &Value) -> Vec<String> {
    list.as_text().unwrap_or_default().split(", ").filter(|item| !item.is_empty()).map(String::from).collect()
}

/// What a build is for.
#[derive(Clone, Default)]
pub struct Options {
    /// What the status of a controller calls the application.
    pub name: String,
    /// Also makes the variant of the code that the debugger uses.
    pub instrumented: bool,
    /// Also fills [`Build::uses`].
    pub list_uses: bool,
    /// Keeps to one core, since nobody waits for it.
    pub in_background: bool,
    /// Files that need no parsing, where they are still the same.
    pub parsed: Workspace,
}

/// The settings of an application that decide how its code is read.
#[derive(Clone, Debug, Default)]
pub struct Language {
    pub code_page: CodePage,
    pub lenient: bool,
    /// For conditional compilation: each is `NAME` or `NAME=value`.
    pub defines: Vec<String>,
}

/// The result of a build. The same project always gives the same one.
#[derive(Clone, Debug, Default)]
pub struct Build {
    /// Those about code come first.
    pub messages: Vec<Message>,
    /// Present unless there is an error.
    pub image: Option<Image>,
    /// Filled by a build for tests.
    pub tests: Vec<Test>,
    pub uses: Vec<VariableUse>,
    pub declared: Vec<ferrule_compiler::Declarations>,
    /// What [`VariableUse::source`] is an index in.
    pub source_paths: Vec<String>,
    /// Filled with `uses`. Its tasks are those of `image`.
    pub shared: Vec<SharedVariable>,
    /// In the same order. Filled together with `uses`.
    pub source_texts: Vec<String>,
    missing: Vec<(String, Caller)>,
    assignments: Vec<Assignment>,
    symbols_without_image: Option<SymbolTable>,
}

impl Build {
    /// The variables, if the code compiled, even where the configuration has errors.
    pub fn symbols(&self) -> Option<&SymbolTable> {
        self.image.as_ref().map(|image| &image.program.symbols).or(self.symbols_without_image.as_ref())
    }

    /// The number of errors, or of warnings.
    pub fn count(&self, severity: Severity) -> usize {
        self.messages.iter().filter(|message| message.severity() == severity).count()
    }
}
