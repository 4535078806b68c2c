//! From the paths on a command line to an image: what `check`, `run` and `online download` share.

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use ferrule_builder::{Build, Language, Message, Options};
use ferrule_compiler::{Entry, Origin, Severity, Test};
use ferrule_device_catalog::Role;
use ferrule_image::{CodePage, Image};
use ferrule_interchange::Encoding;
use ferrule_project_format::{Document, Edit, Focus, MANIFEST, ObjectId, Setting};

use super::loose::{self, File, Library};
use super::{counted, tell};
use crate::cli::Status;

/// A project or loose source files, and how to read them.
#[derive(clap::Args)]
pub struct Sources {
    /// A project's folder, or loose .st files and folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The controller, where the project has several [default: the active one]
    #[arg(long, value_name = "NAME")]
    controller: Option<String>,
    /// Only warn of the implicit conversions that CODESYS accepts
    #[arg(long)]
    lenient: bool,
    /// The encoding of loose files, in place of the guess: utf-8, utf-16le, utf-16be, windows-1251 or windows-1252
    #[arg(long)]
    encoding: Option<Encoding>,
    /// The code page of STRING values [default: the project's, or that of the files, or windows-1251]
    #[arg(long, value_name = "PAGE", value_parser = code_page)]
    code_page: Option<CodePage>,
    /// Use a folder of ST as a library; its namespace is the folder's name unless one is given
    #[arg(long = "library", value_name = "[NAMESPACE=]DIR", value_parser = Library::parse)]
    libraries: Vec<Library>,
    /// Define a name for conditional compilation
    #[arg(long = "define", value_name = "NAME[=VALUE]", value_parser = define)]
    defines: Vec<String>,
}

/// What an image is built for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Loose files need no `PLC_PRG`.
    Check,
    Run,
    /// The image also has the debugger's variant of the code.
    Download,
    /// The unit tests take the place of the tasks.
    Test,
    /// The build also tells where the code names variables.
    Names,
}

impl Sources {
    /// Builds, and prints the errors and warnings. There is no image if there were errors.
    pub fn build(&self, purpose: Purpose) -> anyhow::Result<Option<Image>> {
        let build = self.report(purpose)?;
        if build.image.is_none() {
            tell(summary(&build));
        }
        Ok(build.image)
    }

    /// Whether there is a path, for a command that needs none.
    pub fn are_given(&self) -> bool {
        !self.paths.is_empty()
    }

    /// Builds with the texts, and the places where they name variables. There is no build if there were errors.
    pub fn build_with_names(&self) -> anyhow::Result<Option<Build>> {
        Ok(Some(self.report(Purpose::Names)?).filter(|build| build.image.is_some()))
    }

    /// Builds for the unit tests, and prints the errors and warnings.
    pub fn build_tests(&self) -> anyhow::Result<(Image, Vec<Test>)> {
        let build = self.report(Purpose::Test)?;
        let failure = format!("the tests cannot be built: {}", summary(&build));
        Ok((build.image.context(failure)?, build.tests))
    }

    pub(super) fn check(&self) -> anyhow::Result<Status> {
        let build = self.report(Purpose::Check)?;
        tell(summary(&build));
        Ok(if build.count(Severity::Error) == 0 { Status::Done } else { Status::Refused })
    }

    fn report(&self, purpose: Purpose) -> anyhow::Result<Build> {
        let options = Options {
            instrumented: purpose == Purpose::Download,
            list_uses: purpose == Purpose::Names,
            ..Options::default()
        };
        let is_project = |path: &&PathBuf| path.ends_with(MANIFEST) || path.join(MANIFEST).exists();
        let build = match self.paths.iter().find(is_project) {
            Some(project) => self.build_project(project, purpose, options)?,
            None if purpose == Purpose::Test => self.build_loose(Entry::Tests, options)?,
            None if purpose == Purpose::Check => self.build_loose(Entry::None, options)?,
            None => self.build_loose(Entry::FromSources, options)?,
        };
        build.messages.iter().for_each(tell);
        Ok(build)
    }

