//! From what was read to the edits that put it in a project.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use ferrule_project_format::{Edit, ObjectId, Project, SourceKind};
use ferrule_translation::tr;

use super::file_name::safe;
use super::inputs::Inputs;
use super::words::Words;
use super::{CodeError, CodeImport, Unit, declarations};

/// An import in the making.
pub(super) struct Plan {
    /// A copy, with the edits so far.
    pub project: Project,
    pub controller: ObjectId,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    edits: Vec<Edit>,
    folder: String,
    files: Vec<String>,
    /// By path in lower case: the path, and the imported file that it comes from.
    taken: HashMap<String, (String, Option<PathBuf>)>,
    /// What the project declared before, by name in lower case: the path of its file.
    declared: HashMap<String, String>,
}

pub(super) fn make(project: &Project, controller: ObjectId, inputs: Inputs) -> Result<CodeImport, CodeError> {
    let folder = project[controller].source_folders.first().cloned();
    let folder = folder.ok_or_else(|| CodeError::new(tr!("the controller has no source folder to import into")))?;
    let (notes, edits, files, taken, declared) = Default::default();
    let warnings = inputs.warnings.clone();
    let mut plan =
        Plan { project: project.clone(), controller, notes, warnings, edits, folder, files, taken, declared };

    // The template makes way, and comes back if a task is left calling it.
    let (template, empty) = (format!("{}/PLC_PRG.st", plan.folder), SourceKind::Program.text("PLC_PRG"));
    let is_untouched = project.source(&template) == Some(&empty);
    if is_untouched {
        plan.apply(Edit::RemoveFile(template.clone()))?;
    }
    plan.set_language(&inputs)?;
    plan.add_all(&inputs.units)?;
    plan.set_tasks(&inputs.tasks, is_untouched)?;
    if is_untouched && plan.lacks_program("PLC_PRG") {
        let is_free = !plan.taken.contains_key(&template.to_lowercase());
        let path = if is_free { template } else { format!("{}/PLC_PRG_main.st", plan.folder) };
        plan.apply(Edit::AddFile { path, text: empty })?;
    }
    if !inputs.libraries.is_empty() {
        let names = Vec::from_iter(inputs.libraries).join(", ");
        plan.notes.push(tr!("The code refers to these libraries, which were not imported with it: {names}"));
    }
    let Plan { edits, files, notes, warnings, .. } = plan;
    Ok(CodeImport { edit: Edit::Batch { label: tr!("Import code").into(), edits }, files, notes, warnings })
}

impl Plan {
    pub fn apply(&mut self, edit: Edit) -> Result<(), CodeError> {
        self.project.apply(&edit).map_err(CodeError::new)?;
        self.edits.push(edit);
        Ok(())
    }

    /// Reports every clash, not just the first.
    fn add_all(&mut self, units: &[(PathBuf, Unit)]) -> Result<(), CodeError> {
        const LISTED: usize = 20;
        self.taken = self.project.sources().map(|(path, _)| (path.to_lowercase(), (path.to_owned(), None))).collect();
        for (path, text) in self.project.sources_of(self.controller) {
            self.declared.extend(declarations(text).iter().map(|found| (found.name.to_lowercase(), path.to_owned())));
        }
        let refusals = units.iter().filter_map(|(origin, unit)| self.add(origin, unit).err());
        let mut refusals: Vec<String> = refusals.map(|refusal| refusal.0).collect();
        if refusals.is_empty() {
            return Ok(());
        }
        let more = refusals.split_off(refusals.len().min(LISTED)).len();
        refusals.extend((more > 0).then(|| tr!("and {more} more")));
        let advice = tr!(
            "Nothing was imported. Rename or remove one of each, or import into a new project and use that as a library"
        );
        Err(CodeError(format!("{}\n{advice}", refusals.join("\n"))))
    }

    fn add(&mut self, origin: &Path, unit: &Unit) -> Result<(), CodeError> {
        let (declared, name) = (declarations(&unit.text), safe(&unit.name));
        let words = Words::code(&unit.text);
        let has_globals = words.iter().any(|word| word.is("VAR_GLOBAL"));
        let mut parts = vec![self.folder.clone()];
        parts.extend(unit.folders.iter().map(|folder| safe(folder)));
        let path_in = |parts: &[String]| format!("{}/{name}.st", parts.join("/"));
        let holds_it = |path: &str| self.project.source(path) == Some(&unit.text);
        let mut holder = self.taken.get(&path_in(&parts).to_lowercase());
        if holder.is_some_and(|(path, _)| !holds_it(path)) && declared.is_empty() && !has_own_name(origin, unit) {
            // Every CoDeSys 2 library has lists of the same few names, often empty.
            if !words.iter().any(|word| word.is(":")) {
                return Ok(());
            }
            parts.push(safe(&origin.file_stem().unwrap_or_default().to_string_lossy()));
            holder = self.taken.get(&path_in(&parts).to_lowercase());
        }
        match holder {
            Some((path, _)) if holds_it(path) => return Ok(()),
            Some((path, None)) => {
                return Err(CodeError::in_file(origin, tr!("the project already has {path}")));
            }
            Some((path, Some(other))) => {
                return Err(CodeError::in_file(origin, tr!("{} would become {path} too", other.display())));
            }
            None => {}
        }
        if let Some((name, path)) =
            declared.iter().find_map(|it| Some((it.name, self.declared.get(&it.name.to_lowercase())?)))
        {
            return Err(CodeError::in_file(origin, tr!("the project already declares {name}, in {path}")));
        }
        let path = path_in(&parts);
        self.apply(Edit::AddFile { path: path.clone(), text: unit.text.clone() })?;
        let missing = unit.missing.iter().map(|body| tr!("{path}: {body}; an error stands in place of its body"));
        self.warnings.extend(missing);
        if has_globals && name != unit.name {
            self.warnings.push(tr!("{path}: no file can be called {}, so the global list is now {name}", unit.name));
        }
        self.taken.insert(path.to_lowercase(), (path.clone(), Some(origin.to_owned())));
        self.files.push(path);
        Ok(())
    }
}

/// Whether it is a whole file, rather than one of many objects in an export.
fn has_own_name(origin: &Path, unit: &Unit) -> bool {
    origin.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(&unit.name))
}
