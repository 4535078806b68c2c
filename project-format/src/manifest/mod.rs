//! `ferrule.json`.
//!
//! An object's settings stand between its `model` and its `children`, one to a line, under the keys that the command
//! line uses. `children` is always there and always last, so that a new line never adds a comma to its neighbour.

mod read;
mod syntax;

use std::sync::Arc;

use ferrule_device_catalog::{Catalog, Value};
use serde_json::{Map, Value as Json};

use crate::text::TextFile;
use crate::{Object, Project};

/// The newest format that this release reads, and the one that it writes.
const FORMAT: u64 = 1;

/// A fault in a `ferrule.json`. It displays as `LINE:COLUMN: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {cause}")]
pub struct ManifestError {
    pub line: usize,
    pub column: usize,
    pub cause: String,
}

/// A manifest as it was read. One that is laid out otherwise than Ferrule would is kept while its content is the same.
#[derive(Debug)]
pub(crate) struct Layout {
    file: TextFile,
    /// What [`write`] makes of it.
    pub written: String,
}

impl Project {
    pub(crate) fn read_stored(file: &TextFile, catalog: Arc<Catalog>) -> Result<Self, ManifestError> {
        let project = Self::read_manifest(file.text(), catalog)?;
        Ok(Self { layout: Some(Arc::new(Layout { file: file.clone(), written: write(&project) })), ..project })
    }
}

/// The file to store for what [`write`] has given.
pub(crate) fn file(project: &Project, written: &str) -> TextFile {
    match &project.layout {
        Some(layout) if layout.written == written => layout.file.clone(),
        Some(layout) => layout.file.as_utf8_with(written),
        None => TextFile::new(written),
    }
}

pub(crate) fn write(project: &Project) -> String {
    let mut root = Map::new();
    root.insert("format".into(), FORMAT.into());
    let information = project.information.entries().filter(|(_, text)| !text.is_empty());
    root.extend(information.map(|(key, text)| (key.into(), text.into())));
    if project.active != 0 {
        root.insert("active".into(), project[project.active_controller()].name.as_str().into());
    }
    root.insert("controllers".into(), project.controllers.iter().map(|id| object(project, &project[*id])).collect());
    format!("{:#}\n", Json::Object(root))
}

fn object(project: &Project, object: &Object) -> Json {
    let mut entries = Map::new();
    entries.insert("name".into(), object.name.as_str().into());
    entries.insert("model".into(), object.device.model.as_str().into());
    if object.parent.is_none() {
        entries.insert("sources".into(), object.source_folders.clone().into());
    }
    entries.extend(object.values.iter().map(|(setting, value)| (setting.key(&object.device), to_json(value))));
    entries.insert("children".into(), project.children(object.id).map(|child| self::object(project, child)).collect());
    Json::Object(entries)
}

/// A value as the project's file and `ferrule get` show it.
pub fn to_json(value: &Value) -> Json {
    match value {
        Value::Off => Json::Null,
        Value::Bool(value) => (*value).into(),
        Value::Integer(value) => (*value).into(),
        Value::Real(value) if value.fract() == 0.0 && value.abs() < 1e15 => (*value as i64).into(),
        Value::Real(value) => (*value).into(),
        Value::Text(value) => value.as_str().into(),
    }
}
