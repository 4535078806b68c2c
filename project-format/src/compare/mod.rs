//! How two projects differ: code as text, hardware as objects and their settings.

mod objects;
mod pairs;

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use ferrule_device_catalog::{Label, Value};
pub(crate) use pairs::pairs;
use similar::{Algorithm, DiffOp};

use crate::text::TextFile;
use crate::{Project, Snapshot};

/// After this long a comparison of lines settles for one that is right but not the shortest.
const PATIENCE: Duration = Duration::from_secs(2);

/// All that differs between an old project and a new one. Encodings and line ends do not count.
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// The project's information, and `active`.
    pub project: Vec<ValueChange>,
    /// In the order of the new tree, and then those that were removed.
    pub objects: Vec<ObjectChange>,
    /// By path.
    pub files: Vec<FileChange>,
}

/// What has become of an object or a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Added,
    Removed,
    /// To another parent, or past its neighbours. Its settings may have changed as well.
    Moved,
    Changed,
}

/// An object that differs.
#[derive(Clone, Debug)]
pub struct ObjectChange {
    pub controller: String,
    pub name: String,
    pub model: String,
    pub fate: Fate,
    /// The old and the new one.
    pub places: [Option<Place>; 2],
    /// Of an object that only one side has: those that are not at their defaults.
    pub values: Vec<ValueChange>,
}

/// Where an object stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// A controller has none.
    pub parent: Option<String>,
    /// From 1.
    pub position: usize,
}

/// A value that differs.
#[derive(Clone, Debug)]
pub struct ValueChange {
    /// As `ferrule set` takes it.
    pub key: String,
    /// That of a parameter.
    pub label: Option<Label>,
    /// The old and the new one, unless that side has no such setting.
    pub values: [Option<Value>; 2],
}

/// A file whose text differs.
#[derive(Clone, Debug)]
pub struct FileChange {
    pub path: String,
    files: [Option<TextFile>; 2],
}

impl Comparison {
    pub fn of(old: &Project, new: &Project) -> Self {
        let pairs = pairs(old, new);
        let entries = old.information.entries().zip(new.information.entries());
        let mut project: Vec<_> =
            entries.filter_map(|((key, was), (_, is))| ValueChange::of_texts(key, was, is)).collect();
        let (was, is) = (old.active_controller(), new.active_controller());
        if pairs.get(&is) != Some(&was) {
            project.extend(ValueChange::of_texts("active", &old[was].name, &new[is].name));
        }
        let files = |project: &Project| {
            let code = project.files.iter().filter(|(path, _)| project.is_in_source_folder(path));
            Snapshot(code.chain(&project.descriptions).map(|(path, file)| (path.clone(), file.clone())).collect())
        };
        Self { project, objects: objects::changes(old, new, &pairs), ..Self::of_texts(&files(old), &files(new)) }
    }

    /// Takes the manifest as text too. That is all that can be done with one that cannot be read.
    pub fn of_texts(old: &Snapshot, new: &Snapshot) -> Self {
        let paths: BTreeSet<&String> = old.0.keys().chain(new.0.keys()).collect();
        let change =
            |path: &String| FileChange { path: path.clone(), files: [old, new].map(|side| side.0.get(path).cloned()) };
        let files = paths.into_iter().filter(|path| old.text(path) != new.text(path)).map(change).collect();
        Self { files, ..Self::default() }
    }

    /// Whether the two are the same.
    pub fn is_empty(&self) -> bool {
        self.project.is_empty() && self.objects.is_empty() && self.files.is_empty()
    }
}

impl Fate {
    /// The word for scripts: `added`, `removed`, `moved` or `changed`.
    pub fn key(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Moved => "moved",
            Self::Changed => "changed",
        }
    }
}

impl ValueChange {
    fn of_texts(key: &str, old: &str, new: &str) -> Option<Self> {
        let values = [old, new].map(|text| Some(Value::Text(text.into())));
        (old != new).then(|| Self { key: key.into(), label: None, values })
    }
}

impl FileChange {
    pub fn fate(&self) -> Fate {
        match self.files {
            [None, _] => Fate::Added,
            [_, None] => Fate::Removed,
            _ => Fate::Changed,
        }
    }

    /// The old and the new one. That of an absent file is empty.
    pub fn texts(&self) -> [&str; 2] {
        self.files.each_ref().map(|file| file.as_ref().map_or("", TextFile::text))
    }

    /// The old and the new lines, each with its line end.
    pub fn lines(&self) -> [Vec<&str>; 2] {
        self.texts().map(|text| text.split_inclusive('\n').collect())
    }

    /// The stretches of [`Self::lines`] that are equal and those that are not, in order.
    pub fn stretches(&self) -> Vec<DiffOp> {
        let [old, new] = self.lines();
        similar::capture_diff_slices_deadline(Algorithm::Patience, &old, &new, Some(Instant::now() + PATIENCE))
    }
}
