//! Reading the folders of a project's libraries.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ferrule_translation::tr;

use super::{Folder, read_code};
use crate::Project;
use crate::library::{Library, Reading};
use crate::text::Encoding;

impl Folder {
    /// Reads the libraries whose folders the project has newly named, and forgets those that it no longer names.
    pub fn follow_libraries(&self, project: &mut Project) {
        let folders = project.library_folders();
        project.libraries.retain(|folder, _| folders.contains(folder));
        for folder in folders {
            if !project.libraries.contains_key(&folder) {
                let reading = self.read_library(project, &folder);
                project.libraries.insert(folder, reading);
            }
        }
    }

    fn read_library(&self, project: &Project, folder: &str) -> Reading {
        let start = self.path.join(folder);
        let real = start.canonicalize().map_err(|cause| tr!("cannot read {}: {cause}", start.display()))?;
        let real_path = |relative: &str| self.path.join(relative).canonicalize().ok();
        if let Some(own) = project.source_folders().find(|own| real_path(own).is_some_and(|own| own.starts_with(&real)))
        {
            return Err(tr!("{folder} holds all of {own}/, which is the application's own code"));
        }
        let found = read_code(&start, None).map_err(|error| error.to_string())?;
        if found.is_empty() {
            return Err(tr!("{} holds no .st file, nor any other source file", start.display()));
        }
        // One file has many spellings. Under src/ it goes by the project's, so that it is not compiled twice.
        let own: HashMap<PathBuf, &String> =
            project.files.keys().filter_map(|path| Some((real_path(path)?, path))).collect();
        let mut files = BTreeMap::new();
        let usual = Encoding::usual_code_page(found.iter().map(|(_, file)| file));
        for (path, mut file) in found {
            file.follow(usual);
            let below = path.strip_prefix(&start).map(with_slashes).unwrap_or_default();
            let name = match path.canonicalize().ok().and_then(|real| own.get(&real)) {
                Some(own) => (*own).clone(),
                None if below.is_empty() => folder.to_owned(),
                None => format!("{}/{below}", folder.trim_end_matches('/')),
            };
            files.insert(name, file.text().to_owned());
        }
        let inside = real_path(".").and_then(|root| real.strip_prefix(root).ok().map(with_slashes));
        Ok(Arc::new(Library { inside, files }))
    }
}

fn with_slashes(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}
