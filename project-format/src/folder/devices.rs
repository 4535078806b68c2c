//! The descriptions of devices that a project brings along.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrule_device_catalog::Catalog;
use ferrule_translation::tr;

use super::read::{read_text, relative};
use super::{Folder, OpenError, find_files, has_extension, write_atomically};
use crate::text::TextFile;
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

/// By their paths from the project's folder.
type Descriptions = BTreeMap<String, TextFile>;

pub(crate) fn is_description(path: &str) -> bool {
    names::is_inside(path, DEVICES) && has_extension(Path::new(path), &["toml"])
}

pub(super) fn read_all(root: &Path) -> Result<Descriptions, OpenError> {
    let folder = root.join(DEVICES);
    let paths = if folder.is_dir() { find_files(&folder, |path| has_extension(path, &["toml"]))? } else { Vec::new() };
    paths.iter().map(|path| Ok((relative(root, path)?, read_text(path, None)?))).collect()
}

pub(crate) fn catalog_of(root: &Path, files: &Descriptions) -> Result<Arc<Catalog>, OpenError> {
    extended(files.iter().map(|(path, file)| (root.join(path), file)))
}

/// The catalog and its files, if those have changed in a way that the open project can follow.
pub(super) fn additions(root: &Path, project: &Project) -> Result<Option<(Arc<Catalog>, Descriptions)>, OpenError> {
    let files = read_all(root)?;
    let is_known =
        |(path, file): (&String, &TextFile)| project.descriptions.get(path).map(TextFile::text) == Some(file.text());
    if files.len() == project.descriptions.len() && files.iter().all(is_known) {
        return Ok(None);
    }
    let catalog = catalog_of(root, &files)?;
    if project.catalog.devices().any(|device| catalog.find(&device.model) != Some(device)) {
        return Err(OpenError::Redescribed(root.join(DEVICES)));
    }
    Ok(Some((catalog, files)))
}

/// Each path is the file's name in messages.
fn extended<'a>(files: impl Iterator<Item = (PathBuf, &'a TextFile)>) -> Result<Arc<Catalog>, OpenError> {
    let files: Vec<_> = files.map(|(path, file)| (path.display().to_string(), file.text())).collect();
    if files.is_empty() {
        return Ok(Catalog::builtin());
    }
    Ok(Arc::new(Catalog::builtin().with(files.iter().map(|(name, text)| (name.as_str(), *text)))?))
}

impl Folder {
    /// Copies a description file into the project, and returns the models that it adds.
    pub fn add_description(&self, project: &mut Project, path: &Path) -> Result<Vec<String>, DescriptionError> {
        let refusal = |cause: &str| DescriptionError::Refused(format!("{}: {cause}", path.display()));
        let name = path.file_name().and_then(|name| name.to_str()).filter(|_| has_extension(path, &["toml"]));
        let name = name.ok_or_else(|| refusal(tr!("the name of a description file ends in .toml")))?;
        names::check_relative(name).map_err(|cause| refusal(&cause))?;
        let (new, target) = (TextFile::new(read_text(path, None)?.text()), self.path.join(DEVICES).join(name));
        let mut files = read_all(&self.path)?;
        if target.exists() && read_text(&target, None)?.text() != new.text() {
            return Err(refusal(&tr!(
                "the project has another {DEVICES}/{name}; change that file, or rename this one"
            )));
        }
        let known = files.iter().map(|(path, file)| (self.path.join(path), file));
        let catalog = extended(known.chain((!target.exists()).then(|| (path.to_owned(), &new))))?;
        // Objects and their history refer to the descriptions in use, so those cannot change under them.
        let is_new = |model: &str| project.catalog.find(model).is_none();
        let changed =
            catalog.devices().find(|device| project.catalog.find(&device.model).is_some_and(|old| old != *device));
        if let Some(device) = changed {
            return Err(refusal(&tr!("{} is already described; give the new model another name", device.model)));
        }
        let added: Vec<String> = catalog.devices().map(|device| device.model.clone()).filter(|it| is_new(it)).collect();
        Project::read_manifest(&manifest::write(project), catalog.clone()).map_err(|fault| refusal(&fault.cause))?;
        if !target.exists() {
            let written =
                fs::create_dir_all(self.path.join(DEVICES)).and_then(|()| write_atomically(&target, &new.bytes()));
            written.map_err(|cause| SaveError::Unwritable { path: target, cause })?;
        }
        files.entry(format!("{DEVICES}/{name}")).or_insert(new);
        (project.catalog, project.descriptions) = (catalog, files);
        Ok(added)
    }
}
