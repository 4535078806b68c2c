//! Reads all that an import is given.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ferrule_project_format::text::{Encoding, TextFile};
use ferrule_project_format::{CodeFormat, find_files, has_extension, read_code};
use ferrule_translation::tr;

use super::tasks::{self, Task};
use super::words::{Word, Words};
use super::{CodeError, ImportOptions, Unit, export, plc_project, twincat};

/// The project files that only their own tools can read.
const CLOSED: [&str; 7] = ["project", "projectarchive", "library", "compiled-library", "pro", "lib", "tpzip"];

#[derive(Default)]
pub(super) struct Inputs {
    /// Each with the file that it comes from.
    pub units: Vec<(PathBuf, Unit)>,
    pub tasks: Vec<Task>,
    pub defines: Vec<String>,
    pub libraries: BTreeSet<String>,
    /// The files of code, for their encodings.
    pub files: Vec<TextFile>,
    pub warnings: Vec<String>,
    /// The code page that a doubtful file follows.
    usual: Option<Encoding>,
    seen: BTreeSet<PathBuf>,
}

pub(super) fn read(paths: &[PathBuf], options: ImportOptions) -> Result<Inputs, CodeError> {
    let inputs = read_following(paths, options, None)?;
    let usual = Encoding::usual_code_page(inputs.files.iter());
    let is_mixed = inputs.files.iter().any(|file| file.encoding().is_single_byte() && Some(file.encoding()) != usual);
    if is_mixed { read_following(paths, options, usual) } else { Ok(inputs) }
}

fn read_following(paths: &[PathBuf], options: ImportOptions, usual: Option<Encoding>) -> Result<Inputs, CodeError> {
    let mut inputs = Inputs { usual, ..Inputs::default() };
    for path in paths {
        if path.is_dir() {
            // Several folders keep their names, so that their files stay apart.
            let is_one_of_several = paths.iter().filter(|path| path.is_dir()).count() > 1;
            let name = real(path).file_name().filter(|_| is_one_of_several).map(|it| it.to_string_lossy().into_owned());
            inputs.folder(path, name, options)?;
        } else {
            inputs.named_file(path, Vec::new(), options)?;
        }
    }
    if inputs.units.is_empty() && inputs.tasks.is_empty() {
        let names: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
        return Err(CodeError(tr!("there is no code in {}", names.join(", "))));
    }
    Ok(inputs)
}

impl Inputs {
    fn folder(&mut self, start: &Path, name: Option<String>, options: ImportOptions) -> Result<(), CodeError> {
        let project = options.into.map(real).filter(|project| !real(start).starts_with(project));
        let mut found = read_code(start, options.encoding).map_err(CodeError::new)?;
        for path in find_files(start, |path| has_extension(path, &["TcTTO"])).map_err(CodeError::new)? {
            found.extend(read_code(&path, options.encoding).map_err(CodeError::new)?);
        }
        found.retain(|(path, _)| project.as_ref().is_none_or(|project| !real(path).starts_with(project)));
        if found.is_empty() {
            return Err(CodeError::in_file(
                start,
                tr!("the folder holds no .st file, CoDeSys 2 export or TwinCAT object"),
            ));
        }
        for (path, file) in found {
            let below = path.parent().and_then(|folder| folder.strip_prefix(start).ok()).unwrap_or(Path::new(""));
            let folders = name.iter().cloned().chain(below.iter().map(|part| part.to_string_lossy().into_owned()));
            self.file(&path, file, folders.collect())?;
        }
        Ok(())
    }

    fn named_file(&mut self, path: &Path, folders: Vec<String>, options: ImportOptions) -> Result<(), CodeError> {
        if has_extension(path, &CLOSED) {
            return Err(CodeError::in_file(
                path,
                tr!("only its own tool reads this file; export the code from there as text"),
            ));
        }
        for (_, file) in read_code(path, options.encoding).map_err(CodeError::new)? {
            if has_extension(path, &["plcproj"]) {
                self.plc_project(path, file.text(), options)?;
            } else {
                self.file(path, file, folders.clone())?;
            }
        }
        Ok(())
    }

    fn plc_project(&mut self, path: &Path, text: &str, options: ImportOptions) -> Result<(), CodeError> {
        let project = plc_project::read(path, text)?;
        let mut others = Vec::new();
        for (file, folders) in project.files {
            if has_extension(&file, &["TcTTO"]) || CodeFormat::of(&file, "") == CodeFormat::TwinCat {
                self.named_file(&file, folders, options)?;
            } else {
                others.push(file.file_name().unwrap_or_default().to_string_lossy().into_owned());
            }
        }
        self.left_out(path, tr!("not code"), &others);
        self.left_out(path, tr!("excluded from its build"), &project.excluded);
        self.libraries.extend(project.libraries);
        self.defines.extend(project.defines);
        Ok(())
    }

    fn file(&mut self, path: &Path, mut file: TextFile, folders: Vec<String>) -> Result<(), CodeError> {
        if !self.seen.insert(real(path)) {
            return Ok(());
        }
        file.follow(self.usual);
        let (text, stem) = (file.text(), path.file_stem().unwrap_or_default().to_string_lossy());
        if has_extension(path, &["TcTTO"]) {
            self.tasks.push(tasks::of_twincat(path, text)?);
            return Ok(());
        }
        let units = match CodeFormat::of(path, text) {
            CodeFormat::TwinCat => vec![twincat::unit(path, text)?],
            _ if text.trim_start().starts_with('<') => return Err(CodeError::in_file(path, about_xml(text))),
            CodeFormat::Export => {
                let export = export::split(text, &stem);
                self.tasks.extend(export.tasks);
                self.libraries.extend(export.libraries);
                self.left_out(path, tr!("not code"), &export.left_out);
                export.units
            }
            CodeFormat::Plain if !has_extension(path, &["st"]) && !starts_as_code(text) => {
                return Err(CodeError::in_file(
                    path,
                    tr!("this is neither ST, a CoDeSys 2 export nor a TwinCAT object"),
                ));
            }
            CodeFormat::Plain => {
                self.tasks.extend(tasks::of_configuration(text));
                vec![Unit { folders: Vec::new(), name: stem.into_owned(), text: text.into(), missing: Vec::new() }]
            }
        };
        for mut unit in units {
            unit.folders.splice(0..0, folders.iter().cloned());
            self.units.push((path.to_owned(), unit));
        }
        self.files.push(file);
        Ok(())
    }

    fn left_out(&mut self, path: &Path, reason: &str, names: &[impl AsRef<str>]) {
        let names = Vec::from_iter(names.iter().map(AsRef::as_ref).collect::<BTreeSet<_>>());
        if !names.is_empty() {
            self.warnings.push(tr!("{}: left out as {reason}: {}", path.display(), names.join(", ")));
        }
    }
}

fn starts_as_code(text: &str) -> bool {
    const STARTS: [&str; 8] =
        ["PROGRAM", "FUNCTION", "FUNCTION_BLOCK", "FUNCTIONBLOCK", "INTERFACE", "TYPE", "VAR_GLOBAL", "CONFIGURATION"];
    Words::new(text).find(Word::is_code).is_some_and(|first| first.is_any(&STARTS))
}

fn about_xml(text: &str) -> &'static str {
    if text.contains("plcopen.org/xml") || text.contains("<fileHeader") {
        tr!("this is PLCopen XML, which Ferrule cannot import yet; save the code as text and import that")
    } else {
        tr!("of XML files, Ferrule imports TwinCAT's .plcproj, .TcPOU, .TcDUT, .TcGVL, .TcIO and .TcTTO")
    }
}

fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
