//! From a build to the code in a recording, and back.

use std::sync::Arc;

use anyhow::Result;
use ferrule_compiler::{Declarations, Declared, Scope, VariableUse};
use ferrule_device_catalog::Catalog;
use ferrule_editors::Variables;
use ferrule_project_format::Project;
use ferrule_runtime::{Part, RecordedName, RecordedUnit, RecordedVariable, Recording};

use super::building::Built;
use super::description::describe;
use crate::recorded_code;

impl Built {
    /// Gives its code to the parts of a recording that ran this very code.
    pub(super) fn embed_in(&self, recording: &mut Recording) {
        if self.application.is_some() {
            recorded_code::embed(recording, &self.source_paths, &self.declared, |index| {
                let path = self.source_paths.get(index)?;
                let text = self.libraries.get(path).map(String::as_str).or(self.project.source(path))?;
                Some((text, self.uses.get(path).map_or(&[][..], Vec::as_slice)))
            });
        }
    }

    /// Whether both were made from the same texts.
    pub(super) fn has_same_code(&self, other: &Self) -> bool {
        let files = |built: &Self| {
            let files = built.application.iter().flat_map(|application| &application.source_map.files);
            files.map(|file| file.fingerprint).collect::<Vec<_>>()
        };
        std::ptr::eq(self, other) || files(self) == files(other)
    }
}

/// What the views need of a build. The files count as a library's, since they too are only read.
pub fn build_of(part: &Part) -> Result<Built> {
    let mut built = Built::empty(Project::new(Catalog::DEFAULT_CONTROLLER)?);
    for (index, file) in part.files.iter().enumerate() {
        built.libraries.insert(file.path.clone(), file.text.clone());
        built.uses.insert(file.path.clone(), file.names.iter().map(|name| use_of(name, index)).collect());
        built.declared.extend(file.units.iter().map(|unit| declarations_of(unit, index)));
    }
    let file = |index: usize| part.files.get(index).map(|file| (file.path.as_str(), file.text.as_str()));
    let variables = Variables::new(&part.symbols, part.blocks.iter().copied().collect());
    built.variables = Some(Arc::new(variables.described(describe(&built.declared, &[], file))));
    Ok(built)
}

fn use_of(RecordedName { range, line, block, path, indices }: &RecordedName, source: usize) -> VariableUse {
    let scope = block.clone().map_or(Scope::Application, Scope::Instance);
    let indices = indices.iter().map(|index| use_of(index, source)).collect();
    VariableUse { source, range: range.clone(), line: *line, scope, path: path.clone(), indices }
}

fn declarations_of(unit: &RecordedUnit, source: usize) -> Declarations {
    let RecordedUnit { name, is_block, bases, offset, variables } = unit.clone();
    let declared =
        |RecordedVariable { name, offset, path }| Declared { name, source, offset: offset.unwrap_or(usize::MAX), path };
    Declarations { name, is_block, bases, source, offset, variables: variables.into_iter().map(declared).collect() }
}
