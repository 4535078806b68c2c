//! What other programs have done to a project's folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::ErrorKind;
use std::sync::Arc;

use ferrule_device_catalog::Catalog;

use super::read::source_paths;
use super::{Folder, MANIFEST, OpenError, devices};
use crate::snapshot::is_same;
use crate::text::{Encoding, TextFile};
use crate::{Project, Restoration, Snapshot, manifest, names};

/// A project and what is known of its folder at one moment: all that it takes to work on them in another thread.
#[derive(Debug)]
pub struct Survey {
    pub(crate) folder: Folder,
    pub(crate) project: Project,
}

/// How the folder differed from what was last read or saved.
#[derive(Debug, Default)]
pub struct Outside {
    /// What could not be taken in. The project keeps its own version of that.
    pub faults: Vec<OpenError>,
    /// Whether the project's folder, its manifest or a whole source folder has vanished.
    pub is_gone: bool,
    /// The [`Folder::on_disk`] that it was held against.
    known: Arc<BTreeMap<String, TextFile>>,
    changes: BTreeMap<String, Option<TextFile>>,
    /// A changed manifest as Ferrule would write it.
    manifest: Option<String>,
    /// Where descriptions were only added, the new catalog and all the files.
    devices: Option<(Arc<Catalog>, BTreeMap<String, TextFile>)>,
}

/// What to do with a file that was changed both in the project and outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnConflict {
    /// Nothing yet: a save is still refused.
    Wait,
    /// The next save replaces the other version.
    KeepMine,
    TakeTheirs,
}

/// What came of taking in the changes made outside.
#[derive(Debug, Default)]
pub struct Reload {
    /// The files that were replaced, added or removed, as one undo step.
    pub taken: Vec<String>,
    /// The files that were changed on both sides.
    pub conflicts: Vec<String>,
    /// The other side's version of those.
    pub theirs: Snapshot,
}

impl Survey {
    /// The project as it was when the survey was made.
    pub fn project(&self) -> &Project {
        &self.project
    }

    /// The files as they were last read or saved.
    pub fn saved(&self) -> Snapshot {
        let mut files = BTreeMap::clone(&self.folder.on_disk);
        files.extend(self.project.descriptions.clone());
        Snapshot(files)
    }

    /// Reads the whole folder. It waits for a save by another Ferrule to end.
    pub fn run(self) -> Outside {
        let (root, known) = (&self.folder.path, &self.folder.on_disk);
        let _lock = File::open(root).ok().filter(|folder| folder.lock_shared().is_ok());
        let mut outside = Outside { known: known.clone(), ..Outside::default() };
        if let Some(missing) = [root.clone(), root.join(MANIFEST)].into_iter().find(|path| !path.exists()) {
            return Outside { faults: vec![OpenError::Missing(missing)], is_gone: true, ..outside };
        }
        match devices::additions(root, &self.project) {
            Ok(devices) => outside.devices = devices,
            Err(fault) => outside.faults.push(fault),
        }
        let theirs = self.read_manifest(&mut outside);
        let mut paths: BTreeSet<String> = known.keys().filter(|path| *path != MANIFEST).cloned().collect();
        for project in theirs.iter().chain([&self.project]) {
            match source_paths(root, project) {
                Ok(found) => paths.extend(found),
                Err(fault) => outside.faults.push(fault),
            }
        }
        for folder in theirs.as_ref().unwrap_or(&self.project).source_folders() {
            let is_inside = |path: &String| names::is_inside(path, folder);
            let is_needed = self.project.files.keys().any(|path| is_inside(path) && known.contains_key(path));
            if is_needed && !root.join(folder).is_dir() {
                paths.retain(|path| !is_inside(path));
                outside.faults.push(OpenError::Missing(root.join(folder)));
                outside.is_gone = true;
            }
        }
        let usual = Encoding::usual_code_page(known.values());
        for path in paths {
            match self.read_if_changed(&path) {
                Ok(Some(mut file)) => {
                    file.iter_mut().for_each(|file| file.follow(usual));
                    outside.changes.insert(path, file);
                }
                Ok(None) => {}
                Err(fault) => outside.faults.push(fault),
            }
        }
        outside
    }

