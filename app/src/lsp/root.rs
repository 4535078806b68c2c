//! A project, or a folder of loose files, as the client sees it: the disk with the open files over it.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use ferrule_analysis::{Analysis, Site};
use ferrule_compiler::{Origin, Severity};
use ferrule_project_format::text::TextFile;
use ferrule_project_format::{Document, Edit, MANIFEST, OpenError, Project, find_sources, is_source};
use serde_json::{Value, json};

use super::files::{Files, tidy};
use super::positions::Lines;

/// Loose files are checked as the source folder of a controller that has no hardware.
const LOOSE: &str = "src/";

pub struct Root {
    folder: PathBuf,
    /// The last one that could be read. Loose files have none.
    document: Option<Document>,
    pub analysis: Analysis,
    /// Each with its file.
    pub diagnostics: Vec<(PathBuf, Value)>,
    is_current: bool,
}

impl Root {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, document: None, analysis: Analysis::default(), diagnostics: Vec::new(), is_current: false }
    }

    pub fn outdate(&mut self) {
        self.is_current = false;
    }

    pub fn refresh(&mut self, files: &Files) {
        if std::mem::replace(&mut self.is_current, true) {
            return;
        }
        self.diagnostics.clear();
        let Some(mut project) = self.read() else { return };
        for (path, text) in files.all().filter(|(path, _)| is_source(path)) {
            let (Some(path), text) = (self.own_name(path), text.to_owned()) else { continue };
            let edit = if project.source(&path).is_some() {
                Edit::SetSource { path, text }
            } else {
                Edit::AddFile { path, text }
            };
            // A file outside the source folders is no part of the project.
            project.apply(&edit).ok();
        }
        self.analysis = self.analysis.updated(&project);
        let mut seen = HashSet::new();
        for application in self.analysis.applications() {
            for found in application.diagnostics().into_iter().filter(|found| seen.insert(found.to_string())) {
                let workspace = &application.index.workspace;
                let own = found.place.as_ref().and_then(|at| Some((at, workspace.find(&at.path)?)));
                let (path, range) =
                    match own.filter(|(_, file)| !matches!(workspace.origin(*file), None | Some(Origin::Generated))) {
                        Some((at, file)) => (self.path_of(&at.path), Lines::of(workspace.text(file)).range(&at.range)),
                        None if self.document.is_none() => continue,
                        None => (self.manifest(), Lines::of("").range(&(0..0))),
                    };
                let severity = if found.severity == Severity::Error { 1 } else { 2 };
                let (code, message) = (found.code.as_str(), format!("{}\n{}", found.message, found.help));
                self.diagnostics.push((path, json!({ "range": range, "severity": severity, "code": code, "source": "ferrule", "message": message })));
            }
        }
    }

    /// What the analysis calls a file, if it has it.
    pub fn name_of(&self, file: &Path) -> Option<String> {
        let workspaces = self.analysis.applications().iter().map(|application| &application.index.workspace);
        let mut names = workspaces
            .flat_map(|it| (0..it.file_count()).filter(|file| it.origin(*file).is_some()).map(|file| it.path(file)));
        names.find(|name| self.path_of(name) == file).map(String::from)
    }

    pub fn path_of(&self, name: &str) -> PathBuf {
        tidy(&self.folder.join(name.strip_prefix(LOOSE).filter(|_| self.document.is_none()).unwrap_or(name)))
    }

    pub fn manifest(&self) -> PathBuf {
        self.folder.join(MANIFEST)
    }

    pub fn manifest_text(&self) -> Option<String> {
        Some(TextFile::from_bytes(&std::fs::read(self.manifest()).ok()?, None).ok()?.text().into())
    }

    /// The protocol's location of a place. What is built in has none.
    pub fn locate(&self, site: &Site, files: &Files) -> Option<Value> {
        let (path, range) = match site {
            Site::Code(name, range) => {
                let (application, file) = self.analysis.file(name)?;
                application.index.workspace.origin(file)?;
                (self.path_of(name), Lines::of(application.index.workspace.text(file)).range(range))
            }
            Site::Object(id, setting) => {
                let (project, text) = (&self.analysis.applications().first()?.project, self.manifest_text()?);
                let after = |start: usize, word: &str| {
                    text[start..].find(&format!("\"{word}\"")).map(|at| start + at + 1..start + at + 1 + word.len())
                };
                let named = |start: usize, name: &str| {
                    Some(start + text[start..].find(&format!("\"name\": \"{name}\""))? + "\"name\": ".len())
                };
                let start = named(
                    named(0, &project[project.controller_of(*id)].name).map_or(0, |at| at - "\"name\": ".len()),
                    &project[*id].name,
                );
                let word = setting.map_or(project[*id].name.clone(), |setting| setting.key(&project[*id].device));
                (self.manifest(), Lines::of(&text).range(&after(start.unwrap_or(0), &word).unwrap_or(0..0)))
            }
        };
        Some(json!({ "uri": files.uri_of(&path), "range": range }))
    }

    /// The project on the disk. While it cannot be read, the last one that could stands in.
    fn read(&mut self) -> Option<Project> {
        if !self.manifest().is_file() {
            self.document = None;
            return self.read_loose();
        }
        if self.document.as_ref().is_none_or(|document| !document.changed_outside().is_empty()) {
            match Document::open(&self.folder) {
                Ok(document) => self.document = Some(document),
                Err(error) => {
                    let line =
                        if let OpenError::Manifest { fault, .. } = &error { fault.line.saturating_sub(1) } else { 0 };
                    let range = json!({ "start": { "line": line, "character": 0 }, "end": { "line": line + 1, "character": 0 } });
                    let diagnostic =
                        json!({ "range": range, "severity": 1, "source": "ferrule", "message": error.to_string() });
                    self.diagnostics.push((self.manifest(), diagnostic));
                }
            }
        }
        self.document.as_ref().map(|document| document.project().clone())
    }

    fn read_loose(&self) -> Option<Project> {
        let mut project = Project::new("Data Server").ok()?;
        project.apply(&Edit::RemoveFile(format!("{LOOSE}PLC_PRG.st"))).ok()?;
        for path in find_sources(&self.folder).unwrap_or_default() {
            let file = std::fs::read(&path).ok().and_then(|bytes| TextFile::from_bytes(&bytes, None).ok());
            let edit =
                self.own_name(&path).zip(file).map(|(path, file)| Edit::AddFile { path, text: file.text().into() });
            // What is no text is reported by the editor that opens it.
            edit.map(|edit| project.apply(&edit));
        }
        Some(project)
    }

    fn own_name(&self, file: &Path) -> Option<String> {
        let parts: Option<Vec<_>> = file.strip_prefix(&self.folder).ok()?.iter().map(|part| part.to_str()).collect();
        Some(format!("{}{}", if self.document.is_some() { "" } else { LOOSE }, parts?.join("/")))
    }
}
