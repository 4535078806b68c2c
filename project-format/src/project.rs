//! The device trees and the source files, and the questions that can be asked of them.

use std::collections::BTreeMap;
use std::ops::Index;
use std::sync::Arc;

use ferrule_device_catalog::{Catalog, Role, closest};
use ferrule_translation::tr;

use crate::library::Reading;
use crate::manifest::Layout;
use crate::text::TextFile;
use crate::{Information, Object, ObjectId, names};

/// Everything that a project's folder holds. Clones share their objects and texts.
#[derive(Clone, Debug)]
pub struct Project {
    pub(crate) catalog: Arc<Catalog>,
    /// By id. A removed object leaves its place empty, for undo to fill.
    pub(crate) objects: Vec<Option<Arc<Object>>>,
    /// Never empty.
    pub(crate) controllers: Vec<ObjectId>,
    /// An index in `controllers`.
    pub(crate) active: usize,
    /// By path from the project's folder, with `/` between its parts.
    pub(crate) files: BTreeMap<String, TextFile>,
    /// By the `folder` of their objects. The [`crate::Document`] reads them.
    pub(crate) libraries: BTreeMap<String, Reading>,
    /// The files that add to the catalog, by path. They are read and copied, and never edited.
    pub(crate) descriptions: BTreeMap<String, TextFile>,
    pub(crate) information: Information,
    /// The manifest that it was read from, if any.
    pub(crate) layout: Option<Arc<Layout>>,
}

/// Why a name finds nothing, and what there is instead.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct LookupError(String);

impl Project {
    pub(crate) fn empty(catalog: Arc<Catalog>) -> Self {
        let (objects, controllers, files, libraries, descriptions, information) = Default::default();
        Self { catalog, objects, controllers, active: 0, files, libraries, descriptions, information, layout: None }
    }

    /// Its title, author, version and description.
    pub fn information(&self) -> &Information {
        &self.information
    }

    /// The descriptions that its objects come from.
    pub fn catalog(&self) -> &Arc<Catalog> {
        &self.catalog
    }

    /// The roots of the device trees.
    pub fn controllers(&self) -> &[ObjectId] {
        &self.controllers
    }

    /// The controller that is built and downloaded unless another is named.
    pub fn active_controller(&self) -> ObjectId {
        self.controllers[self.active]
    }

    /// The controller of this name, or else the active one.
    pub fn controller(&self, name: Option<&str>) -> Result<ObjectId, LookupError> {
        let controllers = self.controllers.iter().map(|id| &self[*id]).collect();
        name.map_or(Ok(self.active_controller()), |name| {
            pick(controllers, name).map_err(|hint| LookupError(tr!("there is no controller '{name}'; {hint}")))
        })
    }

    /// The object, unless it has been removed. Indexing is for ids that are known to be current.
    pub fn object(&self, id: ObjectId) -> Option<&Object> {
        self.objects.get(id.0)?.as_deref()
    }

    /// The object of this name in a controller's tree, in any letter case.
    pub fn find(&self, controller: ObjectId, name: &str) -> Result<ObjectId, LookupError> {
        pick(self.subtree(controller).collect(), name)
            .map_err(|hint| LookupError(tr!("there is no object '{name}'; {hint}")))
    }

    /// An object's children, in order.
    pub fn children(&self, id: ObjectId) -> impl Iterator<Item = &Object> {
        self.object(id).into_iter().flat_map(|object| &object.children).map(|child| &self[*child])
    }

    /// An object and all below it, from the top of the tree to its bottom.
    pub fn subtree(&self, id: ObjectId) -> impl Iterator<Item = &Object> {
        let mut waiting = vec![id];
        std::iter::from_fn(move || {
            let object = self.object(waiting.pop()?)?;
            waiting.extend(object.children.iter().rev());
            Some(object)
        })
    }

    /// The objects of one role in a subtree.
    pub fn with_role(&self, root: ObjectId, role: Role) -> impl Iterator<Item = &Object> {
        self.subtree(root).filter(move |object| object.device.role == role)
    }

    /// An object, its parent, and so on up to its controller.
    pub fn ancestry(&self, id: ObjectId) -> impl Iterator<Item = &Object> {
        std::iter::successors(self.object(id), |object| self.object(object.parent?))
    }

    /// The controller in whose tree an object stands.
    pub fn controller_of(&self, id: ObjectId) -> ObjectId {
        self.ancestry(id).last().map_or(id, |root| root.id)
    }

    /// Every source file's path and text, by path. Lines end in `\n`, whatever the file has.
    pub fn sources(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|(path, file)| (path.as_str(), file.text()))
    }

    /// The source files in a controller's folders, but for those that belong to one of its libraries.
    pub fn sources_of(&self, controller: ObjectId) -> impl Iterator<Item = (&str, &str)> {
        let folders = self.object(controller).map_or(&[][..], |object| &object.source_folders);
        let libraries: Vec<_> = self.libraries_of(controller).collect();
        self.sources().filter(move |(path, _)| {
            folders.iter().any(|folder| names::is_inside(path, folder))
                && !libraries.iter().any(|(_, library)| library.holds(path))
        })
    }

    /// The text of one source file, such as `src/PLC_PRG.st`.
    pub fn source(&self, path: &str) -> Option<&str> {
        self.files.get(path).map(TextFile::text)
    }

    pub(crate) fn all_objects(&self) -> impl Iterator<Item = &Object> {
        self.controllers.iter().flat_map(|controller| self.subtree(*controller))
    }

    pub(crate) fn is_in_source_folder(&self, path: &str) -> bool {
        self.source_folders().any(|folder| names::is_inside(path, folder))
    }

    pub(crate) fn source_folders(&self) -> impl Iterator<Item = &str> {
        self.controllers.iter().flat_map(|id| &self[*id].source_folders).map(String::as_str)
    }
}

impl Index<ObjectId> for Project {
    type Output = Object;

    fn index(&self, id: ObjectId) -> &Object {
        self.object(id).expect("the id is that of an object in the tree")
    }
}

/// The error says what there is instead.
fn pick(objects: Vec<&Object>, name: &str) -> Result<ObjectId, String> {
    const LISTED: usize = 20;
    if let Some(object) = objects.iter().find(|object| object.name.eq_ignore_ascii_case(name.trim())) {
        return Ok(object.id);
    }
    let names: Vec<&str> = objects.iter().map(|object| object.name.as_str()).collect();
    Err(match closest(name, names.iter().copied()) {
        Some(near) => tr!("did you mean {near}?"),
        None if names.len() > LISTED => tr!("there are {} and more", names[..LISTED].join(", ")),
        None => tr!("the project has {}", names.join(", ")),
    })
}
