//! What the window remembers about a project, such as its watch lists. It lies in the user's data folder, so that
//! the project's own files change only when the project does.

use std::collections::HashMap;
use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use ferrule_translation::tr;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::paths;

const FORMAT: u32 = 1;

/// Named sections, each in a file of its own, so that a damaged one costs no other.
pub struct ProjectStore {
    folder: PathBuf,
    sections: HashMap<String, Section>,
    trouble: Option<String>,
}

enum Section {
    /// What was last read or offered, as JSON.
    Holds(String),
    /// The file may be all that is left of the user's work, so it is never written over.
    Unreadable,
}

#[derive(Serialize, Deserialize)]
struct Stored<T> {
    format: u32,
    content: T,
}

impl ProjectStore {
    /// The store of the project in the folder `project`, below the user's folder `data`.
    pub fn new(data: &Path, project: &Path) -> Self {
        Self { folder: folder_of(data, project), sections: HashMap::new(), trouble: None }
    }

    /// A section's content, or the default if there is none or it cannot be read.
    pub fn load<T: Serialize + DeserializeOwned + Default>(&mut self, section: &str) -> T {
        let file = self.file(section);
        let (content, state) = match read::<T>(&file) {
            Ok(content) => {
                let text = encode(&content).unwrap_or_default();
                (content, Section::Holds(text))
            }
            Err(cause) => {
                self.trouble = Some(tr!(
                    "cannot read {}: {cause:#}. It is left as it is, and what belongs in it is not saved until you mend \
                     or remove it and open the project again.",
                    paths::shown(&file)
                ));
                (T::default(), Section::Unreadable)
            }
        };
        self.sections.insert(section.into(), state);
        content
    }

    /// Replaces a section that has been loaded, whole or not at all. Content that has not changed is not written.
    pub fn save<T: Serialize>(&mut self, section: &str, content: &T) {
        let file = self.file(section);
        let Some(Section::Holds(held)) = self.sections.get_mut(section) else { return };
        let result = encode(content).and_then(|text| {
            let has_changed = std::mem::replace(held, text) != *held;
            if has_changed { write(&self.folder, &file, held) } else { Ok(()) }
        });
        if let Err(cause) = result {
            self.trouble = Some(tr!("cannot save {}: {cause:#}", paths::shown(&file)));
        }
    }

    /// What has gone wrong since the last call, for the user to see.
    pub fn take_trouble(&mut self) -> Result<()> {
        self.trouble.take().map_or(Ok(()), |trouble| Err(anyhow!(trouble)))
    }

    fn file(&self, section: &str) -> PathBuf {
        self.folder.join(format!("{section}.json"))
    }
}

/// Where all that is remembered about a project lies.
pub fn folder_of(data: &Path, project: &Path) -> PathBuf {
    let project = project.canonicalize().unwrap_or_else(|_| project.to_owned());
    let mark = ferrule_image::fingerprint(project.as_os_str().as_encoded_bytes());
    data.join("projects").join(format!("{}-{mark:016x}", paths::name(&project)))
}

fn encode(content: &impl Serialize) -> Result<String> {
    Ok(serde_json::to_string_pretty(&Stored { format: FORMAT, content })?)
}

fn read<T: DeserializeOwned + Default>(file: &Path) -> Result<T> {
    let bytes = match fs::read(file) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(T::default()),
        bytes => bytes?,
    };
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    let Stored { format, content } = serde_json::from_slice::<Stored<serde_json::Value>>(text)?;
    ensure!(format <= FORMAT, tr!("it has format {format}, which needs a newer Ferrule"));
    Ok(serde_json::from_value(content)?)
}

fn write(folder: &Path, file: &Path, text: &str) -> Result<()> {
    fs::create_dir_all(folder)?;
    let mut next = tempfile::NamedTempFile::new_in(folder)?;
    next.write_all(text.as_bytes())?;
    next.as_file().sync_all()?;
    next.persist(file).map(drop).context(tr!("it cannot be replaced"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_project_gets_back_what_it_saved() {
        let data = tempfile::tempdir().unwrap();
        let open = |project: &str| ProjectStore::new(data.path(), &data.path().join(project));
        let mut store = open("a/plant");
        assert_eq!(store.load::<Vec<u32>>("numbers"), [0; 0]);
        store.save("numbers", &vec![1, 2]);
        assert_eq!(open("a/plant").load::<Vec<u32>>("numbers"), [1, 2]);
        assert_eq!(open("b/plant").load::<Vec<u32>>("numbers"), [0; 0]);
    }

    #[test]
    fn a_section_that_cannot_be_read_is_reported_and_left_alone() {
        let data = tempfile::tempdir().unwrap();
        for text in ["{\"format\": 1, \"cont", r#"{"format": 2, "content": [1]}"#, r#"{"format": 1, "content": "x"}"#] {
            let mut store = ProjectStore::new(data.path(), data.path());
            fs::create_dir_all(&store.folder).unwrap();
            fs::write(store.file("numbers"), text).unwrap();
            assert_eq!(store.load::<Vec<u32>>("numbers"), [0; 0]);
            assert!(store.take_trouble().unwrap_err().to_string().contains("numbers.json"));
            store.save("numbers", &vec![3]);
            assert_eq!(fs::read_to_string(store.file("numbers")).unwrap(), text);
        }
    }
}
