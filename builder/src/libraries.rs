//! The code of the application's libraries.

use std::path::Path;

use ferrule_compiler::{Origin, Source};
use ferrule_device_catalog::{Role, Value};
use ferrule_interchange::code;
use ferrule_project_format::{ObjectId, Project, Setting};
use ferrule_translation::tr;

use crate::Finding;

/// The files of all libraries. One that cannot be read is among `findings`.
pub(crate) fn sources(project: &Project, controller: ObjectId, findings: &mut Vec<Finding>) -> Vec<Source> {
    let mut sources = Vec::new();
    for library in project.with_role(controller, Role::Library) {
        let lenient = project.get(library.id, "lenient") == Some(Value::Bool(true));
        let origin = Origin::Library { namespace: library.name.clone(), lenient };
        let source = |(path, text): (&str, &str)| {
            let text = code::for_compiler(Path::new(path), text).map_err(|error| error.to_string())?;
            Ok(Source { path: path.into(), text, origin: origin.clone() })
        };
        let files = project.library_sources(library.id);
        match files.and_then(|files| files.into_iter().map(source).collect::<Result<Vec<_>, String>>()) {
            Ok(found) => sources.extend(found),
            Err(cause) => {
                let help =
                    tr!("set folder to a folder of source files, by its path from the project's folder or in full");
                findings.push(Finding::error(library, Setting::parameter(&library.device, "folder"), cause, help));
            }
        }
    }
    sources
}
