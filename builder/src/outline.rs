//! The parameters that go into the code, and that a controller could otherwise not name when it compares applications.

use ferrule_device_catalog::Role;
use ferrule_image::io::TunedParameter;
use ferrule_project_format::{ObjectId, Project};

/// Those of the application and its tasks.
pub(crate) fn of(project: &Project, controller: ObjectId) -> Vec<TunedParameter> {
    let objects = [Role::Application, Role::Task].into_iter().flat_map(|role| project.with_role(controller, role));
    let mut outline = Vec::new();
    for object in objects.filter(|object| !project.is_disabled(object.id)) {
        for key in ["programs", "lenient", "defines", "on_start", "on_stop", "on_reset", "on_exception"] {
            let value = project.get(object.id, key).map(|value| value.to_string());
            outline.extend(value.map(|value| TunedParameter { object: object.name.clone(), key: key.into(), value }));
        }
    }
    outline
}
