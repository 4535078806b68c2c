//! From a build to the code in a recording, and back.

use std::sync::Arc;

use anyhow::Result;
use ferrule_device_catalog::Catalog;
use ferrule_editors::Variables;
use ferrule_project_format::Project;
use ferrule_runtime::{Part, Recording};

use super::building::Built;
use crate::recorded_code;

impl Built {
    /// Gives its code to the parts of a recording that ran this very code.
    pub(super) fn embed_in(&self, recording: &mut Recording) {
        if self.application.is_some() {
            recorded_code::embed(recording, |path| {
                let text = self.libraries.get(path).map(String::as_str).or(self.project.source(path))?;
                Some((text, self.uses.get(path).into_iter().flatten()))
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
    built.variables = Some(Arc::new(Variables::new(&part.symbols, part.blocks.iter().copied().collect())));
    for (index, file) in part.files.iter().enumerate() {
        built.libraries.insert(file.path.clone(), file.text.clone());
        built
            .uses
            .insert(file.path.clone(), file.names.iter().map(|name| recorded_code::use_of(name, index)).collect());
    }
    Ok(built)
}