    /// The files as they lie in the folder, whatever is wrong with them, so that they can be kept before they are replaced.
    pub fn read_as_is(self) -> Snapshot {
        let root = &self.folder.path;
        let mut paths = source_paths(root, &self.project).unwrap_or_default();
        paths.extend(self.folder.on_disk.keys().chain(self.project.descriptions.keys()).cloned());
        Snapshot::from_bytes(paths.into_iter().filter_map(|path| Some((path.clone(), fs::read(root.join(path)).ok()?))))
    }

    fn read_manifest(&self, outside: &mut Outside) -> Option<Project> {
        let file = self.read_if_changed(MANIFEST).map_err(|fault| outside.faults.push(fault)).ok()???;
        let catalog = outside.devices.as_ref().map_or(&self.project.catalog, |(catalog, _)| catalog);
        let path = self.folder.path.join(MANIFEST);
        let project = Project::read_manifest(file.text(), catalog.clone());
        let project = project.map_err(|fault| outside.faults.push(OpenError::Manifest { path, fault })).ok()?;
        outside.manifest = Some(manifest::write(&project));
        outside.changes.insert(MANIFEST.into(), Some(file));
        Some(project)
    }

    /// Gives `Some(None)` for a file that was removed.
    fn read_if_changed(&self, path: &str) -> Result<Option<Option<TextFile>>, OpenError> {
        let (known, path) = (self.folder.on_disk.get(path), self.folder.path.join(path));
        match fs::read(&path) {
            Ok(bytes) if known.is_some_and(|known| *known.bytes() == *bytes) => Ok(None),
            Ok(bytes) => match TextFile::from_bytes(&bytes, None) {
                Ok(file) => Ok(Some(Some(file))),
                Err(cause) => Err(OpenError::NotText { path, cause }),
            },
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(known.map(|_| None)),
            Err(cause) => Err(OpenError::Unreadable { path, cause }),
        }
    }
}

impl Outside {
    /// Leaves only these paths, once `folder` has accepted the rest.
    pub(crate) fn narrow(&mut self, folder: &Folder, paths: &[String]) {
        self.changes.retain(|path, _| paths.contains(path));
        (self.known, self.devices) = (folder.on_disk.clone(), None);
    }
}

impl Folder {
    /// Whether nothing has been read or saved since the survey began.
    pub fn is_current(&self, outside: &Outside) -> bool {
        Arc::ptr_eq(&self.on_disk, &outside.known)
    }

    /// Notes what is on the disk now, but for the conflicts that wait. Gives the files that the project must take.
    pub fn accept(&mut self, project: &mut Project, outside: &Outside, choice: OnConflict) -> (Restoration, Reload) {
        if let Some((catalog, descriptions)) = &outside.devices {
            (project.catalog, project.descriptions) = (catalog.clone(), descriptions.clone());
        }
        let (mut taken, mut reload) = (Restoration::default(), Reload::default());
        for (path, file) in &outside.changes {
            let written = (path == MANIFEST).then(|| manifest::write(project));
            let [base, mine, theirs] = match &written {
                Some(mine) => [Some(self.manifest.as_str()), Some(mine.as_str()), outside.manifest.as_deref()],
                None => [self.saved_text(path), project.source(path), file.as_ref().map(TextFile::text)],
            };
            let is_only_theirs = mine == base || mine == theirs;
            let is_conflict = !is_only_theirs && theirs != base;
            if is_conflict {
                reload.conflicts.push(path.clone());
                reload.theirs.0.extend(file.clone().map(|file| (path.clone(), file)));
                if choice == OnConflict::Wait {
                    continue;
                }
            }
            if is_only_theirs || is_conflict && choice == OnConflict::TakeTheirs {
                reload.taken.extend((mine != theirs).then(|| path.clone()));
                taken.0.insert(path.clone(), file.clone());
            }
            if let Some(manifest) = outside.manifest.as_ref().filter(|_| path == MANIFEST) {
                self.manifest.clone_from(manifest);
            }
            match file {
                Some(file) => Arc::make_mut(&mut self.on_disk).insert(path.clone(), file.clone()),
                None => Arc::make_mut(&mut self.on_disk).remove(path),
            };
        }
        (taken, reload)
    }

    /// Whether a save would have nothing to write.
    pub fn holds(&self, project: &Project) -> bool {
        self.on_disk.len() == project.files.len() + 1
            && project.files.iter().all(|(path, file)| is_same(Some(file), self.on_disk.get(path)))
            && manifest::write(project) == self.manifest
    }
}
