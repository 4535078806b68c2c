//! The descriptions of devices that a project brings along.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use ferrule_device_catalog::Catalog;

use super::read::read_text;
use super::{Folder, OpenError, find_files, has_extension, write_atomically};
use crate::{Project, SaveError, manifest, names};

/// The folder of a project that holds its own description files.
pub const DEVICES: &str = "devices";

/// Why a description was not added. The project is as it was.
#[derive(Debug, thiserror::Error)]
pub enum DescriptionError {
    #[error(transparent)]
    Unreadable(#[from] OpenError),
    #[error(transparent)]
    Unwritable(#[from] SaveError),
    #[error("{0}")]
    Refused(String),
}

/// A file's name for messages, and its text.
type Description = (String, String);

pub(super) fn catalog(root: &Path) -> Result<Arc<Catalog>, OpenError> {
    extended(&read_all(root)?)
}

fn read_all(root: &Path) -> Result<Vec<Description>, OpenError> {
    let folder = root.join(DEVICES);
    let paths = if folder.is_dir() { find_files(&folder, |path| has_extension(path, &["toml"]))? } else { Vec::new() };
    paths.iter().map(|path| read(path)).collect()
}

fn read(path: &Path) -> Result<Description, OpenError> {
    Ok((path.display().to_string(), read_text(path, None)?.text().to_owned()))
}

fn extended(files: &[Description]) -> Result<Arc<Catalog>, OpenError> {
    if files.is_empty() {
        return Ok(Catalog::builtin());
    }
    Ok(Arc::new(Catalog::builtin().with(files.iter().map(|(name, text)| (name.as_str(), text.as_str())))?))
}

impl Folder {
    /// Copies a description file into the project, and returns the models that it adds.
    pub fn add_description(&self, project: &mut Project, path: &Path) -> Result<Vec<String>, DescriptionError> {
        let refusal = |cause: &str| DescriptionError::Refused(format!("{}: {cause}", path.display()));
        let name = path.file_name().and_then(|name| name.to_str()).filter(|_| has_extension(path, &["toml"]));
        let name = name.ok_or_else(|| refusal("the name of a description file ends in .toml"))?;
        names::check_relative(name).map_err(|cause| refusal(&cause))?;
        let (new, target) = (read(path)?, self.path.join(DEVICES).join(name));
        let mut files = read_all(&self.path)?;
        if !target.exists() {
            files.push(new.clone());
        } else if read(&target)?.1 != new.1 {
            return Err(refusal(&format!(
                "the project has another {DEVICES}/{name}; change that file, or rename this one"
            )));
        }
        let catalog = extended(&files)?;
        // Objects and their history refer to the descriptions in use, so those cannot change under them.
        let is_new = |model: &str| project.catalog.find(model).is_none();
        let changed =
            catalog.devices().find(|device| project.catalog.find(&device.model).is_some_and(|old| old != *device));
        if let Some(device) = changed {
            return Err(refusal(&format!("{} is already described; give the new model another name", device.model)));
        }
        let added: Vec<String> = catalog.devices().map(|device| device.model.clone()).filter(|it| is_new(it)).collect();
        Project::read_manifest(&manifest::write(project), catalog.clone()).map_err(|fault| refusal(&fault.cause))?;
        if !target.exists() {
            let written =
                fs::create_dir_all(self.path.join(DEVICES)).and_then(|()| write_atomically(&target, new.1.as_bytes()));
            written.map_err(|cause| SaveError::Unwritable { path: target, cause })?;
        }
        project.catalog = catalog;
        Ok(added)
    }
}
