//! Which objects of the project the values in the controller belong to.

use ferrule_project_format::MappingField::Variable;
use ferrule_project_format::{Object, ObjectId, Project};

use super::building::Built;
use crate::window::link::Link;

/// Values go by name, so an object may show them only while its name means that very object in the controller.
pub struct Loaded<'a> {
    project: &'a Project,
    /// The project as it was when the controller's application was built, if that is known.
    then: Option<&'a Project>,
    /// Another controller of the project has objects of the same names, and the application may be that one's.
    pub is_doubtful: bool,
}

impl<'a> Loaded<'a> {
    pub fn new(project: &'a Project, link: Option<&Link>, running: Option<&'a Built>) -> Self {
        let loaded = link.and_then(|link| link.status.application.as_ref()).map(|loaded| loaded.fingerprint);
        let built = running.and_then(|built| built.application.as_ref()).map(|built| built.fingerprint);
        let is_doubtful = project.controllers().len() > 1 && built != loaded;
        Self { project, then: running.map(|built| &built.project), is_doubtful }
    }

    /// Whether an object has the name, the model, the mapped variables and the members that it had.
    pub fn has(&self, now: &Object) -> bool {
        if self.is_doubtful || self.project.controller_of(now.id) != self.project.active_controller() {
            return false;
        }
        let Some(project) = self.then.filter(|_| !now.device.points.is_empty()) else { return true };
        project.object(now.id).is_some_and(|then| {
            let is_mapped_alike = |point| then.mapping(point, Variable) == now.mapping(point, Variable);
            // Clones of a project share the objects that have not changed.
            std::ptr::eq(then, now)
                || (then.name == now.name
                    && then.device.model == now.device.model
                    && (0..now.device.points.len()).all(is_mapped_alike)
                    && project.members(now.id) == self.project.members(now.id))
        })
    }

    /// The same for all that an object's editor shows: what is below it, and an assembly's modules.
    pub fn has_all(&self, root: ObjectId) -> bool {
        let members = self.project.members(root).into_iter().filter_map(|id| self.project.object(id));
        self.project.subtree(root).chain(members).all(|object| self.has(object))
    }
}
