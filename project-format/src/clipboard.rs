//! Objects as text, for copying within a project and between projects.

use std::collections::BTreeMap;

use ferrule_translation::tr;
use serde::{Deserialize, Serialize};

use crate::{Object, ObjectId, Project, Setting, names};

#[derive(Serialize, Deserialize)]
pub(crate) struct Clipboard {
    pub ferrule_objects: Vec<Copied>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Copied {
    pub name: String,
    pub model: String,
    /// Keys, each with its value as a user would type it.
    pub settings: Vec<(String, String)>,
    /// A controller's folders, each with its files by their paths within it.
    pub sources: Vec<(String, BTreeMap<String, String>)>,
    pub children: Vec<Copied>,
}

impl Clipboard {
    pub fn read(text: &str) -> Result<Self, String> {
        serde_json::from_str(text)
            .map_err(|_| tr!("the clipboard holds no objects; copy some in the device tree").into())
    }
}

impl Project {
    /// The text that [`crate::Edit::Paste`] takes, for these objects and all below them.
    pub fn copy(&self, ids: &[ObjectId]) -> String {
        let is_outermost = |id: &&ObjectId| !self.ancestry(**id).skip(1).any(|above| ids.contains(&above.id));
        let objects = ids.iter().filter(is_outermost).filter_map(|id| self.object(*id));
        let clipboard = Clipboard { ferrule_objects: objects.map(|object| self.copied(object)).collect() };
        serde_json::to_string(&clipboard).unwrap_or_default()
    }

    /// The models of the outermost objects in such a text. Any other text has none.
    pub fn copied_models(text: &str) -> Vec<String> {
        let objects = Clipboard::read(text).map(|clipboard| clipboard.ferrule_objects).unwrap_or_default();
        objects.into_iter().map(|object| object.model).collect()
    }

    fn copied(&self, object: &Object) -> Copied {
        let device = &object.device;
        let inherited = object.assembly.iter().flat_map(|_| Setting::all(device)).filter_map(|setting| {
            let (assembly, there) = self.inherited(object, setting)?;
            Some((setting, assembly.values.get(&there)?))
        });
        let values = object.values.iter().map(|(setting, value)| (*setting, value)).chain(inherited);
        let files = |folder: &str| {
            let inside = self.sources().filter(|(path, _)| names::is_inside(path, folder));
            inside.map(|(path, text)| (path[folder.len() + 1..].to_owned(), text.to_owned())).collect()
        };
        Copied {
            name: object.name.clone(),
            model: device.model.clone(),
            settings: values.map(|(setting, value)| (setting.key(device), value.to_string())).collect(),
            sources: object.source_folders.iter().map(|folder| (folder.clone(), files(folder))).collect(),
            children: self.children(object.id).map(|child| self.copied(child)).collect(),
        }
    }
}