    fn build_project(&self, path: &Path, purpose: Purpose, options: Options) -> anyhow::Result<Build> {
        ensure!(
            self.paths.len() == 1,
            "{} is a project, which is built alone; put other files in its src folder",
            path.display()
        );
        ensure!(self.encoding.is_none(), "--encoding is for loose files, and {} is a project", path.display());
        let mut document = Document::open(path)?;
        let controller = document.project().controller(self.controller.as_deref())?;
        let application = document.project().with_role(controller, Role::Application).next().map(|object| object.id);
        application.map_or(Ok(()), |application| self.apply_options(&mut document, application))?;
        let project = document.project();
        let build = if purpose == Purpose::Test { ferrule_builder::build_tests } else { ferrule_builder::build };
        let mut build = build(project, controller, &Options { name: document.name(), ..options });
        // A terminal or an editor finds a file from where the command was typed.
        let in_messages = build.messages.iter_mut().filter_map(|message| match message {
            Message::Code(diagnostic) => diagnostic.place.as_mut(),
            Message::Configuration(_) => None,
        });
        let places = in_messages.chain(build.tests.iter_mut().map(|test| &mut test.place));
        // An image that is downloaded must be the same from wherever it is built.
        let tested = build.image.iter_mut().filter(|_| purpose == Purpose::Test);
        let traced = tested.flat_map(|image| &mut image.program.source_map.files).map(|file| &mut file.path);
        for path in places.map(|place| &mut place.path).chain(traced) {
            if project.source(path).or_else(|| project.library_source(path)).is_some() {
                *path = document.folder().join(&*path).display().to_string();
            }
        }
        Ok(build)
    }

    /// The options become edits, which are never saved.
    fn apply_options(&self, document: &mut Document, application: ObjectId) -> anyhow::Result<()> {
        if self.lenient {
            set(document, application, "lenient", "true")?;
        }
        if let Some(page) = self.code_page {
            set(document, application, "code_page", page.name())?;
        }
        let stored = document.project().get(application, "defines").unwrap_or_default();
        set(document, application, "defines", &format!("{stored},{}", self.defines.join(",")))?;
        for Library { namespace, folder } in &self.libraries {
            let (model, name) = ("Library".into(), Some(namespace.clone()));
            let added = document.apply(&Edit::AddObject { parent: application, model, name, index: None })?;
            let Some(Focus::Object(library)) = added else { continue };
            set(document, library, "folder", &std::path::absolute(folder)?.to_string_lossy())?;
            set(document, library, "lenient", &self.lenient.to_string())?;
        }
        Ok(())
    }

    fn build_loose(&self, entry: Entry, options: Options) -> anyhow::Result<Build> {
        ensure!(self.controller.is_none(), "--controller is for a project, which is a folder with a {MANIFEST}");
        let files = loose::read(&self.paths, &self.libraries, self.lenient, self.encoding)?;
        let own = files.iter().filter(|file| file.origin == Origin::Application);
        let usual = Encoding::usual_code_page(own.map(|file| &file.content))
            .or_else(|| Encoding::usual_code_page(files.iter().map(|file| &file.content)));
        let code_page = self.code_page.or_else(|| CodePage::named(usual?.name())).unwrap_or_default();
        let language = Language { code_page, lenient: self.lenient, defines: self.defines.clone() };
        let sources = files.iter().map(File::source).collect::<anyhow::Result<Vec<_>>>()?;
        let name = self.paths.first().and_then(|path| path.file_stem()).unwrap_or("Application".as_ref());
        let options = Options { name: name.display().to_string(), ..options };
        Ok(ferrule_builder::build_sources(&sources, entry, language, &options))
    }
}

fn set(document: &mut Document, object: ObjectId, key: &str, text: &str) -> anyhow::Result<()> {
    let setting = Setting::find(&document.project()[object].device, key).map_err(|cause| anyhow!(cause))?;
    document.apply(&Edit::Set { object, setting, text: text.into() })?;
    Ok(())
}

fn define(text: &str) -> Result<String, String> {
    let (name, value) = text.split_once('=').map_or((text, None), |(name, value)| (name, Some(value)));
    if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
        return Err("expected NAME or NAME=VALUE, where the name has letters, digits and _".into());
    }
    match value.map(|value| value.trim().trim_matches('\'')) {
        Some(value) if value.contains([',', '\'']) => Err("a value cannot hold a comma or a quote".into()),
        Some(value) => Ok(format!("{name}={value}")),
        None => Ok(name.into()),
    }
}

fn code_page(name: &str) -> Result<CodePage, &'static str> {
    let known = name.parse().map_or(name, |encoding: Encoding| encoding.name());
    CodePage::named(known).ok_or("expected a single-byte code page, such as windows-1251 or windows-1252")
}

fn summary(build: &Build) -> String {
    format!(
        "{}, {}",
        counted(build.count(Severity::Error), "error"),
        counted(build.count(Severity::Warning), "warning")
    )
}
