//! Opening a project.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use ferrule_device_catalog::CatalogError;
use ferrule_translation::tr;

use super::{Folder, MANIFEST, devices};
use crate::text::{DecodeError, Encoding, TextFile};
use crate::{ManifestError, Project};

/// Why a project cannot be opened. Its files are untouched.
#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("{}", tr!("{} does not exist", .0.display()))]
    Missing(PathBuf),
    #[error("{}", tr!("{} is not a Ferrule project: a project is a folder with a {MANIFEST}", .0.display()))]
    NotAProject(PathBuf),
    #[error("{}", tr!("cannot read {}: {cause}", path.display()))]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("{}", tr!("cannot read {}: {cause}", path.display()))]
    NotText { path: PathBuf, cause: DecodeError },
    #[error("{}:{fault}", path.display())]
    Manifest { path: PathBuf, fault: ManifestError },
    #[error("{}", tr!("{} has changed; save the project and open it again to use the new descriptions", .0.display()))]
    Redescribed(PathBuf),
    #[error(transparent)]
    Description(#[from] CatalogError),
}

impl Folder {
    pub fn open(path: &Path) -> Result<(Self, Project), OpenError> {
        if matches!(path.try_exists(), Ok(false)) {
            return Err(OpenError::Missing(path.to_owned()));
        }
        let path = match path.parent().filter(|_| path.ends_with(MANIFEST)) {
            Some(parent) if parent.as_os_str().is_empty() => Path::new("."),
            parent => parent.unwrap_or(path),
        };
        let manifest_path = path.join(MANIFEST);
        if path.is_file() || matches!(manifest_path.try_exists(), Ok(false)) {
            return Err(OpenError::NotAProject(path.to_owned()));
        }
        let stored = read_text(&manifest_path, None)?;
        let descriptions = devices::read_all(path)?;
        let mut project = Project::read_stored(&stored, devices::catalog_of(path, &descriptions)?)
            .map_err(|fault| OpenError::Manifest { path: manifest_path, fault })?;
        project.descriptions = descriptions;
        let mut on_disk = BTreeMap::new();
        for relative in source_paths(path, &project)? {
            let file = read_text(&path.join(&relative), None)?;
            on_disk.insert(relative, file);
        }
        let usual = Encoding::usual_code_page(on_disk.values());
        on_disk.values_mut().for_each(|file| file.follow(usual));
        project.files = on_disk.clone();
        on_disk.insert(MANIFEST.into(), stored);
        let manifest = project.layout.as_ref().map(|layout| layout.written.clone()).unwrap_or_default();
        Ok((Self { path: path.to_owned(), on_disk: on_disk.into(), manifest }, project))
    }

    /// Reads into `project` the files that are not known yet in the folders that `later` names. Says if there were any.
    pub fn read_new_folders(&mut self, project: &mut Project, later: &Project) -> Result<bool, OpenError> {
        let is_new = |path: &String| !self.on_disk.contains_key(path) && !project.is_in_source_folder(path);
        let paths: Vec<String> = source_paths(&self.path, later)?.into_iter().filter(is_new).collect();
        let usual = Encoding::usual_code_page(project.files.values());
        for path in &paths {
            let mut file = read_text(&self.path.join(path), None)?;
            file.follow(usual);
            project.files.entry(path.clone()).or_insert_with(|| file.clone());
            Arc::make_mut(&mut self.on_disk).insert(path.clone(), file);
        }
        Ok(!paths.is_empty())
    }

    pub fn changed_outside(&self, project: &Project) -> Vec<PathBuf> {
        let mut paths = source_paths(&self.path, project).unwrap_or_default();
        paths.extend(self.on_disk.keys().cloned());
        paths.iter().filter(|path| self.differs_on_disk(path)).map(|path| self.path.join(path)).collect()
    }

    pub(super) fn differs_on_disk(&self, path: &str) -> bool {
        let (known, path) = (self.on_disk.get(path).map(TextFile::bytes), self.path.join(path));
        fs::read(&path).map_or_else(|_| known.is_some() || path.is_file(), |bytes| known.as_deref() != Some(&*bytes))
    }
}

/// Whether a file's name is that of ST source.
pub fn is_source(path: &Path) -> bool {
    super::has_extension(path, &["st"])
}

/// The `.st` files in a folder and below it, by path.
pub fn find_sources(folder: &Path) -> Result<Vec<PathBuf>, OpenError> {
    find_files(folder, is_source)
}

/// The wanted files in a folder and below it, by path. Hidden files and folders are passed over.
pub fn find_files(folder: &Path, is_wanted: impl Fn(&Path) -> bool) -> Result<Vec<PathBuf>, OpenError> {
    let mut found = Vec::new();
    let mut visited = BTreeSet::new();
    let mut waiting = BTreeSet::from([folder.to_owned()]);
    while let Some(folder) = waiting.pop_first() {
        let unreadable = |cause| OpenError::Unreadable { path: folder.clone(), cause };
        // Links can lead in circles.
        if !visited.insert(folder.canonicalize().map_err(unreadable)?) {
            continue;
        }
        for entry in fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if path.is_dir() {
                waiting.insert(path);
            } else if is_wanted(&path) {
                found.push(path);
            }
        }
    }
    found.sort();
    Ok(found)
}

/// The paths, from `root`, of the files in a project's source folders. Git keeps no empty folder, so one may be missing.
pub(super) fn source_paths(root: &Path, project: &Project) -> Result<BTreeSet<String>, OpenError> {
    let mut paths = BTreeSet::new();
    for folder in project.source_folders().map(|folder| root.join(folder)).filter(|folder| folder.exists()) {
        for path in find_sources(&folder)? {
            paths.insert(relative(root, &path)?);
        }
    }
    Ok(paths)
}

/// A path from `root`, with `/` between its parts.
pub(super) fn relative(root: &Path, path: &Path) -> Result<String, OpenError> {
    let parts: Option<Vec<&str>> = path.strip_prefix(root).unwrap_or(path).iter().map(|part| part.to_str()).collect();
    let cause = || io::Error::other(tr!("its name is not Unicode; rename it"));
    Ok(parts.ok_or_else(|| OpenError::Unreadable { path: path.to_owned(), cause: cause() })?.join("/"))
}

pub(super) fn read_text(path: &Path, encoding: Option<Encoding>) -> Result<TextFile, OpenError> {
    let bytes = fs::read(path).map_err(|cause| OpenError::Unreadable { path: path.to_owned(), cause })?;
    TextFile::from_bytes(&bytes, encoding).map_err(|cause| OpenError::NotText { path: path.to_owned(), cause })
}
